"""The limits on the loads between a cam and the needle."""

from typing import Annotated

from camgen.design.fields import DesignTable, Number, Stress, assumed, choice


class LoadLimits(DesignTable):
    """The keys of `[limits]` for contact stress, stitch depth and needle fatigue."""

    min_jam_margin: Annotated[float, Number("°", 0.01, 60)] = assumed(
        2.0, "Margin between the steepest face and the needle's jamming angle."
    )
    max_contact_stress_MPa: Stress = assumed(
        1500.0,
        "Running contact stress. This rolling-bearing value is optimistic for a sliding butt. "
        "Weaker materials are limited to 1.8 times their yield strength.",
    )
    max_impact_stress_MPa: Stress = assumed(
        4000.0,
        "Contact stress during impact, also a rolling-bearing value. Weaker materials are limited "
        "to 2.3 times their yield strength.",
    )
    max_depth_shift: Annotated[float, Number("mm", 0.001, 20)] | None = assumed(
        None,
        "Allowed change in stitch depth between slow and operating speed. If omitted, over 0.05 "
        "mm gives a note.",
    )
    min_needle_safety: Annotated[float, Number("", 1, 1000)] = assumed(
        2.0,
        "Ratio of the needle's endurance limit to its stress. It must cover surface and notch "
        "effects.",
    )
    min_resonance_margin_percent: Annotated[float, Number("%", 0, 100)] = assumed(
        10.0, "A strong harmonic this close to a needle's natural frequency gives a note."
    )
    max_series_error_percent: Annotated[float, Number("%", 0.001, 10)] = choice(
        1.0, "Harmonics are doubled until the needle's peak stresses change less than this."
    )
