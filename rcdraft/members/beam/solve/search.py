"""The best bars for one beam: designs are detailed and checked, cheapest first, until one passes."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import get_args

from rcdraft.analysis.actions import Actions
from rcdraft.cage.model import Cage
from rcdraft.checks import Check, as_check, excess
from rcdraft.errors import Impossible
from rcdraft.members.beam.actions import analyse_beam
from rcdraft.members.beam.checks.inspection import Inspection, verify_beam, without_bars
from rcdraft.members.beam.checks.notices import ends_with_thin_hooks
from rcdraft.members.beam.design.beam_design import BeamDesign, SideLap
from rcdraft.members.beam.design.candidates import Search, is_comfortable, nearest_designs
from rcdraft.members.beam.design.groups import TOO_NARROW, TOO_SMALL
from rcdraft.members.beam.design.joint_size import has_too_thin_a_column
from rcdraft.members.beam.design.size import sizes_to_try
from rcdraft.members.beam.detailing.cage import concrete, detail_beam
from rcdraft.members.beam.detailing.main_bars import has_cranks
from rcdraft.members.beam.detailing.torsion_bars import with_torsion_bars
from rcdraft.members.common.fixing import LEAST_COVER
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.flexural.checks.steel import Steel
from rcdraft.members.flexural.problem.beam import Beam, BeamProblem
from rcdraft.structure.line import FACES, SIDES, Face, Line, Relief

_DESIGNS_FOR_GIVEN_DEPTH, _DESIGNS_FOR_FREE_DEPTH = 24, 8
# Failures that neither longer bars nor roomier laps can mend.
_IN_THE_JOINTS = {
    "torsion-anchorage",
    "joint-clash",
    "anchorage",
    "integrity-bottom",
    "integrity-top",
    "ductility",
    "redistribution",
    "joint-shear",
    "joint-depth",
    "joint-anchorage",
    "joint-far-face",
    "joint-core",
}
_OF_BOTTOM_HOOKS = "integrity-bottom", "continuous-bottom"
_MOST_SIZES_DETAILED, _MOST_COMPARED, _MOST_TOO_FLEXIBLE = 14, 3, 2
_SURPLUSES = 1.25, 1.6, 2.0  # of steel, over what strength needs
_HOPELESS = 1.15  # a section that is this many times too weak is mended by no choice of bars
RELIEFS, _RELIEFS_FOR_JOINTS = (0.1, 0.2), (0.1, 0.15)  # 6.6.5.3
_BY_LEANER_BARS = 1.1  # the most by which a closer choice of bars lowers a joint's shear


@dataclass(frozen=True)
class SolvedBeam:
    """The cage is in the beam's own frame. Only a beam in which no bars can be laid at all has no design."""

    beam: Beam
    actions: Actions
    design: BeamDesign | None
    cage: Cage
    verdict: Verdict
    is_whole: bool = True

    @property
    def curable(self) -> list[Check]:
        """The failures that other bars or sizes might mend."""
        return [check for check in self.verdict.failures if check.id != LEAST_COVER.id]

    @property
    def is_hopeless(self) -> bool:
        limits = {
            TOO_SMALL.id: _HOPELESS,
            "shear-section": _HOPELESS,
            "torsion-section": _HOPELESS,
            "deflection-long-term": _SURPLUSES[-1],
        }
        is_far_short = any(check.ratio > limits.get(check.id, math.inf) for check in self.curable)
        return is_far_short or (bool(self.curable) and has_too_thin_a_column(self.beam))

    @property
    def is_too_flexible(self) -> bool:
        return bool(self.curable) and all(check.id.startswith("deflection") for check in self.curable)


def _attempt(design: BeamDesign, actions: Actions, whole: bool = False) -> SolvedBeam:
    """One that fails has only its first failure, and may lack its side bars unless it is wanted `whole`."""
    try:
        if design.obstacles and not design.web.can_be_bent:
            raise next((one for one in design.obstacles if one.check_id == TOO_NARROW.id), design.obstacles[0])
        inspection = Inspection(design.beam, actions, cage := detail_beam(design, actions.envelope))
        if design.beam.torsion.twisted:
            bare = Inspection(design.beam, actions, Cage(cage.solids, tuple(b for b in cage.bars if b.role != "skin")))
            if not whole and (failure := bare.misfit()):
                return SolvedBeam(design.beam, actions, design, cage, Verdict((failure,), {}), is_whole=False)
            cage = with_torsion_bars(design, cage, bare.torsion.wanted_at_the_sides())
            inspection = bare.with_side_bars(cage)
    except Impossible as error:
        return SolvedBeam(
            design.beam, actions, None, Cage(concrete(design.beam)), without_bars(actions, [as_check(error)])
        )
    failure = inspection.first_failure()
    return SolvedBeam(design.beam, actions, design, cage, Verdict((failure,), {}) if failure else inspection.verdict())


