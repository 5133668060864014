"""The bars that run up a flight. None is bent round a re-entrant corner: two cross there, and each is anchored."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.ops import substring

from rcdraft.aci318 import anchorage, placing
from rcdraft.cage.contact import Concrete
from rcdraft.cage.model import BarSet, Role
from rcdraft.members.stair.design import StairDesign
from rcdraft.members.stair.detailing.room import Room
from rcdraft.members.stair.problem import XZ, Flight
from rcdraft.rebar import Spaced
from rcdraft.structure.line import SIDES, Face, inward
from rcdraft.units import round_up

_SETBACKS = {"beam": (50, 25, 0, 12, 38, 62, 75, 100), "wall": (0, 25, 50), "footing": (0, 25, 50)}
_SHORTEST_LEG, _USUAL_LEG = 8, 20  # diameters


def spaced_out(length: float, spacing: float, edge: float) -> list[float]:
    """No further apart than `spacing`, and `edge` from each end."""
    room = length - 2 * edge
    return (
        np.linspace(edge, length - edge, math.ceil(room / spacing - 1e-6) + 1).tolist() if room > edge else [length / 2]
    )


@dataclass(frozen=True)
class _End:
    """`at` is a distance along the guide. If the support leaves no room for that, it is hooked, `past` ldh beyond."""

    at: float
    past: float
    rule: str = ""
    into_support: bool = False


class _Guide:
    """The line of which a bar is a part: level, up the slope, and level again, each along one of the faces."""

    def __init__(self, flight: Flight, bars: Spaced, faces: tuple[Face, Face, Face]) -> None:
        by = flight.stair.cover + bars.size.radius
        self.bars, self.faces = bars, faces
        self.corners = flight.line(*(flight.inside(face, by)[index] for index, face in enumerate(faces)))
        self.line = shapely.LineString(self.corners)
        self.bends = [self.at(x) for x, _ in self.corners[1:3]]

    def at(self, x: float) -> float:
        xs, zs = np.array(self.corners).T
        z = np.interp(x, xs, zs)
        return float(self.line.project(shapely.Point(x, z)))

    def nearest(self, point: XZ) -> float:
        return float(self.line.project(shapely.Point(point)))

    def between(self, start: float, end: float) -> list[XZ]:
        return [(x, z) for x, z in substring(self.line, start, end).simplify(1e-6).coords]


class MainBars:
    def __init__(self, flight: Flight, design: StairDesign, room: Room) -> None:
        self.flight, self.design, self.room, self.m = flight, design, room, flight.stair.materials
        self.concrete = Concrete(flight.solids)
        self.edge = max(self.m.units.pick(2, 50), flight.stair.cover + design.bottom.size.diameter)

    def _ld(self, guide: _Guide, factor: float = 1.0) -> float:
        top_cast = guide.bars is self.design.top and anchorage.is_top_cast(self.m.code, self.flight.waist)
        length = anchorage.at_least_minimum(
            self.m.code, factor * anchorage.tabulated_ld(self.m, guide.bars.size, top_cast)
        )
        return anchorage.rounded_lap(self.m.units, length)

    def _in_support(self, guide: _Guide, side: int) -> _End:
        face = guide.at(self.flight.faces[side])
        return _End(face - inward(side) * self._ld(guide), face, into_support=True)

    def _crossed(self, guide: _Guide, kink: XZ, side: int) -> _End:
        crossing = guide.nearest(kink)
        return _End(crossing - inward(side) * self._ld(guide), crossing, "ld")

    def _hook(self, guide: _Guide, side: int, at: float, angle: anchorage.HookAngle, rise: int) -> list[XZ]:
        """Its points beyond the corner at `at`."""
        size, code = guide.bars.size, self.m.code
        corner, before = (np.array(guide.line.interpolate(at + inward(side) * back).coords[0]) for back in (0, 1))
        ahead = corner - before
        up = rise * np.array([-ahead[1], ahead[0]]) * -inward(side)
        height = anchorage.hook_height(code, size, angle)
        points = [corner + up * (height - (size.radius if angle == 90 else size.diameter))]
        if angle == 180:
            points.append(points[0] - ahead * (height / 2 - size.radius + anchorage.hook_extension(code, size, 180)))
        return [(float(x), float(z)) for x, z in points]

    def _rounded(self, guide: _Guide, side: int, at: float, least: float) -> float:
        """Further on, so that the last leg is no shorter than `least`, and is a round length out to out."""
        out, step = -inward(side), self.flight.stair.practice.rounding.bar_length
        bend = next((bend for bend in guide.bends[::-out] if out * (at - bend) > 0), None)
        if bend is None:
            return at
        extra = guide.bars.size.radius * math.tan(math.acos(self.flight.cosine) / 2)
        further = bend + out * (round_up(max(least, out * (at - bend)) + extra, step) - extra)
        return at if any(0 < out * (other - at) < out * (further - at) for other in guide.bends) else further

    def _endings(self, guide: _Guide, side: int, end: _End) -> Iterator[tuple[float, list[XZ]]]:
        """Where the bar may stop along its guide, with the points of its hook: the best first."""
        flight, size, out, bearing = self.flight, guide.bars.size, -inward(side), self.flight.bearings[side]
        cover = placing.ground_cover(self.m.code) if bearing.kind == "footing" else flight.stair.cover
        limit, leg = guide.at(flight.ends[side] - out * (cover + size.radius)), _SHORTEST_LEG * size.diameter
        for least in (_USUAL_LEG * size.diameter, leg):
            at = self._rounded(guide, side, end.at, least) if end.rule != "lap" else end.at
            if out * (limit - at) >= 0:
                yield at, []
        ldh = anchorage.ldh(self.m, size, guide.bars.spacing, math.inf if end.into_support else 0.0)
        hooks: list[tuple[anchorage.HookAngle, int]] = [(90, -1), (180, -1), (180, 1)]
        places = [limit - out * setback for setback in _SETBACKS[bearing.kind]]
        places += [bend - out * size.diameter for bend in guide.bends if 0 < out * (limit - bend) < 2 * leg]
        for place in sorted(places, key=lambda place: out * (place - end.past) + size.radius < ldh):
            for angle, rise in hooks[:: -1 if guide.faces[-side] == "bottom" else 1]:
                yield place, self._hook(guide, side, place, angle, rise)
        yield next((bend for bend in guide.bends if 0 < out * (limit - bend) < leg / 2), limit), []

    def _bar(self, role: Role, guide: _Guide, ends: Sequence[tuple[float, list[XZ]]]) -> BarSet:
        points = [*ends[0][1][::-1], *guide.between(ends[0][0], ends[1][0]), *ends[1][1]]
        size = guide.bars.size
        path = tuple((x, self.flight.width / 2, z) for x, z in points)
        return BarSet(role, size, path, anchorage.bend_diameter(size), spacing=guide.bars.spacing)

    def _places(self, bar: BarSet) -> list[float] | None:
        flight, spacing = self.flight, bar.spacing or 0.0
        ideal = spaced_out(flight.width, spacing, self.edge * (1.5 if bar.role == "top" else 1))
        if len(ideal) * spacing < flight.width:
            ideal = np.linspace(ideal[0], ideal[-1], len(ideal) + 1).tolist()
        cover = flight.stair.cover
        return self.room.across(bar, ideal, placing.clear_spacing(self.m, bar.size), (cover, flight.width - cover))

    def _fits(self, bar: BarSet) -> bool:
        reaches = [0.0, *(bend.reach for bend in bar.bends), 0.0]
        legs = np.linalg.norm(np.diff(bar.path, axis=0), axis=1)
        if (legs + 1e-4 < np.add(reaches[1:], reaches[:-1])).any():
            return False
        return self.concrete.covers_of([bar])[0][0] > self.flight.stair.cover - 1e-3 and bool(self._places(bar))

    def _set(self, role: Role, guide: _Guide, ends: tuple[_End, _End]) -> BarSet:
        """Each end is tried on its own half of the bar."""
        chosen, inner = [], (ends[0].past + ends[1].past) / 2
        inner = next((bend + 50 for bend in guide.bends if abs(bend - inner) < 50), inner)
        for side in SIDES:
            options = list(self._endings(guide, side, ends[side]))
            halves = (
                (one, self._bar(role, guide, [one, (inner, [])][:: inward(side)]))
                for one in options
                if inward(side) * (inner - one[0]) > 1
            )
            chosen.append(next((one for one, half in halves if self._fits(half)), options[-1]))
        bar = self._bar(role, guide, chosen)
        places = self._places(bar) or spaced_out(self.flight.width, guide.bars.spacing, self.edge)
        bar = replace(
            bar,
            path=tuple((x, places[0], z) for x, _, z in bar.path),
            offsets=tuple((0.0, y - places[0], 0.0) for y in places),
            rules=(ends[0].rule, ends[1].rule),
        )
        self.room.add(bar)
        return bar

    def bottom(self) -> Iterator[BarSet]:
        """Starters lap with the flight's bars just above the construction joint, if the flight is long enough."""
        flight, bars, kink = self.flight, self.design.bottom, self.flight.kink("bottom")
        guide = _Guide(flight, bars, ("bottom", "bottom", "top"))
        start, end = self._in_support(guide, 0), self._crossed(guide, kink, 1) if kink else self._in_support(guide, 1)
        joint = max(guide.bends[0] + 2 * bars.size.diameter, guide.at(flight.faces[0]))
        lapped = joint + self._ld(guide, anchorage.CLASS_B)
        if lapped + self._ld(guide) < end.past:
            yield self._set("starter", guide, (start, _End(lapped, lapped, "lap")))
            start = _End(joint, joint, "lap")
        yield self._set("bottom", guide, (start, end))
        if kink:
            guide = _Guide(flight, bars, ("bottom", "top", "bottom"))
            yield self._set("bottom", guide, (self._crossed(guide, kink, 0), self._in_support(guide, 1)))

    def top(self) -> Iterator[BarSet]:
        """From each support, past the kink and over a share of the span. Bars that would nearly meet are one."""
        flight, bars, kink = self.flight, self.design.top, self.flight.kink("top")
        practice, (left, right) = flight.stair.practice, flight.faces
        reach = round_up(max(practice.rules.top_reach_end, 0.25) * (right - left), practice.rounding.cut_off)
        if kink:
            guide = _Guide(flight, bars, ("top", "bottom", "top"))
            yield self._set("top", guide, (self._in_support(guide, 0), self._crossed(guide, kink, 1)))
        guide = _Guide(flight, bars, ("bottom", "top", "top"))
        ld = self._ld(guide)
        start, end = self._crossed(guide, kink, 0) if kink else self._in_support(guide, 0), self._in_support(guide, 1)
        low = max(guide.at(left + reach), start.past + ld)
        high = min(guide.at(right - reach), min(guide.bends[1], end.past) - ld)
        if high - low < ld:
            yield self._set("top", guide, (start, end))
            return
        yield self._set("top", guide, (start, _End(low, low, "reach")))
        yield self._set("top", guide, (_End(high, high, "reach"), end))
