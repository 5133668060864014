"""The checks of a hanger, measured on its cage."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import dist

import numpy as np

from rcdraft.aci318 import anchorage, flexure, placing
from rcdraft.building.stairs.hanger import Hanger
from rcdraft.cage.contact import all_pieces, deepest_into
from rcdraft.cage.model import BarSet, Cage
from rcdraft.calculation import Calculation
from rcdraft.checks import Check, Rule, worst_of_each
from rcdraft.members.common import fixing
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.vertical.steel import uprights

_TENSION = Rule(
    "hanger-tension", "22.4.3.1", "force", "The hanger pulls with {demand}, and its bars give {capacity}.",
    "Put a column under the landing beam.",
)  # fmt: skip
_ANCHORED = Rule(
    "hanger-anchorage", "25.4.3.1", "length",
    "The hanger's hooked bars must reach {demand} into the beam, and reach {capacity}.",
    "Make that beam deeper, or put a column under the landing beam.",
)  # fmt: skip
_TIES = Rule("tie-spacing", "25.7.2.1", "length", "Ties are {demand} apart, and may be {capacity}.", "Use closer ties.")
_PAST_THE_MIDDLE = 0.6  # of a beam's depth: a shallower hook would pull a cone out of its near face


def _checks(hanger: Hanger, cage: Cage, others: Sequence[BarSet], phiTn: float) -> Iterator[Check]:
    m, units, bars, (low, high) = hanger.materials, hanger.materials.units, uprights(cage.bars), hanger.post.z
    yield _TENSION.check(units, "hanger", hanger.Tu, phiTn)
    spacing = min((dist(a.at(low), b.at(low)) for a, b in combinations(bars, 2)), default=0.0)
    for bar in bars:
        side_cover = hanger.post.extent(1)[1] - abs(bar.at(low)[1]) - bar.size.radius
        ends = ("landing beam", low - bar.bottom, low), ("floor beam", bar.top - high, hanger.top - high)
        for (where, reach, depth), hooked in zip(ends, bar.hooks, strict=True):
            needed = anchorage.ldh(m, bar.size, spacing, side_cover) if hooked else anchorage.ld(m, bar.size, False)
            yield _ANCHORED.check(units, where, max(needed, _PAST_THE_MIDDLE * depth), reach + bar.size.radius * hooked)
    ties = cage.with_role("tie")
    levels = sorted(one.path[0][2] + z for one in ties for *_, z in one.offsets)
    if bars:
        side = min(b - a for a, b in map(hanger.post.extent, (0, 1)))
        widest = placing.tie_spacing(bars[0].size, (ties or bars)[0].size, side)
        yield _TIES.check(units, "hanger", np.diff([low, *levels, high]).max(), widest)
    stock = hanger.practice.stock_length
    yield from fixing.fixing_checks(cage, units, lambda _: hanger.cover, stock, lambda _: ("hanger", None), "hanger")
    yield fixing.JOINT_CLASH.check(units, "hanger", deepest_into(cage.bars, *all_pieces(others))[0], fixing.CHORD_ERROR)


def verify_hanger(hanger: Hanger, cage: Cage, others: Sequence[BarSet]) -> Verdict:
    As = sum(bar.size.area for bar in uprights(cage.bars))
    phiTn = flexure.PHI_TENSION * As * hanger.materials.fy
    work = Calculation({"As": (As, "area"), "fy": (hanger.materials.fy, "stress")}, "hanger")
    steps = (
        work.step("loads", "Dead load from the landing beam, with its own weight", (hanger.dead, "force")),
        work.step("loads", "Live load from the landing beam", (hanger.live, "force")),
        work.step("analysis", "Tension Tu", (hanger.Tu, "force"), "5.3.1"),
        work.step("steel", "Strength φTn", (phiTn, "force"), "22.4.3.1", "0.9 {As} {fy}"),
    )
    sections = {"hanger": {"Tu": hanger.Tu, "As_provided": As, "phiTn": phiTn}}
    return Verdict(worst_of_each(_checks(hanger, cage, others, phiTn)), sections, steps)
