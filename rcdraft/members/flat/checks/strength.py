"""The strength of a deck's strips in bending and one-way shear, and of the bands over its columns."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from rcdraft.aci318 import flexure, shear
from rcdraft.cage.model import Array
from rcdraft.checks import Rule
from rcdraft.members.flat.actions.deck import DeckActions
from rcdraft.members.flat.actions.envelope import StripActions
from rcdraft.members.flat.actions.transfer import TransferBand
from rcdraft.members.flat.checks.findings import Findings, point_on
from rcdraft.members.flat.checks.layers import Layers
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.steel import Layer, needed_steel, strengths_of
from rcdraft.structure.line import FACES
from rcdraft.units import UNIT_WIDTH

_THICKEN = "Thicken the slab, or add drops; if its bars are given, give more."
_FLEXURE = Rule("flexure", "8.5.1.1", "moment", "Mu is {demand}, and the design strength is {capacity}.", _THICKEN)
_STRAIN = Rule(
    "ductility", "8.3.3.1", "number", "The bars must reach a strain of {demand}, and reach {capacity}.",
    "Thicken the slab, or add drops.",
)  # fmt: skip
_SHEAR = Rule("shear", "8.5.1.1", "force", "Vu is {demand}, and the concrete gives {capacity}.", "Thicken the slab.")
_TRANSFER = Rule(
    "moment-transfer", "8.4.2.2", "moment",
    "The bars over the column must pass {demand} into it, and their design strength is {capacity}.",
    "Thicken the slab, add drops or an edge beam, or widen the column.",
)  # fmt: skip
_OVER_A_COLUMN = Rule(
    "steel-over-column", "8.6.1.2", "area",
    "The shear at the column asks for {demand} over it, and there is {capacity}.",
    _THICKEN,
)  # fmt: skip


def _balanced_by_bars(deck: Deck, own: StripActions, top: Layer, bottom: Layer) -> Array:
    """The top steel that a waffle's bottom bars balance in compression, when it has the least strain allowed."""
    m, crushing = deck.materials, flexure.CRUSHING_STRAIN
    c = top.depth * crushing / (crushing + flexure.least_beam_strain(m))
    stress = min(m.fy, m.Es * crushing * (c - deck.h + bottom.depth) / c) - 0.85 * m.fc
    return np.asarray(bottom.developed(own.at) @ bottom.within(own.strip.across) * max(0.0, stress) / m.fy)


def _bending(deck: Deck, own: StripActions, layer: Layer, bottom: Layer, found: Findings) -> None:
    """A middle strip's section is the sum of its two halves."""
    m, strip, Mu = deck.materials, own.strip, own.moments[layer.face]
    area, present = layer.area(strip.across, own.at), layer.crossing(own.at) @ layer.within(strip.across)
    if deck.tables[0].ribs and layer.face == "top":
        present = (present - _balanced_by_bars(deck, own, layer, bottom)).clip(0)
    needed = needed_steel(m, own.sections, layer.face, layer.depth, Mu)
    strength, laid = (strengths_of(m, own.sections, layer.face, layer.depth, steel) for steel in (area, present))
    by_place: dict[str, list[int]] = defaultdict(list)
    for index in np.flatnonzero(Mu).tolist():
        by_place[strip.place(own.at[index], layer.face == "top")].append(index)
    for where, indices in by_place.items():
        worst, peak = (indices[int(one[indices].argmax())] for one in (Mu / strength.phiMn.clip(1.0), Mu))
        point = point_on(strip.axis, float(own.at[worst]), sum(strip.across) / 2)
        found.check(_FLEXURE, where, Mu[worst], strength.phiMn[worst], point)
        found.check(_STRAIN, where, flexure.least_beam_strain(m), min(laid.strain[peak], 1.0), point)
        sums = {
            "width": own.sections.width[peak], "b": strength.b[peak], "Mu_strip": Mu[peak],
            "phiMn_strip": strength.phiMn[peak], "As_strip": area[peak], "As_required_strip": needed[peak],
            "As_min_strip": flexure.least_slab_ratio(m) * own.sections.gross[peak],
        }  # fmt: skip
        before = found.sections.get(where, {})
        section = {key: before.get(key, 0.0) + float(value) for key, value in sums.items()}
        per_width = {
            "Mu": "Mu",
            "phiMn": "phiMn",
            "As_provided": "As",
            "As_required": "As_required",
            "As_min": "As_min",
        }
        section |= {key: UNIT_WIDTH * section[f"{of}_strip"] / section["width"] for key, of in per_width.items()}
        found.sections[where] = section | {"d": float(strength.d[peak])}


