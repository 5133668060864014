"""A deck's concrete and level bars."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from rcdraft.cage.contact import all_pieces, deepest_into
from rcdraft.cage.joining import solids_of
from rcdraft.cage.model import BarSet, Role, Solid
from rcdraft.members.common.hooks import Hook
from rcdraft.members.flat.actions.deck import DeckActions
from rcdraft.members.flat.actions.transfer import TransferBand
from rcdraft.members.flat.design import Choice
from rcdraft.members.flat.detailing import bottom, ribs
from rcdraft.members.flat.detailing.lanes import Group, Lanes, Obstacle
from rcdraft.members.flat.detailing.rib_stirrups import rib_stirrups
from rcdraft.members.flat.detailing.seismic import lay_for_earthquakes
from rcdraft.members.flat.detailing.shapes import bar_sets, lapped, top_hook
from rcdraft.members.flat.detailing.top import TopLayer
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.problem.domes import domes_of
from rcdraft.members.flat.problem.strips import support_lines
from rcdraft.members.flat.steel import MESH, TRIMMER, Piece
from rcdraft.rebar import BarSize
from rcdraft.structure.grid import AXES
from rcdraft.structure.holes import shape_of, voids
from rcdraft.structure.opening import Rectangle

_LEANS = (0.0, 0.3, 0.5, 0.65, 0.8, 0.9, 0.96, 1.0)


def deck_solids(deck: Deck) -> dict[int, list[Solid]]:
    """By table. A drop or a capital goes with the first that touches its column."""
    found, h = {}, deck.h
    for slab in deck.slabs:
        plan, flange = deck.sized.outline(slab).difference(voids(deck.sized)), deck.bodies[0].flange
        found[slab] = list(solids_of(plan, (-flange, 0.0)))
        if domes := domes_of(deck):
            found[slab] += solids_of(plan.difference(domes.hollow), (-h, -flange))
    for node in deck.heads:
        top = -h
        for area, depth in filter(None, (deck.drops.get(node), deck.capitals.get(node))):
            found[deck.panels_at(node)[0].slab] += solids_of(shape_of(area) & deck.concrete, (top - depth, top))
            top -= depth
    return found


def _turned_up(deck: Deck, axis: int, piece: Piece, others: Sequence[BarSet]) -> list[BarSet]:
    """A bottom bar whose hooks lean as little as lets them pass the other bars, within the concrete."""
    hook, tried = Hook.standard(deck.materials.code, piece.size, 180, 1), list[tuple[bool, float, int, list[BarSet]]]()
    room, obstacles = -deck.cover - piece.z + piece.size.radius, all_pieces(others)
    for lean in (way * lean for lean in _LEANS for way in (1, -1)):
        leaning = replace(hook, lean=lean)
        tail, side = piece.across + lean * (hook.height - piece.size.diameter), deck.cover + piece.size.radius
        runs = deck.footprint.runs(axis, (tail - side, tail + side))
        tips = (tip for tip, hooked in zip(piece.ends, piece.hooked, strict=True) if hooked)
        inside = all(any(low < tip < high for low, high in runs) for tip in tips) and leaning.upright <= room
        sets = list(bar_sets("bottom", axis, [piece], leaning))
        tried.append((not inside, deepest_into(sets, *obstacles)[0], len(tried), sets))
        if inside and tried[-1][1] < 0.5:
            break
    return min(tried)[-1]


def _in_sets(bars: Sequence[BarSet], axis: int) -> list[BarSet]:
    """Single bars of one shape, joined."""
    found: dict[object, BarSet] = {}
    for one in bars:
        across = one.path[0][1 - axis]
        key = tuple((round(p[axis], 2), round(p[1 - axis] - across, 2), round(p[2], 2)) for p in one.path)
        if first := found.get(key):
            shift = across - first.path[0][1 - axis]
            one = replace(first, offsets=(*first.offsets, (shift * axis, shift * (1 - axis), 0.0)))
        found[key] = one
    return list(found.values())


def _cut_to_stock(deck: Deck, group: Group, pieces: Sequence[Piece]) -> Iterator[Piece]:
    """Bottom bars are lapped over supports, and top bars between them."""
    places = [deck.floor.grid.lines[group.axis][line] for line in support_lines(deck, group.axis)]
    places = places if group.face == "bottom" else [(a + b) / 2 for a, b in pairwise(places)]
    return (part for piece in pieces for part in lapped(deck, group.face, piece, places))


def _upright(deck: Deck, bar: Obstacle) -> BarSet:
    x, y, radius = bar
    return BarSet("vertical", BarSize(2 * radius, math.pi * radius**2, ""), ((x, y, -deck.h), (x, y, 0.0)))


def _bars(lanes: Lanes) -> list[BarSet]:
    deck, found, turned_up = lanes.deck, list[BarSet](), []
    for group, pieces in lanes.groups.items():
        parts = list(_cut_to_stock(deck, group, pieces))
        role: Role = "trimmer" if group.rule == TRIMMER else group.face
        turned_up.append((group.axis, [part for part in parts if group.hooked and any(part.hooked)]))
        apart = 2.6 * group.spacing if group.rule == MESH else math.inf
        plain = [part for part in parts if part not in turned_up[-1][1]]
        found += bar_sets(role, group.axis, plain, top_hook(lanes.choice, group.axis, group.size), apart)
    uprights = [_upright(deck, bar) for bar in lanes.uprights]
    for axis, pieces in turned_up:
        own: list[BarSet] = []
        for piece in pieces:
            near = [bars for bars in (*found, *uprights) if _passes_near(bars, axis, piece.across)]
            own += _turned_up(deck, axis, piece, [*near, *own])
        found += _in_sets(own, axis)
    return sorted(found, key=lambda bars: ("bottom", "top", "trimmer").index(bars.role))


def _passes_near(bars: BarSet, axis: int, across: float) -> bool:
    places = [
        point[1 - axis] + offset[1 - axis] for point in bars.path for offset in (bars.offsets[0], bars.offsets[-1])
    ]
    return min(places) - 400 < across < max(places) + 400


def deck_bars(
    actions: DeckActions,
    choice: Choice,
    bands: Sequence[TransferBand],
    uprights: Sequence[Obstacle],
    weak_heads: Sequence[Rectangle] = (),
) -> list[BarSet]:
    """The ribs that leave a waffle's `weak_heads` get stirrups."""
    lanes, domes = Lanes(choice, uprights), domes_of(actions.deck)
    for axis in AXES:
        if domes:
            ribs.lay_ribs(lanes, actions, domes, axis)
            ribs.lay_solid_parts(lanes, domes, axis)
            ribs.lay_round_holes(lanes, domes, axis)
            ribs.lay_topping(lanes, domes, axis)
        else:
            bottom.lay_integrity(lanes, axis)
            bottom.lay_mesh(lanes, axis)
            bottom.lay_trimmers(lanes, "bottom", axis)
        if not (choice.mesh_is_given or domes):
            bottom.lay_added(lanes, actions, axis)
        bottom.lay_trimmers(lanes, "top", axis)
        TopLayer(lanes, actions, axis, bands).lay()
        if lanes.deck.is_intermediate(axis) and not (choice.given_top or choice.mesh_is_given):
            lay_for_earthquakes(lanes, actions, axis, bands)
    return _bars(lanes) + (rib_stirrups(lanes, actions, domes, weak_heads) if domes else [])
