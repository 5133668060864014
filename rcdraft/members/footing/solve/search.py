"""The search for an isolated or combined footing that passes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

from rcdraft.aci318 import anchorage
from rcdraft.cage.model import BarSet, Cage, box
from rcdraft.checks import Check
from rcdraft.members.common.fixing import LEAST_COVER
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.footing.actions.soil import suits_soil
from rcdraft.members.footing.checks.inspection import DOWELS, strength_of, verify_footing
from rcdraft.members.footing.checks.rules import OF_THE_SOIL
from rcdraft.members.footing.design.mats import Design, clears_straps, designs, may_resist_shear, size_choices
from rcdraft.members.footing.design.plans import outlines
from rcdraft.members.footing.detailing.footing import detail_footing
from rcdraft.members.footing.problem.footing import Footing, FootingColumn, FootingProblem
from rcdraft.members.footing.views.details import FootingViews
from rcdraft.members.footing.views.parts import Part
from rcdraft.schedule.marks import marked

_NEARLY_AS_GOOD = 1.1  # a failing design's worst ratio, over the least
_FAILURES_MEASURED = 8  # in full, for cover and clashes
_MOST_FAILURES_TRIED = 400
_NOT_OF_THE_BARS = LEAST_COVER.id, "frame-concrete", "frame-steel", *(rule.id for rule in OF_THE_SOIL)


@dataclass(frozen=True)
class Dowels:
    """What a column asks for: straight `bars`, for a foot at the origin. A column without bars has none.

    Those that run through a short storey end at a fixed level: that which they have with the foot at `measured_from`.
    Those of a confined column `lap_higher` than its foot.
    """

    bars: tuple[BarSet, ...]
    cover: float
    measured_from: float | None = None
    lap_higher: bool = False

    @property
    def run_through(self) -> bool:
        return self.lap_higher or self.measured_from is not None

    def standing(self, x: float, y: float, z: float) -> tuple[BarSet, ...]:
        rises = z, z if self.measured_from is None else self.measured_from
        paths = (
            tuple((u + x, v + y, w + rise) for (u, v, w), rise in zip(bars.path, rises, strict=True))
            for bars in self.bars
        )
        return tuple(replace(bars, path=path) for bars, path in zip(self.bars, paths, strict=True))

    def under(self, footing: Footing, column: FootingColumn) -> tuple[BarSet, ...]:
        return self.standing(*column.at, footing.base(column))

    def sound_base(self, column: FootingColumn, z: float) -> Cage:
        """In the column's frame: developed in full, in concrete as deep as they need."""
        bars, (x, y) = self.standing(0.0, 0.0, z), (side / 2 + 150 for side in column.profile.sides)
        bottom = min(one.path[0][2] for one in bars) - 2 * self.cover
        return Cage((box((-x, x), (-y, y), (bottom, z), own=False),), bars)


def holds_dowels(verdict: Verdict) -> bool:
    return not any(DOWELS in check.where or check.id in ("clash", "cover") for check in verdict.failures)


@dataclass(frozen=True)
class SolvedFooting:
    """`dowels` has those of each column."""

    design: Design
    cage: Cage
    verdict: Verdict
    dowels: tuple[Dowels, ...]

    @property
    def footing(self) -> Footing:
        return self.design.footing

    def drawable(self, note: str = "") -> FootingViews:
        run_through = any(one.run_through for one in self.dowels)
        return FootingViews(self.footing.problem.name, [Part(self.cage, self.footing)], note, run_through)

    def under(self, problem: FootingProblem) -> SolvedFooting:
        """The same cage, checked for other loads."""
        footing = replace(self.footing, problem=problem)
        verdict = verify_footing(footing, self.cage, min(one.cover for one in self.dowels))
        return replace(self, design=replace(self.design, footing=footing), verdict=verdict)

    @property
    def holds_dowels(self) -> bool:
        return holds_dowels(self.verdict)

    @property
    def sound_base(self) -> Cage:
        return self.dowels[0].sound_base(self.footing.columns[0], self.footing.top)

    @property
    def under_column(self) -> Cage | None:
        """What a lone column is checked on. Dowels that the footing cannot hold are its own failure."""
        if not self.dowels[0].bars:
            return None
        return self.cage if self.holds_dowels else self.sound_base


def curable(verdict: Verdict) -> list[Check]:
    return [check for check in verdict.failures if check.id not in _NOT_OF_THE_BARS]


def faults(verdict: Verdict) -> list[Check]:
    """The failures that some other size or bars might mend."""
    return [check for check in verdict.failures if check.id != LEAST_COVER.id]


