"""A flight as a simple span in plan. Moments and shears are per 1000 mm of its width."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcdraft.aci318 import loads
from rcdraft.cage.model import Array
from rcdraft.members.stair.problem import Flight
from rcdraft.structure.line import Face
from rcdraft.units import UNIT_WIDTH

_STATIONS = 81


@dataclass(frozen=True)
class FlightActions:
    flight: Flight

    @cached_property
    def dead(self) -> tuple[float, float]:
        """On plan: of a landing, and of the flight with its steps."""
        flight, stair = self.flight, self.flight.stair
        weight = stair.materials.unit_weight * stair.table.self_weight
        return (
            weight * flight.waist + stair.table.dead,
            weight * (flight.waist / flight.cosine + flight.riser / 2) + stair.table.dead,
        )

    @property
    def wu(self) -> tuple[float, float]:
        landing, flight = (loads.factored(dead, self.flight.stair.live) for dead in self.dead)
        return landing, flight

    @cached_property
    def x(self) -> Array:
        """From face to face, with stations close on each side of the kinks."""
        flight = self.flight
        kinks = [x + off for face in ("bottom", "top") for x, _ in flight.face(face)[1:3] for off in (-30, 0, 30)]
        x = np.unique(np.concatenate([np.linspace(*flight.faces, _STATIONS), kinks]).round(3))
        return np.asarray(x[(x >= flight.faces[0] - 1e-3) & (x <= flight.faces[1] + 1e-3)])

    def under(self, landing: float, on_flight: float, x: Array) -> tuple[Array, Array]:
        """The moment and the shear that those pressures give."""
        flight, risers = self.flight, self.flight.riser_places
        w = UNIT_WIDTH * np.array([landing * flight.carried[0], on_flight * flight.width, landing * flight.carried[1]])
        w, cuts = w / flight.width, np.array([min(0.0, risers[0]), risers[0], risers[-1], flight.span])
        reaction = (w * np.diff(cuts) * (1 - (cuts[1:] + cuts[:-1]) / 2 / flight.span)).sum()
        loaded = np.diff(np.minimum(cuts, x[:, None]))
        return reaction * x - (w * loaded * (x[:, None] - cuts[:-1] - loaded / 2)).sum(1), reaction - (w * loaded).sum(
            1
        )

    def service(self, x: Array) -> tuple[tuple[Array, Array], tuple[Array, Array]]:
        """Moment and shear, of the dead load and of the live."""
        return self.under(*self.dead, x), self.under(self.flight.stair.live, self.flight.stair.live, x)

    def Mu(self, face: Face, x: Array) -> Array:
        """Sagging takes no relief from the ends. A beam or a footing is given the hogging of Table 6.5.2 as well."""
        sagging = self.under(*self.wu, x)[0]
        if face == "bottom":
            return sagging
        flight, hogging = self.flight, np.zeros(len(x))
        end = max(self.wu) * UNIT_WIDTH * (flight.faces[1] - flight.faces[0]) ** 2
        end *= loads.exterior_negative_coefficient("spandrel")
        for side, at_face in enumerate(self.under(*self.wu, np.array(flight.faces))[0]):
            if flight.bearings[side].kind != "wall":
                near = (x > flight.span / 2) == bool(side)
                hogging = np.maximum(hogging, near * (end - (sagging - at_face).clip(min=0)))
        return hogging

    def Vu(self, x: Array) -> Array:
        return np.abs(self.under(*self.wu, x)[1])

    @property
    def overhang_Mu(self) -> float:
        """Across the upper landing, where it reaches out beside the flight."""
        return self.wu[0] * UNIT_WIDTH * (self.flight.carried[1] - self.flight.width) ** 2 / 2

    @property
    def footing_weight(self) -> float:
        flight, bearing = self.flight, self.flight.bearings[0]
        volume = bearing.width * bearing.depth * (flight.width + 2 * flight.margin)
        return flight.stair.materials.unit_weight * volume * (bearing.kind == "footing")

    def reaction(self, side: int) -> tuple[float, float]:
        """Dead and live, of the whole flight."""
        dead, live = self.service(np.array([self.flight.span if side else min(0.0, self.flight.landings[0])]))
        share = self.flight.width / UNIT_WIDTH
        return abs(float(dead[1][0])) * share, abs(float(live[1][0])) * share

    @property
    def applied_load(self) -> float:
        flight, live = self.flight, self.flight.stair.live
        landings = sum(max(0.0, length) * width for length, width in zip(flight.landings, flight.carried, strict=True))
        return (self.dead[0] + live) * landings + (self.dead[1] + live) * (
            flight.risers - 1
        ) * flight.going * flight.width
