"""A stack's cages. Bars pass straight through each joint, and the bars above are cranked to lap inside them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import shapely

from rcdraft.aci318 import anchorage, column, placing
from rcdraft.cage.bends import Point
from rcdraft.cage.model import BarSet, Cage, Placement, box
from rcdraft.members.column.design.layout import Layout, Place
from rcdraft.members.column.detailing.cranks import OVERLAP, Starter, are_crowded, offset_from, turned_apart, turned_to
from rcdraft.members.column.detailing.hooks import top_hooks
from rcdraft.members.column.detailing.seat import dowel_feet
from rcdraft.members.column.detailing.ties import lay_ties, one_set
from rcdraft.members.column.problem import Stack, Storey
from rcdraft.rebar import BarSize
from rcdraft.structure.profile import Pair
from rcdraft.units import round_down, round_up

_SAME_PLACE = 12.0  # a bar this near to the one above runs on as its starter
_PAST_THE_LAP = 25.0
_ONE_CRANK = 6.0  # offsets that are this near are made one, so that the bars share a mark


def _rounded(stack: Stack, length: float) -> float:
    return round_up(length, stack.practice.rounding.bar_length)


def lap_length(stack: Stack, layout: Layout, *others: BarSize) -> float:
    size = max((layout.largest, *others))
    return _rounded(stack, column.lap(stack.materials, size, stack.cover + layout.tie.diameter, layout.pitch))


def _anchorage(stack: Stack, layout: Layout) -> float:
    m, size = stack.materials, layout.largest
    ld = column.ld(m, size, stack.cover + layout.tie.diameter, layout.pitch)
    return _rounded(stack, max(anchorage.at_least_minimum(m.code, ld), anchorage.ldc(m, size)))


def _starters(
    stack: Stack, storey: Storey, lower: Storey, below: Layout, rising: Sequence[Starter], layout: Layout
) -> list[Starter]:
    """10.7.4: a bar with none in line below it gets a dowel, as near to its place as the cage below allows.

    `rising` are the bars of the `lower` storey, whose layout is `below`.
    """
    shift = lower.seen_from(storey)
    hoops = (
        [tie.placed(frame) for tie in one_set(stack.materials, owner, one)]
        for owner, one, frame in ((storey, layout, Placement()), (lower, below, shift))
    )
    ties = [[(shapely.LineString(tie.line[1:-1, :2]), tie.size.radius) for tie in each] for each in hoops]
    rising = [replace(bar, at=shift.point((*bar.at, 0.0))[:2]) for bar in rising]
    bars = [(shapely.Point(place.at), place.size.radius) for place in rising]

    def is_free(at: Pair, size: BarSize, things: Sequence[tuple[shapely.Geometry, float]]) -> bool:
        return all(
            shapely.distance(thing, shapely.Point(at)) >= radius + size.radius - OVERLAP for thing, radius in things
        )

    found = []
    for place in layout.places:
        index, under = min(enumerate(rising), key=lambda item: math.dist(item[1].at, place.at))
        in_line = math.dist(under.at, place.at) <= _SAME_PLACE and under.size >= place.size
        if in_line and is_free(under.at, under.size, ties[0]):
            found.append(Starter(under.at, under.size, index))
            continue
        moves = sorted(product(range(0, 120, 3), (0, 15, -15, 30, -30, 45, -45)), key=lambda move: math.hypot(*move))
        spots = (
            (place.moved(inward)[0] - aside * place.inward[1], place.moved(inward)[1] + aside * place.inward[0])
            for inward, aside in moves
        )
        at = next((spot for spot in spots if is_free(spot, place.size, [*bars, *ties[0], *ties[1]])), place.at)
        bars.append((shapely.Point(at), place.size.radius))
        found.append(Starter(at, place.size))
    return found


def _base_starter(stack: Stack, layout: Layout, place: Place) -> Starter:
    """In the ground a large bar needs more cover than its tie gives it, so its dowel stands a little further in."""
    short = column.buried_cover(stack.materials, place.size) + place.size.radius - layout.profile.inside(place.at)
    # A cover that is under the code's is kept as it was given, and fails.
    if not stack.buried or short <= 0 or stack.cover < placing.frame_cover(stack.materials.code) - 1e-6:
        return Starter(place.at, place.size)
    return Starter(place.moved(short / (1.0 if layout.profile.round else max(map(abs, place.inward)))), place.size)


def _joined(bars: Sequence[BarSet]) -> list[BarSet]:
    """Bars that differ only in their place become one set."""
    sets: dict[object, BarSet] = {}
    for one in bars:
        x, y, _ = one.path[0]
        key = one.role, one.size, tuple((round(p[0] - x, 2), round(p[1] - y, 2), p[2]) for p in one.path)
        if first := sets.get(key):
            shift = x - first.path[0][0], y - first.path[0][1], 0.0
            sets[key] = replace(first, offsets=(*first.offsets, shift))
        else:
            sets[key] = one
    return list(sets.values())


class _Stack:
    def __init__(self, stack: Stack, layouts: Sequence[Layout], dowel_top: float | None) -> None:
        self.stack, self.layouts = stack, layouts
        self.starters = [[_base_starter(stack, layouts[0], place) for place in layouts[0].places]]
        if seat := stack.storeys[0].seat:
            feet = zip(dowel_feet(stack, stack.storeys[0], seat, layouts[0]), layouts[0].places, strict=True)
            self.starters = [[Starter(foot[-1][:2], place.size, foot=foot) for foot, place in feet]]
        for i, (layout, storey) in enumerate(zip(layouts[1:], stack.storeys[1:], strict=False)):
            self.starters.append(_starters(stack, storey, stack.storeys[i], layouts[i], self._rising(i), layout))
        self.laps = [
            lap_length(stack, one, *(s.size for s in found)) for one, found in zip(layouts, self.starters, strict=True)
        ]
        self.feet = [self._foot(storey) for storey in stack.storeys]
        if dowel_top is not None and stack.storeys[0].is_confined and layouts[0].lapped:
            # The dowels were cut for the thinnest footing.
            floor = stack.storeys[0].floor
            self.feet[0] = floor + round_down(dowel_top - self.laps[0] - floor, stack.practice.rounding.bar_length)

    def _foot(self, storey: Storey) -> float:
        """The z at which its own bars start (18.7.4.4)."""
        return storey.floor + storey.is_confined * _rounded(self.stack, storey.middle_half[0] - storey.floor)

    def _rising(self, i: int) -> list[Starter]:
        """The bars that reach the top of a storey."""
        layout = self.layouts[i]
        return [Starter(place.at, place.size) for place in layout.places] if layout.lapped else self.starters[i]

    def _running_on(self, i: int) -> dict[int, int]:
        """For each bar that is a starter of the storey above, the index of its place there."""
        above = self.starters[i + 1] if i + 1 < len(self.layouts) else []
        return {starter.below: index for index, starter in enumerate(above) if starter.below is not None}

    def _end(self, i: int) -> float:
        """Of the bars that stop at the top of a storey."""
        top, inset = self.stack.storeys[i].top, self.stack.bars_end
        return top + _anchorage(self.stack, self.layouts[i]) if inset is None else top - inset

    def _starter_top(self, i: int, index: int) -> float:
        return self.feet[i] + self.laps[i] if self.layouts[i].lapped else self._top(i, index)

    def _top(self, i: int, index: int) -> float:
        above = self._running_on(i).get(index)
        return self._end(i) if above is None else self._starter_top(i + 1, above)

    def _dowels_over(self, i: int) -> list[BarSet]:
        """Those of the next storey, through this one's joint and in its frame."""
        storey = self.stack.storeys[i]
        return [
            BarSet("dowel", one.size, ((*one.at, storey.soffit), (*one.at, storey.top))).placed(upper.seen_from(storey))
            for upper, starters in zip(self.stack.storeys[i + 1 : i + 2], self.starters[i + 1 :], strict=False)
            for one in starters
            if one.below is None
        ]

    def _crank(self, i: int, offsets: Sequence[float]) -> Pair | None:
        """The z of its two bends. It is as much longer than 1 in 6 as makes the leg above it a whole length."""
        if not any(offsets):
            return None
        layout, floor = self.layouts[i], self.stack.storeys[i].floor
        step = self.stack.practice.rounding.bar_length
        knee = self.feet[i] + self.laps[i] + _rounded(self.stack, _PAST_THE_LAP)
        if i == 0 and any(
            starter.at != place.at for starter, place in zip(self.starters[0], layout.places, strict=True)
        ):
            knee = max(
                knee, floor + _rounded(self.stack, -floor)
            )  # the bars come out to their ties only above the ground
        top = max(self._top(i, index) for index in range(len(offsets)))
        return knee, top - round_down(top - knee - placing.CRANK_SLOPE * max(offsets), step)

    def cage(self, i: int) -> Cage:
        stack, storey, layout, floor = self.stack, self.stack.storeys[i], self.layouts[i], self.stack.storeys[i].floor
        places, pitch = layout.places, layout.largest.diameter + column.clear_spacing(stack.materials, layout.largest)
        has_one_gap = layout.lapped and not layout.profile.round and min(layout.counts) == 2
        if is_thin := has_one_gap and are_crowded(places, self.starters[i], pitch):
            places = tuple(turned_apart(places, self.starters[i], one_set(stack.materials, storey, layout), pitch))
        offsets = list(map(offset_from, places, self.starters[i])) if layout.lapped else []
        offsets = [max(offsets) if one and max(offsets) - one <= _ONE_CRANK else one for one in offsets]
        crank, bars = self._crank(i, offsets), []
        lap = (self.feet[i], self.feet[i] + self.laps[i]) if layout.lapped else None
        on_hoops = i > 0 and stack.storeys[i - 1].has_joint_hoops(stack.materials)
        is_highest = i + 1 == len(self.layouts)
        ties = lay_ties(stack.materials, storey, layout, crank and crank[1], lap, on_hoops, is_highest)
        stopping = [index for index in range(len(offsets)) if index not in self._running_on(i)]
        in_joint = [*(one for one in ties if one.rules[0] == "joint"), *self._dowels_over(i)]
        hooks = top_hooks(stack, storey, layout, stopping, self._end(i), in_joint, is_highest)
        for index, (place, offset) in enumerate(zip(places, offsets, strict=False)):
            if offset and index in hooks and not is_thin and storey.ends_bars_in_core(stack.materials):
                one = one_set(stack.materials, storey, layout)
                place = turned_to(hooks[index], place, self.starters[i][index], offset, one)
            path: list[Point] = [(*place.moved(offset), self.feet[i])]
            if offset and crank:
                path += [(*place.moved(offset), crank[0]), (*place.at, crank[1])]
            end = hooks.get(index, [(*place.at, self._top(i, index))])
            # A crank may have no room under the bar's end, and fails for that.
            path += end if end[0][2] > path[-1][2] else []
            bars.append(BarSet("vertical", place.size, tuple(path), anchorage.bend_diameter(place.size)))
        # Dowels from a storey below lap its bars under the joint.
        bottom = stack.storeys[i - 1].soffit - self.laps[i] if i else floor - _anchorage(stack, layout)
        for index, starter in enumerate(self.starters[i]):
            ends = *(starter.foot or [(*starter.at, bottom)]), (*starter.at, self._starter_top(i, index))
            bend = anchorage.bend_diameter(starter.size) * (len(ends) > 2)
            bars += [BarSet("dowel", starter.size, ends, bend)] if starter.below is None else []
        x, y = ((-side / 2 - 150, side / 2 + 150) for side in layout.profile.sides)
        solids = [layout.profile.solid(floor, storey.top)]
        if storey.seat:
            solids.append(storey.seat.solid(floor))
        elif i == 0:
            solids.append(box(x, y, (bottom - stack.cover - 40, floor), own=False))
        if i == len(self.layouts) - 1 and stack.bars_end is None:
            solids.append(box(x, y, (storey.top, self._end(i) + stack.cover + 10), own=False))
        return Cage(tuple(solids), (*_joined(bars), *ties))


def detail_stack(
    stack: Stack, layouts: Sequence[Layout], storeys: int | None = None, dowel_top: float | None = None
) -> list[Cage]:
    """A cage for each storey, or for the lowest few. The lowest has straight dowels, which a footing replaces.

    `dowel_top` is where the footing's end, once it has them.
    """
    detailed = _Stack(stack, layouts, dowel_top)
    return [detailed.cage(i) for i in range(len(layouts))[:storeys]]
