"""One pattern of bars for the storeys of a stack that are of one size."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import groupby

from rcdraft.members.column.design.bars import strong_layouts
from rcdraft.members.column.design.layout import Layout
from rcdraft.members.column.problem import Stack, Storey


@lru_cache(maxsize=2048)
def _first_choice(bare: Stack, storey: Storey) -> Layout | None:
    return next(strong_layouts(bare, storey, storey.profile), None) if storey.profile else None


def _choices(stack: Stack, storeys: Sequence[Storey]) -> list[Layout | None]:
    return [_first_choice(replace(stack, name="", storeys=()), storey) for storey in storeys]


def needed_steel(stack: Stack, storeys: Sequence[Storey]) -> float:
    """The sum of the areas that strength asks for, with nothing detailed. Infinite if no bars would do."""
    return sum(layout.area if layout else math.inf for layout in _choices(stack, storeys))


def _patterned(stack: Stack, storeys: Sequence[Storey], allowance: float) -> Sequence[Storey]:
    profile = storeys[0].profile
    if len(storeys) == 1 or not profile or profile.round or any(s.given.vertical or s.given.layout for s in storeys):
        return storeys
    patterns = {layout.counts for layout in _choices(stack, storeys) if layout}
    if profile.sides[0] == profile.sides[1]:
        patterns |= {(max(counts), max(counts)) for counts in patterns}
    options = [[replace(s, given=replace(s.given, layout=counts)) for s in storeys] for counts in sorted(patterns)]
    best = min(options, key=lambda option: needed_steel(stack, option), default=storeys)
    return best if needed_steel(stack, best) <= (1 + allowance) * needed_steel(stack, storeys) < math.inf else storeys


def with_one_pattern(stack: Stack, allowance: float) -> Stack:
    """Where that takes no more than this share of extra steel. The size of the bars may still change."""
    runs = (list(run) for _, run in groupby(stack.storeys, key=lambda storey: storey.profile))
    return replace(stack, storeys=tuple(storey for run in runs for storey in _patterned(stack, run, allowance)))
