"""The choice of a footing's bars, by the cost of concrete and steel together."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement, permutations

import numpy as np

from rcdraft.aci318 import anchorage, flexure, placing, shear, slabs
from rcdraft.aci318 import footing as clauses
from rcdraft.members.footing.actions import sections
from rcdraft.members.footing.actions.punching import bars_within, punchings, steel_under_columns
from rcdraft.members.footing.problem.footing import Footing
from rcdraft.rebar import Bars, BarSize, Spaced

Sizes = tuple[BarSize, BarSize]  # along x and along y
_STEEL_PRICE = 80.0  # of a volume of steel, fixed, over that of concrete: 100 kg cost as much as 1 m3
_HOOKS_COST, _BAR_COST, _AWKWARD_COST = 0.3, 0.004, 0.3  # of hooks, each bar and an unusual pitch, as shares of steel
Band = tuple[float, float, int]  # from, to, and the number of bars
_WORTH_A_BAND = 1.25
_MOST_STEEL = 0.04
_ROOM_TO_MOVE = 0.85  # of the greatest spacing, for top bars, which may have to be moved aside for dowels


@dataclass(frozen=True)
class Mat:
    """The bars that run one way in one face. `height` is their centre above the underside.

    `bands` are stretches across them that have so many bars of their own. The rest are spaced as `bars` would be.
    """

    bars: Bars
    height: float
    hooked: bool
    bands: tuple[Band, ...] = ()


@dataclass(frozen=True)
class Design:
    """The `mats` at the bottom and any at the `top` run along x and along y."""

    footing: Footing
    mats: tuple[Mat, Mat]
    top: tuple[Mat, ...] = ()

    @property
    def cost(self) -> float:
        """As a volume of concrete."""
        footing, steel, length = self.footing, 0.0, self.footing.problem.materials.code.length
        for axis, mat in (*enumerate(self.mats), *enumerate(self.top)):
            pitch = footing.size[1 - axis] / mat.bars.count
            count = mat.bars.count + sum(number - (end - start) / pitch for start, end, number in mat.bands)
            is_awkward = not length(5, 125) <= pitch <= length(12, 300)
            extras = _HOOKS_COST * mat.hooked + _BAR_COST * count / len(footing.columns) + _AWKWARD_COST * is_awkward
            steel += count * mat.bars.size.area * footing.size[axis] * (1 + extras)
        return footing.area * footing.h + _STEEL_PRICE * steel


def _least_cost(footing: Footing) -> float:
    """With the least steel both ways, and between columns at the top too."""
    steel = (2 if footing.row is None else 3) * flexure.least_slab_ratio(footing.problem.materials)
    return footing.area * footing.h * (1 + _STEEL_PRICE * steel)


def may_resist_shear(footing: Footing) -> bool:
    """A quick test, with more depth and steel than any bars could have."""
    d = max(1.0, footing.h - footing.problem.cover)
    strength = shear.PHI_SHEAR * shear.vc_without_stirrups(footing.problem.materials, _MOST_STEEL, 1.0) * d
    one_way = (max(sections.shears(footing, axis, d))[0] / footing.size[1 - axis] for axis in (0, 1))
    return all(one.peak <= one.phiVc for one in punchings(footing, d)) and all(Vu <= strength for Vu in one_way)


def clears_straps(footing: Footing) -> bool:
    """Top bars must lie above the bottom bars of a strap that passes through."""
    is_thin = footing.h < footing.problem.materials.code.length(16, 400) and not footing.problem.thickness
    return not (is_thin and any(column.over for column in footing.columns) and sections.needs_top_bars(footing))


def _spread(footing: Footing, axis: int, size: BarSize) -> float:
    return footing.size[1 - axis] - 2 * footing.problem.cover - size.diameter


def _most(footing: Footing, axis: int, size: BarSize) -> int:
    pitch = placing.clear_spacing(footing.problem.materials, size) + size.diameter
    return int(_spread(footing, axis, size) / pitch) + 1


def _for_shear(footing: Footing, axis: int, size: BarSize, d: float, Vu: float, count: int) -> int:
    """The strength in shear grows with the steel, if slowly. The cost says whether depth is the cheaper cure."""
    m, section = footing.problem.materials, footing.size[1 - axis] * d
    counts = range(count, _most(footing, axis, size) + 1)
    vu = Vu / (shear.PHI_SHEAR * section)
    return next((n for n in counts if vu <= shear.vc_without_stirrups(m, n * size.area / section, 1.0)), count)


def _bottom_count(footing: Footing, axis: int, size: BarSize, d: float, mean_d: float) -> int:
    m, width, length = footing.problem.materials, footing.size[1 - axis], footing.size[axis]
    Mu = max(cut.sagging for cut in sections.cuts(footing, axis))
    area = flexure.required_steel(m, flexure.CompressionZone(width), d, Mu)
    if width > length and footing.row is None and not footing.is_strapped(1 - axis):
        # Evenly spaced, with enough in all that the central band has its share.
        area = area * clauses.band_share(width, length) * width / length + size.area
    least, spread = flexure.least_slab_ratio(m) * width * footing.h, _spread(footing, axis, size)
    widest = slabs.bar_spacing(m.code, footing.h, 2)
    count = max(math.ceil(max(area, least) / size.area), math.ceil(spread / widest) + 1, 2)
    most, middle = max(count, _most(footing, axis, size)), footing.centre[1 - axis]
    for _, stretch, needed in steel_under_columns(footing, axis, mean_d):
        count = max(count, min(most, int(needed / size.area * spread / (stretch[1] - stretch[0]))))
        while count < most:
            places = np.linspace(middle - spread / 2, middle + spread / 2, count)
            if size.area * bars_within(places, footing.edges[1 - axis], stretch) >= needed:
                break
            count += 1
    return _for_shear(footing, axis, size, d, sections.shears(footing, axis, d)[0][0], count)


def _bands(footing: Footing, axis: int, bars: Bars, d: float, mean_d: float) -> Iterator[Band]:
    """Those for which the even spacing is not enough."""
    m, pitch = footing.problem.materials, _spread(footing, axis, bars.size) / (bars.count - 1)
    for start, end, Mu in sections.bands(footing, axis, mean_d):
        count = math.ceil(flexure.required_steel(m, flexure.CompressionZone(end - start), d, Mu) / bars.size.area)
        if count > (end - start - 2 * footing.problem.cover) / pitch - 1:
            yield start, end, max(count, math.ceil((end - start) / pitch) + 1)


def _evened(footing: Footing, axis: int, bars: Bars, d: float, mean_d: float) -> tuple[Bars, tuple[Band, ...]]:
    """One spacing all along, in place of the bands, where that takes few more bars."""
    if not (bands := tuple(_bands(footing, axis, bars, d, mean_d))):
        return bars, ()
    spread, (low, high) = _spread(footing, axis, bars.size), footing.edges[1 - axis]
    first, last = (low + high - spread) / 2, (low + high + spread) / 2
    count = math.ceil(spread * max(n / (min(end, last) - max(start, first)) for start, end, n in bands) + 1e-6) + 1
    banded = bars.count + sum(n - (end - start) * (bars.count - 1) / spread for start, end, n in bands)
    return (Bars(count, bars.size), ()) if count <= _WORTH_A_BAND * banded else (bars, bands)


def _given_count(footing: Footing, axis: int, given: Bars | Spaced) -> int:
    if isinstance(given, Bars):
        return given.count
    return max(2, math.ceil(_spread(footing, axis, given.size) / given.spacing - 1e-6) + 1)


def _ld(footing: Footing, axis: int, bars: Bars, top_cast: bool) -> float:
    p, clear = footing.problem, 0.8 * _spread(footing, axis, bars.size) / (bars.count - 1) - bars.size.diameter
    return anchorage.at_least_minimum(
        p.materials.code, anchorage.least_ld(p.materials, bars.size, top_cast, p.cover, clear, False)
    )


def _outer(footing: Footing) -> int:
    """The axis of the bars that lie nearest to the faces."""
    longer = int(max(footing.overhangs(1)) > max(footing.overhangs(0)) + 1)
    return longer if footing.row is None else footing.row


def _bottom(footing: Footing, sizes: Sizes) -> tuple[Mat, Mat]:
    p, mats, lower = footing.problem, list[Mat](), _outer(footing)
    mean_d = max(footing.h - p.cover - 0.75 * sizes[lower].diameter - 0.25 * sizes[1 - lower].diameter, 1.0)
    # A square mat is the same both ways, so that it cannot be laid the wrong way round.
    square = footing.size[0] == footing.size[1] and footing.row is None
    for axis, size in enumerate(sizes):
        height = p.cover + size.radius + (0.0 if axis == lower else sizes[lower].diameter)
        d = max(footing.h - (p.cover + 1.5 * size.diameter if square else height), 1.0)
        if p.bottom:
            bars = Bars(_given_count(footing, axis, p.bottom[axis]), size)
        else:
            counts = (_bottom_count(footing, way, size, d, mean_d) for way in ((0, 1) if square else (axis,)))
            bars = Bars(mats[0].bars.count if square and mats else max(counts), size)
        bars, bands = (bars, ()) if p.bottom else _evened(footing, axis, bars, d, mean_d)
        closest = max([bars.count, *(math.ceil(n * footing.size[1 - axis] / (b - a)) for a, b, n in bands)])
        low, high = footing.edges[axis]
        reach = min((min(at - low, high - at) for at in sections.anchored_faces(footing, axis)), default=math.inf)
        mats.append(Mat(bars, height, _ld(footing, axis, Bars(closest, size), False) > reach - p.cover, bands))
    return mats[0], mats[1]


def _top_count(footing: Footing, axis: int, size: BarSize, d: float, hooked: bool) -> int:
    p, width, (low, high) = footing.problem, footing.size[1 - axis], footing.edges[axis]
    m, zone, cuts = p.materials, flexure.CompressionZone(width), sections.cuts(footing, axis)
    is_main = axis == footing.row or any(cut.hogging > 0 for cut in cuts)
    widest = _ROOM_TO_MOVE * slabs.bar_spacing(m.code, footing.h, 2 if is_main else 5)
    count = math.ceil(_spread(footing, axis, size) / widest) + 1
    if not is_main:
        return count
    peak = max(cut.hogging for cut in cuts)
    needed = flexure.required_steel(m, zone, d, peak)
    count = max(count, math.ceil(max(needed, flexure.least_slab_ratio(m) * width * footing.h) / size.area))
    # Near its end a bar has only a part of its strength.
    length = _ld(footing, axis, Bars(count, size), True)
    length = min(length, anchorage.ldh(m, size, 0.0, 0.0)) if hooked else length
    for cut in (cut for cut in cuts if cut.hogging > 0):
        share = (min(cut.at - low, high - cut.at) - p.cover - hooked * 2 * size.diameter) / length
        if 0 < share < 1:
            count = max(
                count, min(_most(footing, axis, size), math.ceil(needed * cut.hogging / peak / share / size.area))
            )
    return _for_shear(footing, axis, size, d, sections.shears(footing, axis, d)[1][0], count)


def _top(footing: Footing, sizes: Sizes, bottom: Sequence[Mat]) -> Iterator[Mat]:
    p, upper = footing.problem, _outer(footing)
    if p.top:
        sizes = p.top[0].size, p.top[1].size
    elif footing.row is not None and not any(cut.hogging for cut in sections.cuts(footing, 1 - upper)):
        # The bars across a row only hold the others.
        holding = min((size for size in p.practice.sizes if size.diameter > 11), default=sizes[1 - upper])
        sizes = (holding, sizes[1]) if upper else (sizes[0], holding)
    room = footing.h - p.cover - max(mat.height + 2 * mat.bars.size.diameter for mat in bottom)
    for axis, size in enumerate(sizes):
        d = footing.h - p.cover - size.radius - (0.0 if axis == upper else sizes[upper].diameter)
        is_near_end = min(footing.overhangs(axis)) < anchorage.ld(p.materials, size, True) / 2
        hooked = axis == footing.row and is_near_end and anchorage.hook_height(p.materials.code, size, 90) <= room
        count = (
            _given_count(footing, axis, p.top[axis]) if p.top else _top_count(footing, axis, size, max(d, 1.0), hooked)
        )
        yield Mat(Bars(count, size), d, hooked)


def design_of(footing: Footing, sizes: Sizes) -> Design:
    bottom, has_top = _bottom(footing, sizes), footing.problem.top or sections.needs_top_bars(footing)
    return Design(footing, bottom, tuple(_top(footing, sizes, bottom)) if has_top else ())


def size_choices(footing: Footing) -> list[list[Sizes]]:
    """Those that are usual in a footing; then thin ones; then, in an oblong, a size for each way."""
    p = footing.problem
    if p.bottom:
        return [[(p.bottom[0].size, p.bottom[1].size)]]
    if p.bar:
        return [[(p.bar, p.bar)]]
    usual, thin = ([size for size in p.practice.sizes if (size.diameter < 11) == is_thin] for is_thin in (False, True))
    groups = [[(size, size) for size in sizes] for sizes in (usual, thin)]
    if footing.row is not None:
        groups[0] = [(a, b) if footing.row else (b, a) for a, b in combinations_with_replacement(sorted(usual), 2)]
    mixed = list(permutations(p.practice.sizes, 2)) if footing.size[0] != footing.size[1] else []
    return [group for group in (*groups, mixed) if group]


def designs(
    footings: Sequence[Footing], sizes: Sequence[Sizes], admits: Callable[[Footing], bool] = lambda _: True
) -> Iterator[Design]:
    """Cheapest first. Concrete is judged by `admits`, and its bars are worked out, only if it could be the cheapest."""
    waiting: list[tuple[float, int, int, Design]] = []
    for i, footing in enumerate(sorted(footings, key=_least_cost)):
        while waiting and waiting[0][0] <= _least_cost(footing):
            yield heapq.heappop(waiting)[-1]
        for j, pair in enumerate(sizes if admits(footing) else ()):
            design = design_of(footing, pair)
            heapq.heappush(waiting, (design.cost, i, j, design))
    yield from (item[-1] for item in sorted(waiting))
