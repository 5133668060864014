"""A building's solved decks as its members, named and marked, and what draws them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from rcdraft.aci318 import loads
from rcdraft.cage.model import BarSet, Cage, Placement
from rcdraft.calculation import STAGES
from rcdraft.members.common.naming import type_names
from rcdraft.members.flat.checks.calculation import METHODS
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.problem.thickness import bays_of
from rcdraft.members.flat.solve.deck import SolvedDeck
from rcdraft.members.flat.views.deck import DeckViews
from rcdraft.report import Member
from rcdraft.schedule.marks import marked


def _cage(solved: SolvedDeck, slab: int) -> Cage:
    """A set of bars belongs to the slab in which its middle lies."""
    deck = solved.actions.deck

    def owner(bars: BarSet) -> int:
        x, y, _ = (np.mean(bars.path, axis=0) + np.mean(bars.offsets, axis=0)).tolist()
        return deck.panel_near(x, y).slab

    return Cage(
        tuple(solved.solids[slab]), tuple(bars for bars in solved.bars if not deck.slabs[1:] or owner(bars) == slab)
    )


def _in_brief(solved: SolvedDeck) -> str:
    units = solved.actions.deck.materials.units
    mesh = " and ".join(dict.fromkeys(f"{bars.size} @ {units.size(bars.spacing)}" for bars in solved.choice.mesh))
    if solved.actions.deck.tables[0].ribs:
        mesh = " and ".join(map(str, sorted({bars.size for bars in solved.bars if bars.role == "bottom"})))
    top = " and ".join(map(str, sorted({bars.size for bars in solved.bars if bars.role == "top"})))
    roles = {bars.role for bars in solved.bars}
    return f"{mesh} bottom, {top} top" + "".join(f", {role}s" for role in ("stud", "stirrup") if role in roles)


def _member(deck: Deck, solved: SolvedDeck, slab: int, name: str, cage: Cage) -> Member:
    found, floor, body, table = solved.found, deck.floor, deck.sized.slabs[slab], deck.project.file.slab[slab]

    def is_own(where: str) -> bool:
        return where not in found.points or not deck.slabs[1:] or deck.panel_near(*found.points[where]).slab == slab

    values = {
        "h": deck.h,
        "h_min": max(bay.least for bay in bays_of(deck) if bay.panel.slab == slab),
        "wu": loads.factored(body.dead, body.live),
        "analysis": solved.actions.method,
        **{key: list(block) for key, block in (("drop", body.drop), ("capital", body.capital)) if block},
    }
    return Member(
        id=name + f", {floor.name}" * (len(deck.project.file.level) > 1),
        name=name,
        kind="slab",
        size=deck.materials.units.size(deck.h)
        + (" waffle" if table.ribs else " thick")
        + ", with drops" * bool(body.drop),
        bars=_in_brief(solved),
        cage=cage.placed(Placement((0.0, 0.0, floor.z))),
        values=values,
        sections={where: one for where, one in found.sections.items() if is_own(where)},
        checks=tuple(check for check in found.checks if is_own(check.where)),
        notices=tuple(found.notices) * (slab == deck.slabs[0]),
        level=floor.name,
        at=", ".join(table.over),
        steps=tuple(sorted((s for s in found.steps if is_own(s.where)), key=lambda step: STAGES.index(step.stage))),
        diagrams=tuple(found.diagrams),
    )


def deck_members(
    decks: Sequence[tuple[Deck, SolvedDeck]], taken: set[str]
) -> tuple[Mapping[tuple[int, int], Member], list[DeckViews]]:
    """Keyed by level and table. Decks with the same concrete and bars share their names and their drawings."""
    cages = [{slab: _cage(solved, slab) for slab in deck.slabs} for deck, solved in decks]
    types = list(dict.fromkeys(pair for own in cages for pair in own.items()))
    names = dict(
        zip(types, type_names([decks[0][0].project.file.slab[slab].name for slab, _ in types], taken), strict=True)
    )
    members, drawn = {}, dict[object, DeckViews]()
    for (deck, solved), own in zip(decks, cages, strict=True):
        named = {names[slab, cage]: marked(cage, names[slab, cage]) for slab, cage in own.items()}
        for slab, (name, cage) in zip(own, named.items(), strict=True):
            members[deck.floor.index, slab] = _member(deck, solved, slab, name, cage)
        method, strips = METHODS[solved.actions.method], tuple(solved.actions.strips)
        views = DeckViews(deck, {}, named, strips, solved.heads, solved.choice.outer, method, solved.found.points)
        views = drawn.get(key := (*named, deck.floor.loads.on_slabs), views)
        drawn[key] = replace(views, levels={**views.levels, deck.floor.name: deck.floor.z})
    return members, list(drawn.values())
