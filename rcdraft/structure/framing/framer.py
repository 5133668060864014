"""The places that tables take on each level, and the faults that are found there."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import chain, count
from typing import TypeVar

from rcdraft.errors import Fault
from rcdraft.project.model.file import ProjectFile
from rcdraft.structure.framing.keys import PLACE_KEYS, level_named
from rcdraft.structure.grid import Grid

T = TypeVar("T")


def _ground_name(levels: Sequence[str]) -> str:
    names = chain(("Ground", "Plinth"), (f"Plinth {number}" for number in count(2)))
    return next(name for name in names if level_named(name, levels) is None)


class Framer:
    """Levels are counted as floors are: where there are ground beams, theirs is the first."""

    def __init__(self, file: ProjectFile, grid: Grid) -> None:
        self.file, self.grid, self.faults = file, grid, list[Fault]()
        named, self.has_ground = [level.name for level in file.level], any(table.ground for table in file.beam)
        self.level_names = [_ground_name(named)] * self.has_ground + named

    def is_on(self, table: object, level: int) -> bool:
        """A table that names no levels is on all those of the project file, but not on that of the ground beams."""
        if getattr(table, "ground", False) != (self.has_ground and level == 0):
            return False
        names = getattr(table, "levels", ())
        return not names or level in [level_named(name, self.level_names) for name in names]

    def refuse(self, kind: str, index: int, level: int, problem: str, key: str = "") -> None:
        where = f"on level {self.level_names[level]}, " if len(self.level_names) > 1 else ""
        self.faults.append(Fault(where + problem, (kind, index, key or PLACE_KEYS[kind])))

    def placed(
        self, kind: str, level: int, read: Callable[[str], Iterable[T]], name: Callable[[T], str]
    ) -> dict[T, int]:
        """Each place on the level, with the index of the table that has it."""
        found: dict[T, int] = {}
        for index, table in enumerate(getattr(self.file, kind)):
            if not self.is_on(table, level) or not getattr(table, "bearing", True):
                continue
            try:
                places = [spot for text in getattr(table, PLACE_KEYS[kind]) for spot in read(text)]
            except ValueError as error:
                self.faults.append(Fault(str(error), (kind, index, PLACE_KEYS[kind])))
                continue
            if taken := [spot for spot in places if found.setdefault(spot, index) != index]:
                self.refuse(
                    kind, index, level, f"there is already a {kind} at {name(taken[0])}: give each place to one"
                )
        return found
