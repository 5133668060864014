"""What twists a beam of a building. A torque is positive if it turns the beam's top towards the higher grid lines.

Those of equilibrium have no other way to the ground: canopies, cantilever beams, and walls off the beam's centre.
Those of compatibility come from the slabs and beams that end on it, which are designed as if they turned freely there.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from rcdraft.analysis import frame
from rcdraft.analysis.stiffness import tee_inertia
from rcdraft.building.load_path.placed_beam import RunFrame
from rcdraft.cage.model import Array
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.structure.band import is_restrained, is_two_way
from rcdraft.structure.canopies import hangs_from_beam
from rcdraft.structure.floor import Panel
from rcdraft.structure.grid import Edge
from rcdraft.structure.line import SIDES, Line, SpreadLoad, Support, Torque

_FLANGED = 2.0  # the stiffness of a rib, and the most of a beam, over that of its web (R6.6.3.1.1)
_TO_A_CORNER = 0.5 - 1 / math.pi  # of the short span: leaving this unloaded gives the whole moment of half a sine wave


def _of_canopy(framed: RunFrame, panel: Panel, edge: Edge) -> Iterator[Torque]:
    """With what stands on it, and the corners that hang from its ends."""
    sized, floor, along, across = framed.sized, framed.floor, edge.axis, 1 - edge.axis
    centre, (low, high), body = floor.centre_line(edge), floor.grid.stretch(edge), sized.slabs[panel.slab]
    reach = max((end - centre for end in sized.centres(panel, across)), key=abs)
    moment = reach * abs(reach) / 2
    yield Torque((low, high), moment * body.dead, moment * body.live)
    for load in floor.loads_on(panel):
        (start, end), arm = load.area[along], load.middle(across) - centre
        if start == end and (low <= start < high or start == high == sized.centres(panel, along)[1]):
            yield Torque((start, end), arm * load.dead, arm * load.live)
        elif (x := (max(low, start), min(high, end)))[0] < x[1]:
            yield Torque(x, arm * load.dead / (end - start), arm * load.live / (end - start))
    for side in (side for side in SIDES if edge.nodes[side][along] == (panel.low, panel.high)[side][along]):
        for corner in {one for one in floor.neighbours(panel, along, side) if one and one.corner}:
            own, placed = sized.slabs[corner.slab], floor.loads_on(corner)
            whole = moment * float(np.ptp(sized.centres(corner, along)))
            dead = whole * own.dead + sum(load.dead * (load.middle(across) - centre) for load in placed)
            live = whole * own.live + sum(load.live * (load.middle(across) - centre) for load in placed)
            yield Torque(((low, high)[side],) * 2, dead, live)


def _of_walls(framed: RunFrame, edge: Edge, walls: Sequence[SpreadLoad]) -> Iterator[Torque]:
    """They stay on the grid line."""
    floor, arm = framed.floor, -framed.run.offset
    if arm and edge not in floor.walls:
        yield from (Torque(load.x, arm * sum(load.dead) / 2, arm * sum(load.live) / 2) for load in walls)
        partitions = (load for load in floor.loads.on_supports if load.edge == edge and load.masonry)
        yield from (Torque(load.x, arm * load.dead, arm * load.live) for load in partitions)


def _of_slab(framed: RunFrame, panel: Panel, edge: Edge, side: int) -> Iterator[Torque]:
    """Of the panel at that side: the moment that would clamp its edge, and the stiffness with which it turns there.

    A two-way panel has those of a plate, which lie between a strip's and those of a panel that never ends.
    """
    sized, across, body = framed.sized, 1 - edge.axis, framed.sized.slabs[panel.slab]
    ribs, spans_onto = framed.project.file.slab[panel.slab].ribs, across in sized.spans_along(panel)
    if not all(panel.supported[across]) or (ribs and not spans_onto):
        return
    span, length = sized.clear(panel, across), sized.clear(panel, edge.axis)
    divisor, turning = (12, 4 / span) if is_restrained(sized, panel, across, side) else (8, 3 / span)
    moment, (low, high) = span**2 / divisor, sized.faces(panel, edge.axis)
    if is_two_way(sized, panel) or not spans_onto:
        moment /= math.hypot(1, (span / length) ** 2)
        low, high = low + _TO_A_CORNER * min(span, length), high - _TO_A_CORNER * min(span, length)
        turning = math.hypot(turning, 2 * math.pi / length)
    inertia = body.thickness**3 / 12 * (min(1.0, _FLANGED * ribs.width / ribs.spacing) if ribs else 1.0)
    runs_on = edge.cells[1 - side] in framed.floor.panel_at and not sized.is_step(edge)
    moment *= (2 * side - 1) * (spans_onto and not runs_on)
    placed = framed.floor.loads_on(panel)
    dead = body.dead + sum(load.dead for load in placed) / (span * length)
    live = body.live + sum(load.live for load in placed) / (span * length)
    start, end = framed.floor.grid.stretch(edge)
    for a, b in pairwise(sorted({start, end, *(x for x in (low, high) if start < x < end)})):
        share = moment * (low <= (a + b) / 2 <= high)
        yield Torque((a, b), share * dead, share * live, turning * inertia)


def of_carried_end(beam: Beam, support: Support) -> Torque | None:
    """What a beam puts on the one that carries it there, with its place still to be set. None if it runs on."""
    line, inertia, stiffness = beam.line.with_dead_load(beam.weight), beam.b * beam.h**3 / 12, 0.0
    flanged = min(tee_inertia(beam.b, beam.h, beam.bf, beam.hf), _FLANGED * inertia)
    if not support.clamped:
        if not line.is_end(support):
            return None
        side = int(support != line.end_support(0))
        span, far = line.spans[-side], line.spans[-side].supports[1 - side]
        is_held = far and (far.restrains or far not in (line.supports[0], line.supports[-1]))
        stiffness = (4 if is_held else 3) * flanged / span.length
        line = line.with_end(side, support := replace(support, clamped=True))
    cases = frame.solve(line, inertia).unbalanced_moments(support)
    live = max(cases[1:].clip(min=0).sum(), cases[1:].clip(max=0).sum(), key=lambda one: abs(cases[frame.DEAD] + one))
    return Torque((0.0, 0.0), float(cases[frame.DEAD]), float(live), stiffness)


def _tidied(torques: Sequence[Torque]) -> list[Torque]:
    """Mirror images come out alike: it does not matter which way a torque of compatibility turns."""
    drawn = [one for one in torques if one.stiffness]
    way = next((math.copysign(1.0, one.dead) for one in drawn if one.dead), 0.0)
    drawn = [replace(one, dead=way * one.dead, live=way * one.live) for one in drawn if way]
    kept = [*(one for one in torques if not one.stiffness and (one.dead or one.live)), *drawn]
    return sorted(Torque(one.x, round(one.dead, 1), round(one.live, 1), round(one.stiffness, 3)) for one in kept)


def with_torques(
    framed: RunFrame, line: Line, walls: Mapping[Edge, Sequence[SpreadLoad]], carried: Sequence[Torque]
) -> Line:
    """`carried` are those of other beams, at their places along this one."""
    on_grid: list[Torque] = []
    for edge in framed.run.edges:
        on_grid += _of_walls(framed, edge, walls.get(edge, ()))
        for side, panel in enumerate(map(framed.floor.panel_at.get, edge.cells)):
            if panel and hangs_from_beam(framed.sized, panel, edge):
                on_grid += _of_canopy(framed, panel, edge)
            elif panel:
                on_grid += _of_slab(framed, panel, edge, side)
    moved = (
        replace(one, x=(round(one.x[0] - framed.origin, 6), round(one.x[1] - framed.origin, 6))) for one in on_grid
    )
    torques, spans = _tidied([*moved, *carried]), []
    for span in line.spans:
        cut = (replace(one, x=(max(one.x[0], span.x[0]), min(one.x[1], span.x[1]))) for one in torques)
        points = (one for one in torques if one.x[0] == one.x[1] and line.span_at(one.x[0]) is span)
        spans.append(replace(span, torques=(*(one for one in cut if one.x[0] < one.x[1]), *points)))
    return replace(line, spans=tuple(spans))


def as_couple(moments: Array, x: float, width: float) -> list[tuple[float, tuple[float, float]]]:
    """A carried beam's end torque on its carrier: a dead and a live load at each of its faces.

    `moments` has that of dead load, and the least and greatest of live load.
    """
    dead, least, greatest = (moments / width).tolist()
    live = max(least, greatest, key=lambda one: abs(dead + one))
    return [(x + way * width / 2, (way * dead, way * live)) for way in (-1, 1)]