def tried(design: Design, dowels: tuple[Dowels, ...], in_full: bool = False) -> SolvedFooting:
    """Cover and clashes are measured only if all else passes, or `in_full`."""
    footing = design.footing
    if not in_full and (footing.problem.is_hemmed_in or footing.row is not None):
        # Dowels at an edge take long to place, so the mats are tried first without them.
        cage = detail_footing(design, [()] * len(dowels), [False] * len(dowels))
        if curable(verdict := strength_of(footing, cage)):
            return SolvedFooting(design, cage, verdict, dowels)
    straight = [one.under(footing, column) for one, column in zip(dowels, footing.columns, strict=True)]
    cage = detail_footing(design, straight, [one.measured_from is None for one in dowels])
    if in_full or not curable(verdict := strength_of(footing, cage)):
        verdict = verify_footing(footing, cage, min(one.cover for one in dowels))
    return SolvedFooting(design, cage, verdict, dowels)


def plans(blank: Footing, dowels: Sequence[Dowels]) -> list[Footing]:
    code = blank.problem.materials.code
    foot = max((anchorage.hook_height(code, bars.size, 90) for one in dowels for bars in one.bars), default=0.0)
    return outlines(blank, max(foot + blank.problem.cover, code.length(12, 300)))


def least_plan(blank: Footing, dowels: Sequence[Dowels]) -> Footing:
    """That suits the soil, if any does. No bars are worked out, and the thickness is that which it has, or a guess."""
    h = blank.problem.thickness or blank.h or blank.problem.materials.code.length(16, 400)
    found = plans(replace(blank, problem=replace(blank.problem, thickness=h)), dowels)
    return replace(next(filter(suits_soil, found), found[0]), problem=blank.problem)


def _is_too_thin(footing: Footing, failures: Sequence[Check]) -> bool:
    """For its dowels. No other plan mends that, unless they stand near an edge."""
    is_plain = not footing.problem.is_hemmed_in and footing.row is None
    return is_plain and any(check.id == "dowel-embedment" for check in failures)


def _sound(footings: Sequence[Footing], dowels: tuple[Dowels, ...], on_soil: bool) -> Iterator[SolvedFooting]:
    """Those that pass, the soil apart: the cheapest first. They all suit the soil, or else none of them does."""

    @cache
    def is_hopeful(footing: Footing) -> bool:
        return suits_soil(footing) == on_soil and may_resist_shear(footing) and clears_straps(footing)

    first, too_thin = next(filter(is_hopeful, footings), None), set[object]()
    for sizes in size_choices(first) if first else ():
        for design in designs(footings, sizes, is_hopeful):
            if (section := (design.footing.h, *(mat.bars.size for mat in design.mats))) in too_thin:
                continue
            if not (failures := curable((solved := tried(design, dowels)).verdict)):
                yield solved
            elif _is_too_thin(design.footing, failures):
                too_thin.add(section)


def passing(blank: Footing, dowels: tuple[Dowels, ...]) -> SolvedFooting | None:
    return next(_sound(plans(blank, dowels), dowels, on_soil=True), None)


def _least_bad(footings: Sequence[Footing], dowels: tuple[Dowels, ...]) -> SolvedFooting:
    """Of those that break the fewest rules, the cheapest that comes about as near to passing as any."""

    def count(solved: SolvedFooting) -> int:
        return len({check.id for check in faults(solved.verdict)})

    offered = list(designs(footings, size_choices(footings[0])[0]))
    found = [tried(one, dowels) for one in offered[:: 1 + len(offered) // _MOST_FAILURES_TRIED]]
    fewest = min(map(count, found))
    ratios = [(one, max((c.ratio for c in faults(one.verdict)), default=0.0)) for one in found if count(one) == fewest]
    bound = _NEARLY_AS_GOOD * min(ratio for _, ratio in ratios)
    near = [one.design for one, ratio in ratios if ratio <= bound]
    return min((tried(one, dowels, in_full=True) for one in near[:_FAILURES_MEASURED]), key=count)


def solve_footing(blank: Footing, *dowels: Dowels) -> SolvedFooting:
    """The cheapest that passes, or else the nearest to it. `blank` has no plan or thickness yet."""
    if not (solved := passing(blank, dowels)):
        footings = plans(blank, dowels)
        solved = next(_sound(footings, dowels, on_soil=False), None) or _least_bad(footings, dowels)
    return replace(solved, cage=marked(solved.cage, blank.problem.name))
