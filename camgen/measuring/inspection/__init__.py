"""The comparison of measured points with a part's working faces."""
