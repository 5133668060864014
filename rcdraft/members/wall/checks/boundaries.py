"""The ends of a special wall: their steel, their laps, and the hoops that confine them (18.10.2, 18.10.6)."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from rcdraft.aci318.seismic import columns as confining
from rcdraft.aci318.seismic import walls as special
from rcdraft.cage.model import BarSet
from rcdraft.checks import Check
from rcdraft.members.wall.actions.boundaries import Boundary, end_steel, widths
from rcdraft.members.wall.checks import rules
from rcdraft.members.wall.checks.steel import StoreySteel, levels_of, uprights, widest_gap
from rcdraft.members.wall.problem.plan import Leg
from rcdraft.members.wall.problem.wall import END, WEB
from rcdraft.rebar import BarSize
from rcdraft.structure.profile import Pair

_HELD_WITHIN = 60.0  # from a bar's centre to that of the leg whose hook or corner goes round it
_ASIDE = 66.0
_OVER_THE_COVER = 25.0  # by which a hoop may stand further in from an end


@dataclass(frozen=True)
class Core:
    """The part of a leg that one run of hoops encloses. `Ash` and `bc` are across the wall, and then along it."""

    leg: Leg
    ends: Pair
    bar: BarSize
    s: float
    hx: float
    Ash: Pair
    bc: Pair
    ratio: float
    lowest: float


def _hx(steel: StoreySteel, leg: Leg, ends: Pair, legs: Sequence[float]) -> float:
    """Along each face, and across each end. Where another leg joins, the bars between are that one's."""
    crossing, gaps = steel.storey.plan.crossing(leg), [0.0]
    inside = [bar for bar in steel.bars if leg.holds(*bar.head) and ends[0] < bar.head[leg.axis] < ends[1]]
    for side in (-1, 1):
        own = [bar.head[leg.axis] for bar in steel.face(leg, side) if bar in inside]
        held = [at for at in own if any(abs(at - u) < _HELD_WITHIN for u in legs)]
        gaps += [b - a for a, b in pairwise(held) if not any(one.holds(*leg.at((a + b) / 2)) for one in crossing)]
    for end in ends:
        across = sorted(bar.head[1 - leg.axis] for bar in inside if abs(bar.head[leg.axis] - end) < _HELD_WITHIN)
        gaps += [b - a for a, b in pairwise(across)]
    return max(gaps)


def _in_one_place(legs: Sequence[tuple[BarSet, float]]) -> list[list[BarSet]]:
    """The ties' legs that hold one bar. In a floor they may lie a little aside from those under them."""
    groups: list[tuple[float, list[BarSet]]] = []
    for bars, at in sorted(legs, key=lambda one: -one[0].count):
        near = [group for group in groups if abs(group[0] - at) < _ASIDE]
        if near:
            min(near, key=lambda group: abs(group[0] - at))[1].append(bars)
        else:
            groups.append((at, [bars]))
    return [sets for _, sets in groups]


def _legs(legs: Sequence[tuple[BarSet, float]], within: Pair) -> Pair:
    """Their area at one level, and their widest spacing."""
    groups = _in_one_place(legs)
    gaps = (widest_gap(sorted(z for bars in sets for z in levels_of(bars)), within) for sets in groups)
    return sum(min(bars.size.area for bars in sets) for sets in groups), max(gaps, default=0.0)


def core_of(steel: StoreySteel, leg: Leg, ends: Pair) -> Core | None:
    storey, cover = steel.storey, steel.wall.cover
    across, along = (steel.tie_legs(leg, ends, axis) for axis in (1 - leg.axis, leg.axis))
    sizes = [bar.size for bar in steel.bars if leg.holds(*bar.head) and ends[0] < bar.head[leg.axis] < ends[1]]
    if not (across and sizes):
        return None
    head = storey.top - cover * (not steel.wall.runs_on(steel.index))
    (crosswise, s), (lengthwise, s_along) = (_legs(own, (storey.foot, head)) for own in (across, along))
    s, Ash = max(s, s_along), (crosswise, lengthwise)
    bc = ends[1] - ends[0], leg.thickness - 2 * cover
    ratio = max(confining.hoop_ratios(storey.materials, leg.thickness * (bc[0] + 2 * cover), bc[0] * bc[1]))
    lowest = max(min(levels_of(bars)[0] for bars in group) for group in _in_one_place(across))
    return Core(leg, ends, min(sizes), s, _hx(steel, leg, ends, [at for _, at in across]), Ash, bc, ratio, lowest)


