"""The direct design method (8.10 of ACI 318-14), for a regular slab with no beams."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product

import numpy as np
import shapely

from rcdraft.aci318 import flat_slabs as clauses
from rcdraft.aci318.loads import GRAVITY_COMBINATIONS
from rcdraft.cage.model import Array
from rcdraft.members.flat.actions.plate import thickenings
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.problem.strips import Strip, strips_of, support_lines
from rcdraft.members.head.problem import HeadCase
from rcdraft.structure.grid import AXES, Node
from rcdraft.structure.holes import shape_of
from rcdraft.structure.opening import Stretch, area_of

_STATIONS = 41
_SLIGHT_OVERHANG = 2.0  # thicknesses past the column's face


def _irregularities(deck: Deck) -> Iterator[str]:
    floor, lines = deck.floor, [support_lines(deck, axis) for axis in AXES]
    spans = [np.diff([floor.grid.lines[axis][n] for n in lines[axis]]) for axis in AXES]
    if any(deck.is_in_the_slab(edge) for edge in (*floor.beams, *floor.walls)):
        yield "it has beams or walls"
    if deck.tables[0].ribs:
        yield "it is a waffle, whose solid heads add weight and stiffness"
    if min(map(len, spans)) < clauses.FEWEST_SPANS:
        yield "it has fewer than three spans one way"
    if floor.holes or deck.outline.area < deck.outline.envelope.area * (1 - 1e-6):
        yield "it has openings, or is no rectangle"
    if set(product(*lines)) != set(deck.columns):
        yield "its columns do not fill a grid"
    if max(spans[0].max() / spans[1].min(), spans[1].max() / spans[0].min()) > clauses.LONGEST_PANEL + 1e-6:
        yield "a panel is more than twice as long as it is wide"
    if any(abs(a - b) > clauses.SPAN_DIFFERENCE * max(a, b) + 1e-6 for own in spans for a, b in pairwise(own)):
        yield "neighbouring spans differ by more than a third"
    if any(abs(at[a]) > clauses.COLUMN_OFFSET * spans[a].min() for at in deck.sized.offsets.values() for a in AXES):
        yield "a column is offset by more than a tenth of a span"
    faces = shapely.union_all([shape_of(deck.column(node)) for node in deck.columns]).bounds
    if np.abs(np.subtract(deck.outline.bounds, faces)).max() > _SLIGHT_OVERHANG * deck.h:
        yield "it cantilevers past its columns"
    if floor.loads.on_slabs or len({(body.dead, body.live) for body in deck.bodies}) > 1:
        yield "its load is not uniform"
    if any(body.live > clauses.LIVE_OVER_DEAD * body.dead for body in deck.bodies):
        yield "its live load is more than twice its dead load"


def beyond_direct(deck: Deck) -> str | None:
    """The first of the method's limits that it breaks, in words."""
    return next(_irregularities(deck), None)


@dataclass(frozen=True)
class DirectSpan:
    """`shares` of Mo are those at its first support, in its middle and at its second support."""

    faces: Stretch
    ln: float
    l2: float
    shares: tuple[float, float, float]

    @property
    def Mo(self) -> float:
        """Under a unit pressure."""
        return clauses.static_moment(1.0, self.l2, self.ln)

    def is_outer(self, side: int) -> bool:
        return self.shares[-side] == clauses.END_SPAN[0]


