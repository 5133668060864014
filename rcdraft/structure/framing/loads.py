"""A level's loads and the walls that are only a weight, each put on the beam, wall or slab that lies under it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import TypeVar

from rcdraft.errors import Fault
from rcdraft.project.model.placed import LoadTable
from rcdraft.structure.floor import Floor, Panel
from rcdraft.structure.framing.framer import Framer
from rcdraft.structure.grid import Edge, Node
from rcdraft.structure.opening import Rectangle, area_of, between, centred_on, common, without
from rcdraft.structure.placed_loads import GivenLoad, PlacedLoads, SlabLoad, SupportLoad

T = TypeVar("T")
_NARROWEST_BEAM = 200.0  # taken for one whose width is yet to be chosen
_Source = tuple[str, int, str]


def _stretches(edges: Iterable[Edge]) -> Iterator[tuple[Node, Node]]:
    """The ends of each unbroken row of them."""
    ends: dict[tuple[int, Node], Node] = {}
    for edge in sorted(edges):
        ends[edge.axis, edge.nodes[1]] = ends.pop((edge.axis, edge.nodes[0]), edge.nodes[0])
    return ((first, last) for (_, last), first in ends.items())


class _Placer:
    def __init__(self, framer: Framer, floor: Floor) -> None:
        self.framer, self.floor, self.grid = framer, floor, floor.grid
        self.given, self.on_supports, self.on_slabs = list[GivenLoad](), list[SupportLoad](), list[SlabLoad]()
        self.on_columns: list[tuple[Node, float, float]] = []

    def _read(self, source: _Source, texts: Iterable[str], read: Callable[[str], Iterable[T]]) -> list[T]:
        try:
            return list(dict.fromkeys(spot for text in texts for spot in read(text)))
        except ValueError as error:
            self.framer.faults.append(Fault(str(error), source))
            return []

    def _refuse(self, source: _Source, problem: str) -> None:
        self.framer.refuse(*source[:2], self.floor.index, problem, source[2])

    def _whole(self, panel: Panel) -> Rectangle:
        return between(self.grid, panel.low, panel.high)

    def _opening_at(self, area: Rectangle) -> str | None:
        return next((hole.name for hole in self.floor.holes if common(hole.area, area)), None)

    def _beside(self, edge: Edge) -> Panel | None:
        """The panel that has slab along the whole of an edge, on one side at least."""
        line = between(self.grid, *edge.nodes)
        for side, cell in enumerate(edge.cells):
            across = (line[1 - edge.axis][0] - 1 + side, line[1 - edge.axis][0] + side)
            sliver = (across, line[1]) if edge.axis else (line[0], across)
            if cell in self.floor.panel_at and not self._opening_at(sliver):
                return self.floor.panel_at[cell]
        return None

    def _line(self, source: _Source, load: GivenLoad, edges: list[Edge]) -> None:
        floor, by_panel, masonry = self.floor, dict[Panel, list[Edge]](), bool(load.thickness)
        for edge in edges:
            if edge in floor.beams or edge in floor.walls:
                self.on_supports.append(SupportLoad(edge, self.grid.stretch(edge), load.dead, load.live, masonry))
            elif panel := self._beside(edge):
                by_panel.setdefault(panel, []).append(edge)
            else:
                opening = self._opening_at(between(self.grid, *edge.nodes))
                problem = f"runs across {opening}" if opening else "stands on nothing"
                advice = "put a beam or a slab under it, or give it the levels that it is on"
                self._refuse(source, f"{load.name} on {self.grid.name(*edge.nodes)} {problem}: {advice}")
        for panel, own in by_panel.items():
            for area in (between(self.grid, *ends) for ends in _stretches(own)):
                length = sum(high - low for low, high in area)
                forces = load.dead * length, load.live * length
                self.on_slabs.append(SlabLoad(load.name, panel.low, area, *forces, masonry=masonry))
        self.given.append(replace(load, areas=tuple(between(self.grid, *ends) for ends in _stretches(edges))))

    def _support_at(self, point: tuple[float, float]) -> Edge | None:
        """The nearest beam or wall that has the point within its width."""
        floor, near = self.floor, []
        for edge in (*floor.beams, *floor.walls):
            run, (low, high) = floor.beams.get(edge), self.grid.stretch(edge)
            width = (self.framer.file.beam[run.table].width or _NARROWEST_BEAM) if run else floor.walls[edge].thickness
            away = abs(point[1 - edge.axis] - floor.centre_line(edge))
            if away <= width / 2 + 1e-3 and low - 1e-3 <= point[edge.axis] <= high + 1e-3:
                near.append((away, edge))
        return min(near)[1] if near else None

    def _force(self, source: _Source, table: LoadTable, node: Node) -> Rectangle:
        (x, y), floor = self.grid.point(node), self.floor
        point = x + table.offset[0], y + table.offset[1]
        base, spot = centred_on(point, table.size), centred_on(point, (1.0, 1.0))
        column = next((at for at in floor.columns if common(spot, between(self.grid, at, at))), None)
        under = {panel: part for panel in floor.panels if (part := common(base, self._whole(panel)))}
        where = f"{table.name} at {self.grid.name(node)}" + " with its offset" * any(table.offset)
        edge = self._support_at(point)
        if column:
            self.on_columns.append((column, table.dead, table.live))
        elif edge and (not under or table.size[1 - edge.axis] <= 2 * _NARROWEST_BEAM):
            self.on_supports.append(SupportLoad(edge, (point[edge.axis],) * 2, table.dead, table.live))
        elif opening := self._opening_at(base):
            self._refuse(source, f"{where} stands over {opening}: move one of them")
        elif not edge and not any(common(spot, part) for part in under.values()):
            self._refuse(source, f"{where} stands on nothing: check its offset, and give it the levels that it is on")
        else:
            for panel, part in under.items():
                share = area_of(part) / sum(map(area_of, under.values()))
                self.on_slabs.append(
                    SlabLoad(table.name, panel.low, part, table.dead * share, table.live * share, True)
                )
        return base

    def _pressure(self, source: _Source, table: LoadTable, text: str) -> Rectangle | None:
        """Openings take none of it."""
        if not self._read(source, [text], self.grid.cells):
            return None
        floor, area = self.floor, between(self.grid, *self.grid.corners(text))
        parts = {panel: part for panel in floor.panels if (part := common(area, self._whole(panel)))}
        if not parts or without(area, [*parts.values(), *(opening.area for opening in floor.openings)]):
            advice = "keep it on the slab, or give it the levels that it is on"
            self._refuse(source, f"{table.name} over {text} lies {'partly ' * bool(parts)}on nothing: {advice}")
        for panel, part in parts.items():
            for piece in without(part, [hole.area for hole in floor.holes if hole.large]):
                forces = table.dead * area_of(piece), table.live * area_of(piece)
                self.on_slabs.append(SlabLoad(table.name, panel.low, piece, *forces))
        return area

    def add_loads(self) -> None:
        for index, table in enumerate(self.framer.file.load):
            if not self.framer.is_on(table, self.floor.index):
                continue
            source = "load", index, table.place_key
            load = GivenLoad(table.name, "line_load", ", ".join(getattr(table, source[2])), (), table.dead, table.live)
            if table.on:
                self._line(source, load, self._read(source, table.on, self.grid.edges))
            elif table.at:
                bases = (self._force(source, table, node) for node in self._read(source, table.at, self.grid.nodes))
                self.given.append(
                    replace(load, measure="force", areas=tuple(bases), offset=(table.offset[0], table.offset[1]))
                )
            else:
                areas = filter(None, [self._pressure(source, table, text) for text in table.over])
                self.given.append(replace(load, measure="pressure", areas=tuple(areas)))

    def add_walls(self) -> None:
        """Those of the storey above. In the lowest they stand on the ground, unless a ground beam is under them."""
        file, storey = self.framer.file, self.floor.index + 1
        for index, table in enumerate(file.wall):
            if table.bearing or storey >= len(self.framer.level_names) or not self.framer.is_on(table, storey):
                continue
            source, height = ("wall", index, "on"), table.height or file.level[storey - self.framer.has_ground].height
            edges = self._read(source, table.on, self.grid.edges)
            if edges := [edge for edge in edges if not self.floor.is_ground or edge in self.floor.beams]:
                weight = table.weight(file.project.units, height)
                place = ", ".join(table.on)
                self._line(
                    source, GivenLoad("Wall", "line_load", place, (), weight, 0.0, table.thickness, height), edges
                )


def loads_of(framer: Framer, floor: Floor) -> PlacedLoads:
    """With the walls of the storey that stands on the floor."""
    placer = _Placer(framer, floor)
    placer.add_loads()
    placer.add_walls()
    return PlacedLoads(tuple(placer.given), tuple(placer.on_supports), tuple(placer.on_slabs), tuple(placer.on_columns))
