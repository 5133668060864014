"""Every check of a flight, measured on its cage."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from rcdraft.aci318 import anchorage, flexure, placing, shear, slabs
from rcdraft.cage.contact import all_pieces, deepest_into
from rcdraft.cage.model import Array, BarSet, Cage
from rcdraft.calculation import Diagram, Series
from rcdraft.checks import Check, Rule, worst_of_each
from rcdraft.members.common import fixing
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.stair.actions import FlightActions
from rcdraft.members.stair.checks.calculation import flight_steps
from rcdraft.members.stair.checks.deflection import deflection_checks
from rcdraft.members.stair.checks.kinks import bend_checks, crossing_checks
from rcdraft.members.stair.checks.steel import FaceSteel, main_sets
from rcdraft.structure.line import FACES, SIDES, Face, inward
from rcdraft.units import UNIT_WIDTH

_THICKER, _CLOSER = "Make the waist thicker.", "Use closer bars."
_FLEXURE = {
    face: Rule(
        f"flexure-{face}", "7.5.1.1", "strip_moment",
        f"Mu is {{demand}}, and the {face} bars, as far as they are developed there, give {{capacity}}.",
        f"Add {face} bars, or make the waist thicker.",
    )
    for face in FACES
}  # fmt: skip
_SHEAR = Rule("shear", "7.5.1.1", "strip_force", "Vu is {demand}, and the concrete gives {capacity}.", _THICKER)
_LEAST = Rule("least-steel", "7.6.1.1", "strip_area", "The least steel is {demand}, and there is {capacity}.", _CLOSER)
_STRAIN = Rule(
    "ductility", "7.3.3.1", "number",
    "The steel's strain at failure must be at least {demand}, and it is {capacity}.", _THICKER,
)  # fmt: skip
_SPACING = Rule("bar-spacing", "7.7.2", "length", "Bars are {demand} apart, and may be {capacity}.", _CLOSER)
_CLEAR = Rule(
    "clear-spacing", "25.2.1", "length",
    "Bars need {demand} between them, and have {capacity}.", "Use fewer bars of a larger size.",
)  # fmt: skip
_CROSS = replace(
    _LEAST, id="shrinkage-steel", clause="24.4.3.2",
    statement="The least steel across the span is {demand}, and there is {capacity}.",
)  # fmt: skip
_CROSS_SPACING = replace(_SPACING, id="shrinkage-spacing", clause="24.4.3.3")
_OVERHANG = Rule(
    "landing-overhang", "7.5.1.1", "strip_moment",
    "Across the landing, beside the flight, Mu is {demand}, and its top cross bars give {capacity}.",
    "Use closer cross bars, or a wider flight.",
)  # fmt: skip
_INTO_SUPPORT = Rule(
    "bars-into-support", "7.7.3.8.1", "length",
    "The bottom bars must run {demand} into the support, and run {capacity}.", "Make the support wider.",
)  # fmt: skip
_INTEGRITY = Rule(
    "integrity", "7.7.7", "strip_area",
    "{demand} of bottom steel must develop fy at the face of the support, and {capacity} does.",
    "Use smaller bottom bars, or make the support wider.",
)  # fmt: skip
_LAP = Rule("lap", "25.5.2.1", "length", "The starters need a lap of {demand}, and have {capacity}.", "Lengthen it.")
_LAP_OFFSET = Rule(
    "lap-offset", "25.5.1.3", "length",
    "Lapped bars lie {demand} to the side of each other, and may lie {capacity}.", "Give both sets the same spacing.",
)  # fmt: skip
_SOIL = Rule(
    "soil-pressure", "13.3.1.1", "pressure",
    "The stair's footing presses with {demand}, and {capacity} is allowed.", "Design a wider footing for it.",
)  # fmt: skip


class _Inspection:
    def __init__(self, actions: FlightActions, cage: Cage) -> None:
        self.actions, self.flight, self.cage, self.x = actions, actions.flight, cage, actions.x
        self.m, self.units = self.flight.stair.materials, self.flight.stair.materials.units
        self.sets = {face: main_sets(self.flight, cage, face) for face in FACES}
        self.steel = {face: FaceSteel.of(self.flight, self.sets[face], face, self.x) for face in FACES}
        self.Mu = {face: actions.Mu(face, self.x) for face in FACES}
        self.least = flexure.least_slab_ratio(self.m) * UNIT_WIDTH * self.flight.waist
        self.middle = int(self.Mu["bottom"].argmax())
        bottom, (left, right) = self.steel["bottom"], self.flight.faces
        self.d = float(bottom.d[self.middle])
        # 7.4.3.2: the critical section is d from the face.
        self.Vu = actions.Vu(self.x.clip(left + self.d, max(left + self.d, right - self.d)))
        self.phiVc = np.array([self._shear_strength(area, d) for area, d in zip(bottom.area, bottom.d, strict=True)])

    def _shear_strength(self, area: float, d: float) -> float:
        vc = shear.vc_without_stirrups(self.m, area / UNIT_WIDTH / d, shear.size_effect(self.m, d)) if d else 0.0
        return shear.PHI_SHEAR * vc * UNIT_WIDTH * d

    def _worst(self, rule: Rule, where: str, demand: Array, capacity: Array, among: np.ndarray) -> Check:
        at = int(np.where(among, demand / capacity.clip(min=1e-9), -1).argmax())
        return rule.check(self.units, where, demand[at], capacity[at], self.x[at])

    def strength(self) -> Iterator[Check]:
        bottom, top, everywhere = self.steel["bottom"], self.steel["top"], np.ones(len(self.x), bool)
        yield self._worst(_FLEXURE["bottom"], "span 1", self.Mu["bottom"], bottom.phiMn, everywhere)
        yield self._worst(_SHEAR, "span 1", self.Vu, self.phiVc, everywhere)
        yield self._worst(_LEAST, "span 1", everywhere * self.least, bottom.area, everywhere)
        strain = bottom.strain[self.middle]
        yield _STRAIN.check(self.units, "span 1", flexure.least_beam_strain(self.m), strain, self.x[self.middle])
        for side in (side for side in SIDES if self.Mu["top"][-side]):
            where, near = f"support {side + 1}", (self.x > self.flight.span / 2) == bool(side)
            yield self._worst(_FLEXURE["top"], where, self.Mu["top"], top.phiMn, near)
            yield _LEAST.check(self.units, where, self.least, top.area[-side], self.x[-side])
        yield from deflection_checks(self.actions, float(bottom.area[self.middle]), self.d)

    def spacing(self) -> Iterator[Check]:
        flight = self.flight
        widest = min(
            slabs.bar_spacing(self.m.code, flight.waist, 3), placing.crack_control_spacing(self.m, flight.stair.cover)
        )
        for one in (one for face in FACES for one in self.sets[face]):
            gaps = np.diff(one.places) if one.bars.count > 1 else np.array([flight.width])
            yield _SPACING.check(self.units, "span 1", gaps.max(), widest)
            clear = gaps.min() - one.bars.size.diameter
            yield _CLEAR.check(self.units, "span 1", placing.clear_spacing(self.m, one.bars.size), clear)

    def anchorage(self) -> Iterator[Check]:
        flight, sets = self.flight, self.sets["bottom"]
        for side, x in enumerate(flight.faces):
            where, entering = f"support {side + 1}", []
            for one in sets:
                there, along, points = one.at(np.array([x + inward(side)]))
                if there[0] and points[0].y < flight.soffit_at(x) + flight.waist / 2:
                    has = float(one.beyond(along, side)[0]) - 1
                    entering.append((has, one.area * float((one.needs(side) <= has + 1e-3).mean())))
            has, anchored = max(entering, default=(0.0, 0.0))
            yield _INTO_SUPPORT.check(self.units, where, placing.support_embedment(self.m.code), has, x)
            if self.m.code.since_2019:
                yield _INTEGRITY.check(self.units, where, self.steel["bottom"].area[self.middle] / 4, anchored, x)
        for starter in (one for one in sets if one.bars.role == "starter"):
            main = min((one for one in sets if one is not starter), key=lambda one: one.body[0][0], default=starter)
            lap = starter.line.intersection(main.line.buffer(1, cap_style="flat")).length * (main is not starter)
            needed = anchorage.at_least_minimum(
                self.m.code, anchorage.CLASS_B * max(main.straight_ld, starter.straight_ld)
            )
            yield _LAP.check(self.units, "span 1", needed, lap, main.body[0][0])
            offset = np.abs(main.places[:, None] - starter.places).min(axis=1).max()
            yield _LAP_OFFSET.check(self.units, "span 1", offset, min(lap / 5, self.m.code.length(6, 150)))
        for face in FACES:
            yield from bend_checks(flight, self.sets[face])
            yield from crossing_checks(flight, self.sets[face], face)

    def _cross_bars(self, face: Face, y: float) -> tuple[Array, Array, Array]:
        """Those that pass `y` near that face: the distance along it of each, its area and its depth inside it."""
        surface = shapely.LineString(self.flight.face(face))
        found = [
            (surface.project(point), bars.size.area, surface.distance(point))
            for bars in self.cage.with_role("shrinkage")
            if bars.path[0][1] < y < bars.path[-1][1]
            for point in shapely.points((np.array(bars.offsets) + bars.path[0])[:, ::2])
            if surface.distance(point) < self.flight.waist / 2
        ]
        along, areas, depths = np.array(sorted(found)).reshape(-1, 3).T
        return along, areas, depths

    def cross_bars(self) -> Iterator[Check]:
        flight, soffit = self.flight, shapely.LineString(self.flight.face("bottom"))
        start = max(flight.faces[0], flight.face("bottom")[1][0] if flight.shares_lower else 0.0)
        ends = [soffit.project(shapely.Point(x, flight.soffit_at(x))) for x in (start, flight.faces[1])]
        along, areas, _ = self._cross_bars("bottom", flight.width / 2)
        yield _CROSS.check(self.units, "span 1", self.least, areas.sum() * UNIT_WIDTH / (ends[1] - ends[0]))
        widest = np.diff([ends[0], *along, ends[1]]).max()
        yield _CROSS_SPACING.check(self.units, "span 1", widest, slabs.shrinkage_spacing(self.m.code, flight.waist))
        if Mu := self.actions.overhang_Mu:
            _, areas, depths = self._cross_bars("top", flight.width)
            area = areas.sum() * UNIT_WIDTH / (flight.faces[1] - flight.riser_places[-1])
            found = flexure.strength(
                self.m, flexure.CompressionZone(UNIT_WIDTH), [area], [flight.waist - depths.max(initial=0)]
            )
            yield _OVERHANG.check(self.units, "support 2", Mu, float(found.phiMn))

    def fixing(self, others: Sequence[BarSet]) -> Iterator[Check]:
        flight, stair = self.flight, self.flight.stair

        def cover(bars: BarSet) -> float:
            return placing.ground_cover(self.m.code) if bars.role == "distribution" else stair.cover

        def locate(point: Sequence[float]) -> tuple[str, float]:
            return flight.place(point[0]), point[0]

        largest = max((bars.size.diameter for bars in self.cage.bars), default=0.0)
        yield fixing.LEAST_COVER.check(self.units, "stair", stair.least_cover(largest), stair.cover)
        yield from fixing.fixing_checks(self.cage, self.units, cover, stair.practice.stock_length, locate, "stair")
        if others:
            depth, at = deepest_into(self.cage.bars, *all_pieces(others))
            yield fixing.JOINT_CLASH.check(self.units, flight.place(at[0]), depth, fixing.CHORD_ERROR, at[0])
        if self.actions.footing_weight and stair.soil_bearing:
            area = flight.bearings[0].width * (flight.width + 2 * flight.margin)
            load = sum(self.actions.reaction(0)) + self.actions.footing_weight
            yield _SOIL.check(self.units, "support 1", load / area, stair.soil_bearing, 0.0)

    def section(self, face: Face, at: int) -> dict[str, float]:
        steel, Mu = self.steel[face], float(self.Mu[face][at])
        d = float(steel.d[at])
        return {
            "x": float(self.x[at]),
            "Mu": Mu,
            "d": d,
            "As_required": flexure.required_steel(self.m, flexure.CompressionZone(UNIT_WIDTH), d, Mu)
            if d and Mu
            else 0.0,
            "As_min": self.least if Mu else 0.0,
            "As_provided": float(steel.area[at]),
            "phiMn": float(steel.phiMn[at]),
        }

    def diagrams(self) -> tuple[Diagram, ...]:
        x, (sagging, hogging) = self.x.tolist(), (self.steel[face].phiMn for face in FACES)
        moments = (
            Series("Mu, sagging", "demand", x, self.Mu["bottom"].tolist()),
            Series("Mu, hogging", "demand", x, (-self.Mu["top"]).tolist()),
            Series("φMn, bottom bars", "capacity", x, sagging.tolist()),
            Series("φMn, top bars", "capacity", x, (-hogging).tolist()),
        )
        shears = Series("Vu", "demand", x, self.Vu.tolist()), Series("φVc", "capacity", x, self.phiVc.tolist())
        return (
            Diagram("Moment", ("x", "length"), ("Moment", "strip_moment"), moments, along=True),
            Diagram("Shear", ("x", "length"), ("Shear", "strip_force"), shears, along=True),
        )


def verify_flight(actions: FlightActions, cage: Cage, others: Sequence[BarSet] = ()) -> Verdict:
    """The cage, and the bars of the members that it meets, are in the flight's frame."""
    found = _Inspection(actions, cage)
    checks = [*found.strength(), *found.spacing(), *found.anchorage(), *found.cross_bars(), *found.fixing(others)]
    sections = {"span 1": found.section("bottom", found.middle)}
    for side in SIDES:
        shears = {"Vu": float(found.Vu[-side]), "phiVc": float(found.phiVc[-side])}
        sections[f"support {side + 1}"] = found.section("top", -side) | shears
    return Verdict(worst_of_each(checks), sections, tuple(flight_steps(actions, sections)), found.diagrams())
