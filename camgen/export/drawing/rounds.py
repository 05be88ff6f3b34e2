"""Callouts of diameters and radii. Equal ones share a callout, unless that could mislead."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from camgen.export.drawing.canvas import Canvas
from camgen.export.drawing.datums import Datum
from camgen.export.drawing.dimension_lines import VALUE, add_round
from camgen.export.drawing.dimensioned import SAME
from camgen.export.drawing.marks import figure, scaled
from camgen.export.drawing.symbols import add_datum
from camgen.geometry.contour import Point, Segment, circle, polar
from camgen.model.features import Hole
from camgen.model.part import Size

_ALIKE = 1.3
"""Sizes within this ratio cannot be told apart by eye."""


def has_lookalike(size: float, sizes: Sequence[float]) -> bool:
    """Return whether another of the sizes differs from this one by too little to see."""
    return any(abs(other - size) > SAME and 1 / _ALIKE < other / size < _ALIKE for other in sizes)


def is_across(size: Size, centre: Point, radius: float) -> bool:
    """Return whether the size is that circle's diameter."""
    middle = [(start + end) / 2 for start, end in zip(size.start, size.end, strict=True)]
    across = math.dist(size.start, size.end)
    return size.is_diameter and math.dist(middle, centre) + abs(across - 2 * radius) < SAME


def add_diameters(
    canvas: Canvas,
    circles: Sequence[Hole],
    fits: Sequence[Size],
    datums: Sequence[Datum],
    each: bool,
) -> None:
    """Call out the diameters. With `each`, holes that look like others get one callout each."""
    sizes = [hole.diameter for hole in circles]
    groups: dict[tuple[str, str, str, int], list[Hole]] = defaultdict(list)
    for index, hole in enumerate(circles):
        unclear = has_lookalike(hole.diameter, sizes) or any(
            abs(other.diameter - hole.diameter) < SAME and other.finish != hole.finish
            for other in circles
        )
        fit, letter = _marking(hole.centre, hole.diameter / 2, fits, datums)
        groups[
            figure(hole.diameter), fit or hole.finish, letter, index * (each and unclear)
        ].append(hole)
    for (_, fit, letter, _), group in groups.items():
        radius = group[0].diameter / 2 * canvas.scale
        few = group if len(group) <= 4 else [*group[:2], *group[-2:]]
        arcs = [half for hole in few for half in circle(scaled(hole.centre, canvas.scale), radius)]
        _add_diameter(canvas, arcs, f"{times(len(group))}Ø{VALUE} {fit}", letter)


def add_radii(
    canvas: Canvas, arcs: Sequence[Segment], fits: Sequence[Size], datums: Sequence[Datum]
) -> None:
    """Call out the radii. An arc with a fit, such as a keyed bore, gets its diameter instead."""
    radii, scale = [arc.radius for arc in arcs], canvas.scale
    groups: dict[tuple[str, str, str, tuple[int, ...]], list[Segment]] = defaultdict(list)
    for index, arc in enumerate(arcs):
        fit, letter = _marking(arc.centre, arc.radius, fits, datums)
        on_paper = replace(arc, start=scaled(arc.start, scale), end=scaled(arc.end, scale))
        look = (index * has_lookalike(arc.radius, radii), arc.bulge > 0, abs(arc.bulge) > 0.9)
        groups[figure(arc.radius), fit, letter, look].append(on_paper)
    for (_, fit, letter, _), group in groups.items():
        if fit or letter:
            _add_diameter(canvas, group[:4], f"{times(len(group))}Ø{VALUE} {fit}", letter)
        else:
            add_round(canvas, group[:4], f"{times(len(group))}R{VALUE}", diameter=False)


def _marking(
    centre: Point, radius: float, fits: Sequence[Size], datums: Sequence[Datum]
) -> tuple[str, str]:
    """Return a circle's own tolerance and its datum letter. Either may be empty."""
    tolerances = (size.tolerance for size in fits if is_across(size, centre, radius))
    letters = (
        datum.letter
        for datum in datums
        if isinstance(bore := datum.feature, Hole)
        and math.dist(bore.centre, centre) + abs(bore.diameter - 2 * radius) < SAME
    )
    return next(tolerances, ""), next(letters, "")


def _add_diameter(canvas: Canvas, arcs: Sequence[Segment], wording: str, letter: str) -> None:
    centre, angle = add_round(canvas, arcs, wording.strip(), diameter=True)
    if letter:
        # In line with the dimension, which makes the axis the datum.
        add_datum(canvas, [(polar(centre, -arcs[0].radius, angle), angle + math.pi)], letter)


def times(count: int) -> str:
    """Return the prefix, such as "2× ", of a size that occurs that many times."""
    return f"{count}× " if count > 1 else ""
