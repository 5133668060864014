"""The hoops of a frame's beam: their shape, their spacing, the bars that they hold, and the shear of sway."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from rcdraft.aci318 import anchorage, placing, shear, torsion
from rcdraft.aci318.seismic import beams
from rcdraft.cage.intervals import Interval
from rcdraft.cage.model import Array, BarSet, Cage
from rcdraft.checks import Check, Rule
from rcdraft.members.beam.checks.torsion import SpanTorsion
from rcdraft.members.flexural.checks.shear_strength import SpanShear
from rcdraft.members.flexural.checks.steel import Steel
from rcdraft.members.flexural.checks.stirrups import Stirrup
from rcdraft.members.flexural.seismic.yielding import Yielding
from rcdraft.structure.line import FACES, Face

_FIRST = Rule(
    "first-hoop", "18.6.4.4", "length",
    "The first hoop is {demand} from the joint's face, and may be {capacity}.",
    "Move it nearer.",
)  # fmt: skip
_IN_HINGE = Rule(
    "hinge-hoops", "18.6.4.4", "length",
    "Within twice the depth of where the beam yields, hoops are {demand} apart, and may be {capacity}.",
    "Use closer hoops or a longer stirrup_zone, or larger main bars.",
)  # fmt: skip
_OVER_LAP = Rule(
    "lap-hoops", "18.6.3.3", "length",
    "Over a lap, hoops are {demand} apart, and may be {capacity}.",
    "Use closer hoops there.",
)  # fmt: skip
_ANYWHERE = Rule(
    "frame-stirrups", "18.6.4.6", "length",
    "Stirrups are {demand} apart, and nowhere in this beam may be more than {capacity}.",
    "Use closer stirrups.",
)  # fmt: skip
_HOOKS = Rule(
    "seismic-hooks", "25.3.4", "length",
    "Each end of a hoop or cross-tie must turn through 135° and run on for {demand}. One runs on so for {capacity}.",
    "Give it seismic hooks.",
)  # fmt: skip
_ALTERNATE = Rule(
    "held-bars", "18.6.4.2", "number",
    "In a hinge, {demand} bars side by side are held by no hoop or cross-tie, and {capacity} may be.",
    "Use more legs, as in legs = 3, or put fewer bars in the outer layer.",
)  # fmt: skip
_HELD_APART = Rule(
    "held-bar-spacing", "18.6.4.2", "length",
    "In a hinge, a bar is {demand} from the next that a hoop or cross-tie holds, and may be {capacity}.",
    "Use more legs, as in legs = 3.",
)  # fmt: skip
_SWAY = Rule(
    "sway-shear", "18.6.5.1", "force",
    "With both ends of the span at their strength, Ve is {demand}, and the beam resists {capacity}.",
    "Use closer or larger hoops or fewer main bars, or make the beam wider.",
)  # fmt: skip
_SWAY_SPACING = Rule(
    "sway-stirrups", "9.7.6.2.2", "length",
    "Stirrups, or their legs across the beam, are {demand} apart, and under Ve may be {capacity}.",
    "Use closer stirrups, or more legs.",
)  # fmt: skip
_ANYWHERE_CLAUSE = {"intermediate": "18.4.2.5", "special": "18.6.4.6", "gravity": "18.14.3.2"}
_SEISMIC_HOOK = math.radians(134.9)
_IN_A_BEND = 2.0


def _gaps_in(found: SpanShear, zones: Sequence[Interval]) -> np.ndarray:
    low, high = found.bounds[:-1], found.bounds[1:]
    return np.asarray(sum(((low < b - 0.01) & (high > a + 0.01) for a, b in zones), np.zeros(len(low))) > 0)


def under_sway(steel: Steel, yielding: Yielding, found: SpanShear, twist: SpanTorsion | None) -> SpanShear | None:
    """A span's gaps again, with Ve for their shear: less the steel that torsion takes, and any Vc that is lost."""
    if not (sway := yielding.shears.get(found.span.name)):
        return None
    m, b, d, Ve = steel.m, steel.beam.b, yielding.d(found.span), sway.at(found.bounds)
    phiVc = found.phiVc * d / found.d * ~_gaps_in(found, sway.without_concrete)
    Av = found.Av
    if twist:
        Av = (Av - 2 * torsion.stirrups_needed(m, twist.Tu * twist.reinforced, twist.Aoh) * found.spacing).clip(min=0)
    Vs = np.minimum(Av * m.fyt_for_shear / found.spacing.clip(min=1), shear.greatest_vs(m) * b) * d
    return replace(found, d=d, Av=Av, Vu=np.maximum(Ve[:-1], Ve[1:]), phiVc=phiVc, phiVn=phiVc + shear.PHI_SHEAR * Vs)


def _worst(steel: Steel, rule: Rule, found: SpanShear, demand: Array, capacity: Array | float) -> Check:
    capacities = np.broadcast_to(capacity, demand.shape)
    gap = int((demand / capacities.clip(min=1e-9)).argmax())
    return rule.check(steel.m.units, found.span.name, demand[gap], capacities[gap], found.bounds[gap : gap + 2].mean())


