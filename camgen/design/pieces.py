"""`[[cam.pieces]]`: sections of the two faces, each made as a separate cam."""

import re
from collections.abc import Sequence
from itertools import pairwise, permutations
from typing import Annotated, Literal, Self

from pydantic import model_validator

from camgen.design.faults import invalid
from camgen.design.fields import Number, Text, choice
from camgen.design.plates import Plate

MAX_PIECES = 24
_MAX_SLIDES = 4
"""The limit on adjustable cams. Every combination of their end positions is simulated."""
_SHORTEST = 0.5
_Place = Annotated[float, Number("mm", 0, 16_000)]


class Piece(Plate):
    """`[[cam.pieces]]`: one separate cam."""

    name: Text = choice(..., "The part is named cam-NAME.")
    side: Literal["upper", "lower"] = choice(..., "An upper cam lowers the needle.")
    span: tuple[_Place, _Place] = choice(
        ..., "Start and end x of the section that follows the track."
    )
    adjust: Annotated[float, Number("mm", 0, 20)] = choice(
        0.0, "Adjustment (±) in height. The screw holes become slots."
    )
    slides_with: Text | None = choice(None, "Name of an adjustable cam that this one moves with.")
    lead_in: Annotated[float, Number("mm", 0.2, 200)] | None = choice(
        None,
        "Length of the lead-in before the span. Default: 2 mm plus four times the largest "
        "adjustment.",
    )

    wedge: bool = choice(
        False, "Whether the [wedge] replaces this cam, with its exit at the span's end."
    )

    @model_validator(mode="after")
    def _is_a_cam(self) -> Self:
        # Some controls allow only 24 ASCII characters in a program name.
        if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9-]{0,14}", self.name):
            raise invalid("name", "unfit_name")
        if self.span[1] - self.span[0] < _SHORTEST:
            raise invalid("span", "short_span", least=_SHORTEST)
        if self.slides_with and self.adjust:
            raise invalid("adjust", "rival_keys", others="slides_with")
        return self


def slide_of(piece: Piece, pieces: Sequence[Piece]) -> Piece:
    """Return the piece whose adjustment moves `piece`, which may be `piece` itself."""
    return next((other for other in pieces if other.name == piece.slides_with), piece)


def refuse_clashes(pieces: Sequence[Piece], period: float) -> None:
    """Raise `InvalidValue` if the pieces conflict, or do not fit a track of length `period`."""
    keyed = [(f"cam.pieces.{number}", piece) for number, piece in enumerate(pieces, 1)]
    slides = [piece.name for piece in pieces if piece.adjust]
    if len(slides) > _MAX_SLIDES:
        raise invalid("cam.pieces", "many_slides", most=_MAX_SLIDES)
    for key, piece in keyed:
        if piece.span[1] > period + 0.005:
            raise invalid(f"{key}.span", "span_off_track", end=piece.span[1], length=period)
        if piece.slides_with and piece.slides_with not in slides:
            raise invalid(f"{key}.slides_with", "no_such_slide", known=", ".join(slides) or "none")
        if f"{piece.name.casefold()}-".startswith("path-"):
            raise invalid(f"{key}.name", "name_taken", other="path")
    # A part's file names are its name plus suffixes such as -back, -soft and -2.
    for (_, other), (key, piece) in permutations(keyed, 2):
        if f"{piece.name.casefold()}-".startswith(f"{other.name.casefold()}-"):
            raise invalid(f"{key}.name", "name_taken", other=other.name)
    ordered = sorted(keyed, key=lambda pair: (pair[1].side, pair[1].span))
    for (_, before), (key, piece) in pairwise(ordered):
        if before.side == piece.side and piece.span[0] < before.span[1]:
            raise invalid(f"{key}.span", "spans_overlap", other=before.name, end=before.span[1])
