"""Every check of a deck but punching at its supports, measured on its cage."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from rcdraft.aci318 import loads, placing, shear, two_way
from rcdraft.cage.contact import deepest_into
from rcdraft.cage.model import BarSet, Cage
from rcdraft.checks import Rule
from rcdraft.members.common import fixing
from rcdraft.members.flat.actions.deck import DeckActions
from rcdraft.members.flat.actions.transfer import TransferBand
from rcdraft.members.flat.checks.deflection import check_deflection
from rcdraft.members.flat.checks.findings import Findings
from rcdraft.members.flat.checks.layers import Layers, layers_of
from rcdraft.members.flat.checks.placing import check_integrity, check_placing
from rcdraft.members.flat.checks.ribs import check_waffle
from rcdraft.members.flat.checks.seismic import check_frame_strips
from rcdraft.members.flat.checks.strength import check_band, check_strips
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.problem.domes import domes_of
from rcdraft.members.floor.checks.punching import critical_perimeter
from rcdraft.structure.grid import AXES
from rcdraft.structure.profile import Pair

_UNDER_A_LOAD = Rule(
    "load-punching", "22.6.5.2", "force",
    "The load punches with Vu = {demand}, and the concrete gives {capacity}.",
    "Give the load a larger base with size, make the slab thicker, or put a beam under it.",
)  # fmt: skip


def _under_loads(deck: Deck, layers: Layers, found: Findings) -> None:
    m, d = deck.materials, sum(layers["bottom", axis].depth for axis in AXES) / 2
    for load in (load for load in deck.floor.loads.on_slabs if load.concentrated):
        bo, sides = critical_perimeter(deck.sized, load, d, two_way.reach_of_openings(m.code, deck.h))
        beta = max(map(load.size, AXES)) / min(map(load.size, AXES))
        strength = shear.PHI_SHEAR * two_way.punching_stress(m, beta, sides, d, bo) * bo * d if bo else 0.0
        where, point = (
            f"{deck.floor.panel_name(deck.floor.panel_at[load.cell])} under {load.name}",
            (load.middle(0), load.middle(1)),
        )
        found.check(_UNDER_A_LOAD, where, loads.factored(load.dead, load.live), strength, point)


def _fixing(deck: Deck, cage: Cage, found: Findings) -> None:
    m, points = deck.materials, dict[str, Pair]()
    x, y = deck.concrete.representative_point().coords[0]

    def locate(point: Sequence[float]) -> tuple[str, None]:
        points[name := deck.floor.panel_name(deck.panel_near(point[0], point[1]))] = point[0], point[1]
        return name, None

    def cover(bars: BarSet) -> float:
        return fixing.needed_cover(m, deck.cover, bars)

    for check in fixing.fixing_checks(cage, m.units, cover, deck.practice.stock_length, locate, "slab"):
        found.add(check, points.get(check.where, (x, y)))
    found.check(
        fixing.LEAST_COVER, "slab", max(placing.slab_cover(m.code), placing.exposed_cover(m)), deck.cover, (x, y)
    )


def _among_columns(deck: Deck, cage: Cage, uprights: Sequence[tuple[float, float, float]], found: Findings) -> None:
    if uprights:
        shafts = np.array([((x, y, -deck.h), (x, y, 0.0)) for x, y, _ in uprights])
        depth, at = deepest_into(cage.bars, shafts, np.array([radius for _, _, radius in uprights]))
        x, y, _ = at if depth else uprights[0]
        found.check(fixing.JOINT_CLASH, "columns", depth, fixing.CHORD_ERROR, (x, y))


def inspect_deck(
    actions: DeckActions, cage: Cage, bands: Sequence[TransferBand], uprights: Sequence[tuple[float, float, float]]
) -> tuple[Findings, Layers]:
    """`uprights` has the x, y and radius of the columns' bars."""
    deck, found = actions.deck, Findings(actions.deck.materials.units)
    layers = layers_of(deck, cage.bars, found)
    check_strips(actions, layers, found)
    for own in actions.strips.values():
        check_placing(deck, own, layers, found)
    for band in bands:
        check_band(deck, band, layers, found)
    check_frame_strips(actions, bands, layers, found)
    check_integrity(deck, layers, uprights, found)
    if domes := domes_of(deck):
        check_waffle(actions, domes, layers, cage.bars, found)
    check_deflection(actions, layers, found)
    _under_loads(deck, layers, found)
    _fixing(deck, cage, found)
    _among_columns(deck, cage, uprights, found)
    return found, layers
