"""The torque that a beam is designed for, and where it is too small to matter."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from rcdraft.aci318 import torsion
from rcdraft.aci318.code import Materials
from rcdraft.analysis import given_forces, torque
from rcdraft.analysis.envelope import stations
from rcdraft.cage.model import Array
from rcdraft.project.model.members import SpanForcesTable
from rcdraft.structure.line import SIDES, Line, Span, Support, inward

_CRITICAL_SECTION = 0.7  # of the depth, from a face: short of d with any bars, so that Tu does not depend on them


class Torsion:
    """For the worst of `lines`, or for given `forces`. `web` is the width and depth under the `concrete` outline."""

    def __init__(
        self, m: Materials, web: tuple[float, float], concrete: torsion.Outline, lines: Sequence[Line],
        forces: Sequence[SpanForcesTable],
    ) -> None:  # fmt: skip
        self.concrete, (self.width, self.depth) = concrete, web
        self.threshold, self.cracking = torsion.threshold(m, concrete), torsion.cracking(m, concrete)
        self._lines, self._forces, self._modulus = lines, forces, m.Ec
        self._rigidity = torque.CRACKED * torque.torsional_rigidity(*web)
        self._found: dict[str, tuple[Array, Array, Array]] = {}
        self._points: dict[str, list[float]] = {}
        for index, span in enumerate(lines[0].spans):
            alike = [line.spans[index] for line in lines]
            if any(one.torques for one in alike) or (forces and forces[index].Tu):
                self._found[span.name] = self._analysed(index, alike)
                self._points[span.name] = [t.x[0] for one in alike for t in one.torques if t.x[0] == t.x[1]]
        self._section = _CRITICAL_SECTION * self.depth
        self.twisted = [span for span in lines[0].spans if self.greatest(span) >= self.threshold]

    def _analysed(self, index: int, alike: Sequence[Span]) -> tuple[Array, Array, Array]:
        """Stations, and at each the torque of equilibrium and the whole torque before any is redistributed."""
        x = stations(alike[0])
        if self._forces:
            given = given_forces.stepped(alike[0], x, self._forces[index].Tu)
            return x, given, given
        needed, whole = np.zeros((2, len(x)))
        for span in {span.torques: span for span in alike}.values():
            both = torque.of_equilibrium(span), torque.of_compatibility(span, self._rigidity)
            own, drawn = (cases.greatest(x) if cases else np.zeros(len(x)) for cases in both)
            needed, whole = np.maximum(needed, own), np.maximum(whole, own + drawn)
        return x, needed, whole

    def _critical(self, span: Span, x: Array) -> Array:
        """9.4.4.3: up to the critical section the torque at it rules, unless one is applied there at a point."""
        limits, reach = list(span.faces), 0.0 if self._forces else min(self._section, span.clear / 4)
        for side in (side for side in SIDES if span.supports[side]):
            if not any(0 < inward(side) * (at - span.faces[side]) <= reach for at in self._points[span.name]):
                limits[side] += inward(side) * reach
        return x.clip(limits[0], limits[1])

    def parts(self, span: Span, x: Array) -> tuple[Array, Array]:
        """The torque of equilibrium, and that with the torque of compatibility added in full."""
        if span.name not in self._found:
            return np.zeros(len(x)), np.zeros(len(x))
        at, (places, needed, whole) = self._critical(span, x), self._found[span.name]
        return np.interp(at, places, needed), np.interp(at, places, whole)

    def at(self, span: Span, x: Array) -> Array:
        """22.7.3: Tu. Only that of compatibility is cut to the cracking torque."""
        needed, whole = self.parts(span, x)
        return np.asarray(np.maximum(needed, whole.clip(max=self.cracking)))

    def greatest(self, span: Span) -> float:
        return float(self.at(span, self._found[span.name][0]).max()) if span.name in self._found else 0.0

    def twist(self, span: Span) -> float:
        """The most that service loads turn the uncracked span, in radians, by a torque of equilibrium that matters."""
        if self.parts(span, stations(span))[0].max() < self.threshold:
            return 0.0
        index = [one.name for one in self._lines[0].spans].index(span.name)
        found = filter(None, (torque.of_equilibrium(line.spans[index]) for line in self._lines))
        rigidity = self._modulus * torque.torsional_rigidity(self.width, self.depth)
        return max((cases.turning / rigidity for cases in found), default=0.0)

    def at_support(self, support: Support) -> float:
        """The greater Tu of its two sides that is not neglected."""
        sides = ((span, span.faces[side]) for span in self.twisted for side in SIDES if span.supports[side] == support)
        return max((float(self.designed(span, np.array([x]))[0]) for span, x in sides), default=0.0)

    def designed(self, span: Span, x: Array) -> Array:
        """22.7.1.1: Tu, or zero where it is under the threshold."""
        Tu = self.at(span, x)
        return np.where(Tu >= self.threshold, Tu, 0.0)

    def is_reinforced(self, span: Span, x: Array) -> np.ndarray:
        """Whether each place is one where torsion is designed, or one to which its steel must run on."""
        if span.name not in self._found:
            return np.zeros(len(x), bool)
        places = self._found[span.name][0]
        places = places[self.designed(span, places) > 0]
        return np.asarray((np.abs(x[:, None] - places) <= torsion.extension(self.width, self.depth)).any(axis=1))
