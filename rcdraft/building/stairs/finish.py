"""A building's stairs, detailed round the bars of its frame, and named."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce

from rcdraft.building.stairs.layout import LaidFlight, LaidStair
from rcdraft.building.stairs.loads import Stairs
from rcdraft.building.stairs.nearby import bars_in, moved, undone
from rcdraft.building.stairs.plan import StairPlan
from rcdraft.building.stairs.supports import Supports
from rcdraft.cage.model import BarSet, Cage
from rcdraft.checks import Notice
from rcdraft.drafting.sheets.subjects import Drawable
from rcdraft.members.common.naming import places_caption, type_names
from rcdraft.members.stair.design import StairDesign
from rcdraft.members.stair.solve import SolvedFlight, best_design, flight_member, solve_flight
from rcdraft.members.stair.views.plan import PlacedFlight
from rcdraft.members.stair.views.section import FlightSection
from rcdraft.members.stair.views.stair import FlightViews
from rcdraft.report import Member
from rcdraft.schedule.shapes import shape_of
from rcdraft.structure.sized_floor import SizedFloor


@dataclass
class FinishedStairs:
    """`flights` has those that reach each floor."""

    members: list[Member] = field(default_factory=list)
    drawables: list[Drawable] = field(default_factory=list)
    flights: dict[int, list[PlacedFlight]] = field(default_factory=dict)


def _likeness(cage: Cage) -> object:
    """Bars that are set aside to pass a stirrup, in one storey and not in another, make no new type."""
    return tuple((shape_of(bars).key, bars.count, round(bars.path[0][0], -2)) for bars in cage.bars)


class _Finisher:
    def __init__(self, laid: LaidStair, sized: Sequence[SizedFloor], frame: Sequence[Member], taken: set[str]) -> None:
        self.laid, self.sized, self.taken = laid, sized, taken
        self.floors, self.table, self.units = [one.floor for one in sized], laid.stair.table, laid.stair.materials.units
        self.concrete = [self._concrete(one) for one in laid.flights]
        whole = Cage(tuple(solid for cage in self.concrete for solid in cage.solids))
        self.steel = list(bars_in(whole, (bars for member in frame for bars in member.cage.bars)))
        self.members, self.drawables = list[Member](), list[Drawable]()

    @staticmethod
    def _concrete(laid: LaidFlight) -> Cage:
        return reduce(Cage.placed, laid.moves, Cage(laid.flight.solids))

    def _attempt(self, design: StairDesign) -> list[SolvedFlight]:
        """From the top down, so that a landing's cross bars can pass those of the flight that leaves it."""
        solved, onward = list[SolvedFlight](), list[BarSet]()
        for laid, concrete in zip(self.laid.flights[::-1], self.concrete[::-1], strict=True):
            others = moved(bars_in(concrete, (*self.steel, *onward)), undone(laid.moves))
            solved.insert(0, solve_flight(laid.flight, design, others))
            onward = moved(solved[0].cage.bars, laid.moves)
        return solved

    def _seat_name(self, laid: LaidFlight, side: int) -> str:
        seat, well = laid.seats[side], self.laid.well
        if seat.level is None:
            return "Landing beam" if seat.far else ""
        return f"{seat.bearing.kind.capitalize()} on {self.floors[0].grid.label(well.axis, well.end(seat.far)[0].line)}"

    def _notices(self, laid: LaidFlight) -> Iterator[Notice]:
        name, given, riser = self.table.name, self.table.riser, laid.flight.riser
        if given and abs(given - riser) > 1:
            level, show = self.floors[laid.level].name, self.units.show
            yield Notice(
                "riser-fitted", f"{name} has risers of {show(riser)}, not {show(given)}, to reach {level} evenly."
            )
        if laid.flight.bearings[0].kind == "footing":
            unchecked = " Its bearing is not checked, since the project gives no [soil]." * (
                not self.laid.stair.soil_bearing
            )
            yield Notice(
                "stair-footing",
                f"The footing of {name} must not stand on fill: carry it down to the founding level in plain"
                f" concrete.{unchecked}",
            )

    def flights(self) -> list[PlacedFlight]:
        flights, at = self.laid.flights, self.floors[0].grid.name(self.laid.well.bay.low, self.laid.well.bay.high)
        solved, types = best_design([one.flight for one in flights], self._attempt), dict[object, list[int]]()
        for index, (laid, one) in enumerate(zip(flights, solved, strict=True)):
            seats = self._seat_name(laid, 0), self._seat_name(laid, 1)
            types.setdefault((laid.flight, laid.first, seats, _likeness(one.cage)), []).append(index)
        placed: dict[int, PlacedFlight] = {}
        for name, alike in zip(type_names([self.table.name] * len(types), self.taken), types.values(), strict=True):
            for index in alike:
                laid, member = flights[index], flight_member(solved[index], name)
                placed[index] = PlacedFlight(name, laid.flight, member.cage, laid.moves, laid.first)
                own = Cage(tuple(solid for solid in member.cage.solids if solid.own), member.cage.bars)
                level, cage = self.floors[laid.level].name, reduce(Cage.placed, laid.moves, own)
                notices = tuple(self._notices(laid))
                self.members.append(
                    replace(member, id=f"{name} in {at}, {level}", level=level, at=at, cage=cage, notices=notices)
                )
            first, feet = flights[alike[0]], tuple(flights[index].origin[2] for index in alike)
            caption = places_caption("in", [(self.floors[flights[i].level].name, at) for i in alike], len(self.floors))
            seats = self._seat_name(first, 0), self._seat_name(first, 1)
            self.drawables.append(
                FlightViews(FlightSection(name, first.flight, placed[alike[0]].cage, feet, first.first, seats, caption))
            )
        return [placed[index] for index in range(len(flights))]

    def plans(self, placed: Sequence[PlacedFlight], beam_names: Mapping[int, str]) -> Iterator[StairPlan]:
        """Storeys with the same flights share one."""
        alike: dict[object, list[int]] = {}
        own = {
            level: [one for one, laid in zip(placed, self.laid.flights, strict=True) if laid.level == level]
            for level in self.laid.well.levels
        }
        for level, flights in own.items():
            alike.setdefault(tuple(one.name for one in flights), []).append(level)
        for levels in alike.values():
            names = [self.floors[level].name for level in levels]
            yield StairPlan(self.laid, self.sized[levels[0]], own[levels[0]], names, beam_names.get(levels[0], ""))


def finish_stairs(
    stairs: Stairs, sized: Sequence[SizedFloor], frame: Sequence[Member], taken: set[str]
) -> FinishedStairs:
    """`frame` has the building's beams and columns."""
    done = FinishedStairs()
    for laid in stairs.laid:
        supports = Supports(laid, sized, frame, taken)
        supports.landing_beams(stairs.beams[laid])
        supports.hangers(stairs.beams[laid])
        finisher = _Finisher(laid, sized, [*frame, *supports.members], taken)
        placed = finisher.flights()
        done.members += [*supports.members, *finisher.members]
        done.drawables += [*finisher.plans(placed, supports.beam_names), *finisher.drawables, *supports.drawables]
        for one, flight in zip(placed, laid.flights, strict=True):
            done.flights.setdefault(flight.level, []).append(one)
    return done
