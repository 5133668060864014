"""One beam through analysis, design, detailing and verification."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from rcdraft.cage.model import AT_JOGGLE, HANGERS, ROUND_HOOKS
from rcdraft.checks import Notice
from rcdraft.errors import Fault
from rcdraft.members.beam.checks.notices import beam_notices, cover_notices, hook_notices
from rcdraft.members.beam.checks.seismic.limits import limit_checks
from rcdraft.members.beam.checks.seismic.notices import seismic_notices
from rcdraft.members.beam.checks.weight import beam_weight_checks
from rcdraft.members.beam.problem import frame_beam
from rcdraft.members.beam.solve.remedies import with_remedies
from rcdraft.members.beam.solve.search import SolvedBeam, best_beam, last_resort
from rcdraft.members.beam.views.beam import BeamViews
from rcdraft.members.common.assembly import Assembly, Progress, each
from rcdraft.members.flexural.checks.uplift import overturning_checks, uplift_notices
from rcdraft.members.flexural.problem.beam import BeamProblem
from rcdraft.project.reader import Project
from rcdraft.report import Member
from rcdraft.schedule.marks import marked
from rcdraft.structure.line import FACES
from rcdraft.workers import spread


def solve_beam(problem: BeamProblem) -> SolvedBeam:
    """Raises InputError if the analysis asked for does not apply."""
    return with_remedies(last_resort(best_beam(problem)))


def _bars_in_brief(solved: SolvedBeam) -> str:
    if not (design := solved.design):
        return "none"
    faces = {face: [group.layers for group in design.of(face)] for face in FACES}
    assemblies = [f"{max(found, key=lambda layers: layers.area)} {face}" for face, found in faces.items() if found]
    local = HANGERS, ROUND_HOOKS, AT_JOGGLE  # a few close stirrups, which do not speak for the beam
    stirrups = sorted(solved.cage.with_role("stirrup"), key=lambda bars: (bars.rules[0] in local, bars.spacing))
    spacings = [solved.beam.materials.units.size(bars.spacing or 0.0) for bars in stirrups]
    return ", ".join([*assemblies, f"{design.web.stirrup} @ {spacings[0]}" if stirrups else "no stirrups"])


def _notices(solved: SolvedBeam) -> Iterator[Notice]:
    problem = solved.beam.problem
    yield from beam_notices(solved.beam, solved.actions)
    placed = problem.other_steel is not None
    yield from uplift_notices(problem.name, solved.actions.service, problem.materials.units, in_building=placed)
    if solved.design:
        yield from hook_notices(solved.beam, solved.actions, solved.cage)
        yield from cover_notices(solved.beam, solved.cage)
        yield from seismic_notices(solved.beam, solved.cage)
    if solved.design and problem.bent and not solved.cage.with_role("bent"):
        yield Notice(
            "no-bent-bars",
            f"{problem.name} has straight bars: its moments, hinges, web or stock length let none be bent up.",
        )


def beam_member(solved: SolvedBeam) -> Member:
    beam, actions, units = solved.beam, solved.actions, solved.beam.materials.units
    weight = beam_weight_checks(beam, solved.cage)
    values = {
        "b": beam.b,
        "h": beam.h,
        "h_min": beam.problem.least_depth,
        "wu": actions.wu,
        "bf": beam.bf,
        "analysis": actions.envelope.method,
        "seismic": beam.problem.seismic,
    }
    return Member(
        id=beam.problem.name,
        name=beam.problem.name,
        kind="beam",
        size=f"{units.size(beam.b)} x {units.size(beam.h)}",
        bars=_bars_in_brief(solved),
        cage=solved.cage,
        values=values,
        sections=solved.verdict.sections,
        checks=(
            *solved.verdict.checks,
            *overturning_checks(actions.service, units),
            *weight,
            *limit_checks(beam, solved.cage),
        ),
        notices=tuple(_notices(solved)),
        applied_load=actions.applied_load,
        reactions=actions.reactions,
        steps=solved.verdict.steps,
        diagrams=solved.verdict.diagrams,
    )


def finish_beam(problem: BeamProblem) -> Assembly:
    solved = solve_beam(problem)
    solved = replace(solved, cage=marked(solved.cage, problem.name))
    return Assembly((beam_member(solved),), (BeamViews(solved.beam, solved.cage),))


def _finished(index: int, problem: BeamProblem) -> tuple[list[Assembly], list[Fault]]:
    faults: list[Fault] = []
    return list(each("beam", {index: problem}, finish_beam, faults).values()), faults


def solve_alone(project: Project, faults: list[Fault], progress: Progress) -> list[Assembly]:
    """Of the beams that stand alone."""
    tables = {index: table for index, table in enumerate(project.file.beam) if not table.on}
    problems = each("beam", tables, lambda table: frame_beam(project, table), faults)
    tasks = [] if faults else [partial(_finished, index, problem) for index, problem in problems.items()]
    found = spread(tasks, lambda done: progress.tell("Designing beams", done, len(tasks)))
    faults += [fault for _, own in found for fault in own]
    return [assembly for assemblies, _ in found for assembly in assemblies]
