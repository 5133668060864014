"""What a solved plate puts on its walls, beams and columns, as loads that a sub-frame can take."""

from __future__ import annotations

from collections import defaultdict
from itertools import pairwise

import numpy as np
from scipy.optimize import nnls

from rcdraft.analysis.floor_loads import FloorLoads
from rcdraft.analysis.plate.mesh import by_element, cubics, gauss_points, integrals
from rcdraft.analysis.plate.model import Row, Solution
from rcdraft.cage.model import Array
from rcdraft.structure.grid import Edge, Node, edges_at
from rcdraft.structure.line import SpreadLoad

_MOST_PIECES = 6
_NEGLIGIBLE = 1e-3  # N


def _fitted(x: Array, actions: Array, knots: Array) -> tuple[Array, Array]:
    """The load at each knot that bends a fixed-ended beam most nearly as the nodal `actions` do, and its own actions.

    Lengths are fractions of the edge. A load keeps one sign along the edge, so that the fit cannot ripple.
    """
    places, weights = gauss_points(np.union1d(x, knots), 3)
    hats = np.stack([np.interp(places, knots, hat) for hat in np.eye(len(knots))], axis=1)
    nodal = cubics(x, places).T @ (weights[:, None] * hats)
    stiffness, unknowns = np.zeros((2 * len(x), 2 * len(x))), by_element(np.arange(2 * len(x)))
    np.add.at(stiffness, (unknowns[:, :, None], unknowns[:, None, :]), integrals(np.diff(x), 2, 2))
    to_moments = np.linalg.inv(np.linalg.cholesky(stiffness[2:-2, 2:-2]))
    loads = []
    for target in actions[:, 2:-2] @ to_moments.T:
        (down, down_misfit), (up, up_misfit) = (nnls(to_moments @ nodal[2:-2], sign * target) for sign in (1, -1))
        loads.append(down if down_misfit <= up_misfit else -up)
    return np.array(loads), np.array(loads) @ nodal.T


def _on_row(solution: Solution, row: Row, edges: set[Edge]) -> tuple[list[SpreadLoad], Array]:
    """Its pieces of load, and the dead and live forces at its two ends that make up the rest by statics."""
    (x, unknowns), ends = solution.mesh.of_row(row), (row[0].nodes[0], row[-1].nodes[1])
    length, actions = x[-1] - x[0], solution.handed_on[:, unknowns]
    actions[:, 1::2] /= length
    # The force at a grid node is counted once, by the caller; its couple is shared by the edges in line.
    actions[:, [0, -2]] = 0.0
    actions[:, [1, -1]] /= [len(edges.intersection(edges_at(node, row[0].axis))) for node in ends]
    fractions = (x - x[0]) / length
    knots = np.linspace(0.0, 1.0, min(_MOST_PIECES, 2 * ((len(x) - 1) // 3)) + 1)
    loads, fitted = _fitted(fractions, actions, knots)
    forces, couples = (actions - fitted)[:, 0::2], (actions - fitted)[:, 1::2]
    far = forces @ fractions + couples.sum(axis=1)
    places, (dead, live) = np.linspace(x[0], x[-1], len(knots)).tolist(), (loads / length).tolist()
    pieces = map(SpreadLoad, pairwise(places), pairwise(dead), pairwise(live))
    return [piece for piece in pieces if any((*piece.dead, *piece.live))], np.stack([forces.sum(axis=1) - far, far])


def _within(pieces: list[SpreadLoad], x: tuple[float, float]) -> list[SpreadLoad]:
    found = []
    for piece in pieces:
        ends = max(piece.x[0], x[0]), min(piece.x[1], x[1])
        if ends[1] - ends[0] > 1e-6:
            dead, live = (np.interp(ends, piece.x, load).tolist() for load in (piece.dead, piece.live))
            found.append(SpreadLoad(ends, (dead[0], dead[1]), (live[0], live[1])))
    return found


def floor_loads(solution: Solution) -> FloorLoads:
    floor, loads = solution.sized.floor, FloorLoads()
    edges = {edge for edge in (*floor.walls, *floor.beams) if any(cell in floor.panel_at for cell in edge.cells)}
    at_nodes: dict[Node, Array] = defaultdict(lambda: np.zeros(2))
    for node in {*floor.columns, *(node for row in solution.lifts for node in (row[0].nodes[0], row[-1].nodes[1]))}:
        at_nodes[node] += solution.handed_on[:, solution.mesh.deflection_at(node)]
    for row in (row for row in solution.lifts if row[0] in edges):
        pieces, ends = _on_row(solution, row, edges)
        length = floor.grid.stretch(row[-1])[1] - floor.grid.stretch(row[0])[0]
        for edge in row:
            x = floor.grid.stretch(edge)
            loads.lifts[edge] = solution.lifts[row] / length
            loads.edges[edge] = _within(pieces, x)
            # The worst pattern leaves out the panels that lift it.
            loads.greatest[edge] = [*loads.edges[edge], SpreadLoad.uniform(x, 0.0, loads.lifts[edge])]
            loads.shares[edge] = list(loads.greatest[edge])
        for node, force in zip((row[0].nodes[0], row[-1].nodes[1]), ends, strict=True):
            at_nodes[node] += force
    for node in sorted(node for node, force in at_nodes.items() if np.abs(force).max() > _NEGLIGIBLE):
        loads.nodes[node].append((float(at_nodes[node][0]), float(at_nodes[node][1])))
    return loads
