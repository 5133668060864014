"""The tables on the first sheet of a building's set: its sheets, and the laps and hooks of the sizes used."""

from __future__ import annotations

from collections.abc import Sequence

from rcdraft.aci318 import anchorage
from rcdraft.aci318.anchorage import rounded_lap
from rcdraft.aci318.code import Materials
from rcdraft.drafting.drawing import View
from rcdraft.drafting.look import Look
from rcdraft.drafting.schedule import draw_table
from rcdraft.drafting.sketch import Sketch
from rcdraft.drafting.text.lettering import width_of
from rcdraft.rebar import BarSize

_TITLE_WIDTH, _NUMBER_WIDTH = 64, 7  # in letters


def _shortened(text: str, height: float, width: float) -> str:
    while width_of(text, height) > width:
        text = text.removesuffix("...")[:-1] + "..."
    return text


def sheet_list(look: Look, sheets: Sequence[tuple[str, str]], tallest: float, scale: float) -> list[View]:
    """From numbers and titles. Its size depends on the number of sheets alone."""
    letter, views = look.letter, []
    most = max(1, int(tallest / (2.4 * letter)) - 4)
    for start in range(0, len(sheets), most):
        rows = [
            (number, _shortened(title, letter, (_TITLE_WIDTH - 2) * letter))
            for number, title in sheets[start : start + most]
        ]
        sketch, title = Sketch(look, scale), "SHEET LIST" + " (CONTINUED)" * bool(start)
        draw_table(sketch, title, ("Sheet", "Title"), rows, widths=(_NUMBER_WIDTH * letter, _TITLE_WIDTH * letter))
        views.append(sketch.finish(title, to_scale=False))
    return views


def laps_and_hooks(look: Look, m: Materials, sizes: Sequence[BarSize], scale: float) -> View:
    units, sketch = look.units, Sketch(look, scale)

    def row(size: BarSize) -> list[str]:
        laps = (rounded_lap(units, anchorage.tension_lap(m, size, top)) for top in (False, True))
        lengths = (
            *laps,
            anchorage.hook_height(m.code, size, 90),
            anchorage.hook_extension(m.code, size, 180),
            anchorage.bend_diameter(size),
        )
        return [str(size), *map(units.length, lengths)]

    headings = (
        "Size",
        "Class B lap",
        "Class B lap,\ntop bars",
        "90° hook,\nout to out",
        "180° hook,\nstraight tail",
        "Inside bend\ndiameter",
    )
    _, ys = draw_table(sketch, "LAPS AND HOOKS", headings, list(map(row, sizes)))
    note = (
        "By Table 25.4.2.3, for the project's f'c and fy."
        f" Top bars have over {units.show(m.code.length(12, 300))} of concrete"
        "\ncast below them. A lap that is dimensioned in a detail governs, even where it is shorter:"
        "\nit is class B too, worked out for the cover and spacing of its own bars (25.4.2.4)."
    )
    sketch.text(note, (0, ys[-1] - 0.8 * look.letter), (0, 1))
    return sketch.finish("LAPS AND HOOKS", to_scale=False)
