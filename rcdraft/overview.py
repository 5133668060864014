"""What is known of a building as a whole, and of no one member: its stability, and wind and earthquake on it."""

from __future__ import annotations

from dataclasses import dataclass

from rcdraft.calculation import Diagram, Step
from rcdraft.checks import Check, severity


@dataclass(frozen=True)
class Table:
    title: str
    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Topic:
    title: str
    steps: tuple[Step, ...]
    tables: tuple[Table, ...]
    diagrams: tuple[Diagram, ...]


@dataclass(frozen=True)
class Overview:
    """`basis` has each subject with what is taken for it. Its `checks` are among the members' too."""

    basis: tuple[tuple[str, str], ...] = ()
    topics: tuple[Topic, ...] = ()
    checks: tuple[Check, ...] = ()

    @property
    def notes(self) -> list[str]:
        return [words for _, words in self.basis]

    @property
    def worst_checks(self) -> list[Check]:
        """Every failure, and the worst case of each other rule."""
        worst = {check.id: check for check in sorted(self.checks, key=severity)}
        return [*(check for check in self.checks if not check.ok), *(check for check in worst.values() if check.ok)]
