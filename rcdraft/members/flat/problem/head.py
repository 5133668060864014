"""The head of one column under a slab: its concrete, and the forces that pass through it."""

from __future__ import annotations

from dataclasses import dataclass

from shapely.geometry.base import BaseGeometry

from rcdraft.aci318.code import Materials
from rcdraft.rebar import BarSize
from rcdraft.structure.opening import Rectangle
from rcdraft.structure.profile import Pair


@dataclass(frozen=True)
class HeadCase:
    """Factored, from the slab alone: beams bring their own. `Vu` is the whole force on the column, downwards.

    `moments` are about the column's centre, for the slab spanning along x and along y. Each is positive as from a load
    on the higher side. `pressure` is the least factored load on the slab near by, which relieves a perimeter.
    """

    name: str
    Vu: float
    moments: Pair
    pressure: float


@dataclass(frozen=True, eq=False)
class Head:
    """In the floor's plan, with the top of the slab at z = 0. `name` is its grid point.

    `column` is the column's section, or the square round it if it `is_round`; or the end of a wall, if `is_wall`.
    `capital` is the top of one, as far as it lies within 45°. `outline` is the slab to its edges, without `openings`
    taken out. `d` is the mean depth of the top bars in the slab itself: a `drop` adds `drop_depth` to it.
    A waffle is `solid` round the column, and beyond that its ribs make up `rib_share` of any section.
    `beams` has the width and depth of each that meets the column, after its axis and the side on which it lies.
    `reinforcement` is the slab's key `punching`, and `sizes` are the bars in stock.
    """

    name: str
    materials: Materials
    column: Rectangle
    h: float
    d: float
    cover: float
    outline: BaseGeometry
    openings: tuple[Rectangle, ...]
    cases: tuple[HeadCase, ...]
    sizes: tuple[BarSize, ...]
    is_round: bool = False
    is_wall: bool = False
    capital: Rectangle | None = None
    drop: Rectangle | None = None
    drop_depth: float = 0.0
    solid: Rectangle | None = None
    rib_share: float = 1.0
    beams: tuple[tuple[int, int, float, float], ...] = ()
    reinforcement: str | None = None

    @property
    def centre(self) -> Pair:
        return sum(self.column[0]) / 2, sum(self.column[1]) / 2

    @property
    def loaded(self) -> Rectangle:
        """The capital, or the column. A round one counts as a square of its area (22.6.4.1.2)."""
        if self.capital or not self.is_round:
            return self.capital or self.column
        half = 0.443 * (self.column[0][1] - self.column[0][0])
        x, y = ((at - half, at + half) for at in self.centre)
        return x, y
