"""Sections cut from a column's cage, and the column schedule that sets them out by type and storey."""

from __future__ import annotations

import math
from collections.abc import Sequence

from rcdraft.cage.model import BarSet, Cage
from rcdraft.drafting.bars import CutBar, cut, draw_cut, draw_hoop, marks_of
from rcdraft.drafting.drawing import View
from rcdraft.drafting.look import Look
from rcdraft.drafting.sketch import Sketch
from rcdraft.members.column.problem import AT_FOOT
from rcdraft.members.vertical.views import counted
from rcdraft.structure.profile import Profile


def size_text(look: Look, profile: Profile) -> str:
    sides = [look.units.size(side) for side in profile.sides]
    return f"{sides[0]} dia." if profile.round else " x ".join(sides)


def one_set_of_ties(cage: Cage) -> list[BarSet]:
    ties = cage.with_role("tie")
    return [bars for bars in ties if bars.rules == ties[0].rules]


def spaced_ties(look: Look, cage: Cage) -> str:
    """`Ø8 @ 200`; with closer zones at the ends, `Ø8 @ 100/200`."""
    first, *others = cage.with_role("tie")
    words = look.spaced(first.size, first.spacing or 0)
    closer = next((bars.spacing for bars in others if bars.rules[0] == AT_FOOT), None)
    shown = look.units.size(first.spacing or 0)
    return f"{look.units.size(closer)}/{shown}".join(words.rsplit(shown, 1)) if closer else words


def draw_section(
    sketch: Sketch, profile: Profile, cage: Cage, sets: Sequence[BarSet], z: float, centre: tuple[float, float] = (0, 0)
) -> None:
    """`centre` is on the paper."""
    (x, y), (a, b) = centre, sketch.at(profile.sides[0] / 2, profile.sides[1] / 2)
    if profile.round:
        sketch.circle("column_concrete", centre, a)
    else:
        sketch.rectangle("column_concrete", (x - a, y - b), (x + a, y + b))
    sketch.keep_clear((x - a, y - b), (x + a, y + b))
    shift = x * sketch.scale, y * sketch.scale, 0.0
    for tie in one_set_of_ties(cage):
        draw_hoop(sketch, "column_ties", tie, (0, 1), shift)
    for bar in cut(sets, 2, z):
        draw_cut(sketch, "column_bars", CutBar(bar.bars, (bar.at[0] + shift[0], bar.at[1] + shift[1])))


def column_section(
    look: Look, scale: float, name: str, letter: str, profile: Profile, cage: Cage, starters: Sequence[BarSet], z: float
) -> View:
    sketch, step, own = Sketch(look, scale), 2.9 * look.letter, cage.with_role("vertical")
    a, b = sketch.at(profile.sides[0] / 2, profile.sides[1] / 2)
    draw_section(sketch, profile, cage, [*own, *starters], z)
    edge, ties = 0.0 if profile.round else b, one_set_of_ties(cage)
    sketch.dimension((-a, -edge), (a, -edge), -b - step)
    if not profile.round:
        sketch.dimension((-a, -b), (-a, b), -a - step, upright=True)
    hoop = float(ties[0].line[:, 0].max()) + ties[0].size.radius
    for sets, words, way in ((own, "", 1), (starters, " from below", -1 if own else 1)):
        if found := list(cut(sets, 2, z)):
            target = sketch.at(*max(found, key=lambda bar: bar.at[0] + way * bar.at[1]).at)
            lapped = [bars for bars in sets if any(bar.bars is bars for bar in found)]
            elbow = a + 2 * look.letter, way * (b + 0.5 * look.letter)
            sketch.callout(look.marked(counted(lapped) + words, *marks_of(lapped)), [(target, elbow)])
    text = look.marked(spaced_ties(look, cage), ties[0].mark)
    text += (
        "\n" + look.marked(f"{len(ties) - 1} cross-tie" + "s" * (len(ties) > 2), *marks_of(ties[1:]))
        if ties[1:]
        else ""
    )
    rise = 0.0 if profile.round else b / 3
    sketch.callout(text, [((hoop / scale, rise), (a + 2 * look.letter, rise / 2))], ties[0].mark)
    outermost = max(math.hypot(x, y) if profile.round else x for x, y, _ in ties[0].line.tolist())
    cover = f"Cover to ties {look.units.show(profile.sides[0] / 2 - outermost - ties[0].size.radius)}."
    return sketch.finish(f"{name}: SECTION {letter}-{letter}", [name], [cover], kind="section")
