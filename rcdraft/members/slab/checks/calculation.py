"""The record that a slab's calculation leaves."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from rcdraft.aci318 import deflection, flexure
from rcdraft.analysis.frame import spread_load
from rcdraft.calculation import Quantity, Step
from rcdraft.loads.combinations import Transient
from rcdraft.members.common.combined import factored_steps
from rcdraft.members.common.formulas import bending_steps, least_beam_steel
from rcdraft.members.flexural.checks.calculation import coefficient_loads, flange_step, grade_factor
from rcdraft.members.flexural.checks.working import by_coefficient, development_steps, slab_shear_step
from rcdraft.members.flexural.problem.beam import least_depth_of
from rcdraft.members.slab.checks.steel import StripSteel
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.members.slab.problem.table import SlabLoads
from rcdraft.project.model.slabs import SlabTable
from rcdraft.units import UNIT_WIDTH, Measure

PER_WIDTH: dict[Measure, Measure] = {"moment": "strip_moment", "force": "strip_force", "area": "strip_area"}


def opening_steps(strip: Strip, table: SlabTable, found: SlabLoads, method: str) -> Iterator[Step]:
    """Configuration, thickness, loads and the choice of analysis."""
    m = strip.materials
    for span in strip.line.spans:
        yield Step("configuration", "Clear span ln", (span.clear, "length"), where=span.name)
    longest = max(strip.line.spans, key=lambda span: least_depth_of(strip.line, span, m, solid_slab=not strip.ribs))
    clause, divisors = ("9.3.1.1", deflection.BEAM_DIVISORS) if strip.ribs else ("7.3.1.1", deflection.SLAB_DIVISORS)
    formula = f"{{l}} / {divisors[strip.line.continuous_ends(longest)]:g} × {grade_factor(m.code)}"
    terms: dict[str, Quantity] = {"l": (longest.length_for_deflection, "length"), "fy": (m.fy, "stress")}
    yield Step("sizes", "Least thickness", (strip.h_min, "length"), f"Table {clause}", formula, terms)
    yield Step("sizes", "Thickness h", (strip.h, "length"))
    if strip.ribs:
        yield Step("sizes", "Joist construction", "yes" if strip.is_joist else "no: the ribs are beams", "9.8.1")
    if strip.problem.flange:
        yield flange_step(strip, strip.problem.flange)
    yield Step("loads", "Own weight, with blocks" if strip.ribs else "Own weight", (found.own, "pressure"))
    for span, more in zip(strip.line.spans, found.solid_ends, strict=False):
        if more:
            yield Step(
                "loads", "Solid ends and cross ribs, as a mean over the span", (more, "pressure"), where=span.name
            )
    for layer in table.finishes:
        inputs: dict[str, Quantity] = {"t": (layer.thickness, "length"), "γ": (layer.unit_weight, "unit_weight")}
        weight: Quantity = (layer.thickness * layer.unit_weight, "pressure")
        yield Step("loads", f"Finish {layer.name}".strip(), weight, formula="{t} {γ}", inputs=inputs)
    measure: Measure = "line_load" if strip.ribs else "pressure"
    for span in strip.line.spans:
        (dead, live), scale = spread_load(span), 1 if strip.ribs else 1 / UNIT_WIDTH
        transient = (span.transient or Transient(live)).times(scale)
        yield from factored_steps("Factored load wu", dead * scale, transient, measure, span.name)
    yield Step("analysis", "Method", method)


def steel_steps(strip: Strip, where: str, found: Mapping[str, float], clause: str = "7.6.1.1") -> Iterator[Step]:
    """`clause` is that of a solid slab's least steel."""
    m = strip.materials
    if not (found["Mu"] and found["d"]):
        return
    if strip.ribs:
        least = least_beam_steel(m, found["As_min"], found["d"], where)
    else:
        formula, h = f"{flexure.least_slab_ratio(m):.4g} {{h}}", strip.h
        least = Step(
            "steel", "Least steel", (found["As_min"], "strip_area"), clause, formula, {"h": (h, "length")}, where
        )
    yield from bending_steps(m, strip.zone("bottom"), found, least, per_width=not strip.ribs)


def shear_step(strip: Strip, where: str, found: Mapping[str, float]) -> Step:
    if strip.ribs:
        return Step("checks", "Shear strength φVc", (found["phiVc"], "force"), "Table 22.5.5.1", where=where)
    return slab_shear_step(strip.materials, found["phiVc"], found["d_shear"], where)


def section_steps(steel: StripSteel, sections: Mapping[str, Mapping[str, float]]) -> Iterator[Step]:
    strip = steel.strip
    moment, force, _ = (kind if strip.ribs else per_width for kind, per_width in PER_WIDTH.items())
    chapter = "9" if strip.ribs else "7"
    for where, found in sections.items():
        step = Step("analysis", "Design moment Mu", (found["Mu"], moment), f"{chapter}.4.2", where=where)
        yield by_coefficient(step, coefficient_loads(steel.envelope, where, per_width=not strip.ribs))
        yield from steel_steps(strip, where, found)
        if "Vu" in found:
            yield Step("analysis", "Design shear Vu", (found["Vu"], force), f"{chapter}.4.3", where=where)
            yield shear_step(strip, where, found)
        if "phiVn" in found:
            yield Step("checks", "With stirrups, φVn", (found["phiVn"], force), "22.5.8.5.3", where=where)
    yield from development_steps(steel, hooks=False)
