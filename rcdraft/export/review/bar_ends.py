"""Why a bar stops where it does: its rule, its hook or lap as measured on the cage, and the checks made there."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from rcdraft.cage.bends import Bend, Point, direction
from rcdraft.cage.model import HANGERS, HOOP_ROLES, OVER_LAP, Array, BarSet
from rcdraft.checks import Check, severity
from rcdraft.project.kinds import kinds
from rcdraft.report import Member
from rcdraft.units import Units

_HOOP_RULES = {
    OVER_LAP: "they enclose a lap",
    HANGERS: "they hang the beam that this one carries",
    "crank": "at the crank",
    "joint": "in the joint",
}
_CUT_OFF = {
    "top": "Cut off at the style's share of the span, or where the moment envelope puts it.",
    "bottom": "Cut off by the moment envelope, or by its embedment in the support.",
}
_LEAST_HOOK = math.radians(80)
_LONGEST_TAIL = 24  # in diameters, from the corner
_IN_CONTACT = 1.3  # the distance between lapped bars, over that at which they touch
_SHORTEST_LAP = 8  # in diameters
_WIDEST_LAP = 150.0  # 25.5.1.3
_AT_THE_EDGE = 150.0


@dataclass(frozen=True)
class Reason:
    heading: str
    text: str
    checks: tuple[Check, ...] = ()


def _legs(bars: BarSet) -> tuple[tuple[Point, Point], tuple[Point, Point]]:
    """The first and last leg, each from its corner to its tip. A bar's `side` is 0 or 1 in this order."""
    return (bars.path[1], bars.path[0]), (bars.path[-2], bars.path[-1])


def _end_bend(bars: BarSet, side: int) -> Bend:
    return bars.bends[-1 if side else 0]


def _is_hooked(bars: BarSet, side: int) -> bool:
    is_short = math.dist(*_legs(bars)[side]) < _LONGEST_TAIL * bars.size.diameter
    return bool(bars.bends) and _end_bend(bars, side).turn > _LEAST_HOOK and is_short


class Laps:
    """The straight ends of all the project's main bars, since a bar may lap with one of another member."""

    def __init__(self, members: Sequence[Member]) -> None:
        sets = [
            bars for member in members for bars in member.cage.bars if bars.role not in (*HOOP_ROLES, "spacer", "stud")
        ]
        ends = [(bars, *_legs(bars)[side]) for bars in sets for side in (0, 1) if not _is_hooked(bars, side)]
        counts = [bars.count for bars, _, _ in ends]
        self.marks = [bars.mark for bars, _, _ in ends]
        self.owners = np.repeat(np.arange(len(ends)), counts)
        self.tips = np.concatenate([np.empty((0, 3)), *(np.add(bars.offsets, tip) for bars, _, tip in ends)])
        self.ways = np.array([direction(corner, tip) for _, corner, tip in ends]).reshape(-1, 3)
        self.lengths = np.array([math.dist(corner, tip) for _, corner, tip in ends])
        self.radii = np.array([bars.size.radius for bars, _, _ in ends])
        self._orders, self._sorted = self.tips.T.argsort(), np.sort(self.tips.T)
        self._stoutest = self.radii.max(initial=0.0)

    def _around(self, point: Array, reach: Array) -> np.ndarray:
        """All the tips in a box, and some others: those within its reach along the axis that leaves fewest."""
        slices = (
            order[values.searchsorted(low) : values.searchsorted(high, "right")]
            for order, values, low, high in zip(self._orders, self._sorted, point - reach, point + reach, strict=True)
        )
        return np.sort(min(slices, key=len))

    def at(self, bars: BarSet, side: int) -> tuple[str, float] | None:
        """The mark that lies alongside this end and runs on beyond it, and the length of the lap."""
        corner, tip = _legs(bars)[side]
        way = np.array(direction(corner, tip))
        # In a beam or slab, a bar that does not touch is a neighbour in the layer. In a column it may be a lap.
        gap = _WIDEST_LAP if bars.role in ("vertical", "dowel") else 0.0
        end, aside = np.add(tip, bars.offsets[0]), _IN_CONTACT * (self._stoutest + bars.size.radius) + gap
        around = self._around(end, np.abs(way) * (math.dist(corner, tip) + bars.size.diameter) + aside)
        facing = around[self.ways[self.owners[around]] @ way < -0.999]
        owners, back = self.owners[facing], end - self.tips[facing]
        overlap = back @ way
        apart = np.linalg.norm(back - np.outer(overlap, way), axis=1)
        nearby = apart < _IN_CONTACT * (self.radii[owners] + bars.size.radius) + gap
        longest = np.minimum(self.lengths[owners], math.dist(corner, tip)) + bars.size.diameter
        found = np.flatnonzero(nearby & (overlap > _SHORTEST_LAP * bars.size.diameter) & (overlap < longest))
        # Equal bars side by side overlap from end to end, and are no lap.
        found = found[np.abs(overlap[found] - bars.cut_length) > bars.size.diameter]
        if not len(found):
            return None
        nearest = found[apart[found].argmin()]
        return self.marks[owners[nearest]], float(overlap[nearest])


def _span_axis(member: Member) -> int:
    """The project's axis along which the member's own x runs."""
    return 1 if member.placement and member.placement.turned else 0


