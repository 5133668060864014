"""Bars and concrete, in millimetres with z up."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Literal

import numpy as np
import shapely
from numpy.typing import NDArray

from rcdraft.cage.bends import Bend, Point, bends_of, centre_line
from rcdraft.rebar import BarSize

Array = NDArray[np.float64]
Role = Literal[
    "bottom", "top", "bent", "skin", "torsion", "stirrup", "stud", "spacer", "horizontal",
    "vertical", "tie", "dowel", "shrinkage", "supporting", "distribution", "corner", "starter", "trimmer", "edge"
]  # fmt: skip
Material = Literal["concrete", "masonry", "blinding", "filler"]
SIDE_ROLES: tuple[Role, ...] = ("skin", "torsion")  # of the long bars at a beam's sides
HOOP_ROLES = ("stirrup", "tie")
HANGERS = "hangers"  # the rule of stirrups that hang a carried beam
ROUND_HOOKS = "round hooks"  # that of the close stirrups at a bare end (25.4.3.4)
OVER_LAP = "over lap"  # that of the hoops round a lap in a special frame (18.6.3.3)
AT_JOGGLE = "at joggle"  # that of a stirrup which is narrower, to hold bars that are turning in
ORIGIN: Point = (0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Placement:
    """A quarter turn about z if `turned` (x becomes y), then a shift."""

    shift: Point = ORIGIN
    turned: bool = False

    def vector(self, v: Point) -> Point:
        return (-v[1], v[0], v[2]) if self.turned else v

    def point(self, p: Point) -> Point:
        x, y, z = self.vector(p)
        return x + self.shift[0], y + self.shift[1], z + self.shift[2]


# A search lays the same bars again and again.
@lru_cache(maxsize=2048)
def _bends(path: tuple[Point, ...], diameter: float, insides: tuple[float, ...]) -> tuple[Bend, ...]:
    return bends_of(_unsigned(path), [(inside + diameter) / 2 for inside in insides])


@lru_cache(maxsize=2048)
def _line(path: tuple[Point, ...], diameter: float, insides: tuple[float, ...]) -> Array:
    line = np.array(centre_line(_unsigned(path), _bends(path, diameter, insides)))
    line.flags.writeable = False
    return line


def _unsigned(path: tuple[Point, ...]) -> list[Point]:
    """With no -0, which a cache takes for 0."""
    return [(x + 0.0, y + 0.0, z + 0.0) for x, y, z in path]


@dataclass(frozen=True)
class BarSet:
    """Equal bars: one centre line through the corner points of `path`, repeated at each of `offsets`.

    `rules` names the rule that set each end, such as `L/8`, for the dimension that shows it.
    `spacing` is the nominal spacing of a spaced set.
    """

    role: Role
    size: BarSize
    path: tuple[Point, ...]
    bend_diameter: float | tuple[float, ...] = 0.0
    offsets: tuple[Point, ...] = (ORIGIN,)
    mark: str = ""
    rules: tuple[str, str] = ("", "")
    spacing: float | None = None

    @property
    def count(self) -> int:
        return len(self.offsets)

    @property
    def bend_diameters(self) -> tuple[float, ...]:
        given = self.bend_diameter
        return given if isinstance(given, tuple) else (given,) * (len(self.path) - 2)

    @cached_property
    def bends(self) -> tuple[Bend, ...]:
        return _bends(self.path, self.size.diameter, self.bend_diameters)

    @cached_property
    def line(self) -> Array:
        """The centre line, with short chords for its bends."""
        return _line(self.path, self.size.diameter, self.bend_diameters)

    @cached_property
    def corners(self) -> tuple[list[float], list[float]]:
        """The lowest and the highest, of the box round the centre line."""
        return self.line.min(axis=0).tolist(), self.line.max(axis=0).tolist()

    @cached_property
    def offset_corners(self) -> tuple[list[float], list[float]]:
        axes = list(zip(*self.offsets, strict=True))
        return list(map(min, axes)), list(map(max, axes))

    @cached_property
    def cut_length(self) -> float:
        between_corners = sum(math.dist(a, b) for a, b in pairwise(self.path))
        return between_corners - sum(2 * bend.reach - bend.arc for bend in self.bends)

    @property
    def mass(self) -> float:
        return self.count * self.cut_length * self.size.mass_per_length

    def copies(self) -> Array:
        """Every bar's centre line, shaped (bars, points, 3)."""
        lines: Array = self.line[None] + np.array(self.offsets)[:, None]
        return lines

    def placed(self, to: Placement) -> BarSet:
        return replace(self, path=tuple(map(to.point, self.path)), offsets=tuple(map(to.vector, self.offsets)))


