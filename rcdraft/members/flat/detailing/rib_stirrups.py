"""The single-leg stirrups of a waffle's ribs."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from rcdraft.aci318 import anchorage, shear
from rcdraft.cage.bends import Point
from rcdraft.cage.model import BarSet
from rcdraft.members.flat.actions.deck import DeckActions
from rcdraft.members.flat.actions.ribs import (
    RibLength,
    concrete_with_stirrups,
    leaves,
    plain_strength,
    rib_lengths,
)
from rcdraft.members.flat.detailing.lanes import Lanes
from rcdraft.members.flat.problem.domes import Domes
from rcdraft.members.flat.steel import RIB, Layer
from rcdraft.rebar import Spaced
from rcdraft.structure.grid import AXES
from rcdraft.structure.line import FACES
from rcdraft.structure.opening import Rectangle

_CLOSEST = 8.0  # diameters between stirrups, whose hooks lie in a row
_SURE = 0.98  # of a rib's strength: laps move its bars a little
_LARGEST_STIRRUP = 13.0  # 25.7.1.3(c): a hook alone anchors it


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
