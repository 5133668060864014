"""Straights into real bars: those in one track joined, lapped where sizes change or stock runs out, and hooked."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, product
from typing import TypeVar

import numpy as np

from rcdraft.aci318 import anchorage, placing
from rcdraft.aci318.anchorage import rounded_lap
from rcdraft.analysis.envelope import Envelope
from rcdraft.cage.bends import Point
from rcdraft.cage.intervals import Interval
from rcdraft.cage.model import Array, BarSet
from rcdraft.checks import Rule
from rcdraft.members.beam.design.beam_design import BeamDesign
from rcdraft.members.beam.design.web import Web
from rcdraft.members.beam.detailing.ends import BeamEnd, Ending
from rcdraft.members.beam.detailing.joggles import ramps
from rcdraft.members.beam.detailing.straights import Straight
from rcdraft.members.beam.detailing.uncranked_laps import beside, nestled, out_of_track
from rcdraft.members.flexural.detailing.laps import SHORT_STOCK, is_worth_mirroring, lap_starts, symmetrical
from rcdraft.members.flexural.detailing.lengths import whole_about
from rcdraft.members.flexural.seismic.hinges import hinge_length, is_joint, near_joints
from rcdraft.rebar import BarSize
from rcdraft.structure.line import SIDES, Face, inward
from rcdraft.units import round_down, round_up

T = TypeVar("T")
_FAR = 1e9  # stands for the end of a bar that runs to the end of the beam
_SHORTEST_END = 2.0  # laps, short of its own: a shorter bar is not added for symmetry's sake
_IN_HINGE, _BARRED = 4.0, 200.0  # costs of a lap near a joint: in an intermediate frame, and in a special one
_CRANK_ADDS = 6.0  # to the length of a bar, at most
NO_ROOM = Rule(
    "size-change", "25.5.2.2", "length",
    "A change of bar size needs {demand} for its lap and crank, and there is {capacity}.",
    "Use one size of bar along the face.",
)  # fmt: skip
NO_SIDE_ROOM = Rule(
    "lap-spacing", "25.5.1.2", "length",
    "Bars lapped side by side need {demand} clear of their neighbours, and would have {capacity}.",
    "Put fewer bars in a layer, make the beam wider, or give a greater stock_length.",
)  # fmt: skip


def _put(pair: tuple[T, T], side: int, value: T) -> tuple[T, T]:
    return (value, pair[1]) if side == 0 else (pair[0], value)


@dataclass(frozen=True)
class _Piece:
    """One bar. `cranks` is how far each end is set in from the track, to pass the bar that it laps.

    Cranks go into the beam's depth, or across its width if `sideways`. A bar that lies wholly `beside` needs none.
    """

    straight: Straight
    endings: tuple[Ending, Ending]
    rules: tuple[str, str]
    laps: tuple[float, float] = (0.0, 0.0)
    cranks: tuple[float, float] = (0.0, 0.0)
    sideways: bool = False
    beside: bool = False

    @property
    def x(self) -> tuple[float, float]:
        return self.endings[0].x, self.endings[1].x

    def with_end(self, side: int, x: float, lap: float) -> _Piece:
        endings, rules = _put(self.endings, side, Ending(x)), _put(self.rules, side, "")
        return replace(self, endings=endings, rules=rules, laps=_put(self.laps, side, lap))

    def can_crank(self, sideways: bool, room: float) -> bool:
        """A bar is bent in one plane only."""
        upright = any(end.hook for end in self.endings) or (any(self.cranks) and not self.sideways)
        cranks = 2 if any(self.cranks) else 1
        spare = self.x[1] - self.x[0] - sum(self.laps) - room * cranks - 8 * self.straight.size.diameter
        return spare > 0 and not (upright if sideways else self.sideways)


def has_cranks(web: Web, sets: Sequence[BarSet]) -> bool:
    """Whether a bar slopes as it does at a cranked lap: into the depth, or sideways where no joggle explains that."""
    legs = (leg for bars in sets for leg in pairwise(bars.path))
    axes = (2,) if web.joggle else (1, 2)
    return any(1 < abs(b[axis] - a[axis]) < abs(b[0] - a[0]) for (a, b), axis in product(legs, axes))


class MainBars:
    def __init__(
        self, design: BeamDesign, envelope: Envelope, straights: Sequence[Straight], ends: Sequence[BeamEnd]
    ) -> None:
        self.design, self.envelope, self.straights, self.ends = design, envelope, straights, ends
        self.beam, self.practice = design.beam, design.beam.problem.practice
        self.side_laps: list[tuple[Face, float, float]] = []
        self._placed: dict[object, list[float] | None] = {}

    def lap_length(self, straight: Straight, other: BarSize) -> float:
        """25.5.2.2: where sizes differ, the lap of the smaller or the development of the larger."""
        m, (small, large) = self.beam.materials, sorted((straight.size, other))
        top_cast = anchorage.is_top_cast(m.code, straight.z + large.diameter)
        length = max(anchorage.tension_lap(m, small, top_cast), anchorage.ld(m, large, top_cast))
        if any(group.struts for group in self.design.groups):
            length = max(length, anchorage.compression_lap(m, small), anchorage.ldc(m, large))
        return rounded_lap(m.units, length)

    def _is_covered(self, straight: Straight, low: Array | float, high: Array | float) -> Array:
        """Whether an inner layer lies over the straight anywhere in a stretch, leaving no room for a crank."""
        covered = np.zeros(np.shape(low), bool)
        for start, end in {
            other.x for other in self.straights if other.face == straight.face and other.layer > straight.layer
        }:
            covered |= (low < end + 50) & (high > start - 50)
        return covered.astype(float)

    def _cost(self, straight: Straight, lap: float, starts: Array) -> Array:
        """Bottom bars are lapped near supports and top bars near midspan, where the moment is low (9.7.7.5)."""
        line, moments = self.beam.line, self.envelope.moments(straight.face)
        samples = starts[:, None] + np.linspace(0, lap, 5)
        stress = self.envelope.moment_at(straight.face, samples).max(axis=1) / max(float(moments.max()), 1.0)
        spans = line.between_supports or line.spans
        ideal = [s.x for s in line.supports] if straight.face == "bottom" else [span.middle for span in spans]
        away = np.abs(starts[:, None] + lap / 2 - np.array(ideal)).min(axis=1) / max(span.length for span in spans)
        crank = self._crank_room(straight.size.diameter, straight.size) + self.practice.rounding.bar_length
        covered = self._is_covered(straight, starts - crank, starts + lap + crank)
        joints = [crossing.faces for crossing in self.beam.problem.crossings]
        joints += [s.faces for s in line.supports if s.integral and self.beam.problem.other_steel]
        joints += ramps(self.design.web)
        in_joint = sum((starts - crank < high) & (starts + lap + crank > low) for low, high in joints)
        price = _BARRED if self.beam.problem.seismic == "special" else _IN_HINGE
        in_hinge = price * sum((starts < high) & (starts + lap > low) for low, high in self._hinges)
        # A lap under another layer is worse on top, and one in a joint is the last resort.
        under = covered * (0.3 if straight.face == "bottom" else 5)
        return np.asarray(3 * stress + 3 * away + under + 20 * in_joint + in_hinge)

    @cached_property
    def _hinges(self) -> list[Interval]:
        """With room for a lap to be rounded to whole steps."""
        steps = self.practice.rounding
        return [
            (low - steps.bar_length, high + steps.cut_off + steps.bar_length) for low, high in near_joints(self.beam)
        ]

    def _out_of_hinges(self, start: float, lap: float, middle: float) -> float:
        """18.6.3.3: the nearest start for a lap in the span at `middle`, if that has room for it."""
        span, step = self.beam.line.span_at(middle), self.practice.rounding.cut_off
        if self.beam.problem.seismic != "special":
            return start
        clear = [round_up(hinge_length(self.beam) + step / 2, step) * is_joint(one) for one in span.supports]
        low, high = span.faces[0] + clear[0], span.faces[1] - clear[1] - lap
        return min(max(start, low), high) if low <= high else start

    def _piece(self, straight: Straight) -> _Piece:
        left, right = (
            self.ends[side].endings.get(straight) or Ending(end.x, given=end.given)
            for side, end in enumerate(straight.ends)
        )
        return _Piece(straight, (left, right), (straight.ends[0].rule, straight.ends[1].rule))

    def _joined(self, straights: Sequence[Straight]) -> Iterator[list[_Piece]]:
        """The unbroken lines of steel in one track. A line has a piece for each size."""
        straights = sorted(straights, key=lambda straight: straight.group.section.reach[0])
        line, reach = [self._piece(straights[0])], straights[0]
        for before, straight in pairwise(straights):
            last, piece = line[-1], self._piece(straight)
            if not straight.meets(reach):
                yield line
                line, reach = [piece], straight
                continue
            reach = replace(straight, ends=(min(reach.ends[0], straight.ends[0]), max(reach.ends[1], straight.ends[1])))
            if straight.size == last.straight.size and abs(straight.z - last.straight.z) < 1e-6:
                left = piece if piece.x[0] < last.x[0] and not last.laps[0] else last
                right = piece if piece.x[1] > last.x[1] else last
                endings, rules = (left.endings[0], right.endings[1]), (left.rules[0], right.rules[1])
                line[-1] = replace(last, endings=endings, rules=rules)
                continue
            lap = self.lap_length(straight, last.straight.size)
            middle = (before.group.section.reach[1] + straight.group.section.reach[0]) / 2
            start, room = (
                self._size_change(last, piece, middle, lap),
                16 * max(straight.size, last.straight.size).diameter,
            )
            start = self._out_of_hinges(start, lap, middle + (-1 if straight.size > last.straight.size else 1))
            if (spare := min(start - last.x[0] - last.laps[0], piece.x[1] - start - lap)) < room:
                raise NO_ROOM.impossible(
                    self.beam.materials.units, self.beam.line.place(middle), lap + room, lap + spare
                )
            line[-1:] = [last.with_end(1, start + lap, lap), piece.with_end(0, start, lap)]
        yield line

    def _size_change(self, left: _Piece, right: _Piece, middle: float, lap: float) -> float:
        """Where the lap starts. The larger bar runs at least to its own end, a whole step from its support's face."""
        faces, step = self.beam.line.span_at(middle).faces, self.practice.rounding.cut_off
        if right.straight.size > left.straight.size:
            reach = faces[1] - min(middle - lap / 2, right.x[0])
            return faces[1] - round_up(reach, step) if math.isfinite(reach) else -math.inf
        reach = max(middle + lap / 2, left.x[1]) - faces[0]
        return faces[0] + round_up(reach, step) - lap if math.isfinite(reach) else math.inf

    def _rounded(self, x: float) -> float:
        """A whole step from the nearest face on its left, so that it can be set out."""
        face = self.beam.line.span_at(x).faces[0]
        return face + round_down(x - face, self.practice.rounding.cut_off)

    def _crank_room(self, offset: float, size: BarSize) -> float:
        """From the end of the straight bar to where the cranked one is back in its track, at most."""
        step = self.practice.rounding.bar_length
        return round_up(placing.CRANK_SLOPE * offset, step) + size.diameter + step

    @cached_property
    def _middle(self) -> float:
        return (self.beam.line.end(0) + self.beam.line.end(1)) / 2

    @cached_property
    def _is_symmetrical(self) -> bool:
        def steel(straight: Straight, way: int) -> object:
            ends = (way * (min(max(x, -_FAR), _FAR) - self._middle * math.isfinite(x)) for x in straight.x)
            return straight.track, straight.size, *sorted(round(x, 1) for x in ends)

        return {steel(one, 1) for one in self.straights} == {steel(one, -1) for one in self.straights}

    def _lap_starts(
        self, straight: Straight, x: Interval, added: Interval, laps: Interval, lap: float
    ) -> list[float] | None:
        """For a bar between `x`, whose hooks have `added` lengths and whose ends have `laps` already."""
        off_centre = x[0] + x[1] - 2 * self._middle
        if self._is_symmetrical and off_centre > 1:
            both = 2 * self._middle
            found = self._lap_starts(straight, (both - x[1], both - x[0]), added[::-1], laps[::-1], lap)
            return found and [both - lap - start for start in reversed(found)]

        def cost(starts: Array) -> Array:
            crowded = (starts < x[0] + laps[0] * 1.5) | (starts + lap > x[1] - laps[1] * 1.5)
            return np.where(crowded, np.inf, self._cost(straight, lap, starts))

        step, longest = 2 * self.practice.rounding.cut_off, self.practice.stock_length - straight.size.diameter
        found = lap_starts(x, added, lap, longest - step / 2, cost, step)
        if not found:
            return found
        found = [self._rounded(start) for start in found]
        if added[0] != added[1] or laps[0] != laps[1]:
            return found
        found, both = symmetrical(x, added[0], found, lap, longest, cost), x[0] + x[1] - lap
        if self._is_symmetrical and abs(off_centre) <= 1 and abs(found[0] + found[-1] - both) > 1:
            pairs = lap_starts(x, added, lap, longest - step, cost, step, mirrored=True) or []
            half = [self._rounded(start) for start in pairs[: len(pairs) // 2]]
            pairs = [*half, *(both - start for start in reversed(half))]
            is_long = bool(pairs) and pairs[0] - x[0] >= lap * _SHORTEST_END
            return pairs if is_long and is_worth_mirroring(found, pairs, cost) else found
        return found

    def _to_stock(self, piece: _Piece) -> list[_Piece]:
        straight, lap = piece.straight, self.lap_length(piece.straight, piece.straight.size)
        left, right = (end.hook.added_length if end.hook else 0.0 for end in piece.endings)
        stock = self.practice.stock_length
        for_cranks = straight.size.diameter if any(piece.laps) else 0.0
        if piece.x[1] - piece.x[0] + left + right + for_cranks <= stock:
            return [piece]
        key = straight.face, straight.layer, straight.size, piece.x, left, right, piece.laps
        if key not in self._placed:
            self._placed[key] = self._lap_starts(straight, piece.x, (left, right), piece.laps, lap)
        if (starts := self._placed[key]) is None:
            raise SHORT_STOCK.impossible(
                self.beam.materials.units, straight.group.section.at.name, max(3 * lap, stock + 1), stock
            )
        pieces = []
        for start in starts:
            pieces.append(piece.with_end(1, start + lap, lap))
            piece = piece.with_end(0, start, lap)
        return [*pieces, piece]

    def _whole(self, line: Sequence[_Piece], others: Sequence[float]) -> list[_Piece]:
        """Bars in whole lengths, out to out of a hook. `others` are the ends of the other lines in the track."""
        pieces, step = list(line), self.practice.rounding.bar_length
        for index, piece in enumerate(line):
            apart, length = 2 * (step + piece.straight.size.diameter), piece.x[1] - piece.x[0]
            length += sum(end.hook.added_length for end in piece.endings if end.hook) + _CRANK_ADDS * any(piece.laps)
            left, right = (
                min(step, self.practice.stock_length - length)
                * (not piece.endings[side].given and not piece.endings[side].hook)
                * all(abs(piece.x[side] - end.clear) > apart for end in self.ends)
                * all(abs(piece.x[side] - x) > apart for x in others)
                * all(piece.x[side] != ending.x for ending in self.ends[side].endings.values())
                for side in SIDES
            )
            spare = piece.endings[0].spare, piece.endings[1].spare
            x = whole_about(self._middle, piece.x, step, spare, (left, right))
            for side in (side for side in SIDES if abs(x[side] - piece.x[side]) > 1e-6):
                pieces[index] = pieces[index].with_end(side, x[side], piece.laps[side])
        laps = [0.0, *(left.x[1] - right.x[0] for left, right in pairwise(pieces)), 0.0]
        return [replace(piece, laps=own) for piece, own in zip(pieces, pairwise(laps), strict=True)]

    def _require_side_room(self, straight: Straight, offset: float, start: float, end: float) -> None:
        row = (
            o
            for o in self.straights
            if (o.face, o.layer) == (straight.face, straight.layer) and o.x[0] < end and o.x[1] > start
        )
        gaps = (straight.to_middle * (other.y - straight.y) for other in row)
        clear = min((gap for gap in gaps if gap > 0.1), default=math.inf) - offset - straight.size.diameter
        needed, where = placing.clear_spacing(self.beam.materials, straight.size), self.beam.line.place(start)
        if clear < needed - 1e-3 and not self.design.last_hope:
            raise NO_SIDE_ROOM.impossible(self.beam.materials.units, where, needed, max(0.0, clear))

    def _passing(self, pieces: list[_Piece]) -> list[_Piece]:
        """At each lap one bar, the smaller if it can be, is cranked: inwards, or sideways under another layer.

        On the design's `uncranked` faces, bars lie side by side instead.
        """
        joints = []
        for index, (left, right) in enumerate(pairwise(pieces)):
            offset = left.straight.size.radius + right.straight.size.radius
            room = self._crank_room(offset, max(left.straight.size, right.straight.size))
            joints.append(
                (bool(self._is_covered(left.straight, right.x[0] - room, left.x[1] + room)), index, offset, room)
            )
        uncranked, way_to_lie = [], dict(self.design.uncranked).get(pieces[0].straight.face)
        for covered, index, offset, room in sorted(joints, key=lambda joint: not joint[0]):
            pair, rise = pieces[index : index + 2], pieces[0].straight.rise
            # Of equal bars every second one is cranked, so that the two ends of a line stay alike.
            order = (0, 1) if (pair[0].straight.size, 1 - index % 2) < (pair[1].straight.size, index % 2) else (1, 0)
            planes = () if way_to_lie else (True,) if covered else (False, True)
            ways = product(planes, order)
            way = next(((which, sideways) for sideways, which in ways if pair[which].can_crank(sideways, room)), None)
            is_nestled = way_to_lie == "nestled" and nestled(self.design.web, pair[0].straight, pair[1].straight)
            if (way is None or way[1]) and not is_nestled:
                self._require_side_room(pair[0].straight, offset, pair[1].x[0], pair[0].x[1])
                self._note_side_lap(pair[0].straight, pair[1].x[0] - room, pair[0].x[1] + room)
            if way is None:
                uncranked.append(index)
                continue
            which, sideways = way
            crank = offset if sideways else offset + rise * (pair[1 - which].straight.z - pair[which].straight.z)
            cranks = _put(pair[which].cranks, 1 - which, crank)
            pieces[index + which] = replace(pair[which], cranks=cranks, sideways=sideways)
        aside = out_of_track([piece.x[1] - piece.x[0] for piece in pieces], uncranked, way_to_lie == "swapped")
        return [replace(piece, beside=out) for piece, out in zip(pieces, aside, strict=True)]

    def _note_side_lap(self, straight: Straight, start: float, end: float) -> None:
        if straight.rank < len(self.design.web.anchors):
            self.side_laps.append((straight.face, start, end))

    def _lie(self, piece: _Piece, lapped: Sequence[_Piece]) -> tuple[float, float]:
        """Its y and z. `lapped` are the bars that it laps."""
        straight = piece.straight
        if not piece.beside:
            return straight.y, straight.z
        seated = max((one.straight for one in lapped), key=lambda one: one.size)
        if (straight.face, "nestled") in self.design.uncranked and (at := nestled(self.design.web, straight, seated)):
            return at
        self._note_side_lap(straight, *piece.x)
        return beside(straight, seated)

    def _bar(self, piece: _Piece, y: float, z: float) -> BarSet:
        straight, step = piece.straight, self.practice.rounding.bar_length
        halves: list[list[Point]] = []
        for side in SIDES:
            x, crank = piece.x[side], piece.cranks[side]
            if crank:
                top = x + inward(side) * round_up(piece.laps[side] + straight.size.diameter, step)
                foot = top + inward(side) * round_up(placing.CRANK_SLOPE * crank, step)
                set_in = (y + straight.to_middle * crank, z) if piece.sideways else (y, z + straight.rise * crank)
                halves.append([(foot, y, z), (top, *set_in), (x, *set_in)])
            else:
                halves.append(piece.endings[side].points(side, y, z))
        path = (*reversed(halves[0]), *halves[1])
        return BarSet(straight.face, straight.size, path, anchorage.bend_diameter(straight.size), rules=piece.rules)

    def bars(self) -> Iterator[BarSet]:
        tracks: dict[object, list[Straight]] = defaultdict(list)
        for straight in self.straights:
            tracks[straight.track].append(straight)
        for track in tracks.values():
            lines = [[part for piece in line for part in self._to_stock(piece)] for line in self._joined(track)]
            for line in lines:
                others = [x for other in lines if other is not line for x in (other[0].x[0], other[-1].x[1])]
                pieces = self._passing(self._whole(line, others))
                for index, piece in enumerate(pieces):
                    lapped = [*pieces[max(0, index - 1) : index], *pieces[index + 1 : index + 2]]
                    yield self._bar(piece, *self._lie(piece, lapped))
