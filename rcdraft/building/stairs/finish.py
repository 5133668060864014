"""A building's stairs, detailed round the bars of its frame, and named."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce

import numpy as np

from rcdraft.building.joints import steel_in_the_way
from rcdraft.building.stairs.landing_beam import LandingBeam
from rcdraft.building.stairs.layout import LaidFlight, LaidStair
from rcdraft.building.stairs.loads import Stairs
from rcdraft.building.stairs.plan import StairPlan
from rcdraft.cage.model import BarSet, Cage, Placement
from rcdraft.cage.placed_steel import PlacedSteel
from rcdraft.checks import Notice
from rcdraft.drafting.captions import level_text
from rcdraft.drafting.sheets.subjects import Drawable
from rcdraft.members.beam.actions import analyse_beam
from rcdraft.members.beam.checks.inspection import verify_beam
from rcdraft.members.beam.solve.alone import beam_member
from rcdraft.members.beam.solve.search import SolvedBeam, best_beam, last_resort
from rcdraft.members.beam.views.beam import BeamViews
from rcdraft.members.common.naming import places_caption, type_names
from rcdraft.members.flexural.problem.joints import OtherSteel
from rcdraft.members.stair.design import StairDesign
from rcdraft.members.stair.solve import SolvedFlight, best_design, flight_member, solve_flight
from rcdraft.members.stair.views.plan import PlacedFlight
from rcdraft.members.stair.views.section import FlightSection
from rcdraft.members.stair.views.stair import FlightViews
from rcdraft.report import Member
from rcdraft.schedule.marks import marked
from rcdraft.schedule.shapes import shape_of
from rcdraft.structure.sized_floor import SizedFloor

_NEAR = 60.0


@dataclass
class FinishedStairs:
    """`flights` has those that reach each floor."""

    members: list[Member] = field(default_factory=list)
    drawables: list[Drawable] = field(default_factory=list)
    flights: dict[int, list[PlacedFlight]] = field(default_factory=dict)


def _moved(sets: Iterable[BarSet], moves: Sequence[Placement]) -> list[BarSet]:
    return [reduce(BarSet.placed, moves, bars) for bars in sets]


def _bars_in(cage: Cage, sets: Iterable[BarSet]) -> Iterator[BarSet]:
    """Those that enter the box round its concrete."""
    low, high = np.array([cage.extent(axis) for axis in range(3)]).T
    for bars in sets:
        path, offsets = np.array(bars.path), np.array(bars.offsets)
        near = ((path.min(axis=0) + offsets < high + _NEAR) & (path.max(axis=0) + offsets > low - _NEAR)).all(axis=1)
        if near.any():
            yield replace(bars, offsets=tuple(one for one, kept in zip(bars.offsets, near, strict=True) if kept))


def _likeness(cage: Cage) -> object:
    """Bars that are set aside to pass a stirrup, in one storey and not in another, make no new type."""
    return tuple((shape_of(bars).key, bars.count, round(bars.path[0][0], -2)) for bars in cage.bars)


class _Finisher:
    def __init__(self, laid: LaidStair, sized: Sequence[SizedFloor], frame: Sequence[Member], taken: set[str]) -> None:
        self.laid, self.sized, self.taken, self.frame = laid, sized, taken, frame
        self.floors, self.table, self.units = [one.floor for one in sized], laid.stair.table, laid.stair.materials.units
        self.concrete = [self._concrete(one) for one in laid.flights]
        self.steel = list(_bars_in(Cage(tuple(s for cage in self.concrete for s in cage.solids)), self._frame_bars()))
        self.members, self.drawables, self.beam_names = list[Member](), list[Drawable](), dict[int, str]()

    def _frame_bars(self) -> Iterator[BarSet]:
        return (bars for member in self.frame for bars in member.cage.bars)

    @staticmethod
    def _concrete(laid: LaidFlight) -> Cage:
        return reduce(Cage.placed, laid.moves, Cage(laid.flight.solids))

    def _among(self, beams: Sequence[LandingBeam]) -> OtherSteel:
        """What any of them meets in its columns."""
        beam, steel, inset = beams[0].beam, PlacedSteel(), beams[0].beam.problem.cover - 1
        points = [self.floors[0].grid.name(node) for node in beams[0].nodes]
        steel.add([bars for member in self.frame if member.at in points for bars in member.cage.bars])
        low = beam.line.end(0) + inset, inset - beam.b / 2, inset
        high = beam.line.end(1) - inset, beam.b / 2 - inset, beam.h - inset
        return steel_in_the_way((steel.within(one.placement, low, high) for one in beams), low, high, {})

    def _solved_beams(self, beams: Sequence[LandingBeam]) -> Iterator[tuple[LandingBeam, SolvedBeam]]:
        """Each takes the bars of the heaviest that has its shape, if it passes with them."""
        shapes: dict[object, list[LandingBeam]] = {}
        for one in beams:
            supports = tuple((support.kind, support.x, support.width) for support in one.beam.line.supports)
            shapes.setdefault((one.beam.b, one.beam.h, supports), []).append(one)
        for alike in shapes.values():
            heaviest = max(alike, key=lambda one: one.beam.line.spans[0].service_load)
            leader = best_beam(replace(heaviest.beam.problem, other_steel=self._among(alike)))
            for one in alike:
                beam = replace(one.beam, problem=replace(one.beam.problem, other_steel=self._among([one])))
                actions = analyse_beam(beam)
                verdict = verify_beam(beam, actions, leader.cage) if leader.design else leader.verdict
                shared = replace(leader, beam=beam, actions=actions, verdict=verdict)
                yield one, last_resort(best_beam(beam.problem)) if verdict.failures else shared

    def landing_beams(self, beams: Sequence[LandingBeam]) -> None:
        types: dict[object, list[tuple[LandingBeam, SolvedBeam]]] = {}
        for landing, solved in self._solved_beams(beams):
            types.setdefault((solved.cage.solids[0], solved.cage.bars), []).append((landing, solved))
        names = type_names([f"{self.table.name}-LB"] * len(types), self.taken)
        for name, alike in zip(names, types.values(), strict=True):
            cage, at = marked(alike[0][1].cage, name), self.laid.well.place(self.floors[0], far=True)
            for landing, solved in alike:
                beam = replace(solved.beam, problem=replace(solved.beam.problem, name=name))
                member, level = beam_member(replace(solved, beam=beam, cage=cage)), self.floors[landing.level].name
                # Its columns are given the moment of ends that are not pinned.
                member = replace(member, notices=tuple(one for one in member.notices if one.id != "pinned-end"))
                own = Cage(cage.solids[:1], cage.bars).placed(landing.placement)
                self.members.append(
                    replace(
                        member, id=f"{name} on {at}, {level}", level=level, at=at, cage=own,
                        placement=landing.placement, yield_strengths=(beam.materials.fy, beam.materials.fyt),
                    )
                )  # fmt: skip
                self.steel += own.bars
                self.beam_names[landing.level] = name
            tops = ", ".join(level_text(self.units, landing.top) for landing, _ in alike)
            caption = f"{len(alike)} thus: on {at}, at the half landings of {self.table.name}. Top at {tops}."
            self.drawables.append(BeamViews(beam, cage, caption))

    def _attempt(self, design: StairDesign) -> list[SolvedFlight]:
        """From the top down, so that a landing's cross bars can pass those of the flight that leaves it."""
        solved, onward = list[SolvedFlight](), list[BarSet]()
        for laid, concrete in zip(self.laid.flights[::-1], self.concrete[::-1], strict=True):
            others = _moved(_bars_in(concrete, (*self.steel, *onward)), laid.moves_back)
            solved.insert(0, solve_flight(laid.flight, design, others))
            onward = _moved(solved[0].cage.bars, laid.moves)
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

    def plans(self, placed: Sequence[PlacedFlight]) -> Iterator[StairPlan]:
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
            yield StairPlan(self.laid, self.sized[levels[0]], own[levels[0]], names, self.beam_names.get(levels[0], ""))


def finish_stairs(
    stairs: Stairs, sized: Sequence[SizedFloor], frame: Sequence[Member], taken: set[str]
) -> FinishedStairs:
    """`frame` has the building's beams and columns."""
    done = FinishedStairs()
    for laid in stairs.laid:
        finisher = _Finisher(laid, sized, frame, taken)
        finisher.landing_beams(stairs.beams[laid])
        supports, finisher.drawables = finisher.drawables, []
        placed = finisher.flights()
        done.members += finisher.members
        done.drawables += [*finisher.plans(placed), *finisher.drawables, *supports]
        for one, flight in zip(placed, laid.flights, strict=True):
            done.flights.setdefault(flight.level, []).append(one)
    return done
