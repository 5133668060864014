"""24.3.4: the slab's bars in the outer parts of a beam's flange, where the beam hogs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from rcdraft.aci318 import flexure, placing
from rcdraft.building.load_path.takedown import PlacedBeam
from rcdraft.cage.model import BarSet
from rcdraft.checks import Check, Notice, Rule, worst_of_each
from rcdraft.report import Member
from rcdraft.structure.line import SIDES, inward
from rcdraft.units import UNIT_WIDTH

_FLANGE = Rule(
    "flange-steel", "24.3.4", "strip_area",
    "The outer parts of the flange are in tension, and need {demand} along the beam. The slab has {capacity} there.",
    "Give the slab closer or larger bars along the beam.",
)  # fmt: skip


def _runs_along(bars: BarSet, axis: int, z: tuple[float, float]) -> bool:
    """Between two levels."""
    start, end = bars.corners
    return end[axis] - start[axis] > end[1 - axis] - start[1 - axis] and end[2] >= z[0] and start[2] <= z[1]


def _may_reach(bars: BarSet, across: int, line: float, within: float) -> bool:
    """Whether a set could be counted so near to a line. Its pitch is no more than its width, or its spacing."""
    start, (least, most) = bars.corners[0][across], bars.offset_corners
    reach = max(most[across] - least[across], bars.spacing or 0.0) + within + 1
    return least[across] - reach <= line - start <= most[across] + reach


def _density(bars: BarSet, axis: int, at: Sequence[float]) -> float:
    """The area in 1000 mm of a set's bars that pass a point in plan along `axis`."""
    (start, end), (least, most) = bars.corners, bars.offset_corners
    if not start[axis] + least[axis] <= at[axis] <= end[axis] + most[axis]:
        return 0.0
    passing = (one for one in bars.offsets if start[axis] + one[axis] <= at[axis] <= end[axis] + one[axis])
    places = sorted(start[1 - axis] + one[1 - axis] for one in passing)
    pitch = median(b - a for a, b in pairwise(places)) if len(places) > 1 else bars.spacing
    if not pitch or not places or min(abs(place - at[1 - axis]) for place in places) > pitch:
        return 0.0
    return bars.size.area * UNIT_WIDTH / pitch


def _checks(member: Member, placed: PlacedBeam, floor_slabs: Sequence[Member]) -> Iterator[Check]:
    beam, top = placed.beam, placed.placement.shift[2] + placed.beam.h
    m, sides = beam.materials, beam.problem.flange.sides if beam.problem.flange else 1
    edge, needed = beam.b / 2 + (beam.bf - beam.b) / sides, flexure.least_slab_ratio(m) * beam.hf * UNIT_WIDTH
    axis, z = placed.run.axis, (top - beam.hf, top)
    bars = [bars for slab in floor_slabs for bars in slab.cage.bars if _runs_along(bars, axis, z)]
    bars = [one for one in bars if _may_reach(one, 1 - axis, placed.placement.shift[1 - axis], edge)]
    for span, side in ((span, side) for span in beam.line.spans for side in SIDES):
        support = span.supports[side]
        if not (support and member.sections.get(support.name, {}).get("Mu")):
            continue
        if beam.bf <= max(beam.b, placing.tension_flange_width(span.clear)):
            continue
        x = span.faces[side] + inward(side) * min(beam.h, span.clear / 2)
        beside = next((one for one in placed.slabs if x <= one.x[1]), placed.slabs[-1])
        for way, slab in zip((1, -1), beside.edges, strict=True):
            if slab.thickness and not slab.sunk:
                at = placed.placement.point((x, way * edge, 0.0))
                found = sum(_density(one, axis, at) for one in bars)
                yield _FLANGE.check(m.units, support.name, needed, found, x)


def with_flange_checks(member: Member, placed: PlacedBeam, floor_slabs: Sequence[Member]) -> Member:
    """A topping has no bars along its ribs that could be counted on, so there it is left to the engineer."""
    if not placed.beam.problem.flange or not all(slab.cage.bars for slab in floor_slabs):
        return member
    checks = worst_of_each(_checks(member, placed, floor_slabs))
    lacking = [check for check in checks if not check.ok]
    if not (lacking and any(edge.topping for beside in placed.slabs for edge in beside.edges)):
        return replace(member, checks=(*member.checks, *checks))
    needed = placed.beam.materials.units.show(lacking[0].demand, "strip_area")
    notice = Notice(
        "flange-in-tension",
        f"{member.name}: over its supports, the topping beside it needs {needed} of bars along the beam (24.3.4)."
        " They are not drawn.",
    )
    return replace(member, notices=(*member.notices, notice))
