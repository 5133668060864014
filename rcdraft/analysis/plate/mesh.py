"""A floor's rectangular mesh, and the cubics along its lines. Their products are Bogner-Fox-Schmit plate elements.

Along each axis a node has a value and a slope, so a floor's unknowns form a table of 2 nx by 2 ny.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.interpolate import CubicHermiteSpline
from skfem import Basis, BilinearForm, ElementLineHermite, MeshLine

from rcdraft.cage.model import Array
from rcdraft.errors import Fault, InputError
from rcdraft.structure.floor import Floor, Panel
from rcdraft.structure.grid import AXES, Edge, Node
from rcdraft.structure.sized_floor import SizedFloor

Indices = NDArray[np.intp]
_DIVISIONS = (12, 10, 8, 6)  # across a panel's short side: the finest that keeps within _USUAL_ELEMENTS
_USUAL_ELEMENTS = 8_000
_MOST_ELEMENTS = 40_000
_MOST_PANELS = 400
_GRADING = 0.5  # elements at a grid line are this much shorter than the mean


@cache
def _unit_integrals(first: int, second: int) -> Array:
    basis = Basis(MeshLine(np.array([0.0, 1.0])), ElementLineHermite(), intorder=6)

    def product(u, v, _):  # type: ignore[no-untyped-def]
        return (v, v.grad[0], v.hess[0, 0])[first] * (u, u.grad[0], u.hess[0, 0])[second]

    return np.asarray(BilinearForm(product).assemble(basis).toarray())


def integrals(lengths: Array, first: int, second: int) -> Array:
    """Of the products of two derivatives of the four cubics, shaped (elements, 4, 4).

    One unit element is scaled: integrating each in the building's own coordinates is slow and loses digits.
    """
    scale = lengths[:, None] ** np.array([0, 1, 0, 1])
    size = lengths[:, None, None] ** (1 - first - second)
    return np.asarray(_unit_integrals(first, second) * scale[:, :, None] * scale[:, None, :] * size)


def unit_load(lengths: Array) -> Array:
    """The nodal loads of a uniform one, shaped (elements, 4)."""
    return np.asarray(integrals(lengths, 0, 0) @ np.array([1.0, 0.0, 1.0, 0.0]))


def cubics(nodes: Array, at: ArrayLike, derivative: int = 0) -> Array:
    """The matrix that turns values and slopes at the nodes into that derivative at other places."""
    each = np.eye(2 * len(nodes))
    return np.asarray(CubicHermiteSpline(nodes, each[0::2], each[1::2])(at, derivative))


def gauss_points(nodes: Array, count: int) -> tuple[Array, Array]:
    """Places and weights, `count` between each pair of nodes."""
    places, weights = np.polynomial.legendre.leggauss(count)
    half = np.diff(nodes)[:, None] / 2
    return (nodes[:-1, None] + half * (1 + places)).ravel(), (half * weights).ravel()


def by_element(unknowns: Indices) -> Indices:
    """Those along a line, as the four of each element."""
    return np.lib.stride_tricks.sliding_window_view(unknowns, 4)[::2]


@dataclass(frozen=True, eq=False)
class Mesh:
    """`lines` holds the coordinates along each axis, and `on_grid` the index among them of each grid line.

    Slabs at another level have a table of unknowns of their own: `tiers` has its number, by slab. Only the unknowns
    that are `shared`, those along walls and beams, are the same in all tables, and so a step is a hinge.
    """

    lines: tuple[Array, ...]
    on_grid: tuple[tuple[int, ...], ...]
    tiers: Mapping[int, int] = field(default_factory=dict)
    shared: tuple[int, ...] = ()

    @property
    def size(self) -> int:
        return self._in_a_tier * (1 + max(self.tiers.values(), default=0))

    @property
    def _in_a_tier(self) -> int:
        return 4 * len(self.lines[0]) * len(self.lines[1])

    def hinged_at_steps(self, sized: SizedFloor) -> Mesh:
        levels = sorted({body.sunk for body in sized.slabs.values()})
        shared = (n for edge in (*sized.floor.walls, *sized.floor.beams) for n in self.along(edge).tolist())
        tiers = {slab: levels.index(body.sunk) for slab, body in sized.slabs.items()}
        return replace(self, tiers=tiers, shared=tuple(shared)) if len(levels) > 1 else self

    def nodes(self, axis: int, first: int, last: int) -> Array:
        """From one grid line to another."""
        return self.lines[axis][self.on_grid[axis][first] : self.on_grid[axis][last] + 1]

    def of_panel(self, panel: Panel) -> list[Array]:
        return [self.nodes(axis, panel.low[axis], panel.high[axis]) for axis in AXES]

    def of_edge(self, edge: Edge) -> Array:
        return self.nodes(edge.axis, edge.bay, edge.bay + 1)

    def unknowns(self, low: Node, high: Node) -> Indices:
        """The table of them over a rectangle. Odd rows are slopes along x, and odd columns slopes along y."""
        x, y = (np.arange(2 * self.on_grid[a][low[a]], 2 * self.on_grid[a][high[a]] + 2) for a in AXES)
        return x[:, None] * 2 * len(self.lines[1]) + y

    def in_panel(self, panel: Panel) -> Indices:
        """The table of its slab's unknowns."""
        table = self.unknowns(panel.low, panel.high)
        return table + ~np.isin(table, self.shared) * self.tiers.get(panel.slab, 0) * self._in_a_tier

    def along(self, edge: Edge) -> Indices:
        """Deflection and slope along the edge, node by node."""
        return np.moveaxis(self.unknowns(*edge.nodes), edge.axis, 0)[:, 0]

    def deflection_at(self, node: Node) -> int:
        return int(self.unknowns(node, node)[0, 0])

    def slope_at(self, node: Node, axis: int) -> int:
        return int(self.unknowns(node, node)[1 - axis, axis])


