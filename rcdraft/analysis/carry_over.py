"""The moment where a ribbed slab runs on into a solid one, and what it adds to the supports' loads."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from rcdraft.analysis.continuity import Surplus
from rcdraft.analysis.rib_loads import as_uniform
from rcdraft.project.model.slabs import SlabTable
from rcdraft.structure.band import Band, is_two_way
from rcdraft.structure.floor import Panel
from rcdraft.structure.grid import AXES, Edge
from rcdraft.structure.sized_floor import SizedFloor


def _inertia(table: SlabTable, h: float) -> float:
    """Gross, per width of floor."""
    if not (ribs := table.ribs):
        return h**3 / 12
    parts = (ribs.width / ribs.spacing, h), (1 - ribs.width / ribs.spacing, ribs.topping)
    area, moment, second = (sum(width * depth**n / n for width, depth in parts) for n in (1, 2, 3))
    return second - moment**2 / area


def joint_factors(
    sized: SizedFloor, tables: Sequence[SlabTable], panels: Sequence[Panel], axis: int
) -> tuple[float, float]:
    """The hogging per width at the joint of two panels, for a unit pressure on each in turn.

    It is a cantilever's by statics. Two spans share their propped moments by stiffness, as if their far ends were
    pinned, which no continuity there would exceed. A two-way panel takes that of its short span.
    """
    lengths = [high - low for low, high in (sized.centres(panel, axis) for panel in panels)]
    if any(tipped := [sized.is_cantilever(panel) for panel in panels]):
        return tipped[0] * lengths[0] ** 2 / 2, tipped[1] * lengths[1] ** 2 / 2
    spans = [min(sized.clear(p, a) for a in (AXES if is_two_way(sized, p) else (axis,))) for p in panels]
    k = [_inertia(tables[p.slab], sized.slabs[p.slab].thickness) / n for p, n in zip(panels, lengths, strict=True)]
    return k[1] / sum(k) * spans[0] ** 2 / 8, k[0] / sum(k) * spans[1] ** 2 / 8


def joint_surpluses(sized: SizedFloor, tables: Sequence[SlabTable], band: Band) -> Iterator[Surplus]:
    """The moment at each end of the band presses on the support there, and lifts the next one."""
    for side, onward in enumerate(band.onward):
        if not onward or (span := band.line.spans[-side]).is_overhang:
            continue
        panels = band.panels[-side], onward.panel
        shares = [factor / span.length for factor in joint_factors(sized, tables, panels, band.axis)]
        bodies = [as_uniform(sized, tables, panel, band.axis) for panel in panels]
        dead, live = (
            [share * getattr(body, kind) for share, body in zip(shares, bodies, strict=True)]
            for kind in ("dead", "live")
        )
        near, far = ((panels[0].low, panels[0].high)[end][band.axis] for end in (side, 1 - side))
        for row in range(*band.rows):
            pressed = sum(dead), sum(live)
            yield Surplus(Edge(1 - band.axis, near, row), *pressed, sum(live), pressed, 0.0)
            yield Surplus(Edge(1 - band.axis, far, row), -sum(dead), -sum(live), 0.0, (-sum(dead), 0.0), live[1])
