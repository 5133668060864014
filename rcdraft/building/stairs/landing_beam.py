"""The beam that holds a half landing, between columns, walls or hangers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from rcdraft.analysis import frame
from rcdraft.building.stairs.layout import LaidFlight, LaidStair
from rcdraft.building.stairs.wells import Hold
from rcdraft.cage.model import Placement
from rcdraft.members.beam.problem import beam_problem
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.members.stair.actions import FlightActions
from rcdraft.project.model.members import BeamTable
from rcdraft.project.reader import Project
from rcdraft.structure.framed_floor import FramedFloor
from rcdraft.structure.grid import AXES, Node, edges_at
from rcdraft.structure.line import SIDES, Line, SpreadLoad, Support, line_through


@dataclass(frozen=True, eq=False)
class LandingBeam:
    """In the storey under `level`. `beam` has pinned ends; its columns still take the moments of `elastic` ones."""

    level: int
    nodes: tuple[Node, ...]
    holds: tuple[Hold | None, ...]
    beam: Beam
    elastic: Line
    placement: Placement

    @property
    def axis(self) -> int:
        return int(self.placement.turned)

    @property
    def top(self) -> float:
        return self.placement.shift[2] + self.beam.h

    @cached_property
    def _solved(self) -> frame.Frame:
        return frame.solve(self.elastic.with_dead_load(self.beam.weight), self.beam.b * self.beam.h**3 / 12)

    def reaction(self, side: int) -> tuple[float, float]:
        """Dead and live."""
        cases = self._solved.reactions(self.elastic.supports[side])
        return float(cases[frame.DEAD]), float(cases[1:].sum())

    def moment(self, side: int) -> tuple[float, float]:
        """The greater of those in the column just above the beam and just below it, were its ends free to turn."""
        support = self.elastic.supports[side]
        assert support.below and support.above
        lengths, cases = (support.below.length, support.above.length), self._solved.unbalanced_moments(support)
        share = max(lengths) / sum(lengths)
        return abs(float(cases[frame.DEAD])) * share, abs(float(cases[1:].sum())) * share


def _support(storey: FramedFloor, laid: LaidStair, side: int, back: LaidFlight) -> Support:
    """With the grid's x. `back` is the flight that leaves the landing."""
    floor, node, axis = storey.sized.floor, laid.well.corner(side), 1 - laid.well.axis
    width, depth = back.flight.bearings[0].width, back.flight.bearings[0].depth
    line, top = back.origin[1 - axis], back.origin[2]
    x, hold = floor.grid.point(node)[axis], laid.well.hold(floor, side)
    support = Support(f"support {side + 1}", floor.grid.label(axis, node[axis]), "beam", x, width, depth)
    if hold == "column":
        stub, over = storey.stubs(node, axis)[0], floor.z - top
        centre = storey.sized.column_centre(node)
        stub, x = replace(stub, aside=abs(centre[1 - axis] - line)), centre[axis]
        below, above = replace(stub, length=stub.length - over), replace(stub, length=over, pinned=False)
        return replace(support, kind="column", x=x, width=stub.along, depth=None, below=below, above=above)
    if hold == "wall":
        walls = [floor.walls[edge].thickness for one in AXES for edge in edges_at(node, one) if edge in floor.walls]
        return replace(support, kind="wall", width=min(walls), depth=None)
    crossing = floor.beams_at(node, 1 - axis)
    return (
        replace(support, x=x + crossing[0].offset, width=min(width, storey.sized.beams[crossing[0]][0]))
        if crossing
        else support
    )


def _load(laid: LaidFlight, side: int, origin: float) -> SpreadLoad:
    low, high = laid.across(laid.flight.carried[side])
    dead, live = FlightActions(laid.flight).reaction(side)
    return SpreadLoad.uniform((low - origin, high - origin), dead / (high - low), live / (high - low))


def landing_beam(project: Project, laid: LaidStair, storey: FramedFloor, flights: Sequence[LaidFlight]) -> LandingBeam:
    (up, back), well, floor = flights, laid.well, storey.sized.floor
    size, top, table = back.flight.bearings[0], back.origin[2], laid.stair.table
    supports = [_support(storey, laid, side, back) for side in SIDES]
    origin = supports[0].x
    line = line_through(tuple(replace(one, x=round(one.x - origin, 6)) for one in supports), (0.0, 0.0))
    loads = tuple(sorted((_load(up, 1, origin), _load(back, 0, origin)), key=lambda load: load.x))
    elastic = line = replace(line, spans=(replace(line.spans[0], spread=loads, sustained=laid.stair.sustained),))
    for side in SIDES:
        line = line.with_end(side, replace(line.supports[side], pinned=line.supports[side].restrains))
    own = {key: getattr(table, key) for key in ("fc", "fy", "exposure", "self_weight")}
    given = BeamTable.model_validate({"name": "LB"}).model_copy(update=own | {"width": size.width, "depth": size.depth})
    beam = Beam(beam_problem(project, given, line, None, on_perimeter=False), size.width, size.depth)
    x, y = (origin, back.origin[1]) if well.axis else (back.origin[0], origin)
    nodes, holds = tuple(map(well.corner, SIDES)), tuple(well.hold(floor, side) for side in SIDES)
    return LandingBeam(
        floor.index, nodes, holds, beam, elastic, Placement((x, y, top - size.depth), turned=not well.axis)
    )
