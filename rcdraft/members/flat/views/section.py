"""A section along a line of a deck's columns, from its edge to past the first inner support."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from rcdraft.cage.model import BarSet, Cage
from rcdraft.drafting.bars import cut, draw_bar, draw_cut, end_tick, projected
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.look import Look, forced_scale
from rcdraft.drafting.sketch import Sketch, Tiers
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.problem.strips import Strip
from rcdraft.members.flat.steel import TRIMMER, face_of, main_leg, pieces_of
from rcdraft.members.flat.views.bars import reach_of, words_for
from rcdraft.structure.grid import edges_at
from rcdraft.structure.line import SIDES, inward
from rcdraft.structure.opening import Stretch

_STUB = 450.0  # of a column, above and below
_PAST_THE_SUPPORT = 0.45  # of the next span


@dataclass(frozen=True, eq=False)
class DeckSection:
    """Along a column strip. `cage` is marked."""

    deck: Deck
    cage: Cage
    strip: Strip

    @property
    def plane(self) -> float:
        return self.deck.floor.grid.lines[1 - self.strip.axis][self.strip.line] + 1.0

    @property
    def window(self) -> Stretch:
        runs, middles = (
            self.deck.outer_footprint.runs(self.strip.axis, self.strip.across, False),
            [h.middle for h in self.strip.holds],
        )
        return runs[0][0], middles[1] + _PAST_THE_SUPPORT * (middles[2] - middles[1]) if middles[2:] else runs[-1][1]

    def _concrete(self, sketch: Sketch) -> float:
        """Gives the lowest level that is drawn."""
        deck, axis, (start, end) = self.deck, self.strip.axis, self.window
        parts = [part for solid in self.cage.solids for part in solid.section(axis, self.plane)]
        low, breaks = min((part.bounds[1] for part in parts), default=-deck.h) - _STUB, []
        above = deck.storey.above.columns if deck.storey.above else {}
        for hold in (hold for hold in self.strip.holds if hold.middle < end):
            runs = [deck.floor.beams[e] for e in edges_at(hold.node, 1 - axis) if e in deck.floor.beams]
            if hold.node in deck.columns:
                a, b = deck.column(hold.node)[axis]
                parts.append(shapely.box(a, low, b, 0.0))
                breaks.append((a, b, low))
                if deck.storey.above and hold.node in above:
                    centre, half = deck.storey.above.column_centre(hold.node)[axis], above[hold.node][axis] / 2
                    parts.append(shapely.box(centre - half, -1.0, centre + half, _STUB))
                    breaks.append((centre - half, centre + half, _STUB))
            elif runs:
                parts.append(shapely.box(hold.faces[0], -deck.sized.beams[runs[0]][1], hold.faces[1], 0.0))
            elif hold.faces[1] > hold.faces[0]:
                sketch.rectangle("walls", sketch.at(hold.faces[0], low), sketch.at(hold.faces[1], -deck.h))
        whole = shapely.union_all(parts, grid_size=0.01)
        inside = whole.boundary & shapely.box(start - 1e3, low + 1, end + 1, _STUB - 1)
        for line in shapely.get_parts(shapely.line_merge(inside)):
            sketch.line("slab_concrete", *(sketch.at(x, z) for x, z in line.simplify(0.1).coords))
        for a, b, z in breaks:
            sketch.break_line(sketch.at(a, z), sketch.at(b, z))
        if whole.bounds[2] > end + 1:
            sketch.break_line(sketch.at(end, -deck.h), sketch.at(end, 0.0))
        sketch.keep_clear(sketch.at(start, -deck.h), sketch.at(end, 0.0))
        return float(low)

    def _in_the_strip(self) -> list[BarSet]:
        """The sets that run along it, and have a bar near the plane."""
        axis, (start, end), found = self.strip.axis, self.window, []
        for bars in self.cage.bars:
            if face_of(self.deck, bars) and main_leg(bars)[1] == axis and bars.rules[0] != TRIMMER:
                pieces = list(pieces_of(bars))
                is_near = min(abs(one.across - self.plane) for one in pieces) < 2.5 * self.deck.h
                found += [bars] * (is_near and pieces[0].ends[0] < end - 500 and pieces[0].ends[1] > start)
        return found

    def _bars(self, sketch: Sketch, sets: Sequence[BarSet]) -> None:
        axis, window, step = self.strip.axis, sketch.at(*self.window), 2.9 * sketch.letter
        crossing = [bars for bars in self.cage.bars if face_of(self.deck, bars) and main_leg(bars)[1] != axis]
        for dot in cut(crossing, 1 - axis, self.plane):
            if self.window[0] < dot.at[0] < self.window[1]:
                draw_cut(sketch, "slab_top_bars" if face_of(self.deck, dot.bars) == "top" else "slab_bars", dot, 0.2)
        tiers, lines = Tiers(), [self.deck.floor.grid.point(hold.node)[axis] for hold in self.strip.holds]
        for number, bars in enumerate(sorted(sets, key=lambda one: one.cut_length)):
            piece, is_top = next(pieces_of(bars)), bars.role == "top"
            layer, (a, b), z = (
                "slab_top_bars" if is_top else "slab_bars",
                sketch.at(*piece.ends),
                piece.z / sketch.scale,
            )
            draw_bar(sketch, layer, *projected(sketch, bars, (axis, 2)), bars.mark, window=(-np.inf, window[1]))
            for side in (s for s in SIDES if not piece.hooked[s] and window[0] < (a, b)[s] < window[1] and is_top):
                end_tick(sketch, layer, ((a, b)[side], z), (0.6 * inward(side), -0.6), bars.mark)
                line = min(lines, key=lambda x: abs(x - piece.ends[side]))
                end = line + math.copysign(reach_of(sketch.look, abs(piece.ends[side] - line)), piece.ends[side] - line)
                line, end = sketch.at(line, end)
                row = _STUB / sketch.scale + step * (0.6 + 0.8 * tiers.row_for(*sorted((line, end))))
                sketch.dimension((line, _STUB / sketch.scale), (end, 0.0), row)
            a, b, way = max(a, window[0]), min(b, window[1]), 1 if is_top else -1
            shares = (0.8, 0.25, 0.68, 0.35) if is_top else (0.2 + 0.17 * (number % 3), 0.45, 0.3)
            level = 0.0 if is_top else -self.deck.h / sketch.scale
            targets = [(a + (b - a) * share, z) for share in shares]
            reaches = [
                (t, (t[0] + lean, level + way * rise * step))
                for rise in (0.55, 1.1)
                for t in targets
                for lean in (2, -2)
            ]
            sketch.callout(words_for(sketch.look, bars), reaches, bars.mark)

    def view(self, look: Look, room: XY, names: Sequence[str], top: str) -> View:
        deck, axis, (start, end), step = self.deck, self.strip.axis, self.window, 2.9 * look.letter
        sketch = Sketch(look, forced_scale(look.usual("elevation", 40), (end - start, room[0] - 20 * look.letter)))
        low, left = self._concrete(sketch) / sketch.scale, start / sketch.scale
        self._bars(sketch, self._in_the_strip())
        for node in (hold.node for hold in self.strip.holds if hold.middle < end):
            at, label = deck.floor.grid.point(node)[axis] / sketch.scale, deck.floor.grid.label(axis, node[axis])
            sketch.line("grid", (at, _STUB / sketch.scale + 2), (at, low - step), linetype="centre")
            sketch.bubble(label, (at, low - step - sketch.bubble_radius(label)))
        sketch.dimension((left, -deck.h / sketch.scale), (left, 0.0), left - step, upright=True)
        notes = [top, "Bars are those of the column strip. Columns' bars and shear reinforcement are not shown."]
        return sketch.finish(f"{', '.join(names)}: SECTION ON LINE {self.strip.label}", names, notes)
