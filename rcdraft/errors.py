"""The two ways in which work stops: the input is wrong, or a member cannot be made to work."""

from __future__ import annotations

from dataclasses import dataclass, replace

KeyPath = tuple[str | int, ...]


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input. `path` leads to the key; `key` and `line` are how the user finds it."""

    problem: str
    path: KeyPath = ()
    file: str = ""
    key: str = ""
    line: int | None = None

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.line else self.file
        text = ": ".join(part for part in (place, self.key, self.problem) if part)
        # The input is quoted here, and a control character in it would act on the terminal.
        return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)


class InputError(Exception):
    """Input that cannot be used, with every fault found."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class Impossible(Exception):
    """No bars satisfy `clause` in this concrete. It reaches the user as a failed check."""

    def __init__(
        self, check_id: str, clause: str, where: str, reason: str, demand: float, capacity: float, remedy: str = ""
    ) -> None:
        super().__init__(reason)
        self.check_id, self.clause, self.where, self.reason = check_id, clause, where, reason
        self.demand, self.capacity, self.remedy = demand, capacity, remedy

    def __reduce__(self) -> tuple[object, ...]:
        """A design that fails keeps these, and may be sent to another process."""
        return _unfilled, (type(self), self.reason), self.__dict__


def _unfilled(kind: type[Impossible], reason: str) -> Impossible:
    return kind.__new__(kind, reason)


def refuse(problem: str, *path: str | int) -> InputError:
    return InputError(Fault(problem, path))


def in_building(error: InputError, kind: str, index: int, place: str) -> InputError:
    """The faults of a placed member, with its table and its place."""
    return InputError(
        *(
            replace(f, path=(kind, index, *f.path), problem=f"{place}: {f.problem}".removeprefix(": "))
            for f in error.faults
        )
    )
