"""The linkage's CSV files: its motion and its list of parts."""

from collections import Counter

import numpy as np

from camgen.model.content import Csv
from camgen.model.part import Assembly
from camgen.subjects.linkage.mechanics.mechanism import Mechanism
from camgen.subjects.linkage.parts.kit import Kit


def motion_table(mechanism: Mechanism) -> Csv:
    """Return the motion, with one row for each degree of the main shaft from the dead centre."""
    degrees = np.arange(360.0)
    motion = mechanism.at(np.radians(degrees))
    columns = {
        "shaft_deg": degrees,
        "rocker_deg": np.degrees(motion.lift),
        "slider_mm": motion.slide,
        "pin_x_mm": motion.c.real,
        "pin_y_mm": motion.c.imag,
    }
    rows = np.column_stack(list(columns.values())).tolist()
    return Csv("linkage-motion.csv", tuple(columns), tuple(map(tuple, rows)))


def parts_list(kit: Kit, assembly: Assembly) -> Csv:
    """Return the list of manufactured parts and bought items."""
    counts = Counter(member.part.name for member in assembly.members)
    made = [
        (part.title, counts[part.name], part.process, part.material, part.name)
        for part in kit.parts
    ]
    bought = [(item, count, "bought", "", "") for item, count in assembly.bought]
    rows = tuple((number, *row) for number, row in enumerate([*made, *bought], start=1))
    header = "item", "name", "quantity", "source", "material", "file"
    return Csv("linkage-parts.csv", header, rows)
