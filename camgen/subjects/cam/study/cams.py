"""A track's cams as parts, with the checks on their bodies and holes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from camgen.design.pieces import slide_of
from camgen.design.plates import Plate
from camgen.design.root import Design
from camgen.geometry.contour import Point
from camgen.geometry.outline import Outline, bounds
from camgen.model.body import WrappedBody
from camgen.model.check import Check
from camgen.model.mirror import mirrored
from camgen.model.part import Assembly, Face, Part
from camgen.subjects.cam.analysis.flights import face_zone
from camgen.subjects.cam.analysis.pieces import face_of
from camgen.subjects.cam.checks.cylinder import check_arc, check_flat
from camgen.subjects.cam.checks.holes import check_wall
from camgen.subjects.cam.checks.lengthening import longer_track
from camgen.subjects.cam.checks.making import check_body, check_mounting
from camgen.subjects.cam.parts.notes import piece_notes
from camgen.subjects.cam.parts.plate import cam_pair, cam_plate
from camgen.subjects.cam.study.block import block_of, row_of
from camgen.subjects.motion.track import Track
from camgen.subjects.needle.channel import SIGNS, Side
from camgen.subjects.needle.contact import is_undercut, swept_face
from camgen.subjects.needle.from_design import butt_of


@dataclass(frozen=True)
class Seating:
    """How the cams sit against the cylinder, if there is one."""

    check: Check | None = None
    form: WrappedBody | None = None
    scale: float = 1.0
    """The butts sweep equal angles at every radius, so further out the path is longer."""
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Order:
    """What one cam is to be."""

    name: str
    title: str
    side: Side
    face: Outline
    plate: Plate
    table: str
    """The dotted key of `plate`."""
    adjust: float = 0.0
    notes: tuple[str, ...] = ()


def seating_of(design: Design, period: float) -> Seating:
    cam, diameter = design.cam, design.machine.diameter
    assert cam is not None
    if design.machine.kind == "flat":
        return Seating()
    if cam.as_block:
        return Seating(notes=(f"For a Ø{diameter:g} cylinder, on which the lengths are measured.",))
    if cam.shape == "flat":
        return Seating(check_flat(period, diameter, design.needle.contact_length))
    form = WrappedBody(diameter / 2 + cam.gap)
    note = (
        f"Curved for a Ø{diameter:g} cylinder, on which the track's lengths are measured. "
        f"Unrolled at the concave side, R{form.radius:g}."
    )
    return Seating(check_arc(cam, period, diameter), form, form.radius / (diameter / 2), (note,))


def cams_of(
    design: Design,
    track: Track,
    seat: Seating,
    notes: tuple[str, ...],
    action: str,
    heights: Point | None,
) -> tuple[tuple[Part, ...], list[Check]]:
    """The cams that can exist, for butts that travel to the right, and the checks on them."""
    cam, wall = design.cam, design.limits.min_wall
    assert cam is not None
    if cam.as_block:
        return block_of(design, track, notes, action, heights)
    if seat.check and seat.check.status == "fail":
        return (), []
    parts, checks, material = [], [], design.material(cam.material)
    for order in _orders(design, track.stretched(seat.scale) if seat.form else track, seat, action):
        body = check_body(
            order.face, order.side, order.plate, wall, order.table, order.name, order.title
        )
        if any((check.value or 0) <= 0 for check in body):
            checks += body
            continue
        face = Face(order.face, face_zone(design), cam.roughness_um)
        plate = cam_plate(
            face,
            order.side,
            order.plate,
            cam,
            material,
            wall,
            (*notes, *order.notes),
            name=order.name,
            title=order.title,
            adjust=order.adjust,
            reverses=design.machine.runs_both_ways,
        )
        part = replace(plate, body=seat.form) if seat.form else plate
        checks.append(
            check_wall(part, order.plate, order.table, order.side, wall, longer_track(cam))
        )
        if (checks[-1].value or 0) > 0:
            parts.append(part)
        checks += [*body, check_mounting(part, f"{order.table}.holes", order.adjust)]
    return tuple(parts), checks


def for_rotation(parts: Sequence[Part], design: Design, length: float) -> tuple[Part, ...]:
    """The parts for the machine's own sense, over the same `length` of track."""
    if design.machine.rotation == "cw":
        return tuple(parts)
    images = (mirrored(part, length / 2) for part in parts)
    # Either hand is measured from its left end.
    return tuple(
        one if _is_on_a_dowel(one) else replace(one, datum=(bounds(one.outline)[0], one.datum[1]))
        for one in images
    )


def assembly_of(
    design: Design, parts: tuple[Part, ...], period: float, notes: tuple[str, ...]
) -> Assembly | None:
    """The cams together, unless one is missing or there is only one; or a row of blocks."""
    assert design.cam is not None
    if design.cam.as_block:
        return row_of(design, parts, period) if parts else None
    return cam_pair(parts, notes) if len(parts) == design.cam.part_count > 1 else None


def _is_on_a_dowel(part: Part) -> bool:
    return bool(part.back_holes) and part.keyway is None


def _orders(design: Design, track: Track, seat: Seating, action: str) -> Iterator[_Order]:
    cam, butt, path = design.cam, butt_of(design.needle), track.path
    assert cam is not None
    sides = [side for side, sign in SIGNS.items() if not is_undercut(path, butt, sign)]
    for number, piece in enumerate(cam.separate_cams, 1):
        if piece.side in sides and not piece.wedge:
            face, slide = (
                face_of(design, track, piece, seat.scale),
                slide_of(piece, cam.separate_cams),
            )
            title, table = f"{piece.name[0].upper()}{piece.name[1:]} cam", f"cam.pieces.{number}"
            notes = piece_notes(piece, slide)
            yield _Order(
                f"cam-{piece.name}",
                title,
                piece.side,
                face.edges,
                piece,
                table,
                slide.adjust,
                notes,
            )
    for side in () if cam.separate_cams else sides:
        words = [action, side] if action else [side]
        edges = swept_face(track, butt, cam.clearance, SIGNS[side])
        name, title = "-".join(["cam", *words]), " ".join([*words, "cam"]).capitalize()
        yield _Order(name, title, side, edges, getattr(cam, side), f"cam.{side}")
