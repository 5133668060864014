"""Cantilever slabs with no slab behind them, which hang from a beam and twist it."""

from __future__ import annotations

from rcdraft.structure.floor import Panel
from rcdraft.structure.grid import Edge
from rcdraft.structure.sized_floor import SizedFloor


def _is_balanced(sized: SizedFloor, panel: Panel, behind: Panel | None, axis: int) -> bool:
    """Whether the slab behind its root takes its top bars: one of its own kind, or one that spans in line with it."""
    if not behind or sized.is_cantilever(behind):
        return False
    is_solid, is_solid_behind = (sized.slabs[one.slab].topping is None for one in (panel, behind))
    return (is_solid and is_solid_behind) or axis in sized.spans_along(behind)


def hangs_from_beam(sized: SizedFloor, panel: Panel, root: Edge) -> bool:
    """Masonry cannot hold a beam against turning, so a beam that rests on it holds no canopy."""
    run, axis = sized.floor.beams.get(root), 1 - root.axis
    if not run or "wall" in sized.floor.rests[run].values():
        return False
    if panel.corner or not sized.is_cantilever(panel) or sized.spans_along(panel) != (axis,):
        return False
    side = panel.supported[axis].index(True)
    behind = dict(zip(panel.side(axis, side), sized.neighbours(panel, axis, side), strict=True))
    return root in behind and not _is_balanced(sized, panel, behind[root], axis)


def canopy_roots(sized: SizedFloor, panel: Panel) -> list[Edge]:
    edges = (edge for axis in (0, 1) for side in (0, 1) for edge in panel.side(axis, side))
    return [edge for edge in edges if hangs_from_beam(sized, panel, edge)]
