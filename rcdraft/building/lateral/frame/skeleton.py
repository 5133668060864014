"""A building as a space frame, which knows the bars of each of its members."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from statistics import fmean, median

from rcdraft.analysis.lateral import Base
from rcdraft.analysis.space.model import FIXED, FREE, ON_A_WALL, Bar, Brace, Holding, Joint, Point, Rigidity, SpaceFrame
from rcdraft.building.lateral.frame import sections
from rcdraft.building.load_path.takedown import DEAD, WORST_LIVE, Takedown
from rcdraft.members.mat.problem import SINKING_WHEN_ALLOWED
from rcdraft.project.reader import Project
from rcdraft.structure.concrete_walls import WallLeg, wall_legs
from rcdraft.structure.floor import BeamRun, Floor, Panel
from rcdraft.structure.framed_floor import FramedFloor
from rcdraft.structure.grid import AXES, Edge, Node, edges_at, node_on
from rcdraft.structure.sized_floor import SizedFloor

Place = tuple[int, Node]
_SHORTEST_BAR = 100.0
_OUTER_BRACING = 1e10  # N/mm


def _point(axis: int, along: float, across: float, z: float) -> Point:
    return (across, along, z) if axis else (along, across, z)


def _walls_at(floor: Floor, node: Node) -> list[Edge]:
    return [edge for axis in AXES for edge in edges_at(node, axis) if edge in floor.walls]


def _masonry(floor: Floor) -> Iterator[list[Edge]]:
    """Straight lengths of it."""
    edges = sorted(floor.walls.keys() - floor.concrete_walls.keys())
    for _, own in groupby(enumerate(edges), lambda one: (one[1].axis, one[1].line, one[1].bay - one[0])):
        yield [edge for _, edge in own]


def base_of(project: Project, lowest: Floor) -> Base:
    """Ground beams both ways take the moments at the columns' feet. Else the footings do, as far as the soil lets."""
    if not (soil := project.file.soil):
        return "fixed"
    is_tied = lowest.is_ground and len({run.axis for run in lowest.rests}) == 2
    return soil.base or ("pinned" if is_tied else "spring")


