"""Members that meet, trimmed so that the concrete of each joint belongs to one of them alone."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from rcdraft.cage.model import Cage, Solid

_GRID = 1e-3
_SLIVER = 1.0  # mm2, and mm of height


def _without_holes(shape: BaseGeometry) -> Iterator[shapely.Polygon]:
    for part in shapely.get_parts(shape):
        if not isinstance(part, shapely.Polygon) or part.area < _SLIVER:
            continue
        if not part.interiors:
            yield part
            continue
        (x0, y0, x1, y1), x = part.bounds, round(part.interiors[0].centroid.x, 2)
        for half in (shapely.box(x0, y0, x, y1), shapely.box(x, y0, x1, y1)):
            yield from _without_holes(shapely.intersection(part, half, grid_size=_GRID))


def solids_of(plan: BaseGeometry, z: tuple[float, float]) -> Iterator[Solid]:
    """A plan between two levels. It is divided through its holes, which a solid cannot have."""
    for part in _without_holes(plan):
        ring = shapely.get_coordinates(shapely.orient_polygons(part.simplify(_GRID / 2)))[:-1].tolist()
        yield Solid(tuple((x, y) for x, y in ring), z)


def _sloping_less(solid: Solid, plan: BaseGeometry, others: Sequence[tuple[Solid, BaseGeometry]]) -> Iterator[Solid]:
    """It gives way to what passes through its whole height, as a column does."""
    low, high = solid.extent(2)
    taken = [shape for other, shape in others if other.z[0] < low + 1e-3 and other.z[1] > high - 1e-3]
    for part in _without_holes(shapely.difference(plan, shapely.union_all(taken, grid_size=_GRID), grid_size=_GRID)):
        ring = shapely.get_coordinates(shapely.orient_polygons(part.simplify(_GRID / 2)))[:-1].tolist()
        yield replace(solid, outline=tuple((x, y) for x, y in ring), z=solid.z_at(*ring[0]))


def _less(solid: Solid, plan: BaseGeometry, others: Sequence[tuple[Solid, BaseGeometry]]) -> Iterator[Solid]:
    levels = {z for other, _ in others for z in other.z if solid.z[0] + 1e-3 < z < solid.z[1] - 1e-3}
    for bottom, top in pairwise([solid.z[0], *sorted({round(z, 4) for z in levels}), solid.z[1]]):
        taken = [shape for other, shape in others if other.z[0] < (bottom + top) / 2 < other.z[1]]
        left = shapely.difference(plan, shapely.union_all(taken, grid_size=_GRID), grid_size=_GRID)
        for part in _without_holes(left):
            ring = shapely.get_coordinates(shapely.orient_polygons(part.simplify(_GRID / 2)))[:-1].tolist()
            yield replace(solid, outline=tuple((x, y) for x, y in ring), z=(bottom, top))


def trimmed(cages: Sequence[Cage]) -> list[Cage]:
    """Where solids of two cages overlap, the earlier cage keeps the overlap. One that slopes takes from no other."""
    solids = [(index, solid) for index, cage in enumerate(cages) for solid in cage.solids]
    plans = [shapely.Polygon(solid.outline) for _, solid in solids]
    tree, kept = shapely.STRtree(plans), [list[Solid]() for _ in cages]
    for (index, solid), plan in zip(solids, plans, strict=True):
        others, (low, high) = [], solid.extent(2)
        for i in sorted(tree.query(plan)):
            owner, other = solids[i]
            level_with = not other.slopes and other.z[0] < high - 1e-3 and other.z[1] > low + 1e-3
            if owner < index and level_with and plans[i].intersection(plan).area > _SLIVER:
                others.append((other, plans[i]))
        kept[index] += (_sloping_less if solid.slopes else _less)(solid, plan, others) if others else [solid]
    return [replace(cage, solids=tuple(own)) for cage, own in zip(cages, kept, strict=True)]
