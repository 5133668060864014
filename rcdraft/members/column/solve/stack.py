"""A stack of storeys, and its footing, through design, detailing and verification."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from rcdraft.aci318 import column
from rcdraft.cage.model import Cage, Placement
from rcdraft.checks import Notice, Rule
from rcdraft.members.column.actions.demands import demands
from rcdraft.members.column.checks.inspection import INTERACTION, MAGNIFIER, ColumnVerdict
from rcdraft.members.column.design.bars import least_profile
from rcdraft.members.column.design.layout import Layout
from rcdraft.members.column.design.ties import with_ties
from rcdraft.members.column.detailing.cage import detail_stack
from rcdraft.members.column.detailing.ties import hoops_in_footing
from rcdraft.members.column.problem import BeamSteel, Loading, Stack, Storey
from rcdraft.members.column.solve.search import STOREYS_TRIED, chosen_layouts
from rcdraft.members.column.solve.trial import StackInspection
from rcdraft.members.column.views.stack import StackViews
from rcdraft.members.footing.problem.footing import Footing, FootingColumn, FootingProblem
from rcdraft.members.footing.solve.search import Dowels, SolvedFooting, curable, faults, solve_footing
from rcdraft.members.footing.views.details import FootingViews
from rcdraft.members.vertical.bar_features import top_of
from rcdraft.rebar import BarSize
from rcdraft.report import Member
from rcdraft.schedule.marks import marked
from rcdraft.structure.profile import Profile

Loadings = tuple[Loading, ...]  # of each storey
# Failures that the search has already met with the most steel of every size, or that no steel mends.
_OF_THE_CONCRETE = (MAGNIFIER.id, "column"), (INTERACTION.id, "column")
_NO_ROOM = Rule(
    "no-layout",
    "10.6.1.1",
    "number",
    "A column needs {demand} bars or more, and {capacity} could be placed with between 1% and 4% of steel.",
    "Change the column's size, or the size or layout of its bars.",
)


@dataclass(frozen=True)
class SolvedStack:
    """Cages are marked, each in its storey's frame. Only a stack that is too small for any bars has none."""

    stack: Stack
    profiles: tuple[Profile, ...]
    layouts: tuple[Layout, ...]
    cages: tuple[Cage, ...]
    verdicts: tuple[ColumnVerdict, ...]
    footing: SolvedFooting | None = None
    base: Cage | None = None  # the part under it of a foundation that has taken the place of its own footing

    @property
    def under(self) -> Cage | None:
        return self.footing.under_column if self.footing else self.base

    @property
    def ok(self) -> bool:
        return not any(map(curable, self.verdicts)) and (not self.footing or self.footing.holds_dowels)

    def drawable(self, note: str = "") -> StackViews:
        return StackViews(self.stack, self.profiles, self.cages, self.footing.cage if self.footing else self.base, note)

    def footing_drawables(self, note: str = "") -> tuple[FootingViews, ...]:
        return (self.footing.drawable(note),) if self.footing else ()


def _without_room(stack: Stack, problem: FootingProblem | None) -> SolvedStack:
    sizes = tuple(least_profile(stack, storey) for storey in stack.storeys)
    footing = None
    if problem:
        footing = solve_footing(
            Footing(problem, (FootingColumn(sizes[0], stack.materials.fc),)), Dowels((), stack.cover)
        )
        stack = _standing_at(stack, footing.footing.top)
    cages = tuple(Cage((size.solid(one.floor, one.top),)) for size, one in zip(sizes, stack.storeys, strict=True))
    verdict = ColumnVerdict((_NO_ROOM.check(stack.materials.units, "column", 4, 0),), {})
    return SolvedStack(stack, sizes, (), cages, (verdict,) * len(sizes), footing)


def _cages(stack: Stack, chosen: Sequence[Layout], under: Cage | None) -> list[Cage]:
    """Each storey's. The dowels are those of what is `under` it."""
    tops = [top_of(bars) for bars in under.with_role("dowel")] if under else []
    cages = detail_stack(stack, chosen, dowel_top=min(tops, default=None))
    if under:
        solids = tuple(solid for solid in cages[0].solids if solid.z[1] > stack.storeys[0].floor)
        cages[0] = Cage(solids, (*cages[0].with_role("vertical", "tie"), *hoops_in_footing(stack, chosen[0], under)))
    return cages


def _assembled(
    stack: Stack, chosen: Sequence[Layout], footing: SolvedFooting | None = None, base: Cage | None = None
) -> SolvedStack:
    cages = _cages(stack, chosen, under := footing.under_column if footing else base)
    verdicts = tuple(StackInspection(stack, chosen, cages, i, under).verdict() for i in range(len(cages)))
    cages = [marked(cage, storey.name) for cage, storey in zip(cages, stack.storeys, strict=True)]
    return SolvedStack(
        stack, tuple(one.profile for one in chosen), tuple(chosen), tuple(cages), verdicts, footing, base
    )


