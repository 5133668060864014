"""The bar bending schedule, with a dimensioned sketch of each shape."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import accumulate, groupby, pairwise

from rcdraft.drafting import geometry
from rcdraft.drafting.bars import leg_spots
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.lettered_shape import draw_lettered, lettered_height, needs_letters
from rcdraft.drafting.look import Look
from rcdraft.drafting.sketch import Sketch
from rcdraft.drafting.text.lettering import width_of
from rcdraft.schedule.grades import grade_name
from rcdraft.schedule.marks import Row, totals_by_size
from rcdraft.schedule.shapes import Shape

BLINDING = "blinding"
_SKETCH_COLUMN, _HEADING_ROW, _SHORTEST_TABLE = 34, 2.2, 60  # in letters
_BETWEEN_TABLES = 10.0
_SHAPE = "Shape: legs out to out"


def _schematic(shape: Shape, width: float, letter: float) -> list[XY]:
    """Not to scale: every leg is long enough to carry its length, and keeps its direction."""
    legs = [(b[0] - a[0], b[1] - a[1]) for a, b in pairwise(shape.points)]
    level = [abs(dy) < 1e-3 for _, dy in legs]
    is_tail = [
        level[i] and i in (0, len(legs) - 1) and len(legs) > 2 and abs(legs[i + (1 if i == 0 else -1)][0]) < 1e-3
        for i in range(len(legs))
    ]
    is_tail[max(range(len(legs)), key=shape.legs.__getitem__)] = False
    steps: list[XY] = []
    for (dx, dy), tail in zip(legs, is_tail, strict=True):
        sx, sy = (math.copysign(1, value) * (abs(value) > 1e-3) for value in (dx, dy))
        if tail:
            steps.append((sx * 3.2 * letter, 0.0))
        elif abs(dy) < 0.3 * abs(dx):
            steps.append((sx * 2.4 * letter, sy * 0.5 * letter) if sy else (0.0, 0.0))
        else:
            steps.append((sx * 2.2 * letter, sy * 2.2 * letter))
    long_legs = [i for i in range(len(legs)) if level[i] and not is_tail[i]]
    spare = width - sum(abs(dx) for (dx, _), tail in zip(steps, is_tail, strict=True) if not tail)
    weights = {i: abs(legs[i][0]) ** 0.3 for i in long_legs}
    for i, weight in weights.items():
        steps[i] = math.copysign(spare * weight / sum(weights.values()), legs[i][0]), 0.0
    return list(accumulate(steps, lambda at, step: (at[0] + step[0], at[1] + step[1]), initial=(0.0, 0.0)))


def _tail(shape: Shape) -> float:
    """The straight part of a hoop's hook, as the typical detail gives it."""
    radius = (shape.bend_diameters[0] + shape.size.diameter) / 2
    return math.hypot(*shape.vectors[0]) - radius * math.tan(math.radians(abs(shape.turns[0])) / 2)


def _corner_radii(shape: Shape, letter: float) -> list[float]:
    """In the schematic. The two corners of a 180° hook make one half circle."""
    radii = [0.4 * letter * (abs(turn) < 100) for turn in shape.turns]
    for index, turns in enumerate(pairwise(shape.turns)):
        if abs(sum(turns)) > 179 and shape.legs[index + 1] < shape.bend_diameters[index] + 2 * shape.size.diameter + 1:
            radii[index : index + 2] = [1.1 * letter] * 2
    return radii


