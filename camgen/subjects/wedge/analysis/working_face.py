"""A wedge as one cam of a track: its face, and how the needle leaves it."""

import math

from camgen.geometry.contour import Point, Segment
from camgen.model.stand_in import Departure, WorkingFace
from camgen.subjects.wedge.analysis.dynamics import WedgeDynamics


def working_face(dynamics: WedgeDynamics) -> WorkingFace:
    """Return the face and the needle's exit states, with the landing point as the origin."""
    shape, outcomes = dynamics.model.shape, dynamics.outcomes
    up = 1 if dynamics.request.wedge.action == "raise" else -1

    def at(along: float, depth: float = shape.face_depth) -> Point:
        (x, y), (x0, y0) = shape.at(along, depth), shape.at(shape.landing, shape.face_depth)
        return x - x0, up * (y0 - y)

    edges = [Segment(at(0), at(shape.straight_end))]
    if shape.run_out:
        edges.append(Segment(edges[0].end, at(*shape.exit), -up * math.tan(shape.angle / 4)))
    columns = outcomes.cases.resistance, up * outcomes.exit_height, up * outcomes.exit_speed
    departures = (Departure(*map(float, row)) for row in zip(*columns, strict=True))
    return WorkingFace(tuple(edges), tuple(departures))
