"""The record that checking a strip footing leaves. Forces are for a unit length of it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from rcdraft.aci318 import flexure, shear
from rcdraft.calculation import Calculation, Diagram, Quantity, Series, Step
from rcdraft.members.common.combined import factored_steps
from rcdraft.members.common.formulas import bending_steps, shear_root, strengths
from rcdraft.members.strip_footing import actions
from rcdraft.members.strip_footing.problem.strip import Strip
from rcdraft.units import UNIT_WIDTH


def _soil_steps(strip: Strip, work: Calculation, v: Mapping[str, float]) -> Iterator[Step]:
    p = strip.problem
    work.known |= {
        "qa": (p.bearing, "pressure"), "wc": (p.materials.unit_weight, "unit_weight"),
        "ws": (p.soil_weight, "unit_weight"), "fill": (max(0.0, p.depth - strip.h), "length"),
        "w": (max(actions.load(strip, case) for case in p.service) / UNIT_WIDTH, "line_load"),
        "wu": (max(actions.load(strip, case) for case in p.factored) / UNIT_WIDTH, "line_load"),
    }  # fmt: skip
    for title, name in (("Width B", "B"), ("Thickness h", "h"), ("Wall's thickness t", "t")):
        yield work.step("sizes", title, work.known[name])
    yield work.step(
        "sizes", "Net allowable pressure", (v["q_net"], "pressure"), "13.3.1.1", "qnet = {qa} − {wc} {h} − {ws} {fill}"
    )
    is_even = strip.is_tied or not any(actions.turning(strip, case) for case in p.factored)
    stem = ", with the stem's weight" * strip.is_tied
    yield work.step("loads", f"Service load w{stem}", work.known["w"], "ASCE 7 2.4")
    yield work.step("loads", "Service pressure", (v["q"], "pressure"), "13.3.1.1", "q = {w} / {B}" * is_even)
    factored, governing = factored_steps("Factored load", p.dead, p.transient, "line_load", work.where)
    yield from (replace(factored, formula=f"wu = {factored.formula}"), governing)
    work.known["qu"] = v["qu"], "pressure"
    yield work.step("loads", f"Factored pressure{stem}", work.known["qu"], "5.3.1", "qu = {wu} / {B}" * is_even)


def _strength_steps(strip: Strip, work: Calculation, one: Mapping[str, float], thickness: str) -> Iterator[Step]:
    m = strip.problem.materials
    work.known |= {"d": (one["d"], "length"), "ρ": (one["As_provided"] / (UNIT_WIDTH * one["d"]), "number")}
    formula = f"{flexure.least_slab_ratio(m):.4g} {{{thickness}}}"
    least = work.step("steel", "Least steel", (one["As_min"], "strip_area"), "7.6.1.1", formula)
    yield from bending_steps(m, flexure.CompressionZone(UNIT_WIDTH), one, least, per_width=True)
    formula = (
        f"min({shear_root(m, 8, 0.66)} ∛{{ρ}}, {shear_root(m, 5, 0.42)})"
        if m.code.since_2019
        else shear_root(m, 2, 0.17)
    )
    vc = one["phiVc"] / (shear.PHI_SHEAR * UNIT_WIDTH * one["d"])
    yield work.step("checks", "Shear stress of the concrete", (vc, "stress"), "Table 22.5.5.1", f"vc = {formula}")
    yield work.step(
        "checks", "One-way shear strength", (one["phiVc"], "strip_force"), "22.5.5.1", "φVc = 0.75 {vc} {d}"
    )


def _toe_steps(strip: Strip, work: Calculation, one: Mapping[str, float]) -> Iterator[Step]:
    p = strip.problem
    is_even = strip.is_tied or not any(actions.turning(strip, case) for case in p.factored)
    formula = "" if strip.is_tied else "c = ({B} − {t}) / 2" if p.wall_fc else "c = {B} / 2 − {t} / 4"
    work.known |= {"c": (actions.overhang(strip), "length"), "d": (one["d"], "length")}
    yield work.step("analysis", "Toe, from the critical section", work.known["c"], "13.2.7.1", formula)
    yield work.step("analysis", "Moment", (one["Mu"], "strip_moment"), "13.2.7.1", "Mu = {qu} {c}² / 2" * is_even)
    formula = "Vu = {qu} ({c} − {d})" * (is_even and one["Vu"] > 0)
    yield work.step("analysis", "Shear at d from it", (one["Vu"], "strip_force"), "13.2.7.2", formula)
    yield from _strength_steps(strip, work, one, "h")


def _stem_steps(strip: Strip, work: Calculation, one: Mapping[str, float]) -> Iterator[Step]:
    lengths = {
        "e": sum(strip.edges) / 2,
        "z": strip.problem.depth - strip.slab / 2,
        "ts": strip.stem[1] - strip.stem[0],
    }
    work.known |= {name: (length, "length") for name, length in lengths.items()}
    yield work.step("analysis", "From the wall's centre to the footing's, e", work.known["e"])
    yield work.step("analysis", "From the tie to the underside, z", work.known["z"])
    yield work.step("analysis", "Force in the tie", (one["Vu"], "strip_force"), formula="Hu = {wu} {e} / {z}")
    formula = "Mu = {Hu} ({z} − {h})" * (one["Mu"] > 0)
    yield work.step("analysis", "Moment at the stem's foot", (one["Mu"], "strip_moment"), formula=formula)
    yield from _strength_steps(strip, work, one, "ts")


def steps(strip: Strip, found: Mapping[str, Mapping[str, float]]) -> Iterator[Step]:
    sizes: dict[str, Quantity] = {
        "B": (strip.width, "length"),
        "h": (strip.h, "length"),
        "t": (strip.problem.wall, "length"),
    }
    work = Calculation(strengths(strip.problem.materials) | sizes)
    yield from _soil_steps(strip, work, found["footing"])
    for where, part in (("x", _toe_steps), ("stem", _stem_steps)):
        if where in found:
            yield from part(strip, Calculation(dict(work.known), where), found[where])


def diagrams(strip: Strip) -> Iterator[Diagram]:
    worst = max((actions.pressure(strip, case) for case in strip.problem.service), key=lambda one: one.greatest)
    series = (
        Series("Service", "demand", strip.edges, [worst.at(edge, 0.0) for edge in strip.edges]),
        Series("Net allowable", "capacity", strip.edges, [actions.net_allowable(strip)] * 2),
    )
    yield Diagram("Soil pressure", ("x", "length"), ("q", "pressure"), series)
