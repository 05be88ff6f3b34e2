"""What following one butt leaves out: python -m benchmarks.wedge_stream

A stream of butts shares camgen's modes of the strip, stepped by a plain explicit scheme of its
own. With one butt it checks camgen's scheme. It takes some minutes.
"""

import math

import numpy as np

from camgen.subjects.wedge.mechanics.passage import butt_damping
from tests.support.wedges import OPEN_FLANGE, OPEN_PLATE, dynamics_of

BUTTS, STEP, HIGHEST_MODE = 40, 2e-7, 3e5
WEDGES = {
    "ko2-wedge": "ko2-wedge",
    "Open plate": OPEN_PLATE,
    "Open flange": OPEN_FLANGE,
    "ko2-duty-wedge": "ko2-duty-wedge",
    "ko2-plate-wedge": "ko2-plate-wedge",
}


def stream(dynamics, resistance: float, count: int) -> tuple[float, float, float]:
    """The hardest blow, the most give and the highest stress under `count` butts."""
    duty, face, design = dynamics.request.conditions, dynamics.face, dynamics.request.design
    sin, cos, live = math.sin(duty.angle), math.cos(duty.angle), face.frequencies < HIGHEST_MODE
    rates, places = face.frequencies[live], np.linspace(0, face.length, len(face.shapes))
    shapes, flexibility = face.shapes[:, live], face.shapes / face.frequencies**2
    slopes = np.gradient(shapes, axis=0)
    springs = 1 / (duty.butt_compliance + (flexibility * face.shapes)[:, ~live].sum(axis=1))
    critical = 2 * math.sqrt(duty.needle_mass * duty.butt_compliance)
    dashpot = butt_damping(np.array(design.needle.restitution)) * critical * duty.butt_compliance
    # The first starts short of the face, as a swinging strip may come to meet any of them.
    starts = -0.5 - duty.pitch * np.arange(count)
    height, speed, before = np.zeros((3, count))
    modes, mode_speeds = np.zeros((2, len(rates)))
    hardest = give = stress = 0.0
    for step in range(int((face.travel - starts[-1]) / duty.speed / STEP)):
        travel = starts + duty.speed * STEP * step
        along = travel * cos + height * sin
        position = np.clip(along / places[1], 0, len(places) - 1)
        row = position.astype(int)
        here = shapes[row] + slopes[row] * (position - row)[:, None]
        squeeze = travel * sin - height * cos - here @ modes - np.interp(along, places, face.relief)
        unloading = np.minimum(squeeze - before, 0) / STEP * dashpot * springs[row]
        load = np.maximum(springs[row] * (squeeze + unloading), 0) * (along < face.length)
        before, hardest = squeeze, max(hardest, load.max())
        losses = 2 * design.wedge.damping * rates * mode_speeds
        mode_speeds += STEP * (load @ here - rates**2 * modes - losses)
        modes += STEP * mode_speeds
        net = load / (duty.needle_mass * cos) - resistance / duty.butt.mass
        speed = np.maximum(speed + STEP * net, 0)
        height += STEP * speed
        if not step % 25:
            amplitudes = np.append(modes, (load @ flexibility[row])[~live])
            give = max(give, (face.shapes[::50] @ amplitudes).max())
            stress = max(stress, abs(amplitudes @ dynamics.spot_stresses).max())
    return hardest * duty.force_per_load, give * sin, stress


def main() -> None:
    print("| Wedge | F, N | Blow, N: camgen, one butt, stream | Give, mm | Stress, MPa |")
    print("|---|---|---|---|---|")
    for name, source in WEDGES.items():
        dynamics = dynamics_of(source)
        for resistance in dict.fromkeys(dynamics.request.resistances):
            own = dynamics.outcomes_of(dynamics.cases(np.array([resistance])))
            alone = stream(dynamics, resistance, 1)[0]
            blow, give, stress = stream(dynamics, resistance, BUTTS)
            print(
                f"| {name} | {resistance:g} | {own.peak_force[0]:.1f}, {alone:.1f}, {blow:.1f} "
                f"| {own.deflection[0]:.3f}, {give:.3f} | {own.stress[0]:.0f}, {stress:.0f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
