"""What each kind of member hands back to the run."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

from rcdraft.checks import Notice
from rcdraft.drafting.sheets.sheet_set import Drawable
from rcdraft.errors import Fault, InputError
from rcdraft.overview import Overview
from rcdraft.report import Member

T = TypeVar("T")
U = TypeVar("U")


@dataclass(frozen=True)
class Assembly:
    """Members that touch one another, with their marked cages in one frame, and what draws them.

    `balance` is the load applied and that which reaches the ground, where these are not the sums of the members' own.
    `extras` are added to results.json as they are.
    """

    members: tuple[Member, ...]
    drawables: tuple[Drawable, ...]
    balance: tuple[float, float] | None = None
    extras: Mapping[str, object] = field(default_factory=dict)
    notices: tuple[Notice, ...] = ()
    overview: Overview | None = None

    @property
    def applied_load(self) -> float:
        return self.balance[0] if self.balance else sum(member.applied_load for member in self.members)

    @property
    def reactions(self) -> float:
        return self.balance[1] if self.balance else sum(member.reactions for member in self.members)


@dataclass(frozen=True)
class Progress:
    """`listener` hears what is being done, how many of its steps are finished, and how many there are.

    `onlooker` is given a building's framing plans as soon as it has sizes.
    """

    listener: Callable[[str, int, int], None] | None = None
    onlooker: Callable[[Iterable[Drawable]], None] | None = None

    def tell(self, doing: str, done: int, total: int) -> None:
        if self.listener and done < total:
            self.listener(doing, done, total)

    def each(self, doing: str, items: Sequence[T]) -> Iterator[T]:
        for done, item in enumerate(items):
            self.tell(doing, done, len(items))
            yield item

    def step(self, doing: str, work: Callable[[], T]) -> T:
        return next(self.each(doing, [work]))()


def each(kind: str, items: Mapping[int, T], work: Callable[[T], U], faults: list[Fault]) -> dict[int, U]:
    """`items` are keyed by their table's index. Faults are gathered, with paths that start at the project's top."""
    done = {}
    for index, item in items.items():
        try:
            done[index] = work(item)
        except InputError as error:
            faults += [replace(fault, path=(kind, index, *fault.path)) for fault in error.faults]
    return done
