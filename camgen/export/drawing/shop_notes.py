"""The notes that tell the workshop how to make a part."""

from camgen.export.drawing.datums import characteristic
from camgen.export.drawing.marks import figure
from camgen.export.drawing.part_geometry import PartGeometry
from camgen.model.features import Slot
from camgen.model.part import Part


def shop_notes(shape: PartGeometry) -> list[str]:
    """Return the notes on the faces, holes and treatment of a part that is cut from an outline."""
    part, notes = shape.part, []
    if len(shape.inspected):
        notes.append(profile_note(part, "the working face"))
    elif any(characteristic(face, shape.datums) == "profile" for face in part.faces):
        notes.append("For the profile tolerance, a working face's position is theoretically exact.")
    notes += dict.fromkeys(
        f"Each R{figure(slot.diameter / 2)} slot has a counterbore of "
        f"R{figure(seat.diameter / 2)}, {', '.join(seat.own_sizes)}."
        for slot in part.fastened
        if isinstance(slot, Slot) and (seat := slot.counterbore)
    )
    blind = any(feature.is_blind for feature in (*part.openings, *part.back_openings))
    through = f"All holes and openings are through{', unless a depth is given' if blind else ''}. "
    return [*notes, *treatment_notes(part), f"{through if part.openings else ''}Remove burrs."]


def profile_note(part: Part, surface: str) -> str:
    """Return the note on how a curved surface of the part is made and inspected."""
    return (
        f"Machine {surface} from {part.name}.step or {part.name}.dxf. The file's header must show "
        "the fingerprint in this title block. Inspect at the listed points. No tool marks or "
        "facets are allowed."
    )


def treatment_notes(part: Part) -> list[str]:
    """Return the notes on tapping, on hardening, and on the drawing's origin."""
    notes, holes = [], (*part.holes, *part.back_holes)
    if threads := [hole for hole in holes if hole.thread]:
        reach = "to the depth given" if any(hole.is_blind for hole in threads) else "through"
        when = ", before heat treatment" if part.is_hardened else ""
        classes = {"2B" if hole.inch_thread else "6H" for hole in threads}
        notes.append(
            f"Tap {reach}, class {' or '.join(sorted(classes))}{when}. The DXF and STEP files show "
            "the tap drill diameter."
        )
    if part.hardness:
        last = ["working faces"] if part.faces else []
        if any(hole.fit for hole in holes) or part.process == "turned":
            last.append("fits")
        finish = f" Finish {' and '.join(last)} after heat treatment." if last else ""
        notes.append(f"{part.hardness.rstrip('.')}.{finish if part.is_hardened else ''}")
    if any(part.datum):
        x, y = map(figure, part.datum)
        notes.append(f"The drawing's origin is at X{x} Y{y} in {part.name}.dxf.")
    return notes
