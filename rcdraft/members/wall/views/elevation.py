"""One leg of a wall in elevation, from its foundation up, with the bars of each storey listed beside it."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from rcdraft.cage.model import BarSet, Cage
from rcdraft.drafting.bars import draw_bar, projected
from rcdraft.drafting.captions import level_text
from rcdraft.drafting.drawing import View
from rcdraft.drafting.look import Look
from rcdraft.drafting.sketch import Sketch
from rcdraft.members.wall.checks.steel import levels_of, span_of
from rcdraft.members.wall.problem.plan import Leg
from rcdraft.members.wall.problem.wall import END, FACE, HOOP, U_BAR, WEB, Wall
from rcdraft.members.wall.views.words import by_kind, described
from rcdraft.structure.grid import Grid

_SHOWN = 3  # of a set of spaced bars
_FOOTING_SHOWN = 500.0


class WallElevation:
    """`legs` has the leg in each storey that is shown, by that storey's index."""

    def __init__(self, look: Look, scale: float, wall: Wall, cages: Sequence[Cage], legs: dict[int, Leg]) -> None:
        self.look, self.wall, self.cages, self.legs = look, wall, cages, legs
        self.sketch, self.letter = Sketch(look, scale), look.letter
        self.axis = next(iter(legs.values())).axis
        reach = [at for leg in legs.values() for one in leg.columns for at in (one[self.axis] if one else leg.ends)]
        self.left, self.right = min(reach), max(reach)

    def _draw(self, bars: BarSet, offsets: Sequence[Sequence[float]]) -> None:
        seen, layer = set(), "wall_ties" if bars.role == "tie" else "wall_bars"
        for offset in offsets:
            points, radii = projected(self.sketch, bars, (self.axis, 2), offset)
            if (key := tuple((round(x, 1), round(y, 1)) for x, y in points)) not in seen and len(points) > 1:
                seen.add(key)
                draw_bar(self.sketch, layer, points, radii, bars.mark)

    def _level_bars(self, bars: BarSet, levels: Sequence[float]) -> None:
        low, high = span_of(bars, self.axis)
        layer = "wall_ties" if bars.role == "tie" else "wall_bars"
        for z in levels:
            self.sketch.line(layer, self.sketch.at(low, z), self.sketch.at(high, z), mark=bars.mark)

    def _bars(self, index: int, leg: Leg) -> None:
        """All the end bars and their hoops; of the web's bars, a few of each."""
        storey, middle = self.wall.storeys[index], sum(leg.ends) / 2
        for bars in self.cages[index].bars:
            (x, y, _), (kind, name) = bars.path[1], bars.rules
            if kind == END:
                self._draw(bars, [offset for offset in bars.offsets if leg.holds(x + offset[0], y + offset[1])])
            elif kind == WEB and name == leg.name and bars.path[-1][1 - self.axis] < leg.line:
                nearest = sorted(bars.offsets, key=lambda offset: abs((x, y)[self.axis] + offset[self.axis] - middle))
                self._draw(bars, nearest[:_SHOWN])
            elif kind == HOOP and name == leg.name:
                self._level_bars(bars, levels_of(bars))
            elif kind in (FACE, U_BAR) and name == leg.name:
                height = storey.foot + 0.62 * (storey.soffit - storey.foot)
                self._level_bars(bars, sorted(levels_of(bars), key=lambda z: abs(z - height))[:_SHOWN])

    def _lap(self, index: int, leg: Leg, kind: str, tier: int) -> None:
        storey = self.wall.storeys[index]
        below = self.cages[index if storey.below is None else storey.below]
        role = "starter" if storey.below is None else None
        own = [bars for bars in self.cages[index].with_role("vertical") if bars.rules[0] == kind]
        lower = [bars for bars in below.bars if bars.rules[0] == kind and role in (None, bars.role)]
        lower = [bars for bars in lower if bars.path[-1][2] > storey.foot]
        if own and lower:
            low, high = min(bars.path[0][2] for bars in own), min(bars.path[-1][2] for bars in lower)
            x = self.left / self.sketch.scale
            ends = ((x, z / self.sketch.scale) for z in (low, high))
            self.sketch.dimension(next(ends), next(ends), x - (1.5 + 2.5 * tier) * self.letter, upright=True)

    def _listed(self, index: int, leg: Leg) -> str:
        own = [bars for bars in self.cages[index].bars if bars.rules[1] == leg.name]
        return "\n".join(described(self.look, sets) for sets in by_kind(own))

    def likeness(self) -> Hashable:
        """Legs side by side with the same ends and the same bars need only one elevation."""
        storeys = []
        for index, leg in self.legs.items():
            columns = tuple(one and one[self.axis] for one in leg.columns)
            zones = frozenset(
                tuple(map(round, span_of(bars, self.axis)))
                for bars in self.cages[index].bars
                if bars.rules == (HOOP, leg.name)
            )
            storeys.append((index, leg.ends, columns, zones, self._listed(index, leg)))
        return self.axis, tuple(storeys)

    def _storey(self, index: int, leg: Leg) -> None:
        sketch, storey, letter = self.sketch, self.wall.storeys[index], self.letter
        sketch.rectangle("wall_concrete", sketch.at(leg.ends[0], storey.foot), sketch.at(leg.ends[1], storey.top))
        for column in filter(None, leg.columns):
            low, high = column[self.axis]
            sketch.rectangle("column_concrete", sketch.at(low, storey.foot), sketch.at(high, storey.top), "dashed")
        self._bars(index, leg)
        self._lap(index, leg, END, 0)
        self._lap(index, leg, WEB, 1)
        x, middle = self.right / sketch.scale + 2 * letter, (storey.foot + storey.top) / 2 / sketch.scale
        sketch.label(self._listed(index, leg), [((x, middle), (0, 0.5))])
        self._level(storey.top, f"{storey.level} {level_text(self.look.units, storey.top)}".strip())

    def _level(self, z: float, words: str) -> None:
        x, y = self.sketch.at(self.right, z)
        self.sketch.line("grid", (x + 0.5 * self.letter, y), (x + 4 * self.letter, y))
        self.sketch.level(words, (x + 3 * self.letter, y))

    def _foundation(self) -> None:
        sketch, foot = self.sketch, self.wall.base.foot
        solids = [one for one in self.cages[0].solids if abs(one.z[1] - foot) < 1]
        bottom = max((one.z[0] for one in solids), default=foot)
        ends = [at for one in solids for at in one.extent(self.axis)]
        for z in (foot, bottom) if solids else ():
            low, high = max(min(ends), self.left - _FOOTING_SHOWN), min(max(ends), self.right + _FOOTING_SHOWN)
            sketch.line("footing_concrete", sketch.at(low, z), sketch.at(high, z))
        for at, edge in ((low, min(ends)), (high, max(ends))) if solids else ():
            points = sketch.at(at, bottom), sketch.at(at, foot)
            sketch.line("footing_concrete", *points) if at == edge else sketch.break_line(*points)
        self._level(foot, level_text(self.look.units, foot))

    def view(self, title: str, names: Sequence[str], grid: Grid | None) -> View:
        sketch, letter = self.sketch, self.letter
        for index, leg in self.legs.items():
            self._storey(index, leg)
        if 0 in self.legs:
            self._foundation()
        last = max(self.legs)
        top = self.wall.storeys[last].top
        top = max([top, *(bars.path[-1][2] for bars in self.cages[last].with_role("vertical", "starter"))])
        y, (low, high) = top / sketch.scale, self.legs[last].ends
        sketch.dimension((low / sketch.scale, y), (high / sketch.scale, y), y + 2 * letter)
        for number, at in enumerate(grid.lines[self.axis] if grid else ()):
            if grid and self.left - 1 < at < self.right + 1:
                x, label = at / sketch.scale, grid.label(self.axis, number)
                sketch.line("grid", (x, y + 0.5 * letter), (x, y + 5 * letter), linetype="centre")
                sketch.bubble(label, (x, y + 5 * letter + sketch.bubble_radius(label)))
        notes = ["Of spaced bars only a few are drawn. Laps: end bars nearest, then the web's."]
        notes += ["The four bars of a corner are listed once, with the wall that runs along x."] * any(
            self.wall.storeys[index].plan.crossing(leg) for index, leg in self.legs.items()
        )
        return sketch.finish(title, names, notes, kind="elevation")
