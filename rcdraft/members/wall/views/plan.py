"""A storey of wall cut in plan, over its laps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from rcdraft.cage.intervals import merged
from rcdraft.cage.model import Cage
from rcdraft.drafting.bars import CutBar, cut, draw_bar, draw_cut, projected
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.look import Look
from rcdraft.drafting.sketch import Reach, Sketch
from rcdraft.members.wall.checks.steel import span_of
from rcdraft.members.wall.problem.plan import Leg, rings
from rcdraft.members.wall.problem.wall import CROSS_TIE, END, FACE, HOOP, U_BAR, WEB, WEB_TIE, Storey
from rcdraft.members.wall.views.words import by_kind, described
from rcdraft.structure.grid import Grid
from rcdraft.structure.profile import Pair

_LEAST_DOT = 0.4


class WallPlan:
    def __init__(self, look: Look, scale: float, storey: Storey, cage: Cage, grid: Grid | None) -> None:
        self.look, self.storey, self.cage, self.grid = look, storey, cage, grid
        self.sketch, self.letter = Sketch(look, scale), look.letter
        self.cut = list(cut(cage.with_role("vertical", "starter"), 2, storey.soffit - 150))

    def _outwards(self, leg: Leg) -> int:
        """The side of a leg that is away from the rest."""
        return 1 if leg.line > self.storey.plan.centroid[1 - leg.axis] + 1 else -1

    def _at(self, leg: Leg, along: float, letters: float) -> XY:
        """So many letters outside its face; if negative, outside its other face."""
        across = (leg.thickness / 2 + abs(letters) * self.letter * self.sketch.scale) * (1 if letters >= 0 else -1)
        return self.sketch.at(*leg.at(along, self._outwards(leg) * across))

    def _concrete(self) -> None:
        sketch, plan = self.sketch, self.storey.plan
        for ring in rings(plan.shape):
            sketch.line("wall_concrete", *(sketch.at(x, y) for x, y in ring[:-1].tolist()), closed=True)
        for leg in plan.legs:
            sketch.keep_clear(*(sketch.at(*leg.shape().bounds[i : i + 2]) for i in (0, 2)))
        for x, y in dict.fromkeys(column for leg in plan.legs for column in leg.columns if column):
            sketch.rectangle("column_concrete", sketch.at(x[0], y[0]), sketch.at(x[1], y[1]), "dashed")

    def _bars(self) -> None:
        for bars in self.cage.with_role("horizontal", "tie"):
            for x, y in dict.fromkeys(offset[:2] for offset in bars.offsets):
                layer = "wall_ties" if bars.role == "tie" else "wall_bars"
                draw_bar(self.sketch, layer, *projected(self.sketch, bars, (0, 1), (x, y, 0.0)), bars.mark)
        for bar in self.cut:
            draw_cut(self.sketch, "wall_bars", bar, _LEAST_DOT)

    def _zones(self, leg: Leg) -> list[Pair]:
        hoops = (bars for bars in self.cage.bars if bars.rules == (HOOP, leg.name))
        return merged(span_of(bars, leg.axis) for bars in hoops)

    def _dimensions(self, leg: Leg) -> None:
        sketch, upright = self.sketch, bool(leg.axis)

        def dimension(low: float, high: float, letters: float) -> None:
            line = self._at(leg, low, letters)[1 - leg.axis]
            sketch.dimension(self._at(leg, low, 0), self._at(leg, high, 0), line, upright)

        dimension(*leg.ends, 3)
        middle = leg.ends[0] + 0.42 * leg.length
        faces = (sketch.at(*leg.at(middle, side * leg.thickness / 2)) for side in (-1, 1))
        sketch.dimension(next(faces), next(faces), middle / sketch.scale, not upright)

    def _grid(self) -> None:
        plan, sketch = self.storey.plan, self.sketch
        for axis in (0, 1) if self.grid else ():
            assert self.grid
            (low, high), (first, last) = plan.extent(axis), plan.extent(1 - axis)
            faces = [at for leg in plan.legs for column in leg.columns if column for at in column[1 - axis]]
            first, last = min([first, *faces]), max([last, *faces])
            for index, at in enumerate(self.grid.lines[axis]):
                if low - 500 < at < high + 500:
                    label, way = self.grid.label(axis, index), -1 if axis else 1
                    start = (first if axis else last) / sketch.scale
                    ends = start + way * 0.5 * self.letter, start + way * 7 * self.letter
                    points = [(end, at / sketch.scale) if axis else (at / sketch.scale, end) for end in ends]
                    sketch.line("grid", *points, linetype="centre")
                    shift = way * sketch.bubble_radius(label)
                    sketch.bubble(label, (points[1][0] + shift * axis, points[1][1] + shift * (1 - axis)))

    def _reaches(self, leg: Leg, targets: Sequence[Pair]) -> list[Reach]:
        """Past the dimension on its outer side; and a lone leg has its other side too."""
        sides = (-2.5, -5, -7.5, 6, 8.5, 11) if len(self.storey.plan.legs) == 1 else (6, 8.5, 11, 13.5, -2.5, -5)
        found = []
        for letters in sides:
            for target in targets[:4]:
                x, y = self._at(leg, target[leg.axis], letters)
                way = 0 if leg.axis else 1 if target[0] > self.storey.plan.centroid[0] else -1
                found.append((self.sketch.at(*target), (x + way * self.letter, y)))
        return found

    def _in_zone(self, leg: Leg, ends: Pair) -> list[CutBar]:
        own = (bar for bar in self.cut if bar.bars.rules == (END, leg.name))
        return [bar for bar in own if ends[0] < bar.at[leg.axis] < ends[1]]

    def _callouts(self, leg: Leg) -> Iterator[tuple[str, list[Pair], str]]:
        own, out = [bars for bars in self.cage.bars if bars.rules[1] == leg.name], self._outwards(leg)
        ends = [bar for bar in self.cut if bar.bars.rules == (END, leg.name)]
        for zone in merged([*self._zones(leg), *((b.at[leg.axis] - 130, b.at[leg.axis] + 130) for b in ends)]):
            if not (bars := self._in_zone(leg, zone)):
                continue
            ties = [
                t for t in own if t.rules[0] in (HOOP, CROSS_TIE) and zone[0] < t.path[2][leg.axis] + 1 < zone[1] + 2
            ]
            lines = [described(self.look, [bar.bars for bar in bars], len(bars))]
            lines += [described(self.look, sets) for sets in by_kind(ties)]
            yield (
                "\n".join(lines),
                sorted((bar.at for bar in bars), key=lambda at: -out * at[1 - leg.axis]),
                bars[0].bars.mark,
            )
        if web := [bar for bar in self.cut if bar.bars.rules == (WEB, leg.name)]:
            sets = [bars for bars in own if bars.rules[0] in (WEB, FACE, U_BAR, WEB_TIE) and bars.role != "starter"]
            middle = sum(leg.ends) / 2
            web.sort(key=lambda bar: (round(-out * bar.at[1 - leg.axis]), abs(bar.at[leg.axis] - middle - 100)))
            yield "\n".join(described(self.look, one) for one in by_kind(sets)), [bar.at for bar in web], sets[0].mark

    def view(self, title: str, names: Sequence[str], notes: Sequence[str]) -> View:
        self._concrete()
        self._bars()
        self._grid()
        for leg in self.storey.plan.legs:
            self._dimensions(leg)
            for text, targets, mark in self._callouts(leg):
                self.sketch.callout(text, self._reaches(leg, targets), mark)
        return self.sketch.finish(title, names, notes, kind="section")
