"""Openings and placed loads on a floor's plans, and the detail of each hole's trimmers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise, product

import numpy as np
import shapely

from rcdraft.cage.layers import axis_of, extent_of, is_diagonal, level_of, positions_of
from rcdraft.cage.model import BarSet
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.look import Look, forced_scale
from rcdraft.drafting.sketch import Sketch, Spot
from rcdraft.members.floor.views.plan import Plan, beam_shape, wall_strip
from rcdraft.structure.floor import Panel
from rcdraft.structure.grid import AXES, Grid
from rcdraft.structure.holes import RIM_OF_A_HOLE, large_voids, shape_of, void_of
from rcdraft.structure.line import SIDES, inward
from rcdraft.structure.opening import Hole, Rectangle, Stretch, common
from rcdraft.structure.placed_loads import GivenLoad
from rcdraft.structure.sized_floor import SizedFloor


def _point(axis: int, along: float, across: float) -> XY:
    return (across, along) if axis else (along, across)


def _cross(sketch: Sketch, void: Rectangle) -> None:
    (x0, x1), (y0, y1) = void
    sketch.rectangle("slab_concrete", sketch.at(x0, y0), sketch.at(x1, y1))
    sketch.line("symbols", sketch.at(x0, y0), sketch.at(x1, y1))
    sketch.line("symbols", sketch.at(x0, y1), sketch.at(x1, y0))


def _round(sketch: Sketch, area: Rectangle) -> list[Spot]:
    (x0, x1), (y0, y1), gap = sketch.at(*area[0]), sketch.at(*area[1]), 0.5 * sketch.letter
    x, y = (x0 + x1) / 2, (y0 + y1) / 2
    return [((x1 + gap, y), (0, 0.5)), ((x, y0 - gap), (0.5, 1)), ((x, y1 + gap), (0.5, 0)), ((x0 - gap, y), (1, 0.5))]


def _nearest_line(sized: SizedFloor, void: Rectangle, axis: int) -> int:
    """Of the main lines, and the minor ones on which a panel ends."""
    floor, grid = sized.floor, sized.floor.grid
    lines = {*grid.main(axis), *(node[axis] for panel in floor.panels for node in (panel.low, panel.high))}
    return min(sorted(lines), key=lambda line: min(abs(grid.lines[axis][line] - end) for end in void[axis]))


def _dimension(sketch: Sketch, sized: SizedFloor, void: Rectangle) -> None:
    """Each way from the nearest grid line, along the side that is towards the other line."""
    lines = [sized.floor.grid.lines[axis][_nearest_line(sized, void, axis)] for axis in AXES]
    for axis in AXES:
        side = int(lines[1 - axis] < sum(void[1 - axis]) / 2)
        edge = void[1 - axis][side] / sketch.scale
        stops = sorted({round(at, 3) / sketch.scale for at in (lines[axis], *void[axis])})
        for low, high in pairwise(stops):
            line = edge - inward(side) * 1.6 * sketch.letter
            sketch.dimension(_point(axis, low, edge), _point(axis, high, edge), line, upright=bool(axis))


def _is_shown(plan: Plan, area: Rectangle) -> bool:
    return all(plan.window.ends(a)[0] <= sum(area[a]) / 2 <= plan.window.ends(a)[1] for a in AXES)


def _fills_bays(grid: Grid, area: Rectangle) -> bool:
    return all(end in grid.lines[axis] for axis in AXES for end in area[axis])


def draw_openings(plan: Plan, dimensioned: bool = False) -> None:
    """Crossed and named. One that lies between grid lines has the grid's own dimensions."""
    sketch, sized = plan.sketch, plan.sized
    holed = {hole.opening for hole in sized.floor.holes}
    for opening in (one for one in sized.floor.openings if one.crossed and _is_shown(plan, one.area)):
        void = void_of(sized, opening)
        _cross(sketch, void)
        (x, y), height = sketch.at(*(sum(ends) / 2 for ends in void)), (void[1][1] - void[1][0]) / sketch.scale
        inside: list[Spot] = [((x, y + way * 0.36 * height), (0.5, 0.5)) for way in (1, -1)]
        sketch.label(opening.name, [*inside, *_round(sketch, void)])
        if dimensioned and (opening in holed or not _fills_bays(sized.floor.grid, opening.area)):
            _dimension(sketch, sized, void)


def clear_part(sized: SizedFloor, panel: Panel) -> Rectangle:
    """Where a panel's name can stand: between its faces, and on the roomiest side of each large hole or force."""
    part: Rectangle = sized.faces(panel, 0), sized.faces(panel, 1)
    bases = (load.area for load in sized.floor.loads_on(panel) if load.concentrated)
    for void in (*large_voids(sized, panel), *bases):
        (x0, x1), (y0, y1) = x, y = part
        sides = ((x0, void[0][0]), y), ((void[0][1], x1), y), (x, (y0, void[1][0])), (x, (void[1][1], y1))
        part = max(sides, key=lambda one: min(high - low for low, high in one)) if common(part, void) else part
    return part


