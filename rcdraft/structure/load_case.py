"""The factored forces on a column in one load case, and the moments that a lateral load puts on a beam."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

from rcdraft.loads.lateral_combinations import LateralLoad
from rcdraft.structure.profile import Pair

ASSUMED_SUSTAINED = 0.6


@dataclass(frozen=True)
class Sway:
    """The part of a column's case that goes with the sway of its storey: factored, and of first order.

    `moments` has (top, bottom) about x and about y, and `delta` the δs for each. Gravity alone has no `load`.
    `is_sway` tells, about each, whether the storey is a sway storey (6.6.4.3).
    """

    load: LateralLoad | None
    P: float
    moments: tuple[Pair, Pair]
    delta: Pair = (1.0, 1.0)
    is_sway: tuple[bool, bool] = (False, False)

    def times(self, factor: float) -> Sway:
        x, y = ((factor * top, factor * bottom) for top, bottom in self.moments)
        return replace(self, P=factor * self.P, moments=(x, y))


@dataclass(frozen=True)
class LoadCase:
    """Factored, compression positive. Moments are (top, bottom), with like signs for single curvature.

    Where live load can be patterned, each end's moment lies anywhere from that value to its own in `other_extremes`,
    which has a pair about x and a pair about y. Those are Mns: `sway` has Ms, and the part of `Pu` that comes with it.
    A case that stands for several columns has the `least_Pu` of them, on which strength in shear depends.
    """

    Pu: float
    Mux: Pair = (0.0, 0.0)
    Muy: Pair = (0.0, 0.0)
    sustained: float = ASSUMED_SUSTAINED
    other_extremes: tuple[Pair, Pair] | None = None
    combination: str = ""
    sway: Sway | None = None
    least_Pu: float | None = None

    def without_sway(self, axis: int) -> tuple[Pair, Pair]:
        """The two values of Mns about an axis at the top, and the two at the bottom."""
        ends = (self.Mux, self.Muy)[axis]
        other = self.other_extremes[axis] if self.other_extremes else ends
        return (ends[0], other[0]), (ends[1], other[1])

    def extremes(self, axis: int) -> tuple[Pair, Pair]:
        """6.6.4.6.1: the same of Mns + δs Ms."""
        top, bottom = self.without_sway(axis)
        if not self.sway:
            return top, bottom
        at_top, at_bottom = (self.sway.delta[axis] * Ms for Ms in self.sway.moments[axis])
        return (top[0] + at_top, top[1] + at_top), (bottom[0] + at_bottom, bottom[1] + at_bottom)

    @property
    def earthquake(self) -> LateralLoad | None:
        load = self.sway and self.sway.load
        return load if load and load.kind == "E" else None

    def with_overstrength(self) -> LoadCase:
        """ASCE 7 12.4.3: a case of earthquake, with Ω0 in the place of ρ."""
        assert self.sway and self.earthquake
        sway = self.sway.times(self.earthquake.omega0 / self.earthquake.rho)
        added = sway.P - self.sway.P
        least = None if self.least_Pu is None else self.least_Pu + added
        return replace(self, Pu=self.Pu + added, sway=sway, least_Pu=least, combination=f"{self.combination}, at Ω0")


class MomentPiece(NamedTuple):
    """A stretch of a beam along which a moment varies in a straight line. Sagging is positive."""

    x: Pair
    moment: Pair

    @property
    def shear(self) -> float:
        return (self.moment[1] - self.moment[0]) / (self.x[1] - self.x[0])


@dataclass(frozen=True)
class BeamSway:
    """What one lateral load does to a beam: unfactored and of first order, from left to right along its line.

    `delta` is the δs of the columns that it restrains (6.6.4.6.3). Gravity alone has no `load`, and is factored.
    """

    load: LateralLoad | None
    pieces: tuple[MomentPiece, ...]
    delta: float = 1.0

    def shear(self, between: Pair) -> float:
        """The greatest in a stretch, without its sign."""
        within = (one for one in self.pieces if one.x[0] < between[1] and between[0] < one.x[1])
        return max((abs(one.shear) for one in within), default=0.0)
