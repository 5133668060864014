"""How stiff a floor's beams are beside its slabs, and the least thickness that follows."""

from __future__ import annotations

from statistics import fmean

from rcdraft.aci318 import deflection, two_way
from rcdraft.aci318.code import Materials
from rcdraft.structure.band import is_restrained, is_two_way
from rcdraft.structure.floor import PANEL_SIDES, Panel
from rcdraft.structure.grid import Edge
from rcdraft.structure.line import SIDES
from rcdraft.structure.sized_floor import SizedFloor

WALL_STIFFNESS = 5.0  # as alpha_f: stiff, yet unable to make up for three flexible beams in a mean
_SOFT_EDGE_BEAM = 0.8  # 8.3.1.2.1: under this alpha_f the slab is a tenth thicker


def flanges(sized: SizedFloor, edge: Edge) -> list[float]:
    """The thickness of the slab on each side that has one, within the beam's depth. A sunken slab is no flange."""
    depth, panels = sized.beams[sized.floor.beams[edge]][1], map(sized.floor.panel_at.get, edge.cells)
    return [
        min(depth, sized.slabs[panel.slab].thickness) for panel in panels if panel and not sized.slabs[panel.slab].sunk
    ]


def tee_inertia(b: float, h: float, bf: float, hf: float) -> float:
    web, overhangs = b * h, (bf - b) * hf
    return (web * h**2 + overhangs * hf**2) / 12 + web * overhangs / (web + overhangs) * ((h - hf) / 2) ** 2


def beam_inertia(sized: SizedFloor, edge: Edge, whole: bool = False) -> float:
    """The gross T or L of 8.4.1.8. Unless `whole`, less the flanges' own bending, which a plate has already."""
    b, h = sized.beams[sized.floor.beams[edge]]
    parts = [(b * h, h / 2), *((min(h - t, 4 * t) * t, t / 2) for t in flanges(sized, edge))]
    centroid = sum(area * depth for area, depth in parts) / sum(area for area, _ in parts)
    own = sum(area * depth**2 / 3 for area, depth in (parts if whole else parts[:1]))
    return own + sum(area * (depth - centroid) ** 2 for area, depth in parts)


def alpha_f(sized: SizedFloor, edge: Edge) -> float:
    """8.10.2.7: the beam over the slab as far as the middles of the panels beside it."""
    if edge in sized.floor.walls:
        return WALL_STIFFNESS
    panels, across = [panel for cell in edge.cells if (panel := sized.floor.panel_at.get(cell))], 1 - edge.axis
    slab = 0.0
    for panel in panels:
        low, high = sized.centres(panel, across)
        width = (high - low) / max(1, sum(panel.supported[across]))
        if len(panels) == 1:  # an edge beam's slab runs on to its outer face
            width += sized.reach(edge, int(edge.cells[0] in sized.floor.panel_at))
        slab += width * sized.slabs[panel.slab].thickness ** 3 / 12
    return beam_inertia(sized, edge, whole=True) / slab


def side_stiffness(sized: SizedFloor, panel: Panel, axis: int, side: int) -> float:
    return min(alpha_f(sized, edge) for edge in panel.side(axis, side))


def alpha_fm(sized: SizedFloor, panel: Panel) -> float:
    return fmean(side_stiffness(sized, panel, axis, side) for axis, side in PANEL_SIDES)


def least_thickness(sized: SizedFloor, panel: Panel, m: Materials) -> float:
    """For which deflection need not be computed: Table 8.3.1.2 with 8.3.1.2.1, Table 7.3.1.1, or 9.3.1.1 for ribs."""
    if is_two_way(sized, panel):
        short, long = (sized.clear(panel, axis) for axis in sized.spans_along(panel))
        soft_edge = any(
            not sized.is_continuous(panel, axis, side) and side_stiffness(sized, panel, axis, side) < _SOFT_EDGE_BEAM
            for axis, side in PANEL_SIDES
        )
        return two_way.least_thickness(m, long, long / short, alpha_fm(sized, panel)) * (1.1 if soft_edge else 1.0)
    axis, solid = sized.spans_along(panel)[0], sized.slabs[panel.slab].topping is None
    if sized.is_cantilever(panel):
        return deflection.least_depth(m, sized.clear(panel, axis), None, solid)
    ends = sum(
        is_restrained(sized, panel, axis, side)
        and (solid or all(p and axis in sized.spans_along(p) for p in sized.neighbours(panel, axis, side)))
        for side in SIDES
    )
    low, high = sized.centres(panel, axis)
    return deflection.least_depth(m, high - low, ends, solid)
