"""Which of a floor's panels are analysed as a plate, and why."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from rcdraft.project.model.slabs import SlabTable
from rcdraft.structure.floor import PANEL_SIDES, Floor, Panel
from rcdraft.structure.sized_floor import SizedFloor


def beyond_coefficients(floor: Floor, panel: Panel) -> list[str]:
    """What the panel has that no table of coefficients allows for, in words."""
    loads = (
        "a wall" if load.masonry else f"the load {load.name}".removesuffix(" Load") for load in floor.loads_on(panel)
    )
    holes = (f"the opening {hole.name}".removesuffix(" Opening") for hole in floor.holes_in(panel) if hole.large)
    return list(dict.fromkeys((*loads, *holes, *["a corner that cantilevers"] * panel.corner)))


def _is_partly_held(floor: Floor) -> bool:
    """Whether a support lies where no strip would rest on it."""
    held = {*floor.walls, *floor.beams}
    loose = set(floor.columns) - {node for edge in held for node in edge.nodes}
    for panel in floor.panels:
        if any(panel.low[0] <= i <= panel.high[0] and panel.low[1] <= j <= panel.high[1] for i, j in loose):
            return True
        for axis, side in PANEL_SIDES:
            if not panel.supported[axis][side] and held.intersection(panel.side(axis, side)):
                return True
    return False


def _hangs_from_ribs(floor: Floor, tables: Sequence[SlabTable], panel: Panel) -> bool:
    """A cantilever that they hold is worked by statics, since they are no part of a plate."""
    roots = [(axis, side) for axis, side in PANEL_SIDES if panel.supported[axis][side]]
    behind = (other for root in roots for other in floor.neighbours(panel, *root))
    return not any(map(all, panel.supported)) and any(other and tables[other.slab].ribs for other in behind)


def _continuous(floor: Floor, tables: Sequence[SlabTable]) -> Iterator[tuple[Panel, ...]]:
    """Solid panels that bend together. A step or a ribbed slab parts them."""
    left = {panel for panel in floor.panels if not (tables[panel.slab].ribs or _hangs_from_ribs(floor, tables, panel))}
    for start in floor.panels:
        found = [start] if start in left else []
        left.discard(start)
        for panel in found:
            for other in (other for side in PANEL_SIDES for other in floor.neighbours(panel, *side)):
                if other and other in left and tables[other.slab].sunk == tables[panel.slab].sunk:
                    left.remove(other)
                    found.append(other)
        if found:
            yield tuple(panel for panel in floor.panels if panel in found)


def has_columns(floor: Floor) -> bool:
    """Whether any of its slab rests on columns. That has a plate of its own."""
    return any(panel.on_columns for panel in floor.panels)


def plated_panels(floor: Floor, tables: Sequence[SlabTable]) -> frozenset[Panel]:
    """All solid slab, if a slab asks for that; or, if none asks for another way, where a floor without ribs is only
    partly held. Otherwise as much as bends with a panel that is beyond the coefficients.
    """
    floor = replace(floor, panels=tuple(p for p in floor.panels if not p.on_columns)) if has_columns(floor) else floor
    asked = {tables[slab].analysis for slab in floor.slabs} - {None}
    ribbed = any(tables[slab].ribs for slab in floor.slabs)
    whole = "plate" in asked or (not asked and not ribbed and _is_partly_held(floor))
    special = {panel for panel in floor.panels if whole or beyond_coefficients(floor, panel)}
    groups = _continuous(floor, tables) if special else ()
    return frozenset(panel for group in groups if special.intersection(group) for panel in group)


def with_only(sized: SizedFloor, panels: Collection[Panel]) -> SizedFloor:
    """The same frame, without its other panels."""
    kept = tuple(panel for panel in sized.floor.panels if panel in panels)
    return sized if kept == sized.floor.panels else replace(sized, floor=replace(sized.floor, panels=kept))


def apart(floor: Floor, panels: Collection[Panel]) -> Floor:
    """The floor as if it had only those panels, with the holes and loads that are in them."""
    kept = tuple(panel for panel in floor.panels if panel in panels)
    if kept == floor.panels:
        return floor
    holes = tuple(hole for hole in floor.holes if floor.panel_at[hole.cell] in panels)
    on_slabs = tuple(load for load in floor.loads.on_slabs if floor.panel_at[load.cell] in panels)
    return replace(floor, panels=kept, holes=holes, loads=replace(floor.loads, on_slabs=on_slabs))
