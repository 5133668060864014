"""Columns' footings that walls pass over. Their sizes set how much wall they carry, so both are found by turns."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from rcdraft.building.foundations.footings import column_footings
from rcdraft.building.foundations.layout import Layout
from rcdraft.building.foundations.site import Foundation, Site
from rcdraft.building.foundations.walls import Walls, wall_loads
from rcdraft.calculation import Step
from rcdraft.checks import Rule
from rcdraft.members.footing.problem.footing import Rectangle
from rcdraft.members.footing.problem.loads import BaseLoad, BaseLoads, Forces
from rcdraft.structure.grid import Edge, Node
from rcdraft.structure.profile import Pair

Plans = Sequence[tuple[Sequence[Node], Rectangle]]  # each pad's columns and plan
Carried = Mapping[tuple[Node, Edge], Pair]  # the stretch of each wall that goes with each column
_MOST_TURNS = 8
_CARRIED = Rule(
    "wall-on-footing", "13.2.6.1", "length",
    "It lies under {demand} of wall, and is designed for {capacity}.", "Give its size.",
)  # fmt: skip


def pads_of(foundation: Foundation) -> Iterator[tuple[int, Rectangle]]:
    """The number and the plan of each part that bears on the soil under columns."""
    for number, (part, outline) in enumerate(zip(foundation.parts, foundation.outlines, strict=True)):
        if part.footing:
            x, y = ((min(along), max(along)) for along in zip(*outline, strict=True))
            yield number, (x, y)


def _plans(foundations: Sequence[Foundation]) -> Plans:
    return [
        ([node for node, seat in one.seats.items() if seat.part == number], plan)
        for one in foundations
        for number, plan in pads_of(one)
    ]


def _over(walls: Walls, plans: Plans, margin: float = 0.0) -> Carried:
    """A wall over a row of columns is divided half way between them."""
    found = {}
    for (nodes, plan), edge in ((pad, edge) for pad in plans for edge in walls.edges):
        along = plan[edge.axis][0] - margin, plan[edge.axis][1] + margin
        if not (ends := walls.within(edge, (plan[0], along) if edge.axis else (along, plan[1]))):
            continue
        at = {node: walls.site.columns[node].at for node in nodes}
        nearest = sorted(nodes, key=lambda node: abs(at[node][1 - edge.axis] - walls.line(edge)))
        row = sorted(
            {round(at[node][edge.axis], -3): node for node in reversed(nearest)}.values(),
            key=lambda n: at[n][edge.axis],
        )
        cuts = [
            ends[0],
            *((at[a][edge.axis] + at[b][edge.axis]) / 2 for a, b in pairwise(row)),
            ends[1],
        ]
        for node, low, high in zip(row, cuts, cuts[1:], strict=False):
            if min(high, ends[1]) > max(low, ends[0]):
                found[node, edge] = max(low, ends[0]), min(high, ends[1])
    return found


def _forces(walls: Walls, carried: Carried, node: Node) -> tuple[Forces, Forces]:
    dead = live = Forces()
    for edge, ends in ((edge, ends) for (own, edge), ends in carried.items() if own == node):
        more = walls.forces(edge, ends, walls.site.columns[node].at)
        dead, live = dead.plus(more[0]), live.plus(more[1])
    dead, live = (Forces(round(one.P), round(one.Mx, -4) + 0.0, round(one.My, -4) + 0.0) for one in (dead, live))
    return dead, live


def _lever(walls: Walls, carried: Carried, node: Node) -> float:
    """By which a wall's load bends a footing more than the same load would in the column, whose face is further out."""
    base, found = walls.site.columns[node], [1.0]
    for edge in (edge for own, edge in carried if own == node):
        half, face = base.lone.footing.size[1 - edge.axis] / 2, base.lone.footing.columns[0].loaded[1 - edge.axis] / 2
        found.append(((half - walls.thickness(edge) / 4) / max(half - face, half / 2)) ** 2)
    return round(max(found), 2)


