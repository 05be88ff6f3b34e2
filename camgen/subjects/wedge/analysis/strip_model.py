"""The finite-element model of one wedge, loaded by the butts."""

import math
from functools import cached_property

import numpy as np

from camgen.subjects.wedge.analysis.elements import PartElements
from camgen.subjects.wedge.analysis.request import WedgeRequest
from camgen.subjects.wedge.mechanics.elasticity import LAYERS, von_mises
from camgen.subjects.wedge.mechanics.strip import StripResponse, WedgeConditions
from camgen.subjects.wedge.parts.part import slot_ends
from camgen.subjects.wedge.parts.shape import WedgeShape
from camgen.units import Array

_CONTACT_POINTS = 6
_MOST_BUTTS = 100
"""Any more running butts are lumped into this many."""
_GROWTH = 0.7
"""The growth of an element's side for each mm of distance from a finely meshed spot."""


class WedgeModel:
    """A wedge's finite-element model. A butt presses normal to the face, evenly along a line."""

    def __init__(self, request: WedgeRequest, shape: WedgeShape) -> None:
        self.shape, self.part, self._conditions = shape, request.part(shape), request.conditions
        self._normal = np.array(shape.normal)
        self.elements = PartElements(self.part, request.elastic, self._element_size)
        self._responses: dict[tuple[float, float, WedgeConditions], StripResponse[float]] = {}

    @property
    def response(self) -> StripResponse[float]:
        """The static response to the first impact, at the design's landing point."""
        return self.response_at(self.shape.landing)

    def response_at(
        self, landing: float, thicker: float = 0.0, conditions: WedgeConditions | None = None
    ) -> StripResponse[float]:
        """Return the static response to a first impact at `landing`.

        A strip that is `thicker` mm deeper than drawn is scaled by beam theory.
        """
        case = landing, thicker, conditions or self._conditions
        if case not in self._responses:
            self._responses[case] = self._solve_response(*case)
        return self._responses[case]

    def first_impact_at(self, landing: float) -> float:
        """Return the force of a first impact at `landing`, without the rest of the response."""
        _, compliance, mass = self._spring(landing, 1.0)
        force = max(self._conditions.impact(compliance), self._conditions.first_contact(mass))
        return float(f"{force:.5g}")

    def _spring(self, landing: float, scale: float) -> tuple[Array, float, float]:
        """Return the displacement under 1 N, and the compliance and mass of a scaled strip."""
        solid, load = self.elements.solid, self.butt_load(np.array([landing]))
        unit = solid.displace(load)
        drawn = float(np.vdot(load, unit))
        # The effective mass of the deflected shape at the landing point, by Rayleigh's method.
        return unit, drawn / scale**3, scale * float(np.vdot(unit, solid.inertia(unit))) / drawn**2

    def _solve_response(
        self, landing: float, thicker: float, conditions: WedgeConditions
    ) -> StripResponse[float]:
        scale = 1 + thicker / self.shape.strip_depth
        unit, compliance, mass = self._spring(landing, scale)
        moved = (
            unit * conditions.impact_load(compliance) + self.running(landing, conditions)
        ) / scale**3
        # No butt touches the face before the landing point, so its deflection does not matter.
        deflection = float(
            self.face_deflection(moved, np.linspace(landing, self.shape.exit[0], 60)).max()
        )
        response = StripResponse(
            compliance=compliance,
            impact=conditions.impact(compliance),
            first_contact=conditions.first_contact(mass),
            deflection=deflection * math.sin(conditions.angle),
            stress=float(self.stress(moved).max()) * scale,
            closing=float(abs(self.closing(moved)).max()),
            stiffening=self.stiffening(deflection / scale),
            frequency=self._frequency * scale,
        )
        # The last digits depend on the processor's order of summation, and must not reach a file.
        return StripResponse(*(float(f"{figure:.5g}") for figure in response))

    def butt_load(self, along: Array) -> Array:
        """Return the nodal loads of 1 N from a butt at each distance along the face."""
        points = self._contact(along)
        return self.elements.load(points, np.tile(self._normal / _CONTACT_POINTS, (len(points), 1)))

    def running(self, landing: float, conditions: WedgeConditions | None = None) -> Array:
        """Return the displacement under the running load of the landing butt and those ahead."""
        conditions = conditions or self._conditions
        count = math.floor(max(self.shape.exit[0] - landing, 0) / conditions.spacing) + 1
        along = landing + conditions.spacing * np.linspace(0, count - 1, min(count, _MOST_BUTTS))
        each = conditions.running_load * count / len(along)
        return self.elements.solid.displace(each * self.butt_load(along))

    def at_impact(self) -> Array:
        """Return the displacement at the peak of the first impact, without the running load."""
        load = self._conditions.impact_load(self.response.compliance)
        return self.elements.solid.displace(load * self.butt_load(np.array([self.shape.landing])))

    def body_share(self) -> float:
        """Return the body's fraction of the compliance, which depends on the mounting."""
        shape, elements = self.shape, self.elements
        depths = self.on_face(elements.flat[elements.triangles].mean(axis=1))[:, 1]
        energies = elements.solid.energies(self.at_impact())
        return float(energies[depths > shape.body_depth].sum() / energies.sum())

    def on_face(self, points: Array) -> Array:
        """Return rows of (x, y) as rows of (along, depth)."""
        sin, cos, _ = self._normal
        return np.asarray((points - self.shape.at(0, 0)) @ [[cos, sin], [-sin, cos]])

    def face_deflection(self, moved: Array, along: Array) -> Array:
        """Return the face's normal deflection under a butt at each distance along it.

        Here and in `closing`, `moved` may be a stack of displacements.
        """
        normal = self.elements.sample(moved, self._contact(along)) @ self._normal
        return np.asarray(normal.reshape(*moved.shape[:-2], len(along), -1).mean(axis=-1))

    def stress(self, moved: Array) -> Array:
        """Return the highest von Mises stress through the thickness, at each node of the mesh."""
        stress = von_mises(self.elements.solid.stress(moved))
        return np.asarray(stress.reshape(-1, len(LAYERS)).max(axis=1))

    @cached_property
    def _frequency(self) -> float:
        return self.elements.solid.lowest_frequency(self.butt_load(np.array([self.shape.landing])))

    @cached_property
    def _shortfall(self) -> tuple[float, float]:
        """The stiffening per mm of deflection, and per mm²."""
        unit, compliance, _ = self._spring(self.shape.landing, 1.0)
        first, second = self.elements.solid.shortfall(unit / compliance)
        return first * compliance, second * compliance

    def stiffening(self, deflection: float) -> float:
        """Return the relative stiffening: at least the slope squared, in case the terms cancel."""
        first, second = self._shortfall
        return max(
            abs(first * deflection + second * deflection**2),
            (deflection / self.shape.slot_length) ** 2,
        )

    def _contact(self, along: Array) -> Array:
        """Return points on the butt's line of contact, from the edge nearest to the cylinder."""
        shape = self.shape
        reach = min(self._conditions.butt.contact_length, shape.strip_breadth)
        steps = (np.arange(_CONTACT_POINTS) + 0.5) / _CONTACT_POINTS * reach
        return np.array([shape.contact_point(at, step) for at in along for step in steps])

    def closing(self, moved: Array) -> Array:
        """Return how much narrower the slot becomes, at points along its whole length."""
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
        """Return the element size: small at the slot's ends, the screws and the fine spots."""
        shape, radius = self.shape, self.shape.slot_width / 2
        # The second bound keeps an arc's bulge well inside a slender strip.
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
