"""Punching where a beam is much wider than the column, or the end of a concrete wall, that it rests on."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from rcdraft.aci318.loads import GRAVITY_COMBINATIONS
from rcdraft.analysis.frame import DEAD, Frame
from rcdraft.building.sizes import Analysed
from rcdraft.cage.model import Array, BarSet
from rcdraft.loads.lateral_combinations import for_strength
from rcdraft.members.head.checks.wide_beam import inspect_wide_beam
from rcdraft.members.head.problem import Head, HeadCase
from rcdraft.project.reader import Project
from rcdraft.report import Member
from rcdraft.structure.floor import BeamRun
from rcdraft.structure.grid import AXES, Node, edges_at
from rcdraft.structure.holes import shape_of
from rcdraft.structure.line import SIDES, inward
from rcdraft.structure.load_case import BeamSway
from rcdraft.structure.opening import Rectangle
from rcdraft.structure.sized_floor import SizedFloor

_MUCH_WIDER = 0.5  # times d
_DEEPER = 1.25  # a beam across that is so much deeper carries the wide one over its whole width
_STIRRUPS_WITHIN = 1.25  # times d, from the face
_FAR = 1e5


@dataclass(frozen=True, eq=False)
class _Resting:
    """A beam on the column: which of its supports that is, and how far its centre line lies `aside`."""

    axis: int
    support: int
    aside: float
    frames: Sequence[Frame]
    sways: Sequence[BeamSway]

    def _moments(self, force: float, moment: float) -> tuple[float, float]:
        return (force * self.aside, moment) if self.axis else (moment, force * self.aside)

    def gravity(self, on_dead: float, on_live: float, way: int) -> Array:
        """Its greatest reaction, with its greatest moments that way."""
        forces, moments = [], []
        for frame in self.frames:
            support = frame.line.supports[self.support]
            force, moment = frame.reactions(support), way * frame.unbalanced_moments(support)
            forces.append(on_dead * force[DEAD] + on_live * force[1:].clip(min=0).sum())
            moments.append(on_dead * moment[DEAD] + on_live * moment[1:].clip(min=0).sum())
        return np.array([max(forces), *self._moments(max(forces), way * max(moments))])

    def swayed(self, sway: BeamSway) -> Array:
        """The same from one lateral load, in one of its senses."""
        x, force, moment = self.frames[0].line.supports[self.support], 0.0, 0.0
        for side, span in enumerate(self.frames[0].line.beside(x)):
            own = [p for p in sway.pieces if span and min(p.x[1], span.x[1]) - max(p.x[0], span.x[0]) > 1]
            for piece in sorted(own, key=lambda piece: abs(sum(piece.x) / 2 - x.x))[:1]:
                force -= inward(side) * piece.shear
                moment += inward(side) * (piece.moment[0] + piece.shear * (x.x - piece.x[0]))
        return np.asarray(sway.delta * np.array([force, *self._moments(force, moment)]))


def _cases(beams: Sequence[_Resting]) -> Iterator[HeadCase]:
    """The greatest force goes with the greatest moments, which is safe. One beam at a time is swayed."""

    def case(name: str, ways: Sequence[int], on_dead: float, on_live: float, added: Array) -> HeadCase:
        Vu, Mx, My = (added + sum(one.gravity(on_dead, on_live, ways[one.axis]) for one in beams)).tolist()
        return HeadCase(name, Vu, (Mx, My), 0.0)

    sways = [(beam, sway, sway.load) for beam in beams for sway in beam.sways if sway.load]
    for ways in product((1, -1), repeat=2):
        for on_dead, on_live in GRAVITY_COMBINATIONS:
            yield case(f"{on_dead:g}D" + f" + {on_live:g}L" * bool(on_live), ways, on_dead, on_live, np.zeros(3))
        for beam, sway, load in sways:
            heavy = for_strength(load, ["L"])[0]
            for sense in (1, -1):
                added = sense * (heavy.factor("W") + heavy.factor("E")) * beam.swayed(sway)
                yield case(load.label(heavy, sense), ways, heavy.factor("D"), heavy.factor("L"), added)


def _depth(member: Member, axis: int, column: Rectangle) -> float:
    """To the centre of the top bars that reach the column."""
    (low, high), sets = column[axis], member.cage.with_role("top", "bent")
    near = [bars for bars in sets if bars.line[:, axis].min() < high and bars.line[:, axis].max() > low]
    if not near:
        return 0.0
    level = np.average([bars.line[:, 2].max() for bars in near], weights=[b.count * b.size.area for b in near])
    return float(level) - member.cage.solids[0].z[0]


def _concrete(sized: SizedFloor, node: Node, run: BeamRun, member: Member, column: Rectangle) -> tuple[Rectangle, ...]:
    """The beam's own, and the same without an end on any side where the floor goes on."""
    floor, own, outline = sized.floor, [member.cage.solids[0].extent(axis) for axis in AXES], []
    for axis in AXES:
        ends = []
        for side, edge in zip(SIDES, edges_at(node, axis), strict=True):
            furthest = (min, max)[side](own[axis][side], column[axis][side])
            has_slab = axis != run.axis and any(cell in floor.panel_at for cell in edge.cells)
            goes_on = edge in floor.beams or (has_slab and inward(side) * (column[axis][side] - own[axis][side]) > 1)
            ends.append(furthest - inward(side) * _FAR * goes_on)
        outline.append((ends[0], ends[1]))
    across = 1 - run.axis
    width = min(own[across][0], column[across][0]), max(own[across][1], column[across][1])
    return (width, outline[1]) if run.axis else (outline[0], width), (outline[0], outline[1])


