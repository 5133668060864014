"""Openings and holes in a floor whose members have sizes."""

from __future__ import annotations

from dataclasses import dataclass

import shapely
from shapely.geometry.base import BaseGeometry

from rcdraft.errors import Fault, InputError
from rcdraft.structure.floor import PANEL_CORNERS, PANEL_SIDES, Panel
from rcdraft.structure.grid import AXES, Edge
from rcdraft.structure.line import inward
from rcdraft.structure.opening import Hole, Opening, Rectangle, Stretch
from rcdraft.structure.sized_floor import SizedFloor
from rcdraft.units import Units

RIM_OF_A_HOLE = 100.0  # of solid concrete, in a ribbed slab
_ON_THE_LINE = 1.0
_ROOM_FOR_A_TRIMMER = 200.0


def shape_of(area: Rectangle) -> shapely.Polygon:
    return shapely.box(area[0][0], area[1][0], area[0][1], area[1][1])


def _edges_along(sized: SizedFloor, area: Rectangle, axis: int, line: int) -> list[Edge]:
    """Those of a line that crosses `axis`, beside the rectangle."""
    grid, (low, high) = sized.floor.grid, area[1 - axis]
    edges = (Edge(1 - axis, line, bay) for bay in range(len(grid.lines[1 - axis]) - 1))
    return [e for e in edges if grid.stretch(e)[0] < high - _ON_THE_LINE and low + _ON_THE_LINE < grid.stretch(e)[1]]


def clear_of_supports(sized: SizedFloor, area: Rectangle) -> Rectangle:
    """Each side that lies on the line of a wall or beam is moved to its face."""
    ends = [list(area[0]), list(area[1])]
    for axis, side in PANEL_SIDES:
        for line, at in enumerate(sized.floor.grid.lines[axis]):
            if abs(at - area[axis][side]) <= _ON_THE_LINE:
                reach = max((sized.reach(e, 1 - side) for e in _edges_along(sized, area, axis, line)), default=0.0)
                ends[axis][side] = at + inward(side) * reach
    return (ends[0][0], ends[0][1]), (ends[1][0], ends[1][1])


def void_of(sized: SizedFloor, hole: Hole | Opening) -> Rectangle:
    """In a slab on columns, a side that is placed on a line of columns stands for their faces."""
    opening, floor = hole.opening if isinstance(hole, Hole) else hole, sized.floor
    around = (floor.panel_at[one.cell] for one in floor.holes if one.opening == opening)
    ends = [list(pair) for pair in clear_of_supports(sized, opening.area)]
    if not any(panel.on_columns for panel in around):
        is_whole_bays = not any(one.opening == opening for one in floor.holes)
        if not (is_whole_bays and any(panel.on_columns for panel in floor.panels)):
            return clear_of_supports(sized, hole.area)
    for axis, side in PANEL_SIDES if opening.source[2] == "over" else ():
        if ends[axis][side] in floor.grid.lines[axis]:
            line = floor.grid.lines[axis].index(ends[axis][side])
            ends[axis][side] += inward(side) * sized.to_column_faces(axis, line, 1 - side)
    x, y = (
        (max(low, start), max(low, start, min(high, end)))
        for (low, high), (start, end) in zip(ends, hole.area, strict=True)
    )
    return x, y


def large_voids(sized: SizedFloor, panel: Panel) -> list[Rectangle]:
    return [void_of(sized, hole) for hole in sized.floor.holes_in(panel) if hole.large]


def voids(sized: SizedFloor) -> BaseGeometry:
    return shapely.union_all([shape_of(void_of(sized, hole)) for hole in sized.floor.holes])


def concrete_round(sized: SizedFloor, panel: Panel) -> BaseGeometry:
    """In plan: the slab of the same kind, top and soffit as a panel's, to the far faces of its supports."""
    floor, body = sized.floor, sized.slabs[panel.slab]
    alike = [n for n in floor.slabs if sized.slabs[n].topping == body.topping and sized.slabs[n].sunk == body.sunk]
    parts = [sized.outline(n) for n in alike if sized.slabs[n].thickness == body.thickness]
    for axis, side in PANEL_SIDES:
        for edge in (edge for edge in panel.side(axis, side) if sized.width(edge)):
            at = floor.grid.lines[axis][edge.line]
            across, along = (at - sized.reach(edge, 0), at + sized.reach(edge, 1)), floor.grid.stretch(edge)
            parts.append(shape_of((along, across) if axis else (across, along)))
    return shapely.union_all(parts, grid_size=1e-3).difference(voids(sized))


