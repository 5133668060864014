"""Walls through design, detailing and verification."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from rcdraft.cage.model import Cage
from rcdraft.checks import Notice, remedied
from rcdraft.errors import Fault
from rcdraft.members.common.assembly import Assembly, Progress, each
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.wall.checks.inspection import verify_wall
from rcdraft.members.wall.design.bars import WallDesign, design_wall
from rcdraft.members.wall.detailing.cage import Surroundings, detail_wall, least_foundation
from rcdraft.members.wall.problem.table import SHORTEST_WALL, lone_wall
from rcdraft.members.wall.problem.wall import Wall
from rcdraft.members.wall.views.wall import WallViews
from rcdraft.project.model.walls import WallTable
from rcdraft.project.reader import Project
from rcdraft.report import Member
from rcdraft.schedule.marks import marked
from rcdraft.units import Units

MOST_STEPS = 10  # by which a wall is made thicker


def thickness_step(units: Units) -> float:
    return units.pick(2, 50)


def _bars_text(wall: Wall, design: WallDesign, index: int) -> str:
    bars, size = design.storeys[index], wall.base.materials.units.size
    web, horizontal = bars.layout.web, max(bars.horizontal, key=lambda one: one.area_in(1.0))
    faces = f"{web.size} @ {size(web.spacing)} vertical, {horizontal.size} @ {size(horizontal.spacing)} horizontal"
    return f"{faces}, each face; {len(bars.layout.end_bars)}-{bars.layout.end} at ends"


def wall_member(wall: Wall, design: WallDesign, index: int, cage: Cage, verdict: Verdict, name: str) -> Member:
    """Of one storey. Its shear is that of the leg which is nearest to failing."""
    storey, units = wall.storeys[index], wall.base.materials.units
    legs = storey.plan.legs
    shear = max((verdict.sections[leg.name] for leg in legs), key=lambda one: one["Vu"] / max(one["phiVn"], 1.0))
    thicknesses = "/".join(map(units.size, sorted({leg.thickness for leg in legs})))
    return Member(
        id=name,
        name=name,
        kind="wall",
        size=f"{thicknesses} x " + " + ".join(units.length(leg.length) for leg in legs),
        bars=_bars_text(wall, design, index),
        cage=marked(cage, name),
        values={"h": min(leg.thickness for leg in legs), **verdict.sections["section"], **shear},
        sections=verdict.sections,
        checks=verdict.checks,
        steps=verdict.steps,
        diagrams=verdict.diagrams,
        yield_strengths=(storey.materials.fy, storey.materials.fyt),
    )


def starters_notice(wall: Wall, design: WallDesign, name: str) -> Notice:
    m = wall.base.materials
    return Notice(
        "wall-foundation",
        f"{name} stands on a foundation that is not designed here. It must take the wall's overturning, and be at"
        f" least {m.units.show(least_foundation(wall, design, m))} thick for the starters as they are drawn.",
    )


Solved = tuple[Wall, WallDesign, Sequence[Cage], Sequence[Verdict]]


def _solved(wall: Wall) -> Solved:
    cages = detail_wall(wall, design := design_wall(wall), Surroundings())
    return wall, design, cages, verify_wall(wall, cages)


def _thinnest(at: Callable[[float], Wall], thicknesses: Sequence[float]) -> Solved | None:
    tried = (_solved(wall) for wall in map(at, thicknesses) if design_wall(wall).thick_enough)
    return next((one for one in tried if not one[3][0].failures), None)


def solve_wall(project: Project, table: WallTable) -> Solved:
    """One that stands alone. Raises InputError."""
    at, units = partial(lone_wall, project, table), project.units
    first = table.thickness or units.pick(8, 200)
    solved = _solved(at(first))
    if not (failures := solved[3][0].failures):
        return solved
    thicker = [first + n * thickness_step(units) for n in range(1, MOST_STEPS + 1)]
    found = _thinnest(at, [h for h in thicker if SHORTEST_WALL * h <= (table.length or 0.0)])
    if not (found and table.thickness):
        return found or solved
    advice = f"It passes with a thickness of {units.show(found[0].base.plan.legs[0].thickness)}."
    return *solved[:3], [replace(solved[3][0], checks=remedied(solved[3][0].checks, failures, advice))]


def finish_wall(project: Project, table: WallTable) -> Assembly:
    wall, design, cages, verdicts = solve_wall(project, table)
    member = wall_member(wall, design, 0, cages[0], verdicts[0], table.name)
    member = replace(member, notices=(starters_notice(wall, design, table.name),))
    return Assembly((member,), (WallViews(table.name, wall, [table.name], [member.cage]),))


def solve_alone(project: Project, faults: list[Fault], progress: Progress) -> list[Assembly]:
    """Of the concrete walls that stand alone."""
    tables = {index: table for index, table in enumerate(project.file.wall) if table.is_concrete and not table.on}
    solved = progress.step("Designing walls", lambda: each("wall", tables, partial(finish_wall, project), faults))
    return list(solved.values())
