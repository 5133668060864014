"""Every check of a beam, measured on its cage."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from itertools import chain

from rcdraft.aci318 import placing
from rcdraft.analysis.actions import Actions
from rcdraft.cage.model import Array, Cage, Role
from rcdraft.checks import Check, worst_of_each
from rcdraft.members.beam.checks import joints, spacing, torsion_working
from rcdraft.members.beam.checks.joint_shear import plain_joints
from rcdraft.members.beam.checks.seismic.inspection import SeismicInspection
from rcdraft.members.beam.checks.seismic.joints import shear_check
from rcdraft.members.beam.checks.seismic.working import joint_steps
from rcdraft.members.beam.checks.sway import sway_steps
from rcdraft.members.beam.checks.torsion import TorsionSteel
from rcdraft.members.common import fixing
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.flexural.checks import bending, calculation, development, shear_strength
from rcdraft.members.flexural.checks.deflection import deflection_checks
from rcdraft.members.flexural.checks.sections import sections_of
from rcdraft.members.flexural.checks.steel import Steel
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.members.flexural.seismic.joint_shear import JointShear
from rcdraft.structure.line import FACES, Face

_IN_THE_STEEL: tuple[Role, ...] = "bottom", "top", "bent", "stirrup"


class Inspection:
    """Of one cage. Nothing is measured until it is asked for, and the cheapest checks come first."""

    def __init__(self, beam: Beam, actions: Actions, cage: Cage) -> None:
        self.beam, self.actions, self.cage = beam, actions, cage
        self._made: list[Check] = []
        self._coming = self._checks()

    @cached_property
    def steel(self) -> Steel:
        return Steel(self.beam, self.actions.envelope, self.cage)

    @cached_property
    def phiMn(self) -> dict[Face, Array]:
        return {face: bending.developed_strength(self.steel, face) for face in FACES}

    @cached_property
    def shears(self) -> dict[str, shear_strength.SpanShear]:
        return {span.name: shear_strength.span_shear(self.steel, span) for span in self.beam.line.spans}

    @cached_property
    def torsion(self) -> TorsionSteel:
        return TorsionSteel(self.steel, self.cage, self.phiMn, self.shears)

    @cached_property
    def seismic(self) -> SeismicInspection | None:
        has_class = self.beam.problem.seismic != "none"
        return SeismicInspection(self.steel, self.cage, self.shears, self.torsion.spans) if has_class else None

    @cached_property
    def plain_joints(self) -> list[JointShear]:
        return list(plain_joints(self.steel, self.actions))

    def _fit(self) -> Iterator[Check]:
        yield from joints.joint_clash(self.beam, self.cage)
        yield from spacing.clear_spacing_checks(self.steel)
        yield from development.lap_checks(self.steel)

    def misfit(self) -> Check | None:
        """The first failure of a cage that still lacks its side bars, among those that they could not mend."""
        anchored = (development.integrity_checks, development.anchorage_checks)
        checks = chain(self._fit(), (check for checks in anchored for check in checks(self.steel)))
        return next((check for check in checks if not check.ok), None)

    def with_side_bars(self, cage: Cage) -> Inspection:
        """What was measured on the main bars and stirrups stands, if they are the same."""
        other = Inspection(self.beam, self.actions, cage)
        if cage.with_role(*_IN_THE_STEEL) == self.cage.with_role(*_IN_THE_STEEL):
            other.steel, other.phiMn, other.shears = self.steel, self.phiMn, self.shears
        return other

    def _checks(self) -> Iterator[Check]:
        beam, line, units, problem = self.beam, self.beam.line, self.beam.materials.units, self.beam.problem
        yield from self._fit()
        steel = self.steel
        yield from self.seismic.checks() if self.seismic else ()
        yield from (shear_check(steel, found) for found in self.plain_joints)
        yield from development.integrity_checks(steel)
        yield from development.anchorage_checks(steel)
        yield from bending.section_checks(steel)
        for face in FACES:
            yield from bending.strength_checks(steel, face, self.phiMn[face])
            yield from bending.least_steel_checks(steel, face)
        for span in line.spans:
            yield from shear_strength.shear_checks(steel, self.shears[span.name])
        yield from self.torsion.checks()
        yield from shear_strength.corner_checks(steel)
        yield from development.cut_off_checks(steel, self.shears)
        for span in line.between_supports:
            yield from development.support_checks(steel, span)
        yield from spacing.skin_checks(steel, self.cage)
        yield from joints.carried_checks(steel)
        yield from joints.hanger_checks(steel, self.shears)
        if self.seismic and self.seismic.under_sway:
            yield from joints.hanger_checks(steel, self.shears | self.seismic.under_sway)
        yield from deflection_checks(steel, self.actions, problem.deflection_limit)
        yield fixing.LEAST_COVER.check(units, "beam", placing.least_frame_cover(beam.materials), problem.cover)

        def locate(point: Sequence[float]) -> tuple[str, float]:
            return line.place(point[0]), point[0]

        cover = partial(fixing.needed_cover, beam.materials, problem.cover)
        yield from fixing.fixing_checks(self.cage, units, cover, problem.practice.stock_length, locate, "beam")

    def first_failure(self) -> Check | None:
        """Of those that other bars might mend."""
        for check in self._coming:
            self._made.append(check)
            if not check.ok and check.id != fixing.LEAST_COVER.id:
                return check
        return None

    def verdict(self) -> Verdict:
        self._made += self._coming
        steel, sections = self.steel, sections_of(self.steel, self.phiMn, self.shears)
        for name, values in torsion_working.support_values(self.torsion):
            sections[name] |= values
        steps = *calculation.steps(steel, self.actions, sections, self.shears), *sway_steps(self.beam, self.actions)
        steps += tuple(torsion_working.torsion_steps(self.torsion))
        for found in self.plain_joints:
            steps += tuple(joint_steps(self.beam, found))
            sections[found.joint.support.name] |= {"Vu_joint": found.Vu, "phiVn_joint": found.phi * found.Vn}
        if self.seismic:
            steps += tuple(self.seismic.steps())
            for name, values in self.seismic.values().items():
                sections[name] |= values
        diagrams = (
            *calculation.diagrams(steel, self.phiMn, self.shears),
            *torsion_working.torsion_diagrams(self.torsion),
        )
        return Verdict(worst_of_each(self._made), sections, steps, diagrams)


def verify_beam(beam: Beam, actions: Actions, cage: Cage) -> Verdict:
    return Inspection(beam, actions, cage).verdict()


def without_bars(actions: Actions, failures: Sequence[Check]) -> Verdict:
    """For a beam that could not be designed: why not, and its design moments."""
    envelope = actions.envelope
    sections = {span.name: {"Mu": envelope.span_peak(span)[0]} for span in envelope.line.between_supports}
    for support in envelope.line.supports:
        Mu_centre, V_centre = envelope.at_centre(support)
        sections[support.name] = {"Mu": envelope.support_peak(support)[0], "Mu_centre": Mu_centre, "V_centre": V_centre}
    return Verdict(tuple(failures), sections)
