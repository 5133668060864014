"""What ties a floor's bands together: room for every bar, corner and supporting bars, and the concrete."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np
import shapely
from numpy.typing import ArrayLike

from rcdraft.aci318 import flexure
from rcdraft.cage.intervals import Interval
from rcdraft.cage.joining import trimmed
from rcdraft.cage.layers import at_positions, axis_of, extent_of, flat_hook_width, level_of, positions_of, swapped
from rcdraft.cage.model import Array, BarSet, Cage, Solid, box
from rcdraft.members.slab.detailing.cage import centred, crossing_bars, kept_from
from rcdraft.members.slab.problem.ribs import cross_ribs
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.rebar import Spaced
from rcdraft.structure.band import Corner
from rcdraft.structure.grid import AXES
from rcdraft.structure.holes import RIM_OF_A_HOLE, voids
from rcdraft.structure.line import FACES, Face, inward
from rcdraft.structure.sized_floor import SizedFloor, SlabBody
from rcdraft.units import UNIT_WIDTH, round_down, round_up

_NEAR = 100.0


def room_of(strip: Strip, bars: BarSet) -> tuple[ArrayLike, ArrayLike]:
    """How far across each bar may be moved: within its band, or its rib."""
    positions, inside, (low, high) = positions_of(bars), strip.cover + bars.size.radius, strip.band
    if not strip.ribs:
        return min(low + inside, positions.min()), max(high - inside - flat_hook_width(bars), positions.max())
    centres, play = np.array(strip.rib_centres), strip.b / 2 - inside + 1e-6
    if bars.role == "distribution":
        centres = np.array([sum(rib) / 2 for span in strip.line.spans for rib in cross_ribs(strip, span)])
    own = centres[np.abs(positions[:, None] - centres).argmin(axis=1)]
    return own - play, own + play


def _kept_from_stirrups(bars: BarSet, stirrups: BarSet) -> Iterator[tuple[float, float]]:
    """For bars of a solid slab that run on along the ribs, at the level of their stirrups' hooks."""
    across, apart = 1 - axis_of(bars), bars.size.radius + stirrups.size.radius
    low, high = stirrups.line.min(axis=0), stirrups.line.max(axis=0)
    if bars.spacing and high[across] > low[across] and low[2] - apart < level_of(bars) < high[2] + apart - 0.1:
        for offset in {offset[across] for offset in stirrups.offsets}:
            yield (low[across] + high[across]) / 2 + offset, (high[across] - low[across]) / 2 + apart


class Mat:
    """The bars fixed so far, each with its slab."""

    def __init__(self) -> None:
        self.sets: list[tuple[int, BarSet]] = []
        self._boxes: list[list[float]] = []

    def copy(self) -> Mat:
        other = Mat()
        other.sets, other._boxes = list(self.sets), list(self._boxes)
        return other

    @staticmethod
    def _box(bars: BarSet) -> list[float]:
        path, offsets, r = np.array(bars.path), np.array(bars.offsets), bars.size.radius - 0.05
        return [*(path.min(axis=0) + offsets.min(axis=0) - r), *(path.max(axis=0) + offsets.max(axis=0) + r)]

    def put(self, slab: int, bars: BarSet) -> BarSet:
        """Exactly where they are set out. Later bars keep clear of them."""
        self.sets.append((slab, bars))
        self._boxes.append(self._box(bars))
        return bars

    def _near(self, bars: BarSet) -> list[BarSet]:
        own, boxes, more = np.array(self._box(bars)), np.array(self._boxes).reshape(-1, 6), (_NEAR, _NEAR, 0.0)
        near = ((boxes[:, :3] < own[3:] + more) & (own[:3] - more < boxes[:, 3:])).all(axis=1)
        return [self.sets[index][1] for index in np.flatnonzero(near)]

    def in_the_way(self, bars: BarSet) -> Iterator[tuple[float, float]]:
        """Places across the bars, each with how far a bar must keep from it."""
        axis, (low, high) = axis_of(bars), extent_of(bars)
        view, level = shapely.LineString(bars.line[:, [axis, 2]]), level_of(bars)
        for other in self._near(bars):
            if other.role == "stirrup":
                yield from _kept_from_stirrups(bars, other)
                continue
            apart, its = bars.size.radius + other.size.radius, axis_of(other)
            seen, positions = shapely.LineString(other.line[:, [its, 2]]), positions_of(other)
            if its == axis:
                if view.dwithin(seen, apart - 0.1):
                    yield from kept_from(bars, other)
            elif ((low - apart < positions) & (positions < high + apart)).any():
                start, end = extent_of(other)
                crossed = seen.buffer(apart - 0.1).intersection(
                    shapely.LineString([(start - _NEAR, level), (end + _NEAR, level)])
                )
                if crossed.is_empty:
                    continue
                for a, _, b, _ in shapely.bounds(shapely.get_parts(crossed)):
                    yield (a + b) / 2, (b - a) / 2 + 0.5

    def fix(self, slab: int, bars: BarSet, room: tuple[ArrayLike, ArrayLike] = (-math.inf, math.inf)) -> BarSet:
        """A bar whose place is taken is tied beside the bar that has it, within `room`."""
        if blocked := list(self.in_the_way(bars)):
            (taken, apart), positions = np.array(blocked).T, positions_of(bars)
            own = bars.size.diameter + flat_hook_width(bars)
            low, high = (np.broadcast_to(np.asarray(limit, float), positions.shape) for limit in room)
            for n in np.flatnonzero((np.abs(positions[:, None] - taken) < apart - 1e-6).any(axis=1)):
                tries = np.concatenate([taken + apart, taken - apart])
                tries = tries[(np.abs(tries - positions[n]) < _NEAR) & (tries >= low[n]) & (tries <= high[n])]
                free = tries[(np.abs(tries[:, None] - taken) >= apart - 1e-6).all(axis=1)]
                if len(free):
                    positions[n] = free[np.abs(free - positions[n]).round(3).argmin()]
                    taken, apart = np.append(taken, positions[n]), np.append(apart, own)
            bars = at_positions(bars, positions.tolist())
        return self.put(slab, bars)


