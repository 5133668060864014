"""A wall's working, for the engineer who checks it."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from rcdraft.aci318 import walls
from rcdraft.aci318.seismic import walls as special
from rcdraft.calculation import Calculation, Diagram, Quantity, Series, Step
from rcdraft.members.common.formulas import shear_root, strengths
from rcdraft.members.wall.actions.across import Strip
from rcdraft.members.wall.actions.boundaries import Boundary
from rcdraft.members.wall.actions.shear import Amplification, LegShear
from rcdraft.members.wall.checks.boundaries import cores_of
from rcdraft.members.wall.checks.steel import StoreySteel
from rcdraft.members.wall.problem.wall import WallCase
from rcdraft.units import UNIT_WIDTH

METHOD = "the joined legs as one section, by strain compatibility; each leg for its own shear, and across its thickness"


def bending_steps(steel: StoreySteel, case: WallCase) -> Iterator[Step]:
    plan, section = steel.storey.plan, steel.section
    yield Step("analysis", "Method", METHOD)
    yield Step("sizes", "Gross area Ag", (plan.area, "area"))
    yield Step("loads", "Governing combination", case.name, "5.3.1")
    yield Step("loads", "Axial load Pu", (case.P, "force"))
    yield Step("steel", "Vertical steel Ast", (sum(bar.size.area for bar in steel.bars), "area"))
    for axis in plan.axes:
        sense, where = 1 if case.moments[axis] >= 0 else -1, f"along {'xy'[axis]}"
        yield Step("loads", "Moment Mu", (abs(case.moments[axis]), "moment"), where=where)
        phiMn = section.phiMn(axis, sense, case.P)
        yield Step("steel", "Strength φMn at Pu", (phiMn, "moment"), "22.4, by strain compatibility", where=where)
    yield Step("checks", "Load over strength, with both moments", (section.ratio(case), "number"), "11.5.2")


def amplification_steps(steel: StoreySteel, axis: int, more: Amplification) -> Iterator[Step]:
    wall, m = steel.wall, steel.storey.materials
    known: dict[str, Quantity] = {"Mpr": (more.Mpr, "moment"), "Mu": (more.Mu, "moment")}
    work = Calculation(known, f"along {'xy'[axis]}")
    formula = "Ωv = max({Mpr} / {Mu}, 1.5)" * (more.overstrength > 1 and more.Mu > 0)
    yield work.step("analysis", "Overstrength Ωv, at the foot", (more.overstrength, "number"), "18.10.3.1.2", formula)
    storeys = max(wall.floors, wall.hw / m.code.length(1 / 0.007, 1 / 0.00028))
    work.known["ns"] = storeys, "number"
    formula = ("ωv = 0.9 + {ns} / 10" if storeys <= 6 else "ωv = min(1.3 + {ns} / 30, 1.8)") * (more.higher_modes > 1)
    yield work.step("analysis", "Higher modes ωv", (more.higher_modes, "number"), "18.10.3.1.3", formula)


def shear_steps(shear: LegShear, rho_t: float) -> Iterator[Step]:
    m, leg = shear.materials, shear.leg
    known = strengths(m)
    known |= {"h": (leg.thickness, "length"), "lw": (leg.length, "length")}
    known |= {"fy": (min(m.fy, m.code.stress(60000, 420)), "stress"), "ρt": (rho_t, "number")}
    work, clause = Calculation(known, leg.name), "18.10.4.1" if shear.is_special else "11.5.4.3"
    if shear.Vu != shear.analysed:
        work.known |= {"Vu": (shear.analysed, "force"), "k": (shear.Vu / shear.analysed, "number")}
        yield work.step(
            "analysis", "Design shear, with k = Ωv ωv ≤ 3", (shear.Vu, "force"), "18.10.3.1", "Ve = {k} {Vu}"
        )
    else:
        yield work.step("analysis", f"Shear Vu, under {shear.case}", (shear.Vu, "force"))
    yield work.step("sizes", "Area in shear", (leg.area, "area"), "", "Acv = {h} {lw}")
    alpha = round(shear.vc / m.code.capped_root(m.fc, 1, 1), 3)
    depth = walls.vs(m, 1.0, shear.is_special) / known["fy"][0]
    terms = f"{shear_root(m, alpha, alpha)} + " + f"{depth:g} " * (depth < 1) + "{ρt} {fy}"
    formula = f"{shear.phi(rho_t):g} min({terms}, {8 if m.code.us else 0.66:g} √{{f'c}}) {{Acv}}"
    yield work.step("steel", "Strength φVn", (shear.phiVn(rho_t), "force"), clause, formula)


def across_steps(strip: Strip, phiMn: float) -> Iterator[Step]:
    m = strip.materials
    known: dict[str, Quantity] = {
        "Ec": (m.Ec, "stress"), "h": (strip.h, "length"), "lu": (strip.length, "length"), "b": (UNIT_WIDTH, "length"),
        "βdns": (strip.sustained, "number"), "Pu": (strip.Pu, "force"), "M2": (strip.M2, "moment"),
        "e": (m.code.length(0.6, 15), "length"), "k": (strip.k, "number"), "f'c": (m.fc, "stress"),
    }  # fmt: skip
    work = Calculation(known, f"{strip.where}, across")
    yield work.step("loads", f"Load on a strip, under {strip.case}", (strip.Pu, "force"))
    if strip.is_simple:
        formula = "0.65 × 0.55 {f'c} {b} {h} (1 − ({k} {lu} / (32 {h}))²)"
        yield work.step("steel", "Strength φPn of the strip", (strip.phiPn, "force"), "11.5.3.1", formula)
        return
    formula = "Pc = π² 0.4 {Ec} {b} {h}³ / (12 (1 + {βdns}) ({k} {lu})²)"
    yield work.step("analysis", "Critical load of a strip", (strip.Pc, "force"), "6.6.4.4.2", formula)
    if strip.Pu < 0.75 * strip.Pc:
        formula = "δ = 1 / (1 − {Pu} / (0.75 {Pc}))"
        yield work.step("analysis", "Magnifier", (strip.delta, "number"), "6.6.4.5.2", formula)
        formula = "Mc = {δ} max({M2}, {Pu} ({e} + 0.03 {h}))"
        yield work.step("analysis", "Magnified moment", (strip.Mc, "moment"), "6.6.4.5.4", formula)
    yield work.step("steel", "Strength φMn of the strip", (phiMn, "moment"), "22.4, by strain compatibility")


def boundary_steps(steel: StoreySteel, boundary: Boundary) -> Iterator[Step]:
    wall, m, lw = steel.wall, steel.storey.materials, steel.storey.plan.length(boundary.axis)
    work = Calculation(strengths(m) | {"lw": (lw, "length"), "c": (boundary.c, "length")}, f"{boundary.side} edge")
    yield work.step("analysis", "Neutral axis c, at the greatest Pu", (boundary.c, "length"), "18.10.6.2")
    if boundary.c_limit is not None and wall.drift:
        work.known["δu/hw"] = max(wall.drift[boundary.axis], special.LEAST_DRIFT), "number"
        title, formula = "Deepest c without a boundary element", "{lw} / (600 × 1.5 {δu/hw})"
        yield work.step("analysis", title, (boundary.c_limit, "length"), "18.10.6.2", formula)
    else:
        yield work.step("analysis", "Elastic stress at the edge", (boundary.stress, "stress"), "18.10.6.3")
    words = "needed" if boundary.is_confined else "not needed"
    yield Step("detailing", "Special boundary element", words, "18.10.6", where=work.where)
    formula = "max({c} − 0.1 {lw}, {c} / 2)"
    yield work.step("detailing", "Length of the boundary", (boundary.length, "length"), "18.10.6.4", formula)
    cores = [core for leg, ends in boundary.stretches if boundary.is_confined for core in cores_of(steel, leg, ends)]
    for core in cores[:1]:
        gross = core.leg.thickness * (core.bc[0] + 2 * wall.cover)
        work.known |= {"Ag": (gross, "area"), "Ach": (core.bc[0] * core.bc[1], "area"), "fyt": (m.fyt, "stress")}
        work.known |= {"s": (core.s, "length"), "bc": (core.bc[0], "length")}
        formula = "max(0.3 ({Ag} / {Ach} − 1), 0.09) {s} {bc} {f'c} / {fyt}"
        needed = core.ratio * core.s * core.bc[0]
        yield work.step("detailing", "Ash needed across the wall", (needed, "area"), "18.10.6.4", formula)


def interaction_diagrams(steel: StoreySteel) -> Iterator[Diagram]:
    section, cases = steel.section, steel.storey.cases
    pull = -0.9 * steel.storey.materials.fy * sum(one.area * one.tension for one in section.fibres)
    loads = np.linspace(0.999 * pull, section.whole.phiPn_max, 40).tolist()
    for axis in steel.storey.plan.axes:
        sides = [[sense * section.phiMn(axis, sense, P) for P in loads[::sense]] for sense in (1, -1)]
        series = (
            Series("φPn, φMn", "outline", [*sides[0], *sides[1]], [*loads, *loads[::-1]]),
            Series("Pu, Mu", "points", [case.moments[axis] for case in cases], [case.P for case in cases]),
        )
        yield Diagram(f"Interaction, bending along {'xy'[axis]}", ("Moment", "moment"), ("Axial load", "force"), series)
