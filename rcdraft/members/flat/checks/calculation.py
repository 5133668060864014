"""The working of a deck for its report, and its strips' moments by both methods."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from rcdraft.aci318 import flexure, loads
from rcdraft.aci318.shear import size_effect
from rcdraft.calculation import Calculation, Diagram, Quantity, Series, Step
from rcdraft.members.common.formulas import bending_steps, shear_root, strengths
from rcdraft.members.flat.actions.deck import DeckActions, Method
from rcdraft.members.flat.actions.envelope import StripActions
from rcdraft.members.flat.actions.transfer import TransferBand
from rcdraft.members.flat.checks.layers import Layers
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.problem.strips import Strip
from rcdraft.members.flat.problem.thickness import bays_of
from rcdraft.members.flat.steel import strengths_of
from rcdraft.structure.grid import AXES
from rcdraft.structure.line import FACES

METHODS: dict[Method, str] = {"direct": "direct design", "plate": "plate"}
_BANDS_WORKED = 4
Sections = Mapping[str, Mapping[str, float]]


def method_of(actions: DeckActions) -> str:
    reason = actions.beyond_direct
    return METHODS[actions.method] + (f". Direct design does not apply, since {reason}" if reason else "")


def _opening_steps(actions: DeckActions) -> Iterator[Step]:
    deck, work = actions.deck, Calculation({})
    yield Step("configuration", "Analysis of the slab on columns", method_of(actions), "8.2.1")
    bay = max(bays_of(deck), key=lambda one: one.least)
    work.known["ln"] = bay.ln, "length"
    title = f"Least thickness, in {bay.name}"
    yield work.step("sizes", title, (bay.least, "length"), f"Table {bay.clause}", f"{{ln}} / {bay.ln / bay.least:.3g}")
    yield work.step("sizes", "Thickness h", (deck.h, "length"))
    for table, body in zip(deck.tables, deck.bodies, strict=True):
        work.known |= {"D": (body.dead, "pressure"), "L": (body.live, "pressure")}
        qu: Quantity = loads.factored(body.dead, body.live), "pressure"
        yield work.step("loads", f"Factored load on {table.name}", qu, "5.3.1", "qu = max(1.4 {D}, 1.2 {D} + 1.6 {L})")


def _static_moments(actions: DeckActions, strip: Strip) -> Iterator[Step]:
    qu = loads.factored(*actions.direct.pressures.tolist())
    for number, span in enumerate(actions.direct.spans(strip.axis, strip.line), 1):
        known: dict[str, Quantity] = {"qu": (qu, "pressure"), "l2": (span.l2, "length"), "ln": (span.ln, "length")}
        title = "Static moment, shared as {:g}, {:g} and {:g}".format(*span.shares)
        work = Calculation(known, f"{strip.name} span {number}")
        yield work.step("analysis", title, (qu * span.Mo, "moment"), "318-14 8.10.3.2", "Mo = {qu} {l2} {ln}² / 8")


def _peaks(strips: Sequence[StripActions]) -> dict[str, float]:
    """By place, with the halves of a middle strip added."""
    found: dict[str, float] = {}
    for own, face in ((own, face) for own in strips for face in FACES):
        places = np.array([own.strip.place(x, face == "top") for x in own.at.tolist()])
        for where in dict.fromkeys(places.tolist()):
            found[where] = found.get(where, 0.0) + float(own.moments[face][places == where].max())
    return found


def both_methods(actions: DeckActions) -> dict[str, dict[str, float]]:
    """Each section's moment under gravity by both, where both apply."""
    if actions.beyond_direct:
        return {}
    direct, plate = (_peaks([actions.by(method, strip) for strip in actions.strips]) for method in METHODS)
    return {where: {"Mu_direct": direct.get(where, 0.0), "Mu_plate": moment} for where, moment in plate.items()}


def _section_steps(deck: Deck, where: str, one: Mapping[str, float]) -> Iterator[Step]:
    m, work = (
        deck.materials,
        Calculation({"Ag": (one["As_min_strip"] / flexure.least_slab_ratio(deck.materials), "area")}, where),
    )
    if "Mu_direct" in one:
        both = " / ".join(m.units.show(one[key], "moment") for key in ("Mu_direct", "Mu_plate"))
        yield Step("analysis", "Mu by direct design / by the plate", both, where=where)
    yield work.step("analysis", f"Mu on a width of {m.units.show(one['width'])}", (one["Mu_strip"], "moment"))
    least = work.step(
        "steel", "Least steel", (one["As_min_strip"], "area"), "8.6.1.1", f"{flexure.least_slab_ratio(m):.4g} {{Ag}}"
    )
    whole = {
        "Mu": "Mu_strip",
        "As_required": "As_required_strip",
        "As_provided": "As_strip",
        "phiMn": "phiMn_strip",
        "d": "d",
    }
    yield from bending_steps(m, flexure.CompressionZone(one["b"]), {key: one[of] for key, of in whole.items()}, least)


