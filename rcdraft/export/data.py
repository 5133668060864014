"""results.json, cage.json and schedule.csv."""

from __future__ import annotations

import csv
import io
import json
import math
from collections.abc import Iterable, Mapping, Sequence
from json.encoder import encode_basestring_ascii

from rcdraft.checks import Check, Notice
from rcdraft.project.reader import Project
from rcdraft.report import Member
from rcdraft.schedule.cutting import Cutting
from rcdraft.schedule.marks import Row
from rcdraft.units import Units

FORMAT = 1
_CONSTANTS = {None: "null", True: "true", False: "false"}


def _tidy(value: object) -> object:
    """Ten significant figures, so that the last bits of one machine's arithmetic do not show."""
    if isinstance(value, float):
        return float(f"{value:.10g}") + 0.0 if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {key: _tidy(item) for key, item in value.items()}
    return [_tidy(item) for item in value] if isinstance(value, list | tuple) else value


def _indented(value: object, line: str) -> str:
    """Tidied, as `json.dumps` indents it, which is slow and holds it all twice. `line` starts one at this depth."""
    if isinstance(value, float):
        return repr(float(f"{value:.10g}") + 0.0) if math.isfinite(value) else "null"
    if isinstance(value, str):
        return encode_basestring_ascii(value)
    if value is None or isinstance(value, bool):
        return _CONSTANTS[value]
    inner = f"{line} "
    if isinstance(value, list | tuple | map):
        ends, items = "[]", [_indented(item, inner) for item in value]
    elif isinstance(value, Mapping):
        ends, items = "{}", [f"{encode_basestring_ascii(str(k))}: {_indented(v, inner)}" for k, v in value.items()]
    else:
        return json.dumps(value)
    if not items:
        return ends
    items[0] = f"{ends[0]}{inner}{items[0]}"
    items[-1] += f"{line}{ends[1]}"
    return f",{inner}".join(items)


def _check(check: Check) -> dict[str, object]:
    fields = ("id", "clause", "where", "x", "demand", "capacity", "ok", "message")
    return {name: getattr(check, name) for name in fields}


def _member(member: Member) -> dict[str, object]:
    fields = ("id", "name", "kind", "level", "at", "ok", "values", "sections")
    return {name: getattr(member, name) for name in fields} | {
        "checks": list(map(_check, member.checks)),
        **member.extras,
    }


def _row(row: Row, fy: float) -> dict[str, object]:
    return {
        "mark": row.mark,
        "member": row.member,
        "size": row.size.name,
        "diameter": row.size.diameter,
        "fy": fy,
        "count": row.count,
        "cut_length": row.cut_length,
        "mass": row.mass,
        "shape": row.shape.name,
        "legs": row.shape.scheduled_legs,
        "hand": row.shape.hand or None,
        "vectors": None if row.shape.is_flat else [[round(part, 3) for part in leg] for leg in row.shape.vectors],
    }


def _cutting(plan: Cutting) -> dict[str, object]:
    fields = ("fy", "stock_length", "saw_cut", "special", "stock_bars", "lower_bound", "mass", "waste")
    patterns = [{"repeat": p.repeat, "marks": p.marks, "offcut": p.offcut} for p in plan.patterns]
    return {"size": plan.size.name, **{name: getattr(plan, name) for name in fields}, "patterns": patterns}


def results_json(
    project: Project,
    members: Sequence[Member],
    rows: Sequence[Row],
    notices: Sequence[Notice],
    grades: Mapping[str, float],
    cutting: Sequence[Cutting],
    balance: tuple[float, float],
    extras: Mapping[str, object],
) -> str:
    results = {
        "format": FORMAT,
        "ok": all(member.ok for member in members),
        "project": {"name": project.name, "units": project.units.system, "code": project.file.project.code},
        "members": map(_member, members),
        "warnings": [{"id": notice.id, "message": notice.message} for notice in notices],
        "schedule": [_row(row, grades[row.mark]) for row in rows],
        "cutting": list(map(_cutting, cutting)),
        "totals": {
            "steel": sum(row.mass for row in rows),
            "concrete": sum(member.cage.concrete_volume for member in members),
            "blinding": sum(member.cage.blinding_volume for member in members),
            "applied_load": balance[0],
            "reactions": balance[1],
        },
        **extras,
    }
    return _indented(results, "\n") + "\n"


def _rounded(points: Sequence[Sequence[float]]) -> list[list[float]]:
    return [[round(float(value), 3) + 0.0 if value else 0.0 for value in point] for point in points]


def cage_json(members: Sequence[Member]) -> str:
    solids = (
        {
            "member": member.id if solid.own else None,
            "material": solid.material,
            "outline": _rounded(solid.outline),
            "z": _rounded([solid.z])[0],
        }
        | ({"slopes": [[round(rise, 9) + 0.0 for rise in face] for face in solid.slopes]} if solid.slopes else {})
        for member in members
        for solid in member.cage.solids
    )
    bars = (
        {
            "member": member.id,
            "mark": bars.mark,
            "role": bars.role,
            "size": bars.size.name,
            "diameter": _tidy(bars.size.diameter),
            "path": _rounded(bars.path),
            "bend_diameter": _tidy(bars.bend_diameter),
            "offsets": _rounded(bars.offsets),
        }
        for member in members
        for bars in member.cage.bars
    )
    solid_lines, bar_lines = (",\n".join(map(json.dumps, items)) for items in (solids, bars))
    return f'{{"format": {FORMAT},\n"solids": [\n{solid_lines}\n],\n"bars": [\n{bar_lines}\n]}}\n'


def as_text(name: str) -> str:
    """A spreadsheet would take a cell that starts like this for a formula."""
    return f"'{name}" if name.startswith(("=", "+", "-", "@")) else name


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    """The byte-order mark is for Excel, which else misreads Ø."""
    stream = io.StringIO()
    csv.writer(stream).writerows(rows)
    return stream.getvalue().encode("utf-8-sig")


def schedule_csv(rows: Sequence[Row], units: Units) -> bytes:
    """Plain numbers in the project's units."""
    decimals = 2 if units.system == "US" else 0

    def length(value: float) -> str:
        return f"{units.number(value, 'length'):.{decimals}f}"

    def cells(row: Row) -> list[object]:
        shape, names = row.shape, [as_text(row.member), row.members, as_text(row.mark)]
        legs = " + ".join(map(length, shape.scheduled_legs))
        bend = length(min(shape.bend_diameters)) if shape.bend_diameters else ""
        mass = f"{units.number(row.mass, 'mass'):.1f}"
        return [*names, row.size, shape.name, legs, bend, length(row.cut_length), row.count, mass]

    lengths = [f"{name} ({units.unit('length')})" for name in ("legs out to out", "inside bend diameter", "cut length")]
    headings = ["member", "members", "mark", "size", "shape", *lengths, "count", f"mass ({units.unit('mass')})"]
    return csv_bytes([headings, *map(cells, rows)])
