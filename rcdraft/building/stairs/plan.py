"""The plan of a stair in its well."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import shapely

from rcdraft.building.stairs.layout import LaidStair
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.look import Look, forced_scale, largest_scale
from rcdraft.drafting.sketch import Sketch
from rcdraft.members.stair.views.plan import PlacedFlight, draw_flights
from rcdraft.structure.floor import PANEL_SIDES
from rcdraft.structure.grid import AXES
from rcdraft.structure.line import SIDES
from rcdraft.structure.sized_floor import SizedFloor

_LETTERS_ROUND = 34


@dataclass(frozen=True, eq=False)
class StairPlan:
    """Of the storeys under `levels`, as the first has it."""

    laid: LaidStair
    sized: SizedFloor
    flights: Sequence[PlacedFlight]
    levels: Sequence[str]
    landing_beam: str = ""

    @property
    def notes(self) -> list[str]:
        note = (
            "A stair's landings span with its flights, and are not tied to the beams or walls beside them. Cast a"
            " landing beam with its columns. The columns that it meets are not checked as short columns under sway."
        )
        return [note] * bool(self.landing_beam)

    def _fits(self, look: Look, room: XY) -> list[XY]:
        ends = (self.sized.centres(self.laid.well.bay, axis) for axis in AXES)
        return [
            (high - low, paper - _LETTERS_ROUND * look.letter) for (low, high), paper in zip(ends, room, strict=True)
        ]

    def suits(self, look: Look, room: XY) -> bool:
        return largest_scale(look.style.scales.plan, *self._fits(look, room)) is not None

    def _frame(self, sketch: Sketch) -> float:
        """Round the well. Returns how far it reaches outside its lines, on paper."""
        sized, floor, bay = self.sized, self.sized.floor, self.laid.well.bay
        edges, strips, columns = [edge for side in PANEL_SIDES for edge in bay.side(*side)], [], []
        for edge in (edge for edge in edges if sized.width(edge)):
            ends = [(along, floor.centre_line(edge))[:: 1 - 2 * edge.axis] for along in floor.grid.stretch(edge)]
            strips.append(shapely.LineString(ends).buffer(sized.width(edge) / 2, cap_style="square"))
        for node in sorted({node for edge in edges for node in edge.nodes} & sized.columns.keys()):
            (x, y), (dx, dy), (a, b) = floor.grid.point(node), sized.offsets.get(node, (0.0, 0.0)), sized.columns[node]
            columns.append(shapely.box(x + dx - a / 2, y + dy - b / 2, x + dx + a / 2, y + dy + b / 2))
            sketch.hatch([sketch.at(*point) for point in columns[-1].exterior.coords[:-1]], "solid")
        whole = shapely.union_all([*strips, *columns], grid_size=0.1)
        for ring in shapely.get_parts(whole.boundary):
            sketch.line("beam_concrete", *(sketch.at(x, y) for x, y in ring.coords))
        lines = [*floor.grid.point(bay.low), *floor.grid.point(bay.high)]
        return float(max(abs(a - b) for a, b in zip(whole.bounds, lines, strict=True))) / sketch.scale

    def _setting_out(self, sketch: Sketch, beyond: float) -> None:
        well, grid, letter, up = self.laid.well, self.sized.floor.grid, sketch.letter, self.flights[0]
        risers = up.flight.riser_places
        inner = {
            well.axis: [up.point(x, 0.0)[well.axis] for x in (risers[0], risers[-1])],
            1 - well.axis: [one.point(0.0, y)[1 - well.axis] for one in self.flights for y in (0.0, one.flight.width)],
        }
        for axis in AXES:
            ends, (low, high) = self.sized.centres(well.bay, axis), sketch.at(*self.sized.centres(well.bay, 1 - axis))

            def point(along: float, across: float, axis: int = axis) -> XY:
                return (across, along / sketch.scale) if axis else (along / sketch.scale, across)

            for a, b in pairwise(sorted({round(at, 1) for at in (*ends, *inner[axis])})):
                sketch.dimension(point(a, low - beyond), point(b, low - beyond), low - beyond - 4 * letter, bool(axis))
            sketch.dimension(
                point(ends[0], high + beyond), point(ends[1], high + beyond), high + beyond + 3 * letter, bool(axis)
            )
            for side in SIDES:
                label, end = grid.label(axis, (well.bay.low, well.bay.high)[side][axis]), high + beyond + 5 * letter
                sketch.line("grid", point(ends[side], low - beyond), point(ends[side], end), linetype="centre")
                sketch.bubble(label, point(ends[side], end + sketch.bubble_radius(label)))

    def views(self, look: Look, room: XY) -> list[View]:
        scales, table = look.style.scales.plan, self.laid.stair.table
        if len(self.levels) < len(self.laid.well.levels):  # one of several plans, which go beside their sections
            scales = tuple(one for one in scales if one > 30) or scales
        roomy = largest_scale(scales, *self._fits(look, (room[0] / 2, 0.6 * room[1])))
        sketch = Sketch(
            look, roomy or forced_scale([one for one in scales if one > 30] or scales, *self._fits(look, room))
        )
        self._setting_out(sketch, self._frame(sketch))
        draw_flights(sketch, self.flights)
        up, show = self.flights[0].flight, look.units.show
        count = sum(one.flight.risers for one in self.flights)
        notes = [f"{count} risers of {show(up.riser)}, goings of {show(up.going)}, waist {show(up.waist)}."]
        if self.landing_beam:
            line = self.laid.well.place(self.sized.floor, far=True)
            notes.append(f"Landing beam {self.landing_beam} lies on {line}, with its top at the half landing.")
        if len(self.levels) > 1:
            notes.append(f"Levels are those of the storey under {self.levels[0]}: see the sections for the others.")
        names = [one.name for one in self.flights]
        view = sketch.finish(f"STAIR {table.name}: PLAN, UP TO {', '.join(self.levels).upper()}", names, notes)
        return [replace(view, family=table.name)]
