"""The sets of a whole floor in plan: each bar and its range line stand where the others leave most room."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from rcdraft.cage.layers import at_positions, axis_of, extent_of, level_of, positions_of, unfolded
from rcdraft.cage.model import BarSet
from rcdraft.drafting.drawing import XY
from rcdraft.drafting.sketch import Sketch
from rcdraft.drafting.text.lettering import LINE_PITCH, width_of
from rcdraft.members.floor.views.plan import Plan
from rcdraft.structure.grid import AXES, Edge
from rcdraft.structure.holes import void_of
from rcdraft.structure.sized_floor import SizedFloor

_TICK, _HOOK, _CLEAR = 1.0, 1.6, 2.5
_LEAST_SHOWN, _FAR = 800.0, 1e9
_NEAR_AN_EDGE, _TOUCHING = 75.0, 3.0
_SHARES = [0.5 + way * n / 30 for n in range(14) for way in (1, -1)]


class Names(NamedTuple):
    """A set's size and spacing in words, on one line and on two, and by their letter in the legend."""

    full: str
    folded: str
    short: str


class _Lines:
    """On paper, by the axis along which they run: the place across it, and the two ends."""

    def __init__(self, sketch: Sketch, sized: SizedFloor) -> None:
        self.wanted, grid = 2.6 * sketch.letter, sized.floor.grid
        self.lines: list[list[tuple[float, float, float]]] = [
            [(at / sketch.scale, -np.inf, np.inf) for at in grid.lines[1 - axis]] for axis in AXES
        ]
        for edge in (*sized.floor.walls, *sized.floor.beams):
            at, (low, high) = grid.lines[1 - edge.axis][edge.line], grid.stretch(edge)
            for face in (at - sized.reach(edge, 0), at + sized.reach(edge, 1)):
                self.lines[edge.axis].append((face / sketch.scale, low / sketch.scale, high / sketch.scale))
        for void in (void_of(sized, hole) for hole in sized.floor.holes):  # which bars and their ranges keep out of
            for axis in AXES:
                across = np.arange(*sketch.at(*void[1 - axis]), 1.0).tolist()
                self.lines[axis] += [(at, *sketch.at(*void[axis])) for at in across]

    def place(self, axis: int, ends: XY, between: XY, liked: float, gap: float) -> float:
        """The place with room nearest to the share `liked` of the way across. Lines in a row keep `gap` apart."""
        others = np.array([at for at, low, high in self.lines[axis] if low < ends[1] + gap and ends[0] < high + gap])
        shares = np.array(sorted(_SHARES, key=lambda share: abs(share - liked)))
        options = between[0] + (between[1] - between[0]) * shares
        best = float(options[np.abs(options[:, None] - others).min(axis=1).clip(max=self.wanted).argmax()])
        self.lines[axis].append((best, *ends))
        return best

    def clear(self, axis: int, across: float, ends: XY, width: float) -> list[float]:
        """The middles of the stretches of a line where no other crosses words of this width, the longest first."""
        near = (at for at, low, high in self.lines[1 - axis] if low - self.wanted < across < high + self.wanted)
        stops = sorted({*ends, *(at for at in near if ends[0] < at < ends[1])})
        return [(a + b) / 2 for a, b in sorted(pairwise(stops), key=lambda s: s[0] - s[1]) if b - a > width + _CLEAR]


def _reaches(sized: SizedFloor, bars: BarSet) -> Iterator[tuple[int, float]]:
    """For each end that stops in a span: its side, and how far it is from the last support that the bar crosses."""
    axis, grid, (low, high) = axis_of(bars), sized.floor.grid, extent_of(bars)
    row = int(np.searchsorted(grid.lines[1 - axis], np.median(positions_of(bars)))) - 1
    edges = (Edge(1 - axis, line, row) for line in range(len(grid.lines[axis])))
    halves = [(sized.floor.centre_line(edge), sized.width(edge) / 2) for edge in edges]
    crossed = [(at - half, at + half) for at, half in halves if half and low < at + half and at - half < high]
    for side, reach in enumerate((crossed[0][0] - low, high - crossed[-1][1]) if crossed else ()):
        if reach > 1 and abs(bars.path[-side][2] - bars.path[1 - 3 * side][2]) < 1e-6 and len(bars.path) > 1:
            straight_end = abs(bars.path[-side][axis] - (low, high)[side]) < 1e-6
            if straight_end:
                yield side, reach


