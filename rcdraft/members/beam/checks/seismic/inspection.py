"""All of chapter 18's checks of one cage, with the figures and the working that they leave."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from rcdraft.cage.model import Cage
from rcdraft.calculation import Step
from rcdraft.checks import Check
from rcdraft.members.beam.checks.seismic import bars, hoops, joints, ties, working
from rcdraft.members.beam.checks.torsion import SpanTorsion
from rcdraft.members.flexural.checks.shear_strength import SpanShear
from rcdraft.members.flexural.checks.steel import Steel
from rcdraft.members.flexural.seismic.joint_shear import JointShear, joint_shears
from rcdraft.members.flexural.seismic.yielding import Yielding
from rcdraft.structure.line import FACES


class SeismicInspection:
    """Of a beam that has a seismic class."""

    def __init__(
        self, steel: Steel, cage: Cage, shears: Mapping[str, SpanShear], twists: Sequence[SpanTorsion]
    ) -> None:
        self.steel, self.cage, self.shears = steel, cage, shears
        self._twists = {one.shear.span.name: one for one in twists}
        self.yielding = Yielding(steel.beam, steel.chains)

    @cached_property
    def joints(self) -> list[JointShear]:
        return list(joint_shears(self.steel.beam, self.steel.envelope, self.yielding.ends))

    @cached_property
    def under_sway(self) -> dict[str, SpanShear]:
        found = {
            name: hoops.under_sway(self.steel, self.yielding, shear, self._twists.get(name))
            for name, shear in self.shears.items()
        }
        return {name: shear for name, shear in found.items() if shear}

    def checks(self) -> Iterator[Check]:
        steel, yielding = self.steel, self.yielding
        yield from (joints.shear_check(steel, found) for found in self.joints)
        yield from joints.joint_checks(steel, self.cage)
        yield from bars.lap_place_checks(steel)
        yield from bars.continuity_checks(steel)
        yield from bars.proportion_checks(steel, yielding)
        yield from ties.tie_checks(steel, self.shears)
        yield from hoops.hook_checks(steel, self.cage)
        for found in self.shears.values():
            yield from hoops.spacing_checks(steel, yielding, found)
            yield from hoops.support_checks(steel, yielding, found)
        for found in self.under_sway.values():
            yield from hoops.sway_checks(steel, found)

    def values(self) -> dict[str, dict[str, float]]:
        """At each support: the greater of its two sides."""
        values: dict[str, dict[str, float]] = {}
        for span in self.steel.beam.line.between_supports:
            for side, support in enumerate(span.supports):
                assert support
                end, sway = self.yielding.ends[span.name, side], self.yielding.shears.get(span.name)
                own = {f"Mn_{face}": end.Mn[face] for face in FACES} | {f"Mpr_{face}": end.Mpr[face] for face in FACES}
                own |= {"Ve": sway.Ve(side)} if sway else {}
                other = values.setdefault(support.name, {})
                other |= {name: max(value, other.get(name, 0.0)) for name, value in own.items()}
        for found in self.joints:
            values[found.joint.support.name] |= {"Vu_joint": found.Vu, "phiVn_joint": found.phi * found.Vn}
        return values

    def steps(self) -> Iterator[Step]:
        for name, sway in self.yielding.shears.items():
            yield from working.sway_steps(self.yielding, sway, self.under_sway[name])
            yield from working.hoop_steps(self.steel, self.yielding, sway)
        for found in self.joints:
            yield from working.joint_steps(self.steel.beam, found)
        yield from working.anchorage_steps(self.steel)
