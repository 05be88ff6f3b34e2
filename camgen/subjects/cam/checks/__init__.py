"""Checks on a track, on its loads on the needle, and on its parts."""