def _ends_at_an_edge(sized: SizedFloor, bars: BarSet, side: int) -> bool:
    axis, grid = axis_of(bars), sized.floor.grid
    beyond = extent_of(bars)[side] + (2 * side - 1) * _NEAR_AN_EDGE, float(np.median(positions_of(bars)))
    i, j = (int(np.searchsorted(grid.lines[a], beyond[a != axis])) - 1 for a in AXES)
    return (i, j) not in sized.floor.panel_at


def _is_hooked(bars: BarSet, side: int) -> bool:
    end = sorted((bars.path[0], bars.path[-1]), key=lambda point: point[axis_of(bars)])[side]
    return abs(end[2] - level_of(bars)) > 2 * bars.size.diameter


def _laps(bars: BarSet, sets: Sequence[BarSet]) -> dict[int, float]:
    """By the side of each end that lies against bars which carry it on: the length of that lap.

    Bars that are both hooked there are each anchored in a support, and do not lap.
    """
    (low, high), found = extent_of(bars), {}
    for other in (one for one in sets if (axis_of(one), one.count) == (axis_of(bars), bars.count)):
        start, end = extent_of(other)
        aside = np.abs(np.sort(positions_of(other)) - np.sort(positions_of(bars))).max()
        if np.hypot(aside, level_of(other) - level_of(bars)) < bars.size.radius + other.size.radius + _TOUCHING:
            if start < low < end < high and not (_is_hooked(bars, 0) and _is_hooked(other, 1)):
                found[0] = end - low
            elif low < start < high < end and not (_is_hooked(bars, 1) and _is_hooked(other, 0)):
                found[1] = high - start
    return found


def _in_window(plan: Plan, bars: BarSet) -> BarSet | None:
    """Those of a set that a part of a plan shows: none if they only just reach into it."""
    if not plan.window.part:
        return bars
    axis = axis_of(bars)
    (first, last), (low, high) = plan.window.ends(1 - axis), plan.window.within(axis, extent_of(bars))
    lines = plan.sized.floor.grid.lines[1 - axis]
    # Bars at the slab's own edge lie beyond the outermost line.
    first, last = -np.inf if first == lines[0] else first, np.inf if last == lines[-1] else last
    positions = [position for position in positions_of(bars).tolist() if first <= position < last]
    length = extent_of(bars)[1] - extent_of(bars)[0]
    return at_positions(bars, positions) if positions and high - low >= min(length / 4, _LEAST_SHOWN) else None


def _along(plan: Plan, bars: BarSet) -> XY:
    """The ends of what is shown of a bar, on paper."""
    return plan.sketch.at(*np.clip(extent_of(bars), *plan.shown[axis_of(bars)]).tolist())


