"""The wedge as a part, in the frame of its shape."""

import math
from functools import partial

from camgen.design.materials import Material
from camgen.geometry.contour import Contour, Segment, closed_contour
from camgen.model.body import BentBody, FlatBody
from camgen.model.features import Cutout, Hole
from camgen.model.mounting import FROM_BEHIND, screw_hole, tapped_hole
from camgen.model.part import Face, Part, Size
from camgen.subjects.wedge.parts.shape import DATUM_EDGE, SLOT_TOLERANCE, WedgeShape, round_up_to

_FACE_TOLERANCE = 0.02
"""Of a plate's face, which is finished hard. Assumed, as are the rest."""
_FLANGE_FLATNESS = 0.1
"""What a flange keeps when it is quenched and tempered in a fixture."""
_SHEET_SIZES = 0.1
"""Plus or minus, on a size of sheet that is cut soft, then bent and hardened."""
_ROLLED = ((0.6, 0.015), (1.5, 0.02), (2.5, 0.025), (math.inf, 0.03))
"""Precision cold-rolled strip: up to that thickness, plus or minus that much."""
_ROUGHNESS_UM = 0.4


def rolled_tolerance(thickness: float) -> float:
    """The closest tolerance in which sheet of that thickness is bought."""
    return next(tolerance for thickest, tolerance in _ROLLED if thickness <= thickest)


def wedge_part(shape: WedgeShape, material: Material, strip_tolerance: float) -> Part:
    outline = _outline(shape)
    is_plate = shape.form == "plate"
    slots = [Cutout(_closed_slot(shape))] if shape.slot == "closed" else []
    return Part(
        name="wedge",
        title="Elastic wedge",
        outline=outline,
        thickness=shape.thickness,
        material=material.label,
        hardness=material.hardness,
        features=(*slots, *_holes(shape)),
        # A flange works with a side of the sheet, which is no edge of its flat pattern.
        faces=(Face(outline[: 2 if shape.run_out else 1], _FACE_TOLERANCE, _ROUGHNESS_UM),)
        if is_plate
        else (),
        sizes=_sizes(shape, strip_tolerance),
        datum=shape.datum,
        body=FlatBody() if is_plate else _bend(shape),
        notes=_notes(shape, strip_tolerance),
    )


def _holes(shape: WedgeShape) -> tuple[Hole, ...]:
    """A screw behind each end of the face, on whole half mm.

    Heads fit under a flange, but would stand between a plate and the cylinder, so that is tapped.
    """
    screw, places = shape.screw, (shape.margin, shape.face_length - shape.margin)
    exact = (shape.at(along, shape.screw_depth) for along in places)
    centres = [(round(2 * x) / 2, round(2 * y) / 2) for x, y in exact]
    if shape.form == "plate":
        return tuple(tapped_hole(centre, screw.size + 1) for centre in centres)
    return tuple(map(partial(screw_hole, screw), centres))


def _outline(shape: WedgeShape) -> Contour:
    """The outline, which starts with the strip's free edge."""
    at, (right, bottom) = shape.at, shape.datum
    sin, cos = math.sin(shape.angle), math.cos(shape.angle)
    back, corner_depth = shape.screw_depth + shape.margin, shape.shoulder + shape.foot * sin
    upright = round_up_to(max((back - corner_depth) / cos, DATUM_EDGE), 0.5)
    near, far = shape.strip_width, shape.strip_width + shape.slot_width
    last, end = shape.slot_centres[1], shape.face_length
    fillet = -math.tan((math.pi / 2 - shape.angle) / 4)
    nose = [(*at(shape.straight_end, 0), math.tan(math.pi / 8)), at(end, shape.run_out)]
    mouth = [at(0, far), (*at(last, far), -1.0), at(last, near), at(0, near)]
    return closed_contour(
        at(0, 0),
        *(nose if shape.run_out else [at(end, 0)]),
        (*at(end, shape.shoulder - shape.fillet_reach), fillet),
        (right - shape.foot + shape.fillet_reach, bottom),
        (right, bottom),
        (right, bottom + upright),
        at(0, corner_depth + upright * cos),
        *(mouth if shape.slot == "open" else []),  # type: ignore[arg-type]
    )


def _closed_slot(shape: WedgeShape) -> Contour:
    near, far = shape.strip_width, shape.strip_width + shape.slot_width
    at, (first, last) = shape.at, shape.slot_centres
    return closed_contour(
        at(first, far), (*at(last, far), -1.0), at(last, near), (*at(first, near), -1.0)
    )


def slot_ends(part: Part) -> list[Segment]:
    """The slot's rounded ends, which are the part's only half circles."""
    edges = (edge for feature in part.contoured for edge in feature.loop)
    return [edge for edge in edges if isinstance(edge, Segment) and edge.bulge == -1]


def _bend(shape: WedgeShape) -> BentBody:
    start, end = shape.at(shape.face_length, shape.bend_depth), shape.at(0, shape.bend_depth)
    return BentBody(start, end, math.pi / 2, shape.bend_radius, shape.allowance)


def _sizes(shape: WedgeShape, strip_tolerance: float) -> tuple[Size, ...]:
    at, near, far = shape.at, shape.strip_width, shape.strip_width + shape.slot_width
    middle, slot = (near + far) / 2, f"±{SLOT_TOLERANCE:g}"
    first, second = (shape.slot_start + share * shape.slot_length for share in (0.35, 0.65))
    is_plate, sheet = shape.form == "plate", f"±{_SHEET_SIZES:g}"
    strip = f"±{strip_tolerance:g}" if is_plate else sheet
    return (
        Size(at(shape.slot_start, middle), at(shape.slot_end, middle), slot if is_plate else sheet),
        Size(at(first, 0), at(first, near), strip),
        Size(at(second, near), at(second, far), slot),
    )


def _notes(shape: WedgeShape, strip_tolerance: float) -> tuple[str, ...]:
    place = f"starts {shape.slot_start:.4g} from" if shape.slot == "closed" else "is open at"
    run_out = f", then R{shape.run_out:g}" if shape.run_out else ""
    notes = [
        f"Working face {shape.straight_end:.5g} long{run_out}. The butt lands "
        f"{shape.landing:.2f} from its entry, and {shape.lift:.2f} in height from its exit.",
        f"Slot {shape.slot_length:g} × {shape.slot_width:g}, parallel to the face; it {place} "
        "the entry. Polish its rounded ends: no notch, burr or recast layer.",
    ]
    if shape.form == "flange":
        notes += [
            f"Sheet {shape.thickness:g} ±{strip_tolerance:g}, which sets the strip's stiffness. "
            "Bend annealed, then harden and temper in a fixture.",
            f"The working face is the flange's outer side: flat within {_FLANGE_FLATNESS:g} once "
            f"hardened, Ra {_ROUGHNESS_UM:g}. Stone its edge at the exit.",
        ]
    else:
        notes += [
            FROM_BEHIND,
            "Finish the slot after hardening too, or the strip will not hold its width.",
            "Relieve the seat under the strip, so that the strip moves freely.",
        ]
    return tuple(notes)
