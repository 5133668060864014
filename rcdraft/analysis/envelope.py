"""The factored moments and shears that a line must resist, whichever analysis found them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from rcdraft.cage.model import Array
from rcdraft.structure.line import SIDES, Face, Line, Span, Support, inward

Method = Literal["frame", "coefficients", "given forces", "plate"]
_STATION_SPACING = 40.0
_BESIDE = 0.01  # stations this far to each side of a point load catch the jump in shear
NEGLIGIBLE_MOMENT = 1e3  # 1 N.m


def stations(span: Span) -> Array:
    count = 2 * int(np.clip(span.length / _STATION_SPACING / 2, 40, 200)) + 1
    marked = [*span.faces, span.middle, *(load.x + step for load in span.points for step in (-_BESIDE, _BESIDE))]
    x = np.clip([*np.linspace(*span.x, count), *marked], *span.x)
    x.sort()
    distinct: Array = x[np.append(True, np.diff(x) > 1e-4)]
    return distinct


def with_neighbours(values: Array) -> Array:
    """Each station takes the greatest of itself and its neighbours, so that nothing between stations is missed."""
    padded = np.pad(values, 1, mode="edge")
    return np.maximum(padded[1:-1], np.maximum(padded[:-2], padded[2:]))


@dataclass(frozen=True, eq=False)
class SpanEnvelope:
    """Magnitudes at the stations `x`, which run from centre to centre."""

    span: Span
    x: Array
    sagging: Array
    hogging: Array
    shear: Array

    def moment(self, tension: Face) -> Array:
        return self.sagging if tension == "bottom" else self.hogging

    def at(self, action: Literal["sagging", "hogging", "shear"], x: float) -> float:
        return float(np.interp(x, self.x, getattr(self, action)))


@dataclass(frozen=True, eq=False)
class Envelope:
    line: Line
    method: Method
    spans: tuple[SpanEnvelope, ...]

    def of(self, span: Span) -> SpanEnvelope:
        return next(part for part in self.spans if part.span.name == span.name)

    @cached_property
    def x(self) -> Array:
        return np.concatenate([part.x for part in self.spans])

    @cached_property
    def _design_moments(self) -> dict[Face, Array]:
        return {face: np.concatenate([self._at_faces(p, face) for p in self.spans]) for face in ("bottom", "top")}

    def _at_faces(self, part: SpanEnvelope, tension: Face) -> Array:
        """9.4.2.1: inside an integral support the moment at its face rules; in an end one, anchorage takes over."""
        moment = part.moment(tension).copy()
        for side in SIDES:
            if (support := part.span.supports[side]) is None:
                continue
            face = part.span.faces[side]
            inside = inward(side) * (face - part.x) > 1e-3
            if self.line.is_end(support) and (support.integral or tension == "top"):
                moment[inside] = 0.0
            elif support.integral:
                moment[inside] = np.interp(face, part.x, moment)
        return np.where(moment > NEGLIGIBLE_MOMENT, moment, 0.0)

    def moments(self, tension: Face) -> Array:
        """The design moment at each of `x`."""
        return self._design_moments[tension]

    def moment_at(self, tension: Face, x: ArrayLike) -> Array:
        return np.asarray(np.interp(np.asarray(x, float), self.x, self.moments(tension), left=0.0, right=0.0))

    def peak(self, tension: Face, between: tuple[float, float]) -> tuple[float, float]:
        """The greatest design moment in a stretch, and its place: the stretch's middle if there is none."""
        within = (self.x >= between[0] - 1e-3) & (self.x <= between[1] + 1e-3)
        moments = self.moments(tension)[within]
        if not moments.any():
            return 0.0, sum(between) / 2
        at_peak = self.x[within][moments >= moments.max() * (1 - 1e-9)]
        return float(moments.max()), float(at_peak[len(at_peak) // 2])

    def span_peak(self, span: Span) -> tuple[float, float]:
        return self.peak("bottom", span.faces)

    def support_peak(self, support: Support) -> tuple[float, float]:
        """The design moment at a support, and its place: a face, or the centre of an interior wall."""
        places = [span.faces[1 - side] for side, span in enumerate(self.line.beside(support)) if span]
        if not support.integral and len(places) == 2:
            return self.peak("top", support.faces)
        return max((float(self.moment_at("top", x)), x) for x in places)

    def at_centre(self, support: Support) -> tuple[float, float]:
        """The greater hogging moment and shear of the two sides, at the support's centre."""
        ends = [(self.of(span), side - 1) for side, span in enumerate(self.line.beside(support)) if span]
        return max(float(p.hogging[i]) for p, i in ends), max(float(p.shear[i]) for p, i in ends)

    def design_shear(self, span: Span, x: ArrayLike, d: tuple[float, float], hung_ends: bool = True) -> Array:
        """9.4.3.2: between a face and d from it the shear at d rules, unless a point load acts there.

        With `hung_ends`, a member carried by a beam has no such relief, since that support does not bear on its soffit.
        """
        part, low, high = self.of(span), *span.faces
        limits = [low, high]
        for side in SIDES:
            support = span.supports[side]
            if support is None or self.method == "given forces" or (hung_ends and support.kind == "beam"):
                continue
            reach = min(d[side], span.clear / 2)
            if not any(0 <= inward(side) * (load.x - span.faces[side]) <= reach for load in span.points):
                limits[side] += inward(side) * reach
        return np.asarray(np.interp(np.clip(np.asarray(x, float), limits[0], limits[1]), part.x, part.shear))

    def critical_places(self, span: Span, x: Array, d: float) -> tuple[Array, np.ndarray]:
        """For a slab's shear: each place, moved to d from a face if it is nearer, and whether the top is in tension."""
        reach = min(d, span.clear / 2)
        critical = x.clip(span.faces[0] + reach, span.faces[1] - reach)
        return critical, (self.moment_at("top", critical) > self.moment_at("bottom", critical)) | span.is_overhang

    def shear_at(self, x: float) -> float:
        part = self.of(self.line.span_at(x))
        return float(np.interp(x, part.x, part.shear))

    def sagging_range(self, span: Span) -> tuple[float, float] | None:
        """The stations just outside the sagging zone: its points of inflection, or the span's own ends."""
        part = self.of(span)
        sagging = np.flatnonzero(part.sagging > NEGLIGIBLE_MOMENT)
        if not len(sagging):
            return None
        return float(part.x[max(0, sagging[0] - 1)]), float(part.x[min(len(part.x) - 1, sagging[-1] + 1)])

    def hogging_end(self, span: Span, side: int) -> float | None:
        """Where the hogging from one of a span's supports dies out; None if it never does."""
        part = self.of(span)
        free = (part.hogging <= NEGLIGIBLE_MOMENT) & (part.x >= span.faces[0] - 1e-3) & (part.x <= span.faces[1] + 1e-3)
        return float(part.x[free][-side]) if free.any() else None

    def least_hogging(self, span: Span) -> float:
        """The place in the span's middle third where the top bars of one support may give way to the next one's."""
        part = self.of(span)
        middle = np.abs(part.x - span.middle) <= span.clear / 6
        x, hogging = part.x[middle], part.hogging[middle]
        least = x[hogging <= hogging.min() + NEGLIGIBLE_MOMENT]
        return float(least[np.abs(least - span.middle).argmin()])

    def hogging_reach(self, support: Support) -> tuple[float, float]:
        """The stretch whose hogging falls to this support's top bars."""
        ends = []
        for side, span in enumerate(self.line.beside(support)):
            ends.append(self.line.end(side) if span is None or span.is_overhang else self.least_hogging(span))
        return ends[0], ends[1]

    def or_worse(self, other: Envelope) -> Envelope:
        spans = (
            replace(
                a,
                sagging=np.maximum(a.sagging, np.interp(a.x, b.x, b.sagging)),
                hogging=np.maximum(a.hogging, np.interp(a.x, b.x, b.hogging)),
                shear=np.maximum(a.shear, np.interp(a.x, b.x, b.shear)),
            )
            for a, b in zip(self.spans, other.spans, strict=True)
        )
        return Envelope(self.line, self.method, tuple(spans))
