"""Strap footings. The pads' sizes set the straps' forces and those the pads' loads, so both are found by turns."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from rcdraft.cage.contact import clashes
from rcdraft.cage.joining import trimmed
from rcdraft.cage.model import BarSet, Cage
from rcdraft.checks import Check, advised, excess, worst_of_each
from rcdraft.members.common.fixing import CHORD_ERROR
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.footing.actions.strap import balanced
from rcdraft.members.footing.checks.inspection import fixing_of, footing_weight_check, strength_of, with_working
from rcdraft.members.footing.checks.strap import verify_strap
from rcdraft.members.footing.design.strap import least_width, strap_bars, with_sections, with_width
from rcdraft.members.footing.detailing.strap import detail_strap, giving_way
from rcdraft.members.footing.problem.footing import Footing
from rcdraft.members.footing.problem.strap import StrapFooting
from rcdraft.members.footing.solve.member import no_dowels_notice, size_and_bars
from rcdraft.members.footing.solve.search import Dowels, SolvedFooting, faults, least_plan, solve_footing
from rcdraft.members.footing.views.parts import Part
from rcdraft.report import Member

_MOST_TURNS, _MOST_WIDENINGS, _BARS_TRIED = 8, 6, 6
_STRAP_ADVICE = "Give the straps more room with a greater depth of soil, or move the column in from the boundary."


@dataclass(frozen=True, eq=False)
class SolvedStrapFooting:
    """`straps` has the cage of each, whose concrete overlaps that of the pads."""

    group: StrapFooting
    pads: tuple[SolvedFooting, ...]
    straps: tuple[Cage, ...]

    @property
    def dowels(self) -> list[Dowels]:
        return [one for pad in self.pads for one in pad.dowels]

    @property
    def parts(self) -> list[Part]:
        pads = (
            Part(one.cage, pad, pad_name(i))
            for i, (one, pad) in enumerate(zip(self.pads, self.group.pads, strict=True))
        )
        return [*pads, *(Part(cage, None, strap_name(i)) for i, cage in enumerate(self.straps))]

    @property
    def cage(self) -> Cage:
        parts = trimmed([*(pad.cage for pad in self.pads), *self.straps])
        return Cage(tuple(s for part in parts for s in part.solids), tuple(b for part in parts for b in part.bars))


def pad_name(number: int) -> str:
    return f"pad {number + 1}"


def strap_name(number: int) -> str:
    return f"strap {number + 1}"


def _seated(group: StrapFooting) -> StrapFooting:
    """With each column on the straps that pass under it, and each pad's loads as they leave them."""
    numbers, pads = iter(range(len(group.columns))), []
    for pad in group.pads:
        columns = []
        for column, n in zip(pad.columns, numbers, strict=False):
            x, y = (next((s.sides for s in group.straps if s.axis == a and n in s.carried), None) for a in (0, 1))
            over = tuple((strap.axis, strap.sides) for strap in group.straps if n in strap.columns)
            columns.append(replace(column, straps=(x, y), base=group.top if over else None, over=over))
        pads.append(replace(pad, columns=tuple(columns)))
    return balanced(replace(group, pads=tuple(pads)))


def _by_pad(group: StrapFooting, dowels: Sequence[Dowels]) -> list[tuple[Dowels, ...]]:
    each = iter(dowels)
    return [tuple(next(each) for _ in pad.columns) for pad in group.pads]


def _shape(group: StrapFooting) -> object:
    return group.top, group.straps, [(pad.size, pad.centre, pad.h) for pad in group.pads]


def _no_smaller(pad: Footing) -> Footing:
    return replace(pad, problem=replace(pad.problem, least=pad.size))


def outlined(blank: StrapFooting, dowels: Sequence[Dowels]) -> StrapFooting:
    """With the least plans that suit the soil. `blank` has pads with no sizes, and straps with no sides."""
    code, own = blank.problem.materials.code, _by_pad(blank, dowels)
    soffit = code.length(4, 100) - blank.problem.depth
    pads = tuple(replace(pad, size=(0.0, 0.0), centre=pad.columns[0].at) for pad in blank.pads)
    group = replace(blank, pads=pads, soffit=soffit, top=min(blank.highest, soffit + code.length(18, 450)))
    group = replace(group, straps=tuple(with_width(group, strap, least_width(group)) for strap in group.straps))
    for _ in range(_MOST_TURNS):
        before, found = _shape(group), map(least_plan, (group := _seated(group)).pads, own)
        if _shape(group := replace(group, pads=tuple(map(_no_smaller, found)))) == before:
            break
    return group


def _settled(group: StrapFooting, dowels: Sequence[Dowels]) -> tuple[StrapFooting, list[SolvedFooting]]:
    """Sizes only grow, so the turns come to an end."""
    own = _by_pad(group, dowels)
    for _ in range(_MOST_TURNS):
        group = _seated(with_sections(_seated(group)))
        solved = [solve_footing(pad, *theirs) for pad, theirs in zip(group.pads, own, strict=True)]
        before, group = _shape(group), replace(group, pads=tuple(_no_smaller(one.footing) for one in solved))
        if _shape(group) == before and _shape(with_sections(group)) == before:
            break
    return _seated(group), solved


