"""The places that tables take on each level, and the faults that are found there."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeVar

from rcdraft.errors import Fault
from rcdraft.project.model.file import ProjectFile
from rcdraft.structure.framing.keys import PLACE_KEYS, level_named
from rcdraft.structure.grid import Grid

T = TypeVar("T")


class Framer:
    def __init__(self, file: ProjectFile, grid: Grid) -> None:
        self.file, self.grid, self.faults = file, grid, list[Fault]()
        self.level_names = [level.name for level in file.level]

    def refuse(self, kind: str, index: int, level: int, problem: str, key: str = "") -> None:
        where = f"on level {self.level_names[level]}, " if len(self.level_names) > 1 else ""
        self.faults.append(Fault(where + problem, (kind, index, key or PLACE_KEYS[kind])))

    def placed(
        self, kind: str, level: int, read: Callable[[str], Iterable[T]], name: Callable[[T], str]
    ) -> dict[T, int]:
        """Each place on the level, with the index of the table that has it."""
        found: dict[T, int] = {}
        for index, table in enumerate(getattr(self.file, kind)):
            if table.levels and level not in [level_named(name, self.level_names) for name in table.levels]:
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
