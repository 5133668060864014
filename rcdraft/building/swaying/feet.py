"""What a column of a swaying frame puts on its foundation."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from rcdraft.aci318.loads import factored
from rcdraft.analysis.lateral import BaseForces, CaseKind
from rcdraft.building.load_path.takedown import LEAST_LIVE, TRUE_DEAD, ColumnLoads
from rcdraft.building.swaying.loads import Swaying
from rcdraft.loads.combinations import STRENGTH, Transient
from rcdraft.loads.lateral_combinations import for_strength
from rcdraft.members.footing.problem.lateral import LateralForces, with_lateral
from rcdraft.members.footing.problem.loads import BaseLoads, Forces, gravity_loads
from rcdraft.structure.grid import AXES, Node
from rcdraft.structure.profile import Pair


def lateral_forces(swaying: Swaying, base: BaseForces | None) -> tuple[LateralForces, ...]:
    """In the order in which every foundation lists them. The moments take the lowest storey's δs."""
    found = []
    for index, load in swaying.loads.items():
        forces = Forces()
        if base:
            deltas = [swaying.magnifier(0, axis, for_strength(load, ["L"])[0]) for axis in AXES]
            moments, shears = (base.moments[index] * deltas).round(-3) + 0.0, base.shears[index].round() + 0.0
            forces = Forces(round(float(base.axial[index])), *moments.tolist(), *shears.tolist())
        found.append(LateralForces(load, forces))
    return tuple(found)


@dataclass(frozen=True)
class Foot:
    """Service loads. `least_dead` holds it down, and `pull` is the factored tension of some pattern of live load."""

    dead: Forces
    live: Forces
    transient: Transient
    least_dead: float
    pull: float
    lateral: tuple[LateralForces, ...]

    @cached_property
    def loads(self) -> BaseLoads:
        gravity = gravity_loads(self.dead, self.live, self.transient, self.pull)
        return with_lateral(gravity, self.lateral, self.least_dead)


def _by_gravity(swaying: Swaying, base: BaseForces | None, kind: CaseKind, P: float) -> Forces:
    """A foot that is not pinned takes a moment as gravity sways the frame."""
    if not base:
        return Forces(P)
    deltas = [swaying.magnifier(0, axis, STRENGTH[1]) for axis in AXES]
    return Forces(P, *((base.moments[swaying.lateral.of_kind(kind)].sum(axis=0) * deltas).round(-5) + 0.0).tolist())


def feet_of(swaying: Swaying, node: Node, loads: ColumnLoads, service: Pair, transient: Transient) -> tuple[Foot, ...]:
    """A column's one foot; or none, if sway adds nothing to its `service` dead and live load."""
    if not swaying.loads and (swaying.lateral.base == "pinned" or not swaying.lateral.cases):
        return ()
    base, (least_dead, least_live) = swaying.lateral.bases.get(node), loads.axial[[TRUE_DEAD, LEAST_LIVE]].tolist()
    dead, live = _by_gravity(swaying, base, "D", service[0]), _by_gravity(swaying, base, "L", service[1])
    pull = round(factored(-least_dead, -least_live), 1)
    return (Foot(dead, live, transient, round(least_dead, 1), pull, lateral_forces(swaying, base)),)
