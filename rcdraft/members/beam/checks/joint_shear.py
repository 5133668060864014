"""The shear in the joints of a frame that sways, where chapter 18 does not ask for more (15.4)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from rcdraft.analysis import swayed
from rcdraft.analysis.actions import Actions
from rcdraft.members.flexural.checks.steel import Steel
from rcdraft.members.flexural.seismic.joint_shear import JointShear, shears_at_strength
from rcdraft.members.flexural.seismic.strengths import end_strengths


def plain_joints(steel: Steel, actions: Actions) -> Iterator[JointShear]:
    """15.4.1.1: with the beam at its strength; or under the factored moments, where it runs on through the joint."""
    beam, problem = steel.beam, steel.beam.problem
    if not (problem.sways and actions.service and steel.m.code.since_2019 and problem.seismic in ("none", "gravity")):
        return
    places = {support.name: index for index, support in enumerate(beam.line.supports)}
    for found in shears_at_strength(beam, steel.envelope, end_strengths(beam, steel.chains)):
        index = places[found.joint.support.name]
        if all(beam.line.beside(beam.line.supports[index])) and found.moment:
            Mu = swayed.unbalanced([actions.service, *actions.others], problem.sways, index)
            # The lever at the beam's strength is the shortest that it has.
            share = min(1.0, Mu / found.moment)
            found = replace(found, tension=share * found.tension, moment=share * found.moment, is_factored=share < 1)
        yield found