def beside(sized: SizedFloor, hole: Hole, axis: int, side: int) -> float:
    """The width of slab from that side of a hole to the next support, free edge or hole."""
    panel, void = sized.floor.panel_at[hole.cell], void_of(sized, hole)
    limits = [sized.faces(panel, axis)[side]]
    for other in (void_of(sized, other) for other in sized.floor.holes_in(panel) if other != hole):
        abreast = other[1 - axis][0] < void[1 - axis][1] and void[1 - axis][0] < other[1 - axis][1]
        if abreast and inward(side) * (void[axis][0] - other[axis][0]) > 0:
            limits.append(other[axis][1 - side])
    return max(0.0, min(inward(side) * (void[axis][side] - limit) for limit in limits))


def require_clear_holes(sized: SizedFloor, units: Units) -> None:
    """Raises InputError for one that cuts into the width of a wall or beam."""
    floor = sized.floor
    for hole, (axis, side) in ((hole, side) for hole in floor.holes for side in PANEL_SIDES):
        panel, void = floor.panel_at[hole.cell], void_of(sized, hole)
        line = (panel.low, panel.high)[side][axis]
        for edge in _edges_along(sized, void, axis, line):
            room = inward(side) * (void[axis][side] - floor.grid.lines[axis][line]) - sized.reach(edge, 1 - side)
            if room < -_ON_THE_LINE or void[axis][0] >= void[axis][1]:
                what = f"the {'beam' if edge in floor.beams else 'wall'} on {floor.grid.name(*edge.nodes)}"
                problem = f"on level {floor.name}, {hole.name} cuts {units.show(max(-room, 0.0))} into {what}"
                raise InputError(Fault(f"{problem}: move it, or make it smaller", hole.opening.source))


@dataclass(frozen=True, eq=False)
class Surround:
    """A hole with the slab round it. `beside[axis]` has the widths of slab at its two ends along that axis."""

    hole: Hole
    panel: Panel
    void: Rectangle
    beside: tuple[Stretch, ...]
    concrete: BaseGeometry

    @classmethod
    def of(cls, sized: SizedFloor, hole: Hole) -> Surround:
        panel = sized.floor.panel_at[hole.cell]
        widths = tuple((beside(sized, hole, axis, 0), beside(sized, hole, axis, 1)) for axis in AXES)
        return cls(hole, panel, void_of(sized, hole), widths, concrete_round(sized, panel))

    def is_trimmed(self, axis: int, side: int) -> bool:
        """Whether there is slab for bars along `axis` at that side. Where there is none, a support trims it."""
        return self.beside[1 - axis][side] >= _ROOM_FOR_A_TRIMMER

    def shares(self, axis: int) -> list[float]:
        """Of the cut bars along `axis`, what each side replaces: half, unless one side is too narrow for that.

        The other side then takes all, or still half if a wall or beam runs along the narrow one.
        """
        widths, (low, high) = self.beside[1 - axis], self.void[1 - axis]
        roomy = [width >= max(2 * _ROOM_FOR_A_TRIMMER, (high - low) / 3) for width in widths]
        held = [pair and not self.panel.corner for pair in self.panel.supported[1 - axis]]
        if any(roomy) and all(room or beam for room, beam in zip(roomy, held, strict=True)):
            return [room / 2 for room in roomy]
        parts = roomy if any(roomy) else [width * self.is_trimmed(axis, side) for side, width in enumerate(widths)]
        return [part / (sum(parts) or 1.0) for part in parts]

    @property
    def corners(self) -> list[tuple[int, int]]:
        """Those from which a crack could run into the slab, each by its side along x and along y."""
        return [(i, j) for i, j in PANEL_CORNERS if self.is_trimmed(1, i) and self.is_trimmed(0, j)]
