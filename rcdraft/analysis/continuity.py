"""What a slab that runs on over its supports puts on each, beyond the half spans beside it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from rcdraft.analysis import coefficients, frame
from rcdraft.structure.band import Band, is_two_way, line_of
from rcdraft.structure.floor import Panel
from rcdraft.structure.grid import Edge
from rcdraft.structure.line import Span, SpreadLoad
from rcdraft.structure.sized_floor import SizedFloor


@dataclass(frozen=True)
class Surplus:
    """Service loads per length of `edge`, over its tributary share; negative where it gets less.

    `live` is with all spans loaded, and `worst_live` for the worst pattern. `one_way` is the dead and worst live load
    with the two-way panels left out. `lift` is the upward pull of the live load alone, in its own worst pattern.
    """

    edge: Edge
    dead: float
    live: float
    worst_live: float
    one_way: tuple[float, float]
    lift: float


def _share_along(sized: SizedFloor, panel: Panel, axis: int) -> float:
    """Of the panel's load, that which spans along `axis`: by lines at 45° if it spans both ways."""
    if not is_two_way(sized, panel):
        return float(axis in sized.spans_along(panel))
    own, other = (high - low for low, high in (sized.centres(panel, a) for a in (axis, 1 - axis)))
    return 1 - own / other / 2 if own < other else other / own / 2


def _unbroken(band: Band) -> Iterator[list[tuple[Panel, Span]]]:
    """A panel that spans the other way restrains its neighbours, unless it has a free side in their line."""
    run: list[tuple[Panel, Span]] = []
    for panel, span in zip(band.panels, band.line.spans, strict=True):
        if span.is_overhang or all(panel.supported[band.axis]):
            run.append((panel, span))
        else:
            yield run
            run = []
    yield run


def _of_run(sized: SizedFloor, band: Band, run: list[tuple[Panel, Span]], as_frame: bool) -> Iterator[Surplus]:
    panels, spans = zip(*run, strict=True)
    shares = np.array([_share_along(sized, panel, band.axis) for panel in panels])
    dead, live = (shares * [getattr(sized.slabs[p.slab], kind) for p in panels] for kind in ("dead", "live"))
    one_way = np.array([not is_two_way(sized, panel) for panel in panels])
    unit = frame.solve(line_of([replace(s, spread=(SpreadLoad.uniform(s.x, 0.0, 1.0),)) for s in spans]), 1.0)
    # Within the limits of 6.5.1, Table 6.5.4 takes the shears with all spans loaded.
    patterned = as_frame or bool(coefficients.why_not(line_of(spans)))
    lines = {
        end.x: (panel.low, panel.high)[side][band.axis]
        for panel, span in run
        for side, end in enumerate(span.supports)
        if end
    }
    for support in unit.line.supports:
        reaction = unit.reactions(support)[1:]
        more = reaction - [s.length / (1 if s.is_overhang else 2) * (support in s.supports) for s in spans]
        lifts = -(reaction * live).clip(max=0)
        worst = more * live + lifts * patterned
        apart = float(more @ (dead * one_way)), float(worst @ one_way)
        for row in range(*band.rows):
            edge = Edge(1 - band.axis, lines[support.x], row)
            yield Surplus(edge, float(more @ dead), float(more @ live), float(worst.sum()), apart, float(lifts.sum()))


def surpluses(sized: SizedFloor, band: Band, as_frame: bool) -> Iterator[Surplus]:
    """From a strip of one stiffness on rigid supports. Those of a band have no resultant, and no moment."""
    for run in _unbroken(band):
        if len(run) > 1 and not all(span.is_overhang for _, span in run):
            yield from _of_run(sized, band, run, as_frame)
