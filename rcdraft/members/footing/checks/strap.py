"""A strap, checked as a beam on its cage."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from rcdraft.aci318 import flexure, placing, shear
from rcdraft.cage.model import Array, BarSet, Cage
from rcdraft.calculation import Calculation, Diagram, Series, Step
from rcdraft.checks import Check, Rule, worst_of_each
from rcdraft.members.common.formulas import bending_steps, least_beam_steel, shear_root, strengths
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.footing.actions import strap as forces
from rcdraft.members.footing.checks import rules
from rcdraft.members.footing.checks.layers import Layer, moment_strength, weakest
from rcdraft.members.footing.problem.strap import Strap, StrapFooting

_STRENGTH = "is {demand}, and the design strength is {capacity}."
_FLEXURE = Rule("flexure", "9.5.1.1", "moment", f"Mu {_STRENGTH}")
_SHEAR = Rule("shear", "22.5.1.1", "force", f"Vu {_STRENGTH}")
_STRAIN = Rule("ductility", "9.3.3.1", "number", rules.STRAIN.statement)
_LEAST = Rule("least-steel", "9.6.1.2", "area", rules.LEAST.statement)
_WIDEST = Rule("bar-spacing", "24.3.2", "length", rules.WIDEST.statement)
_STIRRUPS = Rule(
    "strap-stirrups", "9.7.6.2.2", "length", "Stirrups or their legs are {demand} apart, and may be {capacity}."
)
_LEAST_STIRRUPS = Rule(
    "strap-stirrups", "9.6.3.4", "length", "Stirrups are {demand} apart, and the least steel allows {capacity}."
)


class _Inspection:
    def __init__(self, group: StrapFooting, strap: Strap, cage: Cage, name: str) -> None:
        self.group, self.strap, self.cage, self.name = group, strap, cage, name
        self.m, self.b, self.envelopes = group.problem.materials, strap.width, forces.envelopes(group, strap)
        self.x = np.concatenate([one.x for one in self.envelopes])
        self.found: dict[str, dict[str, float]] = {}
        self.steps: list[Step] = []
        self.series: list[Series] = []

    def face(self, is_top: bool) -> Iterator[Check]:
        m, group, where = self.m, self.group, f"{self.name} {'top' if is_top else 'bottom'}"
        moments = np.concatenate([one.hogging if is_top else one.sagging for one in self.envelopes])
        hoop = max((bars.size.diameter for bars in self.cage.with_role("stirrup")), default=0.0)
        cover = group.problem.cover + hoop
        layer = Layer.of(
            m, self.cage, "top" if is_top else "bottom", self.strap.axis, cover, self.strap.sides, group.soffit
        )
        if not layer:
            yield _LEAST.check(m.units, where, flexure.least_beam_steel(m, self.b, group.depth - cover), 0.0)
            return
        d, areas = max(1.0, layer.z - group.soffit if is_top else group.top - layer.z), layer.developed(self.x).tolist()
        (index, strength), zone = weakest(m, moments.tolist(), areas, self.b, d), flexure.CompressionZone(self.b)
        (phiMn, strain), Mu = moment_strength(m, layer.area, self.b, d), float(moments.max())
        self.found[where] = values = {
            "b": self.b, "h": group.depth, "Mu": Mu, "d": d, "As_required": flexure.required_steel(m, zone, d, Mu),
            "As_min": flexure.least_beam_steel(m, self.b, d), "As_provided": layer.area, "phiMn": phiMn,
        }  # fmt: skip
        yield _FLEXURE.check(m.units, where, moments[index], strength, self.x[index])
        yield _STRAIN.check(m.units, where, flexure.least_beam_strain(m), strain)
        yield _LEAST.check(m.units, where, values["As_min"], layer.area)
        yield rules.CLEAR.check(
            m.units, where, placing.clear_spacing(m, layer.size), layer.pitches[0] - layer.size.diameter
        )
        if is_top:
            yield _WIDEST.check(m.units, where, layer.pitches[1], placing.crack_control_spacing(m, cover))
        self.steps.append(Step("analysis", "Greatest moment, of all patterns", (Mu, "moment"), "13.2.6.1", where=where))
        self.steps += bending_steps(m, zone, values, least_beam_steel(m, values["As_min"], d, where))
        way, words, x = -1 if is_top else 1, "Hogging" if is_top else "Sagging", self.x.tolist()
        self.series.append(Series(f"{words} Mu", "demand", x, (way * moments).tolist()))
        self.series.append(
            Series(f"{words} φMn", "capacity", x, [way * moment_strength(m, As, self.b, d)[0] for As in areas])
        )

    def _gaps(self, hoops: BarSet, envelope: forces.Envelope, faces: Sequence[float]) -> Array:
        """At each x, between the stirrups on either side. One at half a spacing from a face has a whole one."""
        places = np.sort(hoops.copies()[:, 0, self.strap.axis])
        places = places[(places >= faces[0] - 1) & (places <= faces[1] + 1)]
        if not len(places):
            return np.full(envelope.x.shape, faces[1] - faces[0])
        gaps = np.array([2 * (places[0] - faces[0]), *np.diff(places), 2 * (faces[1] - places[-1])])
        # A crack crosses several, so none is taken as closer than its neighbours.
        widest = np.maximum(gaps, np.maximum(np.append(gaps[1:], 0), np.insert(gaps[:-1], 0, 0)))
        return np.asarray(widest[np.searchsorted(places, envelope.x)])

    def stirrups(self) -> Iterator[Check]:
        m, b, sets, axis = self.m, self.b, self.cage.with_role("stirrup"), self.strap.axis
        d = min((values["d"] for values in self.found.values()), default=self.group.depth / 2)
        legs = np.sort([end(bars.line[:, 1 - axis]) for bars in sets for end in (np.min, np.max)] or self.strap.sides)
        Vc, worst = shear.vc_with_stirrups(m) * b * d, (-1.0, 0.0, 0.0, 0.0)
        for span, envelope in zip(forces.spans(self.group, self.strap), self.envelopes, strict=True):
            faces = [self.group.faces(self.strap, n)[side] for n, side in zip(span.columns, (1, 0), strict=True)]
            gaps = [self._gaps(hoops, envelope, faces) for hoops in sets] or [
                np.full(envelope.x.shape, faces[1] - faces[0])
            ]
            Av_s = sum(
                (2 * hoops.size.area / s for hoops, s in zip(sets, gaps, strict=False)), np.zeros(envelope.x.shape)
            )
            Vu = forces.design_shear(envelope, d)
            phiVn = shear.PHI_SHEAR * (Vc + np.minimum(Av_s * m.fyt_for_shear * d, shear.greatest_vs(m) * b * d))
            (along, across), i = shear.stirrup_spacing_limits(m, b, d, Vu), int((Vu / phiVn).argmax())
            worst, j = max(worst, (Vu[i] / phiVn[i], Vu[i], phiVn[i], Av_s[i])), int((gaps[0] / along).argmax())
            yield _SHEAR.check(m.units, self.name, Vu[i], phiVn[i], envelope.x[i])
            yield _STIRRUPS.check(m.units, self.name, gaps[0][j], along[j], envelope.x[j])
            yield _STIRRUPS.check(m.units, self.name, np.diff(legs).max(), min(across.min(), b))
            widest = sum(2 * hoops.size.area for hoops in sets) / shear.least_stirrups(m, b)
            yield _LEAST_STIRRUPS.check(m.units, self.name, gaps[0].max(), widest)
        self.found[self.name] = {"Vu": float(worst[1]), "phiVn": float(worst[2])}
        self.steps += self._shear_steps(d, Vc, *map(float, worst[1:]))

    def _shear_steps(self, d: float, Vc: float, Vu: float, phiVn: float, Av_s: float) -> Iterator[Step]:
        m, Av = self.m, sum(2 * hoops.size.area for hoops in self.cage.with_role("stirrup"))
        work = Calculation(strengths(m) | {"b": (self.b, "length"), "d": (d, "length"), "Av": (Av, "area")}, self.name)
        work.known |= {"s": (Av / Av_s if Av_s else 0.0, "length"), "fyt": (m.fyt_for_shear, "stress")}
        yield work.step("analysis", "Shear", (Vu, "force"), "9.4.3.2")
        yield work.step(
            "checks", "Shear of the concrete", (Vc, "force"), "22.5.5.1", f"Vc = {shear_root(m, 2, 0.17)} {{b}} {{d}}"
        )
        is_plain = 0 < Av_s * m.fyt_for_shear <= shear.greatest_vs(m) * self.b
        formula = "φVn = 0.75 ({Vc} + {Av} {fyt} {d} / {s})" * is_plain
        yield work.step("checks", "Shear strength", (phiVn, "force"), "22.5.1.1", formula)

    def skin(self) -> Iterator[Check]:
        if placing.needs_skin_bars(self.m.code, self.group.depth):
            inside = self.group.problem.cover + max(
                (s.size.diameter for s in self.cage.with_role("stirrup")), default=0.0
            )
            own = (z for bars in self.cage.with_role("skin") for z in bars.copies()[:, 0, 2].round(1).tolist())
            levels = sorted({self.group.soffit + inside, *own, self.group.top - inside})
            limit = placing.crack_control_spacing(self.m, inside)
            yield _WIDEST.check(self.m.units, f"{self.name} sides", np.diff(levels).max(), limit)

    def lever_steps(self) -> Iterator[Step]:
        """For the factored case that loads each outer pad most."""
        loaded = [(case, forces.reactions(self.group, case)) for case in forces.cases(self.group, True)]
        for span in forces.spans(self.group, self.strap):
            for n in span.carried:
                case, R = max(loaded, key=lambda pair: pair[1][n])
                e, S = abs(forces.eccentricity(self.group, n, self.strap.axis)), span.at[1] - span.at[0]
                work = Calculation(
                    {"P": (case.forces[n].P, "force"), "S": (S, "length"), "e": (e, "length")}, self.name
                )
                lever = case.forces[n].P * S / (S - e)
                yield work.step(
                    "analysis",
                    "Reaction of the outer pad, from its column",
                    (lever, "force"),
                    formula="R = {P} {S} / ({S} − {e})",
                )
                yield work.step("analysis", "With the strap's weight, and any other strap", (R[n], "force"))


def verify_strap(group: StrapFooting, strap: Strap, cage: Cage, name: str) -> Verdict:
    """Without cover and clashes, which are measured on the whole foundation. `name` is its place in the checks."""
    one = _Inspection(group, strap, cage, name)
    checks = worst_of_each([*one.face(True), *one.face(False), *one.stirrups(), *one.skin()])
    moments = Diagram(f"Moment in {name}", ("xy"[strap.axis], "length"), ("M", "moment"), tuple(one.series))
    return Verdict(checks, one.found, (*one.lever_steps(), *one.steps), (moments,) * bool(one.series))
