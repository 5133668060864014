"""The choice of a footing's plan, thickness and mat, by the cost of concrete and steel together."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np

from rcdraft.aci318 import anchorage, flexure, placing, shear, slabs
from rcdraft.aci318 import footing as clauses
from rcdraft.members.footing import actions as forces
from rcdraft.members.footing.problem import LARGEST_SIDE, THICKEST, Footing, FootingProblem
from rcdraft.rebar import Bars, BarSize
from rcdraft.units import round_down, round_up

_STEEL_PRICE = 80.0  # of a volume of steel, fixed, over that of concrete: 100 kg cost as much as 1 m3
_HOOKS_COST, _BAR_COST, _AWKWARD_COST = 0.3, 0.004, 0.3  # of hooks, each bar and an unusual pitch, as shares of steel
_FOR_ANCHORAGE = 300.0  # by which the least overhang may grow, so that bars can be developed


@dataclass(frozen=True)
class Mat:
    """The bars that run one way. `height` is their centre above the underside."""

    bars: Bars
    height: float
    hooked: bool


@dataclass(frozen=True)
class Design:
    """`mats` run along x and along y."""

    footing: Footing
    mats: tuple[Mat, Mat]

    @property
    def cost(self) -> float:
        """As a volume of concrete."""
        footing, steel, length = self.footing, 0.0, self.footing.problem.materials.code.length
        for axis, mat in enumerate(self.mats):
            is_awkward = not length(5, 125) <= footing.size[1 - axis] / mat.bars.count <= length(12, 300)
            extras = _HOOKS_COST * mat.hooked + _BAR_COST * mat.bars.count + _AWKWARD_COST * is_awkward
            steel += mat.bars.area * footing.size[axis] * (1 + extras)
        return math.prod(footing.size) * footing.h + _STEEL_PRICE * steel


def _least_cost(footing: Footing) -> float:
    """With the least steel both ways."""
    steel = 2 * flexure.least_slab_ratio(footing.problem.materials)
    return math.prod(footing.size) * footing.h * (1 + _STEEL_PRICE * steel)


def suits_soil(footing: Footing) -> bool:
    pressure = forces.greatest_pressure(footing, footing.problem.in_service())
    return pressure <= forces.net_allowable(footing) and forces.kern_ratio(footing) <= 1


def _plans(footing: Footing, least_overhang: float) -> Iterator[Footing]:
    """The size that is given; or the least square that suits the soil, and larger ones if that is small."""
    p, allowed = footing.problem, forces.net_allowable(footing)
    if p.size:
        yield replace(footing, size=p.size)
        return
    step = p.practice.rounding.footing_size
    first = round_up(max(footing.column.sides) + 2 * least_overhang, step)

    def square(side: float) -> Footing:
        return replace(footing, size=(side, side))

    load = max(0.0, p.in_service()[-1].P)
    side = max(first, round_down(math.sqrt(load / allowed), step)) if allowed > 0 else math.inf
    while side <= LARGEST_SIDE and not suits_soil(square(side)):
        side += step
    if side > LARGEST_SIDE:
        # None will do. That which the gross pressure would need shows by how much.
        side = max(first, min(LARGEST_SIDE, round_up(math.sqrt(load / p.bearing), step)))
    yield square(side)
    while (side := side + step) <= first + 2 * _FOR_ANCHORAGE + 1e-6:
        yield square(side)


def _thicknesses(footing: Footing) -> list[float]:
    p = footing.problem
    if p.thickness:
        return [p.thickness]
    step = round_up(p.materials.code.length(1, 50), p.practice.rounding.thickness)
    first = round_up(p.materials.code.length(12, 300), step)
    count = max(1, int((min(p.depth, THICKEST) - first) / step + 1.001))
    return [first + step * i for i in range(count)]


def outlines(blank: Footing, least_overhang: float) -> list[Footing]:
    """Every plan at every thickness."""
    return [plan for h in _thicknesses(blank) for plan in _plans(replace(blank, h=h), least_overhang)]


def may_resist_punching(footing: Footing) -> bool:
    """A quick test, with a depth greater than any bars could have."""
    d = max(1.0, footing.h - footing.problem.cover)
    return forces.punching(footing, d)[1] <= forces.punching_strength(footing, d)


def _least_count(footing: Footing, axis: int, size: BarSize, d: float, mean_d: float) -> int:
    m, width, length = footing.problem.materials, footing.size[1 - axis], footing.size[axis]
    area = flexure.required_steel(m, flexure.CompressionZone(width), d, forces.cantilever(footing, axis, 0)[1])
    if width > length:
        # Evenly spaced, with enough in all that the central band has its share.
        area = area * clauses.band_share(width, length) * width / length + size.area
    least, spread = flexure.least_slab_ratio(m) * width * footing.h, width - 2 * footing.problem.cover - size.diameter
    widest = slabs.bar_spacing(m.code, footing.h, 2)
    count = max(math.ceil(max(area, least) / size.area), math.ceil(spread / widest) + 1, 2)
    most = max(count, int(spread / (placing.clear_spacing(m, size) + size.diameter)) + 1)
    band, needed = forces.steel_under_column(footing, axis, mean_d)
    count = max(count, min(most, int(needed / size.area * spread / band)))
    while needed and count < most:
        if size.area * forces.bars_within(np.linspace(-spread / 2, spread / 2, count), width, band) >= needed:
            break
        count += 1
    # The strength in shear grows with the steel, if slowly. The cost says whether depth is the cheaper cure.
    vu = forces.cantilever(footing, axis, d)[0] / (shear.PHI_SHEAR * width * d)
    enough = (n for n in range(count, most + 1) if vu <= shear.vc_without_stirrups(m, n * size.area / (width * d), 1.0))
    return next(enough, count)


def _mats(footing: Footing, sizes: tuple[BarSize, BarSize]) -> tuple[Mat, Mat]:
    p, mats = footing.problem, list[Mat]()
    lower = int(footing.overhang(1) > footing.overhang(0) + 1)
    for axis, size in enumerate(sizes):
        height = p.cover + size.radius + (0.0 if axis == lower else sizes[lower].diameter)
        spread = footing.size[1 - axis] - 2 * p.cover - size.diameter
        if not p.bottom:
            # A square mat is the same both ways, so that it cannot be laid the wrong way round.
            square = footing.size[0] == footing.size[1]
            d = max(footing.h - (p.cover + 1.5 * size.diameter if square else height), 1.0)
            mean_d = max(footing.h - p.cover - 0.75 * sizes[lower].diameter - 0.25 * sizes[1 - lower].diameter, 1.0)
            counts = (_least_count(footing, way, size, d, mean_d) for way in ((0, 1) if square else (axis,)))
            count = mats[0].bars.count if square and mats else max(counts)
        else:
            given = p.bottom[axis]
            count = given.count if isinstance(given, Bars) else max(2, math.ceil(spread / given.spacing - 1e-6) + 1)
        ld = anchorage.least_ld(p.materials, size, False, p.cover, 0.8 * spread / (count - 1) - size.diameter, False)
        hooked = anchorage.at_least_minimum(p.materials.code, ld) > footing.overhang(axis) - p.cover
        mats.append(Mat(Bars(count, size), height, hooked))
    return mats[0], mats[1]


def size_choices(p: FootingProblem) -> list[list[tuple[BarSize, BarSize]]]:
    """Along x and y: those that are usual in a footing; then thin ones; then, in an oblong, a size for each way."""
    if p.bottom:
        return [[(p.bottom[0].size, p.bottom[1].size)]]
    if p.bar:
        return [[(p.bar, p.bar)]]
    groups = ([(size, size) for size in p.practice.sizes if (size.diameter < 11) == thin] for thin in (False, True))
    mixed = list(permutations(p.practice.sizes, 2)) if p.size and p.size[0] != p.size[1] else []
    return [group for group in (*groups, mixed) if group]


def designs(footings: Sequence[Footing], sizes: Sequence[tuple[BarSize, BarSize]]) -> Iterator[Design]:
    """Cheapest first. Bars are worked out only for concrete that could still be the cheapest."""
    waiting: list[tuple[float, int, int, Design]] = []
    for i, footing in enumerate(sorted(footings, key=_least_cost)):
        while waiting and waiting[0][0] <= _least_cost(footing):
            yield heapq.heappop(waiting)[-1]
        for j, pair in enumerate(sizes):
            design = Design(footing, _mats(footing, pair))
            heapq.heappush(waiting, (design.cost, i, j, design))
    yield from (item[-1] for item in sorted(waiting))
