"""Where, in plan, a stud or the leg of a stirrup can stand at a head."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from rcdraft.cage.model import Array, BarSet
from rcdraft.members.head.problem import Head
from rcdraft.structure.holes import shape_of
from rcdraft.structure.line import inward

PLAY = 1.0  # between a leg and a bar


def lines_near(head: Head, bars: Sequence[BarSet], reach: float) -> Iterator[tuple[BarSet, Array]]:
    """Each set that comes within `reach` of the column in the slab's depth, with those of its bars that do."""
    (x0, x1), (y0, y1) = head.loaded
    low, high = np.array([x0 - reach, y0 - reach, -head.h_at_column]), np.array([x1 + reach, y1 + reach, 0.0])
    for one in bars:
        offsets = np.array(one.offsets)
        near = ((one.line.min(axis=0) + offsets < high) & (one.line.max(axis=0) + offsets > low)).all(axis=1)
        if near.any():
            yield one, one.line[None] + offsets[near, None]


def concrete_for(head: Head, radius: float) -> BaseGeometry:
    """Where something of that radius has its cover, in concrete of the full depth."""
    deep = head.outline.intersection(shape_of(head.thickening)) if head.thickening else head.outline
    deep = deep.difference(shapely.union_all(list(map(shape_of, head.openings))))
    return deep.buffer(-(head.cover + radius), join_style="mitre")


def footprint(lines: Array, radius: float) -> BaseGeometry:
    plans = shapely.simplify(shapely.linestrings(lines[..., :2]), 0.1)
    return shapely.union_all(shapely.buffer(plans, radius + PLAY, quad_segs=4))


def covered(head: Head, area: BaseGeometry, face: tuple[int, int], across: Array, stations: Array) -> NDArray[np.bool_]:
    """Which places of a grid beyond a face lie in the area, shaped (across, stations)."""
    axis, side = face
    along, beside = np.meshgrid(head.loaded[axis][side] - inward(side) * stations, across)
    shapely.prepare(area)
    return np.asarray(shapely.contains_xy(area, *((beside, along) if axis else (along, beside))))
