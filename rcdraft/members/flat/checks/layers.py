"""A deck's four layers of bars, read from its cage. Bars that are lapped end to end count as one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from rcdraft.aci318 import anchorage, placing
from rcdraft.cage.model import BarSet
from rcdraft.checks import Rule
from rcdraft.members.flat.checks.findings import Findings, point_on
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.steel import Layer, Piece, face_of, is_top_cast, main_leg, pieces_of
from rcdraft.structure.grid import AXES
from rcdraft.structure.line import FACES, Face

Layers = dict[tuple[Face, int], Layer]
_LAP = Rule(
    "lap-length", "25.5.2.1", "length", "A class B lap is {demand}, and the bars lap by {capacity}.",
    "Lengthen the lap."
)  # fmt: skip
_CLEAR = Rule(
    "clear-spacing", "25.2.1", "length", "Bars must be {demand} clear of each other, and are {capacity}.",
    "Use larger bars further apart, or thicken the slab.",
)  # fmt: skip


def _chained(deck: Deck, face: Face, axis: int, pieces: Sequence[Piece], found: Findings) -> list[Piece]:
    chains, tips = list[Piece](), list[float]()
    for piece in sorted(pieces, key=lambda one: one.ends):
        lapped = (
            n
            for n, chain in enumerate(chains)
            if abs(tips[n] - piece.across) < piece.size.diameter + 0.1 and piece.ends[0] < chain.ends[1] < piece.ends[1]
            if chain.size == piece.size and not (chain.hooked[1] or piece.hooked[0])
        )
        if (index := next(lapped, None)) is None:
            chains.append(piece)
            tips.append(piece.across)
            continue
        chain, needed = chains[index], anchorage.tension_lap(deck.materials, piece.size, is_top_cast(deck, face))
        where, point = f"{face} bars in {'xy'[axis]}", point_on(axis, piece.ends[0], piece.across)
        found.check(_LAP, where, needed, chain.ends[1] - piece.ends[0], point)
        chains[index] = chain._replace(ends=(chain.ends[0], piece.ends[1]), hooked=(chain.hooked[0], piece.hooked[1]))
        tips[index] = piece.across
    return chains


def layers_of(deck: Deck, bars: Sequence[BarSet], found: Findings) -> Layers:
    """Their laps and clear spacings are checked on the way."""
    pieces: dict[tuple[Face, int], list[Piece]] = defaultdict(list)
    for one in bars:
        if face := face_of(deck, one):
            pieces[face, main_leg(one)[1]] += pieces_of(one)
    layers = {(f, a): Layer(deck, f, a, _chained(deck, f, a, pieces[f, a], found)) for f in FACES for a in AXES}
    for (face, axis), layer in layers.items():
        if layer.pieces:
            least = np.array([placing.clear_spacing(deck.materials, one.size) for one in layer.pieces])
            piece = layer.pieces[worst := int((layer.gaps - least).argmin())]
            where, point = f"{face} bars in {'xy'[axis]}", point_on(axis, sum(piece.ends) / 2, piece.across)
            found.check(_CLEAR, where, least[worst], layer.gaps[worst], point)
    return layers
