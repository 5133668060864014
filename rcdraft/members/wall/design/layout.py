"""Where a storey's vertical bars stand: in tied zones at ends, corners and junctions, and spaced out between those."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from rcdraft.aci318 import anchorage
from rcdraft.aci318.interaction import Fibre
from rcdraft.members.wall.problem.plan import Leg, Plan
from rcdraft.rebar import BarSize, Spaced
from rcdraft.structure.profile import Pair

_CURL = 0.74  # diameters, by which a 135° hook comes in from its leg
_CLEAR_OF_A_ZONE = 70.0  # from its last bar to the first of the web, which must pass its hoops


@dataclass(frozen=True)
class Setting:
    """What all the storeys of a wall share, so that their bars stand over one another.

    `layer` is the largest of the horizontal bars and ties, and `largest` that of the vertical bars. `pitch` is the
    most from one pair of bars to the next in a zone, and `hx` the most across an end. The web's bars stand in by
    `play`, where the hooks of cross-ties go round them and their laps.
    """

    cover: float
    layer: BarSize
    largest: BarSize
    pitch: float
    hx: float = math.inf
    play: float = 0.0

    @property
    def inset(self) -> float:
        """From a face to the centre of a zone's bars, which clears the bend of a U-bar.

        A bar that laps beside them must also clear the curl of a hoop's hook.
        """
        bend, r = anchorage.bend_diameter(self.layer) / 2, self.largest.radius
        return (
            self.cover
            + self.layer.diameter
            + math.ceil(max(r + _CURL * self.layer.diameter, bend - (bend - r) / math.sqrt(2)))
        )

    def arm(self, leg: Leg) -> float:
        """From a leg's centre line to the bars of its zones."""
        return leg.thickness / 2 - self.inset

    def web_arm(self, leg: Leg, size: BarSize) -> float:
        return leg.thickness / 2 - self.cover - self.layer.diameter - size.radius - self.play


@dataclass(frozen=True)
class Zone:
    """Pairs of bars at `stations` along a leg. Those that are `shared` lie in the faces of a leg that crosses it."""

    leg: Leg
    stations: tuple[float, ...]
    shared: frozenset[float]
    has_middle_bars: bool

    @property
    def ends(self) -> Pair:
        return self.stations[0], self.stations[-1]


class EndBar(NamedTuple):
    """`inwards` is the way in which a bar that laps with it is set aside; `along` its leg, if that is not enough."""

    leg: Leg
    at: Pair
    inwards: Pair
    along: int


