"""A floor's slabs onto the walls and beams round their panels."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from rcdraft.aci318 import two_way
from rcdraft.analysis.carry_over import joint_surpluses
from rcdraft.analysis.continuity import Surplus, surpluses
from rcdraft.analysis.rib_loads import rib_reactions
from rcdraft.cage.model import Array
from rcdraft.project.model.slabs import SlabTable
from rcdraft.structure.band import Band, is_restrained
from rcdraft.structure.floor import Floor, Panel
from rcdraft.structure.grid import Edge, Node
from rcdraft.structure.holes import large_voids
from rcdraft.structure.line import SIDES, PointLoad, SpreadLoad
from rcdraft.structure.opening import area_of
from rcdraft.structure.placed_loads import SupportLoad
from rcdraft.structure.sized_floor import SizedFloor, SlabBody

Tributary = Sequence[tuple[float, float]]  # places along a side, each with the width of slab that it carries


@dataclass
class FloorLoads:
    """Service loads. A load's `x` is the grid's coordinate along its edge.

    `edges` and `nodes` are in equilibrium with the slabs, all loaded; `nodes` holds dead and live loads that go
    straight to whatever stands at a point. `greatest` is what each edge is designed for, down to the ground.
    `shares` is that again, but with two-way panels divided by the coefficient Wa, and more on short sides:
    a beam takes the worse of the two. `lifts` has the upward pull per length of live load in its worst pattern.
    `points` are forces on beams between nodes. `placed` is the sum of all that is not a slab's own load.
    A slab on columns puts `moments` into them: for each axis the dead one, and the least and greatest from live load.
    `patterns` has, at a node, the upward pull of those panels whose live load lifts it.
    """

    edges: dict[Edge, list[SpreadLoad]] = field(default_factory=lambda: defaultdict(list))
    greatest: dict[Edge, list[SpreadLoad]] = field(default_factory=lambda: defaultdict(list))
    shares: dict[Edge, list[SpreadLoad]] = field(default_factory=lambda: defaultdict(list))
    nodes: dict[Node, list[tuple[float, float]]] = field(default_factory=lambda: defaultdict(list))
    lifts: dict[Edge, float] = field(default_factory=lambda: defaultdict(float))
    points: dict[Edge, list[PointLoad]] = field(default_factory=lambda: defaultdict(list))
    placed: float = 0.0
    moments: dict[Node, Array] = field(default_factory=lambda: defaultdict(lambda: np.zeros((2, 3))))
    patterns: dict[Node, float] = field(default_factory=lambda: defaultdict(float))

    def __add__(self, other: FloorLoads) -> FloorLoads:
        both = FloorLoads(placed=self.placed + other.placed)
        for loads in (self, other):
            for name in ("edges", "greatest", "shares", "nodes", "lifts", "points", "moments", "patterns"):
                for place, load in getattr(loads, name).items():
                    getattr(both, name)[place] += load
        return both

    def carrying(self, floor: Floor, loads: Iterable[SupportLoad]) -> FloorLoads:
        """A copy with more loads on its beams and walls. A wall spreads a force over its bay."""
        more = FloorLoads()
        for load in loads:
            edge, x = load.edge, floor.grid.stretch(load.edge)
            more.placed += load.total
            if load.length:
                spread = SpreadLoad.uniform(load.x, load.dead, load.live)
            elif ends := [node for node, at in zip(edge.nodes, x, strict=True) if abs(at - load.x[0]) < 1e-3]:
                more.nodes[ends[0]].append((load.dead, load.live))
                continue
            elif edge in floor.beams:
                more.points[edge].append(PointLoad(load.x[0], load.dead, load.live))
                continue
            else:
                spread = SpreadLoad.uniform(x, load.dead / (x[1] - x[0]), load.live / (x[1] - x[0]))
            for by_edge in (more.edges, more.greatest, more.shares):
                by_edge[edge].append(spread)
        return self + more


def panel_case(sized: SizedFloor, panel: Panel) -> tuple[int, float]:
    """The case and m of a two-way panel. Its long edges are those between which the short span runs."""
    short, long = sized.spans_along(panel)
    continuous = (sum(is_restrained(sized, panel, axis, side) for side in SIDES) for axis in (short, long))
    return two_way.case_of(*continuous), sized.clear(panel, short) / sized.clear(panel, long)


def _spread(sized: SizedFloor, edge: Edge, profile: Tributary, body: SlabBody) -> list[SpreadLoad]:
    (low, high), (xs, widths) = sized.floor.grid.stretch(edge), zip(*profile, strict=True)
    places = [low, *sorted({x for x in xs if low + 1e-6 < x < high - 1e-6}), high]
    at = [float(np.interp(x, xs, widths)) for x in places]
    return [
        SpreadLoad(x, (a * body.dead, b * body.dead), (a * body.live, b * body.live))
        for x, (a, b) in zip(pairwise(places), pairwise(at), strict=True)
    ]


def _add_spanning(loads: FloorLoads, sized: SizedFloor, panel: Panel) -> None:
    axes, body = sized.spans_along(panel), sized.slabs[panel.slab]
    for axis in axes:
        (start, end), (low, high) = sized.centres(panel, 1 - axis), sized.centres(panel, axis)
        width = (high - low) / sum(panel.supported[axis])
        profile = share = [(start, width), (end, width)]
        if len(axes) == 2:
            rise = min(end - start, high - low) / 2
            profile = [(start, 0.0), (start + rise, rise), (end - rise, rise), (end, 0.0)]
            Wa = two_way.coefficient("Wa", *panel_case(sized, panel))
            share = [(x, width * (Wa if axis == axes[0] else 1 - Wa)) for x in (start, end)]
        for edge in (edge for side in SIDES if panel.supported[axis][side] for edge in panel.side(axis, side)):
            tributary = _spread(sized, edge, profile, body)
            loads.edges[edge] += tributary
            loads.greatest[edge] += tributary
            loads.shares[edge] += _spread(sized, edge, share, body)


@dataclass(frozen=True)
class Lever:
    """A cantilever bears on its `root` with more than its weight, and lifts the `far` side of the panel behind.

    `dead` and `live` are those extra service loads, per length.
    """

    panel: Panel
    root: Edge
    far: Edge
    dead: float
    live: float


def levers(sized: SizedFloor) -> Iterator[Lever]:
    for panel in filter(sized.is_cantilever, (one for one in sized.floor.panels if not one.on_columns)):
        (axis,), body = sized.spans_along(panel), sized.slabs[panel.slab]
        side, (low, high) = panel.supported[axis].index(True), sized.centres(panel, axis)
        for root, behind in zip(panel.side(axis, side), sized.neighbours(panel, axis, side), strict=True):
            if behind and not behind.on_columns and behind.supported[axis][side]:
                start, end = sized.centres(behind, axis)
                width, far = (high - low) ** 2 / 2 / (end - start), (behind.low, behind.high)[side][axis]
                yield Lever(panel, root, root._replace(line=far), width * body.dead, width * body.live)


def _add_surplus(loads: FloorLoads, sized: SizedFloor, more: Surplus) -> None:
    """No support is designed for less than its tributary share, which it gets if the slab cracks over the others."""
    x = sized.floor.grid.stretch(more.edge)
    loads.edges[more.edge].append(SpreadLoad.uniform(x, more.dead, more.live))
    # Wa allows for the continuity of two-way panels already.
    for by_edge, (dead, live) in ((loads.greatest, (more.dead, more.worst_live)), (loads.shares, more.one_way)):
        by_edge[more.edge].append(SpreadLoad.uniform(x, max(0.0, dead), max(0.0, live)))
    loads.lifts[more.edge] += more.lift


def _add_short_sides(loads: FloorLoads, sized: SizedFloor, panel: Panel) -> None:
    """A beam beside a solid one-way panel or cantilever draws the triangle at 45°, which the load path leaves out.

    A girder has that load already, from the beams that it carries.
    """
    (axis,), body = sized.spans_along(panel), sized.slabs[panel.slab]
    (start, end), (low, high) = sized.centres(panel, axis), sized.centres(panel, 1 - axis)
    held = panel.supported[axis]
    rise = min((end - start) / sum(held), (high - low) / max(1, sum(panel.supported[1 - axis])))
    profile = []
    if held[0]:
        profile += [(start, 0.0), (start + rise, rise)]
    if held[1]:
        profile += [(end - rise, rise), (end, 0.0)]
    for edge in (edge for side in SIDES if panel.supported[1 - axis][side] for edge in panel.side(1 - axis, side)):
        if edge in sized.floor.beams and sized.floor.beams[edge] not in sized.floor.girders:
            loads.shares[edge] += _spread(sized, edge, profile, body)


def add_margins(loads: FloorLoads, sized: SizedFloor) -> None:
    """The slab that lies over the outer halves of its supports."""
    reaching: dict[tuple[Node, Node], list[tuple[int, float]]] = defaultdict(list)
    for panel in (one for one in sized.floor.panels if not one.on_columns):
        body = sized.slabs[panel.slab]
        for edge, side, width in sized.margins(panel):
            margin = SpreadLoad.uniform(sized.floor.grid.stretch(edge), width * body.dead, width * body.live)
            for by_edge in (loads.edges, loads.greatest, loads.shares):
                by_edge[edge].append(margin)
            for node in edge.nodes:
                reaching[edge.cells[side], node].append((panel.slab, width))
        for node, _, (dx, dy) in sized.corners(panel):
            loads.nodes[node].append((dx * dy * body.dead, dx * dy * body.live))
    # At an inner corner two margins cover the same square.
    for (_, node), margins in reaching.items():
        if len(margins) == 2:
            area, body = margins[0][1] * margins[1][1], sized.slabs[max(margins)[0]]
            loads.nodes[node].append((-area * body.dead, -area * body.live))


def tributary_loads(sized: SizedFloor, panels: Iterable[Panel]) -> FloorLoads:
    """Between centre lines: by halves for one-way panels, and by lines at 45° for two-way ones."""
    loads = FloorLoads()
    for panel in panels:
        _add_spanning(loads, sized, panel)
        if sized.slabs[panel.slab].topping is None and len(sized.spans_along(panel)) == 1:
            _add_short_sides(loads, sized, panel)
    return loads


def panel_loads(
    sized: SizedFloor, bands: Iterable[Band], tables: Sequence[SlabTable], plated: Collection[Panel] = ()
) -> FloorLoads:
    """Of the panels that are not `plated`: their tributary loads, what continuity adds, and what stands on them."""
    loads = tributary_loads(sized, (panel for panel in sized.floor.panels if panel not in plated))
    for band in bands:
        if band.panels[0] not in plated:
            for more in surpluses(sized, band, any(tables[panel.slab].analysis == "frame" for panel in band.panels)):
                _add_surplus(loads, sized, more)
            for true, greatest in rib_reactions(sized, tables, band):
                for by_edge, load in ((loads.edges, true), (loads.greatest, greatest), (loads.shares, greatest)):
                    by_edge[load.edge].append(SpreadLoad.uniform(load.x, load.dead, load.live))
        for more in joint_surpluses(sized, tables, band):
            _add_surplus(loads, sized, more)
    return loads


def with_placed_loads(loads: FloorLoads, sized: SizedFloor) -> FloorLoads:
    """With those on the floor's beams, walls and columns. Those on its slabs are in it already, and are only counted.

    So is the load that large holes take away.
    """
    floor = sized.floor
    loads = loads.carrying(floor, floor.loads.on_supports)
    for node, dead, live in floor.loads.on_columns:
        loads.nodes[node].append((dead, live))
        loads.placed += dead + live
    loads.placed += sum(load.dead + load.live for load in floor.loads.on_slabs)
    for panel in floor.panels:
        body = sized.slabs[panel.slab]
        loads.placed -= sum(map(area_of, large_voids(sized, panel))) * (body.dead + body.live)
    return loads