def _counts(floor: Floor, axis: int, divisions: int) -> list[int]:
    """Elements in each bay, by the narrowest panel that it crosses; the most beside a column that holds bare slab."""
    held = {node for edge in (*floor.walls, *floor.beams) for node in edge.nodes}
    bare = {node[axis] for node in floor.columns if node not in held}
    lines, counts = floor.grid.lines, []
    for bay, length in enumerate(np.diff(lines[axis])):
        crossed = [panel for panel in floor.panels if panel.low[axis] <= bay < panel.high[axis]]
        short = min((lines[a][p.high[a]] - lines[a][p.low[a]] for p in crossed for a in AXES), default=math.inf)
        usual = max(4, divisions // 2, math.ceil(divisions * length / short - 1e-6))
        counts.append(2 * divisions if bare & {bay, bay + 1} else min(2 * divisions, usual))
    return counts


def _graded(low: float, high: float, count: int) -> Array:
    """Without the last node."""
    t = np.arange(count) / count
    return np.asarray(low + (high - low) * (t - _GRADING * np.sin(2 * np.pi * t) / (2 * np.pi)))


def mesh_floor(floor: Floor, divisions: int | None = None) -> Mesh:
    """Raises InputError if the floor is too large."""
    for trial in (divisions,) if divisions else _DIVISIONS:
        counts = [_counts(floor, axis, trial) for axis in AXES]
        if (elements := sum(counts[0]) * sum(counts[1])) <= _USUAL_ELEMENTS:
            break
    if elements > _MOST_ELEMENTS or len(floor.panels) > _MOST_PANELS:
        problem = f"level {floor.name} is too large for plate analysis, which takes about 20 x 20 bays"
        advice = 'divide the building at its movement joints, or write analysis = "coefficients"'
        raise InputError(Fault(f"{problem}: {advice}", ("slab", floor.slabs[0], "analysis")))
    lines = (
        np.concatenate([*map(_graded, grid, grid[1:], each), grid[-1:]])
        for grid, each in zip(floor.grid.lines, counts, strict=True)
    )
    return Mesh(tuple(lines), tuple(tuple(np.cumsum([0, *each]).tolist()) for each in counts))
