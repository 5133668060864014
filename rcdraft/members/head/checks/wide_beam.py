"""Two-way shear in a beam that is much wider than its column."""

from __future__ import annotations

from collections.abc import Sequence

from rcdraft.aci318 import punching
from rcdraft.cage.model import BarSet
from rcdraft.checks import Rule
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.head.actions import at_the_column
from rcdraft.members.head.checks.calculation import section_steps
from rcdraft.members.head.checks.legs import rails_of
from rcdraft.members.head.checks.strength import Strength, reinforced
from rcdraft.members.head.problem import Head

_PUNCHING = Rule(
    "beam-punching", "22.6.1.2", "stress", "Round its column the shear stress is {demand}; the beam takes {capacity}.",
    "Make the beam deeper or the column larger, or give it closer stirrups.",
)  # fmt: skip


def inspect_wide_beam(head: Head, stirrups: Sequence[BarSet]) -> Verdict:
    """`stirrups` are the beams' own, near the column's faces. They are counted only where concrete alone fails.

    Further out, the beams' checks of one-way shear stand for the outer perimeter.
    """
    m, rails, found = head.materials, rails_of(head, stirrups), []
    rails = [rail for rail in rails if max(rail.stations[0], rail.spacing) <= head.d / 2 + 1e-6]
    for section in at_the_column(head):
        options = [Strength(section, section.vc(head)), reinforced(head, section, "stirrups", rails, head.h)]
        capacities = [options[0].phivn, min(options[1].phivn, punching.greatest_stress(m, "stirrups"))]
        best = int(section.worst.vu > capacities[0] < capacities[1])
        found.append((options[best], capacities[best]))
    if not found:
        return Verdict((), {})
    strength, capacity = max(found, key=lambda one: one[0].section.worst.vu / one[1])
    check = _PUNCHING.check(m.units, head.where, strength.section.worst.vu, capacity)
    return Verdict((check,), {head.where: strength.values(head)}, tuple(section_steps(head, strength, head.where)))
