"""A one-floor sub-frame without sway, by direct stiffness.

It is solved once for dead load and once for live load on each span. Every pattern of live load is a sum of those,
so the worst at a station is the sum of the ones with the same sign.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from rcdraft.aci318.loads import GRAVITY_COMBINATIONS, factored
from rcdraft.analysis.envelope import Envelope, SpanEnvelope, stations
from rcdraft.cage.model import Array
from rcdraft.structure.line import Line, Span, Support

Load = Literal["dead", "live"]
DEAD = 0  # the row of the dead load case; row 1 + i is live load on span i
_ENDS = slice(0, 1), slice(-1, None)
_GAUSS = (1 - 0.6**0.5, 5 / 9), (1.0, 8 / 9), (1 + 0.6**0.5, 5 / 9)  # places from 0 to 2, and their weights


@dataclass(frozen=True, eq=False)
class SpanCases:
    """Service moments (sagging positive) and shears, shaped (cases, stations).

    Only two cases, at `loaded`, put load on the span; in the others they are straight lines. So what is kept is the
    left end's moment and shear in each, and the `loads` to the left of each station: their forces, and their moments.
    """

    x: Array
    left_moments: Array
    end_shears: Array
    loaded: slice
    loads: tuple[Array, Array]

    def moments_at(self, stations: slice) -> Array:
        moments: Array = self.left_moments[:, None] + self.end_shears[:, :1] * (self.x[stations] - self.x[0])
        moments[self.loaded] -= self.loads[1][:, stations]
        return moments

    @property
    def moment(self) -> Array:
        return self.moments_at(slice(None))

    @property
    def shear(self) -> Array:
        shears = self.end_shears[:, :1].repeat(len(self.x), axis=1)
        shears[self.loaded] -= self.loads[0]
        return shears


def combined(cases: Array) -> tuple[Array, Array]:
    """The greatest and least factored values of an action given case by case."""
    adding, relieving = cases[1:].clip(min=0).sum(axis=0), cases[1:].clip(max=0).sum(axis=0)
    greatest = np.max([on_dead * cases[DEAD] + on_live * adding for on_dead, on_live in GRAVITY_COMBINATIONS], axis=0)
    least = np.min([on_dead * cases[DEAD] + on_live * relieving for on_dead, on_live in GRAVITY_COMBINATIONS], axis=0)
    return greatest, least


def _is(one: Support | None, other: Support) -> bool:
    return one is not None and one.x == other.x and one == other


@dataclass(frozen=True, eq=False)
class Frame:
    line: Line
    spans: tuple[SpanCases, ...]

    def envelope(self) -> Envelope:
        parts = []
        for span, cases in zip(self.line.spans, self.spans, strict=True):
            (sagging, hogging), (up, down) = combined(cases.moment), combined(cases.shear)
            parts.append(
                SpanEnvelope(span, cases.x, sagging.clip(min=0), (-hogging).clip(min=0), np.maximum(up, -down))
            )
        return Envelope(self.line, "frame", tuple(parts))

    def _beside(self, support: Support) -> list[tuple[int, SpanCases]]:
        pairs = zip(self.line.spans, self.spans, strict=True)
        return [(side, cases) for span, cases in pairs for side in (0, 1) if _is(span.supports[side], support)]

    def reactions(self, support: Support) -> Array:
        """Upwards, case by case."""
        return np.asarray(sum((1 - 2 * side) * cases.end_shears[:, side] for side, cases in self._beside(support)))

    def unbalanced_moments(self, support: Support) -> Array:
        """What the spans put into the support, case by case; positive turns its top towards +x."""
        ends = ((2 * side - 1) * cases.moments_at(_ENDS[side])[:, 0] for side, cases in self._beside(support))
        return np.asarray(sum(ends))

    def deflections(self, index: int) -> Array:
        """EI times the downward deflection of a span or overhang, case by case."""
        span, x = self.line.spans[index], self.spans[index].x
        slope, sag = self._curve(index)
        if not span.is_overhang:
            return sag
        root = 0 if span.supports[0] else -1
        rotation = np.zeros(len(sag))
        if self.line.between_supports:
            rotation = self._curve(index + (1 if root else -1))[0][:, -1 - root]
        turned: Array = sag + (rotation - slope[:, root])[:, None] * (x - x[root])
        return turned

    def _curve(self, index: int) -> tuple[Array, Array]:
        """EI times slope and deflection, measured from the chord."""
        x = self.spans[index].x
        slope = _integral(-self.spans[index].moment, x)
        sag = _integral(slope, x)
        chord = sag[:, -1:] / (x[-1] - x[0])
        return slope - chord, sag - chord * (x - x[0])


def _integral(values: Array, x: Array) -> Array:
    steps = (values[:, 1:] + values[:, :-1]) / 2 * np.diff(x)
    return np.concatenate([np.zeros((len(values), 1)), steps.cumsum(axis=1)], axis=1)


def as_points(span: Span, kind: Load) -> tuple[Array, Array]:
    """Places and sizes of point loads with the same end forces: three Gauss points are exact for a linear load."""
    places, sizes = [load.x for load in span.points], [getattr(load, kind) for load in span.points]
    for load in span.spread:
        half = (load.x[1] - load.x[0]) / 2
        start, end = getattr(load, kind)
        for along, weight in _GAUSS:
            places.append(load.x[0] + half * along)
            sizes.append((start + (end - start) * along / 2) * weight * half)
    return np.array(places) - span.x[0], np.array(sizes)


def _load_to_the_left(span: Span, x: Array) -> tuple[Array, Array]:
    """The load on the span to the left of each station, and its moment about the station: dead, and then live."""
    force, moment = np.zeros((2, 2, len(x)))
    for point in span.points:
        sizes = np.array([[point.dead], [point.live]])
        # A load at the very end of a span belongs to the support, or to the tip: it is never left of the last station.
        force += sizes * ((x > point.x) | (point.x <= span.x[0]))
        moment += sizes * (x - point.x).clip(min=0)
    if span.spread:
        # Both are shaped (loads, 3, 1): x, dead and live.
        starts, ends = np.array([(load.x, load.dead, load.live) for load in span.spread]).transpose(2, 0, 1)[..., None]
        past, length, start = x - starts[:, :1], ends[:, :1] - starts[:, :1], starts[:, 1:]
        covered = np.minimum(np.maximum(past, 0.0), length)
        rise, beyond = (ends[:, 1:] - start) * covered / length, past - covered
        force += (covered * (start + rise / 2)).sum(axis=0)
        moment += (covered * (start * (beyond + covered / 2) + rise / 2 * (beyond + covered / 3))).sum(axis=0)
    return force, moment


def _total(span: Span, kind: Load) -> float:
    spread = sum(sum(getattr(load, kind)) / 2 * (load.x[1] - load.x[0]) for load in span.spread)
    return float(spread + sum(getattr(point, kind) for point in span.points))


def _fixed_end_moments(span: Span, kind: Load) -> tuple[float, float]:
    """Sagging positive. An overhang's are its final ones."""
    a, load = as_points(span, kind)
    b = span.length - a
    if span.supports[0] is None:
        return 0.0, -float(load @ b)
    if span.supports[1] is None:
        return -float(load @ a), 0.0
    return -float(load @ (a * b**2)) / span.length**2, -float(load @ (a**2 * b)) / span.length**2


