"""What a building's walls put on the ground: their own load, and the reactions of beams spread along them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from rcdraft.building.foundations.site import Site
from rcdraft.building.load_path.takedown import DEAD, WORST_LIVE
from rcdraft.cage.intervals import merged
from rcdraft.loads.combinations import SERVICE, STRENGTH, Combination
from rcdraft.members.footing.problem.footing import Rectangle
from rcdraft.members.footing.problem.lateral import LateralForces, with_lateral
from rcdraft.members.footing.problem.loads import BaseLoad, BaseLoads, Forces, gravity_loads
from rcdraft.structure.grid import AXES, Edge, Node, edges_at
from rcdraft.structure.profile import Pair
from rcdraft.units import round_down, round_up

_SPREAD = math.tan(math.radians(30))  # to each side, for each unit of a storey's height; under the floor it is 1
_THINNEST_FOOTING = 250.0
_NOTHING = 1.0
_LIKE_A_BEAM = 0.25  # of a reaction: a smaller one beside it does not limit its spread
_MUCH_HEAVIER, _WORTH_NARROWING = 1.8, 2000.0


class Spread(NamedTuple):
    """Service loads per length, on a stretch of the wall on one edge."""

    edge: Edge
    ends: Pair
    dead: float
    live: float


def wall_loads(
    dead: Forces, live: Forces, lateral: Sequence[LateralForces], least_dead: float | None = None
) -> BaseLoads:
    """A wall's live load stands for every kind, so it takes the greatest factor that any has in a combination."""

    def with_any_kind(load: BaseLoad, combination: Combination) -> BaseLoad:
        on_live = max((factor for kind, factor in combination.terms if kind != "D"), default=0.0)
        forces = dead.times(combination.factor("D")).plus(live.times(on_live))
        return load if forces == load.forces else replace(load, forces=forces)

    loads = gravity_loads(dead, live)
    service = loads.service[0], *map(with_any_kind, loads.service[1:], SERVICE)
    loads = replace(loads, service=service, factored=tuple(map(with_any_kind, loads.factored, STRENGTH)))
    return with_lateral(loads, lateral, least_dead, any_kind=True)


