"""Risers and goings that climb each storey within the length of a well."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rcdraft.members.stair.problem import Stair, upper_kink_beyond
from rcdraft.units import round_up

# The highest riser and the going, in inches and in millimetres: the easiest stair first, and last that of a house.
_STEPS = (
    ((7, 180), (11, 280)), ((7, 180), (10.5, 270)), ((7, 180), (10.25, 260)), ((7, 180), (10, 250)),
    ((7.75, 195), (11, 280)), ((7.75, 195), (10.5, 265)), ((7.75, 195), (10, 250)),
)  # fmt: skip
_FINISHED = 0.02  # a storey that is this share of a riser over a whole number of them takes no more


@dataclass(frozen=True)
class Steps:
    """`risers` has the number in each storey. `run` is the longest flight in plan, and `stub` the least top landing."""

    risers: tuple[int, ...]
    going: float
    run: float
    stub: float


def steps_to_try(stair: Stair, heights: Sequence[float], flights: int, waist: float) -> Iterator[Steps]:
    """A riser that is given is the highest allowed. Otherwise the `flights` of a storey are made equal."""
    table, units = stair.table, stair.materials.units
    for highest, going in ((table.riser or units.pick(*r), table.going or units.pick(*g)) for r, g in _STEPS):
        counts = (max(3 * flights, math.ceil(height / highest - _FINISHED)) for height in heights)
        risers = tuple(count if table.riser else int(round_up(count, flights)) for count in counts)
        run = (math.ceil(max(risers) / flights) - 1) * going
        stub = round_up(upper_kink_beyond(highest, going, waist) + 5, units.pick(1, 25))
        yield Steps(risers, going, run, stub)
