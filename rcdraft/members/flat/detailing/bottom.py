"""A deck's bottom bars: those through the columns' cores, a mesh, trimmers, and more bars where strips need them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from itertools import pairwise

import numpy as np

from rcdraft.aci318 import anchorage, flat_slabs, flexure
from rcdraft.members.flat.actions.deck import DeckActions
from rcdraft.members.flat.design import NUDGE
from rcdraft.members.flat.detailing.added import close_gaps, make_up
from rcdraft.members.flat.detailing.lanes import EVERYWHERE, Group, Lanes
from rcdraft.members.flat.problem.cores import core_of
from rcdraft.members.flat.problem.strips import Strip, whole_strips
from rcdraft.members.flat.steel import ADDED, INTEGRITY, MESH, TRIMMER, is_top_cast, needed_steel
from rcdraft.structure.holes import clear_of_supports, void_of
from rcdraft.structure.line import SIDES, Face, inward
from rcdraft.structure.opening import Rectangle, Stretch
from rcdraft.units import round_up

_SAME_TRACK = 100.0
_TRIMMERS_APART, _MOST_TRIMMERS, _ONE_TRIMMER = 75.0, 6, 300.0  # the last is the side of a hole that needs no more


def _shared_cores(lanes: Lanes, axis: int) -> Iterator[Stretch]:
    """Columns in a row share their bars, as long as their cores leave room for those in common."""
    deck, room = lanes.deck, 6 * lanes.choice.integrity(axis).diameter
    cores = sorted(core_of(deck, node, lanes.uprights)[1 - axis] for node in deck.heads if deck.is_bare(node, axis))
    while cores:
        low, high = cores.pop(0)
        while cores and min(high, cores[0][1]) - cores[0][0] >= min(room, high - low - 1):
            low, high = cores[0][0], min(high, cores.pop(0)[1])
        yield low, high


def lay_integrity(lanes: Lanes, axis: int) -> None:
    """8.7.4.2.2"""
    size = lanes.choice.integrity(axis)
    for low, high in _shared_cores(lanes, axis):
        group = Group("bottom", axis, INTEGRITY, size, EVERYWHERE, low, hooked=True)
        within, left = (low + size.radius, high - size.radius - size.diameter), flat_slabs.INTEGRITY_BARS
        offered = [low + share * (high - low) for share in (0.3, 0.7, 0.5, 0.85, 0.15, 0.6, 0.4)]
        lengths = [sum(one.ends[1] - one.ends[0] for one in lanes.pieces(group, at)) for at in offered]
        for at, _ in sorted(zip(offered, lengths, strict=True), key=lambda pair: -round(pair[1], -2)):
            left -= bool(left) and lanes.lay(group, at, high - low, within)


def lay_mesh(lanes: Lanes, axis: int) -> None:
    """A bar runs along each edge of the slab, and those between are evenly spaced."""
    bars, deck = lanes.choice.mesh[axis], lanes.deck
    group = Group("bottom", axis, MESH, bars.size, EVERYWHERE, spacing=bars.spacing, hooked=deck.is_intermediate(axis))
    (below, above), tracks = lanes.margins(group), list[float]()
    for at in sorted(at + (below if way > 0 else -above) for at, way in deck.outer_footprint.edges(axis)):
        tracks += [at] * (not tracks or at - tracks[-1] >= _SAME_TRACK)
    for low, high in pairwise(tracks.copy()):
        tracks += np.linspace(low, high, math.ceil((high - low) / bars.spacing - 1e-6) + 1)[1:-1].tolist()
    for at in sorted(tracks):
        lanes.lay(group, at, max(bars.spacing / 2, 2 * NUDGE))
    if not lanes.choice.mesh_is_given:
        close_gaps(lanes, group)


def _past_columns(lanes: Lanes, face: Face, axis: int, void: Rectangle, past: float) -> Stretch:
    """A top trimmer that reaches a column's band takes room there, so it is made to be developed at both faces."""
    deck, (start, end), (low, high) = lanes.deck, void[axis], void[1 - axis]
    for area in map(deck.bearing, deck.heads if face == "top" else ()):
        reach = flat_slabs.TRANSFER_REACH * deck.h + _ONE_TRIMMER
        is_beside = area[1 - axis][0] - reach < high and low < area[1 - axis][1] + reach
        if is_beside and area[axis][0] - 2 * past < void[axis][1] and void[axis][0] < area[axis][1] + 2 * past:
            start, end = min(start, area[axis][0]), max(end, area[axis][1])
    return start - past, end + past


def lay_trimmers(lanes: Lanes, face: Face, axis: int) -> None:
    """Each side of a hole that has no beam or wall gets half of the mesh that the hole cuts, or two top bars."""
    deck, choice = lanes.deck, lanes.choice
    size = choice.light[axis] if face == "top" else choice.integrity(axis)
    past = round_up(
        anchorage.ld(deck.materials, size, is_top_cast(deck, face)) + deck.h, deck.practice.rounding.cut_off
    )
    for opening in dict.fromkeys(hole.opening for hole in deck.floor.holes):
        void, clear = void_of(deck.sized, opening), clear_of_supports(deck.sized, opening.area)
        low, high = void[1 - axis]
        cut = choice.mesh[axis].area_in(high - low) / size.area * (face == "bottom")
        count = min(max(math.ceil(cut / 2), 1 + (high - low > _ONE_TRIMMER)), _MOST_TRIMMERS)
        for side in (side for side in SIDES if clear[1 - axis][side] == opening.area[1 - axis][side]):
            group = Group(face, axis, TRIMMER, size, _past_columns(lanes, face, axis, void, past), (opening, side))
            first = void[1 - axis][side] - inward(side) * (lanes.margins(group)[1 - side] + 0.01)
            for number in range(count):
                lanes.lay(group, first - inward(side) * number * _TRIMMERS_APART, 2 * _TRIMMERS_APART)


def _added(lanes: Lanes, whole: tuple[Strip, ...], hooked: bool, at: float) -> Group:
    """In a column strip they are continuous (8.7.4.2.1). In a middle strip they run from support to support."""
    axis, along = whole[0].axis, EVERYWHERE
    size = lanes.choice.mesh[axis].size
    if whole[0].kind == "middle":
        lines = sorted({lanes.deck.floor.grid.point(hold.node)[axis] for strip in whole for hold in strip.holds})
        room = anchorage.ld(lanes.deck.materials, size, False)
        before, after = [x for x in lines[1:] if x < at - room], [x for x in lines[:-1] if x > at + room]
        along = max(before, default=along[0]), min(after, default=along[1])
    return Group("bottom", axis, ADDED, size, along, whole[0].across, hooked=hooked)


def lay_added(lanes: Lanes, actions: DeckActions, axis: int) -> None:
    deck, d = lanes.deck, lanes.choice.depth("bottom", axis)
    for whole in whole_strips(actions.along(axis)):
        middle = (whole[0].across[0] + whole[-1].across[1]) / 2
        group_at = partial(_added, lanes, whole, bool(actions.sways) and whole[0].kind == "column")
        for own in map(actions.strips.__getitem__, whole):
            needed = needed_steel(deck.materials, own.sections, "bottom", d, own.moments["bottom"])
            make_up(lanes, "bottom", axis, own.strip.across, own.at, needed, group_at, middle)
            least = flexure.least_slab_ratio(deck.materials) * own.sections.gross * own.is_peak
            make_up(lanes, "bottom", axis, own.strip.across, own.at, least, group_at, middle, developed=False)
