"""The footings under a building's families of columns: one for each class of load, and one mat for each size."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rcdraft.building.column_types import enveloped, load_classes
from rcdraft.building.columns import ColumnSolver, SolvedColumns
from rcdraft.members.column.solve.stack import SolvedStack, on_another_footing
from rcdraft.members.footing.solve.search import SolvedFooting


def _near(own: SolvedFooting, made: Sequence[SolvedFooting], within: float) -> Iterator[SolvedFooting]:
    """As thick, no smaller, and with an area of which it needs all but that share."""
    one = own.footing
    for other in made:
        shares = [a / b for a, b in zip(one.size, other.footing.size, strict=True)]
        if other.footing.h == one.h and max(shares) <= 1 + 1e-9 and shares[0] * shares[1] >= 1 - within - 1e-9:
            yield other


def _fitted(solver: ColumnSolver, part: SolvedColumns, made: Sequence[SolvedFooting]) -> SolvedStack:
    """A footing keeps the thickness of its family's, so that the columns on them stay the same."""
    solved, problem = part.solved, solver.footing(enveloped(part.placed))
    assert solved.footing and problem
    problem, first = replace(problem, thickness=solved.footing.footing.h), solved.footing.footing.problem
    if problem.loads != first.loads:
        solved = on_another_footing(solved, problem) or solved
    assert solved.footing
    for other in _near(solved.footing, made, solver.likeness.footing):
        mat = tuple(one.bars for one in other.design.mats)
        if shared := on_another_footing(solved, replace(problem, size=other.footing.size, bar=None, bottom=mat)):
            return shared
    return solved


def on_their_footings(solver: ColumnSolver, types: Sequence[SolvedColumns]) -> list[SolvedColumns]:
    """Each type was designed on the footing of its heaviest column. The most loaded come first."""
    if not (solver.footings and solver.likeness.footing):
        return list(types)
    founded = (kind for kind in types if kind.solved.footing)
    parts = [
        replace(kind, placed=group) for kind in founded for group in load_classes(kind.placed, solver.likeness.footing)
    ]
    made: dict[int, list[SolvedFooting]] = {}
    found = [kind for kind in types if not kind.solved.footing]
    for part in sorted(parts, key=lambda part: -max(sum(placed.base) for placed in part.placed)):
        others = made.setdefault(solver.footings[part.placed[0].node], [])
        solved = _fitted(solver, part, others) if part.solved.layouts else part.solved
        if solved.footing and not solved.footing.verdict.failures:
            others.append(solved.footing)
        found.append(replace(part, solved=solved))
    return found
