"""Where a footing's dowels stand in their column, at a scale at which they can be set out."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from rcdraft.drafting.bars import CutBar, cut, draw_cut, marks_of
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.look import Look, forced_scale
from rcdraft.drafting.sketch import Sketch
from rcdraft.drafting.text.lettering import wrapped
from rcdraft.members.footing.checks.inspection import dowels_of
from rcdraft.members.footing.views.parts import Part, columns_of
from rcdraft.members.vertical.views import counted

_LARGEST = 50.0  # a column's side on paper
_ONE_ROW = 8.0  # a bar in a tie's bend stands a little inside those along its side


def _rows(places: Sequence[float]) -> list[float]:
    """The middle of each group of places that are as good as one."""
    groups: list[list[float]] = []
    for place in sorted(places):
        if groups and place - groups[-1][0] < _ONE_ROW:
            groups[-1].append(place)
        else:
            groups.append([place])
    return [(group[0] + group[-1]) / 2 for group in groups]


def _plan(look: Look, sides: XY, alike: Mapping[str, Sequence[Sequence[CutBar]]]) -> View:
    """By footing, `alike` has the dots of each column, from its lower left corner."""
    columns = [dots for own in alike.values() for dots in own]
    dots, marks = columns[0], marks_of([dot.bars for dots in columns for dot in dots])
    sketch, step = Sketch(look, forced_scale(look.style.scales.section, (max(sides), _LARGEST))), 2.9 * look.letter
    sketch.rectangle("hidden", (0, 0), corner := sketch.at(*sides), "dashed")
    for dot in dots:
        draw_cut(sketch, "column_bars", dot)
    for axis, side in enumerate(sides):
        rows = (look.set_out(row, side) for row in _rows([dot.at[axis] for dot in dots]))
        for ends in pairwise([0.0, *rows, side]):
            a, b = (sketch.at(0, end) if axis else sketch.at(end, 0) for end in ends)
            sketch.dimension(a, b, -step, upright=bool(axis))
    sets, target = list(dict.fromkeys(dot.bars for dot in dots)), sketch.at(*max(dot.at for dot in dots))
    words = "\n".join(wrapped(look.marked(counted(sets), *marks), look.letter, _LARGEST))
    sketch.callout(words, [(target, (target[0] + 2, corner[1] + step))])
    note = "As on the foundation plan, to their centres from the column's faces. Hold them with its lowest ties."
    if len({round(bars.path[0][2]) for bars in sets}) > 1:
        note += " Their feet cross in layers: place the longest dowels first, so that the tops stay level."
    under = f"Under columns of {' x '.join(map(look.units.size, sides))}."
    return sketch.finish(f"{', '.join(alike)}: DOWELS", list(alike), [under, note], kind="section")


@dataclass(frozen=True)
class DowelPlans:
    """Of a building's footings, by name. Each pattern is drawn once, for all that have it."""

    footings: tuple[tuple[str, Sequence[Part]], ...]

    @property
    def notes(self) -> list[str]:
        return []

    def suits(self, look: Look, room: XY) -> bool:
        return True

    def views(self, look: Look, room: XY) -> list[View]:
        patterns: dict[tuple[XY, object], dict[str, list[list[CutBar]]]] = {}
        for name, parts in self.footings:
            for column, base in columns_of(parts):
                (x0, x1), (y0, y1) = column.extent(0), column.extent(1)
                sets = [bars for part in parts for bars in dowels_of(column, part.cage)]
                if dots := [CutBar(dot.bars, (dot.at[0] - x0, dot.at[1] - y0)) for dot in cut(sets, 2, base + 1)]:
                    places = frozenset((dot.bars.size, round(dot.at[0]), round(dot.at[1])) for dot in dots)
                    alike = patterns.setdefault(((round(x1 - x0, 3), round(y1 - y0, 3)), places), {})
                    alike.setdefault(name, []).append(dots)
        return [_plan(look, sides, alike) for (sides, _), alike in patterns.items()]
