"""A sunken slab among the bars of its beams, whose sides it enters below their top. The level is at z = 0."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from rcdraft.cage.contact import clashes
from rcdraft.cage.model import BarSet, Cage
from rcdraft.checks import Check, Rule
from rcdraft.members.common.fixing import CHORD_ERROR
from rcdraft.structure.floor import PANEL_SIDES
from rcdraft.structure.grid import Edge
from rcdraft.structure.sized_floor import SizedFloor
from rcdraft.units import Units, round_up

_NO_HOOK, _TWO_LAYERS = 250.0, 20.0
_STEP_CLASH = Rule(
    "step-clash", "25.2", "length",
    "The sunken slab's bars pass through its beam's main bars by {demand}, and {capacity} is the model's own error.",
    "Sink the slab by another amount, or make the beam deeper.",
)  # fmt: skip


def _beam_bars(sized: SizedFloor, slab: int, beams: Mapping[Edge, Cage]) -> Iterator[tuple[Edge, BarSet]]:
    """The main bars that lie beside the slab."""
    panels = (panel for panel in sized.floor.panels if panel.slab == slab)
    for edge in dict.fromkeys(e for panel in panels for side in PANEL_SIDES for e in panel.side(*side) if e in beams):
        low, high = sized.floor.grid.stretch(edge)
        for bars in beams[edge].with_role("bottom", "top"):
            if bars.line[:, edge.axis].min() < high and low < bars.line[:, edge.axis].max():
                yield edge, bars


def between_beam_bars(sized: SizedFloor, beams: Mapping[Edge, Cage], step: float) -> SizedFloor:
    """With each sunken slab's bars to lie under its beams' top bars, and to rest above their bottom bars.

    A slab too thin for that, as one whose soffit is the beam's, keeps its usual cover: its bars pass outside theirs.
    """
    bodies = dict(sized.slabs)
    for slab, body in ((slab, body) for slab, body in sized.slabs.items() if body.sunk):
        below = above = 0.0
        for edge, bars in _beam_bars(sized, slab, beams):
            legs = (leg for leg in pairwise(bars.path) if abs(leg[0][edge.axis] - leg[1][edge.axis]) > _NO_HOOK)
            zs = [point[2] + offset[2] for leg in legs for point in leg for offset in bars.offsets]
            if bars.role == "top":
                above = max([above, *(bars.size.radius - z - body.sunk for z in zs)])
            else:
                below = max([below, *(z + bars.size.radius + body.depth for z in zs)])
        below, above = (round_up(n, step) * (n <= body.thickness / 2 - _TWO_LAYERS) for n in (below, above))
        bodies[slab] = replace(body, insets=(below, above))
    return replace(sized, slabs=bodies)


def step_checks(sized: SizedFloor, slab: int, cage: Cage, beams: Mapping[Edge, Cage], units: Units) -> Iterator[Check]:
    theirs = {bars: edge for edge, bars in _beam_bars(sized, slab, beams)} if sized.slabs[slab].sunk else {}
    if theirs:
        sets = [*theirs, *cage.bars]
        found = (c for c in clashes(sets, CHORD_ERROR) if (c.one in theirs) != (c.other in theirs))
        worst = max(found, key=lambda clash: clash.depth, default=None)
        edge = theirs[worst.one if worst.one in theirs else worst.other] if worst else next(iter(theirs.values()))
        where = f"beam on {sized.floor.grid.name(*edge.nodes)}"
        yield _STEP_CLASH.check(units, where, worst.depth if worst else 0.0, CHORD_ERROR)
