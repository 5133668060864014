"""The record that checking a footing leaves: the figures it used, its critical sections and the soil's pressure."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from rcdraft.aci318 import flexure, shear
from rcdraft.aci318 import footing as clauses
from rcdraft.calculation import Calculation, Diagram, Quantity, Series, Step
from rcdraft.loads.combinations import SERVICE
from rcdraft.members.common.combined import factored_steps
from rcdraft.members.common.formulas import bending_steps, shear_root, strengths
from rcdraft.members.footing import actions as forces
from rcdraft.members.footing.problem import Footing, Service


def _lengths(**lengths: float) -> dict[str, Quantity]:
    return {name: (length, "length") for name, length in lengths.items()}


def _pressure(footing: Footing, work: Calculation, load: Service, *axes: int) -> tuple[Quantity, str]:
    """At the edge or corner where it is greatest, and its formula."""
    work.known |= {"P": (load.P, "force"), "Mx": (abs(load.moments[0]), "moment")}
    work.known["My"] = abs(load.moments[1]), "moment"
    terms = " + 6 {Mx} / ({By} {Bx}²)", " + 6 {My} / ({Bx} {By}²)"
    formula = "{P} / ({Bx} {By})" + "".join(terms[axis] for axis in axes if load.moments[axis])
    return (forces.mean(footing, load) + forces.swing(footing, load, *axes), "pressure"), formula


def _worst(footing: Footing, cases: list[Service], *axes: int) -> Service:
    return max(cases, key=lambda load: forces.mean(footing, load) + forces.swing(footing, load, *axes))


def _soil_steps(footing: Footing, work: Calculation, v: Mapping[str, float]) -> Iterator[Step]:
    p = footing.problem
    work.known |= {
        "qa": (p.bearing, "pressure"), "wc": (p.materials.unit_weight, "unit_weight"),
        "ws": (p.soil_weight, "unit_weight"), "fill": (max(0.0, p.depth - footing.h), "length"),
    }  # fmt: skip
    work.known |= {kind: (load, "force") for kind, load in p.transient.with_dead(p.dead.P).items()}
    for title, name in (("Side Bx", "Bx"), ("Side By", "By"), ("Thickness h", "h"), ("Mean effective depth d", "d")):
        yield work.step("sizes", title, work.known[name])
    net = "qnet = {qa} − {wc} {h} − {ws} {fill}"
    yield work.step("sizes", "Net allowable pressure", (v["q_net"], "pressure"), "13.3.1.1", net)
    heaviest = p.transient.governing(p.dead.P, SERVICE).formula
    yield work.step("loads", "Service load", (p.in_service()[-1].P, "force"), "ASCE 7 2.4", heaviest)
    q, formula = _pressure(footing, work, _worst(footing, p.in_service(), 0, 1), 0, 1)
    yield work.step("loads", "Service pressure", q, "13.3.1.1", f"q = {formula}")
    factored, governing = factored_steps("Factored load", p.dead.P, p.transient, "force", work.where)
    work.known["Pu"] = max(load.P for load in p.combined()), "force"
    yield from (replace(factored, formula=f"Pu = {factored.formula}"), governing)
    qu, formula = _pressure(footing, work, _worst(footing, list(p.combined()), 0, 1), 0, 1)
    yield work.step("loads", "Factored pressure", qu, "5.3.1", f"qu = {formula}")


def _punching_steps(footing: Footing, work: Calculation, v: Mapping[str, float]) -> Iterator[Step]:
    m, d = footing.problem.materials, v["d"]
    Vu, peak, bo = forces.punching(footing, d)
    yield work.step(
        "analysis", "Perimeter, d/2 from the column", (bo, "length"), "22.6.4.1", "bo = 2 ({cx} + {cy}) + 4 {d}"
    )
    sides = (
        f"({{c{axis}}} + {{d}})" if c + d <= B else f"{{B{axis}}}"
        for axis, c, B in zip("xy", footing.loaded, footing.size, strict=True)
    )
    formula = "Vu = {Pu} (1 − " + " ".join(sides) + " / ({Bx} {By}))"
    yield work.step("analysis", "Punching shear", (Vu, "force"), "22.6.4.1", formula)
    if peak > Vu:
        work.known["vu"] = peak / (bo * d), "stress"
        yield work.step("analysis", "Peak stress vu, with moment transfer", work.known["vu"], "8.4.4.2")
        yield work.step("analysis", "Punching, with moment transfer", (peak, "force"), "8.4.4.2", "{vu} {bo} {d}")
    work.known["β"] = max(footing.loaded) / min(footing.loaded), "number"
    factors = "4, 2 + 4 / {β}, 2 + 40 {d} / {bo}" if m.code.us else "0.33, 0.17 + 0.33 / {β}, 0.083 (2 + 40 {d} / {bo})"
    vc, formula = clauses.punching_stress(m, footing.loaded, d), f"vc = min({factors}) {shear_root(m, 1, 1)[2:]}"
    yield work.step("checks", "Punching stress of the concrete", (vc, "stress"), "Table 22.6.5.2", formula)
    yield work.step(
        "checks", "Punching strength", (v["phiVc_punching"], "force"), "22.6.5.2", "φVc = 0.75 {vc} {bo} {d}"
    )


def _cantilever_steps(footing: Footing, work: Calculation, axis: int, one: Mapping[str, float]) -> Iterator[Step]:
    p, along, c = footing.problem, "xy"[axis], footing.overhang(axis)
    yield work.step("analysis", "Overhang", (c, "length"), formula=f"c = ({{B{along}}} − {{c{along}}}) / 2")
    for title, key, clause, reach in (
        ("Moment at the face", "Mu", "13.2.7.1", c), ("Shear at d from the face", "Vu", "13.2.7.2", c - one["d"])
    ):  # fmt: skip
        result: Quantity = one[key], "moment" if key == "Mu" else "force"
        if reach <= 0:
            yield work.step("analysis", f"{title}, which is beyond the edge", result, clause)
        elif not (p.dead.moments[axis] or p.live.moments[axis]):
            work.known["qu"] = max(forces.mean(footing, load) for load in p.combined()), "pressure"
            formula = "Mu = {qu} {b} {c}² / 2" if key == "Mu" else "Vu = {qu} {b} ({c} − {d})"
            yield work.step("analysis", title, result, clause, formula)
        else:
            # The resultant of a linear pressure is that at the middle of its length, and its moment that at a third.
            inset = 2 * reach / (3 if key == "Mu" else 2) / footing.size[axis]
            edge, swing = max(
                ((forces.mean(footing, load) + (s := forces.swing(footing, load, axis)), s) for load in p.combined()),
                key=lambda pair: pair[0] - pair[1] * inset,
            )
            inner = edge - 2 * swing * reach / footing.size[axis]
            work.known |= {"qedge": (edge, "pressure"), "qcut": (inner, "pressure")}
            formula = "Mu = {b} {c}² (2 {qedge} + {qcut}) / 6"
            if key == "Vu":
                formula = "Vu = {b} ({c} − {d}) ({qedge} + {qcut}) / 2"
            yield work.step("analysis", title, result, clause, formula)


def _one_way_steps(footing: Footing, whole: Calculation, axis: int, one: Mapping[str, float]) -> Iterator[Step]:
    m, width, mean_d = footing.problem.materials, footing.size[1 - axis], whole.known["d"][0]
    work = Calculation(whole.known | _lengths(b=width, d=one["d"]) | {"As": (one["As_provided"], "area")}, "xy"[axis])
    yield from _cantilever_steps(footing, work, axis, one)
    formula = f"{flexure.least_slab_ratio(m):.4g} {{b}} {{h}}"
    least = work.step("steel", "Least steel", (one["As_min"], "area"), "8.6.1.1", formula)
    yield from bending_steps(m, flexure.CompressionZone(width), one, least)
    if one["As_min_punching"]:
        work.known |= _lengths(bslab=forces.steel_under_column(footing, axis, mean_d)[0])
        work.known["vuv"] = whole.known["Vu"][0] / (whole.known["bo"][0] * mean_d), "stress"
        formula = "5 {vuv} {bslab} {bo} / (0.75 × 40 {fy})"
        yield work.step("steel", "Least steel under the column", (one["As_min_punching"], "area"), "8.6.1.2", formula)
    formula = shear_root(m, 2, 0.17)
    if m.code.since_2019:
        formula = f"min({shear_root(m, 8, 0.66)} ∛({{As}} / ({{b}} {{d}})), {shear_root(m, 5, 0.42)})"
    vc = one["phiVc"] / (shear.PHI_SHEAR * width * one["d"])
    yield work.step("checks", "Shear stress of the concrete", (vc, "stress"), "Table 22.5.5.1", f"vc = {formula}")
    yield work.step("checks", "One-way shear strength", (one["phiVc"], "force"), "22.5.5.1", "φVc = 0.75 {vc} {b} {d}")


def _joint_steps(footing: Footing, work: Calculation) -> Iterator[Step]:
    area = footing.column.area
    work.known |= {"A1": (area, "area"), "A2": (forces.bearing_area(footing), "area")}
    work.known["f'c,col"] = footing.column_fc, "stress"
    formula = "φBn = 0.65 × 0.85 {A1} min({f'c,col}, {f'c} min(2, √({A2} / {A1})))"
    yield work.step("checks", "Bearing at the joint", (forces.bearing(footing), "force"), "22.8.3.2", formula)
    formula = "max(0.005 {A1}, ({Pu} − {φBn}) / (0.65 {fy}))"
    yield work.step("detailing", "Dowels needed", (forces.dowels_needed(footing), "area"), "16.3.4.1", formula)


def steps(footing: Footing, found: Mapping[str, Mapping[str, float]]) -> Iterator[Step]:
    v, (cx, cy) = found["footing"], footing.loaded
    sizes = _lengths(Bx=v["Bx"], By=v["By"], h=footing.h, d=v["d"], cx=cx, cy=cy)
    work = Calculation(strengths(footing.problem.materials) | sizes)
    yield from _soil_steps(footing, work, v)
    yield from _punching_steps(footing, work, v)
    for axis, where in enumerate("xy"):
        yield from _one_way_steps(footing, work, axis, found[where])
    yield from _joint_steps(footing, work)


def diagrams(footing: Footing, d: float) -> Iterator[Diagram]:
    def outline(name: str, sides: tuple[float, ...]) -> Series:
        x, y = (side / 2 for side in sides)
        return Series(name, "outline", [-x, x, x, -x], [-y, -y, y, y])

    (x, y), at = (side / 2 for side in footing.size), [side / 2 + d for side in footing.loaded]
    plan = [
        outline("Footing", footing.size),
        outline("Column", footing.loaded),
        outline("Punching", tuple(side + d for side in footing.loaded)),
    ]
    plan += [Series("Shear in x", "demand", [at[0]] * 2, [-y, y]), Series("Shear in y", "demand", [-x, x], [at[1]] * 2)]
    yield Diagram("Critical sections", ("x", "length"), ("y", "length"), tuple(plan))
    load = footing.problem.in_service()[-1]
    mean, swing = forces.mean(footing, load), math.copysign(forces.swing(footing, load, 0), load.moments[0])
    series = (
        Series("Service", "demand", [-x, x], [mean - swing, mean + swing]),
        Series("Net allowable", "capacity", [-x, x], [forces.net_allowable(footing)] * 2),
    )
    yield Diagram("Soil pressure", ("x", "length"), ("q", "pressure"), series)
