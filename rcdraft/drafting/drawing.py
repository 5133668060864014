"""A drawing in no file format. Every coordinate is in millimetres on paper, y up."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from rcdraft.project.styles.style import Style
from rcdraft.units import Units

XY = tuple[float, float]
Vertex = tuple[float, float, float]  # x, y, and the bulge of the arc to the next vertex
Bounds = tuple[float, float, float, float]
Linetype = Literal["solid", "dashed", "centre"]
ViewKind = Literal["", "framing plan", "plan", "top plan", "elevation", "section"]
Pattern = Literal["solid", "masonry", "earth"]
DASHES: dict[Linetype, tuple[float, ...]] = {"solid": (), "dashed": (3.0, 1.5), "centre": (9.0, 1.5, 1.5, 1.5)}
HATCH_LINES: dict[Pattern, tuple[tuple[float, float], ...]] = {  # angle and spacing of each family
    "solid": (),
    "masonry": ((45.0, 2.0),),
    "earth": ((45.0, 2.5), (135.0, 2.5)),
}


@dataclass(frozen=True)
class Path:
    """`layer` is a key of the style's layers. `mark` is that of the bar shown, if one is."""

    layer: str
    vertices: tuple[Vertex, ...]
    closed: bool = False
    linetype: Linetype = "solid"
    mark: str = ""


@dataclass(frozen=True)
class Circle:
    layer: str
    centre: XY
    radius: float
    filled: bool = False
    mark: str = ""


@dataclass(frozen=True)
class Hatch:
    layer: str
    outline: tuple[XY, ...]
    pattern: Pattern


@dataclass(frozen=True)
class Text:
    """`height` is of the capitals. `anchor` is the share of the width and height that lies left of and below `at`.

    A section's mark has the title of the view that it `refers` to, and gets the number of that sheet as a second line.
    """

    layer: str
    text: str
    at: XY
    height: float
    anchor: XY = (0.0, 0.0)
    angle: float = 0.0
    mark: str = ""
    refers: str = ""


@dataclass(frozen=True)
class Leader:
    """From its arrow to its text."""

    layer: str
    points: tuple[XY, ...]
    mark: str = ""


@dataclass(frozen=True)
class Dimension:
    """Of the distance between `ends` along x, or along y if `upright`. Its line lies at the other coordinate `line`.

    Its text is `prefix` and then the measurement.
    """

    ends: tuple[XY, XY]
    line: float
    upright: bool
    prefix: str
    text: Text


Entity = Path | Circle | Hatch | Text | Leader | Dimension


@dataclass(frozen=True, eq=False)
class View:
    """True size is `scale` times the paper's. `members` names those shown; a table is not `to_scale`.

    In a building's set, a drawable's views of one `family` are kept together. `kind` says what a view is,
    whatever its title, to those that look for one. `under_title` is the height of its caption's notes.
    """

    title: str
    scale: float
    entities: tuple[Entity, ...]
    bounds: Bounds
    members: frozenset[str] = frozenset()
    to_scale: bool = True
    family: str = ""
    kind: ViewKind = ""
    under_title: float = 0.0

    @property
    def width(self) -> float:
        return self.bounds[2] - self.bounds[0]

    @property
    def height(self) -> float:
        return self.bounds[3] - self.bounds[1]


@dataclass(frozen=True)
class Placed:
    """A view with its lower left corner at `at` on the sheet."""

    view: View
    at: XY

    @property
    def shift(self) -> XY:
        return self.at[0] - self.view.bounds[0], self.at[1] - self.view.bounds[1]


@dataclass(frozen=True)
class Sheet:
    """`frame` is the same on every sheet; `fields` fill it in, by tag; `stamp` is there if a member shown fails."""

    number: str
    title: str
    size: XY
    views: tuple[Placed, ...]
    frame: tuple[Entity, ...]
    fields: tuple[tuple[str, Text], ...]
    stamp: tuple[Entity, ...]


@dataclass(frozen=True)
class Drawing:
    name: str
    style: Style
    units: Units
    sheets: tuple[Sheet, ...]
