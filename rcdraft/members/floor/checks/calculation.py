"""The record that the calculation of a floor's slab leaves."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping

from rcdraft.analysis.floor_loads import panel_case
from rcdraft.analysis.stiffness import alpha_fm
from rcdraft.calculation import Stage, Step
from rcdraft.members.common.combined import factored_steps
from rcdraft.members.slab.checks.calculation import PER_WIDTH, steel_steps
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.structure.band import is_two_way
from rcdraft.structure.floor import Panel
from rcdraft.structure.sized_floor import SizedFloor
from rcdraft.units import Measure

_ROWS: tuple[tuple[Stage, str, str, Measure, str], ...] = (
    ("analysis", "The panel's moment Mu", "Mu", "moment", ""),
    ("analysis", "Mu by the coefficients, to compare", "Mu_coefficients", "moment", ""),
    ("analysis", "Design moment, with the neighbour's", "Mu_design", "moment", ""),
    ("analysis", "Design shear Vu", "Vu", "force", ""),
    ("checks", "Shear strength φVc", "phiVc", "force", "Table 22.5.5.1"),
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


def section_steps(strip: Strip, sections: Mapping[str, Mapping[str, float]]) -> Iterator[Step]:
    for where, found in sections.items():
        if not found["Mu_design"]:
            continue
        for stage, title, key, measure, clause in _ROWS:
            if key in found and (key != "Mu_design" or found[key] > 1.001 * found["Mu"]):
                shown = measure if strip.ribs else PER_WIDTH.get(measure, measure)
                yield Step(stage, title, (found[key], shown), clause, where=where)
        yield from steel_steps(strip, where, {**found, "Mu": found["Mu_design"]}, "7.6.1.1, 8.6.1.1")