def _own_x(member: Member, point: Point) -> float | None:
    """Members that stand alone are set apart along y, and keep their x."""
    if not member.placement:
        return None if member.at else point[0]
    axis = _span_axis(member)
    return point[axis] - member.placement.shift[axis]


def _checks_at(member: Member, x: float, outward: float, near: float, lap: float) -> Iterator[Check]:
    """Those placed at the end or in the middle of its lap, and the anchorage that is measured to it."""
    for check in member.checks:
        if check.x is not None:
            behind = (x - check.x) * outward
            if "lap" in check.id:
                belongs = bool(lap) and abs(behind - lap / 2) <= near
            else:
                embedded = check.capacity if check.id == "anchorage" else 0.0
                belongs = abs(behind - embedded) <= near
            if belongs:
                yield check


def _edge_distance(member: Member, tip: Point, axis: int, outward: float) -> float:
    own = [end for solid in member.cage.solids if solid.own for end in solid.extent(axis)] or [math.inf]
    return ((max(own) if outward > 0 else min(own)) - tip[axis]) * outward


def _hook(units: Units, bars: BarSet, side: int) -> str:
    (corner, tip), bend = _legs(bars)[side], _end_bend(bars, side)
    turn = bend.turn
    if len(bars.bends) > 1:
        # A 180° hook is two corners that run into one another.
        before = bars.bends[-2 if side else 1]
        if math.dist(before.corner, corner) < before.reach + bend.reach + 1:
            turn += before.turn
    tail = math.dist(corner, tip) - bend.reach
    return f"Anchored by a {math.degrees(turn):.0f}° hook, with a tail of {units.show(tail)}."


def _plain_stop(units: Units, member: Member, bars: BarSet, side: int, edge: float) -> str:
    """Of an end with no hook or lap, which is `edge` short of the end of the concrete."""
    if bars.rules[side]:
        return f"Stops by the rule {bars.rules[side]}, from the face of the support."
    if edge < 0:
        is_span = kinds()[member.kind].form == "span"
        beyond = "past the face of its support" if is_span else "beyond the member's concrete"
        return f"Runs on {units.show(-edge)} {beyond}."
    if edge < _AT_THE_EDGE:
        return f"Runs to the end of the concrete, less {units.show(edge)}."
    if kinds()[member.kind].spans and bars.role in _CUT_OFF:
        return _CUT_OFF[bars.role]
    return f"Stops {units.show(edge)} from the end of the concrete."


def _end_name(axis: int, outward: float) -> str:
    if axis == 2:
        return "Upper end" if outward > 0 else "Lower end"
    return f"End towards {'+' if outward > 0 else '−'}{'xy'[axis]}"


def _end(units: Units, member: Member, bars: BarSet, side: int, laps: Laps) -> Reason:
    tip, other = (bars.path[-1], bars.path[0]) if side else (bars.path[0], bars.path[-1])
    axis = int(np.ptp(bars.line, axis=0).argmax())
    outward = 1 if side else -1
    if tip[axis] != other[axis]:
        outward = 1 if tip[axis] > other[axis] else -1
    lap = 0.0
    if _is_hooked(bars, side):
        text = _hook(units, bars, side)
    elif lapped := laps.at(bars, side):
        mark, lap = lapped
        text = f"Laps {units.show(lap)} with {mark}."
    else:
        text = _plain_stop(units, member, bars, side, _edge_distance(member, tip, axis, outward))
    far = max(bars.path, key=lambda point: point[axis] * outward)
    x = _own_x(member, far) if axis == _span_axis(member) and kinds()[member.kind].spans else None
    if x is None:
        return Reason(_end_name(axis, outward), text)
    checks = _checks_at(member, x, outward, bars.size.diameter, lap)
    place = f"{'Right' if outward > 0 else 'Left'} end, at x = {'−' if x < 0 else ''}{units.show(abs(x))}"
    return Reason(place, text, tuple(checks) if bars.role in ("bottom", "top", "bent") else ())


def _zone(units: Units, bars: BarSet) -> Reason:
    spacing = f" at {units.show(bars.spacing)}" if bars.spacing and bars.count > 1 else ""
    rule = _HOOP_RULES.get(bars.rules[0], bars.rules[0])
    return Reason("Zone", f"{bars.count}{spacing}: {rule}." if rule else f"{bars.count}{spacing}.")


def reasons(units: Units, member: Member, mark: str, laps: Laps) -> list[Reason]:
    """For each distinct end or zone of the mark in this member, then the checks that are named after its role."""
    sets, found = [bars for bars in member.cage.bars if bars.mark == mark], []
    for bars in sets:
        if bars.role in HOOP_ROLES:
            found.append(_zone(units, bars))
        elif bars.role == "stud":
            found.append(Reason("Stud", f"It resists {bars.rules[0]}, and is anchored by a head at each end."))
        elif bars.role == "spacer":
            found.append(Reason("Spacer", "It holds two layers apart, and is as long as the stirrup has room for."))
        else:
            found += [_end(units, member, bars, side, laps) for side in (0, 1)]
    prefixes = tuple(f"{bars.role}-" for bars in sets)
    named = {c.id: c for c in sorted(member.checks, key=severity) if c.id.startswith(prefixes)}
    if named:
        found.append(Reason("Checked", "", tuple(named[key] for key in sorted(named))))
    return list(dict.fromkeys(found))
