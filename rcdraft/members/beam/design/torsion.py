"""What torsion asks of a beam's size, its stirrups and its main bars. Side bars make up the rest of the long steel."""

from __future__ import annotations

import math

import numpy as np

from rcdraft.aci318 import flexure, shear, torsion
from rcdraft.analysis.envelope import Envelope
from rcdraft.cage.model import Array
from rcdraft.checks import Rule
from rcdraft.errors import Impossible
from rcdraft.members.beam.design.web import Web
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.rebar import BarSize
from rcdraft.structure.line import Span

TOO_TWISTED = Rule(
    "torsion-section", "22.7.7.1", "stress",
    "Shear and torsion together stress the web to {demand}, and may to {capacity}.",
    "Make the beam wider or deeper.",
)  # fmt: skip
_USUAL_STIRRUP, _USUAL_SIDE_BAR = 10.0, 113.0  # a diameter, and an area
_LEVER = 0.8  # of the depth
_AMPLE = 0.85  # of the stress that a web may take


def usual_hoop(beam: Beam, diameter: float = _USUAL_STIRRUP) -> torsion.Outline:
    inset = 2 * beam.problem.cover + diameter
    return torsion.Outline.of_rectangle(max(beam.b - inset, 1.0), max(beam.h - inset, 1.0))


def hoop_of(web: Web, narrower: float = 0.0) -> torsion.Outline:
    height = web.beam.h - sum(web.covers.values()) - web.stirrup.diameter
    return torsion.Outline.of_rectangle(max(2 * (web.hoops[0] - narrower), 1.0), max(height, 1.0))


def twisted_spacing(
    beam: Beam, size: BarSize, legs: int, hoop: torsion.Outline, span: Span, x: Array, Vu: Array, d: float
) -> Array:
    """The widest at each place. Inner legs resist shear alone."""
    if not beam.torsion.twisted:
        return np.full(len(x), math.inf)
    m = beam.materials
    At_s = torsion.stirrups_needed(m, beam.torsion.designed(span, x), hoop.area).clip(min=1e-9)
    Av_s = (Vu / shear.PHI_SHEAR - shear.vc_with_stirrups(m) * beam.b * d).clip(min=0) / (m.fyt_for_shear * d)
    for_strength = size.area * np.minimum(1 / At_s, legs / (Av_s + 2 * At_s))
    widest = min(
        float(torsion.stirrup_spacing(m.code, hoop.perimeter)), 2 * size.area / shear.least_stirrups(m, beam.b)
    )
    return np.where(beam.torsion.is_reinforced(span, x), for_strength.clip(max=widest), math.inf)


def spacing_in(web: Web, span: Span, x: Array, Vu: Array, d: float, narrower: float = 0.0) -> Array:
    """The same, for the stirrups of a web, or those that are `narrower` at each side."""
    if not (web.beam.torsion.twisted and web.legs):
        return np.full(len(x), math.inf)
    return twisted_spacing(web.beam, web.stirrup, web.legs, hoop_of(web, narrower), span, x, Vu, d)


def _stress(beam: Beam, envelope: Envelope, hoop: torsion.Outline, span: Span, d: float) -> float:
    x = envelope.of(span).x
    Tu = beam.torsion.designed(span, x)
    return float((torsion.web_stress(envelope.design_shear(span, x, (d, d)), Tu, beam.b, d, hoop) * (Tu > 0)).max())


def crushing(web: Web, envelope: Envelope, span: Span, d: float) -> Impossible | None:
    if not (web.beam.torsion.twisted and web.legs):
        return None
    stress, most = _stress(web.beam, envelope, hoop_of(web), span, d), torsion.greatest_web_stress(web.beam.materials)
    return TOO_TWISTED.impossible(web.beam.materials.units, span.name, stress, most) if stress > most else None


def is_ample_in_torsion(beam: Beam, envelope: Envelope, d: float) -> bool:
    most = _AMPLE * torsion.greatest_web_stress(beam.materials)
    return all(_stress(beam, envelope, usual_hoop(beam), span, d) <= most for span in beam.torsion.twisted)


def moment_for_torsion(beam: Beam, x: float) -> float:
    """That which calls for a face's share of Al, beside the side bars that the beam would have in any case."""
    if not beam.torsion.twisted:
        return 0.0
    m, hoop = beam.materials, usual_hoop(beam)
    near = [span for span in beam.torsion.twisted if span.x[0] <= x <= span.x[1]]
    Tu = max((beam.torsion.designed(span, np.array([x])) for span in near), key=np.max, default=np.zeros(1))
    rows = math.ceil((beam.h - 2 * beam.problem.cover - 4 * _USUAL_STIRRUP) / torsion.widest_spacing(m.code)) - 1
    share = max(0.0, float(torsion.long_steel(m, Tu, hoop)[0]) - 2 * rows * _USUAL_SIDE_BAR) / 2
    return flexure.PHI_TENSION * share * m.fy * _LEVER * beam.h
