"""Checks that a wedge fits its place among separate cams."""

import numpy as np

from camgen.design.pieces import slide_of
from camgen.model.check import Check, Remedy, compare, remark
from camgen.model.figures import quantity, round_down
from camgen.model.fix import Proposal, lever, lower_to, set_to
from camgen.subjects.cam.analysis.stand_in import PlacedWedge
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.needle.channel import SIGNS
from camgen.subjects.needle.speeds import NeedleMotions

_MOST_MISS = 0.3
"""How far in height a butt may land from the point for which the slot is sized. Assumed."""


def check_wedge(design: CamDesign, wedge: PlacedWedge, motions: NeedleMotions) -> list[Check]:
    """Return the checks on the wedge's landing point and length, and a note on its position."""
    assert design.source.wedge is not None and design.source.wedge.lift is not None
    piece, pieces = wedge.piece, design.cam.separate_cams
    key, slide = f"cam.pieces.{pieces.index(piece) + 1}", slide_of(piece, pieces)
    # At the wedge's entry, before its face has moved the needle.
    entry = np.array([wedge.boundary.x[0] - 1e-6])
    simulated = (*motions.at_crawl, *motions.at(design.machine.speed))
    heights = (float(motion.heights(entry)[0]) for motion in simulated)
    misses = [SIGNS[piece.side] * (height - wedge.landing[1]) for height in heights]
    lift = round(design.source.wedge.lift + (max(misses) + min(misses)) / 2, 2)
    fixes: list[Proposal] = [set_to("wedge.lift", lift)]
    if slide.adjust:
        fixes.append(lever(f"cam.pieces.{pieces.index(slide) + 1}.adjust", slide.adjust, 0.01))
    elsewhere = Remedy("the slot is sized for another landing point", fixes)
    too_long = Remedy(
        "the wedge's face starts before its span",
        [lower_to(f"{key}.span.1", round_down(wedge.start))],
        "move the end of its span further on, or make the wedge steeper",
    )
    x, y = (quantity(size, digits=5) for size in wedge.origin)
    place = Remedy(
        f"place its landing point at x = {x}, y = {y}. Its body is not checked against the cams",
        detail=(
            "Here x runs in the direction of travel. The cam's results do not include the "
            "impacts on the wedge, and the cams' assembly does not show it."
        ),
    )
    miss, width = round(max(map(abs, misses)) + slide.adjust, 4), piece.span[1] - wedge.start
    topic, span = "distance from the wedge's landing point", piece.span[1] - piece.span[0]
    return [
        compare("cam.wedge_landing", topic, miss, "at most", _MOST_MISS, "mm", elsewhere),
        compare("cam.wedge_span", "wedge's face length", width, "at most", span, "mm", too_long),
        remark("cam.wedge_place", "position of the wedge", "note", place),
    ]
