"""What each floor weighs and where, and how large it is in plan."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from rcdraft.building.load_path.takedown import Takedown
from rcdraft.cage.model import Array
from rcdraft.loads.asce7_seismic import STORAGE_SHARE
from rcdraft.project.reader import Project
from rcdraft.structure.floor import PANEL_CORNERS, Floor
from rcdraft.structure.framed_floor import FramedFloor, wall_weight
from rcdraft.structure.grid import AXES, Edge
from rcdraft.structure.opening import Rectangle, area_of, between
from rcdraft.structure.placed_loads import SupportLoad
from rcdraft.structure.sized_floor import SizedFloor
from rcdraft.units import FOOT, POUND

GRAVITY = 9806.65
_PSF = POUND / FOOT**2
_LEAST_PARTITIONS, _LIGHT_SNOW, _SNOW_SHARE = 10 * _PSF, 30 * _PSF, 0.2  # ASCE 7 12.7.2
_STORAGE = 120 * _PSF  # a live load from here up is taken to be of goods


class _Weight(NamedTuple):
    """Even over an `area`. `lasting` is the part of its live load that counts in an earthquake.

    Half of the mass of a column or a wall is `shared` with the floor below (−1) or the one above (1).
    """

    area: Rectangle
    dead: float
    live: float = 0.0
    lasting: float = 0.0
    shared: int = 0


@dataclass(frozen=True)
class FloorMass:
    """`dead` and `live` are the service loads that the floor adds to its storey. `weight` counts in an earthquake.

    It acts at `centre`, with the radius of gyration `radius`. `plan` is the rectangle round the floor, and `area` that
    of its slabs.
    """

    dead: float
    live: float
    weight: float
    centre: tuple[float, float]
    radius: float
    plan: Rectangle
    area: float

    def size(self, axis: int) -> float:
        return self.plan[axis][1] - self.plan[axis][0]

    def inertia(self, pivot: tuple[float, float]) -> Array:
        """For the floor's three motions about the pivot."""
        motion = np.array([[1, 0, pivot[1] - self.centre[1]], [0, 1, self.centre[0] - pivot[0]], [0, 0, self.radius]])
        return np.asarray(self.weight / GRAVITY * motion.T @ motion)


def _along(axis: int, stretch: tuple[float, float], across: float) -> Rectangle:
    return ((across, across), stretch) if axis else (stretch, (across, across))


def _on_edge(floor: Floor, edge: Edge, stretch: tuple[float, float]) -> Rectangle:
    return _along(edge.axis, stretch, floor.centre_line(edge))


def _at(point: tuple[float, float]) -> Rectangle:
    return (point[0], point[0]), (point[1], point[1])


def _lasting(project: Project, sized: SizedFloor, slab: int) -> float:
    """ASCE 7 12.7.2: partitions, a share of stored goods, and a share of heavy snow."""
    table, transient = project.file.slab[slab], sized.slabs[slab].transient
    goods = transient.L - table.partitions
    return (
        (table.partitions and max(table.partitions, _LEAST_PARTITIONS))
        + STORAGE_SHARE * goods * (goods >= _STORAGE)
        + _SNOW_SHARE * transient.S * (transient.S > _LIGHT_SNOW + 1e-9)
    )


def _slabs(project: Project, sized: SizedFloor) -> Iterator[_Weight]:
    floor = sized.floor
    for panel in floor.panels:
        body, whole = sized.slabs[panel.slab], between(floor.grid, panel.low, panel.high)
        parts = [(whole, area_of(whole)), *((h.area, -area_of(h.area)) for h in floor.holes_in(panel) if h.large)]
        for edge, _, width in sized.margins(panel):
            x = floor.grid.stretch(edge)
            parts.append((_on_edge(floor, edge, x), width * (x[1] - x[0])))
        lasting = _lasting(project, sized, panel.slab)
        yield from (_Weight(part, area * body.dead, area * body.live, area * lasting) for part, area in parts)


def _heads(project: Project, sized: SizedFloor) -> Iterator[_Weight]:
    """Drops and capitals. At the slab's edge only a part is there."""
    for node, (i, j) in product(sized.columns, PANEL_CORNERS):
        if panel := sized.floor.panel_at.get((node[0] - i, node[1] - j)):
            body, materials = sized.slabs[panel.slab], project.materials(project.file.slab[panel.slab])
            for block in filter(None, (body.drop, body.capital)):
                yield _Weight(_at(sized.column_centre(node)), materials.unit_weight * math.prod(block) / 4)


