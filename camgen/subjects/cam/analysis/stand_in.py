"""A wedge in the place of a separate cam."""

from dataclasses import dataclass
from operator import attrgetter

import numpy as np

from camgen.design.pieces import Piece
from camgen.geometry.contour import Point
from camgen.subjects.cam.analysis.pieces import round_end
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.motion.track import Track
from camgen.subjects.needle.channel import SIGNS, Boundary, Release
from camgen.subjects.needle.contact import round_arc, touching


@dataclass(frozen=True, eq=False)
class PlacedWedge:
    """A wedge at its position in the race."""

    piece: Piece
    origin: Point
    """The landing point on the wedge's face, in the frame of the butt's path."""
    start: float
    """The x at which its face starts."""
    boundary: Boundary
    landing: Point
    """The butt's centre as it meets the landing point."""
    releases: tuple[Release, ...]
    """The fastest, the slowest and the furthest of its departures."""


def place_wedge(design: CamDesign, track: Track) -> PlacedWedge | None:
    """Return the wedge with its exit at its span's end, or None if there is no wedge.

    The exit is at the height that a cam's face would have there.
    """
    piece, face = design.cam.wedge_piece, design.wedge_face
    if piece is None or face is None:
        return None
    butt, sign, speed = design.butt, SIGNS[piece.side], design.machine.speed
    first, last = face.edges[0], face.edges[-1]
    headings = [(round(edge.start_heading, 9), round(edge.end_heading, 9)) for edge in face.edges]
    arcs = (
        round_arc(edge.start, edge.end[0] - edge.start[0], *turn, butt, sign)
        for edge, turn in zip(face.edges, headings, strict=True)
    )
    rows = np.hstack([*arcs, round_end(last.end, headings[-1][1], butt, sign)])
    wanted = float(track.value(np.array([piece.span[1]]))[0]) + sign * design.cam.clearance / 2
    along, up = piece.span[1] - last.end[0], wanted - sign * float((sign * rows[1]).min())
    boundary = Boundary(np.maximum.accumulate(rows[0]), rows[1], rows[2]).shifted(along, up)

    def centre_at(point: Point, heading: float) -> Point:
        x, y, _ = touching(np.array([point]).T, np.array([heading]), -sign, butt, sign)[:, 0]
        return float(x) + along, float(y) + up

    landing = centre_at((0.0, 0.0), headings[0][0])
    leaving, _ = centre_at(last.end, headings[-1][1])
    span = float(boundary.x[0]), float(boundary.x[-1])
    most_drag = design.needle.resistances[1] / (butt.mass * speed**2) * (1 + 1e-6)
    by_speed = sorted(face.departures, key=attrgetter("speed"))
    furthest = min(face.departures, key=lambda state: sign * state.height)
    releases = tuple(
        Release(
            piece.side, span, leaving, landing[1] + state.height, state.speed / speed, most_drag
        )
        for state in dict.fromkeys((by_speed[0], by_speed[-1], furthest))
    )
    return PlacedWedge(piece, (along, up), first.start[0] + along, boundary, landing, releases)
