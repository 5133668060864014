"""Double-headed studs, from the top cover to the bottom cover."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import shapely
from shapely.geometry.base import BaseGeometry

from rcdraft.cage.model import BarSet
from rcdraft.members.head.design import Layout
from rcdraft.members.head.detailing.rails import Obstacles, set_out
from rcdraft.members.head.detailing.room import footprint, lines_near
from rcdraft.members.head.problem import Head
from rcdraft.rebar import BarSize, stud_head
from rcdraft.structure.holes import shape_of
from rcdraft.units import round_up


@lru_cache(maxsize=8)
def _obstacles(head: Head, size: BarSize, bars: tuple[BarSet, ...], reach: float) -> Obstacles:
    """Bars at the level of the studs' heads must clear those, and the rest only their stems."""
    (across, thickness), top, bottom = stud_head(size), -head.cover, head.cover - head.h_at_column
    radius = (head.column[0][1] - head.column[0][0]) / 2
    taken: list[BaseGeometry] = [shapely.Point(head.centre).buffer(radius)] if head.is_round else []
    for one, lines in lines_near(head, bars, reach):
        z, radius = lines[..., 2], one.size.radius
        meets_a_head = z.max() + radius > top - thickness or z.min() - radius < bottom + thickness
        taken.append(footprint(lines, radius + (across / 2 if meets_a_head else size.radius)))
    return Obstacles(shapely.union_all([*taken, shape_of(head.loaded).buffer(across / 2)]))


def studs(head: Head, layout: Layout, bars: Sequence[BarSet]) -> tuple[BarSet, ...]:
    """A set for each rail."""
    size, across, top, bottom = layout.size, stud_head(layout.size)[0], -head.cover, head.cover - head.h_at_column
    obstacles = _obstacles(head, size, tuple(bars), round_up(layout.reach + 2 * layout.spacing, 2 * head.d_at_column))
    sets = []
    for rail in set_out(head, layout, dict.fromkeys(layout.lines, obstacles), across / 2):
        (x, y), places = rail.at(head, rail.stations[0]), (rail.at(head, at) for at in rail.stations)
        offsets = tuple((a - x, b - y, 0.0) for a, b in places)
        sets.append(BarSet("stud", size, ((x, y, bottom), (x, y, top)), offsets=offsets, spacing=rail.spacing))
    return tuple(sets)
