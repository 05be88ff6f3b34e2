"""The local web page. Like the command line, it only displays what the pipeline returns."""
