"""Cutter compensation (G41 and G42), from the programmed path to that of the tool's centre.

Corners follow LinuxCNC: an arc around an outside corner, and both moves trimmed at an inside one.
"""

import cmath
import math
from itertools import groupby

from camgen.machining.simulation.findings import Finding, found
from camgen.machining.simulation.reader.dialects import WIRE, Dialect
from camgen.machining.simulation.reader.reading import ControlMove

_SMOOTH = 0.05
"""A corner of fewer radians than this is passed as if there were none."""
_NEGLIGIBLE = 0.0001


def compensate(
    moves: list[ControlMove], dialect: Dialect, findings: list[Finding]
) -> list[ControlMove]:
    """Return the moves of the tool's centre, and add any faults to `findings`."""
    result: list[ControlMove] = []
    adrift: complex | None = None
    for offset, group in groupby(moves, key=lambda move: move.offset):
        run = list(group)
        for move in _offset_run(run, offset, dialect, findings) if offset else run:
            # The tool stays where the last sideways move left it, whatever the text says.
            if not _is_sideways(move):
                if adrift is not None:
                    move = move._replace(
                        start=move.start.moved_to(adrift), end=move.end.moved_to(adrift)
                    )
            else:
                if adrift is not None:
                    if move.sweep and not offset:
                        findings.append(found("lead_out_on_arc", move.place))
                    move = move._replace(start=move.start.moved_to(adrift))
                adrift = move.end.xy if offset else None
            result.append(move)
    return result


def _offset_run(
    run: list[ControlMove], offset: float, dialect: Dialect, findings: list[Finding]
) -> list[ControlMove]:
    sideways = [index for index, move in enumerate(run) if _is_sideways(move)]
    path = [run[index] for index in sideways]
    if not dialect.leads_square and sideways[:1] != [0]:
        # LinuxCNC takes the first move for the lead, even one that has only Z.
        findings.append(found("short_lead", run[0].place, radius=abs(offset)))
    if not path:
        return run
    if fault := _illegal(path, offset):
        findings.append(fault)
        return run
    shifted = [_shifted(move, offset) for move in path]
    corners: dict[int, ControlMove] = {}
    for index in range(1, len(path)):
        before, after = shifted[index - 1], shifted[index]
        turned = cmath.phase(_heading(path[index], False) / _heading(path[index - 1], True))
        findings += _unseen(path[index], abs(offset) * (1 - math.cos(turned)), dialect)
        if index == 1 and dialect.leads_square:
            shifted[0] = before._replace(end=before.end.moved_to(after.start.xy))
        elif abs(turned) <= _SMOOTH:
            continue
        elif turned * offset < 0 or abs(turned) > math.pi - 1e-9:
            corners[sideways[index]] = after._replace(
                start=after.start.moved_to(before.end.xy),
                end=after.start,
                centre=path[index].start.xy,
                sweep=-math.copysign(turned, offset),
            )
        elif trimmed := _trimmed(before, after):
            shifted[index - 1 : index + 1] = trimmed
        else:
            findings.append(found("tight_corner", after.place))
    shifted[0] = shifted[0]._replace(start=path[0].start)
    replaced = dict(zip(sideways, shifted, strict=True))
    return [
        step
        for index, move in enumerate(run)
        for step in (corners.get(index), replaced.get(index, move))
        if step
    ]


def _unseen(move: ControlMove, stray: float, dialect: Dialect) -> list[Finding]:
    """Return the finding on a move hidden from look-ahead, which starts `stray` off its path."""
    if move.unseen and stray > _NEGLIGIBLE:
        return [found("blind_corner", move.unseen, control=dialect.title)]
    # A wire is meant to wait on the wall, where a cutter would leave a mark.
    is_noted = move.unseen and dialect is not WIRE
    return [found("blind_joint", move.unseen, control=dialect.title)] if is_noted else []


def _illegal(path: list[ControlMove], offset: float) -> Finding | None:
    lead = path[0]
    if lead.sweep or not abs(lead.end.xy - lead.start.xy) > abs(offset):
        return found("short_lead", lead.place, radius=abs(offset))
    for move in path:
        if cmath.isnan(move.end.xy - move.start.xy):
            return found("compensated_home", move.place)
        radius = abs(move.start.xy - move.centre)
        if move.sweep * offset > 0 and radius <= abs(offset):
            return found("tight_arc", move.place, radius=radius)
    return None


def _is_sideways(move: ControlMove) -> bool:
    return bool(move.sweep) or move.start.xy != move.end.xy


def _heading(move: ControlMove, at_end: bool) -> complex:
    if move.sweep:
        direction = 1j * move.sweep * ((move.end if at_end else move.start).xy - move.centre)
    else:
        direction = move.end.xy - move.start.xy
    return direction / abs(direction) if direction else 1


def _shifted(move: ControlMove, offset: float) -> ControlMove:
    return move._replace(
        start=move.start.moved_to(move.start.xy + 1j * offset * _heading(move, False)),
        end=move.end.moved_to(move.end.xy + 1j * offset * _heading(move, True)),
    )


def _trimmed(before: ControlMove, after: ControlMove) -> tuple[ControlMove, ControlMove] | None:
    """Return both moves trimmed to their crossing, or None if that would reverse either."""
    crossings = _crossings(before, after)
    if not crossings:
        return None
    point = min(crossings, key=lambda at: abs(at - before.end.xy) + abs(at - after.start.xy))
    first = before._replace(end=before.end.moved_to(point))
    second = after._replace(start=after.start.moved_to(point))
    if before.sweep:
        lost = cmath.phase((before.end.xy - before.centre) / (point - before.centre))
        first = first._replace(sweep=before.sweep - lost)
    if after.sweep:
        lost = cmath.phase((point - after.centre) / (after.start.xy - after.centre))
        second = second._replace(sweep=after.sweep - lost)
    for old, new in ((before, first), (after, second)):
        ahead = ((new.end.xy - new.start.xy) / _heading(old, False)).real
        if (new.sweep * old.sweep if old.sweep else ahead) < 0:
            return None
    return first, second


def _crossings(move: ControlMove, other: ControlMove) -> list[complex]:
    """Return the crossings of the whole lines or circles on which the moves lie."""
    if move.sweep and not other.sweep:
        move, other = other, move
    radius = abs(other.start.xy - other.centre)
    if move.sweep:
        between, own = other.centre - move.centre, abs(move.end.xy - move.centre)
        if not between:
            return []
        # Two circles cross where either meets their common chord.
        origin = move.centre + between * (1 + (own**2 - radius**2) / abs(between) ** 2) / 2
        direction = 1j * between / abs(between)
    else:
        origin, direction = move.end.xy, _heading(move, True)
    if not other.sweep:
        point, slope = (other.start.xy - origin) / direction, _heading(other, False) / direction
        return [origin + direction * (point.real - point.imag * slope.real / slope.imag)]
    centre = (other.centre - origin) / direction
    if abs(centre.imag) > radius:
        return []
    half = math.sqrt(radius**2 - centre.imag**2)
    return [origin + direction * (centre.real + sign * half) for sign in (-1, 1)]
