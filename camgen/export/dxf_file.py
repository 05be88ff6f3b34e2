"""DXF documents in millimetres whose bytes depend on their content alone."""

import io
import math
import re

import ezdxf
from ezdxf.document import Drawing
from ezdxf.layouts import BaseLayout

from camgen.geometry.contour import Contour, Point, heading
from camgen.stamp import Stamp

# ezdxf writes the clock and random identifiers into these, whatever the document holds.
_VOLATILE = (
    (r"(\$TDU?(?:CREATE|UPDATE)\n *40\n).*", r"\g<1>2451545.0"),
    (r"(\$(?:FINGERPRINT|VERSION)GUID\n *2\n).*", r"\g<1>{00000000-0000-0000-0000-000000000000}"),
    (r"(?m)^(\d+\.\d+\.\w+) @ \d{4}-\d\d-\d\dT.*", r"\1"),
)


_STRAIGHT = 1e-6
"""An arc that sags less is written as a line, as its centre would lie too far off."""


def new_document(stamp: Stamp) -> Drawing:
    """Return an empty document in millimetres that carries the stamp."""
    # R2010 stores text as UTF-8. The default unit would be the metre.
    document = ezdxf.new("R2010", units=ezdxf.units.MM)
    document.header.custom_vars.append("camgen", dxf_string(stamp.text))
    return document


def new_r12_document() -> Drawing:
    """Return a document for old readers. It has no unit, and `to_bytes` must add its stamp."""
    # `ezdxf.new` would set one, and warn that it cannot.
    return Drawing.new("R12")


def dxf_string(text: str) -> str:
    """Return the text with carets and `\\U+` escaped, as DXF reads them as character codes."""
    return re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", text).replace("^", "^ ")


def add_loop(layout: BaseLayout, contour: Contour, layer: str) -> None:
    """Add a closed contour as one polyline."""
    vertices = [(*_tidy(segment.start), round(segment.bulge, 12)) for segment in contour]
    layout.add_lwpolyline(vertices, format="xyb", close=True, dxfattribs={"layer": layer})


def add_pieces(layout: BaseLayout, contour: Contour, layer: str) -> None:
    """Add a contour as separate lines and arcs."""
    for segment in contour:
        if abs(segment.bulge) * segment.chord / 2 < _STRAIGHT:
            layout.add_line(_tidy(segment.start), _tidy(segment.end), dxfattribs={"layer": layer})
            continue
        # An arc always runs counter-clockwise.
        arc = segment if segment.bulge > 0 else segment.reversed()
        first, last = (
            round(math.degrees(heading(arc.centre, end)), 12) % 360 for end in (arc.start, arc.end)
        )
        layout.add_arc(
            _tidy(arc.centre), round(arc.radius, 9), first, last, dxfattribs={"layer": layer}
        )


def _tidy(point: Point) -> Point:
    """Return the point without rounding noise or a negative zero."""
    return round(point[0], 9) + 0.0, round(point[1], 9) + 0.0


def to_bytes(document: Drawing, comment: str = "") -> bytes:
    """Return the file, which starts with `comment` if there is one."""
    # Left to the writer, the classes are registered in the order of a set.
    document.classes.add_required_classes(document.dxfversion)
    classes = document.classes.classes
    for key in sorted(classes):
        classes[key] = classes.pop(key)
    stream = io.StringIO()
    document.write(stream)
    text = (f"999\n{comment}\n" if comment else "") + stream.getvalue()
    for pattern, fixed in _VOLATILE:
        text = re.sub(pattern, fixed, text)
    return text.encode("utf-8")
