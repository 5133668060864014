"""Service loads that stand at one place on a floor: on a beam or wall, or on a panel of slab."""

from __future__ import annotations

import math
from dataclasses import dataclass

from rcdraft.structure.grid import Edge, Node

Stretch = tuple[float, float]


@dataclass(frozen=True)
class SupportLoad:
    """On the beam at `edge`, or else on its wall. `x` is the grid's coordinate along the edge, and lies within it.

    It is a force if the two are equal, and else a load per length.
    """

    edge: Edge
    x: Stretch
    dead: float
    live: float

    @property
    def length(self) -> float:
        return self.x[1] - self.x[0]

    @property
    def total(self) -> float:
        return (self.dead + self.live) * (self.length or 1.0)


@dataclass(frozen=True)
class SlabLoad:
    """Whole forces, even over the rectangle `area` within the panel that has `cell`. That of a line has no width.

    A concentrated load has the size of its `bearing`. `masonry` is a wall, which deflection would crack.
    """

    name: str
    cell: Node
    area: tuple[Stretch, Stretch]
    dead: float
    live: float
    bearing: tuple[float, float] | None = None
    masonry: bool = False

    def size(self, axis: int) -> float:
        return self.area[axis][1] - self.area[axis][0]

    def middle(self, axis: int) -> float:
        return math.fsum(self.area[axis]) / 2
