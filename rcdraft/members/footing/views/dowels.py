"""Where a footing's dowels stand in their column, at a scale at which they can be set out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from rcdraft.drafting.bars import CutBar, cut, draw_cut, marks_of
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.look import Look, forced_scale
from rcdraft.drafting.sketch import Sketch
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


def _plan(look: Look, name: str, sides: XY, dots: Sequence[CutBar], where: str) -> View:
    """The dots are from the column's lower left corner."""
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
    sketch.callout(look.marked(counted(sets), *marks_of(sets)), [(target, (target[0] + 2, corner[1] + step))])
    note = (
        f"As on the foundation plan, to their centres from the column's faces{where}. Hold them with its lowest ties."
    )
    return sketch.finish(f"{name}: DOWELS", [name], [note], kind="section")


def dowel_plans(look: Look, name: str, parts: Sequence[Part]) -> Iterator[View]:
    """One for each pattern. Several are told apart by their columns' sizes and bars."""
    patterns: dict[object, tuple[XY, list[CutBar]]] = {}
    for column, base in columns_of(parts):
        (x0, x1), (y0, y1) = column.extent(0), column.extent(1)
        sets = [bars for part in parts for bars in dowels_of(column, part.cage)]
        if dots := [CutBar(dot.bars, (dot.at[0] - x0, dot.at[1] - y0)) for dot in cut(sets, 2, base + 1)]:
            key = frozenset((dot.bars.mark, round(dot.at[0]), round(dot.at[1])) for dot in dots)
            patterns.setdefault(key, ((x1 - x0, y1 - y0), dots))
    for sides, dots in patterns.values():
        size = " x ".join(map(look.units.size, sides))
        yield _plan(look, name, sides, dots, f", under {size}" * (len(patterns) > 1))
