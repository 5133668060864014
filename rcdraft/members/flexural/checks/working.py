"""Lines of working for development lengths, a slab's shear strength and moments by coefficients.

Each factor is read back from the figure that the check used, so that the line shows what was really done.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import product

from rcdraft.aci318 import anchorage, shear
from rcdraft.aci318.code import Materials
from rcdraft.calculation import Calculation, Quantity, Step
from rcdraft.members.common.formulas import shear_root, strengths
from rcdraft.members.flexural.checks.segments import Segment
from rcdraft.members.flexural.checks.steel import Steel
from rcdraft.units import INCH, UNIT_WIDTH

_DIVISORS = 9, 10, 11, 12, 14, 16, 24  # Table 6.5.2


def _same(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=1e-3)


def _known(m: Materials, segment: Segment, **numbers: float) -> Calculation:
    factors: dict[str, Quantity] = {name: (value, "number") for name, value in numbers.items()}
    return Calculation(strengths(m) | factors | {"db": (segment.size.diameter, "length")})


def _ld_step(steel: Steel, segment: Segment) -> Step:
    m, size, bare = steel.m, segment.size, steel.bare_ld(segment)
    top = anchorage.is_top_cast(m.code, segment.level - size.radius)
    plain = m.fy * size.diameter / m.code.capped_root(m.fc, 1, 1)
    work = _known(m, segment, ψt=1.3 if top else 1.0, ψg=anchorage.grade_factor(m), ψs=anchorage.size_factor(size))
    work.known["least"] = anchorage.at_least_minimum(m.code, 0.0), "length"
    if any(_same(bare, anchorage.tabulated_ld(m, size, top, roomy)) for roomy in (True, False)):
        divisor = plain * work.known["ψt"][0] * work.known["ψg"][0] / bare
        clause, formula = "Table 25.4.2.3", f"{{fy}} {{ψt}} {{ψg}} {{db}} / ({shear_root(m, divisor, divisor)})"
    else:
        work.known["cb/db"] = anchorage.general_ld(m, size, top, size.diameter) / bare, "number"
        clause = "25.4.2.4"
        formula = f"{{fy}} {{ψt}} {{ψg}} {{ψs}} {{db}} / ({shear_root(m, 40 / 3, 1.1)} × {{cb/db}})"
    title = f"Development length ld of {size} {segment.face} bars"
    return work.step("detailing", title, (steel.ld(segment), "length"), clause, f"max({formula}, {{least}})")


def _hook_step(steel: Steel, segment: Segment, length: float) -> Step:
    m, db, title = steel.m, segment.size.diameter, f"Anchorage length of hooked {segment.size} {segment.face} bars"
    unit, least = INCH if m.code.us else 1.0, m.code.length(6, 150)
    if m.code.since_2019:
        options = [{"ψr": r, "ψo": o, "ψc": anchorage.strength_factor(m)} for r, o in product((1.0, 1.6), (1.0, 1.25))]
        formula = f"{{fy}} {{ψr}} {{ψo}} {{ψc}} {{db}} √({{db}} / {{unit}}) / ({shear_root(m, 55, 23)})"
        plain = m.fy * db * math.sqrt(db / unit) / m.code.capped_root(m.fc, 55, 23)
    else:
        options, formula = [{"ψc": 1.0}, {"ψc": 0.7}], f"{{fy}} {{ψc}} {{db}} / ({shear_root(m, 50, 1 / 0.24)})"
        plain = m.fy * db / m.code.capped_root(m.fc, 50, 1 / 0.24)
    if _same(length, max(8 * db, least)):
        options, formula, plain, title = [{}], "", length, f"{title}, whose least governs"
    for factors in (one for one in options if _same(length, plain * math.prod(one.values()))):
        work = _known(m, segment, **factors)
        work.known |= {"unit": (unit, "length"), "least": (least, "length")}
        terms = ", ".join(filter(None, (formula, "8 {db}", "{least}")))
        return work.step("detailing", title, (length, "length"), "25.4.3.1", f"max({terms})")
    return Step("detailing", f"{title}: ld, which is shorter than ldh", (length, "length"), "25.4.2")


def development_steps(steel: Steel, hooks: bool = True) -> Iterator[Step]:
    """The longest of each size on each face."""
    for kind in dict.fromkeys((segment.size, segment.face) for segment in steel.segments):
        own = [segment for segment in steel.segments if (segment.size, segment.face) == kind]
        yield _ld_step(steel, max(own, key=steel.bare_ld))
        if hooks and (lengths := [steel.anchorage_length(s, side) for s in own for side in (0, 1) if s.hooks[side]]):
            yield _hook_step(steel, own[0], max(lengths))


def slab_shear_step(m: Materials, phiVc: float, d: float, where: str) -> Step:
    """Of a solid slab, per width."""
    vc, size_effect = phiVc / (shear.PHI_SHEAR * UNIT_WIDTH * d), shear.size_effect(m, d)
    ratio = (vc / (size_effect * m.code.capped_root(m.fc, 8, 0.66))) ** 3
    known: dict[str, Quantity] = {
        "d": (d, "length"), "λs": (size_effect, "number"), "As": (ratio * UNIT_WIDTH * d, "strip_area")
    }  # fmt: skip
    if not m.code.since_2019:
        stress = shear_root(m, 2, 0.17)
    elif _same(vc, m.code.capped_root(m.fc, 5, 0.42)):
        stress = shear_root(m, 5, 0.42)
    else:
        stress = f"{shear_root(m, 8, 0.66)} × {{λs}} ∛({{As}} / {{d}})"
    work, formula = Calculation(strengths(m) | known, where), f"0.75 × {stress} {{d}}"
    return work.step("checks", "Shear strength φVc", (phiVc, "strip_force"), "Table 22.5.5.1", formula)


def by_coefficient(step: Step, loads: Iterable[tuple[Quantity, float]]) -> Step:
    """With the formula of Table 6.5.2, if one of `loads` on its clear span gives the step's moment."""
    assert not isinstance(step.result, str)
    scale = UNIT_WIDTH if step.result[1] == "strip_moment" else 1.0
    for (wu, ln), divisor in product(loads, _DIVISORS):
        if step.result[0] and math.isclose(wu[0] * scale * ln**2 / divisor, step.result[0], rel_tol=1e-6):
            work = Calculation({"wu": wu, "ln": (ln, "length")}, step.where)
            return work.step(step.stage, step.title, step.result, "Table 6.5.2", f"{{wu}} {{ln}}² / {divisor}")
    return step