def _lightest(design: BeamDesign, actions: Actions, hopeful: bool) -> SolvedBeam:
    """The design with mixed sizes, if that passes. Unless `hopeful`, it is tried only once the design itself has."""
    plain = None if hopeful else _attempt(design, actions)
    if design.mixed and not (plain and plain.curable) and not (mixed := _attempt(design.mixed, actions)).curable:
        return mixed
    return plain or _attempt(design, actions)


def _if_it_passes(solved: SolvedBeam, design: BeamDesign) -> SolvedBeam:
    return solved if (other := _attempt(design, solved.actions)).curable else other


def _side_laps(design: BeamDesign, face: Face) -> Iterator[BeamDesign]:
    """The ways to lap a face's bars with no crank. Those between the corners may close up to make room."""
    is_crowded = face not in design.paired and any(group.layers.layers[0].count > 3 for group in design.of(face))
    for way in get_args(SideLap):
        yield (plain := replace(design, uncranked=(*design.uncranked, (face, way))))
        if way == "beside" and is_crowded:
            yield replace(plain, paired=(*design.paired, face))


def _has_odd_hooks(solved: SolvedBeam) -> bool:
    line, step = solved.beam.line, solved.beam.problem.practice.rounding.bar_length
    segments = Steel(solved.beam, solved.actions.envelope, solved.cage).segments
    reaches = (
        abs(segment.tips[side][0] - line.spans[-side].faces[side])
        for segment, side in product(segments, SIDES)
        if segment.hooks[side] and line.end_support(side)
    )
    return any(abs(math.remainder(reach, step)) > 0.1 for reach in reaches)


def _tidied(solved: SolvedBeam) -> SolvedBeam:
    """A beam that passes, with whole hooks, laps side by side and stirrups round thin hooks, if it passes so too."""
    if not solved.design or solved.curable:
        return solved
    if any(end.loose for end in solved.design.end_bars) or _has_odd_hooks(solved):
        solved = _if_it_passes(solved, replace(solved.design, whole_hooks=True))
    for face in FACES:
        if solved.design and has_cranks(solved.design.web, solved.cage.with_role(face)):
            tried = (_attempt(design, solved.actions) for design in _side_laps(solved.design, face))
            solved = next((one for one in tried if not one.curable), solved)
    if solved.design and solved.design.web.legs and not solved.beam.problem.given.stirrups:
        thin = ends_with_thin_hooks(solved.beam, solved.actions, solved.cage)
        tied = _if_it_passes(solved, replace(solved.design, tied_hooks=thin)) if thin else solved
        solved = tied if thin and ends_with_thin_hooks(tied.beam, tied.actions, tied.cage) != thin else solved
    return solved


def _searched(search: Search, actions: Actions, particular: bool, most: int) -> Iterator[SolvedBeam]:
    left, too_flexible = most, 0
    for design in search:
        if particular and not is_comfortable(design, actions.envelope):
            continue
        yield (solved := _tidied(_lightest(design, actions, hopeful=left == most)))
        if not {check.id for check in solved.curable} <= _IN_THE_JOINTS and not solved.is_too_flexible:
            search.ease_last()
        if design.beam.problem.other_steel and any(check.id in _OF_BOTTOM_HOOKS for check in solved.curable):
            search.shorten_last_hooks()
        too_flexible += solved.is_too_flexible
        if not (left := left - bool(solved.design)) or too_flexible == _MOST_TOO_FLEXIBLE:
            break


def _attempts(beam: Beam, particular: bool, most: int) -> Iterator[SolvedBeam]:
    """`particular`: only designs that an engineer who could enlarge the beam would accept."""
    actions, sags = analyse_beam(beam), []
    most = 1 if has_too_thin_a_column(beam) else most
    for doubly in (False,) if particular else (False, True):
        for solved in _searched(Search(beam, actions.envelope, doubly), actions, particular, most):
            yield solved
            sags += [solved.curable[0].ratio] if solved.is_too_flexible else []
        if sags:
            break
    # Deflection falls more slowly than steel is added.
    for surplus in (one for one in _SURPLUSES[: 1 if particular else None] if sags and one > min(sags)):
        yield from _searched(Search(beam, actions.envelope, False, surplus), actions, particular, _MOST_COMPARED)


