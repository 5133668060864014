"""A building's columns: designed type by type on their footings, each checked under its own loads, then named."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from rcdraft.building.column_types import PlacedStack, column_families, column_types, enveloped
from rcdraft.building.families import Likeness, gathered
from rcdraft.building.foundations.tables import footing_table
from rcdraft.building.swaying.joint_beams import is_among_beams
from rcdraft.cage.model import Cage
from rcdraft.checks import Notice
from rcdraft.drafting.sheets.sheet_set import Drawable
from rcdraft.errors import InputError, in_building
from rcdraft.members.column.solve.pattern import needed_steel, with_one_pattern
from rcdraft.members.column.solve.stack import (
    Loadings,
    SolvedStack,
    solve_stack,
    storey_member,
    sway_notices,
    under_own_loads,
)
from rcdraft.members.column.views.schedule import ColumnSchedule
from rcdraft.members.column.views.stack import Part
from rcdraft.members.common.naming import places_caption, type_names
from rcdraft.members.footing.problem.footing import FootingProblem
from rcdraft.members.footing.problem.loads import Forces, gravity_loads, together
from rcdraft.members.footing.problem.table import footing_problem, of_the_columns_steel
from rcdraft.project.alphabet import letters
from rcdraft.project.reader import Project
from rcdraft.report import Member
from rcdraft.schedule.marks import marked
from rcdraft.structure.floor import Floor
from rcdraft.structure.grid import Node
from rcdraft.workers import spread

_FOR_NO_HOOKS = 0.6  # extra steel for one pattern of bars, in a frame where any bar that stops in a joint needs a hook


@dataclass(frozen=True, eq=False)
class SolvedColumns:
    solved: SolvedStack
    placed: Sequence[PlacedStack]


class ColumnSolver:
    """It remembers what it has solved, since a building is designed again whenever one of its sizes must grow."""

    def __init__(self, project: Project, footings: Mapping[Node, int]) -> None:
        self.project, self.footings, self.likeness = project, footings, Likeness.of(project.style.rules)
        self._solved: dict[object, SolvedStack] = {}

    def footing(self, placed: PlacedStack, as_given: bool = False) -> FootingProblem | None:
        """Under that column by itself. What is given for a footing that it shares is left out, unless `as_given`."""
        if (index := self.footings.get(placed.node)) is None:
            return None
        table, pull = footing_table(self.project.file, index), -min(case.Pu for case in placed.stack.storeys[0].cases)
        loads = gravity_loads(Forces(placed.base[0]), Forces(placed.base[1]), placed.transient, pull)
        if placed.feet:
            loads = together([foot.loads for foot in placed.feet])
        try:
            problem = footing_problem(self.project, table, table.name, loads)
            if (table.combined or table.strap) and not as_given:
                problem = replace(problem, size=None, bottom=(), top=())
            return of_the_columns_steel(problem, table, placed.stack.materials)
        except InputError as error:
            raise in_building(error, "footing", index, "") from None

    def _key(self, worst: PlacedStack) -> object:
        return worst.tables, worst.stack.storeys, worst.base, worst.transient, worst.feet, self.footings.get(worst.node)

    def _solve(self, stacks: Sequence[PlacedStack], every_size: bool = False) -> list[SolvedStack]:
        keys, tasks = list(map(self._key, stacks)), dict[object, Callable[[], SolvedStack]]()
        for key, worst in zip(keys, stacks, strict=True):
            if key not in tasks and (key not in self._solved or (every_size and not self._solved[key].ok)):
                tasks[key] = partial(solve_stack, worst.stack, self.footing(worst), every_size)
        self._solved |= zip(tasks, spread(list(tasks.values())), strict=True)
        return [self._solved[key] for key in keys]

    def solve(self, groups: Sequence[Sequence[PlacedStack]], every_size: bool) -> list[SolvedColumns]:
        return list(map(SolvedColumns, self._solve(list(map(enveloped, groups)), every_size), groups))

    def families(self, types: Sequence[Sequence[PlacedStack]]) -> Sequence[Sequence[PlacedStack]]:
        stacks = [placed for group in types for placed in group]
        return column_families(stacks, self.footings, self.likeness) if self.likeness.column_steel else types

    def _with_one_pattern(self, worst: PlacedStack) -> PlacedStack:
        allowance = _FOR_NO_HOOKS if is_among_beams(worst) else self.likeness.column_steel
        return replace(worst, stack=with_one_pattern(worst.stack, allowance))

    def solve_families(self, families: Sequence[Sequence[PlacedStack]]) -> list[SolvedColumns]:
        """Each with one pattern of bars if that passes. If no bars suit the whole of one, it is divided."""
        if not self.likeness.column_steel:
            return self.solve(families, every_size=False)
        worst, found = list(map(enveloped, families)), dict[int, SolvedStack]()
        hopeful = [i for i, one in enumerate(worst) if needed_steel(one.stack, one.stack.storeys) < math.inf]
        for is_one_pattern in (True, False):
            left = [i for i in hopeful if i not in found]
            solved = self._solve([self._with_one_pattern(worst[i]) if is_one_pattern else worst[i] for i in left])
            found |= {i: one for i, one in zip(left, solved, strict=True) if one.ok}
        return [
            kind
            for i, family in enumerate(families)
            for kind in (
                [SolvedColumns(found[i], family)]
                if i in found
                else self.solve(column_types(family, self.footings, self.likeness.close), every_size=False)
            )
        ]


def in_reading_order(nodes: Iterator[Node]) -> list[Node]:
    return sorted(nodes, key=lambda node: node[::-1])


class _Ends(NamedTuple):
    """The letters of a column's stub and of its highest storey. Where its type has only one of either, it has none."""

    stub: str
    head: str


