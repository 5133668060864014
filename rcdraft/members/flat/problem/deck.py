"""A deck: the slabs of one floor that are cast as one on columns, with their concrete and what holds it up."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import shapely
from shapely.geometry.base import BaseGeometry

from rcdraft.aci318 import flat_slabs, placing
from rcdraft.aci318.code import Materials
from rcdraft.members.flat.problem.footprint import Footprint
from rcdraft.project.model.slabs import SlabTable
from rcdraft.project.reader import Project
from rcdraft.structure.floor import PANEL_CORNERS, Floor, Panel
from rcdraft.structure.framed_floor import FramedFloor
from rcdraft.structure.framing.on_columns import joined
from rcdraft.structure.grid import AXES, Edge, Node, edges_at
from rcdraft.structure.holes import shape_of, voids
from rcdraft.structure.opening import Rectangle, between, centred_on, common
from rcdraft.structure.plated import apart
from rcdraft.structure.practice import Practice
from rcdraft.structure.sized_floor import Block, SizedFloor, SlabBody

_SQUARE_OF_A_CIRCLE = 0.886  # the side with the same area, over the diameter


def decks_of(project: Project, floor: Floor) -> Iterator[tuple[int, ...]]:
    """The tables of each."""
    cells = {cell: panel.slab for cell, panel in floor.panel_at.items() if panel.on_columns}
    left = set(cells.values())
    while left:
        together = joined([min(left)], project.file.slab, cells, {*floor.walls, *floor.beams})
        left -= together
        yield tuple(sorted(together))


@dataclass(frozen=True, eq=False)
class Deck:
    """In the floor's plan, with the top of the slab at z = 0. `slabs` are its tables, which have one thickness."""

    project: Project
    storey: FramedFloor
    slabs: tuple[int, ...]

    @cached_property
    def sized(self) -> SizedFloor:
        """With only its own panels, so that it runs to the far face of a beam that it shares with another slab."""
        whole = self.storey.sized
        floor = apart(whole.floor, [panel for panel in whole.floor.panels if panel.slab in self.slabs])
        return replace(whole, floor=floor, slabs={slab: whole.slabs[slab] for slab in self.slabs})

    @property
    def floor(self) -> Floor:
        return self.sized.floor

    @property
    def tables(self) -> list[SlabTable]:
        return [self.project.file.slab[slab] for slab in self.slabs]

    @property
    def bodies(self) -> list[SlabBody]:
        return list(self.sized.slabs.values())

    @cached_property
    def materials(self) -> Materials:
        """The weakest."""
        each = [self.project.materials(table) for table in self.tables]
        return replace(max(each, key=placing.exposed_cover), fc=min(m.fc for m in each), fy=min(m.fy for m in each))

    @cached_property
    def practice(self) -> Practice:
        return Practice.of(self.project)

    @property
    def h(self) -> float:
        return self.bodies[0].thickness

    @cached_property
    def cover(self) -> float:
        return max(t.cover or placing.usual_slab_cover(self.project.materials(t), self.h) for t in self.tables)

    @cached_property
    def outline(self) -> BaseGeometry:
        return shapely.union_all([self.sized.outline(slab) for slab in self.slabs], grid_size=1e-3).simplify(1e-3)

    @cached_property
    def concrete(self) -> BaseGeometry:
        return shapely.difference(self.outline, voids(self.sized), grid_size=1e-3)

    @cached_property
    def footprint(self) -> Footprint:
        return Footprint.of(self.concrete)

    @cached_property
    def outer_footprint(self) -> Footprint:
        """Without its holes."""
        return Footprint.of(self.outline)

    def system(self, axis: int) -> str | None:
        """That which resists the earthquake along an axis, if there is one."""
        quake = self.project.file.seismic
        return quake.basis.along[axis].system if quake else None

    def is_intermediate(self, axis: int) -> bool:
        return self.system(axis) == "intermediate frame"

    def plan_of(self, slab: int) -> BaseGeometry:
        """What that table weighs: it shares a beam with the slab beyond."""
        return self.storey.sized.outline(slab).difference(voids(self.sized))

    def panels_at(self, node: Node) -> list[Panel]:
        return [panel for i, j in PANEL_CORNERS if (panel := self.floor.panel_at.get((node[0] - i, node[1] - j)))]

    def panel_near(self, x: float, y: float) -> Panel:
        def away(panel: Panel) -> float:
            area = between(self.floor.grid, panel.low, panel.high)
            return sum(max(low - at, at - high, 0.0) for at, (low, high) in zip((x, y), area, strict=True))

        return min(self.floor.panels, key=away)

    def is_held(self, edge: Edge) -> bool:
        return edge in self.floor.beams or edge in self.floor.walls

    def is_in_the_slab(self, edge: Edge) -> bool:
        return any(cell in self.floor.panel_at for cell in edge.cells)

    def is_bare(self, node: Node, axis: int) -> bool:
        """Whether the slab meets a point along that axis with no beam or wall under it."""
        return any(self.is_in_the_slab(edge) and not self.is_held(edge) for edge in edges_at(node, axis))

    @cached_property
    def columns(self) -> list[Node]:
        """Those that it touches, in reading order."""
        return sorted((node for node in self.floor.columns if self.panels_at(node)), key=lambda node: node[::-1])

    @cached_property
    def heads(self) -> list[Node]:
        """The columns that could punch through it."""
        return [node for node in self.columns if any(self.is_bare(node, axis) for axis in AXES)]

    def column(self, node: Node) -> Rectangle:
        return centred_on(self.sized.column_centre(node), self.sized.columns[node])

    def section(self, node: Node) -> Rectangle:
        """Of a column. A round one counts as the square of its area, which is kept over its grid point."""
        if node not in self.storey.round_columns:
            return self.column(node)
        side = _SQUARE_OF_A_CIRCLE * self.sized.columns[node][0]
        square = zip(centred_on(self.sized.column_centre(node), (side, side)), self.floor.grid.point(node), strict=True)
        x, y = ((min(low, at), max(high, at)) for (low, high), at in square)
        return x, y

    def _blocks(self, key: str) -> Iterator[tuple[Node, tuple[Rectangle, float]]]:
        """Each stops at the slab's edge."""
        for node in self.heads:
            blocks: list[Block] = [b for p in self.panels_at(node) if (b := getattr(self.sized.slabs[p.slab], key))]
            if blocks:
                whole = shape_of(centred_on(self.sized.column_centre(node), blocks[0][:2]))
                x0, y0, x1, y1 = (whole & self.outline).bounds
                yield node, (((x0, x1), (y0, y1)), blocks[0].depth)

    @cached_property
    def drops(self) -> Mapping[Node, tuple[Rectangle, float]]:
        """The plan and the projection of each."""
        return dict(self._blocks("drop"))

    @cached_property
    def capitals(self) -> Mapping[Node, tuple[Rectangle, float]]:
        """The same. A capital hangs under the drop, if there is one."""
        return dict(self._blocks("capital"))

    @cached_property
    def full_drops(self) -> set[Node]:
        """8.2.4: those that are large enough to count in bending and for the thickness. The others are shear caps."""

        def reaches(node: Node, area: Rectangle, panel: Panel, axis: int) -> bool:
            (low, high), at = self.sized.centres(panel, axis), self.floor.grid.point(node)[axis]
            reach = area[axis][1] - at if panel.low[axis] == node[axis] else at - area[axis][0]
            return not all(panel.supported[axis]) or reach >= flat_slabs.DROP_REACH * (high - low) - 1.0

        return {
            node
            for node, (area, depth) in self.drops.items()
            if depth >= flat_slabs.DROP_DEPTH * self.h - 1e-6
            if all(reaches(node, area, panel, axis) for panel in self.panels_at(node) for axis in AXES)
        }

    def drop_depth(self, node: Node) -> float:
        return self.drops[node][1] if node in self.drops else 0.0

    def bearing(self, node: Node) -> Rectangle:
        """The top of a column's capital, as far as it lies within 45° (8.4.1.4); or else the column's section."""
        section = self.section(node)
        if node not in self.capitals:
            return section
        area, depth = self.capitals[node]
        x, y = ((low - depth, high + depth) for low, high in section)
        counted = common(area, (x, y)) or section
        x, y = ((min(a[0], b[0]), max(a[1], b[1])) for a, b in zip(counted, section, strict=True))
        return x, y
