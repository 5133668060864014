"""The cross-section of a beam's cage: its stirrups, and the places in them where bars can lie and pass the joints."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Literal

from rcdraft.aci318 import anchorage, placing
from rcdraft.aci318.seismic.beams import unheld_bars
from rcdraft.cage.clearance import first_clear, last_clear, nudged
from rcdraft.cage.intervals import Interval, merged
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.rebar import Bars, BarSize, Layers
from rcdraft.structure.line import FACES, Face, Support
from rcdraft.units import round_up

# Which bars of a layer have room for another to be lapped beside them.
LapRoom = Literal["corners", "all"] | None
# How the corner bars get past a column's bars: straight inside them, in a cage that is narrowed if need be;
# joggled to pass inside them, in stirrups of full width; or outside them, while other bars go through the core.
Passing = Literal["inside", "joggled", "outside"]
_NARROWER_BY = 60.0  # at most, to pass inside the bends of another beam's hooks
_THIN_SUPPORT = 8.25, 205  # room for hooks that leaves a second layer little over the shortest ldh
_WIDTH_OVER_DEPTH = 2.5  # a millimetre of side cover is worth this much of top or bottom cover


@dataclass(frozen=True)
class Web:
    """Concentric closed stirrups, and a cross-tie in the middle if `legs` is odd. A lintel may have none.

    A cage that is `narrowed` meets 24.3.2 with its corner bars alone, so that hooked bars can stand far apart.
    The bar that a cross-tie holds is in the middle; or beside it, to have the `leg_centred`.
    """

    beam: Beam
    stirrup: BarSize
    legs: int
    largest_bar: BarSize
    narrowed: bool = False
    passing: Passing = "inside"
    leg_centred: bool = False
    _places: dict[object, tuple[tuple[float, ...], bool]] = field(default_factory=dict, compare=False, repr=False)

    @property
    def stirrup_thickness(self) -> float:
        return self.stirrup.diameter if self.legs else 0.0

    @cached_property
    def bend_diameter(self) -> float:
        """Larger than standard where a large corner bar, cranked at a lap, would foul the stirrup's hook."""
        clearing = math.sqrt(2) * (self.largest_bar.diameter + self.stirrup.diameter - 1.8) - self.stirrup.diameter
        return max(anchorage.hoop_bend_diameter(self.stirrup), round_up(clearing, self.stirrup.diameter))

    @cached_property
    def spacer(self) -> Bars:
        """One bar from stock, or thin ones on top of each other. Another beam's bars may pass in the gap."""
        problem = self.beam.problem
        gap = max(placing.layer_gap(problem.materials.code), self.largest_bar.diameter * bool(problem.crossings))
        stacks = [Bars(math.ceil(gap / size.diameter - 1e-6), size) for size in problem.practice.sizes]
        return min(stacks, key=lambda bars: bars.count * (bars.size.diameter + 6))

    @property
    def layer_gap(self) -> float:
        return self.spacer.count * self.spacer.size.diameter

    def least_tail_gap(self, side: int, size: BarSize) -> float:
        """Between the hooks of two layers. In a thin support they nest closer than the layers lie."""
        is_thin = self.beam.hook_room(side) < self.beam.materials.units.pick(*_THIN_SUPPORT)
        return (
            min(size.diameter, self.layer_gap)
            if is_thin and not self.beam.problem.has_ductile_joints
            else self.layer_gap
        )

    @property
    def seat(self) -> float:
        """From a stirrup's centre line to its corner bar."""
        return self.stirrup.radius + self.bend_diameter / 2

    def _corner(self, side_cover: float) -> float:
        """The y of a corner bar."""
        inset = self.stirrup.radius + self.seat if self.legs else self.largest_bar.radius
        return self.beam.b / 2 - side_cover - inset

    @cached_property
    def half_opening(self) -> float:
        """Half the width that is inside the bars of every column."""
        return min(map(self.beam.half_opening, self.beam.line.supports))

    @cached_property
    def opening_start(self) -> float | None:
        """Where the columns' cores begin, if any is to one side of the centre line."""
        starts = map(self.beam.opening_start, self.beam.line.supports)
        return max((start for start in starts if start is not None), default=None)

    @cached_property
    def _uprights(self) -> list[Interval]:
        if other := self.beam.problem.other_steel:
            return other.walls
        columns = [
            (s.below.across / 2, core) for s in self.beam.line.supports if s.below for core in self.beam.cores(s)
        ]
        corners = [(core.half_opening, half - core.inset) for half, core in columns]
        return merged([*corners, *((-high, -low) for low, high in corners)])

    @cached_property
    def _walls(self) -> list[Interval]:
        """The y that are closed to the bars between the corners, once the layers have their levels."""
        if not (other := self.beam.problem.other_steel):
            return self._uprights
        r = self.largest_bar.radius
        levels = (self.level(face, self.covers[face] + self.stirrup_thickness + r) for face in FACES)
        return merged([*self._uprights, *(taken for z in levels for taken in other.bends_at(z, r))])

    def _is_clear(self, y: float, taken: Sequence[Interval]) -> bool:
        edge = y - self.largest_bar.radius
        return first_clear(edge, self.largest_bar.diameter, taken) == edge

    def _closed(self, face: Face, corner: float, size: BarSize) -> list[Interval]:
        """The depths from a face at which the centre of a bar would meet other members' steel."""
        if not (other := self.beam.problem.other_steel):
            return []
        levels, h = other.levels(round(corner, 3), size.radius), self.beam.h
        if face == "bottom" and other.seats:  # it rests on the bars of the beams that carry it
            return merged([(0.0, max(other.seats.values()) + size.radius), *levels])
        return levels if face == "bottom" else [(h - top, h - bottom) for bottom, top in reversed(levels)]

    def _cover(self, face: Face, corner: float) -> float:
        start = self.beam.problem.cover + self.stirrup_thickness + self.largest_bar.radius
        closed = self._closed(face, corner, self.largest_bar)
        inset = first_clear(start, 0.0, closed) - start
        # A whole step, if the bar is still clear there.
        rounded = round_up(inset, self.beam.materials.units.pick(0.125, 1))
        fits = first_clear(start + rounded, 0.0, closed) == start + rounded
        return self.beam.problem.cover + (rounded if fits else inset)

    @cached_property
    def _least_side_cover(self) -> float:
        beam, cover = self.beam, self.beam.problem.cover
        if not self.narrowed:
            return cover
        top = self._cover("top", self._corner(cover)) + self.stirrup_thickness
        widest = placing.crack_control_spacing(beam.materials, top)
        return max(cover, round_up(self._corner(0.0) - widest / 2, beam.materials.units.pick(0.25, 5)))

    @cached_property
    def _passing_cover(self) -> float:
        """The side cover that the stirrups would have if the corner bars ran straight through the joints."""
        units, pitch = self.beam.materials.units, self.pitch(self.largest_bar)
        if 2 * self._corner(rounded := self._cover_to_pass(units.pick(0.125, 5))) >= pitch:
            return rounded
        # In a column no wider than a thin beam, two bars have not a whole step to spare.
        exact = self._cover_to_pass(units.pick(0.0625, 1))
        return exact if 2 * self._corner(exact) >= pitch else rounded

    def _cover_to_pass(self, step: float) -> float:
        least, r = self._least_side_cover, self.largest_bar.radius
        widest = math.inf if self.passing == "outside" else self.half_opening + 0.05
        covers = (least + step * count for count in range(max(0, int((self._corner(least) - r) / step))))
        clear = [c for c in covers if self._corner(c) + r <= widest and self._is_clear(self._corner(c), self._uprights)]
        near = [cover for cover in clear if cover <= clear[0] + _NARROWER_BY] or [least]
        best, lost = near[0], math.inf
        for cover in near:
            if _WIDTH_OVER_DEPTH * cover + 2 * self.beam.problem.cover >= lost:
                break
            loss = _WIDTH_OVER_DEPTH * cover + sum(self._cover(face, self._corner(cover)) for face in FACES)
            best, lost = (cover, loss) if loss < lost else (best, lost)
        return best

    @property
    def side_cover(self) -> float:
        return self._least_side_cover if self.passing == "joggled" else self._passing_cover

    @property
    def joggle(self) -> float:
        """How much nearer to the middle a corner bar lies in a column than in its stirrups."""
        return self._passing_cover - self.side_cover

    def is_joggled_at(self, support: Support) -> bool:
        """Not in a column so wide that the bar is well clear of its bars as it is."""
        edge = self.anchors[-1] + self.joggle + self.largest_bar.radius
        return bool(self.joggle and support.below) and edge + _NARROWER_BY > self.beam.half_opening(support)

    @cached_property
    def covers(self) -> dict[Face, float]:
        """To the stirrup: more than the cover where the outer layer must pass inside another beam's."""
        return {face: self._cover(face, self._corner(self._passing_cover)) for face in FACES}

    def _clear_place(self, y: float, within: float) -> float:
        """The nearest to y that no upright bar takes, and that keeps a bar's surface inside ±`within`."""
        r = self.largest_bar.radius
        edge = min(y, within - r) - r
        options = first_clear(edge, 2 * r, self._walls), last_clear(edge, 2 * r, self._walls)
        return r + min(options, key=lambda at: (at < 0 or at + 2 * r > within + 0.05, abs(at - edge)))

    @property
    def _innermost(self) -> float:
        """The least y of a bar that passes through every column."""
        return -math.inf if self.opening_start is None else self.opening_start + self.largest_bar.radius

    @cached_property
    def hoops(self) -> tuple[float, ...]:
        """Half the width of each stirrup along its centre line, outermost first. The innermost serves the core."""
        outer, count = self.beam.b / 2 - self.side_cover - self.stirrup.radius, self.legs // 2
        if count > 1 and self.beam.problem.seismic == "special":  # each holds bars, so they are spread as bars are
            corner = self._corner(self._passing_cover)
            places, fit = self._bay((-corner, corner), self.legs - 2, self.largest_bar, 0.0)
            if fit:
                return outer, *(y + self.seat for y in places[:-count:-1])
        inner = (
            self._clear_place(
                max(outer * (1 - 2 * index / (self.legs - 1)) - self.seat, self._innermost),
                self.half_opening if index == count - 1 else math.inf,
            )
            for index in range(1, count)
        )
        return (outer, *(y + self.seat for y in inner)) if self.legs else ()

    @property
    def can_be_bent(self) -> bool:
        """Whether its outer stirrup is as wide as its own two bends."""
        return not self.legs or 2 * self.hoops[0] >= anchorage.hoop_bend_diameter(self.stirrup) + self.stirrup.diameter

    @cached_property
    def middle(self) -> float:
        """The y of the bars that a cross-tie holds."""
        return self.seat if self.legs % 2 and (self.leg_centred or not self._is_clear(0.0, self._walls)) else 0.0

    @property
    def leg_spacing(self) -> float:
        legs = sorted([*self.hoops, *(-half for half in self.hoops), *[self.middle - self.seat] * (self.legs % 2)])
        return max((b - a for a, b in pairwise(legs)), default=0.0)

    @cached_property
    def anchors(self) -> tuple[float, ...]:
        """Where the bars that run the whole length pass the joints, from -y to +y.

        They are those in the stirrups' corners, and two more through the core if none of these is in it.
        """
        half = [self._corner(self._passing_cover), *(hoop - self.seat for hoop in self.hoops[1:])]
        if half[-1] + self.largest_bar.radius > self.half_opening + 0.05:
            half.append(self._clear_place(half[-1] - self.pitch(self.largest_bar), self.half_opening))
        if self.opening_start is not None and self.beam.problem.perimeter and self.in_columns(half) < 2:
            beside = (self._clear_place(y - self.pitch(self.largest_bar), self.half_opening) for y in half[::-1])
            roomy = (y for y in beside if all(abs(y - one) >= self.pitch(self.largest_bar) - 1e-6 for one in half))
            half = sorted([*half, *[y for y in roomy if self.is_in_opening(y)][:1]], reverse=True)
        return (*(-y for y in half), *[self.middle] * (self.legs % 2), *reversed(half))

    def is_in_opening(self, y: float) -> bool:
        """Or its mirror image is, where a column is to one side."""
        return self._innermost - 0.05 <= abs(y) <= self.half_opening + 0.05 - self.largest_bar.radius

    def in_columns(self, places: Sequence[float]) -> int:
        """How many of the bars there pass through every column."""
        return sum(self.is_in_opening(y) and (self.opening_start is None or y > 0) for y in places)

    @property
    def is_open(self) -> bool:
        """Whether the bars that run the whole length have a way through the joints."""
        inner = all(self._is_clear(y, self._walls) for y in self.anchors[1:-1])
        return inner and self._is_clear(self.anchors[-1], self._uprights)

    def depths(self, layers: Layers, face: Face) -> tuple[float, ...]:
        """From the face to the centre of each layer. In a beam that others cross, all sizes keep to one pitch."""
        depths, reached = list[float](), self.covers[face] + self.stirrup_thickness
        for layer in layers.layers:
            depth = reached + layer.size.radius
            if depths:
                depth = first_clear(depth, 0.0, self._closed(face, self.anchors[-1], layer.size))
            depths.append(depth)
            thickness = (self.largest_bar if self.beam.problem.crossings else layer.size).diameter
            reached = depth - layer.size.radius + thickness + self.layer_gap
        return tuple(depths)

    def level(self, face: Face, depth: float) -> float:
        return depth if face == "bottom" else self.beam.h - depth

    def d(self, layers: Layers, face: Face) -> float:
        moment = sum(layer.area * depth for layer, depth in zip(layers.layers, self.depths(layers, face), strict=True))
        return self.beam.h - moment / layers.area

    def pitch(self, size: BarSize) -> float:
        """25.2.1; beside an inner leg, also room for the leg."""
        pitch = size.diameter + placing.clear_spacing(self.beam.materials, size)
        return max(pitch, self.seat + self.stirrup.radius + size.radius) if self.legs > 2 else pitch

    def _bay(self, within: Interval, count: int, size: BarSize, width: float) -> tuple[list[float], bool]:
        """The starts of `count` slots between two anchors, clear of upright steel; and whether they fit."""
        gap = (within[1] - within[0] - count * width) / (count + 1)
        even = [within[0] + gap + (gap + width) * step for step in range(count)]
        least, r = self.pitch(size), size.radius
        if gap < least - 1e-3 or not self._walls:
            return even, gap >= least - 1e-3
        found = nudged(
            [y - r for y in even], width + 2 * r, least - 2 * r - 1e-3, (within[0] + r, within[1] - r), self._walls
        )
        return (even, False) if found is None else ([y + r for y in found], True)

    def _laid(self, count: int, size: BarSize, room: LapRoom) -> tuple[tuple[float, ...], bool]:
        """The anchors, and the other bars in pairs wherever there is most room. An odd one takes the middle bay."""
        beside = size.diameter if room else 0.0
        width, left = beside if room == "all" else 0.0, self.anchors[: len(self.anchors) // 2]
        has_middle_bay = len(self.anchors) % 2 == 0
        bays = [(a + beside, b) for a, b in pairwise(left)]
        bays.append((left[-1] + beside, -left[-1] - beside if has_middle_bay else -self.middle - beside))
        steps, extra = [1] * (len(bays) - 1) + [2 if has_middle_bay else 1], max(0, count - len(self.anchors))
        counts = [0] * (len(bays) - 1) + [extra % 2 * has_middle_bay]

        def merit(index: int) -> tuple[bool, float]:
            low, high = bays[index]
            fits = self._bay(bays[index], counts[index] + steps[index], size, width)[1]
            return fits, round((high - low) / (counts[index] + steps[index] / 2 + 0.5), 3)

        for _ in range(extra // 2):
            index = max(range(len(bays)), key=merit)
            counts[index] += steps[index]
        laid = [self._bay(bay, number, size, width) for bay, number in zip(bays, counts, strict=True)]
        places = list(self.anchors)
        for (starts, _), step in zip(laid, steps, strict=True):
            # Each bar takes the outer side of its slot.
            own = [start + width * (2 * start + width > -1e-6) for start in starts]
            places += own if step == 2 else [*own, *(-y for y in own)]
        found = tuple(sorted(round(y, 4) for y in places))
        return found, len(places) == count and all(fits for _, fits in laid) and self._can_hold(found, size)

    def _can_hold(self, places: Sequence[float], size: BarSize) -> bool:
        """18.6.4.2: whether the hoops of a special frame support a layer's bars."""
        if self.beam.problem.seismic != "special":
            return True
        half = self.anchors[: self.legs // 2]
        loose, _, from_held = unheld_bars(places, [*half, *[self.middle] * (self.legs % 2), *(-y for y in half[::-1])])
        near = placing.unsupported_bar_distance(self.beam.materials.code) + size.diameter
        return loose <= 1 and from_held + self.joggle <= near

    def _lay(self, count: int, size: BarSize, room: LapRoom) -> tuple[tuple[float, ...], bool]:
        if (key := (count, size, room)) not in self._places:
            self._places[key] = self._laid(count, size, room)
        return self._places[key]

    def places(self, count: int, size: BarSize, room: LapRoom = None) -> tuple[float, ...]:
        """From -y to +y. There is one more than `count` where the middle must be left empty."""
        return self._lay(count + (len(self.anchors) % 2 and not count % 2), size, room)[0]

    def holds(self, count: int, size: BarSize, room: LapRoom = None) -> bool:
        return self._lay(count, size, room)[1]

    def counts(self, size: BarSize, room: LapRoom = None) -> list[int]:
        """The numbers of bars that a layer can have, the least first."""
        found, count = list[int](), len(self.anchors)
        while count <= (found[-1] + 2 if found else len(self.anchors)):
            found += [count] * self.holds(count, size, room)
            count += 1
        return found

    def crack_spacing(self, count: int, size: BarSize) -> float:
        """The widest between the bars of an outer layer."""
        first, *middle, last = self.places(count, size)
        return max(b - a for a, b in pairwise([first - self.joggle, *middle, last + self.joggle]))

    def crack_limit(self, face: Face) -> float:
        """24.3.2"""
        return placing.crack_control_spacing(self.beam.materials, self.covers[face] + self.stirrup_thickness)
