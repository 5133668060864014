"""The rows of one member, joined into the table that a project file would hold."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from rcdraft.errors import Fault, KeyPath
from rcdraft.project.model import quantities as q
from rcdraft.project.source import Cell
from rcdraft.project.tables.headings import PARTS, Heading, keys_of

_PER_SUPPORT = ("supports", "top", "top_reach")
_FOR_THE_WHOLE = ("ends", "on", "over", "levels", "carries")
# An empty cell among these could mean none, or the same as above.
_IN_EVERY_ROW = ("spans", "dead", "live", "forces")


@dataclass(frozen=True, slots=True)
class Entry:
    heading: Heading
    value: object
    cell: Cell


@dataclass(frozen=True, eq=False)
class Row:
    """`entries` holds the filled cells, by the first key of their headings."""

    cell: Cell
    entries: dict[str, list[Entry]]

    def written(self, key: str) -> dict[tuple[object, ...], str]:
        return {(e.heading.path, e.heading.part): _compared(e.value) for e in self.entries.get(key, ())}


def _compared(value: object) -> str:
    return "".join(str(value).lower().split()).rstrip(".")


@dataclass
class MemberRows:
    """`join` fills `table`, the `cells` that its values came from, and `faults`."""

    kind: str
    name: str
    rows: list[Row]
    table: dict[str, Any] = field(default_factory=dict)
    cells: dict[KeyPath, Cell] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)

    def _refuse(self, cell: Cell, problem: str) -> None:
        self.faults.append(cell.fault(problem, f"{self.kind} {self.name[:60]}"))

    def _empty_cell(self, row: Row, key: str) -> Cell:
        return replace(self._having(key)[0].entries[key][0].cell, row=row.cell.row)

    def _having(self, key: str) -> list[Row]:
        return [row for row in self.rows if key in row.entries]

    def _leaf(self, entries: Sequence[Entry]) -> object:
        parts = {entry.heading.part: entry.value for entry in entries}
        if list(parts) == [""]:
            return parts[""]
        name = entries[0].heading.path[-1]
        names = PARTS[name]
        if name == "Mu_bottom" and list(parts) == ["middle"]:
            return parts["middle"]
        if "" in parts or names[0] not in parts or names[-1] not in parts:
            problem = f"give one {name}, or both {name}.{names[0]} and {name}.{names[-1]} (0 where there is none)"
            self._refuse(entries[0].cell, problem)
        return [parts[part] for part in names if part in parts]

    def _value(self, entries: Sequence[Entry], path: KeyPath, depth: int = 1) -> Any:
        """One key's value from the cells under it."""
        inner: dict[str, list[Entry]] = {}
        for entry in entries:
            keys = entry.heading.path
            inner.setdefault(keys[depth] if depth < len(keys) else "", []).append(entry)
        if list(inner) == [""]:
            self.cells[path] = entries[0].cell
            if entries[0].heading.part:
                ordered = sorted(entries, key=lambda e: ("", *PARTS[e.heading.path[-1]]).index(e.heading.part))
                self.cells |= {(*path, index): entry.cell for index, entry in enumerate(ordered)}
            return self._leaf(entries)
        if "" in inner:
            self._refuse(inner.pop("")[0].cell, "give this, or the keys under it, not both")
        self.cells[path] = replace(entries[0].cell, column=None, heading="")
        return {name: self._value(under, (*path, name), depth + 1) for name, under in inner.items()}

    def _for_the_whole(self, key: str) -> None:
        first: dict[object, Entry] = {}
        for entry in (entry for row in self._having(key) for entry in row.entries[key]):
            before = first.setdefault((entry.heading.path, entry.heading.part), entry)
            if _compared(before.value) != _compared(entry.value):
                problem = f"{q.describe(entry.value)} differs from {q.describe(before.value)} in row {before.cell.row}"
                self._refuse(entry.cell, f"{problem}, and a {self.kind} has only one: give another its own name")
        many = keys_of(self.kind)[key].many and bool(keys_of(self.kind)[key].keys)
        value = self._value(list(first.values()), (key, 0) if many else (key,))
        self.table[key] = [value] if many else value

    def _one_from_each(self, key: str, rows: Sequence[Row]) -> None:
        self.table[key] = [self._value(row.entries[key], (key, index)) for index, row in enumerate(rows)]
        for row, value in zip(rows, self.table[key], strict=True):
            if isinstance(value, list) or (isinstance(value, str) and q.repeats(value)):
                self._refuse(row.entries[key][0].cell, "where a member has several rows, each takes one value here")

    def _is_one_for_all(self, key: str, spans: Sequence[Row]) -> bool:
        """Each column under `key` is filled in the first row alone, or alike in every span's."""
        written = [row.written(key) for row in self.rows]
        for column in {column for row in written for column in row}:
            values = [row.get(column) for row in written]
            in_every_span = all(value for row, value in zip(self.rows, values, strict=True) if row in spans)
            differs = len(set(filter(None, values))) > 1
            if differs or (any(values[1:]) and not in_every_span):
                return False
        return True

    def _per_span(self, key: str, spans: Sequence[Row], overhangs: Sequence[Row]) -> None:
        having = self._having(key)
        if key not in _IN_EVERY_ROW and having == self.rows[:1]:
            self._for_the_whole(key)
            return
        on_overhangs = any(row in having for row in overhangs)
        wanted = [row for row in self.rows if row in spans or (on_overhangs and row in overhangs)]
        for row in (row for row in having if row not in wanted):
            problem = "this row has no span: add one. Only a first or last row, for an overhang, goes without"
            self._refuse(row.entries[key][0].cell, problem)
        for row in (row for row in wanted if row not in having):
            zero = " (0 for none)" if key in ("dead", "live") else ""
            self._refuse(self._empty_cell(row, key), f"this is empty: give it in every row of the {self.kind}{zero}")
        if key != "spans" and on_overhangs and len(overhangs) < len(self._overhangs()):
            self._refuse(overhangs[0].cell, "one overhang has a row of its own: give the other one too")
        self._one_from_each(key, having)

    def _both_ends(self, key: str, spans: Sequence[Row]) -> None:
        """From `top.left` and `top.right`, which meet over each support."""
        ends: list[Entry] = []
        for row in spans:
            parts = {entry.heading.part: entry for entry in row.entries.get(key, ())}
            if set(parts) != {"left", "right"}:
                self._refuse(row.cell, f"give both {key}.left and {key}.right in each span, or {key} alone")
                return
            if ends and _compared(ends[-1].value) != _compared(parts["left"].value):
                problem = f"these are the bars of {key}.right in row {ends[-1].cell.row}: write the same in both"
                self._refuse(parts["left"].cell, problem)
            ends += [parts["right"]] if ends else [parts["left"], parts["right"]]
        for row in (row for row in self._having(key) if row not in spans):
            self._refuse(row.entries[key][0].cell, "this row has no span: give these bars in the span beside it")
        self.table[key] = [entry.value for entry in ends]
        self.cells |= {(key, index): entry.cell for index, entry in enumerate(ends)}

    def _per_support(self, key: str, spans: Sequence[Row]) -> None:
        having = self._having(key)
        if any(entry.heading.part for row in having for entry in row.entries[key]):
            self._both_ends(key, spans)
        elif self._is_one_for_all(key, spans):
            self._for_the_whole(key)
        elif having[:-1] == spans and self.rows.index(having[-1]) > self.rows.index(spans[-1]):
            self._one_from_each(key, having)
        else:
            problem = (
                "where supports differ, each span's row gives the one on its left, and a further row with no span"
                " gives the last"
            )
            if key == "top":
                problem += "; or use top.left and top.right"
            self._refuse(having[-1].entries[key][0].cell, problem)

    def _overhangs(self) -> set[str]:
        entries = (entry for row in self._having("overhang") for entry in row.entries["overhang"])
        return {entry.heading.path[-1] for entry in entries if not q.is_zero(entry.value)}

    def _span_names(self, spans: Sequence[Row], overhangs: Sequence[Row]) -> Iterator[int | str | None]:
        """For each row. One with no span of its own belongs to the span above."""
        name: int | str | None = None
        for row in self.rows:
            if name == len(spans) and row not in overhangs and "right" in self._overhangs():
                name = None  # the last span or the overhang: the row must say which
            elif row in spans:
                name = spans.index(row) + 1
            elif row in overhangs:
                name = "left" if row is self.rows[0] else "right"
            yield name

    def _join_spans(self, key: str, spans: Sequence[Row], overhangs: Sequence[Row]) -> None:
        if key in _PER_SUPPORT:
            self._per_support(key, spans)
        elif key == "finishes" and self._is_one_for_all(key, spans):
            # Repeated in each span's row, it is still one layer.
            self._for_the_whole(key)
        elif key in _IN_EVERY_ROW or not keys_of(self.kind)[key].keys:
            self._per_span(key, spans, overhangs)
        else:
            self._one_from_each(key, self._having(key))
        if key == "point_loads" and all(_is_one_span(row) for row in spans):
            names = dict(zip(self.rows, self._span_names(spans, overhangs), strict=True))
            for row, load in zip(self._having(key), self.table[key], strict=True):
                load.setdefault("span", names[row])

    def _overhang_rows(self, spans: Sequence[Row]) -> list[Row]:
        """A first or last row that has no span, but loads or stirrups for the overhang on its side."""
        sides, found = self._overhangs(), []
        for side, row in (("left", self.rows[0]), ("right", self.rows[-1])):
            if side in sides and row not in spans and any(key in row.entries for key in (*_IN_EVERY_ROW, "stirrups")):
                found.append(row)
        return found

    def join(self) -> MemberRows:
        keys, spans = keys_of(self.kind), self._having("spans")
        overhangs = self._overhang_rows(spans)
        self.table["name"] = self.name
        for key in dict.fromkeys(key for row in self.rows for key in row.entries):
            holds_tables, having = bool(keys[key].keys), self._having(key)
            in_one_row = len(having) == len(spans) == 1 and having == spans and not holds_tables and not overhangs
            if not keys[key].many or key in _FOR_THE_WHOLE or in_one_row:
                self._for_the_whole(key)
            elif spans:
                self._join_spans(key, spans, overhangs)
            elif holds_tables and key not in _PER_SUPPORT:
                self._one_from_each(key, having)
            else:
                self._for_the_whole(key)
        if not spans and self._overhangs():
            self.table["spans"] = []
        return self


def _is_one_span(row: Row) -> bool:
    value = row.entries["spans"][0].value
    return isinstance(value, str) and not q.repeats(value)