@dataclass(frozen=True, eq=False)
class Direct:
    deck: Deck

    @cached_property
    def strips(self) -> list[Strip]:
        return [strip for axis in AXES for strip in strips_of(self.deck, axis)]

    @cached_property
    def pressures(self) -> Array:
        """Dead, with the weight of the drops spread evenly, and live."""
        added = sum(one.weight * area_of(one.area) for one in thickenings(self.deck)) / self.deck.outline.area
        return np.array([self.deck.bodies[0].dead + added, self.deck.bodies[0].live])

    def _frame(self, axis: int, line: int) -> list[Strip]:
        return [strip for strip in self.strips if (strip.axis, strip.line) == (axis, line)]

    def spans(self, axis: int, line: int) -> list[DirectSpan]:
        frame, found = self._frame(axis, line), []
        pairs = list(pairwise(frame[0].holds))
        for number, (a, b) in enumerate(pairs):
            shares = {0: clauses.END_SPAN, len(pairs) - 1: clauses.END_SPAN[::-1]}.get(number, clauses.INNER_SPAN)
            ln = max(b.faces[0] - a.faces[1], clauses.LEAST_CLEAR_SPAN * (b.middle - a.middle))
            found.append(DirectSpan((a.faces[1], b.faces[0]), ln, frame[-1].across[1] - frame[0].across[0], shares))
        return found

    def cuts(self, strip: Strip) -> tuple[Array, Array]:
        """Stations, and the moment, shear and twist there under dead and live load, as a plate gives them."""
        middles = [one.across[1] - one.across[0] for one in self._frame(strip.axis, strip.line) if one.kind == "middle"]
        width, t, at, found = strip.across[1] - strip.across[0], np.linspace(0, 1, _STATIONS), [], []
        for span in self.spans(strip.axis, strip.line):
            first, middle, second = span.shares
            rise = middle + (first + second) / 2
            # The span's share is the greatest that it has, though the parabola of an end span peaks a little higher.
            moment = np.minimum(4 * rise * t * (1 - t) - first * (1 - t) - second * t, middle)
            ends = [clauses.AT_OUTER_SUPPORT if span.is_outer(side) else clauses.AT_INNER_SUPPORT for side in (0, 1)]
            part = np.where(moment > 0, clauses.IN_THE_SPAN, np.where(t < 0.5, *ends)) if middles else np.ones(len(t))
            part = part if strip.kind == "column" else (1 - part) * width / sum(middles)
            shear = (4 * rise * (1 - 2 * t) + first - second) / span.ln * width / span.l2
            at.append(span.faces[0] + t * (span.faces[1] - span.faces[0]))
            found.append(span.Mo * np.array([moment * part, shear, 0 * t]))
        return np.concatenate(at), np.hstack(found)[:, None] * self.pressures[:, None]

    def _to_the_centroid(self, node: Node, d: float) -> Array:
        """From a column's centre to that of its critical section."""
        ring = shape_of(self.deck.bearing(node)).buffer(d / 2, join_style="mitre").exterior & self.deck.outline
        return np.asarray(np.subtract(ring.centroid.coords[0], self.deck.sized.column_centre(node)))

    def head_cases(self, node: Node, d: float) -> Iterator[HeadCase]:
        """A column has the area round it, and what an end span's moments add. Both ways have their moment at once."""
        beside, widths = [], []
        for axis in AXES:
            spans, at = self.spans(axis, node[1 - axis]), self.deck.sized.column_centre(node)[axis]
            before, after = [s for s in spans if s.faces[0] < at], [s for s in spans if s.faces[0] > at]
            beside.append([*((0, s) for s in before[-1:]), *((1, s) for s in after[:1])])
            widths.append(spans[0].l2)
        more = (s.Mo / s.ln * max(0, s.shares[side - 1] - s.shares[-side]) for own in beside for side, s in own)
        area, shift = widths[0] * widths[1] + sum(more), self._to_the_centroid(node, d)
        for on_dead, on_live in GRAVITY_COMBINATIONS:
            qDu, qLu = (self.pressures * (on_dead, on_live)).tolist()
            Vu, choices = (qDu + qLu) * area, list[tuple[float, ...]]()
            for axis, ((side, span), *others) in enumerate(beside):
                if others:
                    shorter, longer = sorted((span.ln, others[0][1].ln))
                    Msc = clauses.inner_column_moment(qDu, qLu, span.l2, longer, shorter)
                    choices.append((Msc, -Msc))
                else:
                    Msc = clauses.EDGE_TRANSFER * (qDu + qLu) * span.Mo * (2 * side - 1)
                    choices.append((Msc + Vu * float(shift[axis]),))
            name, pressure = (
                f"{on_dead:g}D" + f" + {on_live:g}L" * bool(on_live),
                on_dead * self.deck.bodies[0].dead + qLu,
            )
            yield from (HeadCase(name, Vu, (x, y), pressure) for x, y in product(*choices))
