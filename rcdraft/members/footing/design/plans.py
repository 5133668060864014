"""The plans and thicknesses that a footing could have."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from rcdraft.members.common.steps import fewest_steps
from rcdraft.members.footing.actions.soil import net_allowable, suits_soil
from rcdraft.members.footing.problem.footing import LARGEST_SIDE, THICKEST, Footing
from rcdraft.structure.profile import Pair
from rcdraft.units import round_down, round_up

_FOR_ANCHORAGE = 300.0  # by which the least overhang may grow, so that bars can be developed
_LONG_COLUMN = 300.0  # a column whose sides differ by more gets the same overhang all round
_UNDER_A_STRAP = 1.5  # such a pad is this much longer along the boundary, which lessens the strap's moment


def _covered(footing: Footing, axis: int) -> Pair:
    """By the columns."""
    ends = [end for column in footing.columns for end in column.extent(axis)]
    return min(ends), max(ends)


def _balance_point(footing: Footing, axis: int) -> float:
    """The centre that is given; else the column, or the resultant of the service loads of several."""
    p, first = footing.problem, footing.columns[0].at[axis]
    if p.centre:
        return first + p.centre[axis]
    loads = [max(1.0, one.dead.P + one.live.P) for one in p.loads]
    return first + sum(P * (c.at[axis] - first) for P, c in zip(loads, footing.columns, strict=True)) / sum(loads)


def _wanted(footing: Footing, axis: int, side: float) -> float:
    """Along an axis, where nothing is in the way. `side` is that of a square."""
    step, (first, last) = footing.problem.practice.rounding.footing_size, _covered(footing, axis)
    longest = max(max(column.profile.sides) for column in footing.columns)
    if axis == footing.row or footing.problem.centre:
        middle = _balance_point(footing, axis)
        reach = round_up(2 * max(middle - first, last - middle), step)
        return reach + round_down(side - longest, step) if axis == footing.row else max(side, reach)
    if footing.is_strapped(axis) and not footing.is_strapped(1 - axis):
        return round_up(max(side / _UNDER_A_STRAP, last - first), step)
    is_short_way = footing.row is None and longest - (last - first) > _LONG_COLUMN
    return side - round_down(longest - (last - first), step) * is_short_way


def _placed(footing: Footing, axis: int, size: float, may_shift: bool) -> Pair:
    """Its side and its centre. One that may not shift keeps to its balance point, and is cut short by a limit."""
    p, (first, last), middle = footing.problem, _covered(footing, axis), _balance_point(footing, axis)
    step, (low, high) = p.practice.rounding.footing_size, p.limits[axis]
    if p.centre:
        return size, middle
    if p.start is not None and axis == 0:
        if not p.size and not may_shift:
            size = round_up(max(2 * (middle - p.start), last - p.start), step)
        return size, p.start + size / 2
    if not p.size:
        room = high - low if may_shift or footing.is_strapped(axis) else 2 * min(middle - low, high - middle)
        size = size if size <= room else round_down(room, step)
        size = max(size, min(round_up(last - first, step), high - low), last - first)
    start = middle - size / 2
    if axis == footing.row:
        start = footing.columns[0].at[axis] + step / 2 * round((start - footing.columns[0].at[axis]) / (step / 2))
    start = max(low, min(start, high - size))
    if size >= last - first:
        start = min(first, max(start, last - size))
    return size, start + size / 2


def _plan(footing: Footing, size: Pair, may_shift: bool = False) -> Footing:
    (Bx, x), (By, y) = (_placed(footing, axis, size[axis], may_shift) for axis in (0, 1))
    return replace(footing, size=(Bx, By), centre=(x, y))


def _plans(footing: Footing, least_overhang: float) -> Iterator[Footing]:
    """The size that is given; or the least that suits the soil, and larger ones if that is small."""
    p, allowed = footing.problem, net_allowable(footing)
    if p.size:
        yield _plan(footing, p.size)
        return
    step, load = p.practice.rounding.footing_size, max(0.0, *(case.P for case in p.service))
    first = round_up(max(max(column.profile.sides) for column in footing.columns) + 2 * least_overhang, step)

    def plan(side: float, may_shift: bool) -> Footing:
        x, y = (max(_wanted(footing, axis, side), p.least[axis]) for axis in (0, 1))
        return _plan(footing, (x, y), may_shift)

    def least(start: float, may_shift: bool) -> float | None:
        most = int((LARGEST_SIDE - start) / step) + 1
        steps = fewest_steps(lambda n: suits_soil(plan(start + (n - 1) * step, may_shift)), most) if most > 0 else None
        return steps and start + (steps - 1) * step

    is_lone = footing.row is None
    for may_shift in (False, True)[: 1 + p.is_hemmed_in] if allowed > 0 else ():
        if side := least(max(first, round_down(math.sqrt(load / allowed), step) * is_lone), may_shift):
            break
    else:
        # None will do. That which the gross pressure would need shows by how much.
        square = min(LARGEST_SIDE, round_up(math.sqrt(load / len(footing.columns) / p.bearing), step))
        side, may_shift = max(first, square), True
    yield plan(side, may_shift)
    stride = step if is_lone else round_up(_FOR_ANCHORAGE, step)  # a row has far more bars to try
    while (side := side + stride) <= first + 2 * _FOR_ANCHORAGE + 1e-6:
        yield plan(side, may_shift)


def _thicknesses(footing: Footing) -> list[float]:
    p = footing.problem
    if p.thickness:
        return [p.thickness]
    step = round_up(p.materials.code.length(1, 50), p.practice.rounding.thickness)
    first = round_up(p.materials.code.length(12, 300), step)
    room = min([0.0, *(column.base for column in footing.columns if column.base is not None)]) + p.depth
    count = max(1, int((min(room, THICKEST) - first) / step + 1.001))
    return [first + step * i for i in range(count)]


def outlines(blank: Footing, least_overhang: float) -> list[Footing]:
    """Every plan at every thickness."""
    found = (plan for h in _thicknesses(blank) for plan in _plans(replace(blank, h=h), least_overhang))
    return list({(plan.size, plan.centre, plan.h): plan for plan in found}.values())
