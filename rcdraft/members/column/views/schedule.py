"""The column schedule: types across, storeys up, and a section in each cell."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from rcdraft.drafting.bars import marks_of
from rcdraft.drafting.captions import level_text
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.look import Look, forced_scale
from rcdraft.drafting.sketch import Sketch
from rcdraft.drafting.text.lettering import LINE_PITCH, width_of, wrapped
from rcdraft.members.column.views.section import draw_section, one_set_of_ties, size_text, spaced_ties
from rcdraft.members.column.views.stack import StackViews
from rcdraft.members.vertical.views import counted


def _words(look: Look, drawable: StackViews, index: int) -> str:
    cage, size = drawable.cages[index], size_text(look, drawable.profiles[index])
    bars, ties = drawable.bars_of(index), one_set_of_ties(cage)
    if not (bars and ties):
        return f"{size}\nNO BARS"
    words = counted(bars) + ("" if cage.with_role("vertical") else " from below")
    spaced = spaced_ties(look, cage)
    lines = size, look.marked(words, *marks_of(bars)), look.marked(spaced, *marks_of(ties))
    return "\n".join([*lines, *drawable.zones_text(look, index)])


def _more_lines(look: Look, stacks: Sequence[StackViews]) -> float:
    """The height that the longest words take beyond their usual three lines."""
    most = max(len(one.zones_text(look, i)) for one in stacks for i in range(len(one.cages)))
    return most * LINE_PITCH * look.letter


@dataclass(frozen=True)
class ColumnSchedule:
    """`levels` name the rows, from the lowest up: each is a name, and the z of the floor that its storeys carry."""

    stacks: tuple[StackViews, ...]
    levels: tuple[tuple[str, float], ...]

    @property
    def notes(self) -> list[str]:
        return ["Column sections are drawn as they lie on the plans. Laps and extra ties are on the elevations."]

    def suits(self, look: Look, room: XY) -> bool:
        return all(view.width <= room[0] and view.height <= room[1] for view in self.views(look, room))

    def _table(
        self, look: Look, scale: float, stacks: Sequence[StackViews], levels: Sequence[tuple[str, float]], cell: XY
    ) -> View:
        sketch, letter, (width, height) = Sketch(look, scale), look.letter, cell
        heads = ["\n".join([one.stack.name, *wrapped(one.note, letter, width - 2 * letter)]).strip() for one in stacks]
        rows = [f"Up to\n{name}\n{level_text(look.units, z)}" for name, z in levels]
        left, top = -max(width_of(text, letter) for text in rows) - 2 * letter, height * len(levels)
        head = (max(text.count("\n") for text in heads) * LINE_PITCH + 3) * letter
        for x in (left, *(width * i for i in range(len(stacks) + 1))):
            sketch.line("tables", (x, 0), (x, top + head))
        for y in (*(height * i for i in range(len(levels) + 1)), top + head):
            sketch.line("tables", (left, y), (width * len(stacks), y))
        more = _more_lines(look, self.stacks) / 2
        for row, text in enumerate(rows):
            sketch.text(text, (left / 2, height * (row + 0.5)), (0.5, 0.5))
        for place, (drawable, text) in enumerate(zip(stacks, heads, strict=True)):
            x = width * (place + 0.5)
            sketch.text(text, (x, top + head / 2), (0.5, 0.5))
            for i, storey in enumerate(drawable.stack.storeys):
                for y in (height * row for row, (_, z) in enumerate(levels) if abs(z - storey.level) < 1):
                    cage, centre = drawable.cages[i], (x, y + height / 2 + 3 * letter + more)
                    draw_section(sketch, drawable.profiles[i], cage, drawable.bars_of(i), storey.soffit - 1, centre)
                    sketch.text(_words(look, drawable, i), (x, y + 3.5 * letter + more), (0.5, 0.5))
        return sketch.finish("COLUMN SCHEDULE", [storey.name for one in stacks for storey in one.stack.storeys])

    def views(self, look: Look, room: XY) -> list[View]:
        letter, largest = look.letter, max(max(profile.sides) for one in self.stacks for profile in one.profiles)
        scale = forced_scale(look.usual("section"), (largest, 36.0))
        widest = max(width_of(_words(look, one, i), letter) for one in self.stacks for i in range(len(one.cages)))
        cell = max(largest / scale, widest) + 3 * letter, largest / scale + 10 * letter + _more_lines(look, self.stacks)
        across, up = (max(1, int((room[axis] - 22 * letter) // cell[axis])) for axis in (0, 1))
        return [
            self._table(look, scale, self.stacks[i : i + across], self.levels[j : j + up], cell)
            for i in range(0, len(self.stacks), across)
            for j in range(0, len(self.levels), up)
        ]
