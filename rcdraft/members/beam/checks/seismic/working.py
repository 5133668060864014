"""The working of chapter 18's figures, for the report."""

from __future__ import annotations

from collections.abc import Iterator

from rcdraft.aci318 import joints, shear
from rcdraft.aci318.seismic import beams
from rcdraft.aci318.seismic import joints as in_joints
from rcdraft.calculation import Calculation, Quantity, Step
from rcdraft.members.common.formulas import strengths
from rcdraft.members.flexural.checks.shear_strength import SpanShear
from rcdraft.members.flexural.checks.steel import Steel
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.members.flexural.seismic.hinges import is_joint
from rcdraft.members.flexural.seismic.joint_shear import JointShear
from rcdraft.members.flexural.seismic.strengths import EndStrength
from rcdraft.members.flexural.seismic.sway_shear import SwayShear, gravity_factors
from rcdraft.members.flexural.seismic.yielding import Yielding
from rcdraft.structure.line import FACES, SIDES, Face

_ENDS = "left", "right"


def _moment_steps(beam: Beam, end: EndStrength, face: Face, words: str, where: str) -> Iterator[Step]:
    m, zone, probable = beam.materials, beam.zone(face), beam.problem.seismic != "intermediate"
    force = (beams.PROBABLE if probable else 1.0) * m.fy * end.As[face]
    pull, name = "1.25 {fy} {As}" if probable else "{fy} {As}", "Mpr" if probable else "Mn"
    moment = end.moments(probable)[face]
    known: dict[str, Quantity] = {"As": (end.As[face], "area"), "d": (end.d[face], "length")}
    work = Calculation(strengths(m) | known | {"b": (max(zone.bf, zone.bw), "length")}, where)
    title, clause = f"{name} of the {face} bars, {words}", "18.6.5.1" if probable else "18.4.2.3"
    lever = "({d} − " + pull + " / (1.7 {f'c} {b}))"
    if zone.hf and force > 0.85 * m.fc * zone.bf * zone.hf:  # the block runs down into the web
        lever, work.known["z"] = "{z}", (moment / force, "length")
    yield work.step("checks", title, (moment, "moment"), clause, f"{name} = {pull} {lever}")


def sway_steps(yielding: Yielding, sway: SwayShear, found: SpanShear) -> Iterator[Step]:
    """`found` is under sway."""
    beam, span, m = sway.beam, sway.span, sway.beam.materials
    clause = "18.4.2.3" if beam.problem.seismic == "intermediate" else "18.6.5.1"
    for side in SIDES:
        for face in FACES:
            if sway.moments[side if face == "top" else 1 - side][face == "bottom"]:
                yield from _moment_steps(beam, yielding.ends[span.name, side], face, f"{_ENDS[side]} end", span.name)
    loads = (
        "the given Vu" if beam.problem.forces else "{:.3g}D + {:g}L on the clear span".format(*gravity_factors(beam))
    )
    for side in SIDES:
        known: dict[str, Quantity] = {
            "M−": (sway.moments[side][0], "moment"), "M+": (sway.moments[side][1], "moment"),
            "ln": (span.clear, "length"), "V2E": (float(sway.limit[-side]), "force"),
        }  # fmt: skip
        work, formula = Calculation(known, span.name), "({M−} + {M+}) / {ln} + {Vg}"
        work.known["Vg"] = sway.by_gravity(side), "force"
        yield work.step("checks", f"Shear of gravity Vg, {_ENDS[side]} end: {loads}", work.known["Vg"], clause)
        formula = f"min({formula}, {{V2E}})" if sway.is_limited else formula
        yield work.step(
            "checks", f"Shear of sway, {_ENDS[side]} end", (sway.end_shear(side), "force"), clause, f"Ve = {formula}"
        )
    gap = int((found.Vu / found.phiVn.clip(min=1e-9)).argmax())
    known = {
        "bw": (beam.b, "length"), "d": (found.d, "length"), "Av": (float(found.Av[gap]), "area"),
        "s": (max(float(found.spacing[gap]), 1.0), "length"), "fyt": (m.fyt_for_shear, "stress"),
        "φVc": (float(found.phiVc[gap]), "force"),
    }  # fmt: skip
    work, most = Calculation(strengths(m) | known, span.name), "8" if m.code.us else "0.66"
    total = f"{{φVc}} + {shear.PHI_SHEAR} {{d}} min({{Av}} {{fyt}} / {{s}}, {most} √{{f'c}} {{bw}})"
    if sway.without_concrete:
        yield Step(
            "checks", "Concrete in the hinges", "Vc = 0: sway gives at least half of Ve", "18.6.5.2", where=span.name
        )
    yield work.step("checks", "Ve where the hoops are most used", (float(found.Vu[gap]), "force"), clause)
    yield work.step("checks", "Strength against Ve", (float(found.phiVn[gap]), "force"), "22.5.1.1", total)


