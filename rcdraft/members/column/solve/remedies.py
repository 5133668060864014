"""What would mend a column that stands alone. The remedy that is named was designed in full, and passed."""

from __future__ import annotations

from dataclasses import replace

from rcdraft.checks import remedied
from rcdraft.members.column.problem import GivenColumnBars, Stack
from rcdraft.members.column.solve.stack import SolvedStack, solve_stack
from rcdraft.members.common.steps import fewest_steps
from rcdraft.members.footing.problem.footing import FootingProblem
from rcdraft.members.footing.solve.search import curable
from rcdraft.structure.profile import Profile
from rcdraft.units import round_down

_MOST_STEPS = 32


def _remedy(stack: Stack, footing: FootingProblem | None) -> str:
    (storey,), step, show = stack.storeys, stack.practice.rounding.column_size, stack.materials.units.show

    def passes(profile: Profile | None, given: GivenColumnBars) -> bool:
        trial = replace(stack, storeys=(replace(storey, profile=profile, given=given),))
        return not any(map(curable, solve_stack(trial, footing).verdicts))

    if storey.given != GivenColumnBars() and passes(storey.profile, GivenColumnBars()):
        return "Bars and ties of rcdraft's own choice would do."
    if not (profile := storey.profile):
        return "No size that was tried mends it."

    def larger(steps: int) -> Profile:
        """An oblong grows across its narrow side until it is square."""
        least = round_down(min(profile.sides), step) + steps * step
        return replace(profile, sides=(max(least, profile.sides[0]), max(least, profile.sides[1])))

    if not (steps := fewest_steps(lambda steps: passes(larger(steps), storey.given), _MOST_STEPS)):
        return "No larger size that was tried mends it."
    x, y = map(show, larger(steps).sides)
    return f"A diameter of {x} would do." if profile.round else f"A size of {x} x {y} would do."


def with_remedy(solved: SolvedStack, stack: Stack, footing: FootingProblem | None) -> SolvedStack:
    """`stack` is as it was posed. Where rcdraft chose the bars, advice to change them would be idle."""
    (verdict,) = solved.verdicts
    if not (failures := curable(verdict)) or stack.storeys[0].given.vertical:
        return solved
    return replace(
        solved, verdicts=(replace(verdict, checks=remedied(verdict.checks, failures, _remedy(stack, footing))),)
    )