def _standing_at(stack: Stack, z: float) -> Stack:
    """A building's lowest storey grows down to its footing; a column that stands alone keeps its height."""
    first = stack.storeys[0]
    top = first.top + z - first.floor if stack.bars_end is None and len(stack.storeys) == 1 else first.top
    return replace(stack, storeys=(replace(first, floor=z, top=top), *stack.storeys[1:]))


def dowels_for(stack: Stack, chosen: Sequence[Layout]) -> Dowels:
    straight = detail_stack(stack, chosen, storeys=1)[0].with_role("dowel")
    dowels = tuple(bars.placed(Placement((0.0, 0.0, -stack.storeys[0].floor))) for bars in straight)
    return Dowels(
        dowels, stack.cover, None if chosen[0].lapped else stack.storeys[0].floor, stack.storeys[0].is_confined
    )


def footing_under(
    stack: Stack, chosen: Sequence[Layout], problem: FootingProblem, full_anchorage: bool = False
) -> SolvedFooting:
    standing = FootingColumn(
        chosen[0].profile,
        stack.materials.fc,
        full_anchorage=full_anchorage,
        is_special=stack.storeys[0].seismic == "special",
    )
    return solve_footing(Footing(problem, (standing,)), dowels_for(stack, chosen))


def _on_footing(stack: Stack, chosen: Sequence[Layout], problem: FootingProblem) -> SolvedStack:
    """The dowels are anchored in full only if the column's base needs it, and is mended by it."""
    footing = footing_under(stack, chosen, problem)
    lowest = _standing_at(replace(stack, storeys=stack.storeys[:STOREYS_TRIED]), footing.footing.top)
    cages = _cages(lowest, chosen[:STOREYS_TRIED], footing.under_column)

    def base_fails(under: Cage) -> bool:
        failures = StackInspection(lowest, chosen, cages, 0, under).verdict().failures
        return any((check.id, check.where) == (INTERACTION.id, "base") for check in failures)

    if base_fails(footing.cage) and not base_fails(footing.sound_base):
        footing = footing_under(stack, chosen, problem, full_anchorage=True)
    return _assembled(_standing_at(stack, footing.footing.top), chosen, footing)


def _solved(stack: Stack, footing: FootingProblem | None) -> SolvedStack:
    if not (chosen := chosen_layouts(stack)):
        return _without_room(stack, footing)
    if not footing:
        return _assembled(stack, chosen)
    solved = _on_footing(stack, chosen, footing)
    # A thicker footing leaves a shorter column, with more shear and less room for its lap.
    if curable(solved.verdicts[0]) and (again := chosen_layouts(solved.stack)) and again != chosen:
        return _on_footing(stack, again, footing)
    return solved


def _with_one_size(stack: Stack) -> Iterator[Stack]:
    """With each size in stock for the bars, in the lowest storey and then in all; and with each for the ties."""

    def with_bar(storey: Storey, size: BarSize) -> Storey:
        is_free = not (storey.given.bar or storey.given.vertical)
        return replace(storey, given=replace(storey.given, bar=size)) if is_free else storey

    sizes, (first, *others) = stack.practice.sizes[::-1], stack.storeys
    found = [(with_bar(first, size), *others) for size in sizes]
    found += [tuple(with_bar(storey, size) for storey in stack.storeys) for size in sizes]
    for size in (size for size in stack.practice.sizes if 11 < size.diameter < 17):
        found.append(tuple(replace(s, given=replace(s.given, tie=s.given.tie or size)) for s in stack.storeys))
    return (replace(stack, storeys=storeys) for storeys in dict.fromkeys(found) if storeys != stack.storeys)


def solve_stack(stack: Stack, footing: FootingProblem | None = None, every_size: bool = True) -> SolvedStack:
    """On a footing, the lowest storey's `floor` becomes the footing's top. One that fails keeps the best bars found.

    With `every_size`, whatever would pass with one size of bar or tie given is found with none given.
    """
    if footing:
        stack = replace(stack, buried=footing.thickness != footing.depth)
        # The thinnest footing leaves the longest column.
        stack = _standing_at(stack, (footing.thickness or stack.materials.code.length(12, 300)) - footing.depth)
    solved = _solved(stack, footing)
    failures = (check for verdict in solved.verdicts for check in verdict.failures)
    is_too_small = any((check.id, check.where) in _OF_THE_CONCRETE for check in failures)
    if solved.ok or is_too_small or not every_size:
        return solved
    return next((other for one in _with_one_size(stack) if (other := _solved(one, footing)).ok), solved)


def among_beams(solved: SolvedStack, steel: Mapping[int, BeamSteel], in_seat: BeamSteel | None = None) -> SolvedStack:
    """With its hooks laid again, round the bars that the beams have by now in those storeys' joints, and under it."""
    storeys = tuple(
        replace(storey, beam_steel=steel.get(i), seat=storey.seat and replace(storey.seat, steel=in_seat))
        for i, storey in enumerate(solved.stack.storeys)
    )
    stack, chosen = replace(solved.stack, storeys=storeys), list(solved.layouts)
    again = _assembled(stack, chosen, solved.footing)
    if unanchored := [i for i in steel if curable(again.verdicts[i]) and chosen[i].hooked == "corners"]:
        chosen = [replace(layout, hooked="all") if i in unanchored else layout for i, layout in enumerate(chosen)]
        return min(again, _assembled(stack, chosen, solved.footing), key=lambda one: not one.ok)
    return again


