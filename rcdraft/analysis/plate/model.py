"""A floor's slabs, beams and columns as one stiffness matrix, solved for every load case. Downwards is positive."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from rcdraft.aci318.code import Materials
from rcdraft.analysis.frame import DEAD
from rcdraft.analysis.plate.loading import slab_loads
from rcdraft.analysis.plate.mesh import Indices, Mesh, by_element, integrals, unit_load
from rcdraft.analysis.stiffness import beam_inertia, flanges
from rcdraft.cage.model import Array
from rcdraft.errors import Fault, InputError
from rcdraft.structure.canopies import canopy_roots
from rcdraft.structure.floor import PANEL_SIDES, Floor, Panel
from rcdraft.structure.grid import AXES, Edge, Node, edges_at
from rcdraft.structure.sized_floor import SizedFloor

POISSON = 0.2
_LEAST_PIVOT = 1e-11  # of a matrix scaled to a unit diagonal: anything smaller is a mechanism
_CASES_AT_ONCE = 32
Row = tuple[Edge, ...]
Block = tuple[Indices, Array]  # the unknowns of some elements, and their stiffness matrices


@dataclass(frozen=True, eq=False)
class Solution:
    """`displacements` is shaped (cases, unknowns): dead load, then live load on each panel in turn.

    `handed_on` is what the slabs put on their supports at each unknown: under dead load, and under all the live load.
    `lifts` has the upward force on each of the `rows_of` supports from those panels whose live load lifts it.
    """

    sized: SizedFloor
    mesh: Mesh
    modulus: float
    displacements: Array
    handed_on: Array
    lifts: Mapping[Row, float]

    def beam_moments(self, edge: Edge) -> tuple[Array, Array]:
        """Places along a beam, and its service moments there case by case, sagging positive."""
        x = self.mesh.of_edge(edge)
        unknowns, stiffness = beam_block(self.sized, self.mesh, self.modulus, edge)
        forces = np.einsum("eij,cej->cei", stiffness, self.displacements[:, unknowns])
        starts, ends = forces[..., 1], -forces[..., 3]
        return x, np.hstack([starts[:, :1], (starts[:, 1:] + ends[:, :-1]) / 2, ends[:, -1:]])


def rigidity(modulus: float, thickness: float) -> float:
    return modulus * thickness**3 / (12 * (1 - POISSON**2))


def web_weight(sized: SizedFloor, materials: Materials, edge: Edge) -> float:
    b, h = sized.beams[sized.floor.beams[edge]]
    return materials.unit_weight * b * (h - max(flanges(sized, edge), default=0.0))


def beam_block(sized: SizedFloor, mesh: Mesh, modulus: float, edge: Edge) -> Block:
    bending = integrals(np.diff(mesh.of_edge(edge)), 2, 2)
    return by_element(mesh.along(edge)), modulus * beam_inertia(sized, edge) * bending


def _slab(sized: SizedFloor, mesh: Mesh, modulus: float, panel: Panel) -> Block:
    x, y = map(np.diff, mesh.of_panel(panel))
    terms = ((1, 2, 2), (1, 0, 0), (POISSON, 2, 0), (POISSON, 0, 2), (2 * (1 - POISSON), 1, 1))
    energy = sum(
        factor * np.einsum("aij,bkl->abikjl", integrals(x, p, q), integrals(y, 2 - p, 2 - q)).reshape(-1, 16, 16)
        for factor, p, q in terms
    )
    solid = np.asarray(energy)[mesh.solid(panel).ravel()]
    return mesh.elements(panel), rigidity(modulus, sized.slabs[panel.slab].thickness) * solid


def assembled(blocks: Iterable[Block], size: int) -> sparse.csr_array:
    entries = [(np.zeros(0), np.zeros(0, int), np.zeros(0, int))]
    for unknowns, matrices in blocks:
        rows, columns = np.broadcast_arrays(unknowns[:, :, None], unknowns[:, None, :])
        entries.append((matrices.ravel(), rows.ravel(), columns.ravel()))
    values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
    return sparse.csr_array((values, (rows, columns)), shape=(size, size))


def _held(floor: Floor, mesh: Mesh) -> Iterator[int]:
    """A beam that rests on a wall ends on one of these too; a carried one shares its carrier's unknown."""
    yield from map(mesh.deflection_at, floor.columns)
    for edge in floor.walls:
        yield from mesh.along(edge).tolist()


def _clamped(sized: SizedFloor, mesh: Mesh) -> Iterator[int]:
    """The slopes of canopies at their roots. Those that they share with a beam across are left to its column."""
    for panel in sized.floor.panels:
        for root in canopy_roots(sized, panel):
            across, of_beams = 1 - root.axis, [mesh.along(edge) for edge in sized.floor.beams]
            slopes = np.moveaxis(mesh.in_panel(panel), across, 0)[1 if root.line == panel.low[across] else -1]
            first, low, high = (mesh.on_grid[root.axis][n] for n in (panel.low[root.axis], root.bay, root.bay + 1))
            yield from np.setdiff1d(slopes[2 * (low - first) : 2 * (high - first + 1)], np.hstack(of_beams)).tolist()


