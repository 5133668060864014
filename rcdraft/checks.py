"""The outcome of holding a member against a clause."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

from rcdraft.errors import Impossible
from rcdraft.units import Measure, Units

MEANINGLESS_RATIO = 1000  # from here there is next to no capacity, and the ratio is not shown
_FLOAT_NOISE = 1e-6


@dataclass(frozen=True)
class Check:
    """It passes when `demand` does not exceed `capacity`. `x` is the place along the member, where there is one.

    `remedy` is the advice with which the message of a failure ends.
    """

    id: str
    clause: str
    where: str
    demand: float
    capacity: float
    ok: bool
    message: str
    measure: Measure = "number"
    x: float | None = None
    remedy: str = ""

    @property
    def citation(self) -> str:
        """A clause that is not of ACI 318 names its own standard."""
        return self.clause if self.clause.startswith(("ASCE", "UBC")) else f"ACI {self.clause}"

    @property
    def finding(self) -> str:
        """The message without its remedy."""
        return self.message.removesuffix(self.remedy).rstrip()

    @property
    def ratio(self) -> float:
        if self.capacity > 0:
            return self.demand / self.capacity
        return 0.0 if self.ok else math.inf


@dataclass(frozen=True)
class Notice:
    """Something that the engineer must know, though no check fails. It is printed, and put on the sheet.

    One that is about using rcdraft, and not about the structure, is not `for_the_site`. Where one about the structure
    ends in such `advice`, that is left off the sheet.
    """

    id: str
    message: str
    for_the_site: bool = True
    advice: str = ""

    def advising(self, advice: str) -> Notice:
        return replace(self, message=f"{self.message} {advice}", advice=advice)

    @property
    def note(self) -> str:
        return self.message.removesuffix(self.advice).rstrip()


@dataclass(frozen=True)
class Rule:
    """A requirement in words. `statement` has the fields `{demand}` and `{capacity}`."""

    id: str
    clause: str
    measure: Measure
    statement: str
    remedy: str = ""

    def check(self, units: Units, where: str, demand: float, capacity: float, x: float | None = None) -> Check:
        demand, capacity = float(demand), float(capacity)
        ok = demand <= capacity + _FLOAT_NOISE * max(1.0, abs(capacity))
        shown = {"demand": units.show(demand, self.measure), "capacity": units.show(capacity, self.measure)}
        message = self.statement.format(**shown) + ("" if ok else f" {self.remedy}".rstrip())
        place = None if x is None else float(x)
        return Check(
            self.id, self.clause, where, demand, capacity, ok, message, self.measure, place, "" if ok else self.remedy
        )

    def impossible(self, units: Units, where: str, demand: float, capacity: float) -> Impossible:
        message = self.check(units, where, demand, capacity).message
        return Impossible(self.id, self.clause, where, message, demand, capacity, self.remedy)


def as_check(error: Impossible) -> Check:
    numbers = error.demand, error.capacity
    return Check(error.check_id, error.clause, error.where, *numbers, False, error.reason, remedy=error.remedy)


def excess(failures: Iterable[Check]) -> float:
    """How far a member is from passing: each kind of failure counts for a little, and for more the worse it is."""
    worst: dict[str, float] = {}
    for check in failures:
        worst[check.id] = max(worst.get(check.id, 0.0), min(check.ratio, MEANINGLESS_RATIO))
    return sum(0.1 + min(math.log(max(ratio, 1.0)), 1.0 + ratio / MEANINGLESS_RATIO) for ratio in worst.values())


def severity(check: Check) -> tuple[bool, float]:
    return not check.ok, check.ratio


def worst_of_each(checks: Iterable[Check]) -> tuple[Check, ...]:
    """One check for each rule and place: the one nearest to failing."""
    worst: dict[tuple[str, str], Check] = {}
    for check in checks:
        key = check.id, check.where
        if key not in worst or severity(check) > severity(worst[key]):
            worst[key] = check
    return tuple(worst.values())


def advised(checks: Iterable[Check], failures: Collection[Check], advice: str) -> tuple[Check, ...]:
    """The checks, with a sentence added to each of `failures`."""
    return tuple(
        replace(check, message=f"{check.message} {advice}", remedy=f"{check.remedy} {advice}".lstrip())
        if check in failures
        else check
        for check in checks
    )


def remedied(checks: Iterable[Check], failures: Collection[Check], remedy: str) -> tuple[Check, ...]:
    """The checks, with a remedy that was tried in place of the general advice of each of `failures`."""
    return tuple(
        replace(check, message=f"{check.finding} {remedy}", remedy=remedy) if check in failures else check
        for check in checks
    )
