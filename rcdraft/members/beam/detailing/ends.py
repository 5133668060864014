"""The ends of a beam: which bars are hooked, and how the hooks stand among one another and the other members' bars."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

from rcdraft.aci318 import anchorage, placing
from rcdraft.aci318.anchorage import rounded_lap
from rcdraft.analysis.envelope import Envelope
from rcdraft.cage.bends import Point
from rcdraft.cage.contact import deepest_into
from rcdraft.cage.model import BarSet
from rcdraft.members.beam.design.beam_design import BeamDesign
from rcdraft.members.beam.detailing.curtailment import End
from rcdraft.members.beam.detailing.straights import Straight
from rcdraft.members.common.hooks import Hook
from rcdraft.members.flexural.seismic.hinges import ends_in_ductile_joint
from rcdraft.structure.line import FACES, Face, inward, opposite
from rcdraft.units import round_down, round_up

_FURTHEST_BACK, _BACK_STEP, _TOUCHING = 200.0, 5.0, 0.5
_LOOSE = -1  # the layer of loose L-bars, which stand outermost
_BEHIND_LOOSE_BARS = 10.0
_BLOCKED = 1000.0  # counts as a hook this much too short


@dataclass(frozen=True)
class Ending:
    """`x` is the outermost steel. A straight end may be cut back by what it has to `spare`, unless `given`."""

    x: float
    hook: Hook | None = None
    spare: float = 0.0
    given: bool = False

    def points(self, side: int, y: float, z: float) -> list[Point]:
        """From the bar's body outwards."""
        return self.hook.points(self.x, -inward(side), y, z) if self.hook else [(self.x, y, z)]


@dataclass(frozen=True)
class BeamEnd:
    """`clear` is how near to the end a bar at mid-depth can come without meeting a hook.

    `straight` is how near to it every corner bar is there and not yet bent. `loose` are the L-bars.
    `shortfall` is by how much, in all, the bars that must be anchored are not.
    """

    endings: dict[Straight, Ending]
    clear: float
    straight: float
    loose: tuple[BarSet, ...] = ()
    shortfall: float = 0.0


@dataclass(frozen=True)
class _Plan:
    """The face whose hooks stand outermost, and the hooks to try on each. Those that are too tall may `lean`.

    In a `sparse` plan only the bars that must be anchored are hooked, so that their hooks stand further apart.
    In a `whole` one they stand a whole step from the support's face. In a `nested` one the layers' tails close up.
    """

    first: Face
    angles: Mapping[Face, Sequence[anchorage.HookAngle]]
    lean: bool = False
    sparse: bool = False
    whole: bool = False
    nested: bool = False


@dataclass(frozen=True)
class _Taken:
    """The z that a row of hooks takes up, and how far in from the edge."""

    low: float
    high: float
    depth: float
    face: Face


