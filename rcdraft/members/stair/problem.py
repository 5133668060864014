"""One flight with its landings. x runs up it from its lower support's centre, y leftwards, z from its foot."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal

import shapely
from shapely.geometry.base import BaseGeometry

from rcdraft.aci318 import deflection, placing, slabs
from rcdraft.aci318.code import Materials
from rcdraft.cage.model import Solid, box
from rcdraft.errors import refuse
from rcdraft.project.model.stairs import StairTable
from rcdraft.project.reader import Project
from rcdraft.structure.line import Face
from rcdraft.structure.practice import Practice
from rcdraft.units import round_up

XZ = tuple[float, float]


@dataclass(frozen=True)
class Bearing:
    """What one end rests on. A beam's or footing's `depth` is from the top of the landing."""

    kind: Literal["wall", "beam", "footing"]
    width: float
    depth: float = 0.0


@dataclass(frozen=True)
class Stair:
    """What all the flights of one table share. Loads are service pressures on plan."""

    table: StairTable
    materials: Materials
    practice: Practice
    cover: float
    live: float
    sustained: float
    soil_bearing: float | None

    @classmethod
    def of(cls, project: Project, table: StairTable) -> Stair:
        m, soil = project.materials(table), project.file.soil
        live = slabs.occupancy_load(m.code, table.live) if isinstance(table.live, str) else table.live
        cover, sustained = table.cover or placing.usual_slab_cover(m, 0.0), slabs.sustained_share(table.live)
        return cls(table, m, Practice.of(project), cover, live, sustained, soil.bearing if soil else None)

    def least_cover(self, diameter: float) -> float:
        """Table 20.5.1.3.1"""
        return max(placing.slab_cover(self.materials.code), placing.exposed_cover(self.materials, diameter))

    def least_waist(self, span: float) -> float:
        """Table 7.3.1.1, on the span in plan."""
        return deflection.least_depth(self.materials, span, 0, solid_slab=True)

    def first_waist(self, span: float) -> float:
        least = max(self.least_waist(span), self.materials.units.pick(6, 150))
        return self.table.waist or round_up(least, self.practice.rounding.thickness)


def upper_kink_beyond(riser: float, going: float, waist: float) -> float:
    """From the last riser to where the soffit levels out under the landing."""
    return going + waist * math.tan(math.atan2(riser, going) / 2)


@dataclass(frozen=True)
class Flight:
    """`landings` run from the supports' centres to the first riser and to the last.

    In a dog-leg the upper landing is `spread` wide, and is this flight's; the lower one, where it `shares_lower`, is
    that of the flight before. `carried` has the width of each landing that this flight holds up, and `bare` is the
    part of the upper one, across, in which no flight has bars. Beside the flight, it starts a `notch` further on.
    """

    stair: Stair
    risers: int
    riser: float
    going: float
    waist: float
    width: float
    landings: tuple[float, float]
    bearings: tuple[Bearing, Bearing]
    spread: float
    carried: tuple[float, float]
    bare: float = 0.0
    shares_lower: bool = False
    notch: float = 0.0

    @property
    def slope(self) -> float:
        return self.riser / self.going

    @property
    def cosine(self) -> float:
        return self.going / math.hypot(self.riser, self.going)

    @property
    def rise(self) -> float:
        return self.risers * self.riser

    @property
    def riser_places(self) -> list[float]:
        return [self.landings[0] + n * self.going for n in range(self.risers)]

    @property
    def span(self) -> float:
        return sum(self.landings) + (self.risers - 1) * self.going

    @property
    def faces(self) -> tuple[float, float]:
        return self.bearings[0].width / 2, self.span - self.bearings[1].width / 2

    @property
    def ends(self) -> tuple[float, float]:
        return -self.bearings[0].width / 2, self.span + self.bearings[1].width / 2

    def inside(self, face: Face, by: float) -> tuple[float, float, float]:
        """A line `by` inside that face: its z in the lower landing, on the slope at x = 0, and in the upper landing."""
        down = by if face == "top" else self.waist - by
        upper = self.rise - down
        if face == "bottom":  # with too short a landing the soffit runs on up to the support, and is level over it
            upper = min(upper, self.slope * (self.faces[1] - self.landings[0]) - self.waist / self.cosine + by)
        return -down, -self.slope * self.landings[0] - down / self.cosine, upper

    def line(self, lower: float, slope: float, upper: float) -> list[XZ]:
        """Level, up the slope and level again, at three heights from `inside`. It runs on past the supports."""
        low, high = (lower - slope) / self.slope, (upper - slope) / self.slope
        start, end = min(self.ends[0], low) - 1000, max(self.ends[1], high) + 1000
        return [(start, lower), (low, lower), (high, upper), (end, upper)]

    def face(self, face: Face) -> list[XZ]:
        """The soffit, or the top of the waist and landings."""
        return self.line(*self.inside(face, 0.0))

    def kink(self, face: Face) -> XZ | None:
        """That face's re-entrant corner, if it lies between the supports."""
        x, z = self.face(face)[2 if face == "bottom" else 1]
        return (x, z) if self.faces[0] + 1 < x < self.faces[1] - 1 else None

    def soffit_at(self, x: float) -> float:
        lower, slope, upper = self.inside("bottom", 0.0)
        return min(upper, max(lower, slope + self.slope * x))

    def place(self, x: float) -> str:
        return "support 1" if x < self.faces[0] + 1 else "support 2" if x > self.faces[1] - 1 else "span 1"

    @property
    def margin(self) -> float:
        """By which a footing is longer than the flight is wide, at each side."""
        return self.stair.materials.units.pick(4, 100)

    def _bearing_solid(self, side: int) -> Solid:
        bearing, top = self.bearings[side], self.rise * side
        x = (self.faces[1], self.ends[1]) if side else (self.ends[0], self.faces[0])
        y = 0.0, self.spread if side else self.width
        if bearing.kind == "footing":
            return box(x, (-self.margin, self.width + self.margin), (-bearing.depth, 0.0))
        if bearing.kind == "beam":
            return box(x, y, (top - bearing.depth, top), own=False)
        under = self.soffit_at(x[0])
        return box(x, y, (under - 2 * self.waist, under), "masonry", own=False)

    def _slices(self) -> Iterator[Solid]:
        """Upright, from each riser, kink or face to the next."""
        risers, (_, low, high, _) = self.riser_places, self.face("bottom")
        first, last = (bearing.kind for bearing in self.bearings)
        emerges = risers[0] + self.waist / self.cosine / self.slope
        cuts = {*self.ends, *self.faces, *risers, low[0], high[0], *([emerges] if first != "wall" else [])}
        for a, b in pairwise(sorted({round(x, 6) for x in cuts if self.ends[0] <= x <= self.ends[1]})):
            middle, under = (a + b) / 2, (self.soffit_at(a), self.soffit_at(b))
            top = self.riser * sum(x < middle for x in risers)
            if middle < self.faces[0] and first != "wall":
                under = max(under[0], 0.0), max(under[1], 0.0)
            if top <= under[0] + 1e-6 or (middle > self.faces[1] and last != "wall"):
                continue
            own, rise = not (self.shares_lower and middle < risers[0]), (under[1] - under[0]) / (b - a)
            outline = (a, 0.0), (b, 0.0), (b, self.width), (a, self.width)
            yield Solid(outline, (under[0], top), own=own, slopes=((rise, 0.0), (0.0, 0.0)) if rise > 1e-6 else None)

    @cached_property
    def solids(self) -> tuple[Solid, ...]:
        """With its supports."""
        solids = [*self._slices(), self._bearing_solid(0), self._bearing_solid(1)]
        if self.spread > self.width:
            x = self.riser_places[-1] + self.notch, self.ends[1] if self.bearings[1].kind == "wall" else self.faces[1]
            solids.append(box(x, (self.width, self.spread), (self.rise - self.waist, self.rise)))
        return tuple(solids)

    @cached_property
    def profile(self) -> BaseGeometry:
        """The concrete, cut along the middle of the flight."""
        concrete = (solid for solid in self.solids if solid.material == "concrete")
        return shapely.union_all(
            [part for solid in concrete for part in solid.section(0, self.width / 2)], grid_size=1e-3
        )


