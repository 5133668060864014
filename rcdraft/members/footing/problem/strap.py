"""Footings joined by straps. A strap carries a column that stands off its footing's middle, and bears on nothing."""

from __future__ import annotations

from dataclasses import dataclass

from rcdraft.members.footing.problem.footing import Footing, FootingColumn, FootingProblem
from rcdraft.members.footing.problem.loads import BaseLoads
from rcdraft.structure.profile import Pair


@dataclass(frozen=True)
class Strap:
    """One straight beam along `axis`, under the `columns` with those numbers, in order.

    `carries` says whether it carries its first and its last column to the middle of their footings.
    """

    axis: int
    columns: tuple[int, ...]
    carries: tuple[bool, bool]
    sides: Pair = (0.0, 0.0)

    @property
    def width(self) -> float:
        return self.sides[1] - self.sides[0]

    @property
    def carried(self) -> list[int]:
        return [
            number for number, carried in zip((self.columns[0], self.columns[-1]), self.carries, strict=True) if carried
        ]


@dataclass(frozen=True, eq=False)
class StrapFooting:
    """In one frame. Columns are numbered through the `pads` in turn, and `loads` are their own, before any strap's.

    The straps lie between the levels `soffit` and `top`, and may reach `highest`.
    """

    pads: tuple[Footing, ...]
    straps: tuple[Strap, ...]
    loads: tuple[BaseLoads, ...]
    highest: float
    soffit: float = 0.0
    top: float = 0.0

    @property
    def problem(self) -> FootingProblem:
        """For what the pads and the straps have in common."""
        return self.pads[0].problem

    @property
    def depth(self) -> float:
        return self.top - self.soffit

    @property
    def columns(self) -> list[FootingColumn]:
        return [column for pad in self.pads for column in pad.columns]

    def pad_of(self, number: int) -> Footing:
        return [pad for pad in self.pads for _ in pad.columns][number]

    def crossing(self, strap: Strap, number: int) -> list[Strap]:
        """The straps that run the other way under a column."""
        return [other for other in self.straps if other.axis != strap.axis and number in other.columns]

    def faces(self, strap: Strap, number: int) -> Pair:
        """Along a strap: those of a column, or of a wider strap that crosses there."""
        ends = [
            *self.columns[number].faces(strap.axis),
            *(side for one in self.crossing(strap, number) for side in one.sides),
        ]
        return min(ends), max(ends)

    def ends(self, strap: Strap) -> Pair:
        """It runs to the edge of a pad to which it carries a column, and else far enough past it to anchor its bars."""
        axis, past, (first, *_, last) = strap.axis, self.problem.materials.code.length(6, 150), strap.columns
        low, high = self.pad_of(first).edges[axis][0], self.pad_of(last).edges[axis][1]
        return (
            low if strap.carries[0] else max(low, self.faces(strap, first)[0] - past),
            high if strap.carries[1] else min(high, self.faces(strap, last)[1] + past),
        )

    def gap(self, strap: Strap, span: int) -> Pair:
        """Between the pads of one span."""
        first, second = map(self.pad_of, strap.columns[span : span + 2])
        low = first.edges[strap.axis][1]
        return low, max(low, second.edges[strap.axis][0])
