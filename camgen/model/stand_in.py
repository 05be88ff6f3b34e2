"""What the study of a wedge tells the study of the cams among which it stands."""

from typing import NamedTuple

from camgen.geometry.contour import Contour


class Departure(NamedTuple):
    """The needle as its butt passes the exit. Both figures are upward, as y is."""

    resistance: float
    height: float
    """The height from where it lay before the landing."""
    speed: float


class WorkingFace(NamedTuple):
    """The wedge's face. The origin is the landing point, x runs with the butts, and y is up."""

    edges: Contour
    """The face from the entry to the exit: a line, and the run-out's arc if there is one."""
    departures: tuple[Departure, ...]
    """There is one for each resistance and size of strip that is checked."""
