"""The finite-element model of one wedge, loaded by the butts."""

import math
from functools import cached_property

import numpy as np

from camgen.subjects.wedge.analysis.elements import PartElements
from camgen.subjects.wedge.analysis.request import WedgeRequest
from camgen.subjects.wedge.mechanics.elasticity import LAYERS, von_mises
from camgen.subjects.wedge.mechanics.strip import StripResponse, WedgeDuty
from camgen.subjects.wedge.parts.part import slot_ends
from camgen.subjects.wedge.parts.shape import WedgeShape
from camgen.units import Array

_CONTACT_POINTS = 6
_MOST_BUTTS = 100
"""More running butts than this are lumped into as many."""
_GROWTH = 0.7
"""Of an element's side, for each mm away from a place that needs small ones."""


class WedgeModel:
    """A wedge's finite elements.

    Each butt presses normal to the face, evenly along its line of contact.
    """

    def __init__(self, request: WedgeRequest, shape: WedgeShape) -> None:
        self.shape, self.part, self._duty = shape, request.part(shape), request.duty
        self._normal = np.array(shape.normal)
        self.elements = PartElements(self.part, request.metal, self._element_size)
        self._responses: dict[tuple[float, float, WedgeDuty], StripResponse[float]] = {}

    @property
    def response(self) -> StripResponse[float]:
        return self.response_at(self.shape.landing)

    def response_at(
        self, landing: float, thicker: float = 0.0, duty: WedgeDuty | None = None
    ) -> StripResponse[float]:
        """The response to the first blow, taken as static.

        A strip `thicker` than drawn is scaled by the laws of bending.
        """
        case = landing, thicker, duty or self._duty
        if case not in self._responses:
            self._responses[case] = self._solve_response(*case)
        return self._responses[case]

    def peak_force_at(self, landing: float) -> float:
        """Return `peak_force` of the response there, without working out the rest of it."""
        _, compliance, mass = self._spring(landing, 1.0)
        return float(f"{max(self._duty.blow(compliance), self._duty.first_contact(mass)):.5g}")

    def _spring(self, landing: float, scale: float) -> tuple[Array, float, float]:
        """The displacement under one newton, and the compliance and mass of a scaled strip."""
        solid, load = self.elements.solid, self.butt_load(np.array([landing]))
        unit = solid.displace(load)
        drawn = float(np.vdot(load, unit))
        # Rayleigh's mass: that of the deflected shape, referred to the landing point.
        return unit, drawn / scale**3, scale * float(np.vdot(unit, solid.inertia(unit))) / drawn**2

    def _solve_response(
        self, landing: float, thicker: float, duty: WedgeDuty
    ) -> StripResponse[float]:
        scale = 1 + thicker / self.shape.strip_depth
        unit, compliance, mass = self._spring(landing, scale)
        moved = (unit * duty.blow_load(compliance) + self.running(landing, duty)) / scale**3
        # The face upstream of the landing point carries no butt, so its give spoils no stitch.
        give = float(self.give(moved, np.linspace(landing, self.shape.exit[0], 60)).max())
        response = StripResponse(
            compliance=compliance,
            blow=duty.blow(compliance),
            first_contact=duty.first_contact(mass),
            deflection=give * math.sin(duty.angle),
            stress=float(self.stress(moved).max()) * scale,
            closing=float(abs(self.closing(moved)).max()),
            stiffening=self.stiffening(give / scale),
            frequency=self._frequency * scale,
        )
        # The last digits depend on how the processor orders its sums, and must not reach a file.
        return StripResponse(*(float(f"{figure:.5g}") for figure in response))

    def butt_load(self, along: Array) -> Array:
        """One newton from a butt at each of those places."""
        points = self._contact(along)
        return self.elements.load(points, np.tile(self._normal / _CONTACT_POINTS, (len(points), 1)))

    def running(self, landing: float, duty: WedgeDuty | None = None) -> Array:
        """The displacement under the running load of the landing butt and all those ahead."""
        duty = duty or self._duty
        count = math.floor(max(self.shape.exit[0] - landing, 0) / duty.spacing) + 1
        along = landing + duty.spacing * np.linspace(0, count - 1, min(count, _MOST_BUTTS))
        each = duty.running_load * count / len(along)
        return self.elements.solid.displace(each * self.butt_load(along))

    def struck(self) -> Array:
        """The displacement at the peak of the blow, without the running load."""
        load = self._duty.blow_load(self.response.compliance)
        return self.elements.solid.displace(load * self.butt_load(np.array([self.shape.landing])))

    def body_share(self) -> float:
        """The share of the compliance that is the body's, and so depends on the mounting."""
        shape, elements = self.shape, self.elements
        depths = self.on_face(elements.flat[elements.triangles].mean(axis=1))[:, 1]
        energies = elements.solid.energies(self.struck())
        return float(energies[depths > shape.body_depth].sum() / energies.sum())

    def on_face(self, points: Array) -> Array:
        """Rows of (x, y) as rows of (along, depth)."""
        sin, cos, _ = self._normal
        return np.asarray((points - self.shape.at(0, 0)) @ [[cos, sin], [-sin, cos]])

    def give(self, moved: Array, along: Array) -> Array:
        """How far the face moves along its normal, as a butt at each place feels it.

        Here and in `closing`, `moved` may be a stack of displacements.
        """
        normal = self.elements.sample(moved, self._contact(along)) @ self._normal
        mean: Array = normal.reshape(*moved.shape[:-2], len(along), -1).mean(axis=-1)
        return mean

    def stress(self, moved: Array) -> Array:
        """Von Mises' stress at each node of the flat pattern: the highest through the thickness."""
        stress = von_mises(self.elements.solid.stress(moved))
        highest: Array = stress.reshape(-1, len(LAYERS)).max(axis=1)
        return highest

    @cached_property
    def _frequency(self) -> float:
        return self.elements.solid.lowest_frequency(self.butt_load(np.array([self.shape.landing])))

    @cached_property
    def _shortfall(self) -> tuple[float, float]:
        """The stiffening for each mm of give, and for each mm²."""
        unit, compliance, _ = self._spring(self.shape.landing, 1.0)
        first, second = self.elements.solid.shortfall(unit / compliance)
        return first * compliance, second * compliance

    def stiffening(self, give: float) -> float:
        """The stiffening: at least the square of the strip's turn, should the two terms cancel."""
        first, second = self._shortfall
        return max(abs(first * give + second * give**2), (give / self.shape.slot_length) ** 2)

    def _contact(self, along: Array) -> Array:
        """Points on the butt's line, which starts at the edge nearest to the cylinder."""
        shape = self.shape
        reach = min(self._duty.butt.contact_length, shape.strip_breadth)
        steps = (np.arange(_CONTACT_POINTS) + 0.5) / _CONTACT_POINTS * reach
        return np.array([shape.contact_point(at, step) for at in along for step in steps])

    def closing(self, moved: Array) -> Array:
        """How much narrower the slot gets, at places all along it."""
        shape = self.shape
        along = np.linspace(*shape.slot_centres, 25)
        near, far = (
            self.elements.sample(
                moved, np.array([(*shape.at(at, depth), -shape.thickness / 2) for at in along])
            )
            for depth in (shape.strip_width, shape.strip_width + shape.slot_width)
        )
        return np.asarray((near - far) @ shape.across_slot)

    def _element_size(self, points: Array) -> Array:
        """The elements' size: small at the slot's ends, and wherever the form asks for it."""
        shape, radius = self.shape, self.shape.slot_width / 2
        # The second keeps an arc's bulge well inside a slender strip.
        at_ends = min(0.6 * radius, math.sqrt(radius * shape.strip_width))
        spots = [(end.centre, radius, at_ends) for end in slot_ends(self.part)]
        spots += [
            (hole.centre, hole.head_diameter / 2, hole.head_diameter) for hole in self.part.holes
        ]
        spots += [(centre, 0, size) for centre, size in shape.fine_spots]
        sizes = [
            size + _GROWTH * np.maximum(np.hypot(*(points - centre).T) - reach, 0)
            for centre, reach, size in spots
        ]
        largest = max(5.0, shape.face_length / 8, shape.shoulder / 4)
        return np.asarray(np.min(sizes, axis=0, initial=largest))
