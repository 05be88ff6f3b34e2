"""A groove or keyway, cut from its open ends: first a slot, then wider passes, then each wall."""

import math
from collections.abc import Iterator

import numpy as np

from camgen.geometry.contour import Contour
from camgen.geometry.outline import bounds, reverse
from camgen.machining.planning import moves
from camgen.machining.planning.arc_fitting import refit
from camgen.machining.planning.finishing import points_beside
from camgen.machining.planning.limits import MAX_PASSES, too_long
from camgen.machining.planning.milling import clearing_sag, finish, operation_of
from camgen.machining.planning.toolpath import Move, Operation
from camgen.machining.post import Post
from camgen.machining.setup.plan import Setup
from camgen.machining.setup.tool_choice import Wall
from camgen.machining.setup.tools import Tool

_SLOT_STEP = 0.2
"""The slot's depth of cut in diameters. It is light, as the cutter is slender. Assumed."""
_ON_FLOOR = 0.05
"""The depth that the last pass takes from the floor, in diameters."""
_PATH_ERROR = 0.02


def cut_channel(
    walls: tuple[Wall, ...], rougher: Tool, top: float, setup: Setup, post: Post
) -> Iterator[Operation]:
    """Yield this stage's operations on the channel between two walls, starting at Z = `top`."""
    operations, name = setup.machining.operations, walls[0].channel
    if operations != "finish":
        slot, *wider = _passes(walls, rougher, setup)
        floor, sag = -walls[0].feature.depth, clearing_sag(setup, post)
        height = (top - floor) - min(_ON_FLOOR * rougher.diameter, (top - floor) / 2)
        step = min(rougher.stepdown, _SLOT_STEP * rougher.diameter)
        # The slot is cut back and forth, and ends at the left, where the next pass begins.
        down = moves.levels(height, step)
        cuts = [
            (reverse(slot) if (len(down) - index) % 2 else slot, top + z)
            for index, z in enumerate(down)
        ]
        cuts += [(path, top + z) for z in moves.levels(height, rougher.stepdown) for path in wider]
        yield operation_of(f"Rough the {name}", rougher, _joined(cuts, rougher, setup), sag)
        cuts = [(path, floor) for path in (reverse(slot), *wider)]
        title = f"Finish the floor of the {name}"
        yield operation_of(title, rougher, _joined(cuts, rougher, setup), sag)
    if operations != "rough":
        for wall in walls:
            yield from finish(wall, setup, post)


def _passes(walls: tuple[Wall, ...], tool: Tool, setup: Setup) -> list[Contour]:
    """Return the slot toward +x, and then pairs of climbing passes: out below it and back above."""
    error = min(_PATH_ERROR, setup.allowance / 6)
    offset = tool.radius + setup.allowance
    upper, lower = (points_beside(wall.loop, offset, error / 5) for wall in walls)
    upper = upper[::-1]
    x = np.union1d(upper[:, 0].round(4), lower[:, 0].round(4))
    high, low = (np.interp(x, *side.T) for side in (upper, lower))
    left, _, right, _ = bounds(setup.part.outline)
    beside = np.concatenate([[left, right], x[(x > left) & (x < right)]])
    count = max(math.ceil(np.interp(beside, x, high - low).max() / 2 / tool.stepover), 1)
    if count > MAX_PASSES / 2:
        raise too_long(f"{MAX_PASSES} passes side by side")

    def between(share: float) -> Contour:
        y = (high + low) / 2 + share * (high - low) / 2
        return refit(list(zip(x.tolist(), y.tolist(), strict=True)), error)

    passes = [between(0.0)]
    for rank in range(1, count + 1):
        passes += [between(-rank / count), reverse(between(rank / count))]
    return passes


def _joined(cuts: list[tuple[Contour, float]], tool: Tool, setup: Setup) -> Iterator[Move]:
    """Yield the moves of each path at its Z. The tool steps down and over beside the block."""
    start, end = cuts[0][0][0].start, cuts[-1][0][-1].end
    yield Move((*start, setup.clearance))
    yield Move((*start, moves.APPROACH))
    for path, z in cuts:
        yield Move((*path[0].start, z), tool.feed_mm_min)
        for segment in path:
            yield Move((*segment.end, z), moves.clearing_feed(segment, tool), segment.bulge)
    yield Move((*end, setup.clearance))