def _draw_hoop(sketch: Sketch, row: Row, centre: XY) -> None:
    """A closed link or a ring, with its hooks described beside it."""
    (x, y), letter, length, shape = centre, sketch.letter, sketch.look.units.length, row.shape
    x, half_width, half_height = x - 7 * letter, 3.2 * letter, 1.2 * letter
    if shape.is_ring:
        sketch.circle("beam_stirrups", (x, y), 1.9 * letter, mark=row.mark)
        text = f"{length(shape.ring_diameter)} outside\n"
        text += f"overlap {length(shape.ring_overlap)}\n135° hooks {length(shape.legs[0])}"
        sketch.text(text, (x + 3.2 * letter, y), (0, 0.5), mark=row.mark)
        return
    y -= 0.7 * letter
    short, long = sorted(shape.legs[1:3])
    half_width = min(half_width, half_height * long / short)
    left, top = x - half_width, y + half_height
    corners = [(left, top), (x + half_width, top), (x + half_width, y - half_height), (left, y - half_height)]
    sketch.line("beam_stirrups", *corners, closed=True, mark=row.mark)
    for dx, dy in ((0.5 * letter, 0), (0, -0.5 * letter)):
        sketch.line("beam_stirrups", (left + dx, top + dy), (left + dx + letter, top + dy - letter), mark=row.mark)
    sketch.text(length(long), (x, top + 0.4 * letter), (0.5, 0), mark=row.mark)
    sketch.text(length(short), (x + half_width + 0.5 * letter, y), (0, 0.5), mark=row.mark)
    sketch.text(f"135° hooks,\ntail {length(_tail(shape))}", (x + 12.5 * letter, centre[1]), (0, 0.5), mark=row.mark)


def _draw_shape(sketch: Sketch, row: Row, centre: XY) -> None:
    shape, letter = row.shape, sketch.letter
    if shape.name in ("closed link", "ring"):
        _draw_hoop(sketch, row, centre)
        return
    points = _schematic(shape, (_SKETCH_COLUMN - 11) * letter, letter)
    dx, dy = (
        middle - (min(axis) + max(axis)) / 2 for middle, axis in zip(centre, zip(*points, strict=True), strict=True)
    )
    points = [(x + dx, y + dy + 0.7 * letter * (not shape.turns)) for x, y in points]
    sketch.path("beam_bars", geometry.rounded(points, _corner_radii(shape, letter)), mark=row.mark)
    for x, y in points if shape.size.headed else ():
        sketch.line("beam_bars", (x, y - 0.5 * letter), (x, y + 0.5 * letter), mark=row.mark)
    cranks: dict[str, list[XY]] = {}
    for index in sorted(range(len(shape.legs)), key=lambda index: -shape.legs[index]):
        spots, text = leg_spots(points, index, 0.45 * letter), sketch.look.units.length(shape.legs[index])
        if 0 < abs(points[index][1] - points[index + 1][1]) < letter:
            # A crank is lettered below the bar, and its straight legs above.
            text += f", offset {sketch.look.units.length(abs(shape.points[index][1] - shape.points[index + 1][1]))}"
            cranks.setdefault(text, []).append((spots[0][0][0], (points[index][1] + points[index + 1][1]) / 2))
            continue
        if "cranked" in shape.name:
            spots.sort(key=lambda spot: spot[1][1])
        sketch.label(text, spots, row.mark)
    for text, places in cranks.items():
        x, y = (sum(axis) / len(places) for axis in zip(*places, strict=True))
        spots = [((x, y + way * 0.75 * letter), (0.5, (1 - way) / 2)) for way in (-1, 1)]
        sketch.label("each crank " * (len(places) > 1) + text, spots, row.mark)


def _row_height(look: Look, row: Row) -> float:
    letter = look.letter
    if not row.shape.turns:
        return 3.4 * letter
    if needs_letters(row.shape):
        return lettered_height(look, row.shape, _SKETCH_COLUMN * letter)
    if row.shape.name in ("closed link", "ring"):
        return (6.0 if row.shape.is_ring else 5.4) * letter
    rise = [y for _, y in _schematic(row.shape, 10.0, letter)]
    return max(rise) - min(rise) + 4.3 * letter


def _cells(look: Look, row: Row, counts: int, grade: str) -> list[str]:
    units, bends = look.units, row.shape.bend_diameters
    return [
        row.mark,
        f"{row.size}{grade}",
        "",
        units.size(min(bends)) if bends else "-",
        units.length(row.cut_length),
        *[str(row.members), f"{row.count / row.members:g}"][2 - counts :],
        str(row.count),
        f"{units.number(row.mass, 'mass'):.1f}",
    ]


