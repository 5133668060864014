"""A floor whose members have sizes: clear spans, the way each panel spans, and the slabs' outlines."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from rcdraft.aci318.deflection import USUAL_SUSTAINED
from rcdraft.loads.combinations import NO_TRANSIENT, Transient
from rcdraft.structure.floor import PANEL_CORNERS, PANEL_SIDES, BeamRun, Floor, Panel
from rcdraft.structure.grid import AXES, Edge, Node
from rcdraft.structure.line import inward

TWO_WAY_RATIO = 2.0
_BALCONY_RATIO, _BACK_SPAN = 3.0, 2.0  # its width, and the span behind it, over its projection
Size = tuple[float, float]


class Block(NamedTuple):
    """Concrete round the head of a column: its sides in plan, and how far it projects below what is over it."""

    x: float
    y: float
    depth: float


@dataclass(frozen=True)
class SlabBody:
    """`dead` includes its own weight; both loads are service pressures. A ribbed slab has a `topping`.

    `sustained` is the share of the live load that stays long enough for creep. `own` is the part of `dead` that
    stands for its concrete and blocks. `solid_ends` is the part of that which ribs do not carry as a uniform load.
    `live` stands for all that is `transient`, of whose live load a part may be `reducible`.
    `sunk` is how far its top lies below the level. `span` is the axis along which it is told to span.
    `insets` are the least distances from its soffit and its top to its bars, for them to clear those of its beams.
    On columns, it runs on for `edge` past their outer lines, and may have a `drop` or a `capital` at each.
    """

    thickness: float
    dead: float
    live: float
    topping: float | None = None
    sustained: float = USUAL_SUSTAINED
    own: float = 0.0
    solid_ends: float = 0.0
    sunk: float = 0.0
    span: int | None = None
    insets: tuple[float, float] = (0.0, 0.0)
    transient: Transient = NO_TRANSIENT
    reducible: float = 0.0
    edge: float | None = None
    drop: Block | None = None
    capital: Block | None = None

    @property
    def flange(self) -> float:
        return self.topping or self.thickness

    @property
    def depth(self) -> float:
        """From the level to its soffit."""
        return self.sunk + self.thickness


@dataclass(frozen=True, eq=False)
class SizedFloor:
    """Beams are (width, depth); columns, those under the floor, are (along x, along y); slabs are by table.

    `offsets` run from the grid point to the centre of each column that is not centred on it.
    """

    floor: Floor
    beams: Mapping[BeamRun, Size]
    columns: Mapping[Node, Size]
    slabs: Mapping[int, SlabBody]
    offsets: Mapping[Node, Size] = field(default_factory=dict)

    def column_centre(self, node: Node) -> Size:
        """In plan, of the column under this floor."""
        (x, y), (dx, dy) = self.floor.grid.point(node), self.offsets.get(node, (0.0, 0.0))
        return x + dx, y + dy

    def aside(self, run: BeamRun, node: Node) -> float:
        """From the centre of the column at that node to the centre line of a beam on it."""
        return round(run.offset - self.offsets.get(node, (0.0, 0.0))[1 - run.axis], 6)

    def width(self, edge: Edge) -> float:
        """Of the beam there, or else of the wall; zero if there is neither."""
        if run := self.floor.beams.get(edge):
            return self.beams[run][0]
        return self.floor.walls[edge].thickness if edge in self.floor.walls else 0.0

    def reach(self, edge: Edge, side: int) -> float:
        """From the grid line to the lower (0) or higher (1) face of the beam there, or else of the wall."""
        run = self.floor.beams.get(edge)
        return max(0.0, self.width(edge) / 2 - inward(side) * (run.offset if run else 0.0))

    def side_width(self, panel: Panel, axis: int, side: int) -> float:
        """The least along that side."""
        return min(map(self.width, panel.side(axis, side)))

    def centres(self, panel: Panel, axis: int) -> Size:
        return self.floor.grid.lines[axis][panel.low[axis]], self.floor.grid.lines[axis][panel.high[axis]]

    def faces(self, panel: Panel, axis: int) -> Size:
        low, high = (
            x + inward(side) * min(self.reach(edge, 1 - side) for edge in panel.side(axis, side))
            for side, x in enumerate(self.centres(panel, axis))
        )
        return low, high

    def clear(self, panel: Panel, axis: int) -> float:
        low, high = self.faces(panel, axis)
        return high - low

    def is_step(self, edge: Edge) -> bool:
        """Whether the slabs at its two sides lie at different levels."""
        return len({self.slabs[p.slab].sunk for p in map(self.floor.panel_at.get, edge.cells) if p}) > 1

    def neighbours(self, panel: Panel, axis: int, side: int) -> list[Panel | None]:
        """Beyond each edge of that side, the panel into which the slab runs on. It does not run on across a step."""
        beyond = zip(panel.side(axis, side), self.floor.neighbours(panel, axis, side), strict=True)
        return [None if self.is_step(edge) else other for edge, other in beyond]

    def _projects(self, panel: Panel, axis: int) -> bool:
        """Whether it is a shallow balcony between two supports, which hangs from its long side and the slab behind."""
        if sum(panel.supported[axis]) != 1:
            return False
        reach, behind = self._length(panel, axis), self.neighbours(panel, axis, panel.supported[axis].index(True))
        holding = (p and all(p.supported[axis]) and self._length(p, axis) >= _BACK_SPAN * reach for p in behind)
        solid = (p and self.slabs[p.slab].topping is None for p in (panel, *behind))
        return self._length(panel, 1 - axis) >= _BALCONY_RATIO * reach and all(holding) and all(solid)

    def _length(self, panel: Panel, axis: int) -> float:
        low, high = self.centres(panel, axis)
        return round(high - low, 3)

    def spans_along(self, panel: Panel) -> tuple[int, ...]:
        """Both axes for a two-way panel, the short one first; one for a one-way panel or a cantilever."""
        if (given := self.slabs[panel.slab].span) is not None:
            return (given,)
        shortest_first = sorted(AXES, key=lambda axis: round(self.clear(panel, axis), 3))
        both_sides = [axis for axis in shortest_first if all(panel.supported[axis])]
        if panel.on_columns:
            return tuple(both_sides if len(both_sides) == 2 else [a for a in shortest_first if a not in both_sides][:1])
        if len(both_sides) == 2 and self.slabs[panel.slab].topping is None:
            short, long = (self.clear(panel, axis) for axis in both_sides)
            return tuple(both_sides) if long < TWO_WAY_RATIO * short - 1e-6 else (both_sides[0],)
        if both_sides and self._projects(panel, 1 - both_sides[0]):
            return (1 - both_sides[0],)
        return tuple((both_sides or [axis for axis in shortest_first if any(panel.supported[axis])])[:1])

    def is_cantilever(self, panel: Panel) -> bool:
        return not all(panel.supported[self.spans_along(panel)[0]])

    def is_continuous(self, panel: Panel, axis: int, side: int) -> bool:
        """Whether slab carries on beyond the whole of that side."""
        return all(self.neighbours(panel, axis, side))

    def to_column_faces(self, axis: int, line: int, side: int) -> float:
        """From a line that crosses `axis` to the furthest face, on that side, of the columns on it that bear slab."""
        on_it = (node for node in self.columns if node[axis] == line)
        bearing = (n for n in on_it if any((n[0] - i, n[1] - j) in self.floor.panel_at for i, j in PANEL_CORNERS))
        reaches = (self.columns[n][axis] / 2 - inward(side) * self.offsets.get(n, (0.0, 0.0))[axis] for n in bearing)
        return max(reaches, default=0.0)

    def _margin(self, panel: Panel, edge: Edge, side: int) -> float:
        """A slab on columns is flush with them where it has no beam or wall, unless it is given an `edge`."""
        given, reach, axis = self.slabs[panel.slab].edge, self.reach(edge, side), 1 - edge.axis
        if not (panel.on_columns and panel.supported[axis][side]):
            return reach
        beyond = edge.cells[side]
        centre = [sum(self.floor.grid.lines[a][max(beyond[a], 0) : beyond[a] + 2]) / 2 for a in AXES]
        is_a_well = all(0 <= beyond[a] < len(self.floor.grid.lines[a]) - 1 for a in AXES) and any(
            all(low < at < high for at, (low, high) in zip(centre, one.area, strict=True))
            for one in self.floor.openings
        )
        if given is not None and not is_a_well:
            return max(given, reach)
        return reach or self.to_column_faces(axis, edge.line, side)

    def margins(self, panel: Panel) -> Iterator[tuple[Edge, int, float]]:
        """Where the slab ends it runs on to its support's outer face: the edge, the side that is outside, the width."""
        for axis, side in PANEL_SIDES:
            for edge in panel.side(axis, side):
                if edge.cells[side] not in self.floor.panel_at and (width := self._margin(panel, edge, side)):
                    yield edge, side, width

    def corners(self, panel: Panel) -> Iterator[tuple[Node, tuple[int, int], Size]]:
        """Where two margins meet at an outer corner: the node, the sides that are outside, and the two widths."""
        margin = {edge: width for edge, _, width in self.margins(panel)}
        for x_side, y_side in PANEL_CORNERS:
            across_x, across_y = panel.side(0, x_side)[-y_side], panel.side(1, y_side)[-x_side]
            node = across_x.nodes[y_side]
            opposite_cell = node[0] - 1 + x_side, node[1] - 1 + y_side
            if across_x in margin and across_y in margin and opposite_cell not in self.floor.panel_at:
                yield node, (x_side, y_side), (margin[across_x], margin[across_y])

    def outline(self, slab: int) -> BaseGeometry:
        """In plan, to the outer faces of its supports. Where two slabs' margins meet, the earlier has the corner."""
        earlier = [self._whole_outline(other) for other in self.floor.slabs if other < slab]
        return self._whole_outline(slab).difference(shapely.union_all(earlier)).simplify(1e-6)

    def _whole_outline(self, slab: int) -> BaseGeometry:
        grid, boxes = self.floor.grid, []
        for panel in (panel for panel in self.floor.panels if panel.slab == slab):
            boxes.append(shapely.box(*grid.point(panel.low), *grid.point(panel.high)))
            for edge, side, width in self.margins(panel):
                (x0, y0), (x1, y1), out = *map(grid.point, edge.nodes), -inward(side) * width
                boxes.append(shapely.box(x0, y0, x1 + out * edge.axis, y1 + out * (1 - edge.axis)))
            for node, sides, (dx, dy) in self.corners(panel):
                x, y = grid.point(node)
                boxes.append(shapely.box(x, y, x - inward(sides[0]) * dx, y - inward(sides[1]) * dy))
        return shapely.union_all(boxes, grid_size=1e-4)
