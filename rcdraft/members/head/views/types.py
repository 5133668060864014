"""Heads that are built alike, and the words for their rails."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from rcdraft.cage.model import BarSet, Cage
from rcdraft.members.head.actions import open_sides
from rcdraft.members.head.checks.legs import rails_of
from rcdraft.members.head.problem import Head, Rail
from rcdraft.structure.floor import PANEL_SIDES
from rcdraft.structure.holes import shape_of
from rcdraft.structure.opening import Rectangle

_KINDS = {4: "INNER", 3: "EDGE"}
_NEAR_AN_EDGE = 5.0  # slab thicknesses


def _small_openings(head: Head) -> list[Rectangle]:
    """Those near enough, and small enough, to be drawn whole."""
    reach = shape_of(head.loaded).buffer(_NEAR_AN_EDGE * head.h, join_style="mitre")
    return [area for area in head.openings if reach.covers(shape_of(area))]


@dataclass(frozen=True, eq=False)
class HeadType:
    """`head` is the one that is drawn, with its `own` studs or stirrups. `places` has the names of all."""

    head: Head
    own: tuple[BarSet, ...]
    rails: tuple[Rail, ...]
    places: tuple[str, ...]

    @property
    def is_plain(self) -> bool:
        return not (self.rails or self.head.thickening or self.head.capital)

    @property
    def name(self) -> str:
        sides = sum(self.head.overhang(*side) > _NEAR_AN_EDGE * self.head.h for side in PANEL_SIDES)
        return "END OF WALL" if self.head.is_wall else f"{_KINDS.get(sides, 'CORNER')} COLUMN HEAD"

    def window(self, beyond: float) -> Rectangle:
        """Round all that belongs to it."""
        areas = [area for area in (self.head.loaded, self.head.column, self.head.thickening) if area]
        areas += _small_openings(self.head)
        points = [corner for area in areas for corner in product(*area)]
        points += [rail.at(self.head, rail.stations[-1]) for rail in self.rails]
        (x0, y0), (x1, y1) = (np.min(points, axis=0) - beyond).tolist(), (np.max(points, axis=0) + beyond).tolist()
        return (x0, x1), (y0, y1)


def _form(head: Head, own: Sequence[BarSet], rails: Sequence[Rail], flips: Sequence[int], is_turned: bool) -> object:
    def seen(x: float, y: float) -> tuple[int, ...]:
        offsets = round(flips[0] * (x - head.centre[0])), round(flips[1] * (y - head.centre[1]))
        return offsets[::-1] if is_turned else offsets

    areas = [head.column, head.loaded, head.thickening or head.column, *_small_openings(head)]
    inner = (side for side in open_sides(head) if head.overhang(*side) > _NEAR_AN_EDGE * head.h)
    ways = [seen(*np.add(head.centre, np.eye(2)[axis] * (2 * side - 1))) for axis, side in inner]
    legs = sorted(seen(*rail.at(head, at)) for rail in rails for at in rail.stations)
    corners = [tuple(sorted(seen(*corner) for corner in product(*area))) for area in areas]
    sizes = head.h_at_column, head.is_round, head.is_wall, tuple(sorted({bars.mark for bars in own}))
    return sizes, tuple(corners), tuple(sorted(ways)), tuple(legs)


def head_types(heads: Sequence[Head], cage: Cage) -> list[HeadType]:
    """Mirror images are of one type. Each set of studs or stirrups belongs to the head that names it."""
    found: dict[object, list[HeadType]] = {}
    for head in heads:
        own = tuple(bars for bars in cage.bars if bars.rules[0] == head.where)
        rails = tuple(rails_of(head, own))
        turns = (False,) if own else (False, True)
        key = frozenset(_form(head, own, rails, flips, turn) for flips in product((1, -1), repeat=2) for turn in turns)
        found.setdefault(key, []).append(HeadType(head, own, rails, (head.name,)))
    return [HeadType(a[0].head, a[0].own, a[0].rails, tuple(one.head.name for one in a)) for a in found.values()]