def _renamed(solved: SolvedStack, names: Sequence[str], ends: _Ends) -> SolvedStack:
    """A name that serves several storeys is numbered up them: C1.1, C1.2 ... Unlike ends are C1.1a, C1.1b."""
    repeated = {name for name, number in Counter(names).items() if number > 1}
    own = [f"{name}.{level}" if name in repeated else name for level, name in enumerate(names, 1)]
    own[0] += ends.stub
    own[-1] += ends.head
    storeys = tuple(replace(storey, name=name) for storey, name in zip(solved.stack.storeys, own, strict=True))
    stack = replace(solved.stack, name=" / ".join(dict.fromkeys(names)), storeys=storeys)
    return replace(solved, stack=stack, cages=tuple(map(marked, solved.cages, own)))


def _with_all_dowels(footings: Sequence[Cage]) -> Cage:
    """The first footing's cage, whose dowels carry the marks of all."""
    marks = ", ".join(dict.fromkeys(bars.mark for footing in footings for bars in footing.with_role("dowel")))
    cage = footings[0]
    return replace(cage, bars=tuple(replace(bars, mark=marks) if bars.role == "dowel" else bars for bars in cage.bars))


def _notices(project: Project, placed: PlacedStack) -> Iterator[Notice]:
    tables = [project.file.column[index] for index in dict.fromkeys(placed.tables)]
    if len({(table.fc, table.fy, table.cover, table.exposure) for table in tables}) > 1:
        names = " and ".join(table.name for table in tables)
        yield Notice(
            "stack-materials", f"{names} are one column: all of it has the least f'c and fy, and the greatest cover."
        )
    if placed.first:
        yield Notice(
            "column-on-beam",
            f"{tables[0].name} stands on a beam. The beams that it carries are designed for its elastic sinking,"
            " but not for more from creep.",
        )
    for table in tables:
        yield from sway_notices(table.name, table.k)


def _loadings(placed: PlacedStack) -> Loadings:
    return tuple(storey.loading for storey in placed.stack.storeys)


def _own_members(solved: SolvedStack, loadings: Sequence[Loadings]) -> list[list[Member]]:
    """The storeys of each column of one type, checked under its own loads."""
    checked = {
        cases: [storey_member(own, level) for level in range(len(cases))]
        for cases, own in under_own_loads(solved, loadings).items()
    }
    return [checked[cases] for cases in loadings]


def _stub(kind: SolvedColumns) -> object:
    return kind.solved.cages[:1]


def _head(kind: SolvedColumns) -> object:
    return kind.solved.cages[-1:]


def _between_the_ends(kind: SolvedColumns) -> object:
    """All that makes a type. The length of a stub follows its footing, and the hooks at a roof the beams there."""
    tables, solved = kind.placed[0].tables, kind.solved
    has_stub = solved.stack.storeys[0].is_stub and tables[:1] == tables[1:2]
    cages, joint = solved.cages[has_stub:], solved.stack.storeys[-1].joint
    if len(cages) > 1 and solved.layouts and tables[-1] == tables[-2]:
        return tables, cages[:-1], joint, solved.layouts[-1], cages[-1].solids
    return tables, cages, joint


