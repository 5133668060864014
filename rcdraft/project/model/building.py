"""The tables that describe a building, and the places on its grid."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from rcdraft.project.alphabet import letters
from rcdraft.project.limits import limits
from rcdraft.project.model import fields as f
from rcdraft.project.model.fields import OneOrMore, Table
from rcdraft.project.model.quantities import FORCE, LENGTH

_LINE_OR_POINT = re.compile(r"([A-Z]{1,2}(?:\.[0-9]{1,2}(?![0-9]))?)? ?[-/]? ?([0-9]{1,3}(?:\.[0-9]{1,2})?)?")
_MINOR_LINE = re.compile(r"([A-Z]{1,2}|[1-9][0-9]{0,2})\.[0-9]{1,2}")
_NEAREST_LINES = 100.0
Shift = Annotated[float, f.measured(LENGTH, "-60 m", "60 m")]
Bays = Annotated[OneOrMore[f.Reach], Field(min_length=1, max_length=limits().bays)]


def _minor_names(value: object) -> object:
    """In capitals. TOML reads a bare `2.1 = ...` as a table within a table."""
    if not isinstance(value, dict):
        return value
    flat: dict[str, object] = {}
    for key, inner in value.items():
        named = {f"{key}.{part}": at for part, at in inner.items()} if isinstance(inner, dict) else {str(key): inner}
        for name, at in named.items():
            if not _MINOR_LINE.fullmatch(label := name.strip().upper()):
                raise ValueError(f'{name!r} is no name for a minor line: name it after a main line, as "2.1" or "A.1"')
            if label in flat:
                raise ValueError(f"{label} is given twice: remove one")
            flat[label] = at
    return flat


class GridTable(Table):
    x: Bays = Field(description="bays between lines 1, 2, 3 ...")
    y: Bays = Field(description="bays between lines A, B, C ...")
    between: Annotated[dict[str, Shift], BeforeValidator(_minor_names), Field(max_length=2 * limits().bays)] = Field(
        default_factory=dict, description="minor lines, each from the main line that it is named after"
    )

    def lines(self, axis: int) -> dict[str, float]:
        """Where each line crosses x (0) or y (1), by its name and in order. The first main line is at zero."""
        places = accumulate((self.x, self.y)[axis], initial=0.0)
        main = {letters(index) if axis else str(index + 1): at for index, at in enumerate(places)}
        minor = {name: main[after] + by for name, by in self.between.items() if (after := name.split(".")[0]) in main}
        return dict(sorted((main | minor).items(), key=lambda line: line[1]))

    @model_validator(mode="after")
    def _has_distinct_lines(self) -> Self:
        across_x, across_y = self.lines(0), self.lines(1)
        if stray := [name for name in self.between if name not in across_x | across_y]:
            raise ValueError(f"the minor line {stray[0]} is named after a main line that the grid does not have")
        for (one, low), (other, high) in (*pairwise(across_x.items()), *pairwise(across_y.items())):
            if high - low < _NEAREST_LINES - 1e-6:
                raise ValueError(f"lines {one} and {other} are under 100 mm (4 in) apart: use one, and an offset")
        return self


class LevelTable(Table):
    name: f.Name
    height: f.Reach = Field(description="of the storey under it")
    weight: Annotated[float, f.measured(FORCE, "1 kN", "500 MN")] | None = Field(
        None, description="in an earthquake, in place of the computed one"
    )


@dataclass(frozen=True)
class Place:
    """The lines that its ends name, across x (numbers) and y (letters), such as `2`, `2.1` or `B`. Empty is all."""

    numbers: tuple[str, ...]
    letters: tuple[str, ...]


def _is_one_place(ends: Sequence[re.Match[str] | None]) -> bool:
    """One end or two, which are both lettered lines, both numbered lines or both points."""
    kinds = {(bool(end[1]), bool(end[2])) if end else (False, False) for end in ends}
    return len(ends) <= 2 and len(kinds) == 1 and (False, False) not in kinds


def place(text: str) -> Place:
    """`B`, `2:9`, `A2`, `A1:D5` or `A.1/3:B/2.1`. Raises ValueError."""
    ends = [_LINE_OR_POINT.fullmatch(part.strip()) for part in text.upper().split(":")]
    if not _is_one_place(ends):
        raise ValueError(
            f'{text!r} is not a place: write a line "B", lines "2:9", a point "A2" or "B/2.1", or a stretch "A1:A3"'
        )
    found = [end.groups() for end in ends if end]
    numbers = tuple(number.lstrip("0") or "0" for _, number in found if number)
    return Place(numbers, tuple(letter for letter, _ in found if letter))
