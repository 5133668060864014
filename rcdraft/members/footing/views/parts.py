"""A foundation as its details show it: pads and straps, each with its marked cage."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from rcdraft.cage.layers import extent_of
from rcdraft.cage.model import BarSet, Cage
from rcdraft.drafting.look import Look
from rcdraft.members.footing.checks.layers import direction
from rcdraft.members.footing.problem.footing import Footing, FootingColumn, FootingProblem


@dataclass(frozen=True, eq=False)
class Part:
    """Its first solid is its concrete. A strap has no `footing`. One of many has a `name`, as in the checks."""

    cage: Cage
    footing: Footing | None = None
    name: str = ""

    def extent(self, axis: int) -> tuple[float, float]:
        return self.cage.solids[0].extent(axis)


def extent(parts: Sequence[Part], axis: int) -> tuple[float, float]:
    return min(part.extent(axis)[0] for part in parts), max(part.extent(axis)[1] for part in parts)


def columns_of(parts: Sequence[Part]) -> list[tuple[FootingColumn, float]]:
    """Each with the z of its foot."""
    return [(column, part.footing.base(column)) for part in parts if part.footing for column in part.footing.columns]


def soil_note(p: FootingProblem) -> str:
    return (
        f"Footings: the allowable gross bearing pressure is {p.materials.units.show(p.bearing, 'pressure')}, to be"
        " confirmed on site. Settlement is not checked, and no piles are designed."
    )


def is_round(look: Look, bars: BarSet) -> bool:
    step = look.units.pick(0.5, 25)
    return bool(bars.spacing and (bars.role == "stirrup" or abs(math.remainder(bars.spacing, step)) < 0.5))


def pieces_of(sets: Sequence[BarSet]) -> list[list[BarSet]]:
    """Bars that run one way, by the lengths that lap one after another. There are none if no bar laps."""
    by_ends: dict[tuple[int, ...], list[BarSet]] = {}
    for bars in sets:
        by_ends.setdefault(tuple(map(round, extent_of(bars))), []).append(bars)
    ends = sorted(by_ends)
    laps = [a[0] < b[0] < a[1] < b[1] for a, b in pairwise(ends)]
    return [by_ends[one] for one in ends] if laps and all(laps) else []


def bars_text(look: Look, bars: BarSet, face: bool = False, more: str = "") -> str:
    """Bars that are spread over a width are set out by their number, so a spacing that is not round is left out."""
    words = f"{bars.count}-{look.spaced(bars.size, bars.spacing or 0) if is_round(look, bars) else bars.size}"
    place = {"skin": " side", "stirrup": " stirrups"}.get(bars.role, f" {bars.role}" * face)
    return look.marked(words + place + more, bars.mark)


def layer_words(cage: Cage, bars: BarSet) -> list[str]:
    """Whether they lie under or over the bars that cross them in their face, if any do."""

    def level(one: BarSet) -> float:
        return float(one.line[:, 2].max() if one.role == "top" else one.line[:, 2].min())

    others = [level(one) for one in cage.with_role(bars.role) if direction(one) != direction(bars)]
    return [f"{'lower' if level(bars) < min(others) else 'upper'} layer"] if others else []


def distinct(places: Sequence[float]) -> list[float]:
    """In order, without those that are all but the same."""
    ordered = sorted(places)
    return [at for i, at in enumerate(ordered) if not i or at - ordered[i - 1] > 3.0]
