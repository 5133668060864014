"""What a beam's main bars ask of its hoops. Detailing and checks each read it from the bars that they are given."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from rcdraft.aci318.seismic import beams
from rcdraft.cage.intervals import Interval, merged
from rcdraft.members.flexural.checks.segments import Chain, laps_of
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.members.flexural.seismic.hinges import hinged_sides
from rcdraft.members.flexural.seismic.strengths import Ends, end_strengths, steel_at
from rcdraft.members.flexural.seismic.sway_shear import SwayShear, sway_shears
from rcdraft.rebar import BarSize
from rcdraft.structure.line import FACES, Span


class Yielding:
    def __init__(self, beam: Beam, chains: Sequence[Chain]) -> None:
        self.beam, self.chains, self.seismic = beam, chains, beam.problem.seismic

    @cached_property
    def ends(self) -> Ends:
        return end_strengths(self.beam, self.chains)

    @cached_property
    def shears(self) -> dict[str, SwayShear]:
        return sway_shears(self.beam, self.ends)

    @cached_property
    def laps(self) -> list[Interval]:
        """18.6.3.3: those that need hoops."""
        laps = laps_of(self.chains) if self.seismic == "special" else ()
        return merged((right.x[0], left.x[1]) for left, right in laps)

    def d(self, span: Span) -> float:
        """The least, of both faces at the ends and the middle: either may be in tension."""
        places = span.faces[0] + 1, span.middle, span.faces[1] - 1
        found = (steel_at(self.beam, self.chains, face, x) for face in FACES for x in places)
        return min((d for As, d in found if As), default=self.beam.h / 2)

    def hoop_zones(self, span: Span) -> dict[int, Interval]:
        """By side."""
        sides = hinged_sides(span) if self.seismic in ("intermediate", "special") else []
        return {side: self.shears[span.name].hinge_zone(side) for side in sides}

    def smallest_bar(self, zone: Interval) -> float:
        within = (one for chain in self.chains for one in chain.segments if one.x[0] < zone[1] and zone[0] < one.x[1])
        return min((one.size.diameter for one in within), default=self.beam.h)

    def hoop_spacing(self, span: Span, zone: Interval, hoop: BarSize) -> float:
        m = self.beam.materials
        return beams.hoop_spacing(m, self.seismic, self.d(span), self.smallest_bar(zone), hoop.diameter)