def _end_moments(line: Line, inertia: float) -> Array:
    """Shaped (spans, 2, cases)."""
    node = {support: index for index, support in enumerate(line.supports)}
    count = len(line.spans)
    moments = np.zeros((count, 2, count + 1))
    stiffness = np.diag([support.column_stiffness for support in line.supports]).astype(float)
    unbalanced = np.zeros((len(node), count + 1))
    for index, span in enumerate(line.spans):
        moments[index, :, DEAD] = _fixed_end_moments(span, "dead")
        moments[index, :, DEAD] += np.array([-6, 6]) * inertia * span.drop / span.length**2
        moments[index, :, index + 1] = _fixed_end_moments(span, "live")
        for side, support in enumerate(span.supports):
            if support:
                unbalanced[node[support]] += (2 * side - 1) * moments[index, side]
        if span.supports[0] and span.supports[1]:
            first = node[span.supports[0]]
            stiffness[first : first + 2, first : first + 2] += np.array([[4, 2], [2, 4]]) * inertia / span.length
    free = [index for support, index in node.items() if support.kind != "fixed" and not support.clamped]
    rotation = np.zeros_like(unbalanced)
    rotation[free] = np.linalg.solve(stiffness[np.ix_(free, free)], unbalanced[free])
    for index, span in enumerate(line.spans):
        if span.supports[0] and span.supports[1]:
            first = node[span.supports[0]]
            moments[index] += np.array([[4, 2], [-2, -4]]) @ rotation[first : first + 2] * inertia / span.length
    return moments


def _redistributed(span: Span, ends: Array, x: Array, load_moment: Array) -> Array:
    """6.6.5: the end moments that leave the moment at each face less by its support's `relief`."""
    if not (sides := [side for side, support in enumerate(span.supports) if support and support.relief]):
        return ends
    along = (np.array(span.faces)[sides] - span.x[0]) / span.length
    weights, stations = np.column_stack([1 - along, along]), [np.abs(x - span.faces[side]).argmin() for side in sides]
    at_faces = weights @ ends + np.outer(along, load_moment[:, -1]) - load_moment[:, stations].T
    shares = np.array([[support.relief if support else 0.0] for support in span.supports])[sides]
    relieved = ends.copy()
    relieved[sides] -= np.linalg.solve(weights[:, sides], shares * at_faces)
    return relieved


def solve(line: Line, inertia: float) -> Frame:
    """`inertia` is that of the spans' section; the columns are of the same concrete."""
    return Frame(line, _span_cases(line, inertia))


@lru_cache(maxsize=1024)
def _span_cases(line: Line, inertia: float) -> tuple[SpanCases, ...]:
    """The load path, a beam's type and each pass at the sizes ask for the same lines, whatever their labels."""
    parts = []
    for index, (span, ends) in enumerate(zip(line.spans, _end_moments(line, inertia), strict=True)):
        x = stations(span)
        moment, total = np.zeros((len(line.spans) + 1, len(x))), np.zeros(len(line.spans) + 1)
        rows = slice(DEAD, index + 2, index + 1)  # that of dead load, and that of this span's live load
        loads = _load_to_the_left(span, x)
        moment[rows] = loads[1]
        total[rows] = _total(span, "dead"), _total(span, "live")
        ends = _redistributed(span, ends, x, moment)
        left_shear = (ends[1] - ends[0] + moment[:, -1]) / span.length
        parts.append(SpanCases(x, ends[0], np.array([left_shear, left_shear - total]).T, rows, loads))
    return tuple(parts)


def spread_load(span: Span) -> tuple[float, float]:
    """Service dead and live load per length, averaged over the span, without its point loads."""
    dead = sum(sum(load.dead) / 2 * (load.x[1] - load.x[0]) for load in span.spread)
    live = sum(sum(load.live) / 2 * (load.x[1] - load.x[0]) for load in span.spread)
    return dead / span.length, live / span.length


def greatest_wu(line: Line) -> float:
    return max(factored(*spread_load(span)) for span in line.spans)
