"""An assembly that moves, with what its drawing must tell the fitter beyond the parts' places."""

from dataclasses import dataclass

from camgen.geometry.contour import Point
from camgen.model.features import Hole
from camgen.model.part import Assembly


@dataclass(frozen=True)
class Joint:
    """A joint that the drawing marks with a letter."""

    letter: str
    """The drawing gives this letter to no view or section."""
    centre: Point


@dataclass(frozen=True)
class MainShaft:
    """The shaft that turns the assembly. The drawing measures from it."""

    centre: Point
    sense: int
    """+1 if it turns counter-clockwise as seen from +Z, −1 if clockwise."""
    radius: float
    """The radius of a circle that encloses the parts on the shaft."""


@dataclass(frozen=True)
class Pivot:
    """A further shaft of the machine."""

    centre: Point
    tolerance: str
    """The tolerance of each coordinate."""


@dataclass(frozen=True)
class FrameHole:
    """A hole to be made in the machine, behind one in a part."""

    part: str
    """The part's name."""
    hole: Hole
    """The hole in the part's own frame."""
    work: str
    """How to make it, such as "Tap M6, 14 deep"."""
    tolerance: str
    """The tolerance of each coordinate."""


@dataclass(frozen=True)
class Coil:
    """A compression spring as it is installed, with its axis at the depth `z`."""

    bought: str
    """Its name among the bought items."""
    start: Point
    end: Point
    z: float
    outer_diameter: float
    wire: float
    turns: float


@dataclass(frozen=True, kw_only=True)
class MovingAssembly(Assembly):
    """An assembly with joints, shafts and springs."""

    joints: tuple[Joint, ...]
    drive: MainShaft
    pivots: tuple[Pivot, ...]
    frame_holes: tuple[FrameHole, ...]
    coils: tuple[Coil, ...]
    bought_at: tuple[tuple[str, Point], ...]
    """Places at which a bought item's balloon may point, by its name."""
