"""The section of a strip footing, and plans of its bars where it ends, turns or runs into another footing."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import shapely

from rcdraft.cage.model import BarSet, Cage
from rcdraft.drafting.bars import draw_bar, marks_of, projected
from rcdraft.drafting.captions import grid_place, level_text
from rcdraft.drafting.clouds import draw_clouds
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.look import Look, forced_scale, largest_scale
from rcdraft.drafting.sketch import Reach, Sketch
from rcdraft.members.footing.problem.footing import Rectangle
from rcdraft.members.footing.views.parts import distinct, soil_note
from rcdraft.members.strip_footing.problem.network import Network
from rcdraft.members.strip_footing.problem.strip import Stretch
from rcdraft.members.vertical.views import counted
from rcdraft.units import round_down

_MARKS_IN_A_CALLOUT = 3
_LETTERS_ACROSS = 9  # the least width of a section


def spaced_text(look: Look, sets: Sequence[BarSet], words: str = "", with_count: bool = False) -> str:
    count = f"{sum(bars.count for bars in sets)}-" * with_count
    return look.marked(f"{count}{look.spaced(sets[0].size, sets[0].spacing or 0.0)} {words}".strip(), *marks_of(sets))


def lap_text(look: Look, cage: Cage, axis: int) -> str:
    """The least lap of a stretch's long bars, if they have any."""
    ends = sorted(sorted(point[axis] for point in bars.path) for bars in cage.with_role("distribution"))
    laps = [one[-1] - other[0] + 1e-3 for one, other in pairwise(ends)]
    return f"lap {look.units.length(round_down(min(laps), look.style.rounding.bar_length))}" if laps else ""


def _box(area: Rectangle) -> shapely.Polygon:
    return shapely.box(area[0][0], area[1][0], area[0][1], area[1][1])


def _outline(
    sketch: Sketch, layer: str, shape: shapely.Geometry, window: shapely.Polygon, dashed: bool = False
) -> None:
    """At true size, left open where it leaves the window."""
    edge = shapely.line_merge(shapely.intersection(shapely.boundary(shapely.simplify(shape, 0.01)), window))
    for piece in (piece for piece in shapely.get_parts(edge) if piece.length):
        sketch.line(layer, *(sketch.at(x, y) for x, y in piece.coords), linetype="dashed" if dashed else "solid")