def draw_table(
    sketch: Sketch, title: str, headings: Sequence[str], rows: Sequence[Sequence[str]],
    heights: Sequence[float] | None = None, widths: Sequence[float] | None = None, marks: Sequence[str] = (),
) -> tuple[list[float], list[float]]:  # fmt: skip
    """With its upper left corner at the origin. A row of one cell runs right across.

    Returns the x of its columns' edges and the y of its rows'.
    """
    letter = sketch.letter
    widths = widths or column_widths(letter, headings, rows)
    lines = max(heading.count("\n") for heading in headings)
    xs = list(accumulate(widths, initial=0.0))
    ys = [
        -y for y in accumulate([(2.4 + lines * 5 / 3) * letter, *(heights or [2.4 * letter] * len(rows))], initial=0.0)
    ]
    across = [index for index, cells in enumerate(rows, 1) if len(cells) == 1 < len(headings)]
    breaks = [0.0, *(y for index in across for y in ys[index : index + 2]), ys[-1]]
    for x in xs:
        for top, bottom in zip(breaks[::2], breaks[1::2], strict=True) if 0 < x < xs[-1] else [(0.0, ys[-1])]:
            sketch.line("tables", (x, top), (x, bottom))
    for y in ys:
        sketch.line("tables", (0, y), (xs[-1], y))
    sketch.text(title, (0, 0.8 * letter), height=sketch.look.style.text.title_height, layer="symbols")
    for index, (cells, (top, bottom)) in enumerate(zip([headings, *rows], pairwise(ys), strict=True)):
        if index in across:
            sketch.text(cells[0], (0.7 * letter, (top + bottom) / 2), (0, 0.5), layer="symbols")
            continue
        for cell, (left, right) in zip(cells, pairwise(xs), strict=True):
            if cell:
                mark = marks[index - 1] if marks and index else ""
                sketch.text(cell, ((left + right) / 2, (top + bottom) / 2), (0.5, 0.5), layer="tables", mark=mark)
    return xs, ys[1:]