def cores_of(steel: StoreySteel, leg: Leg, stretch: Pair) -> list[Core]:
    met = (ends for ends in steel.hooped(leg) if ends[0] < stretch[1] and ends[1] > stretch[0])
    return [core for ends in met if (core := core_of(steel, leg, ends))]


def _confined(steel: StoreySteel, core: Core, where: str) -> Iterator[Check]:
    storey, m, b = steel.storey, steel.storey.materials, core.leg.thickness
    yield rules.BOUNDARY_HX.check(m.units, where, core.hx, special.widest_hx(m, b))
    yield rules.BOUNDARY_SPACING.check(m.units, where, core.s, special.confined_spacing(m, core.bar, b, core.hx))
    for Ash, bc in zip(core.Ash, core.bc, strict=True):
        yield rules.CONFINEMENT.check(m.units, where, core.ratio * core.s * bc, Ash)
    if storey.below is None:
        yield rules.INTO_FOUNDATION.check(m.units, where, special.into_web_or_footing(m), storey.foot - core.lowest)


def _boundary(steel: StoreySteel, boundary: Boundary) -> Iterator[Check]:
    m, spare = steel.storey.materials, steel.wall.cover + _OVER_THE_COVER
    for leg, (low, high) in boundary.stretches:
        ratio = steel.section.steel_in(leg.shape((low, high))) / ((high - low) * leg.thickness)
        if not boundary.is_confined and ratio <= special.untied_steel(m):
            continue
        where, cores = f"{leg.name}, {boundary.side} edge", cores_of(steel, leg, (low, high))
        tied = sum(
            min(high, leg.ends[1] if last + spare > leg.ends[1] else last)
            - max(low, leg.ends[0] if first - spare < leg.ends[0] else first)
            for first, last in (core.ends for core in cores)
        )
        yield rules.BOUNDARY_LENGTH.check(m.units, where, high - low, tied)
        for core in cores:
            if boundary.is_confined:
                yield from _confined(steel, core, where)
            else:
                yield rules.BOUNDARY_TIES.check(
                    m.units, where, core.s, special.tied_spacing(m, core.bar, boundary.in_hinge)
                )
                yield rules.BOUNDARY_HX.check(m.units, where, core.hx, confining.widest_hx(m))


def _web_ties(steel: StoreySteel, leg: Leg) -> Iterator[Check]:
    storey, legs = steel.storey, steel.tie_legs(leg, leg.ends, 1 - leg.axis)
    limit = special.web_tie_spacing(storey.materials)
    for bar in (bar for bar in steel.face(leg, 1) if bar.kind == WEB and math.isfinite(limit)):
        levels = sorted(z for bars, at in legs if abs(at - bar.head[leg.axis]) < _HELD_WITHIN for z in levels_of(bars))
        gap = widest_gap(levels, (storey.foot, storey.soffit))
        yield rules.WEB_TIES.check(storey.materials.units, leg.name, gap, limit)


def _hinge_lap(steel: StoreySteel) -> Check:
    storey, cages = steel.storey, [steel.cage, *(steel.cages[other] for other in steel.wall.above(0))]
    starts = (bar.bottom for cage in cages for bar in uprights(cage) if bar.kind == END and not bar.is_hooked)
    clear = min(storey.top - storey.foot, storey.materials.code.length(240, 6000))
    return rules.HINGE_LAP.check(storey.materials.units, "foot", clear, min(starts, default=storey.top) - storey.foot)


def boundary_checks(steel: StoreySteel, found: Sequence[Boundary], ve: float) -> Iterator[Check]:
    """`ve` is the greatest shear stress in the storey."""
    wall, storey, m = steel.wall, steel.storey, steel.storey.materials
    for leg, ratio in end_steel(wall, storey, steel.section):
        yield rules.END_STEEL.check(m.units, leg.name, special.least_end_steel(m), ratio)
    if wall.is_special and storey.below is None:
        yield _hinge_lap(steel)
    for boundary in found:
        yield from _boundary(steel, boundary)
        for leg, needed in widths(wall, steel.index, boundary, ve):
            yield rules.BOUNDARY_WIDTH.check(m.units, f"{leg.name}, {boundary.side} edge", needed, leg.thickness)
    for leg in dict.fromkeys(leg for one in found if one.is_confined for leg, _ in one.stretches):
        yield from _web_ties(steel, leg)