def _one_way_shear(deck: Deck, frame: Sequence[StripActions], layers: Layers, found: Findings) -> None:
    """Across the whole width that a line of supports carries, from d past their faces."""
    m, axis, at = deck.materials, frame[0].strip.axis, frame[0].at
    across = frame[0].strip.across[0], frame[-1].strip.across[1]
    faces = [layers[face, axis].near(across) for face in FACES]
    d, counts = min(face.depth for face in faces), np.ones(len(at), bool)
    for hold in (hold for own in frame for hold in own.strip.holds):
        counts &= (at < hold.faces[0] - d) | (at > hold.faces[1] + d)
    Vu: Array = np.sum([own.shear for own in frame], axis=0) * counts
    b: Array = np.sum([own.sections.width for own in frame], axis=0)
    bottom, top = (face.crossing(at) @ face.within(across) for face in faces)
    area = np.where((np.sum([own.service for own in frame], axis=0) < 0) & (top > 0), top, bottom)
    vc = [shear.vc_without_stirrups(m, rho, shear.size_effect(m, d)) for rho in (area / (b.clip(1.0) * d)).tolist()]
    phiVc = shear.PHI_SHEAR * np.array(vc) * b * d
    worst, where = int((Vu / phiVc.clip(1.0)).argmax()), f"{frame[0].strip.label} {'xy'[axis]} shear"
    found.check(_SHEAR, where, Vu[worst], phiVc[worst], point_on(axis, float(at[worst]), sum(across) / 2))
    values = {"Vu_strip": Vu[worst], "phiVc_strip": phiVc[worst], "width": b[worst], "As_strip": area[worst], "d": d}
    found.sections[where] = {key: float(value) for key, value in values.items()}


def check_strips(actions: DeckActions, layers: Layers, found: Findings) -> None:
    frames: dict[tuple[int, int], list[StripActions]] = defaultdict(list)
    for strip, own in actions.strips.items():
        frames[strip.axis, strip.line].append(own)
        near = {face: layers[face, strip.axis].near(strip.across) for face in FACES}
        for layer in near.values():
            _bending(actions.deck, own, layer, near["bottom"], found)
    # A waffle's shear is checked rib by rib.
    for frame in () if actions.deck.tables[0].ribs else frames.values():
        _one_way_shear(actions.deck, frame, layers, found)


def check_band(deck: Deck, band: TransferBand, layers: Layers, found: Findings) -> None:
    m, layer, point = deck.materials, layers["top", band.axis].near(band.across), deck.sized.column_centre(band.node)
    area = layer.area(band.across, band.at)
    strength = strengths_of(m, band.sections, "top", layer.depth, area)
    worst = int(strength.phiMn.argmin())
    found.check(_TRANSFER, band.name, band.Mu, strength.phiMn[worst], point)
    if band.least:
        found.check(_OVER_A_COLUMN, band.name, band.least, area.min(), point)
    found.sections[band.name] = {
        "bslab": float(band.sections.width[worst]), "gamma_f": band.gamma_f, "Msc": band.Msc, "Mu_strip": band.Mu,
        "phiMn_strip": float(strength.phiMn[worst]), "As_strip": float(area[worst]), "As_min_strip": band.least,
        "b": float(strength.b[worst]), "d": float(strength.d[worst]),
    }  # fmt: skip
