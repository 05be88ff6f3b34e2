"""The mechanism for `[linkage]`, either synthesised or made of the given links."""

import math
from dataclasses import replace
from typing import Literal, TypeAlias

from camgen.design.linkage import Linkage, LinkageLimits
from camgen.subjects.linkage.mechanics.mechanism import Mechanism, Phases
from camgen.subjects.linkage.mechanics.search import search
from camgen.subjects.linkage.mechanics.synthesis import (
    SynthesisRequest,
    stopped_for_dwell,
    synthesise,
    unstopped,
)

Obstacle: TypeAlias = Literal[
    "open cycle", "short coupler", "out of reach", "short dwell", "wide swing"
]


def request_of(linkage: Linkage, limits: LinkageLimits) -> SynthesisRequest:
    """Return the requested motion, with the pivot and the rocker searched if ranges are given."""
    (x, y), rocker = linkage.pivot, linkage.rocker
    request = SynthesisRequest(
        pivot=complex(x, y),
        rocker=rocker,
        swing=math.radians(linkage.swing),
        phases=Phases(*map(math.radians, (linkage.back, linkage.dwell, linkage.forward))),
        side=1 if linkage.side == "left" else -1,
        sense=1 if linkage.rotation == "ccw" else -1,
        skew=None if linkage.guide is None else math.radians(linkage.guide),
    )
    if not (linkage.pivot_x_range or linkage.pivot_y_range or linkage.rocker_range):
        return request
    return search(
        request,
        linkage.pivot_x_range or (x, x),
        linkage.pivot_y_range or (y, y),
        linkage.rocker_range or (rocker, rocker),
        math.radians(limits.min_transmission_angle),
    )


def mechanism_of(request: SynthesisRequest, linkage: Linkage) -> Mechanism | Obstacle:
    """Return the mechanism, or the reason why there is none."""
    crank, coupler = linkage.crank, linkage.coupler
    if crank is None or coupler is None:
        return synthesise(request) or "open cycle"
    if coupler <= crank:
        return "short coupler"
    frame = abs(request.pivot)
    if not abs(frame - request.rocker) < crank + coupler < frame + request.rocker:
        return "out of reach"
    free = unstopped(request, crank, coupler)
    if linkage.stop == "dwell":
        return stopped_for_dwell(free, request.phases.dwell) or "short dwell"
    if request.swing >= free.swing:
        return "wide swing"
    return replace(free, stop=free.start - request.swing)
