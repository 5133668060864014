"""The plan from which a building's columns and concrete walls are set out."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import shapely

from rcdraft.building.views.offsets import dimension_columns
from rcdraft.building.views.plans import LETTERS_IN_A_BAY, name_walls, round_node
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.look import Look
from rcdraft.members.floor.views.plan import Plan, wall_strip
from rcdraft.members.floor.views.plan_parts import Window, plan_fits, windows
from rcdraft.structure.grid import AXES, Edge, Node
from rcdraft.structure.sized_floor import SizedFloor

_LETTERS_FOR_A_LABEL, _LETTERS_FOR_AN_OFFSET = 9, 4
_SIZES = "Sizes are of the lowest storey: the first is measured across the sheet."
_WALLS = "Concrete walls are centred on the grid, with the thickness in brackets. Their sections give their lengths."


@dataclass(frozen=True, eq=False)
class ColumnPlan:
    """`columns` has the names of the stacks, and `storeys` those of their lowest storeys."""

    sized: SizedFloor
    columns: Mapping[Node, str]
    round_columns: frozenset[Node]
    storeys: frozenset[str]
    notes: Sequence[str] = ()
    walls: Mapping[Edge, str] = field(default_factory=dict)

    def suits(self, look: Look, room: XY) -> bool:
        return plan_fits(look, self.sized.floor.grid, room)

    def _view(self, look: Look, window: Window) -> View:
        room = _LETTERS_FOR_AN_OFFSET * look.letter * window.scale * bool(self.sized.offsets)
        plan = Plan(look, self.sized, window, room, is_framing=False)
        dimension_columns(plan, self.columns)
        strips = (wall_strip(self.sized, edge) for edge in self.walls)
        plan.shape("walls", shapely.union_all(list(strips), grid_size=1e-3))
        plan.frame(self.round_columns, beams=False)
        for node in filter(window.has, self.columns):
            x, y = map(look.units.size, size := self.sized.columns[node])
            text = f"{self.columns[node]}\n" + (f"{x} dia." if node in self.round_columns else f"{x} x {y}")
            plan.sketch.label(text, round_node(plan.sketch, self.sized.column_centre(node), size))
        centred = "Columns are centred on the grid" + ", unless a face is dimensioned" * bool(self.sized.offsets)
        name_walls(plan, self.walls)
        notes = [f"{centred}. {_SIZES}", *[_WALLS] * bool(self.walls)]
        return plan.finish(f"COLUMN {'AND WALL ' * bool(self.walls)}SETTING-OUT PLAN", self.storeys, notes)

    def views(self, look: Look, room: XY) -> list[View]:
        """It has little to show, so it is as small as can be lettered. A wide one goes past the style's scales."""
        grid = self.sized.floor.grid
        parts = windows(look, grid, room, LETTERS_IN_A_BAY)
        used = ({*grid.main(axis), *(node[axis] for node in self.columns)} for axis in AXES)
        places = ([lines[index] for index in sorted(own)] for lines, own in zip(grid.lines, used, strict=True))
        narrowest = min(b - a for lines in places for a, b in pairwise(lines))
        scales = list(look.style.scales.plan)
        if grid.extent(0) / scales[-1] > room[0] / 4:
            scales.append(2 * scales[-1])
        legible = (scale for scale in scales if narrowest / scale >= _LETTERS_FOR_A_LABEL * look.letter)
        if len(parts) == 1:
            parts = [Window(grid, max([parts[0].scale, *legible]), parts[0].lines)]
        return [self._view(look, window) for window in parts]
