"""Plates with the features that make milling hard, and their programs."""

import math
from dataclasses import replace

from camgen.design.machining import Machining
from camgen.geometry.contour import closed_contour
from camgen.geometry.outline import reverse
from camgen.model.features import Cutout, Hole
from camgen.model.part import Part
from tests.support.routings import STAMP, routing_of

QUARTER = math.tan(math.pi / 8)
SCREWS = (Hole((6, 6), 4.5, "", 7, 4), Hole((54, 6), 4.5, "", 7, 4))
RECTANGLE = closed_contour((0, 0), (60, 0), (60, 40), (0, 40))


def plate(outline=RECTANGLE, holes=SCREWS, cutouts=(), thickness=4):
    return Part(
        "plate",
        "Plate",
        outline,
        thickness,
        "steel",
        features=(*map(Cutout, cutouts), *holes),
    )


def closed_slot(width):
    low, high = 25 - width / 2, 25 + width / 2
    return plate(
        cutouts=(reverse(closed_contour((15, low), (45, low, 1), (45, high), (15, high, 1))),)
    )


def open_slot(width, end_diameter=None):
    """Down from the top edge. With a larger round end, it is a keyhole."""
    right, left = 30 + width / 2, 30 - width / 2
    sweep = math.tau - 2 * math.asin(width / (end_diameter or width))
    slot = (right, 40), (right, 30, -math.tan(sweep / 4)), (left, 30), (left, 40)
    return plate(closed_contour((0, 0), (60, 0), (60, 40), *slot, (0, 40)))


def window(radius):
    """30 by 16, with corners of that radius."""
    corners = ((45, 16, 1, 1), (45, 32, -1, 1), (15, 32, -1, -1), (15, 16, 1, -1))
    vertices = []
    for x, y, arriving, leaving in corners:
        if not radius:
            vertices.append((x, y))
        elif arriving == leaving:
            vertices += [(x - arriving * radius, y, QUARTER), (x, y + leaving * radius)]
        else:
            vertices += [(x, y - leaving * radius, QUARTER), (x + arriving * radius, y)]
    return plate(cutouts=(reverse(closed_contour(*vertices)),))


def bored(*diameters, thickness=6):
    """With reamed or milled bores, and no screw holes."""
    holes = tuple(Hole((16 + 30 * k, 20), size, "H7") for k, size in enumerate(diameters))
    return plate(holes=holes, thickness=thickness)


def machined(part, name=STAMP.name, **keys):
    machining = Machining.model_validate(keys)
    return routing_of(part, machining).machine(replace(STAMP, name=name), 1)


def failures(checks):
    return [f"{check.id}: {check.message}" for check in checks if check.status == "fail"]


def loops_of(part):
    return [feature.loop for feature in part.contoured]