def _words(look: Look, load: GivenLoad) -> str:
    return f"Wall over, {look.units.size(load.thickness)}" if load.thickness else load.name


def _draw_area(plan: Plan, load: GivenLoad, area: Rectangle) -> None:
    sketch = plan.sketch
    plan.shape("hidden", shape_of(area), "dashed")
    within: Spot = (sketch.at(sum(area[0]) / 2, area[1][0] + 2.5 * sketch.letter * sketch.scale), (0.5, 0))
    sketch.label(load.name, [within] * (load.measure == "pressure") + _round(sketch, area))


def _draw_line(sketch: Sketch, load: GivenLoad, along: int, at: float, parts: Sequence[Stretch]) -> None:
    """Named once, beside its longest part."""
    half = load.thickness / 2
    for low, high in parts:
        first, last = sketch.at(*_point(along, low, at - half)), sketch.at(*_point(along, high, at + half))
        if half:
            sketch.rectangle("walls", first, last, "dashed")
        else:
            sketch.line("hidden", first, last, linetype="dashed")
    (low, high), off = sketch.at(*max(parts, key=lambda part: part[1] - part[0])), half / sketch.scale + sketch.letter
    places = product((0.5, 0.3, 0.7), (-1, 1))
    spots = [_point(along, low + (high - low) * share, at / sketch.scale + way * off) for share, way in places]
    sketch.label(_words(sketch.look, load), [(spot, (0.5, 0.5)) for spot in spots], angle=90 * along)


def draw_loads(plan: Plan) -> bool:
    """Those that stand on the slab, dashed; the rest lie on beams and walls. Returns whether there were any."""
    loads = plan.sized.floor.loads
    shown = [own for own in loads.on_slabs if _is_shown(plan, own.area)]
    for load, area in ((one, area) for one in loads.given for area in one.areas):
        along, own = int(area[0][0] == area[0][1]), [one.area for one in shown if one.name == load.name]
        if load.measure != "line_load":
            if any(common(area, part) for part in own):
                _draw_area(plan, load, area)
        elif parts := [
            part[along]
            for part in own
            if part[1 - along] == area[1 - along] and area[along][0] < sum(part[along]) / 2 < area[along][1]
        ]:
            _draw_line(plan.sketch, load, along, area[1 - along][0], parts)
    return bool(shown)


def _side_of(bars: BarSet, void: Rectangle) -> tuple[int, int, float] | None:
    """For a set along one side of a hole: its axis, that side, and how far away it is."""
    axis, middle = axis_of(bars), float(positions_of(bars).mean())
    side = int(middle > sum(void[1 - axis]) / 2)
    away = inward(side) * (void[1 - axis][side] - middle)
    along = extent_of(bars)[0] < sum(void[axis]) / 2 < extent_of(bars)[1]
    return (axis, side, away) if along and away > 0 else None


def trimmers_of(sized: SizedFloor, hole: Hole, sets: Sequence[BarSet]) -> list[BarSet]:
    """Each belongs to the hole of its slab that it was laid round."""

    def distance(bars: BarSet, other: Hole) -> float:
        middle = shapely.Point(bars.copies()[..., :2].reshape(-1, 2).mean(axis=0))
        void = void_of(sized, other)
        if is_diagonal(bars):
            return float(shape_of(void).distance(middle))
        found = _side_of(bars, void)
        off_centre = abs(sum(extent_of(bars)) - sum(void[axis_of(bars)])) / 2
        return found[2] + off_centre if found else np.inf

    slab = sized.floor.panel_at[hole.cell].slab
    holes = [one for one in sized.floor.holes if sized.floor.panel_at[one.cell].slab == slab]
    return [b for b in sets if b.role == "trimmer" and min(holes, key=lambda one: distance(b, one)) == hole]


def _supports(sketch: Sketch, sized: SizedFloor, shown: Rectangle) -> None:
    floor, box = sized.floor, (shown[0][0], shown[1][0], shown[0][1], shown[1][1])
    under = [*(beam_shape(sized, run) for run in floor.rests), *(wall_strip(sized, edge) for edge in floor.walls)]
    slab = shapely.union_all([sized.outline(index) for index in floor.slabs], grid_size=1e-3).boundary
    faces = shapely.union_all(under, grid_size=1e-3).boundary.difference(slab.buffer(0.01))
    for lines, layer, linetype in ((faces, "beam_concrete", "dashed"), (slab, "slab_concrete", "solid")):
        for piece in shapely.get_parts(shapely.line_merge(shapely.clip_by_rect(lines, *box))):
            points = [sketch.at(x, y) for x, y in piece.simplify(0.01).coords]
            sketch.line(layer, *points, linetype="dashed" if linetype == "dashed" else "solid")


