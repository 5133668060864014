"""A rectangular footing's cage: its mats, and the dowels that stand on the lower."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from rcdraft.aci318 import anchorage, placing
from rcdraft.cage.model import BarSet, Cage, Solid, box
from rcdraft.members.footing.design.mats import Design, Mat
from rcdraft.members.footing.detailing.dowels import shafts, with_feet
from rcdraft.members.footing.detailing.threading import along, lapped, level_bar, repeated, threaded
from rcdraft.members.footing.problem.footing import Footing, Rectangle
from rcdraft.structure.profile import Pair
from rcdraft.units import round_down, round_up


def blinding_under(footing: Footing) -> Solid:
    """It stands out by its own thickness, but not past the footing's limits."""
    thickness = footing.problem.materials.code.length(3, 75)
    x, y = (
        (max(low - thickness, min(low, least)), min(high + thickness, max(high, most)))
        for (low, high), (least, most) in zip(footing.edges, footing.problem.limits, strict=True)
    )
    return box(x, y, (footing.bottom - thickness, footing.bottom), "blinding", own=False)


def _inside(footing: Footing) -> Rectangle:
    x, y = ((low + footing.problem.cover, high - footing.problem.cover) for low, high in footing.edges)
    return x, y


def _bend_room(mat: Mat) -> float:
    return anchorage.bend_diameter(mat.bars.size) / 2 + mat.bars.size.diameter


