"""Quantities as engineers write them. Each parser returns N, mm and MPa or raises ValueError."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from rcdraft.project.limits import limits
from rcdraft.units import FOOT, INCH, KILOGRAM_FORCE, KIP, POUND, PSI, System

LONGEST_TEXT = 200
MOST_REPEATS = limits().spans


@dataclass(frozen=True)
class Dimension:
    name: str
    force: int
    length: int
    example: str


LENGTH = Dimension("a length", 0, 1, '"18 in" or "450 mm"')
FORCE = Dimension("a force", 1, 0, '"20 kip" or "90 kN"')
MOMENT = Dimension("a moment", 1, 1, '"120 kip*ft" or "160 kN.m"')
LINE_LOAD = Dimension("a load per length", 1, -1, '"1.2 kip/ft" or "18 kN/m"')
STRESS = Dimension("a stress", 1, -2, '"4 ksi" or "28 MPa"')
PRESSURE = Dimension("a pressure", 1, -2, '"40 psf" or "2 kN/m2"')
UNIT_WEIGHT = Dimension("a unit weight", 1, -3, '"150 pcf" or "24 kN/m3"')
SUBGRADE = Dimension("a pressure for each length of sinking", 1, -3, '"100 pci" or "20000 kN/m3"')
_DIMENSIONS = (LENGTH, FORCE, MOMENT, LINE_LOAD, PRESSURE, UNIT_WEIGHT)

# Size, and the powers of force and length.
_US_UNITS = {
    "in": (INCH, 0, 1), "inch": (INCH, 0, 1), "inches": (INCH, 0, 1), '"': (INCH, 0, 1),
    "ft": (FOOT, 0, 1), "foot": (FOOT, 0, 1), "feet": (FOOT, 0, 1), "'": (FOOT, 0, 1),
    "lb": (POUND, 1, 0), "lbs": (POUND, 1, 0), "lbf": (POUND, 1, 0),
    "pound": (POUND, 1, 0), "pounds": (POUND, 1, 0), "lf": (FOOT, 0, 1), "rft": (FOOT, 0, 1),
    "sf": (FOOT**2, 0, 2), "sft": (FOOT**2, 0, 2), "cf": (FOOT**3, 0, 3), "cft": (FOOT**3, 0, 3),
    "k": (KIP, 1, 0), "kip": (KIP, 1, 0), "kips": (KIP, 1, 0),
    "psi": (PSI, 1, -2), "ksi": (1000 * PSI, 1, -2), "psf": (POUND / FOOT**2, 1, -2), "ksf": (KIP / FOOT**2, 1, -2),
    "plf": (POUND / FOOT, 1, -1), "klf": (KIP / FOOT, 1, -1), "pcf": (POUND / FOOT**3, 1, -3),
    "kcf": (KIP / FOOT**3, 1, -3), "pci": (POUND / INCH**3, 1, -3),
    "kft": (KIP * FOOT, 1, 1), "kipft": (KIP * FOOT, 1, 1),
}  # fmt: skip
_TONNE = 1e3 * KILOGRAM_FORCE
# These are tonnes among metric units, and 2000 or 2240 lb elsewhere.
_TONS = dict.fromkeys(("t", "tn", "ton", "tons", "tonf", "tnf"), (_TONNE, 1, 0))
_UNITS = _US_UNITS | _TONS | {
    "mm": (1, 0, 1), "cm": (10, 0, 1), "m": (1e3, 0, 1),
    "metre": (1e3, 0, 1), "metres": (1e3, 0, 1), "meter": (1e3, 0, 1), "meters": (1e3, 0, 1),
    "n": (1, 1, 0), "kn": (1e3, 1, 0), "mn": (1e6, 1, 0), "knm": (1e6, 1, 1), "nm": (1e3, 1, 1), "nmm": (1, 1, 1),
    "kg": (KILOGRAM_FORCE, 1, 0), "kgf": (KILOGRAM_FORCE, 1, 0), "kgm": (1e3 * KILOGRAM_FORCE, 1, 1),
    "tf": (_TONNE, 1, 0), "tonne": (_TONNE, 1, 0), "tonnes": (_TONNE, 1, 0), "tm": (1e3 * _TONNE, 1, 1),
    "tfm": (1e3 * _TONNE, 1, 1), "dan": (10, 1, 0), "ksc": (KILOGRAM_FORCE / 100, 1, -2),
    "cms": (10, 0, 1), "mtr": (1e3, 0, 1), "rm": (1e3, 0, 1),
    "pa": (1e-6, 1, -2), "kpa": (1e-3, 1, -2), "mpa": (1, 1, -2), "gpa": (1e3, 1, -2),
}  # fmt: skip
# The units that a slip is likely to have been meant in, the likeliest first: US, then SI.
_USUAL_UNITS = {
    LENGTH: (("in", "ft"), ("mm", "m", "cm")),
    FORCE: (("kip", "lb"), ("kN", "N")),
    MOMENT: (("kip*ft", "kip*in", "lb*ft"), ("kN.m", "N.mm")),
    LINE_LOAD: (("kip/ft", "lb/ft"), ("kN/m", "N/m")),
    STRESS: (("psi", "ksi"), ("MPa", "kgf/cm2", "kPa")),
    PRESSURE: (("psf", "ksf"), ("kN/m2", "N/m2", "MPa")),
    UNIT_WEIGHT: (("pcf", "kcf"), ("kN/m3", "kg/m3")),
}
# By the powers of force and length: more than any key takes.
_BEYOND_ANY_KEY = {(0, 1): 120e3, (1, 0): 500e6, (1, 1): 500e9, (1, -1): 5e3, (1, -2): 700.0, (1, -3): 80e-6}
_LENGTH_WORDS = r"(mm|cm|m|met(?:re|er)s?|in|inch|ft|foot|feet)\b"
# Units in words, and how they are written in symbols.
_WORDED = (
    (r" per ", "/"),
    (rf"\b(?:square|sq)\.? ?{_LENGTH_WORDS}", r"\g<1>2"),
    (rf"\b(?:cubic|cu)\.? ?{_LENGTH_WORDS}", r"\g<1>3"),
    (r"\b(?:linear|lineal|lin|running)\.? | run$", ""),
    (r"[*. ]([a-z]+)\^?-([123])$", r"/\1\2"),
    (r"(?<=k)'$", "ft"),
)
_LOOK_ALIKES = str.maketrans(
    dict.fromkeys("’‘′´`", "'")
    | dict.fromkeys("”“″", '"')
    | dict.fromkeys("–—−‑", "-")
    | {"×": "x", "·": "*", "⋅": "*", "•": "*", "∙": "*", "\u200b": None, "\ufeff": None}
)
_NUMBER = r"(?:\d+[ -])?\d+/\d+|(?:\d{1,3}(?: \d{3})+(?:[.,]\d+)?|\d[\d,.]*|[.,]\d+)(?:e[+-]?\d{1,2})?"
_FEET_AND_INCHES = re.compile(
    rf"""([+-]?) ?({_NUMBER}) ?(?:'|ft\.?|feet|foot) ?-? ?({_NUMBER}) ?(?:"|in\.?|inch|inches)?"""
)
_QUANTITY = re.compile(rf"([+-]?) ?({_NUMBER}) ?(.*)")
_REPEAT = re.compile(r"\s*(\d{1,12})\s*@(.+)")
_SWISS_THOUSANDS = re.compile(r"(?<=\d)'(?=\d{3}(?!\d))")
_SYSTEM: ContextVar[System | None] = ContextVar("system", default=None)