class _End:
    def __init__(self, design: BeamDesign, envelope: Envelope, straights: Sequence[Straight], side: int) -> None:
        self.design, self.web, self.beam, self.side = design, design.web, design.beam, side
        line = self.beam.line
        self.support, self.face_x = line.end_support(side), line.spans[-side].faces[side]
        self.edge = line.end(side) + inward(side) * self.beam.end_cover(side)
        self.hogs, self.bottom = bool(envelope.moment_at("top", self.face_x) > 0), design.end_bars[side]
        self.is_ductile = ends_in_ductile_joint(self.beam, side)
        self.hogs |= self.is_ductile
        self.all_straights, self.straights = (
            straights,
            [straight for straight in straights if math.isinf(straight.x[side])],
        )
        self.loose = {self._loose_bar(straight): straight for straight in self._lapped()}
        self.straights += self.loose
        self.anchored = [straight for straight in self.straights if self._must_be_anchored(straight)]
        self.hooked = [straight for straight in self.straights if self._is_hooked(straight)]

    @cached_property
    def _tip_beam(self) -> float:
        """How far in from the edge a beam that is carried at a tip reaches. Inner layers stop short of its bars."""
        end, crossings = self.beam.line.end(self.side), self.beam.problem.crossings
        faces = [c.faces[1 - self.side] for c in crossings if abs(c.faces[self.side] - end) < 1]
        return abs(faces[0] - self.edge) if faces and not (self.support or self.design.cautious) else 0.0

    def _is_held(self, straight: Straight) -> bool:
        """Whether it is one of the bottom bars that the design anchors here."""
        is_counted = straight.face == "bottom" and straight.rank < self.bottom.count
        return is_counted and (self.web.is_in_opening(straight.y) or not self.bottom.continuous)

    def _is_covered(self, straight: Straight) -> bool:
        """By an inner layer, anywhere that an L-bar could reach."""
        reach = anchorage.ld(self.beam.materials, straight.size, False)
        above = (
            one
            for one in self.all_straights
            if one.face == straight.face and one.layer > straight.layer and one.y == straight.y
        )
        return any(inward(self.side) * (one.x[self.side] - self.face_x) < reach for one in above)

    def _lapped(self) -> list[Straight]:
        """The bars that get L-bars: the continuous ones if need be, or else the outermost with room on top."""
        if not self.bottom.loose:
            return []
        held = [straight for straight in self.straights if self._is_held(straight)]
        free = sorted(
            (r for r in self.straights if r.face == "bottom" and not self._is_covered(r)), key=lambda r: -abs(r.y)
        )
        return held if self.bottom.continuous or len(free) < len(held) else free[: len(held)]

    def _loose_bar(self, straight: Straight) -> Straight:
        """On top of the bar that it laps, or beside it if another layer is there."""
        assert self.bottom.loose
        touching = self.bottom.loose.radius + straight.size.radius
        y, z = (
            (straight.y + straight.to_middle * touching, straight.z)
            if self._is_covered(straight)
            else (straight.y, straight.z + touching)
        )
        return replace(straight, layer=_LOOSE, size=self.bottom.loose, y=y, z=z, ends=(End(-math.inf), End(math.inf)))

    def _must_be_anchored(self, straight: Straight) -> bool:
        if not self.support:
            return False
        if straight.face == "top":
            return self.hogs or (self.beam.problem.perimeter and straight.rank < straight.group.through[self.side])
        return straight in self.loose if self.loose else self._is_held(straight)

    def _is_hooked(self, straight: Straight) -> bool:
        if straight.face == "top" or self.support is None:
            return straight.face == "top" and not (straight.layer and self._tip_beam)
        return straight in self.anchored or not (self.support.restrains or self.loose)

    def _tip(self, straight: Straight, angle: anchorage.HookAngle) -> float:
        reach = anchorage.hook_height(self.beam.materials.code, straight.size, angle) - straight.size.radius
        return straight.z + straight.rise * reach

    def plans(self) -> Iterator[_Plan]:
        yield from (usual := list(self._usual_plans()))
        may_nest = self.web.least_tail_gap(self.side, self.web.largest_bar) < self.web.layer_gap
        if may_nest and any(straight.layer > 0 for straight in self.anchored):
            yield from (replace(plan, nested=True) for plan in usual)

    def _usual_plans(self) -> Iterator[_Plan]:
        """Only a single layer can turn through 180°. In a column it does so to keep the two faces' hooks apart."""
        hooked = {face: [straight for straight in self.hooked if straight.face == face] for face in FACES}
        angles: dict[Face, list[anchorage.HookAngle]] = {
            face: [90] if len({straight.layer for straight in straights}) > 1 else [90, 180]
            for face, straights in hooked.items()
        }
        first: Face = "top" if self.support is None or self.hogs else "bottom"
        if self.is_ductile:  # the tails of 90° hooks hold the strut across the joint
            yield _Plan(first, {face: [90] for face in FACES})
        if self.support and self.support.below and all(hooked.values()):
            for top, bottom in product(angles["top"], angles["bottom"]):
                lowest = min(self._tip(straight, top) for straight in hooked["top"])
                if lowest - max(self._tip(straight, bottom) for straight in hooked["bottom"]) >= self.web.layer_gap / 2:
                    yield _Plan(first, {"top": [top], "bottom": [bottom]})
        yield _Plan(first, angles)
        yield _Plan(first, angles, sparse=True)
        yield _Plan(opposite(first), angles)
        yield _Plan(first, {face: options[::-1] for face, options in angles.items()})
        yield _Plan(first, angles, lean=True)

    def _clear_of_others(self, hooks: Mapping[Straight, Hook | None], back: float) -> float | None:
        """How far in from the edge a row of hooks must stand, from `back` on, to miss the other members' bars."""
        hooked, side, edge = [(straight, hook) for straight, hook in hooks.items() if hook], self.side, self.edge
        if not (other := self.beam.problem.other_steel) or not hooked:
            return back
        bends = []
        for straight, hook in hooked:
            bend = anchorage.bend_diameter(straight.size)
            start = edge + inward(side) * (bend / 2 + straight.size.diameter + 1), straight.y, straight.z
            bends.append(
                BarSet("top", straight.size, (start, *hook.points(edge, -inward(side), straight.y, straight.z)), bend)
            )
        near = (inward(side) * (other.pieces[..., 0] - edge)).min(axis=1) < back + _FURTHEST_BACK + 300
        more = back
        while more < back + _FURTHEST_BACK:
            depth, _ = deepest_into(bends, other.pieces[near] - (inward(side) * more, 0, 0), other.radii[near])
            if depth < _TOUCHING:
                return more
            more += round_up(depth, _BACK_STEP)
        return None

    def _room(self, row: Sequence[Straight], passed: Sequence[Straight]) -> float:
        """For a hook's height. The first face's tails pass the other's bars; the second face's must stay inside."""
        beam, web, straight = self.beam, self.web, max(row, key=lambda straight: straight.size)
        limit = web.level(opposite(straight.face), web.covers[opposite(straight.face)] + web.stirrup_thickness)
        # Where it is cast against a column or wall, a top bar's tail may go on down into that.
        widest = max(abs(one.y) + one.size.radius for one in row)
        is_held = self.support and (self.support.kind == "fixed" or beam.is_in_core(self.support, widest))
        limits = [-math.inf if straight.face == "top" and is_held else limit]
        limits += [other.z - straight.rise * (other.size.radius + web.layer_gap / 2) for other in passed]
        return min(straight.rise * (limit - straight.z) for limit in limits) + straight.size.radius

    def _hooks(self, row: Sequence[Straight], plan: _Plan, room: float) -> dict[Straight, Hook | None]:
        code, size = self.beam.materials.code, max(straight.size for straight in row)
        angle = next((a for a in plan.angles[row[0].face] if anchorage.hook_height(code, size, a) <= room), None)

        def hook(straight: Straight) -> Hook | None:
            if angle:
                return Hook.standard(code, straight.size, angle, straight.rise)
            return (
                Hook.standard(code, straight.size, 180, straight.rise).leaning(room, straight.to_middle)
                if plan.lean
                else None
            )

        wanted = self.anchored if plan.sparse and row[0].face == "bottom" else self.hooked
        return {straight: hook(straight) if straight in wanted else None for straight in row}

    def _back(self, row: Sequence[Straight], low: float, high: float, taken: Sequence[_Taken], nested: bool) -> float:
        """Layers of one face keep their distance. Tails from opposite faces may touch, as lapped bars do."""
        gap, face = self.web.layer_gap, row[0].face
        apart = max(gap / 2, self.web.largest_bar.diameter)
        met = [one for one in taken if one.low < high + apart and low < one.high + apart]
        tails = next((one for one in taken if one.face == face), None)
        if (loose := self.bottom.loose) and tails and face == "bottom":
            # Straight bars under the L-bars run on to just short of them; those above stop behind their tails.
            is_under = row[0].z <= min(straight.z for straight in self.loose)
            behind = tails.depth - loose.diameter + _BEHIND_LOOSE_BARS if is_under else tails.depth + gap
            return max([behind, *(one.depth for one in met if one.face != face)])
        if nested:
            gap = self.web.least_tail_gap(self.side, max(straight.size for straight in row))
        return max((one.depth + gap * (one.face == face) for one in met), default=0.0)

    def laid(self, plan: _Plan) -> BeamEnd:
        """Each later row stops short of the hooks that cross it."""
        endings: dict[Straight, Ending] = {}
        taken, blocked, way = list[_Taken](), 0, inward(self.side)
        for face in (plan.first, opposite(plan.first)):
            for layer in sorted({straight.layer for straight in self.straights if straight.face == face}):
                row = [straight for straight in self.straights if (straight.face, straight.layer) == (face, layer)]
                size, z, rise = max(straight.size for straight in row), row[0].z, row[0].rise
                hooks = self._hooks(
                    row, plan, self._room(row, [straight for straight in endings if straight.face != face])
                )
                height = max((hook.upright for hook in hooks.values() if hook), default=size.diameter)
                low, high = sorted((z - rise * size.radius, z + rise * (height - size.radius)))
                back = max(self._back(row, low, high, taken, plan.nested), self._tip_beam * (layer > 0))
                if plan.whole and any(hooks.values()):
                    room = way * (self.face_x - self.edge)
                    back = max(back, room - round_down(room - back, self.beam.problem.practice.rounding.bar_length))
                clear = self._clear_of_others(hooks, back)
                back, blocked = back if clear is None else clear, blocked + (clear is None)
                cut_back = back and back + size.radius  # a straight end keeps clear of the tails before it
                endings |= {
                    r: Ending(self.edge + way * (back if hook else cut_back), hook) for r, hook in hooks.items()
                }
                if widths := [hook.width for hook in hooks.values() if hook]:
                    taken.append(_Taken(low, high, back + max(widths), face))
                    # The bend sweeps the corner, so whatever passes near it must stand further back.
                    bend = anchorage.bend_diameter(size) / 2 + size.diameter
                    if any(
                        other.face != face and abs(other.z - z) < bend + other.size.radius for other in self.straights
                    ):
                        taken.append(_Taken(min(z, z + rise * bend), max(z, z + rise * bend), back + bend, face))
        clear = self.edge + way * max((one.depth + self.web.layer_gap for one in taken), default=0.0)
        shortfall = _BLOCKED * blocked + sum(self._short_by(straight, endings) for straight in self.anchored)
        endings = {one: replace(ending, spare=self._spare(one, ending)) for one, ending in endings.items()}
        loose = tuple(self._loose_set(straight, endings) for straight in self.loose)
        return BeamEnd(endings, clear, self._straight(endings), loose, shortfall)

    def _spare(self, straight: Straight, ending: Ending) -> float:
        """None where stirrups count on the bar being there. An L-bar makes up for what its own bar loses."""
        if self.design.whole_hooks and straight in self.loose.values():
            return self.beam.problem.practice.rounding.bar_length / 2
        if ending.hook or self.loose or not self.support or not self.support.integral:
            return 0.0
        m = self.beam.materials
        needed = placing.support_embedment(m.code)
        if straight in self.anchored:
            needed = anchorage.ld(m, straight.size, anchorage.is_top_cast(m.code, straight.z))
        return max(0.0, inward(self.side) * (self.face_x - ending.x) - needed)

    def _short_by(self, straight: Straight, endings: Mapping[Straight, Ending]) -> float:
        ending, m = endings[straight], self.beam.materials
        needed = anchorage.ld(m, straight.size, anchorage.is_top_cast(m.code, straight.z))
        if ending.hook:
            together = [other for other in self.straights if other.face == straight.face and endings[other].hook]
            apart = (
                math.hypot(other.y - straight.y, other.z - straight.z) for other in together if other is not straight
            )
            spacing, Ahs = min(apart, default=math.inf), sum(other.size.area for other in together)
            needed = min(
                needed,
                self.beam.hook_length(self.side, straight.size, (ending.x, straight.y, straight.z), spacing, Ahs),
            )
        return max(0.0, round(needed - abs(self.face_x - ending.x), 3))

    def _straight(self, endings: Mapping[Straight, Ending]) -> float:
        way, reaches = inward(self.side), [0.0]
        for straight in (
            straight for straight in self.straights if straight.layer == 0 and straight.rank < len(self.web.anchors)
        ):
            bend = (
                anchorage.bend_diameter(straight.size) / 2 + straight.size.diameter if endings[straight].hook else 0.0
            )
            reaches.append(
                way * (endings[straight].x - self.edge) + bend + max(straight.size.radius, self.web.stirrup.diameter)
            )
        return self.edge + way * max(reaches)

    def _loose_set(self, straight: Straight, endings: Mapping[Straight, Ending]) -> BarSet:
        """25.5.2.2: it overlaps the main bar by its own lap, or by the main bar's development length."""
        m, main, way = self.beam.materials, self.loose[straight], inward(self.side)
        lap = max(anchorage.tension_lap(m, straight.size, False), anchorage.ld(m, main.size, False))
        leg = way * (endings[main].x - endings[straight].x) + endings[main].spare + rounded_lap(m.units, lap)
        leg = round_up(leg, self.beam.problem.practice.rounding.bar_length)
        path = [
            (endings[straight].x + way * leg, straight.y, straight.z),
            *endings[straight].points(self.side, straight.y, straight.z),
        ]
        return BarSet(straight.face, straight.size, tuple(path[::-way]), anchorage.bend_diameter(straight.size))


def beam_end(design: BeamDesign, envelope: Envelope, straights: Sequence[Straight], side: int) -> BeamEnd:
    """The first arrangement that anchors what must be anchored; failing that, the one that comes nearest."""
    end, tried = _End(design, envelope, straights, side), []
    for plan in end.plans():
        tried.append(end.laid(plan))
        if not tried[-1].shortfall:
            if design.whole_hooks and end.support:
                tried.insert(0, end.laid(replace(plan, whole=True)))
            break
    return min(tried, key=lambda one: one.shortfall)
