"""The foundation plan: every foundation with its name and its offsets from the grid, and the plot's boundary."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby, product

import shapely

from rcdraft.building.foundations.site import Foundation, Site
from rcdraft.building.views.plans import LETTERS_IN_A_BAY, beside_line, name_walls, round_node
from rcdraft.building.views.section import Cut
from rcdraft.drafting.captions import level_text
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.look import Look
from rcdraft.drafting.sketch import Sketch
from rcdraft.members.floor.views.plan import Plan
from rcdraft.members.floor.views.plan_parts import Window, plan_fits, windows
from rcdraft.members.stair.views.plan import PlacedFlight, draw_named_footing
from rcdraft.structure.grid import AXES, Edge, Node

_FURTHEST_BOUNDARY = 3000.0  # from the grid: one that is further is only stated


@dataclass(frozen=True, eq=False)
class FoundationPlan:
    """`columns` has their names. `wall_loads` are the dead and live load of walls that have no foundation here.

    `flights` are those that start on footings of their own.
    """

    site: Site
    foundations: Sequence[Foundation]
    columns: Mapping[Node, str]
    wall_loads: Mapping[Edge, tuple[float, float]]
    round_columns: frozenset[Node]
    storeys: frozenset[str]
    cut: Cut
    notes: Sequence[str] = ()
    flights: Sequence[PlacedFlight] = ()
    walls: Mapping[Edge, str] = field(default_factory=dict)

    def suits(self, look: Look, room: XY) -> bool:
        return plan_fits(look, self.site.grid, room)

    def _label_walls(self, sketch: Sketch, window: Window) -> None:
        units, walls = sketch.look.units, window.edges(sorted(self.wall_loads))
        for _, group in groupby(enumerate(walls), lambda pair: (*pair[1][:2], pair[1].bay - pair[0])):
            edges = [edge for _, edge in group]
            dead, live = (
                units.number(max(self.wall_loads[edge][kind] for edge in edges), "line_load") for kind in (0, 1)
            )
            text = f"Wall, {units.unit('line_load')}\nD {dead:.2f}, L {live:.2f}"
            sketch.label(text, beside_line(sketch, self.site.ground, edges, inside=True), angle=90 * edges[0].axis)

    def _label_strips(self, plan: Plan) -> None:
        """Along each stretch, outside the strip. One that is short has its name between the pads that it joins."""
        sketch = plan.sketch
        for name, one in ((own.member.name, stretch) for own in self.foundations for stretch in own.stretches):
            low, high = (min(max(end, plan.shown[one.axis][0]), plan.shown[one.axis][1]) for end in one.ends)
            if low == high or not plan.shown[1 - one.axis][0] <= one.line <= plan.shown[1 - one.axis][1]:
                continue
            is_low = one.line < sum(self.site.grid.lines[1 - one.axis][end] for end in (0, -1)) / 2
            spots = []
            for side, share in product((1, 0) if is_low else (0, 1), (0.5, 0.4, 0.6, 0.25, 0.75)):
                along = (low + (high - low) * share) / sketch.scale
                across = one.sides[side] / sketch.scale + (side - 0.5) * sketch.letter
                spots.append(
                    ((across, along), (0.5, float(side))) if one.axis else ((along, across), (0.5, 1.0 - side))
                )
            sketch.label(name, spots, angle=90 * one.axis)

    def _offsets(self, sketch: Sketch, nodes: Sequence[Node], bounds: Sequence[float]) -> None:
        """From the grid at its outermost columns to the edges of a pad, along each axis on which it is not centred."""
        off = 1.6 * sketch.letter
        for axis in AXES:
            places = sorted(self.site.grid.point(node)[axis] for node in nodes)
            if places[0] == places[-1] and abs(bounds[axis] + bounds[axis + 2] - 2 * places[0]) <= 2:
                continue
            edge = bounds[1] if axis == 0 else bounds[2]
            for ends in ((places[0], bounds[axis]), (places[-1], bounds[axis + 2])):
                if abs(ends[0] - ends[1]) > 2:
                    a, b = (sketch.at(*((edge, at) if axis else (at, edge))) for at in ends)
                    sketch.dimension(a, b, edge / sketch.scale + (off if axis else -off), upright=bool(axis))

    def _label(self, sketch: Sketch, node: Node, foundation: Foundation | None) -> None:
        """A column's name, with its footing's. One footing under a row of columns is named once."""
        (x, y), name, size = self.site.ground.column_centre(node), self.columns[node], self.site.ground.columns[node]
        if foundation:
            seat = foundation.seats[node]
            x0, y0, x1, y1 = bounds = shapely.Polygon(foundation.outlines[seat.part]).bounds
            on_pad = [other for other, own in foundation.seats.items() if own.part == seat.part]
            if len(on_pad) < 3 or node == on_pad[0] or not foundation.parts[seat.part].footing:
                name = f"{foundation.member.name} ({name})"
            if foundation.parts[seat.part].footing:
                (x, y), size = (
                    ((x0 + x1) / 2, (y0 + y1) / 2) if len(on_pad) == 1 else (x, y),
                    (x1 - x0, y1 - y0) if len(on_pad) == 1 else size,
                )
                if node == on_pad[0]:
                    self._offsets(sketch, on_pad, bounds)
        (middle, top), gap = sketch.at(x, y + size[1] / 2), sketch.letter / 2
        above = [((middle + way * gap, top + gap), ((1 - way) / 2, 0.0)) for way in (1, -1)]
        sketch.label(name, [*above, *round_node(sketch, (x, y), size)])

    def _sides(self) -> Iterator[tuple[int, int, float]]:
        """Of the plot: the axis, the side, and the distance from the outermost main line."""
        for axis, side in ((axis, side) for axis in AXES for side in (0, 1)):
            if math.isfinite(limit := self.site.plot[axis][side]):
                yield axis, side, abs(limit - self.site.grid.lines[axis][self.site.grid.main(axis)[-side]])

    def _boundary(self, plan: Plan) -> None:
        sketch, past = plan.sketch, plan.beyond + 2 * plan.sketch.letter * plan.sketch.scale
        for axis, side, distance in self._sides():
            at, (first, last), (low, high) = (
                self.site.plot[axis][side],
                plan.window.ends(1 - axis),
                self.site.plot[1 - axis],
            )
            if distance <= _FURTHEST_BOUNDARY and plan.shown[axis][0] <= at <= plan.shown[axis][1]:
                ends = [
                    sketch.at(*((v, at) if axis else (at, v))) for v in (max(low, first - past), min(high, last + past))
                ]
                sketch.line("symbols", *ends, linetype="dashed")
                out, (a, b) = (2 * side - 1) * 0.6 * sketch.letter, ends
                places = ((a[0] + (b[0] - a[0]) * s, a[1] + (b[1] - a[1]) * s) for s in (0.35, 0.65, 0.5, 0.25, 0.75))
                spots = [
                    ((x, y + out), (0.5, 1.0 - side)) if axis else ((x + out, y), (0.5, float(side))) for x, y in places
                ]
                sketch.label("BOUNDARY", spots, angle=90 * (1 - axis), layer="symbols")

    def _captions(self, look: Look) -> Iterator[str]:
        grid, founded = self.site.grid, {node for one in self.foundations for node in one.seats}
        if undersides := sorted(
            {level_text(look.units, one.parts[0].extent(2)[0]) for one in self.foundations if one.parts}
        ):
            yield f"Underside of footings: {', '.join(undersides)}."
        if founded:
            yield (
                "Footings are centred on the grid, unless they are dimensioned from it. Each is labelled footing"
                " (column): see the footing schedule."
            )
        if sides := [
            f"{look.units.length(far)} from line {grid.label(axis, grid.main(axis)[-side])}"
            for axis, side, far in self._sides()
        ]:
            yield f"The boundary is {', and '.join(sides)}. No concrete or blinding may cross it."
        if any(one.stretches for one in self.foundations):
            tied = ", unless their section shows a boundary" * any(
                s.strip.is_tied for one in self.foundations for s in one.stretches
            )
            past = look.units.length(max(s.past for one in self.foundations for s in one.stretches))
            yield f"Strips are centred on their walls{tied}, and run {past} past a wall's free end."
        floor = self.site.ground.floor
        if floor.concrete_walls:
            yield "Concrete walls are filled. Their starters are on their elevations: fix them before casting."
        if floor.walls.keys() - floor.concrete_walls.keys() and not self.wall_loads:
            yield (
                f"{'Other bearing' if floor.concrete_walls else 'Bearing'} walls are masonry, by others, and are taken"
                " to have no openings. Each footing is designed for the walls that pass over it."
            )
        if self.wall_loads:
            subject = "Masonry, and the walls' foundations," if floor.concrete_walls else "Walls and their foundations"
            yield (
                f"{subject} are NOT designed. The figures are the greatest service dead (D) and live"
                " (L) loads on a bay of each wall, with its own weight but without the beams that bear on it: those are"
                " on the framing plans."
            )
        if self.columns.keys() - founded:
            yield "Columns that have no footing here need foundations by others."

    def _beyond(self) -> float:
        """The most by which anything stands outside the grid."""
        points = [point for one in self.foundations for outline in one.outlines for point in outline]
        points += [self.site.ground.column_centre(node) for node in self.columns]
        lines = self.site.grid.lines
        outside = (
            max(lines[axis][0] - point[axis], point[axis] - lines[axis][-1]) for point in points for axis in AXES
        )
        return max([0.0, *outside, *(far for *_, far in self._sides() if far <= _FURTHEST_BOUNDARY)])

    def _view(self, look: Look, window: Window) -> View:
        plan = Plan(look, self.site.ground, window, self._beyond(), is_framing=False)
        plan.walls()
        plan.frame(self.round_columns, beams=False)
        self.cut.mark(plan)
        under = {node: one for one in self.foundations for node in one.seats}
        strips = [shapely.Polygon(shape) for one in self.foundations if one.stretches for shape in one.outlines]
        if strips:
            plan.shape("footing_concrete", shapely.union_all(strips, grid_size=1e-2))
        for one in (one for one in self.foundations if not one.stretches):
            shapes = [shapely.Polygon(outline) for outline in one.outlines]
            # A strap stands higher than its pads.
            straps = shapely.union_all(
                [shape for shape, part in zip(shapes, one.parts, strict=True) if not part.footing]
            )
            for shape in (*(shape.difference(straps) for shape in shapes), straps):
                if not shape.is_empty:
                    plan.shape("footing_concrete", shape)
        for node in filter(window.has, self.columns):
            self._label(plan.sketch, node, under.get(node))
        for one in (one for one in self.foundations if not (one.seats or one.stretches)):  # a mat under walls alone
            plan.sketch.label(one.member.name, round_node(plan.sketch, one.outlines[0][2], (0.0, 0.0)))
        for flight in (one for one in self.flights if one.lies(window.within)):
            draw_named_footing(plan.sketch, flight)
        self._label_walls(plan.sketch, window)
        self._label_strips(plan)
        name_walls(plan, self.walls)
        self._boundary(plan)
        members = [*self.storeys, *(one.member.name for one in self.foundations)]
        return plan.finish("FOUNDATION PLAN", members, list(self._captions(look)))

    def views(self, look: Look, room: XY) -> list[View]:
        return [self._view(look, one) for one in windows(look, self.site.grid, room, LETTERS_IN_A_BAY)]
