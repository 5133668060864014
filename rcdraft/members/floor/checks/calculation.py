"""The record that the calculation of a floor's slab leaves."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping

from rcdraft.aci318 import loads, two_way
from rcdraft.analysis.floor_loads import panel_case
from rcdraft.analysis.stiffness import alpha_fm
from rcdraft.calculation import Calculation, Quantity, Stage, Step
from rcdraft.members.common.combined import factored_steps
from rcdraft.members.flexural.checks.working import by_coefficient
from rcdraft.members.slab.checks.calculation import PER_WIDTH, shear_step, steel_steps
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.structure.band import is_two_way, section_name
from rcdraft.structure.floor import Panel
from rcdraft.structure.grid import AXES
from rcdraft.structure.sized_floor import SizedFloor
from rcdraft.units import UNIT_WIDTH, Measure

_ROWS: tuple[tuple[Stage, str, str, Measure, str], ...] = (
    ("analysis", "The panel's moment Mu", "Mu", "moment", ""),
    ("analysis", "Mu by the coefficients, to compare", "Mu_coefficients", "moment", ""),
    ("analysis", "Design moment, with the neighbour's", "Mu_design", "moment", ""),
    ("analysis", "Design shear Vu", "Vu", "force", ""),
)


def panel_steps(
    sized: SizedFloor, least: Mapping[Panel, float], strip: Strip, plated: Collection[Panel], method: str
) -> Iterator[Step]:
    """`least` has the slab's panels, each with its least thickness."""
    body = sized.slabs[next(iter(least)).slab]
    for panel, h_min in least.items():
        where, both = sized.floor.panel_name(panel), is_two_way(sized, panel)
        if both:
            kind, table = "two-way", "8.3.1.2"
        else:
            kind = "corner" if panel.corner else "cantilever" if sized.is_cantilever(panel) else "one-way"
            table = "9.3.1.1" if strip.ribs else "7.3.1.1"
        yield Step("configuration", "Panel", kind, where=where)
        for axis in sized.spans_along(panel):
            yield Step(
                "configuration", f"Clear span in {'xy'[axis]}", (sized.clear(panel, axis), "length"), where=where
            )
        if both:
            yield Step("sizes", "Stiffness of supports αfm", (alpha_fm(sized, panel), "number"), "8.3.1.2", where=where)
        if both and panel not in plated:
            case, m = panel_case(sized, panel)
            yield Step("analysis", "Coefficients of ACI 318-63, method 3", f"case {case}, m = {m:.3f}", where=where)
        yield Step("sizes", "Least thickness", (h_min, "length"), f"Table {table}", where=where)
        for load in sized.floor.loads_on(panel):
            yield Step("loads", f"{load.name}, dead load in all", (load.dead, "force"), where=where)
            if load.live:
                yield Step("loads", f"{load.name}, live load in all", (load.live, "force"), where=where)
        for hole in sized.floor.holes_in(panel):
            how = "left out of the plate, and its cut bars replaced" if hole.large else "small: cut bars replaced"
            yield Step("configuration", f"Opening {hole.name}", how, "8.5.4", where=where)
    yield Step("sizes", "Thickness h", (body.thickness, "length"))
    yield Step("loads", "Own weight", (body.own, "pressure"))
    yield Step("loads", "Finishes and other dead load", (body.dead - body.own, "pressure"))
    yield from factored_steps("Factored load wu", body.dead, body.transient, "pressure")
    yield Step("analysis", "Method", method)


def _worked(sized: SizedFloor, panel: Panel, axis: int, step: Step) -> Step:
    """A panel's own moment, with the coefficient that gives it, if one does."""
    assert not isinstance(step.result, str)
    body, ln, Mu = sized.slabs[panel.slab], sized.clear(panel, axis), step.result[0]
    wu: Quantity = loads.factored(body.dead, body.live), "pressure"
    if not is_two_way(sized, panel):
        # At a support, 6.5.2 takes the mean of the clear spans beside it.
        spans = {(ln + sized.clear(other, axis)) / 2 for other in sized.floor.panels}
        return by_coefficient(step, [(wu, span) for span in (ln, *spans)])
    (case, m), short = panel_case(sized, panel), axis == sized.spans_along(panel)[0]
    tables: tuple[two_way.Table, ...] = ("Ca_neg", "Ca_dl", "Ca_ll") if short else ("Cb_neg", "Cb_dl", "Cb_ll")
    negative, dead, live = (two_way.coefficient(table, case, m) for table in tables)
    known: dict[str, Quantity] = {
        "wu": wu, "D": (body.dead, "pressure"), "L": (body.live, "pressure"), "ln": (ln, "length"),
        "C": (negative, "number"), "Cdl": (dead, "number"), "Cll": (live, "number"),
    }  # fmt: skip
    sagging, words = (
        loads.factored(dead * body.dead, live * body.live),
        "max(1.4 {Cdl} {D}, 1.2 {Cdl} {D} + 1.6 {Cll} {L})",
    )
    forms = {"{C} {wu} {ln}²": negative * wu[0], words + " {ln}²": sagging, words + " {ln}² / 3": sagging / 3}
    for formula, load in forms.items():
        if math.isclose(load * ln**2 * UNIT_WIDTH, Mu, rel_tol=1e-4):
            return Calculation(known, step.where).step(step.stage, step.title, step.result, "318-63, method 3", formula)
    return step


def section_steps(sized: SizedFloor, strip: Strip, sections: Mapping[str, Mapping[str, float]]) -> Iterator[Step]:
    places = {
        section_name(sized.floor, panel, axis, part): (panel, axis)
        for panel in sized.floor.panels
        for axis in AXES
        for part in ("span", "support")
    }
    for where, found in sections.items():
        if not found["Mu_design"]:
            continue
        place = places.get(where)
        for stage, title, key, measure, clause in _ROWS:
            if key in found and (key != "Mu_design" or found[key] > 1.001 * found["Mu"]):
                shown = measure if strip.ribs else PER_WIDTH.get(measure, measure)
                step = Step(stage, title, (found[key], shown), clause, where=where)
                yield _worked(sized, *place, step) if place and shown == "strip_moment" and key != "Mu_design" else step
        if "phiVc" in found:
            yield shear_step(strip, where, found)
        yield from steel_steps(strip, where, {**found, "Mu": found["Mu_design"]}, "7.6.1.1, 8.6.1.1")