def column_widths(letter: float, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> list[float]:
    return [
        max(width_of(cell, letter) for cell in column) + 1.4 * letter for column in zip(headings, *rows, strict=True)
    ]


def _totals(
    look: Look, rows: Sequence[Row], scale: float, concrete: Mapping[str, float], grades: Mapping[str, str]
) -> View:
    units, sketch, totals = look.units, Sketch(look, scale), totals_by_size(rows)
    long_unit, per = ("ft", 304.8) if units.system == "US" else ("m", 1000.0)
    cells = [
        [f"{size}{grade}", f"{length / per:.1f}", f"{units.number(mass, 'mass'):.1f}"]
        for grade in sorted(set(grades.values()))
        for size, length, mass in totals_by_size(row for row in rows if grades[row.mark] == grade)
    ]
    cells.append(["All", "", f"{units.number(sum(mass for _, _, mass in totals), 'mass'):.1f}"])
    _, ys = draw_table(sketch, "QUANTITIES", ["Size", f"Length, {long_unit}", f"Mass, {units.unit('mass')}"], cells)
    cast = {kind: volume for kind, volume in concrete.items() if kind != BLINDING}
    lines = [f"Concrete: {units.show(sum(cast.values()), 'volume')}"]
    lines += [f"in {kind}s {units.show(volume, 'volume')}" for kind, volume in cast.items() if len(cast) > 1]
    lines += [f"Blinding: {units.show(blinding, 'volume')}"] if (blinding := concrete.get(BLINDING)) else []
    sketch.text("\n".join(lines), (0, ys[-1] - 0.8 * look.letter), (0, 1))
    return sketch.finish("QUANTITIES", {row.member for row in rows}, to_scale=False)


def _divided(heights: Sequence[float], room: float, count: int) -> list[range]:
    """Into runs no taller than `room`, and as even as can be if `count` of them will do."""

    def runs(tallest: float) -> list[range]:
        starts, used = [0], 0.0
        for index, height in enumerate(heights):
            if used and used + height > tallest:
                starts, used = [*starts, index], 0.0
            used += height
        return [range(*ends) for ends in pairwise([*starts, len(heights)])]

    tallest = sum(heights) / count
    while tallest < room and len(runs(tallest)) > count:
        tallest += min(heights) / 2
    return runs(min(tallest, room))


def _draw_rows(
    sketch: Sketch, title: str, headings: Sequence[str], widths: Sequence[float],
    rows: Sequence[tuple[Row, Sequence[str], float]], members: Mapping[str, str],
) -> None:  # fmt: skip
    """Each row comes with its cells and its height. Those of each of `members` stand under its heading."""
    lines: list[tuple[Row | None, Sequence[str], float]] = []
    for name, own in groupby(rows, lambda line: line[0].member):
        if name in members:
            lines.append((None, [members[name]], _HEADING_ROW * sketch.letter))
        lines += own
    marks = [row.mark if row else "" for row, _, _ in lines]
    xs, ys = draw_table(sketch, title, headings, [one[1] for one in lines], [one[2] for one in lines], widths, marks)
    for (row, _, _), (top, bottom) in zip(lines, pairwise(ys), strict=True):
        if row and needs_letters(row.shape):
            draw_lettered(sketch, row.shape, row.mark, (xs[2], top), widths[2])
        elif row:
            _draw_shape(sketch, row, ((xs[2] + xs[3]) / 2, (top + bottom) / 2))


def schedule_views(
    look: Look, rows: Sequence[Row], tallest: float, scale: float, concrete: Mapping[str, float],
    fy: Mapping[str, float], members: Mapping[str, str] | None = None, across: float = 0.0,
) -> list[View]:  # fmt: skip
    """In as many tables as it takes, none taller than `tallest`. `scale` is for model space alone.

    `concrete` is the volume in each kind of member, and of BLINDING. `fy` is that of each mark. Where there are
    several, each size has its grade.
    `members` has a heading for each member's rows. The tables spread over the width `across` before they grow tall.
    """
    if not rows:
        return []
    letter, several = look.letter, any(row.members > 1 for row in rows)
    named = {row.member: f"{members[row.member]}: {row.members} thus" for row in rows} if members else {}
    mixed = len(set(fy.values())) > 1
    grades = {mark: f", {grade_name(value, look.units)}" * mixed for mark, value in fy.items()}
    counts = [*["Members"] * (not named), "In\neach"] * several
    mass = f"Mass,\n{look.units.unit('mass')}"
    headings = ["Mark", "Size", _SHAPE, "Inside\nbend\ndia.", "Cut\nlength", *counts, "Bars", mass]
    lines = [(row, _cells(look, row, len(counts), grades[row.mark]), _row_height(look, row)) for row in rows]
    # Close set, so that one more table stands across a sheet.
    widths = [width - 0.4 * letter for width in column_widths(letter, headings, [cells for _, cells, _ in lines])]
    widths[2] = _SKETCH_COLUMN * letter
    heading = _HEADING_ROW * letter * bool(named)
    heights = [line[2] + heading * (i == 0 or rows[i - 1].member != rows[i].member) for i, line in enumerate(lines)]
    totals, room = _totals(look, rows, scale, concrete, grades), tallest - 11 * letter - heading
    abreast = int(across / (sum(widths) + _BETWEEN_TABLES))
    least = len(_divided(heights, room, 1))
    count = max(least, min(abreast, math.ceil(sum(heights) / (_SHORTEST_TABLE * letter))))
    # Tables that take most of a sheet are each full, which leaves room for the quantities after the last.
    parts, views = _divided(heights, room, 1 if across and least >= abreast else count), []
    for number, part in enumerate(parts, 1):
        sketch, title = Sketch(look, scale), "BAR BENDING SCHEDULE" + f" ({number} OF {len(parts)})" * (len(parts) > 1)
        _draw_rows(sketch, title, headings, widths, [lines[index] for index in part], named)
        views.append(sketch.finish(title, {rows[index].member for index in part}, to_scale=False))
    return [*views, totals]
