"""Level bars that run one way in one face, as the checks read them from a cage."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcdraft.aci318 import anchorage, flexure
from rcdraft.aci318.code import Materials
from rcdraft.cage.model import Array, BarSet, Cage, Role
from rcdraft.rebar import BarSize
from rcdraft.structure.profile import Pair

_SAME_END = 30.0


def direction(bars: BarSet) -> int:
    x, y = (max(point[axis] for point in bars.path) - min(point[axis] for point in bars.path) for axis in (0, 1))
    return int(y > x)


@dataclass(frozen=True, eq=False)
class Layer:
    """`sides` are the concrete's faces beside the bars, and `floor` its underside."""

    m: Materials
    sets: Sequence[BarSet]
    axis: int
    cover: float
    sides: Pair
    floor: float
    in_stirrups: bool = False

    @classmethod
    def of(
        cls, m: Materials, cage: Cage, role: Role, axis: int, cover: float, sides: Pair, floor: float
    ) -> Layer | None:
        sets = [bars for bars in cage.with_role(role) if direction(bars) == axis]
        return cls(m, sets, axis, cover, sides, floor, bool(cage.with_role("stirrup"))) if sets else None

    @property
    def size(self) -> BarSize:
        return max(bars.size for bars in self.sets)

    @cached_property
    def z(self) -> float:
        """Of the bars that lie furthest in."""
        if self.sets[0].role == "top":
            return min(max(point[2] for point in bars.path) for bars in self.sets)
        return max(min(point[2] for point in bars.path) for bars in self.sets)

    def _ends(self, bars: BarSet) -> Pair:
        places = [point[self.axis] for point in bars.path]
        return min(places), max(places)

    @cached_property
    def ends(self) -> Pair:
        lows, highs = zip(*map(self._ends, self.sets), strict=True)
        return min(lows), max(highs)

    @cached_property
    def rows(self) -> list[Array]:
        """The places across, in order: one row for each stretch between laps."""
        found: dict[int, list[float]] = {}
        for bars in self.sets:
            places = (bars.path[0][1 - self.axis] + offset[1 - self.axis] for offset in bars.offsets)
            found.setdefault(round((self._ends(bars)[0] - self.ends[0]) / (10 * _SAME_END)), []).extend(places)
        return [np.sort(places) for places in found.values()]

    @cached_property
    def pitches(self) -> Pair:
        """The least and the greatest. A lone bar has the whole width."""
        gaps = np.concatenate([np.diff(row) if len(row) > 1 else np.diff(self.sides) for row in self.rows])
        return float(gaps.min()), float(gaps.max())

    @cached_property
    def area(self) -> float:
        """Without what laps double."""
        return min(map(len, self.rows)) * min(bars.size.area for bars in self.sets)

    @cached_property
    def _straight(self) -> float:
        top_cast, clear = anchorage.is_top_cast(self.m.code, self.z - self.floor), self.pitches[0] - self.size.diameter
        return anchorage.least_ld(self.m, self.size, top_cast, self.cover, clear, self.in_stirrups)

    def length_needed(self, hooked: bool) -> float:
        """From the bar's end, or the outside of its hook."""
        straight = anchorage.at_least_minimum(self.m.code, self._straight)
        if not hooked:
            return straight
        side_cover = min(min(row[0] - self.sides[0], self.sides[1] - row[-1]) for row in self.rows) - self.size.radius
        return min(straight, anchorage.ldh(self.m, self.size, self.pitches[0], float(side_cover)))

    def developed(self, x: Array, only_laps: bool = False) -> Array:
        """The area that can be stressed in full. It grows evenly from each end, and over a class B lap at a lap."""
        total, lap = np.zeros(x.shape), anchorage.at_least_minimum(self.m.code, anchorage.CLASS_B * self._straight)
        for bars in self.sets:
            share, ordered = np.ones(x.shape), sorted(bars.path, key=lambda point: point[self.axis])
            for way, end, last, (a, b) in zip(
                (1, -1), self._ends(bars), self.ends, (ordered[:2], ordered[-2:]), strict=True
            ):
                hooked = abs(a[2] - b[2]) > bars.size.diameter
                if abs(end - last) > _SAME_END:
                    share = np.minimum(share, way * (x - end) / lap)
                elif not only_laps:
                    share = np.minimum(
                        share, (way * (x - end) + hooked * bars.size.radius) / self.length_needed(hooked)
                    )
            total += bars.count * bars.size.area * share.clip(0, 1)
        return np.minimum(total, self.area)


def moment_strength(m: Materials, As: float, width: float, d: float) -> tuple[float, float]:
    """phi Mn, and the bars' strain."""
    a = max(As, 1e-9) * m.fy / (0.85 * m.fc * width)
    strain = flexure.CRUSHING_STRAIN * (d * flexure.beta1(m) / a - 1)
    return max(0.0, float(flexure.phi(m, strain)) * As * m.fy * (d - a / 2)), strain


def weakest(
    m: Materials, moments: Sequence[float], areas: Sequence[float], width: float, d: float
) -> tuple[int, float]:
    """The index of the section that is nearest to failing in bending, and its phi Mn."""
    strengths = {As: moment_strength(m, As, width, d)[0] for As in set(areas)}
    index = max(range(len(moments)), key=lambda i: moments[i] / max(strengths[areas[i]], 1.0))
    return index, strengths[areas[index]]
