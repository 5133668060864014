"""The nodal loads of a plate: each panel's own, and the walls, patches and forces that stand on it."""

from __future__ import annotations

import numpy as np

from rcdraft.analysis.frame import DEAD
from rcdraft.analysis.plate.mesh import Mesh, unit_load
from rcdraft.cage.model import Array
from rcdraft.structure.floor import Panel
from rcdraft.structure.grid import AXES
from rcdraft.structure.holes import large_voids
from rcdraft.structure.opening import Stretch, area_of, between
from rcdraft.structure.placed_loads import SlabLoad
from rcdraft.structure.sized_floor import SizedFloor

_WIDTH_OF_A_LINE = 24.0  # so that one along a hole's side, which the mesh may have moved a little, still finds slab


def load_over(nodes: Array, stretch: Stretch) -> Array:
    """The nodal loads of a unit load on part of a line, shaped (elements, 4)."""
    lengths = np.diff(nodes)
    low, high = (((end - nodes[:-1]) / lengths).clip(0, 1) for end in stretch)

    def up_to(t: Array) -> Array:
        values = t - t**3 + t**4 / 2, t**3 - t**4 / 2
        slopes = t**2 / 2 - 2 * t**3 / 3 + t**4 / 4, t**4 / 4 - t**3 / 3
        return np.stack([values[0], lengths * slopes[0], values[1], lengths * slopes[1]], axis=1)

    return np.asarray(lengths[:, None] * (up_to(high) - up_to(low)))


def spread_of(sized: SizedFloor, panel: Panel, load: SlabLoad, axis: int) -> Stretch:
    """A force spreads at 45° to the slab's middle, as far as the panel lets it do so evenly."""
    (low, high), (start, end) = load.area[axis], sized.centres(panel, axis)
    more = min(sized.slabs[panel.slab].thickness / 2, low - start, end - high) if load.concentrated else 0.0
    more = more if high > low else _WIDTH_OF_A_LINE / 2
    return low - more, high + more


def _unit_force(mesh: Mesh, panel: Panel, x: Array, y: Array) -> Array:
    nodal = np.einsum("ai,bk->abik", x, y)[mesh.solid(panel)]
    return np.asarray(np.bincount(mesh.elements(panel).ravel(), nodal.ravel(), mesh.size) / nodal[:, ::2, ::2].sum())


def slab_loads(sized: SizedFloor, mesh: Mesh) -> Array:
    """Shaped (cases, unknowns): dead load, and then live load on each panel in turn."""
    floor, loads = sized.floor, np.zeros((1 + len(sized.floor.panels), mesh.size))
    for case, panel in enumerate(floor.panels, 1):
        nodes, body = mesh.of_panel(panel), sized.slabs[panel.slab]
        area = area_of(between(floor.grid, panel.low, panel.high)) - sum(map(area_of, large_voids(sized, panel)))
        forces = [(body.dead * area, body.live * area, [unit_load(np.diff(along)) for along in nodes])]
        for load in floor.loads_on(panel):
            forces.append((load.dead, load.live, [load_over(nodes[a], spread_of(sized, panel, load, a)) for a in AXES]))
        for dead, live, shares in forces:
            unit = _unit_force(mesh, panel, *shares)
            loads[DEAD] += dead * unit
            loads[case] += live * unit
    return loads
