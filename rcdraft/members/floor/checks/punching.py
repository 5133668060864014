"""Punching under a concentrated load on a slab, or on the topping of a ribbed one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rcdraft.aci318 import loads, shear, two_way
from rcdraft.analysis.perimeter import shadow_of
from rcdraft.cage.layers import axis_of, extent_of, is_diagonal, level_of, positions_of
from rcdraft.cage.model import BarSet
from rcdraft.checks import Check, Rule
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.structure.grid import AXES
from rcdraft.structure.holes import shape_of, void_of, voids
from rcdraft.structure.placed_loads import SlabLoad
from rcdraft.structure.sized_floor import SizedFloor

_PUNCHING = Rule(
    "load-punching", "22.6.5.2", "force",
    "The load punches with Vu = {demand}, and the concrete gives {capacity}.",
    "Give the load a larger base with size, make the slab thicker, or put a beam under it.",
)  # fmt: skip
_NEAR = 500.0


def _depth(strip: Strip, load: SlabLoad, sets: Sequence[BarSet]) -> float:
    """The mean of the two ways, to the lowest bars under the load; or in a topping, to its own bars."""
    top, depths = strip.soffit + strip.h, dict[int, float]()
    for bars in (bars for bars in sets if not is_diagonal(bars) and 0 < top - level_of(bars) < (strip.hf or strip.h)):
        axis, (low, high) = axis_of(bars), extent_of(bars)
        near = np.abs(positions_of(bars) - load.middle(1 - axis)).min() < _NEAR
        if near and low - strip.h <= load.middle(axis) <= high + strip.h and bars.role != "stirrup":
            depths[axis] = max(depths.get(axis, 0.0), top - level_of(bars))
    return sum(depths.values()) / max(1, len(depths))


def _shadows(sized: SizedFloor, load: SlabLoad, reach: float) -> Iterator[BaseGeometry]:
    """22.6.4.3: between the tangents from the load's centre to each opening that is near it."""
    centre = np.array([load.middle(axis) for axis in AXES])
    for void in (shape_of(void_of(sized, opening)) for opening in sized.floor.openings):
        if void.dwithin(shape_of(load.area), reach):
            yield shadow_of(void, centre)


def critical_perimeter(sized: SizedFloor, load: SlabLoad, d: float, reach: float) -> tuple[float, int]:
    """22.6.4.1: the shortest, which may run out to free edges; and on how many sides of the load it lies."""
    floor = sized.floor
    slab = shapely.union_all([sized.outline(index) for index in floor.slabs], grid_size=1e-3)
    counted = slab.difference(shapely.union_all([voids(sized), *_shadows(sized, load, reach)]))
    panel, found = floor.panel_at[load.cell], []
    free = [[s for s in (0, 1) if not panel.supported[a][s] and not any(floor.neighbours(panel, a, s))] for a in AXES]
    for opened in product(*([None, *sides] for sides in free)):
        ends = [[load.area[axis][0] - d / 2, load.area[axis][1] + d / 2] for axis in AXES]
        for axis, side in enumerate(opened):
            if side is not None:
                ends[axis][side] = sized.centres(panel, axis)[side]
        ring = shapely.box(ends[0][0], ends[1][0], ends[0][1], ends[1][1]).exterior
        length = ring.intersection(counted).difference(slab.boundary.buffer(0.01)).length
        found.append((length, 4 - sum(side is not None for side in opened)))
    return min(found)


def punching_check(sized: SizedFloor, load: SlabLoad, strip: Strip, sets: Sequence[BarSet]) -> Check:
    m, d = strip.materials, _depth(strip, load, sets)
    bo, sides = critical_perimeter(sized, load, d, two_way.reach_of_openings(m.code, strip.hf or strip.h))
    beta = max(map(load.size, AXES)) / min(map(load.size, AXES))
    vc = two_way.punching_stress(m, beta, sides, d, bo) if bo and d else 0.0
    where = f"{sized.floor.panel_name(sized.floor.panel_at[load.cell])} under {load.name}"
    return _PUNCHING.check(m.units, where, loads.factored(load.dead, load.live), shear.PHI_SHEAR * vc * bo * d)
