"""The wedge's chapters of the report, and its pictures on the page."""
