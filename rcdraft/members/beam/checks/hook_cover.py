"""25.4.3.4: hooks with little cover at a beam's bare end, and the close stirrups that they then need."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from rcdraft.analysis.envelope import Envelope
from rcdraft.cage.model import ROUND_HOOKS, Cage
from rcdraft.checks import Check, Rule
from rcdraft.members.flexural.checks import bending, development
from rcdraft.members.flexural.checks.segments import Segment
from rcdraft.members.flexural.checks.steel import Steel
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.structure.line import FACES, SIDES, Face, inward

_FIRST = Rule(
    "hook-first-stirrup", "25.4.3.4", "length",
    "The first stirrup round a thinly covered hook is {demand} from the outside of its bend, and may be {capacity}.",
    "Give the hooks more cover.",
)  # fmt: skip
_SPACING = Rule(
    "hook-stirrups", "25.4.3.4", "length",
    "Along a thinly covered hook, stirrups are up to {demand} apart, and may be {capacity}.",
    "Give the hooks more cover.",
)  # fmt: skip


@dataclass(frozen=True)
class ThinHook:
    """The outside of its bend is `depth` in from the beam's end."""

    depth: float
    ldh: float
    diameter: float

    def first_stirrup(self, depths: Collection[float]) -> float:
        """Of those that stand at `depths` from the end, the nearest that goes round it."""
        return min((at - self.depth for at in depths if at >= self.depth), default=self.ldh)

    def widest_gap(self, depths: Collection[float]) -> float:
        along = sorted(at for at in depths if self.depth <= at <= self.depth + self.ldh)
        return max(b - a for a, b in pairwise([self.depth, *along, self.depth + self.ldh]))


def _is_exposed(beam: Beam, side: int) -> bool:
    """Whether that end has no other concrete round it."""
    support, end = beam.line.end_support(side), beam.line.end(side)
    if support and support.kind != "wall":
        return False
    return not any(abs(crossing.x - end) <= max(crossing.width, beam.b) for crossing in beam.problem.crossings)


def _is_thin(beam: Beam, segment: Segment, side: int) -> bool:
    x, z = segment.tips[side]
    cover = max(beam.b / 2 - abs(segment.y), min(z, beam.h - z)) - segment.size.radius
    at_the_end = inward(side) * (x - beam.line.end(side)) <= beam.h
    return segment.hooks[side] and at_the_end and cover < beam.materials.code.length(2.5, 65)


def _failures_of_anchorage(steel: Steel) -> int:
    checks = [*development.integrity_checks(steel), *development.anchorage_checks(steel)]
    for face in FACES:
        checks += bending.strength_checks(steel, face, bending.developed_strength(steel, face))
    for span in steel.beam.line.between_supports:
        checks += development.support_checks(steel, span)
    return sum(not check.ok for check in checks)


def needed_hooks(beam: Beam, envelope: Envelope, cage: Cage, side: int) -> set[ThinHook]:
    """The thinly covered hooks at that end, of each face on which a check would fail if they counted for nothing."""
    if not _is_exposed(beam, side):
        return set()
    steel = Steel(beam, envelope, cage)
    if not (thin := [segment for segment in steel.segments if _is_thin(beam, segment, side)]):
        return set()

    def relies_on(*faces: Face) -> bool:
        def doubted(segment: Segment) -> Segment:
            if segment.face not in faces or not _is_thin(beam, segment, side):
                return segment
            return replace(segment, hooks=(False, segment.hooks[1]) if side == 0 else (segment.hooks[0], False))

        failures = _failures_of_anchorage(Steel(beam, envelope, cage, doubted))
        return failures > 0 and failures > _failures_of_anchorage(steel)

    if not relies_on(*FACES):
        return set()
    faces = [face for face in FACES if relies_on(face)] or list(FACES)
    return {
        ThinHook(abs(one.tips[side][0] - beam.line.end(side)), steel.anchorage_length(one, side), one.size.diameter)
        for one in thin
        if one.face in faces
    }


def has_hook_stirrups(beam: Beam, cage: Cage, side: int) -> bool:
    middle = (beam.line.end(0) + beam.line.end(1)) / 2
    return any(b.rules[0] == ROUND_HOOKS and (b.path[0][0] > middle) == bool(side) for b in cage.with_role("stirrup"))


def hook_stirrup_checks(steel: Steel, cage: Cage) -> Iterator[Check]:
    """An end that needs such stirrups and has none is warned of instead."""
    beam = steel.beam
    for side in (side for side in SIDES if has_hook_stirrups(beam, cage, side)):
        end = beam.line.end(side)
        depths, where = [abs(x - end) for x in steel.stirrups.x.tolist()], beam.line.place(end + inward(side))
        for hook in needed_hooks(beam, steel.envelope, cage, side):
            yield _FIRST.check(steel.m.units, where, hook.first_stirrup(depths), 2 * hook.diameter, end)
            yield _SPACING.check(steel.m.units, where, hook.widest_gap(depths), 3 * hook.diameter, end)
