"""A post in tension, by which a landing beam hangs from the floor above where it has no column.

Its frame is the landing beam's, with x = 0 at its own centre.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from rcdraft.aci318 import anchorage, flexure, loads, placing
from rcdraft.aci318.code import Materials
from rcdraft.cage.bends import Point
from rcdraft.cage.contact import Concrete, all_pieces, deepest_into
from rcdraft.cage.model import ORIGIN, BarSet, Cage, Solid
from rcdraft.members.common.hooks import closed_hoop
from rcdraft.rebar import BarSize
from rcdraft.structure.practice import Practice
from rcdraft.units import round_down

Way = tuple[int, int]
_STEP, _SMALLEST_TIE = 6.0, 7.9
_WORKING = 0.5  # of the bars' strength: more than this would open wide cracks in a tie


@dataclass(frozen=True)
class Hanger:
    """`post` stands between the two beams. `around` is their concrete, and `top` the z of the floor."""

    materials: Materials
    practice: Practice
    cover: float
    post: Solid
    around: tuple[Solid, ...]
    top: float
    dead: float
    live: float

    @property
    def Tu(self) -> float:
        return loads.factored(self.dead, self.live)


class _Detailer:
    def __init__(self, hanger: Hanger, size: BarSize, others: Sequence[BarSet]) -> None:
        self.hanger, self.size, self.others, self.code = hanger, size, list(others), hanger.materials.code
        self.tie = min((one for one in hanger.practice.sizes if one.diameter > _SMALLEST_TIE), default=size)
        self.concrete = Concrete((hanger.post, *hanger.around))
        self.ends = hanger.cover + size.radius, hanger.top - hanger.cover - size.radius

    def _places(self) -> tuple[float, float, float, float]:
        """The two x and the two y of the largest rectangle whose corners pass between the beams' bars."""
        inset, (pieces, radii) = self.hanger.cover + self.tie.diameter + self.size.diameter, all_pieces(self.others)
        xs, ys = (
            np.arange(low + inset, high - inset + 1e-6, _STEP).tolist() or [0.0]
            for low, high in map(self.hanger.post.extent, (0, 1))
        )
        # A bar stops short of the beams' outermost layers, so only what lies between those is in its way.
        low, high = self.ends[0] + 3 * self.size.diameter, self.ends[1] - 3 * self.size.diameter
        free = {
            (x, y)
            for x, y in product(xs, ys)
            if not deepest_into([BarSet("vertical", self.size, ((x, y, low), (x, y, high)))], pieces, radii)[0]
        }
        boxes = [
            (x0, x1, y0, y1)
            for (x0, y0), (x1, y1) in product(sorted(free), repeat=2)
            if x0 < x1 and y0 < y1 and (x0, y1) in free and (x1, y0) in free
        ]
        return max(
            boxes,
            key=lambda b: min(b[1] - b[0], b[3] - b[2]) * 1e3 + (b[1] - b[0]) + (b[3] - b[2]),
            default=(xs[0], xs[-1], ys[0], ys[-1]),
        )

    def _hook(self, x: float, y: float, pair: tuple[Point, ...], side: int, ways: Sequence[Way]) -> list[Point]:
        """For a `pair` of bars: its tail's end and its corner, as near to that face as the beam's bars allow."""
        size, (pieces, radii), inward = self.size, all_pieces(self.others), 1 - 2 * side
        tail, bend = anchorage.hook_height(self.code, size, 90) - size.radius, anchorage.bend_diameter(size)
        options = [
            [(x + dx * tail, y + dy * tail, z), (x, y, z)]
            for z in (self.ends[side] + inward * 2 * _STEP * n for n in range(1, 12))
            for dx, dy in ways
        ]
        for points in options:
            bar = BarSet("vertical", size, (*points, (x, y, self.hanger.post.z[side])), bend, pair)
            if not deepest_into([bar], pieces, radii)[0] and self.concrete.covers_of([bar])[0][0] >= self.hanger.cover:
                return points
        return options[0]

    def cage(self, towards: int, in_pairs: bool) -> Cage:
        """Lower hooks turn `towards` the span. Bars that are not `in_pairs` each find a way for their own hooks."""
        hanger, size, tie, (x0, x1, y0, y1) = self.hanger, self.size, self.tie, self._places()
        along, sets = [(towards, 0), (-towards, 0)], []
        both = (ORIGIN, (0.0, y1 - y0, 0.0))
        rows = [(y0, both)] if in_pairs else [(y0, both[:1]), (y1, both[:1])]
        for (x, ways), (y, pair) in product(zip((x0, x1)[::towards], (along[::-1], along), strict=True), rows):
            upper = self._hook(x, y, pair, 1, ways if in_pairs else [*ways, (0, 1), (0, -1)])
            path = *self._hook(x, y, pair, 0, along[:1]), *upper[::-1]
            sets.append(BarSet("vertical", size, path, anchorage.bend_diameter(size), pair))
            self.others.append(sets[-1])
        bend = anchorage.hoop_bend_diameter(tie)
        # A bar sits in the bend of a tie, which is wider than itself.
        out = size.radius + tie.radius + max(0.0, bend / 2 - size.radius) * (1 - math.sqrt(0.5))
        corners = closed_hoop(self.code, tie, bend, (x0 - out, x1 + out), (y0 - out, y1 + out))
        widest = placing.tie_spacing(size, tie, min(high - low for low, high in map(hanger.post.extent, (0, 1))))
        spacing = hanger.practice.rounding.listed(hanger.practice.rounding.stirrup_spacings, widest)
        low, length = (
            hanger.post.z[0] + spacing / 3,
            round_down(hanger.post.z[1] - hanger.post.z[0] - 2 * spacing / 3, 1),
        )
        offsets = tuple((0.0, 0.0, float(z)) for z in np.linspace(0, length, math.ceil(length / spacing) + 1))
        ties = BarSet("tie", tie, tuple((x, y, low) for x, y in corners), bend, offsets, spacing=spacing)
        return Cage((hanger.post, *(replace(solid, own=False) for solid in hanger.around)), (*sets, ties))


def hanger_cages(hanger: Hanger, others: Sequence[BarSet], towards: int) -> Iterator[Cage]:
    """With four bars of the sizes that may do, the usual one first. `others` are the bars of both beams."""
    sizes, m = (
        [size for size in hanger.practice.sizes if size.diameter > 11.5] or [max(hanger.practice.sizes)],
        hanger.materials,
    )
    ample = [size for size in sizes if 4 * size.area * m.fy * flexure.PHI_TENSION * _WORKING >= hanger.Tu] or sizes[-1:]
    for size in dict.fromkeys([ample[0], *reversed([size for size in sizes if size < ample[0]])]):
        yield from (_Detailer(hanger, size, others).cage(towards, in_pairs) for in_pairs in (True, False))
