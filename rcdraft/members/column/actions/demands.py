"""A storey's design forces: its end moments, magnified for sway and slenderness, and what its hinges add."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import product

import numpy as np

from rcdraft.aci318 import column, shear
from rcdraft.aci318.code import Materials
from rcdraft.aci318.interaction import Fibre, Section
from rcdraft.aci318.seismic import columns as clauses
from rcdraft.cage.model import Array
from rcdraft.members.column.problem import JointBeams, Storey
from rcdraft.structure.load_case import LoadCase, Sway
from rcdraft.structure.profile import Pair, Profile

_DEPTHS = np.geomspace(0.005, 5.0, 160)  # of the neutral axis, over that of the section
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

    @property
    def M2(self) -> float:
        return max(map(abs, self.ends))

    @property
    def Vu(self) -> float:
        return abs(self.ends[0] - self.ends[1]) / self.length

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
    length, Ig = storey.unsupported(axis), profile.inertia(axis)
    M1, M2 = sorted(ends, key=abs)
    end_ratio = -M1 / M2 if abs(M2) > 1.0 else -1.0
    slenderness, limit = storey.k * length / math.sqrt(Ig / profile.area), column.slenderness_limit(end_ratio)
    Pc = column.critical_load(m, Ig, storey.k * length, lasting)
    sways, by_sway = bool(sway and sway.is_sway[axis]), 0.0
    if sway and sways:
        end = int(abs(ends[1]) > abs(ends[0]))
        limit, by_sway = column.SWAY_SLENDERNESS, (sway.delta[axis] - 1) * sway.moments[axis][end]
        by_sway = max(0.0, by_sway if ends[end] > 0 else -by_sway)
    if (slenderness <= limit and not sways) or Pu <= 0:
        return Bending(ends, length, slenderness, limit, Pc, by_sway=by_sway)
    least = column.least_moment(m, Pu, profile.depth(axis))
    Cm = 0.6 - 0.4 * end_ratio  # under the least moment too, as 6.6.4.5.4 allows
    return Bending(ends, length, slenderness, limit, Pc, Cm, column.magnifier(Cm, Pu, Pc), least, by_sway)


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


def axial_range(m: Materials, storey: Storey, profile: Profile) -> Pair:
    """The least and greatest Pu in an earthquake. Where no case is known to be one, all count."""
    weight, factors = own_weight(m, storey, profile), storey.weight_factors or (0.0,) * len(storey.cases)
    cases = list(zip(storey.cases, factors, strict=True))
    loads = [
        Pu + factor * weight
        for case, factor in [pair for pair in cases if pair[0].earthquake] or cases
        for Pu in (case.Pu, case.least_Pu)
        if Pu is not None
    ]
    return min(loads), max(loads)


@lru_cache(maxsize=1024)
def _curves(section: Section, axis: int) -> tuple[tuple[Array, Array], ...]:
    """Pn and Mn, for bending each way."""
    depth = 2 * max(point[1 - axis] for point in section.outline)
    angles = (0.0 if axis else math.pi / 2) + np.array([[0.0], [math.pi]])
    points, _ = section.nominal(angles, depth * _DEPTHS[None])
    return tuple((np.maximum.accumulate(way[:, 0]), np.abs(way[:, 1 + axis])) for way in points)


def moment_range(section: Section, axis: int, loads: Pair) -> Pair:
    """The least and greatest nominal moment about an axis, under any axial load between the two."""
    found = [
        moment
        for P, M in _curves(section, axis)
        for moment in (*np.interp(loads, P, M, left=0.0, right=0.0), *M[(loads[0] < P) & (loads[1] > P)])
    ]
    return float(min(found)), float(max(found))


def needed_at(m: Materials, beams: JointBeams | None, Pu: float, profile: Profile) -> Pair:
    """18.7.3.2: the sum of the columns' Mn about x and about y. `Pu` is the greatest under the joint."""
    if not beams or (not beams.goes_on and clauses.may_be_weak(m, Pu, profile.area)):
        return 0.0, 0.0
    return clauses.STRONG_COLUMN * beams.Mn[0], clauses.STRONG_COLUMN * beams.Mn[1]


