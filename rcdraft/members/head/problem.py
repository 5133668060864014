"""The head of one column under a slab: its concrete, and the forces that pass through it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import groupby, pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from rcdraft.aci318.code import Materials
from rcdraft.aci318.punching import Kind
from rcdraft.rebar import BarSize
from rcdraft.structure.holes import shape_of
from rcdraft.structure.line import inward
from rcdraft.structure.opening import Rectangle
from rcdraft.structure.profile import Pair

_FAR = 1e6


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
    `wall_runs` has the axis and side of each way in which a wall goes on from its end.
    `column_strips` has the x and the y between which they lie: 318-14 counts every opening in them.
    `drift` is the design storey drift ratio, where 18.14.5 applies.
    In a wide beam, the perimeter stays `within` that beam's concrete, even if it is then nearer than d/2.
    Where a waffle's `ribs_have_stirrups`, the check of each rib stands for the perimeter outside its solid part.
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
    wall_runs: tuple[tuple[int, int], ...] = ()
    column_strips: Rectangle | None = None
    drift: float = 0.0
    within: Rectangle | None = None
    ribs_have_stirrups: bool = False

    @property
    def where(self) -> str:
        return f"punching {self.name}"

    @property
    def kind(self) -> Kind:
        """Of the shear reinforcement, should it need any."""
        return "stirrups" if self.reinforcement == "stirrups" else "studs"

    @property
    def d_at_column(self) -> float:
        return self.d + self.drop_depth

    @property
    def h_at_column(self) -> float:
        return self.h + self.drop_depth

    @property
    def thickening(self) -> Rectangle | None:
        return self.solid or self.drop

    @property
    def walled_sides(self) -> tuple[tuple[int, int], ...]:
        """A wall whose way is not given goes on along its length, to the side that has more slab."""
        if self.wall_runs or not self.is_wall:
            return self.wall_runs
        axis = int(self.column[1][1] - self.column[1][0] > self.column[0][1] - self.column[0][0])
        return ((axis, int(self.overhang(axis, 1) > self.overhang(axis, 0))),)

    def has_slab_at(self, point: Pair, radius: float) -> bool:
        disc = shapely.Point(point).buffer(radius)
        return bool(self.outline.contains(disc)) and not any(disc.intersects(shape_of(area)) for area in self.openings)

    def overhang(self, axis: int, side: int) -> float:
        """From the middle of a face to the slab's edge."""
        start, end = list(self.centre), list(self.centre)
        start[axis] = self.loaded[axis][side]
        end[axis] = start[axis] - inward(side) * _FAR
        beyond = shapely.LineString([start, end]).difference(self.outline)
        return float(beyond.distance(shapely.Point(start))) if not beyond.is_empty else _FAR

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


@dataclass(frozen=True)
class Rail:
    """A row of studs, or of stirrups' legs, that runs out from one face along `axis`.

    It lies at `across` on the other axis. `stations` are the distances of its legs from the face.
    """

    axis: int
    side: int
    across: float
    stations: tuple[float, ...]
    size: BarSize

    @property
    def spacing(self) -> float:
        """The widest. One leg alone has none, and counts for nothing."""
        return max((b - a for a, b in pairwise(self.stations)), default=math.inf)

    @property
    def runs(self) -> list[tuple[float, float, int]]:
        """From the face: the start and end of each run of equal gaps, and how many. The first gap stands alone."""
        runs = (list(run) for _, run in groupby(pairwise(self.stations), lambda gap: round(gap[1] - gap[0], 1)))
        return [(0.0, self.stations[0], 1), *((gaps[0][0], gaps[-1][1], len(gaps)) for gaps in runs)]

    def at(self, head: Head, station: float) -> Pair:
        along = head.loaded[self.axis][self.side] - inward(self.side) * station
        return (self.across, along) if self.axis else (along, self.across)
