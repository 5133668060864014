"""One footing through design, detailing and verification."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from rcdraft.aci318 import anchorage
from rcdraft.cage.model import BarSet, Cage, box
from rcdraft.checks import Check, Notice, advised
from rcdraft.members.common.fixing import LEAST_COVER
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.footing.checks.inspection import (
    DOWELS,
    SOIL,
    UPLIFT,
    footing_weight_check,
    strength_of,
    verify_footing,
)
from rcdraft.members.footing.design import Design, designs, may_resist_punching, outlines, size_choices, suits_soil
from rcdraft.members.footing.detailing import detail_footing
from rcdraft.members.footing.problem import LARGEST_SIDE, THICKEST, Footing, FootingProblem
from rcdraft.report import Member
from rcdraft.schedule.marks import marked

_NEARLY_AS_GOOD = 1.1  # a failing design's worst ratio, over the least
_FAILURES_MEASURED = 8  # in full, for cover and clashes


@dataclass(frozen=True)
class Dowels:
    """What a column asks for: straight `bars`, for a footing whose top is at z = 0. A column without bars has none.

    Those that run through a short storey end at a fixed level: that which they have with the top at `measured_from`.
    """

    bars: tuple[BarSet, ...]
    cover: float
    measured_from: float | None = None

    def on(self, footing: Footing) -> tuple[BarSet, ...]:
        rises = footing.top, footing.top if self.measured_from is None else self.measured_from
        paths = (
            tuple((x, y, z + rise) for (x, y, z), rise in zip(bars.path, rises, strict=True)) for bars in self.bars
        )
        return tuple(replace(bars, path=path) for bars, path in zip(self.bars, paths, strict=True))


@dataclass(frozen=True)
class SolvedFooting:
    footing: Footing
    cage: Cage
    verdict: Verdict
    dowels: Dowels

    @property
    def holds_dowels(self) -> bool:
        return not any(check.where == DOWELS or check.id in ("clash", "cover") for check in self.verdict.failures)

    @property
    def sound_base(self) -> Cage:
        """Dowels developed in full, in concrete as deep as they need."""
        bars, (x, y) = self.dowels.on(self.footing), (side / 2 + 150 for side in self.footing.column.sides)
        bottom = min(one.path[0][2] for one in bars) - 2 * self.dowels.cover
        return Cage((box((-x, x), (-y, y), (bottom, self.footing.top), own=False),), bars)

    @property
    def under_column(self) -> Cage | None:
        """What the column is checked on. Dowels that the footing cannot hold are its own failure, not the column's."""
        if not self.dowels.bars:
            return None
        return self.cage if self.holds_dowels else self.sound_base


def curable(verdict: Verdict) -> list[Check]:
    return [check for check in verdict.failures if check.id not in (LEAST_COVER.id, SOIL.id, UPLIFT.id)]


def _faults(verdict: Verdict) -> list[Check]:
    """The failures that some other size or bars might mend."""
    return [check for check in verdict.failures if check.id != LEAST_COVER.id]


def _tried(design: Design, dowels: Dowels, in_full: bool = False) -> SolvedFooting:
    """Cover and clashes are measured only if all else passes, or `in_full`."""
    footing = design.footing
    cage = detail_footing(footing, design.mats, dowels.on(footing), may_grow=dowels.measured_from is None)
    if in_full or not curable(verdict := strength_of(footing, cage)):
        verdict = verify_footing(footing, cage, dowels.cover)
    return SolvedFooting(footing, cage, verdict, dowels)


def _outlines(blank: Footing, dowels: Dowels) -> list[Footing]:
    code = blank.problem.materials.code
    foot = max((anchorage.hook_height(code, bars.size, 90) for bars in dowels.bars), default=0.0)
    return outlines(blank, max(foot + blank.problem.cover, code.length(12, 300)))


def _cheapest(footings: Sequence[Footing], dowels: Dowels) -> SolvedFooting | None:
    """That passes, the soil apart."""
    hopeful = [footing for footing in footings if may_resist_punching(footing)]
    for sizes in size_choices(footings[0].problem) if hopeful else ():
        for design in designs(hopeful, sizes):
            if not curable((solved := _tried(design, dowels)).verdict):
                return solved
    return None


def _passing(blank: Footing, dowels: Dowels) -> SolvedFooting | None:
    return _cheapest([footing for footing in _outlines(blank, dowels) if suits_soil(footing)], dowels)


