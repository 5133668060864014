"""The record that checking a beam leaves: the figures it used, and its envelopes beside its strength."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Literal

import numpy as np

from rcdraft.aci318 import loads, shear
from rcdraft.aci318.code import Code
from rcdraft.analysis.actions import Actions
from rcdraft.analysis.envelope import Envelope
from rcdraft.analysis.frame import spread_load
from rcdraft.cage.model import Array
from rcdraft.calculation import Calculation, Diagram, Quantity, Series, Step
from rcdraft.loads.combinations import Transient
from rcdraft.members.common.combined import factored_steps
from rcdraft.members.common.formulas import bending_steps, least_beam_steel, shear_root, strengths
from rcdraft.members.flexural.checks.shear_strength import SpanShear
from rcdraft.members.flexural.checks.steel import Steel
from rcdraft.members.flexural.checks.working import by_coefficient, development_steps
from rcdraft.members.flexural.problem.beam import Beam, Flange
from rcdraft.structure.line import FACES, Face
from rcdraft.units import UNIT_WIDTH

_METHODS = {
    "frame": ("6.6", "stiffness sub-frame, with live load in whichever spans is worst"),
    "coefficients": ("6.5", "approximate moments and shears"),
    "given forces": ("", "factored forces as given"),
    "plate": ("6.6", "thin plate"),
}
_MOST_POINTS = 60  # of a curve, in one span


def grade_factor(code: Code) -> str:
    """The formula of the factor on a least depth."""
    return "(0.4 + {fy} / (100000 psi))" if code.us else "(0.4 + {fy} / (700 MPa))"


def _size_steps(beam: Beam) -> Iterator[Step]:
    m, line, problem = beam.materials, beam.line, beam.problem
    for support in line.supports:
        yield Step(
            "configuration", "Support", f"{support.kind}, {m.units.show(support.width)} long", where=support.name
        )
    for span in line.spans:
        yield Step("configuration", "Clear span ln", (span.clear, "length"), where=span.name)
    yield Step("configuration", "Concrete f'c", (m.fc, "stress"))
    yield Step("configuration", "Steel fy", (m.fy, "stress"))
    length, divisor = problem.governing_span
    inputs: dict[str, Quantity] = {"l": (length, "length"), "fy": (m.fy, "stress")}
    formula = f"{{l}} / {divisor:g} × {grade_factor(m.code)}"
    yield Step("sizes", "Least depth", (problem.least_depth, "length"), "Table 9.3.1.1", formula, inputs)
    yield Step("sizes", "Web width bw", (beam.b, "length"))
    yield Step("sizes", "Depth h", (beam.h, "length"))
    if problem.flange:
        yield flange_step(beam, problem.flange)


def flange_step(beam: Beam, flange: Flange) -> Step:
    clear = min(span.clear for span in beam.line.between_supports or beam.line.spans)
    lengths = {"bw": beam.b, "hf": beam.hf, "ln": clear, "sw": max(0.0, (flange.spacing or 0.0) - beam.b)}
    between = "{sw} / 2, " if flange.spacing else ""
    form = "{bw} + " + ("2 min(8 {hf}, %s{ln} / 8)" if flange.sides == 2 else "min(6 {hf}, %s{ln} / 12)") % between
    if flange.width:
        form, lengths["given"] = f"min({form}, {{given}})", max(beam.b, flange.width)
    work = Calculation({name: (length, "length") for name, length in lengths.items()})
    return work.step("sizes", "Flange width bf", (beam.bf, "length"), "6.3.2.1", form)


def _load_steps(beam: Beam, actions: Actions) -> Iterator[Step]:
    if beam.weight and actions.service:
        inputs: dict[str, Quantity] = {
            "γ": (beam.materials.unit_weight, "unit_weight"),
            "bw": (beam.b, "length"),
            "h": (beam.h, "length"),
            "hf": (beam.hf, "length"),
        }
        yield Step("loads", "Own weight", (beam.weight, "line_load"), formula="{γ} {bw} ({h} − {hf})", inputs=inputs)
    for span in actions.service.line.spans if actions.service else ():
        for load in span.points:
            title = f"Point load Pu, {beam.materials.units.show(load.x - span.x[0])} along"
            yield from factored_steps(title, load.dead, load.transient or Transient(load.live), "force", span.name)
        dead, live = spread_load(span)
        yield from factored_steps(
            "Line load wu, averaged", dead, span.transient or Transient(live), "line_load", span.name
        )
    clause, method = _METHODS[actions.envelope.method]
    yield Step("analysis", "Method", method, clause)


def coefficient_loads(envelope: Envelope, where: str, per_width: bool = False) -> Iterator[tuple[Quantity, float]]:
    """The factored loads and clear spans that 6.5.2 may have used at a span or support."""
    line = envelope.line
    places = {span.name: [span] for span in line.spans} | {
        s.name: [*filter(None, line.beside(s))] for s in line.supports
    }
    spans = places.get(where, []) if envelope.method == "coefficients" else []
    for span in spans:
        wu, clear = loads.factored(*spread_load(span)), sum(one.clear for one in spans) / len(spans)
        yield (wu / UNIT_WIDTH, "pressure") if per_width else (wu, "line_load"), clear


def _section_steps(beam: Beam, envelope: Envelope, where: str, found: Mapping[str, float]) -> Iterator[Step]:
    moment = Step("analysis", "Design moment Mu", (found["Mu"], "moment"), "9.4.2", where=where)
    yield by_coefficient(moment, coefficient_loads(envelope, where))
    if "Vu" in found:
        yield Step("analysis", "Design shear Vu", (found["Vu"], "force"), "9.4.3", where=where)
    if found["Mu"] and found["d"]:
        least = least_beam_steel(beam.materials, found["As_min"], found["d"], where)
        yield from bending_steps(beam.materials, beam.zone("bottom"), found, least)


def _shear_steps(beam: Beam, found: SpanShear) -> Iterator[Step]:
    """Between the two stirrups where most of the strength is used."""
    m, gap = beam.materials, int((found.Vu / found.phiVn.clip(min=1e-9)).argmax())
    Vu, phiVc, phiVn, Av, s = (float(of[gap]) for of in (found.Vu, found.phiVc, found.phiVn, found.Av, found.spacing))
    known: dict[str, Quantity] = {
        "bw": (beam.b, "length"), "d": (found.d, "length"), "Av": (Av, "area"), "s": (max(s, 1.0), "length"),
        "fyt": (m.fyt_for_shear, "stress"), "vc": (phiVc / (shear.PHI_SHEAR * beam.b * found.d), "stress"),
    }  # fmt: skip
    work = Calculation(strengths(m) | known, found.span.name)
    vc = f"× {shear_root(m, 2, 0.17)}" if np.isclose(known["vc"][0], shear.vc_with_stirrups(m)) else "{vc}"
    most = "8" if m.code.us else "0.66"
    total = "{φVc} + 0.75 {d} min({Av} {fyt} / {s}, " + most + " √{f'c} {bw})"
    yield work.step("checks", "Vu where the stirrups are most used", (Vu, "force"), "9.4.3")
    yield work.step("checks", "Concrete's share", (phiVc, "force"), "Table 22.5.5.1", f"φVc = 0.75 {vc} {{bw}} {{d}}")
    yield work.step("checks", "Shear strength φVn", (phiVn, "force"), "22.5.1.1", total)


def steps(
    steel: Steel, actions: Actions, sections: Mapping[str, Mapping[str, float]], shears: Mapping[str, SpanShear]
) -> Iterator[Step]:
    yield from _size_steps(steel.beam)
    yield from _load_steps(steel.beam, actions)
    for where, found in sections.items():
        yield from _section_steps(steel.beam, steel.envelope, where, found)
    for span in shears.values():
        yield from _shear_steps(steel.beam, span)
    yield from development_steps(steel)


def _thinned(x: Array, y: Array, spans: int) -> tuple[Array, Array]:
    """Evenly spaced stations, and those where the curve turns sharply."""
    keep = np.arange(len(x)) % max(1, len(x) // (_MOST_POINTS * spans)) == 0
    keep[1:-1] |= np.abs(np.diff(y, 2)) > 0.002 * np.abs(y).max(initial=1.0)
    keep[-1] = True
    return x[keep], y[keep]


def _packed(values: Array) -> Sequence[float]:
    """In a quarter of the memory that a list takes, which tells in a building of hundreds of beams."""
    return array("d", values.tolist())


def diagrams(steel: Steel, phiMn: Mapping[Face, Array], shears: Mapping[str, SpanShear]) -> tuple[Diagram, Diagram]:
    """Sagging is positive."""
    envelope, spans = steel.envelope, len(shears)

    def series(name: str, kind: Literal["demand", "capacity"], x: Array, y: Array) -> Series:
        x, y = _thinned(x, y, spans)
        return Series(name, kind, _packed(x), _packed(y))

    moments = []
    for face, sign in zip(FACES, (1, -1), strict=True):
        moments.append(series(f"Mu, {face}", "demand", envelope.x, sign * envelope.moments(face)))
        moments.append(series(f"φMn, {face} bars", "capacity", envelope.x, sign * phiMn[face]))
    x = np.array([end for found in shears.values() for pair in pairwise(found.bounds) for end in pair])
    Vu, phiVn = (
        np.concatenate([getattr(found, name).repeat(2) for found in shears.values()]) for name in ("Vu", "phiVn")
    )
    forces = Series("Vu", "demand", _packed(x), _packed(Vu)), Series("φVn", "capacity", _packed(x), _packed(phiVn))
    return (
        Diagram("Moment", ("x", "length"), ("M", "moment"), tuple(moments), along=True),
        Diagram("Shear", ("x", "length"), ("V", "force"), forces, along=True),
    )
