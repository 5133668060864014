"""A long footing's bars in plan: one of each set with its range, and where they lap."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise, product

from rcdraft.cage.layers import extent_of, positions_of
from rcdraft.cage.model import BarSet, Role
from rcdraft.drafting import geometry
from rcdraft.drafting.drawing import XY
from rcdraft.drafting.sketch import Sketch
from rcdraft.members.footing.checks.layers import direction
from rcdraft.members.footing.views.parts import Part, bars_text, is_round, layer_words, pieces_of

_SHARES = 0.5, 0.35, 0.65, 0.2, 0.8, 0.42, 0.58, 0.28, 0.72, 0.1, 0.9


def _point(axis: int, along: float, across: float) -> XY:
    return (across, along) if axis else (along, across)


def _clear_place(ends: XY, taken: list[float], wanted: float) -> float:
    """Between the ends, as near to their middle as keeps clear of what is `taken`; to which it is added."""
    options = (ends[0] + (ends[1] - ends[0]) * share for share in _SHARES)
    taken.append(max(options, key=lambda at: min([wanted, *(abs(at - other) for other in taken)])))
    return taken[-1]


def _words(sketch: Sketch, pad: Part, bars: BarSet) -> str:
    look, step = sketch.look, sketch.look.units.pick(0.25, 5)
    about = ""
    if bars.count > 1 and bars.spacing and not is_round(look, bars):
        about = f", about {look.units.size(step * round(bars.spacing / step))} apart"
    return bars_text(look, bars, more=", ".join([about, *layer_words(pad.cage, bars)]))


def draw_ranges(sketch: Sketch, pad: Part, role: Role) -> None:
    assert pad.footing
    row, scale, letter = pad.footing.row or 0, sketch.scale, sketch.letter
    taken = [[at / scale for one in pad.footing.columns for at in (*one.extent(a), one.at[a])] for a in (0, 1)]
    edge = pad.extent(1 - row)[1] / scale
    for bars in pad.cage.with_role(role):
        axis, places = direction(bars), positions_of(bars)
        along, across = sketch.at(*extent_of(bars)), sketch.at(float(places.min()), float(places.max()))
        line, station = _clear_place(across, taken[1 - axis], letter), _clear_place(along, taken[axis], 2 * letter)
        sketch.line("footing_bars", *(_point(axis, end, line) for end in along), mark=bars.mark)
        if bars.count > 1:
            first, last = (_point(axis, station, end) for end in across)
            sketch.line("dimensions", first, last)
            for tip, tail in ((first, last), (last, first)):
                sketch.hatch(geometry.arrowhead(tip, tail), "solid", "dimensions")
            sketch.circle("dimensions", _point(axis, station, line), 0.6)
        target = _point(axis, station + letter if axis == row else along[1] - 1, line)
        leans = product((4.5, 6.5, 8.5), (2, -2, 8, -8))
        reaches = [(target, _point(row, target[row] + way * letter, edge + out * letter)) for out, way in leans]
        sketch.callout(_words(sketch, pad, bars), reaches, bars.mark)


def dimension_laps(sketch: Sketch, pad: Part, sets: Sequence[BarSet], out: float) -> None:
    """From the footing's end to each, on a line that is `out` beyond its far side."""
    for axis in (0, 1):
        ends = [extent_of(own[0]) for own in pieces_of([bars for bars in sets if direction(bars) == axis])]
        start, edge = pad.extent(axis)[0], pad.extent(1 - axis)[1] / sketch.scale
        for (_, end), (begins, _) in pairwise(ends):
            for stretch, prefix in (((start, begins), ""), ((begins, end), "Lap ")):
                a, b = (_point(axis, at, edge) for at in sketch.at(*stretch))
                sketch.dimension(a, b, edge + out, bool(axis), prefix)
            start = end
