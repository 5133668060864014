"""The strength of the beams at each column, on which its own strength and shear depend (18.7.3.2, 18.7.6.1).

Columns are designed first, for an estimate. They are checked again once the beams have bars, and once the slabs have.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rcdraft.aci318 import anchorage, flexure
from rcdraft.analysis.actions import Actions
from rcdraft.building.column_types import PlacedStack
from rcdraft.building.load_path.takedown import PlacedBeam
from rcdraft.cage.model import BarSet, Cage
from rcdraft.members.column.problem import JointBeams
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.members.flexural.seismic.strengths import EndStrength, JointMoments, chains_of, end_strengths
from rcdraft.report import Member
from rcdraft.structure.floor import BeamRun, Floor
from rcdraft.structure.grid import AXES, Node
from rcdraft.structure.line import FACES, SIDES, Face, Span
from rcdraft.structure.profile import Pair

Place = tuple[int, Node]
FlangeBars = Callable[[PlacedBeam, float], Pair]  # at a place along a beam: their area, and height over its soffit
_TO_THE_BARS = 65.0
_AS_DRAWN: Mapping[Face, float] = {"top": 1.15, "bottom": 1.25}  # over the steel that strength asks for
_MOST_STEEL = 0.025
_SLAB_STEEL = 0.005  # top and bottom together, before a slab has bars


@dataclass(frozen=True, eq=False)
class BeamEnd:
    """The end of a span at a column. The span lies on that `side` of it, and its face is at `x`."""

    place: Place
    placed: PlacedBeam
    side: int
    x: float
    strength: EndStrength


def _ends(floors: Sequence[Floor], placed: PlacedBeam, of: Callable[[Span, int], EndStrength]) -> Iterator[BeamEnd]:
    floor, line = floors[placed.run.level], placed.beam.line
    for node, support in zip(sorted(floor.rests[placed.run]), line.supports, strict=True):
        for side, span in zip(SIDES, line.beside(support), strict=True):
            if node in floor.columns and span and not span.is_overhang:
                yield BeamEnd((floor.index, node), placed, side, span.faces[1 - side], of(span, 1 - side))


def _estimate(beam: Beam, actions: Actions, x: float) -> EndStrength:
    m, d, As = beam.materials, beam.h - _TO_THE_BARS, dict[Face, float]()
    for face in FACES:
        needed = flexure.required_steel(m, beam.zone(face), d, float(actions.envelope.moment_at(face, x)))
        least = flexure.least_beam_steel(m, beam.b, d)
        As[face] = min(_MOST_STEEL * beam.b * d, _AS_DRAWN[face] * max(needed, least))
    return EndStrength.of(beam, As | {"bottom": max(As["bottom"], As["top"] * 0.6)}, dict.fromkeys(FACES, d))


def estimated_ends(
    floors: Sequence[Floor], beams: Mapping[BeamRun, PlacedBeam], actions: Mapping[BeamRun, Actions]
) -> Iterator[BeamEnd]:
    for run, placed in beams.items():

        def of(span: Span, side: int, beam: Beam = placed.beam, own: Actions = actions[run]) -> EndStrength:
            return _estimate(beam, own, span.faces[side])

        yield from _ends(floors, placed, of)


def drawn_ends(floors: Sequence[Floor], placed: Sequence[PlacedBeam], cage: Cage) -> Iterator[BeamEnd]:
    """Of the beams of one type, whose cage is in their own frame."""
    beam = placed[0].beam
    found = end_strengths(beam, chains_of(beam, cage.with_role("bottom", "top", "bent")))
    for one in placed:
        yield from _ends(floors, one, lambda span, side: found[span.name, side])


def usual_flange_bars(placed: PlacedBeam, _: float) -> Pair:
    beam = placed.beam
    return _SLAB_STEEL * (beam.bf - beam.b) * beam.hf, beam.h - beam.hf / 2


def drawn_flange_bars(slabs: Mapping[tuple[int, int], Member]) -> FlangeBars:
    """Slabs are by level and table. A bar with no hook counts for as much of ld as it has past the face."""
    on_level = defaultdict[int, list[BarSet]](list)
    for (level, _), slab in slabs.items():
        on_level[level] += slab.cage.bars

    def at(placed: PlacedBeam, x: float) -> Pair:
        beam, axis, origin = placed.beam, placed.run.axis, placed.placement.point((x, 0.0, 0.0))
        sides = beam.problem.flange.sides if beam.problem.flange else 0
        reach, area, moment = beam.b / 2 + (beam.bf - beam.b) / max(sides, 1), 0.0, 0.0
        for bars in on_level[placed.run.level] if sides else ():
            if np.ptp(bars.line[:, 1 - axis]) > np.ptp(bars.line[:, axis]) / 2:
                continue
            low, high = (np.add(bars.offsets, ends) - origin for ends in (bars.line.min(0), bars.line.max(0)))
            past = np.minimum(-low[:, axis], high[:, axis]).clip(min=0) * (np.abs(low[:, 1 - axis]) <= reach)
            shares = past > 0 if bars.bends else (past / anchorage.ld(beam.materials, bars.size, False)).clip(max=1)
            area += bars.size.area * float(shares.sum())
            moment += bars.size.area * float(shares @ high[:, 2])
        return area, moment / area if area else 0.0

    return at


def _with_slab(end: BeamEnd, flange_bars: FlangeBars) -> EndStrength:
    """The slab's bars add to Mn in hogging. They are no part of Mpr."""
    own, (area, height) = end.strength, flange_bars(end.placed, end.x)
    if not area:
        return own
    As = own.As["top"] + area
    d = (own.As["top"] * own.d["top"] + area * height) / As
    return replace(own, Mn=EndStrength.of(end.placed.beam, {**own.As, "top": As}, {**own.d, "top": d}).Mn)


def joint_beams(
    floors: Sequence[Floor], ends: Iterable[BeamEnd], flange_bars: FlangeBars = usual_flange_bars
) -> dict[Place, JointBeams]:
    sides = defaultdict[Place, dict[tuple[int, int], EndStrength]](dict)
    for end in ends:
        sides[end.place][end.placed.run.axis, end.side] = _with_slab(end, flange_bars)
    found = {}
    for (level, node), own in sides.items():
        # Beams along x bend a column about y.
        y, x = (JointMoments(own.get((axis, 0)), own.get((axis, 1))) for axis in AXES)
        goes_on = level + 1 < len(floors) and node in floors[level + 1].columns
        Mn, Mpr = (round(x.Mn, -5), round(y.Mn, -5)), (round(x.Mpr, -5), round(y.Mpr, -5))
        found[level, node] = JointBeams(Mn, Mpr, goes_on)
    return found


def is_among_beams(placed: PlacedStack) -> bool:
    """Whether its design depends on their strength."""
    return any(storey.is_confined for storey in placed.stack.storeys)


def between(placed: PlacedStack, joints: Mapping[Place, JointBeams]) -> PlacedStack:
    """With those beams at the ends of its storeys."""
    if not is_among_beams(placed):
        return placed
    storeys, foot = [], None
    for level, storey in zip(placed.levels, placed.stack.storeys, strict=True):
        head = joints.get((level, placed.node))
        storeys.append(replace(storey, head=head, foot=foot))
        # The storey on a stub is held by the footing as well as by the ground beams, and hinges there.
        foot = replace(head, Mpr=(0.0, 0.0)) if head and storey.is_stub else head
    return replace(placed, stack=replace(placed.stack, storeys=tuple(storeys)))