@dataclass(frozen=True, eq=False)
class Walls:
    """Those that reach the soil."""

    site: Site

    @property
    def edges(self) -> list[Edge]:
        return sorted(self.site.ground.floor.walls)

    def thickness(self, edge: Edge) -> float:
        return self.site.ground.floor.walls[edge].thickness

    def line(self, edge: Edge) -> float:
        return self.site.grid.lines[1 - edge.axis][edge.line]

    def area(self, edge: Edge) -> Rectangle:
        along, half = self.site.grid.stretch(edge), self.thickness(edge) / 2
        across = self.line(edge) - half, self.line(edge) + half
        return (across, along) if edge.axis else (along, across)

    def within(self, edge: Edge, plan: Rectangle) -> Pair | None:
        """The stretch of a wall whose centre line passes over a plan."""
        (start, end), (low, high) = self.site.grid.stretch(edge), plan[edge.axis]
        is_over = plan[1 - edge.axis][0] < self.line(edge) < plan[1 - edge.axis][1]
        return (max(start, low), min(end, high)) if is_over and min(end, high) - max(start, low) > _NOTHING else None

    def _ray(self, node: Node, axis: int, side: int, reach: float) -> Iterator[tuple[Edge, Pair]]:
        """The wall from a node on, as far as it reaches, and no further than half way to the next like beam."""
        bearings = self.site.takedown.bearings
        least = _LIKE_A_BEAM * bearings[0, node][DEAD]
        site, at, edges = self.site, self.site.grid.point(node)[axis], list[Edge]()
        while (edge := edges_at(node, axis)[side]) in site.ground.floor.walls:
            edges.append(edge)
            if (0, node := edge.nodes[side]) in bearings and bearings[0, node][DEAD] >= least:
                reach = min(reach, abs(site.grid.point(node)[axis] - at) / 2)
                break
        for edge in edges:
            low, high = (min(max(end, at - reach), at + reach) for end in site.grid.stretch(edge))
            if high - low > _NOTHING:
                yield edge, (low, high)

    def _from_beams(self, depth: float) -> Iterator[Spread]:
        """Each as if it bore on the lowest storey. A ground beam's has only the wall under the floor to spread in."""
        floor, bearings = self.site.ground.floor, self.site.takedown.bearings
        for node, load in ((node, load) for (level, node), load in bearings.items() if level == 0):
            total, parts = load[[DEAD, WORST_LIVE]].clip(0), []
            if floor.is_ground and (1, node) in bearings:
                parts.append(
                    (_SPREAD * (self.site.storey + depth), bearings[1, node][[DEAD, WORST_LIVE]].clip(0, total))
                )
            parts.append((_SPREAD * floor.height + depth, total - sum(part for _, part in parts)))
            for spread, (dead, live) in parts:
                reach = spread + max(self.site.ground.width(e) for a in AXES for e in edges_at(node, a)) / 2
                rays = [one for axis in AXES for side in (0, 1) for one in self._ray(node, axis, side, reach)]
                length = sum(high - low for _, (low, high) in rays)
                yield from (Spread(edge, ends, float(dead) / length, float(live) / length) for edge, ends in rays)

    @cached_property
    def spreads(self) -> dict[Edge, list[Spread]]:
        """With the wall between the floor and its footing."""
        site, found = self.site, dict[Edge, list[Spread]]()
        assert site.project.file.soil
        depth = site.project.file.soil.depth
        for edge, wall in site.ground.floor.walls.items():
            dead, live = site.takedown.walls[0, edge]
            buried = wall.weight(site.project.units.system, max(0.0, depth - _THINNEST_FOOTING))
            found[edge] = [Spread(edge, site.grid.stretch(edge), dead + buried, max(0.0, live))]
        for spread in self._from_beams(depth):
            found[spread.edge].append(spread)
        return found

    def _steps(self, edges: Sequence[Edge], ends: Pair) -> list[tuple[Pair, float, float]]:
        """A stretch, cut wherever its load changes, with the dead and the live load of each part."""
        spreads = [one for edge in edges for one in self.spreads[edge]]
        marks, found = sorted({min(max(at, ends[0]), ends[1]) for one in spreads for at in one.ends}), []
        for low, high in (part for part in pairwise(marks) if part[1] - part[0] > _NOTHING):
            there = [one for one in spreads if one.ends[0] <= (low + high) / 2 < one.ends[1]]
            found.append(((low, high), sum(one.dead for one in there), sum(one.live for one in there)))
        return found

    def greatest(self, edges: Sequence[Edge], ends: Pair) -> BaseLoads:
        """Per length, where it is heaviest in a stretch."""
        _, dead, live = zip(*self._steps(edges, ends), strict=True)
        return gravity_loads(Forces(round(max(dead), 2)), Forces(round(max(live), 2)))

    def even_parts(self, edges: Sequence[Edge], ends: Pair) -> list[Pair]:
        """A stretch, cut where a beam makes a part of it so much heavier that the rest should be narrower."""
        steps, step = self._steps(edges, ends), self.site.project.units.pick(3, 50)
        lightest, origin = min(dead + live for _, dead, live in steps), self.site.grid.stretch(edges[0])[0]
        heavy = merged(
            (origin + round_down(low - origin, step), origin + round_up(high - origin, step))
            for (low, high), dead, live in steps
            if dead + live > _MUCH_HEAVIER * lightest
        )
        gaps = zip([ends[0], *(high for _, high in heavy)], [*(low for low, _ in heavy), ends[1]], strict=True)
        cuts = (at for low, high in gaps if high - low >= _WORTH_NARROWING for at in (low, high))
        return list(pairwise([ends[0], *(at for at in cuts if ends[0] + step < at < ends[1] - step), ends[1]]))

    def forces(self, edge: Edge, ends: Pair, about: Pair) -> tuple[Forces, Forces]:
        """The dead and the live load of a stretch, with their moments about a point."""
        dead = live = Forces()
        for one in self.spreads[edge]:
            if (length := (high := min(ends[1], one.ends[1])) - (low := max(ends[0], one.ends[0]))) > 0:
                along, across = (low + high) / 2 - about[edge.axis], self.line(edge) - about[1 - edge.axis]
                unit = Forces(1.0, *((across, along) if edge.axis else (along, across))).times(length)
                dead, live = dead.plus(unit.times(one.dead)), live.plus(unit.times(one.live))
        return dead, live
