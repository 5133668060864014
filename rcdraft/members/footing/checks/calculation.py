"""The record that checking a footing leaves: the figures that it used, with their formulas."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from rcdraft.aci318 import flexure, shear
from rcdraft.aci318 import footing as clauses
from rcdraft.calculation import Calculation, Quantity, Step
from rcdraft.loads.combinations import SERVICE
from rcdraft.members.common.combined import factored_steps
from rcdraft.members.common.formulas import bending_steps, shear_root, strengths
from rcdraft.members.footing.actions import joint, sections, soil
from rcdraft.members.footing.actions.pressure import pressures, resultant
from rcdraft.members.footing.actions.punching import Punching, punchings, steel_under_columns
from rcdraft.members.footing.checks.mats import place
from rcdraft.members.footing.problem.footing import Footing

Values = Mapping[str, float]
_STABILITY = (
    (soil.overturning, "moment", "Overturning moment, with its factor", "Moment that holds it down"),
    (soil.sliding, "force", "Force along the ground, with its factor", "Friction under the base"),
)


def _lengths(**lengths: float) -> dict[str, Quantity]:
    return {name: (length, "length") for name, length in lengths.items()}


def _pressure_steps(footing: Footing, work: Calculation, factored: bool) -> Iterator[Step]:
    """At the edge or corner where it is greatest."""
    case, pressure = max(pressures(footing, factored), key=lambda pair: pair[1].greatest)
    title, symbol, clause = ("Factored", "qu", "5.3.1") if factored else ("Service", "q", "13.3.1.1")
    Mx, My = (abs(M) * (abs(M) > 1) for M in resultant(footing, case))
    work.known |= {"P": (case.P, "force"), "Mx": (Mx, "moment"), "My": (My, "moment")}
    formula = (
        f"{symbol} = {{P}} / ({{Bx}} {{By}})"
        + " + 6 {Mx} / ({By} {Bx}²)" * bool(Mx)
        + " + 6 {My} / ({Bx} {By}²)" * bool(My)
    )
    if Mx or My:
        yield Step("loads", f"{title} combination that presses hardest", case.name, clause)
    if pressure.contact < 1:
        yield work.step("loads", "Share of the base that bears", (pressure.contact, "number"), clause)
    yield work.step(
        "loads", f"{title} pressure", (pressure.greatest, "pressure"), clause, formula * (pressure.contact == 1)
    )


def _soil_steps(footing: Footing, work: Calculation, v: Values) -> Iterator[Step]:
    p = footing.problem
    work.known |= {
        "qa": (p.bearing, "pressure"), "wc": (p.materials.unit_weight, "unit_weight"),
        "ws": (p.soil_weight, "unit_weight"), "fill": (max(0.0, p.depth - footing.h), "length"),
    }  # fmt: skip
    work.known |= {kind: (load, "force") for kind, load in p.transient.with_dead(p.dead).items()}
    for title, name in (("Side Bx", "Bx"), ("Side By", "By"), ("Thickness h", "h"), ("Mean effective depth d", "d")):
        yield work.step("sizes", title, work.known[name])
    net = "qnet = {qa} − {wc} {h} − {ws} {fill}"
    yield work.step("sizes", "Net allowable pressure", (v["q_net"], "pressure"), "13.3.1.1", net)
    heaviest, P = p.transient.governing(p.dead, SERVICE), max(case.P for case in p.service)
    is_plain = abs(heaviest.of(p.transient.with_dead(p.dead)) - P) < 1
    yield work.step("loads", "Service load", (P, "force"), "ASCE 7 2.4", heaviest.formula * is_plain)
    yield from _pressure_steps(footing, work, False)
    work.known["Pu"] = max(case.P for case in p.factored), "force"
    if is_plain:
        factored, governing = factored_steps("Factored load", p.dead, p.transient, "force", work.where)
        yield from (replace(factored, formula=f"Pu = {factored.formula}"), governing)
    else:
        yield replace(
            work.step("loads", "Factored load, in the worst pattern", work.known["Pu"], "5.3.1"), carried=True
        )
    yield from _pressure_steps(footing, work, True)
    for measure, unit, *titles in _STABILITY:
        for pair in sorted(measure(footing), key=lambda pair: pair[0] / max(pair[1], 1e-9))[-1:]:
            for title, value in zip(titles, pair, strict=True):
                yield work.step("checks", title, (value, "moment" if unit == "moment" else "force"), "13.3.1.1")


def _punching_steps(footing: Footing, whole: Calculation, one: Punching) -> Iterator[Step]:
    m, d, (b1, b2) = footing.problem.materials, one.d, (high - low for low, high in one.inside)
    cx, cy = footing.columns[one.columns[0]].loaded
    where = "" if footing.row is None else one.name
    work = Calculation(whole.known | _lengths(cx=cx, cy=cy, bo=one.bo, b1=b1, b2=b2), where)
    is_whole = one.sides == 4 and len(one.columns) == 1
    title = "Perimeter, d/2 from the column" + f", with {one.sides} sides" * (one.sides < 4)
    yield work.step("analysis", title, (one.bo, "length"), "22.6.4.1", "bo = 2 ({cx} + {cy}) + 4 {d}" * is_whole)
    is_even = abs(one.Vu - work.known["Pu"][0] * (1 - b1 * b2 / footing.area)) < 1
    formula = "Vu = {Pu} (1 − {b1} {b2} / ({Bx} {By}))" * is_even
    yield work.step("analysis", "Punching shear", (one.Vu, "force"), "22.6.4.1", formula)
    if one.peak > one.Vu + 1:
        work.known["vu"] = one.peak / (one.bo * d), "stress"
        yield work.step("analysis", "Peak stress vu, with moment transfer", work.known["vu"], "8.4.4.2")
        yield work.step("analysis", "Punching, with moment transfer", (one.peak, "force"), "8.4.4.2", "{vu} {bo} {d}")
    work.known["β"], size = (one.beta, "number"), f"2 + {clauses.alpha_s(one.sides)} {{d}} / {{bo}}"
    factors = f"4, 2 + 4 / {{β}}, {size}" if m.code.us else f"0.33, 0.17 + 0.33 / {{β}}, 0.083 ({size})"
    formula = f"vc = min({factors}) {shear_root(m, 1, 1)[2:]}"
    yield work.step("checks", "Punching stress of the concrete", (one.vc, "stress"), "Table 22.6.5.2", formula)
    yield work.step("checks", "Punching strength", (one.phiVc, "force"), "22.6.5.2", "φVc = 0.75 {vc} {bo} {d}")


def _overhang_steps(footing: Footing, work: Calculation, axis: int, one: Values) -> Iterator[Step]:
    """Each force is shown from the pressures at the two ends of its stretch, where that is all that it comes from."""
    c, width, across = max(footing.overhangs(axis)), footing.size[1 - axis], footing.centre[1 - axis]
    work.known["c"] = c, "length"
    yield work.step("analysis", "Overhang c", (c, "length"))
    for title, key, clause, reach in (
        ("Moment at the face", "Mu", "13.2.7.1", c), ("Shear at d from the face", "Vu", "13.2.7.2", c - one["d"])
    ):  # fmt: skip
        formula = ""
        for _, pressure in pressures(footing, True):
            for way, end in zip((1, -1), footing.edges[axis], strict=True):
                edge, cut = (pressure.at(*((across, at) if axis else (at, across))) for at in (end, end + way * reach))
                found = width * reach * (reach * (2 * edge + cut) / 6 if key == "Mu" else (edge + cut) / 2)
                if reach > 0 and abs(found - one[key]) <= 1e-6 * one[key]:
                    work.known |= {"qu": (edge, "pressure"), "qedge": (edge, "pressure"), "qcut": (cut, "pressure")}
                    formula = {
                        ("Mu", True): "Mu = {qu} {b} {c}² / 2",
                        ("Vu", True): "Vu = {qu} {b} ({c} − {d})",
                        ("Mu", False): "Mu = {b} {c}² (2 {qedge} + {qcut}) / 6",
                        ("Vu", False): "Vu = {b} ({c} − {d}) ({qedge} + {qcut}) / 2",
                    }[key, abs(edge - cut) < 1e-9]
        result: Quantity = one[key], "moment" if key == "Mu" else "force"
        yield work.step("analysis", title + ", which is beyond the edge" * (reach <= 0), result, clause, formula)


def _bending_steps(footing: Footing, work: Calculation, width: float, one: Values) -> Iterator[Step]:
    m = footing.problem.materials
    ratio = flexure.least_slab_ratio(m)
    least = work.step(
        "steel", "Least steel", (ratio * width * footing.h, "area"), "8.6.1.1", f"{ratio:.4g} {{b}} {{h}}"
    )
    return bending_steps(m, flexure.CompressionZone(width), one, least)


def _one_way_steps(footing: Footing, whole: Calculation, axis: int, is_top: bool, one: Values) -> Iterator[Step]:
    m, width, mean_d = footing.problem.materials, footing.size[1 - axis], whole.known["d"][0]
    work = Calculation(whole.known | _lengths(b=width, d=one["d"]), place(footing, axis, is_top))
    work.known["As"] = one["As_provided"], "area"
    if is_top or axis == footing.row:
        title = (
            "Twisting, in a pad held on two edges" if sections.twisting(footing) else "Greatest moment, of all patterns"
        )
        yield work.step("analysis", title, (one["Mu"], "moment"), "13.2.7.1")
        yield work.step("analysis", "Greatest shear, with this face in tension", (one["Vu"], "force"), "13.2.7.2")
    else:
        yield from _overhang_steps(footing, work, axis, one)
    yield from _bending_steps(footing, work, width, one)
    for punching, (start, end), needed in () if is_top else steel_under_columns(footing, axis, mean_d):
        work.known |= _lengths(bslab=end - start, bo=punching.bo) | {
            "vuv": (punching.Vu / (punching.bo * mean_d), "stress")
        }
        formula = f"5 {{vuv}} {{bslab}} {{bo}} / (0.75 × {clauses.alpha_s(punching.sides)} {{fy}})"
        yield work.step("steel", "Least steel under the column", (needed, "area"), "8.6.1.2", formula)
    formula = shear_root(m, 2, 0.17)
    if m.code.since_2019:
        formula = f"min({shear_root(m, 8, 0.66)} ∛({{As}} / ({{b}} {{d}})), {shear_root(m, 5, 0.42)})"
    vc = one["phiVc"] / (shear.PHI_SHEAR * width * one["d"])
    yield work.step("checks", "Shear stress of the concrete", (vc, "stress"), "Table 22.5.5.1", f"vc = {formula}")
    yield work.step("checks", "One-way shear strength", (one["phiVc"], "force"), "22.5.5.1", "φVc = 0.75 {vc} {b} {d}")


def _joint_steps(footing: Footing, whole: Calculation, number: int) -> Iterator[Step]:
    column, work = (
        footing.columns[number],
        Calculation(dict(whole.known), f"dowels {number + 1}" * (footing.row is not None)),
    )
    work.known |= {"A1": (column.profile.area, "area"), "A2": (joint.bearing_area(footing, number), "area")}
    work.known |= {
        "f'c,col": (column.fc, "stress"),
        "Pu": (max(f.P for f in joint.column_forces(footing, number)), "force"),
    }
    formula = "φBn = 0.65 × 0.85 {A1} min({f'c,col}, {f'c} min(2, √({A2} / {A1})))"
    yield work.step("checks", "Bearing at the joint", (joint.bearing(footing, number), "force"), "22.8.3.2", formula)
    formula = "max(0.005 {A1}, ({Pu} − {φBn}) / (0.65 {fy}))"
    if (pull := -min(forces.P for forces in joint.column_forces(footing, number))) > 0:
        work.known["Tu"], formula = (pull, "force"), formula[:-1] + ", {Tu} / (0.9 {fy}))"
    yield work.step("detailing", "Dowels needed", (joint.dowels_needed(footing, number), "area"), "16.3.4.1", formula)


def steps(footing: Footing, found: Mapping[str, Values]) -> Iterator[Step]:
    v = found["footing"]
    work = Calculation(strengths(footing.problem.materials) | _lengths(Bx=v["Bx"], By=v["By"], h=footing.h, d=v["d"]))
    yield from _soil_steps(footing, work, v)
    for one in punchings(footing, v["d"]):
        yield from _punching_steps(footing, work, one)
    for axis, is_top in ((0, False), (0, True), (1, False), (1, True)):
        if values := found.get(place(footing, axis, is_top)):
            yield from _one_way_steps(footing, work, axis, is_top, values)
    for where, values in ((where, values) for where, values in found.items() if "band" in where):
        band = Calculation(work.known | _lengths(b=values["b"]), where)
        yield band.step("analysis", "Band: the column and d/2 each side", (values["b"], "length"))
        yield band.step("analysis", "Moment at the face, from this column's load", (values["Mu"], "moment"), "13.2.7.1")
        yield from _bending_steps(footing, band, values["b"], values)
    for number in range(len(footing.columns)):
        yield from _joint_steps(footing, work, number)
