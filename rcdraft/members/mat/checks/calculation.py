"""The record that checking a mat leaves: its figures, the soil's pressure, its moments and its perimeters."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from rcdraft.aci318 import flexure, shear
from rcdraft.aci318.footing import alpha_s
from rcdraft.calculation import Calculation, Diagram, Quantity, Series, Step
from rcdraft.members.common.formulas import bending_steps, shear_root, strengths
from rcdraft.members.footing.actions.pressure import own_pressure
from rcdraft.members.footing.problem.footing import Rectangle
from rcdraft.members.mat.actions.plate import MatActions
from rcdraft.members.mat.actions.punching import Punched
from rcdraft.members.mat.problem import LAYERS, Mat
from rcdraft.units import UNIT_WIDTH

_PERIMETERS_WORKED = 4


def _place(mat: Mat, x: float, y: float) -> str:
    length = mat.problem.materials.units.length
    return f"{length(x - mat.plan[0][0])} along x and {length(y - mat.plan[1][0])} along y from the lowest corner"


def _soil_steps(actions: MatActions, work: Calculation, v: Mapping[str, float]) -> Iterator[Step]:
    mat, p, units = actions.mat, actions.mat.problem, actions.mat.problem.materials.units
    work.known |= {
        "qa": (p.bearing, "pressure"), "wc": (p.materials.unit_weight, "unit_weight"),
        "ws": (p.soil_weight, "unit_weight"), "fill": (max(0.0, p.depth - mat.h), "length"),
    }  # fmt: skip
    for title, name in (("Side Bx", "Bx"), ("Side By", "By"), ("Thickness h", "h"), ("Mean effective depth d", "d")):
        yield work.step("sizes", title, work.known[name])
    yield work.step(
        "sizes", "Net allowable pressure", (v["q_net"], "pressure"), "13.3.1.1", "qnet = {qa} − {wc} {h} − {ws} {fill}"
    )
    assumed = ", assumed: three times the allowable pressure sinks the soil by 25 mm (1 in)" * (not p.given_subgrade)
    yield Step("sizes", "Modulus of subgrade reaction", subgrade_text(mat) + assumed, "13.3.4.3")
    for one, loads in zip(p.bearers, p.loads, strict=True):
        words = f"dead {units.show(loads.dead.P, 'force')}, live {units.show(loads.live.P, 'force')}"
        yield Step("loads", f"{'Column at' if one.column else 'Wall on'} {one.name}", words)
    x, y = (len(nodes) - 1 for nodes in actions.bed.lines)
    words = (
        f"{x} x {y} elements on springs that take no tension; {len(p.service)} service and {len(p.factored)} factored"
    )
    yield Step("analysis", "Plate", f"{words} cases, with the live load in patterns", "13.3.4")
    by_combination: dict[str, list[int]] = {}
    for index, pressed in enumerate(actions.pressures):
        by_combination.setdefault(pressed.case.name.split(",")[0], []).append(index)
    for indices in by_combination.values():
        worst = max((actions.pressures[index] for index in indices), key=lambda one: one.greatest)
        net = worst.greatest - worst.case.weight * own_pressure(mat.footing)
        yield work.step(
            "analysis", f"Net pressure under {worst.case.name}, {_place(mat, *worst.at)}", (net, "pressure"), "13.3.1.1"
        )
    yield work.step("analysis", "Least gross pressure", (min(one.least for one in actions.pressures), "pressure"))
    width = float(np.diff(actions.windows(0)[0])[0])
    yield work.step(
        "analysis", "Width over which moments, with the twisting moment added, are shared", (width, "length")
    )


def subgrade_text(mat: Mat) -> str:
    units = mat.problem.materials.units
    per_cubic_inch = units.number(mat.problem.subgrade, "unit_weight") / 12**3
    return f"{per_cubic_inch:.0f} lb/in³" if units.system == "US" else f"{mat.problem.subgrade * 1e6:.0f} kN/m³"


def _bending_steps(mat: Mat, whole: Calculation, where: str, one: Mapping[str, float]) -> Iterator[Step]:
    m, work = mat.problem.materials, Calculation(dict(whole.known), where)
    yield work.step(
        "analysis", f"Mu nearest to the strength, {_place(mat, one['x'], one['y'])}", (one["Mu"], "strip_moment")
    )
    least = work.step(
        "steel", "Least steel", (one["As_min"], "strip_area"), "8.6.1.1", f"{flexure.least_slab_ratio(m):.4g} {{h}}"
    )
    yield from bending_steps(m, flexure.CompressionZone(UNIT_WIDTH), one, least, per_width=True)


def _shear_steps(mat: Mat, whole: Calculation, where: str, one: Mapping[str, float]) -> Iterator[Step]:
    known: dict[str, Quantity] = {"b": (one["b"], "length"), "d": (one["d"], "length"), "As": (one["As"], "area")}
    m, work = mat.problem.materials, Calculation(whole.known | known, where)
    yield work.step("analysis", f"Vu on a strip, {_place(mat, one['x'], one['y'])}", (one["Vu"], "force"), "13.2.7.2")
    formula = shear_root(m, 2, 0.17)
    if m.code.since_2019:
        formula = f"min({shear_root(m, 8, 0.66)} ∛({{As}} / ({{b}} {{d}})), {shear_root(m, 5, 0.42)})"
    vc = one["phiVc"] / (shear.PHI_SHEAR * one["b"] * one["d"])
    yield work.step("checks", "Shear stress of the concrete", (vc, "stress"), "Table 22.5.5.1", f"vc = {formula}")
    yield work.step("checks", "One-way shear strength", (one["phiVc"], "force"), "22.5.5.1", "φVc = 0.75 {vc} {b} {d}")


def _punching_steps(mat: Mat, whole: Calculation, one: Punched) -> Iterator[Step]:
    sides = [high - low for low, high in one.loaded]
    known: dict[str, Quantity] = {"Pu": (one.P, "force"), "R": (one.P - one.Vu, "force"), "bo": (one.bo, "length")}
    m, work = mat.problem.materials, Calculation(whole.known | known, f"punching {one.name}")
    work.known["β"] = max(sides) / min(sides), "number"
    yield work.step("analysis", f"Perimeter bo, of {one.sides} sides", known["bo"], "22.6.4.1")
    title = f"Punching shear under {one.case.name}, less the soil's net push R inside"
    yield work.step("analysis", title, (one.Vu, "force"), "22.6.4.1", "Vu = {Pu} − {R}")
    for name, M in zip("xy", one.moments, strict=True):
        yield work.step(
            "analysis", f"Moment along {name}, about the perimeter's centroid", (abs(M), "moment"), "8.4.4.2"
        )
    yield work.step("analysis", "Peak stress vu, with moment transfer", (one.vu, "stress"), "8.4.4.2")
    third = f"2 + {alpha_s(one.sides)} {{d}} / {{bo}}"
    factors = f"4, 2 + 4 / {{β}}, {third}" if m.code.us else f"0.33, 0.17 + 0.33 / {{β}}, 0.083 ({third})"
    formula = f"φvc = 0.75 min({factors}) {shear_root(m, 1, 1)[2:]}"
    yield work.step("checks", "Punching strength", (one.phivc, "stress"), "Table 22.6.5.2", formula)


def steps(actions: MatActions, found: Mapping[str, Mapping[str, float]], punched: Sequence[Punched]) -> Iterator[Step]:
    """Of the perimeters, those that are nearest to failing are worked."""
    mat, v = actions.mat, found["mat"]
    sizes: dict[str, Quantity] = {name: (v[name], "length") for name in ("Bx", "By", "h", "d")}
    work = Calculation(strengths(mat.problem.materials) | sizes)
    yield from _soil_steps(actions, work, v)
    for where, one in found.items():
        if "Mu" in one:
            yield from _bending_steps(mat, work, where, one)
        elif "phiVc" in one:
            yield from _shear_steps(mat, work, where, one)
    for perimeter in sorted(punched, key=lambda one: -round(one.vu / one.phivc, 6))[:_PERIMETERS_WORKED]:
        yield from _punching_steps(mat, work, perimeter)


def _outline(name: str, area: Rectangle) -> Series:
    (x0, x1), (y0, y1) = area
    return Series(name, "outline", [x0, x1, x1, x0], [y0, y0, y1, y1])


def diagrams(actions: MatActions, punched: Sequence[Punched]) -> Iterator[Diagram]:
    mat, weight = actions.mat, own_pressure(actions.mat.footing)
    plan = [_outline("Mat", mat.plan), *(_outline("Punching", one.inside) for one in punched)]
    yield Diagram("Critical sections", ("x", "length"), ("y", "length"), tuple(plan))
    pressures = np.array([sunk.pressure for sunk in actions.in_service]) - weight
    for axis, name in enumerate("xy"):
        along, others = actions.bed.lines[axis].tolist(), (0, 2 - axis)
        series = (
            Series("Greatest", "demand", along, pressures.max(axis=others).tolist()),
            Series("Least", "demand", along, pressures.min(axis=others).tolist()),
            Series("Net allowable", "capacity", mat.plan[axis], [mat.problem.bearing - weight] * 2),
        )
        yield Diagram(f"Soil pressure along {name}, in service", (name, "length"), ("q", "pressure"), series)
        moments = tuple(
            Series(f"Mu, {layer[0]}", "demand", along, (way * UNIT_WIDTH * actions.moments[layer].max(axis=1)).tolist())
            for layer, way in zip(LAYERS[axis::2], (1, -1), strict=True)
        )
        yield Diagram(f"Greatest moments along {name}", (name, "length"), ("Mu", "strip_moment"), moments)