def _least_bad(footings: Sequence[Footing], dowels: Dowels) -> SolvedFooting:
    """Of those that break the fewest rules, the cheapest that comes about as near to passing as any."""

    def count(solved: SolvedFooting) -> int:
        return len({check.id for check in _faults(solved.verdict)})

    tried = [(one, _tried(one, dowels)) for one in designs(footings, size_choices(footings[0].problem)[0])]
    fewest = min(count(solved) for _, solved in tried)
    ratios = {one: max(c.ratio for c in _faults(solved.verdict)) for one, solved in tried if count(solved) == fewest}
    bound = _NEARLY_AS_GOOD * min(ratios.values())
    near = [one for one, ratio in ratios.items() if ratio <= bound]
    return min((_tried(one, dowels, in_full=True) for one in near[:_FAILURES_MEASURED]), key=count)


def solve_footing(blank: Footing, dowels: Dowels) -> SolvedFooting:
    """The cheapest that passes, or else the nearest to it. `blank` has no plan or thickness yet."""
    if not (solved := _passing(blank, dowels)):
        footings = _outlines(blank, dowels)
        solved = _cheapest([one for one in footings if not suits_soil(one)], dowels) or _least_bad(footings, dowels)
    return replace(solved, cage=marked(solved.cage, blank.problem.name))


def _size_and_bars(solved: SolvedFooting) -> tuple[str, str]:
    (x, y), units = solved.footing.size, solved.footing.problem.materials.units
    bars = (f"{one.count}-{one.size} in {way}" for way, one in zip("xy", solved.cage.with_role("bottom"), strict=True))
    return f"{units.length(x)} x {units.length(y)} x {units.size(solved.footing.h)}", ", ".join(bars)


def _freed(problem: FootingProblem) -> Iterator[tuple[tuple[str, ...], FootingProblem]]:
    """With ever more of what is given left to rcdraft."""
    given = [key for key in ("bottom", "bar", "thickness", "size") if getattr(problem, key)]
    for keys in (keys for count in range(1, len(given) + 1) for keys in combinations(given, count)):
        yield keys, replace(
            problem,
            bottom=() if "bottom" in keys else problem.bottom,
            bar=None if "bar" in keys else problem.bar,
            thickness=None if "thickness" in keys else problem.thickness,
            size=None if "size" in keys else problem.size,
        )  # fmt: skip


def remedy(solved: SolvedFooting) -> str:
    """For a footing that fails: the least change that was designed in full, and passed."""
    if not _faults(solved.verdict):
        return ""
    p, units = solved.footing.problem, solved.footing.problem.materials.units

    def passing(problem: FootingProblem) -> SolvedFooting | None:
        return _passing(replace(solved.footing, problem=problem), solved.dowels)

    def outcome(change: str, mended: SolvedFooting) -> str:
        return "{}, {} with {} passes.".format(change, *_size_and_bars(mended))

    options = [((), p), *_freed(p)]
    for keys, problem in options[1:]:
        if mended := passing(problem):
            return outcome(f"In place of the given {' and '.join(keys)}", mended)
    # A footing may be no thicker than it is deep.
    for keys, problem in options if p.depth < THICKEST else ():
        thick = passing(replace(problem, depth=THICKEST))
        if thick and (mended := passing(replace(problem, depth=max(p.depth, thick.footing.h)))):
            also = f", and in place of the given {' and '.join(keys)}" if keys else ""
            return outcome(f"With the soil's depth at {units.show(mended.footing.problem.depth)}{also}", mended)
    limit = f"No square up to {units.length(LARGEST_SIDE)}"
    if not any(map(suits_soil, _outlines(replace(solved.footing, problem=options[-1][1]), solved.dowels))):
        return f"{limit} suits this soil, once the weight of footing and fill is taken from its bearing."
    return f"{limit} passes under this column, at any thickness or with any size of bar."


def footing_member(solved: SolvedFooting, notices: tuple[Notice, ...] = (), advice: str | None = None) -> Member:
    """`advice` is the footing's `remedy`, if that is known already."""
    verdict, p, sections = solved.verdict, solved.footing.problem, dict(solved.verdict.sections)
    checks = advised(verdict.checks, _faults(verdict), remedy(solved) if advice is None else advice)
    checks = (*checks, footing_weight_check(solved.footing, solved.cage))
    if not solved.dowels.bars:
        words = f"{p.name} has no dowels, since its column has no bars. It may have to be thicker to take them."
        notices = (*notices, Notice("no-dowels", words))
    values = sections.pop("footing")
    return Member(
        p.name, p.name, "footing", *_size_and_bars(solved), solved.cage, values, sections, checks,
        notices, steps=verdict.steps, diagrams=verdict.diagrams, yield_strengths=(p.materials.fy, p.materials.fyt),
    )  # fmt: skip
