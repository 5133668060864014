"""Bars as engineers write them. Each parser raises ValueError."""

from __future__ import annotations

import re
from collections.abc import Callable

from rcdraft.project.model.quantities import LENGTH, project_system, quantity, tidy
from rcdraft.rebar import (
    CANADIAN_BARS,
    INCH_BARS,
    METRIC_BARS,
    PLAIN_BARS,
    US_BARS,
    Bars,
    BarSize,
    Layers,
    MixedBars,
    Spaced,
    Zoned,
)

_DIAMETER = r"(?:[øφϕ⌀∅ф]|%%c|phi|dia\.?)"
_DEFORMED = rf"(?:{_DIAMETER}|[dtyhnb]|db|ha|hd)"
_US_BAR = re.compile(r"(?:#|no\.?) ?(\d{1,2})")
_METRIC_BAR = re.compile(rf"{_DEFORMED} ?(\d{{1,2}})(?: ?mm)?|(\d{{1,2}}) ?(?:mm(?: ?{_DIAMETER})?|{_DIAMETER})")
_CANADIAN_BAR = re.compile(r"(\d\d) ?m")
_INCH_BAR = re.compile(
    rf"""(?:{_DIAMETER} ?)?(?:((?:1[ -])?\d/\d)|(1)(?= ?["i])) ?(?:"|in\.?|inch)?(?: ?{_DIAMETER})?"""
)
_PLAIN_BAR = re.compile(r"rb? ?(\d{1,2})(?: ?mm)?")
_SOFT_METRIC = {13: 4, 16: 5, 19: 6, 22: 7, 25: 8, 29: 9, 32: 10, 36: 11}  # ASTM A615M's names for the US bars
_ON_CENTRES = re.compile(r"(?:c/c|c\.?c\.?|o\.?c\.?|o/c|c?t?rs\.?|cts\.?|(?:on )?cent(?:re|er)s?)(?= ?[a-z]*$)")
_EACH_WAY = re.compile(r",? (?:e\.?w\.?|e/w|b/w|b\.?w\.?|each way|both ways)(?= ?[a-z]*$)")
_SPACED = re.compile(rf"(.*?) ?(?:@| at | c/(?!c)) ?(.*)|((?:{_DEFORMED}|rb?|#) ?\d{{1,2}}|\d\dm) ?[-/] ?(\.?\d.*)")
_BETWEEN_ZONES = re.compile(r"(?<!\d[ -]\d)/|/(?![248](?![\d.]))")  # not the stroke in 4 1/2
_SIZES = f"#3 to #11, 10M to 35M, 3/8 to 1 3/8 in, or Ø{', '.join(map(str, METRIC_BARS))}"


def hoop_size(value: object) -> BarSize:
    """Of a stirrup or tie, which alone may be a plain bar."""
    text = tidy(value)
    if us := _US_BAR.fullmatch(text):
        if same := _SOFT_METRIC.get(int(us[1])):
            raise ValueError(f'{value!r} may be the ASTM bar "#{same}" or the metric "Ø{us[1]}": write one of those')
        size = US_BARS.get(int(us[1]))
    elif metric := _METRIC_BAR.fullmatch(text):
        size = METRIC_BARS.get(int(metric[1] or metric[2]))
    elif canadian := _CANADIAN_BAR.fullmatch(text):
        size = CANADIAN_BARS.get(int(canadian[1]))
    elif inches := _INCH_BAR.fullmatch(text):
        size = INCH_BARS.get((inches[1] or inches[2]).replace("-", " "))
    elif plain := _PLAIN_BAR.fullmatch(text):
        size = PLAIN_BARS.get(int(plain[1]))
    else:
        raise ValueError(f'{value!r} is not a bar size: write one such as "#8", "Ø16" or "15M"')
    if size is None:
        raise ValueError(f"there is no bar {value!r}: use {_SIZES}")
    return size


def bar_size(value: object) -> BarSize:
    if plain := _PLAIN_BAR.fullmatch(tidy(value)):
        raise ValueError(
            f"R{plain[1]} is a plain bar, for which ACI 318 has no laps or anchorage (20.2.1.1): give it only as a"
            f" member's stirrup or tie, and write Ø{plain[1]} for a deformed bar"
        )
    return hoop_size(value)


def bars(value: object) -> Bars:
    match = re.fullmatch(r"(\d{1,3})(?: ?(?:nos|bars)\.?(?: of)? ?-? ?| ?[-x] ?| |(?=\D))(.+)", tidy(value))
    if not match or not int(match[1]) or match[2] in ("mm", "ø", "m") or match[2].startswith("/"):
        raise ValueError(f'{value!r} is not a number of bars: write, for example, "4-#8" or "3-Ø20"')
    return Bars(int(match[1]), bar_size(match[2]))


