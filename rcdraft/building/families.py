"""How unlike a building's members may be, and still be built alike."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import TypeVar

from rcdraft.project.styles.style import Rules
from rcdraft.structure.grid import Node
from rcdraft.structure.sized_floor import Size

Item = TypeVar("Item")
_STOREYS_BETWEEN = 4  # changes in the sizes of columns


@dataclass(frozen=True)
class Likeness:
    """The first four are shares by which actions may fall short of the strongest's.

    `column_steel` is the share of steel that a column may gain, and `column_steps` the change of size that is not
    worth dowels and new formwork. `type_price` is the steel, in kg, that is spent to save one type of beam.
    """

    close: float
    beam_bars: float
    beam_size: float
    footing: float
    column_steel: float
    column_steps: int
    type_price: float

    @classmethod
    def of(cls, rules: Rules) -> Likeness:
        return {
            "none": cls(rules.merge_within, 0.0, 0.0, 0.0, 0.0, 1, 0.0),
            "usual": cls(rules.merge_within, 0.35, 0.6, 0.25, 0.3, 2, 60.0),
            "most": cls(rules.merge_within, 0.6, 0.75, 0.5, 0.6, 4, 300.0),
        }[rules.simplify]


def changing_together(sizes: Mapping[tuple[int, Node], Size], least: float) -> dict[tuple[int, Node], Size]:
    """Columns get smaller only at a few floors, which they share, and only by more than `least`.

    Each such floor changes the clear spans, and so starts new types of beam.
    """
    found, last = dict(sizes), -_STOREYS_BETWEEN
    for level, places in groupby(sorted(sizes), lambda place: place[0]):
        below = {(level, node): found[level - 1, node] for _, node in places if (level - 1, node) in found}
        smaller = {place for place, size in below.items() if size[0] - sizes[place][0] > least}
        last = level if smaller and level >= last + _STOREYS_BETWEEN else last
        for place in below.keys() - (smaller if level == last else ()):
            found[place] = max(below[place][0], sizes[place][0]), max(below[place][1], sizes[place][1])
    return found


def gathered(
    strongest_first: Iterable[Item], key: Callable[[Item], Hashable], suits: Callable[[Item, Item], bool]
) -> list[list[Item]]:
    """Each item joins the first group of its key whose leader it suits: `suits(leader, item)`."""
    groups: dict[Hashable, list[list[Item]]] = defaultdict(list)
    for item in strongest_first:
        alike = groups[key(item)]
        if group := next((group for group in alike if suits(group[0], item)), None):
            group.append(item)
        else:
            alike.append([item])
    return [group for alike in groups.values() for group in alike]
