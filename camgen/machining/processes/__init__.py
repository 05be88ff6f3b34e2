"""The machining processes, each of which plans, posts and simulates one set-up of a part.

Their methods import the planner, the simulation and the set-up sheets when they first need them,
because most designs are checked without those.
"""
