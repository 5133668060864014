"""The record of a beam's torsion: its values at the supports, its lines of working and its diagram."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from rcdraft.aci318 import torsion
from rcdraft.calculation import Calculation, Diagram, Quantity, Series, Step
from rcdraft.members.beam.checks.torsion import SpanTorsion, TorsionSteel
from rcdraft.members.common.formulas import shear_root
from rcdraft.units import UNIT_WIDTH


def support_values(found: TorsionSteel) -> Iterator[tuple[str, dict[str, float]]]:
    """For the side that is twisted more. `At_s` and `Al` are for strength alone, and zero under the threshold."""
    beam, twist = found.beam, found.beam.torsion
    hoops = {one.shear.span.name: one.hoop for one in found.spans}
    for support in beam.line.supports:
        sides = [(span, span.faces[1 - side]) for side, span in enumerate(beam.line.beside(support)) if span]
        Tu, name = max((float(twist.at(span, np.array([x]))[0]), span.name) for span, x in sides)
        values = {"Tu": Tu, "phiTth": twist.threshold, "At_s": 0.0, "Al": 0.0}
        if Tu >= twist.threshold:
            values["At_s"] = float(torsion.stirrups_needed(found.m, np.array(Tu), hoops[name].area))
            values["Al"] = float(torsion.long_steel(found.m, np.array(Tu), hoops[name]))
        yield support.name, values


def _steel_steps(found: TorsionSteel, span: SpanTorsion, work: Calculation) -> Iterator[Step]:
    m, beam, gaps, hoop = found.m, found.beam, span.shear, span.hoop
    gap = int(np.lexsort((gaps.Vu, span.Tu))[-1])
    Tu = np.array(span.Tu[gap])
    work.known |= {
        "Tu": (float(Tu), "moment"), "Vu": (float(gaps.Vu[gap]), "force"), "d": (gaps.d, "length"),
        "Aoh": (hoop.area, "area"), "ph": (hoop.perimeter, "length"), "bw": (beam.b, "length"),
        "fyt": (m.fyt_for_shear, "stress"), "fy": (torsion.long_yield(m), "stress"),
    }  # fmt: skip
    stress = float(torsion.web_stress(gaps.Vu[gap], Tu, beam.b, gaps.d, hoop))
    formula = "√(({Vu} / ({bw} {d}))² + ({Tu} {ph} / (1.7 {Aoh}²))²)"
    yield work.step("checks", "Stress of shear and torsion", (stress, "stress"), "22.7.7.1", formula)
    At_s = float(torsion.stirrups_needed(m, Tu, hoop.area)) * UNIT_WIDTH
    formula = "At/s = {Tu} / (0.75 × 1.7 {Aoh} {fyt})"
    yield work.step("steel", "Stirrups for torsion, one leg", (At_s, "strip_area"), "22.7.6.1", formula)
    left = float(span.At_s[gap]) * UNIT_WIDTH
    yield work.step("steel", "What shear leaves free of one leg", (left, "strip_area"), "9.5.4.3")
    Al = float(torsion.long_steel(m, Tu, hoop))
    yield work.step("steel", "Long steel for torsion", (Al, "area"), "22.7.6.1", "Al = {At/s} {ph} {fyt} / {fy}")
    least = float(torsion.least_long_steel(m, Tu, beam.b, beam.torsion.concrete, hoop))
    root, floor = ("5", "(25 psi)") if m.code.us else ("0.42", "(0.175 MPa)")
    formula = f"({root} √{{f'c}} {{Acp}} − max({{At/s}} {{fyt}}, {floor} {{bw}}) {{ph}}) / {{fy}}"
    yield work.step("steel", "Least long steel for torsion", (least, "area"), "9.6.4.3", formula if least else "")
    sides = float(found.side_steel(np.array([gaps.span.middle]))[0])
    yield work.step("steel", "Side bars provided", (sides, "area"))


def torsion_steps(found: TorsionSteel) -> Iterator[Step]:
    m, twist, designed = found.m, found.beam.torsion, {one.shear.span.name: one for one in found.spans}
    if not (spans := [span for span in found.beam.line.spans if twist.greatest(span)]):
        return
    known: dict[str, Quantity] = {
        "f'c": (m.fc, "stress"), "Acp": (twist.concrete.area, "area"), "pcp": (twist.concrete.perimeter, "length")
    }  # fmt: skip
    for title, torque, clause, root in (
        ("Torque under which torsion is neglected, φTth", twist.threshold, "22.7.4.1", shear_root(m, 1, 0.083)),
        ("Cracking torque φTcr", twist.cracking, "22.7.5.1", shear_root(m, 4, 0.33)),
    ):
        yield Calculation(known).step(
            "analysis", title, (torque, "moment"), clause, f"0.75 × {root} {{Acp}}² / {{pcp}}"
        )
    for span in spans:
        x = found.steel.envelope.of(span).x
        at = twist.at(span, x).argmax()
        needed, whole = (float(part[at]) for part in twist.parts(span, x))
        work = Calculation(known | {"Teq": (needed, "moment"), "Tcomp": (whole - needed, "moment")}, span.name)
        work.known["φTcr"] = twist.cracking, "moment"
        formula = "max({Teq}, min({Teq} + {Tcomp}, {φTcr}))" if whole > needed else ""
        title = "Design torque Tu" + ", of equilibrium and of compatibility" * bool(formula)
        yield work.step("analysis", title, (twist.greatest(span), "moment"), "22.7.3", formula)
        if span.name in designed:
            yield from _steel_steps(found, designed[span.name], work)


def torsion_diagrams(found: TorsionSteel) -> Iterator[Diagram]:
    """Of the spans in which it is designed."""
    if found.spans:
        x = [float(end) for one in found.spans for pair in pairwise(one.shear.bounds) for end in pair]
        Tu, phiTn = (np.concatenate([getattr(one, name).repeat(2) for one in found.spans]) for name in ("Tu", "phiTn"))
        series = Series("Tu", "demand", x, Tu.tolist()), Series("φTn, stirrups", "capacity", x, phiTn.tolist())
        yield Diagram("Torsion", ("x", "length"), ("T", "moment"), series, along=True)
