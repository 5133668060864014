"""Strip footings through design, detailing and verification."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations, islice

from rcdraft.cage.model import Cage
from rcdraft.checks import Notice, advised, excess, worst_of_each
from rcdraft.members.common.assembly import Assembly
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.common.weight import weight_check
from rcdraft.members.footing.solve.search import curable, faults
from rcdraft.members.strip_footing import actions
from rcdraft.members.strip_footing.checks.calculation import diagrams, steps
from rcdraft.members.strip_footing.checks.inspection import fixing_of, strength_of
from rcdraft.members.strip_footing.design import StripBars, bars_for, cost, least_strip, thicknesses
from rcdraft.members.strip_footing.detailing import detail_strips
from rcdraft.members.strip_footing.problem.network import Network
from rcdraft.members.strip_footing.problem.strip import Stretch, Strip, StripProblem
from rcdraft.members.strip_footing.views import StripViews
from rcdraft.report import Member
from rcdraft.schedule.marks import marked

_TRIAL_LENGTH = 3000.0
_DEARER_THICKNESSES = 3  # that are tried, past the first that passes


@dataclass(frozen=True, eq=False)
class Designed:
    """A section, with its verdict on a short straight length."""

    strip: Strip
    bars: StripBars
    verdict: Verdict


def tried(strip: Strip, bars: StripBars) -> Designed:
    """Cover and clashes are measured only if all else passes."""
    network = Network([one := Stretch("", strip, 1, 0.0, (0.0, _TRIAL_LENGTH))])
    cages = detail_strips(network, {one: bars})
    verdict = strength_of(network, one, cages[one])
    if not curable(verdict):
        verdict = replace(verdict, checks=(*verdict.checks, *fixing_of(network, cages, [one])))
    return Designed(strip, bars, verdict)


def _best_at(strip: Strip) -> Designed:
    found = []
    for bars in sorted(bars_for(strip), key=lambda bars: cost(strip, bars)):
        found.append(tried(strip, bars))
        if not curable(found[-1].verdict):
            break
    return min(found, key=lambda one: excess(curable(one.verdict)))


@lru_cache(maxsize=256)
def design_strip(p: StripProblem, least_h: float = 0.0) -> Designed:
    """The cheapest that passes, or else the nearest to it."""
    offered, found = [h for h in thicknesses(p) if h >= least_h - 1e-6] or thicknesses(p)[-1:], list[Designed]()
    designs = (_best_at(least_strip(p, h)) for h in offered)
    for one in designs:
        found.append(one)
        if not curable(one.verdict):
            found += islice(designs, _DEARER_THICKNESSES * bool(one.verdict.sections["x"]["Vu"]))
            break
    return min(
        found,
        key=lambda one: (bool(curable(one.verdict)), round(excess(faults(one.verdict)), 1), cost(one.strip, one.bars)),
    )


def size_and_bars(strip: Strip, bars: StripBars) -> tuple[str, str]:
    units = strip.problem.materials.units
    across = (
        f"{bars.across.size} @ {units.size(bars.across.spacing)} across, {bars.along.count}-{bars.along.size} along"
    )
    return f"{units.length(strip.width)} x {units.size(strip.h)} strip", across


def _remedy(p: StripProblem) -> str:
    """The least change that was designed in full, and passed."""
    given = [key for key in ("bottom", "bar", "thickness", "width") if getattr(p, key)]
    for keys in (keys for count in range(1, len(given) + 1) for keys in combinations(given, count)):
        freed = replace(
            p, bottom=() if "bottom" in keys else p.bottom, bar=None if "bar" in keys else p.bar,
            thickness=None if "thickness" in keys else p.thickness, width=None if "width" in keys else p.width,
        )  # fmt: skip
        if not faults((mended := design_strip(freed)).verdict):
            return "In place of the given {}, a {} with {} passes.".format(
                " and ".join(keys), *size_and_bars(mended.strip, mended.bars)
            )
    return "No strip passes here, at any width or thickness." * bool(faults(design_strip(p).verdict))


def _notices(name: str, strip: Strip) -> Iterator[Notice]:
    p = strip.problem
    if strip.is_tied:
        force, slab = (
            p.materials.units.show(actions.factored_tie(strip)[0], "strip_force"),
            p.materials.units.show(strip.slab),
        )
        yield Notice(
            "tied-to-slab",
            f"{name} is off centre, and stands only once it is tied. The ground slab, {slab} thick there, must take a"
            f" factored pull of {force} across the building; that slab is not designed. Cast it before the wall is"
            " built above the floor.",
        )
    elif p.wall_fc and not p.starters:
        yield Notice("dowels-assumed", f"The wall on {name} is not designed here: match the starters to its bars.")


def marked_together(cages: Mapping[Stretch, Cage], own: Sequence[Stretch], name: str) -> dict[Stretch, Cage]:
    """A shape has one mark in all the stretches of a name."""
    bars = iter(marked(Cage((), tuple(bars for one in own for bars in cages[one].bars)), name).bars)
    return {one: replace(cages[one], bars=tuple(next(bars) for _ in cages[one].bars)) for one in own}


def strip_member(
    name: str, network: Network, cages: Mapping[Stretch, Cage], own: Sequence[Stretch], bars: StripBars
) -> Member:
    """All the stretches of one section, each checked under its own load. The working is that of the most loaded."""
    verdicts = {one: strength_of(network, one, cages[one]) for one in own}
    first = max(own, key=lambda one: ("x" in verdicts[one].sections, round(actions.greatest_pressure(one.strip), 9)))
    strip, sections, m = first.strip, dict(verdicts[first].sections), first.strip.problem.materials
    found = [
        replace(check, where=f"{check.where}, on {one.name}") if one.name else check
        for one, verdict in verdicts.items()
        for check in verdict.checks
    ]
    verdict = Verdict(worst_of_each([*found, *fixing_of(network, cages, own)]), sections)
    failing = max(own, key=lambda one: excess(faults(verdicts[one])))
    checks = (
        advised(verdict.checks, faults(verdict), _remedy(failing.strip.problem))
        if faults(verdicts[failing])
        else verdict.checks
    )
    cage = Cage(
        tuple(solid for one in own for solid in cages[one].solids),
        tuple(bars for one in own for bars in cages[one].bars),
    )
    lengths = {one: network.reach(one)[1] - network.reach(one)[0] for one in own}
    counted = sum(
        length * (strip.width * strip.h + strip.is_tied * (strip.stem[1] - strip.stem[0]) * -strip.top)
        for length in lengths.values()
    )
    working = tuple(steps(strip, sections))
    values = {"type": "strip", **sections.pop("footing"), "length": sum(lengths.values())}
    return Member(
        name, name, "footing", *size_and_bars(strip, bars), cage, values, sections,
        (*checks, weight_check(m, cage, "footing", m.unit_weight * counted)), tuple(_notices(name, strip)),
        steps=working, diagrams=tuple(diagrams(strip)), yield_strengths=(m.fy, m.fyt),
    )  # fmt: skip


def strip_assembly(p: StripProblem, length: float) -> Assembly:
    """One that stands alone runs along y, with x across it."""
    designed = design_strip(p)
    network = Network([one := Stretch("", designed.strip, 1, 0.0, (0.0, length))])
    cages = marked_together(detail_strips(network, {one: designed.bars}), [one], p.name)
    member = strip_member(p.name, network, cages, [one], designed.bars)
    return Assembly((member,), (StripViews(p.name, network, cages, [one]),))
