"""What the flights through a race say of its mouths, its driving faces and its heights."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from camgen.subjects.cam.analysis.race import Goal, Mouth, Race
from camgen.subjects.motion.layout import TrackLayout
from camgen.subjects.needle.channel import SIGNS
from camgen.subjects.needle.flight import Flight
from camgen.subjects.needle.speeds import Flights

Flown: TypeAlias = Sequence[tuple[Race, Flight]]
_SLOWER = (0.25, 0.5, 0.75)
"""Shares of its speed through which the machine passes as it starts."""


class Push(NamedTuple):
    """Where a face drives the needle. The angles are in degrees."""

    angle_deg: float
    allowed_deg: float
    x: float
    race: Race


def flown_from_rest(races: Sequence[Race], flights: Flights, speed: float) -> Flown:
    """Each flight with its race: at a crawl, at speed, and on the way up to it."""
    by_channel = {race.channel: race for race in races}
    slower = (flight for share in _SLOWER for flight in flights.at(share * speed, 5))
    return [
        (by_channel[flight.channel], flight)
        for flight in (*flights.crawls, *flights.at(speed), *slower)
        if flight.channel in by_channel
    ]


def closest_entry(flown: Flown) -> tuple[float, Race, Mouth]:
    """The least height by which a butt clears a cam's end, and where."""
    return min(
        ((_margin(mouth, flight), race, mouth) for race, flight in flown for mouth in race.mouths),
        key=lambda found: found[0],
    )


def steepest_push(layout: TrackLayout, flown: Flown) -> Push:
    """The face that drives the needle most steeply for the limit there, as a lead-in may."""
    joints, limits = layout.track.joints, layout.slope_limits.tolist()

    def limit_at(x: float) -> float:
        places = ((x + aside) % joints[-1] for aside in (-1e-3, 1e-3))
        return float(max(limits[min(bisect_right(joints, one), len(limits)) - 1] for one in places))

    pushes = (
        (abs(slope), limit_at(race.channel.way * x), x, race)
        for race, flight in flown
        for x, slope in _pushes(flight)
    )
    idle = 0.0, layout.max_slope, 0.0, flown[0][0]
    slope, limit, x, race = max(pushes, key=lambda push: push[0] / push[1], default=idle)
    # To a tenth of a degree, as the boundary's cubics overshoot the track's slope a little.
    angle = math.floor(10 * math.degrees(math.atan(slope)) + 1e-6) / 10
    return Push(angle, round(math.degrees(math.atan(limit)), 9), x, race)


def passing_of_goals(flown: Flown) -> list[tuple[float, Race, Goal]]:
    """How far the needle passes each goal's height; negative if it stays short."""
    return [(_beyond(goal, flight), race, goal) for race, flight in flown for goal in race.goals]


def _margin(mouth: Mouth, flight: Flight) -> float:
    channel, sign = flight.channel, SIGNS[mouth.side]
    x = (mouth.x - 1e-6) % channel.period if channel.is_periodic else mouth.x - 1e-6
    # A flight that does not repeat may strike on one lap and pass on the last.
    struck = (
        blow.y for blow in flight.blows if blow.closing == math.inf and abs(blow.x - x) < 1e-3
    )
    return min(sign * (mouth.y - y) for y in (float(flight.heights(np.array([x]))[0]), *struck))


def _pushes(flight: Flight) -> list[tuple[float, float]]:
    """The x and the slope wherever a rigid cam drives the needle."""
    ridden = ((x, slope) for x, _, slope, riding in flight.legs if riding * slope > 0)
    struck = ((blow.x, blow.slope) for blow in flight.blows if blow.is_driven)
    start, end = flight.channel.release.span if flight.channel.release else (0.0, 0.0)
    return [(x, slope) for x, slope in (*ridden, *struck) if not start < x < end]


def _beyond(goal: Goal, flight: Flight) -> float:
    channel, (x, y) = flight.channel, np.array(flight.legs)[:, :2].T
    # A needle that flies on from the last cam comes to rest beyond the channel.
    travel = x.clip(*channel.span) - goal.start
    travel = travel % channel.period if channel.is_periodic else travel
    is_near = (travel >= 0) & (travel <= goal.end - goal.start)
    return float((goal.sense * (y[is_near] - goal.y)).max(initial=-math.inf))