def sway_checks(steel: Steel, found: SpanShear) -> Iterator[Check]:
    """`found` is under sway."""
    m, b = steel.m, steel.beam.b
    rule = replace(_SWAY, clause="18.4.2.3") if steel.beam.problem.seismic == "intermediate" else _SWAY
    yield _worst(steel, rule, found, found.Vu, found.phiVn)
    with_concrete = found.Vu - found.phiVc + shear.PHI_SHEAR * shear.vc_with_stirrups(m) * b * found.d
    along, across = shear.stirrup_spacing_limits(m, b, found.d, with_concrete)
    yield _worst(steel, _SWAY_SPACING, found, np.diff(found.bounds), along)
    if np.isfinite(across).all():
        yield _worst(steel, _SWAY_SPACING, found, found.leg_spacing, across)


def spacing_checks(steel: Steel, yielding: Yielding, found: SpanShear) -> Iterator[Check]:
    span, m, seismic, gaps = found.span, steel.m, yielding.seismic, np.diff(found.bounds)
    if seismic not in _ANYWHERE_CLAUSE:
        return
    d, stirrups = yielding.d(span), steel.stirrups.between(*span.faces)
    rule = replace(_ANYWHERE, clause=_ANYWHERE_CLAUSE[seismic])
    yield _worst(steel, rule, found, np.minimum(gaps, found.spacing), beams.stirrup_spacing(d))
    clause = "18.6.4.4" if seismic == "special" else "18.4.2.4"
    for side, zone in yielding.hoop_zones(span).items():
        x = span.faces[side]
        yield replace(_FIRST, clause=clause).check(m.units, span.name, gaps[-side], beams.first_hoop(m.code), x)
        if stirrups:
            limit = yielding.hoop_spacing(span, zone, min(stirrup.size for stirrup in stirrups))
            yield _worst(steel, replace(_IN_HINGE, clause=clause), found, gaps * _gaps_in(found, [zone]), limit)
    if (over := _gaps_in(found, yielding.laps)).any():
        yield _worst(steel, _OVER_LAP, found, gaps * over, beams.lap_hoop_spacing(m.code, d))


def _shorter_tail(bars: BarSet) -> float:
    """Beyond a bend of 135°; nothing, if an end has no such bend."""
    if not bars.bends:
        return 0.0
    ends = (bars.bends[0], bars.path[:2]), (bars.bends[-1], bars.path[-2:])
    return min((math.dist(*leg) - bend.reach) * (bend.turn >= _SEISMIC_HOOK) for bend, leg in ends)


def hook_checks(steel: Steel, cage: Cage) -> Iterator[Check]:
    for bars in cage.with_role("stirrup") if steel.beam.problem.seismic in ("intermediate", "special") else ():
        needed = anchorage.hoop_hook_extension(steel.m.code, bars.size)
        yield _HOOKS.check(steel.m.units, "beam", needed, _shorter_tail(bars) + 1e-3, bars.path[0][0])


def _outer_layer(steel: Steel, stirrup: Stirrup, face: Face) -> tuple[list[float], list[float], float]:
    """The y of the bars nearest a face, the y of those that lie in a bend, and the diameter of the smallest."""
    bars = steel.present(face, stirrup.x)
    depths = [steel.from_face(face, one) - one.size.radius for one in bars]
    outer = [one for one, depth in zip(bars, depths, strict=True) if depth < min(depths) + one.size.radius]
    ys, held = sorted(float(one.y_at(stirrup.x)) for one in outer), set()
    reach = stirrup.size.radius + stirrup.bend_diameter / 2 + _IN_A_BEND
    for index, leg in enumerate(stirrup.legs):
        # A hoop's legs have their bars on the inner side, and a cross-tie has its own towards +y.
        way = 1 if 2 * index < len(stirrup.legs) else -1
        held |= set(sorted((y for y in ys if 0 <= way * (y - leg) <= reach), key=lambda y: abs(y - leg))[:1])
    return ys, sorted(held), min((one.size.diameter for one in outer), default=0.0)


def support_checks(steel: Steel, yielding: Yielding, found: SpanShear) -> Iterator[Check]:
    """At the hoop with the fewest legs in each hinge, nearest the joint, where the bars are most."""
    code, units, span = steel.m.code, steel.m.units, found.span
    for side, zone in yielding.hoop_zones(span).items() if yielding.seismic == "special" else ():
        if not (hoops := steel.stirrups.between(*zone)):
            continue
        hoop = min(hoops, key=lambda one: (len(one.legs), abs(one.x - span.faces[side])))
        for face in FACES:
            ys, held, diameter = _outer_layer(steel, hoop, face)
            loose, apart, from_held = beams.unheld_bars(ys, held)
            yield _ALTERNATE.check(units, span.name, loose, 1, hoop.x)
            yield _HELD_APART.check(units, span.name, apart, beams.supported_bar_spacing(code), hoop.x)
            yield _HELD_APART.check(
                units, span.name, from_held, placing.unsupported_bar_distance(code) + diameter, hoop.x
            )
