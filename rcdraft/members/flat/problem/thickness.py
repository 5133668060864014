"""The parts of a deck whose sag is limited, each with the thickness at which that need not be computed."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

from rcdraft.aci318 import deflection, flat_slabs
from rcdraft.analysis import stiffness
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.problem.flanged import depth_as_stiff
from rcdraft.structure.floor import PANEL_SIDES, Panel
from rcdraft.structure.framed_floor import bears_masonry
from rcdraft.structure.grid import AXES, Node, edges_at
from rcdraft.structure.line import SIDES, inward
from rcdraft.structure.opening import Rectangle, between

_OVERHANG = 600.0  # a margin that is wider is a cantilever


@dataclass(frozen=True)
class Bay:
    """A panel, or the margin beside one. `least` is by the `clause` for the span `ln`; none applies if `irregular`.

    A cantilever `projects` along an axis.
    """

    name: str
    panel: Panel
    area: Rectangle
    ln: float
    least: float
    clause: str
    limit: float
    projects: int | None = None
    irregular: bool = False

    def must_compute(self, h: float) -> bool:
        return self.irregular or deflection.must_compute(h, self.least, self.limit)

    @property
    def span(self) -> float:
        """That of which its greatest sag may be a share: the diagonal, or a cantilever's projection."""
        return math.hypot(*(high - low for low, high in self.area)) if self.projects is None else self.ln


def _corners(panel: Panel) -> list[Node]:
    return list(product((panel.low[0], panel.high[0]), (panel.low[1], panel.high[1])))


def _face(deck: Deck, panel: Panel, axis: int, side: int) -> float:
    """Of the beam or wall along a side; or else of its smaller column."""
    if all(map(deck.is_held, panel.side(axis, side))):
        return deck.sized.faces(panel, axis)[side]
    on_it = (node for node in _corners(panel) if node[axis] == (panel.low, panel.high)[side][axis])
    faces = [deck.bearing(node)[axis][1 - side] for node in on_it if node in deck.columns]
    return (max if side else min)(faces, default=deck.sized.centres(panel, axis)[side])


def _is_soft_edge(deck: Deck, panel: Panel, axis: int, side: int) -> bool:
    if all(deck.floor.neighbours(panel, axis, side)):
        return False
    edges = panel.side(axis, side)
    return not all(deck.is_held(e) and stiffness.alpha_f(deck.sized, e) >= flat_slabs.STIFF_EDGE_BEAM for e in edges)


def _limit(deck: Deck, panel: Panel) -> float:
    """Table 24.2.2: it is stricter under masonry."""
    walled = any(load.masonry for load in deck.floor.loads_on(panel))
    sides = (edge for side in PANEL_SIDES for edge in panel.side(*side) if edge in deck.floor.beams)
    soft = (edge for edge in sides if bears_masonry(deck.storey, edge) and stiffness.alpha_f(deck.sized, edge) < 2)
    given = deck.project.file.slab[panel.slab].deflection_limit
    return max(given, deflection.MASONRY_LIMIT * (walled or any(True for _ in soft)))


def _of_panel(deck: Deck, panel: Panel) -> Bay:
    floor, m = deck.floor, deck.materials
    clear = [_face(deck, panel, axis, 1) - _face(deck, panel, axis, 0) for axis in AXES]
    place, limit = (floor.panel_name(panel), panel, between(floor.grid, panel.low, panel.high)), _limit(deck, panel)
    if free := [axis for axis in AXES if not all(panel.supported[axis])]:
        axis = max(free, key=clear.__getitem__)
        return Bay(*place, clear[axis], deflection.least_depth(m, clear[axis], None, True), "7.3.1.1", limit, axis)
    if all(deck.is_held(edge) for side in PANEL_SIDES for edge in panel.side(*side)):
        return Bay(*place, max(clear), stiffness.least_thickness(deck.sized, panel, m), "8.3.1.2", limit)
    has_drops = all(node in deck.full_drops for node in _corners(panel) if node in deck.heads) and bool(deck.full_drops)
    least = flat_slabs.least_thickness(
        m, max(clear), has_drops, any(_is_soft_edge(deck, panel, *s) for s in PANEL_SIDES)
    )
    held = (n in deck.columns or any(deck.is_held(e) for a in AXES for e in edges_at(n, a)) for n in _corners(panel))
    return Bay(*place, max(clear), least, "8.3.1.1", limit, irregular=not all(held))


def _as_if_solid(deck: Deck) -> Iterator[Bay]:
    for panel in deck.floor.panels:
        yield (bay := _of_panel(deck, panel))
        margins = {(1 - edge.axis, side): width for edge, side, width in deck.sized.margins(panel)}
        for axis, side in product(AXES, SIDES):
            line = bay.area[axis][side]
            reach = margins.get((axis, side), 0.0) - abs(_face(deck, panel, axis, side) - line)
            if reach > _OVERHANG:
                low, high = sorted((line, line - inward(side) * margins[axis, side]))
                area = (bay.area[0], (low, high)) if axis else ((low, high), bay.area[1])
                least, name = (
                    deflection.least_depth(deck.materials, reach, None, True),
                    f"{bay.name} {'-+'[side]}{'xy'[axis]} edge",
                )
                yield Bay(name, panel, area, reach, least, "7.3.1.1", bay.limit, axis)


def bays_of(deck: Deck) -> Iterator[Bay]:
    """A waffle must be as stiff as the solid slab that the tables ask for."""
    ribs = deck.tables[0].ribs
    return (replace(bay, least=depth_as_stiff(ribs, bay.least)) if ribs else bay for bay in _as_if_solid(deck))
