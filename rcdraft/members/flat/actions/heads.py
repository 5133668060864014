"""The heads of a deck's columns and the ends of its walls, each with the forces that pass through it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from rcdraft.aci318.flat_slabs import PATTERN
from rcdraft.aci318.loads import GRAVITY_COMBINATIONS
from rcdraft.analysis.frame import DEAD
from rcdraft.cage.model import Array
from rcdraft.members.flat.actions.sway import DeckSway
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.head.problem import Head, HeadCase
from rcdraft.structure.grid import AXES, Node, edges_at
from rcdraft.structure.holes import void_of
from rcdraft.structure.line import SIDES
from rcdraft.structure.opening import Rectangle

_STRESS_OF_A_MOMENT = 1.2  # over that of a force, times the side of the critical section: γv c Ac / Jc of a square
_END_OF_A_WALL = 1.5  # slab thicknesses of it that count as a column


def _case(deck: Deck, node: Node, name: str, forces: Array, on_dead: float, on_live: float) -> HeadCase:
    bodies = [deck.sized.slabs[panel.slab] for panel in deck.panels_at(node)]
    pressure = min(on_dead * body.dead + on_live * body.live for body in bodies)
    Vu, x, y = forces.tolist()
    return HeadCase(name, Vu, (x, y), pressure)


def gravity_cases(deck: Deck, node: Node, area: Rectangle, forces: Array) -> Iterator[HeadCase]:
    """`forces` has the force and its two moments for each service case. A pattern is tried for each corner."""
    for on_dead, on_live in GRAVITY_COMBINATIONS:
        name = f"{on_dead:g}D" + f" + {on_live:g}L" * bool(on_live)
        yield _case(deck, node, name, on_dead * forces[DEAD] + on_live * forces[1:].sum(axis=0), on_dead, on_live)
    (on_dead, on_live), arms = GRAVITY_COMBINATIONS[-1], _STRESS_OF_A_MOMENT / (np.ptp(area, axis=1) + deck.h)
    for on_force, x, y in product((1, 0), (-1, 1), (-1, 1)):
        loaded = forces[1:] @ (on_force, x * arms[0], y * arms[1]) > 0
        patterned = on_dead * forces[DEAD] + PATTERN * on_live * (loaded @ forces[1:])
        yield _case(deck, node, f"{on_dead:g}D + {on_live:g}L, in a pattern", patterned, on_dead, 0.0)


def swayed_cases(deck: Deck, node: Node, forces: Array, sways: Sequence[DeckSway]) -> Iterator[HeadCase]:
    """The force from sway is taken downwards, whichever way its moment turns."""
    for sway in (sway for sway in sways if node in sway.joints):
        for (name, on_dead, on_live, on_sway), sense in product(sway.combinations(), (1, -1)):
            swaying = np.array([abs(sway.force_on(node)), *(sense * sway.joints[node][sway.index])])
            combined = on_dead * forces[DEAD] + on_live * forces[1:].sum(axis=0) + on_sway * swaying
            yield _case(deck, node, f"{name}, with {sway.load.name}", combined, on_dead, on_live)


def _bare_head(deck: Deck, node: Node, area: Rectangle, d: float, cases: Iterable[HeadCase]) -> Head:
    sized, table = deck.sized, deck.project.file.slab[deck.panels_at(node)[0].slab]
    openings = tuple(dict.fromkeys(void_of(sized, hole.opening) for hole in deck.floor.holes))
    runs = (
        (axis, side, deck.floor.beams[edge])
        for axis in AXES
        for side, edge in enumerate(edges_at(node, axis))
        if edge in deck.floor.beams
    )
    return Head(
        *(deck.floor.grid.name(node), deck.materials, area, deck.h, d, deck.cover, deck.outline, openings),
        tuple(dict.fromkeys(cases)),
        deck.practice.sizes,
        beams=tuple((axis, side, *sized.beams[run]) for axis, side, run in runs),
        reinforcement=table.punching,
    )


def column_head(deck: Deck, node: Node, d: float, cases: Iterable[HeadCase]) -> Head:
    return replace(
        _bare_head(deck, node, deck.column(node), d, cases),
        is_round=node in deck.storey.round_columns,
        capital=deck.bearing(node) if node in deck.capitals else None,
        drop=deck.drops[node][0] if node in deck.drops else None,
        drop_depth=deck.drop_depth(node),
    )


def _walls_from(deck: Deck, node: Node) -> tuple[tuple[int, int], ...]:
    return tuple((axis, side) for axis in AXES for side in SIDES if edges_at(node, axis)[side] in deck.floor.walls)


def wall_ends(deck: Deck) -> Iterator[tuple[Node, Rectangle]]:
    """The free ends of walls, and the corners that stand out into the slab, each with the part that could punch."""
    floor = deck.floor
    for node in sorted({node for edge in floor.walls for node in edge.nodes} - set(floor.columns)):
        runs = _walls_from(deck, node)
        onward = [edges_at(node, axis)[1 - side] for axis, side in runs]
        if all(deck.is_in_the_slab(edge) and not deck.is_held(edge) for edge in onward):
            half = max(floor.walls[edges_at(node, axis)[side]].thickness for axis, side in runs) / 2
            ends = [[at - half, at + half] for at in floor.grid.point(node)]
            for axis, side in runs:
                at = floor.grid.point(node)[axis]
                ends[axis][side] = at + (2 * side - 1) * max(2 * half, _END_OF_A_WALL * deck.h)
                if len(runs) == 1:
                    ends[axis][1 - side] = at
            yield node, ((ends[0][0], ends[0][1]), (ends[1][0], ends[1][1]))


def wall_head(deck: Deck, node: Node, area: Rectangle, d: float, cases: Iterable[HeadCase]) -> Head:
    return replace(_bare_head(deck, node, area, d, cases), is_wall=True, wall_runs=_walls_from(deck, node))
