"""A footing as a member of the results, with a remedy that was tried if it fails."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from rcdraft.checks import Notice, advised
from rcdraft.members.footing.actions.soil import suits_soil
from rcdraft.members.footing.checks.inspection import footing_weight_check
from rcdraft.members.footing.checks.mats import layer_of
from rcdraft.members.footing.problem.footing import LARGEST_SIDE, THICKEST, FootingProblem
from rcdraft.members.footing.solve.search import SolvedFooting, faults, passing, plans
from rcdraft.report import Member


def size_and_bars(solved: SolvedFooting) -> tuple[str, str]:
    (x, y), units = solved.footing.size, solved.footing.problem.materials.units
    bars = (
        f"{len(layer.rows[0])}-{layer.size} in {'xy'[axis]}" + " on top" * is_top
        for is_top in (False, True)
        for axis in (0, 1)
        if (layer := layer_of(solved.footing, solved.cage, "top" if is_top else "bottom", axis))
    )
    return f"{units.length(x)} x {units.length(y)} x {units.size(solved.footing.h)}", ", ".join(bars)


def _freed(problem: FootingProblem) -> Iterator[tuple[tuple[str, ...], FootingProblem]]:
    """With ever more of what is given left to rcdraft."""
    given = [key for key in ("top", "bottom", "bar", "thickness", "size") if getattr(problem, key)]
    given += ["offset"] * bool(problem.centre)
    for keys in (keys for count in range(1, len(given) + 1) for keys in combinations(given, count)):
        yield keys, replace(
            problem,
            top=() if "top" in keys else problem.top,
            bottom=() if "bottom" in keys else problem.bottom,
            bar=None if "bar" in keys else problem.bar,
            thickness=None if "thickness" in keys else problem.thickness,
            size=None if "size" in keys else problem.size,
            centre=None if "offset" in keys else problem.centre,
        )  # fmt: skip


def remedy(solved: SolvedFooting) -> str:
    """For a footing that fails: the least change that was designed in full, and passed."""
    if not faults(solved.verdict):
        return ""
    p, units = solved.footing.problem, solved.footing.problem.materials.units

    def mended_by(problem: FootingProblem) -> SolvedFooting | None:
        return passing(replace(solved.footing, problem=problem), solved.dowels)

    def outcome(change: str, mended: SolvedFooting) -> str:
        return "{}, {} with {} passes.".format(change, *size_and_bars(mended))

    options = [((), p), *_freed(p)]
    for keys, problem in options[1:]:
        if mended := mended_by(problem):
            return outcome(f"In place of the given {' and '.join(keys)}", mended)
    # A footing may be no thicker than it is deep.
    for keys, problem in options if p.depth < THICKEST else ():
        thick = mended_by(replace(problem, depth=THICKEST))
        if thick and (mended := mended_by(replace(problem, depth=max(p.depth, thick.footing.h)))):
            also = f", and in place of the given {' and '.join(keys)}" if keys else ""
            return outcome(f"With the soil's depth at {units.show(mended.footing.problem.depth)}{also}", mended)
    limit = "No footing in the room that it has" if p.is_hemmed_in else f"No footing up to {units.length(LARGEST_SIDE)}"
    if not any(map(suits_soil, plans(replace(solved.footing, problem=options[-1][1]), solved.dowels))):
        return f"{limit} suits this soil, once the weight of footing and fill is taken from its bearing."
    return f"{limit} passes under these loads, at any thickness or with any size of bar."


def no_dowels_notice(name: str) -> Notice:
    words = f"{name} has no dowels, since its column has no bars. It may have to be thicker to take them."
    return Notice("no-dowels", words)


def footing_member(solved: SolvedFooting, notices: tuple[Notice, ...] = (), advice: str | None = None) -> Member:
    """`advice` is the footing's `remedy`, if that is known already."""
    verdict, p, sections = solved.verdict, solved.footing.problem, dict(solved.verdict.sections)
    checks = advised(verdict.checks, faults(verdict), remedy(solved) if advice is None else advice)
    checks = (*checks, footing_weight_check(solved.footing, solved.cage))
    if not all(one.bars for one in solved.dowels):
        notices = (*notices, no_dowels_notice(p.name))
    values = {"type": "isolated" if solved.footing.row is None else "combined", **sections.pop("footing")}
    return Member(
        p.name, p.name, "footing", *size_and_bars(solved), solved.cage, values, sections, checks,
        notices, steps=verdict.steps, diagrams=verdict.diagrams, yield_strengths=(p.materials.fy, p.materials.fyt),
    )  # fmt: skip
