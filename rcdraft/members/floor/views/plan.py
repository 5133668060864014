"""What every plan of a building stands on: its grid, walls, beams and columns."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from rcdraft.drafting.drawing import XY, Linetype, Pattern, View
from rcdraft.drafting.look import Look
from rcdraft.drafting.sketch import Sketch
from rcdraft.members.floor.views.plan_parts import Window
from rcdraft.structure.floor import BeamRun
from rcdraft.structure.grid import AXES, Edge, Grid, Node, edges_at
from rcdraft.structure.line import SIDES
from rcdraft.structure.sized_floor import SizedFloor

_LETTERS_PAST_A_PART = 2


def _strip(grid: Grid, edge: Edge, width: float, longer: XY, offset: float = 0.0) -> shapely.Polygon:
    (low, high), at = grid.stretch(edge), grid.lines[1 - edge.axis][edge.line] + offset
    along, across = (low - longer[0], high + longer[1]), (at - width / 2, at + width / 2)
    x, y = (across, along) if edge.axis else (along, across)
    return shapely.box(x[0], y[0], x[1], y[1])


def _to_the_corner(sized: SizedFloor, edge: Edge) -> XY:
    """How far past its nodes a beam runs, to the far face of what crosses there."""
    first, last = (
        max(sized.reach(e, side) for e in edges_at(node, 1 - edge.axis)) for side, node in enumerate(edge.nodes)
    )
    return first, last


def _wall_past(sized: SizedFloor, node: Node, axis: int) -> float:
    """To the far face of a wall that crosses there, however wide the beam on it; else under a beam that it bears.

    One of concrete runs on by half its own thickness, whatever it bears.
    """
    walls, crossing = sized.floor.walls, edges_at(node, 1 - axis)
    if thicknesses := [walls[edge].thickness for edge in crossing if edge in walls]:
        return max(thicknesses) / 2
    if node in sized.columns:
        return 0.0
    concrete = [walls[edge].thickness for edge in edges_at(node, axis) if edge in sized.floor.concrete_walls]
    return max(concrete or map(sized.width, crossing)) / 2


def wall_strip(sized: SizedFloor, edge: Edge) -> shapely.Polygon:
    first, last = (_wall_past(sized, node, edge.axis) for node in edge.nodes)
    return _strip(sized.floor.grid, edge, sized.floor.walls[edge].thickness, (first, last))


def column_shape(sized: SizedFloor, node: Node, is_round: bool = False) -> BaseGeometry:
    (x, y), (dx, dy) = sized.column_centre(node), sized.columns[node]
    return (
        shapely.Point(x, y).buffer(dx / 2, quad_segs=6)
        if is_round
        else shapely.box(x - dx / 2, y - dy / 2, x + dx / 2, y + dy / 2)
    )


def beam_shape(sized: SizedFloor, run: BeamRun) -> BaseGeometry:
    return shapely.union_all(
        [_strip(sized.floor.grid, e, sized.beams[run][0], _to_the_corner(sized, e), run.offset) for e in run.edges]
    )


def widest(sized: SizedFloor) -> float:
    """The most by which concrete or masonry stands outside the grid."""
    sides = [
        *(size[a] / 2 + abs(sized.offsets.get(node, (0, 0))[a]) for node, size in sized.columns.items() for a in AXES),
        *(sized.reach(edge, side) for edge in (*sized.floor.walls, *sized.floor.beams) for side in SIDES),
    ]
    return math.ceil(max(sides, default=0.0))


class Plan:
    """A sketch of one window on a floor. `beyond` is how far, at true size, anything stands outside its grid.

    One that `is_framing` shows beams or slabs, and not only what stands under them. Columns may be
    `standing` on its beams.
    """

    def __init__(
        self,
        look: Look,
        sized: SizedFloor,
        window: Window,
        beyond: float = 0.0,
        is_framing: bool = True,
        standing: Collection[Node] = (),
    ) -> None:
        self.sketch, self.sized, self.window = Sketch(look, window.scale), sized, window
        self._is_framing, self._standing = is_framing, standing
        self.beyond = max(beyond, widest(sized))
        past = self.beyond + _LETTERS_PAST_A_PART * look.letter * window.scale if window.part else math.inf
        self.shown = [(window.ends(axis)[0] - past, window.ends(axis)[1] + past) for axis in AXES]
        self._draw_grid()

    def _uses(self, axis: int, line: int) -> bool:
        """Whether anything on this floor stands on a line, or ends at it."""
        floor = self.sized.floor
        ends = [run.nodes[-side] for run in floor.rests for side in SIDES] if self._is_framing else []
        ends += [node for panel in floor.panels for node in (panel.low, panel.high)] if self._is_framing else []
        walls = (edge.line for edge in floor.walls if edge.axis != axis)
        loads = (load.area for load in floor.loads.on_slabs if not load.concentrated)
        areas = (*loads, *(opening.area for opening in floor.openings if opening.source[2] == "over"))
        if self._is_framing and any(floor.grid.lines[axis][line] in area[axis] for area in areas):
            return True
        return line in {*walls, *(node[axis] for node in (*floor.columns, *self._standing, *ends))}

    def _draw_grid(self) -> None:
        """Bubbles and dimensions lie below and to the left. A minor line has no bubble, and is shown where used."""
        sketch, grid, window, letter = self.sketch, self.sized.floor.grid, self.window, self.sketch.letter
        reach = self.beyond / sketch.scale + 4 * letter
        for axis in AXES:

            def point(along: float, across: float, axis: int = axis) -> XY:
                return (across, along) if axis else (along, across)

            shown = {index: grid.lines[axis][index] / sketch.scale for index in window.lines[axis]}
            places = {index: at for index, at in shown.items() if grid.is_main(axis, index)}
            minor = {index: at for index, at in shown.items() if index not in places and self._uses(axis, index)}
            near, far = sketch.at(*window.ends(1 - axis))
            line = near - reach
            for index, at in minor.items():
                top = point(at, far + reach - 2 * letter)
                sketch.line("grid", point(at, line), top, linetype="centre")
                spots = [(point(at, far + reach - 1.5 * letter), point(0.5, 0.0))]
                sketch.label(grid.label(axis, index), spots, layer="symbols")
            for low, high in pairwise(sorted((places | minor).values()) if minor else ()):
                if {low, high} & set(minor.values()):
                    sketch.dimension(point(low, line + 3), point(high, line + 3), line, upright=bool(axis))
            line -= 3 * letter * bool(minor)
            for index, at in places.items():
                label, end = grid.label(axis, index), line - 5.4 * letter
                sketch.line("grid", point(at, end), point(at, far + reach - 2 * letter), linetype="centre")
                sketch.bubble(label, point(at, end - sketch.bubble_radius(label)))
            for low, high in pairwise(places.values()):
                sketch.dimension(point(low, line + 3), point(high, line + 3), line, upright=bool(axis))
            if len(places) > 2:
                first, *_, last = places.values()
                sketch.dimension(point(first, line), point(last, line), line - 3 * letter, upright=bool(axis))

    def clipped(self, shape: BaseGeometry) -> BaseGeometry:
        (x0, x1), (y0, y1) = self.shown
        return shapely.clip_by_rect(shape, x0, y0, x1, y1) if self.window.part else shape

    def _rings(self, shape: BaseGeometry) -> Iterator[shapely.LinearRing]:
        yield from shapely.get_rings(shapely.get_parts(shape.simplify(0.01)))

    def shape(self, layer: str, shape: BaseGeometry, linetype: Linetype = "solid") -> None:
        """At true size. It is left open where it runs on into another part."""
        for ring in self._rings(shape):
            for piece in shapely.get_parts(self.clipped(shapely.LineString(ring.coords))):
                points = [self.sketch.at(x, y) for x, y in piece.coords]
                closed = points[0] == points[-1]
                self.sketch.line(layer, *(points[:-1] if closed else points), closed=closed, linetype=linetype)

    def _hatch(self, shape: BaseGeometry, pattern: Pattern) -> None:
        for ring in self._rings(self.clipped(shape)):
            self.sketch.hatch([self.sketch.at(x, y) for x, y in ring.coords[:-1]], pattern)

    def _columns(self, round_columns: Collection[Node]) -> list[BaseGeometry]:
        return [column_shape(self.sized, node, node in round_columns) for node in self.sized.columns]

    def walls(self, hatched: bool = True) -> None:
        taken = shapely.union_all(self._columns(()))
        strips = [wall_strip(self.sized, edge) for edge in self.sized.floor.walls]
        self.shape("walls", shapely.union_all(strips, grid_size=1e-3).difference(taken))
        # One bay at a time, so that no hatch has a hole and none is drawn twice.
        for edge, strip in zip(self.sized.floor.walls, strips, strict=True) if hatched else ():
            self._hatch(strip.difference(taken), "solid" if edge in self.sized.floor.concrete_walls else "masonry")
            taken = taken.union(strip)

    def frame(self, round_columns: Collection[Node], beams: bool = True) -> None:
        """Columns are filled. Beams are dashed where a slab may hide them."""
        sized, columns = self.sized, self._columns(round_columns)
        if beams:
            outlines = shapely.union_all([beam_shape(sized, run) for run in sized.floor.rests], grid_size=1e-3)
            linetype: Linetype = "solid" if sized.floor.is_ground else "dashed"
            self.shape("beam_concrete", outlines.difference(shapely.union_all(columns)), linetype)
        for column in columns:
            self.shape("column_concrete", column)
            self._hatch(column, "solid")

    def slabs(self) -> None:
        for slab in self.sized.floor.slabs:
            self.shape("slab_concrete", self.sized.outline(slab))

    def finish(self, title: str, members: Iterable[str], notes: Sequence[str]) -> View:
        if not self.window.part:
            return self.sketch.finish(title, members, notes)
        low, high = ((self.window.lines[0][end], self.window.lines[1][end]) for end in (0, -1))
        extent = f"{self.sized.floor.grid.name(low, high)} only. What crosses its edge goes on in another part."
        return self.sketch.finish(title + self.window.part, members, [extent, *notes])
