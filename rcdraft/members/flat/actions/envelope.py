"""The factored moments and shears along one strip."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from rcdraft.aci318 import flat_slabs
from rcdraft.aci318.loads import GRAVITY_COMBINATIONS
from rcdraft.analysis.frame import DEAD
from rcdraft.cage.model import Array
from rcdraft.members.flat.actions.sway import DeckSway
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.problem.strips import Sections, Strip, sections_of
from rcdraft.structure.line import Face

_AT_A_FACE = 21.0  # a mesh line may lie so far from it
_AT_A_BARS_END = 80.0  # past the cover: no bar is developed there, and no load bends it
_NEGLIGIBLE = 0.1  # of the strength of the plain concrete


def worst(cases: Array) -> Array:
    """6.4.3: the greatest factored value, with all panels loaded or with three quarters of the worst pattern."""
    live = np.maximum(cases[1:].sum(axis=0), flat_slabs.PATTERN * cases[1:].clip(min=0).sum(axis=0))
    return np.asarray(np.max([on_dead * cases[DEAD] + on_live * live for on_dead, on_live in GRAVITY_COMBINATIONS], 0))


@dataclass(frozen=True, eq=False)
class StripActions:
    """Magnitudes on its whole width, at the stations `at`. Within supports they are zero.

    `moments` is by the face that they stretch. `service` is the sagging moment with every panel loaded.
    """

    strip: Strip
    at: Array
    sections: Sections
    moments: dict[Face, Array]
    shear: Array
    service: Array

    @cached_property
    def is_peak(self) -> NDArray[np.bool_]:
        """Whether each station has the greatest sagging moment of its span."""
        spans, Mu = np.searchsorted([hold.middle for hold in self.strip.holds], self.at), self.moments["bottom"]
        peaks = [(Mu * (spans == span)).argmax() for span in np.unique(spans[Mu > 0])]
        return np.isin(np.arange(len(Mu)), peaks)


def _with_twist(bending: Array, twist: Array, plain: Array) -> Array:
    """Twisting adds to bending as Wood and Armer have it. Where there is no bending, plain concrete takes its part."""
    alone, twisted = worst(bending), np.maximum(worst(bending + twist), worst(bending - twist))
    return np.asarray(np.maximum(np.minimum(twisted, 2 * alone), twisted - plain))


def strip_actions(deck: Deck, strip: Strip, at: Array, cuts: Array, sways: Sequence[DeckSway]) -> StripActions:
    """`cuts` has the service moment, shear and twist, shaped (3, cases, stations)."""
    (moment, shear, twist), sections = cuts, sections_of(deck, strip.axis, strip.across, at)
    solid = deck.bodies[0].flange
    plain, counts = flat_slabs.plain_strength(deck.materials, solid) * sections.width, sections.width > 0
    for way in (-1, 1):
        counts &= deck.footprint.widths(strip.axis, strip.across, at + way * (deck.cover + _AT_A_BARS_END)) > 0
    for hold in strip.holds:
        counts &= (at <= hold.faces[0] + _AT_A_FACE) | (at >= hold.faces[1] - _AT_A_FACE)
    found = [_with_twist(moment, twist, plain), _with_twist(-moment, twist, plain), worst(shear), worst(-shear)]
    gravity = np.array([moment, -moment, shear, -shear])
    for sway in sways:
        swaying = np.repeat(sway.along(strip, at), 2, axis=0)
        for _, on_dead, on_live, on_sway in sway.combinations():
            combined = on_dead * gravity[:, DEAD] + on_live * gravity[:, 1:].sum(axis=1) + on_sway * swaying
            found = list(np.maximum(found, combined))
    bottom, top = (one * (counts & (one > _NEGLIGIBLE * plain)) for one in found[:2])
    greatest = np.maximum(*found[2:]) * counts
    return StripActions(strip, at, sections, {"bottom": bottom, "top": top}, greatest, moment.sum(axis=0) * counts)
