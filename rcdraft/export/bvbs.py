"""BVBS records (BF2D and BF3D), which bending machines read."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np
from anyascii import anyascii

from rcdraft.drafting.drawing import Drawing
from rcdraft.drafting.sheets.border import revision_of
from rcdraft.project.reader import Project
from rcdraft.report import Member
from rcdraft.schedule.bending import Arc, Leg, steps_of
from rcdraft.schedule.grades import grade_name
from rcdraft.schedule.marks import Row
from rcdraft.schedule.shapes import Shape


def _ascii(text: str) -> str:
    return anyascii(text).replace("@", "(at)")


def _number(value: float, decimals: int = 0) -> str:
    return f"{round(value, decimals) + 0.0:g}"


def _geometry(steps: Sequence[Leg | Arc]) -> Iterator[str]:
    """Legs are whole millimetres. Each makes up what the last lost, so that a bar of many legs keeps its length."""
    lost = 0.0
    for step in steps:
        if isinstance(step, Leg):
            length = round(step.length + lost)
            lost += step.length - length
            yield f"l{length}@w{_number(step.turn, 1)}@"
        else:
            yield f"r{_number(step.radius)}@w{_number(step.turn, 1)}@w0@"


def record(header: Mapping[str, object], shape: Shape) -> str:
    """A bar in two planes is given by its centre line, as a vector from each corner to the next."""
    fields = "".join(f"{key}{_ascii(str(value))}@" for key, value in header.items())
    if shape.is_flat:
        line = f"BF2D@H{fields}G{''.join(_geometry(steps_of(shape)))}C"
    else:
        # It is the corners that are rounded, so that what each leg loses does not add up.
        corners = np.cumsum([(0.0, 0.0, 0.0), *shape.vectors], axis=0).round()
        vectors = ("x{}@y{}@z{}@".format(*map(_number, leg)) for leg in np.diff(corners, axis=0).tolist())
        line = f"BF3D@H{fields}G{''.join(vectors)}C"
    checksum = 96 - sum(line.encode("ascii")) % 32
    return f"{line}{checksum}@\r\n"


def _positions(marks: Iterable[str]) -> dict[str, str]:
    """Marks that would read the same in ASCII are kept apart. One that is ASCII already stays as it is."""
    positions: dict[str, str] = {}
    for mark in sorted(marks, key=lambda mark: _ascii(mark) != mark):
        position = _ascii(mark)
        while position in positions:
            position += "*"
        positions[position] = mark
    return {mark: position for position, mark in positions.items()}


def _sheet_numbers(drawing: Drawing) -> dict[str, str]:
    """For each member's name, the first sheet that shows it to scale, or else the first that shows it at all."""
    shown = [(sheet.number, placed.view) for sheet in drawing.sheets for placed in sheet.views]
    numbers: dict[str, str] = {}
    for number, view in sorted(shown, key=lambda pair: not pair[1].to_scale):
        for name in view.members:
            numbers.setdefault(name, number)
    return numbers


def schedule_bvbs(
    project: Project, members: Sequence[Member], rows: Sequence[Row], grades: Mapping[str, float], drawing: Drawing
) -> bytes:
    sheets = _sheet_numbers(drawing)
    sheets |= {member.name: "NOT FOR CONSTRUCTION" for member in members if not member.ok}
    table, positions, lines = project.file.project, _positions(row.mark for row in rows), []
    # A machine would cut a plain piece of bar for a stud.
    for row in (row for row in rows if not row.size.headed):
        header = {
            "j": table.number or project.name,
            "r": sheets.get(row.member, ""),
            "i": revision_of(project),
            "p": positions[row.mark],
            "l": _number(row.cut_length),
            "n": row.count,
            "e": f"{row.mass / row.count:.3f}",
            "d": _number(row.size.diameter, 1),
            "g": grade_name(grades[row.mark], project.units),
            "s": _number(min(row.shape.bend_diameters, default=0.0)),
            "v": table.drawn_by,
        }
        lines.append(record(header, row.shape))
    return "".join(lines).encode("ascii")
