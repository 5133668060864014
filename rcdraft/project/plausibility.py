"""Values that are possible, but more likely to be a slip of the unit."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import TypeGuard

from rcdraft.checks import Notice
from rcdraft.project.kinds import Usual, kinds
from rcdraft.project.model import quantities as q
from rcdraft.project.model.file import ProjectFile
from rcdraft.project.source import Source, as_list, entry

_MOST_NOTICES = 20
_USUAL: dict[str, dict[str, Usual]] = {
    "materials": {"fc": (q.STRESS, "10 MPa", "105 MPa")},
    "grid": {"x": (q.LENGTH, "0.6 m", "30 m"), "y": (q.LENGTH, "0.6 m", "30 m")},
    "level": {"height": (q.LENGTH, "0.9 m", "15 m")},
    "wall": {"thickness": (q.LENGTH, "90 mm", "1.5 m")},
    "soil": {"bearing": (q.PRESSURE, "25 kPa", "5 MPa"), "depth": (q.LENGTH, "0.2 m", "10 m")},
}


@cache
def _range(usual: Usual) -> tuple[float, float]:
    return q.quantity(usual[1], usual[0]), q.quantity(usual[2], usual[0])


def _unusual(table: object, written: object, key: str, usual: Usual) -> Iterator[str]:
    low, high = _range(usual)

    def is_unusual(value: object) -> TypeGuard[float]:
        """Neither zero nor the name of an occupancy is."""
        return isinstance(value, float) and value != 0 and not low <= value <= high

    values = as_list(getattr(table, key, None))
    is_per_length = usual[0] is q.FORCE and bool(getattr(table, "wall", None))
    if is_per_length or not any(map(is_unusual, values)):
        return
    given = entry(written, key)
    texts = q.two_lengths(given) if key == "size" else [text for item in as_list(given) for text in q.repeated(item)]
    for text, value in dict(zip(texts, values, strict=False)).items():
        if is_unusual(value):
            slip = q.likely_slip(text, usual[0], low, high)
            advice = f'Did you mean "{slip}"?' if slip else "Check the number and its unit."
            yield f"{key} = {text} is unusually {'large' if value > high else 'small'}. {advice}"


def _messages(file: ProjectFile, source: Source) -> Iterator[str]:
    for kind, keys in [*_USUAL.items(), *((name, kind.usual) for name, kind in kinds().items())]:
        for table, written in zip(as_list(getattr(file, kind)), as_list(entry(source.data, kind)), strict=False):
            for key, usual in keys.items():
                yield from (f"{getattr(table, 'name', kind)}: {text}" for text in _unusual(table, written, key, usual))


def implausible(file: ProjectFile, source: Source) -> list[Notice]:
    messages = list(dict.fromkeys(_messages(file, source)))
    if (more := len(messages) - _MOST_NOTICES) > 1:
        messages[_MOST_NOTICES:] = [f"{more} more values are unusually large or small."]
    return [Notice("implausible-value", message, for_the_site=False) for message in messages]