def lone_flight(stair: Stair, waist: float | None = None) -> Flight:
    """Of a stair that stands alone. Raises InputError."""
    table, units = stair.table, stair.materials.units
    for key in sorted({"levels", "start"} & table.model_fields_set):
        raise refuse("this is for a stair in a building: place it with over", key)
    if "kind" in table.model_fields_set and table.kind != "straight":
        raise refuse(
            "a stair alone is one straight flight: give each flight a [[stair]], or place it with over", "kind"
        )
    if not table.risers:
        raise refuse('this is missing: add risers = 9, or place the stair in its well with over = "A1:B2"', "risers")
    if not table.supports:
        raise refuse('this is missing: add, for example, supports = { kind = "wall", width = "230 mm" }', "supports")
    if not table.width:
        raise refuse('this is missing: add the width of the flight, as in width = "1.2 m"', "width")
    riser, going = table.riser or units.pick(7, 170), table.going or units.pick(11, 280)
    given = table.landings or (0.0,)
    landings = given[0], given[-1]
    h = waist or stair.first_waist(sum(landings) + (table.risers - 1) * going)
    bearings = []
    for support in (table.supports[0], table.supports[-1]):
        if support.kind not in ("wall", "beam") or not support.width:
            raise refuse('a flight rests on walls or beams, such as { kind = "beam", width = "300 mm" }', "supports")
        if support.depth and support.depth < (table.waist or 0.0):
            raise refuse("a beam's depth includes the landing, so it is at least the waist", "supports")
        depth = support.depth or max(2.5 * h, units.pick(18, 450))
        bearings.append(
            Bearing("wall", support.width) if support.kind == "wall" else Bearing("beam", support.width, depth)
        )
    if not table.landings:
        landings = bearings[0].width / 2, bearings[1].width / 2
    width = table.width
    flight = Flight(
        stair, table.risers, riser, going, h, width, landings, (bearings[0], bearings[1]), width, (width, width)
    )
    if flight.faces[1] - flight.faces[0] < 2 * h:
        raise refuse(
            "the supports leave next to no span between them: add risers, or lengthen the landings", "landings"
        )
    return flight
