"""The choice of a storey's size and bars."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain, islice, product

from rcdraft.aci318 import column, flexure, placing
from rcdraft.aci318.interaction import TIED_CAP, Fibre, Section
from rcdraft.aci318.seismic import columns as seismic
from rcdraft.members.column.actions.demands import demands
from rcdraft.members.column.actions.hinges import axial_range, gives_its_share
from rcdraft.members.column.design.hoops import confinable, hoop_cost
from rcdraft.members.column.design.lanes import shuts_out_a_beam
from rcdraft.members.column.design.layout import Layout
from rcdraft.members.column.design.ties import with_ties
from rcdraft.members.column.problem import GivenColumnBars, Stack, Storey
from rcdraft.rebar import BarSize, usual_sizes
from rcdraft.structure.profile import Pair, Profile
from rcdraft.units import round_up

MOST_CHOSEN, COMFORTABLE = 0.04, 0.025  # steel ratios
_WIDEST_PITCH, _LARGEST_SIDE = 460.0, 2500.0
# Of one more bar, as mm2 of steel: more in a building, where beam bars must pass between column bars.
_COST_OF_A_BAR, _COST_IN_A_JOINT = 40.0, 130.0
_LAP_SHARE = 1 / 60  # of a storey's bar, for each millimetre of its diameter
_SIZES_FOR_HANDY_HOOPS, _HANDY = 4, 2
_WANTED_PASSAGES, _COST_OF_A_PASSAGE = 3, 0.06
_MOST_AXIAL = flexure.PHI_COMPRESSION * TIED_CAP  # of the squash load: a quick test before the failure surface


def _tie_for(stack: Stack, given: GivenColumnBars, bar: BarSize) -> BarSize:
    sizes = (*stack.practice.sizes, *usual_sizes(stack.materials.units.system))
    return given.tie or next(size for size in sizes if size.diameter >= placing.least_tie_diameter(bar))


def _arrangements(stack: Stack, given: GivenColumnBars, profile: Profile, least: float) -> Iterator[Layout]:
    stocked = stack.practice.sizes
    if bars := given.vertical:
        sizes = [(bars.layers[0].size, bars.layers[-1].size)]
    else:
        usual = [size for size in stocked if size.diameter > 15] or [stocked[-1]]
        sizes = [(size, size) for size in ([given.bar] if given.bar else usual)]
    most = [min(30, max(2, int(side / 80))) for side in profile.sides]
    if profile.round:
        counts = [(n, 0) for n in ([bars.count] if bars else range(6, 4 * most[0], 2))]
    elif given.layout:
        counts = [given.layout]
    elif bars:
        counts = [(n, bars.count // 2 + 2 - n) for n in range(2, bars.count // 2 + 1)]
    else:
        counts = list(product(range(2, most[0] + 1), range(2, most[1] + 1)))
    for (corner, side), count in product(sizes, counts):
        area = corner.area * (count[0] if profile.round else 2 * sum(count) - 4)
        if bars or least <= area / profile.area + 1e-9 <= MOST_CHOSEN:
            yield Layout(profile, stack.cover, corner, side, count, _tie_for(stack, given, max(corner, side)))


def layouts(stack: Stack, storey: Storey, profile: Profile, least: float = column.LEAST_STEEL) -> tuple[Layout, ...]:
    """That can be built, cheapest first. Given bars have the one that spaces them most evenly."""
    bare = replace(stack, name="", storeys=())
    beams = tuple(zip(storey.beam_widths, storey.beam_offsets, strict=True))
    return _layouts(bare, storey.given, profile, least, beams, is_fixed=bool(storey.profile))


@lru_cache(maxsize=256)  # they do not depend on the loads, and every storey of a building asks at each size
def _layouts(
    stack: Stack, given: GivenColumnBars, profile: Profile, least: float, beams: tuple[Pair, ...], is_fixed: bool
) -> tuple[Layout, ...]:
    if min(profile.sides) < 2 * stack.cover + 70:
        return ()
    found: dict[object, Layout] = {}
    for layout in sorted(_arrangements(stack, given, profile, least), key=lambda one: max(map(one.face_pitch, (0, 1)))):
        found.setdefault((layout.corner, sum(layout.counts)), layout)
    if given.vertical:
        return tuple(found.values())
    roomy = [
        one
        for one in found.values()
        if one.pitch - 2.5 * one.largest.diameter >= column.clear_spacing(stack.materials, one.largest)
        and (given.layout or max(map(one.face_pitch, (0, 1))) <= _WIDEST_PITCH)
    ]
    # A size that cannot grow may still be served by bars that leave less room for their laps.
    tight = [one for one in found.values() if is_fixed and one not in roomy and one.pitch >= 3 * one.largest.diameter]

    def cost(layout: Layout) -> float:
        of_a_bar = _COST_OF_A_BAR if stack.bars_end is None else _COST_IN_A_JOINT
        steel = (layout.area + of_a_bar * len(layout.places)) * (1 + _LAP_SHARE * layout.largest.diameter)
        gap = placing.clear_spacing(stack.materials, layout.corner)
        passages = (layout.passages(axis, width, gap, offset) for axis, (width, offset) in enumerate(beams) if width)
        return steel * math.prod(1 + _COST_OF_A_PASSAGE * max(0, _WANTED_PASSAGES - count) ** 3 for count in passages)

    ordered = *sorted(roomy, key=cost), *sorted(tight, key=cost)
    return tuple(sorted(ordered, key=lambda layout: shuts_out_a_beam(stack.materials, layout, beams)))


def _least_ratio(stack: Stack, storey: Storey, profile: Profile) -> float:
    """10.3.1.2 is called on only where half the area would carry the forces, and is no less than the least column."""
    x, y = (side * math.sqrt(column.LEAST_EFFECTIVE) for side in profile.sides)
    half = Profile((x, y), profile.round)
    if storey.has_hoops:
        return column.LEAST_STEEL
    may_shrink = storey.profile and not storey.given.vertical and half.area >= stack.materials.code.length(12, 300) ** 2
    free = replace(storey, profile=None, given=GivenColumnBars())
    is_oversized = may_shrink and any(strong_layouts(stack, free, half, COMFORTABLE))
    return column.LEAST_STEEL * (column.LEAST_EFFECTIVE if is_oversized else 1.0)


def strong_layouts(
    stack: Stack, storey: Storey, profile: Profile, most: float = MOST_CHOSEN, slender: bool = False
) -> Iterator[Layout]:
    """Those that carry the forces with their bars fully developed. None if it is too `slender`, unless asked."""
    forces = demands(stack.materials, storey, profile)
    if not slender and any(one.delta > column.GREATEST_MAGNIFIER for one in forces):
        return
    m, loads = stack.materials, sorted({load for one in forces for load in one.loads()}, reverse=True)
    offered: Sequence[Layout] = layouts(stack, storey, profile, _least_ratio(stack, storey, profile))
    if storey.is_confined:
        offered = confinable(stack, storey, offered, axial_range(m, storey, profile)[1])
    for layout in offered:
        too_heavy = layout.area > most * profile.area and not storey.given.vertical
        if too_heavy or loads[0][0] > _MOST_AXIAL * (0.85 * m.fc * profile.area + m.fy * layout.area):
            continue
        fibres = tuple(Fibre(*place.at, place.size.area) for place in layout.places)
        section = Section(m, profile.outline, fibres, column.effective_share(layout.area, profile.area))
        is_strong = gives_its_share(storey, profile, section) and section.carries(loads)
        if is_strong and (tied := with_ties(stack, storey, layout, forces)):
            yield tied


def profiles(stack: Stack, storey: Storey, above: Pair = (0.0, 0.0)) -> Iterator[Profile]:
    """Ever larger, and no smaller than the storey `above`; or the one that is given."""
    if storey.profile:
        yield storey.profile
        return
    step, last = stack.practice.rounding.column_size, None
    # A quarter of a confined column's side is the spacing of its hoops, between which the beams' bars must pass.
    # In a special frame they must be anchored in it as well.
    inches, millimetres = (18, 450) if storey.seismic == "special" else (16, 400) if storey.is_confined else (12, 300)
    least = stack.materials.code.length(inches, millimetres)
    side = round_up(max(least, seismic.LEAST_ASPECT * max(*storey.least, *above) * (storey.seismic == "special")), step)
    while side <= _LARGEST_SIDE or not last:
        x, y = (round_up(max(side, storey.least[axis], above[axis]), step) for axis in (0, 1))
        if (x, y) != last:
            last = x, y
            yield Profile(last)
        side += step


def _is_handy(stack: Stack, storey: Storey, layout: Layout) -> bool:
    """Whether its bars and hoops are such as one would choose, if the column could be larger."""
    return not storey.is_confined or hoop_cost(stack.materials, storey, layout, layout.at_ends)[0] <= _HANDY


def least_profile(stack: Stack, storey: Storey, above: Pair = (0.0, 0.0)) -> Profile:
    """The least size that carries a storey's forces with a comfortable amount of steel. Nothing is detailed."""
    sizes = list(profiles(stack, storey, above))
    if len(sizes) == 1:
        return sizes[0]
    firsts = (next(strong_layouts(stack, storey, size, COMFORTABLE), None) for size in sizes)
    strong = islice(filter(None, firsts), _SIZES_FOR_HANDY_HOOPS)
    if not (least := next(strong, None)):
        return sizes[0]
    return next((one for one in chain([least], strong) if _is_handy(stack, storey, one)), least).profile
