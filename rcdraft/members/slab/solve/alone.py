"""One-way slabs through analysis, design, detailing and verification."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from rcdraft.analysis.actions import Actions
from rcdraft.cage.model import Cage
from rcdraft.calculation import STAGES
from rcdraft.checks import Check, Notice, as_check
from rcdraft.errors import Fault, Impossible, InputError
from rcdraft.members.common.assembly import Assembly, Progress, each
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.flexural.checks.uplift import overturning_checks, uplift_notices
from rcdraft.members.slab.actions.solid_ends import SolidEnds, solid_weight
from rcdraft.members.slab.actions.strip import analyse_strip
from rcdraft.members.slab.checks.calculation import opening_steps
from rcdraft.members.slab.checks.inspection import verify_strip
from rcdraft.members.slab.checks.weight import SLAB_WEIGHT, span_weights
from rcdraft.members.slab.design import StripDesign, strip_designs
from rcdraft.members.slab.detailing.cage import detail_strip, strip_solids
from rcdraft.members.slab.problem.strip import Strip, area_of, strip_of
from rcdraft.members.slab.problem.table import (
    SlabLoads,
    first_thickness,
    loaded_line,
    lone_line,
    slab_loads,
    strip_options,
)
from rcdraft.members.slab.solve.remedies import curable, remedied
from rcdraft.members.slab.views.slab import SlabViews
from rcdraft.project.model.slabs import SlabTable
from rcdraft.project.reader import Project
from rcdraft.rebar import Spaced
from rcdraft.report import Member
from rcdraft.schedule.marks import marked
from rcdraft.structure.band import loaded_width
from rcdraft.structure.line import Line
from rcdraft.structure.practice import Practice
from rcdraft.structure.spanning import per_span
from rcdraft.units import UNIT_WIDTH, Measure, round_up

_MARGINS, _MARGINS_IF_THICKNESS_IS_FIXED = (1.0, 1.25), (1.0, 1.15, 1.4, 1.8, 2.5)
_THICKNESSES_TRIED = 14


@dataclass(frozen=True)
class SolvedStrip:
    """The cage is unmarked, in the strip's own frame. One that could not be detailed has no design and no bars."""

    strip: Strip
    actions: Actions
    design: StripDesign | None
    cage: Cage
    verdict: Verdict
    loads: SlabLoads | None = None

    @property
    def curable(self) -> list[Check]:
        return curable(self.verdict.checks)


def solve_strip(strip: Strip, actions: Actions, may_thicken: bool = False) -> SolvedStrip:
    """For any envelope: the first design that passes, or else the one with the fewest kinds of failure."""
    tried: dict[StripDesign, SolvedStrip] = {}
    for margin in _MARGINS if may_thicken else _MARGINS_IF_THICKNESS_IS_FIXED:
        for design in (design for design in strip_designs(strip, actions.envelope, margin) if design not in tried):
            try:
                cage = detail_strip(design, actions.envelope)
                solved = SolvedStrip(strip, actions, design, cage, verify_strip(strip, actions, cage))
            except Impossible as error:
                solved = SolvedStrip(strip, actions, None, Cage(strip_solids(strip)), Verdict((as_check(error),), {}))
            if not solved.curable:
                return solved
            tried[design] = solved
    return min(tried.values(), key=lambda solved: (not solved.design, len({check.id for check in solved.curable})))


def _at_thickness(project: Project, table: SlabTable, line: Line, h: float) -> tuple[SolvedStrip, str]:
    """The solid ends of ribs add load, which may lengthen them: so until they are covered."""
    m, options, band = project.materials(table), strip_options(table, line), (0.0, table.length or 0.0)
    loads = slab_loads(table, m, h)
    loaded = loaded_line(table, line, loads)
    strip = strip_of(table.name, loaded, m, Practice.of(project), h, band, options, table.ribs, table.cover)
    actions, method = analyse_strip(strip, table.analysis)
    ends = SolidEnds.none(loaded, [solid_weight(strip) * table.self_weight] * len(line.spans), strip)
    while True:
        solved = solve_strip(strip, ends.added_to(actions, strip.b * h**3 / 12), may_thicken=not table.thickness)
        longer = ends.covering([solid.extent(0) for solid in solved.cage.solids if solid.material == "filler"])
        if longer == ends:
            more = tuple(load / loaded_width(table.ribs) for load in ends.spread())
            return replace(
                solved, loads=replace(loads, added=per_span(loads.added, line, "dead"), solid_ends=more)
            ), method
        ends = longer


def _weight_checks(table: SlabTable, solved: SolvedStrip) -> Iterator[Check]:
    strip, loads = solved.strip, solved.loads
    if loads and table.self_weight:
        for span, weight, more in zip(
            strip.line.spans, span_weights(strip, solved.cage), loads.solid_ends, strict=True
        ):
            yield SLAB_WEIGHT.check(strip.materials.units, span.name, weight, loads.own + more)


