"""The data that all drawings of a design share."""

from collections.abc import Sequence
from dataclasses import dataclass

from camgen.design.drawing import Drawing
from camgen.export.drawing.marks import figure
from camgen.stamp import Stamp


@dataclass(frozen=True)
class Heading:
    """The title block entries and closing notes of a design's drawings."""

    drawing: Drawing
    stamp: Stamp
    assumed: Sequence[str] = ()
    """The design keys that appear on the sheet and still have an assumed default."""

    def number(self, stem: str) -> str:
        """Return the drawing number for the files named `stem`."""
        return f"{self.drawing.number or self.stamp.name}/{stem}"

    def fields(self, stem: str, title: str, kind: str, material: str) -> dict[str, str]:
        """Return the title block entries for the files named `stem`."""
        drawing = self.drawing
        typed = {key: value for key, value in drawing if isinstance(value, str)}
        return typed | {
            "number": self.number(stem),
            "roughness": f"Ra {figure(drawing.roughness_um)}",
            "title": title,
            "kind": kind,
            "material": material,
            "design": self.stamp.name,
            "fingerprint": self.stamp.fingerprint,
        }

    @property
    def closing_notes(self) -> list[str]:
        """The user's own notes, followed by the list of assumed values."""
        names = (key.rpartition(".")[2].removesuffix("_um") for key in self.assumed)
        words = ", ".join(dict.fromkeys(name.replace("_", " ") for name in names))
        assumed = f"Assumed values, to be confirmed with the designer: {words}."
        return [*self.drawing.notes, *([assumed] if words else [])]
