"""A rectangular footing under one column, or under several in a row."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np

from rcdraft.aci318.code import Materials
from rcdraft.cage.model import Array, Placement, Solid
from rcdraft.loads.combinations import Transient
from rcdraft.members.footing.problem.loads import BaseLoads, Case, patterned
from rcdraft.rebar import Bars, BarSize, Spaced
from rcdraft.structure.practice import Practice
from rcdraft.structure.profile import Pair, Profile

LARGEST_SIDE, THICKEST = 20000.0, 3000.0
Rectangle = tuple[Pair, Pair]  # from and to along x, then along y
ANYWHERE: Rectangle = (-math.inf, math.inf), (-math.inf, math.inf)


@dataclass(frozen=True)
class FootingProblem:
    """`loads` has those of each column. From `size` on, the fields are what is given.

    `centre` is that of its plan from its column, and `start` its end towards -x. A plan that is free keeps
    within `limits`, and is no smaller than `least`.
    """

    name: str
    materials: Materials
    practice: Practice
    cover: float
    bearing: float
    depth: float
    soil_weight: float
    friction: float
    loads: tuple[BaseLoads, ...]
    size: Pair | None = None
    thickness: float | None = None
    bar: BarSize | None = None
    bottom: tuple[Bars | Spaced, ...] = ()
    top: tuple[Bars | Spaced, ...] = ()
    centre: Pair | None = None
    start: float | None = None
    limits: Rectangle = ANYWHERE
    least: Pair = (0.0, 0.0)

    @property
    def is_hemmed_in(self) -> bool:
        return self.start is not None or self.limits != ANYWHERE

    @property
    def dead(self) -> float:
        return sum(loads.dead.P for loads in self.loads)

    @property
    def live(self) -> float:
        return sum(loads.live.P for loads in self.loads)

    @property
    def transient(self) -> Transient:
        return Transient(*map(sum, zip(*(loads.transient for loads in self.loads), strict=True)))

    @cached_property
    def service(self) -> tuple[Case, ...]:
        return patterned(tuple(loads.service for loads in self.loads))

    @cached_property
    def factored(self) -> tuple[Case, ...]:
        return patterned(tuple(loads.factored for loads in self.loads))

    @cached_property
    def forces(self) -> Array:
        """[case, column]: of the service cases, and then of the factored ones."""
        return np.array([case.forces for case in (*self.service, *self.factored)])


def as_given(problem: FootingProblem) -> dict[str, Any]:
    """Its fields, for a problem of a kind that has more."""
    return {field.name: getattr(problem, field.name) for field in fields(problem)}


@dataclass(frozen=True)
class FootingColumn:
    """`full_anchorage`: it needs all of its dowels' strength. `base` is the z of its foot, if that is on a strap.

    A strap along x or y that carries it to the middle of the footing has its two sides in `straps`.
    `over` has the axis and the sides of every strap on which it stands. One that `is_special` is of a special frame.
    """

    profile: Profile
    fc: float
    at: Pair = (0.0, 0.0)
    full_anchorage: bool = False
    base: float | None = None
    straps: tuple[Pair | None, Pair | None] = (None, None)
    over: tuple[tuple[int, Pair], ...] = ()
    is_special: bool = False

    @property
    def loaded(self) -> Pair:
        """13.2.7.3: a round column counts as the square of equal area."""
        return (self.profile.area**0.5, self.profile.area**0.5) if self.profile.round else self.profile.sides

    def faces(self, axis: int) -> Pair:
        return self.at[axis] - self.loaded[axis] / 2, self.at[axis] + self.loaded[axis] / 2

    def extent(self, axis: int) -> Pair:
        return self.at[axis] - self.profile.sides[axis] / 2, self.at[axis] + self.profile.sides[axis] / 2

    def solid(self, bottom: float, top: float) -> Solid:
        """As the footing's surroundings."""
        return self.profile.solid(bottom, top, own=False).placed(Placement((*self.at, 0.0)))


@dataclass(frozen=True, eq=False)
class Footing:
    """With its sizes settled. Its columns are in order along their row. One that is alone is at x = y = 0."""

    problem: FootingProblem
    columns: tuple[FootingColumn, ...]
    size: Pair = (0.0, 0.0)
    h: float = 0.0
    centre: Pair = (0.0, 0.0)

    @property
    def bottom(self) -> float:
        return -self.problem.depth

    @property
    def top(self) -> float:
        return self.h - self.problem.depth

    @property
    def area(self) -> float:
        return self.size[0] * self.size[1]

    @cached_property
    def row(self) -> int | None:
        """The axis along which its columns stand, if it has several."""
        first, last = self.columns[0].at, self.columns[-1].at
        return int(abs(last[1] - first[1]) > abs(last[0] - first[0])) if len(self.columns) > 1 else None

    @cached_property
    def edges(self) -> Rectangle:
        x, y = ((middle - side / 2, middle + side / 2) for middle, side in zip(self.centre, self.size, strict=True))
        return x, y

    def is_strapped(self, axis: int) -> bool:
        return any(column.straps[axis] for column in self.columns)

    def base(self, column: FootingColumn) -> float:
        return self.top if column.base is None else column.base

    @cached_property
    def load_points(self) -> list[Pair]:
        """Where each column's load reaches it."""
        x, y = self.centre
        return [(x if one.straps[0] else one.at[0], y if one.straps[1] else one.at[1]) for one in self.columns]

    def support(self, column: FootingColumn, axis: int) -> Pair:
        """The faces from which the footing spans along an axis: those of the column, or of its strap."""
        return column.straps[1 - axis] or (self.edges[axis] if column.straps[axis] else column.faces(axis))

    def outer_faces(self, axis: int) -> Pair:
        """Across a row of unlike columns, those that leave the longest overhangs."""
        lows, highs = zip(*(self.support(column, axis) for column in self.columns), strict=True)
        return (min(lows), max(highs)) if axis == self.row else (max(lows), min(highs))

    def overhangs(self, axis: int) -> Pair:
        (low, high), (first, last) = self.edges[axis], self.outer_faces(axis)
        return max(0.0, first - low), max(0.0, high - last)