@contextmanager
def written_in(system: System) -> Iterator[None]:
    """Within, a value whose reading depends on the project's units is read in these."""
    token = _SYSTEM.set(system)
    try:
        yield
    finally:
        _SYSTEM.reset(token)


def project_system() -> System | None:
    return _SYSTEM.get()


def tidy(value: object) -> str:
    """In lower case, with single spaces and the plain form of each mark."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError(f"expected one value in quotes, not {describe(value)}")
    text = str(value)
    if len(text) > LONGEST_TEXT:
        raise ValueError(f"the value is over {LONGEST_TEXT} characters long")
    text = re.sub(r"(?<=\d)(?=[¼-¾⅛-⅞])", " ", text.translate(_LOOK_ALIKES))
    text = unicodedata.normalize("NFKC", text).replace("⁄", "/").replace("−", "-").replace("''", '"')
    return " ".join(_SWISS_THOUSANDS.sub("", text).lower().split())


def describe(value: object) -> str:
    if isinstance(value, dict):
        return "a table"
    if isinstance(value, int) and value.bit_length() > 64:
        return "so large a number"
    text = "a list" if isinstance(value, list | tuple) else repr(value)
    return text if len(text) <= 80 else f"{text[:77]}..."


def _number(text: str, us_unit: bool) -> float:
    if fraction := re.fullmatch(r"(?:(\d+)[ -])?(\d+)/(\d+)", text):
        whole, above, below = (int(part or 0) for part in fraction.groups())
        if not below:
            raise ValueError(f"{text} divides by zero")
        if whole and above >= below:
            raise ValueError(f"{text} is not a number")
        return whole + above / below
    text = text.replace(" ", "")
    if re.fullmatch(r"[1-9]\d{0,2}((\.\d{3})+,\d+|(\.\d{3}){2,})", text):  # 1.250,5 or 1.250.000
        return float(text.replace(".", "").replace(",", "."))
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?", text):  # 1,250 or 1,250.5
        if not us_unit and text.count(",") == 1 and "." not in text:
            raise ValueError(f"{text} may be {text.replace(',', '')} or {text.replace(',', '.')}: write one of those")
        return float(text.replace(",", ""))
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise ValueError(f"{text} is not a number") from None


class _Unit(NamedTuple):
    """`force` and `length` are its powers of those."""

    size: float
    force: int
    length: int
    is_us: bool
    has_tons: bool


@lru_cache(maxsize=256)
def _unit(text: str) -> _Unit:
    """Raises KeyError."""
    size, force, length, us, tons = 1.0, 0, 0, False, False
    if text.count("/") > 2 or len(text) > 30:
        raise KeyError(text)
    for words, symbols in _WORDED:
        text = re.sub(words, symbols, text)
    for position, part in enumerate(text.rstrip(".").split("/")):
        for factor in re.split(r"[*. -]+", part.strip(" .")):
            match = re.fullmatch(r"""([a-z]+|["'])\^?([123]?)""", factor)
            if not match or match[1] not in _UNITS:
                raise KeyError(text)
            power = int(match[2] or 1) * (-1 if position else 1)
            unit = _UNITS[match[1]]
            size, force, length = size * unit[0] ** power, force + unit[1] * power, length + unit[2] * power
            us, tons = us or match[1] in _US_UNITS, tons or match[1] in _TONS
    return _Unit(size, force, length, us, tons)


def is_unit(text: str) -> bool:
    try:
        return bool(_unit(tidy(text)))
    except (KeyError, ValueError):
        return False


def is_beyond_any_key(number: float, unit: str) -> bool:
    if not is_unit(unit):
        return False
    found = _unit(tidy(unit))
    return number * found.size > _BEYOND_ANY_KEY.get((found.force, found.length), math.inf)


def is_zero(value: object) -> bool:
    return not re.search("[1-9]", str(value))


def likely_slip(value: object, dimension: Dimension, low: float, high: float) -> str | None:
    """The same number in the unit that would bring it between `low` and `high`."""
    if not (match := _QUANTITY.fullmatch(tidy(value))) or not is_unit(match[3]):
        return None
    us, si = _USUAL_UNITS.get(dimension, ((), ()))
    sign, digits, written_unit = match.groups()
    is_us = _unit(written_unit).is_us
    number = _number(digits, is_us) * (-1 if sign == "-" else 1)
    for unit in (*us, *si) if is_us else (*si, *us):
        if low <= number * _unit(unit.lower()).size <= high:
            return f"{sign}{digits} {unit}"
    return None


def quantity(value: object, dimension: Dimension) -> float:
    text, wanted = tidy(value), f"write {dimension.name}, such as {dimension.example}"
    if dimension is LENGTH and (both := _FEET_AND_INCHES.fullmatch(text)):
        feet, inches = (_number(part, us_unit=True) for part in both.groups()[1:])
        if inches >= 12 and feet:
            raise ValueError(f"{value!r} has 12 inches or more after its feet: {wanted}")
        return (-1 if both[1] == "-" else 1) * (feet * FOOT + inches * INCH)
    if not (match := _QUANTITY.fullmatch(text)):
        raise ValueError(f"{value!r} cannot be read: {wanted}")
    sign, digits, unit = match.groups()
    if not unit:
        if _number(digits, us_unit=True) == 0:
            return 0.0
        us_units, si_units = _USUAL_UNITS.get(dimension, ((), ()))
        readings = " or ".join(f'"{sign}{digits} {unit}"' for unit in (*si_units[:2], *us_units[:2]))
        guess = f", and may be {readings}" if readings else ""
        raise ValueError(f"{value!r} has no unit{guess}: {wanted}")
    try:
        size, force, length, us, tons = _unit(unit)
    except KeyError:
        raise ValueError(f"the unit of {value!r} is not known: {wanted}") from None
    if tons and (us or not (length or project_system() == "SI")):
        raise ValueError(f"the ton in {value!r} may be 1000 kgf or 2000 lb: write tonne for the first, or use kip")
    if (force, length) != (dimension.force, dimension.length):
        found = next((d.name for d in _DIMENSIONS if (d.force, d.length) == (force, length)), "something else")
        raise ValueError(f"{value!r} is {found}: {wanted}")
    return (-1 if sign == "-" else 1) * _number(digits, us) * size


def two_lengths(value: object) -> tuple[str, str]:
    """`18 x 24 in` as two lengths, each with its unit."""
    parts = [part.strip() for part in re.split(r"x|\*|by", tidy(value))]
    if len(parts) != 2 or not (last := _QUANTITY.fullmatch(parts[1])):
        raise ValueError(f'{value!r} is not a size: write two lengths, such as "18 x 18 in" or "400 x 400 mm"')
    shares_its_unit = re.fullmatch(_NUMBER, parts[0]) and not _FEET_AND_INCHES.fullmatch(parts[1])
    return f"{parts[0]} {last[3]}" if shares_its_unit else parts[0], parts[1]


def repeats(text: str) -> bool:
    return bool(_REPEAT.fullmatch(text))


def repeated(value: object) -> list[object]:
    """`7 @ 10 ft` as seven values."""
    if not isinstance(value, str) or not (match := _REPEAT.fullmatch(value)):
        return [value]
    if not 1 <= int(match[1]) <= MOST_REPEATS:
        raise ValueError(f'{describe(value)} must repeat from 1 to {MOST_REPEATS} times, as in "3 @ 20 ft"')
    return [match[2].strip()] * int(match[1])
