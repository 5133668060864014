"""The cages of strip footings: cross bars, starters and long bars, and the bars that join them at corners and pads."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from rcdraft.aci318 import anchorage, placing
from rcdraft.cage.contact import all_pieces, deepest_into
from rcdraft.cage.joining import trimmed
from rcdraft.cage.model import BarSet, Cage, Placement, Solid, box
from rcdraft.members.common.hooks import Hook
from rcdraft.members.footing.detailing.threading import along, lapped, level_bar, repeated, threaded
from rcdraft.members.footing.problem.footing import Rectangle
from rcdraft.members.strip_footing.design import StripBars
from rcdraft.members.strip_footing.problem.network import Network
from rcdraft.members.strip_footing.problem.strip import Stretch
from rcdraft.rebar import BarSize
from rcdraft.structure.profile import Pair
from rcdraft.units import round_down, round_up

_MOST_LIFTS = 40
_LIFT = 2.0
_REACH = 2500.0  # two laps


def _evenly(ends: Pair, spacing: float) -> list[float]:
    if ends[1] - ends[0] < spacing / 3:
        return [sum(ends) / 2]
    return list(np.linspace(*ends, math.ceil((ends[1] - ends[0]) / spacing - 1e-6) + 1).tolist())


def _resting(bars: Sequence[BarSet], others: Sequence[BarSet]) -> list[BarSet]:
    """Level bars, lifted together until they lie on whatever is under them."""
    pieces, radii = all_pieces(others)
    for rise in range(_MOST_LIFTS):
        lifted = [one.placed(Placement((0.0, 0.0, rise * _LIFT))) for one in bars]
        if not deepest_into(lifted, pieces, radii)[0]:
            return lifted
    return list(bars)


class _Fixer:
    """Each kind of bar is laid in all the stretches before the next, which finds its way among them."""

    def __init__(self, network: Network, chosen: Mapping[Stretch, StripBars]) -> None:
        self.network, self.chosen = network, chosen
        self.laid: dict[Stretch, list[BarSet]] = {one: [] for one in network.stretches}
        self.plans = {one: network.plan(one) for one in network.stretches}
        self.places: dict[Stretch, list[float]] = {}

    def _near(self, one: Stretch) -> list[BarSet]:
        """The bars so far in the stretches and the pads that its own could reach."""

        def is_near(plan: Rectangle) -> bool:
            return all(max(a[0] - b[1], b[0] - a[1]) < _REACH for a, b in zip(self.plans[one], plan, strict=True))

        strips = (self.laid[other] for other, plan in self.plans.items() if is_near(plan))
        return [
            bars for sets in (*strips, *(end.pad.bars for end in self.network.ends[one] if end.pad)) for bars in sets
        ]

    def _inside(self, one: Stretch, zone: Pair, size: BarSize) -> Pair:
        """For the centres of the first and last bars across a zone. Beside other concrete they need no cover."""
        reach, insets = self.network.reach(one), []
        for side, (at, outer) in enumerate(zip(zone, reach, strict=True)):
            is_face = at == outer and not self.network.is_open(one, side)
            insets.append(one.strip.problem.cover + size.radius if is_face else 2 * size.diameter)
        return zone[0] + insets[0], zone[1] - insets[1]

    def cross_bars(self, one: Stretch) -> Iterator[BarSet]:
        p, bars, (low, high) = one.strip.problem, self.chosen[one], one.sides
        size, z, ends = (
            bars.across.size,
            one.strip.bottom + p.cover + bars.across.size.radius,
            (low + p.cover, high - p.cover),
        )
        bar = level_bar(p.materials.code, "bottom", size, 1 - one.axis, ends, z)
        if bars.hook:
            hook = Hook.standard(p.materials.code, size, bars.hook, 1)
            path = [*hook.points(ends[0], -1, 0.0, z)[::-1], *hook.points(ends[1], 1, 0.0, z)]
            bar = replace(bar, path=tuple(along(1 - one.axis, *point) for point in path))
        for first, last in (self._inside(one, zone, size) for zone in self.network.zones(one)):
            if first <= last:
                yield repeated(bar, one.axis, _evenly((first, last), bars.across.spacing), bars.across.spacing)

    def _starter_paths(self, one: Stretch, size: BarSize) -> Iterator[list[Pair]]:
        """In the section's frame. The feet lie among the cross bars."""
        strip, p, m = one.strip, one.strip.problem, one.strip.problem.materials
        z, foot = strip.bottom + p.cover + size.radius, anchorage.hook_height(m.code, size, 90) - size.radius
        step = p.practice.rounding.bar_length
        if strip.is_tied:
            u, tie = strip.stem[0] + p.cover + size.radius, -strip.slab / 2 - one.axis * size.diameter
            into_slab = strip.stem[1] + anchorage.rounded_lap(m.units, anchorage.ld(m, size, False)) - u
            toe = round_down(strip.edges[1] - p.cover - u + size.radius, step) - size.radius
            yield [(u + toe, z), (u, z), (u, tie), (u + into_slab, tie)]
            return
        top = z - size.radius + round_up(strip.top + anchorage.tension_lap(m, size, False) - z + size.radius, step)
        inset = p.wall / 2 - placing.weather_cover(m.code, size.diameter) - size.radius
        for u, way in ((-inset, -1), (inset, 1)) if self.chosen[one].faces == 2 else ((0.0, 1),):
            # Where the ledge is too narrow the feet turn in, and pass each other.
            way = way if abs(u) + foot <= strip.width / 2 - p.cover else -way
            yield [(u + way * foot, z), (u, z), (u, top)]

    def _stem_zones(self, one: Stretch) -> list[Pair]:
        """Two stems that meet hold each other at the corner."""
        corners = [other.sides for other in self.network.crossing(one) if other.strip.is_tied and one.strip.is_tied]
        wall = self.wall_reach(one)
        zones = ((max(low, wall[0]), min(high, wall[1])) for low, high in self.network.zones(one, corners))
        inset = one.strip.problem.cover + 25
        return [(low + inset, high - inset) for low, high in zones if high - low > 2 * inset]

    def starters(self, one: Stretch) -> Iterator[BarSet]:
        if not (wanted := self.chosen[one].starters):
            return
        for path in self._starter_paths(one, wanted.size):
            points = tuple(along(one.axis, 0.0, one.line + one.way * u, z) for u, z in path)
            bar = BarSet("starter", wanted.size, points, anchorage.bend_diameter(wanted.size))
            for zone in self._stem_zones(one):
                ideal = _evenly(zone, wanted.spacing)
                places = threaded(bar, one.axis, ideal, zone, 0.0, self._near(one)) or ideal
                yield repeated(bar, one.axis, places, wanted.spacing)

    def _pieces(self, one: Stretch, size: BarSize, ends: Pair) -> Iterator[Pair]:
        p = one.strip.problem
        step = p.practice.rounding.bar_length
        spare = (ends[1] - ends[0] - round_down(ends[1] - ends[0], step)) / 2
        return lapped((ends[0] + spare, ends[1] - spare), p.practice.stock_length, self.lap(one, size), (), step)

    def lap(self, one: Stretch, size: BarSize) -> float:
        m = one.strip.problem.materials
        return anchorage.rounded_lap(m.units, anchorage.tension_lap(m, size, False))

    def lacers(self, one: Stretch) -> Iterator[BarSet]:
        """Along a stem, inside its starters."""
        strip, p, wanted, starters = one.strip, one.strip.problem, self.chosen[one].lacers, self.chosen[one].starters
        if not (wanted and starters):
            return
        u = strip.stem[0] + p.cover + starters.size.diameter + wanted.size.radius
        levels = _evenly((strip.top + p.cover, -strip.slab - 5 * starters.size.diameter), wanted.spacing)
        for zone in self._stem_zones(one) if levels[0] <= levels[-1] < -strip.slab else ():
            for index, piece in enumerate(self._pieces(one, wanted.size, zone) if zone[1] - zone[0] > 100 else ()):
                bar = level_bar(
                    p.materials.code,
                    "shrinkage",
                    wanted.size,
                    one.axis,
                    piece,
                    levels[0] + index % 2 * wanted.size.diameter,
                )
                bar = repeated(bar, 1 - one.axis, [one.line + one.way * u], wanted.spacing)
                yield replace(bar, offsets=tuple((0.0, 0.0, z - levels[0]) for z in levels))

    def _level(self, one: Stretch) -> float:
        """Of the underside of its long bars: on the cross bars; and those along y on any along x that they meet."""
        met = [one, *self.network.crossing(one)]
        lowest = (bars for other in met for bars in (self.chosen[other].across, self.chosen[other].starters) if bars)
        on_cross_bars = (
            one.strip.bottom
            + max(other.strip.problem.cover for other in met)
            + max(bars.size.diameter for bars in lowest)
        )
        on_long_bars = (self._level(other) + self.chosen[other].along.size.diameter for other in met[1:] if one.axis)
        return max([on_cross_bars, *on_long_bars])

    def _bar_ends(self, one: Stretch) -> Pair:
        cover, (low, high) = one.strip.problem.cover, self.network.reach(one)
        first, last = (0.0 if self.network.is_open(one, side) else cover for side in (0, 1))
        return low + first, high - last

    def long_bars(self, one: Stretch) -> Iterator[BarSet]:
        p, bars, size = one.strip.problem, self.chosen[one], self.chosen[one].along.size
        bend = anchorage.bend_diameter(bars.across.size) / 2 + bars.across.size.diameter
        inset = p.cover + size.radius + (bend if bars.hook else size.diameter)
        inset = min(inset, (one.strip.width - size.diameter) / 2)
        within, ends = (one.sides[0] + inset, one.sides[1] - inset), self._bar_ends(one)
        room = one.sides[0] + p.cover + size.radius, one.sides[1] - p.cover - size.radius
        self.places[one] = ideal = np.linspace(*within, bars.along.count).tolist()
        for index, piece in enumerate(self._pieces(one, size, ends) if ends[1] - ends[0] > 100 else ()):
            bar = level_bar(p.materials.code, "distribution", size, one.axis, piece, self._level(one) + size.radius)
            places = threaded(bar, 1 - one.axis, ideal, room, placing.clear_spacing(p.materials, size), self._near(one))
            self.places[one] = self.places[one] if index else places or ideal
            yield repeated(bar, 1 - one.axis, places or ideal, None)

    def _splices(self, one: Stretch, side: int, into: Rectangle) -> list[BarSet]:
        """They lap with the long bars, and run as far into a pad, or into the stretch that goes on."""
        p, size, way, axis = one.strip.problem, self.chosen[one].along.size, 2 * side - 1, one.axis
        at, lap, step = (
            one.ends[side],
            self.lap(one, size) + p.practice.rounding.bar_length,
            p.practice.rounding.bar_length,
        )
        ends, beyond = self._bar_ends(one), self.network.ends[one][side].in_line
        back = min(lap + round_up(way * (at - ends[side]), step), way * (at - ends[1 - side]))
        lap += round_up(p.cover, step) * bool(beyond and not self.network.is_open(beyond, 1 - side))
        on = min(lap, round_down(way * (into[axis][side] - at) - p.cover, step))
        low, high = sorted((at - way * back, at + way * on))
        sides = max(one.sides[0], into[1 - axis][0]), min(one.sides[1], into[1 - axis][1])
        room = sides[0] + p.cover + size.radius, sides[1] - p.cover - size.radius
        ideal = [u for u in self.places[one] if room[0] - 1 <= u <= room[1] + 1]
        ideal = ideal if ideal[1:] else np.linspace(*room, 2).tolist()
        others, lowest = self._near(one), self._level(one) + 3 * size.radius
        for rise in range(0, _MOST_LIFTS, 2):
            bar = level_bar(p.materials.code, "corner", size, axis, (low, high), lowest + rise * _LIFT)
            if places := threaded(bar, 1 - axis, ideal, room, size.diameter, others):
                return [repeated(bar, 1 - axis, places, None)]
        return [repeated(level_bar(p.materials.code, "corner", size, axis, (low, high), lowest), 1 - axis, ideal, None)]

    def _corner_bars(self, one: Stretch, side: int) -> list[BarSet]:
        """One on each long bar, turning onto one of the other stretch. They nest, so that none crosses another."""
        turns, size, out = self.network.turns(one, side), self.chosen[one].along.size, 2 * side - 1
        leg, found = round_up(self.lap(one, size) + size.diameter, one.strip.problem.materials.code.length(1, 50)), []
        z = max(self._level(other) + self.chosen[other].along.size.diameter for other in (one, *(o for o, _ in turns)))
        for other, way in turns:
            own = sorted(self.places[one], key=lambda u: -way * u)
            own = own[: (len(own) + (way > 0)) // 2] if len({way for _, way in turns}) == 2 else own
            theirs = sorted(self.places[other], key=lambda u: out * u)
            count = min(len(own), len(theirs))
            for v, u in zip(own[-count:], theirs[-count:], strict=True):
                back = min(leg - size.radius, out * (u - self._bar_ends(one)[1 - side]))
                on = min(leg - size.radius, way * (self._bar_ends(other)[way > 0] - v))
                path = tuple(
                    along(one.axis, a, b, z + size.radius) for a, b in ((u - out * back, v), (u, v), (u, v + way * on))
                )
                if min(back, on) > 2 * anchorage.bend_diameter(size):
                    found.append(BarSet("corner", size, path, anchorage.bend_diameter(size)))
        return _resting(found, self._near(one)) if found else []

    def joining_bars(self, one: Stretch) -> Iterator[BarSet]:
        for side, end in enumerate(self.network.ends[one]):
            if not self.network.is_spliced(one, side):
                continue
            into = end.pad.plan if end.pad else end.in_line and self.network.plan(end.in_line)
            yield from self._splices(one, side, into) if into else self._corner_bars(one, side)

    def wall_reach(self, one: Stretch) -> Pair:
        """To the far face of a wall that it meets."""
        low, high = (
            extreme([at, *(other.across(other.strip.stem)[side] for other in end.across if not end.in_line)])
            for side, (at, end, extreme) in enumerate(zip(one.ends, self.network.ends[one], (min, max), strict=True))
        )
        return low, high

    def solids(self, one: Stretch) -> Iterator[Solid]:
        """The strip first. A concrete wall's foot and the edge of the ground slab are there to hold the starters."""
        strip, plan, thickness = one.strip, self.network.plan(one), one.strip.problem.materials.code.length(3, 75)
        yield box(*plan, (strip.bottom, strip.top))
        x, y = (
            (max(low - thickness, min(low, least)), min(high + thickness, max(high, most)))
            for (low, high), (least, most) in zip(plan, self.network.plot, strict=True)
        )
        yield box(x, y, (strip.bottom - thickness, strip.bottom), "blinding", own=False)
        starters, wall = [bars for bars in self.laid[one] if bars.role == "starter"], self.wall_reach(one)
        if strip.is_tied and strip.top < 0:
            yield box(*one.area(wall, one.across(strip.stem)), (strip.top, 0.0))
        if strip.is_tied and starters:
            tie = one.way * (starters[0].path[-1][1 - one.axis] - one.line) + strip.problem.cover
            yield box(*one.area(wall, one.across((strip.stem[1], tie))), (-strip.slab, 0.0), own=False)
        elif starters:
            top = max(0.0, starters[0].path[-1][2] + 100)
            yield box(*one.area(wall, one.across(strip.stem)), (strip.top, top), own=False)


def detail_strips(network: Network, chosen: Mapping[Stretch, StripBars]) -> dict[Stretch, Cage]:
    """Where they overlap one another or a pad, the concrete and the blinding belong to one alone."""
    fixer = _Fixer(network, chosen)
    for kind in (fixer.cross_bars, fixer.starters, fixer.lacers, fixer.long_bars, fixer.joining_bars):
        for one in network.stretches:
            for bars in kind(one):
                fixer.laid[one].append(bars)
    solids = {one: list(fixer.solids(one)) for one in network.stretches}
    own = [Cage(tuple(solid for solid in solids[one] if solid.own)) for one in network.stretches]
    others = [Cage(tuple(solid for solid in solids[one] if not solid.own)) for one in network.stretches]
    pads = Cage(tuple(box(*pad.plan, pad.z) for pad in network.pads))
    kept = trimmed([pads, *own, *others])[1:]
    return {
        one: Cage((*kept[i].solids, *kept[len(own) + i].solids), tuple(fixer.laid[one]))
        for i, one in enumerate(network.stretches)
    }
