"""A waffle's own bars: those in its ribs and solid parts, and the mesh of its topping."""

from __future__ import annotations

import math
from itertools import pairwise, product

import numpy as np

from rcdraft.aci318 import flexure, placing, slabs
from rcdraft.members.flat.actions.deck import DeckActions
from rcdraft.members.flat.actions.envelope import StripActions
from rcdraft.members.flat.actions.ribs import (
    strips_over,
)
from rcdraft.members.flat.design import NUDGE
from rcdraft.members.flat.design.ribs import beside_one, rib_sizes, spread_of, steel_in_a_rib
from rcdraft.members.flat.detailing.lanes import EVERYWHERE, Group, Lanes
from rcdraft.members.flat.problem.cores import core_of
from rcdraft.members.flat.problem.domes import Domes, Rib
from rcdraft.members.flat.problem.strips import support_lines
from rcdraft.members.flat.steel import IN_SPAN, INTEGRITY, RIB, SOLID, TOPPING, TRIMMER, anchorages, needed_steel
from rcdraft.rebar import BarSize, Spaced
from rcdraft.structure.grid import Node
from rcdraft.structure.holes import void_of
from rcdraft.structure.line import SIDES, inward
from rcdraft.structure.opening import Stretch
from rcdraft.units import round_down

_WIDEST_IN_A_RIB = 300.0
_ALONE = 1.15  # what one bar costs, over a pair of the same area
_MOST_SIZES = 4
_MOST_TRIMMERS, _TRIMMERS_APART, _KEPT_OFF = 6, 60.0, 200.0
_MOST_ROUNDS, _LEAST_RISE = 4, 1.15
_SHORT_OF_A_LINE = 0.1  # of the span; Fig. 8.7.4.1.3 allows 0.15


def _between_the_faces(lanes: Lanes, rib: Rib, size: BarSize) -> Stretch:
    """For the middle of a bar whose laps lie on its higher side."""
    deck, (below, above) = lanes.deck, lanes.margins(Group("bottom", rib.axis, RIB, size, EVERYWHERE))
    (low, high), side = deck.footprint.extent(1 - rib.axis), deck.cover + size.radius
    return max(rib.faces[0] + side, low + below), min(rib.faces[1] - side - size.diameter, high - above)


def _columns_on(lanes: Lanes, rib: Rib) -> list[Node]:
    deck, (low, high) = lanes.deck, rib.faces
    return [
        n for n in deck.heads if low < deck.sized.column_centre(n)[1 - rib.axis] < high and deck.is_bare(n, rib.axis)
    ]


def _cores(lanes: Lanes, rib: Rib) -> list[Stretch]:
    return [core_of(lanes.deck, node, lanes.uprights)[1 - rib.axis] for node in _columns_on(lanes, rib)]


def _places(lanes: Lanes, rib: Rib, size: BarSize, wanted: int) -> list[float]:
    """For up to that many bars: clear of the columns' bars, and with two of them through each column's core."""
    (low, high), cores = _between_the_faces(lanes, rib, size), _cores(lanes, rib)
    pitch, free = (
        2 * size.diameter + placing.clear_spacing(lanes.deck.materials, size),
        np.append(np.arange(low, high, 0.5), max(low, high)),
    )
    for bar in lanes.uprights:
        free = free[np.abs(free + size.radius - bar[1 - rib.axis]) >= size.diameter + bar[2] + 0.5]
    first, last = (
        max([low, *(a + size.radius for a, _ in cores)]),
        min([high, *(b - 3 * size.radius for _, b in cores)]),
    )
    ideal = [first, last] * bool(cores) + (np.linspace(low, high, wanted).tolist() if wanted > 1 else [low])
    found: list[float] = []
    for at in ideal:
        if len(free) and len(found) < max(wanted, 2 * bool(cores)):
            found.append(float(free[np.abs(free - at).argmin()]))
            free = free[np.abs(free - found[-1]) >= pitch - 1e-6]
    return sorted(found)


def _room_for_hooks(lanes: Lanes, rib: Rib) -> float:
    """The least length that its bars have past the face of a column, on their way to an edge."""
    deck, axis, found = lanes.deck, rib.axis, [math.inf]
    for low, high in (deck.column(node)[axis] for node in _columns_on(lanes, rib)):
        for start, end in deck.footprint.runs(axis, rib.faces, whole=False):
            found += [high - start, end - low] * (start < high and low < end)
    return min(found) - deck.cover - deck.practice.rounding.bar_length / 2