def _strap_cage(
    group: StrapFooting, number: int, laid: dict[int, Cage], others: Sequence[BarSet]
) -> tuple[Cage, float]:
    """The first that passes, or the nearest to it; and how far that is from passing."""
    strap, found = group.straps[number], []
    met = [cage for i, cage in laid.items() if set(group.straps[i].columns) & set(strap.columns)]
    # It passes inside the stirrups and the bars of a strap that it meets.
    inset = max(
        (
            max(bars.size.diameter for bars in cage.with_role("top", "bottom"))
            + cage.with_role("stirrup")[0].size.diameter
            for cage in met
        ),
        default=0.0,
    )
    others = [*others, *(bars for cage in met for bars in cage.bars if bars.role != "stirrup")]
    for bars in list(strap_bars(group, strap))[:_BARS_TRIED]:
        cage = detail_strap(group, strap, bars, inset and max(0.0, inset - bars.stirrups.size.diameter), others)
        own = set(map(id, cage.bars))
        hits = [c for c in clashes([*cage.bars, *others], CHORD_ERROR) if own & {id(c.one), id(c.other)}]
        found.append((cage, excess(verify_strap(group, strap, cage, "").failures) + bool(hits)))
        if not found[-1][1]:
            break
    return min(found, key=lambda pair: pair[1])


def _detailed(group: StrapFooting, pads: Sequence[SolvedFooting]) -> tuple[tuple[Cage, ...], list[float]]:
    """Straps along x are laid first."""
    laid, shortfalls = dict[int, Cage](), [0.0] * len(group.straps)
    for number in sorted(range(len(group.straps)), key=lambda number: group.straps[number].axis):
        under = [
            one
            for one, pad in zip(pads, group.pads, strict=True)
            if any(group.pad_of(n) is pad for n in group.straps[number].columns)
        ]
        laid[number], shortfalls[number] = _strap_cage(
            group, number, laid, [bars for one in under for bars in one.cage.bars]
        )
    crossing = [bars for i, cage in laid.items() if group.straps[i].axis for bars in cage.with_role("top", "bottom")]
    cages = (laid[i] if strap.axis else giving_way(laid[i], crossing) for i, strap in enumerate(group.straps))
    return tuple(cages), shortfalls


def likely_top(blank: StrapFooting, dowels: Sequence[Dowels]) -> float:
    """Of the straps, before any bars are worked out."""
    return with_sections(_seated(outlined(blank, dowels))).top


def solve_straps(blank: StrapFooting, dowels: Sequence[Dowels], least_top: float = -math.inf) -> SolvedStrapFooting:
    """A strap whose bars do not fit is made wider."""
    code, group, found = blank.problem.materials.code, outlined(blank, dowels), []
    group = replace(group, top=max(group.top, min(least_top, group.highest)))
    for _ in range(_MOST_WIDENINGS):
        group, solved = _settled(group, dowels)
        cages, shortfalls = _detailed(group, solved)
        found.append((sum(shortfalls), SolvedStrapFooting(group, tuple(solved), cages)))
        wider = (
            with_width(group, s, s.width + code.length(2, 50)) if short else s
            for s, short in zip(group.straps, shortfalls, strict=True)
        )
        if (straps := tuple(wider)) == group.straps:
            break
        group = replace(group, straps=straps)
    return min(found, key=lambda pair: pair[0])[1]


def _of_pad(name: str, verdict: Verdict) -> Verdict:
    def named(where: str) -> str:
        return name if where in ("", "footing") else f"{name} {where}"

    return Verdict(
        tuple(replace(check, where=named(check.where)) for check in verdict.checks),
        {named(where): values for where, values in verdict.sections.items()},
        tuple(replace(step, where=named(step.where)) for step in verdict.steps),
        tuple(replace(diagram, title=f"{diagram.title}, {name}") for diagram in verdict.diagrams),
    )


def verify_straps(solved: SolvedStrapFooting) -> Verdict:
    """The pads are checked under the loads that the straps give them, and cover and clashes on the whole."""
    group, parts = balanced(solved.group), []
    for number, (pad, one) in enumerate(zip(group.pads, solved.pads, strict=True)):
        verdict = with_working(pad, strength_of(pad, one.cage))
        parts.append(
            _of_pad(pad_name(number), replace(verdict, checks=(*verdict.checks, footing_weight_check(pad, one.cage))))
        )
    for number, (strap, cage) in enumerate(zip(group.straps, solved.straps, strict=True)):
        parts.append(verify_strap(group, strap, cage, strap_name(number)))
    fixing: Iterator[Check] = fixing_of(group.problem, group.pads, solved.cage, min(one.cover for one in solved.dowels))
    return Verdict(
        worst_of_each([*(check for part in parts for check in part.checks), *fixing]),
        {where: values for part in parts for where, values in part.sections.items()},
        tuple(step for part in parts for step in part.steps),
        tuple(diagram for part in parts for diagram in part.diagrams),
    )


def strap_member(solved: SolvedStrapFooting, name: str) -> Member:
    """Its values are those of the first pad under a column that a strap carries."""
    group, verdict, m = solved.group, verify_straps(solved), solved.group.problem.materials
    outer = next(i for i, pad in enumerate(group.pads) if pad.is_strapped(0) or pad.is_strapped(1))
    pads = ", ".join(dict.fromkeys(size_and_bars(pad)[0] for pad in solved.pads))
    straps = ", ".join(
        dict.fromkeys(f"{m.units.size(one.width)} x {m.units.size(group.depth)}" for one in group.straps)
    )
    tops = ", ".join(dict.fromkeys(f"{cage.bars[0].count}-{cage.bars[0].size}" for cage in solved.straps))
    notices = () if all(one.bars for one in solved.dowels) else (no_dowels_notice(name),)
    return Member(
        name, name, "footing", f"{pads}; strap {straps}", f"{tops} on top of the strap", solved.cage,
        {"type": "strap", **verdict.sections[pad_name(outer)]}, verdict.sections,
        advised(verdict.checks, faults(verdict), _STRAP_ADVICE), notices,
        steps=verdict.steps, diagrams=verdict.diagrams, yield_strengths=(m.fy, m.fyt),
    )  # fmt: skip
