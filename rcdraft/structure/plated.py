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


def _continuous(floor: Floor, tables: Sequence[SlabTable]) -> Iterator[tuple[Panel, ...]]:
    """Solid panels that bend together. A step or a ribbed slab parts them."""
    left = {panel for panel in floor.panels if not tables[panel.slab].ribs}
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


def plates_of(floor: Floor, tables: Sequence[SlabTable]) -> tuple[tuple[Panel, ...], ...]:
    """The panels of each plate.

    All solid slab is plate if a slab asks for that; or, if none asks for another way, where a floor without ribs is
    only partly held. Otherwise a plate is as much as bends with a panel that is beyond the coefficients.
    """
    asked = {tables[slab].analysis for slab in floor.slabs} - {None}
    ribbed = any(tables[slab].ribs for slab in floor.slabs)
    if "plate" in asked or (not asked and not ribbed and _is_partly_held(floor)):
        return tuple(_continuous(floor, tables))
    special = {panel for panel in floor.panels if beyond_coefficients(floor, panel)}
    return tuple(panels for panels in _continuous(floor, tables) if special.intersection(panels)) if special else ()


def plated_panels(floor: Floor, tables: Sequence[SlabTable]) -> frozenset[Panel]:
    return frozenset(panel for panels in plates_of(floor, tables) for panel in panels)


def with_only(sized: SizedFloor, panels: Collection[Panel]) -> SizedFloor:
    """The same frame, without its other panels."""
    kept = tuple(panel for panel in sized.floor.panels if panel in panels)
    return sized if kept == sized.floor.panels else replace(sized, floor=replace(sized.floor, panels=kept))