def _at_edge(
    sets: Sequence[BarSet], face: Face, axis: int, edge: float, across: Interval, margin: float
) -> Iterator[tuple[BarSet, Array]]:
    """The main bars that cross an edge within `margin` of a stretch of it, each with its positions in that stretch."""
    low, high = across
    for bars in sets:
        if bars.role == face and axis_of(bars) == axis and extent_of(bars)[0] < edge < extent_of(bars)[1]:
            positions = positions_of(bars)
            if positions.min() < high + margin and low - margin < positions.max():
                yield bars, positions[(positions >= low) & (positions <= high)]


def corner_bars(corner: Corner, strip: Strip, Mu: float, sets: Sequence[BarSet]) -> Iterator[BarSet]:
    """8.7.3.1.3: on both faces and both ways, what the main bars leave wanting. They end as the main bars do."""
    rounding = strip.problem.practice.rounding
    for face, axis in product(FACES, AXES):
        along, (low, high), side = corner.square[axis], corner.square[1 - axis], corner.sides[axis]
        at_edge = list(_at_edge(sets, face, axis, along[side], (low, high), strip.h))
        if not at_edge:
            continue
        main = min(at_edge, key=lambda one: (not len(one[1]), one[0].size))[0]
        d = level_of(main) - strip.soffit if face == "top" else -level_of(main) - strip.sunk
        needed = 1.02 * flexure.required_steel(strip.materials, strip.zone(face), d, Mu) * (high - low) / UNIT_WIDTH
        there = sum(
            len(inside) * bars.size.area
            for bars, inside in at_edge
            if extent_of(bars)[0] <= along[0] and along[1] <= extent_of(bars)[1]
        )
        if needed <= there or not math.isfinite(needed):
            continue
        count = min(max(2, math.ceil((needed - there) / main.size.area)), max(2, int((high - low) / 80)))
        spacing = round_down(min((high - low - 4 * main.size.diameter) / (count - 0.5), 2 * strip.h), rounding.spacing)
        spacing = max((s for s in strip.options.spacings if s <= spacing + 1e-6), default=max(spacing, 50.0))
        path = main.path[:: inward(side)]
        outer = [p for p in path if inward(side) * (p[axis] - along[side]) < 0] or [path[0]]
        end = along[side] + inward(side) * round_up(along[1] - along[0], rounding.cut_off)
        position = float(positions_of(main)[0])
        far = (position, end, level_of(main)) if axis else (end, position, level_of(main))
        bars = BarSet("corner", main.size, (*outer, far)[:: inward(side)], main.bend_diameter, spacing=spacing)
        yield at_positions(bars, centred(low + 2 * main.size.diameter, high - 2 * main.size.diameter, spacing))


