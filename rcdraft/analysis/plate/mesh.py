"""A floor's rectangular mesh, and the cubics along its lines. Their products are Bogner-Fox-Schmit plate elements.

Along each axis a node has a value and a slope, so a floor's unknowns form a table of 2 nx by 2 ny.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.interpolate import CubicHermiteSpline
from skfem import Basis, BilinearForm, ElementLineHermite, MeshLine

from rcdraft.cage.model import Array
from rcdraft.errors import Fault, InputError
from rcdraft.structure.floor import Floor, Panel
from rcdraft.structure.grid import AXES, Edge, Node
from rcdraft.structure.holes import large_voids
from rcdraft.structure.opening import Rectangle
from rcdraft.structure.sized_floor import SizedFloor

Indices = NDArray[np.intp]
_DIVISIONS = (12, 10, 8, 6)  # across a panel's short side: the finest that keeps within _USUAL_ELEMENTS
_USUAL_ELEMENTS = 8_000
_MOST_ELEMENTS = 40_000
_MOST_PANELS = 400
_GRADING = 0.5  # elements at a grid line are this much shorter than the mean
SAME_LINE = 10.0  # a hole's side is moved to a mesh line that is nearer than this
_NEAR_A_FORCE = 150.0
_FEWEST = 3  # between two lines at which curvature may jump: its spline needs so many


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


def outside(areas: Iterable[Rectangle], x: Array, y: Array) -> NDArray[np.bool_]:
    """Whether each point of a table lies outside them all, and on none of their sides."""
    found = np.ones((len(x), len(y)), bool)
    for (x0, x1), (y0, y1) in areas:
        found &= ~np.outer((x > x0 - 1e-6) & (x < x1 + 1e-6), (y > y0 - 1e-6) & (y < y1 + 1e-6))
    return found


@dataclass(frozen=True, eq=False)
class Mesh:
    """`lines` holds the coordinates along each axis, and `on_grid` the index among them of each grid line.

    Slabs at another level have a table of unknowns of their own: `tiers` has its number, by slab. Only the unknowns
    that are `shared`, those along walls and beams, are the same in all tables, and so a step is a hinge.
    A panel has no elements in its `voids`.
    """

    lines: tuple[Array, ...]
    on_grid: tuple[tuple[int, ...], ...]
    tiers: Mapping[int, int] = field(default_factory=dict)
    shared: tuple[int, ...] = ()
    voids: Mapping[Panel, Sequence[Rectangle]] = field(default_factory=dict)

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

    def solid(self, panel: Panel) -> NDArray[np.bool_]:
        """Whether it has each element, as a table along x and y."""
        x, y = ((nodes[1:] + nodes[:-1]) / 2 for nodes in self.of_panel(panel))
        return outside(self.voids.get(panel, ()), x, y)

    def elements(self, panel: Panel) -> Indices:
        """The sixteen unknowns of each element that it has."""
        windows = np.lib.stride_tricks.sliding_window_view(self.in_panel(panel), (4, 4))[::2, ::2]
        return np.asarray(windows[self.solid(panel)].reshape(-1, 16))

    def along(self, edge: Edge) -> Indices:
        """Deflection and slope along the edge, node by node."""
        return np.moveaxis(self.unknowns(*edge.nodes), edge.axis, 0)[:, 0]

    def of_row(self, row: Sequence[Edge]) -> tuple[Array, Indices]:
        """The nodes along edges that follow one another, and the deflection and slope at each."""
        axis = row[0].axis
        unknowns = self.unknowns(row[0].nodes[0], row[-1].nodes[1])
        return self.nodes(axis, row[0].bay, row[-1].bay + 1), np.moveaxis(unknowns, axis, 0)[:, 0]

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
        # A minor line takes nothing from the fineness of the panels that it passes through.
        whole = max((lines[axis][p.high[axis]] - lines[axis][p.low[axis]] for p in crossed), default=length)
        share = 1.0 if floor.grid.is_main(axis, bay) and floor.grid.is_main(axis, bay + 1) else length / whole
        wanted = max(4, divisions // 2 * share, min(divisions * length / short, 2 * divisions * share))
        usual = math.ceil(wanted - 1e-6)
        counts.append(2 * divisions if bare & {bay, bay + 1} else min(2 * divisions, usual))
    return counts


def _graded(low: float, high: float, count: int) -> Array:
    """Without the last node."""
    t = np.arange(count) / count
    return np.asarray(low + (high - low) * (t - _GRADING * np.sin(2 * np.pi * t) / (2 * np.pi)))


def _marks(floor: Floor, voids: Iterable[Rectangle], axis: int) -> list[float]:
    """Where a mesh line is wanted besides the grid's: along the sides of holes, and under forces."""
    marks = list(floor.grid.lines[axis])
    forces = (load for panel in floor.panels for load in floor.loads_on(panel) if load.concentrated)
    wanted = [(end, SAME_LINE) for void in voids for end in void[axis]]
    for at, near in (*wanted, *((load.middle(axis), _NEAR_A_FORCE) for load in forces)):
        if all(abs(at - mark) >= near for mark in marks):
            marks.append(at)
    return sorted(marks)


def _divided(low: float, high: float, count: int, marks: Sequence[float]) -> Array:
    """The nodes of a bay, without its last."""
    stretches = list(pairwise(mark for mark in marks if low <= mark <= high))
    more = len(stretches) > 1
    counts = (max(_FEWEST, round(count * (b - a) / (high - low)) + more) for a, b in stretches)
    return np.concatenate([_graded(a, b, each) for (a, b), each in zip(stretches, counts, strict=True)])


def mesh_floor(sized: SizedFloor, divisions: int | None = None) -> Mesh:
    """Raises InputError if the floor is too large."""
    floor = sized.floor
    for trial in (divisions,) if divisions else _DIVISIONS:
        counts = [_counts(floor, axis, trial) for axis in AXES]
        if (elements := sum(counts[0]) * sum(counts[1])) <= _USUAL_ELEMENTS:
            break
    if elements > _MOST_ELEMENTS or len(floor.panels) > _MOST_PANELS:
        problem = f"level {floor.name} is too large for plate analysis, which takes about 20 x 20 bays"
        advice = 'divide the building at its movement joints, or write analysis = "coefficients"'
        raise InputError(Fault(f"{problem}: {advice}", ("slab", floor.slabs[0], "analysis")))
    voids, lines, on_grid = {panel: large_voids(sized, panel) for panel in floor.panels}, [], []
    for axis, grid in enumerate(floor.grid.lines):
        marks = _marks(floor, (void for own in voids.values() for void in own), axis)
        bays = [_divided(*ends, count, marks) for ends, count in zip(pairwise(grid), counts[axis], strict=True)]
        lines.append(np.concatenate([*bays, grid[-1:]]))
        on_grid.append(tuple(np.cumsum([0, *map(len, bays)]).tolist()))
    return Mesh(tuple(lines), tuple(on_grid), voids=voids).hinged_at_steps(sized)
