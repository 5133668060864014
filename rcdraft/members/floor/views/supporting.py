"""Where a floor's supporting bars lie, in words: on a plan they would hide the top bars that they carry."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from rcdraft.cage.layers import axis_of, extent_of, positions_of
from rcdraft.cage.model import BarSet
from rcdraft.drafting.grouped_table import as_people_count
from rcdraft.drafting.look import Look
from rcdraft.structure.floor import Floor


def _nearest(floor: Floor, axis: int, at: float, among: Sequence[int] = ()) -> int:
    lines = floor.grid.lines[axis]
    return min(among or range(len(lines)), key=lambda line: abs(lines[line] - at))


def _places(floor: Floor, sets: Sequence[BarSet]) -> Iterator[str]:
    """How many lie beside each line of supports, and between which lines across it."""
    counts, label = Counter[tuple[int, int, int, int]](), floor.grid.label
    for bars in sets:
        axis = axis_of(bars)
        first, last = (_nearest(floor, axis, end) for end in extent_of(bars))
        edges = (edge for edge in (*floor.walls, *floor.beams) if edge.axis == axis and first <= edge.bay < last)
        supports = sorted({edge.line for edge in edges})
        counts.update((axis, first, last, _nearest(floor, 1 - axis, at, supports)) for at in positions_of(bars))
    rows: list[tuple[int, int, int, int, int, bool]] = []
    for axis, first, last, line in sorted(counts, key=lambda place: (place[0], place[3], place[1])):
        count = counts[axis, first, last, line]
        follows = bool(rows) and (*rows[-1][:2], *rows[-1][3:5]) == (axis, line, first, count)
        rows[len(rows) - follows :] = [(axis, line, rows[-1][2] if follows else first, last, count, follows)]
    alike: dict[tuple[str, str], list[str]] = {}
    for axis, line, first, last, count, repeats in rows:
        words = f"{count} bar{'s' * (count > 1)}" + " a bay" * repeats, f"{label(axis, first)} to {label(axis, last)}"
        alike.setdefault(words, []).append(label(1 - axis, line))
    for (number, ends), lines in alike.items():
        which = f"lines {', '.join(lines)}" if lines[1:] else f"line {lines[0]}"
        yield f"{which} from {ends}, {number}"


def supporting_captions(look: Look, floor: Floor, sets: Sequence[BarSet]) -> Iterator[str]:
    if sets:
        yield "Supporting bars, not drawn, are counted for each line. Space them out beside it, under its top bars."
    for mark in sorted({bars.mark for bars in sets}, key=as_people_count):
        own = [bars for bars in sets if bars.mark == mark]
        words = look.marked(look.spaced(own[0].size, own[0].spacing or 0), mark)
        yield f"{words}: {'; '.join(_places(floor, own))}."
