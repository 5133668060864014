"""Which of a level's slabs rest on columns, and the panels into which the lines of their supports cut them."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from itertools import pairwise, product

from rcdraft.project.model.slabs import SlabTable
from rcdraft.structure.floor import Panel
from rcdraft.structure.framing.framer import Framer
from rcdraft.structure.grid import AXES, Edge, Node


def corners_of(cells: Collection[Node]) -> set[Node]:
    return {(i + a, j + b) for i, j in cells for a in (0, 1) for b in (0, 1)}


def _sides_of(cells: Collection[Node]) -> set[Edge]:
    return {edge for i, j in cells for edge in (Edge(0, j, i), Edge(0, j + 1, i), Edge(1, i, j), Edge(1, i + 1, j))}


def _cast_as_one(own: SlabTable, other: SlabTable, is_supported: bool) -> bool:
    """Over a beam or a wall, a slab of another kind stays apart. With nothing under the joint it cannot."""
    alike = own.ribs == other.ribs and own.sunk == other.sunk
    level = own.thickness == other.thickness or not (own.thickness and other.thickness)
    return not is_supported or (alike and level and not other.span and other.analysis in (None, "plate", "direct"))


def joined(
    tables: Collection[int], file_slabs: tuple[SlabTable, ...], cells: Mapping[Node, int], held: Collection[Edge]
) -> set[int]:
    """Those tables, and the ones that bend together with them."""
    joints = [
        (cells[one], cells[other], edge in held)
        for edge in _sides_of(cells)
        for one, other in (edge.cells, edge.cells[::-1])
        if one in cells and other in cells and cells[one] != cells[other]
    ]
    found = set(tables)
    while more := {b for a, b, on in joints if a in found and _cast_as_one(file_slabs[a], file_slabs[b], on)} - found:
        found |= more
    return found


def _problem(own: SlabTable, others: Collection[SlabTable], has_columns: bool) -> tuple[str, str] | None:
    """With its key."""
    if not has_columns:
        return own.keys_for_columns[0], "has no column under it: remove this, or give it the levels that it is on"
    if own.ribs and not own.ribs.both_ways:
        return "ribs", "rests on columns, which ribs in one direction cannot: add beams, or write both_ways = true"
    if own.span or own.analysis in ("frame", "coefficients"):
        return "span" if own.span else "analysis", "rests on columns, and so bends both ways: remove this, or add beams"
    if own.sunk:
        return "sunk", "is part of a slab on columns, in which a step is not designed: put beams round the sunken part"
    if own.bar_system == "bent":
        return "bar_system", 'rests on columns, and has straight bars: write bar_system = "straight"'
    for other in others:
        if own.ribs != other.ribs or (own.thickness and other.thickness and own.thickness != other.thickness):
            key = "thickness" if own.ribs == other.ribs else "ribs"
            return key, f"is cast with {other.name} on columns: make them alike, or put a beam under the whole joint"
    return None


def _panels(slab: int, cells: set[Node], lines: list[set[int]], opened: Collection[Node]) -> Iterator[Panel]:
    """`lines` are those with supports. A panel is cut there, and wherever the slab's outline turns."""
    outline = [edge for edge in _sides_of(cells) if len(cells.intersection(edge.cells)) == 1]
    cuts = [sorted(lines[axis] | {edge.line for edge in outline if edge.axis != axis}) for axis in AXES]
    for y, x in product(pairwise(cuts[1]), pairwise(cuts[0])):
        supported = (x[0] in lines[0], x[1] in lines[0]), (y[0] in lines[1], y[1] in lines[1])
        panel = Panel(slab, (x[0], y[0]), (x[1], y[1]), supported, on_columns=True)
        if panel.low in cells and not all(cell in opened for cell in panel.cells):
            yield panel


def panels_on_columns(
    framer: Framer,
    level: int,
    cells: Mapping[Node, int],
    held: set[Edge],
    columns: Collection[Node],
    opened: Collection[Node],
) -> Iterator[Panel]:
    """Of the slabs that touch a column which has no beam or wall, or have a key that only such slabs have."""
    tables, solid = framer.file.slab, {cell: slab for cell, slab in cells.items() if cell not in opened}
    bare = set(columns).difference(node for edge in held for node in edge.nodes)
    starts = {slab for cell, slab in solid.items() if tables[slab].keys_for_columns or bare & corners_of([cell])}
    while starts:
        together = joined([min(starts)], tables, solid, held)
        starts -= together
        own = [cell for cell, slab in solid.items() if slab in together]
        under = corners_of(own).intersection(columns)
        for slab in sorted(together):
            others = [tables[other] for other in sorted(together) if other < slab]
            if (under or tables[slab].keys_for_columns) and (found := _problem(tables[slab], others, bool(under))):
                framer.refuse("slab", slab, level, f"{tables[slab].name} {found[1]}", found[0])
        along = held & _sides_of(own)
        lines = [{node[axis] for node in under} | {e.line for e in along if e.axis != axis} for axis in AXES]
        if under and min(len(lines[axis] | {n[axis] for e in along for n in e.nodes}) for axis in AXES) < 2:
            problem = f"{tables[min(together)].name} stands on one line of supports, and would hang from their moments"
            framer.refuse("slab", min(together), level, f"{problem}: add a second line")
        for slab in sorted(together):
            yield from _panels(slab, {cell for cell, index in cells.items() if index == slab}, lines, opened)
