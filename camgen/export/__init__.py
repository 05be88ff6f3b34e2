"""The file formats in which parts and reports are written."""