def reliefs_for_joints(line: Line, failures: Sequence[Check]) -> list[Relief]:
    """Less moment needs fewer bars, and those pull less on a joint. These are the ones that might be enough."""
    ratios = {check.where: check.ratio for check in failures if check.id == "joint-shear"}
    over = {line.is_end(one) for one in line.supports if one.name in ratios}
    relieved = max(one.relief for one in line.supports)
    return [
        Relief(share * (True in over), share * (False in over))
        for share in _RELIEFS_FOR_JOINTS
        if over and max(ratios.values()) * (1 - share) / (1 - relieved) <= _BY_LEANER_BARS
    ]


def _restricted(beam: Beam, failures: Sequence[Check]) -> Iterator[Beam]:
    """With each size of bar and of stirrup in turn; and, for a beam that stands alone, with less hogging."""
    problem, given = beam.problem, beam.problem.given
    sizes = problem.practice.sizes
    fixed = [replace(given, bar=size) for size in sizes if not (given.bar or (given.bottom and given.top))]
    fixed += [replace(given, stirrup=size) for size in sizes if not given.stirrup and size.diameter < 16.1]
    yield from (replace(beam, problem=replace(problem, given=one)) for one in fixed)
    if not (problem.other_steel or problem.forces or given.has_bars) and problem.analysis == "frame":
        reliefs = [Relief(ends=share) for share in RELIEFS]
        reliefs += reliefs_for_joints(problem.line, failures)
        lines = dict.fromkeys(map(problem.line.relieved, reliefs))
        yield from (replace(beam, problem=replace(problem, line=line)) for line in lines if line != problem.line)


def _passing(problem: BeamProblem, failed: list[SolvedBeam]) -> SolvedBeam | None:
    """The attempts that fail are added to `failed`."""
    most = _DESIGNS_FOR_GIVEN_DEPTH if problem.depth else _DESIGNS_FOR_FREE_DEPTH
    for particular in (False,) if problem.depth and problem.width else (True, False):
        detailed = set()
        for beam in sizes_to_try(problem):
            for solved in _attempts(beam, particular, most):
                if not solved.curable:
                    return solved
                failed.append(solved)
                detailed |= {(beam.b, beam.h)} if solved.design else set()
            if len(detailed) >= (_MOST_SIZES_DETAILED if particular else 2):
                break
    return None


def last_resort(failed: SolvedBeam) -> SolvedBeam:
    """Whatever would pass with one size of bar or stirrup given is found with none given."""
    if not failed.curable or failed.is_hopeless:
        return failed
    beams = _restricted(failed.beam, failed.curable)
    attempts = (solved for one in beams for solved in _attempts(one, False, _DESIGNS_FOR_GIVEN_DEPTH))
    return next((solved for solved in attempts if not solved.curable), failed)


def _in_full(solved: SolvedBeam) -> SolvedBeam:
    """With every check, and with what kept it from having more bars."""
    assert solved.design
    verdict = verify_beam(solved.beam, solved.actions, solved.cage)
    causes = (as_check(one) for one in solved.design.obstacles if one.check_id in (TOO_SMALL.id, TOO_NARROW.id))
    return replace(solved, verdict=replace(verdict, checks=(*causes, *verdict.checks)) if verdict.failures else verdict)


def _nearest(beam: Beam, failed: Sequence[SolvedBeam]) -> SolvedBeam:
    """Of the bars that fail, those that come nearest to passing."""
    own, actions = [one for one in failed if one.design], analyse_beam(beam)
    # One for each way of failing, and those that only deflect too much before all others.
    kinds = {one.curable[0].id: one for one in sorted(own, key=lambda one: -excess(one.curable))}
    options = sorted(kinds.values(), key=lambda one: not one.is_too_flexible)
    compared, unbuilt = list[SolvedBeam](), list[SolvedBeam]()
    for solved in options or (_attempt(one, actions, whole=True) for one in nearest_designs(beam, actions.envelope)):
        whole = _attempt(solved.design, actions, whole=True) if solved.design and not solved.is_whole else solved
        (compared if whole.design else unbuilt).append(_in_full(whole) if whole.design else whole)
        if len(compared) == _MOST_COMPARED or (compared and compared[-1].is_hopeless):
            break
    return min(compared, key=lambda one: excess(one.curable)) if compared else unbuilt[0]


def passing_beam(problem: BeamProblem) -> SolvedBeam | None:
    """A quick search, for trying a remedy."""
    return _passing(problem, [])


def best_beam(problem: BeamProblem) -> SolvedBeam:
    """The first attempt that passes; failing that, the best bars that were found, with all their failures."""
    failed: list[SolvedBeam] = []
    if solved := _passing(problem, failed):
        return solved
    # At the greatest size that was detailed, what still stands in the way is not the size.
    beam = next((one.beam for one in reversed(failed) if one.design), None) or next(sizes_to_try(problem))
    return _nearest(beam, [one for one in failed if one.beam is beam])
