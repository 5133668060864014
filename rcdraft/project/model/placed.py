"""The tables for loads and openings that stand at a place on a building's floors."""

from __future__ import annotations

from typing import Annotated, Any, Self

from pydantic import Field, TypeAdapter, ValidationError, ValidationInfo, field_validator, model_validator

from rcdraft.project.model import fields as f
from rcdraft.project.model.building import Shift
from rcdraft.project.model.fields import OneOrMore, Table

Offset = Annotated[OneOrMore[Shift], Field(min_length=2, max_length=2, description="[x, y] from the point")]
_MEASURES: dict[str, Any] = {"on": f.LineLoad, "at": f.Load, "over": f.Pressure}
_Amount = Annotated[Any, f.written(lambda value: value, '"5 kN/m" with on, "12 kN" with at, or "3 kPa" with over')]


def _require_point(table: LoadTable | OpeningTable) -> None:
    if not table.at and (stray := sorted({"offset", "size"} & table.model_fields_set)):
        raise ValueError(f'{stray[0]} goes with a point, such as at = "B2": add that, or remove {stray[0]}')


class LoadTable(Table):
    name: f.Name = "Load"
    on: OneOrMore[f.Text] = Field((), description="grid lines or stretches, for a load per length")
    at: OneOrMore[f.Text] = Field((), description="grid points, for a force")
    over: OneOrMore[f.Text] = Field((), description="rectangles, for a pressure")
    offset: Offset = (0.0, 0.0)
    size: Annotated[tuple[float, float], f.sized("25 mm", "20 m")] = Field(
        (100.0, 100.0), description="of the base on which a force bears"
    )
    levels: OneOrMore[f.Text] = ()
    dead: _Amount = 0.0
    live: _Amount = 0.0

    @property
    def place_key(self) -> str:
        return next(key for key in _MEASURES if getattr(self, key))

    @field_validator("dead", "live")
    @classmethod
    def _measured_by_its_place(cls, value: object, info: ValidationInfo) -> float:
        keys = [key for key in _MEASURES if info.data.get(key)]
        try:
            return float(TypeAdapter(_MEASURES[keys[0]]).validate_python(value)) if len(keys) == 1 else 0.0
        except ValidationError as error:
            raise error.errors()[0]["ctx"]["error"] from None

    @model_validator(mode="after")
    def _has_a_place_and_a_load(self) -> Self:
        if sum(bool(getattr(self, key)) for key in _MEASURES) != 1:
            raise ValueError('a load has one of on = "A1:A2" (per length), at = "A1" (a force) and over = "A1:B2"')
        if not {"dead", "live"} & self.model_fields_set:
            raise ValueError("a load needs dead or live")
        _require_point(self)
        return self


class OpeningTable(Table):
    name: f.Name = "Opening"
    over: OneOrMore[f.Text] = Field((), description="rectangles between grid points")
    at: OneOrMore[f.Text] = Field((), description="grid points")
    offset: Offset = (0.0, 0.0)
    size: Annotated[tuple[float, float], f.sized("50 mm", "30 m")] | None = Field(None, description="along x and y")
    levels: OneOrMore[f.Text] = ()

    @property
    def place_key(self) -> str:
        return "over" if self.over else "at"

    @model_validator(mode="after")
    def _has_one_place(self) -> Self:
        if bool(self.over) == bool(self.at) or (self.at and not self.size):
            example = 'at = "B1" with offset = ["1 m", "-1 m"] and size = "500 x 700 mm"'
            raise ValueError(f'an opening has either over = "A1:B2", or {example}')
        _require_point(self)
        return self
