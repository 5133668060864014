"""One storey of a stack, checked among the others."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from rcdraft.cage.model import Cage
from rcdraft.checks import Check, Rule
from rcdraft.members.column.checks.inspection import ColumnVerdict, StoreyInspection
from rcdraft.members.column.design.layout import Layout
from rcdraft.members.column.detailing.cage import detail_stack
from rcdraft.members.column.problem import Loading, Stack
from rcdraft.members.footing.solve.search import curable

_BELOW = Rule(
    "larger-than-below",
    "10.7.4.2",
    "length",
    "The column needs one below it that is {demand} wide, and that is {capacity}.",
    "Make the lower storey as large.",
)


class StackInspection(StoreyInspection):
    """Of one storey among the cages of its stack, and the footing's `under` them."""

    def __init__(
        self, stack: Stack, chosen: Sequence[Layout], cages: Sequence[Cage], i: int, under: Cage | None = None
    ) -> None:
        storey = stack.storeys[i]
        if any(other.centre != storey.centre for other in stack.storeys):
            under = under and under.placed(stack.storeys[0].seen_from(storey))
            cages = [cage.placed(other.seen_from(storey)) for cage, other in zip(cages, stack.storeys, strict=False)]
        lower = [under or Cage(), *cages[:i]]
        owner = max((j + 1 for j in range(i) if chosen[j].lapped), default=0)
        below = [*lower[-1].bars, *(bars for cage in lower[owner:-1] for bars in cage.with_role("vertical", "dowel"))]
        dowels_above = tuple(bars for cage in cages[i + 1 : i + 2] for bars in cage.with_role("dowel"))
        solids = tuple(solid for cage in (*cages, under or Cage()) for solid in cage.solids)
        around = Cage(solids, (*below, *dowels_above))
        above = (stack.storeys[i + 1], chosen[i + 1].profile) if i + 1 < len(cages) else None
        super().__init__(stack, stack.storeys[i], chosen[i].profile, cages[i], around, above)
        self._below = chosen[i - 1].profile if i else None
        self._shift = stack.storeys[i - 1].seen_from(storey).shift

    def verdict(self, own: Loading | None = None, next_up: Loading | None = None) -> ColumnVerdict:
        verdict = super().verdict(own, next_up)
        if not self._below:
            return verdict
        # A storey that is off centre needs as much under it on both sides.
        needed = (side + 2 * abs(aside) for side, aside in zip(self.profile.sides, self._shift, strict=False))
        widths = max(zip(needed, self._below.sides, strict=True), key=lambda two: two[0] - two[1])
        return replace(verdict, checks=(*verdict.checks, _BELOW.check(self.stack.materials.units, "base", *widths)))


class Trial:
    """A layout for the lowest storey of a stack. Its top is checked first, and the rest only if that is asked for."""

    def __init__(self, stack: Stack, layouts: Sequence[Layout]) -> None:
        self.stack, self.layouts, self.cages = stack, layouts, detail_stack(stack, layouts)
        self._lowest = StackInspection(stack, layouts, self.cages, 0)
        self.top = self._lowest.strength_at_top()

    @cached_property
    def failures(self) -> list[Check]:
        own = curable(self._lowest.verdict())
        if own or len(self.layouts) == 1:
            return own
        return curable(StackInspection(self.stack, self.layouts, self.cages, 1).verdict())

    @property
    def passes(self) -> bool:
        return self.top.ok and not self.failures

    @property
    def badness(self) -> tuple[int, float]:
        return len(self.failures), max((check.ratio for check in self.failures), default=0.0)

    @property
    def least_badness(self) -> tuple[int, float]:
        return self.badness if self.top.ok else (1, self.top.ratio)
