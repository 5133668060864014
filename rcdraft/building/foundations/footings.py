"""A building's footings: named, each checked under its own loads and against its neighbours."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count

import shapely

from rcdraft.building.column_types import PlacedStack
from rcdraft.building.columns import ColumnSolver, SolvedColumns, in_reading_order
from rcdraft.building.foundations.tables import UNLISTED
from rcdraft.checks import Check, Notice, Rule
from rcdraft.drafting.sheets.sheet_set import Drawable
from rcdraft.members.column.solve.stack import SolvedStack
from rcdraft.members.common.naming import places_caption, type_names
from rcdraft.members.footing.actions import holding_down
from rcdraft.members.footing.checks.inspection import verify_footing
from rcdraft.members.footing.solve import SolvedFooting, footing_member, remedy
from rcdraft.project.reader import Project
from rcdraft.report import Member
from rcdraft.schedule.marks import marked
from rcdraft.structure.grid import Grid, Node

_OVERLAP = Rule(
    "footings-overlap", "13.3.4", "length",
    "With its neighbour it needs {demand} between their centres, and has {capacity}.",
    "They need a combined footing, which rcdraft does not design; or give rectangular sizes that clear each other.",
)  # fmt: skip
_HELD_DOWN = Rule(
    "held-down", "5.3.1", "force",
    "Its column pulls on it with {demand}, and 0.9 of its weight and the fill's is {capacity}.",
    "Give a size that weighs enough.",
)  # fmt: skip


def _pulled(member: Member, solved: SolvedFooting, at: str, pull: float) -> Member:
    """`pull` is the column's greatest factored tension, under its own pattern of live load."""
    if pull <= 0:
        return member
    units = solved.footing.problem.materials.units
    words = f"At {at}, {member.name} is pulled up with {units.show(pull, 'force')}. Top bars for that are not designed."
    check = _HELD_DOWN.check(units, "footing", pull, holding_down(solved.footing))
    return replace(member, checks=(*member.checks, check), notices=(*member.notices, Notice("uplift", words)))


def _overlaps(
    grid: Grid, footings: Mapping[Node, SolvedFooting], stacks: Mapping[Node, PlacedStack]
) -> Iterator[tuple[Node, Check]]:
    nodes, boxes = list(footings), []
    for node, solved in footings.items():
        (x, y), (dx, dy) = stacks[node].origin, solved.footing.size
        boxes.append(shapely.box(x - dx / 2, y - dy / 2, x + dx / 2, y + dy / 2))
    for i, j in shapely.STRtree(boxes).query(boxes, predicate="intersects").T if boxes else ():
        one, other = footings[nodes[i]].footing, footings[nodes[j]].footing
        gaps = [
            ((one.size[a] + other.size[a]) / 2, abs(stacks[nodes[i]].origin[a] - stacks[nodes[j]].origin[a]))
            for a in (0, 1)
        ]
        if i != j:
            needed, apart = min(gaps, key=lambda gap: gap[0] - gap[1])
            yield nodes[i], _OVERLAP.check(one.problem.materials.units, f"beside {grid.name(nodes[j])}", needed, apart)


def _footing_names(project: Project, tables: Sequence[int], taken: set[str]) -> list[str]:
    """Those that the file does not describe are F1, F2 ..."""
    listed = iter(type_names([project.file.footing[index].name for index in tables if index != UNLISTED], taken))
    numbered = (name for number in count(1) if (name := f"F{number}") not in taken)
    return [next(numbered if index == UNLISTED else listed) for index in tables]


def finish_footings(
    solver: ColumnSolver, grid: Grid, types: Sequence[SolvedColumns], taken: set[str]
) -> tuple[dict[Node, Member], dict[Node, SolvedFooting], list[Drawable]]:
    same: dict[object, list[tuple[SolvedStack, PlacedStack]]] = {}
    for kind in types:
        for placed in kind.placed if kind.solved.footing else ():
            assert kind.solved.footing
            key = solver.footings[placed.node], kind.solved.footing.cage, kind.solved.footing.footing.column
            same.setdefault(key, []).append((kind.solved, placed))
    names = _footing_names(solver.project, [solver.footings[alike[0][1].node] for alike in same.values()], taken)
    footings: dict[Node, SolvedFooting] = {}
    drawables: list[Drawable] = []
    pulls, advice = dict[Node, float](), dict[str, str]()
    for name, alike in zip(names, same.values(), strict=True):
        checked: dict[object, SolvedFooting] = {}
        for stack, placed in alike:
            if (loads := (placed.base, placed.transient)) not in checked:
                problem = solver.footing(placed)
                assert stack.footing and problem
                own = replace(stack.footing.footing, problem=replace(problem, name=name))
                cage = marked(stack.footing.cage, name)
                checked[loads] = replace(
                    stack.footing, footing=own, cage=cage, verdict=verify_footing(own, cage, stack.stack.cover)
                )
            footings[placed.node] = checked[loads]
            pulls[placed.node] = -min(case.Pu for case in placed.stack.storeys[0].cases)
        # One remedy for all of a name: that of the one which fares worst.
        worst = max(checked.values(), key=lambda one: max((check.ratio for check in one.verdict.failures), default=0))
        advice[name] = remedy(worst)
        caption = places_caption(
            "at", [("", grid.name(node)) for node in in_reading_order(p.node for _, p in alike)], 1
        )
        drawables += replace(alike[0][0], footing=footings[alike[0][1].node]).footing_drawables(caption)
    members, stacks = {}, {placed.node: placed for kind in types for placed in kind.placed}
    for node, solved in footings.items():
        at, placement = grid.name(node), stacks[node].placement()
        member = _pulled(footing_member(solved, advice=advice[solved.footing.problem.name]), solved, at, pulls[node])
        members[node] = replace(
            member, id=f"{member.name} at {at}", at=at, cage=member.cage.placed(placement), placement=placement
        )
    for node, check in _overlaps(grid, footings, stacks):
        members[node] = replace(members[node], checks=(*members[node].checks, check))
    return members, footings, drawables
