"""Whether any cage can be bent and fixed as drawn: cover, bends, clashes and the length of stock."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from rcdraft.aci318 import anchorage, placing
from rcdraft.aci318.code import Materials
from rcdraft.cage.contact import Clash, Concrete, clashes
from rcdraft.cage.model import HOOP_ROLES, Array, BarSet, Cage
from rcdraft.checks import Check, Rule
from rcdraft.units import Units

Locate = Callable[[Sequence[float]], tuple[str, float | None]]
CHORD_ERROR = 1.0  # the largest bar's bend, modelled as chords, is out by this much
LEAST_COVER = Rule(
    "least-cover", "20.5.1.3.1", "length",
    "The code asks for a cover of {demand}, and {capacity} is specified.",
    "Give a greater cover, or leave it out.",
)  # fmt: skip
_COVER = Rule(
    "cover", "20.5.1.3.1", "length",
    "The cover is to be {demand}, and the least is {capacity}.",
    "Move the bar in, use a smaller one, or make the concrete larger.",
)  # fmt: skip
CLASH = Rule(
    "clash", "25.2", "length",
    "Bars pass through each other by {demand}, and {capacity} is the model's own error.",
    "Use fewer or smaller bars, or make the concrete larger.",
)  # fmt: skip
JOINT_CLASH = Rule(
    "joint-clash", "25.2", "length",
    "In a joint, its bars pass through those of another member by {demand}, and {capacity} is the model's own error.",
    "Make the column larger, or the beam wider or deeper.",
)  # fmt: skip
_BEND = Rule(
    "bend-diameter", "25.3", "length",
    "A bend needs an inside diameter of {demand}, and has {capacity}.",
    "Bend the bar round a larger pin.",
)  # fmt: skip
_LEG = Rule(
    "bend-room", "25.3", "length",
    "The bends at the ends of one leg take up {demand}, and the leg is {capacity} long.",
    "Use smaller bars, or make the concrete larger.",
)  # fmt: skip
_STOCK = Rule(
    "stock-length", "26.6.1.1", "length",
    "The longest bar is {demand}, and stock bars are {capacity}.",
    "Lap the bar, or give a greater stock_length.",
)  # fmt: skip


def needed_cover(m: Materials, specified: float, bars: BarSet) -> float:
    """More than is specified over a large bar in the weather. A cover that serves no bar fails `LEAST_COVER`."""
    if specified < placing.exposed_cover(m) - 1e-6:
        return specified
    return max(specified, placing.exposed_cover(m, bars.size.diameter))


def _shape_checks(bars: BarSet, units: Units, where: str, stock_length: float) -> Iterator[Check]:
    yield _STOCK.check(units, where, bars.cut_length, stock_length)
    if bars.bends:
        least = anchorage.hoop_bend_diameter if bars.role in HOOP_ROLES else anchorage.bend_diameter
        yield _BEND.check(units, where, least(bars.size), min(bars.bend_diameters))
        reaches = [0.0, *(bend.reach for bend in bars.bends), 0.0]
        legs = [(a + b, math.dist(*leg)) for (a, b), leg in zip(pairwise(reaches), pairwise(bars.path), strict=True)]
        needed, length = max(legs, key=lambda leg: leg[0] - leg[1])
        yield _LEG.check(units, where, needed, length + 1e-3)


_concrete = lru_cache(maxsize=16)(Concrete)  # the same for every set of bars that is tried in it


@lru_cache(maxsize=16)
def _contacts(cage: Cage) -> tuple[Sequence[tuple[float, Array]], Clash | None]:
    """Each set's least cover with its place, and the worst clash. One cage is often checked under several loads."""
    covers = _concrete(cage.solids).covers_of(cage.bars) if cage.bars else []
    return covers, max(clashes(cage.bars, CHORD_ERROR), key=lambda clash: clash.depth, default=None)


def fixing_checks(
    cage: Cage, units: Units, cover: Callable[[BarSet], float], stock_length: float, locate: Locate, whole: str
) -> Iterator[Check]:
    """`locate` names the place of a point, and gives its distance along the member. `whole` names the member."""
    for bars in cage.bars:
        yield from _shape_checks(bars, units, whole, stock_length)
    least_covers, worst = _contacts(cage)
    if cage.bars:
        covers = [(cover(bars), *least) for bars, least in zip(cage.bars, least_covers, strict=True)]
        needed, found, point = min(covers, key=lambda item: item[1] - item[0])
        where, x = locate(point.tolist())
        yield _COVER.check(units, where, needed, max(0.0, found + 1e-3), x)
    where, x = locate(worst.at) if worst else (whole, None)
    yield CLASH.check(units, where, worst.depth if worst else 0.0, CHORD_ERROR, x)
