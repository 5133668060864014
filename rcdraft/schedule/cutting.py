"""The cutting plan: which marks to cut from each bar of stock."""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from rcdraft.rebar import BarSize
from rcdraft.schedule.marks import Row
from rcdraft.schedule.nesting import Plan, nested
from rcdraft.units import INCH

SAW_CUT = 3.0
_DECIMALS = 6


@dataclass(frozen=True)
class Pattern:
    """`repeat` bars are each cut into `marks`, longest first, and leave `offcut` (mm)."""

    repeat: int
    marks: tuple[str, ...]
    offcut: float

    @property
    def pieces(self) -> str:
        return " + ".join(f"{count} × {mark}" for mark, count in Counter(self.marks).items())


@dataclass(frozen=True)
class Cutting:
    """For one size and grade, in mm, MPa and kg. No plan needs fewer bars than `lower_bound`.

    `special` bars are longer than the project's stock, and are ordered at their own length.
    """

    size: BarSize
    fy: float
    stock_length: float
    saw_cut: float
    lower_bound: int
    used_length: float
    patterns: tuple[Pattern, ...]
    special: bool = False

    @property
    def stock_bars(self) -> int:
        return sum(pattern.repeat for pattern in self.patterns)

    @property
    def mass(self) -> float:
        """Of the bars to order."""
        return self.stock_bars * self.stock_length * self.size.mass_per_length

    @property
    def waste(self) -> float:
        """Offcuts and saw cuts, as a share of what is ordered."""
        return max(0.0, 1 - self.used_length / (self.stock_bars * self.stock_length))


def _with_marks(plan: Plan, rows: Sequence[Sequence[Row]]) -> Iterator[tuple[Row, ...]]:
    """Bar by bar. `rows` holds the marks of each length."""
    waiting = [deque(row for row in same for _ in range(row.count)) for same in rows]
    for pattern, repeat in sorted(plan.items(), reverse=True):
        places = [index for index, count in enumerate(pattern) for _ in range(count)]
        for _ in range(repeat):
            yield tuple(waiting[index].popleft() for index in places)


def _grain(lengths: Sequence[float]) -> float:
    """A millimetre or 1/32 in: whichever adds less when the lengths are rounded up to it."""
    return min((1.0, INCH / 32), key=lambda step: sum(-(length - 1e-6) % step for length in lengths))


def _cutting(rows: Sequence[Row], fy: float, stock: float, saw_cut: float, special: bool) -> Cutting:
    by_length: dict[float, list[Row]] = defaultdict(list)
    for row in sorted(rows, key=lambda row: -round(row.cut_length, _DECIMALS)):
        by_length[round(row.cut_length, _DECIMALS)].append(row)
    # Each piece takes one cut, but the last of a bar that is used to its end needs none.
    lengths = [length + saw_cut for length in by_length]
    demand = [sum(row.count for row in same) for same in by_length.values()]
    plan, bound = nested(lengths, demand, stock + saw_cut, _grain([*lengths, stock]))
    taken = {row.mark: row.cut_length + saw_cut for row in rows}
    bars = Counter(tuple(row.mark for row in bar) for bar in _with_marks(plan, list(by_length.values())))
    patterns = tuple(
        Pattern(repeat, marks, max(0.0, round(stock - sum(taken[mark] for mark in marks), 3)))
        for marks, repeat in bars.items()
    )
    used = sum(row.count * row.cut_length for row in rows)
    return Cutting(rows[0].size, fy, stock, saw_cut, bound, used, patterns, special)


def cutting_plan(
    rows: Sequence[Row], grades: Mapping[str, float], stock: float, saw_cut: float | None = None
) -> tuple[Cutting, ...]:
    """From the smallest size. `grades` holds the yield strength of each mark. Studs are not cut from stock."""
    groups: dict[tuple[BarSize, float, float], list[Row]] = defaultdict(list)
    for row in (row for row in rows if not row.size.headed):
        length = round(row.cut_length, _DECIMALS)
        ordered_at = length if length > round(stock, _DECIMALS) else stock
        groups[row.size, grades[row.mark], ordered_at].append(row)
    return tuple(
        _cutting(group, fy, length, SAW_CUT if saw_cut is None else saw_cut, length > stock)
        for (_, fy, length), group in sorted(groups.items())
    )
