"""The detail of one kind of joint: a plan at its top bars, and a section along each way that beams run."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import shapely
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from rcdraft.building.views.joint import Joint, JointBeam
from rcdraft.building.views.joint_view import JointView
from rcdraft.cage.bends import Point
from rcdraft.cage.model import HANGERS, BarSet, Solid
from rcdraft.drafting import geometry
from rcdraft.drafting.bars import cut
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.look import Look, forced_scale
from rcdraft.drafting.projection import Sight
from rcdraft.members.vertical.bar_features import top_hook, top_of
from rcdraft.members.vertical.views import counted
from rcdraft.structure.grid import AXES
from rcdraft.structure.line import FACES, Face

_PLAN: tuple[Point, Point, Point] = (1, 0, 0), (0, 1, 0), (0, 0, 1)
_SECTIONS: tuple[tuple[Point, Point, Point], ...] = (
    ((1, 0, 0), (0, 0, 1), (0, -1, 0)),
    ((0, 1, 0), (0, 0, 1), (1, 0, 0)),
)
_BEAM_STUB, _COLUMN_STUB, _SLAB_STUB, _PAST_A_JOGGLE = 190.0, 100.0, 80.0, 60.0
_BEFORE_THE_MIDDLE = 15.0  # a section is cut here, so that it shows the bars on the centre line
_FAR = 1e4
_LARGEST = 170.0  # a view's side on paper


@dataclass(frozen=True, eq=False)
class JointDetail:
    """`kind` is in words, and `captions` go under the plan."""

    number: int
    kind: str
    joint: Joint
    captions: tuple[str, ...]

    @property
    def notes(self) -> list[str]:
        return [
            "A joint detail shows the most crowded joint of its kind, without the slab's bars. The others are arranged"
            " like it or its mirror image, with the sizes, marks, lengths and covers of their own members."
            " Embedment is from the face of the support to a bar's end, or the outside of its hook."
        ]

    def suits(self, look: Look, room: XY) -> bool:
        return True

    @property
    def _names(self) -> list[str]:
        column = self.joint.column
        return [*(beam.member.name for beam in self.joint.beams), *([column.name] if column else [])]

    def _half(self, axis: int) -> float:
        """Of the concrete that a beam along that axis enters."""
        joint = self.joint
        faces = joint.column.cage.solids[0].extent(axis) if joint.column else ()
        column = max((abs(face - joint.centre[axis]) for face in faces), default=0.0)
        return max([column, *(beam.width / 2 for beam in joint.along(1 - axis))])

    def _extent(self, axis: int) -> XY:
        reaches = {way: self._half(axis) + _SLAB_STUB for way in (-1, 1)}
        for beam in self.joint.along(axis):
            ends = [end[axis] - beam.centre[axis] for face in FACES for leg in beam.joggles(face) for end in leg]
            for way in beam.ways:
                reaches[way] = max([self._half(axis) + _BEAM_STUB, *(way * end + _PAST_A_JOGGLE for end in ends)])
        return -reaches[-1], reaches[1]

    def _in_plan(self, solids: Iterable[Solid]) -> BaseGeometry:
        x, y, _ = self.joint.centre
        return translate(shapely.union_all([shapely.Polygon(solid.outline) for solid in solids]), -x, -y)

    def _cut(self, solids: Iterable[Solid], axis: int) -> BaseGeometry:
        """On the centre line along that axis."""
        centre, boxes = self.joint.centre, []
        ends = [(centre[0] + way * (1 - axis), centre[1] + way * axis) for way in (-_FAR, _FAR)]
        for solid in solids:
            for part in shapely.get_parts(shapely.Polygon(solid.outline).intersection(shapely.LineString(ends))):
                if part.length > 1:
                    low, high = (end - centre[axis] for end in part.bounds[axis::2])
                    boxes.append(shapely.box(low, solid.z[0] - centre[2], high, solid.z[1] - centre[2]))
        return shapely.union_all(boxes, grid_size=0.1)

    def _call_column(self, view: JointView, within: BaseGeometry | None = None) -> None:
        ends: dict[str, list[BarSet]] = {}
        for bars in self.joint.uprights:
            hook, stops = top_hook(bars), top_of(bars) < self.joint.centre[2]
            words = " dowels" * (bars.role == "dowel")
            words += f", {hook.angle}° hooks" if hook and stops else ", ending straight" if stops else ""
            ends.setdefault(words, []).append(bars)
        for words, sets in ends.items():
            view.call(f"Column: {counted(sets)}{words}", sets, within)

    def _call_beam(self, view: JointView, beam: JointBeam, face: Face, upright: bool = False) -> None:
        """At its stub, where no other member's bars are. It is `upright` if it runs up the paper."""
        if sets := beam.bars(face):
            low, high = sorted((beam.ways[-1] * (beam.half + 20), beam.ways[-1] * _FAR))
            stub = shapely.box(-_FAR, low, _FAR, high) if upright else shapely.box(low, -_FAR, high, _FAR)
            aside, length = 1 - beam.axis, view.sketch.look.units.length
            kinds: dict[str, list[BarSet]] = {}
            for bars in sets:
                offsets = dict.fromkeys(length(abs(a[aside] - b[aside])) for a, b in beam.joggles_of(bars))
                kinds.setdefault(f", joggle {' and '.join(offsets)}" * bool(offsets), []).append(bars)
            for words, own in kinds.items():
                view.call(f"{beam.member.name} {face}: {counted(own)}{words}", own, stub)

    def _call_hoops(self, view: JointView, beam: JointBeam) -> None:
        """Those of a frame's beam, with the distance of the first from the column."""
        if not self.joint.column or beam.member.values.get("seismic") not in ("intermediate", "special"):
            return
        look, way, own = view.sketch.look, beam.ways[-1], beam.member.cage.with_role("stirrup")
        face = beam.centre[beam.axis] + beam.faces[way > 0]

        def gap(bars: BarSet) -> float:
            gaps = (way * (bars.path[0][beam.axis] + offset[beam.axis] - face) for offset in bars.offsets)
            return min((one for one in gaps if one > 0), default=_FAR)

        seen = [bars for bars in dict.fromkeys(bar.bars for bar in view.seen) if bars in own and gap(bars) < _BEAM_STUB]
        if outer := max(seen, key=lambda bars: (round(bars.cut_length), -gap(bars)), default=None):
            words = look.spaced(f"{beam.member.name}: {outer.size} hoops", outer.spacing or 0)
            view.call(f"{words}, first at {look.units.length(gap(outer))}", [outer])

    def _markers(self, view: JointView, concrete: BaseGeometry) -> None:
        sketch, size = view.sketch, view.sketch.letter
        for label, axis in self._sections:
            for way, end in zip((-1, 1), concrete.bounds[axis::2], strict=True):
                start = end / sketch.scale + way * 2.2
                tip = start + way * 1.4 * size
                points = [(start, 0.0), (tip, 0.0), (tip, 1.8 * size), (tip, 2.7 * size)]
                points = [(-across, along) if axis else (along, across) for along, across in points]
                sketch.line("symbols", *points[:3])
                sketch.hatch(geometry.arrowhead(points[2], points[1], size), "solid", "symbols")
                sketch.label(label, [(points[3], (0.5, 0.5))], layer="symbols")

    @property
    def _sections(self) -> list[tuple[str, int]]:
        return list(zip("AB", (axis for axis in AXES if self.joint.along(axis)), strict=False))

    def _top_bars(self, look: Look) -> Iterator[str]:
        """Where beams cross, each layer at the face of the joint, in the order of placing."""
        layers: dict[tuple[int, int, str], list[float]] = {}
        for beam in self.joint.beams if all(map(self.joint.along, AXES)) else ():
            axis, (side, far) = beam.axis, beam.member.cage.solids[0].extent(1 - beam.axis)
            face = beam.centre[axis] + beam.faces[beam.ways[-1] > 0] - beam.ways[-1]
            for bar in cut(beam.bars("top"), axis, face):
                key = round(beam.centre[2] - bar.at[1]), axis, beam.member.name
                layers.setdefault(key, []).append(look.set_out(bar.at[0] - side, far - side))
        if layers:
            yield "Lay the top bars in this order. Their centres are from a beam's left or lower edge on this plan."
        for number, ((depth, _, name), places) in enumerate(sorted(layers.items(), reverse=True), 1):
            listed = ", ".join(map(look.units.length, sorted(places)))
            yield f"{number}. {name}, {look.units.length(look.set_out(depth))} down, at {listed}"

    def _plan(self, look: Look, scale: float) -> View:
        joint, (x, y) = self.joint, map(self._extent, AXES)
        # It looks down through the top bars, and as far as the highest tie.
        low = -min(beam.depth for beam in joint.beams) / 2
        if joint.ties:
            low = min(low, max(float(bars.copies()[..., 2].max()) for bars in joint.ties) - joint.centre[2] - 30)
        view = JointView(look, scale, joint, Sight(joint.centre, _PLAN, (x[0], y[0], low), (x[1], y[1], -1.0)))
        beams = self._in_plan(beam.member.cage.solids[0] for beam in joint.beams)
        column = self._in_plan(joint.column.cage.solids[:1] if joint.column else ())
        view.lines("beam_concrete", beams.boundary.difference(column.buffer(0.1)))
        if joint.column:
            view.lines("column_concrete", column.boundary)
        view.enclose(beams.union(column))
        self._markers(view, beams.union(column).intersection(view.frame))
        for beam in joint.beams:
            self._call_beam(view, beam, "top", upright=bool(beam.axis))
        self._call_column(view)
        title = f"JOINT {self.number}: PLAN"
        notes = [f"{self.kind.capitalize()}.", *self.captions, *self._top_bars(look)]
        return view.sketch.finish(title, self._names, notes)

    def _dimension(self, view: JointView, beams: Sequence[JointBeam], heights: XY) -> None:
        """Embedments stand beyond the `heights` between which the view lies; covers to the bars, at a beam's stub."""
        sketch, step, last = view.sketch, 2.9 * view.sketch.letter, beams[-1]
        x = self._extent(last.axis)[last.ways[-1] > 0]
        for face in FACES:
            up, row = face == "top", 0
            for beam in (beam for beam in beams if len(beam.ways) == 1 and beam.rests):
                start = sketch.at(beam.faces[beam.ways[0] > 0], 0.0 if up else -beam.depth)
                for end in beam.ends(face):
                    row += 1 if up else -1
                    sketch.dimension(start, sketch.at(*end), heights[up] / sketch.scale + step * row, prefix="Embed ")
            if (depth := last.surface(face)) is not None:
                ends = sketch.at(x, 0.0 if up else -last.depth), sketch.at(x, -depth)
                sketch.dimension(*ends, x / sketch.scale + last.ways[-1] * step, upright=True)

    def _section(self, look: Look, scale: float, label: str, axis: int) -> View:
        joint, (left, right), beams = self.joint, self._extent(axis), self.joint.along(axis)
        storeys = [storey.cage.solids[0] for storey in (joint.column, joint.above) if storey and joint.column]
        low, high = -joint.depth - (_COLUMN_STUB if storeys else 1), _COLUMN_STUB if storeys[1:] else 1
        far = self._half(1 - axis) + (0 if storeys else _SLAB_STUB)
        sight = Sight(joint.centre, _SECTIONS[axis], (left, low, -far), (right, high, _BEFORE_THE_MIDDLE))
        view = JointView(look, scale, joint, sight, in_front=beams)
        concrete = self._cut([*storeys, *(beam.member.cage.solids[0] for beam in joint.beams), *joint.slabs], axis)
        view.lines("beam_concrete", concrete.boundary)
        view.enclose(concrete)
        for beam in joint.along(1 - axis):
            outline = shapely.box(-beam.width / 2, -beam.depth, beam.width / 2, 0).boundary
            view.lines("hidden", outline.difference(concrete.boundary.buffer(1)), "dashed")
            for face in FACES:
                view.call(f"{beam.member.name} {face}", beam.bars(face), marks=False)
        for beam in beams:
            for face in FACES:
                self._call_beam(view, beam, face)
            seen = (bar.bars for bar in view.seen if bar.bars.rules[0] == HANGERS)
            if hangers := [bars for bars in dict.fromkeys(seen) if bars in beam.member.cage.bars]:
                view.call(look.spaced(f"{hangers[0].size} hangers", hangers[0].spacing or 0), hangers)
            self._call_hoops(view, beam)
        within = shapely.box(-_FAR, -joint.depth, _FAR, 0)
        self._call_column(view, within)
        if hoops := [bars for bars in joint.ties if len(bars.path) > 4]:
            plural = "s" * (sum(bars.count for bars in hoops) > 1)
            view.call(f"{counted(hoops)} tie{plural} in joint", joint.ties, within)
        self._dimension(view, beams, (low, high))
        return view.sketch.finish(f"JOINT {self.number}: SECTION {label}-{label}", self._names)

    def views(self, look: Look, room: XY) -> list[View]:
        sides = [high - low for low, high in map(self._extent, AXES)] + [self.joint.depth + 2 * _COLUMN_STUB]
        scale = forced_scale(look.usual("section"), (max(sides), min(_LARGEST, room[0] / 3, room[1] / 2)))
        views = [self._plan(look, scale), *(self._section(look, scale, *section) for section in self._sections)]
        return [replace(view, family=views[0].title) for view in views]
