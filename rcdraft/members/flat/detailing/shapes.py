"""A deck's pieces as real bars: hooked at its edges, and lapped where they are longer than stock."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import shapely

from rcdraft.aci318 import anchorage
from rcdraft.cage.bends import Point
from rcdraft.cage.model import BarSet, Role
from rcdraft.members.common.hooks import Hook
from rcdraft.members.flat.design import Choice
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.steel import Piece, is_top_cast
from rcdraft.rebar import BarSize
from rcdraft.structure.grid import AXES
from rcdraft.structure.line import Face
from rcdraft.units import round_down, round_up


def keep_off(choice: Choice) -> float:
    """From a side of the concrete to a bar along it, which passes inside the bends of the hooks there."""
    largest = max(*choice.heavy, choice.integrity(0), choice.integrity(1))
    return choice.deck.cover + anchorage.bend_diameter(largest) / 2 + 1.5 * largest.diameter


def sideways(hook: Hook) -> float:
    return abs(hook.lean) * (hook.height - hook.size.diameter)


def top_hook(choice: Choice, axis: int, size: BarSize) -> Hook:
    """It stops above the bottom bars, and leans if it must. At a corner, the outer bars' tails lie over the others'."""
    code, inner = choice.deck.materials.code, 1 - choice.outer
    floor = choice.level("bottom", inner, choice.integrity(inner)) + choice.integrity(inner).radius
    top = choice.level("top", axis, size) + size.radius
    if (square := Hook.standard(code, size, 90, -1)).height <= top - floor:
        return square
    hook = Hook.standard(code, size, 180, -1)
    if axis != inner:
        floor = max(floor, choice.level("top", inner, size) + size.radius - hook.height) + size.diameter
    return hook if hook.height <= top - floor + 1e-6 else hook.leaning(top - floor, 1)


def hook_zones(choice: Choice) -> Iterator[BarSet]:
    """Bars that are never laid: they fill the zones along edges and openings that the tails of hooks may take."""
    deck = choice.deck
    width = max(top_hook(choice, axis, choice.light[axis]).width for axis in AXES)
    for share in (0.2, 0.4, 0.6, 0.8, 0.95):
        inner = deck.concrete.buffer(-(deck.cover + share * width), join_style="mitre")
        for ring in shapely.get_rings(shapely.get_parts(inner)):
            for ends in pairwise(ring.coords):
                yield BarSet("top", choice.light[0], tuple((x, y, -deck.h / 2) for x, y in ends))


def lapped(deck: Deck, face: Face, piece: Piece, places: Sequence[float]) -> Iterator[Piece]:
    """Each lap is centred on the furthest of `places` that a bar can reach. Every other bar lies to one side."""
    m, size, step = deck.materials, piece.size, deck.practice.rounding.bar_length
    lap = anchorage.rounded_lap(m.units, anchorage.tension_lap(m, size, is_top_cast(deck, face)))
    hook = Hook.standard(m.code, size, 90, 1).added_length
    (start, end), first, aside = piece.ends, piece.hooked[0], False
    while end - start > (most := round_down(deck.practice.stock_length - hook * first, step)) - hook * piece.hooked[1]:
        reached = [at for at in places if start + 2 * lap < at <= min(start + most - lap / 2, end - 2 * lap)]
        length = (
            round_up(reached[-1] + lap / 2 - start, step) if reached else min(most, round_up(end - start - lap, step))
        )
        if length <= lap:
            break
        yield piece._replace(
            across=piece.across + aside * size.diameter, ends=(start, start + length), hooked=(first, False)
        )
        start, first, aside = start + length - lap, False, not aside
        start = end - round_up(end - start, step)
    yield piece._replace(
        across=piece.across + aside * size.diameter, ends=(start, end), hooked=(first, piece.hooked[1])
    )


def bar_sets(role: Role, axis: int, pieces: Sequence[Piece], hook: Hook, apart: float = math.inf) -> Iterator[BarSet]:
    """Like pieces make a set, unless they are further `apart` than that."""
    rows: list[list[Piece]] = []
    for piece in sorted(pieces, key=lambda one: (one.ends, one.hooked, one.across)):
        last = rows[-1][-1] if rows else None
        if last and (last.ends, last.hooked) == (piece.ends, piece.hooked) and piece.across - last.across <= apart:
            rows[-1].append(piece)
        else:
            rows.append([piece])

    def turned(points: Sequence[Point]) -> tuple[Point, ...]:
        return tuple((p[axis], p[1 - axis], p[2]) for p in points)

    for row in rows:
        one, ends = row[0], []
        for side, outward in enumerate((-1, 1)):
            plain = [(one.ends[side], one.across, one.z)]
            ends.append(hook.points(one.ends[side], outward, one.across, one.z) if one.hooked[side] else plain)
        bars = BarSet(role, one.size, turned([*ends[0][::-1], *ends[1]]), anchorage.bend_diameter(one.size))
        offsets = turned([(0.0, round(other.across - one.across, 3), 0.0) for other in row])
        yield replace(bars, offsets=offsets, rules=(one.rule, one.rule), spacing=one.spread or None)