def _shear_steps(deck: Deck, where: str, one: Mapping[str, float]) -> Iterator[Step]:
    m, formula = deck.materials, shear_root(deck.materials, 2, 0.17)
    work = Calculation(strengths(m) | {"b": (one["width"], "length"), "d": (one["d"], "length")}, where)
    work.known |= {"As": (one["As_strip"], "area"), "λs": (size_effect(m, one["d"]), "number")}
    if m.code.since_2019:
        formula = f"min({{λs}} {shear_root(m, 8, 0.66)} ∛({{As}} / ({{b}} {{d}})), {shear_root(m, 5, 0.42)})"
    yield work.step("analysis", "One-way shear Vu", (one["Vu_strip"], "force"), "8.4.3")
    yield work.step(
        "checks", "One-way shear strength", (one["phiVc_strip"], "force"), "22.5.5.1", f"0.75 {formula} {{b}} {{d}}"
    )


def _band_steps(deck: Deck, band: TransferBand, one: Mapping[str, float]) -> Iterator[Step]:
    work = Calculation(strengths(deck.materials), band.name)
    work.known |= {"γf": (band.gamma_f, "number"), "Msc": (band.Msc, "moment"), "As": (one["As_strip"], "area")}
    work.known |= {key: (one[key], "length") for key in ("bslab", "b", "d")} | {"bo": (band.bo, "length")}
    work.known |= {"vuv": (band.vuv, "stress"), "αs": (10.0 * band.sides, "number")}
    yield work.step(
        "analysis", "Moment that the bars pass into the column", (band.Mu, "moment"), "8.4.2.2", "{γf} {Msc}"
    )
    if band.least:
        yield work.step(
            "steel", "Least steel over it", (band.least, "area"), "8.6.1.2", "5 {vuv} {bslab} {bo} / (0.75 {αs} {fy})"
        )
    formula = "{φ} {As} {fy} ({d} − {As} {fy} / (1.7 {f'c} {b}))"
    force, m = one["As_strip"] * deck.materials.fy, deck.materials
    work.known["φ"] = one["phiMn_strip"] / max(force * (one["d"] - force / (1.7 * m.fc * one["b"])), 1.0), "number"
    yield work.step("steel", "Strength of the bars in bslab", (one["phiMn_strip"], "moment"), "22.2", formula)


def _worked_strips(actions: DeckActions) -> list[Strip]:
    """Each way: those of the first line, and of the line with the greatest moment."""
    found = []
    for axis in AXES:
        own = actions.along(axis)
        heaviest = max(own, key=lambda strip: round(float(actions.strips[strip].moments["top"].max()), -3))
        found += [strip for strip in own if strip.line in (own[0].line, heaviest.line)]
    return found


def steps(actions: DeckActions, bands: Sequence[TransferBand], sections: Sections) -> Iterator[Step]:
    deck, worked = actions.deck, _worked_strips(actions)
    yield from _opening_steps(actions)
    for strip in (strip for strip in worked if strip.kind == "column" and actions.method == "direct"):
        yield from _static_moments(actions, strip)
    lines = tuple(f"{strip.label} {'xy'[strip.axis]} " for strip in worked)
    for where, one in sections.items():
        if where.startswith(lines):
            yield from (_section_steps if "Mu" in one else _shear_steps)(deck, where, one)
    for band in sorted(bands, key=lambda one: -round(one.Mu, -3))[:_BANDS_WORKED]:
        yield from _band_steps(deck, band, sections[band.name])


def diagrams(actions: DeckActions, layers: Layers) -> Iterator[Diagram]:
    """Sagging is up."""
    methods = [actions.method] if actions.beyond_direct else list(METHODS)
    for strip in _worked_strips(actions):
        own, series = actions.strips[strip], []
        for face, way in zip(FACES, (1, -1), strict=True):
            for method in methods:
                one = own if method == actions.method else actions.by(method, strip)
                counts = one.service != 0
                moments = (way * one.moments[face][counts]).tolist()
                series.append(Series(f"Mu, {face}, {METHODS[method]}", "demand", one.at[counts].tolist(), moments))
            layer = layers[face, strip.axis].near(strip.across)
            strength = strengths_of(
                actions.deck.materials, own.sections, face, layer.depth, layer.area(strip.across, own.at)
            )
            series.append(Series(f"φMn, {face}", "capacity", own.at.tolist(), (way * strength.phiMn).tolist()))
        half = "" if strip.side is None else f", the half towards {'-+'[strip.side]}{'yx'[strip.axis]}"
        title = f"Moments in the {strip.kind} strip of line {strip.label}{half}"
        yield Diagram(title, ("xy"[strip.axis], "length"), ("Mu", "moment"), tuple(series))
