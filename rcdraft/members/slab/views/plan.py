"""Slab bars in plan: one bar for each set, with a line across the range that the set covers."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from rcdraft.cage.layers import flat_hook_width, positions_of, unfolded
from rcdraft.cage.model import BarSet
from rcdraft.drafting.drawing import XY
from rcdraft.drafting.look import Look
from rcdraft.drafting.sketch import Sketch
from rcdraft.drafting.text.lettering import width_of

_TICK = 1.2
_SHARES = [0.5 + way * n / 40 for n in range(19) for way in (1, -1)]
_WORDS = {"bottom": "bottom", "top": "top", "bent": "bent up", "shrinkage": "shrinkage", "supporting": "supporting"}


def is_upper(bars: BarSet) -> bool:
    return bars.role in ("top", "supporting")


def flat_hooks_caption(sets: Sequence[BarSet]) -> list[str]:
    marks = ", ".join(dict.fromkeys(bars.mark for bars in sets if flat_hook_width(bars)))
    return [f"Lay the hooks of {marks} flat: the slab is too thin for them to stand."] if marks else []


def set_name(look: Look, bars: BarSet, ribs: int = 0) -> str:
    """`ribs` is how many ribs share a set that has no spacing."""
    what = look.spaced(bars.size, bars.spacing) if bars.spacing else f"{bars.count // max(ribs, 1)}-{bars.size}"
    if bars.role == "distribution":
        return look.marked(f"{bars.count}-{bars.size} in cross rib", bars.mark)
    per_rib = " per rib" * bool(ribs and not bars.spacing)
    return look.marked(f"{what} {_WORDS.get(bars.role, bars.role)}{per_rib}", bars.mark)


def _draw_set(sketch: Sketch, bars: BarSet, axis: int, row: float, station: float, name: str) -> None:
    """The bar is drawn at `row` across its direction, and its range line at `station` along it."""

    def at(along: float, across: float) -> XY:
        return (along, across) if axis == 0 else (across, along)

    low, high = (float(end) / sketch.scale for end in (bars.line[:, axis].min(), bars.line[:, axis].max()))
    places = positions_of(bars) / sketch.scale
    first, last = float(places.min()), float(places.max())
    # Hooks and cranks are shown turned into the plane of the paper.
    heights = [z for _, z in unfolded(bars)]
    base, depth = max(heights) if is_upper(bars) else min(heights), max(max(heights) - min(heights), 1.0)
    points = [at(along / sketch.scale, row + 1.8 * (z - base) / depth) for along, z in unfolded(bars)]
    layer = "slab_top_bars" if is_upper(bars) else "slab_bars"
    sketch.line(layer, *points, linetype="dashed" if is_upper(bars) else "solid", mark=bars.mark)
    if last > first:
        sketch.line("dimensions", at(station, first), at(station, last))
        for end, way in ((first, 1), (last, -1)):
            wings = (at(station + side * _TICK / 2, end + way * 1.5 * _TICK) for side in (-1, 1))
            sketch.line("dimensions", next(wings), at(station, end), next(wings))
        sketch.circle("dimensions", at(station, row), 0.7)
    # The words run up the paper where they can, clear of the lines that cross a row of spans.
    on_range = axis == 0 and last - first > min(high - low, 30 * sketch.letter)
    if width_of(name, sketch.letter) > (0.4 * (last - first) if on_range else 0.8 * (high - low)):
        # Words that might be pushed away from their line get a leader.
        longest = max(pairwise(points), key=lambda leg: math.dist(*leg))
        targets = [
            (longest[0][0] * (1 - t) + longest[1][0] * t, longest[0][1] * (1 - t) + longest[1][1] * t)
            for t in (0.5, 0.25, 0.75)
        ]
        sketch.callout(
            name, [(t, (t[0] + 2, t[1] + way * 2 * sketch.letter)) for t in targets for way in (1, -1)], bars.mark
        )
        return
    gap = 0.5 * sketch.letter + 0.9
    if on_range:
        middle = [first + (last - first) * share for share in _SHARES]
        spots = [at(station + way * gap, c) for c in sorted(middle, key=lambda c: abs(c - row)) for way in (-1, 1)]
    else:
        spots = [at(low + (high - low) * share, row + way * gap) for share in _SHARES for way in (1, -1)]
    upright = on_range == (axis == 0)
    sketch.label(name, [(spot, (0.5, 0.5)) for spot in spots], bars.mark, angle=90 * upright)


def draw_sets(
    sketch: Sketch, sets: Sequence[BarSet], name: Callable[[BarSet], str], avoid: Sequence[Sequence[float]] = ((), ())
) -> None:
    """Sets that run in x or in y. `avoid` holds the true x, and the true y, of lines to keep away from."""
    taken = [[line / sketch.scale for line in lines] for lines in avoid]
    rows: list[tuple[float, float, float]] = []

    def roomiest(axis: int, options: Sequence[float]) -> float:
        def room(option: float) -> float:
            return min([3.2 * sketch.letter, *(abs(option - other) for other in taken[axis])])

        taken[axis].append(best := max(options, key=room))
        return best

    for bars in sets:
        extent = np.ptp(bars.line, axis=0)
        axis = int(extent[1] > extent[0])
        low, high = (float(end) / sketch.scale for end in (bars.line[:, axis].min(), bars.line[:, axis].max()))
        places = np.sort(positions_of(bars)) / sketch.scale
        if axis == 0:
            # Bottom bars are drawn low in their range and top bars high, so that neither hides the other.
            row = float(places[0] + (places[-1] - places[0]) * (0.72 if is_upper(bars) else 0.1))
            beside = [y for start, end, y in rows if start < high + 2 and low < end + 2]
            while any(abs(row - y) < 2 * sketch.letter for y in beside) and row + sketch.letter < places[-1]:
                row += sketch.letter
            rows.append((low, high, row))
            taken[1].append(row)
        else:
            row = roomiest(0, places.tolist())
        shares = _SHARES if axis == 0 else sorted(_SHARES, key=lambda share: abs(share - 0.93))
        # A bent bar is level, and so meets its range line, only in its middle.
        shares = shares[:9] if bars.role == "bent" else shares
        station = roomiest(axis, [low + (high - low) * share for share in shares])
        _draw_set(sketch, bars, axis, row, station, name(bars))
