"""Toolpath planning, which is independent of any control."""