def _stirrups(members: Mapping[BeamRun, Member], head: Head) -> Iterator[BarSet]:
    for (run, member), side in product(members.items(), SIDES):
        for bars in member.cage.with_role("stirrup"):
            start = inward(side) * (head.loaded[run.axis][side] - bars.path[0][run.axis])
            near = (o for o in bars.offsets if 0 < start - inward(side) * o[run.axis] <= _STIRRUPS_WITHIN * head.d)
            if offsets := tuple(near):
                yield replace(bars, offsets=offsets)


def _support(sized: SizedFloor, node: Node, run: BeamRun) -> Rectangle:
    """A column's section; or as much of the concrete walls at a node as lies under the beam."""
    floor, point = sized.floor, sized.floor.grid.point(node)
    if node in sized.columns:
        pairs = zip(sized.column_centre(node), sized.columns[node], strict=True)
        x, y = ((at - side / 2, at + side / 2) for at, side in pairs)
        return x, y
    across, middle = 1 - run.axis, point[1 - run.axis] + run.offset
    half = max(floor.walls[e].thickness for a in AXES for e in edges_at(node, a) if e in floor.concrete_walls) / 2
    low, high = (
        middle - inward(side) * sized.beams[run][0] / 2
        if edge in floor.concrete_walls
        else point[across] - inward(side) * half
        for side, edge in zip(SIDES, edges_at(node, across), strict=True)
    )
    along = point[run.axis] - half, point[run.axis] + half
    return ((low, high), along) if run.axis else (along, (low, high))


def _head(
    found: Analysed, sized: SizedFloor, node: Node, members: Mapping[BeamRun, Member]
) -> tuple[BeamRun, Head] | None:
    """In the widest beam, if that is much wider than its support."""
    floor, supports = sized.floor, {run: _support(sized, node, run) for run in members}
    wider = {run: sized.beams[run][0] - float(np.ptp(supports[run][1 - run.axis])) for run in members}
    run = max(members, key=lambda run: (wider[run], -run.axis))
    (x, y), h = supports[run], sized.beams[run][1]
    d, across = _depth(members[run], run.axis, (x, y)), [floor.beams.get(e) for e in edges_at(node, 1 - run.axis)]
    held = [one for one in across if one and sized.beams[one][1] > _DEEPER * h]
    if not d or wider[run] <= _MUCH_WIDER * d or len(held) == 2:
        return None

    def aside(one: BeamRun) -> float:
        if node in sized.columns:
            return sized.aside(one, node)
        return floor.grid.point(node)[1 - one.axis] + one.offset - sum((x, y)[1 - one.axis]) / 2

    resting = [
        _Resting(
            one.axis, sorted(floor.rests[one]).index(node), aside(one),
            list(filter(None, (found.actions[one].service, *found.actions[one].others))),
            found.takedown.beams[one].beam.problem.sways,
        )
        for one in members
        if sized.beams[one][1] <= _DEEPER * h
    ]  # fmt: skip
    beam, (within, outline) = found.takedown.beams[run].beam, _concrete(sized, node, run, members[run], (x, y))
    head = Head(
        floor.grid.name(node), beam.materials, (x, y), h, d, beam.problem.cover, shape_of(outline), (),
        tuple(_cases([one for one in resting if one.frames])), (), within=within,
    )  # fmt: skip
    return run, head


def with_punching(project: Project, found: Analysed, beams: Mapping[BeamRun, Member]) -> dict[BeamRun, Member]:
    """The widest beam on each column, and on each concrete wall, gets the check."""
    checked = dict(beams)
    for sized in (storey.sized for storey in found.storeys):
        floor = sized.floor
        for node in dict.fromkeys([*sized.columns, *(node for edge in floor.concrete_walls for node in edge.nodes)]):
            runs = (run for axis in AXES for run in floor.beams_at(node, axis))
            members = {run: beams[run] for run in runs if floor.rests[run].get(node) in ("column", "wall")}
            if members and (widest := _head(found, sized, node, members)):
                is_round = node in floor.columns and bool(project.file.column[floor.columns[node]].diameter)
                run, head = widest[0], replace(widest[1], is_round=is_round)
                verdict, member = inspect_wide_beam(head, list(_stirrups(members, head))), checked[run]
                checked[run] = replace(
                    member,
                    checks=(*member.checks, *verdict.checks),
                    sections={**member.sections, **verdict.sections},
                    steps=(*member.steps, *verdict.steps),
                )
    return checked