def _draw_set(
    plan: Plan, bars: BarSet, upper: bool, names: Names, place: XY, lines: _Lines, laps: Mapping[int, float]
) -> bool:
    """Returns whether it had no room for its full name."""
    sketch, sized = plan.sketch, plan.sized
    axis, (row, station), letter = axis_of(bars), place, sketch.letter

    def at(along: float, across: float) -> XY:
        return (across, along) if axis else (along, across)

    (low, high), (start, stop) = _along(plan, bars), plan.shown[axis]
    first, last = (float(end) / sketch.scale for end in (positions_of(bars).min(), positions_of(bars).max()))
    # Hooks and cranks are shown turned into the plane of the paper.
    corners = unfolded(bars)
    base, depth = level_of(bars), max(float(np.ptp([z for _, z in corners])), 1.0)
    if plan.window.part:
        pieces = shapely.clip_by_rect(shapely.LineString(corners), start, -_FAR, stop, _FAR)
        corners = list(max(shapely.get_parts(pieces), key=lambda piece: piece.length).coords)
    points = [at(along / sketch.scale, row + _HOOK * (z - base) / depth) for along, z in corners]
    layer = "slab_top_bars" if upper else "slab_bars"
    sketch.line(layer, *points, mark=bars.mark)
    if last > first:
        sketch.line("dimensions", at(station, first), at(station, last))
        for end, way in ((first, 1), (last, -1)):
            wings = [at(station + side * _TICK / 2, end + way * 1.5 * _TICK) for side in (-1, 1)]
            sketch.line("dimensions", wings[0], at(station, end), wings[1])
        sketch.circle("dimensions", at(station, row), 0.6)
    gap, name, width = 0.5 * letter + 0.9, names.short, width_of(names.short, letter)
    # Along the bar if it can be, or else along its range; with its mark on a second line if need be.
    ways = (axis, row, (low, high)), (1 - axis, station, (first, last))
    roomy = [
        (words, along, across, middles)
        for along, across, ends in ways
        for words in (names.full, names.folded)
        if (middles := lines.clear(along, across, ends, width_of(words, letter)))
    ]
    on_bar = [at(low + (high - low) * share, row + way * gap) for share in _SHARES for way in (1, -1)]
    targets = [at(low + (high - low) * share, row) for share in (0.6, 0.85, 0.3)]
    leans = [(dx * far * letter, dy * far * letter) for far in (2, 4) for dx in (1, -1) for dy in (1, -1)]
    reaches = [(t, (t[0] + dx, t[1] + dy)) for dx, dy in leans for t in targets]

    def call(words: str, spots: Sequence[XY] = (), upright: int = 0) -> None:
        """Words that cannot stand beside their line get a leader."""
        sketch.callout(words, reaches, bars.mark, [(spot, (0.5, 0.5)) for spot in spots], angle=90 * upright)

    if roomy:
        words, own, across, middles = roomy[0]
        off = gap + words.count("\n") * LINE_PITCH * letter / 2
        slid = (middle + shift for shift in (0.0, -_CLEAR, _CLEAR) for middle in middles)
        spots = [(across + way * off, c) if own else (c, across + way * off) for c in slid for way in (1, -1)]
        call(words, spots, own)
    elif width < 0.3 * (high - low):
        call(name, on_bar, axis)
    elif width < 0.45 * (last - first):
        along = sorted((first + (last - first) * share for share in _SHARES), key=lambda c: abs(c - row))
        spots = [at(station + way * gap, c) for c in along for way in (-1, 1)]
        call(name, spots, 1 - axis)
    else:
        call(name)
    at_ends = {
        side: sketch.look.units.length(reach) + " from face" * (not upper) for side, reach in _reaches(sized, bars)
    }
    if 0 in laps:  # it is set out from the bars before it, which give the lap
        at_ends.pop(0, None)
    if 1 in laps:
        at_ends[1] = f"Lap {sketch.look.units.length(laps[1])}"
    for side, words in at_ends.items():
        if not start < extent_of(bars)[side] < stop or (not upper and _ends_at_an_edge(sized, bars, side)):
            continue
        end, out = (low, high)[side], 2 * side - 1
        half = width_of(words, letter) / 2 + 0.8
        spots = [
            at(end + out * half, row),
            *(at(end + out * n * half, row + w * gap) for n in (0, -1, 1) for w in (-1, 1)),
        ]
        sketch.label(words, [(spot, (0.5, 0.5)) for spot in spots], bars.mark, angle=90 * axis, layer="dimensions")
    return not roomy


def draw_floor_sets(plan: Plan, sets: Sequence[tuple[BarSet, bool, Names]]) -> set[str]:
    """Each set comes with whether it is at the top, and its names. Returns the marks that need the legend."""
    sketch, lines, places = plan.sketch, _Lines(plan.sketch, plan.sized), []
    sets = [(shown, upper, name) for bars, upper, name in sets if (shown := _in_window(plan, bars))]
    ranges = [
        (_along(plan, bars), sketch.at(float(positions_of(bars).min()), float(positions_of(bars).max())))
        for bars, _, _ in sets
    ]
    for (bars, upper, _), (along, across) in zip(sets, ranges, strict=True):
        places.append(lines.place(axis_of(bars), along, across, 0.55 if upper else 0.35, 9 * sketch.letter))
    stations = [
        lines.place(1 - axis_of(bars), across, along, 0.5, 0.0)
        for (bars, _, _), (along, across) in zip(sets, ranges, strict=True)
    ]
    keyed, bottom = set(), [bars for bars, upper, _ in sets if not upper]
    for (bars, upper, names), row, station in zip(sets, places, stations, strict=True):
        if _draw_set(plan, bars, upper, names, (row, station), lines, {} if upper else _laps(bars, bottom)):
            keyed.add(bars.mark)
    return keyed
