"""A mat's bar plans, its sections, the detail of its edge, and the table that sets out its added bars."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from rcdraft.cage.model import BarSet, Cage
from rcdraft.checks import Check
from rcdraft.drafting.bars import cut, draw_bar, draw_cut, end_tick, marks_of, projected
from rcdraft.drafting.captions import grid_place, level_text, strengths
from rcdraft.drafting.clouds import draw_clouds
from rcdraft.drafting.drawing import XY, Bounds, View
from rcdraft.drafting.grouped_table import Entry, grouped_table
from rcdraft.drafting.look import Look, forced_scale, largest_scale
from rcdraft.drafting.sketch import Sketch
from rcdraft.members.footing.checks.inspection import dowels_of
from rcdraft.members.footing.checks.layers import direction
from rcdraft.members.footing.problem.footing import FootingColumn
from rcdraft.members.footing.views.parts import bars_text, soil_note
from rcdraft.members.mat.checks.calculation import subgrade_text
from rcdraft.members.mat.detailing import ADDED, MESH
from rcdraft.members.mat.problem import LAYERS, Face, Mat, shared
from rcdraft.members.vertical.views import counted, draw_uprights
from rcdraft.structure.grid import Grid
from rcdraft.structure.profile import Pair

_LETTERS_ROUND_A_PLAN = 28
_HEADINGS = "Zone", "Face", "Bars", "They run", "From", "To", "First bar", "Last bar"


def _ends(bars: BarSet, axis: int) -> Pair:
    places = bars.copies()[..., axis]
    return float(places.min()), float(places.max())


def _point(axis: int, along: float, across: float) -> XY:
    return (across, along) if axis else (along, across)


@dataclass(frozen=True, eq=False)
class MatViews:
    """`cage` is marked. `backdrop` starts a plan at a scale, with the grid and what stands on the mat.

    `sections` are those of its checks, which tell where each is.
    """

    mat: Mat
    cage: Cage
    grid: Grid
    backdrop: Callable[[Look, float], Sketch]
    sections: Mapping[str, Mapping[str, float]]

    @property
    def name(self) -> str:
        return self.mat.problem.name

    @property
    def notes(self) -> list[str]:
        p = self.mat.problem
        return [
            soil_note(p),
            f"Mat {self.name} is designed on springs of {subgrade_text(self.mat)}"
            f"{'' if p.given_subgrade else ' (assumed: to be confirmed)'} that take no tension, with fill up to the"
            " floor and no ground water. Cast it in one pour. Move bars aside where they meet dowels, and cut none.",
        ]

    def _fits(self, look: Look, room: XY) -> list[XY]:
        return [
            (side, paper - _LETTERS_ROUND_A_PLAN * look.letter) for side, paper in zip(self.mat.size, room, strict=True)
        ]

    def suits(self, look: Look, room: XY) -> bool:
        return largest_scale(look.style.scales.plan, *self._fits(look, room)) is not None

    def _sets(self, face: Face, rule: str, axis: int) -> list[BarSet]:
        return [bars for bars in self.cage.with_role(face) if bars.rules[0] == rule and direction(bars) == axis]

    @property
    def _added(self) -> list[BarSet]:
        """In the order of their numbers."""
        return [bars for bars in self.cage.bars if bars.rules[0] == ADDED]

    def _place_of(self, check: Check) -> Bounds:
        (x0, x1), (y0, y1) = self.mat.plan
        at = self.sections.get(check.where.replace("dowels", "punching"), {})
        if "x" not in at:
            return x0, y0, x1, y1
        return at["x"] - self.mat.h, at["y"] - self.mat.h, at["x"] + self.mat.h, at["y"] + self.mat.h

    def _draw_set(self, sketch: Sketch, bars: BarSet, at: float, through: float, text: str) -> None:
        """One of its bars, `at` a place across; and a line `through` it from the first bar to the last."""
        axis, gap = direction(bars), 0.45 * sketch.letter
        (start, end), (first, last) = (sketch.at(*_ends(bars, way)) for way in (axis, 1 - axis))
        at, through = sketch.at(at, through)
        sketch.line("footing_bars", _point(axis, start, at), _point(axis, end, at), mark=bars.mark)
        for tip, way in ((start, 1), (end, -1)):
            end_tick(sketch, "footing_bars", _point(axis, tip, at), _point(axis, 0.7 * way, 0.7), bars.mark)
        if bars.count > 1:
            sketch.line("dimensions", _point(axis, through, first), _point(axis, through, last))
            sketch.circle("dimensions", _point(axis, through, at), 0.6)
            for side in (first, last):
                sketch.line("dimensions", _point(axis, through - 1, side), _point(axis, through + 1, side))
        places = [start + (end - start) * share for share in (0.5, 0.62, 0.38, 0.75, 0.25, 0.85, 0.15)]
        spots = [
            (_point(axis, along, at + way * gap), (0.5, (1 + way * (2 * axis - 1)) / 2))
            for way in ((-1, 1) if axis else (1, -1))
            for along in places
        ]
        far = 2.5 * sketch.letter
        reaches = [
            (target, (target[0] + i * out * far, target[1] + j * out * far))
            for out in (0.7, 1.4)
            for target in (_point(axis, along, at) for along in places[3:])
            for i in (1, -1)
            for j in (1, -1)
        ]
        sketch.callout(text, reaches, bars.mark, spots, angle=90 * axis)

    def _clear_of(self, axis: int, taken: Sequence[float]) -> float:
        """Along an axis, the place that is furthest from the grid, from the edges and from what is `taken`."""
        low, high = self.mat.plan[axis]
        marks = sorted({low, high, *(at for at in (*self.grid.lines[axis], *taken) if low < at < high)})
        return sum(max(pairwise(marks), key=lambda gap: round(gap[1] - gap[0]))) / 2

    def _plan(self, look: Look, scale: float, face: Face) -> View:
        sketch, mat, step = self.backdrop(look, scale), self.mat, 2.9 * look.letter
        (x0, x1), (y0, y1) = (sketch.at(*ends) for ends in mat.plan)
        sketch.rectangle("footing_concrete", (x0, y0), (x1, y1))
        taken: list[list[float]] = [[], []]
        for number, bars in enumerate(self._added, 1):
            if bars.role == face:
                axis = direction(bars)
                (start, end), (first, last) = _ends(bars, axis), _ends(bars, 1 - axis)
                taken[1 - axis].append(
                    at := first + (0.8 if first + last < 2 * sum(mat.plan[1 - axis]) / 2 + 1 else 0.2) * (last - first)
                )
                taken[axis].append(through := start + 0.12 * (end - start))
                self._draw_set(sketch, bars, at, through, f"Zone {number}: {look.marked(counted([bars]), bars.mark)}")
        for axis in (0, 1):
            taken[1 - axis].append(at := self._clear_of(1 - axis, taken[1 - axis]))
            pieces = self._sets(face, MESH, axis)
            for index, bars in enumerate(pieces):
                start, end = _ends(bars, axis)
                through = start + (end - start) * 0.42 if pieces[1:] else self._clear_of(axis, taken[axis])
                taken[axis].append(through)
                self._draw_set(sketch, bars, at + index % 2 * scale, through, bars_text(look, bars))
            for one, other in pairwise(pieces):
                a, b = (_point(axis, *sketch.at(u, at)) for u in (_ends(other, axis)[0], _ends(one, axis)[1]))
                sketch.dimension(a, b, at / scale - 0.8 * step, upright=bool(axis), prefix="Lap ")
        for axis, edge in ((0, y1), (1, x1)):
            (low, high), (first, last) = sketch.at(*mat.plan[axis]), sketch.at(*mat.problem.over[axis])
            for ends, out in (((low, first), 1.0), ((last, high), 1.0), ((low, high), 2.2)):
                if abs(ends[1] - ends[0]) > 0.01:
                    a, b = (_point(axis, end, edge) for end in ends)
                    sketch.dimension(a, b, edge + out * step, upright=bool(axis))
        draw_clouds(sketch, self.name, lambda c: self._place_of(c) if ("top" in c.where) == (face == "top") else None)
        side, z = ("Underside", mat.bottom) if face == "bottom" else ("Top", mat.top)
        notes = [
            f"{side} {level_text(look.units, z)}, {look.units.size(mat.h)} thick. Bars along x are the lower layer.",
            "One bar of each set is drawn, with a line across from the first to the last.",
            "Space the mesh evenly between the bends of the U-bars.",
        ]
        if any(bars.role == face for bars in self._added):
            notes.append("Added bars lie between those of the mesh, one in each gap: their table sets them out.")
        return sketch.finish(f"MAT {self.name}, {face.upper()} BARS: PLAN", [self.name], notes)

    def _from_grid(self, look: Look, axis: int, at: float, step: float) -> str:
        index = min(self.grid.main(axis), key=lambda i: round(abs(self.grid.lines[axis][i] - at)))
        distance = step * round((at - self.grid.lines[axis][index]) / step)
        line = f"line {self.grid.label(axis, index)}"
        return f"{line} {'+' if distance > 0 else '-'} {look.units.length(abs(distance))}" if distance else line

    def _table(self, look: Look, room: XY) -> list[View]:
        entries, step = [], self.mat.problem.materials.code.length(1, 25)
        for number, bars in enumerate(self._added, 1):
            axis = direction(bars)
            along = [
                "the edge, hooked" if abs(end - edge) < bars.size.diameter else self._from_grid(look, axis, end, step)
                for end, edge in zip(_ends(bars, axis), self.mat.bar_ends(axis), strict=True)
            ]
            across = [self._from_grid(look, 1 - axis, at, 2 * step) for at in _ends(bars, 1 - axis)]
            row = [bars.role, look.marked(counted([bars]), bars.mark), f"along {'xy'[axis]}", *along, *across]
            entries.append(Entry(str(number), [str(number)], [row]))
        note = "Plus is to the right on the plans, or up. Lay each bar in the middle of the nearest gap of the mesh."
        return grouped_table(look, room, f"MAT {self.name}: ADDED BARS", _HEADINGS, entries, note) if entries else []

    def _cut_bars(self, sketch: Sketch, axis: int, plane: float, window: XY, least: float) -> None:
        """Those in a slice of the mat, between two x of the paper."""
        for bars in self.cage.with_role("bottom", "top", "edge"):
            first, last = _ends(bars, 1 - axis)
            if direction(bars) == axis and (bars.rules[0] != ADDED or first - 200 <= plane <= last + 200):
                draw_bar(sketch, "footing_bars", *projected(sketch, bars, (axis, 2)), bars.mark, window=window)
            elif direction(bars) != axis and bars.role != "edge":
                for dot in (
                    dot for dot in cut([bars], 1 - axis, plane) if window[0] <= dot.at[0] / sketch.scale <= window[1]
                ):
                    draw_cut(sketch, "footing_bars", dot, least)

    def _section(self, look: Look, room: XY, axis: int) -> View:
        """Along the line of columns that is nearest to the middle."""
        mat, step, lines = self.mat, 2.9 * look.letter, self.mat.problem.lines(1 - axis)
        scale = forced_scale(look.usual("elevation"), (mat.size[axis], room[0] - 20 * look.letter))
        sketch, plane = Sketch(look, scale), lines[len(lines) // 2]
        (left, right), (bottom, top) = sketch.at(*mat.plan[axis]), sketch.at(mat.bottom, mat.top)
        sketch.rectangle("footing_concrete", (left, bottom), (right, top))
        sketch.keep_clear((left, bottom), (right, top))
        blinding = self.cage.solids[1]
        (start, end), under = sketch.at(*blinding.extent(axis)), blinding.z[0] / scale
        sketch.rectangle("footing_concrete", (start, under), (end, bottom))
        self._cut_bars(sketch, axis, plane, (-np.inf, np.inf), 0.3)
        near = [
            one for one in mat.problem.bearers if one.area[1 - axis][0] - 300 <= plane <= one.area[1 - axis][1] + 300
        ]
        # A concrete wall along the cut hides those that meet it.
        lengthwise = [one for one in near if one.along == axis and one.is_concrete]
        across = (one for one in near if one.along != axis)
        seen = [one for one in across if one.column or not any(shared(one.area, wall.area) for wall in lengthwise)]
        for one in (*seen, *lengthwise):
            (a, b), dowels = sketch.at(*one.area[axis]), dowels_of(one.column, self.cage) if one.column else ()
            if a < left - 0.01 or b > right + 0.01:
                continue
            high = max([top + 6, *(bars.path[-1][2] / scale + 3 for bars in dowels)])
            for side in (a, b):
                sketch.line("column_concrete" if one.is_concrete else "walls", (side, top), (side, high))
            sketch.break_line((a, high), (b, high))
            if dowels:
                draw_uprights(sketch, "column_bars", dowels, axis)
                # Towards the middle, clear of the levels at the right.
                pick, beside = (min, a - 3) if a + b > left + right else (max, b + 3)
                outer = pick(bars.path[-1][axis] for bars in dowels) / scale
                text = look.marked(f"{counted(dowels)} dowels", *marks_of(dowels))
                sketch.callout(text, [((outer, high - 4.5), (beside, high + rise * step)) for rise in (0.2, 1.0)])
        for number, bars in enumerate(self._added, 1):
            (first, last), (a, b) = _ends(bars, 1 - axis), sketch.at(*_ends(bars, axis))
            if direction(bars) == axis and first - 200 <= plane <= last + 200:
                z = (min if bars.role == "bottom" else max)(point[2] for point in bars.path) / scale
                level = under - 0.7 * step if bars.role == "bottom" else top + 0.7 * step
                targets = [(a + (b - a) * share, z) for share in (0.7, 0.3, 0.5)]
                sketch.callout(f"Zone {number}", [(target, (target[0] + 2, level)) for target in targets], bars.mark)
        for index in (i for i in self.grid.main(axis) if left <= self.grid.lines[axis][i] / scale <= right):
            at, label = self.grid.lines[axis][index] / scale, self.grid.label(axis, index)
            sketch.line("grid", (at, under), (at, under - 1.5 * step), linetype="centre")
            sketch.bubble(label, (at, under - 1.5 * step - sketch.bubble_radius(label)))
        sketch.dimension((left, bottom), (left, top), start - step, upright=True)
        for z in (top, 0.0):
            sketch.line("dimensions", (right + 1, z), (right + 2 * step, z))
            sketch.level(level_text(look.units, z * scale), (right + step, z))
        where = self._from_grid(look, 1 - axis, plane, 500.0)
        return sketch.finish(
            f"MAT {self.name}: SECTION ALONG {'XY'[axis]}", [self.name], [f"On {where}. The mesh is as at the edge."]
        )

    def _chair(self, sketch: Sketch, at: float) -> None:
        chairs = self.cage.with_role("spacer")
        for bars in chairs[:1]:
            points, radii = projected(sketch, bars, (0, 2), (at - bars.path[1][0], 0, 0))
            draw_bar(sketch, "footing_bars", points[:3], radii[:1], bars.mark)
            (x, low), (_, high), look = points[1], points[2], sketch.look
            sketch.line("footing_bars", (x, low), (2 * x - points[0][0], low), linetype="dashed", mark=bars.mark)
            apart = look.units.length(bars.spacing or 0.0)
            text = look.marked(f"{counted(chairs)} chairs, at most {apart} apart each way", *marks_of(chairs))
            target, above = (x, (low + high) / 2), self.mat.top / sketch.scale
            sketch.callout(text, [(target, (x + 1, above + rise * sketch.letter)) for rise in (3.5, 5.5)], bars.mark)

    def _edge(self, look: Look, room: XY) -> View:
        mat, p, step = self.mat, self.mat.problem, 2.9 * look.letter
        edges = [bars for bars in self.cage.with_role("edge") if direction(bars) == 0]
        leg = _ends(edges[0], 0)[1]
        far = min(leg + 900, sum(mat.plan[0]) / 2 + 300)
        scale = forced_scale(look.style.scales.elevation, (far - mat.plan[0][0], room[0] / 2.5))
        sketch, (left, right), (bottom, top) = (
            (sketch := Sketch(look, scale)),
            sketch.at(mat.plan[0][0], far),
            sketch.at(mat.bottom, mat.top),
        )
        sketch.line("footing_concrete", (right, top), (left, top), (left, bottom), (right, bottom))
        sketch.keep_clear((left, bottom), (right, top))
        blinding = self.cage.solids[1]
        start, under = sketch.at(blinding.extent(0)[0], blinding.z[0])
        sketch.line("footing_concrete", (left, bottom), (start, bottom), (start, under), (right, under))
        sketch.break_line((right, under - 1), (right, top + 1))
        mesh = Cage(bars=(*(bars for bars in self.cage.bars if bars.rules[0] == MESH), edges[0]))
        plane = mat.plan[1][0] + 4 * p.cover
        MatViews(mat, mesh, self.grid, self.backdrop, {})._cut_bars(sketch, 0, plane, (-np.inf, right), 0.45)
        self._chair(sketch, min(leg + 400, far - 350))
        for number, (face, axis) in enumerate(LAYERS):
            bars, level = self._sets(face, MESH, axis)[0], (bottom + top) / 2 + (number - 1.5) * 0.75 * step
            dots = [sketch.at(*dot.at) for dot in cut([bars], 1, plane) if dot.at[0] < far - 20] if axis else []
            target = dots[-1] if dots else (right - 0.5, bars.path[0][2] / scale)
            marks = marks_of(self._sets(face, MESH, axis))
            text = look.marked(f"{look.spaced(bars.size, bars.spacing or 0)} {face}, along {'xy'[axis]}", *marks)
            sketch.callout(text, [(target, (right + 5, level))], bars.mark)
        u_bars = self.cage.with_role("edge")
        back = sketch.at(edges[0].path[1][0], (mat.top + mat.bottom) / 2 + mat.h / 8)
        text = look.marked(f"{counted(u_bars)} U-bars, one at each end of every pair of bars", *marks_of(u_bars))
        sketch.callout(text, [(back, (back[0] + 3, top + rise * step)) for rise in (2.1, 3.0)], edges[0].mark)
        outer = (edges[0].path[1][0] - edges[0].size.radius) / scale
        sketch.dimension((outer, bottom), (leg / scale, bottom), under - step, prefix="U-bar ")
        sketch.dimension((left, bottom), (left, top), start - 2.2 * step, upright=True)
        for a, b in ((bottom, bottom + p.cover / scale), (top - p.cover / scale, top)):
            sketch.dimension((left, a), (left, b), start - step, upright=True)
        notes = [
            f"The same at every edge. Cover {look.units.size(p.cover)} all round. {strengths(p.materials)}.",
            f"Cast on {look.units.size(blinding.z[1] - blinding.z[0])} {look.style.wording.blinding}.",
            "Chairs stand on the bottom mesh, with their feet along x.",
        ]
        return sketch.finish(f"MAT {self.name}: EDGE", [self.name], notes)

    def _dowel_plans(self, look: Look) -> Iterator[View]:
        """One for each pattern, the right way round, since a column's bars may differ from face to face."""
        patterns: dict[object, list[tuple[str, FootingColumn, Sequence[BarSet]]]] = {}
        for name, column in ((one.name, one.column) for one in self.mat.problem.bearers if one.column):
            if dowels := dowels_of(column, self.cage):
                places = ((bars.mark, *(round(bars.path[-1][a] - column.at[a]) for a in (0, 1))) for bars in dowels)
                patterns.setdefault((column.profile, frozenset(places)), []).append((name, column, dowels))
        for number, alike in enumerate(patterns.values(), 1):
            (_, column, standing), step = alike[0], 2.9 * look.letter
            sketch = Sketch(look, look.style.scales.section[-1])
            sketch.line("column_concrete", *(sketch.at(*at) for at in column.solid(0, 1).outline), closed=True)
            (x0, x1), (y0, y1) = (sketch.at(*column.extent(axis)) for axis in (0, 1))
            sketch.keep_clear((x0, y0), (x1, y1))
            dots = list(cut(standing, 2, self.mat.top))
            for dot in dots:
                draw_cut(sketch, "column_bars", dot, 0.45)
            for axis, (start, end), edge in ((0, (x0, x1), y0), (1, (y0, y1), x0)):
                outer = min(dot.at[axis] for dot in dots) / sketch.scale
                for far, out in ((outer, 0.7), (end, 1.8)):
                    sketch.dimension(_point(axis, start, edge), _point(axis, far, edge), edge - out * step, bool(axis))
            target = sketch.at(*max(dot.at for dot in dots))
            sketch.callout(look.marked(counted(standing), *marks_of(standing)), [(target, (x1 + 3, y1 + 3))])
            note = f"At grid {', '.join(grid_place(name) for name, *_ in alike)}. The same way round as the plans."
            yield sketch.finish(f"MAT {self.name}: DOWELS {number}", [self.name], [note])

    def _views(self, look: Look, room: XY) -> Iterator[View]:
        fits, scales = self._fits(look, room), look.style.scales.plan
        # Both plans side by side, unless that would crowd their added bars.
        paired = largest_scale(scales, (fits[0][0], fits[0][1] - room[0] / 2), fits[1])
        scale = (
            paired if paired and paired <= 75 else forced_scale([one for one in scales if one >= 48] or scales, *fits)
        )
        yield from (replace(self._plan(look, scale, face), family=face) for face in ("bottom", "top"))
        yield from self._table(look, room)
        yield from (replace(self._section(look, room, axis), family="xy"[axis]) for axis in (0, 1))
        yield from (self._edge(look, room), *self._dowel_plans(look))

    def views(self, look: Look, room: XY) -> list[View]:
        return list(self._views(look, room))
