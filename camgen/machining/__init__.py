"""Machining: from a part to a toolpath and its G-code, and the simulation of that G-code."""
