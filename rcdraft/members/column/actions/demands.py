"""A storey's design forces: its end moments, magnified where it is slender (6.6.4.5)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from rcdraft.aci318 import column
from rcdraft.aci318.code import Materials
from rcdraft.members.column.problem import Storey
from rcdraft.structure.load_case import LoadCase, Sway
from rcdraft.structure.profile import Pair, Profile

_BUCKLED = 100.0  # stands for an infinite magnifier, so that the moments stay finite


@dataclass(frozen=True)
class Bending:
    """About one axis. `ends` are Mns + δs Ms, top then bottom; `least` is zero unless the column is slender.

    `by_sway` is what δs has added to the greater of them.
    """

    ends: Pair
    length: float
    slenderness: float
    limit: float
    Pc: float
    Cm: float = 1.0
    delta: float = 1.0
    least: float = 0.0
    by_sway: float = 0.0
    beyond: float = 0.0  # of its length, in other storeys

    @property
    def M2(self) -> float:
        return max(map(abs, self.ends))

    @property
    def Vu(self) -> float:
        return abs(self.ends[0] - self.ends[1]) / (self.length - self.beyond)

    @property
    def second_order(self) -> float:
        """6.2.5.3: the greatest moment, over what it would be without the effects of second order."""
        first = max(self.M2 - self.by_sway, self.least)
        return self.delta * (max(self.M2, self.least) / first if self.by_sway and first > 0 else 1.0)

    def at(self, share: float) -> float:
        """On the straight line between the ends, at a share of the height."""
        return abs(self.ends[1] + (self.ends[0] - self.ends[1]) * share)

    def magnified(self, share: float | None, least: float = 0.0) -> float:
        """At a share of the height, or the greatest. Slenderness adds nothing at the ends."""
        factor = 1.0 if share in (0, 1) else min(self.delta, _BUCKLED)
        return factor * max(self.M2 if share is None else self.at(share), least)


@dataclass(frozen=True)
class Demand:
    """`patterns` holds, about x and about y, each pattern of live load that can be the worst for some check."""

    Pu: float
    patterns: tuple[tuple[Bending, ...], tuple[Bending, ...]]
    lasting: float = 0.0  # βdns
    combination: str = ""
    case: LoadCase | None = None

    @property
    def least_Pu(self) -> float:
        """On which strength in shear may count."""
        return self.Pu if not self.case or self.case.least_Pu is None else self.case.least_Pu

    @cached_property
    def about(self) -> tuple[Bending, ...]:
        """The pattern with the greatest magnified moment, about each axis."""
        return tuple(max(each, key=lambda one: one.magnified(None, one.least)) for each in self.patterns)

    @cached_property
    def delta(self) -> float:
        """The greatest magnifier: of any pattern along the column, and of the worst one with its sway as well."""
        along = (bending.delta for each in self.patterns for bending in each)
        return max(*along, *(bending.second_order for bending in self.about))

    def Vu(self, axis: int) -> float:
        """The greatest shear that goes with bending about an axis."""
        return max(bending.Vu for bending in self.patterns[axis])

    def loads(self, share: float | None = None) -> list[tuple[float, float, float]]:
        """(Pu, Mux, Muy) at a share of the height, or the greatest. The least moment acts about one axis at a time."""
        x, y = (max(one.magnified(share) for one in each) for each in self.patterns)
        least_x, least_y = (max(one.magnified(share, one.least) for one in each) for each in self.patterns)
        return list(dict.fromkeys([(self.Pu, least_x, y), (self.Pu, x, least_y)]))


def _patterns(case: LoadCase, axis: int) -> list[Pair]:
    """Each extreme at the top with each at the bottom; and equal moments, which magnify most, if they can occur."""
    top, bottom = case.extremes(axis)
    low, high = max(min(top), min(bottom)), min(max(top), max(bottom))
    equal = [(max(low, high, key=abs),) * 2] if low <= high else []
    return list(dict.fromkeys([*product(top, bottom), *equal]))


def _bending(
    m: Materials, storey: Storey, profile: Profile, axis: int, Pu: float, ends: Pair, lasting: float, sway: Sway | None
) -> Bending:
    """In a sway storey k is over 1 by an amount that is not known, so slenderness is never neglected there."""
    length, Ig = storey.unsupported(axis) + storey.buckles_with[axis], profile.inertia(axis)
    M1, M2 = sorted(ends, key=abs)
    is_part_way = storey.buckles_with[axis] and not storey.joint  # its top is no end, and may bow out the most
    end_ratio = -M1 / M2 if abs(M2) > 1.0 and not is_part_way else -1.0
    slenderness, limit = storey.k * length / math.sqrt(Ig / profile.area), column.slenderness_limit(end_ratio)
    Pc = column.critical_load(m, Ig, storey.k * length, lasting)
    sways, by_sway = bool(sway and sway.is_sway[axis]), 0.0
    if sway and sways:
        end = int(abs(ends[1]) > abs(ends[0]))
        limit, by_sway = column.SWAY_SLENDERNESS, (sway.delta[axis] - 1) * sway.moments[axis][end]
        by_sway = max(0.0, by_sway if ends[end] > 0 else -by_sway)
    if (slenderness <= limit and not sways) or Pu <= 0:
        return Bending(ends, length, slenderness, limit, Pc, by_sway=by_sway, beyond=storey.buckles_with[axis])
    least = column.least_moment(m, Pu, profile.depth(axis))
    Cm = 0.6 - 0.4 * end_ratio  # under the least moment too, as 6.6.4.5.4 allows
    delta = column.magnifier(Cm, Pu, Pc)
    return Bending(ends, length, slenderness, limit, Pc, Cm, delta, least, by_sway, storey.buckles_with[axis])


def own_weight(m: Materials, storey: Storey, profile: Profile) -> float:
    return m.unit_weight * profile.area * (storey.top - storey.floor)


def demands(m: Materials, storey: Storey, profile: Profile) -> list[Demand]:
    found = []
    for case, factor in zip(storey.cases, storey.weight_factors or (0.0,) * len(storey.cases), strict=True):
        weight = factor * own_weight(m, storey, profile)
        Pu = case.Pu + weight
        lasting = (case.sustained * case.Pu + weight) / Pu if weight else case.sustained
        x, y = (
            tuple(_bending(m, storey, profile, axis, Pu, ends, lasting, case.sway) for ends in _patterns(case, axis))
            for axis in (0, 1)
        )
        found.append(Demand(Pu, (x, y), lasting, case.combination, case))
    return found


def web(profile: Profile, axis: int, inset: float, Ast: float) -> Pair:
    """bw and d for the shear that goes with bending about an axis (22.5.2.2), on the effective area (10.3.1.2)."""
    bw = profile.sides[axis] * column.effective_share(Ast, profile.area)
    return bw, 0.8 * profile.sides[0] if profile.round else profile.depth(axis) - inset
