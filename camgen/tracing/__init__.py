"""Trace an existing cam: read its faces, fit the butt's path, and write a design."""
