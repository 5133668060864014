"""The shear in the joints of a beam whose ends have reached their strength: 18.3.4, 18.4.4.7 and 18.8.4."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

from rcdraft.aci318 import joints
from rcdraft.aci318.seismic.beams import PROBABLE
from rcdraft.analysis.envelope import Envelope
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.members.flexural.seismic.strengths import Ends
from rcdraft.structure.line import FACES, Face, Support, opposite

_LEVER = 0.75  # of the depth: less than any that bars have, so that their force is on the safe side


@dataclass(frozen=True)
class Joint:
    """A column where a beam meets it. `storey` parts the beams' moments into the shear of the column above."""

    support: Support
    depth: float
    width: float
    conditions_met: int
    storey: float | None

    @property
    def Aj(self) -> float:
        return self.depth * self.width


@dataclass(frozen=True)
class JointShear:
    """In the worse way of sway. `tension` and `moment` are sums over the joint's two faces.

    They are those of the beam's strength, unless it `is_factored`: then they are those of the loads.
    """

    joint: Joint
    tension: float
    moment: float
    phi: float
    Vn: float
    is_factored: bool = False

    @property
    def Vu(self) -> float:
        return joints.joint_shear(self.tension, self.moment, self.joint.storey)

    @property
    def ratio(self) -> float:
        return self.Vu / (self.phi * self.Vn)


def joint_of(beam: Beam, support: Support) -> Joint:
    """A round column counts as the square of the same area."""
    column, line = support.below, beam.line
    assert column
    squared = math.sqrt(math.pi) / 2 if column.round else 1.0
    depth = column.along * squared
    shared = column.under(beam.b) if column.is_to_one_side and beam.b >= column.across else max(column.around, 1.0)
    width = joints.effective_width(depth, beam.b, shared * squared)
    own = next(one for one in line.supports if one.name == support.name)
    along = sum(span is not None and span.clear >= beam.h for span in line.beside(own)) + support.shared
    across = sum(flank >= joints.CONFINING_SHARE * column.along for flank in support.flanks)
    continues = bool(support.above) or joints.extension_confines(column.extension, column.along)
    met = continues + (along == 2) + (across == 2)
    if not beam.materials.code.since_2019:
        met = joints.as_conditions_in_2014(along * (beam.b >= joints.CONFINING_SHARE * column.across), across)
    return Joint(support, depth, width, met, max(column.length, support.above.length) if support.above else None)


def _pull(beam: Beam, envelope: Envelope, ends: Ends, support: Support, side: int, face: Face) -> tuple[float, float]:
    """The force in the bars of one face on one side of a joint, and their moment.

    An overhang has only its load. Another beam that ends there is taken to be like this one.
    """
    probable = beam.problem.seismic == "special"
    if (span := beam.line.beside(support)[side]) is None and support.shared:
        side = 1 - side
        span = beam.line.beside(support)[side]
    if span is None:
        return 0.0, 0.0
    if span.is_overhang:
        Mu = float(envelope.moment_at("top", support.face(side))) * (face == "top")
        return Mu / (_LEVER * beam.h), Mu
    end = ends[span.name, 1 - side]
    return (PROBABLE if probable else 1.0) * beam.materials.fy * end.As[face], end.moments(probable)[face]


def joint_shears(beam: Beam, envelope: Envelope, ends: Ends) -> Iterator[JointShear]:
    """Those of a moment frame. 318-14 asks it only of special frames."""
    seismic = beam.problem.seismic
    if seismic == "special" or (beam.materials.code.since_2019 and seismic in ("ordinary", "intermediate")):
        yield from shears_at_strength(beam, envelope, ends)


def shears_at_strength(beam: Beam, envelope: Envelope, ends: Ends) -> Iterator[JointShear]:
    """The worst at each column, of all those on which a beam of this type stands."""
    problem, m = beam.problem, beam.materials
    phi = joints.PHI_SPECIAL_JOINT if problem.seismic == "special" else joints.PHI_JOINT
    for index, support in enumerate(beam.line.supports):
        if not support.below or not beam.line.between_supports:
            continue
        ways = [
            (_pull(beam, envelope, ends, support, 0, face), _pull(beam, envelope, ends, support, 1, opposite(face)))
            for face in FACES
        ]
        found = []
        for one in dict.fromkeys(line.supports[index] for line in (problem.line, *problem.other_lines)):
            joint = joint_of(beam, one)
            Vn = joints.joint_strength(m, joint.Aj, joint.conditions_met, problem.has_ductile_joints)
            found += [JointShear(joint, left[0] + right[0], left[1] + right[1], phi, Vn) for left, right in ways]
        yield max(found, key=lambda one: one.ratio)
