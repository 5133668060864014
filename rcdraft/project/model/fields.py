"""The kinds of value that a key can hold, as pydantic types."""

from __future__ import annotations

import datetime
import difflib
import math
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from functools import cache, lru_cache
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    GetPydanticSchema,
    PlainValidator,
    WithJsonSchema,
    model_validator,
)

from rcdraft.project.limits import limits
from rcdraft.project.model import bar_notation
from rcdraft.project.model import quantities as q
from rcdraft.rebar import Bars, BarSize, Layers, Spaced

T = TypeVar("T")
MOST_VALUES = limits().spans + 2  # and two overhangs
_PRIMES = dict.fromkeys(map(ord, "'’′"))  # as in f'c


@lru_cache(maxsize=1024)
def plain_word(text: str) -> str:
    return "_".join(text.lower().translate(_PRIMES).replace("-", " ").split())


def nearest(word: str, choices: Iterable[str]) -> str | None:
    plain = {plain_word(choice): choice for choice in choices}
    close = difflib.get_close_matches(plain_word(word[:60]), plain, n=1)
    return plain[close[0]] if close else None


@cache
def _keys_by_word(table: type[BaseModel]) -> dict[str, str]:
    return {plain_word(name): name for name in table.model_fields}


class Table(BaseModel):
    """A table of a project file or style. Keys are matched without regard to case or stray spaces."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _match_keys(cls, data: object) -> object:
        if not isinstance(data, dict):
            return data
        known = _keys_by_word(cls)
        matched: dict[str, object] = {}
        for key, value in data.items():
            name = known.get(plain_word(str(key)), str(key))
            if name in matched:
                raise ValueError(f"{name} is given twice: remove one")
            matched[name] = value
        return matched


def written(parse: Callable[[object], object], example: str) -> GetPydanticSchema:
    """A value that is written as a string and parsed."""
    validator = PlainValidator(parse)
    shown = WithJsonSchema({"type": "string", "description": f"such as {example}"})
    return GetPydanticSchema(validator.__get_pydantic_core_schema__, shown.__get_pydantic_json_schema__)


def _ranged(dimension: q.Dimension, least: str, most: str) -> Callable[[object], float]:
    low, high = q.quantity(least, dimension), q.quantity(most, dimension)

    def parse(value: object) -> float:
        found = q.quantity(value, dimension)
        if not low <= found <= high:
            slip = q.likely_slip(value, dimension, low, high)
            advice = f'did you mean "{slip}"?' if slip else f"check the number and its unit, as in {dimension.example}"
            raise ValueError(f"{value!r} is outside the range of {least} to {most}: {advice}")
        return found

    return parse


def measured(dimension: q.Dimension, least: str, most: str) -> GetPydanticSchema:
    return written(_ranged(dimension, least, most), dimension.example)


def sized(least: str, most: str) -> GetPydanticSchema:
    side = _ranged(q.LENGTH, least, most)
    return written(lambda value: tuple(map(side, q.two_lengths(value))), '"18 x 18 in"')


def one_of(*words: str, also: Mapping[str, str] | None = None) -> BeforeValidator:
    """`also` has other names that some of them go by."""

    def squeezed(text: str) -> str:
        return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).lower()))

    def parse(value: object) -> str:
        for name, word in (*zip(words, words, strict=True), *(also or {}).items()):
            if isinstance(value, str) and squeezed(value) == squeezed(name):
                return word
        raise ValueError(f"{q.describe(value)} is not one of " + ", ".join(f'"{word}"' for word in words))

    return BeforeValidator(parse)


def _expanded(value: object) -> list[object]:
    """One value or a list as a list, with `3 @ 5 m` written out."""
    items: list[object] = []
    for item in value if isinstance(value, list | tuple) else [value]:
        items += q.repeated(item)
        if len(items) > MOST_VALUES:
            raise ValueError(
                f"there are more than {MOST_VALUES} values, and the limit is {limits().spans} spans or bays"
            )
    return items


def _one_or_list(schema: Any, handler: Any) -> dict[str, Any]:
    as_list = handler(schema)
    return {"anyOf": [as_list["items"], as_list]}


def _text(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float | datetime.date):
        raise ValueError(f'expected text in quotes, such as "B1", not {q.describe(value)}')
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError(f'{value} is not text: write it in quotes, such as "B1"')
    text = " ".join(unicodedata.normalize("NFC", str(value)).split())
    if any(unicodedata.category(character) in ("Cc", "Cs", "Cn") for character in text):
        raise ValueError(f"{q.describe(value)} has a character that cannot be printed: remove it")
    if len(text) > q.LONGEST_TEXT:
        raise ValueError(f"the text is over {q.LONGEST_TEXT} characters long: shorten it")
    return text


def plain_name(value: object) -> str:
    """A name as it will be once validated, or nothing if it will be refused."""
    try:
        return _text(value)
    except ValueError:
        return ""


def _name(text: str) -> str:
    if not 1 <= len(text) <= 40:
        raise ValueError('a name has 1 to 40 characters, such as "B1"')
    return text


OneOrMore = Annotated[tuple[T, ...], BeforeValidator(_expanded), GetPydanticSchema(None, _one_or_list)]
Text = Annotated[str, BeforeValidator(_text)]
Name = Annotated[Text, AfterValidator(_name)]

Side = Annotated[float, measured(q.LENGTH, "75 mm", "5 m")]
Thickness = Annotated[float, measured(q.LENGTH, "25 mm", "3 m")]
Reach = Annotated[float, measured(q.LENGTH, "200 mm", "60 m")]
Distance = Annotated[float, measured(q.LENGTH, "0 m", "60 m")]
Cover = Annotated[float, measured(q.LENGTH, "10 mm", "150 mm")]
Section = Annotated[tuple[float, float], sized("100 mm", "5 m")]
ConcreteStrength = Annotated[float, measured(q.STRESS, "10 MPa", "140 MPa")]
SteelStrength = Annotated[float, measured(q.STRESS, "200 MPa", "700 MPa")]
UnitWeight = Annotated[float, measured(q.UNIT_WEIGHT, "0.1 kN/m3", "80 kN/m3")]
line_load = _ranged(q.LINE_LOAD, "0 kN/m", "5000 kN/m")
LineLoad = Annotated[float, written(line_load, q.LINE_LOAD.example)]
Pressure = Annotated[float, measured(q.PRESSURE, "0 kPa", "500 kPa")]
Load = Annotated[float, measured(q.FORCE, "0 kN", "500 MN")]
Force = Annotated[float, measured(q.FORCE, "-500 MN", "500 MN")]
Moment = Annotated[float, measured(q.MOMENT, "-500 MN.m", "500 MN.m")]
Bar = Annotated[BarSize, written(bar_notation.bar_size, '"#8" or "Ø16"')]
CountedBars = Annotated[Bars, written(bar_notation.bars, '"6-#3"')]
LayeredBars = Annotated[Layers, written(bar_notation.layers, '"4-#8" or "4-Ø25 + 2-Ø20"')]
SpacedBars = Annotated[Spaced, written(bar_notation.spaced, '"#3 @ 12 in"')]
HoopBar = Annotated[BarSize, written(bar_notation.hoop_size, '"#3" or "Ø10"')]
SpacedHoops = Annotated[Spaced, written(bar_notation.spaced_hoops, '"#3 @ 12 in"')]
ZonedHoops = Annotated[Spaced, written(bar_notation.zoned_hoops, '"#3 @ 12 in" or "Ø8 @ 100/200 mm"')]