def _layer(text: str) -> Bars:
    if "&" not in text:
        return bars(text)
    heavier, *others = sorted(map(bars, text.split("&")), key=lambda one: one.size, reverse=True)
    lighter = others[0]
    both_odd = heavier.count % 2 and lighter.count % 2  # only one bar can lie in the middle
    if len(others) > 1 or heavier.size == lighter.size or heavier.count < 2 or both_odd:
        raise ValueError(
            f"{text.strip()!r} is not a symmetrical layer of two sizes with the larger in its corners:"
            ' write, for example, "2-#8 & 1-#6"'
        )
    return MixedBars(heavier.count + lighter.count, heavier.size, lighter)


def layers(value: object) -> Layers:
    text = tidy(value)
    if shared := re.fullmatch(r"\(([\d+ ]+)\) ?-?(.+)", text):
        return Layers(tuple(bars(f"{count.strip()}-{shared[2]}") for count in shared[1].split("+")))
    return Layers(tuple(map(_layer, str(value).split("+"))))


def size_and_spacing(value: object) -> tuple[str, str] | None:
    """`Ø10 @ 200 c/c` or `T10-200` in its two parts, or None for what has no spacing."""
    if not (parts := _SPACED.fullmatch(tidy(value))):
        return None
    size, spacing = parts.group(1, 2) if parts[3] is None else parts.group(3, 4)
    return size, " ".join(_ON_CENTRES.sub("", _EACH_WAY.sub("", spacing)).split())


def _spacing(text: str, size: BarSize) -> float:
    """Drawings leave out a spacing's unit. It is supplied where only one would be sensible."""
    if not re.fullmatch(r"\d*[.,]?\d+|\d+[ -]\d/\d", text):
        return quantity(text, LENGTH)
    number = quantity(f"{text} mm", LENGTH)
    if project_system() == "US" and size in US_BARS.values() and 1 <= number <= 48:
        return quantity(f"{text} in", LENGTH)
    if number > 60 or number <= 0.6:
        return number if number > 60 else 1000 * number
    raise ValueError(f'the spacing has no unit, and may be "{text} cm", "{text} in" or "{text} mm": write one of those')


def _spaced(value: object, read_size: Callable[[object], BarSize]) -> Spaced:
    if not (parts := size_and_spacing(value)):
        raise ValueError(f'{value!r} has no spacing: write, for example, "#3 @ 12 in" or "Ø10 @ 200 mm"')
    if re.match(r"\d+ ?-?(?:l\b|l(?=[a-zø#])|leg)", parts[0]):
        raise ValueError(f"{value!r} starts with its legs: give their number as legs, and the size and spacing here")
    size = read_size(parts[0])
    found = Spaced(size, _spacing(parts[1], size))
    if not size.diameter < found.spacing <= 2000:
        raise ValueError(f"the spacing in {value!r} must be more than the bar's diameter and at most 2 m")
    return found


def spaced(value: object) -> Spaced:
    return _spaced(value, bar_size)


def spaced_hoops(value: object) -> Spaced:
    return _spaced(value, hoop_size)


def zoned_hoops(value: object) -> Spaced:
    """One spacing, or those of the ends and the middle. A unit after the last serves for all."""
    parts = size_and_spacing(value)
    zones = [zone.strip() for zone in _BETWEEN_ZONES.split(parts[1])] if parts else []
    if not parts or len(zones) == 1:
        return spaced_hoops(value)
    example = 'write the ends and then the middle, as in "Ø8 @ 100/200 mm"'
    if len(zones) > 3 or not all(zone[:1].isdigit() or zone[:1] == "." for zone in zones):
        raise ValueError(f"{value!r} does not give two spacings: {example}")
    unit = zones[-1].lstrip("0123456789.,/- ")
    ends, middle, *far_end = (spaced_hoops(f"{parts[0]} @ {zone} {unit * zone[-1].isdigit()}") for zone in zones)
    if far_end not in ([], [ends]):
        raise ValueError(f"{value!r} differs at its two ends, which take one spacing: {example}")
    if ends.spacing > middle.spacing:
        raise ValueError(f"{value!r} is wider at the ends than in the middle: {example}")
    return middle if ends == middle else Zoned(middle.size, middle.spacing, ends.spacing)


def spaced_or_counted(value: object) -> Spaced | Bars:
    return spaced(value) if size_and_spacing(value) else bars(_EACH_WAY.sub("", tidy(value)))
