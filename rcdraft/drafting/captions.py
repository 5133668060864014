"""Words that the views of several kinds of member share."""

from __future__ import annotations

import re

from rcdraft.aci318.code import Materials
from rcdraft.drafting.look import Look
from rcdraft.units import Units

NO_BARS = "NO BARS COULD BE DESIGNED: see the failed checks."
SEE_THE_SHEET_LIST = "For the details of its beams and joints, see the sheet list."


def strengths(m: Materials) -> str:
    return f"f'c = {m.units.show(m.fc, 'stress')}, fy = {m.units.show(m.fy, 'stress')}"


def grid_place(place: str) -> str:
    """`B1` as `B/1`, and `A1:A3` as `A/1 to A/3`, so that no point of the grid reads like a member's name.

    Three or more in a row, `A1+A2+A3`, are named by their ends.
    """
    if re.fullmatch(r"([A-Z]+)\d+(\+\1\d+){2,}|[A-Z]+(\d+)(\+[A-Z]+\3){2,}", place):
        place = re.sub(r"\+.*\+", ":", place)
    return re.sub(r"\b([A-Z]+)(\d+)\b", r"\1/\2", place).replace(":", " to ")


def typical(look: Look, title: str) -> str:
    return f"{look.style.wording.typical} {title}"


def part_of(number: int, count: int) -> str:
    """What follows the title of a view that is divided. The review page finds elevations by it."""
    return f", PART {number} OF {count}" if count > 1 else ""


def whole_of(title: str) -> str:
    """The title that the parts of a divided view share. Another view has none."""
    return title.rpartition(", PART ")[0]


def level_text(units: Units, z: float) -> str:
    """From the ground floor: `+3.000` in metres, or `+12'-0"`."""
    sign = "±" if abs(z) < 0.5 else "+" if z > 0 else "-"
    if units.system == "SI":
        return f"{sign}{abs(z) / 1000:.3f}"
    length = units.length(abs(z))
    return sign + (length if "'" in length else f"0'-{length}")