class Skeleton:
    """Members run between the middles of their joints, and those of a floor are all at the level `z[floor]`.

    `beams` has the bars of each, with the x of their ends in the beam's own frame. `masonry` has the edges of the
    wall for which each of the first braces stands. `lengths` are those of the storeys.
    """

    def __init__(self, project: Project, storeys: Sequence[FramedFloor], takedown: Takedown) -> None:
        self.project, self.storeys, self.takedown = project, storeys, takedown
        self.floors = [storey.sized.floor for storey in storeys]
        grid, soil = self.floors[0].grid, project.file.soil
        x, y = (fmean((lines[0], lines[-1])) for lines in grid.lines)
        self.frame = SpaceFrame([not floor.is_ground for floor in self.floors], (x, y))
        self.base = base_of(project, self.floors[0])
        self.z = [one.sized.floor.z - self._usual_depth(one.sized) / 2 for one in storeys]
        tops = storeys[0].footings.values() or [-soil.depth / 2 if soil else 0.0]
        self._foot = min(self.floors[0].z - self.floors[0].height + fmean(tops), self.z[0] - _SHORTEST_BAR)
        self.lengths = [high - low for low, high in pairwise([self._foot, *self.z])]
        self.columns: dict[Place, int] = {}
        self.beams: dict[BeamRun, tuple[list[int], list[float]]] = {}
        self.walls: dict[tuple[int, WallLeg], int] = {}
        self.arms: list[int] = []
        self.strips: dict[tuple[int, Node, Node], int] = {}
        self.masonry: list[tuple[int, list[Edge]]] = []
        self._joints: dict[Place, int] = {}
        self._legs: dict[tuple[int, WallLeg], int] = {}
        for level, storey in enumerate(storeys):
            self._add_columns(level, storey)
            for leg in wall_legs(self.floors[level]):
                self._add_wall(level, leg)
            for run in self.floors[level].rests:
                self._add_beam(storey.sized, run)
            for axis in AXES:
                self._add_strips(storey.sized, axis)
            self._add_masonry(level)
        for level in range(self.floors[0].is_ground, len(storeys)) if project.file.project.braced else ():
            sides = ((axis, grid.lines[1 - axis][end]) for axis in AXES for end in (0, -1))
            self.frame.braces += [Brace(level, None, axis, across, _OUTER_BRACING) for axis, across in sides]

    @staticmethod
    def _usual_depth(sized: SizedFloor) -> float:
        held = [size[1] for run, size in sized.beams.items() if "column" in sized.floor.rests[run].values()]
        return median(held or [body.thickness for body in sized.slabs.values()] or [0.0])

    def _new_joint(self, at: Point, level: int | None, held: Holding = FREE) -> int:
        self.frame.joints.append(Joint(at, level, held))
        return len(self.frame.joints) - 1

    def _joint(self, level: int, node: Node) -> int:
        if (level, node) not in self._joints:
            floor, walls = self.floors[level], _walls_at(self.floors[level], node)
            on_masonry = walls and node not in floor.columns and not floor.concrete_walls.keys() & walls
            at = *floor.grid.point(node), self.z[level]
            moves_with = None if self.storeys[level].is_passed(node) else level
            self._joints[level, node] = self._new_joint(at, moves_with, ON_A_WALL if on_masonry else FREE)
        return self._joints[level, node]

    def _bar(
        self, joints: tuple[int, int], ends: tuple[Point, Point], rigidity: Rigidity,
        hinged: tuple[bool, bool] = (False, False),
    ) -> int:  # fmt: skip
        self.frame.bars.append(Bar(joints, ends, rigidity, hinged))
        return len(self.frame.bars) - 1

    def footing_spring(self, node: Node) -> float:
        """Of the least square footing that would carry the column, on a bed of springs."""
        soil, load = self.project.file.soil, self.takedown.columns[0, node].axial[[DEAD, WORST_LIVE]].sum()
        assert soil
        area = max(float(load) / soil.bearing, self.project.units.pick(36, 900) ** 2)
        return (soil.subgrade or soil.bearing / SINKING_WHEN_ALLOWED) * area**2 / 12

    def _add_columns(self, level: int, storey: FramedFloor) -> None:
        for node, index in self.floors[level].columns.items():
            x, y = storey.sized.column_centre(node)
            if level:
                z, foot = self.z[level - 1], self._joint(level - 1, node)
            else:
                z = self.floors[0].z - self.floors[0].height + storey.footings.get(node, 0.0)
                z = min(z, self.z[0] - _SHORTEST_BAR)
                turning = {"pinned": 0.0, "fixed": math.inf}.get(self.base)
                turning = self.footing_spring(node) if turning is None else turning
                foot = self._new_joint((x, y, z), None, (math.inf, math.inf, math.inf, turning, turning, math.inf))
            E = self.project.materials(self.project.file.column[index]).Ec
            rigidity = sections.of_column(E, storey.sized.columns[node], node in storey.round_columns)
            ends = (x, y, z), (x, y, self.z[level])
            self.columns[level, node] = self._bar((foot, self._joint(level, node)), ends, rigidity)

    def _wall_joint(self, level: int, leg: WallLeg, E: float) -> int:
        """At its middle, with arms to its nodes."""
        grid, (low, high) = self.floors[0].grid, leg.stretch(self.floors[0].grid)
        at = _point(leg.axis, (low + high) / 2, leg.centre_line(grid), self.z[level] if level >= 0 else self._foot)
        if level < 0:
            return self._new_joint(at, None, FIXED)
        key = level, WallLeg(leg.axis, leg.line, leg.first, leg.last, 0, 0.0)
        if key not in self._legs:
            row = {grid.point(node)[leg.axis]: self._joint(level, node) for node in leg.nodes}
            nearest = min(row, key=lambda x: abs(x - at[leg.axis]))
            if abs(nearest - at[leg.axis]) > (high - low) / 10:
                nearest, row[at[leg.axis]] = at[leg.axis], self._new_joint(at, level)
            arm = sections.of_arm(E, high - low, leg.thickness, self.lengths[level])
            for (_, one), (_, other) in pairwise(sorted(row.items())):
                self.arms.append(self._bar((one, other), (self.frame.joints[one].at, self.frame.joints[other].at), arm))
            self._legs[key] = row[nearest]
        return self._legs[key]

    def _add_wall(self, level: int, leg: WallLeg) -> None:
        grid, E = self.floors[0].grid, self.project.materials(self.project.file.wall[leg.table]).Ec
        joints, (low, high) = (self._wall_joint(level - 1, leg, E), self._wall_joint(level, leg, E)), leg.stretch(grid)
        foot, head = (
            _point(leg.axis, (low + high) / 2, leg.centre_line(grid), self.frame.joints[j].at[2]) for j in joints
        )
        self.walls[level, leg] = self._bar(
            joints, (foot, head), sections.of_wall(E, leg.axis, high - low, leg.thickness)
        )

    def _stations(self, sized: SizedFloor, run: BeamRun) -> Iterator[tuple[Node, float]]:
        """Where it meets anything, as far along its axis as the centre of that."""
        floor, above = sized.floor, self.storeys[run.level].above
        for node in run.nodes:
            rest, crossing = floor.rests[run].get(node), floor.beams_at(node, 1 - run.axis)
            if rest == "column":
                yield node, sized.column_centre(node)[run.axis]
            elif rest is None and above and node in above.columns:
                yield node, above.column_centre(node)[run.axis]
            elif rest or crossing:
                yield (
                    node,
                    floor.grid.point(node)[run.axis] + (crossing[0].offset if crossing and rest != "wall" else 0),
                )

    def _add_beam(self, sized: SizedFloor, run: BeamRun) -> None:
        """A concrete wall does not fix it, as it does not under gravity."""
        floor, placed, stations = sized.floor, self.takedown.beams[run], list(self._stations(sized, run))
        supports = dict(zip(sorted(floor.rests[run]), placed.beam.line.supports, strict=True))
        hinges = {node for node, support in supports.items() if support.pinned}
        for node in (node for node, support in supports.items() if support.kind == "wall"):
            walls = floor.concrete_walls.keys() & _walls_at(floor, node)
            if any(edge.axis == run.axis or node in (run.nodes[0], run.nodes[-1]) for edge in walls):
                hinges.add(node)
        rigidity, bars = sections.of_beam(placed.beam, sized.beams[run]), []
        across, z = placed.placement.shift[1 - run.axis], self.z[run.level]
        for (one, start), (other, end) in pairwise(stations):
            joints = self._joint(run.level, one), self._joint(run.level, other)
            ends = _point(run.axis, start, across, z), _point(run.axis, max(end, start + _SHORTEST_BAR), across, z)
            bars.append(self._bar(joints, ends, rigidity, (one in hinges, other in hinges)))
        if bars:
            self.beams[run] = bars, [x - placed.placement.shift[run.axis] for _, x in stations]

    def _strip_side(self, sized: SizedFloor, edges: Sequence[Edge], side: int) -> tuple[Panel, float] | None:
        """The slab along one side of a strip, and as much of its width as bends with the strip."""
        panels = [sized.floor.panel_at.get(edge.cells[side]) for edge in edges]
        if not (all(panels) and (panel := panels[0])):
            return None
        if (self.project.file.wind or self.project.file.seismic) and not all(p and p.on_columns for p in panels):
            return None
        low, high = sized.centres(panel, 1 - edges[0].axis)
        line = sized.floor.grid.lines[1 - edges[0].axis][edges[0].line]
        return panel, (high - line if side else line - low) / 2

    def _add_strips(self, sized: SizedFloor, axis: int) -> None:
        """Between columns that no beam joins, the slab stands in for one.

        Only a slab on columns is designed for wind and earthquake, so no other is counted on where those act.
        """
        floor = sized.floor
        for line in sorted({node[1 - axis] for node in floor.columns}) if floor.panels else ():
            row = (node_on(axis, line, along) for along in range(len(floor.grid.lines[axis])))
            held = [n for n in row if n in floor.columns or _walls_at(floor, n)]
            for ends in (pair for pair in pairwise(held) if any(node in floor.columns for node in pair)):
                edges = [Edge(axis, line, bay) for bay in range(ends[0][axis], ends[1][axis])]
                sides = [found for side in (0, 1) if (found := self._strip_side(sized, edges, side))]
                if sides and not any(edge in floor.beams or edge in floor.walls for edge in edges):
                    self._add_strip(sized, axis, ends, sides)

    def _add_strip(
        self, sized: SizedFloor, axis: int, nodes: tuple[Node, Node], sides: Sequence[tuple[Panel, float]]
    ) -> None:
        floor, panel = sized.floor, min((panel for panel, _ in sides), key=lambda p: sized.slabs[p.slab].thickness)
        start, end = (sized.column_centre(n)[axis] if n in floor.columns else floor.grid.point(n)[axis] for n in nodes)
        table, width = self.project.file.slab[panel.slab], min(end - start, sum(width for _, width in sides))
        solid = table.ribs.width / table.ribs.spacing * (axis in sized.spans_along(panel)) if table.ribs else 1.0
        rigidity = sections.of_slab(self.project.materials(table).Ec, sized.slabs[panel.slab], width, solid)
        across, z = floor.grid.point(nodes[0])[1 - axis], self.z[floor.index]
        self.strips[floor.index, *nodes] = self._bar(
            (self._joint(floor.index, nodes[0]), self._joint(floor.index, nodes[1])),
            (_point(axis, start, across, z), _point(axis, end, across, z)),
            rigidity,
            (nodes[0] not in floor.columns, nodes[1] not in floor.columns),
        )

    def _add_masonry(self, level: int) -> None:
        floor = self.floors[level]
        below = level - 1 if level and not self.floors[level - 1].is_ground else None
        for edges in () if floor.is_ground else _masonry(floor):
            length = floor.grid.stretch(edges[-1])[1] - floor.grid.stretch(edges[0])[0]
            stiffness = sections.of_masonry(length, min(floor.walls[edge].thickness for edge in edges), floor.height)
            axis, line, _ = edges[0]
            self.frame.braces.append(Brace(level, below, axis, floor.grid.lines[1 - axis][line], stiffness))
            self.masonry.append((level, edges))
