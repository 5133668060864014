"""A mat as a problem to solve, in the building's own frame."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from rcdraft.cage.model import BarSet
from rcdraft.members.footing.problem.footing import Footing, FootingColumn, FootingProblem, Rectangle
from rcdraft.members.footing.problem.loads import BaseLoad, Case
from rcdraft.structure.profile import Pair
from rcdraft.units import round_down, round_up

Face = Literal["bottom", "top"]
Layer = tuple[Face, int]  # and the axis along which its bars run
LAYERS: tuple[Layer, ...] = ("bottom", 0), ("bottom", 1), ("top", 0), ("top", 1)  # from the lowest up
# The allowable pressure is taken as a third of that which sinks the soil by 25 mm.
SINKING_WHEN_ALLOWED = 25.0 / 3
_ONE_LINE = 600.0  # what is less out of line stands in one


@dataclass(frozen=True)
class Bearer:
    """What stands on a mat: a `column`, or else a stretch of wall `along` an axis.

    Of a wall that `may_leave` it, the mat carries only as much as it reaches under.
    """

    name: str
    area: Rectangle
    column: FootingColumn | None = None
    along: int | None = None
    is_concrete: bool = True
    may_leave: bool = False

    @property
    def centre(self) -> Pair:
        return sum(self.area[0]) / 2, sum(self.area[1]) / 2

    @property
    def loaded(self) -> Rectangle:
        """13.2.7: a round column counts as the square of equal area, and masonry as its middle half."""
        if self.column:
            return self.column.faces(0), self.column.faces(1)
        x, y = (
            ends if self.is_concrete or axis == self.along else ((ends[0] + middle) / 2, (ends[1] + middle) / 2)
            for axis, (ends, middle) in enumerate(zip(self.area, self.centre, strict=True))
        )
        return x, y


def shared(one: Rectangle, other: Rectangle) -> tuple[Rectangle, float] | None:
    """The part of one that lies in the other, if any does, and its share of the first's area."""
    x, y = ((max(a[0], b[0]), min(a[1], b[1])) for a, b in zip(one, other, strict=True))
    if x[1] - x[0] < 1e-3 or y[1] - y[0] < 1e-3:
        return None
    return (x, y), (x[1] - x[0]) * (y[1] - y[0]) / ((one[0][1] - one[0][0]) * (one[1][1] - one[1][0]))


def _covers(one: Sequence[BaseLoad], other: Sequence[BaseLoad], or_equals: bool) -> bool:
    """Whether a combination is another with more live load and nothing else changed, so that its patterns are worse."""
    pairs = list(zip(one, other, strict=True))
    is_like = all(
        (a.weight, a.contact, a.unloaded, a.forces[1:]) == (b.weight, b.contact, b.unloaded, b.forces[1:])
        for a, b in pairs
    )
    more = [a.forces.P - b.forces.P for a, b in pairs]
    return is_like and min(more) >= 0 and (or_equals or max(more) > 0)


