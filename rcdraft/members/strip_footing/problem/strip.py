"""A strip footing as a problem to solve. Across it, places are measured from the wall's centre."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

from rcdraft.errors import refuse
from rcdraft.members.footing.problem.footing import FootingProblem, Rectangle, as_given
from rcdraft.members.footing.problem.loads import BaseLoads, Forces, gravity_loads
from rcdraft.members.footing.problem.table import footing_problem
from rcdraft.project.model.columns import FootingTable
from rcdraft.project.reader import Project
from rcdraft.rebar import Spaced
from rcdraft.structure.profile import Pair

_NOT_OF_A_STRIP = (
    "at", "under", "column", "columns", "over", "projection", "size", "offset", "combined", "strap", "top", "moment",
    "moment_y", "shear", "shear_y",
)  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class StripProblem(FootingProblem):
    """Its one set of `loads` is per length, with Mx across it. `bottom` has the given bars across it, and along it.

    `wall` is the wall's thickness, and `room` the distance from its centre to the nearer boundary. A concrete wall has
    `wall_fc`, and may say what `starters` it needs in each face. One that brings its own says instead how thick
    the strip must be `for_starters`.
    """

    wall: float
    wall_fc: float | None = None
    starters: Spaced | None = None
    for_starters: float = 0.0
    width: float | None = None
    room: float = math.inf


@dataclass(frozen=True)
class Strip:
    """With its sizes settled. The boundary, if one is near, is on the lower side.

    One that has no room to be centred `is_tied`: a concrete stem takes its moment up to a tie in the ground slab.
    """

    problem: StripProblem
    width: float
    h: float

    @property
    def is_tied(self) -> bool:
        return self.width / 2 > self.problem.room + 1e-6

    @property
    def edges(self) -> Pair:
        outer = max(min(self.width / 2, self.problem.room), self.problem.wall / 2)
        return -outer, self.width - outer

    @property
    def bottom(self) -> float:
        return -self.problem.depth

    @property
    def top(self) -> float:
        return self.h - self.problem.depth

    @property
    def stem(self) -> Pair:
        """The faces of what stands on it. A stem is in line with the wall's outer face."""
        wall = self.problem.wall
        return -wall / 2, (max(wall, self.problem.materials.code.length(8, 200)) if self.is_tied else wall) - wall / 2

    @property
    def faces(self) -> Pair:
        """Table 13.2.7.1: those of concrete, or half way from the centre to those of masonry."""
        return self.stem if self.is_tied or self.problem.wall_fc else (-self.problem.wall / 4, self.problem.wall / 4)

    @property
    def slab(self) -> float:
        """The thickness that the ground slab must have where it takes the tie."""
        return self.problem.materials.code.length(6, 150)


@dataclass(frozen=True, eq=False)
class Stretch:
    """A straight length of strip along `axis`, under a wall on `line` from one of its `ends` to the other.

    Its section is mirrored if `way` is -1. A wall that just stops has the strip run `past` it.
    """

    name: str
    strip: Strip
    axis: int
    line: float
    ends: Pair
    way: int = 1
    past: float = 0.0

    def across(self, places: Pair) -> Pair:
        """From the section's frame to the plan's."""
        a, b = (self.line + self.way * at for at in places)
        return min(a, b), max(a, b)

    @cached_property
    def sides(self) -> Pair:
        return self.across(self.strip.edges)

    def area(self, along: Pair, across: Pair) -> Rectangle:
        return (across, along) if self.axis else (along, across)


def strip_problem(
    project: Project, table: FootingTable, loads: BaseLoads, wall: float, is_concrete: bool
) -> StripProblem:
    """Raises InputError, with paths that start at the footing's own keys."""
    for key in (key for key in _NOT_OF_A_STRIP if key in table.model_fields_set):
        raise refuse(f"a strip footing has no {key}: remove it. Its sizes are width and thickness", key)
    if not all(isinstance(bars, Spaced) for bars in table.bottom[:1]):
        raise refuse('give the bars across a strip with their spacing, as in ["#5 @ 10 in", "6-#4"]', "bottom")
    if table.width and table.width < wall:
        raise refuse("the footing would be narrower than its wall: make it wider, or leave this out", "width")
    problem = footing_problem(project, table, table.name, loads)
    given = as_given(replace(problem, bottom=table.bottom))
    return StripProblem(**given, wall=wall, wall_fc=problem.materials.fc if is_concrete else None, width=table.width)


def frame_strip(project: Project, table: FootingTable) -> StripProblem:
    """One that stands alone, with its loads given at its top. Raises InputError."""
    assert table.wall
    if not table.dead:
        raise refuse('a strip footing needs its service loads, as in dead = "80 kN/m" and live = "20 kN/m"', "dead")
    if not table.length:
        raise refuse('a strip footing that stands alone needs a length, as in length = "6 m"', "length")
    loads = gravity_loads(Forces(table.dead), Forces(table.live or 0.0))
    return strip_problem(project, table, loads, table.wall.thickness, table.wall.material == "concrete")
