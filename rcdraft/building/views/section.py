"""One section through the whole building, cut from its members' concrete."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from rcdraft.cage.model import Solid
from rcdraft.drafting import geometry
from rcdraft.drafting.captions import level_text
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.look import Look, forced_scale, largest_scale
from rcdraft.drafting.sketch import Sketch
from rcdraft.members.floor.views.plan import Plan
from rcdraft.report import Member
from rcdraft.structure.floor import Floor

_LETTER = "X"
_TITLE = f"BUILDING SECTION {_LETTER}-{_LETTER}"
_INTO_THE_BAY = 0.23  # clear of the labels at its middle
_LETTERS_BESIDE, _LETTERS_BELOW = 30, 24
_NEAREST_FIRST = "column", "beam", "footing", "slab"


@dataclass(frozen=True)
class Cut:
    """It runs along `axis`, `at` that place across it, and looks towards the grid line `line`, which lies at `far`."""

    axis: int
    at: float
    line: int
    far: float

    def mark(self, plan: Plan) -> None:
        """Both its ends, on a plan that it passes through."""
        sketch, letter, (low, high) = plan.sketch, plan.sketch.letter, plan.window.ends(1 - self.axis)
        across, way = self.at / sketch.scale, 1 if self.far > self.at else -1

        def point(along: float, aside: float) -> XY:
            return (across + way * aside, along) if self.axis else (along, across + way * aside)

        for out, end in zip((-1, 1), plan.window.ends(self.axis), strict=True) if low < self.at < high else ():
            start = (end + out * plan.beyond) / sketch.scale + out * 0.4 * letter
            bend = start + out * 1.6 * letter
            sketch.line("symbols", point(start, 0), point(bend, 0), point(bend, 1.3 * letter))
            sketch.hatch(geometry.arrowhead(point(bend, 2 * letter), point(bend, 0), letter), "solid", "symbols")
            if out < 0:  # among the grid's dimensions there is room for the letter alone
                spots = [(point(bend, aside * letter), (0.5, 0.5)) for aside in (-1.3, 3.2)]
                sketch.label(_LETTER, spots, layer="symbols")
            else:
                places = (0.2, -2.8), (1.2, -2.8), (2.8, 0.0), (2.8, -1.5), (1.2, 4.8)
                spots = [(point(bend + more * letter, aside * letter), (0.5, 0.5)) for more, aside in places]
                sketch.section_mark(_LETTER, spots, _TITLE)


def cut_through(floors: Sequence[Floor]) -> Cut:
    """The short way across, through the bay with the most slab, towards the most columns. The grid reads rightwards."""
    lines = floors[0].grid.lines
    axis = int(floors[0].grid.extent(1) <= floors[0].grid.extent(0))
    across = lines[1 - axis]

    def shown(bay: int) -> tuple[int, int, float]:
        cells = sum(cell[1 - axis] == bay for floor in floors for cell in floor.panel_at)
        columns = sum(node[1 - axis] == bay + 1 - axis for floor in floors for node in floor.columns)
        return cells, columns, -abs(bay + 1 - axis - (len(across) - 1) / 2)

    bay = max(range(len(across) - 1), key=shown)
    line, behind = bay + 1 - axis, bay + axis
    return Cut(axis, across[line] + _INTO_THE_BAY * (across[behind] - across[line]), line, across[line])


def _merged(shapes: Iterable[BaseGeometry]) -> BaseGeometry:
    return shapely.union_all(list(shapes), grid_size=0.1)


def _outline(sketch: Sketch, layer: str, shape: BaseGeometry, hidden: BaseGeometry) -> None:
    if not shape.is_empty:
        lines = shape.boundary.difference(hidden.buffer(0.2, join_style="mitre"))
        for line in shapely.get_parts(shapely.line_merge(lines)):
            sketch.line(layer, *(sketch.at(x, y) for x, y in line.simplify(0.2).coords))


@dataclass(frozen=True, eq=False)
class BuildingSection:
    """The cages of `members` are trimmed at their joints, and hold the walls."""

    floors: Sequence[Floor]
    members: Sequence[Member]
    cut: Cut
    notes: Sequence[str] = ()

    def _extent(self, axis: int) -> XY:
        ends = [end for member in self.members if member.cage.solids for end in member.cage.extent(axis)]
        ends += [0.0, self.floors[-1].z if axis == 2 else self.floors[0].grid.lines[axis][-1]]
        return min(ends), max(ends)

    def _fits(self, look: Look, room: XY, share: float) -> list[XY]:
        sides = (high - low for low, high in map(self._extent, (self.cut.axis, 2)))
        paper = share * room[0] - _LETTERS_BESIDE * look.letter, share * room[1] - _LETTERS_BELOW * look.letter
        return list(zip(sides, paper, strict=True))

    def suits(self, look: Look, room: XY) -> bool:
        return largest_scale(look.style.scales.plan, *self._fits(look, room, 1.0)) is not None

    def _solids(self, material: str, kind: str | None = None) -> Iterator[Solid]:
        for member in (member for member in self.members if kind in (None, member.kind)):
            yield from (s for s in member.cage.solids if s.material == material and (s.own or material != "concrete"))

    def _sliced(self, solids: Iterable[Solid]) -> Iterator[shapely.Polygon]:
        axis, at = self.cut.axis, self.cut.at
        for solid in (s for s in solids if s.extent(1 - axis)[0] <= at < s.extent(1 - axis)[1]):
            yield from solid.section(axis, at)

    def _beyond(self, solids: Iterable[Solid]) -> Iterator[shapely.Polygon]:
        """As far as the next grid line."""
        axis, (near, far) = self.cut.axis, sorted((self.cut.at, self.cut.far))
        for solid in (s for s in solids if s.extent(1 - axis)[0] <= far and s.extent(1 - axis)[1] >= near):
            yield shapely.box(solid.extent(axis)[0], solid.z[0], solid.extent(axis)[1], solid.z[1])

    def _draw_members(self, sketch: Sketch) -> None:
        nearer: BaseGeometry = shapely.Polygon()
        for material, layer in (("concrete", "slab_concrete"), ("masonry", "walls")):
            pieces = list(self._sliced(self._solids(material)))
            for piece in pieces:
                corners = [sketch.at(x, y) for x, y in piece.exterior.coords[:-1]]
                sketch.hatch(corners, "solid" if material == "concrete" else "masonry")
            _outline(sketch, layer, _merged(pieces), nearer)
            nearer = _merged([nearer, *pieces])
        further = [(f"{kind}_concrete", self._solids("concrete", kind)) for kind in _NEAREST_FIRST]
        for layer, solids in (*further, ("walls", self._solids("masonry"))):
            shape = _merged(self._beyond(solids))
            _outline(sketch, layer, shape, nearer)
            nearer = _merged([nearer, shape])

    def _name_members(self, sketch: Sketch) -> None:
        """Each that is cut, or seen beyond: a slab over itself, and the rest under or beside."""
        for member in self.members:
            own = [solid for solid in member.cage.solids if solid.own and solid.material == "concrete"]
            shape = _merged(self._sliced(own))
            if shape.is_empty and member.kind != "slab":
                shape = _merged(self._beyond(own))
            for part in sorted(shapely.get_parts(shape), key=lambda part: -part.area)[: not shape.is_empty]:
                (x0, y0), (x1, y1), gap = sketch.at(*part.bounds[:2]), sketch.at(*part.bounds[2:]), sketch.letter / 2
                along = [x0 + (x1 - x0) * share for share in (0.5, 0.35, 0.65, 0.2, 0.8)]
                beside = [((x1 + gap, (y0 + y1) / 2), (0, 0.5)), ((x0 - gap, (y0 + y1) / 2), (1, 0.5))]
                under = [((x, y0 - gap), (0.5, 1)) for x in along] + [((x1 + gap, y0 - gap), (0, 1))]
                spots = {"slab": [((x, y1 + gap), (0.5, 0)) for x in along], "beam": under}.get(member.kind, beside)
                target = part.representative_point().coords[0]
                x, y = sketch.at(*target)
                reaches = [((x, y), (x + way * 6 * gap, y - 6 * gap)) for way in (1, -1)]
                sketch.callout(member.name, reaches, spots=spots)

    def _draw_levels(self, sketch: Sketch, left: float, right: float) -> None:
        letter, undersides = sketch.letter, sorted(solid.z[0] for solid in self._solids("concrete", "footing"))
        levels = [("Underside of footings", z) for z in undersides[:1]]
        levels += [("Ground floor", 0.0), *((floor.name, floor.z) for floor in self.floors if not floor.is_ground)]
        for name, z in levels:
            y, x = z / sketch.scale, right + 2.5 * letter
            sketch.line("grid", (right + 1 if z else left - letter, y), (x + letter, y), linetype="centre")
            sketch.level(f"{level_text(sketch.look.units, z)} {name}", (x, y))
        heights = [z / sketch.scale for _, z in levels]
        for low, high in pairwise(heights):
            sketch.dimension((left, low), (left, high), left - 3 * letter, upright=True)
        if sum(not floor.is_ground for floor in self.floors) > 1:
            sketch.dimension((left, 0), (left, heights[-1]), left - 6 * letter, upright=True)

    def _draw_grid(self, sketch: Sketch, bottom: float, top: float) -> None:
        """A line too near to the last for a bubble of its own is left out."""
        grid, letter, places = self.floors[0].grid, sketch.letter, list[float]()
        for index in grid.main(self.cut.axis):
            at = grid.lines[self.cut.axis][index]
            x, label, end = at / sketch.scale, grid.label(self.cut.axis, index), bottom - 5.5 * letter
            if not places or x - places[-1] > 2.1 * sketch.bubble_radius(label):
                places.append(x)
                sketch.line("grid", (x, end), (x, top + letter), linetype="centre")
                sketch.bubble(label, (x, end - sketch.bubble_radius(label)))
        for low, high in pairwise(places):
            sketch.dimension((low, bottom - letter), (high, bottom - letter), bottom - 3.5 * letter)

    def views(self, look: Look, room: XY) -> list[View]:
        scales = look.style.scales.plan
        scale = largest_scale(scales, *self._fits(look, room, 0.35))
        sketch = Sketch(look, scale or forced_scale(scales[-1:], *self._fits(look, room, 1.0)))
        (left, right), (bottom, top) = (sketch.at(*self._extent(axis)) for axis in (self.cut.axis, 2))
        self._draw_members(sketch)
        self._name_members(sketch)
        self._draw_levels(sketch, left, right)
        self._draw_grid(sketch, bottom, top)
        line = self.floors[0].grid.label(1 - self.cut.axis, self.cut.line)
        note = f"Looking towards line {line}. Cut concrete is filled. Floor levels are to the top of the slab."
        is_founded = any(member.kind == "footing" for member in self.members)
        notes = [note, *["The walls' foundations are by others."] * bool(self.floors[0].walls and not is_founded)]
        return [sketch.finish(_TITLE, {m.name for m in self.members}, notes)]
