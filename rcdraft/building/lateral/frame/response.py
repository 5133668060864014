"""How a building's storeys sway under loads on its floors. Loads are [case, floor, 3], as the space frame has them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from rcdraft.aci318 import sway
from rcdraft.aci318.loads import factored
from rcdraft.analysis.space.solver import periods, solve
from rcdraft.building.lateral.frame.masses import FloorMass
from rcdraft.building.lateral.frame.skeleton import Skeleton
from rcdraft.cage.model import Array
from rcdraft.structure.grid import AXES


def from_above(values: Array, axis: int = -1) -> Array:
    """For each storey, the sum over its floor and all higher ones."""
    return np.flip(np.flip(values, axis).cumsum(axis), axis)


class Response:
    """`levels` are the floors above the ground, and `heights` theirs over it. `dead` and `live` are on each storey."""

    def __init__(self, skeleton: Skeleton, masses: Sequence[FloorMass]) -> None:
        self.skeleton, self.masses, self.solution = skeleton, masses, solve(skeleton.frame)
        self.project, self.floors, self.frame = skeleton.project, skeleton.floors, skeleton.frame
        self.levels = [floor.index for floor in self.floors if not floor.is_ground]
        self.heights = np.array([floor.z for floor in self.floors])
        self.lengths = np.array(skeleton.lengths)
        self.dead, self.live = (from_above(np.array([getattr(m, kind) for m in masses])) for kind in ("dead", "live"))

    def lines(self, axis: int, where: Sequence[float]) -> Array:
        """[floor, 3]: a unit force along the axis, at a place across it on each floor."""
        return np.array([self.frame.line_of_action(axis, across) for across in where])

    def at_centres(self, axis: int) -> Array:
        return self.lines(axis, [mass.centre[1 - axis] for mass in self.masses])

    def at_edges(self, axis: int) -> Array:
        """[side, floor, 3]"""
        return np.array([self.lines(axis, [mass.plan[1 - axis][side] for mass in self.masses]) for side in (0, 1)])

    def displacements(self, loads: Array, lines: Array) -> Array:
        """[case, ..., floor], on those lines."""
        return np.asarray(np.einsum("cfk,...fk->c...f", self.solution.floor_motions(loads), lines))

    def drifts(self, loads: Array, lines: Array) -> Array:
        """[case, ..., storey]: of each floor on its line, over the floor below on the same line."""
        return np.asarray(
            np.einsum("cfk,...fk->c...f", np.diff(self.solution.floor_motions(loads), axis=1, prepend=0.0), lines)
        )

    def edge_drifts(self, loads: Array, axis: int) -> Array:
        """[case, storey]: at the worse edge, without its sign."""
        return np.asarray(np.abs(self.drifts(loads, self.at_edges(axis))).max(axis=1))

    def push(self, axis: int) -> Array:
        """One case, in proportion to the floors' factored loads."""
        forces = np.array([factored(self.masses[f].dead, self.masses[f].live) + 1.0 for f in range(len(self.floors))])
        return np.asarray((forces * self.frame.rigid)[None, :, None] * self.at_centres(axis))

    @property
    def Pu(self) -> Array:
        return np.array([factored(dead, live) for dead, live in zip(self.dead, self.live, strict=True)])

    @cached_property
    def Q(self) -> Array:
        """[axis, storey]"""
        found = np.zeros((2, len(self.floors)))
        for axis in () if self.project.file.project.braced else AXES:
            loads = self.push(axis)
            drifts, shears = self.drifts(loads, self.at_centres(axis))[0], from_above(loads[0, :, axis])
            found[axis] = list(map(sway.stability_index, self.Pu, drifts.clip(min=0), shears, self.lengths))
        return found

    @cached_property
    def periods(self) -> tuple[float, float]:
        return periods(self.solution.flexibility, np.array([mass.inertia(self.frame.pivot) for mass in self.masses]))

    def masonry_shears(self, loads: Array, axis: int) -> Array:
        """[case, storey]: what bearing masonry takes along the axis."""
        found, forces = np.zeros(loads.shape[:2]), self.solution.brace_forces(loads)
        for index, (level, edges) in enumerate(self.skeleton.masonry):
            found[:, level] += forces[:, index] * (edges[0].axis == axis)
        return found

    @cached_property
    def shares(self) -> Array:
        """[masonry or concrete walls, axis, storey]: how much of the storey's shear they take."""
        found = np.zeros((2, 2, len(self.floors)))
        for axis in AXES if self.skeleton.masonry or self.skeleton.walls else ():
            loads = self.push(axis)
            forces, found[0, axis] = self.solution.end_forces(loads), self.masonry_shears(loads, axis)[0]
            for (level, _), bar in self.skeleton.walls.items():
                found[1, axis, level] += forces[bar, 0, 1, axis]
            found[:, axis] /= from_above(loads[0, :, axis])
        return found
