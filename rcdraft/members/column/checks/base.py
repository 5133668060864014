"""The foot of a column that stands on a beam, or that is a stub under a ground beam."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from rcdraft.aci318 import anchorage
from rcdraft.cage.contact import deepest_into
from rcdraft.cage.model import Cage
from rcdraft.checks import Check, Rule
from rcdraft.members.column.problem import Seat, Stack, Storey
from rcdraft.members.common.fixing import CHORD_ERROR, JOINT_CLASH
from rcdraft.members.vertical.steel import Upright, least_pitch
from rcdraft.structure.profile import Profile

_IN_BEAM = Rule(
    "dowels-in-beam", "25.4.3.1", "length",
    "The dowels need {demand} in the beam that the column stands on, with a hook, and have {capacity}.",
    "Make that beam deeper, or use smaller bars in the column.",
)  # fmt: skip
_ON_BEAM = Rule(
    "wider-than-beam", "22.8.3.2", "length",
    "The column is {demand} wide, and the beam that it stands on {capacity}.",
    "Make that beam as wide as the column.",
)  # fmt: skip
_STUB = Rule(
    "stub-height", "13.2.2.1", "length",
    "The ground beams reach {demand} under the floor, and the top of the footing is {capacity} under it.",
    "Found the footings deeper, or make the ground beams shallower.",
)  # fmt: skip


def _on_beam(stack: Stack, storey: Storey, seat: Seat, cage: Cage, dowels: Sequence[Upright]) -> Iterator[Check]:
    m, pitch = stack.materials, least_pitch(dowels, storey.floor)
    for bar in dowels:
        side_cover = seat.width / 2 - abs(bar.at(bar.bottom)[1 - seat.axis]) - bar.size.radius
        embedded = (storey.floor - bar.bottom + bar.size.radius) * bar.hooks[0]
        yield _IN_BEAM.check(m.units, "base", anchorage.ldh(m, bar.size, pitch, side_cover, False), embedded)
    if seat.steel and len(seat.steel.pieces):
        depth, _ = deepest_into(cage.with_role("dowel"), seat.steel.pieces, seat.steel.radii)
        yield JOINT_CLASH.check(m.units, "base", depth, CHORD_ERROR)


def base_checks(
    stack: Stack, storey: Storey, profile: Profile, cage: Cage, dowels: Sequence[Upright]
) -> Iterator[Check]:
    units = stack.materials.units
    if storey.is_stub and storey.joint:
        yield _STUB.check(units, "base", storey.joint, storey.top - storey.floor)
    if seat := storey.seat:
        yield _ON_BEAM.check(units, "base", profile.sides[1 - seat.axis], seat.width)
        yield from _on_beam(stack, storey, seat, cage, dowels)
