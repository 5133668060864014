"""A ground beam that ties footings together on a soft site (18.13.4)."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from rcdraft.aci318 import flexure
from rcdraft.aci318.seismic import columns as clauses
from rcdraft.checks import Check, Rule
from rcdraft.members.flexural.checks.shear_strength import SpanShear
from rcdraft.members.flexural.checks.steel import Steel

_SIZE = Rule(
    "tie-beam-size", "18.13.4.4", "length",
    "To tie the footings its smaller side must be {demand}, and is {capacity}.", "Make the beam wider.",
)  # fmt: skip
_STIRRUPS = Rule(
    "tie-beam-stirrups", "18.13.4.4", "length",
    "Its stirrups are {demand} apart, and in a beam that ties footings may be {capacity}.", "Put them closer.",
)  # fmt: skip
_FORCE = Rule(
    "tie-beam-force", "18.13.4.3", "force",
    "It must tie the footings with {demand}, and the bars that run its whole span carry {capacity}.", "Add bars.",
)  # fmt: skip


def tie_checks(steel: Steel, shears: Mapping[str, SpanShear]) -> Iterator[Check]:
    beam, m = steel.beam, steel.m
    for span in beam.line.between_supports if beam.problem.tie_force else ():
        side, through = min(beam.b, beam.h), (chain for chain in steel.chains if all(map(chain.at, span.faces)))
        area = sum(min(one.size.area for one in chain.segments) for chain in through)
        yield _SIZE.check(m.units, span.name, clauses.least_tie_side(m, span.clear), side, span.middle)
        yield _FORCE.check(m.units, span.name, beam.problem.tie_force, flexure.PHI_TENSION * m.fy * area, span.middle)
        if span.name in shears:
            gap = float(np.diff(shears[span.name].bounds).max())
            yield _STIRRUPS.check(m.units, span.name, gap, clauses.tie_beam_spacing(m, side), span.middle)