def supporting_bars(
    strip: Strip, axis: int, tops: Sequence[BarSet], bars: Spaced, under: float, floor: float
) -> Iterator[BarSet]:
    """Across the top bars of one slab's strip, just below the level `under`, if that keeps them above `floor`."""
    z = under - bars.size.radius
    if z - bars.size.radius < floor:
        return
    margin = strip.cover + 10 * max((top.size.diameter for top in tops), default=0.0)
    for top in tops:
        (low, high), xs = extent_of(top), []
        for span in strip.line.spans:
            first = max(low + strip.cover, span.faces[0] + 2 * strip.cover, strip.line.end(0) + margin)
            last = min(high - strip.cover, span.faces[1] - 2 * strip.cover, strip.line.end(1) - margin)
            xs += centred(first, last, bars.spacing) if last > first else []
        yield from (swapped(one, axis, 0.0) for one in crossing_bars(strip, "supporting", bars, xs, z, ()))


def not_in_a_mat(supporting: BarSet, tops: Sequence[BarSet]) -> BarSet | None:
    """Those of a set that are needed: where top bars run its way for its whole length, they hold the others."""
    axis, (low, high), positions = axis_of(supporting), extent_of(supporting), positions_of(supporting)
    for bars in (bars for bars in tops if bars.spacing and axis_of(bars) == axis):
        (start, end), own, reach = extent_of(bars), positions_of(bars), bars.spacing or 0.0
        if start <= low + _NEAR and high - _NEAR <= end:
            positions = positions[(positions < own.min() - reach) | (positions > own.max() + reach)]
    return at_positions(supporting, positions.tolist()) if len(positions) else None


def _prism(plan: shapely.Polygon, body: SlabBody) -> Solid:
    return Solid(tuple((x, y) for x, y in plan.exterior.coords[:-1]), (-body.depth, 0.0 - body.sunk))


def _box_along(axis: int, along: Interval, across: Interval, z: Interval) -> Solid:
    return box(across, along, z) if axis else box(along, across, z)


def _clear_of_holes(sized: SizedFloor, slab: int, fillers: Sequence[Solid]) -> Sequence[Solid]:
    """Blocks are left out round each hole, so that concrete closes them."""
    body = sized.slabs[slab]
    if not (fillers and sized.floor.holes):
        return fillers
    rims = shapely.get_parts(voids(sized).buffer(RIM_OF_A_HOLE, join_style="mitre"))
    return trimmed([Cage(tuple(_prism(rim, body) for rim in rims)), Cage(tuple(fillers))])[1].solids


def slab_solids(sized: SizedFloor, slab: int, fillers: Sequence[Solid]) -> tuple[Solid, ...]:
    """To its outline. Where it meets a thinner slab on a support, it keeps its depth to the support's far face.

    At a step, the concrete on the support reaches from the lower soffit to the upper top.
    """
    body, floor = sized.slabs[slab], sized.floor
    plans = [sized.outline(slab).difference(voids(sized)) if floor.holes else sized.outline(slab)]
    holes = [shapely.Polygon(ring) for part in shapely.get_parts(plans[0]) for ring in part.interiors]
    solids = [_prism(part, body) for part in shapely.get_parts(plans[0])]
    for edge in (*floor.walls, *(edge for edge in floor.beams if edge not in floor.walls)):
        panels = [floor.panel_at.get(cell) for cell in edge.cells]
        for side, (own, other) in enumerate((panels, panels[::-1])):
            if not (own and other and own.slab == slab):
                continue
            beyond, at = sized.slabs[other.slab], floor.grid.lines[1 - edge.axis][edge.line]
            low, high = sorted((at, at + inward(side) * sized.reach(edge, 1 - side)))
            if sized.is_step(edge):
                low, high = sorted((at, at - inward(side) * sized.reach(edge, side)))
                gaps = (-beyond.depth, -body.depth), (-body.sunk, 0.0 - beyond.sunk)
                solids += [_box_along(edge.axis, floor.grid.stretch(edge), (low, high), z) for z in gaps if z[0] < z[1]]
            elif beyond.depth < body.depth:
                solids.append(
                    _box_along(edge.axis, floor.grid.stretch(edge), (low, high), (-body.depth, -beyond.depth))
                )
    openings, fillers = tuple(_prism(hole, body) for hole in holes), _clear_of_holes(sized, slab, fillers)
    return (*trimmed([Cage((*fillers, *openings)), Cage(tuple(solids))])[1].solids, *fillers)


def beams_under(sized: SizedFloor) -> Iterator[Solid]:
    """Into which top bars may turn down."""
    grid = sized.floor.grid
    for edge, run in sized.floor.beams.items():
        (width, depth), at, (low, high) = sized.beams[run], sized.floor.centre_line(edge), grid.stretch(edge)
        along, across = (low - width / 2, high + width / 2), (at - width / 2, at + width / 2)
        yield replace(_box_along(edge.axis, along, across, (-depth, 0.0)), own=False)
