"""The forces on a storey of concrete wall: gravity from the takedown, wind and earthquake from the space frame."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcdraft.aci318 import loads as gravity
from rcdraft.building.load_path.takedown import DEAD, TRUE_DEAD, WORST_LIVE, Takedown
from rcdraft.building.swaying.loads import Swaying
from rcdraft.cage.model import Array
from rcdraft.loads.combinations import STRENGTH, Combination, among
from rcdraft.loads.lateral_combinations import for_strength
from rcdraft.members.wall.actions.across import BEARING_ECCENTRICITY
from rcdraft.members.wall.problem.plan import Leg, Plan
from rcdraft.members.wall.problem.wall import Bearing, WallCase
from rcdraft.structure.concrete_walls import WallGroup, WallLeg
from rcdraft.structure.grid import AXES, Node
from rcdraft.structure.sized_floor import SizedFloor

_FOOT, _HEAD = 0, 1
_KINDS = [DEAD, TRUE_DEAD, WORST_LIVE]  # the dead load that is designed for, that which holds down, and live load


@dataclass(frozen=True, eq=False)
class StoreyForces:
    """On the `group` under a floor. `wholes` has the straight wall that each leg of the `plan` is part of.

    `buried` is the height of wall under the ground floor that the takedown does not count.
    """

    sized: SizedFloor
    group: WallGroup
    plan: Plan
    wholes: Sequence[WallLeg]
    takedown: Takedown
    swaying: Swaying | None
    buried: float = 0.0

    def _resultant(self, load: Array, at: Sequence[float]) -> Array:
        """[..., P and the moments along x and y]"""
        return np.asarray(np.multiply.outer(load, [1.0, *np.subtract(at, self.plan.centroid)]))

    def _reaction(self, level: int, node: Node) -> Array:
        return np.asarray(self.takedown.bearings.get((level, node), np.zeros(5))[_KINDS])

    def _weight(self, whole: WallLeg, height: float) -> float:
        """Per length."""
        table = self.sized.floor.walls[whole.edges[0]]
        return (table.unit_weight or 0.0) * table.thickness * height * table.self_weight

    def _gravity(self, end: int) -> Array:
        """[kind, P and moments]"""
        floor, level = self.sized.floor, self.group.level
        total = np.zeros((3, 3))
        for node in self.group.nodes:
            total += self._resultant(self._reaction(level, node), floor.grid.point(node))
        for whole, edge in ((leg, edge) for leg in self.group.legs for edge in leg.edges):
            (dead, live), (low, high) = self.takedown.walls[level, edge], floor.grid.stretch(edge)
            more = self._weight(whole, -floor.height if end == _HEAD else self.buried)
            line = np.array([dead + more, self.takedown.least_on_walls[level, edge] + more, max(0.0, live)])
            total += self._resultant(line * (high - low), np.mean([floor.grid.point(n) for n in edge.nodes], axis=0))
        return total

    def _swayed(self, end: int) -> tuple[Array, Array]:
        """[case, P and moments], and the shears [case, leg]. Legs between columns share theirs by length."""
        assert self.swaying
        grid, lateral = self.sized.floor.grid, self.swaying.lateral
        total, shears = np.zeros((len(lateral.cases), 3)), np.zeros((len(lateral.cases), len(self.wholes)))
        for whole in self.group.legs:
            if forces := lateral.walls.get((self.group.level, tuple(whole.edges))):
                middle = np.mean([grid.point(whole.nodes[side]) for side in (0, -1)], axis=0)
                total += self._resultant(forces.axial, middle)
                total[:, 1 + whole.axis] += forces.at_joints[:, whole.axis, end]
                lengths = np.array([leg.length * (own == whole) for leg, own in self._legs])
                shears += np.outer(forces.shears[:, whole.axis], lengths / lengths.sum())
        return total, shears

    @property
    def _legs(self) -> Iterator[tuple[Leg, WallLeg]]:
        return zip(self.plan.legs, self.wholes, strict=True)

    @cached_property
    def _across(self) -> Array:
        """[dead or live, leg]: the moment of this floor's slab, as if it lay on one side only."""
        level, walls, found = self.group.level, self.takedown.walls, []
        for leg, whole in self._legs:
            own = [np.subtract(walls[level, edge], walls.get((level + 1, edge), (0.0, 0.0))) for edge in whole.edges]
            load = np.max(own, axis=0) - (self._weight(whole, self.sized.floor.height), 0.0)
            found.append(load.clip(0) * leg.length * BEARING_ECCENTRICITY * leg.thickness)
        return np.array(found).T

    def _cases_at(self, end: int) -> Iterator[WallCase]:
        standing, swaying, level = self._gravity(end), self.swaying, self.group.level
        swayed, shears = self._swayed(end) if swaying else (np.zeros((0, 3)), np.zeros((0, len(self.wholes))))

        def case(combination: Combination, name: str, index: int | None = None, sense: float = 0.0) -> WallCase:
            on_dead = combination.factor("D")
            on_live = max(combination.factor(kind) for kind in ("L", "Lr", "S"))
            dead = on_dead * standing[int(on_dead < 1)]
            forces, V, kind = dead + on_live * standing[2], np.zeros(len(self.wholes)), None
            if swaying:
                more, V = swaying.under_gravity(swayed, combination), swaying.under_gravity(shears, combination)
                if index is not None:
                    factor = sense * combination.factor(kind := swaying.loads[index].kind)
                    more, V = more + factor * swayed[index], V + factor * shears[index]
                deltas = np.array([1.0, *(swaying.magnifier(level, axis, combination) for axis in AXES)])
                forces, V = forces + more * deltas, V * [deltas[1 + leg.axis] for leg in self.plan.legs]
            P, Mx, My = (forces / (100.0, 1e5, 1e5)).round() * (100.0, 1e5, 1e5)
            across = ((on_dead, on_live) @ self._across).round(-4)
            sustained = round(min(1.0, float(dead[0] / max(P, 1.0))), 2)
            return WallCase(
                f"{name}, at its {('foot', 'head')[end]}", float(P), (float(Mx), float(My)),
                tuple(abs(V).round(-2).tolist()), tuple(across.tolist()), sustained, kind == "E",
            )  # fmt: skip

        yield from (case(combination, combination.name) for combination in among(STRENGTH, ["L"]))
        for index, load in swaying.loads.items() if swaying else ():
            for combination in for_strength(load, ["L"]):
                yield from (case(combination, load.label(combination, sense), index, sense) for sense in (1, -1))

    def cases(self) -> list[WallCase]:
        return [*self._cases_at(_FOOT), *self._cases_at(_HEAD)]

    def bearings(self) -> Iterator[Bearing]:
        floor, level = self.sized.floor, self.group.level
        for node in (node for node in self.group.nodes if node not in floor.columns):
            widths = [self.sized.beams[run][0] for axis in AXES for run in floor.beams_at(node, axis)]
            dead, _, live = self._reaction(level, node) - self._reaction(level + 1, node)
            on = [index for index, leg in enumerate(self.plan.legs) if leg.holds(*floor.grid.point(node))]
            for index in on if widths else ():
                Ru = round(gravity.factored(float(dead), max(0.0, float(live))) / len(on), -2)
                yield Bearing(f"the beam at {floor.grid.name(node)}", index, max(widths), max(0.0, Ru))
