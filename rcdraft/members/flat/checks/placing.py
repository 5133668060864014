"""Where a deck's bars must lie and how far they must run, whatever its moments (8.6, 8.7)."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from rcdraft.aci318 import flat_slabs, flexure, slabs
from rcdraft.cage.model import Array
from rcdraft.checks import Rule
from rcdraft.members.flat.actions.envelope import StripActions
from rcdraft.members.flat.actions.transfer import open_faces
from rcdraft.members.flat.checks.findings import Findings, point_on
from rcdraft.members.flat.checks.layers import Layers
from rcdraft.members.flat.problem.cores import core_of
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.problem.strips import Strip, sections_of
from rcdraft.members.flat.steel import IN_SPAN, SOLID, TRIMMER, Layer, needed_steel
from rcdraft.structure.grid import AXES
from rcdraft.structure.line import SIDES, inward

_MORE = "Give larger bars, or a closer spacing."
_LEAST = Rule("least-steel", "8.6.1.1", "area", "The least steel is {demand}, and there is {capacity}.", _MORE)
_WIDEST = Rule("bar-spacing", "8.7.2.2", "length", "Bars are {demand} apart, and may be {capacity}.", _MORE)
_EXTENSION = Rule(
    "top-extension", "8.7.4.1.3", "area",
    "Of the top bars, {demand} must reach the length that the figure gives, and {capacity} does.", "Lengthen them.",
)  # fmt: skip
_AT_THE_EDGE = Rule(
    "edge-anchorage", "8.7.4.1.1", "length", "Top bars need {demand} past the face of the column, and have {capacity}.",
    "Use smaller bars, enlarge the column, or carry the slab further past it with edge.",
)  # fmt: skip
_CONTINUOUS = Rule(
    "bottom-continuity", "8.7.4.2.1", "number",
    "{demand} bottom bars of the column strip stop short of the slab's edge, and {capacity} may.", "Lap them.",
)  # fmt: skip
_INTEGRITY = Rule(
    "integrity", "8.7.4.2.2", "number",
    "{demand} bottom bars must pass inside the column's bars and be anchored, and {capacity} do.",
    "Enlarge the column, or carry the slab over the whole of it.",
)  # fmt: skip


def _spread(deck: Deck, strip: Strip, layer: Layer, at: Array, where: str, found: Findings) -> None:
    """The least steel, and the widest gap that has concrete all the way across. Ribs set their own gaps."""
    m, sections = deck.materials, sections_of(deck, strip.axis, strip.across, at)
    for x, crossing, gross in zip(at.tolist(), layer.crossing(at), sections.gross.tolist(), strict=True):
        point, least = point_on(strip.axis, x, sum(strip.across) / 2), flexure.least_slab_ratio(m) * gross
        found.check(_LEAST, where, least, crossing @ layer.within(strip.across), point)
        if layer.face == "bottom" and deck.tables[0].ribs:
            continue
        there = sorted(y for y in layer.places[crossing].tolist() if strip.across[0] <= y <= strip.across[1])
        gaps = (
            b - a for a, b in pairwise(there) if deck.footprint.widths(strip.axis, (a, b), np.array([x]))[0] > b - a - 1
        )
        found.check(_WIDEST, where, max(gaps, default=0.0), slabs.bar_spacing(m.code, deck.h, 2), point)


def _over_support(deck: Deck, own: StripActions, number: int, layer: Layer, found: Findings) -> None:
    strip, hold, m = own.strip, own.strip.holds[number], deck.materials
    where, faces = f"{strip.name} support {number + 1}", open_faces(deck, strip.axis, hold.faces, strip.across)
    _spread(deck, strip, layer, faces, where, found)
    d, is_column = layer.depth + deck.drop_depth(hold.node), strip.kind == "column"
    reaches = flat_slabs.top_extensions(m.code, strip.clear_span(number), d, is_column, hold.node in deck.drops)
    needed = needed_steel(m, own.sections, "top", layer.depth, own.moments["top"])
    for face in faces.tolist():
        side, point = int(face > hold.middle), point_on(strip.axis, face, sum(strip.across) / 2)
        crossing, required = layer.crossing(np.array([face]))[0], needed[np.abs(own.at - face).argmin()]
        for reach, share in zip(reaches, (0.5, 1.0), strict=True):
            reaching = layer.at_edges[side] | (inward(side) * (face - layer.ends[side]) >= reach - 1.0)
            found.check(_EXTENSION, where, share * required, (crossing & reaching) @ layer.within(strip.across), point)
        if is_column and hold.node in deck.heads:
            low, high = deck.column(hold.node)[1 - strip.axis]
            ending = crossing & layer.at_edges[1 - side] & (layer.places > low) & (layer.places < high)
            for needs, end in zip(layer.anchorages[1 - side][ending], layer.ends[1 - side][ending], strict=True):
                found.check(_AT_THE_EDGE, where, needs, abs(face - end), point)


def check_placing(deck: Deck, own: StripActions, layers: Layers, found: Findings) -> None:
    strip = own.strip
    bottom, top = layers["bottom", strip.axis].near(strip.across), layers["top", strip.axis].near(strip.across)
    for number in range(len(strip.holds)):
        _over_support(deck, own, number, top, found)
    for x in own.at[own.is_peak].tolist():
        _spread(deck, strip, bottom, np.array([x]), strip.place(x, False), found)
    if strip.kind == "column":
        inside = [
            strip.across[0] < one.across < strip.across[1] and one.rule not in (TRIMMER, IN_SPAN, SOLID)
            for one in bottom.pieces
        ]
        short = int((np.array(inside, bool) & ~bottom.at_edges.all(axis=0)).sum())
        point = point_on(strip.axis, sum(deck.footprint.extent(strip.axis)) / 2, sum(strip.across) / 2)
        found.check(_CONTINUOUS, strip.name, short, 0, point)


def check_integrity(
    deck: Deck, layers: Layers, uprights: Sequence[tuple[float, float, float]], found: Findings
) -> None:
    """A bar counts if it lies in the core, and is developed at each face from which the slab goes on."""
    for node in deck.heads:
        core, column = core_of(deck, node, uprights), deck.column(node)
        for axis in (axis for axis in AXES if deck.is_bare(node, axis)):
            layer, (low, high) = layers["bottom", axis].near(core[1 - axis]), core[1 - axis]
            if len(faces := open_faces(deck, axis, column[axis], core[1 - axis])):
                inside = np.array(
                    [low + p.size.radius - 0.1 <= p.across <= high - p.size.radius + 0.1 for p in layer.pieces], bool
                )
                reaches = [np.abs(faces[:, None] - layer.ends[side]) >= layer.anchorages[side] for side in SIDES]
                count = int((inside & (layer.crossing(faces) & reaches[0] & reaches[1]).all(axis=0)).sum())
                where = f"core {deck.floor.grid.name(node)} {'xy'[axis]}"
                found.check(_INTEGRITY, where, flat_slabs.INTEGRITY_BARS, count, deck.sized.column_centre(node))
