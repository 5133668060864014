"""The record of a column's calculation, and its interaction diagrams."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from rcdraft.aci318 import column
from rcdraft.calculation import Calculation, Diagram, Quantity, Series, Step
from rcdraft.members.column.actions.demands import Bending, Demand
from rcdraft.members.column.problem import Stack, Storey
from rcdraft.members.common.combined import GOVERNING
from rcdraft.structure.load_case import Sway
from rcdraft.structure.profile import Profile

BEYOND_MEASURE = 999.0  # for a ratio that has no finite value


def _sway_steps(work: Calculation, one: Bending, sway: Sway, axis: int) -> Iterator[Step]:
    """At the end with the greater moment, each part with the sign that adds to it."""
    end, delta = int(abs(one.ends[1]) > abs(one.ends[0])), sway.delta[axis]
    Ms = sway.moments[axis][end] * (1 if one.ends[end] > 0 else -1)
    work.known |= {"Mns": (one.M2 - delta * Ms, "moment"), "Ms": (Ms, "moment"), "δs": (delta, "number")}
    if sway.is_sway[axis]:
        work.known["Q"] = 1 - 1 / delta, "number"
        yield work.step("analysis", "Sway magnifier", (delta, "number"), "6.6.4.6.2", "δs = 1 / (1 − {Q})")
    if Ms:
        yield work.step("analysis", "End moment with sway", (one.M2, "moment"), "6.6.4.6.1", "M2 = {Mns} + {δs} {Ms}")


def _slenderness_steps(work: Calculation, one: Bending, sways: bool) -> Iterator[Step]:
    M1, M2 = sorted(one.ends, key=abs)
    work.known |= {"M1/M2": (-M1 / M2 if abs(M2) > 1.0 else -1.0, "number"), "M2": (one.M2, "moment")}
    yield work.step("analysis", "Slenderness", (one.slenderness, "number"), "6.2.5.1", "{k} {lu} / {r}")
    title = "Slenderness that may be neglected"
    if sways:
        words = f"{one.limit:g} in a sway storey, where k is over 1: it is not neglected"
        yield Step("analysis", title, words, "6.2.5.1", where=work.where)
    else:
        yield work.step("analysis", title, (one.limit, "number"), "6.2.5.1", "min(34 + 12 {M1/M2}, 40)")
    if not one.least:
        return
    delta = min(one.delta, BEYOND_MEASURE)
    critical = "Pc = π² 0.4 {Ec} {Ag} {r}² / (1 + {βdns}) / ({k} {lu})²"
    yield work.step("analysis", "Critical load", (one.Pc, "force"), "6.6.4.4.2", critical)
    yield work.step("analysis", "Least moment", (one.least, "moment"), "6.6.4.5.4", "M2,min = {Pu} ({e} + 0.03 {h})")
    yield work.step("analysis", "Moment gradient", (one.Cm, "number"), "6.6.4.5.3", "Cm = 0.6 − 0.4 {M1/M2}")
    magnifier = "δ = max(1, {Cm} / (1 − {Pu} / (0.75 {Pc})))"
    if delta == BEYOND_MEASURE:
        yield Step("analysis", "Magnifier", "none: the column buckles", "6.6.4.5.2", where=work.where)
        return
    yield work.step("analysis", "Magnifier", (delta, "number"), "6.6.4.5.2", magnifier)
    Mc = delta * max(one.M2, one.least)
    yield work.step("analysis", "Magnified moment", (Mc, "moment"), "6.6.4.5.1", "Mc = {δ} max({M2}, {M2,min})")


def steps(stack: Stack, storey: Storey, profile: Profile, force: Demand, values: dict[str, float]) -> Iterator[Step]:
    m, Pu, Ag = stack.materials, force.Pu, profile.area
    yield Step("sizes", "Gross area", (Ag, "area"))
    yield Step("loads", "Axial force in the governing case", (Pu, "force"), "5.3.1", carried=True)
    if force.combination:
        yield Step("loads", GOVERNING, force.combination, "5.3.1")
    for axis, one in enumerate(force.about):
        where, r = f"about {'xy'[axis]}", (profile.inertia(axis) / Ag) ** 0.5
        yield Step("loads", "Greater end moment", (one.M2, "moment"), where=where)
        yield Step("loads", "Shear, in its own worst pattern", (force.Vu(axis), "force"), where=where)
        known: dict[str, Quantity] = {
            "k": (storey.k, "number"), "lu": (one.length, "length"), "r": (r, "length"), "Ec": (m.Ec, "stress"),
            "Ag": (Ag, "area"), "βdns": (force.lasting, "number"), "Pu": (Pu, "force"),
            "e": (column.least_moment(m, 1, 0), "length"), "h": (profile.depth(axis), "length"),
        }  # fmt: skip
        work, sway = Calculation(known, where), force.case and force.case.sway
        yield from _sway_steps(work, one, sway, axis) if sway else ()
        yield from _slenderness_steps(work, one, bool(sway and sway.is_sway[axis]))
    Ast = values["Ast"]
    yield Step(
        "steel",
        "Steel ratio",
        (Ast / Ag, "number"),
        "10.6.1.1",
        "{Ast} / {Ag}",
        {"Ast": (Ast, "area"), "Ag": (Ag, "area")},
    )
    if values["A_effective"] < Ag:
        Ag = values["A_effective"]
        formula, terms = "max({Ast} / 0.01, {Ag} / 2)", {"Ast": Ast, "Ag": profile.area}
        yield Step(
            "steel", "Effective area", (Ag, "area"), "10.3.1.2", formula, {k: (v, "area") for k, v in terms.items()}
        )
    yield Step(
        "checks",
        "Greatest axial strength",
        (values["phiPn_max"], "force"),
        "22.4.2.1",
        "φPn,max = 0.65 × 0.80 (0.85 {f'c} ({Ag} − {Ast}) + {fy} {Ast})",
        {
            "f'c": (m.fc, "stress"),
            "Ag": (Ag, "area"),
            "Ast": (Ast, "area"),
            "fy": (min(m.fy, m.code.stress(80000, 550)), "stress"),
        },
    )
    yield Step("checks", "Load over strength, on the failure surface", (values["ratio"], "number"), "10.5.1.1")


def tie_steps(profile: Profile, db: float, dtie: float, values: dict[str, float]) -> Iterator[Step]:
    side = min(profile.sides)
    work = Calculation({"db": (db, "length"), "dtie": (dtie, "length"), "b": (side, "length")})
    widest, formula = min(16 * db, 48 * dtie, side), "min(16 {db}, 48 {dtie}, {b})"
    yield work.step("detailing", "Greatest tie spacing", (widest, "length"), "25.7.2.1", formula)
    yield work.step("detailing", "Tie spacing", (values["tie_spacing"], "length"))


def diagrams(strengths: Sequence[Series], forces: Sequence[Demand]) -> Iterator[Diagram]:
    """`strengths` are the curves about x and about y."""
    loads = [load for force in forces for load in force.loads()]
    for axis, (name, strength) in enumerate(zip("xy", strengths, strict=True)):
        points = Series("Factored loads", "points", [load[1 + axis] for load in loads], [load[0] for load in loads])
        yield Diagram(f"Interaction about {name}", (f"M{name}", "moment"), ("P", "force"), (strength, points))
