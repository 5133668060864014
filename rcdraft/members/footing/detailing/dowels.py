"""Dowels that stand on a footing's mat, with their feet turned where there is room."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from rcdraft.aci318 import anchorage
from rcdraft.aci318.code import Code
from rcdraft.cage.contact import all_pieces, deepest_each, deepest_into
from rcdraft.cage.model import BarSet
from rcdraft.members.footing.problem.footing import FootingColumn, Rectangle
from rcdraft.structure.profile import Profile
from rcdraft.units import round_up

_AT_A_CORNER = 5.0  # a bar is as near to one face as to the other, within this
_TURNS = sorted(range(-165, 181, 15), key=abs)  # degrees
_LAYERS_OF_FEET = 3
# Feet that turn inwards lie in layers along x and along y, each a little askew to pass the one opposite.
_FROM_A_CORNER, _FROM_A_FACE = (30, 36, 22, -30, -36, -22), (6, 10, -6, -10, 16, -16, 25, -25)
_LAYERS_INWARDS, _TALL, _TOUCHING = 6, 600.0, 0.3


def _way(column: Profile, x: float, y: float) -> float:
    """For the foot of a dowel: straight out of its face, or out of its corner, so that no two meet."""
    nearer_in_x = (column.sides[1] / 2 - abs(y)) - (column.sides[0] / 2 - abs(x))
    if column.round:
        return math.atan2(y, x)
    i, j = math.copysign(1, x), math.copysign(1, y)
    return (
        math.atan2(j, i)
        if abs(nearer_in_x) < _AT_A_CORNER
        else math.atan2(0, i)
        if nearer_in_x > 0
        else j * math.pi / 2
    )


def shafts(straight: Sequence[BarSet], mat_top: float, step: float | None) -> list[BarSet]:
    """Each dowel by itself, from the mat up, before it has a foot. With a `step`, it grows to a whole length."""
    return [
        BarSet(
            "dowel",
            bars.size,
            ((x, y, mat_top + bars.size.radius), (x, y, mat_top + round_up(top - mat_top, step) if step else top)),
        )
        for bars in straight
        for *_, (x, y, top) in bars.copies().tolist()
    ]


def _footed(code: Code, shaft: BarSet, angle: float, layer: int = 0) -> BarSet:
    ((x, y, z), top), size = shaft.path, shaft.size
    foot, z = anchorage.hook_height(code, size, 90) - size.radius, z + layer * size.diameter
    tip = x + round(foot * math.cos(angle), 9), y + round(foot * math.sin(angle), 9), z
    return BarSet("dowel", size, (tip, (x, y, z), top), anchorage.bend_diameter(size))


def _fits(dowel: BarSet, room: Rectangle) -> bool:
    return all(low <= at <= high for at, (low, high) in zip(dowel.path[0], room, strict=False))


def _best_way(column: FootingColumn, shaft: BarSet) -> float:
    return _way(column.profile, shaft.path[0][0] - column.at[0], shaft.path[0][1] - column.at[1])


@lru_cache(maxsize=128)
def _turned(
    code: Code, column: FootingColumn, upright: tuple[BarSet, ...], room: Rectangle, in_the_way: tuple[BarSet, ...]
) -> tuple[BarSet, ...]:
    def options(shaft: BarSet, layer: int) -> list[BarSet]:
        turned = (_footed(code, shaft, _best_way(column, shaft) + math.radians(turn), layer) for turn in _TURNS)
        return [dowel for dowel in turned if _fits(dowel, room)]

    placed = list(upright)
    # Those that are hemmed in by an edge choose first.
    for i in sorted(range(len(placed)), key=lambda i: len(options(upright[i], 0))):
        others = all_pieces([*placed[:i], *placed[i + 1 :], *in_the_way])
        offered = (dowel for layer in range(_LAYERS_OF_FEET) for dowel in options(upright[i], layer))
        usual = _footed(code, upright[i], _best_way(column, upright[i]))
        placed[i] = next((dowel for dowel in offered if not deepest_into([dowel], *others)[0]), usual)
    return tuple(placed)


@lru_cache(maxsize=128)
def _ways_inwards(
    code: Code, column: FootingColumn, upright: tuple[BarSet, ...], in_the_way: tuple[BarSet, ...]
) -> tuple[tuple[float, int], ...]:
    """The angle and the layer of each foot."""

    def ways(shaft: BarSet) -> list[float]:
        way = _best_way(column, shaft) + math.pi
        is_at_corner = not column.profile.round and abs(math.sin(2 * way)) > 0.5
        return [way + math.radians(turn) for turn in (_FROM_A_CORNER if is_at_corner else _FROM_A_FACE)]

    placed, found = list(upright), [(ways(shaft)[0], 0) for shaft in upright]
    for i in sorted(range(len(placed)), key=lambda i: round(abs(math.sin(found[i][0])))):
        shaft, others = upright[i], all_pieces([*placed[:i], *placed[i + 1 :], *in_the_way])
        for layer in range(_LAYERS_INWARDS):
            lines = np.array([_footed(code, shaft, way, layer).line for way in ways(shaft)])
            if len(clear := np.flatnonzero(deepest_each(lines, shaft.size.radius, *others) < _TOUCHING)):
                found[i] = ways(shaft)[clear[0]], layer
                break
        placed[i] = _footed(code, shaft, *found[i])
    return tuple(found)


def _inwards(
    code: Code, column: FootingColumn, upright: Sequence[BarSet], in_the_way: Sequence[BarSet]
) -> list[BarSet]:
    """18.13.2.3: under the column, so that they close the joint."""
    plain = FootingColumn(column.profile, column.fc, column.at)

    def footed(among: Sequence[BarSet], others: Sequence[BarSet]) -> list[BarSet]:
        ways = _ways_inwards(code, plain, tuple(among), tuple(others))
        return [_footed(code, shaft, *way) for shaft, way in zip(upright, ways, strict=True)]

    # Their heights are left out, so that footings of many sizes share the answer.
    level = [replace(one, path=tuple((*one.path[0][:2], one.size.radius + z) for z in (0, _TALL))) for one in upright]
    usual = footed(level, ())
    is_blocked = usual and in_the_way and deepest_into(usual, *all_pieces(in_the_way))[0] > _TOUCHING
    return footed(upright, in_the_way) if is_blocked else usual


def with_feet(
    code: Code, column: FootingColumn, upright: Sequence[BarSet], room: Rectangle, in_the_way: Sequence[BarSet] = ()
) -> list[BarSet]:
    """`room` is where a foot may end. One turns another way, or lies on others, only where it must."""
    if column.is_special:
        return _inwards(code, column, upright, in_the_way)
    usual = [_footed(code, shaft, _best_way(column, shaft)) for shaft in upright]
    if all(_fits(one, room) for one in usual) and not (in_the_way and deepest_into(usual, *all_pieces(in_the_way))[0]):
        return usual
    # What is out of their reach is left out, so that footings of many sizes share the answer.
    reach = max(anchorage.hook_height(code, shaft.size, 90) for shaft in upright)
    x, y = (
        (round(max(low, first - reach), 6), round(min(high, last + reach), 6))
        for (low, high), (first, last) in zip(room, map(column.extent, (0, 1)), strict=True)
    )
    plain = FootingColumn(column.profile, column.fc, column.at)
    return list(_turned(code, plain, tuple(upright), (x, y), tuple(in_the_way)))
