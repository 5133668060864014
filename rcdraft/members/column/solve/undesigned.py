"""A footing under columns that are designed elsewhere, and are taken to have the least steel that serves."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rcdraft.aci318 import placing
from rcdraft.aci318.interaction import Fibre, Section
from rcdraft.cage.model import Cage
from rcdraft.checks import Check, Notice, Rule
from rcdraft.errors import refuse
from rcdraft.members.column.design.bars import layouts
from rcdraft.members.column.problem import Stack, Storey
from rcdraft.members.column.solve.stack import dowels_for
from rcdraft.members.common.assembly import Assembly
from rcdraft.members.footing.checks.inspection import dowels_of, dowels_place
from rcdraft.members.footing.problem.footing import Footing
from rcdraft.members.footing.problem.table import base_cases
from rcdraft.members.footing.solve.member import footing_member
from rcdraft.members.footing.solve.search import Dowels, SolvedFooting, curable, solve_footing

_JOINT = Rule(
    "dowel-moment", "16.3.1.2", "number",
    "The force and moment at the column's foot are {demand} of what it and its dowels carry; the limit is {capacity}.",
    "Make the column larger.",
)  # fmt: skip


def _joint_ratio(footing: Footing, number: int, dowels: Sequence[Fibre]) -> float:
    section = Section(footing.problem.materials, footing.columns[number].profile.outline, tuple(dowels))
    cases = base_cases(footing.problem.loads[number])
    return max((section.ratio(case.Pu, case.Mux[1], case.Muy[1]) for case in cases), default=0.0)


def _choices(footing: Footing, number: int) -> list[Dowels]:
    """The lightest with each size of bar, best first."""
    p, profile = footing.problem, footing.columns[number].profile
    storey = Storey(p.name, 0.0, 6000.0, (), profile=profile)
    stack = Stack(p.name, (storey,), p.materials, p.practice, placing.frame_cover(p.materials.code), buried=True)
    options = sorted(
        layouts(stack, storey, profile),
        key=lambda one: round(one.area / profile.area / 0.015 - 0.5) * 100 + one.corner.diameter,
    )
    if not options:
        key = "column" if footing.row is None else "columns"
        raise refuse('no dowels fit in a column so small: give, for example, "250 x 250 mm"', key)
    if base_cases(p.loads[number]):
        ratios = {
            one: _joint_ratio(footing, number, [Fibre(*c.at, c.size.area) for c in one.places]) for one in options
        }
        options = [one for one in options if ratios[one] <= 1] or [min(options, key=ratios.__getitem__)]
    lightest = {one.corner: next(o for o in options if o.corner == one.corner) for one in options}
    return [dowels_for(stack, [replace(layout, spacing=300.0)]) for layout in lightest.values()]


def _joint_checks(solved: SolvedFooting) -> Iterator[Check]:
    footing = solved.footing
    for number, column in enumerate(footing.columns):
        if base_cases(footing.problem.loads[number]) and (dowels := dowels_of(column, solved.cage)):
            tops = ((bars.size.area, *top) for bars in dowels for top in bars.copies()[:, -1].tolist())
            fibres = [Fibre(x - column.at[0], y - column.at[1], area) for area, x, y, _ in tops]
            ratio = _joint_ratio(footing, number, fibres)
            yield _JOINT.check(footing.problem.materials.units, dowels_place(footing, number), ratio, 1.0)


def footing_assembly(blank: Footing) -> Assembly:
    """Raises InputError."""
    choices, tried = [_choices(blank, number) for number in range(len(blank.columns))], []
    for turn in range(max(map(len, choices))):
        tried.append(solve_footing(blank, *(own[min(turn, len(own) - 1)] for own in choices)))
        if tried[-1].holds_dowels:
            break
    solved = min(tried, key=lambda one: len(curable(one.verdict)))
    solved = replace(solved, verdict=replace(solved.verdict, checks=(*solved.verdict.checks, *_joint_checks(solved))))
    top = max((float(bars.line[:, 2].max()) for bars in solved.cage.bars), default=0.0)
    stubs = (column.solid(solved.footing.top, max(top, 0.0) + 100) for column in blank.columns)
    solved = replace(solved, cage=Cage((*solved.cage.solids, *stubs), solved.cage.bars))
    words = "The column on {} is not designed here: match the dowels to its bars."
    if blank.row is not None:
        words = "The columns on {} are not designed here: match the dowels to their bars."
    return Assembly(
        (footing_member(solved, (Notice("dowels-assumed", words.format(blank.problem.name)),)),), (solved.drawable(),)
    )
