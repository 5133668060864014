"""The headings of a member table. What they can be comes from the project file's own schema."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from rcdraft.project.kinds import kinds
from rcdraft.project.model import quantities as q
from rcdraft.project.model.fields import nearest, plain_word

_OTHER_NAMES = {"span": "spans", "support": "supports", "end": "ends", "point_load": "point_loads"}
# Whole headings, as schedules word them.
_SYNONYMS = {
    "dead": ("dead_load", "dead_loads", "dl", "sdl"), "live": ("live_load", "live_loads", "ll"),
    "spans": ("span_length",), "width": ("b", "breadth"), "depth": ("h", "overall_depth"), "stirrups": ("links",),
    "bottom": ("bottom_bars",), "top": ("top_bars",), "supports.kind": ("support_type", "supports_type"),
}  # fmt: skip
_REMARKS = (
    "note", "remark", "comment", "case", "load_case", "combination", "load_combination",
    "description", "location", "no", "s_no", "sr_no", "sl_no", "item", "id", "ref", "reference",
)  # fmt: skip
_LABELS = ("name", "mark", "label", "id", "ref", "reference", "tag")
# The headings that the members' names may have, the surest first.
_NAMES = (
    *_LABELS[:2],
    *(f"{kind}_{label}" for kind in (*kinds(), "member") for label in (*_LABELS, "no")),
    *_LABELS[2:],
    "member",
    *kinds(),
)
_ALONG = ("left", "middle", "right")
# Lists whose values can each have a column, as in Mu_top.left.
PARTS = {
    "Mu_top": _ALONG, "Mu_bottom": _ALONG, "Vu": _ALONG, "Tu": _ALONG, "top": ("left", "right"),
    "Mux": ("top", "bottom"), "Muy": ("top", "bottom"), "layout": ("x", "y"), "bottom": ("x", "y"),
}  # fmt: skip
_WITH_UNIT = re.compile(r"(.*?) ?(?:\((.*)\)|\[(.*)\])")


@dataclass
class Key:
    """What a key can hold: JSON's `types`, or a table of `keys`, or with `many` a list of either."""

    many: bool = False
    types: set[str] = field(default_factory=set)
    keys: dict[str, Key] = field(default_factory=dict)

    def learn(self, schema: Mapping[str, Any], definitions: Mapping[str, Any]) -> Key:
        referred = definitions.get(schema.get("$ref", "").rpartition("/")[2])
        for part in filter(
            None, [*schema.get("anyOf", ()), *schema.get("prefixItems", ()), schema.get("items"), referred]
        ):
            self.learn(part, definitions)
        for name, part in schema.get("properties", {}).items():
            self.keys[name] = Key().learn(part, definitions)
        self.many |= schema.get("type") == "array"
        self.types.add(schema.get("type", ""))
        return self


@dataclass(frozen=True)
class Heading:
    """`part` names one value of a list, such as `left`."""

    path: tuple[str, ...]
    key: Key
    unit: str = ""
    part: str = ""


@cache
def keys_of(kind: str) -> dict[str, Key]:
    schema = kinds()[kind].table.model_json_schema()
    return Key().learn(schema, schema.get("$defs", {})).keys


def _headings(keys: Mapping[str, Key], above: tuple[str, ...] = ()) -> Iterator[Heading]:
    for name, key in keys.items():
        if key.keys:
            yield from _headings(key.keys, (*above, name))
        if not key.keys or "string" in key.types:
            yield Heading((*above, name), key)
            yield from (Heading((*above, name), key, part=part) for part in PARTS.get(name, ()) if key.many)


def _spelled(text: str) -> str:
    return plain_word(text.replace(".", " "))


@cache
def _spellings(kind: str) -> dict[str, Heading]:
    """By their proper spellings first."""
    spellings = {".".join(filter(None, (*each.path, each.part))): each for each in _headings(keys_of(kind))}
    if "spans" in spellings:
        # bottom.x and bottom.y are a footing's.
        spellings = {text: each for text, each in spellings.items() if each.part not in PARTS["bottom"]}
    for proper, heading in list(spellings.items()):
        first, dot, rest = proper.partition(".")
        if first == "forces":
            spellings.setdefault(rest, heading)
        spellings |= {other + dot + rest: heading for other, name in _OTHER_NAMES.items() if name == first}
        spellings |= dict.fromkeys(_SYNONYMS.get(proper, ()), heading)
    return spellings


@cache
def _by_word(kind: str) -> dict[str, Heading]:
    return {_spelled(spelling): heading for spelling, heading in reversed(_spellings(kind).items())}


def split_unit(text: str) -> tuple[str, str]:
    """`Width (mm)` as `width` and `mm`."""
    name, unit = text[: q.LONGEST_TEXT], ""
    if found := _WITH_UNIT.fullmatch(name):
        name, unit = found[1], (found[2] or found[3] or "").strip()
    return _spelled(name), "" if unit == "-" else unit


def is_remark(text: str) -> bool:
    """Whether a column with this heading is for the reader alone."""
    return text.startswith("#") or split_unit(text)[0].removesuffix("s") in _REMARKS


def name_column(cells: Sequence[str]) -> int | None:
    """Which of a row of headings is over the members' names."""
    words = ["" if unit and word in kinds() else word for word, unit in map(split_unit, cells)]
    return next((words.index(name) for name in _NAMES if name in words), None)


def _looked_up(kind: str, text: str) -> tuple[Heading | None, str]:
    """With its unit, which may follow without brackets, as in `depth, mm`."""
    (name, unit), headings = split_unit(text), _by_word(kind)
    if name not in headings and not unit:
        for gap in re.finditer(r"[ _,/]+(?:in (?=\S))?", text[: q.LONGEST_TEXT]):
            if (before := _spelled(text[: gap.start()])) in headings and q.is_unit(text[gap.end() :]):
                return headings[before], text[gap.end() :]
    return headings.get(name), unit


def is_key(text: str) -> bool:
    """Whether some kind of member has this heading."""
    if split_unit(text)[0] == "kind":
        return True
    found = (_looked_up(kind, text) for kind in kinds())
    return any(heading and (not unit or "string" in heading.key.types) for heading, unit in found)


def is_group(text: str) -> bool:
    """Whether this is a key that has keys under it, such as `flange`."""
    word = split_unit(text)[0]
    word = _OTHER_NAMES.get(word, word)
    return word not in ("forces", "moment") and any(keys_of(kind).get(word, Key()).keys for kind in kinds())


def heading_for(kind: str, text: str) -> Heading:
    """Raises ValueError."""
    (found, unit), name, spellings = _looked_up(kind, text), split_unit(text)[0], _spellings(kind)
    if not found:
        if nested := [spelling for spelling in spellings if spelling.startswith(f"{name}.")]:
            raise ValueError(f"this takes a column for each of its keys: {', '.join(nested)}")
        close = nearest(name, spellings)
        advice = f"did you mean {close}?" if close else f"its keys are {', '.join(keys_of(kind))}."
        raise ValueError(f"a {kind} has no such key: {advice} A column whose heading starts with # is not read")
    if unit and "string" not in found.key.types:
        raise ValueError(f"this takes no unit: write {'.'.join(found.path)}")
    if unit and not q.is_unit(unit):
        raise ValueError(f"the unit {unit!r} is not known: write one such as (mm), (ft), (kN/m) or (kip*ft)")
    return Heading(found.path, found.key, unit, found.part)


def kind_named(text: str) -> str | None:
    """The one kind of member that a sheet's or a file's name speaks of."""
    named = [kind for kind in kinds() if kind in text.lower()]
    return named[0] if len(named) == 1 else None
