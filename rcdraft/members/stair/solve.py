"""Stairs through analysis, design, detailing and verification."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from rcdraft.cage.model import BarSet, Cage
from rcdraft.checks import excess, remedied
from rcdraft.errors import Fault
from rcdraft.members.common.assembly import Assembly, Progress, each
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.stair.actions import FlightActions
from rcdraft.members.stair.checks.inspection import verify_flight
from rcdraft.members.stair.design import StairDesign, stair_designs
from rcdraft.members.stair.detailing.cage import detail_flight
from rcdraft.members.stair.problem import Flight, Stair, lone_flight
from rcdraft.members.stair.views.section import FlightSection
from rcdraft.members.stair.views.stair import FlightViews
from rcdraft.project.model.stairs import StairTable
from rcdraft.project.reader import Project
from rcdraft.report import Member
from rcdraft.schedule.marks import marked

_THICKNESSES_TRIED = 8
_NOT_OF_THE_WAIST = "bars-into-support", "least-cover"


@dataclass(frozen=True)
class SolvedFlight:
    """The cage is unmarked, in the flight's own frame."""

    actions: FlightActions
    design: StairDesign
    cage: Cage
    verdict: Verdict


def solve_flight(flight: Flight, design: StairDesign, others: Sequence[BarSet] = ()) -> SolvedFlight:
    actions, cage = FlightActions(flight), detail_flight(flight, design, others)
    return SolvedFlight(actions, design, cage, verify_flight(actions, cage, others))


def is_sound(solved: Iterable[SolvedFlight]) -> bool:
    return not any(one.verdict.failures for one in solved)


def best_design(flights: Sequence[Flight], attempt: Callable[[StairDesign], list[SolvedFlight]]) -> list[SolvedFlight]:
    """The first with which all the flights pass, or else the one that comes nearest."""
    tried = []
    for design in stair_designs([FlightActions(flight) for flight in flights]):
        if is_sound(solved := attempt(design)):
            return solved
        tried.append(solved)

    def distance(solved: list[SolvedFlight]) -> tuple[int, float]:
        failures = [check for one in solved for check in one.verdict.failures]
        return len({check.id for check in failures}), excess(failures)

    return min(tried, key=distance)


def thicker_waists(stair: Stair, waist: float) -> Iterator[float]:
    step = stair.materials.units.pick(1, 20)
    return (waist + step * n for n in range(1, _THICKNESSES_TRIED))


def flight_member(solved: SolvedFlight, name: str) -> Member:
    actions, flight, design = solved.actions, solved.actions.flight, solved.design
    size = flight.stair.materials.units.size
    values = {
        "h": flight.waist,
        "h_min": flight.stair.least_waist(flight.span),
        "wu": actions.wu[1],
        "wu_landing": actions.wu[0],
        "risers": flight.risers,
        "riser": flight.riser,
        "going": flight.going,
        "width": flight.width,
        "span": flight.span,
        "analysis": "frame",
    }
    return Member(
        id=name,
        name=name,
        kind="stair",
        size=f"{size(flight.waist)} waist",
        bars="{} bottom, {} top".format(*(f"{b.size} @ {size(b.spacing)}" for b in (design.bottom, design.top))),
        cage=marked(solved.cage, name),
        values=values,
        sections=solved.verdict.sections,
        checks=solved.verdict.checks,
        applied_load=actions.applied_load,
        reactions=sum(actions.reaction(0)) + sum(actions.reaction(1)),
        steps=solved.verdict.steps,
        diagrams=solved.verdict.diagrams,
    )


def solve_stair(project: Project, table: StairTable) -> SolvedFlight:
    """One that stands alone. Raises InputError."""
    stair = Stair.of(project, table)

    def at(waist: float | None) -> SolvedFlight:
        flight = lone_flight(stair, waist)
        return best_design([flight], lambda design: [solve_flight(flight, design)])[0]

    first = at(None)
    if is_sound([first]) or any(check.id in _NOT_OF_THE_WAIST for check in first.verdict.failures):
        return first
    thicker = next((one for one in map(at, thicker_waists(stair, first.actions.flight.waist)) if is_sound([one])), None)
    if not thicker or not table.waist:
        return thicker or first
    advice = f"It passes with a waist of {project.units.show(thicker.actions.flight.waist)}."
    return replace(
        first, verdict=replace(first.verdict, checks=remedied(first.verdict.checks, first.verdict.failures, advice))
    )


def finish_stair(project: Project, table: StairTable) -> Assembly:
    solved = solve_stair(project, table)
    member = flight_member(solved, table.name)
    return Assembly(
        (member,), (FlightViews(FlightSection(table.name, solved.actions.flight, member.cage), alone=True),)
    )


def solve_alone(project: Project, faults: list[Fault], progress: Progress) -> list[Assembly]:
    """Of the stairs that stand alone."""
    tables = {index: table for index, table in enumerate(project.file.stair) if not table.over}
    solved = progress.step("Designing stairs", lambda: each("stair", tables, partial(finish_stair, project), faults))
    return list(solved.values())