def _weights(
    project: Project, storey: FramedFloor, takedown: Takedown, stairs: Sequence[SupportLoad]
) -> Iterator[_Weight]:
    sized, floor = storey.sized, storey.sized.floor
    yield from _slabs(project, sized)
    yield from _heads(project, sized)
    for run in floor.rests:
        placed, table = takedown.beams[run], project.file.beam[run.table]
        origin, across = placed.placement.shift[run.axis], placed.placement.shift[1 - run.axis]
        for index, span in enumerate(placed.beam.line.spans):
            dead, live = (loads[min(index, len(loads) - 1)] if loads else 0.0 for loads in (table.dead, table.live))
            area = _along(run.axis, (origin + span.x[0], origin + span.x[1]), across)
            yield _Weight(area, (placed.beam.weight + dead) * span.length, live * span.length)
    for node in floor.columns:
        yield _Weight(_at(sized.column_centre(node)), takedown.columns[floor.index, node].weight, shared=-1)
    for edge in floor.walls:
        x = floor.grid.stretch(edge)
        yield _Weight(_on_edge(floor, edge, x), wall_weight(project, floor, edge) * (x[1] - x[0]), shared=-1)
    for load in (*floor.loads.on_supports, *stairs):
        area, length = _on_edge(floor, load.edge, load.x), load.length or 1.0
        yield _Weight(area, load.dead * length, load.live * length, shared=int(load.masonry))
    yield from (_Weight(load.area, load.dead, load.live, shared=int(load.masonry)) for load in floor.loads.on_slabs)
    yield from (_Weight(_at(floor.grid.point(node)), dead, live) for node, dead, live in floor.loads.on_columns)


def _walls_on_the_ground(project: Project, floors: Sequence[Floor]) -> Iterator[_Weight]:
    """Those of the lowest storey that bear nothing and stand on no beam: the floor over them holds their heads."""
    floor, on_beams = next(floor for floor in floors if not floor.is_ground), floors[0].is_ground and floors[0].beams
    for table in (t for t in project.file.wall if not t.bearing and (not t.levels or floor.name in t.levels)):
        for edge in {edge for text in table.on for edge in floor.grid.edges(text)}.difference(on_beams or ()):
            x, weight = floor.grid.stretch(edge), table.weight(project.units.system, table.height or floor.height)
            yield _Weight(_on_edge(floor, edge, x), weight * (x[1] - x[0]))


def _plan(sized: SizedFloor) -> Rectangle:
    floor, boxes = sized.floor, list[Rectangle]()
    boxes += [between(floor.grid, panel.low, panel.high) for panel in floor.panels]
    for edge in (*floor.beams, *floor.walls):
        line = floor.grid.lines[1 - edge.axis][edge.line]
        faces = line - sized.reach(edge, 0), line + sized.reach(edge, 1)
        boxes += [_along(edge.axis, floor.grid.stretch(edge), face) for face in faces]
    for node, (width, depth) in sized.columns.items():
        x, y = sized.column_centre(node)
        boxes.append(((x - width / 2, x + width / 2), (y - depth / 2, y + depth / 2)))
    low, high = np.min(boxes, axis=(0, 2)).tolist(), np.max(boxes, axis=(0, 2)).tolist()
    return (low[0], high[0]), (low[1], high[1])


def _gathered(
    sized: SizedFloor, own: Sequence[_Weight], shaken: Sequence[tuple[Rectangle, float]], given: float | None
) -> FloorMass:
    plan, areas, weights = _plan(sized), np.array([area for area, _ in shaken]), np.array([w for _, w in shaken])
    shares = weights / weights.sum() if weights.sum() > 0 else np.full(len(weights), 1 / len(weights))
    middles, sides = areas.mean(axis=2), areas[..., 1] - areas[..., 0]
    centre = shares @ middles
    radius = float(shares @ ((middles - centre) ** 2 + sides**2 / 12).sum(axis=1)) ** 0.5
    dead, live = sum(one.dead for one in own), sum(one.live for one in own)
    area = sum(area_of(between(sized.floor.grid, panel.low, panel.high)) for panel in sized.floor.panels)
    weight = 0.0 if sized.floor.is_ground else given or max(1.0, float(weights.sum()))
    x, y = (float(centre[axis]) for axis in AXES)
    return FloorMass(dead, live, weight, (x, y), radius, plan, area)


def floor_masses(
    project: Project, storeys: Sequence[FramedFloor], takedown: Takedown, stairs: Mapping[int, Sequence[SupportLoad]]
) -> list[FloorMass]:
    """Ground beams move with the ground, and have no `weight`."""
    floors = [storey.sized.floor for storey in storeys]
    weights = [list(_weights(project, one, takedown, stairs.get(level, ()))) for level, one in enumerate(storeys)]
    shaken: list[list[tuple[Rectangle, float]]] = [[] for _ in storeys]
    for level, own in enumerate(weights):
        for one in own:
            other = min(level + one.shared, len(storeys) - 1)
            for floor in (level, other) if other >= 0 else (level,):
                shaken[floor].append((one.area, (one.dead + one.lasting) / 2))
    shaken[floors[0].is_ground] += [(one.area, one.dead / 2) for one in _walls_on_the_ground(project, floors)]
    given = [None] * floors[0].is_ground + [level.weight for level in project.file.level]
    return [_gathered(one.sized, weights[at], shaken[at], given[at]) for at, one in enumerate(storeys)]