@dataclass(frozen=True, kw_only=True)
class MatProblem(FootingProblem):
    """It covers `over`. Its `loads` are those of the `bearers`, of which the columns come first.

    Its mesh passes the `starters` of concrete walls, which are theirs, and need it to be so thick `for_starters`.
    """

    over: Rectangle
    bearers: tuple[Bearer, ...]
    given_subgrade: float | None = None
    projection: float | None = None
    starters: tuple[BarSet, ...] = ()
    for_starters: float = 0.0

    @property
    def subgrade(self) -> float:
        return self.given_subgrade or self.bearing / SINKING_WHEN_ALLOWED

    def faces(self, axis: int) -> Pair:
        """The outermost, of all that must stand on it."""
        areas = self.over, *(one.area for one in self.bearers if not one.may_leave)
        return min(area[axis][0] for area in areas), max(area[axis][1] for area in areas)

    def lines(self, axis: int) -> list[float]:
        """Across an axis: where columns stand in line, and walls run."""
        found: list[float] = []
        for at in sorted(one.centre[axis] for one in self.bearers if one.along != axis and not one.may_leave):
            if not found or at - found[-1] > _ONE_LINE:
                found.append(at)
        return found or [sum(self.over[axis]) / 2]

    def _patterns(self) -> Iterator[tuple[str, list[bool]]]:
        """Which bearers carry their live load."""
        lines = [self.lines(axis) for axis in (0, 1)]
        rows = [
            [min(range(len(own)), key=lambda i: abs(own[i] - one.centre[axis])) for one in self.bearers]
            for axis, own in enumerate(lines)
        ]
        yield "all loaded", [True] * len(self.bearers)
        for odd in (0, 1):
            yield f"chequerboard {odd + 1}", [(i + j) % 2 == odd for i, j in zip(*rows, strict=True)]
            for axis, name in enumerate("xy"):
                yield f"alternate lines across {name}, {odd + 1}", [i % 2 == odd for i in rows[axis]]
                middle, way = sum(self.over[axis]) / 2, 2 * odd - 1
                yield f"the {'-+'[odd]}{name} half", [way * (one.centre[axis] - middle) > -1 for one in self.bearers]
                outer = (len(lines[axis]) - 1) * odd
                yield f"the {'-+'[odd]}{name} edge", [i == outer for i in rows[axis]]
        on_edge = [
            any(i in (0, len(own) - 1) for i, own in zip(at, lines, strict=True)) for at in zip(*rows, strict=True)
        ]
        yield from (("the edges", on_edge), ("the inside", [not one for one in on_edge]))

    def _patterned(self, combinations: Sequence[Sequence[BaseLoad]]) -> tuple[Case, ...]:
        cases: dict[object, Case] = {}
        patterns = list(self._patterns())
        listed = list(dict.fromkeys(zip(*combinations, strict=True)))
        for loads in (
            one for i, one in enumerate(listed) if not any(_covers(other, one, j < i) for j, other in enumerate(listed))
        ):
            first, varies = loads[0], any(one.unloaded and one.unloaded != one.forces for one in loads)
            name = max((one.name for one in loads), key=len) if varies else min((one.name for one in loads), key=len)
            for words, pattern in patterns:
                pairs = zip(loads, pattern, strict=True)
                forces = tuple(one.forces if on else one.unloaded or one.forces for one, on in pairs)
                case = Case(f"{name}, {words}" if varies else name, forces, first.weight, first.contact)
                cases.setdefault((forces, first.weight), case)
        return tuple(cases.values())

    @cached_property
    def service(self) -> tuple[Case, ...]:
        return self._patterned([loads.service for loads in self.loads])

    @cached_property
    def factored(self) -> tuple[Case, ...]:
        return self._patterned([loads.factored for loads in self.loads])


@dataclass(frozen=True, eq=False)
class Mat:
    """With its sizes settled. It reaches at least `projection` past the outermost faces, where the plot allows."""

    problem: MatProblem
    h: float
    projection: float

    def _ends(self, axis: int) -> Pair:
        p = self.problem
        faces, (first, last), (least, most) = p.faces(axis), p.over[axis], p.limits[axis]
        low, high = faces[0] - self.projection, faces[1] + self.projection
        if p.projection is None:  # a round distance from the grid
            step = p.practice.rounding.footing_size
            low, high = first - round_up(first - low, step), last + round_up(high - last, step)
        return min(faces[0], max(low, least)), max(faces[1], min(high, most))

    @cached_property
    def plan(self) -> Rectangle:
        return self._ends(0), self._ends(1)

    @property
    def size(self) -> Pair:
        (x0, x1), (y0, y1) = self.plan
        return x1 - x0, y1 - y0

    @property
    def bottom(self) -> float:
        return -self.problem.depth

    @property
    def top(self) -> float:
        return self.h - self.problem.depth

    @cached_property
    def footing(self) -> Footing:
        """For what it has in common with any footing: its weight, its blinding and its joints with the columns."""
        columns = tuple(one.column for one in self.problem.bearers if one.column)
        return Footing(self.problem, columns, self.size, self.h, (sum(self.plan[0]) / 2, sum(self.plan[1]) / 2))

    def bar_ends(self, axis: int) -> Pair:
        """Of a straight bar of a round length, from edge to edge."""
        length = round_down(self.size[axis] - 2 * self.problem.cover, self.problem.practice.rounding.bar_length)
        return (sum(self.plan[axis]) - length) / 2, (sum(self.plan[axis]) + length) / 2
