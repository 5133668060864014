"""Bars that are added between the others, one at a time, until a width of slab has the steel that it needs."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from rcdraft.aci318 import slabs
from rcdraft.cage.model import Array
from rcdraft.members.flat.detailing.lanes import Group, Lanes
from rcdraft.members.flat.steel import Layer, Piece
from rcdraft.structure.line import Face
from rcdraft.structure.opening import Stretch

_MOST_BARS = 80
_NEARLY_WIDEST = 0.7
_OF_USE = 0.2  # the least share of a bar that must be developed where it is wanted


def _in_gaps(lanes: Lanes, group: Group, layer: Layer, across: Stretch, at: float, middle: float) -> Iterator[Piece]:
    """A bar for each gap that has room at a place, the widest gaps and those nearest to `middle` first."""
    there = sorted(layer.places[layer.crossing(np.array([at]))[0]].tolist())
    gaps = [(a, b) for a, b in pairwise([across[0], *(y for y in there if across[0] < y < across[1]), across[1]])]
    usual = _NEARLY_WIDEST * float(np.percentile([b - a for a, b in gaps], 75))
    for low, high in sorted(gaps, key=lambda gap: (gap[1] - gap[0] < usual, round(abs(sum(gap) / 2 - middle)))):
        for share in (0.5, 0.25, 0.75) if high - low > 300 else (0.5,):
            found = lanes.free(group, low + share * (high - low), (high - low) / 2, (across[0] + 1, across[1] - 1))
            for piece in (piece for piece in found if piece.ends[0] < at < piece.ends[1]):
                if Layer(lanes.deck, layer.face, layer.axis, [piece]).developed(np.array([at]))[0, 0] >= _OF_USE:
                    yield piece


def close_gaps(lanes: Lanes, group: Group) -> None:
    """8.7.2.2: where two of its bars had to move too far apart, another goes between them."""
    widest = slabs.bar_spacing(lanes.deck.materials.code, lanes.deck.h, 2)
    for low, high in pairwise(sorted({one.across for one in lanes.groups.get(group, ())})):
        if high - low > widest:
            lanes.lay(group, (low + high) / 2, (high - low) / 2)


def make_up(
    lanes: Lanes, face: Face, axis: int, across: Stretch, at: Array, needed: Array, group_at: Callable[[float], Group],
    middle: float | None = None, developed: bool = True,
) -> None:  # fmt: skip
    """`needed` is the area at each of `at`. A place at which no bar can be added is left short."""
    needed, middle = needed.copy(), sum(across) / 2 if middle is None else middle
    for _ in range(_MOST_BARS if needed.any() else 0):
        layer = lanes.layer(face, axis).near(across)
        short = needed - (layer.developed(at) if developed else layer.crossing(at)) @ layer.within(across)
        if short.max() <= 1e-6:
            return
        place = float(at[short.argmax()])
        if piece := next(_in_gaps(lanes, group := group_at(place), layer, across, place, middle), None):
            lanes.add(group, [piece])
        else:
            needed[short.argmax()] = 0.0
