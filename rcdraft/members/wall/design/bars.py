"""The bars of each storey of a wall: the least that serve, and never more than in the storey under it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from rcdraft.aci318 import anchorage, column, placing, walls
from rcdraft.aci318.seismic import columns as confining
from rcdraft.aci318.seismic import walls as special
from rcdraft.members.wall.actions.across import strips
from rcdraft.members.wall.actions.boundaries import Boundary, boundaries, end_steel, widths
from rcdraft.members.wall.actions.section import WallSection
from rcdraft.members.wall.actions.shear import LegShear, leg_shears
from rcdraft.members.wall.design.layout import Layout, Setting, Zone
from rcdraft.members.wall.problem.wall import Storey, Wall
from rcdraft.rebar import BarSize, Spaced

_SPARE = 1.03  # for bars that are moved aside as they are fixed
_MOVED_ASIDE = 50.0  # by which that may widen a spacing
_WORTH_TRYING = 1.05  # times the steel that last failed
_MOST_STEEL, _LONGEST_ZONE = 0.04, 0.3  # of a zone's area; of a leg's length
_PAIR_COST = 120.0  # mm² of vertical steel, for the ties of one more pair
_DEAR_BAR = 25.0  # a large bar costs more than its area, in laps and in the depth of the foundation
_PLAY = 6.0
_MOST_TURNS = 5


@dataclass(frozen=True)
class StoreyBars:
    """`horizontal` has those of each leg, and `ties` those of each of the layout's zones.

    In a storey that `is_confined` the web has cross-ties, and the U-bars end inside the zones' bars.
    """

    layout: Layout
    horizontal: tuple[Spaced, ...]
    ties: tuple[Spaced, ...]
    is_confined: bool


@dataclass(frozen=True)
class WallDesign:
    """One that is not `thick_enough` has the bars that come nearest."""

    storeys: tuple[StoreyBars, ...]
    thick_enough: bool


def _sizes(wall: Wall, inches: float, millimetres: float, most: float = math.inf) -> list[BarSize]:
    least = wall.base.materials.code.length(inches, millimetres) - 0.1
    stocked = [size for size in wall.practice.sizes if not size.plain]
    return [size for size in stocked if least <= size.diameter <= most] or [
        min(stocked, key=lambda size: abs(size.diameter - least))
    ]


def _mesh(wall: Wall, shears: Sequence[LegShear], is_vertical: bool, more: float = 1.0) -> Spaced:
    """For each face of those legs: the smallest bar that need not be closely spaced."""
    code, rounding, options = wall.base.materials.code, wall.practice.rounding, []
    widest = min(code.length(12, 300), *(one.widest_spacing(is_vertical) - _MOVED_ASIDE for one in shears))
    for size in _sizes(wall, 0.5, 10, 20.1):
        per_length = max(
            one.leg.thickness * max(more * one.least_steel(size, is_vertical), _SPARE * one.rho_t * (not is_vertical))
            for one in shears
        )
        spacing = max(code.length(4, 100), min(widest, 2 * size.area / per_length))
        options.append(Spaced(size, rounding.listed(rounding.slab_spacings, spacing)))
    roomy = min(code.length(6, 150), options[-1].spacing)
    return next(one for one in options if one.spacing >= roomy - 1e-6)


def _section(wall: Wall, storey: Storey, layout: Layout) -> WallSection:
    return WallSection(storey.materials, storey.plan, layout.fibres, wall.hw)


def _end_options(wall: Wall, storey: Storey, setting: Setting, web: Spaced) -> list[tuple[BarSize, int]]:
    """Sizes and pairs, cheapest first."""
    if given := storey.given.end_bars:
        return [(given.size, given.count // 2)]
    thinnest = min(leg.thickness for leg in storey.plan.legs)
    most = min(32.3, thinnest / 8, math.sqrt(2 * _MOST_STEEL * setting.pitch * thinnest / math.pi))
    sizes = _sizes(wall, 0.625, 16, most) if wall.is_special else _sizes(wall, 0.5, 12, most)
    sizes = [size for size in sizes if size >= web.size] or [web.size]
    pairs = range(2, max(3, int(_LONGEST_ZONE * max(leg.length for leg in storey.plan.legs) / setting.pitch)) + 1)
    costs = {size: 2 * size.area * (1 + size.diameter / _DEAR_BAR) + _PAIR_COST for size in sizes}
    return sorted(((size, n) for size in sizes for n in pairs), key=lambda one: one[1] * costs[one[0]])


def _is_strong(wall: Wall, storey: Storey, layout: Layout) -> bool:
    section = _section(wall, storey, layout)
    if any(ratio < _SPARE * special.least_end_steel(storey.materials) for _, ratio in end_steel(wall, storey, section)):
        return False
    return all(_SPARE * section.ratio(case) <= 1 for case in storey.cases)


def _for_bending(wall: Wall, setting: Setting, webs: Sequence[Spaced]) -> tuple[list[Layout], bool]:
    found, is_strong = dict[int, Layout](), True
    for index, storey in reversed(list(enumerate(wall.storeys))):
        above, options = [found[other] for other in wall.above(index)], _end_options(wall, storey, setting, webs[index])
        options = [o for o in options if all(o[0] >= one.end and o[1] >= one.pairs for one in above)] or options[-1:]
        failed = 0.0
        for size, pairs in options:
            if size.area * (pairs + 1) >= _WORTH_TRYING * failed or (size, pairs) == options[-1]:
                found[index], failed = Layout(storey.plan, setting, webs[index], size, pairs), size.area * (pairs + 1)
                if _is_strong(wall, storey, found[index]):
                    break
        else:
            is_strong = False
    return [found[index] for index in range(len(found))], is_strong


def _with_boundaries(wall: Wall, layouts: list[Layout]) -> tuple[list[Layout], list[list[Boundary]]]:
    """Longer zones have more bars, which move the neutral axis, so both are found by turns."""
    for _ in range(_MOST_TURNS):
        found = boundaries(wall, [_section(wall, *pair) for pair in zip(wall.storeys, layouts, strict=True)])
        longer = list(layouts)
        for index in reversed(range(len(layouts))):
            tied = [*layouts[index].tied, *(one for other in wall.above(index) for one in longer[other].tied)]
            for boundary in found[index]:
                spare = (_SPARE - 1) * boundary.c
                tied += [(leg, (low - spare, high + spare)) for leg, (low, high) in boundary.stretches]
            if not wall.storeys[index].given.end_bars:
                longer[index] = replace(layouts[index], tied=tuple(dict.fromkeys(tied)))
        if [one.zones for one in longer] == [one.zones for one in layouts]:
            break
        layouts = longer
    return layouts, found


def _confining_spacing(storey: Storey, layout: Layout, zone: Zone, tie: BarSize) -> float:
    """18.10.6.4(e), (g). Each pair has a leg across the wall, and there are two or three along it."""
    m, setting, b = storey.materials, layout.setting, zone.leg.thickness
    across, along = b - 2 * setting.cover, zone.ends[1] - zone.ends[0] + 2 * (setting.inset - setting.cover)
    ratio = max(confining.hoop_ratios(m, b * (along + 2 * setting.cover), across * along))
    hx = max(2 * setting.arm(zone.leg) / (1 + zone.has_middle_bars), *(v - u for u, v in pairwise(zone.stations)))
    by_area = tie.area / ratio * min(len(zone.stations) / along, (2 + zone.has_middle_bars) / across)
    return min(by_area / _SPARE, special.confined_spacing(m, layout.end, b, hx))


def _ties(wall: Wall, storey: Storey, layout: Layout, found: Sequence[Boundary]) -> tuple[Spaced, ...]:
    """Of one size: the smallest that need not be too close to cast through."""
    m, rounding = storey.materials, wall.practice.rounding

    shapes = {zone: zone.leg.shape(layout.extent(zone)) for zone in layout.zones}

    def own_spacing(zone: Zone, tie: BarSize) -> float:
        widest = placing.tie_spacing(layout.end, tie, zone.leg.thickness)
        for one in found:
            if any(shapes[zone].intersects(leg.shape(ends)) for leg, ends in one.stretches):
                widest = min(widest, special.tied_spacing(m, layout.end, one.in_hinge))
                widest = min(widest, _confining_spacing(storey, layout, zone, tie)) if one.is_confined else widest
        return max(rounding.listed(rounding.stirrup_spacings, widest), m.code.length(2, 50))

    def spacing(zone: Zone, tie: BarSize) -> float:
        """Zones that meet at a corner share their ties."""
        return min(own_spacing(other, tie) for other in layout.zones if shapes[other].intersects(shapes[zone]))

    least = placing.least_tie_diameter(layout.end)
    options = [
        tuple(Spaced(tie, spacing(zone, tie)) for zone in layout.zones) for tie in _sizes(wall, least / 25.4, least, 16)
    ]
    closest = [min(one.spacing for one in ties) for ties in options]
    return options[next(i for i, s in enumerate(closest) if s >= min(m.code.length(3, 75), max(closest)) - 1e-6)]


def _stands_across(storey: Storey, layout: Layout) -> tuple[bool, bool]:
    """Whether it is stiff enough across its thickness, and whether it is strong enough."""
    stiff = strong = True
    for index, leg in enumerate(storey.plan.legs):
        ratio, arm = 2 * layout.web.area_in(1.0) / leg.thickness, layout.setting.web_arm(leg, layout.web.size)
        for strip in (one for one in strips(storey, index) if not one.is_simple):
            stiff &= strip.delta <= column.GREATEST_MAGNIFIER
            strong &= _SPARE * strip.Mc <= strip.phiMn(ratio, arm)
    return stiff, strong


def _has_room(storey: Storey, bars: StoreyBars) -> bool:
    """For the bend of each U-bar, and between the bars that are lapped in the two faces."""
    setting, end = bars.layout.setting, bars.layout.end
    for leg, horizontal in zip(storey.plan.legs, bars.horizontal, strict=True):
        between_laps = 2 * setting.arm(leg) - 3 * end.diameter
        room = (
            between_laps - 2
            if bars.is_confined
            else 2 * (setting.web_arm(leg, end) + end.radius + setting.layer.radius)
        )
        if between_laps < placing.clear_spacing(storey.materials, end):
            return False
        if room < anchorage.bend_diameter(horizontal.size) + 2 * horizontal.size.diameter:
            return False
    return True


def _attempt(wall: Wall, setting: Setting, webs: Sequence[Spaced]) -> tuple[WallDesign, bool, list[LegShear]]:
    """With whether more steel in the web would help, and the shears of all its legs."""
    layouts, is_strong = _for_bending(wall, setting, webs)
    layouts, found = _with_boundaries(wall, layouts)
    base, chosen, every, is_thick = _section(wall, wall.base, layouts[0]), [], [], True
    for index, (storey, layout) in enumerate(zip(wall.storeys, layouts, strict=True)):
        shears, m = leg_shears(wall, storey, base), storey.materials
        horizontal = tuple(storey.given.horizontal or _mesh(wall, own, False) for own in shears)
        is_confined = any(one.is_confined for one in found[index])
        chosen.append(StoreyBars(layout, horizontal, _ties(wall, storey, layout, found[index]), is_confined))
        every += (flat := [one for own in shears for one in own])
        stiff, strong = _stands_across(storey, layout)
        section = _section(wall, storey, layout)
        for one in flat:
            steel, tension = section.steel_in(one.leg.shape()), -one.axial_stress * one.leg.area
            strong &= _SPARE * one.Vu <= walls.friction_strength(m, steel, one.leg.area, tension)
        ve = max(one.vu for one in flat)
        is_strong &= strong
        is_thick &= stiff and _has_room(storey, chosen[-1]) and all(one.Vu <= one.phiVn(1.0) for one in flat)
        is_thick &= all(b <= leg.thickness + 1e-6 for one in found[index] for leg, b in widths(wall, index, one, ve))
    return WallDesign(tuple(chosen), is_thick and is_strong), is_thick and not is_strong, every


def _setting(wall: Wall, design: WallDesign | None, webs: Sequence[Spaced]) -> Setting:
    code, storeys = wall.base.materials.code, design.storeys if design else ()
    layer = max((one.size for bars in storeys for one in (*bars.horizontal, *bars.ties)), default=webs[0].size)
    largest = max((bars.layout.end for bars in storeys), default=webs[0].size)
    thinnest = min(leg.thickness for storey in wall.storeys for leg in storey.plan.legs)
    if any(bars.is_confined for bars in storeys):
        hx = special.widest_hx(wall.base.materials, thinnest)
        return Setting(wall.cover, layer, largest, min(hx, code.length(5, 125)), hx, _PLAY)
    return Setting(wall.cover, layer, largest, code.length(6, 150), code.length(14, 350))


def _heavier_webs(wall: Wall) -> Iterator[float]:
    """Times the least steel. They stop short of what would need ties."""
    yield from (1.0,) if all(storey.given.vertical for storey in wall.storeys) else (1.0, 1.6, 2.4, 3.2)


@lru_cache(maxsize=64)
def design_wall(wall: Wall) -> WallDesign:
    """The web's bars depend on the shear, and that on the strength in bending, so they are found by turns."""
    lightest = Spaced(_sizes(wall, 0.5, 10)[0], wall.base.materials.code.length(12, 300))
    design, webs = None, [storey.given.vertical or lightest for storey in wall.storeys]
    for more in _heavier_webs(wall):
        setting = _setting(wall, design, webs)
        for turn in range(_MOST_TURNS):
            design, needs_steel, shears = _attempt(wall, setting, webs)
            web, after = _mesh(wall, shears, True, more), _setting(wall, design, webs)
            wanted = [storey.given.vertical or web for storey in wall.storeys]
            if turn:  # from here they only grow, so that they must settle
                wanted = [max(pair, key=lambda one: one.area_in(1.0)) for pair in zip(webs, wanted, strict=True)]
                sizes = max(setting.layer, after.layer), max(setting.largest, after.largest)
                after = Setting(
                    wall.cover,
                    *sizes,
                    min(setting.pitch, after.pitch),
                    min(setting.hx, after.hx),
                    max(setting.play, after.play),
                )
            if (after, wanted) == (setting, webs):
                break
            setting, webs = after, wanted
        if not needs_steel:
            break
    assert design
    return design
