"""What checking a deck gathers. Each place has a point, by which it goes to one of the deck's slabs and is clouded."""

from __future__ import annotations

from dataclasses import dataclass, field

from rcdraft.calculation import Diagram, Step
from rcdraft.checks import Check, Notice, Rule, severity
from rcdraft.structure.profile import Pair
from rcdraft.units import Units


def point_on(axis: int, along: float, across: float) -> Pair:
    return (across, along) if axis else (along, across)


@dataclass
class Findings:
    units: Units
    by_place: dict[tuple[str, str], Check] = field(default_factory=dict)
    points: dict[str, Pair] = field(default_factory=dict)
    sections: dict[str, dict[str, float]] = field(default_factory=dict)
    steps: list[Step] = field(default_factory=list)
    diagrams: list[Diagram] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    def add(self, check: Check, point: Pair) -> None:
        """Of one rule at one place, the check that is nearest to failing is kept."""
        key = check.id, check.where
        if key not in self.by_place or severity(check) > severity(self.by_place[key]):
            self.by_place[key] = check
            if not check.ok or check.where not in self.points:
                self.points[check.where] = point

    def check(self, rule: Rule, where: str, demand: float, capacity: float, point: Pair) -> None:
        self.add(rule.check(self.units, where, demand, capacity), point)

    @property
    def checks(self) -> list[Check]:
        return list(self.by_place.values())

    @property
    def failures(self) -> list[Check]:
        return [check for check in self.by_place.values() if not check.ok]
