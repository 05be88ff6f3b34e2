"""What a study shows while its design is being changed: an animation and a few plots."""

from dataclasses import dataclass, replace

from camgen.model.content import Animation, Handle, Plot
from camgen.units import Array


@dataclass(frozen=True, eq=False)
class Display:
    """An animation, with plots that follow it."""

    title: str
    animation: Animation
    plots: tuple[Plot, ...]
    """Their x is the quantity that `clock` gives."""
    clock: Array
    """What the plots' x is at each instant of the animation."""

    def with_handles(self, handles: tuple[Handle, ...]) -> "Display":
        """Return the display with these handles in its main scene."""
        main, *close = self.animation.scenes
        scenes = (replace(main, handles=handles), *close)
        return replace(self, animation=replace(self.animation, scenes=scenes))
