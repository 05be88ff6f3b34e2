"""A block's own figures, for the headline."""

from camgen.model.figures import quantity
from camgen.model.study import Results


def block_headline(results: Results) -> list[tuple[str, str]]:
    """Return the lines for `results.block`; none if there is no block."""
    if not (figures := results.get("block")):
        return []
    ends = (f"{round(figures[key], 2):g}" for key in ("least_play_mm", "most_play_mm"))
    sizes = (
        f"{figures['width_mm']:g} mm wide, clearance {' to '.join(dict.fromkeys(ends))} mm, "
        f"entry flare {quantity(figures['mouth_mm'], 'mm', 3)} long"
    )
    step = f"up to {quantity(figures['step_mm'], 'mm', 3)} (included in the impact force)"
    return [("Block", sizes), ("Height step between blocks", step)]
