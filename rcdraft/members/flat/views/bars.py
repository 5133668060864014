"""One set of a deck's bars on a plan: a bar, how far it runs, and the width that the set covers."""

from __future__ import annotations

import numpy as np

from rcdraft.cage.model import BarSet
from rcdraft.drafting.bars import end_tick
from rcdraft.drafting.look import Look
from rcdraft.drafting.sketch import Spot
from rcdraft.members.flat.checks.findings import point_on
from rcdraft.members.flat.steel import (
    ADDED,
    IN_SPAN,
    INTEGRITY,
    MESH,
    RIB,
    SOLID,
    STRIP,
    TOPPING,
    TRIMMER,
    main_leg,
    pieces_of,
)
from rcdraft.members.floor.views.plan import Plan
from rcdraft.structure.line import SIDES, inward
from rcdraft.structure.opening import Stretch
from rcdraft.units import round_down

_WORDS = {SOLID: " in solid parts", TOPPING: " mesh", ADDED: " added", INTEGRITY: " in core", TRIMMER: " trim"}
_WITHIN_A_RIB = 300.0


def across_of(bars: BarSet) -> list[float]:
    return sorted(piece.across for piece in pieces_of(bars))


def words_for(look: Look, bars: BarSet) -> str:
    if bars.rules[0] in (RIB, IN_SPAN):
        ribs = 1 + int((np.diff(across_of(bars)) > _WITHIN_A_RIB).sum())
        return look.marked(
            f"{bars.count}-{bars.size}" + f" in {ribs} ribs" * (ribs > 1) + " in rib" * (ribs == 1), bars.mark
        )
    size = look.spaced(bars.size, bars.spacing) if bars.rules[0] in (MESH, TOPPING) and bars.spacing else bars.size
    return look.marked(f"{bars.count}-{size}{_WORDS.get(bars.rules[0], '')}", bars.mark)


def reach_of(look: Look, distance: float) -> float:
    """As it is set out. A hooked bar's length is rounded up, so its other end lies a little further."""
    return round_down(distance + 0.01, look.style.rounding.bar_length)


class PlanBars:
    """`lines` are the places of the lines of supports along each axis, from which bars are set out."""

    def __init__(self, plan: Plan, lines: list[list[float]], layer: str) -> None:
        self.plan, self.sketch, self.lines, self.layer = plan, plan.sketch, lines, layer
        self._drawn: list[tuple[int, float, Stretch]] = []

    def _place(self, bars: BarSet, axis: int, ends: Stretch) -> float:
        """Within the set, away from the grid and from the bars that are drawn already."""
        across, letter = across_of(bars), self.sketch.letter * self.sketch.scale
        low, high = max(across[0], self.plan.shown[1 - axis][0]), min(across[-1], self.plan.shown[1 - axis][1])
        others = [at for way, at, (a, b) in self._drawn if way == axis and a < ends[1] and ends[0] < b]
        taken = np.array([*others, *self.plan.sized.floor.grid.lines[1 - axis]])
        shares: tuple[float, ...] = (0.5, 0.35, 0.65, 0.25, 0.75, 0.12, 0.88, 0.0, 1.0, 0.42, 0.58)
        if bars.rules[0] == STRIP:  # one near the limit of its strip could be read as the next strip's
            shares = shares[:5]
        room = (5.5 if bars.rules[0] in (MESH, STRIP) else 2.5) * letter
        return max((low + share * (high - low) for share in shares), key=lambda at: min(room, np.abs(taken - at).min()))

    def _spots(
        self, axis: int, places: list[float], at: float, ways: tuple[int, int], anchor: float = 0.5
    ) -> list[Spot]:
        gap = 0.45 * self.sketch.letter
        return [
            (point_on(axis, along, at + way * gap * (1 - 2 * axis)), (anchor, (1 - way) / 2))
            for way in ways
            for along in places
        ]

    def _reaches(self, bars: BarSet, axis: int, at: float) -> None:
        """At each end that stops in the slab, its distance from the last line that the bar crosses, or the nearest."""
        piece, sketch = next(pieces_of(bars)), self.sketch
        crossed = [x for x in self.lines[axis] if piece.ends[0] < x < piece.ends[1]] or self.lines[axis]
        for side in (side for side in SIDES if not piece.hooked[side] and crossed):
            end = piece.ends[side]
            if self.plan.shown[axis][0] <= end <= self.plan.shown[axis][1]:
                words = sketch.look.units.length(reach_of(sketch.look, min(abs(end - x) for x in crossed)))
                tip = end / sketch.scale
                spots = self._spots(axis, [tip, tip + inward(side) * sketch.letter], at, (-1, 1), side)
                beyond = (point_on(axis, tip - inward(side) * 0.6 * sketch.letter, at), (1.0 - side, 0.5))
                sketch.label(words, [*spots[:2], beyond, *spots[2:]], bars.mark, 90 * axis, layer="dimensions")

    def draw(self, bars: BarSet) -> None:
        sketch, axis, piece, across = self.sketch, main_leg(bars)[1], next(pieces_of(bars)), across_of(bars)
        shown, beside = self.plan.shown[axis], self.plan.shown[1 - axis]
        ends = max(piece.ends[0], shown[0]), min(piece.ends[1], shown[1])
        if ends[1] <= ends[0] or across[-1] < beside[0] or across[0] > beside[1]:
            return
        self._drawn.append((axis, place := self._place(bars, axis, ends), ends))
        (start, end), at = sketch.at(*ends), place / sketch.scale
        sketch.line(self.layer, point_on(axis, start, at), point_on(axis, end, at), mark=bars.mark)
        for side, tip in enumerate((start, end)):
            if ends[side] == piece.ends[side]:
                back = (0.0, -1.0) if piece.hooked[side] else (0.6 * inward(side), 0.6)
                end_tick(sketch, self.layer, point_on(axis, tip, at), point_on(axis, *back), bars.mark)
        first, last = sketch.at(max(across[0], beside[0]), min(across[-1], beside[1]))
        if last - first > 1.5 and bars.rules[0] != STRIP:
            through = start + (end - start) * (0.08 + 0.045 * (len(self._drawn) % 5))
            sketch.line("dimensions", point_on(axis, through, first), point_on(axis, through, last))
            sketch.circle("dimensions", point_on(axis, through, at), 0.5)
            for limit in (first, last):
                sketch.line("dimensions", point_on(axis, through - 0.8, limit), point_on(axis, through + 0.8, limit))
        places = [start + (end - start) * share for share in (0.5, 0.62, 0.38, 0.72, 0.28, 0.82, 0.18, 0.9, 0.1)]
        far = 2.5 * sketch.letter
        targets = [point_on(axis, along, at) for along in places[3:7]]
        reaches = [
            (t, (t[0] + i * out * far, t[1] + j * out * far))
            for out in (0.7, 1.4)
            for t in targets
            for i in (1, -1)
            for j in (1, -1)
        ]
        sketch.callout(
            words_for(sketch.look, bars), reaches, bars.mark, self._spots(axis, places, at, (1, -1)), angle=90 * axis
        )
        is_at_edges = bars.role == "bottom" and bars.rules[0] not in (ADDED, IN_SPAN)
        if not is_at_edges and bars.rules[0] != TOPPING:
            self._reaches(bars, axis, at)
