"""Service loads that stand at one place on a floor: on a beam or wall, or on a panel of slab."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

from rcdraft.structure.grid import Edge, Node
from rcdraft.structure.opening import Rectangle, Stretch


@dataclass(frozen=True)
class SupportLoad:
    """On the beam at `edge`, or else on its wall. `x` is the grid's coordinate along the edge, and lies within it.

    It is a force if the two are equal, and else a load per length. `masonry` is a wall, which deflection would crack.
    """

    edge: Edge
    x: Stretch
    dead: float
    live: float
    masonry: bool = False

    @property
    def length(self) -> float:
        return self.x[1] - self.x[0]

    @property
    def total(self) -> float:
        return (self.dead + self.live) * (self.length or 1.0)


@dataclass(frozen=True)
class SlabLoad:
    """Whole forces, even over the rectangle `area` within the panel that has `cell`. That of a line has no width.

    A `concentrated` load was given as a force, and `area` is its base. `masonry` is a wall.
    """

    name: str
    cell: Node
    area: Rectangle
    dead: float
    live: float
    concentrated: bool = False
    masonry: bool = False

    def size(self, axis: int) -> float:
        return self.area[axis][1] - self.area[axis][0]

    def middle(self, axis: int) -> float:
        return math.fsum(self.area[axis]) / 2


@dataclass(frozen=True)
class GivenLoad:
    """As it is listed and drawn: per length of a line, as a force on a base, or as a pressure on a rectangle.

    A wall has a `thickness` and a `height`. `place` is in the words of the project, and a force lies
    `offset` from it.
    """

    name: str
    measure: Literal["line_load", "force", "pressure"]
    place: str
    areas: tuple[Rectangle, ...]
    dead: float
    live: float
    thickness: float = 0.0
    height: float = 0.0
    offset: tuple[float, float] = (0.0, 0.0)


@dataclass(frozen=True)
class PlacedLoads:
    """Those of one floor: as they were `given`, and divided between what they stand on."""

    given: tuple[GivenLoad, ...] = ()
    on_supports: tuple[SupportLoad, ...] = ()
    on_slabs: tuple[SlabLoad, ...] = ()
    on_columns: tuple[tuple[Node, float, float], ...] = ()
