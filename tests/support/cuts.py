"""The reference cams, and a milling program's moves as points, for measuring it."""

import cmath
import math
from itertools import pairwise

import numpy as np

from tests.support.simulated import milled_parts


def template_parts(template):
    return {part.name: part for part in milled_parts(template)}


def cam(side):
    return template_parts("ko2-cam")[f"cam-{side}"]


def sweep_of(start, end, centre, sense):
    return sense * (sense * cmath.phase((end - centre) / (start - centre)) % math.tau or math.tau)


def traced(moves, step=0.02):
    """Each of rs274's moves after the first, with rows of (x, y, z) along it."""
    for before, move in pairwise(moves):
        start, end = complex(*before.end[:2]), complex(*move.end[:2])
        along = np.linspace(0, 1, math.ceil(abs(end - start) / step) + 2)
        points = start + (end - start) * along
        if move.sense:
            radii = np.interp(along, [0, 1], [abs(start - move.centre), abs(end - move.centre)])
            angles = sweep_of(start, end, move.centre, move.sense) * along
            points = move.centre + radii * np.exp(1j * (cmath.phase(start - move.centre) + angles))
        heights = np.interp(along, [0, 1], [before.end[2], move.end[2]])
        yield move, np.column_stack([points.real, points.imag, heights])


def printed_moves(text):
    """(G number, start, end, centre, feed) of each block that moves in X or Y, as it is printed."""
    here, feed = 0j, None
    for line in text.splitlines():
        if line[:3] in ("G0 ", "G1 ", "G2 ", "G3 "):
            words = {word[0]: float(word[1:]) for word in line.split()}
            end = complex(words.get("X", here.real), words.get("Y", here.imag))
            feed = words.get("F", feed)
            if end != here or "I" in words:
                centre = here + complex(words["I"], words["J"]) if "I" in words else None
                yield int(words["G"]), here, end, centre, feed
            here = end
