"""The shear on each rib of a waffle, dome by dome, and what a rib can take."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rcdraft.aci318 import shear
from rcdraft.members.flat.actions.deck import DeckActions
from rcdraft.members.flat.actions.envelope import StripActions, worst
from rcdraft.members.flat.problem.domes import Domes, Rib, domes_of
from rcdraft.structure.grid import AXES
from rcdraft.structure.line import Face
from rcdraft.structure.opening import Stretch


class RibLength(NamedTuple):
    """A rib beside one dome, with its greatest shear, the place of that, and the face that is in `tension` there."""

    rib: Rib
    along: Stretch
    Vu: float
    at: float
    tension: Face


def strips_over(actions: DeckActions, rib: Rib) -> Iterator[tuple[StripActions, float]]:
    """Each that shares some floor with a rib, with the width that they share."""
    for strip in actions.along(rib.axis):
        if (shared := min(strip.across[1], rib.serves[1]) - max(strip.across[0], rib.serves[0])) > 1.0:
            yield actions.strips[strip], shared


@lru_cache(maxsize=8)
def rib_lengths(actions: DeckActions) -> tuple[RibLength, ...]:
    """A rib takes what the plate gives it; and no less than its part of the strips' shear, which has sway in it."""
    domes, found = domes_of(actions.deck), []
    for rib in (rib for axis in AXES for rib in domes.ribs_along(axis)) if domes else ():
        assert domes
        moment, own, _ = actions.model.cuts(rib.axis, rib.serves) * actions.sizes[:, None]
        at, hogging = actions.model.stations(rib.axis), worst(-moment) - worst(moment)
        parts = (
            np.interp(at, one.at, one.shear) * w / np.ptp(one.strip.across) for one, w in strips_over(actions, rib)
        )
        Vu = np.max([worst(own), worst(-own), sum(parts, 0 * at)], axis=0)
        for low, high in domes.bare_lengths(rib):
            places = np.array([low, *at[(at > low) & (at < high)], high])
            shears = np.interp(places, at, Vu)
            place = float(places[shears.argmax()])
            tension: Face = "top" if np.interp(place, at, hogging) > 0 else "bottom"
            found.append(RibLength(rib, (low, high), float(shears.max()), place, tension))
    return tuple(found)


def plain_strength(domes: Domes, rib: Rib, As: float, d: float) -> float:
    """φVc with no stirrups. Ribs that are not joists are beams, which need stirrups sooner (9.6.3.1)."""
    m, web = domes.deck.materials, rib.width * d
    phivc = shear.PHI_SHEAR * shear.vc_without_stirrups(m, As / web, shear.size_effect(m, d))
    if domes.are_joists:
        return shear.JOIST_FACTOR * phivc * web
    is_shallow = shear.is_shallow(m, domes.deck.h, rib.width, domes.ribs.topping)
    return (phivc if is_shallow else min(phivc, shear.stirrup_threshold(m))) * web


def concrete_with_stirrups(domes: Domes, rib: Rib, d: float) -> float:
    """Vc, where there are at least the least stirrups."""
    return (
        shear.vc_with_stirrups(domes.deck.materials) * rib.width * d * (shear.JOIST_FACTOR if domes.are_joists else 1)
    )


def leaves(length: RibLength, head: tuple[Stretch, Stretch]) -> bool:
    """Whether it is the first length of a rib that runs out from a solid head."""
    along, across = head[length.rib.axis], head[1 - length.rib.axis]
    touches = min(abs(length.along[0] - along[1]), abs(length.along[1] - along[0])) < 1.0
    return touches and length.rib.faces[0] < across[1] and across[0] < length.rib.faces[1]