def _thickened(project: Project, table: SlabTable, line: Line, h: float) -> tuple[SolvedStrip, str] | None:
    """The first thickness from `h` up that passes."""
    for tried in range(_THICKNESSES_TRIED):
        found = _at_thickness(project, table, line, h)
        if not found[0].curable:
            return found
        h = round_up(h * (1.01 if tried < 4 else 1.1), project.style.rounding.thickness)
    return None


def solve_slab(project: Project, table: SlabTable) -> tuple[SolvedStrip, str]:
    """A slab that stands alone, and how it was analysed. Raises InputError."""
    line, step = lone_line(table), project.style.rounding.thickness
    h = first_thickness(table, line, project.materials(table), Practice.of(project))
    solved, method = _at_thickness(project, table, line, h)
    has_bars = bool(table.bottom or table.top)
    if not solved.curable or (table.thickness and has_bars):
        return solved, method
    thicker = _thickened(project, table.model_copy(update={"thickness": None}), line, round_up(h + step / 2, step))
    if thicker and not table.thickness:
        return thicker
    if has_bars:
        return solved, method

    def passes(other: Project, width: float) -> bool:
        own = next(one for one in other.file.slab if one.name == table.name)
        wider = {
            key: tuple(s.model_copy(update={"width": max(s.width or 0.0, width)}) for s in getattr(own, key))
            for key in ("supports", "ends")
        }
        own = own.model_copy(update=wider)
        try:
            return not _at_thickness(other, own, lone_line(own), h)[0].curable
        except InputError:  # wider supports left no clear span
            return False

    checks = remedied(project, table, solved.verdict.checks, thicker and thicker[0].strip.h, passes)
    return replace(solved, verdict=replace(solved.verdict, checks=checks)), method


def strip_notices(solved: SolvedStrip) -> Iterator[Notice]:
    strip, name = solved.strip, solved.strip.problem.name
    if strip.ribs and not strip.is_joist:
        yield Notice(
            "not-joists",
            f"{name}: the ribs are outside the limits of 9.8.1, so they have a beam's cover and shear rules.",
        )
    if solved.design and strip.options.bent and not solved.cage.with_role("bent"):
        yield Notice(
            "no-bent-bars",
            f"{name} has straight bars: the envelope, the thickness or the stock length lets none be bent up.",
        )


def bars_in_brief(solved: SolvedStrip) -> str:
    if not solved.design:
        return "none"
    size = solved.strip.materials.units.size
    heaviest = (max(face, key=area_of) for face in (solved.design.bottom, solved.design.top))
    bottom, top, stirrups = (
        f"{b.size} @ {size(b.spacing)}" if isinstance(b, Spaced) else b for b in (*heaviest, solved.design.stirrups)
    )
    return f"{bottom} bottom, {top} top" + f", {stirrups} stirrups" * bool(stirrups)


def finish_slab(project: Project, table: SlabTable) -> Assembly:
    solved, method = solve_slab(project, table)
    strip, actions, verdict, cage = solved.strip, solved.actions, solved.verdict, marked(solved.cage, table.name)
    loads = solved.loads
    assert loads
    strips = strip.width / (table.ribs.spacing if table.ribs else UNIT_WIDTH)
    values = {
        "h": strip.h,
        "h_min": strip.h_min,
        "wu": (actions.wu or 0.0) / (1 if table.ribs else UNIT_WIDTH),
        "bf": strip.bf,
        "analysis": actions.envelope.method,
        "analysis_reason": method,
    }
    force: Measure = "force" if table.ribs else "strip_force"
    steps = (*opening_steps(strip, table, loads, method), *verdict.steps)
    member = Member(
        id=table.name,
        name=table.name,
        kind="slab",
        size=project.units.size(strip.h) + (" ribbed" if table.ribs else " thick"),
        bars=bars_in_brief(solved),
        cage=cage,
        values=values,
        sections=verdict.sections,
        checks=(*verdict.checks, *overturning_checks(actions.service, project.units), *_weight_checks(table, solved)),
        notices=(*strip_notices(solved), *uplift_notices(table.name, actions.service, project.units, force)),
        applied_load=actions.applied_load * strips,
        reactions=actions.reactions * strips,
        steps=tuple(sorted(steps, key=lambda step: STAGES.index(step.stage))),
        diagrams=verdict.diagrams,
    )
    return Assembly((member,), (SlabViews(strip, cage, loads, method),))


def solve_alone(project: Project, faults: list[Fault], progress: Progress) -> list[Assembly]:
    """Of the slabs that stand alone."""
    tables = {index: table for index, table in enumerate(project.file.slab) if not table.over}
    solved = progress.step("Designing slabs", lambda: each("slab", tables, partial(finish_slab, project), faults))
    return list(solved.values())