@dataclass(frozen=True)
class Solid:
    """A plan outline extruded from `z[0]` to `z[1]`. It is the member's `own`, or its surroundings.

    `slopes` has the rise of its bottom and of its top along x and y. `z` is then taken at the outline's first point.
    """

    outline: tuple[tuple[float, float], ...]
    z: tuple[float, float]
    material: Material = "concrete"
    own: bool = True
    slopes: tuple[tuple[float, float], tuple[float, float]] | None = None

    def z_at(self, x: float, y: float) -> tuple[float, float]:
        if not self.slopes:
            return self.z
        dx, dy = x - self.outline[0][0], y - self.outline[0][1]
        bottom, top = (z + sx * dx + sy * dy for z, (sx, sy) in zip(self.z, self.slopes, strict=True))
        return bottom, top

    @property
    def volume(self) -> float:
        twice_area = sum(a[0] * b[1] - b[0] * a[1] for a, b in pairwise((*self.outline, self.outline[0])))
        bottom, top = self.z_at(*shapely.Polygon(self.outline).centroid.coords[0]) if self.slopes else self.z
        return abs(twice_area) / 2 * (top - bottom)

    def extent(self, axis: int) -> tuple[float, float]:
        if axis == 2 and self.slopes:
            heights = [z for point in self.outline for z in self.z_at(*point)]
            return min(heights), max(heights)
        values = self.z if axis == 2 else [point[axis] for point in self.outline]
        return min(values), max(values)

    def section(self, axis: int, at: float) -> list[shapely.Polygon]:
        """In the upright plane that runs along `axis`, at `at` on the other: the place along it, and z."""

        def point(along: float) -> tuple[float, float]:
            return (at, along) if axis else (along, at)

        knife = shapely.LineString([point(end) for end in self.extent(axis)])
        pieces = (piece for piece in shapely.get_parts(shapely.Polygon(self.outline) & knife) if piece.length)
        return [
            shapely.Polygon([(u, self.z_at(*point(u))[top]) for u, top in ((high, 0), (high, 1), (low, 1), (low, 0))])
            for low, high in (piece.bounds[axis::2] for piece in pieces)
        ]

    def placed(self, to: Placement) -> Solid:
        outline = tuple(to.point((x, y, 0.0))[:2] for x, y in self.outline)
        slopes = self.slopes and (to.vector((*self.slopes[0], 0.0))[:2], to.vector((*self.slopes[1], 0.0))[:2])
        return replace(self, outline=outline, z=(self.z[0] + to.shift[2], self.z[1] + to.shift[2]), slopes=slopes)


def box(
    x: tuple[float, float],
    y: tuple[float, float],
    z: tuple[float, float],
    material: Material = "concrete",
    own: bool = True,
) -> Solid:
    return Solid(((x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])), z, material, own)


@dataclass(frozen=True)
class Cage:
    solids: tuple[Solid, ...] = ()
    bars: tuple[BarSet, ...] = ()

    def with_role(self, *roles: Role) -> tuple[BarSet, ...]:
        return tuple(bars for bars in self.bars if bars.role in roles)

    @property
    def steel_mass(self) -> float:
        return sum(bars.mass for bars in self.bars)

    @property
    def concrete_volume(self) -> float:
        return sum(solid.volume for solid in self.solids if solid.own and solid.material == "concrete")

    @property
    def blinding_volume(self) -> float:
        return sum(solid.volume for solid in self.solids if solid.material == "blinding")

    def extent(self, axis: int) -> tuple[float, float]:
        ends = [end for solid in self.solids for end in solid.extent(axis)] or [0.0]
        return min(ends), max(ends)

    def placed(self, to: Placement) -> Cage:
        return Cage(tuple(solid.placed(to) for solid in self.solids), tuple(bars.placed(to) for bars in self.bars))


def gathered(bars: Iterable[BarSet]) -> tuple[BarSet, ...]:
    """Bars that differ only in y, joined into sets."""
    sets: dict[object, BarSet] = {}
    for one in bars:
        y = one.path[0][1]
        key = (
            one.role,
            one.size,
            one.rules,
            tuple((round(p[0], 3), round(p[1] - y, 3), round(p[2], 3)) for p in one.path),
        )
        if first := sets.get(key):
            shift = y - first.path[0][1]
            sets[key] = replace(first, offsets=(*first.offsets, *((a, b + shift, c) for a, b, c in one.offsets)))
        else:
            sets[key] = one
    return tuple(sets.values())
