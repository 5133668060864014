"""The names of a building's typical members, and where they stand."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count

from rcdraft.drafting.captions import grid_place
from rcdraft.project.alphabet import letters

_MOST_PLACES = 16


def _suffixes(name: str, taken: set[str]) -> Iterator[str]:
    """Letters where a number would run into the name's own, or make it look like another table's."""
    if name[-1].isdigit() or any(re.match(rf"{re.escape(name)}\d", other) for other in taken):
        return (letters(index).lower() for index in count())
    return map(str, count(1))


def type_names(table_names: Sequence[str], taken: set[str]) -> list[str]:
    """A table's only type keeps its name. Several of B are B1, B2; of B1, B1a, B1b. Each is added to `taken`."""
    suffixes = {name: _suffixes(name, taken) for name, number in Counter(table_names).items() if number > 1}
    names = []
    for name in table_names:
        if name in suffixes:
            name = next(new for suffix in suffixes[name] if (new := name + suffix) not in taken)
        taken.add(name)
        names.append(name)
    return names


def counting_order(name: str) -> list[str | int]:
    """A key that sorts F2 before F10."""
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"(\d+)", name))]


def places_caption(preposition: str, places: Sequence[tuple[str, str]], levels: int) -> str:
    """From pairs of level and place: `6 thus: on grid A, D (First, Second, Roof).`"""
    by_level: dict[str, list[str]] = {}
    for level, place in places:
        by_level.setdefault(level, []).append(grid_place(place))
    by_places: dict[str, list[str]] = {}
    for level, own in by_level.items():
        listed = ", ".join(own[:_MOST_PLACES]) + " and others (see the plans)" * (len(own) > _MOST_PLACES)
        by_places.setdefault(listed, []).append(level)
    parts = [
        f"{preposition} grid {listed}" + f" ({', '.join(names)})" * (levels > 1) for listed, names in by_places.items()
    ]
    return f"{len(places)} thus: {'; '.join(parts)}."
