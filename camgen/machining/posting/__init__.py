"""Post-processing: from a toolpath to the G-code of one control."""
