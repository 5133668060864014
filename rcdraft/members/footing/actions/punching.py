"""Punching round a footing's columns, with moment transfer, on perimeters that an edge may cut (8.4.4.2, 22.6)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise, product

import numpy as np

from rcdraft.aci318 import footing as clauses
from rcdraft.aci318 import shear
from rcdraft.analysis.perimeter import Perimeter, length_of, sides_within
from rcdraft.cage.model import Array
from rcdraft.members.footing.actions.pressure import factored_cases
from rcdraft.members.footing.problem.footing import Footing, Rectangle
from rcdraft.structure.profile import Pair


@dataclass(frozen=True)
class Punching:
    """Round the `columns` with those numbers. `peak` is the force that would give the greatest stress all round."""

    columns: tuple[int, ...]
    inside: Rectangle
    sides: int
    bo: float
    d: float
    beta: float
    Vu: float
    peak: float
    vc: float
    to_edge: bool = False

    @property
    def name(self) -> str:
        return "punching " + " and ".join(str(i + 1) for i in self.columns) + " to edge" * self.to_edge

    @property
    def phiVc(self) -> float:
        return shear.PHI_SHEAR * self.vc * self.bo * self.d


def _perimeters(footing: Footing, loaded: Rectangle, d: float) -> list[Rectangle]:
    """At d/2 all round, as far as there is concrete; and run out to the nearer edges, if that is shorter."""
    options = []
    for (first, last), (low, high) in zip(loaded, footing.edges, strict=True):
        start, end = (low if first - d / 2 <= low else first - d / 2), (high if last + d / 2 >= high else last + d / 2)
        nearer = (first - low) - (high - last)
        options.append([(start, end), *([(low, end)] if nearer < -1 else [(start, high)] if nearer > 1 else [])])
    found = list(product(*options))
    shortest = min(found, key=lambda inside: length_of(sides_within((inside[0], inside[1]), footing.edges)))
    return [(x, y) for x, y in dict.fromkeys((found[0], shortest))]


def _round(footing: Footing, numbers: tuple[int, ...], loaded: Rectangle, inside: Rectangle, d: float) -> Punching:
    sides, spans = sides_within(inside, footing.edges), [high - low for low, high in loaded]
    bo, beta = length_of(sides), max(spans) / min(spans)
    if len(sides) < 2:
        # With one side or none there is nothing to punch through: one-way shear decides.
        bo, count = 2 * sum(spans) + 4 * d, 4
        return Punching(numbers, inside, count, bo, d, beta, 0.0, 0.0, _stress(footing, beta, count, bo, d))
    perimeter = Perimeter(sides, d)
    x, y = perimeter.centroid.tolist()
    (b1, b2), middle = (high - low for low, high in inside), [sum(stretch) / 2 for stretch in inside]
    # The soil inside the perimeter relieves it by its force alone: the slope of its pressure is not counted on.
    cases = factored_cases(footing)
    Vu = -cases.on(inside, (x, y))[:, 0]
    Mx, My = Vu * (middle[0] - x), Vu * (middle[1] - y)
    for i in numbers:
        (P, about_y, about_x, Vx, Vy), column = cases.forces[:, i].T, footing.columns[i]
        lever = footing.base(column) - footing.top + footing.h / 2
        Mx, My = Mx + about_y + Vx * lever + P * (column.at[0] - x), My + about_x + Vy * lever + P * (column.at[1] - y)
        Vu = Vu + P
    Mx, My = Mx * clauses.shear_share(b1, b2), My * clauses.shear_share(b2, b1)
    stresses = perimeter.stresses(Vu, np.array([Mx, My]))
    greatest, peak = float(np.abs(Vu).max()), float(np.abs(stresses).max()) * bo * d
    return Punching(numbers, inside, len(sides), bo, d, beta, greatest, peak, _stress(footing, beta, len(sides), bo, d))


def _stress(footing: Footing, beta: float, sides: int, bo: float, d: float) -> float:
    return clauses.punching_stress(footing.problem.materials, beta, bo, d, sides)


def _groups(footing: Footing, d: float) -> Iterator[tuple[int, ...]]:
    """Each column that bears on the footing itself; and neighbours so near that they could punch together."""
    direct, row = [i for i, column in enumerate(footing.columns) if not any(column.straps)], footing.row or 0
    yield from ((i,) for i in direct)
    faces = [column.faces(row) for column in footing.columns]
    yield from ((i, j) for i, j in pairwise(direct) if faces[j][0] - faces[i][1] < 2 * d)


@lru_cache(maxsize=512)
def punchings(footing: Footing, d: float) -> tuple[Punching, ...]:
    """For each column or pair, the perimeter at d/2; and one that runs `to_edge`, where that is shorter."""
    found = []
    for numbers in _groups(footing, d):
        faces = ([face for i in numbers for face in footing.columns[i].faces(axis)] for axis in (0, 1))
        x, y = ((min(along), max(along)) for along in faces)
        first, *shorter = (_round(footing, numbers, (x, y), inside, d) for inside in _perimeters(footing, (x, y), d))
        found += [first, *(replace(one, to_edge=True) for one in shorter)]
    return tuple(found)


def steel_under_columns(footing: Footing, axis: int, d: float) -> Iterator[tuple[Punching, Pair, float]]:
    """For the bars along an axis: the stretch that is bslab (8.4.2.2.3), and the area that 8.6.1.2 asks for in it."""
    low, high = footing.edges[1 - axis]
    for one in (one for one in punchings(footing, d) if len(one.columns) == 1):
        first, last = footing.columns[one.columns[0]].faces(1 - axis)
        start, end, m = max(low, first - 1.5 * footing.h), min(high, last + 1.5 * footing.h), footing.problem.materials
        if needed := clauses.least_punching_steel(m, one.Vu / (one.bo * d), end - start, one.bo, one.sides):
            yield one, (start, end), needed


def bars_within(places: Array, edges: Pair, stretch: Pair) -> float:
    """How many lie in a stretch, each being spread over the strip that is nearest to it."""
    bounds = np.concatenate([edges[:1], (places[1:] + places[:-1]) / 2, edges[1:]])
    low, high = np.interp(stretch, bounds, np.arange(len(bounds)))
    return float(high - low)
