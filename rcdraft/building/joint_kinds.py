"""A building's joints, sorted into kinds, with a detail for each kind that needs one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from rcdraft.building.views.joint import Joint, JointBeam
from rcdraft.building.views.joint_detail import JointDetail
from rcdraft.drafting.captions import grid_place
from rcdraft.members.common.naming import places_caption
from rcdraft.members.vertical.bar_features import top_hook
from rcdraft.report import Member
from rcdraft.structure.floor import BeamRun, Floor
from rcdraft.structure.grid import AXES, Node
from rcdraft.structure.line import FACES, Face

Place = tuple[int, Node]
_MOST_DETAILS = 12  # what one sheet holds: past that, joints that are nearly alike share one
_FLUSH, _ANOTHER_LAYER = 1.0, 30.0


class _Steel(NamedTuple):
    """Of one beam in a joint. `surfaces` are the depths of the outside of its bars, by face."""

    joggled: bool
    surfaces: Mapping[str, float | None]
    area: float


class _Way(NamedTuple):
    """The beams along one axis. `arms` is (1,) for one that ends, (2,) for one that passes, (1, 1) for two that meet.

    `width` is 1 if they stand out from a face of the column, 0 if flush with one, and else -1. `outermost` lists the
    faces at which their bars lie outside those of the other axis.
    """

    arms: tuple[int, ...]
    rests: bool
    width: int
    joggled: bool
    outermost: tuple[str, ...]


@dataclass(frozen=True)
class _Kind:
    """The same for mirror images, for turned joints, and whatever the sizes of the bars.

    `continues` is None for joints of which some have a column above and some none.
    """

    on_column: bool
    continues: bool | None
    hooked: bool
    ways: tuple[_Way, ...]

    @property
    def needs_detail(self) -> bool:
        plain = all(way.arms == (2,) and way.width < 0 and not way.joggled for way in self.ways)
        return not self.on_column or self.hooked or not plain

    @property
    def typical(self) -> _Kind:
        """Without what the elevations show: whether straight bars go on up, and whether soffits are level."""
        ways = (way._replace(outermost=("top",)) if "top" in way.outermost else way for way in self.ways)
        return replace(self, continues=self.continues if self.hooked else None, ways=tuple(sorted(ways)))

    @property
    def words(self) -> str:
        if not self.on_column:
            at_tip = any(way.arms == (1,) and not way.rests for way in self.ways)
            return "beam on a cantilever's tip" if at_tip else "beam on a beam"
        arms = tuple(sum(way.arms) for way in self.ways)
        place = {(1,): "beam's end", (2,): "beam", (1, 1): "corner", (2, 2): "inner joint"}.get(arms, "edge")
        return place + {True: " at a floor", False: " at a column's top", None: " on a column"}[self.continues]


def _joints(
    floor: Floor, beams: Mapping[BeamRun, Member], columns: Mapping[Place, Member], under: Mapping[Node, Member],
    slabs: Sequence[Member],
) -> Iterator[tuple[Node, Joint]]:  # fmt: skip
    """Where beams rest on a column or on one another."""
    held = {node for rests in floor.rests.values() for node, rest in rests.items() if rest != "wall"}
    concrete = tuple(s for slab in slabs for s in slab.cage.solids if s.own and s.material == "concrete")
    for node in sorted(held, key=lambda node: node[::-1]):
        x, y = (floor.grid.point(node)[a] + sum(run.offset for run in floor.beams_at(node, 1 - a)[:1]) for a in AXES)
        column, centre, met = columns.get((floor.index, node)), (x, y, floor.z), []
        for axis in AXES:
            across = [column] if column else [beams[run] for run in floor.beams_at(node, 1 - axis)]
            ends = [end - centre[axis] for member in across for end in member.cage.solids[0].extent(axis)] or [0.0]
            for run in floor.beams_at(node, axis):
                ways = (-1,) * (node[axis] > run.first) + (1,) * (node[axis] < run.last)
                met.append(JointBeam(beams[run], axis, ways, node in floor.rests[run], centre, (min(ends), max(ends))))
        storeys = (under.get(node), *(columns.get((level, node)) for level in range(floor.index + 2)))
        stack, above = tuple(filter(None, storeys)) if column else (), columns.get((floor.index + 1, node))
        yield node, Joint(floor.name, floor.grid.name(node), centre, tuple(met), column, above, stack, concrete)


class _Sorter:
    """Beams of one name have the same bars, so each is measured once at each of its joints."""

    def __init__(self) -> None:
        self._known: dict[object, _Steel] = {}

    def steel(self, beam: JointBeam) -> _Steel:
        start = beam.member.cage.solids[0].extent(beam.axis)[0]
        if (key := (beam.member.name, round(beam.centre[beam.axis] - start), beam.half)) not in self._known:
            area = sum(bars.count * bars.size.area for face in FACES for bars in beam.bars(face))
            self._known[key] = _Steel(any(map(beam.joggles, FACES)), {f: beam.surface(f) for f in FACES}, area)
        return self._known[key]

    def outermost(self, joint: Joint, axis: int) -> tuple[str, ...]:
        """Bottom bars count only where the soffits are level, since they do not otherwise meet."""
        found = []
        level = max(beam.depth for beam in joint.beams) - min(beam.depth for beam in joint.beams) < _FLUSH
        for face, way in (("top", 1), ("bottom", -1))[: 1 + level]:
            own, other = (
                [way * depth for beam in joint.along(a) if (depth := self.steel(beam).surfaces[face]) is not None]
                for a in (axis, 1 - axis)
            )
            found += [face] * bool(own and other and min(own) < min(other) - _FLUSH)
        return tuple(found)

    def _way(self, joint: Joint, axis: int) -> _Way:
        beams, width = joint.along(axis), -1
        if joint.column:
            low, high = joint.column.cage.solids[0].extent(1 - axis)
            nearer = min(joint.centre[1 - axis] - low, high - joint.centre[1 - axis])
            wider = max(beam.width for beam in beams) - 2 * nearer
            width = (wider > _FLUSH) - (wider < -_FLUSH)
        arms, joggled = tuple(len(beam.ways) for beam in beams), any(self.steel(beam).joggled for beam in beams)
        return _Way(arms, any(beam.rests for beam in beams), width, joggled, self.outermost(joint, axis))

    def kind(self, joint: Joint) -> _Kind:
        ways = tuple(sorted(self._way(joint, axis) for axis in AXES if joint.along(axis)))
        hooked = not joint.above and any(map(top_hook, joint.uprights))
        return _Kind(bool(joint.column), bool(joint.column and joint.above), hooked, ways)

    def crowding(self, joint: Joint) -> float:
        return sum(self.steel(b).area for b in joint.beams) + sum(b.count * b.size.area for b in joint.uprights)


def _has_layers(beam: JointBeam, face: Face) -> bool:
    levels = [a[2] for bars in beam.bars(face) for a, _ in beam.legs(bars, beam.half)]
    return bool(levels) and max(levels) - min(levels) > _ANOTHER_LAYER


def _layer_notes(sorter: _Sorter, joint: Joint) -> Iterator[str]:
    names = [" and ".join(dict.fromkeys(beam.member.name for beam in joint.along(axis))) for axis in AXES]
    if names[0] == names[1]:
        names = [f"{name} along {'xy'[axis]}" for axis, name in enumerate(names)]
    for axis in AXES:
        if faces := sorter.outermost(joint, axis):
            where = "outside" if len(faces) > 1 else "over" if faces == ("top",) else "under"
            outer = "outer " * any(
                _has_layers(beam, face) for beam in joint.along(axis) for face in FACES if face in faces
            )
            yield f"The {outer}{' and '.join(faces)} bars of {names[axis]} lie {where} those of {names[1 - axis]}."


def joint_details(
    floors: Sequence[Floor],
    beams: Mapping[BeamRun, Member],
    columns: Mapping[Place, Member],
    under: Mapping[Node, Member],
    slabs: Mapping[tuple[int, int], Member],
) -> tuple[list[JointDetail], dict[Place, int]]:
    """With the number of the detail that serves each place. The most crowded joint of a kind is the one drawn."""
    sorter, kinds = _Sorter(), defaultdict[_Kind, dict[Place, Joint]](dict)
    for floor in floors:
        for node, joint in _joints(floor, beams, columns, under, [slabs[floor.index, slab] for slab in floor.slabs]):
            has_bars = all(beam.member.cage.bars for beam in joint.beams) and (joint.uprights or not joint.column)
            if has_bars and (kind := sorter.kind(joint)).needs_detail:
                kinds[kind][floor.index, node] = joint
    if len(kinds) > _MOST_DETAILS:
        found, kinds = kinds, defaultdict(dict)
        for kind, own in found.items():
            kinds[kind.typical] |= own
    details, numbers = [], dict[Place, int]()
    for number, kind in enumerate(sorted(kinds, key=lambda kind: (not kind.on_column, not kind.continues)), 1):
        joints = [joint for _, joint in sorted(kinds[kind].items(), key=lambda one: (one[0][0], one[0][1][::-1]))]
        drawn = max(joints, key=lambda joint: (bool(joint.above), round(sorter.crowding(joint))))
        places = places_caption("at", [(joint.level, joint.at) for joint in joints], len(floors))
        if len(joints) > 1:
            places += f" Drawn at {grid_place(drawn.at)}" + f", {drawn.level}" * (len(floors) > 1) + "."
            if len({beam.member.name for joint in joints for beam in joint.beams}) > len(drawn.beams):
                places += " Other beams have the covers of their own sections."
        if len({bool(joint.above) for joint in joints if joint.column}) > 1:
            places += " At a column's top, its bars end as its elevation shows."
        details.append(JointDetail(number, kind.words, drawn.as_drawn(), (places, *_layer_notes(sorter, drawn))))
        numbers |= dict.fromkeys(kinds[kind], number)
    return details, numbers
