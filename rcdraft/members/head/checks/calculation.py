"""The working of two-way shear on one section, for the report."""

from __future__ import annotations

from collections.abc import Iterator

from rcdraft.aci318 import punching
from rcdraft.aci318.footing import alpha_s
from rcdraft.aci318.shear import PHI_SHEAR, size_effect
from rcdraft.calculation import Calculation, Step
from rcdraft.members.common.formulas import shear_root, strengths
from rcdraft.members.head.actions import drift_allowed
from rcdraft.members.head.checks.strength import Strength
from rcdraft.members.head.problem import Head


def _stress_steps(work: Calculation, strength: Strength) -> Iterator[Step]:
    section, worst, perimeter = strength.section, strength.section.worst, strength.section.perimeter
    work.known |= {
        "Ru": (worst.case.Vu, "force"), "qu": (worst.case.pressure, "pressure"),
        "A": (section.inside.area, "floor_area"), "bx": (section.spans[0], "length"),
        "by": (section.spans[1], "length"), "bo": (perimeter.bo, "length"),
        "dv": (perimeter.area / perimeter.bo, "length"), "d": (section.d, "length"),
    }  # fmt: skip
    if section.lost > 1:
        yield work.step(
            "checks", "Length of the perimeter that is lost to openings", (section.lost, "length"), "22.6.4.3"
        )
    yield work.step("checks", f"Critical perimeter, on {section.sides} sides", (perimeter.bo, "length"), "22.6.4")
    title = f"Shear on it, under {worst.case.name}"
    yield work.step("checks", title, (worst.Vu, "force"), "8.4.4.2.1", "Vu = {Ru} - {qu} × {A}")
    direct = worst.Vu / perimeter.area
    yield work.step("checks", "Stress without moment", (direct, "stress"), "8.4.4.2.1", "vuv = {Vu} / ({bo} × {dv})")
    (Jx, Jxy), (_, Jy) = perimeter.inertia.tolist()
    work.known |= {"Jcx": (Jx, "inertia"), "Jcy": (Jy, "inertia"), "Jxy": (Jxy, "inertia")}
    for axis, (name, other) in enumerate((("x", "y"), ("y", "x"))):
        work.known |= {f"Msc{name}": (worst.Msc[axis], "moment"), f"c{name}": (worst.at[axis], "length")}
        formula = f"Mv{name} = (1 - 1 / (1 + 2 / 3 × √({{b{name}}} / {{b{other}}}))) × {{Msc{name}}}"
        title = f"Moment along {name}, about the perimeter's centroid, that goes by shear"
        yield work.step("checks", title, (section.gamma_v[axis] * worst.Msc[axis], "moment"), "8.4.4.2.2", formula)
    terms = "{vuv} + {Mvx} × {cx} / {Jcx} + {Mvy} × {cy} / {Jcy}"
    if abs(Jxy) > 1e-6 * min(Jx, Jy):
        skewed = "({Mvx} × {Jcy} - {Mvy} × {Jxy}) × {cx} + ({Mvy} × {Jcx} - {Mvx} × {Jxy}) × {cy}"
        terms = f"{{vuv}} + ({skewed}) / ({{Jcx}} × {{Jcy}} - {{Jxy}}²)"
    is_reversed = direct + perimeter.slopes((work.known["Mvx"][0], work.known["Mvy"][0])) @ worst.at < 0
    formula = f"vu = -({terms})" if is_reversed else f"vu = {terms}"
    yield work.step(
        "checks", "Greatest stress, at cx and cy from the centroid", (worst.vu, "stress"), "8.4.4.2.3", formula
    )


def _strength_steps(head: Head, work: Calculation, strength: Strength) -> Iterator[Step]:
    m, section, kind = head.materials, strength.section, strength.kind
    work.known |= {"β": (section.beta, "number"), "αs": (alpha_s(section.sides), "number")}
    work.known |= {"λs": (size_effect(m, section.d) if strength.sized else 1.0, "number"), "φ": (PHI_SHEAR, "number")}
    if strength.is_outer:
        formula = f"vc = {{λs}} × {shear_root(m, 2, 0.17)}"
    else:
        most = shear_root(m, *((2.2, 0.187) if section.on_ribs else punching.vc_coefficients(kind)))
        by_sides = "(2 + 4 / {β})" if m.code.us else "(0.17 + 0.33 / {β})"
        by_length = f"(2 + {{αs}} × {{d}} / {{bo}}) × {shear_root(m, 1, 0.083)}"
        formula = f"vc = {{λs}} × min({most}, {by_sides} × {shear_root(m, 1, 1)}, {by_length})"
    clause = "22.6.6.1" if kind or strength.is_outer else "22.6.5.2"
    yield work.step("checks", "What the concrete takes", (strength.vc, "stress"), clause, formula)
    if kind:
        work.known |= {"Av/s": (strength.Av_s, "length"), "fyt": (punching.leg_yield(m, kind), "stress")}
        clause = "22.6.8.2" if kind == "studs" else "22.6.7.2"
        yield work.step(
            "checks", f"What the {kind} take", (strength.vs, "stress"), clause, "vs = {Av/s} × {fyt} / {bo}"
        )
    formula = "φvn = {φ} × ({vc} + {vs})" if kind else "φvc = {φ} × {vc}"
    yield work.step("checks", "Design strength", (strength.phivn, "stress"), "22.6.1", formula)


def section_steps(head: Head, strength: Strength, where: str) -> Iterator[Step]:
    work = Calculation(strengths(head.materials), where)
    yield from _stress_steps(work, strength)
    yield from _strength_steps(head, work, strength)


def drift_step(head: Head, plain: Strength) -> Step:
    work = Calculation({"vuv": (plain.section.vuv, "stress"), "φvc": (plain.phivn, "stress")}, head.where)
    title, formula = "Drift that needs no shear reinforcement", "Δ/h = max(0.005, 0.035 - {vuv} / (20 × {φvc}))"
    return work.step("checks", title, (drift_allowed(head), "number"), "18.14.5.1", formula)