def _by_ends(kinds: Sequence[SolvedColumns]) -> dict[_Ends, list[SolvedColumns]]:
    """The commonest come first."""

    def lettered(end: Callable[[SolvedColumns], object]) -> dict[SolvedColumns, str]:
        groups = gathered(kinds, end, lambda *_: True)
        groups.sort(key=lambda group: -sum(len(kind.placed) for kind in group))
        return {kind: letters(i).lower() * (len(groups) > 1) for i, group in enumerate(groups) for kind in group}

    stubs, heads, found = lettered(_stub), lettered(_head), dict[_Ends, list[SolvedColumns]]()
    for kind in kinds:
        found.setdefault(_Ends(stubs[kind], heads[kind]), []).append(kind)
    return dict(sorted(found.items(), key=lambda item: item[0]))


def _part_drawn(ends: _Ends, drawn: Sequence[_Ends]) -> Part:
    """What is new in it, after those of its type that have been `drawn`."""
    if any(ends.head == one.head for one in drawn):
        return "stub"
    return "head" if any(ends.stub == one.stub for one in drawn) else "whole"


def finish_columns(
    project: Project,
    floors: Sequence[Floor],
    types: Sequence[SolvedColumns],
    footings: Mapping[Node, Cage],
    taken: set[str],
) -> tuple[dict[tuple[int, Node], Member], list[Drawable]]:
    """Types that came out the same share a name. `footings` has what is under each, in its own frame."""
    grid, same = floors[0].grid, dict[object, list[SolvedColumns]]()
    for kind in sorted(
        types, key=lambda kind: (kind.placed[0].tables, min(placed.node[::-1] for placed in kind.placed))
    ):
        same.setdefault(_between_the_ends(kind), []).append(kind)
    used = [
        (number, index)
        for number, kinds in enumerate(same.values())
        for index in dict.fromkeys(kinds[0].placed[0].tables)
    ]
    names = dict(zip(used, type_names([project.file.column[index].name for _, index in used], taken), strict=True))
    for key, name in names.items():
        # The storeys of a plain C would be C.1 and C.2, which read like minor grid lines.
        if len(floors) > 1 and re.fullmatch("[A-Z]{1,2}", name) and f"{name}1" not in taken:
            names[key] = f"{name}1"
            taken.add(names[key])
    named = [
        ([names[n, index] for index in kinds[0].placed[0].tables], ends, alike)
        for n, kinds in enumerate(same.values())
        for ends, alike in _by_ends(kinds).items()
    ]
    checked = iter(
        spread(
            [
                partial(_own_members, _renamed(kind.solved, own_names, ends), list(map(_loadings, kind.placed)))
                for own_names, ends, kinds in named
                for kind in kinds
            ]
        )
    )
    members, stacks, drawn = {}, [], dict[str, list[_Ends]]()
    for own_names, ends, kinds in named:
        for kind in kinds:
            for placed, storeys in zip(kind.placed, next(checked), strict=True):
                at = grid.name(placed.node)
                for index, member in enumerate(storeys):
                    floor, placement = floors[placed.levels[index]], placed.placement(index)
                    members[floor.index, placed.node] = replace(
                        member, id=f"{member.name} at {at}", level=floor.name, at=at,
                        cage=member.cage.placed(placement),
                        placement=placement, notices=(*member.notices, *_notices(project, placed)),
                    )  # fmt: skip
        nodes = in_reading_order(placed.node for kind in kinds for placed in kind.placed)
        drawable = _renamed(kinds[0].solved, own_names, ends).drawable(
            places_caption("at", [("", grid.name(n)) for n in nodes], 1)
        )
        # The foot of one with another head is drawn only here.
        twins = (kind for own, other, alike in named if (own, other.stub) == (own_names, ends.stub) for kind in alike)
        below = [*nodes, *(placed.node for kind in twins for placed in kind.placed)]
        under = [footings[node] for node in dict.fromkeys(below) if node in footings]
        drawable = replace(drawable, part=_part_drawn(ends, drawn.setdefault(own_names[0], [])))
        drawn[own_names[0]].append(ends)
        stacks.append(replace(drawable, footing=_with_all_dowels(under)) if under else drawable)
    levels = tuple((floor.name, floor.z) for floor in floors if floor.columns)
    return members, [ColumnSchedule(tuple(stacks), levels), *stacks] if stacks else []