def _past_corners(look: Look, sets: Sequence[BarSet], void: Rectangle) -> Iterator[str]:
    straight = [bars for bars in sets if not is_diagonal(bars) and len(bars.path) == 2]
    past = [inward(s) * (void[axis_of(b)][s] - extent_of(b)[s]) for b in straight for s in SIDES]
    if past:
        yield f"Straight trimmers run at least {look.units.show(min(past) // 5 * 5)} past each corner."
    if len(straight) < sum(not is_diagonal(bars) for bars in sets):
        yield "A hooked trimmer ends at the cover from the slab's edge."


def hole_detail(
    look: Look, room: XY, sized: SizedFloor, hole: Hole, sets: Sequence[BarSet], title: str, slab: str
) -> View:
    """In plan, with its trimmers alone."""
    void, body = void_of(sized, hole), sized.slabs[sized.floor.panel_at[hole.cell].slab]
    points = np.vstack([np.array(void).T, *(bars.copies()[..., :2].reshape(-1, 2) for bars in sets)])
    (x0, y0), (x1, y1) = (points.min(axis=0) - 100).tolist(), (points.max(axis=0) + 100).tolist()
    shown: Rectangle = (x0, x1), (y0, y1)
    scales = [scale for scale in look.style.scales.elevation if scale >= 20] or look.style.scales.plan
    sketch = Sketch(look, forced_scale(scales, (x1 - x0, room[0] / 5), (y1 - y0, room[1] / 4)))
    _supports(sketch, sized, shown)
    for other in (void_of(sized, one) for one in sized.floor.holes):
        if part := common(other, shown):
            _cross(sketch, part)
    groups: dict[tuple[int, int], list[BarSet]] = {}
    for bars in sets:
        upper = level_of(bars) > body.thickness / 2 - body.depth and not is_diagonal(bars)
        for line in np.array(bars.path)[None, :, :2] + np.array(bars.offsets)[:, None, :2]:
            corners = list(dict.fromkeys(sketch.at(x, y) for x, y in line.tolist()))
            layer = "slab_top_bars" if upper else "slab_bars"
            sketch.line(layer, *corners, linetype="dashed" if upper else "solid", mark=bars.mark)
        if found := None if is_diagonal(bars) else _side_of(bars, void):
            groups.setdefault(found[:2], []).append(bars)
    low, high, gap = sketch.at(x0, y0), sketch.at(x1, y1), 1.5 * look.letter
    for (axis, side), own in groups.items():
        own.sort(key=level_of, reverse=True)
        faces = ["top" if level_of(bars) > body.thickness / 2 - body.depth else "bottom" for bars in own]
        words = "\n".join(look.marked(f"{b.count}-{b.size} {face}", b.mark) for b, face in zip(own, faces, strict=True))
        outermost = max((p for bars in own for p in positions_of(bars).tolist()), key=lambda p: -inward(side) * p)
        across = (low, high)[side][1 - axis] - inward(side) * gap * (2 - axis)
        alongs = [(void[axis][0] + (void[axis][1] - void[axis][0]) * s) / sketch.scale for s in (0.5, 0.3, 0.7)]
        reaches = [(_point(axis, a, outermost / sketch.scale), _point(axis, a + gap, across)) for a in alongs]
        sketch.callout(words, reaches, own[0].mark)
    notes = list(_past_corners(look, sets, void))
    diagonals = [bars for bars in sets if is_diagonal(bars)]
    layers = "top and bottom" if len(diagonals) > len({bars.path[0][:2] for bars in diagonals}) else "at mid-depth"
    for mark in dict.fromkeys(bars.mark for bars in diagonals):
        own = [bars for bars in diagonals if bars.mark == mark]
        reaches = []
        for middle in (np.mean(np.array(bars.path)[:, :2], axis=0) for bars in own):
            sides = [int(middle[axis] > sum(void[axis]) / 2) for axis in AXES]
            x, y = ((low, high)[side][axis] - inward(side) * gap for axis, side in enumerate(sides))
            reaches.append((sketch.at(*middle.tolist()), (x, y)))
        sketch.callout(look.marked(f"{len(own)}-{own[0].size} diagonal", mark), reaches, mark)
    notes += [f"Diagonals lie across the corners, between the mats, {layers}."] * bool(diagonals)
    size = " x ".join(look.units.size(high - low) for low, high in void)
    notes = [
        f"Opening {size}, set out on the framing plan. Only its trimmers are shown; top bars are dashed.",
        f"A rib passes at each side. Leave out the blocks within {look.units.show(RIM_OF_A_HOLE)}."
        " The topping's bars stop at the opening, and the trimmers lie in their layer."
        if body.topping
        else "Trimmers lie in the layers of the slab's own bars, as near to the opening as they fit with room between.",
        *notes,
    ]
    return sketch.finish(title, [slab], notes)
