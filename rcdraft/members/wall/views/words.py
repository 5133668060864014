"""A wall's bars in words."""

from __future__ import annotations

from collections.abc import Sequence

from rcdraft.cage.model import BarSet
from rcdraft.drafting.bars import marks_of
from rcdraft.drafting.look import Look
from rcdraft.members.wall.problem.wall import CROSS_TIE, END, FACE, HOOP, U_BAR, WEB, WEB_TIE

_SPACED = {
    WEB: "vert. each face",
    FACE: "horiz. each face",
    U_BAR: "U-bars",
    HOOP: "hoops",
    CROSS_TIE: "cross-ties",
    WEB_TIE: "cross-ties on every pair",
}


def described(look: Look, sets: Sequence[BarSet], count: int = 0) -> str:
    """Of sets of one kind, with all their marks. End bars are counted, unless their `count` is given."""
    first, is_starter = sets[0], sets[0].role == "starter"
    if first.rules[0] == END:
        words = f"{count or sum(bars.count for bars in sets)}-{first.size}" + " starters" * is_starter
    else:
        noun = "starters each face" if is_starter else _SPACED[first.rules[0]]
        words = f"{look.spaced(first.size, first.spacing or 0.0)} {noun}"
    return look.marked(words, *marks_of(sets))


def by_kind(sets: Sequence[BarSet]) -> list[list[BarSet]]:
    """Those that are described together."""
    found: dict[object, list[BarSet]] = {}
    for bars in sets:
        found.setdefault((bars.role, bars.rules[0], bars.size, bars.spacing), []).append(bars)
    return list(found.values())