def _added(own: BaseLoads, walls: BaseLoads, lever: float) -> BaseLoads:
    def both(one: BaseLoad, other: BaseLoad, factor: float) -> BaseLoad:
        loaded, unloaded = other.forces, other.unloaded or other.forces
        loaded, unloaded = (forces._replace(P=factor * forces.P) for forces in (loaded, unloaded))
        return replace(one, forces=one.forces.plus(loaded), unloaded=one.unloaded and one.unloaded.plus(unloaded))

    return BaseLoads(
        own.dead.plus(walls.dead), own.live.plus(walls.live), own.transient._replace(L=own.transient.L + walls.live.P),
        tuple(both(*pair, 1.0) for pair in zip(own.service, walls.service, strict=True)),
        tuple(both(*pair, lever) for pair in zip(own.factored, walls.factored, strict=True)), own,
    )  # fmt: skip


def _loaded(walls: Walls, carried: Carried) -> Site:
    columns = dict(walls.site.columns)
    for node in dict.fromkeys(node for node, _ in carried):
        base = columns[node]
        on_it = wall_loads(*_forces(walls, carried, node), walls.site.unshaken)
        loads = _added(base.problem.loads[0], on_it, _lever(walls, carried, node))
        columns[node] = replace(base, problem=replace(base.problem, loads=(loads,)), carries_wall=True)
    return replace(walls.site, columns=columns)


def _covers(assumed: Carried, found: Carried) -> bool:
    return all(
        key in assumed and assumed[key][0] <= low + 1 and high - 1 <= assumed[key][1]
        for key, (low, high) in found.items()
    )


def _joined(one: Carried, other: Carried) -> Carried:
    both = {key: (*one.get(key, ()), *other.get(key, ())) for key in (*one, *other)}
    return {key: (min(ends), max(ends)) for key, ends in both.items()}


def _shown(walls: Walls, carried: Carried, one: Foundation) -> Foundation:
    """With the walls' share of its load in its working, and checked against those over it as it is drawn."""
    drawn, units = _over(walls, _plans([one])), walls.site.project.units
    if not drawn:
        return one
    over, designed = (
        sum(high - low for (node, _), (low, high) in own.items() if node in one.seats) for own in (drawn, carried)
    )
    steps = []
    for node in (node for node in one.seats if any(own == node for own, _ in carried)):
        dead, live = (units.show(forces.P, "force") for forces in _forces(walls, carried, node))
        words = f"dead {dead}, live {live}; once factored, times {_lever(walls, carried, node):g} for its longer lever"
        steps.append(
            Step("loads", f"Wall that is counted with the column at {walls.site.grid.name(node)}", words, "13.2.7.1")
        )
    checks = *one.member.checks, _CARRIED.check(units, "footing", over, designed + 2 * len(drawn))
    return replace(one, member=replace(one.member, checks=checks, steps=(*one.member.steps, *steps)))


def footings_under_walls(walls: Walls, taken: set[str]) -> list[Foundation]:
    """Under all the columns of a site. What they carry only grows, so the turns come to an end. Raises InputError."""
    site, carried = walls.site, dict[tuple[Node, Edge], Pair]()
    if not (site.columns and walls.edges):
        return column_footings(site, taken)
    margin = site.project.style.rounding.footing_size / 2
    for turn in range(_MOST_TURNS):
        layout = Layout(loaded := _loaded(walls, carried))
        plans: Plans = [
            (pad.nodes, plan)
            for group in layout.groups()
            for pad, plan in zip(group, layout.outlines(group), strict=True)
        ]
        if _covers(carried, _over(walls, plans)) or turn == _MOST_TURNS - 1:
            plans = _plans(foundations := column_footings(loaded, names := set(taken)))
            if _covers(carried, _over(walls, plans)) or turn == _MOST_TURNS - 1:
                break
        carried = dict(_joined(carried, _over(walls, plans, margin * (1 + turn))))
    taken |= names
    return [_shown(walls, carried, one) for one in foundations]