def _refuse_unbalanced_slabs(sized: SizedFloor) -> None:
    """Supports in one line are a hinge, unless a canopy hangs from a beam among them."""
    floor = sized.floor
    number, joined = {panel: n for n, panel in enumerate(floor.panels)}, np.eye(len(floor.panels))
    lines: list[set[tuple[int, int]]] = [set() for _ in floor.panels]
    for panel, (axis, side) in product(floor.panels, PANEL_SIDES):
        for other in filter(None, sized.neighbours(panel, axis, side)):
            joined[number[panel], number[other]] = 1
        lines[number[panel]] |= {e[:2] for e in panel.side(axis, side) if e in floor.walls or e in floor.beams}
    count, groups = connected_components(joined, directed=False)
    for members in (np.flatnonzero(groups == group) for group in range(count)):
        if len({line for n in members for line in lines[n]}) < 2 and not any(
            canopy_roots(sized, floor.panels[n]) for n in members
        ):
            panel = floor.panels[members[0]]
            problem = f"on level {floor.name}, the slab at {floor.panel_name(panel)} would turn about its one support"
            advice = "carry it on behind the support, or add a wall or beam under another side"
            raise InputError(Fault(f"{problem}: {advice}", ("slab", panel.slab, "over")))


def displace(floor: Floor, stiffness: sparse.csr_array, free: Indices, cases: Array) -> None:
    """Turns each row of loads into its displacements, with one factorisation for all."""
    scale = stiffness.diagonal()[free] ** -0.5
    scaled = sparse.diags_array(scale) @ stiffness[free][:, free] @ sparse.diags_array(scale)
    try:
        factors = splu(scaled.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    except RuntimeError:
        factors = None
    if factors is None or factors.U.diagonal().min() < _LEAST_PIVOT:
        problem = f"level {floor.name} could move without bending: add a column or wall under its beams"
        raise InputError(Fault(problem, ("slab", floor.slabs[0], "analysis")))
    for some in np.split(cases, range(_CASES_AT_ONCE, len(cases), _CASES_AT_ONCE)):
        moved = factors.solve((some[:, free] * scale).T).T * scale
        some[:] = 0.0
        some[:, free] = moved


def solve(
    sized: SizedFloor,
    materials: Materials,
    mesh: Mesh,
    restraint: Mapping[Node, Sequence[float]],
    on_beams: Mapping[Edge, float],
) -> Solution:
    """`restraint` is the columns' moment per unit rotation, over E, for a beam along each axis. Raises InputError."""
    floor, modulus = sized.floor, materials.Ec
    _refuse_unbalanced_slabs(sized)
    slabs = assembled((_slab(sized, mesh, modulus, panel) for panel in floor.panels), mesh.size)
    members = [beam_block(sized, mesh, modulus, edge) for edge in floor.beams]
    # A column restrains only a beam: a couple at one point of a plate has no finite answer.
    members += [
        (np.array([[mesh.slope_at(node, axis)]]), np.array([[[modulus * restraint[node][axis]]]]))
        for node in floor.columns
        for axis in AXES
        if floor.beams_at(node, axis)
    ]
    stiffness = slabs + assembled(members, mesh.size)
    cases = slab_loads(sized, mesh)
    rows = rows_of(floor)
    summing = summing_rows(mesh, rows)
    applied, on_edges = dead_and_live(cases), summing @ cases[1:].T
    for edge in floor.beams:
        dead = web_weight(sized, materials, edge) + on_beams.get(edge, 0.0)
        np.add.at(cases[DEAD], by_element(mesh.along(edge)), dead * unit_load(np.diff(mesh.of_edge(edge))))
    held = [*_held(floor, mesh), *_clamped(sized, mesh)]
    displace(floor, stiffness, np.setdiff1d(np.flatnonzero(stiffness.diagonal()), held), cases)
    lifts = ((summing @ slabs) @ cases[1:].T - on_edges).clip(min=0).sum(axis=1)
    handed_on = applied - (slabs @ dead_and_live(cases).T).T
    return Solution(sized, mesh, modulus, cases, handed_on, dict(zip(rows, lifts.tolist(), strict=True)))


def rows_of(floor: Floor) -> list[Row]:
    """The bays of its walls and beams. A minor line parts two only where something meets them there, or changes."""
    held, rows = {*floor.walls, *floor.beams}, list[Row]()

    def kind(edge: Edge) -> object:
        return floor.beams.get(edge), edge in floor.walls, [cell in floor.panel_at for cell in edge.cells]

    for edge in sorted(held):
        node, before = edge.nodes[0], edges_at(edge.nodes[0], edge.axis)[0]
        met = node in floor.columns or held.intersection(edges_at(node, 1 - edge.axis))
        runs_on = before in held and kind(before) == kind(edge) and not (met or floor.grid.is_main(edge.axis, edge.bay))
        rows.append((*(rows.pop() if runs_on else ()), edge))
    return rows


def summing_rows(mesh: Mesh, edges: Sequence[Row]) -> sparse.csr_array:
    """A row for each, that adds up the forces between its ends."""
    forces = [mesh.of_row(row)[1][2:-2:2] for row in edges]
    rows = np.repeat(np.arange(len(edges)), [len(own) for own in forces])
    return sparse.csr_array((np.ones(len(rows)), (rows, np.concatenate(forces))), shape=(len(edges), mesh.size))


def dead_and_live(cases: Array) -> Array:
    """Two rows: the dead case, and the sum of the live ones."""
    return np.stack([cases[DEAD], cases[1:].sum(axis=0)])
