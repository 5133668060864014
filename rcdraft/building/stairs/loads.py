"""What a building's stairs put on its frame."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from rcdraft.analysis.floor_loads import FloorLoads
from rcdraft.building.load_path.takedown import Takedown
from rcdraft.building.stairs.landing_beam import LandingBeam, landing_beam
from rcdraft.building.stairs.layout import LaidFlight, LaidStair, lay_out
from rcdraft.building.stairs.wells import Well
from rcdraft.members.stair.actions import FlightActions
from rcdraft.project.reader import Project
from rcdraft.structure.floor import Floor
from rcdraft.structure.framed_floor import FramedFloor
from rcdraft.structure.line import SIDES
from rcdraft.structure.placed_loads import SupportLoad


def hanger_weight(beam: LandingBeam, floor: Floor, side: int) -> float:
    """Up to the top of the floor, whatever the depth of the beam there."""
    area = beam.beam.b * beam.beam.line.supports[side].width
    return beam.beam.materials.unit_weight * area * (floor.z - beam.top) * (beam.holds[side] == "hanger")


def _on_edges(well: Well, floor: Floor, laid: LaidFlight, side: int) -> Iterator[SupportLoad]:
    low, high = laid.across(laid.flight.carried[side])
    dead, live = (load / (high - low) for load in FlightActions(laid.flight).reaction(side))
    for edge in well.end(laid.seats[side].far):
        start, end = floor.grid.stretch(edge)
        if min(high, end) > max(low, start):
            yield SupportLoad(edge, (max(low, start), min(high, end)), dead, live)


@dataclass
class Stairs:
    """`beams` has each stair's landing beams. `on_ground` is the load of the flights' own footings.

    `applied` is the weight and live load of them all, found apart from the reactions.
    """

    laid: list[LaidStair] = field(default_factory=list)
    beams: dict[LaidStair, list[LandingBeam]] = field(default_factory=dict)
    on_floors: dict[int, list[SupportLoad]] = field(default_factory=lambda: defaultdict(list))
    on_ground: float = 0.0
    applied: float = 0.0

    def add(self, project: Project, well: Well, storeys: Sequence[FramedFloor]) -> None:
        floors, laid = [one.sized.floor for one in storeys], lay_out(project, well, [one.sized for one in storeys])
        self.laid.append(laid)
        for one in laid.flights:
            actions = FlightActions(one.flight)
            self.applied += actions.applied_load + actions.footing_weight
            for side, seat in enumerate(one.seats):
                if seat.level is not None:
                    self.on_floors[seat.level] += _on_edges(well, floors[seat.level], one, side)
                elif seat.bearing.kind == "footing":
                    self.on_ground += sum(actions.reaction(side)) + actions.footing_weight
        levels = (level for level in well.levels if well.has_landing_beam(floors[level]))
        self.beams[laid] = [landing_beam(project, laid, storeys[level], laid.in_storey(level)) for level in levels]
        for beam in self.beams[laid]:
            floor = floors[beam.level]
            self.applied += beam.beam.weight * beam.elastic.spans[0].length
            for side in SIDES:
                (dead, live), edge, hanger = (
                    beam.reaction(side),
                    well.end(True)[-side],
                    hanger_weight(beam, floor, side),
                )
                self.applied += hanger
                self.on_floors[beam.level].append(
                    SupportLoad(edge, (floor.grid.stretch(edge)[side],) * 2, dead + hanger, live)
                )

    def added_to(self, loads: FloorLoads, floor: Floor) -> FloorLoads:
        if not (own := self.on_floors.get(floor.index)):
            return loads
        return replace(loads.carrying(floor, own), placed=loads.placed)

    def within(self, takedown: Takedown) -> Takedown:
        """With the moments that landing beams put into columns, and with the stairs in its equilibrium."""
        columns = dict(takedown.columns)
        for beam in (beam for beams in self.beams.values() for beam in beams):
            for side in (side for side in SIDES if beam.holds[side] == "column"):
                loads = columns[beam.level, beam.nodes[side]]
                more = np.outer(np.eye(2)[beam.axis], beam.moment(side))
                columns[beam.level, beam.nodes[side]] = replace(loads, midway=loads.midway + more)
        applied, reactions = takedown.applied_load + self.applied, takedown.reactions + self.on_ground
        return replace(takedown, columns=columns, applied_load=applied, reactions=reactions)


def stairs_in(project: Project, wells: Sequence[Well], storeys: Sequence[FramedFloor]) -> Stairs:
    """Raises InputError."""
    stairs = Stairs()
    for well in wells:
        stairs.add(project, well, storeys)
    return stairs