def with_fewer_ties(solved: SolvedStack, steel: Mapping[int, BeamSteel]) -> SolvedStack:
    """Without the ties that, in those storeys' joints, confine no hook of the beams' bars."""
    storeys = tuple(
        replace(storey, hook_reaches=steel[i].hook_reaches()) if i in steel else storey
        for i, storey in enumerate(solved.stack.storeys)
    )
    again = _assembled(replace(solved.stack, storeys=storeys), list(solved.layouts), solved.footing)
    return again if again.ok else solved


def on_another_footing(solved: SolvedStack, problem: FootingProblem) -> SolvedStack | None:
    """The same column on a footing as thick as its own, if that passes and fails the column in nothing more."""
    assert solved.footing
    footing = footing_under(solved.stack, solved.layouts, problem, solved.footing.footing.columns[0].full_anchorage)
    if faults(footing.verdict):
        return None
    found = _assembled(solved.stack, solved.layouts, footing)
    return found if len(found.verdicts[0].failures) <= len(solved.verdicts[0].failures) else None


def stood_on(solved: SolvedStack, z: float, base: Cage) -> SolvedStack:
    """The same bars with their foot at z, on another foundation's dowels. A shorter storey may need closer ties."""
    if not solved.layouts:
        return solved
    stack, (lowest, *others) = _standing_at(solved.stack, z), solved.layouts
    found = _assembled(stack, solved.layouts, None, base)
    forces = demands(stack.materials, stack.storeys[0], lowest.profile)
    if curable(found.verdicts[0]) and (tied := with_ties(stack, stack.storeys[0], lowest, forces)):
        again = _assembled(stack, [tied, *others], None, base)
        return min(found, again, key=lambda one: len(one.verdicts[0].failures))
    return found


def sway_notices(name: str, k: float) -> Iterator[Notice]:
    if k > 1:
        yield Notice("sway", f"{name} has k over 1, but is designed as braced: sway is not taken into account.")


def _reduced_area_notices(name: str, profile: Profile, verdict: ColumnVerdict) -> Iterator[Notice]:
    if verdict.values.get("A_effective", profile.area) < profile.area:
        yield Notice(
            "reduced-area",
            f"{name} has under 1% of steel, and its strength is that of a reduced area (10.3.1.2)."
            " That is not allowed in a special moment frame.",
        )


def storey_member(solved: SolvedStack, index: int) -> Member:
    storey, profile = solved.stack.storeys[index], solved.profiles[index]
    cage, verdict = solved.cages[index], solved.verdicts[index]
    units, bars = solved.stack.materials.units, "none"
    if cage.bars:
        layout = solved.layouts[index]
        counts = Counter(place.size for place in layout.places)
        both = dict.fromkeys((storey.given.end_spacing or layout.at_ends, layout.spacing))
        spacings = "/".join(map(units.size, both))
        bars = " + ".join(f"{n}-{size}" for size, n in counts.items()) + f", {layout.tie} @ {spacings}"
    size = f"{units.size(profile.sides[0])} dia." if profile.round else " x ".join(map(units.size, profile.sides))
    values = {"bx": profile.sides[0], "by": profile.sides[1], "As_min": column.LEAST_STEEL * profile.area}
    curves = {
        axis: {
            "phiMn": list(one.series[0].x),
            "phiPn": list(one.series[0].y),
            "Mu": list(one.series[1].x),
            "Pu": list(one.series[1].y),
        }
        for axis, one in zip("xy", verdict.diagrams, strict=False)
    }
    return Member(
        storey.name, storey.name, "column", size, bars, cage, values | verdict.values, {}, verdict.checks,
        tuple(_reduced_area_notices(storey.name, profile, verdict)),
        steps=verdict.steps, diagrams=verdict.diagrams, extras={"interaction": curves},
        yield_strengths=(solved.stack.materials.fy, solved.stack.materials.fyt),
    )  # fmt: skip


def under_own_loads(solved: SolvedStack, loadings: Iterable[Loadings]) -> dict[Loadings, SolvedStack]:
    """The same bars, checked for other forces and among other beams."""
    found = dict.fromkeys(loadings, solved)
    others = [cases for cases in found if cases != tuple(storey.loading for storey in solved.stack.storeys)]
    if not others or not all(cage.bars for cage in solved.cages):
        return found
    under = solved.under
    inspections = [
        StackInspection(solved.stack, solved.layouts, solved.cages, i, under) for i in range(len(solved.cages))
    ]
    # Storey by storey, so that a section's failure surface serves all its loads.
    verdicts = [[inspection.verdict(*cases[i : i + 2]) for cases in others] for i, inspection in enumerate(inspections)]
    for cases, own in zip(others, zip(*verdicts, strict=True), strict=True):
        storeys = tuple(storey.under(c) for storey, c in zip(solved.stack.storeys, cases, strict=True))
        found[cases] = replace(solved, stack=replace(solved.stack, storeys=storeys), verdicts=own)
    return found
