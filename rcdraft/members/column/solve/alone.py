"""The columns and footings that stand alone."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from rcdraft.aci318 import loads
from rcdraft.checks import Notice
from rcdraft.errors import Fault, refuse
from rcdraft.members.column.actions.demands import own_weight
from rcdraft.members.column.problem import Stack, frame_column
from rcdraft.members.column.solve.remedies import with_remedy
from rcdraft.members.column.solve.stack import solve_stack, storey_member, sway_notices
from rcdraft.members.column.solve.undesigned import footing_assembly
from rcdraft.members.common.assembly import Assembly, Progress, each
from rcdraft.members.common.weight import weight_check
from rcdraft.members.footing.problem.footing import Footing, FootingColumn, FootingProblem
from rcdraft.members.footing.problem.loads import Forces, gravity_loads
from rcdraft.members.footing.problem.table import base_cases, frame_combined, frame_footing, of_the_columns_steel
from rcdraft.members.footing.solve.member import footing_member
from rcdraft.members.strip_footing.problem.strip import frame_strip
from rcdraft.members.strip_footing.solve import strip_assembly
from rcdraft.project.model.columns import ColumnTable, FootingTable
from rcdraft.project.reader import Project
from rcdraft.structure.load_case import ASSUMED_SUSTAINED
from rcdraft.structure.profile import Profile

_SUSPICIOUSLY_LIGHT = 0.01  # of f'c Ag


def _footing_notices(table: ColumnTable, problem: FootingProblem) -> Iterator[Notice]:
    heavier = any(not 0 <= case.Pu <= 1.02 * loads.factored(problem.dead, problem.live) for case in table.forces)
    across = loads.factored(abs(problem.loads[0].dead.My), abs(problem.loads[0].live.My))
    about_x = any(case.Mux and abs(case.Mux[-1]) > 1.02 * across for case in table.forces)
    about_y = max((abs(case.Muy[-1]) for case in table.forces if case.Muy), default=0.0)
    moment = loads.factored(abs(problem.loads[0].dead.Mx), abs(problem.loads[0].live.Mx))
    lighter = table.dead is not None and table.dead + (table.live or 0.0) > problem.dead + problem.live
    if heavier or lighter or about_x or about_y > 1.02 * moment:
        yield Notice(
            "footing-loads",
            f"{problem.name} is designed for its own loads, which leave out some of the force or moment"
            f" at the base of {table.name}.",
        )


def _column_notices(table: ColumnTable, stack: Stack, profile: Profile) -> Iterator[Notice]:
    if table.forces:
        assumed = f"With factored forces alone, {ASSUMED_SUSTAINED:.0%} of a column's load is taken as sustained."
        yield Notice("sustained-share", assumed)
    m, Pu = stack.materials, max(abs(case.Pu) for case in stack.storeys[0].cases)
    if Pu < _SUSPICIOUSLY_LIGHT * m.fc * profile.area:
        yield Notice(
            "implausible-value",
            f"The greatest Pu on {table.name} is {m.units.show(Pu, 'force')}, which is under"
            f" {_SUSPICIOUSLY_LIGHT:.0%} of f'c Ag, {m.units.show(m.fc * profile.area, 'force')}. Check its unit.",
            for_the_site=False,
        )
    if stack.storeys[0].has_hoops:
        is_special = table.seismic == "special"
        yield Notice(
            "seismic-column-alone",
            f"{table.name} is designed without its beams. Its joints{' and 18.7.3 (strong column)' * is_special} are"
            " not checked, and its hoops must go on through the joints.",
        )
    yield from sway_notices(table.name, table.k)


def _column_assembly(table: ColumnTable, stack: Stack, footing: tuple[FootingTable, FootingProblem] | None) -> Assembly:
    problem = footing[1] if footing else None
    if footing and problem and table.self_weight and footing[0].dead is None and footing[0].live is None:
        weight = own_weight(stack.materials, stack.storeys[0], solve_stack(stack).profiles[0])
        problem = replace(
            problem, loads=(gravity_loads(problem.loads[0].dead.plus(Forces(weight)), problem.loads[0].live),)
        )
    if problem and (cases := base_cases(problem.loads[0])):
        (storey,) = stack.storeys
        factors = storey.weight_factors and (*storey.weight_factors, *[0.0] * len(cases))
        stack = replace(stack, storeys=(replace(storey, cases=(*storey.cases, *cases), weight_factors=factors),))
    solved = with_remedy(solve_stack(stack, problem), stack, problem)
    member = storey_member(solved, 0)
    if stack.storeys[0].weight_factors:
        weight = own_weight(stack.materials, stack.storeys[0], solved.profiles[0])
        check = weight_check(stack.materials, member.cage, "column", weight, solved.profiles[0].round)
        member = replace(member, checks=(*member.checks, check))
    members = [replace(member, notices=(*member.notices, *_column_notices(table, stack, solved.profiles[0])))]
    if problem and solved.footing:
        members.append(footing_member(solved.footing, tuple(_footing_notices(table, problem))))
    return Assembly(tuple(members), (solved.drawable(), *solved.footing_drawables()))


def _assemblies(project: Project, faults: list[Fault]) -> list[Assembly]:
    named = {table.name: table for table in project.file.column}
    placed = {name for name, table in named.items() if table.at}
    columns = {i: table for i, table in enumerate(project.file.column) if not table.at}
    footings = {
        i: table
        for i, table in enumerate(project.file.footing)
        if not (table.at or table.on or table.over) and table.under not in placed
    }
    walls = {i: table for i, table in footings.items() if table.wall}
    footings = {i: table for i, table in footings.items() if not table.wall}

    combined = {i: table for i, table in footings.items() if table.columns}
    footings = {i: table for i, table in footings.items() if not table.columns}

    def framed(table: FootingTable) -> tuple[FootingTable, FootingProblem]:
        above = named.get(table.under or "")
        if table.under and not above:
            raise refuse(f"there is no column {table.under}: name one of {', '.join(named) or 'the columns'}", "under")
        if above and next(one for one in footings.values() if one.under == table.under) is not table:
            raise refuse(f"{table.under} has a footing already: remove one", "under")
        problem = frame_footing(project, table, (above.dead or 0.0, above.live or 0.0) if above else None)
        return table, of_the_columns_steel(problem, table, project.materials(above)) if above else problem

    stacks = each("column", columns, lambda table: frame_column(project, table), faults)
    problems = each("footing", footings, framed, faults)
    blanks = each("footing", combined, lambda table: frame_combined(project, table), faults)
    strips = each("footing", walls, lambda table: (frame_strip(project, table), table.length or 0.0), faults)
    if faults:
        return []
    assemblies_of_strips = [strip_assembly(*pair) for pair in strips.values()]
    under = {pair[0].under: pair for pair in problems.values()}
    assemblies = [_column_assembly(columns[i], stack, under.get(stack.name)) for i, stack in stacks.items()]
    for index, (table, problem) in problems.items():
        if table.column:
            blanks[index] = Footing(problem, (FootingColumn(Profile(table.column), problem.materials.fc),))
    return [
        *assemblies,
        *each("footing", dict(sorted(blanks.items())), footing_assembly, faults).values(),
        *assemblies_of_strips,
    ]


def solve_alone(project: Project, faults: list[Fault], progress: Progress) -> list[Assembly]:
    return progress.step("Designing columns", lambda: _assemblies(project, faults))