def gives_its_share(storey: Storey, profile: Profile, section: Section) -> bool:
    """Of 18.7.3.2, at both ends. Two storeys that each do so pass together."""
    if storey.seismic != "special":
        return True
    loads = axial_range(m := section.materials, storey, profile)
    return all(
        moment_range(section, axis, loads)[0] >= beams.share * needed
        for beams in (storey.head, storey.foot)
        if beams
        for axis, needed in enumerate(needed_at(m, beams, loads[1], profile))
    )


@dataclass(frozen=True)
class HingeShear:
    """For bending about one axis. Pairs are for the head and the foot.

    `own` are the column's moments, and `moments` as much of them as its beams can bring. `overstrength` is the shear
    with Ω0, where that may take their place. `Pu` is the least axial load.
    """

    clause: str
    own: Pair
    moments: Pair
    length: float
    analysed: float
    overstrength: float | None
    Pu: float
    without_concrete: bool

    @property
    def of_moments(self) -> float:
        return sum(self.moments) / self.length

    @property
    def Ve(self) -> float:
        return max(self.analysed, min(self.of_moments, math.inf if self.overstrength is None else self.overstrength))

    def strength(self, m: Materials, web: Pair, Ag: float, As: float, Av: float, s: float, in_hinge: bool) -> float:
        """φVn. `web` is bw and d."""
        bw, d = web
        if self.without_concrete and in_hinge:
            return shear.PHI_SHEAR * min(Av * m.fyt_for_shear / (s * bw), shear.greatest_vs(m)) * bw * d
        return column.shear_strength(m, bw, d, self.Pu / Ag, As, Av, s, self.Ve)


@lru_cache(maxsize=512)
def _analysed(m: Materials, storey: Storey, profile: Profile) -> tuple[Pair, Pair | None]:
    """The greatest shears about x and about y; and those with Ω0, if there are cases of earthquake."""

    def greatest(one: Storey) -> Pair:
        forces = demands(m, one, profile)
        return max(force.Vu(0) for force in forces), max(force.Vu(1) for force in forces)

    raised = tuple(case.with_overstrength() for case in storey.cases if case.earthquake)
    return greatest(storey), greatest(replace(storey, cases=raised, weight_factors=())) if raised else None


def hinge_shear(
    m: Materials, storey: Storey, profile: Profile, ends: Sequence[tuple[Fibre, ...]], axis: int
) -> HingeShear | None:
    """18.3.3, 18.4.3.1, 18.7.6.1, for the bars at its head and its foot. None where no such rule applies."""
    length = storey.unsupported(axis)
    if not (
        storey.has_hoops or (storey.seismic == "ordinary" and length <= clauses.SHORT_COLUMN * profile.depth(axis))
    ):
        return None
    loads, (analysed, raised) = axial_range(m, storey, profile), _analysed(m, storey, profile)
    steel = replace(m, fy=clauses.PROBABLE_STRESS * m.fy) if storey.is_confined else m
    head, foot = (moment_range(Section(steel, profile.outline, bars), axis, loads)[1] for bars in ends)
    if not storey.is_confined:
        clause = "18.4.3.1" if storey.has_hoops else "18.3.3"
        own = head, foot
        return HingeShear(clause, own, own, length, analysed[axis], raised and raised[axis], loads[0], False)

    def brought(own: float, beams: JointBeams | None) -> float:
        return min(own, beams.share * beams.Mpr[axis]) if beams and beams.Mpr[axis] else own

    moments = brought(head, storey.head), brought(foot, storey.foot)
    if storey.is_stub and raised:
        # It lies under the frame's lowest hinges: its footing turns in the soil, and brings no more than Ω0 shows.
        at_head = min(head, storey.head.Mpr[axis] if storey.head else 0.0)
        moments = at_head, min(foot, max(0.0, raised[axis] * length - at_head))
    no_concrete = clauses.concrete_takes_no_shear(m, loads[0], profile.area)
    return HingeShear("18.7.6.1", (head, foot), moments, length, analysed[axis], None, loads[0], no_concrete)