def hoop_steps(steel: Steel, yielding: Yielding, sway: SwayShear) -> Iterator[Step]:
    beam, span, code = sway.beam, sway.span, steel.m.code
    if not (hoops := steel.stirrups.between(*span.faces)):
        return
    hoop, is_special = min(one.size for one in hoops), beam.problem.seismic == "special"
    for side, zone in yielding.hoop_zones(span).items():
        known: dict[str, Quantity] = {
            "h": (beam.h, "length"), "d": (yielding.d(span), "length"), "db": (yielding.smallest_bar(zone), "length"),
            "dh": (hoop.diameter, "length"), "to hinge": (sway.hinge_in_span(side), "length"),
            "most": (code.length(6, 150) if is_special else code.length(12, 300), "length"),
        }  # fmt: skip
        work, clause = Calculation(known, span.name), "18.6.4.4" if is_special else "18.4.2.4"
        reach = "2 {h}" + " + {to hinge}" * bool(sway.hinge_in_span(side))
        bars = f"{5 if beams.is_grade_80(steel.m) else 6} {{db}}" if is_special else "8 {db}, 24 {dh}"
        length: Quantity = 2 * beam.h + sway.hinge_in_span(side), "length"
        spacing: Quantity = yielding.hoop_spacing(span, zone, hoop), "length"
        yield work.step(
            "detailing", f"Hoop zone, {_ENDS[side]} end", length, "18.6.4.1" if is_special else clause, reach
        )
        yield work.step(
            "detailing", f"Widest hoops, {_ENDS[side]} end", spacing, clause, f"min({{d}} / 4, {bars}, {{most}})"
        )


def joint_steps(beam: Beam, found: JointShear) -> Iterator[Step]:
    m, joint, seismic = beam.materials, found.joint, beam.problem.seismic
    known: dict[str, Quantity] = {
        "ΣT": (found.tension, "force"), "ΣM": (found.moment, "moment"), "lc": (joint.storey or 0.0, "length"),
        "hc": (joint.depth, "length"), "bj": (joint.width, "length"),
    }  # fmt: skip
    work, stress = Calculation(strengths(m) | known, joint.support.name), "1.25 fy" if seismic == "special" else "fy"
    stress, is_ductile = "the factored moments" if found.is_factored else stress, beam.problem.has_ductile_joints
    gamma = joints.coefficients(joint.conditions_met, is_ductile)[not m.code.us]
    table = "15.4.2.3" if not is_ductile else "18.8.4.3" if m.code.since_2019 else "18.8.4.1"
    yield work.step("checks", f"Pull ΣT of the bars on the joint's faces, at {stress}", known["ΣT"], "15.4.1.1")
    yield work.step(
        "checks", "Joint shear", (found.Vu, "force"), "15.4.1.1", "{ΣT} − {ΣM} / {lc}" if joint.storey else "{ΣT}"
    )
    formula = f"{found.phi} × {gamma:g} √{{f'c}} {{hc}} {{bj}}"
    yield work.step("checks", "Joint strength φVn", (found.phi * found.Vn, "force"), f"Table {table}", formula)


def anchorage_steps(steel: Steel) -> Iterator[Step]:
    """Of the largest hooked bar at each end."""
    beam, m = steel.beam, steel.m
    for side in SIDES if beam.problem.has_ductile_joints else ():
        end, sizes = beam.line.end_support(side), [one.size for one in steel.segments if one.hooks[side]]
        if end and is_joint(end) and sizes:
            known: dict[str, Quantity] = {
                "db": (max(sizes).diameter, "length"),
                "least": (m.code.length(6, 150), "length"),
            }
            work, divisor = Calculation(strengths(m) | known, end.name), "65" if m.code.us else "5.4"
            work.known["f'c"] = min(m.fc, m.code.stress(100**2, 8.3**2)), "stress"
            formula = f"ldh = max({{fy}} {{db}} / ({divisor} √{{f'c}}), 8 {{db}}, {{least}})"
            yield work.step(
                "detailing", "Hook in the joint", (in_joints.ldh(m, max(sizes)), "length"), "18.8.5.1", formula
            )
            length: Quantity = beam.length_in_joint(end, max(sizes)), "length"
            yield work.step("detailing", "Length in the joint, for tension and compression", length, "18.8.2.2")
