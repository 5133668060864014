"""A deck's thickness against the tables, or else its sag: that of the plate, on the cracked stiffness of its strips."""

from __future__ import annotations

import math

import numpy as np

from rcdraft.aci318 import deflection
from rcdraft.analysis.frame import DEAD
from rcdraft.calculation import Calculation
from rcdraft.checks import Rule
from rcdraft.members.flat.actions.deck import DeckActions
from rcdraft.members.flat.actions.envelope import StripActions
from rcdraft.members.flat.checks.findings import Findings
from rcdraft.members.flat.checks.layers import Layers
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.problem.flanged import flanged_section
from rcdraft.members.flat.problem.thickness import Bay, bays_of
from rcdraft.structure.floor import PANEL_SIDES
from rcdraft.structure.grid import AXES
from rcdraft.structure.line import Face
from rcdraft.structure.opening import Rectangle

_THICKEN = "Thicken the slab, or add drops or edge beams."
_LIVE = Rule(
    "deflection-live", "24.2.2", "length", "Live load deflects it by {demand}, and {capacity} is allowed.", _THICKEN
)
_LONG_TERM = Rule(
    "deflection-long-term", "24.2.2", "length",
    "After what it carries is attached, it deflects by {demand}, and {capacity} is allowed.", _THICKEN,
)  # fmt: skip
_ROOT = 500.0  # a cantilever cracks within so much of its line of supports


def _stiffness_kept(deck: Deck, own: StripActions, layers: Layers, index: int) -> float:
    """24.2.3.5: Ie over Ig at a station, with every panel loaded."""
    m, Ma, b = deck.materials, float(own.service[index]), float(own.sections.width[index])
    face: Face = "bottom" if Ma > 0 else "top"
    layer, h = layers[face, own.strip.axis].near(own.strip.across), float(own.sections.gross[index]) / b
    steel = m.Es / m.Ec * float(layer.crossing(own.at[[index]])[0] @ layer.within(own.strip.across))
    d, Ig, yt = layer.depth + (h - deck.h) * (face == "top"), b * h**3 / 12, h / 2
    if (web := float(own.sections.web[index])) < b:
        inertia, centroid = flanged_section(deck.h, deck.bodies[0].flange, web / b)
        d, Ig = layer.depth, b * inertia
        b, yt = (max(web, 1.0), centroid) if face == "top" else (b, deck.h - centroid)
    c = (math.sqrt(steel**2 + 2 * b * steel * d) - steel) / b
    Icr = max(b * c**3 / 3 + steel * (d - c) ** 2, 1e-3 * Ig)
    return deflection.effective_inertia(m, abs(Ma), deflection.cracking_moment(m, Ig, yt), Ig, Icr) / Ig


def _softening(actions: DeckActions, bay: Bay, layers: Layers) -> float:
    """Ig over Ie: the mean of a bay's strips, by the moment that each has, along the axis that cracks more."""
    found = [1.0]
    for axis in AXES if bay.projects is None else (bay.projects,):
        (start, end), (low, high), ratios, weights = bay.area[axis], bay.area[1 - axis], [], []
        for strip in (one for one in actions.along(axis) if one.across[0] < high and low < one.across[1]):
            own, past = actions.strips[strip], _ROOT * (bay.projects is not None)
            within = (own.at > start - past) & (own.at < end + past)
            first = within & (own.at < (start + end) / 2)
            parts = (own.service * within, -own.service * first, -own.service * (within & ~first))
            middle, *ends = (
                _stiffness_kept(actions.deck, own, layers, int(p.argmax())) if p.max() > 0 else None for p in parts
            )
            held = [one for one in ends if one is not None]
            if middle is None or bay.projects is not None:
                kept = min(held, default=1.0)
            else:  # 24.2.3.6
                kept = (middle + sum(held) / len(held)) / 2 if held else middle
            ratios.append(1 / kept)
            weights.append(float(np.abs(own.service * within).max()) + 1.0)
        found += [float(np.average(ratios, weights=weights))] if ratios else []
    return max(found)


def _places(bay: Bay) -> list[tuple[Rectangle, float]]:
    """Each with its span: the whole bay, and each side of one that is no cantilever."""
    found = [(bay.area, bay.span)]
    for axis, side in PANEL_SIDES if bay.projects is None else ():
        line, along = (bay.area[axis][side],) * 2, bay.area[1 - axis]
        found.append(((along, line) if axis else (line, along), along[1] - along[0]))
    return found


def _computed(actions: DeckActions, bay: Bay, layers: Layers, found: Findings) -> None:
    softening, share = _softening(actions, bay, layers), actions.deck.sized.slabs[bay.panel.slab].sustained
    factor, point, sags = deflection.long_term_factor(0.0), (sum(bay.area[0]) / 2, sum(bay.area[1]) / 2), []
    for area, span in _places(bay):
        cases = actions.model.sags(area) * actions.sizes[:, None]
        if cases.size:
            dead, live = cases[DEAD], cases[1:].clip(min=0).sum(axis=0)
            later = softening * (factor * (dead + share * live) + live)
            worst = int(later.argmax())
            sags.append((float(later[worst]), span, float(dead[worst]), float(live[worst])))
            found.check(_LIVE, bay.name, softening * live.max(), span / deflection.LIVE_LOAD_LIMIT, point)
            found.check(_LONG_TERM, bay.name, max(0.0, later[worst]), span / bay.limit, point)
    for sag, span, on_dead, on_live in sorted(sags, key=lambda one: one[0] / one[1])[-1:]:
        work = Calculation({"δD": (on_dead, "length"), "δL": (on_live, "length"), "l": (span, "length")}, bay.name)
        work.known |= {"k": (softening, "number"), "s": (share, "number"), "λ": (factor, "number")}
        title = "Later deflection, from the plate's elastic ones and k = Ig / Ie"
        found.steps.append(work.step("checks", title, (sag, "length"), "24.2.4", "{k} ({λ} ({δD} + {s} {δL}) + {δL})"))
        found.steps.append(
            work.step("checks", "Its limit", (span / bay.limit, "length"), "24.2.2", f"{{l}} / {bay.limit:g}")
        )


def check_deflection(actions: DeckActions, layers: Layers, found: Findings) -> None:
    deck = actions.deck
    for bay in bays_of(deck):
        if bay.must_compute(deck.h):
            _computed(actions, bay, layers, found)
        else:
            words = "From {demand} thick its deflection need not be computed, and it is {capacity}."
            point = sum(bay.area[0]) / 2, sum(bay.area[1]) / 2
            found.check(Rule("least-thickness", bay.clause, "length", words), bay.name, bay.least, deck.h, point)
