"""18.4.5: the bars that a column strip needs besides, where it is the beam of an intermediate moment frame."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from rcdraft.aci318 import flat_slabs
from rcdraft.cage.model import Array
from rcdraft.members.flat.actions.deck import DeckActions
from rcdraft.members.flat.actions.transfer import TransferBand
from rcdraft.members.flat.detailing.added import make_up
from rcdraft.members.flat.detailing.lanes import EVERYWHERE, Group, Lanes
from rcdraft.members.flat.detailing.top import TopLayer
from rcdraft.members.flat.steel import ADDED
from rcdraft.structure.opening import Stretch

_ROUNDS = 4  # each rule adds to the top steel, of which the others ask a share


def _top_steel(lanes: Lanes, band: TransferBand, across: Stretch, continuous: bool = False) -> Array:
    layer = lanes.layer("top", band.axis).near(across)
    return np.asarray(
        (layer.crossing(band.at) & (layer.at_edges.all(axis=0) | (not continuous))) @ layer.within(across)
    )


def _for_a_column(top: TopLayer, band: TransferBand) -> None:
    lanes, axis, strip = top.lanes, band.axis, top.actions.column_strip(band.node, band.axis)
    middle, key = lanes.deck.sized.column_centre(band.node)[1 - axis], strip.across
    through = Group("top", axis, ADDED, lanes.choice.light[axis], EVERYWHERE, key)
    under = Group("bottom", axis, ADDED, lanes.choice.mesh[axis].size, EVERYWHERE, key, hooked=True)
    steel = _top_steel(lanes, band, strip.across)
    short = (flat_slabs.SEISMIC_TOP * steel - _top_steel(lanes, band, strip.across, True)) / (
        1 - flat_slabs.SEISMIC_TOP
    )
    for across in (band.across, strip.across):
        before = _top_steel(lanes, band, across)
        make_up(lanes, "top", axis, across, band.at, before + short, lambda _: through, middle, developed=False)
        short = short - (_top_steel(lanes, band, across) - before)
    outside = _top_steel(lanes, band, strip.across) - _top_steel(lanes, band, band.across)
    make_up(lanes, "top", axis, band.across, band.at, outside, lambda at: top.added(strip, at), middle, developed=False)
    needed = flat_slabs.SEISMIC_BOTTOM * _top_steel(lanes, band, strip.across)
    make_up(lanes, "bottom", axis, strip.across, band.at, needed, lambda _: under, middle)


def lay_for_earthquakes(lanes: Lanes, actions: DeckActions, axis: int, bands: Sequence[TransferBand]) -> None:
    top = TopLayer(lanes, actions, axis, bands)
    for _ in range(_ROUNDS):
        count = sum(map(len, lanes.groups.values()))
        for band in top.bands:
            _for_a_column(top, band)
        if count == sum(map(len, lanes.groups.values())):
            return