def _zones(mat: Mat, first: float, last: float, edge: float, step: float) -> Iterator[list[float]]:
    """The places of the bars: in each band, which is set out in steps from the edge, and evenly between them."""
    pitch = (last - first) / (mat.bars.count - 1)
    if not mat.bands:
        yield [first + pitch * i for i in range(mat.bars.count)]
        return
    # A band that ends near the edge takes in the last bar.
    spans = [
        (
            first if a < first + pitch / 2 else edge + round_up(a + 1 - edge, step),
            last if b > last - pitch / 2 else edge + round_down(b - 1 - edge, step),
            n,
        )
        for a, b, n in mat.bands
    ]
    bounds = [first, *(end for start, stop, _ in spans for end in (start, stop)), last]
    for index, (start, end) in enumerate(pairwise(bounds)):
        if index % 2:
            a, b, count = mat.bands[index // 2]
            yield np.linspace(start, end, count + (start < a) + (end > b)).tolist()
        elif end > start:
            places = np.linspace(start, end, math.ceil((end - start) / pitch - 1e-6) + 1).tolist()
            if between := places[bool(index) : None if index == len(bounds) - 2 else -1]:
                yield between


def _laid(
    footing: Footing, axis: int, mat: Mat, is_top: bool, ends: Pair, across: Pair, others: Sequence[BarSet]
) -> list[BarSet]:
    """`across` has the centres of the outermost bars. Those at the top lap at columns, and the others between them."""
    p, size, z, found = footing.problem, mat.bars.size, footing.bottom + mat.height, list[BarSet]()
    m, columns, rise = p.materials, [column.at[axis] for column in footing.columns], mat.hooked * (-1 if is_top else 1)
    longest = p.practice.stock_length - 2 * mat.hooked * anchorage.hook_height(m.code, size, 90)
    lap = anchorage.rounded_lap(m.units, anchorage.tension_lap(m, size, is_top))
    best = columns[1:-1] if is_top else [(a + b) / 2 for a, b in pairwise(columns)]
    pieces = lapped(ends, longest, lap, best, m.code.length(1, 25)) if axis == footing.row else [ends]
    for start, end in pieces:
        hooks = rise * (start == ends[0]), rise * (end == ends[1])
        bar, before = level_bar(m.code, "top" if is_top else "bottom", size, axis, (start, end), z, hooks), list(found)
        for ideal in _zones(mat, *across, footing.edges[1 - axis][0], m.code.length(1, 25)):
            within = (across[0], across[1]) if not mat.bands else (ideal[0] - size.diameter, ideal[-1] + size.diameter)
            within = max(within[0], across[0]), min(within[1], across[1])
            places = threaded(bar, 1 - axis, ideal, within, placing.clear_spacing(m, size), [*others, *before]) or ideal
            pitch = (ideal[-1] - ideal[0]) / (len(ideal) - 1) if len(ideal) > 1 else None
            found.append(repeated(bar, 1 - axis, places, pitch))
    return found


def _bottom(design: Design, axis: int, upright: Sequence[BarSet]) -> list[BarSet]:
    mat, other, inside = design.mats[axis], design.mats[1 - axis], _inside(design.footing)
    # The outermost bars keep out of the bends of the layer under them.
    in_bend = other.hooked and other.height < mat.height
    clear = _bend_room(other) if in_bend else other.bars.size.diameter * (other.hooked and mat.hooked)
    low, high = inside[1 - axis]
    across = low + mat.bars.size.radius + clear, high - mat.bars.size.radius - clear
    # Only a hook reaches up among the dowels.
    near = [bar for bar in upright if not inside[axis][0] + 150 < bar.path[0][axis] < inside[axis][1] - 150]
    return _laid(design.footing, axis, mat, False, inside[axis], across, near if mat.hooked else ())


def _stirrup_legs(footing: Footing, axis: int) -> Iterator[BarSet]:
    """Where those of the straps along an axis will stand."""
    p = footing.problem
    size = max((size for size in p.practice.sizes if size.diameter <= 16), default=p.practice.sizes[0])
    for column in footing.columns:
        for low, high in (sides for way, sides in column.over if way == axis):
            for side in (low + p.cover + size.radius, high - p.cover - size.radius):
                yield BarSet(
                    "vertical",
                    size,
                    tuple(along(axis, column.at[axis], side, z) for z in (footing.bottom, footing.top)),
                )


def _top(design: Design, axis: int, others: Sequence[BarSet]) -> list[BarSet]:
    footing, mat, other = design.footing, design.top[axis], design.top[1 - axis]
    inside, lower = _inside(footing), design.mats[1 - axis]
    # They keep inside the hooks of the bottom bars, out of the bends of the other top bars, and out of a strap's cage.
    clear = max(_bend_room(other) * other.hooked, lower.bars.size.diameter * lower.hooked)
    low, high = inside[1 - axis][0] + clear, inside[1 - axis][1] - clear
    if footing.row is None and (sides := footing.columns[0].straps[axis]) and footing.is_strapped(1 - axis):
        low, high = (sides[1], high) if sum(sides) < low + high else (low, sides[0])
    inset = design.mats[axis].bars.size.diameter * (design.mats[axis].hooked and mat.hooked)
    ends, radius = (inside[axis][0] + inset, inside[axis][1] - inset), mat.bars.size.radius
    return _laid(
        footing, axis, mat, True, ends, (low + radius, high - radius), [*others, *_stirrup_legs(footing, axis)]
    )


def detail_footing(design: Design, dowels: Sequence[Sequence[BarSet]], may_grow: Sequence[bool]) -> Cage:
    """`dowels` are straight, and give each column's places, sizes and tops. Some `may_grow` to a whole length."""
    footing = design.footing
    mat_top = footing.bottom + max(mat.height + mat.bars.size.radius for mat in design.mats)
    step = footing.problem.practice.rounding.bar_length
    upright = [shafts(one, mat_top, step if grows else None) for one, grows in zip(dowels, may_grow, strict=True)]
    bottom = [bars for axis in (0, 1) for bars in _bottom(design, axis, [bar for own in upright for bar in own])]
    footed: list[BarSet] = []
    for column, own in zip(footing.columns, upright, strict=True):
        in_the_way = [*(bars for bars in bottom if bars.bends), *footed]
        footed += with_feet(footing.problem.materials.code, column, own, _inside(footing), in_the_way)
    top = [bars for axis in range(len(design.top)) for bars in _top(design, axis, [*footed, *bottom])]
    solids = box(*footing.edges, (footing.bottom, footing.top)), blinding_under(footing)
    return Cage(solids, (*bottom, *top, *footed))
