"""A rectangular plate on springs that take no tension. Downwards is positive, and so is tension in the bottom."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from rcdraft.analysis.plate.mesh import by_element, cubics, gauss_points, integrals
from rcdraft.analysis.plate.model import POISSON, rigidity
from rcdraft.cage.model import Array
from rcdraft.structure.opening import Rectangle

_SAME_LINE = 60.0
_SPRINGS = 3  # across an element, each way
_MOST_TRIALS = 40
_LEFT_OF_A_SPRING = 1e-9  # where the plate lifts: enough to keep the matrix regular while the contact is sought


@dataclass(frozen=True)
class Patch:
    """A force spread over a rectangle. `moments` make it heavier towards +x, and towards +y."""

    area: Rectangle
    P: float
    moments: tuple[float, float] = (0.0, 0.0)


def mesh_line(ends: tuple[float, float], marks: Iterable[float], longest: float) -> Array:
    """Nodes at both ends and at each mark that has room, with no element longer than `longest`."""
    kept = list(ends)
    for mark in marks:
        if ends[0] < mark < ends[1] and all(abs(mark - other) >= _SAME_LINE for other in kept):
            kept.append(mark)
    parts = (np.linspace(a, b, math.ceil((b - a) / longest - 1e-9) + 1)[:-1] for a, b in pairwise(sorted(kept)))
    return np.concatenate([*parts, [ends[1]]])


def _along(nodes: Array, first: int, second: int) -> sparse.csr_array:
    """The integrals of two derivatives of the cubics, assembled along a line."""
    unknowns = by_element(np.arange(2 * len(nodes)))
    rows, columns = np.broadcast_arrays(unknowns[:, :, None], unknowns[:, None, :])
    return sparse.csr_array((integrals(np.diff(nodes), first, second).ravel(), (rows.ravel(), columns.ravel())))


def _factorised(matrix: sparse.csr_array) -> SuperLU:
    return splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})


@dataclass(frozen=True, eq=False)
class Bed:
    """The plate with its springs. `lines` has the nodes along each axis, and `subgrade` is pressure over sinking."""

    lines: tuple[Array, Array]
    modulus: float
    thickness: float
    subgrade: float

    @cached_property
    def _bending(self) -> sparse.csr_array:
        terms = ((1, 2, 2), (1, 0, 0), (POISSON, 2, 0), (POISSON, 0, 2), (2 * (1 - POISSON), 1, 1))
        x, y = self.lines
        energy = sum(factor * sparse.kron(_along(x, p, q), _along(y, 2 - p, 2 - q)) for factor, p, q in terms)
        return sparse.csr_array(rigidity(self.modulus, self.thickness) * energy)

    @cached_property
    def springs(self) -> tuple[sparse.csr_array, Array]:
        """What turns the unknowns into the sinking of each, and its stiffness."""
        (x, dx), (y, dy) = (gauss_points(nodes, _SPRINGS) for nodes in self.lines)
        shapes = (sparse.csr_array(cubics(nodes, at)) for nodes, at in zip(self.lines, (x, y), strict=True))
        return sparse.csr_array(sparse.kron(*shapes)), self.subgrade * np.outer(dx, dy).ravel()

    def _stiffness(self, touching: NDArray[np.bool_] | bool) -> SuperLU:
        sinking, stiffness = self.springs
        acting = sparse.diags_array(stiffness * np.where(touching, 1.0, _LEFT_OF_A_SPRING))
        return _factorised(self._bending + sinking.T @ acting @ sinking)

    @cached_property
    def _bedded(self) -> SuperLU:
        return self._stiffness(True)

    @cached_property
    def _samples(self) -> dict[tuple[int, tuple[float, float]], tuple[Array, Array, Array]]:
        return {}

    def sampled(self, axis: int, ends: tuple[float, float]) -> tuple[Array, Array, Array]:
        """For integrating between the ends: places, their weights, and what turns the unknowns into values there."""
        if (axis, ends) not in self._samples:
            at, weights = gauss_points(np.unique(np.clip(self.lines[axis], *ends)), _SPRINGS)
            self._samples[axis, ends] = at, weights, cubics(self.lines[axis], at)
        return self._samples[axis, ends]

    def spread(self, axis: int, ends: tuple[float, float]) -> Array:
        """Two rows of nodal loads along an axis: of a unit force, and of a unit moment, between the ends."""
        (at, weights, shapes), length = self.sampled(axis, ends), ends[1] - ends[0]
        return np.asarray(np.array([weights / length, weights * 12 * (at - sum(ends) / 2) / length**3]) @ shapes)

    def _loads(self, patches: Sequence[Patch]) -> Array:
        x, y = (np.array([self.spread(axis, patch.area[axis]) for patch in patches]) for axis in (0, 1))
        P, Mx, My = np.array([(patch.P, *patch.moments) for patch in patches]).T[:, :, None]
        return np.asarray((P * x[:, 0] + Mx * x[:, 1]).T @ y[:, 0] + (My * x[:, 0]).T @ y[:, 1])

    def under(self, patches: Sequence[Patch]) -> Sunk:
        """Springs that would pull are let go, and the plate is solved again, until the same ones touch."""
        loads, (sinking, _) = self._loads(patches), self.springs
        moved, touching = self._bedded.solve(loads.ravel()), np.ones(sinking.shape[0], bool)
        for _ in range(_MOST_TRIALS):
            if not (now := sinking @ moved >= 0).any() or (now == touching).all():
                break
            moved, touching = self._stiffness(now).solve(loads.ravel()), now
        return Sunk(self, moved.reshape(loads.shape))

    @cached_property
    def at_nodes(self) -> list[list[Array]]:
        """For each axis, what gives the value, the slope and the curvature at its nodes."""
        found = []
        for nodes in self.lines:
            # Curvature jumps at a node: take the mean of its two sides.
            sides = (cubics(nodes, np.clip(nodes + way * 1e-3, nodes[0], nodes[-1]), 2) for way in (-1, 1))
            found.append([cubics(nodes, nodes), cubics(nodes, nodes, 1), np.add(*sides) / 2])
        return found

    @cached_property
    def in_elements(self) -> list[tuple[Array, Array]]:
        """For each axis, what gives the slope and the third derivative in the middle of each element."""
        middles = [(nodes, (nodes[1:] + nodes[:-1]) / 2) for nodes in self.lines]
        return [(cubics(nodes, at, 1), cubics(nodes, at, 3)) for nodes, at in middles]


@dataclass(frozen=True, eq=False)
class Sunk:
    """The plate under one set of loads. Tables are indexed [x, y], at the nodes."""

    bed: Bed
    unknowns: Array

    def _derivative(self, along_x: int, along_y: int) -> Array:
        return np.asarray(self.bed.at_nodes[0][along_x] @ self.unknowns @ self.bed.at_nodes[1][along_y].T)

    @property
    def pressure(self) -> Array:
        return np.asarray(self.bed.subgrade * self.unknowns[::2, ::2].clip(0))

    @property
    def lifted(self) -> float:
        """The share of its area that has left the springs."""
        sinking, stiffness = self.bed.springs
        return float(stiffness[sinking @ self.unknowns.ravel() < 0].sum() / stiffness.sum())

    @property
    def moments(self) -> tuple[Array, Array, Array]:
        """For each mm of width: those that bars along x and along y resist, and the twisting moment."""
        D, xx, yy = rigidity(self.bed.modulus, self.bed.thickness), self._derivative(2, 0), self._derivative(0, 2)
        return -D * (xx + POISSON * yy), -D * (yy + POISSON * xx), -D * (1 - POISSON) * self._derivative(1, 1)

    def shear(self, axis: int, bands: Sequence[tuple[float, float]]) -> Array:
        """On the whole width of each band, in the middle of each element along `axis`: shaped (bands, elements).

        It is the rate at which the band's moment grows, and the twisting moments on those of its sides that are cut.
        """
        bed, across = self.bed, self.bed.lines[1 - axis]
        slope, third = (rows @ (self.unknowns.T if axis else self.unknowns) for rows in bed.in_elements[axis])
        found = []
        for low, high in bands:
            turned = slope @ cubics(across, [low, high], 1).T * (-1, 1)
            is_cut = np.array([low > across[0] + 1e-6, high < across[-1] - 1e-6])
            bending = third @ bed.spread(1 - axis, (low, high))[0] * (high - low)
            found.append(bending + turned @ (POISSON + (1 - POISSON) * is_cut))
        return np.asarray(-rigidity(bed.modulus, bed.thickness) * np.array(found))

    def reaction(self, area: Rectangle) -> tuple[float, float, float]:
        """Of the springs in a rectangle: their force, and its moments about the rectangle's centre as in a `Patch`."""
        (x, dx, along_x), (y, dy, along_y) = (self.bed.sampled(axis, area[axis]) for axis in (0, 1))
        forces = self.bed.subgrade * (along_x @ self.unknowns @ along_y.T).clip(0) * np.outer(dx, dy)
        arms = x - sum(area[0]) / 2, y - sum(area[1]) / 2
        return float(forces.sum()), float(forces.sum(axis=1) @ arms[0]), float(forces.sum(axis=0) @ arms[1])
