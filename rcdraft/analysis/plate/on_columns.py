"""A slab on columns as a thin plate. Each column holds it over its whole section. Downwards is positive."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product

import numpy as np
import shapely
from scipy import sparse
from shapely.geometry.base import BaseGeometry

from rcdraft.aci318.code import Materials
from rcdraft.analysis.frame import DEAD
from rcdraft.analysis.plate.loading import load_over, spread_of
from rcdraft.analysis.plate.mesh import Indices, Mesh, by_element, cubics, gauss_points, integrals, unit_load
from rcdraft.analysis.plate.model import POISSON, Block, assembled, beam_block, displace, rigidity, web_weight
from rcdraft.cage.model import Array
from rcdraft.errors import Fault, InputError
from rcdraft.structure.floor import Panel
from rcdraft.structure.grid import AXES, Edge, Node
from rcdraft.structure.holes import shape_of
from rcdraft.structure.opening import Rectangle, Stretch, between
from rcdraft.structure.profile import Pair
from rcdraft.structure.sized_floor import SizedFloor

IN_A_COLUMN = 2.0  # the slab's rigidity within a column, over that beside it
_SAME_LINE = 20.0
_DIVISIONS = (12, 9, 6, 4)  # of a usual bay: the finest that keeps within _USUAL_ELEMENTS
_USUAL_ELEMENTS, _MOST_ELEMENTS = 7_000, 40_000
_UNYIELDING = 1e4  # a column's axial stiffness, over E: some hundred times a real one's
_TERMS = ((1, 2, 2), (1, 0, 0), (POISSON, 2, 0), (POISSON, 0, 2), (2 * (1 - POISSON), 1, 1))


@dataclass(frozen=True)
class Thickening:
    """A drop, a capital or a solid head. It bends as a slab of that `thickness`, and adds the pressure `weight`.

    One that is too narrow to resist twist as a slab does is not `wide`.
    """

    area: Rectangle
    thickness: float
    weight: float
    wide: bool = True


@dataclass(frozen=True, eq=False)
class PlateOnColumns:
    """`sized` has only its own panels. It bends as a solid slab of that `thickness` over `concrete`.

    `loaded` is the plan of each slab, by its table. `columns` has the section of each, with its moment per unit
    rotation, over E, along x and y. `on_beams` is dead load per length that bends the beams but is not the slab's.
    Ribs have only the share `twisting` of a solid slab's stiffness in twist, and of its Poisson effect.
    """

    sized: SizedFloor
    materials: Materials
    concrete: BaseGeometry
    thickness: float
    thickenings: tuple[Thickening, ...]
    loaded: Mapping[int, BaseGeometry]
    columns: Mapping[Node, tuple[Rectangle, Pair]]
    on_beams: Mapping[Edge, float]
    twisting: float = 1.0


def _marks(plate: PlateOnColumns, axis: int) -> list[float]:
    """The grid, and whatever else has room: edges, faces, and the places of loads."""
    floor = plate.sized.floor
    wanted = [
        *shapely.get_coordinates(plate.concrete)[:, axis].tolist(),
        *(end for area, _ in plate.columns.values() for end in area[axis]),
        *(end for one in plate.thickenings for end in one.area[axis]),
        *(load.middle(axis) for load in floor.loads.on_slabs if load.concentrated),
    ]
    marks = list(floor.grid.lines[axis])
    for at in wanted:
        if min(abs(at - mark) for mark in marks) >= _SAME_LINE:
            marks.append(at)
    return sorted(marks)


def _line(marks: list[float], grid: tuple[float, ...], longest: float) -> Array:
    """Elements are shorter near the marks, where moments change fastest. A bay of the grid has at least three."""
    parts = []
    for low, high in pairwise(marks):
        bay = next((b - a for a, b in pairwise(grid) if a <= low < b), math.inf)
        count = math.ceil((high - low) / min(longest, bay / 3) - 1e-6)
        t = np.arange(count) / count
        parts.append(low + (high - low) * (t - 0.5 * np.sin(2 * np.pi * t) / (2 * np.pi)))
    return np.concatenate([*parts, marks[-1:]])


def _mesh(plate: PlateOnColumns, divisions: int | None) -> Mesh:
    sized, floor, marks = plate.sized, plate.sized.floor, [_marks(plate, axis) for axis in AXES]
    sides = [[float(np.ptp(sized.centres(panel, axis))) for panel in floor.panels] for axis in AXES]
    for trial in (divisions,) if divisions else _DIVISIONS:
        lines = tuple(_line(marks[a], floor.grid.lines[a], float(np.percentile(sides[a], 75)) / trial) for a in AXES)
        if (elements := len(lines[0]) * len(lines[1])) <= _USUAL_ELEMENTS:
            break
    if elements > _MOST_ELEMENTS:
        problem = f"level {floor.name} is too large for a slab on columns: divide the building at its movement joints"
        raise InputError(Fault(problem, ("slab", floor.slabs[0], "over")))
    on_grid = (np.abs(lines[a][:, None] - np.array(floor.grid.lines[a])).argmin(axis=0).tolist() for a in AXES)
    return Mesh(lines, tuple(map(tuple, on_grid)))


@dataclass(frozen=True, eq=False)
class Model:
    """Tables of elements are indexed [x, y]. The cases are dead load, and then live load on each of `live`.

    Each of those is a panel, under a unit pressure or else under its placed loads.
    """

    plate: PlateOnColumns
    mesh: Mesh

    @classmethod
    def of(cls, plate: PlateOnColumns, divisions: int | None = None) -> Model:
        """`divisions` is the number of elements in a usual bay. Raises InputError."""
        return cls(plate, _mesh(plate, divisions))

    @cached_property
    def live(self) -> list[tuple[Panel, bool]]:
        floor = self.plate.sized.floor
        placed = (panel for panel in floor.panels if any(load.live for load in floor.loads_on(panel)))
        return [*((panel, True) for panel in floor.panels), *((panel, False) for panel in placed)]

    @cached_property
    def table(self) -> Indices:
        """Of all the unknowns. Odd rows are slopes along x, and odd columns slopes along y."""
        return np.arange(self.mesh.size).reshape(2 * len(self.mesh.lines[0]), -1)

    @cached_property
    def elements(self) -> Indices:
        """The sixteen unknowns of each."""
        windows = np.lib.stride_tricks.sliding_window_view(self.table, (4, 4))[::2, ::2]
        return windows.reshape(*windows.shape[:2], 16)

    @cached_property
    def _middles(self) -> tuple[Array, ...]:
        return tuple(np.meshgrid(*((nodes[1:] + nodes[:-1]) / 2 for nodes in self.mesh.lines), indexing="ij"))

    @cached_property
    def _areas(self) -> Array:
        return np.outer(*map(np.diff, self.mesh.lines))

    def within(self, shape: BaseGeometry) -> Array:
        """One for each element in it, and zero for the others."""
        return np.asarray(shapely.intersects_xy(shape, *self._middles), float)

    @cached_property
    def solid(self) -> Array:
        return self.within(self.plate.concrete)

    def nodes_of(self, area: Rectangle) -> tuple[range, range]:
        """Those in a rectangle, with its sides moved to the nearest mesh lines."""
        x, y = ([int(np.abs(self.mesh.lines[a] - end).argmin()) for end in area[a]] for a in AXES)
        return range(x[0], x[1] + 1), range(y[0], y[1] + 1)

    def unknowns_in(self, area: Rectangle) -> Indices:
        x, y = self.nodes_of(area)
        return self.table[2 * x.start : 2 * x.stop, 2 * y.start : 2 * y.stop]

    @cached_property
    def rigidities(self) -> Array:
        plate = self.plate
        h = plate.thickness * self.solid
        for one in plate.thickenings:
            h = np.maximum(h, one.thickness * self.solid * self.within(shape_of(one.area)))
        for area, _ in plate.columns.values():
            x, y = self.nodes_of(area)
            inside = h[x.start : x.stop - 1, y.start : y.stop - 1]
            inside[:] = inside.max(initial=plate.thickness) * math.cbrt(IN_A_COLUMN)
        return np.asarray(rigidity(plate.materials.Ec, 1.0) * h**3)

    @cached_property
    def _twisting(self) -> Array:
        wide = (self.within(shape_of(one.area)) for one in self.plate.thickenings if one.wide)
        return np.asarray(np.clip(sum(wide, 0 * self.solid), self.plate.twisting, 1.0))

    def element_stiffness(self) -> Array:
        x, y = map(np.diff, self.mesh.lines)
        energy = sum(
            (self._twisting ** (factor != 1) * factor)[..., None, None, None, None]
            * np.einsum("aij,bkl->abikjl", integrals(x, p, q), integrals(y, 2 - p, 2 - q))
            for factor, p, q in _TERMS
        )
        return np.asarray(np.reshape(energy, (len(x), len(y), 16, 16)) * self.rigidities[..., None, None])

    @cached_property
    def owners(self) -> Indices:
        """The index of each element's panel. What lies outside the grid's lines goes with the nearest."""
        floor, (x, y) = self.plate.sized.floor, self._middles
        areas = (between(floor.grid, panel.low, panel.high) for panel in floor.panels)
        return np.asarray(np.argmin([abs(x - x.clip(*xs)) + abs(y - y.clip(*ys)) for xs, ys in areas], axis=0))

    @cached_property
    def pressures(self) -> Array:
        """Shaped (cases, x, y). They are scaled to the true areas, since a mesh line may lie a little off an edge."""
        plate, panels = self.plate, self.plate.sized.floor.panels
        found = np.zeros((1 + len(self.live), *self.solid.shape))
        for slab, plan in plate.loaded.items():
            unit = self._scaled(plan)
            found[DEAD] += plate.sized.slabs[slab].dead * unit
            for index in range(len(panels)):
                found[1 + index] += unit * (self.owners == index) * (panels[index].slab == slab)
            # A corner of its margin may lie nearer to a panel of the next slab.
            own = [1 + index for index, panel in enumerate(panels) if panel.slab == slab]
            found[own[0]] += unit - found[own].sum(axis=0)
        for one in plate.thickenings:
            found[DEAD] += one.weight * self._scaled(shape_of(one.area) & plate.concrete)
        return found

    def _scaled(self, plan: BaseGeometry) -> Array:
        inside = self.within(plan) * self.solid
        return np.asarray(inside * plan.area / max(float((inside * self._areas).sum()), 1.0))

    def _nodal(self, weights: Array, x: Array, y: Array) -> Array:
        i, j = np.nonzero(weights)
        nodal = weights[i, j, None, None] * x[i, :, None] * y[j, None, :]
        return np.asarray(np.bincount(self.elements[i, j].ravel(), nodal.ravel(), self.mesh.size), float)

    @cached_property
    def loads(self) -> Array:
        """The slab's own, shaped (cases, unknowns)."""
        sized, even = self.plate.sized, [unit_load(np.diff(nodes)) for nodes in self.mesh.lines]
        found = np.array([self._nodal(pressure, *even) for pressure in self.pressures])
        for load in sized.floor.loads.on_slabs:
            panel = sized.floor.panel_at[load.cell]
            spread = (load_over(self.mesh.lines[a], spread_of(sized, panel, load, a)) for a in AXES)
            unit = self._nodal(self.solid, *spread)
            if (total := unit[self.table[::2, ::2]].sum()) <= 0:
                problem = f"on level {sized.floor.name}, {load.name} stands over an opening: move one of them"
                raise InputError(Fault(problem, ("slab", panel.slab, "over")))
            found[DEAD] += load.dead * unit / total
            if load.live:
                found[1 + self.live.index((panel, False))] += load.live * unit / total
        return found

    def _means(self, axis: int, nodes: range) -> tuple[Array, Array]:
        """What gives the mean deflection over those nodes, and the slope of the line that fits it best."""
        own = self.mesh.lines[axis][nodes.start : nodes.stop]
        (at, weights), length = gauss_points(own, 3), own[-1] - own[0]
        shapes, arms = cubics(own, at), at - (own[0] + own[-1]) / 2
        return weights / length @ shapes, 12 * weights * arms / length**3 @ shapes

    def _supports(self) -> Iterator[Block]:
        """A column pushes back with a pressure that is linear over its section. A wall is a bed of stiff springs."""
        plate, floor, E = self.plate, self.plate.sized.floor, self.plate.materials.Ec
        for area, (along_x, along_y) in plate.columns.values():
            (x, x_slope), (y, y_slope) = map(self._means, AXES, self.nodes_of(area))
            rows = np.array([np.kron(x, y), np.kron(x_slope, y), np.kron(x, y_slope)])
            yield self.unknowns_in(area).reshape(1, -1), (E * (rows.T * (_UNYIELDING, along_x, along_y)) @ rows)[None]
        for edge, wall in floor.walls.items():
            springs = E * wall.thickness / floor.height * integrals(np.diff(self.mesh.of_edge(edge)), 0, 0)
            yield by_element(self.mesh.along(edge)), springs

    @cached_property
    def _slab(self) -> sparse.csr_array:
        there = self.rigidities > 0
        return assembled([(self.elements[there], self.element_stiffness()[there])], self.mesh.size)

    @cached_property
    def displacements(self) -> Array:
        """Shaped (cases, unknowns). Raises InputError if the floor is free to move."""
        plate, sized, mesh, cases = self.plate, self.plate.sized, self.mesh, self.loads.copy()
        beams = [beam_block(sized, mesh, plate.materials.Ec, edge) for edge in sized.floor.beams]
        stiffness = self._slab + assembled([*beams, *self._supports()], mesh.size)
        for edge in sized.floor.beams:
            dead = web_weight(sized, plate.materials, edge) + plate.on_beams.get(edge, 0.0)
            np.add.at(cases[DEAD], by_element(mesh.along(edge)), dead * unit_load(np.diff(mesh.of_edge(edge))))
        displace(sized.floor, stiffness, np.flatnonzero(stiffness.diagonal()), cases)
        return cases

    @cached_property
    def handed_on(self) -> Array:
        """What the slab puts on its columns, beams and walls, shaped (cases, unknowns)."""
        return np.asarray(self.loads - (self._slab @ self.displacements.T).T)

    def resultant(self, area: Rectangle) -> Array:
        """Of what is handed on within a rectangle, shaped (cases, 3): the force, and its moments about the centre.

        Each is positive as from a load on the higher side.
        """
        forces, factors = self.handed_on[:, self.unknowns_in(area)], []
        for axis, nodes in enumerate(self.nodes_of(area)):
            arms = self.mesh.lines[axis][nodes.start : nodes.stop] - sum(area[axis]) / 2
            factors.append((np.tile([1.0, 0.0], len(arms)), np.column_stack([arms, np.ones(len(arms))]).ravel()))
        (x, x_arm), (y, y_arm) = factors
        return np.column_stack([a @ forces @ b for a, b in ((x, y), (x_arm, y), (x, y_arm))])

    @cached_property
    def _on_rows(self) -> list[Array]:
        """For each axis, shaped (3, cases, stations, rows of elements). See `cuts`."""
        u, lengths = self.displacements[:, self.elements], [np.diff(nodes) for nodes in self.mesh.lines]
        stiffness, found = self.element_stiffness().reshape(*self.solid.shape, 4, 4, 16), []
        twist = -(1 - POISSON) * self.rigidities * (u[..., 0] - u[..., 2] - u[..., 8] + u[..., 10]) / self._areas
        twist = twist * self._twisting
        for axis in AXES:
            rows = stiffness[:, :, ::2].sum(axis=2) if axis else stiffness[:, :, :, ::2].sum(axis=3)
            forces, pressures, mxy = np.einsum("abij,cabj->cabi", rows, u, optimize=True), self.pressures, twist
            if axis:
                forces, pressures, mxy = (table.swapaxes(1, 2) for table in (forces, pressures, mxy))
            forces = forces - (pressures * lengths[1 - axis])[..., None] * unit_load(lengths[axis])[:, None]
            ends = (
                forces[..., 1::2] * (1, -1),
                forces[..., ::2] * (-1, 1),
                (mxy * lengths[1 - axis])[..., None] * (1, 1),
            )
            found.append(np.array([one.swapaxes(2, 3).reshape(len(u), -1, one.shape[2]) for one in ends]))
        return found

    def stations(self, axis: int) -> Array:
        """Just inside both ends of each element, and at its middle."""
        nodes = self.mesh.lines[axis]
        return np.column_stack([nodes[:-1] + 0.01, (nodes[:-1] + nodes[1:]) / 2, nodes[1:] - 0.01]).ravel()

    def cuts(self, axis: int, across: Stretch) -> Array:
        """The sagging moment, the shear and the twisting moment on that width, shaped (3, cases, stations).

        The first two are the elements' nodal forces, so that they are in equilibrium with the load on any mesh.
        """
        nodes = self.mesh.lines[1 - axis]
        ends = self._on_rows[axis] @ (np.diff(nodes.clip(*across)) / np.diff(nodes))
        first, last = ends[..., ::2], ends[..., 1::2]
        middle = (first + last) / 2
        # The load on an element, by which its shear falls, bends the moment into a parabola.
        middle[0] += (first[1] - last[1]) * np.diff(self.mesh.lines[axis]) / 8
        return np.stack([first, middle, last], axis=-1).reshape(*ends.shape[:2], -1)

    def sags(self, area: Rectangle) -> Array:
        """The deflection of the nodes of the concrete in a rectangle, shaped (cases, nodes)."""
        padded, touched = np.pad(self.solid, 1), np.zeros([len(nodes) for nodes in self.mesh.lines])
        for i, j in product((0, 1), repeat=2):
            touched += padded[i : i + touched.shape[0], j : j + touched.shape[1]]
        x, y = self.nodes_of(area)
        there = touched[x.start : x.stop, y.start : y.stop] > 0
        return self.displacements[:, self.unknowns_in(area)[::2, ::2][there]]