def _bars_of(lanes: Lanes, domes: Domes, rib: Rib, needed: float) -> tuple[BarSize, list[float]]:
    """Of one size: the lightest that have the area, with a little more worth paying for a pair.

    Those that pass through columns must first of all be two, and be anchored there.
    """
    deck, given, least = lanes.deck, lanes.choice.mesh[rib.axis], math.ceil(rib.width / _WIDEST_IN_A_RIB)
    if lanes.choice.mesh_is_given:
        return given.size, _places(lanes, rib, given.size, max(least, round(domes.ribs.spacing / given.spacing)))
    options, in_a_core, room = [], 2 * bool(_cores(lanes, rib)), _room_for_hooks(lanes, rib)
    sizes = rib_sizes(deck, given.size)
    # Of many sizes every other one is enough, and they are then not mistaken for one another.
    sizes = sizes[::-2] if len(sizes) > _MOST_SIZES and not in_a_core else sizes
    for size, wanted in product(sizes, range(least, least + 1 + int(rib.width // 100))):
        area = size.area * len(places := _places(lanes, rib, size, wanted))
        pitch = float(np.diff(places).min(initial=200.0)) // 1
        is_loose = len(places) < in_a_core or anchorages(deck.materials, size, False, deck.cover, pitch)[1] > room
        cost = area * (_ALONE if len(places) == 1 else 1.0)
        options.append((is_loose, max(0.0, needed - area), cost, size, places))
    return min(options)[-2:]


def _lay_in_spans(lanes: Lanes, domes: Domes, rib: Rib, size: BarSize, run: int) -> None:
    """A second bar in a rib that has room for only one lap. It stops short of the inner lines of supports."""
    deck, step = lanes.deck, lanes.deck.practice.rounding.cut_off
    lines, at = [deck.floor.grid.lines[rib.axis][n] for n in support_lines(deck, rib.axis)], rib.faces[1] - deck.cover
    for a, b in pairwise(lines):
        short = round_down(_SHORT_OF_A_LINE * (b - a), step)
        along = a + short if a != lines[0] else EVERYWHERE[0], b - short if b != lines[-1] else EVERYWHERE[1]
        group = Group("bottom", rib.axis, IN_SPAN, size, along, run, spread_of(domes, rib))
        lanes.add(group, list(lanes.pieces(group, at - size.radius)))


def _lay_each(lanes: Lanes, domes: Domes, axis: int, needed: list[float]) -> None:
    """At least one bar of each is continuous, and hooked at the edges (8.8.1.6). Like ribs side by side make one set.

    What a rib on a line of columns has no room for goes into the ribs beside it.
    """
    ribs, run, last = domes.ribs_along(axis), 0, None
    chosen = {rib: _bars_of(lanes, domes, rib, needed[rib.number]) for rib in ribs if _cores(lanes, rib)}
    for rib, (size, places) in chosen.items():
        beside = [n for n in (rib.number - 1, rib.number + 1) if 0 <= n < len(ribs) and ribs[n] not in chosen]
        for number in beside:
            needed[number] += max(0.0, needed[rib.number] - size.area * len(places)) / len(beside)
    for rib in ribs:
        size, places = chosen.get(rib) or _bars_of(lanes, domes, rib, needed[rib.number])
        second = None
        if rib not in chosen and not lanes.choice.mesh_is_given and size.area * len(places) < needed[rib.number]:
            largest = lanes.choice.mesh[axis].size
            others = [one for one in beside_one(domes, largest) if largest.area + one.area > size.area * len(places)]
            if others and len(alone := _places(lanes, rib, largest, 1)) == 1:
                second = next((one for one in others if largest.area + one.area >= needed[rib.number]), others[-1])
                size, places = largest, alone
        form = INTEGRITY if rib in chosen else RIB, size, len(places), second, spread_of(domes, rib)
        run, last = run + (form != last), form
        group = Group("bottom", axis, form[0], size, EVERYWHERE, run, form[-1], hooked=True)
        for at in places:
            lanes.add(group, list(lanes.pieces(group, at)))
        if second:
            _lay_in_spans(lanes, domes, rib, second, run)


def _shortfall(lanes: Lanes, own: StripActions, d: float) -> float:
    """The steel that a strip needs over what it has, where that is worst."""
    m, layer, Mu = lanes.deck.materials, lanes.layer("bottom", own.strip.axis), own.moments["bottom"]
    least = flexure.least_slab_ratio(m) * own.sections.gross * (Mu > 0)
    shares, needed = layer.within(own.strip.across), needed_steel(m, own.sections, "bottom", d, Mu)
    pairs = (needed, layer.developed(own.at)), (least, layer.crossing(own.at))
    return max(float((area / (there @ shares).clip(1.0)).max()) for area, there in pairs)


def lay_ribs(lanes: Lanes, actions: DeckActions, domes: Domes, axis: int) -> None:
    """Where a hole cuts some ribs of a strip, or bars stop short, the ribs of that strip are given more."""
    ribs, d = domes.ribs_along(axis), lanes.choice.depth("bottom", axis)
    needed = np.array([steel_in_a_rib(actions, domes, rib, d) for rib in ribs])
    for _ in range(_MOST_ROUNDS):
        _lay_each(trial := Lanes(lanes.choice, lanes.uprights), domes, axis, needed.tolist())
        short = {strip: _shortfall(trial, actions.strips[strip], d) for strip in actions.along(axis)}
        ratios = np.array(
            [max((short[own.strip] for own, _ in strips_over(actions, rib)), default=0.0) for rib in ribs]
        )
        if ratios.max() <= 1:
            break
        needed *= np.where(ratios > 1, ratios.clip(_LEAST_RISE, 2.0), 1.0)
    _lay_each(lanes, domes, axis, needed.tolist())


def lay_solid_parts(lanes: Lanes, domes: Domes, axis: int) -> None:
    """A bottom bar between the ribs' own, wherever domes are left out. Each solid part has its own set."""
    size, short = lanes.choice.light[axis], lanes.deck.cover + lanes.deck.practice.rounding.bar_length
    first_rows: dict[Stretch, int] = {}
    for row, across in enumerate(domes.rows[1 - axis]):
        first_rows = {along: first_rows.get(along, row) for along in domes.solid_lengths(axis, row)}
        for (low, high), first in first_rows.items():
            lanes.lay(
                Group("bottom", axis, SOLID, size, (low + short, high - short), first), sum(across) / 2, 2 * NUDGE
            )


def lay_round_holes(lanes: Lanes, domes: Domes, axis: int) -> None:
    """Each side gets half of the bars that a hole cuts, as small bars that are anchored in the solid part round it."""
    deck, size, bars = lanes.deck, lanes.choice.light[axis], lanes.layer("bottom", axis).pieces
    short, side_cover = deck.cover + deck.practice.rounding.bar_length, deck.cover + size.radius
    for void in dict.fromkeys(void_of(deck.sized, hole.opening) for hole in deck.floor.holes):
        solid, (start, end) = domes.solid_round(void), void[axis]
        near = [one for one in bars if void[1 - axis][0] - _KEPT_OFF < one.across < void[1 - axis][1] + _KEPT_OFF]
        stopped = (
            sum(one.size.area for one in near if abs(one.ends[1 - s] - (start, end)[s]) < _KEPT_OFF) for s in SIDES
        )
        count = min(max(2, math.ceil(max(stopped) / 2 / size.area)), _MOST_TRIMMERS)
        along, (low, high) = (solid[axis][0] + short, solid[axis][1] - short), solid[1 - axis]
        for side in SIDES:
            group = Group("bottom", axis, TRIMMER, size, along, (void, side))
            first = void[1 - axis][side] - inward(side) * (lanes.margins(group)[1 - side] + 0.01)
            for number in range(count):
                at = first - inward(side) * number * _TRIMMERS_APART
                lanes.lay(group, at, 2 * _TRIMMERS_APART, (low + side_cover, high - side_cover))


def topping_mesh(domes: Domes) -> Spaced:
    """24.4.3, with room to move a bar."""
    deck, t = domes.deck, domes.ribs.topping
    if given := deck.tables[0].shrinkage:
        return given
    size, rounding = min(deck.practice.sizes), deck.practice.rounding
    widest = min(
        size.area / (flexure.least_slab_ratio(deck.materials) * t), slabs.shrinkage_spacing(deck.materials.code, t)
    )
    return Spaced(size, rounding.listed(rounding.slab_spacings, widest - NUDGE))


def lay_topping(lanes: Lanes, domes: Domes, axis: int) -> None:
    """It lies in the layers of the top bars, which pass between its own: a topping has no room for more layers."""
    mesh = topping_mesh(domes)
    group = Group("top", axis, TOPPING, mesh.size, EVERYWHERE, spacing=mesh.spacing)
    (below, above), (low, high) = lanes.margins(group), lanes.deck.footprint.extent(1 - axis)
    for at in np.linspace(low + below, high - above, math.ceil((high - low - below - above) / mesh.spacing) + 1):
        lanes.lay(group, float(at), 2 * NUDGE)
    # Where a bar had to move far, or found no room, the gap is closed by more.
    gaps = list(pairwise(sorted({piece.across for piece in lanes.groups[group]})))
    while gaps:
        a, b = gaps.pop()
        if b - a > mesh.spacing + NUDGE - mesh.size.diameter:
            tried = (lanes.free(group, a + share * (b - a), (b - a) / 4) for share in (0.5, 0.35, 0.65))
            if pieces := next(filter(None, tried), None):
                lanes.add(group, pieces)
                gaps += [(a, pieces[0].across), (pieces[0].across, b)]
