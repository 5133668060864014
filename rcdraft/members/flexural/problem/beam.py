"""A beam as a problem to solve."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from rcdraft.aci318 import anchorage, deflection, flexure, loads
from rcdraft.aci318.code import Materials
from rcdraft.aci318.seismic import joints
from rcdraft.aci318.seismic.classes import SeismicClass
from rcdraft.aci318.torsion import concrete_outline
from rcdraft.cage.bends import Point
from rcdraft.members.flexural.problem.joints import Core, Crossing, OtherSteel, Standing
from rcdraft.members.flexural.problem.torsion import Torsion
from rcdraft.project.model.members import Curtailment, SpanForcesTable
from rcdraft.rebar import Bars, BarSize, Layers, Spaced
from rcdraft.structure.line import Face, Line, Span, Support, inward
from rcdraft.structure.load_case import BeamSway
from rcdraft.structure.practice import Practice


@dataclass(frozen=True)
class Flange:
    thickness: float
    sides: int
    spacing: float | None = None
    width: float | None = None


@dataclass(frozen=True)
class GivenBars:
    """What the user fixed. `top` and `top_reach` have a value for each support, and the other tuples for each span."""

    bar: BarSize | None = None
    stirrup: BarSize | None = None
    bottom: tuple[Layers, ...] = ()
    top: tuple[Layers, ...] = ()
    stirrups: tuple[Spaced, ...] = ()
    legs: int | None = None
    skin: Bars | None = None
    curtail: tuple[int, ...] = ()
    stirrup_zone: tuple[float, ...] = ()
    bottom_stop: tuple[float, ...] = ()
    top_reach: tuple[float, ...] = ()

    def of(self, face: Face) -> tuple[Layers, ...]:
        return self.bottom if face == "bottom" else self.top

    @property
    def has_bars(self) -> bool:
        return bool(self.bottom or self.top or self.stirrups or self.skin)


@dataclass(frozen=True)
class BeamProblem:
    """The line's loads leave out the beam's own weight, since its size may be still to choose.

    `other_lines` have the same spans under other loads: the beam is designed for the worst of all.
    A beam in a building has `other_steel`, even if none is in its way. It is designed for each of its `sways`
    with each of its lines, and detailed to its `seismic` class.
    """

    name: str
    line: Line
    materials: Materials
    practice: Practice
    width: float | None
    depth: float | None
    cover: float
    flange: Flange | None = None
    self_weight: bool = True
    analysis: Literal["frame", "coefficients"] = "frame"
    forces: tuple[SpanForcesTable, ...] = ()
    curtailment: Curtailment = "L/8"
    bent: bool = False
    perimeter: bool = False
    deflection_limit: float = 240
    given: GivenBars = GivenBars()
    other_lines: tuple[Line, ...] = ()
    crossings: tuple[Crossing, ...] = ()
    other_steel: OtherSteel | None = None
    standing: tuple[Standing, ...] = ()
    sways: tuple[BeamSway, ...] = ()
    seismic: SeismicClass = "none"
    tie_force: float = 0.0  # with which a ground beam ties footings together (18.13.4.3)

    @property
    def has_ductile_joints(self) -> bool:
        """Whether a bar that ends in a joint is anchored by 18.8.5, which 318-19 asks of intermediate frames too."""
        return self.seismic == "special" or (self.seismic == "intermediate" and self.materials.code.since_2019)

    @property
    def governing_span(self) -> tuple[float, float]:
        """The length that sets the least depth, and what the table divides it by."""
        span = max(self.line.spans, key=lambda span: least_depth_of(self.line, span, self.materials))
        return span.length_for_deflection, deflection.BEAM_DIVISORS[self.line.continuous_ends(span)]

    @property
    def least_depth(self) -> float:
        return max(least_depth_of(self.line, span, self.materials) for span in self.line.spans)


def least_depth_of(line: Line, span: Span, m: Materials, solid_slab: bool = False) -> float:
    """The depth at which deflection need not be computed."""
    return deflection.least_depth(m, span.length_for_deflection, line.continuous_ends(span), solid_slab)


@dataclass(frozen=True)
class Beam:
    """A problem with its concrete sized. Its soffit is at z = 0 and the web is centred on y = 0."""

    problem: BeamProblem
    b: float
    h: float

    @property
    def line(self) -> Line:
        return self.problem.line

    @property
    def materials(self) -> Materials:
        return self.problem.materials

    @property
    def hf(self) -> float:
        return self.problem.flange.thickness if self.problem.flange else 0.0

    @property
    def bf(self) -> float:
        """The effective width in the shortest span, which is used in all."""
        if not (flange := self.problem.flange):
            return self.b
        clear_span = min(span.clear for span in self.line.between_supports or self.line.spans)
        between_webs = max(0.0, flange.spacing - self.b) if flange.spacing else float("inf")
        allowed = self.b + flange.sides * flexure.flange_overhang(
            flange.thickness, between_webs, clear_span, flange.sides
        )
        return max(self.b, min(allowed, flange.width or allowed))

    @property
    def weight(self) -> float:
        return self.materials.unit_weight * self.b * (self.h - self.hf) if self.problem.self_weight else 0.0

    @cached_property
    def torsion(self) -> Torsion:
        problem, flange = self.problem, self.problem.flange
        sides = flange.sides if flange else 0
        concrete = concrete_outline(self.b, self.h, self.hf, sides, (self.bf - self.b) / max(sides, 1))
        return Torsion(self.materials, (self.b, self.h), concrete, (self.line, *problem.other_lines), problem.forces)

    def zone(self, tension: Face) -> flexure.CompressionZone:
        if tension == "bottom":
            return flexure.CompressionZone(self.b, self.bf, self.hf)
        return flexure.CompressionZone(self.b)

    def least_steel(self, tension: Face, d: float, x: float) -> float:
        """9.6.1.2: a statically determinate part with its flange in tension counts up to twice the web."""
        support = self.line.support_at(x)
        near = self.line.beside(support) if support else (self.line.span_at(x),)
        determinate = tension == "top" and any(span and span.is_overhang for span in near)
        return flexure.least_beam_steel(self.materials, min(self.bf, 2 * self.b) if determinate else self.b, d)

    def cores(self, support: Support) -> tuple[Core, ...]:
        """None, unless it is a column."""
        if not support.below:
            return ()
        known = self.problem.other_steel.cores.get(support.name) if self.problem.other_steel else None
        return known or (Core.assumed(self.materials.units, support.below.around, self.problem.cover),)

    def half_opening(self, support: Support) -> float:
        """From the centre line to the inside of a column's outermost bars; any other support has no such limit.

        Of a column that is to one side, they are those at its far side.
        """
        evenly = min((core.half_opening for core in self.cores(support)), default=math.inf)
        return evenly + 2 * support.below.aside if support.below and support.below.is_to_one_side else evenly

    def opening_start(self, support: Support) -> float | None:
        """The same to the bars at the near side, of a column that is to one side."""
        if not (support.below and support.below.is_to_one_side):
            return None
        return max(0.0, *(-core.half_opening for core in self.cores(support)))

    def end_cover(self, side: int) -> float:
        """In a column, bars end inside its ties; and in a wide beam beyond it, short of that beam's corner bars."""
        support, m = self.line.end_support(side), self.materials
        if support and support.is_concrete:  # inside the wall's horizontal bars
            return max(self.problem.cover, m.units.pick(2.25, 55))
        if not (support and support.integral):
            return self.problem.cover
        if support.beyond:
            return self.problem.cover + m.units.pick(2, 50)
        inset = max((core.inset for core in self.cores(support)), default=self.problem.cover)
        return max(inset, self.problem.cover, anchorage.covered_tail(m.code))

    def hook_room(self, side: int) -> float:
        """From the face of an end support to the furthest that a hook can stand."""
        return abs(self.line.spans[-side].faces[side] - self.line.end(side)) - self.end_cover(side)

    def hung_load(self, crossing: Crossing) -> float:
        """The part of a carried beam's reaction that enters below this one's compression zone, and must be lifted."""
        Ru = 0.0
        for line in (self.line, *self.problem.other_lines):
            here = [load for load in line.span_at(crossing.x).points if abs(load.x - crossing.x) < 1]
            Ru = max(Ru, loads.factored(sum(load.dead for load in here), sum(load.live for load in here)))
        return Ru * min(1.0, crossing.depth / self.h)

    def hanger_reach(self, crossing: Crossing) -> float:
        """From the carried beam's centre: stirrups this near to it lift its load."""
        return (crossing.width + self.h) / 2

    def is_in_core(self, support: Support | None, edge: float) -> bool:
        """Whether a bar whose surface is at y = `edge` ends inside the ties of a column."""
        if not (support and support.below) or support.beyond:
            return False
        return edge <= support.below.around / 2 - self.problem.cover

    def _side_cover(self, support: Support | None, edge: float) -> float:
        if support and support.below:
            return max(self.b, support.below.around * (not support.beyond)) / 2 - edge
        return math.inf if support and support.integral else self.b / 2 - edge

    def length_in_joint(self, support: Support, size: BarSize) -> float:
        """18.8.2.2: of a hooked bar, which is pulled and pushed in turn."""
        hoops = [core.ties for core in self.cores(support)] or [()]
        return max(joints.ldh(self.materials, size), *(joints.ldc(self.materials, size, levels) for levels in hoops))

    def hook_length(self, side: int, size: BarSize, tip: Point, spacing: float, Ahs: float) -> float:
        """ldh of a hook whose outer surface is at `tip`, among `Ahs` of hooked bars that are `spacing` apart."""
        (x, y, z), end = tip, self.line.end_support(side)
        support = end if end and inward(side) * (end.face(1 - side) - x) > 0 else self.line.support_at(x)
        edge, way = abs(y) + size.radius, 1 if z < self.h / 2 else -1
        in_core = self.is_in_core(support, edge)
        confined = support is not None and in_core
        for core in self.cores(support) if support else ():
            confined &= anchorage.are_confined(size, Ahs, [way * (tie - z) for tie in core.ties], core.tie_area)
        tail_cover = abs(x - self.line.end(side))
        usual = anchorage.ldh(
            self.materials, size, spacing, self._side_cover(support, edge), in_core, confined, tail_cover
        )
        if not (self.problem.has_ductile_joints and support and support.kind in ("column", "fixed")):
            return usual
        return max(self.length_in_joint(support, size), 0.0 if in_core else usual)
