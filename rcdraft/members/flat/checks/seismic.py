"""18.4.5: the column strips of a slab that is the beam of an intermediate moment frame."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from rcdraft.aci318 import flat_slabs
from rcdraft.checks import Rule
from rcdraft.members.flat.actions.deck import DeckActions
from rcdraft.members.flat.actions.transfer import TransferBand
from rcdraft.members.flat.checks.findings import Findings
from rcdraft.members.flat.checks.layers import Layers
from rcdraft.members.flat.steel import TRIMMER

_MORE = "Leave its bars to rcdraft, or give more."
_IN_THE_BAND = Rule(
    "seismic-band", "18.4.5.3", "area",
    "Half of the column strip's top steel is {demand}, and {capacity} lies in the band over the column.", _MORE,
)  # fmt: skip
_TOP = Rule(
    "seismic-slab-top", "18.4.5.4", "area",
    "A quarter of the column strip's top steel is {demand}, and {capacity} is continuous.", _MORE,
)  # fmt: skip
_BOTTOM = Rule(
    "seismic-slab-bottom", "18.4.5.5", "area",
    "A third of the column strip's top steel is {demand}, and {capacity} is continuous and developed at the bottom.",
    _MORE,
)  # fmt: skip
_DEVELOPED = Rule(
    "seismic-slab-edge", "18.4.5.7", "number",
    "{demand} bars of the column strip are not developed at the column's face, and {capacity} may be.",
    "Use smaller bars, enlarge the column, or carry the slab further past it with edge.",
)  # fmt: skip


def check_frame_strips(actions: DeckActions, bands: Sequence[TransferBand], layers: Layers, found: Findings) -> None:
    deck = actions.deck
    for band in (band for band in bands if deck.is_intermediate(band.axis)):
        across, point = actions.column_strip(band.node, band.axis).across, deck.sized.column_centre(band.node)
        top, bottom = (layers[face, band.axis].near(across) for face in ("top", "bottom"))
        crossing = top.crossing(band.at)
        steel, inside = crossing @ top.within(across), crossing @ top.within(band.across)
        continuous = (crossing & top.at_edges.all(axis=0)) @ top.within(across)
        under = (bottom.developed(band.at) * bottom.at_edges.all(axis=0)) @ bottom.within(across)
        shares = flat_slabs.SEISMIC_IN_BAND, flat_slabs.SEISMIC_TOP, flat_slabs.SEISMIC_BOTTOM
        for rule, share, there in zip((_IN_THE_BAND, _TOP, _BOTTOM), shares, (inside, continuous, under), strict=True):
            for whole, part in zip(steel.tolist(), there.tolist(), strict=True):
                found.check(rule, band.name, share * whole, part, point)
        short = 0
        for layer in (top, bottom):
            own = np.array([across[0] < one.across < across[1] and one.rule != TRIMMER for one in layer.pieces], bool)
            # Only at the slab's own edge: a bar that stops at an opening is made up for by others.
            outer = np.abs(layer.ends - np.array(deck.footprint.extent(band.axis))[:, None]) < 3 * deck.cover
            lacking = np.abs(band.at[:, None, None] - layer.ends) < layer.anchorages - 1e-6
            short += int((own & (layer.crossing(band.at)[:, None] & outer & lacking).any(axis=(0, 1))).sum())
        found.check(_DEVELOPED, band.name, short, 0, point)
