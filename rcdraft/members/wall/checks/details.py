"""Chapter 11's limits on a wall's bars, and their laps and anchorage."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

from rcdraft.aci318 import anchorage, placing, walls
from rcdraft.checks import Check
from rcdraft.members.wall.actions.shear import LegShear
from rcdraft.members.wall.checks import rules
from rcdraft.members.wall.checks.steel import StoreySteel, levels_of, span_of, widest_gap
from rcdraft.members.wall.problem.plan import Leg
from rcdraft.members.wall.problem.wall import WEB

_NEAR_THE_END = 150.0  # 18.10.6.4(k), held for every wall: from its end to the bend of a U-bar


def _vertical(steel: StoreySteel, leg: Leg, shears: Sequence[LegShear]) -> Iterator[Check]:
    units, faces = steel.storey.materials.units, [steel.face(leg, side) for side in (-1, 1)]
    own = [bar for bars in faces for bar in bars]
    size = max((bar.size for bar in own if bar.kind == WEB), default=min(steel.wall.practice.sizes))
    yield rules.LEAST_VERTICAL.check(
        units, leg.name, max(one.least_steel(size, True) for one in shears), steel.rho_l(leg)
    )
    places = ([leg.ends[0], *(bar.head[leg.axis] for bar in bars), leg.ends[1]] for bars in faces)
    widest = max(b - a for along in places for a, b in pairwise(along))
    yield rules.VERTICAL_SPACING.check(units, leg.name, widest, min(one.widest_spacing(True) for one in shears))
    untied = sum(bar.size.area for bar in own if bar.kind == WEB)
    web = leg.length - sum(high - low for low, high in steel.hooped(leg))
    yield rules.UNTIED.check(units, leg.name, untied / (max(web, leg.length / 2) * leg.thickness), walls.UNTIED_STEEL)


def _horizontal(steel: StoreySteel, leg: Leg, shears: Sequence[LegShear]) -> Iterator[Check]:
    storey, units = steel.storey, steel.storey.materials.units
    size = max((bars.size for bars in steel.horizontals(leg)), default=min(steel.wall.practice.sizes))
    least = max(one.least_steel(size, False) for one in shears)
    yield rules.LEAST_HORIZONTAL.check(units, leg.name, least, steel.rho_t(leg))
    levels = (sorted(z for bars in sets for z in levels_of(bars)) for sets in steel.crossing(leg))
    widest = max(widest_gap(own, (storey.foot, storey.top)) for own in levels)
    yield rules.HORIZONTAL_SPACING.check(units, leg.name, widest, min(one.widest_spacing(False) for one in shears))


def _ends(steel: StoreySteel, leg: Leg) -> Iterator[Check]:
    """Each level of horizontal bars needs a U-bar at each end. One that covers the whole leg has all that it can."""
    m, straight = steel.storey.materials, steel.horizontals(leg)
    for side, way in ((0, 1), (1, -1)) if straight else ():
        bars = min(straight, key=lambda one: way * span_of(one, leg.axis)[side])
        start, stop = span_of(bars, leg.axis)[::way]
        needed, length, reach = min(anchorage.tension_lap(m, bars.size, True), abs(stop - start) - 75), 0.0, 0.0
        for bent in steel.horizontals(leg, is_bent=True):
            bend, tip = bent.path[1][leg.axis] - way * bent.size.radius, bent.path[0][leg.axis]
            is_here = way * (tip - bend) > 0 and way * (bend - leg.ends[side]) <= _NEAR_THE_END
            if is_here and bent.size >= bars.size and len(levels_of(bent)) >= len(levels_of(bars)):
                length, reach = way * (tip - start), way * (leg.ends[side] - bend)
        yield rules.END_LAP.check(m.units, leg.name, needed, length)
        if leg.columns[side]:
            ldh = anchorage.ldh(m, bars.size, bars.spacing or 0.0, 6 * bars.size.diameter, in_column_core=True)
            yield rules.INTO_COLUMN.check(m.units, leg.name, ldh, max(0.0, reach))


def _ties(steel: StoreySteel, leg: Leg) -> Iterator[Check]:
    """Up to the soffit: in the floor, its beams and slab hold the bars."""
    storey, hoops = steel.storey, steel.hoops(leg)
    for bar in (bar for bar in steel.end_bars if leg.holds(*bar.head)):
        own = [one for one in hoops if span_of(one, leg.axis)[0] < bar.head[leg.axis] < span_of(one, leg.axis)[1]]
        levels = sorted(z for one in own for z in levels_of(one))
        limit = placing.tie_spacing(bar.size, own[0].size if own else bar.size, leg.thickness)
        head = min(storey.soffit, storey.top - steel.wall.cover)
        yield rules.TIE_SPACING.check(storey.materials.units, leg.name, widest_gap(levels, (storey.foot, head)), limit)


def _splices(steel: StoreySteel) -> Iterator[Check]:
    m = steel.storey.materials
    anchored = [steel.anchorage(bar) for bar in steel.from_below if bar.is_hooked and steel.storey.below is None]
    for one in (*steel.splices, *anchored):
        yield (rules.STARTER if one.bar.is_hooked else rules.LAP).check(m.units, "foot", one.needed, one.length)
    gaps = (
        (math.dist(a.head, b.head) - a.size.radius - b.size.radius, max(a.size, b.size))
        for a, b in combinations(steel.bars, 2)
    )
    if closest := min(gaps, default=None):
        yield rules.CLEAR_SPACING.check(m.units, "wall", placing.clear_spacing(m, closest[1]), closest[0])


def detail_checks(steel: StoreySteel, shears: Sequence[Sequence[LegShear]]) -> Iterator[Check]:
    for leg, own in zip(steel.storey.plan.legs, shears, strict=True):
        yield from (*_vertical(steel, leg, own), *_horizontal(steel, leg, own), *_ends(steel, leg), *_ties(steel, leg))
    yield from _splices(steel)
