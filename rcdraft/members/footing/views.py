"""The plan and section of an isolated footing."""

from __future__ import annotations

from dataclasses import dataclass

from rcdraft.cage.model import BarSet, Cage
from rcdraft.checks import Check
from rcdraft.drafting.bars import cut, draw_cut, marks_of
from rcdraft.drafting.clouds import draw_clouds
from rcdraft.drafting.drawing import XY, Bounds, View
from rcdraft.drafting.look import Look, forced_scale, largest_scale
from rcdraft.drafting.sketch import Sketch
from rcdraft.members.footing.problem import Footing
from rcdraft.members.vertical.views import counted, draw_uprights
from rcdraft.units import round_down

_LETTERS_ACROSS = 10  # the least width of a plan


def _mat_text(look: Look, bars: BarSet) -> str:
    return look.marked(f"{bars.count}-{look.spaced(bars.size, bars.spacing or 0)}", bars.mark)


@dataclass(frozen=True)
class FootingViews:
    """`cage` is marked, and in the footing's frame. `note` goes under the plan's caption."""

    footing: Footing
    cage: Cage
    note: str = ""

    @property
    def notes(self) -> list[str]:
        p, units = self.footing.problem, self.footing.problem.materials.units
        return [
            f"Footings: the allowable gross bearing pressure is {units.show(p.bearing, 'pressure')}, to be confirmed on"
            " site. Settlement and sliding are not checked. Space the bars evenly, and tie the dowels' feet to the mat."
        ]

    def _fits(self, room: XY) -> tuple[XY, XY]:
        return (self.footing.size[0], room[0] / 3), (self.footing.size[1], room[1] / 2.5)

    def suits(self, look: Look, room: XY) -> bool:
        return largest_scale(look.style.scales.elevation, *self._fits(room)) is not None

    def _place_of(self, check: Check) -> Bounds:
        """In plan. The bars of each way are checked from the column's face to the edge."""
        (x, y), (a, b) = ((sides[0] / 2, sides[1] / 2) for sides in (self.footing.size, self.footing.column.sides))
        if "punching" in check.id:
            a, b = min(x, a + self.footing.h / 2), min(y, b + self.footing.h / 2)
            return -a, -b, a, b
        return {"dowels": (-a, -b, a, b), "x": (a, -y, x, y), "y": (-x, b, x, y)}.get(check.where, (-x, -y, x, y))

    def _plan(self, look: Look, scale: float) -> View:
        sketch, footing, p, step = Sketch(look, scale), self.footing, self.footing.problem, 2.9 * look.letter
        (x, y), (a, b) = (sketch.at(sides[0] / 2, sides[1] / 2) for sides in (footing.size, footing.column.sides))
        sketch.rectangle("footing_concrete", (-x, -y), (x, y))
        sketch.keep_clear((-x, -y), (x, y))
        sketch.line("column_concrete", *(sketch.at(*point) for point in footing.column.outline), closed=True)
        for axis, bars in enumerate(self.cage.with_role("bottom")):
            lines = [[sketch.at(*line[end][:2]) for end in (0, -1)] for line in bars.copies().tolist()]
            for line in lines:
                sketch.line("footing_bars", *line, mark=bars.mark)
            u, v = lines[len(lines) * 3 // 4][1]
            reach = ((u, v - 1), (u + step / 2, y + step)) if axis else ((u - 1, v), (x + step, v + step / 2))
            sketch.callout(_mat_text(look, bars), [reach], bars.mark)
        for bars in self.cage.with_role("dowel"):
            sketch.line("column_bars", *(sketch.at(*point[:2]) for point in bars.path[:2]), mark=bars.mark)
        for bar in cut(self.cage.with_role("dowel"), 2, footing.top):
            draw_cut(sketch, "column_bars", bar, 0.4)
        for start, end in ((-x, -a), (-a, a), (a, x)):
            sketch.dimension((start, -y), (end, -y), -y - step)
        for start, end in ((-y, -b), (-b, b), (b, y)):
            sketch.dimension((-x, start), (-x, end), -x - step, upright=True)
        sketch.dimension((-x, -y), (x, -y), -y - 2.5 * step)
        sketch.dimension((-x, -y), (-x, y), -x - 2.5 * step, upright=True)
        draw_clouds(sketch, p.name, self._place_of)
        show = look.units.show
        roof = ("roof live", p.transient.Lr), ("snow", p.transient.S)
        on_roof = "".join(f", {words} {show(load, 'force')}" for words, load in roof if load)
        notes = [
            self.note,
            f"f'c = {show(p.materials.fc, 'stress')}. Service loads: dead {show(p.dead.P, 'force')},"
            f" live {show(p.transient.L, 'force')}{on_roof}.",
            "" if self.cage.with_role("dowel") else "NO DOWELS ARE SHOWN: the column has no bars.",
        ]
        return sketch.finish(f"FOOTING {p.name}: PLAN", [p.name], list(filter(None, notes)))

    def _section(self, look: Look, scale: float) -> View:
        sketch, footing, name, step = Sketch(look, scale), self.footing, self.footing.problem.name, 2.9 * look.letter
        x, a = sketch.at(footing.size[0] / 2, footing.column.sides[0] / 2)
        (bottom, top), dowels, blinding = (
            sketch.at(footing.bottom, footing.top),
            self.cage.with_role("dowel"),
            self.cage.solids[1],
        )
        lap = max((bars.path[-1][2] for bars in dowels), default=0.0) / scale
        high, edge, under = max(lap, 0.0) + 5, blinding.extent(0)[1] / scale, blinding.z[0] / scale
        outline = (-a, high), (-a, top), (-x, top), (-x, bottom), (x, bottom), (x, top), (a, top), (a, high)
        sketch.line("footing_concrete", *outline)
        sketch.keep_clear((-x, bottom), (x, top))
        sketch.break_line((-a, high), (a, high))
        sketch.rectangle("footing_concrete", (-edge, under), (edge, bottom))
        words = f"{look.units.size(blinding.z[1] - blinding.z[0])} {look.style.wording.blinding}"
        sketch.callout(words, [((x * 0.8, (under + bottom) / 2), (edge + step / 2, under - step / 2))])
        for way in (-1, 1):
            sketch.line("symbols", (way * a, 0), (way * edge, 0), linetype="centre")
        sketch.label("Floor level", [((edge + 1, 0), (0, 0.5))])
        sketch.dimension((-x, bottom), (-x, top), -edge - step, upright=True)
        sketch.dimension((-x, bottom), (-edge, 0), -edge - 2 * step, upright=True)
        sketch.dimension((-x, bottom), (x, bottom), under - 1.4 * step)
        if mats := self.cage.with_role("bottom"):
            draw_uprights(sketch, "footing_bars", mats[:1])
            dots = list(cut(mats[1:], 1, 0.0))
            for bar in dots:
                draw_cut(sketch, "footing_bars", bar, 0.45)
            low = min(float(bars.line[:, 2].min()) - bars.size.radius for bars in mats) / scale
            sketch.dimension((x, bottom), (x, low), edge + step / 2, upright=True, prefix="Cover ")
            between = (dots[-1].at[0] + dots[-2].at[0]) / 2
            targets = sketch.at(between, float(mats[0].line[:, 2].min())), sketch.at(*dots[max(0, len(dots) - 3)].at)
            for rise, (bars, target) in enumerate(zip(mats, targets, strict=True), 1):
                sketch.callout(_mat_text(look, bars), [(target, (target[0] + 3, top + (rise - 0.3) * step))], bars.mark)
        if dowels:
            draw_uprights(sketch, "column_bars", dowels)
            # A dowel is cut to a whole length, and so stands a little higher than its lap.
            end = top + round_down((lap - top) * scale, look.style.rounding.bar_length) / scale
            sketch.dimension((-a, top), (-a, end), -a - step, upright=True, prefix="Lap ")
            outer = max(bars.path[-1][0] for bars in dowels) / scale
            text = look.marked(f"{counted(dowels)} dowels", *marks_of(dowels))
            sketch.callout(text, [((outer, lap - 2), (a + step, high + 2))])
        return sketch.finish(f"FOOTING {name}: SECTION ALONG X", [name])

    def views(self, look: Look, room: XY) -> list[View]:
        legible = min(self.footing.size) / (_LETTERS_ACROSS * look.letter)
        scale = forced_scale(look.usual("elevation", legible), *self._fits(room))
        return [self._plan(look, scale), self._section(look, scale)]
