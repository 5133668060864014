"""One view while it is being drawn. Lines go down at once; text waits until all of them are known."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

import shapely

from rcdraft.drafting import geometry
from rcdraft.drafting.drawing import (
    XY,
    Circle,
    Dimension,
    Entity,
    Hatch,
    Leader,
    Linetype,
    Path,
    Pattern,
    Text,
    Vertex,
    View,
    ViewKind,
)
from rcdraft.drafting.look import Look
from rcdraft.drafting.placing import Room, outwards
from rcdraft.drafting.text.lettering import box_of, width_of, wrapped

Spot = tuple[XY, XY]  # where a text stands, and its anchor
Reach = tuple[XY, XY]  # what a leader points at, and its elbow
_SHOULDER, _PADDING = 2.0, 1.5
_PATIENCE = 900
_MOST_SHEETS = 99


class Sketch:
    """Coordinates are the paper's; `at` gives them for a point at true size."""

    def __init__(self, look: Look, scale: float, apart: float = 0.0) -> None:
        """Placed texts keep `apart` from those beside them."""
        self.look, self.scale, self.letter, self._apart = look, scale, look.letter, apart
        self.entities: list[Entity] = []
        self._obstacles: list[shapely.Geometry] = []
        self._fixed: list[Text] = []
        self._waiting: list[tuple[int, Callable[[Room], None]]] = []

    def at(self, x: float, y: float) -> XY:
        return x / self.scale, y / self.scale

    def path(
        self, layer: str, vertices: Sequence[Vertex], closed: bool = False, linetype: Linetype = "solid", mark: str = ""
    ) -> None:
        path = Path(layer, tuple(vertices), closed, linetype, mark)
        self.entities.append(path)
        self._obstacles.append(shapely.LineString(geometry.chords(path)))

    def line(self, layer: str, *points: XY, closed: bool = False, linetype: Linetype = "solid", mark: str = "") -> None:
        self.path(layer, geometry.straight(points), closed, linetype, mark)

    def rectangle(self, layer: str, a: XY, b: XY, linetype: Linetype = "solid") -> None:
        self.line(layer, a, (b[0], a[1]), b, (a[0], b[1]), closed=True, linetype=linetype)

    def break_line(self, a: XY, b: XY) -> None:
        self.line("dimensions", *geometry.break_line(a, b))

    def circle(self, layer: str, centre: XY, radius: float, filled: bool = False, mark: str = "") -> None:
        self.entities.append(Circle(layer, centre, radius, filled, mark))
        self._obstacles.append(shapely.Point(centre).buffer(radius * 1.02, quad_segs=4))

    def hatch(self, outline: Sequence[XY], pattern: Pattern, layer: str = "hatch") -> None:
        self.entities.append(Hatch(layer, tuple(outline), pattern))
        self._obstacles.append(shapely.Polygon(outline))

    def keep_clear(self, a: XY, b: XY) -> None:
        """No placed text will enter this rectangle."""
        self._obstacles.append(shapely.box(*a, *b))

    def keep_clear_of(self, outline: Sequence[XY]) -> None:
        self._obstacles.append(shapely.Polygon(outline))

    def text(
        self,
        text: str,
        at: XY,
        anchor: XY = (0, 0),
        height: float | None = None,
        layer: str = "text",
        angle: float = 0,
        mark: str = "",
    ) -> None:
        """Exactly here: the caller has made room for it."""
        self._fixed.append(Text(layer, text, at, height or self.letter, anchor, angle, mark))

    def level(self, words: str, at: XY, way: int = 1) -> None:
        """A level's triangle, with its point `at`, and the words to the right of it, or to the left if `way` is -1."""
        (x, y), size = at, self.letter
        self.hatch([(x, y), (x + 0.6 * size, y + size), (x - 0.6 * size, y + size)], "solid", "symbols")
        self.label(words, [((x + way * 1.2 * size, y + rise * size), ((1 - way) / 2, 0)) for rise in (0.3, 1.3, -1.4)])

    def bubble(self, label: str, centre: XY) -> None:
        self.circle("grid", centre, self.bubble_radius(label))
        self.text(label, centre, (0.5, 0.5), self.letter * 1.2, "symbols")

    def bubble_radius(self, label: str = "") -> float:
        return max(1.6 * self.letter, width_of(label, self.letter * 1.2) / 2 + 0.7 * self.letter)

    def label(
        self,
        text: str,
        spots: Sequence[Spot],
        mark: str = "",
        angle: float = 0,
        height: float | None = None,
        layer: str = "text",
    ) -> None:
        """At the first free spot, or else as near to the first as there is room."""
        options = [Text(layer, text, at, height or self.letter, anchor, angle, mark) for at, anchor in spots]
        self._waiting.append((1, lambda room: self.entities.append(self._settle(room, options))))

    def section_mark(self, letter: str, spots: Sequence[Spot], title: str) -> None:
        """With room under it for the number of the sheet that will have the view of this title."""
        sheets = self.look.style.sheets
        longest = f"{letter}\n{sheets.prefix}{'0' * len(str(sheets.first_number + _MOST_SHEETS))}"
        options = [Text("symbols", longest, at, self.letter, anchor, refers=title) for at, anchor in spots]

        def place(room: Room) -> None:
            text = self._settle(room, options)
            self._obstacles.append(shapely.box(*box_of(text, 0.5)))
            self.entities.append(replace(text, text=letter))

        self._waiting.append((1, place))

    def _settle(self, room: Room, options: Sequence[Text]) -> Text:
        first = options[0]
        nearby = (replace(first, at=(first.at[0] + dx, first.at[1] + dy)) for dx, dy in outwards(self.letter / 2))
        text = next(option for option in chain(options, nearby) if room.is_free(option))
        room.take(text)
        return text

    def dimension(self, a: XY, b: XY, line: float, upright: bool = False, prefix: str = "") -> None:
        """Between two points, along x with its line at y = `line`; or along y if `upright`."""
        ends = (a, b) if a[upright] <= b[upright] else (b, a)
        low, high = ends[0][upright], ends[1][upright]
        shown = prefix + self.look.units.length((high - low) * self.scale)
        self._obstacles += [shapely.LineString(stroke) for stroke in geometry.dimension_strokes(ends, line, upright)]
        width, up, middle = width_of(shown, self.letter), -1 if upright else 1, (low + high) / 2
        near, far = 0.86 * self.letter, self.letter / 2 + geometry.EXTENSION_OVERSHOOT + 1.0
        spare = (high - low - width) / 2 - 1
        inside = [middle + spare * share for share in (0, -0.25, 0.25, -0.5, 0.5, -0.75, 0.75, -1, 1) if spare > 0]
        outside = [high + width / 2 + 1.6, low - width / 2 - 1.6]
        away = 1 if line >= ends[0][not upright] else -1
        places = [(along, up * near) for along in inside] + [(along, -up * near) for along in inside]
        places += [
            (middle, away * far),
            *((along, up * near) for along in outside),
            *((along, 0.0) for along in outside),
        ]
        places += [(along, -up * near) for along in outside]
        options = [
            Text(
                "dimensions",
                shown,
                (line + off, along) if upright else (along, line + off),
                self.letter,
                (0.5, 0.5),
                90 * upright,
            )
            for along, off in places
        ]

        def place(room: Room) -> None:
            self.entities.append(Dimension(ends, line, upright, prefix, self._settle(room, options)))

        # Those that fit between their own ticks have first claim to that place.
        self._waiting.append((0 if inside else 2, place))

    def callout(
        self, text: str, reaches: Sequence[Reach], mark: str = "", spots: Sequence[Spot] = (), layer: str = "text",
        angle: float = 0,
    ) -> None:  # fmt: skip
        """With a leader along the first of `reaches` that is clear; without one, at `angle`, if a spot is free."""

        def options() -> Iterator[tuple[Text, tuple[XY, ...]]]:
            yield from ((Text(layer, text, at, self.letter, anchor, angle, mark), ()) for at, anchor in spots)
            targets = list(dict.fromkeys(target for target, _ in reaches))[:6]
            further = ((t, (t[0] + dx, t[1] + dy)) for dx, dy in outwards(1.5 * self.letter) for t in targets)
            for target, (x, y) in chain(reaches, further):
                way = 1 if x >= target[0] else -1
                words = Text(layer, text, (x + way * (_SHOULDER + 0.8), y), self.letter, ((1 - way) / 2, 0.5), 0, mark)
                yield words, (target, (x, y), (x + way * _SHOULDER, y))

        def place(room: Room) -> None:
            for words, leader in islice(options(), len(spots) + len(reaches) + _PATIENCE):
                if room.is_free(words) and (not leader or room.is_clear(leader)):
                    room.take(words, leader)
                    self.entities += [Leader(layer, leader, mark), words] if leader else [words]
                    return
            # Hemmed in by other leaders, it stands as near as it can without one.
            self.entities.append(
                self._settle(room, [Text(layer, text, reaches[0][0], self.letter, (0.5, 0.5), 0, mark)])
            )

        # One that may need no leader has first claim to its own place.
        self._waiting.append((1 if spots else 3, place))

    def _bounds(self) -> tuple[float, float, float, float]:
        texts = [e.text if isinstance(e, Dimension) else e for e in self.entities if isinstance(e, Text | Dimension)]
        leaders = [shapely.LineString(e.points) for e in self.entities if isinstance(e, Leader)]
        shapes = [*self._obstacles, *leaders, *(shapely.box(*box_of(text, 0.5)) for text in texts)]
        x0, y0, x1, y1 = shapely.total_bounds(shapes).tolist()
        return x0, y0, x1, y1

    def _caption(self, title: str, notes: Iterable[str]) -> float:
        """Returns the height of the notes."""
        x0, y0, x1, _ = self._bounds()
        size, middle = self.look.style.text.title_height, (x0 + x1) / 2
        room = max(x1 - x0, 28 * self.letter)
        y = y0 - self.letter
        for line in wrapped(title, size, room):
            self.entities.append(Text("symbols", line, (middle, y - size), size, (0.5, 0)))
            y -= size * 1.5
        half = min(room, width_of(title, size)) / 2
        self.line("symbols", (middle - half, y), (middle + half, y))
        rule = y
        for line in (line for note in notes for line in wrapped(note, self.letter, room)):
            y -= self.letter * 5 / 3
            self.entities.append(Text("text", line, (middle, y), self.letter, (0.5, 0)))
        return rule - y

    def finish(
        self, title: str, members: Iterable[str] = (), notes: Sequence[str] = (), to_scale: bool = True,
        kind: ViewKind = "",
    ) -> View:  # fmt: skip
        """A view that is to scale is captioned with its title, its scale and `notes`."""
        room = Room(self._obstacles, self._apart)
        for text in self._fixed:
            room.take(text)
        self.entities += self._fixed
        for _, place in sorted(self._waiting, key=lambda waiting: waiting[0]):
            place(room)
        under = self._caption(title, [f"Scale {self.look.scale_name(self.scale)}", *notes]) if to_scale else 0.0
        x0, y0, x1, y1 = self._bounds()
        bounds = x0 - _PADDING, y0 - _PADDING, x1 + _PADDING, y1 + _PADDING
        return View(title, self.scale, tuple(self.entities), bounds, frozenset(members), to_scale, "", kind, under)


class Tiers:
    """Hands out rows so that stretches which overlap never share one."""

    def __init__(self) -> None:
        self._rows: list[list[XY]] = []

    def __len__(self) -> int:
        return len(self._rows)

    def row_for(self, low: float, high: float) -> int:
        for index, row in enumerate(self._rows):
            if all(high <= start + 1e-6 or low >= end - 1e-6 for start, end in row):
                row.append((low, high))
                return index
        self._rows.append([(low, high)])
        return len(self._rows) - 1
