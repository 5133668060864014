"""The side bars of a twisted beam. They are laid last, and find their way among the bars that are there."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, product

import numpy as np

from rcdraft.aci318 import anchorage, placing, torsion
from rcdraft.cage.bends import Point
from rcdraft.cage.contact import all_pieces, deepest_into
from rcdraft.cage.intervals import Interval
from rcdraft.cage.model import Array, BarSet, Cage, gathered
from rcdraft.members.beam.design.beam_design import BeamDesign
from rcdraft.members.beam.detailing.hook_room import HookRoom
from rcdraft.members.beam.detailing.joggles import joggled, set_in
from rcdraft.members.common.hooks import Hook
from rcdraft.members.flexural.detailing.laps import SHORT_STOCK, lap_starts, lapped_pieces
from rcdraft.members.flexural.detailing.lengths import whole_length
from rcdraft.rebar import BarSize
from rcdraft.structure.line import FACES, SIDES, Span, inward
from rcdraft.units import round_down, round_up

_TOUCHING, _STEP = 0.5, 10.0
_CLOSEST_ROWS, _LARGEST_BAR = 80.0, 25.5
_FIXING_COST = 90.0  # of a bar, as mm2 of steel
_THIN_BAR, _THIN_BAR_COST = 11.0, 40.0  # likewise: such bars are used only where thicker ones cannot be anchored
_SHIFTS = (0, -10, 10, -20, 20, -30, 30, -45, 45, -60, 60)  # of a row, to pass other bars
_HOOKS: tuple[tuple[anchorage.HookAngle, int], ...] = ((90, -1), (90, 1), (180, -1), (180, 1))
_MOST_TRIED, _FURTHEST_IN = 6, 2500.0


def _stretches(design: BeamDesign, everywhere: bool) -> list[list[Span]]:
    twisted = {span.name for span in design.beam.torsion.twisted}
    runs = groupby(design.beam.line.spans, lambda span: everywhere or span.name in twisted)
    return [list(spans) for is_twisted, spans in runs if is_twisted]


class _Sides:
    """`outer` are the levels of the corner bars, and `room` those between which the main bars leave the sides free."""

    def __init__(self, design: BeamDesign, cage: Cage) -> None:
        beam, web, self.m = design.beam, design.web, design.beam.materials
        self.beam, self.web, self.practice = beam, web, beam.problem.practice
        depths = {face: [web.depths(group.layers, face) for group in design.of(face)] for face in FACES}
        self.outer = [web.level(face, min(one[0] for one in depths[face])) for face in FACES]
        clear = web.largest_bar.diameter + web.layer_gap
        self.room = [web.level(face, max(one[-1] for one in depths[face]) + clear) for face in FACES]
        self.widest = torsion.widest_spacing(self.m.code)
        is_deep = placing.needs_skin_bars(self.m.code, beam.h)
        if is_deep:
            cover = beam.b / 2 - web.anchors[-1] - web.joggle
            self.widest = min(self.widest, max(100.0, placing.crack_control_spacing(self.m, cover)))
        self.are_skin = is_deep or bool(beam.problem.given.skin)
        self.stretches = _stretches(design, self.are_skin)
        self.kept = tuple(bars for bars in cage.bars if bars.role != "skin")
        pieces, radii = all_pieces(self.kept)
        if other := beam.problem.other_steel:
            pieces, radii = np.concatenate([pieces, other.pieces]), np.concatenate([radii, other.radii])
        self.fixed = self.obstacles = pieces, radii
        self._bare_rooms: dict[tuple[str, int], HookRoom] = {}
        self._rooms = self._bare_rooms
        self._laps: dict[tuple[str, float], list[float] | None] = {}

    def options(self, area: float) -> list[tuple[int, BarSize]]:
        """Rows and their size, the cheapest first."""
        if given := self.beam.problem.given.skin:
            return [(given.count // 2, given.size)]
        height = self.outer[1] - self.outer[0]
        if not area and height <= self.widest and not self.are_skin:
            return []
        least = torsion.least_bar_diameter(self.m.code, torsion.widest_spacing(self.m.code) / 2)
        sizes = [s for s in self.practice.sizes if least <= s.diameter + 1e-6 < _LARGEST_BAR] or self.practice.sizes[
            -1:
        ]
        found = []
        for size in sizes:
            rows = max(1, math.ceil(height / (self.widest - size.diameter)) - 1, math.ceil(area / 2 / size.area))
            is_crowded = rows > 1 and (self.room[1] - self.room[0]) / (rows - 1) < _CLOSEST_ROWS
            cost = rows * (size.area + _FIXING_COST + _THIN_BAR_COST * (size.diameter < _THIN_BAR))
            found.append((is_crowded, rows * is_crowded, cost, rows, size))
        return [(rows, size) for *_, rows, size in sorted(found)[:_MOST_TRIED]]

    def _pair(self, size: BarSize, path: Sequence[Point]) -> list[BarSet]:
        """A bar at each side."""
        bend = anchorage.bend_diameter(size)
        both = [BarSet("torsion", size, tuple((x, way * y, z) for x, y, z in path), bend) for way in (-1, 1)]
        return joggled(self.web, both)

    def _is_clear(self, bars: Sequence[BarSet]) -> bool:
        return deepest_into(bars, *self.obstacles)[0] < _TOUCHING

    def _clear_end(
        self, span: Span, side: int, size: BarSize, at: tuple[float, float], reaches: Interval, hook: Hook | None
    ) -> list[Point] | None:
        """The points of an end, from the body outwards, as far past the face as it can go between two `reaches`."""
        way, face, step = inward(side), span.faces[side], self.practice.rounding.bar_length
        (least, most), (y, z) = reaches, at
        if most < least - 1e-6:
            return None
        if (key := (span.name, side)) not in self._rooms:
            ends = face + way * self.beam.h * (not span.supports[side]), face - way * _FURTHEST_IN
            self._rooms[key] = HookRoom(*self.obstacles, (min(ends), max(ends)), way)
        tried = np.concatenate(
            [np.arange(round_down(most, step), least - 1e-6, -step), np.arange(most, least, -_STEP / 2)]
        )
        aside = y + self.web.joggle - set_in(self.web, face - way * most)
        end = hook.points(face, -way, aside, z) if hook else [(face, aside, z)]
        bar = BarSet("torsion", size, ((face + way * 5 * size.diameter, aside, z), *end), anchorage.bend_diameter(size))
        if not len(clear := tried[self._rooms[key].is_clear(bar, tried)]):
            return None
        return [(x - way * float(clear[0]), y, level) for x, _, level in end]

    def _end(
        self, span: Span, side: int, size: BarSize, at: tuple[float, float], apart: float, hook: Hook
    ) -> list[Point] | None:
        """Straight if that develops the bar at the face, or else with the hook."""
        beam, (y, z), step = self.beam, at, self.practice.rounding.bar_length
        edge = beam.line.end(side) + inward(side) * beam.end_cover(side)
        room = inward(side) * (span.faces[side] - edge)
        if not span.supports[side]:
            return self._clear_end(span, side, size, at, (-beam.h / 2 + room, room - step), None)
        cover, top_cast = beam.b / 2 - y - self.web.joggle - size.radius, anchorage.is_top_cast(self.m.code, z)
        ld = anchorage.least_ld(self.m, size, top_cast, cover, apart - size.diameter, stirrups=True)
        ld = round_up(anchorage.at_least_minimum(self.m.code, ld), step)
        if ld + step <= room and (straight := self._clear_end(span, side, size, at, (ld, ld), None)):
            return straight
        low, high = (self.web.level(face, self.web.covers[face] + self.web.stirrup_thickness) for face in FACES)
        if not low <= z + hook.rise * (hook.height - size.radius) <= high:
            return None
        ldh = beam.hook_length(side, size, (edge, y, z), apart, math.inf)
        return self._clear_end(span, side, size, at, (ldh, min(room, ld + beam.h)), hook)

    def _ends(
        self, spans: Sequence[Span], size: BarSize, y: float, levels: Sequence[float], apart: float
    ) -> list[list[Point] | None]:
        """With one kind of hook at both, if that can be had: that which goes furthest, out of other beams' lanes."""
        ends: list[list[Point] | None] = [None, None]
        whole: dict[float, list[list[Point] | None]] = {}
        # The long tail of a 90° hook reaches into the layers of a beam that crosses there.
        supports = [support for side in SIDES if (support := spans[-side].supports[side])]
        is_crossed = any(self.beam.line.support_at(one.x) in supports for one in self.beam.problem.crossings)
        for angle, rise in sorted(_HOOKS, key=lambda hook: is_crossed and hook[0] == 90):
            hook = Hook.standard(self.m.code, size, angle, rise)
            found = [self._end(spans[-side], side, size, (y, levels[-side]), apart, hook) for side in SIDES]
            if all(found):
                whole.setdefault(short := sum(self._short_of_edge(side, found[side]) for side in SIDES), found)
                if not short:
                    break
            ends = [old or new for old, new in zip(ends, found, strict=True)]
        return whole[min(whole)] if whole else ends

    def _short_of_edge(self, side: int, end: Sequence[Point] | None) -> float:
        """In whole steps, by which a hook in the beam's last support stands back."""
        line, step = self.beam.line, self.practice.rounding.bar_length
        if not end or len(end) < 2 or line.support_at(end[0][0]) is not line.end_support(side):
            return 0.0
        return round_down(min(abs(x - line.end(side)) for x, _, _ in end) - self.beam.end_cover(side), step)

    def _pieces(self, spans: Sequence[Span], size: BarSize, z: float) -> list[tuple[float, float]]:
        """Laps lie towards the middle of a span, where the torque is least."""
        x, step = (spans[0].x[0], spans[-1].x[1]), self.practice.rounding.cut_off
        lap = round_up(anchorage.tension_lap(self.m, size, anchorage.is_top_cast(self.m.code, z + size.diameter)), step)
        middles, stock = np.array([span.middle for span in spans]), self.practice.stock_length

        def from_middles(starts: Array) -> Array:
            return np.asarray(np.abs(starts[:, None] + lap / 2 - middles).min(axis=1) / self.beam.h / 4)

        if (key := (spans[0].name, lap)) not in self._laps:
            self._laps[key] = lap_starts(x, (lap, lap), lap, stock, from_middles, 2 * step)
        if (starts := self._laps[key]) is None:
            raise SHORT_STOCK.impossible(self.m.units, spans[0].name, 3 * lap, stock)
        return list(lapped_pieces(x, starts, lap))

    def _row(
        self, spans: Sequence[Span], size: BarSize, y: float, z: float, apart: float, forced: bool
    ) -> list[BarSet] | None:
        """One that is `forced` is laid whatever is in its way, and runs to the supports' centres if it cannot end."""
        pieces, laid = self._pieces(spans, size, z), list[BarSet]()
        levels = [z + size.diameter * (index % 2) for index in range(len(pieces))]
        paths = [[(low, y, at), (high, y, at)] for (low, high), at in zip(pieces, levels, strict=True)]
        through = [(spans[0].faces[0] + self.beam.h, y, z), (spans[-1].faces[1] - self.beam.h, y, z)]
        if len(spans) > 1 and not forced and not self._is_clear(self._pair(size, through)):
            return None
        for side, end in enumerate(self._ends(spans, size, y, levels, apart)):
            if not end:
                if not forced:
                    return None
                end = [(spans[-side].x[side] + inward(side) * self.beam.problem.cover, y, levels[-side])]
            paths[-side] = [*paths[-1][:-1], *end] if side else [*end[::-1], *paths[0][1:]]
        for path in paths:
            if len(path) == 2:
                step = self.practice.rounding.bar_length
                low, high = whole_length((path[0][0], path[1][0]), step, room=(step * bool(laid), step))
                path[:] = (low, *path[0][1:]), (high, *path[1][1:])
            laid += self._pair(size, path)
        return laid if forced or self._is_clear(laid) else None

    def laid(self, rows: int, size: BarSize, forced: bool = False) -> list[BarSet] | None:
        """Against the stirrups, or else in line with the corner bars, which have a way through the joints."""
        web, bars, self.obstacles, self._rooms = self.web, list[BarSet](), self.fixed, self._bare_rooms
        track = web.anchors[-1] + max(0.0, web.largest_bar.radius - size.radius)
        against = web.hoops[0] - web.joggle - web.stirrup.radius - size.radius
        places = dict.fromkeys(min(y, against) for y in (track if web.joggle else against, track, web.anchors[-1]))
        levels = np.linspace(self.outer[0], self.outer[1], rows + 2)[1:-1]
        if levels[0] < self.room[0] or levels[-1] > self.room[1]:
            levels = np.linspace(self.room[0], self.room[1], rows) if rows > 1 else np.array([sum(self.room) / 2])
        pitch = float(np.diff(levels).min(initial=math.inf))
        slack = self.widest - size.diameter - (self.outer[1] - self.outer[0]) / (rows + 1)
        slack = max(0.0, min(slack / min(rows, 2), (pitch - _CLOSEST_ROWS) / 2))
        for spans, level in product(self.stretches, levels.tolist()):
            level = round_down(level, _STEP / 2) if slack >= _STEP / 2 else level
            shifts = [
                dz for dz in _SHIFTS if abs(dz) <= slack - _STEP / 2 and self.room[0] <= level + dz <= self.room[1]
            ]
            tries = [(y, level + dz, False) for dz, y in product(shifts or [0], places)]
            tries += [(track, level, True)] * forced
            found = (self._row(spans, size, y, z, min(2 * y, pitch - 2 * slack * (rows > 1)), f) for y, z, f in tries)
            if not (row := next(filter(None, found), None)):
                return None
            bars += row
            (pieces, radii), self._rooms = all_pieces(row), {}
            self.obstacles = np.concatenate([self.obstacles[0], pieces]), np.concatenate([self.obstacles[1], radii])
        return bars


def _in_sets(bars: Sequence[BarSet]) -> Iterator[BarSet]:
    """Rows of one shape are one set."""
    sets: dict[object, BarSet] = {}
    for one in gathered(bars):
        z = one.path[0][2]
        key = tuple(np.round(np.array(one.path) - (0, 0, z), 2).ravel()), one.offsets
        first = sets.setdefault(key, replace(one, offsets=()))
        rise = z - first.path[0][2]
        sets[key] = replace(first, offsets=(*first.offsets, *((dx, dy, rise) for dx, dy, _ in one.offsets)))
    yield from sets.values()


def with_torsion_bars(design: BeamDesign, cage: Cage, area: float) -> Cage:
    """`area` is what both sides need together. They take the place of any skin bars. Raises Impossible."""
    if not design.web.legs:
        return cage
    sides = _Sides(design, cage)
    if not (options := sides.options(area)):
        return cage
    bars = next(filter(None, (sides.laid(*option) for option in options)), None) or sides.laid(*options[0], forced=True)
    return replace(cage, bars=(*sides.kept, *_in_sets(bars or ())))
