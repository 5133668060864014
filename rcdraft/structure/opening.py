"""Openings in a floor, and the holes that they leave within its panels."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

from rcdraft.structure.grid import Grid, Node

Stretch = tuple[float, float]
Rectangle = tuple[Stretch, Stretch]  # along x, and along y
_TOUCHING = 1e-3


@dataclass(frozen=True)
class Opening:
    """As it was given: a side on the line of a wall or beam stands for that support's face.

    `source` is the key that placed it. One that is not `crossed` has something else drawn in it, such as a stair.
    """

    name: str
    area: Rectangle
    source: tuple[str, int, str]
    crossed: bool = True


@dataclass(frozen=True)
class Hole:
    """The part of an opening that lies in the panel which has `cell`.

    A `large` one is left out of the plate that is analysed. A small one only has its cut bars replaced, and the slab's
    load is taken to act over it.
    """

    opening: Opening
    cell: Node
    area: Rectangle
    large: bool = False

    @property
    def name(self) -> str:
        return self.opening.name


def between(grid: Grid, low: Node, high: Node) -> Rectangle:
    return (grid.lines[0][low[0]], grid.lines[0][high[0]]), (grid.lines[1][low[1]], grid.lines[1][high[1]])


def centred_on(point: tuple[float, float], size: tuple[float, float]) -> Rectangle:
    x, y = ((round(at - side / 2, 6), round(at + side / 2, 6)) for at, side in zip(point, size, strict=True))
    return x, y


def common(one: Rectangle, other: Rectangle) -> Rectangle | None:
    """None if they only touch. A line that runs through a rectangle has a part in common with it."""
    for a, b in zip(one, other, strict=True):
        if a[1] <= b[0] + _TOUCHING or b[1] <= a[0] + _TOUCHING:
            return None
    x, y = ((max(a[0], b[0]), min(a[1], b[1])) for a, b in zip(one, other, strict=True))
    return x, y


def area_of(rectangle: Rectangle) -> float:
    (x0, x1), (y0, y1) = rectangle
    return (x1 - x0) * (y1 - y0)


def without(whole: Rectangle, holes: list[Rectangle]) -> list[Rectangle]:
    """What is left of it, cut into rectangles along the lines of the holes' sides."""
    inside = [part for hole in holes if (part := common(whole, hole))]
    xs, ys = (sorted({*whole[axis], *(end for part in inside for end in part[axis])}) for axis in (0, 1))
    pieces = ((x, y) for x in pairwise(xs) for y in pairwise(ys))
    return [piece for piece in pieces if common(piece, whole) and not any(common(piece, part) for part in inside)]
