"""What an earthquake asks of a storey beyond its analysed forces: the shear of its hinges, and strength at joints."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from rcdraft.aci318 import column, shear
from rcdraft.aci318.code import Materials
from rcdraft.aci318.interaction import Fibre, Section
from rcdraft.aci318.seismic import columns as clauses
from rcdraft.cage.model import Array
from rcdraft.members.column.actions.demands import demands, own_weight
from rcdraft.members.column.problem import JointBeams, Storey
from rcdraft.structure.profile import Pair, Profile

_DEPTHS = np.geomspace(0.005, 5.0, 160)  # of the neutral axis, over that of the section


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