@dataclass(frozen=True)
class Layout:
    """Each zone has at least so many `pairs` of bars, and the zones take in the stretches that are `tied`."""

    plan: Plan
    setting: Setting
    web: Spaced
    end: BarSize
    pairs: int
    tied: tuple[tuple[Leg, Pair], ...] = ()

    def _knots(self, leg: Leg) -> list[Pair]:
        """The first and last station at each end of a leg, and at each leg that crosses it."""
        inset, crossing = self.setting.inset, self.plan.crossing(leg)
        knots = [(one.faces[0] + inset, one.faces[1] - inset) for one in crossing]
        for side, at in enumerate((leg.ends[0] + inset, leg.ends[1] - inset)):
            if not any(abs(knot[side] - at) < 1 for knot in knots):
                knots.append((at, at))
        return sorted(knots)

    def _zones_of(self, leg: Leg) -> Iterator[Zone]:
        knots, inset = self._knots(leg), self.setting.inset
        taken = {at: True for knot in knots for at in knot}
        for before, after in pairwise(knots):
            count = math.ceil((after[0] - before[1]) / self.setting.pitch - 1e-6)
            first, last = (self.pairs - len(set(knot)) for knot in (before, after))
            for n, at in enumerate(np.linspace(before[1], after[0], count + 1).round(2).tolist()[1:-1], 1):
                taken[at] = n <= first or count - n <= last
        stations, hoop = sorted(taken), inset - self.setting.cover
        for low, high in (ends for own, ends in self.tied if own == leg):
            start = max([stations[0], *(at for at in stations if at - hoop <= low)])
            stop = min([stations[-1], *(at for at in stations if at + hoop >= high)])
            taken |= {at: True for at in stations if start <= at <= stop}
        shared = {at for low, high in knots if high > low for at in (low, high)}
        for is_taken, run in groupby(stations, taken.__getitem__):
            if is_taken:
                own = tuple(run)
                yield Zone(leg, own, frozenset(shared & set(own)), 2 * self.setting.arm(leg) > self.setting.hx)

    @cached_property
    def zones(self) -> list[Zone]:
        return [zone for leg in sorted(self.plan.legs, key=lambda leg: leg.axis) for zone in self._zones_of(leg)]

    def extent(self, zone: Zone) -> Pair:
        return zone.ends[0] - self.setting.inset, zone.ends[1] + self.setting.inset

    def zones_in(self, leg: Leg) -> list[Zone]:
        return [zone for zone in self.zones if zone.leg == leg]

    @cached_property
    def end_bars(self) -> list[EndBar]:
        found: dict[Pair, EndBar] = {}
        for zone in self.zones:
            leg, arm = zone.leg, self.setting.arm(zone.leg)
            places = [(at, side * arm, 0, -side) for at in zone.stations for side in (-1, 1)]
            places += [(zone.ends[0], 0.0, 1, 0), (zone.ends[1], 0.0, -1, 0)] * zone.has_middle_bars
            for along, across, du, dv in places:
                x, y = leg.at(along, across)
                bar = EndBar(leg, (x, y), (dv, du) if leg.axis else (du, dv), -1 if along == zone.ends[1] else 1)
                found.setdefault((round(x, 1), round(y, 1)), bar)
        return list(found.values())

    def web_runs(self, leg: Leg) -> Iterator[tuple[Pair, list[float]]]:
        """Between each two zones: the room, and the places of the web's bars. Those do not depend on the zones."""
        places = []
        for first, last in pairwise(self._knots(leg)):
            # They are spaced from the shortest zone that there could be, which has two pairs.
            pitch = (last[0] - first[1]) / math.ceil((last[0] - first[1]) / self.setting.pitch - 1e-6)
            low, high = first[1] + pitch * (first[0] == first[1]), last[0] - pitch * (last[0] == last[1])
            places += np.linspace(low, high, max(0, math.ceil((high - low) / self.web.spacing - 1e-6)) + 1).tolist()
        for before, after in pairwise(self.zones_in(leg)):
            low, high = before.ends[1] + _CLEAR_OF_A_ZONE, after.ends[0] - _CLEAR_OF_A_ZONE
            near = (at for at in places if low - _CLEAR_OF_A_ZONE / 2 < at < high + _CLEAR_OF_A_ZONE / 2)
            if own := sorted({min(max(at, low), high) for at in near}):
                yield (low, high), own

    @cached_property
    def fibres(self) -> tuple[Fibre, ...]:
        web = (
            Fibre(*leg.at(at, side * self.setting.web_arm(leg, self.web.size)), self.web.size.area)
            for leg in self.plan.legs
            for _, places in self.web_runs(leg)
            for at in places
            for side in (-1, 1)
        )
        return (*(Fibre(*bar.at, self.end.area) for bar in self.end_bars), *web)

    def hoops(self, zone: Zone) -> list[Pair]:
        """18.10.6.4(f): the stations in the corners of each. None is over twice as long as the leg is thick."""
        stations, longest = zone.stations, 2 * zone.leg.thickness - 2 * (self.setting.inset - self.setting.cover)
        found, first = [], 0
        while True:
            last = max(i for i, at in enumerate(stations) if i <= first + 2 or at - stations[first] <= longest)
            found.append((stations[first], stations[last]))
            if last == len(stations) - 1:
                return found
            first = last - 1
