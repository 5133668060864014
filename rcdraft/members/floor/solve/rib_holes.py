"""Holes in ribbed slabs. The ribs are set out to pass them, so only the topping is cut."""

from __future__ import annotations

from collections.abc import Iterator

from rcdraft.aci318 import slabs
from rcdraft.cage.intervals import Interval
from rcdraft.errors import Fault, InputError
from rcdraft.members.slab.problem.rib_places import CLOSEST
from rcdraft.members.slab.problem.ribs import cross_ribs
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.structure.band import Band
from rcdraft.structure.holes import void_of
from rcdraft.structure.opening import Hole
from rcdraft.structure.sized_floor import SizedFloor

_FRAME_IT = "put beams round it, or make that panel a solid [[slab]] between minor lines"


def _holes(sized: SizedFloor, band: Band) -> Iterator[tuple[Hole, Interval]]:
    low, high = (sized.floor.grid.lines[1 - band.axis][row] for row in band.rows)
    for hole in (hole for panel in band.panels for hole in sized.floor.holes_in(panel)):
        across = void_of(sized, hole)[1 - band.axis]
        if across[0] < high and low < across[1]:
            yield hole, across


def gaps_in(sized: SizedFloor, band: Band) -> tuple[Interval, ...]:
    """Across a band: where no rib may lie."""
    return tuple(across for _, across in _holes(sized, band))


def _problem(sized: SizedFloor, band: Band, strip: Strip, hole: Hole, across: Interval) -> str | None:
    assert strip.ribs
    show, spacing, along = strip.materials.units.show, strip.ribs.spacing, void_of(sized, hole)[band.axis]
    if (into := max(strip.band[0] + strip.b - across[0], across[1] - strip.band[1] + strip.b)) > 1e-3:
        return f"cuts {show(into)} into the rib along an edge of its ribs: move it that far, or {_FRAME_IT}"
    centres = strip.rib_centres
    clear = min(c for c in centres if c > sum(across) / 2) - max(c for c in centres if c < sum(across) / 2) - strip.b
    most = max(
        spacing - strip.b, min(2 * spacing - (1 + CLOSEST) * strip.b, slabs.widest_between_ribs(strip.materials.code))
    )
    if clear > most + 1e-3:
        return f"needs {show(clear)} between two ribs, and they can be {show(most)} apart: {_FRAME_IT}"
    span = band.line.spans[band.panels.index(sized.floor.panel_at[hole.cell])]
    if any(low < along[1] and along[0] < high for low, high in cross_ribs(strip, span)):
        return "cuts a cross rib: move it along the ribs, or give them another number of cross_ribs"
    return None


def require_room_between_ribs(sized: SizedFloor, band: Band, strip: Strip) -> None:
    """Raises InputError for a hole that the ribs cannot pass."""
    for hole, across in _holes(sized, band):
        if problem := _problem(sized, band, strip, hole, across):
            place = (
                f"on level {sized.floor.name}, {hole.name} in {sized.floor.panel_name(sized.floor.panel_at[hole.cell])}"
            )
            raise InputError(Fault(f"{place} {problem}", hole.opening.source))
