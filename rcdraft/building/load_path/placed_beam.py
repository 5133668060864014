"""A beam of a building as the same problem that one standing alone is."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from rcdraft.cage.model import Placement
from rcdraft.errors import refuse
from rcdraft.members.beam.problem import beam_problem, with_pinned_ends
from rcdraft.members.beam.views.slabs_beside import SlabEdge, SlabsBeside
from rcdraft.members.flexural.problem.beam import BeamProblem, Flange
from rcdraft.members.flexural.problem.joints import Crossing, Standing
from rcdraft.project.reader import Project
from rcdraft.structure.floor import BeamRun, Panel
from rcdraft.structure.framed_floor import FramedFloor
from rcdraft.structure.grid import Node, edges_at
from rcdraft.structure.line import (
    LEAST_SHARED,
    SIDES,
    ColumnStub,
    Line,
    PointLoad,
    SpreadLoad,
    Support,
    inward,
    line_through,
)
from rcdraft.structure.sized_floor import SizedFloor
from rcdraft.structure.spanning import per_span, require_clear_spans

_INTO_A_WALL = 14, 350  # inches and millimetres
_WORTH_RUNNING_ON = 70.0


def _at(x: float, ends: tuple[float, float], values: tuple[float, float]) -> float:
    share = min(1.0, max(0.0, (x - ends[0]) / (ends[1] - ends[0])))
    return values[0] + (values[1] - values[0]) * share


def summed(loads: Sequence[SpreadLoad], x: tuple[float, float]) -> tuple[SpreadLoad, ...]:
    """The loads on a stretch as the fewest linear pieces, so that one which is uniform is seen to be."""
    return _pieces(tuple(load for load in loads if load.x[0] < x[1] and x[0] < load.x[1]), x)


@lru_cache(maxsize=4096)  # the floors of a building are mostly alike
def _pieces(loads: Sequence[SpreadLoad], x: tuple[float, float]) -> tuple[SpreadLoad, ...]:
    places = sorted({round(min(x[1], max(x[0], end)), 6) for end in (*x, *(end for load in loads for end in load.x))})
    pieces: list[SpreadLoad] = []
    for low, high in pairwise([x[0], *places[1:-1], x[1]]):
        on = [load for load in loads if load.x[0] < (low + high) / 2 < load.x[1]]
        dead = [round(sum(_at(at, load.x, load.dead) for load in on), 9) for at in (low, high)]
        live = [round(sum(_at(at, load.x, load.live) for load in on), 9) for at in (low, high)]
        piece = SpreadLoad((low, high), (dead[0], dead[1]), (live[0], live[1]))
        if pieces and {*pieces[-1].dead, *piece.dead} == {dead[0]} and {*pieces[-1].live, *piece.live} == {live[0]}:
            piece = replace(piece, x=(pieces.pop().x[0], high))
        pieces.append(piece)
    return tuple(pieces)


class RunFrame:
    """Its own x starts at its first node, whatever its place in the building."""

    def __init__(self, project: Project, storey: FramedFloor, run: BeamRun) -> None:
        self.project, self.storey, self.run, self.sized = project, storey, run, storey.sized
        self.floor, self.table = storey.sized.floor, project.file.beam[run.table]
        self.origin = self.floor.grid.lines[run.axis][run.first]
        self.rests = self.floor.rests[run]

    def x(self, node: Node) -> float:
        return round(self.floor.grid.point(node)[self.run.axis] - self.origin, 6)

    def meeting(self, node: Node) -> float:
        """The x of the centre of the widest beam that crosses there, or else of the node."""
        others = self.floor.beams_at(node, 1 - self.run.axis)
        return self.x(node) + (max(others, key=self.sized.beams.__getitem__).offset if others else 0.0)

    def _column_x(self, sized: SizedFloor, node: Node) -> float:
        return round(sized.column_centre(node)[self.run.axis] - self.origin, 6)

    def standing(self) -> dict[Node, Standing]:
        """The columns that stand on it."""
        above, axis = self.storey.above, self.run.axis
        if not above:
            return {}
        nodes = (n for n in self.run.nodes if n in above.columns and self.floor.seat_at(n) == self.run)
        return {node: Standing(self._column_x(above, node), above.columns[node][axis]) for node in nodes}

    @property
    def placement(self) -> Placement:
        x, y = self.floor.grid.point(self.run.nodes[0])
        x, y = (x + self.run.offset, y) if self.run.axis else (x, y + self.run.offset)
        return Placement((x, y, self.floor.z - self.sized.beams[self.run][1]), turned=bool(self.run.axis))

    def _beyond(self, node: Node, column: ColumnStub) -> float:
        """A beam runs on through its end column to the far side of a wide beam there, and is anchored in that."""
        crossing = [self.sized.beams[other] for other in self.floor.beams_at(node, 1 - self.run.axis)]
        deep_enough = all(depth >= self.sized.beams[self.run][1] - 1e-6 for _, depth in crossing)
        outwards = self.meeting(node) - self._column_x(self.sized, node)
        beyond = (min((width for width, _ in crossing), default=0.0) - column.along) / 2
        beyond += -outwards if node == self.run.nodes[0] else outwards
        return beyond if deep_enough and beyond >= _WORTH_RUNNING_ON else 0.0

    def _into_wall(self, node: Node) -> float:
        """A beam that ends in line with a concrete wall runs on into it, so that bars of a usual size are anchored."""
        axis, grid = self.run.axis, self.floor.grid
        walls = [edge for edge in edges_at(node, axis) if edge in self.floor.concrete_walls]
        if not walls or node not in (self.run.nodes[0], self.run.nodes[-1]):
            return 0.0
        start, end = (grid.point(one)[axis] for one in walls[0].nodes)
        return min(self.project.units.pick(*_INTO_A_WALL), (end - start) / 4)

    def _flanks(self, node: Node) -> tuple[float, float]:
        runs = (self.floor.beams.get(edge) for edge in edges_at(node, 1 - self.run.axis))
        *_, lesser, greater = sorted([0.0, 0.0, *(self.sized.beams[run][0] for run in runs if run)])
        return lesser, greater

    def _support(self, number: int, node: Node) -> Support:
        axis, rest = self.run.axis, self.rests[node]
        shared = len(self.floor.beams_at(node, axis)) > 1
        support = Support(
            f"support {number}", self.floor.grid.label(axis, node[axis]), "wall", self.x(node), 0.0, shared=shared
        )
        if isinstance(rest, BeamRun):
            width, depth = self.sized.beams[rest]
            return replace(
                support,
                kind="beam",
                x=support.x + rest.offset,
                off_grid=rest.offset,
                width=width,
                depth=depth,
                clamped=len(self.rests) == 1,
            )
        if rest == "column":
            below, above = self.storey.stubs(node, axis)
            below, x = replace(below, aside=abs(self.sized.aside(self.run, node))), self._column_x(self.sized, node)
            if below.is_to_one_side and below.under(self.sized.beams[self.run][0]) < LEAST_SHARED:
                problem = f"it lies too near the edge of the column at {self.floor.grid.name(node)}"
                raise refuse(f"{problem} for its bars to pass through it: move one, or widen the column", "on")
            beyond = (
                self._beyond(node, below) if node in (self.run.nodes[0], self.run.nodes[-1]) and not shared else 0.0
            )
            return replace(
                support,
                kind="column",
                x=x,
                off_grid=x - support.x,
                width=below.along,
                below=below,
                above=above,
                beyond=beyond,
                flanks=self._flanks(node),
            )
        across, along = (
            [self.floor.walls[e].thickness for e in edges_at(node, a) if e in self.floor.walls]
            for a in (1 - axis, axis)
        )
        is_concrete = any(e in self.floor.concrete_walls for a in (0, 1) for e in edges_at(node, a))
        return replace(support, width=min(across or along), is_concrete=is_concrete, beyond=self._into_wall(node))

    def crossings(self) -> Iterator[Crossing]:
        for node in self.run.nodes:
            if others := self.floor.beams_at(node, 1 - self.run.axis):
                width, depth = map(max, zip(*(self.sized.beams[other] for other in others), strict=True))
                yield Crossing(
                    self.meeting(node), width, depth, any(self.floor.rests[o].get(node) == self.run for o in others)
                )

    def line(self) -> Line:
        """Unloaded. An overhang runs on to the far face of a beam or a column that it carries at its tip."""
        supports = tuple(self._support(n, node) for n, node in enumerate(sorted(self.rests), 1))
        carried = [*(one.faces for one in self.crossings()), *(one.faces for one in self.standing().values())]
        overhangs = []
        for side in SIDES:
            ends = [self.x(self.run.nodes[-side]), *(faces[side] for faces in carried)]
            reach = max(inward(side) * (supports[-side].x - end) for end in ends)
            overhangs.append(0.0 if self.run.nodes[-side] in self.rests else reach)
        line = line_through(supports, (overhangs[0], overhangs[1]))
        require_clear_spans(line, "on")
        line = with_pinned_ends(line, self.table, [self.run.end_names(self.floor.grid, side) for side in SIDES])
        return line.relieved(self.storey.relief[self.run]) if self.run in self.storey.relief else line

    def flange(self) -> Flange | None:
        """Where slab lies along the whole of one side, or of both. A sunken slab is no flange."""
        sides = [[self.floor.panel_at.get(edge.cells[side]) for edge in self.run.edges] for side in SIDES]
        sides = [[p if p and not self.sized.slabs[p.slab].sunk else None for p in side] for side in sides]
        panels = [panel for side in sides if all(side) for panel in side if panel]
        if not panels:
            return None
        across, width = 1 - self.run.axis, self.sized.beams[self.run][0]
        # A cantilever is all flange; between two beams, half of the slab belongs to each.
        spacing = min(self.sized.clear(p, across) * (1 if all(p.supported[across]) else 2) for p in panels) + width
        return Flange(
            min(self.sized.slabs[panel.slab].flange for panel in panels), sum(map(all, sides)), round(spacing, 6)
        )

    def _slab_edge(self, panel: Panel) -> SlabEdge:
        body, ribs = self.sized.slabs[panel.slab], self.project.file.slab[panel.slab].ribs
        rib = ribs.width if ribs and self.run.axis in self.sized.spans_along(panel) else 0.0
        return SlabEdge(body.thickness, body.sunk, body.topping or 0.0, rib)

    def slabs_beside(self) -> tuple[SlabsBeside, ...]:
        found: list[SlabsBeside] = []
        for edge in self.run.edges:
            # Looking along x, the higher side is on the left; looking along y, the lower.
            panels = [self.floor.panel_at.get(cell) for cell in edge.cells[:: 1 if self.run.axis else -1]]
            left, right = (self._slab_edge(panel) if panel else SlabEdge() for panel in panels)
            start, end = map(self.x, edge.nodes)
            if found and found[-1].edges == (left, right):
                start = found.pop().x[0]
            found.append(SlabsBeside((start, end), (left, right)))
        return tuple(found)

    def loaded(self, line: Line, spread: Sequence[SpreadLoad], points: Sequence[PointLoad]) -> Line:
        """`spread` has the grid's coordinates; `points` the beam's own. The table's extra loads are added."""
        moved = [replace(load, x=(load.x[0] - self.origin, load.x[1] - self.origin)) for load in spread]
        dead, live = (per_span(getattr(self.table, kind) or (0.0,), line, kind) for kind in ("dead", "live"))
        spans = (
            replace(
                span,
                spread=summed([*moved, SpreadLoad.uniform(span.x, g, q)], span.x),
                points=tuple(point for point in points if line.span_at(point.x) is span),
            )
            for span, g, q in zip(line.spans, dead, live, strict=True)
        )
        return replace(line, spans=tuple(spans))

    def over_ends(self, line: Line, spread: Sequence[SpreadLoad]) -> Iterator[tuple[Node, float, float]]:
        """The dead and live load between an end's node and the centre of a support that stands further in."""
        for side, node in enumerate((self.run.nodes[0], self.run.nodes[-1])):
            ends = self.x(node) + self.origin, line.spans[-side].x[side] + self.origin
            for load in summed(spread, (min(ends), max(ends))) if inward(side) * (ends[1] - ends[0]) > 1e-6 else ():
                length = load.x[1] - load.x[0]
                yield node, sum(load.dead) / 2 * length, sum(load.live) / 2 * length

    def _require_depth_for_sunken_slabs(self, depth: float) -> None:
        for panel in filter(None, (self.floor.panel_at.get(cell) for edge in self.run.edges for cell in edge.cells)):
            if (body := self.sized.slabs[panel.slab]).sunk and body.depth > depth + 1e-6:
                name, least = self.project.file.slab[panel.slab].name, self.project.units.show(body.depth)
                raise refuse(f"the sunken slab {name} would hang below it: make it at least {least} deep", "depth")

    def problem(self, line: Line, other_lines: Sequence[Line] = ()) -> BeamProblem:
        """With the sizes that it has so far."""
        (width, depth), flange = self.sized.beams[self.run], self.flange()
        self._require_depth_for_sunken_slabs(depth)
        if flange and flange.thickness >= depth:
            if flange.thickness > depth + 1e-6:
                raise refuse("the depth includes the slab, so it cannot be less than the slab's thickness", "depth")
            flange = None
        problem = beam_problem(self.project, self.table, line, flange, self.floor.is_on_perimeter(self.run))
        return replace(
            problem,
            width=width,
            depth=depth,
            other_lines=tuple(other_lines),
            crossings=tuple(self.crossings()),
            standing=tuple(self.standing().values()),
        )
