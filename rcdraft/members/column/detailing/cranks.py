"""Where the foot of each bar lies against its starter."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import shapely

from rcdraft.cage.model import BarSet
from rcdraft.members.column.design.layout import Place
from rcdraft.members.column.detailing.seat import Foot
from rcdraft.rebar import BarSize
from rcdraft.structure.profile import Pair

OVERLAP = 0.6  # by which bars that touch may seem to overlap
_TURNS = [math.radians(way * degrees) for degrees in range(15, 91, 15) for way in (1, -1)]
_SPARE = 2.0  # offsets are rounded up


@dataclass(frozen=True)
class Starter:
    """What one bar laps with. It is the bar `below` with that index, or else a dowel, which has a `foot` in a beam."""

    at: Pair
    size: BarSize
    below: int | None = None
    foot: Foot = ()


def offset_from(place: Place, starter: Starter) -> float:
    """How far a bar moves inwards to lie against its starter."""
    dx, dy, touch = starter.at[0] - place.at[0], starter.at[1] - place.at[1], place.size.radius + starter.size.radius
    if math.hypot(dx, dy) >= touch - OVERLAP:
        return 0.0
    along = dx * place.inward[0] + dy * place.inward[1]
    return math.ceil(along + math.sqrt(touch**2 - dx**2 - dy**2 + along**2) - 0.5)


def _clears(ties: Sequence[BarSet], at: Pair, size: BarSize) -> bool:
    gaps = (shapely.distance(shapely.LineString(tie.line[:, :2]), shapely.Point(at)) - tie.size.radius for tie in ties)
    return bool(min(gaps) >= size.radius - OVERLAP)


def turned_to(
    hook: Sequence[Sequence[float]], place: Place, starter: Starter, offset: float, ties: Sequence[BarSet]
) -> Place:
    """With its crank in the plane of its hook, if its foot has room there. Flat bars can share a mark."""
    dx, dy = hook[1][0] - hook[0][0], hook[1][1] - hook[0][1]
    turned = replace(place, inward=(dx / math.hypot(dx, dy), dy / math.hypot(dx, dy)))
    return (
        turned if offset_from(turned, starter) <= offset and _clears(ties, turned.moved(offset), place.size) else place
    )


def _foot(place: Place, starter: Starter) -> Pair:
    return place.moved(offset_from(place, starter))


def are_crowded(places: Sequence[Place], starters: Sequence[Starter], pitch: float) -> bool:
    """Whether the feet of any two bars would be nearer than `pitch`."""
    return any(math.dist(a, b) < pitch for a, b in combinations(map(_foot, places, starters), 2))


def turned_apart(
    places: Sequence[Place], starters: Sequence[Starter], ties: Sequence[BarSet], pitch: float
) -> list[Place]:
    """Across a thin column, bars that were cranked inwards would meet. They are cranked along its faces instead.

    Each is turned as little as leaves `pitch` from its foot to the other laps, and as its ties allow.
    """
    found, feet = list(places), list(map(_foot, places, starters))
    for index, (place, starter) in enumerate(zip(places, starters, strict=True)):
        laps = (at for i, one in enumerate(starters) if i != index for at in (one.at, feet[i]))
        near = [at for at in laps if math.dist(at, place.at) < 2 * pitch]
        x, y = place.inward
        ways = ((x * math.cos(turn) - y * math.sin(turn), x * math.sin(turn) + y * math.cos(turn)) for turn in _TURNS)
        options = [place, *(replace(place, inward=way) for way in ways)]
        tried = [(one, _foot(one, starter)) for one in options]
        tried.sort(key=lambda pair: -min([pitch + _SPARE, *(math.dist(pair[1], at) for at in near)]))
        found[index], feet[index] = next(
            (one, foot) for one, foot in tried if one is place or _clears(ties, foot, place.size)
        )
    return found
