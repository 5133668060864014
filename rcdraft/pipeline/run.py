"""The stages in order, for a whole project."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from importlib import import_module

from rcdraft.cage.model import Placement
from rcdraft.checks import Notice
from rcdraft.drafting.text.fonts import Font, missing_letters
from rcdraft.errors import Fault, InputError
from rcdraft.members.common.assembly import Assembly, Progress
from rcdraft.pipeline.result import Result
from rcdraft.project.kinds import ranked_kinds
from rcdraft.project.limits import check_bars
from rcdraft.project.reader import Project, load
from rcdraft.project.written import words_of
from rcdraft.report import Member
from rcdraft.schedule.grades import grades_of
from rcdraft.structure.framing import frame_building
from rcdraft.workers import wake

_APART = 2000.0
_FEW_MEMBERS = 10  # which are done before a worker could start
_MOST_LETTERS_NAMED = 10


def _building(project: Project, progress: Progress) -> list[Assembly]:
    try:
        if not (floors := frame_building(project.file)):
            return []
        wake("rcdraft.building.solve")
        from rcdraft.building.solve import solve_building

        return [solve_building(project, floors, progress)]
    except InputError as error:
        raise project.source.error(*error.faults) from None


def _assemblies(project: Project, progress: Progress) -> list[Assembly]:
    """A building first, to keep its grid's coordinates. Each kind's stages are imported only if it is there."""
    faults, assemblies, tables = list[Fault](), _building(project, progress), project.file.member_tables
    wanted = (kind.solver for kind in ranked_kinds() if any(map(kind.stands_alone, tables[kind.name])))
    if sum(map(len, tables.values())) > _FEW_MEMBERS:
        wake("rcdraft.members.beam.solve.alone", "rcdraft.pipeline.result")
    for solver in dict.fromkeys(wanted):
        assemblies += import_module(solver).solve_alone(project, faults, progress)
    if faults:
        raise project.source.error(*faults)
    return assemblies


def _set_apart(assemblies: Sequence[Assembly]) -> Iterator[Member]:
    """Side by side along y, in one frame."""
    y = 0.0
    for assembly in assemblies:
        ends = [end for member in assembly.members for end in member.cage.extent(1)]
        placement = Placement((0.0, round(y - min(ends)) if y else 0.0, 0.0))
        yield from (
            (replace(member, cage=member.cage.placed(placement)) for member in assembly.members)
            if y
            else assembly.members
        )
        y = placement.shift[1] + max(ends) + _APART


def _missing_letters(project: Project) -> Iterator[Notice]:
    written = "".join(words_of([project.name, project.file, project.style]))
    if missing := missing_letters(written, [Font(content) for content in project.style.text.font_files]):
        named = " ".join(missing[:_MOST_LETTERS_NAMED]) + " ..." * (len(missing) > _MOST_LETTERS_NAMED)
        yield Notice(
            "missing-letters",
            f"The PDF's font lacks {named}, and shows a box for each; DXF and SVG keep them. Install more fonts with"
            ' pip install "rcdraft[fonts]", or name one in the style, as in [text] fonts = ["my-font.ttf"].',
            for_the_site=False,
        )


def _notices(project: Project, members: Sequence[Member]) -> Iterator[Notice]:
    weakest = min(
        table.fc or project.file.materials.fc for tables in project.file.member_tables.values() for table in tables
    )
    if weakest < (least := project.materials().code.stress(2500, 17)) - 1e-6:
        yield Notice(
            "weak-concrete",
            f"f'c is under the least that the code allows, {project.units.show(least, 'stress')} (19.2.1.1).",
        )
    if max(grades_of(project, members).values(), default=0.0) >= project.materials().code.stress(80000, 550) - 1e-6:
        yield Notice(
            "high-grade-steel",
            "Bars of Grade 80 (550) and above need confining steel, Ktr of at least half a diameter, along their laps"
            " and development lengths. That is not checked.",
        )
    yield from _missing_letters(project)
    yield from (notice for member in members for notice in member.notices)


def build(
    project: Project | str | os.PathLike[str] | Mapping[str, object],
    progress: Callable[[str, int, int], None] | None = None,
) -> Result:
    """Design, detail and check every member. Raises InputError for bad input; a failed check is in the result.

    `progress` is called with what is being done, how many of its steps are finished, and how many there are.
    """
    return solved(project if isinstance(project, Project) else load(project), Progress(progress))


def solved(project: Project, progress: Progress) -> Result:
    assemblies = _assemblies(project, progress)
    check_bars(sum(bars.count for assembly in assemblies for member in assembly.members for bars in member.cage.bars))
    members = tuple(_set_apart(assemblies))
    notices = tuple(
        dict.fromkeys(
            [*project.notices, *_notices(project, members), *(n for assembly in assemblies for n in assembly.notices)]
        )
    )
    return Result(project, members, notices, tuple(assemblies))
