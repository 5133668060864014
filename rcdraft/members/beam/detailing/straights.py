"""Straight stretches of steel, each in its track across the web, before they are hooked, joined or lapped."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from rcdraft.analysis.envelope import Envelope
from rcdraft.checks import Rule
from rcdraft.members.beam.design.beam_design import BeamDesign, lap_room
from rcdraft.members.beam.design.groups import Group
from rcdraft.members.beam.design.web import LapRoom, Web
from rcdraft.members.beam.detailing.curtailment import Cutter, End, ends_of
from rcdraft.rebar import BarSize
from rcdraft.structure.line import FACES, Face

NO_COMMON_ROOM = Rule(
    "web-width", "25.2.1", "number",
    "Bars that pass one another need {demand} places across the web, and it has {capacity} for the largest of them.",
    "Use one size of bar along the face, or make the beam wider.",
)  # fmt: skip
_END_GAP = 10.0  # beyond a diameter: bars in one track that come closer than this are joined
_LEAST_ROOM_FIRST: tuple[LapRoom, ...] = (None, "corners", "all")


@dataclass(frozen=True)
class Straight:
    group: Group
    rank: int
    layer: int
    size: BarSize
    y: float
    z: float
    ends: tuple[End, End]

    @property
    def face(self) -> Face:
        return self.group.section.face

    @property
    def rise(self) -> int:
        """The direction along z from its face into the beam."""
        return 1 if self.face == "bottom" else -1

    @property
    def to_middle(self) -> int:
        """The direction along y towards the middle of the web."""
        return -1 if self.y > -1e-6 else 1

    @cached_property
    def x(self) -> tuple[float, float]:
        return self.ends[0].x, self.ends[1].x

    @cached_property
    def track(self) -> tuple[Face, int, float]:
        return self.face, self.layer, round(self.y, 1)

    def meets(self, other: Straight) -> bool:
        gap = max(self.size.diameter, other.size.diameter) + _END_GAP
        return self.x[0] < other.x[1] + gap and other.x[0] < self.x[1] + gap


def _unplaced(design: BeamDesign, envelope: Envelope, group: Group) -> list[Straight]:
    web, ends = design.web, iter(ends_of(Cutter(design, envelope, group)))
    straights: list[Straight] = []
    depths = web.depths(group.layers, group.section.face)
    for index, (layer, depth) in enumerate(zip(group.layers.layers, depths, strict=True)):
        for size in layer.sizes:
            # A smaller bar lies on the stirrup, as the others do.
            z = web.level(group.section.face, depth - (layer.size.radius - size.radius))
            straights.append(Straight(group, len(straights), index, size, 0.0, z, next(ends)))
    return straights


def _spread(web: Web, places: Sequence[float], first: Sequence[int]) -> list[int]:
    """The places left of the middle after `first`: those through the columns, each as far as can be from the rest."""
    order, taken = list(first), [places[i] for i in first] + [-places[i] for i in first]
    while rest := [i for i in range(len(places) // 2) if i not in order]:
        merits = {i: (web.is_in_opening(places[i]), round(min(abs(places[i] - y) for y in taken), 1)) for i in rest}
        order.append(max(rest, key=merits.__getitem__))
        taken += [places[order[-1]], -places[order[-1]]]
    return order


def _ranked(places: Sequence[float], halves: Sequence[int], count: int, before_centre: int) -> list[float]:
    """`count` places by rank, in mirrored pairs. An odd bar takes the middle, if there is one."""
    paired = [places[index] for i in halves for index in (i, -1 - i)]
    if count % 2 and len(places) % 2:
        paired.insert(min(before_centre, count - 1), places[len(places) // 2])
    return paired[:count]


def _tracks(design: BeamDesign, group: Group, places: Sequence[float]) -> list[float]:
    """The y of each of a group's bars, by rank."""
    web, given = design.web, design.beam.problem.given
    anchors = [min(range(len(places)), key=lambda i: abs(places[i] - y)) for y in web.anchors if y < 0]
    halves = _spread(web, places, anchors)
    tracks: list[float] = []
    kept = None
    if given.curtail and group.section.face == "bottom":
        kept = group.layers.count - given.curtail[design.bottom.index(group)]
    for index, layer in enumerate(group.layers.layers):
        before_centre = 2 * ((max(group.through) if index == 0 else 2) // 2)
        if kept is not None and (kept - len(tracks)) % 2 == 0:
            before_centre = layer.count
        if len(set(layer.sizes)) > 1:  # the size of which there is an odd number takes the middle
            heavier = layer.sizes.count(layer.size)
            before_centre = min(before_centre, heavier - 1) if heavier % 2 else max(before_centre, heavier)
        if len(web.anchors) % 2 and index == 0:  # the cross-tie holds it
            before_centre = len(web.anchors) - 1
        # In a special frame it has its bar even where that leaves the layer uneven.
        uneven = len(web.anchors) % 2 and not (index or layer.count % 2) and web.beam.problem.seismic == "special"
        tracks += _ranked(places, halves, layer.count + uneven, before_centre)[: layer.count]
    return tracks


def _sharing(design: BeamDesign, straights: dict[Group, list[Straight]]) -> list[list[Group]]:
    """Groups whose bars pass one another between the corner bars must keep to the same tracks."""
    legs, main = len(design.web.anchors), design.bottom[0].layers.largest
    inner = {group: [straight for straight in own if straight.rank >= legs] for group, own in straights.items()}

    def passes(one: Group, other: Group) -> bool:
        if design.beam.problem.bent and all(g.layers.largest == main or not inner[g] for g in (one, other)):
            return True
        return one.section.face == other.section.face and any(a.meets(b) for a in inner[one] for b in inner[other])

    sets: list[list[Group]] = []
    for group in straights:
        met = [members for members in sets if any(passes(group, other) for other in members)]
        sets = [members for members in sets if members not in met] + [[g for members in met for g in members] + [group]]
    return sets


def _places(design: BeamDesign, groups: Sequence[Group], room: LapRoom) -> tuple[float, ...]:
    web, layers = design.web, [layer for group in groups for layer in group.layers.layers]
    counts = [layer.count for layer in layers]
    size, count = max(group.layers.largest for group in groups), max(counts)
    if count % 2 == 0 and any(n % 2 for n in counts) and web.holds(count + 1, size, room):
        count += 1
    is_chosen = not (web.beam.problem.given.has_bars or design.last_hope) and len(groups) > 1
    if is_chosen and not web.holds(count, size) and all(web.holds(la.count, la.size) for la in layers):
        units, where = web.beam.materials.units, groups[0].section.at.name
        raise NO_COMMON_ROOM.impossible(units, where, count, max(web.counts(size), default=0))
    return web.places(count, size, room)


def lay_straights(design: BeamDesign, envelope: Envelope) -> list[Straight]:
    straights = {group: _unplaced(design, envelope, group) for face in FACES for group in design.of(face)}
    placed = []
    for groups in _sharing(design, straights):
        rooms = {lap_room(design.beam, group.section.face, design.paired) for group in groups}
        places = _places(design, groups, max(rooms, key=_LEAST_ROOM_FIRST.index))
        for group in groups:
            placed += [
                replace(straight, y=y)
                for straight, y in zip(straights[group], _tracks(design, group, places), strict=True)
            ]
    return placed
