"""What concrete walls put on the ground. Each is rigid, and its overturning reaches the soil through its foundation."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rcdraft.aci318.code import Materials
from rcdraft.building.foundations.walls import Walls, wall_loads
from rcdraft.building.load_path.takedown import DEAD, TRUE_DEAD
from rcdraft.building.swaying.feet import lateral_forces
from rcdraft.building.walls.placed import PlacedWall
from rcdraft.cage.model import Array, BarSet
from rcdraft.loads.combinations import Transient
from rcdraft.members.footing.actions.soil import safety
from rcdraft.members.footing.problem.footing import Rectangle
from rcdraft.members.footing.problem.lateral import LateralForces
from rcdraft.members.footing.problem.loads import BaseLoad, BaseLoads, Case, Forces
from rcdraft.members.mat.problem import Bearer
from rcdraft.members.wall.detailing.cage import least_foundation
from rcdraft.structure.concrete_walls import WallGroup, WallLeg

_POINTS = 60  # along each leg
_MOST_TURNS = 40


def rigid_pressure(points: Array, lengths: Array, forces: Forces) -> Array | None:
    """Per length, under a rigid body on soil that takes no tension. None if it would tip over.

    `points` are from the place about which the forces have their moments.
    """
    terms, bears = np.column_stack([np.ones(len(points)), points / 1000]), np.ones(len(points), bool)
    wanted = np.array([forces.P, forces.Mx / 1000, forces.My / 1000])
    for _ in range(_MOST_TURNS if forces.P > 0 else 0):
        stiffness = (terms[bears] * lengths[bears, None]).T @ terms[bears]
        pressure = terms @ np.linalg.lstsq(stiffness, wanted, rcond=1e-9)[0]
        if ((pressure > 0) == bears).all():
            found = pressure.clip(0)
            return found if np.allclose(found * lengths @ terms, wanted, atol=1e-3 * forces.P) else None
        if not (bears := pressure > 0).any():
            break
    return None


@dataclass(frozen=True, eq=False)
class WallBase:
    """The foot of one wall, with all its joined legs."""

    walls: Walls
    placed: PlacedWall

    @property
    def group(self) -> WallGroup:
        return self.placed.groups[0]

    def thickness_for_starters(self, footing: Materials) -> float:
        wall = self.placed.wall
        return least_foundation(wall, self.placed.design, replace(wall.base.materials, fc=footing.fc))

    def area(self, leg: WallLeg) -> Rectangle:
        grid, half = self.walls.site.grid, leg.thickness / 2
        along, across = leg.stretch(grid), (leg.centre_line(grid) - half, leg.centre_line(grid) + half)
        return (across, along) if leg.axis else (along, across)

    def _least_dead(self, dead: float) -> float:
        """As much of a leg's dead load as is surely there, by the share that is of the whole wall's."""
        takedown, grid = self.walls.site.takedown, self.walls.site.grid
        lengths = {edge: grid.stretch(edge)[1] - grid.stretch(edge)[0] for edge in self.group.edges}
        nodes = [takedown.bearings[0, node] for node in self.group.nodes if (0, node) in takedown.bearings]
        most = sum(takedown.walls[0, edge][0] * length for edge, length in lengths.items())
        least = sum(takedown.least_on_walls[0, edge] * length for edge, length in lengths.items())
        most, least = most + sum(load[DEAD] for load in nodes), least + sum(load[TRUE_DEAD] for load in nodes)
        return dead * min(1.0, float(least / most)) if most > 0 else dead

    def loads(self, leg: WallLeg) -> BaseLoads:
        """About the middle of one leg."""
        site, middle = self.walls.site, Bearer("", self.area(leg)).centre
        dead = live = Forces()
        for edge in leg.edges:
            more = self.walls.forces(edge, site.grid.stretch(edge), middle)
            dead, live = dead.plus(more[0]), live.plus(more[1])
        lateral: list[LateralForces] = []
        if site.swaying:
            # Across its thickness the frame gives it next to nothing.
            across = ({"My": 0.0, "Vy": 0.0}, {"Mx": 0.0, "Vx": 0.0})[leg.axis]
            every = lateral_forces(site.swaying, site.swaying.lateral.wall_bases.get(tuple(leg.edges)))
            lateral = [one._replace(forces=one.forces._replace(**across)) for one in every]
        return wall_loads(dead, live, lateral, self._least_dead(dead.P))

    def bearers(self) -> Iterator[tuple[Bearer, BaseLoads]]:
        for leg in self.group.legs:
            yield Bearer(leg.place(self.walls.site.grid), self.area(leg), None, leg.axis), self.loads(leg)

    def shafts(self) -> list[BarSet]:
        """Of the starters that cannot move aside for a mat's mesh: the end bars, and one in each face of the web."""
        wall, layout = self.placed.wall, self.placed.design.storeys[0].layout
        z = wall.base.foot - self.thickness_for_starters(wall.base.materials), 0.0
        web = (
            leg.at(layout.zones_in(leg)[0].ends[0], side * layout.setting.web_arm(leg, layout.web.size))
            for leg in layout.plan.legs
            for side in (-1, 1)
        )
        in_faces = (BarSet("vertical", layout.web.size, tuple((*at, level) for level in z)) for at in web)
        return [*self.placed.end_bars(0, z), *in_faces]

    def _on_strips(self, loads: Sequence[BaseLoad], h: float, in_service: bool) -> BaseLoad | None:
        """One combination of all the legs, as the greatest load on a length of strip that is `h` thick."""
        total, points, lengths = Forces(), [], []
        origin = np.array(Bearer("", self.area(self.group.legs[0])).centre)
        for leg, load in zip(self.group.legs, loads, strict=True):
            (P, Mx, My, Vx, Vy), middle = load.forces, np.array(Bearer("", self.area(leg)).centre) - origin
            total = total.plus(Forces(P, Mx + Vx * h + P * middle[0], My + Vy * h + P * middle[1], Vx, Vy))
            length = float(np.ptp(leg.stretch(self.walls.site.grid)))
            points.append(middle + np.outer((np.arange(_POINTS) + 0.5) / _POINTS - 0.5, np.eye(2)[leg.axis] * length))
            lengths.append(np.full(_POINTS, length / _POINTS))
        pressure, each = (
            rigid_pressure(np.concatenate(points), np.concatenate(lengths), total),
            np.concatenate(lengths),
        )
        if pressure is None:
            return None
        soil, case = self.walls.site.project.file.soil, Case(loads[0].name, (total,), loads[0].weight, loads[0].contact)
        assert soil
        lifts = each[pressure > 0].sum() < (case.contact - 1e-6) * each.sum()
        if in_service and (lifts or safety(case) * np.hypot(*total.shears) > soil.friction * total.P):
            return None
        return replace(loads[0], forces=Forces(round(float(pressure.max()), 1)), unloaded=None)

    @cached_property
    def on_strips(self) -> BaseLoads | None:
        """Per length, where it is heaviest. None if the wall would lift off strips too far, tip over or slide."""
        every, h = list(map(self.loads, self.group.legs)), self.thickness_for_starters(self.placed.wall.base.materials)
        found = []
        for kind in ("service", "factored"):
            own = [
                self._on_strips(loads, h, kind == "service")
                for loads in zip(*(getattr(one, kind) for one in every), strict=True)
            ]
            if not all(own):
                return None
            by_weight = {one.weight: one for one in sorted(filter(None, own), key=lambda one: one.forces.P)}
            found.append(tuple(by_weight.values()))
        length = sum(float(np.ptp(leg.stretch(self.walls.site.grid))) for leg in self.group.legs)
        dead, live = (Forces(sum(getattr(one, kind).P for one in every) / length) for kind in ("dead", "live"))
        return BaseLoads(dead, live, Transient(live.P), found[0], found[1])


def wall_bases(walls: Walls) -> list[WallBase]:
    return [WallBase(walls, placed) for placed in walls.site.concrete_walls]
