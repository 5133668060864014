"""The part of a column that lies inside its bars."""

from __future__ import annotations

from collections.abc import Sequence

from rcdraft.members.flat.problem.deck import Deck
from rcdraft.structure.grid import AXES, Node
from rcdraft.structure.opening import Rectangle

_TO_THE_CORE = 75.0  # from the face of a column whose bars are not yet known


def core_of(deck: Deck, node: Node, uprights: Sequence[tuple[float, float, float]]) -> Rectangle:
    """`uprights` has the x, y and radius of the bars of all the columns."""
    area = deck.column(node)
    if own := [bar for bar in uprights if all(area[axis][0] < bar[axis] < area[axis][1] for axis in AXES)]:
        x, y = ((min(bar[axis] + bar[2] for bar in own), max(bar[axis] - bar[2] for bar in own)) for axis in AXES)
    else:
        x, y = ((low + _TO_THE_CORE, high - _TO_THE_CORE) for low, high in area)
    return x, y
