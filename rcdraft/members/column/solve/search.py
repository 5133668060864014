"""The search for the layouts of a stack's storeys, from the roof down."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import islice

from rcdraft.members.column.actions.demands import demands
from rcdraft.members.column.design.bars import MOST_CHOSEN, layouts, least_profile, profiles, strong_layouts
from rcdraft.members.column.design.layout import Hooking, Layout
from rcdraft.members.column.design.ties import with_ties
from rcdraft.members.column.problem import Stack, Storey
from rcdraft.members.column.solve.trial import Trial
from rcdraft.structure.profile import Pair

_LAYOUTS_FOR_A_SIZE, _MOST_SIZES = 6, 6
_STRAIGHT_BEFORE_HOOKED = 3
_LONGEST_DOWELLED = 2000.0  # longer dowels are hard to hold upright while their footing is cast
_HOOKINGS: tuple[Hooking, ...] = "corners", "all"
_OF_A_SHORT_STOREY = "lap-room", "lap-place"
_WORTH_ONE_SIZE = 1.35  # times a storey's own steel
STOREYS_TRIED = 4  # a trial checks two storeys, whose bars lap into the next


def _options(stack: Stack, storey: Storey, above: Pair) -> Iterator[Layout]:
    """Best first. If none is strong enough, the heaviest, so that the checks can say by how much."""
    first, found = least_profile(stack, storey, above), False
    # Small bars are the last resort in a joint too shallow to anchor others.
    small = [size for size in stack.practice.sizes if (15 if storey.is_confined else 11) < size.diameter < 17]
    is_free = not (storey.given.bar or storey.given.vertical)
    slimmer = [replace(storey, given=replace(storey.given, bar=size)) for size in reversed(small) if is_free]
    for profile in islice(profiles(stack, replace(storey, least=first.sides)), _MOST_SIZES):
        for one in (storey, *slimmer):
            for layout in islice(strong_layouts(stack, one, profile, MOST_CHOSEN), _LAYOUTS_FOR_A_SIZE):
                found = True
                yield layout
    if found:
        return
    if storey.seismic == "special" and (storey.head or storey.foot):
        # What it lacks of its half of a joint's strength, the storey on the other side may have.
        weak = replace(storey, seismic="gravity")
        if strongest := sorted(strong_layouts(stack, weak, first), key=lambda one: -one.area)[:_LAYOUTS_FOR_A_SIZE]:
            yield from reversed(strongest)
            return
    # No steel mends slenderness, so a column that is too slender gets what its moments need.
    if enough := next(strong_layouts(stack, storey, first, slender=True), None):
        yield enough
    elif last := max(layouts(stack, storey, first), key=lambda one: one.area, default=None):
        tied = with_ties(stack, storey, last, demands(stack.materials, storey, first))
        yield tied or replace(last, spacing=stack.materials.code.length(3, 75), holds_all=storey.has_hoops)


def _as_above(stack: Stack, above: Sequence[Layout]) -> Iterator[Layout]:
    """A stub's bars are the footing's dowels, which run through it to lap with those of the storey over it.

    They may stand further in than its ties were chosen for, so closer ties are offered as well.
    """
    stub = stack.storeys[0]
    if not (stub.is_stub and above and stub.profile == above[0].profile):
        return
    layout = replace(above[0], hooked="none", lapped=stub.top - stub.floor > _LONGEST_DOWELLED)
    if tied := with_ties(stack, stub, layout, demands(stack.materials, stub, layout.profile)):
        yield tied
        closer = (stack.materials.code.length(*spacing) for spacing in ((4, 100), (3, 75)))
        for s in (s for s in closer if s < tied.spacing and not stub.given.tie_spacing):
            yield replace(tied, spacing=s, end_spacing=min(s, tied.end_spacing))


def _as_large_as(stack: Stack, above: Layout) -> Iterator[Layout]:
    """For a storey whose own bars would be smaller than those `above`: that size, unless it takes far more steel."""
    storey = stack.storeys[0]
    own = next(_options(stack, storey, above.profile.sides), None)
    if own and own.largest < above.largest and not (storey.given.bar or storey.given.vertical):
        larger = replace(storey, given=replace(storey.given, bar=above.largest))
        most = max(above.area, _WORTH_ONE_SIZE * own.area) + 1e-6
        found = islice(strong_layouts(stack, larger, own.profile), _STRAIGHT_BEFORE_HOOKED)
        yield from sorted((one for one in found if one.area <= most), key=lambda one: one.counts != above.counts)


@lru_cache(maxsize=2048)  # when a building is designed again, most of its storeys are as they were
def _storey_under(stack: Stack, above: tuple[Layout, ...]) -> Layout | None:
    """The first layout that passes; failing that, the one with the fewest failures."""
    tried: list[Trial] = []

    def trial_of(layout: Layout) -> Trial:
        tried.append(trial := Trial(stack, [layout, *above]))
        is_short = layout.lapped and trial.top.ok and any(check.id in _OF_A_SHORT_STOREY for check in trial.failures)
        return trial_of(replace(layout, lapped=False, hooked="none")) if is_short else trial

    if through := next((layout for layout in _as_above(stack, above) if trial_of(layout).passes), None):
        return through
    for option in _as_large_as(stack, above[0]) if above else ():
        if (trial := trial_of(option)).passes:
            return trial.layouts[0]
    options = _options(stack, stack.storeys[0], above[0].profile.sides if above else (0.0, 0.0))
    # Straight bars are tried in a few layouts before any is hooked.
    while batch := list(islice(options, 1)):
        unanchored = []
        for option in batch:
            if (trial := trial_of(option)).passes:
                return trial.layouts[0]
            unanchored += [option] * (not trial.top.ok)
            batch += islice(options, _STRAIGHT_BEFORE_HOOKED - len(batch))
        for option in unanchored:
            hookings = _HOOKINGS[: 1 if all(place.corner for place in option.places) else 2]
            for hooked in _HOOKINGS[1:] if stack.storeys[0].ends_bars_in_core(stack.materials) else hookings:
                if (trial := trial_of(replace(option, hooked=hooked))).passes:
                    return trial.layouts[0]
    if not tried:
        return None
    bound = min(tried, key=lambda trial: trial.least_badness).badness
    return min((trial for trial in tried if trial.least_badness <= bound), key=lambda trial: trial.badness).layouts[0]


def chosen_layouts(stack: Stack) -> list[Layout]:
    """From the roof down, each storey being tried under those already chosen. Empty if one has no room for bars."""
    chosen: list[Layout] = []
    for i in reversed(range(len(stack.storeys))):
        part = replace(stack, storeys=stack.storeys[i : i + STOREYS_TRIED])
        if not (layout := _storey_under(part, tuple(chosen[: STOREYS_TRIED - 1]))):
            return []
        chosen = [layout, *chosen]
    return chosen
