"""Each member's calculation as it is shown: the steps, checks and diagrams that it left. Nothing is worked out here."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rcdraft.calculation import STAGES, Step
from rcdraft.checks import MEANINGLESS_RATIO, Check, severity
from rcdraft.export.review import charts, floors
from rcdraft.export.review.charts import Chart
from rcdraft.export.review.places import Box, Place, Places, SheetView
from rcdraft.project.reader import Project
from rcdraft.report import Member
from rcdraft.units import Units

_ROOM_FOR_AN_AXIS = 0.06  # of a chart's width


class StepRow(NamedTuple):
    where: str
    title: str
    clause: str
    formula: str
    substituted: str
    result: str


class CheckRow(NamedTuple):
    id: str
    where: str
    clause: str
    message: str
    ratio: str
    ok: bool
    place: Place | None


@dataclass(frozen=True)
class Elevation:
    """The view at `box` on a sheet, shown through `window`, and the charts that line up with it."""

    sheet: int
    box: Box
    window: Box
    charts: tuple[Chart, ...]


@dataclass(frozen=True)
class Record:
    """Members whose calculations read the same have one record."""

    name: str
    kind: str
    size: str
    bars: str
    ok: bool
    governing: CheckRow | None
    stages: tuple[tuple[str, tuple[StepRow, ...]], ...]
    checks: tuple[CheckRow, ...]
    notices: tuple[str, ...]
    place: Place | None
    elevations: tuple[Elevation, ...]
    charts: tuple[Chart, ...]
    panels: floors.PanelPlan | None
    contours: str


@dataclass(frozen=True)
class Entry:
    """A record, its number on the page, and the members that it is for."""

    number: int
    record: Record
    members: tuple[Member, ...]

    @property
    def label(self) -> str:
        first, *others = self.members
        return f"{first.id} and {len(others)} alike" if others else first.id

    @property
    def places(self) -> dict[str, list[str]]:
        """Where its members are, by level."""
        found: dict[str, list[str]] = defaultdict(list)
        for member in self.members:
            found[member.level or ""].append(member.at or member.id)
        return found


def ratio_text(check: Check) -> str:
    if check.ratio >= MEANINGLESS_RATIO:
        return "–"
    # A check that just fails must not read 1.00.
    return f"{check.ratio:.2f}" if check.ok or check.ratio >= 1.005 else "> 1"


def worst_first(member: Member) -> tuple[bool, float]:
    return member.ok, -member.governing.ratio if member.checks else 0.0


def step_row(units: Units, step: Step) -> StepRow:
    numbers = step.substituted(units) if step.inputs else ""
    return StepRow(step.where, step.title, step.clause, step.symbolic, numbers, step.shown(units))


def _stages(units: Units, member: Member) -> Iterator[tuple[str, tuple[StepRow, ...]]]:
    rows: dict[str, list[StepRow]] = defaultdict(list)
    for step in member.steps:
        rows[step.stage].append(step_row(units, step))
    return ((stage, tuple(rows[stage])) for stage in STAGES if rows[stage] or stage == "checks")


def _elevation(units: Units, member: Member, found: SheetView, failures: Sequence[float]) -> Elevation:
    view, (start, end) = found.placed.view, found.concrete[0]
    x0, y0, x1, y1 = view.bounds
    x0 = min(x0, start - _ROOM_FOR_AN_AXIS * (x1 - start) / (1 - _ROOM_FOR_AN_AXIS))
    page, stretch = (x0 * view.scale, x1 * view.scale), (start * view.scale, end * view.scale)
    lined_up = (
        charts.lined_up(units, diagram, page, stretch, failures) for diagram in member.diagrams if diagram.along
    )
    return Elevation(found.sheet, found.whole.box, found.boxed((x0, x1), (y0, y1)), tuple(lined_up))


def _record(project: Project, places: Places, member: Member) -> Record:
    def row(check: Check) -> CheckRow:
        place = places.of_check(member, check)
        return CheckRow(check.id, check.where, check.clause, check.message, ratio_text(check), check.ok, place)

    units, failed = project.units, sorted((c for c in member.checks if not c.ok), key=severity, reverse=True)
    failures = [check.x for check in failed if check.x is not None]
    elevations = places.elevations(member) if any(diagram.along for diagram in member.diagrams) else []
    apart = [diagram for diagram in member.diagrams if not (diagram.along and elevations)]
    return Record(
        member.name,
        member.kind,
        member.size,
        member.bars,
        member.ok,
        row(member.governing) if member.checks else None,
        tuple(_stages(units, member)),
        tuple(map(row, [*failed, *(check for check in member.checks if check.ok)])),
        tuple(notice.message for notice in member.notices),
        places.of_member(member),
        tuple(_elevation(units, member, found, failures) for found in elevations),
        tuple(charts.alone(units, diagram, failures if diagram.along else ()) for diagram in apart),
        floors.panel_plan(project, member),
        floors.contours(units, member),
    )


def entries_of(project: Project, places: Places, members: Sequence[Member]) -> list[Entry]:
    """In the project's order, with those of one name together and its worst first."""
    order = {name: index for index, name in enumerate(dict.fromkeys(member.name for member in members))}
    alike: dict[Record, list[Member]] = defaultdict(list)
    for member in members:
        alike[_record(project, places, member)].append(member)
    ranked = sorted(alike.items(), key=lambda pair: (order[pair[0].name], worst_first(pair[1][0])))
    return [Entry(number, record, tuple(same)) for number, (record, same) in enumerate(ranked)]
