"""A block's own figures, for the headline."""

from collections.abc import Mapping

from camgen.model.figures import quantity


def block_headline(results: Mapping[str, Mapping[str, float]]) -> list[tuple[str, str]]:
    """The lines for `results.block`; none if there is no block."""
    if not (figures := results.get("block")):
        return []
    play = " to ".join(
        dict.fromkeys(f"{round(figures[key], 3):g}" for key in ("least_play_mm", "most_play_mm"))
    )
    return [
        (
            "Block",
            f"{figures['width_mm']:g} mm wide, with {play} mm of play beyond a mouth of "
            f"{quantity(figures['mouth_mm'], 'mm')}",
        ),
        (
            "Joint",
            f"the blows include a step of up to {quantity(figures['step_mm'], 'mm')} between "
            "neighbours, from cam.block.adjust and the tolerances",
        ),
    ]
