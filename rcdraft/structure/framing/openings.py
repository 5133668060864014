"""A level's openings, and the holes that they leave in its panels."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rcdraft.errors import Fault
from rcdraft.structure.floor import Floor, Panel
from rcdraft.structure.framing.framer import Framer
from rcdraft.structure.grid import AXES, Grid, Node
from rcdraft.structure.opening import Hole, Opening, Rectangle, between, centred_on, common

# A small hole, for which it is enough to replace the bars that it cuts.
_LONGEST_SMALL, _SHARE_OF_PANEL = 1000.0, 0.25


def openings_of(framer: Framer, level: int) -> list[Opening]:
    grid, found = framer.grid, list[Opening]()
    for index, table in enumerate(framer.file.opening):
        if not framer.is_on(table, level):
            continue
        source, areas = ("opening", index, table.place_key), list[Rectangle]()
        try:
            for text in table.over:
                grid.cells(text)  # which refuses a place that has no area
                areas.append(between(grid, *grid.corners(text)))
            for x, y in dict.fromkeys(grid.point(node) for text in table.at for node in grid.nodes(text)):
                areas.append(centred_on((x + table.offset[0], y + table.offset[1]), table.size or (0.0, 0.0)))
        except ValueError as error:
            framer.faults.append(Fault(str(error), source))
        found += [Opening(table.name, area, source) for area in areas]
    for index, stair in enumerate(framer.file.stair):
        if stair.over and framer.is_on(stair, level):
            source = "stair", index, "over"
            try:
                grid.cells(stair.over)
                found.append(Opening(stair.name, between(grid, *grid.corners(stair.over)), source, crossed=False))
            except ValueError as error:
                framer.faults.append(Fault(str(error), source))
    return found


def open_cells(grid: Grid, openings: Sequence[Opening]) -> set[Node]:
    """Those that an opening takes whole."""
    cells = set()
    for opening in openings:
        x, y = (
            [n for n in range(len(lines) - 1) if low - 1e-3 <= lines[n] and lines[n + 1] <= high + 1e-3]
            for lines, (low, high) in zip(grid.lines, opening.area, strict=True)
        )
        cells |= {(i, j) for i in x for j in y}
    return cells


def _is_large(whole: Rectangle, area: Rectangle, others: Sequence[Rectangle]) -> bool:
    """Holes side by side count together, since the same section loses them all."""
    for axis in AXES:
        beside = (o for o in others if o[1 - axis][0] < area[1 - axis][1] and area[1 - axis][0] < o[1 - axis][1])
        lost = sum(other[axis][1] - other[axis][0] for other in beside)
        if area[axis][1] - area[axis][0] > _LONGEST_SMALL + 1e-3:
            return True
        if lost > _SHARE_OF_PANEL * (whole[axis][1] - whole[axis][0]) + 1e-3:
            return True
    return False


def _problem(framer: Framer, floor: Floor, opening: Opening, parts: dict[Panel, Rectangle]) -> str | None:
    grid = floor.grid
    if opening.source[2] == "at":
        for edge in (*floor.beams, *floor.walls):
            if common(opening.area, between(grid, *edge.nodes)):
                what = f"beam {framer.file.beam[floor.beams[edge].table].name}" if edge in floor.beams else "the wall"
                return f"cuts {what} on {grid.name(*edge.nodes)}: move it, or give an opening on each side"
        for node in floor.columns:
            if common(opening.area, between(grid, node, node)):
                return f"takes in the column at {grid.name(node)}: move it"
        if not parts and not open_cells(grid, [opening]):
            return "lies in no slab: check its offset, and give it the levels that it is on"
    for panel, area in parts.items():
        name, whole = floor.panel_name(panel), between(grid, panel.low, panel.high)
        if not panel.on_columns and (area[0] == whole[0] or area[1] == whole[1]):
            return f"cuts right across {name}: put minor lines along its sides, and place it with over"
    return None


def holes_of(framer: Framer, floor: Floor) -> Iterator[Hole]:
    """Of the openings that have not taken whole panels."""
    wholes, holes = {panel: between(floor.grid, panel.low, panel.high) for panel in floor.panels}, list[Hole]()
    for number, opening in enumerate(floor.openings):
        parts = {panel: part for panel, whole in wholes.items() if (part := common(opening.area, whole))}
        problem = _problem(framer, floor, opening, parts)
        if other := next((one for one in floor.openings[:number] if common(one.area, opening.area)), None):
            problem = f"overlaps {other.name}: give each place to one opening"
        if problem:
            framer.refuse(*opening.source[:2], floor.index, f"{opening.name} {problem}", opening.source[2])
        else:
            holes += [Hole(opening, panel.low, area) for panel, area in parts.items()]
    for hole in holes:
        others = [other.area for other in holes if other.cell == hole.cell]
        panel = floor.panel_at[hole.cell]
        large = not framer.file.slab[panel.slab].ribs and _is_large(wholes[panel], hole.area, others)
        yield replace(hole, large=large or panel.on_columns)
