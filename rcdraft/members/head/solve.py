"""One head: its concrete is checked, and given studs or stirrups where it is not enough."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from rcdraft.cage.model import BarSet
from rcdraft.calculation import Step
from rcdraft.checks import Check, Notice, excess
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.head.checks.inspection import inspect_head
from rcdraft.members.head.checks.legs import rails_of
from rcdraft.members.head.design import LONGEST_RAIL, layouts, needs_reinforcement, price
from rcdraft.members.head.detailing.room import lines_near
from rcdraft.members.head.detailing.stirrups import stirrups
from rcdraft.members.head.detailing.studs import studs
from rcdraft.members.head.problem import Head

_MOST_LAYOUTS = 8
_COMPARED = 3  # that pass: what a layout costs is known only once it lies among the bars
_MOST_LENGTHENINGS = 6
_OF_THE_CONCRETE = {"punching-limit", "punching-depth"}  # no other layout would mend these


@dataclass(frozen=True)
class SolvedHead:
    """`bars` join the slab's cage. The rest joins the slab's own results."""

    checks: tuple[Check, ...] = ()
    sections: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    bars: tuple[BarSet, ...] = ()
    steps: tuple[Step, ...] = ()
    notices: tuple[Notice, ...] = ()


def _trials(head: Head, bars: Sequence[BarSet]) -> Iterator[tuple[tuple[BarSet, ...], Verdict]]:
    """Rails that had to move aside, or to stop at an opening, may need to be longer than was reckoned."""
    d, lay = head.d_at_column, studs if head.kind == "studs" else stirrups
    near = [one for one, _ in lines_near(head, bars, (LONGEST_RAIL + 3) * d)]
    for layout in islice(layouts(head), _MOST_LAYOUTS):
        for _ in range(_MOST_LENGTHENINGS):
            own = tuple(replace(one, rules=(head.where, head.where)) for one in lay(head, layout, near))
            yield own, (verdict := inspect_head(head, own, near))
            failed = {check.where for check in verdict.failures if check.id not in _OF_THE_CONCRETE}
            if f"{head.where} outside the {head.kind}" not in failed or head.where in failed:
                break
            if (layout := replace(layout, reach=layout.reach + layout.spacing)).reach > (LONGEST_RAIL + 1) * d:
                return


def _price(head: Head, own: Sequence[BarSet]) -> float:
    rails = rails_of(head, own)
    return sum(price(rail.size, len(rail.stations), len(rail.runs) - 2) for rail in rails)


def solve_head(head: Head, bars: Sequence[BarSet]) -> SolvedHead:
    """`bars` are those that stand already: the slab's, and the uprights of its columns."""
    plain, tried, sound = inspect_head(head), [], 0
    given = {check.where for check in plain.failures if check.where != head.where}
    for own, verdict in _trials(head, bars) if needs_reinforcement(head) else ():
        tried += [(own, verdict)] * bool(own)
        sound += bool(own) and all(check.where in given or check.id in _OF_THE_CONCRETE for check in verdict.failures)
        if sound == _COMPARED:
            break
    own, verdict = min(tried, key=lambda one: (excess(one[1].failures), _price(head, one[0])), default=((), plain))
    return SolvedHead(verdict.checks, verdict.sections, own, verdict.steps)
