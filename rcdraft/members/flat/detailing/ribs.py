"""A waffle's own bars: those in its ribs and solid parts, the mesh of its topping, and its ribs' stirrups."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from rcdraft.aci318 import anchorage, flexure, placing, shear, slabs
from rcdraft.cage.bends import Point
from rcdraft.cage.model import BarSet
from rcdraft.members.flat.actions.deck import DeckActions
from rcdraft.members.flat.actions.ribs import RibLength, concrete_with_stirrups, leaves, plain_strength, rib_lengths
from rcdraft.members.flat.design import NUDGE
from rcdraft.members.flat.design.ribs import rib_sizes, spread_of, steel_in_a_rib
from rcdraft.members.flat.detailing.lanes import EVERYWHERE, Group, Lanes
from rcdraft.members.flat.problem.cores import core_of
from rcdraft.members.flat.problem.domes import Domes, Rib
from rcdraft.members.flat.steel import INTEGRITY, RIB, SOLID, TOPPING, Layer, anchorages
from rcdraft.rebar import BarSize, Spaced
from rcdraft.structure.grid import AXES, Node
from rcdraft.structure.line import FACES
from rcdraft.structure.opening import Rectangle, Stretch

_WIDEST_IN_A_RIB = 300.0
_CLOSEST = 8.0  # diameters between stirrups, whose hooks lie in a row
_ALONE = 1.15  # what one bar costs, over a pair of the same area
_MOST_SIZES = 4
_SURE = 0.98  # of a rib's strength: laps move its bars a little
_LARGEST_STIRRUP = 13.0  # 25.7.1.3(c): a hook alone anchors it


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


def lay_ribs(lanes: Lanes, actions: DeckActions, domes: Domes, axis: int) -> None:
    """Every bar is continuous, and hooked at the edges (8.8.1.6). Like ribs that lie side by side make one set.

    What a rib on a line of columns has no room for goes into the ribs beside it.
    """
    ribs, d, run, last = domes.ribs_along(axis), lanes.choice.depth("bottom", axis), 0, None
    needed = [steel_in_a_rib(actions, domes, rib, d) for rib in ribs]
    chosen = {rib: _bars_of(lanes, domes, rib, needed[rib.number]) for rib in ribs if _cores(lanes, rib)}
    for rib, (size, places) in chosen.items():
        beside = [n for n in (rib.number - 1, rib.number + 1) if 0 <= n < len(ribs) and ribs[n] not in chosen]
        for number in beside:
            needed[number] += max(0.0, needed[rib.number] - size.area * len(places)) / len(beside)
    for rib in ribs:
        size, places = chosen.get(rib) or _bars_of(lanes, domes, rib, needed[rib.number])
        form = INTEGRITY if rib in chosen else RIB, size, len(places), spread_of(domes, rib)
        run, last = run + (form != last), form
        group = Group("bottom", axis, form[0], size, EVERYWHERE, run, form[-1], hooked=True)
        for at in places:
            lanes.add(group, list(lanes.pieces(group, at)))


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


def _stirrups_for(domes: Domes, length: RibLength, d: float) -> Spaced:
    deck, m, rib = domes.deck, domes.deck.materials, length.rib
    if isinstance(given := domes.ribs.stirrups, Spaced):
        return given
    Vs = length.Vu / shear.PHI_SHEAR - concrete_with_stirrups(domes, rib, d)
    needed = max(shear.least_stirrups(m, rib.width), Vs / (m.fyt_for_shear * d))
    widest = float(shear.stirrup_spacing_limits(m, rib.width, d, np.array(length.Vu))[0])
    sizes = [size for size in sorted(deck.practice.sizes) if size.diameter <= _LARGEST_STIRRUP] or [
        min(deck.practice.sizes)
    ]
    size = next((size for size in sizes if size.area / needed >= widest / 2), sizes[-1])
    return Spaced(size, max(min(widest, size.area / needed), _CLOSEST * size.diameter))


def _legs(lanes: Lanes, length: RibLength, stirrups: Spaced) -> Iterator[BarSet]:
    """Single legs beside the first bar. Their hooks lie along the rib, and keep within the dome's length."""
    deck, rib, size, choice = lanes.deck, length.rib, stirrups.size, lanes.choice
    bars = [one for one in lanes.layer("bottom", rib.axis).pieces if rib.faces[0] < one.across < rib.faces[1]]
    if not bars:
        return
    first, bend = min(bars), anchorage.hoop_bend_diameter(size)
    across, over = first.across + 3 * first.size.radius + size.radius, bend + size.diameter
    if across + size.radius + deck.cover > rib.faces[1]:
        across = first.across - first.size.radius - size.radius
    further = math.copysign(size.diameter, across - first.across)
    top, bottom = (
        -deck.cover - sum(one.diameter for one in choice.heavy) - size.radius,
        deck.cover + size.radius - deck.h,
    )
    tail = over / 2 + anchorage.hook_extension(deck.materials.code, size, 180)
    start, end = length.along[0] + size.radius, length.along[1] - size.radius
    places = np.linspace(start, end, math.ceil((end - start) / stirrups.spacing - 1e-6) + 1).tolist()
    corners = [(over, bottom + tail), (over, bottom), (0, bottom), (0, top), (over, top), (over, top - tail)]
    for way, own in ((1, places[:-1]), (-1, places[-1:])):
        # The last two face each other, and pass side by side if they would meet.
        across += further * (way < 0 and places[1] - places[0] < 2 * over + size.diameter)
        path = _along(rib.axis, [(own[0] + way * u, across, z) for u, z in corners])
        offsets = _along(rib.axis, [(at - own[0], 0.0, 0.0) for at in own])
        yield BarSet("stirrup", size, path, bend, offsets, rules=(RIB, RIB), spacing=round(places[1] - places[0], 3))


def _along(axis: int, points: Sequence[Point]) -> tuple[Point, ...]:
    return tuple((p[axis], p[1 - axis], p[2]) for p in points)


def _needs_stirrups(lanes: Lanes, domes: Domes, length: RibLength, layer: Layer) -> bool:
    As = float(layer.crossing(np.array([length.at]))[0] @ layer.within(length.rib.serves))
    return length.Vu > _SURE * plain_strength(
        domes, length.rib, As, lanes.choice.depth(length.tension, length.rib.axis)
    )


def rib_stirrups(lanes: Lanes, actions: DeckActions, domes: Domes, weak: Collection[Rectangle]) -> list[BarSet]:
    """Of one size, where a rib needs them; and in each rib that leaves one of the `weak` heads."""
    if domes.ribs.stirrups == "none":
        return []
    layers = {(face, axis): lanes.layer(face, axis) for face in FACES for axis in AXES}
    lengths = [
        one
        for one in rib_lengths(actions)
        if _needs_stirrups(lanes, domes, one, layers[one.tension, one.rib.axis]) or any(leaves(one, h) for h in weak)
    ]
    d = min(lanes.choice.depth(face, axis) for face, axis in layers)
    each = [_stirrups_for(domes, one, d) for one in lengths]
    size = max((one.size for one in each), default=None)
    return [
        bars
        for one, own in zip(lengths, each, strict=True)
        if size
        for bars in _legs(lanes, one, replace(own, size=size))
    ]