@dataclass(frozen=True, eq=False)
class StripViews:
    """Of its `own` stretches, among the marked `cages` of all. `joints` are the ends to be shown in plan."""

    name: str
    network: Network
    cages: Mapping[Stretch, Cage]
    own: Sequence[Stretch]
    joints: Sequence[tuple[Stretch, int]] = ()

    @property
    def _typical(self) -> Stretch:
        return max(
            self.own, key=lambda one: (len({bars.role for bars in self.cages[one].bars} - {"corner"}), -one.axis)
        )

    @property
    def notes(self) -> list[str]:
        found = [soil_note(self._typical.strip.problem)]
        if self._typical.name:
            found.append(
                "Strip footings: build each wall up from its footing at its full thickness. Long bars run to the far"
                " side of a strip that they meet, and those along y lie on those along x. Cast strips with the footings"
                " that they run into, or leave the splice bars standing out of those."
            )
        return found

    def _fits(self, room: XY) -> tuple[XY, XY]:
        strip = self._typical.strip
        return (strip.width, room[0] / 3), (strip.problem.depth + 600, room[1] / 2.5)

    def suits(self, look: Look, room: XY) -> bool:
        return largest_scale(look.style.scales.elevation, *self._fits(room)) is not None

    def _with_role(self, role: str) -> list[BarSet]:
        return [bars for one in self.own for bars in self.cages[one].bars if bars.role == role]

    def _concrete(self, sketch: Sketch, high: float) -> None:
        strip, look, step = self._typical.strip, sketch.look, 2.9 * sketch.letter
        p, thickness = strip.problem, strip.problem.materials.code.length(3, 75)
        (left, right), (a, b), (bottom, top) = (
            sketch.at(*pair) for pair in (strip.edges, strip.stem, (strip.bottom, strip.top))
        )
        wall, foot = p.wall / 2 / sketch.scale, 0.0 if strip.is_tied else top
        sketch.keep_clear((left, bottom), (right, top))
        if strip.is_tied:
            sketch.line(
                "footing_concrete",
                *dict.fromkeys(
                    [(left, bottom), (right, bottom), (right, top), (b, top), (b, 0), (a, 0), (a, top), (left, top)]
                ),
                closed=True,
            )
            sketch.keep_clear((a, top), (b, 0))
        else:
            sketch.rectangle("footing_concrete", (left, bottom), (right, top))
        for side in (-wall, wall):
            sketch.line("column_concrete" if p.wall_fc else "walls", (side, foot), (side, high))
        if not p.wall_fc:
            sketch.hatch([(-wall, foot), (wall, foot), (wall, high), (-wall, high)], "masonry")
        sketch.break_line((-wall, high), (wall, high))
        start, under = (
            max(strip.edges[0] - thickness, -max(p.room, -strip.edges[0])) / sketch.scale,
            bottom - thickness / sketch.scale,
        )
        end = right + thickness / sketch.scale
        sketch.rectangle("footing_concrete", (start, under), (end, bottom))
        words = f"{look.units.size(thickness)} {look.style.wording.blinding}"
        sketch.callout(words, [((right, (under + bottom) / 2), (end + step / 2, under - step / 2))])
        if strip.is_tied:
            sketch.line("symbols", (left, under - 1), (left, high + 2), linetype="dashed")
            sketch.label("BOUNDARY", [((left, high + 3), (0.5, 0))], layer="symbols")
        else:
            sketch.line("symbols", (start, 0), (-wall, 0), linetype="centre")
            sketch.line("symbols", (wall, 0), (max(end, wall + step), 0), linetype="centre")
            sketch.label("Floor level", [((max(end, wall + step) + 1, 0), (0, 0.5))])
        for number, level in enumerate((top, 0.0), 1):
            sketch.dimension((left, bottom), (left, level), start - number * step, upright=True)
        for first, last in pairwise(at / sketch.scale for at in distinct([*strip.edges, *strip.stem])):
            sketch.dimension((first, bottom), (last, bottom), under - 1.2 * step)
        sketch.dimension((left, bottom), (right, bottom), under - 2.5 * step)
        sketch.dimension(
            (right, bottom), (right, bottom + p.cover / sketch.scale), end + step / 2, upright=True, prefix="Cover "
        )

    def _section(self, look: Look, scale: float) -> View:
        sketch, one, step = Sketch(look, scale), self._typical, 2.9 * look.letter
        strip, cage, p = one.strip, self.cages[one], one.strip.problem
        (_, right), (a, b), top = sketch.at(*strip.edges), sketch.at(*strip.stem), strip.top / scale

        def seen(u: float) -> float:
            return one.way * (u - one.line) / scale

        def reaches(*targets: XY) -> list[Reach]:
            rises = (top + (0.6 + 0.7 * row) * step for row in range(5))
            return [(target, (max(target[0], b) + 3, level)) for level in rises for target in targets]

        def drawn(bars: BarSet) -> list[XY]:
            points, radii = projected(sketch, bars, (1 - one.axis, 2))
            draw_bar(sketch, "footing_bars", points := [(seen(u * scale), z) for u, z in points], radii, bars.mark)
            return points

        starters = list({round(bars.path[1][1 - one.axis]): bars for bars in cage.with_role("starter")}.values())
        high = max([0.0, *(bars.path[-1][2] for bars in starters)]) / scale + 6
        self._concrete(sketch, high)
        for bars in cage.with_role("distribution")[:1]:
            dots = sorted((seen(line[0][1 - one.axis]), line[0][2] / scale) for line in bars.copies().tolist())
            for dot in dots:
                sketch.circle("footing_bars", dot, max(0.45, bars.size.radius / scale), True, bars.mark)
            marks = marks_of(self._with_role("distribution"))
            words = f"{bars.count}-{bars.size} along"
            sketch.callout(
                look.marked(words, *marks) if len(marks) <= _MARKS_IN_A_CALLOUT else words,
                reaches(*dots[:-3:-1]),
                bars.mark,
            )
            between = (dots[-1][0] + dots[-2][0]) / 2
        for bars in cage.with_role("bottom")[:1]:
            z = min(z for _, z in drawn(bars))
            targets = [(between if cage.with_role("distribution") else right / 2, z)]
            below = [(target, (right + 2.2 * step, top - 0.2 * step)) for target in targets]
            sketch.callout(
                spaced_text(look, self._with_role("bottom"), "across"), [*reaches(*targets), *below], bars.mark
            )
        for bars in starters:
            points = drawn(bars)
        if starters and strip.is_tied:
            (u, z), slab = points[-1], -strip.slab / scale
            for level in (0.0, slab):
                sketch.line("slab_concrete", (b, level), (u + 4, level), linetype="dashed")
            sketch.label("Ground slab, by others", [((u + 5, slab / 2), (0, 0.5))])
            sketch.dimension((b, 0), (u, 0), 0.9 * step)
            words = spaced_text(look, self._with_role("starter"), "ties")
            sketch.callout(words, [((u - 2, z), (u + 1, slab - 0.6 * step))], starters[0].mark)
        elif starters:
            lap = round_down(starters[0].path[-1][2] - strip.top, p.practice.rounding.bar_length) / scale
            sketch.dimension((a, top), (a, top + lap), a - step, upright=True, prefix="Lap ")
            words = spaced_text(look, self._with_role("starter"), "starters" + ", each face" * (len(starters) > 1))
            sketch.callout(words, [((points[-1][0], points[-1][1] - 2), (b + step, high + 2))], starters[0].mark)
        for bars in cage.with_role("shrinkage")[:1]:
            dots = [(seen(line[0][1 - one.axis]), line[0][2] / scale) for line in bars.copies().tolist()]
            for dot in dots:
                sketch.circle("footing_bars", dot, max(0.45, bars.size.radius / scale), True, bars.mark)
            dot = dots[-1]
            sketch.callout(
                spaced_text(look, self._with_role("shrinkage"), "along"),
                [(dot, (b + 3, dot[1] - 0.6 * step))],
                bars.mark,
            )
        draw_clouds(sketch, self.name, lambda _: (strip.edges[0], strip.bottom, strip.edges[1], strip.top))
        show, loads = look.units.show, [other.strip.problem for other in self.own]
        dead, live = (show(max(getattr(own, kind) for own in loads), "line_load") for kind in ("dead", "live"))
        wall = f"{'Concrete' if p.wall_fc else 'Masonry'} wall, {look.units.size(p.wall)}"
        wall += ": its elevation has its starters." if p.for_starters else ", not designed here."
        notes = [
            f"{wall} Underside {level_text(look.units, strip.bottom)}.",
            f"f'c = {show(p.materials.fc, 'stress')}. Greatest service loads: dead {dead}, live {live}.",
        ]
        for role, words in (("distribution", "Long bars"), ("corner", "Corner and splice bars")):
            if len(marks := marks_of(self._with_role(role))) > _MARKS_IN_A_CALLOUT * (role != "corner"):
                notes.append(f"{words}: {', '.join(marks)}. The schedule has their places.")
        return sketch.finish(f"STRIP FOOTING {self.name}: SECTION", [self.name], notes)

    def _bars_in(
        self, sketch: Sketch, sets: Sequence[BarSet], window: shapely.Polygon
    ) -> Iterator[tuple[BarSet, list[shapely.LineString]]]:
        for bars in sets:
            lines = (shapely.intersection(shapely.LineString(line[:, :2]), window) for line in bars.copies())
            shown = [part for line in lines for part in shapely.get_parts(shapely.line_merge(line)) if part.length > 1]
            for line in shown:
                sketch.line(
                    "footing_bars",
                    *(sketch.at(x, y) for x, y in line.coords),
                    linetype="dashed" if bars.role == "distribution" and self._typical.name else "solid",
                    mark=bars.mark,
                )
            if shown:
                yield bars, shown

    def _call(self, sketch: Sketch, text: str, mark: str, lines: Sequence[shapely.LineString]) -> None:
        points = (
            line.interpolate(share, normalized=True) for share in (0.1, 0.9, 0.5) for line in (lines[0], lines[-1])
        )
        far = 2.9 * sketch.letter
        targets = [sketch.at(point.x, point.y) for point in points]
        ways = [(sx * out * far, sy * out * far) for out in (0.7, 1.3, 2.0) for sx in (1, -1) for sy in (1, -1)]
        sketch.callout(
            text, [(target, (target[0] + dx, target[1] + dy)) for dx, dy in ways for target in targets], mark
        )

    def _plan(self, look: Look, room: XY) -> View:
        """Of one that stands alone, with its length across the paper."""
        one = self._typical
        length, (low, high) = one.ends[1], one.sides
        scale = forced_scale(look.style.scales.elevation, (one.strip.width, room[0] / 3), (length, room[1] * 0.6))
        sketch, area = Sketch(look, scale), _box(self.network.plan(one))
        (x0, x1), y1, step = sketch.at(low, high), length / scale, 2.9 * look.letter
        sketch.rectangle("footing_concrete", (x0, 0), (x1, y1))
        sketch.keep_clear((x0, 0), (x1, y1))
        for face in sketch.at(*one.strip.stem):
            sketch.line("walls", (face, 0), (face, y1), linetype="dashed")
        for bars, lines in self._bars_in(sketch, self.cages[one].with_role("bottom", "distribution"), area):
            words = (
                spaced_text(look, [bars], with_count=True)
                if bars.spacing
                else look.marked(f"{bars.count}-{bars.size}", bars.mark)
            )
            point = (
                lines[-1].interpolate(0.3, normalized=True)
                if bars.spacing is None
                else lines[len(lines) * 3 // 4].interpolate(0.97, normalized=True)
            )
            target = sketch.at(point.x, point.y)
            sketch.callout(words, [(target, (x1 + step, target[1] + step / 2))], bars.mark)
        sketch.dimension((x0, 0), (x1, 0), -step)
        sketch.dimension((x0, 0), (x0, y1), x0 - step, upright=True)
        starters, lap = self._with_role("starter"), lap_text(look, self.cages[one], one.axis)
        notes = [f"{spaced_text(look, starters, 'starters', with_count=True)}: see the section."] if starters else []
        return sketch.finish(f"FOOTING {self.name}: PLAN", [self.name], notes + [f"Long bars {lap}."] * bool(lap))

    def _joint(self, look: Look, room: XY, one: Stretch, side: int) -> View:
        """The long bars are dashed, and the cross bars are left out."""
        end, way = self.network.ends[one][side], 2 * side - 1
        joining = [
            bars
            for bars in self.cages[one].with_role("corner")
            if min(abs(point[one.axis] - one.ends[side]) for point in bars.path)
            <= min(abs(point[one.axis] - one.ends[1 - side]) for point in bars.path)
        ]
        met = [one, *end.across, *([end.in_line] if end.in_line else [])]
        corner = one.area((one.ends[side],) * 2, one.sides)
        held = [_box(corner), *(shapely.MultiPoint(bars.copies()[..., :2].reshape(-1, 2)) for bars in joining)]
        x0, y0, x1, y1 = shapely.total_bounds(
            [*held, *(_box(other.area((one.line,) * 2, other.sides)) for other in end.across)]
        ).tolist()
        window = shapely.box(x0 - 300, y0 - 300, x1 + 300, y1 + 300)
        scale = forced_scale(look.usual("elevation", 32), (x1 - x0 + 600, room[0] / 3), (y1 - y0 + 600, room[1] / 3))
        sketch = Sketch(look, scale)
        strips = shapely.union_all([_box(self.network.plan(other)) for other in met])
        for shape in (strips, *([_box(end.pad.plan)] if end.pad else [])):
            _outline(sketch, "footing_concrete", shape, window)
            for part in shapely.get_parts(shapely.intersection(shape, window)):
                sketch.keep_clear_of([sketch.at(x, y) for x, y in part.exterior.coords])
        list(
            self._bars_in(
                sketch, [bars for other in met for bars in self.cages[other].with_role("distribution")], window
            )
        )
        shown = list(self._bars_in(sketch, joining, window))
        for mark in marks_of(joining):
            own = [(bars, lines) for bars, lines in shown if bars.mark == mark]
            words = f"{counted([bars for bars, _ in own])} {'corner' if own[0][0].bends else 'splice'} bars"
            self._call(sketch, look.marked(words, mark), mark, [line for _, lines in own for line in lines])
        for bars in joining[-1:]:
            # A splice is set out from the joint, and a corner bar by its leg.
            (start, *_, far), edge = sorted(way * point[one.axis] for point in bars.path), one.sides[1] / scale
            ends = (start, far + bars.size.radius) if bars.bends else (way * one.ends[side], far)
            length = look.style.rounding.bar_length * round((ends[1] - ends[0]) / look.style.rounding.bar_length)
            a, b = (
                (edge, way * at / scale) if one.axis else (way * at / scale, edge) for at in (ends[0], ends[0] + length)
            )
            sketch.dimension(a, b, ((y1, x1)[one.axis] + 300) / scale + 2 * look.letter, upright=bool(one.axis))
        kind = (
            f"INTO {end.pad.name}"
            if end.pad
            else "WHERE IT GOES ON"
            if end.in_line
            else "AT A JUNCTION"
            if len(self.network.turns(one, side)) > 1
            else "AT A CORNER"
        )
        note = f"Typical; drawn on {grid_place(one.name)}. Long bars are dashed; cross bars are not shown."
        return sketch.finish(f"FOOTING {self.name} {kind}", [self.name], [note])

    def views(self, look: Look, room: XY) -> list[View]:
        legible = self._typical.strip.width / (_LETTERS_ACROSS * look.letter)
        scales = [
            *look.usual("section", legible),
            *(one for one in look.style.scales.elevation if one > look.style.scales.section[-1]),
        ]
        found = [self._section(look, forced_scale([one for one in scales if one >= 16] or scales, *self._fits(room)))]
        if not self._typical.name:
            found.insert(0, self._plan(look, room))
        return [*found, *(self._joint(look, room, one, side) for one, side in self.joints)]
