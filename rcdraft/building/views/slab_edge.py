"""A typical section through a slab's edge, cut from the building where its most used edge bar lies."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.affinity import affine_transform
from shapely.geometry.base import BaseGeometry

from rcdraft.cage.bends import Point
from rcdraft.cage.layers import at_positions, axis_of, extent_of, positions_of
from rcdraft.cage.model import BarSet
from rcdraft.drafting.bars import CutBar, cut, draw_cut
from rcdraft.drafting.captions import typical
from rcdraft.drafting.drawing import View
from rcdraft.drafting.look import Look, forced_scale
from rcdraft.drafting.projection import Sight, draw_seen, seen_bars
from rcdraft.drafting.sketch import Sketch
from rcdraft.report import Member

_INWARDS, _OUTWARDS, _DOWN = 650.0, 100.0, 380.0  # how much is shown, from the top bar's end
_HALF_A_SPACING = 300.0
_CLEAR = 40.0  # of a break line


@dataclass(frozen=True)
class _Edge:
    """A top bar of `slab` is hooked at `end`, and runs from there the way `way` along `axis`."""

    slab: Member
    bars: BarSet
    axis: int
    way: int
    end: Point

    def concrete(self, members: Sequence[Member], material: str) -> BaseGeometry:
        """With the bar's end at the origin, and the slab to its right."""
        at = self.end[1 - self.axis]
        solids = (
            s for m in members for s in m.cage.solids if s.material == material and s.own == (material != "masonry")
        )
        crossed = (s for s in solids if s.extent(1 - self.axis)[0] <= at < s.extent(1 - self.axis)[1])
        whole = shapely.union_all([piece for solid in crossed for piece in solid.section(self.axis, at)], grid_size=0.1)
        return affine_transform(whole, [self.way, 0, 0, 1, -self.way * self.end[self.axis], -self.end[2]])


def _edges(members: Sequence[Member]) -> Iterator[_Edge]:
    """One for each mark of spaced top bars with a hook, the most used first."""
    counts, found = Counter[str](), dict[str, _Edge]()
    for slab in (member for member in members if member.kind == "slab"):
        for bars in (bars for bars in slab.cage.with_role("top") if bars.spacing and len(bars.path) in (3, 4)):
            axis, corner = axis_of(bars), max(bars.path[1:-1], key=lambda point: point[2])
            across = float(np.sort(positions_of(bars))[bars.count // 2])
            end = (across, corner[1], corner[2]) if axis else (corner[0], across, corner[2])
            counts[bars.mark] += bars.count
            found.setdefault(bars.mark, _Edge(slab, bars, axis, 1 if 2 * end[axis] < sum(extent_of(bars)) else -1, end))
    return (found[mark] for mark, _ in counts.most_common())


def _draw_slab_bars(sketch: Sketch, edge: _Edge) -> None:
    axis, at = edge.axis, edge.end[1 - edge.axis]
    along, across = ((edge.way * (1 - axis), edge.way * axis, 0), (axis, 1 - axis, 0))
    sight = Sight(
        edge.end, (along, (0, 0, 1), across), (-_OUTWARDS, -_DOWN, -_HALF_A_SPACING), (_INWARDS, _DOWN, _HALF_A_SPACING)
    )
    nearest = [
        (at_positions(bars, [min(positions_of(bars).tolist(), key=lambda place: abs(place - at))]), "slab_bars")
        for bars in edge.slab.cage.bars
        if axis_of(bars) == axis and bars.role not in ("corner", "supporting")
        if positions_of(bars).min() <= at <= positions_of(bars).max()
    ]
    seen = seen_bars(nearest, sight, sketch.scale)
    draw_seen(sketch, seen)
    for role, way in (("top", 1), ("bottom", -1)):
        for bar in [bar for bar in seen if bar.bars.role == role and bar.shown][:1]:
            x, y = max(shapely.get_coordinates(bar.shown).tolist())
            x, rise = x - 4 * sketch.letter, way * 4 * sketch.letter
            sketch.callout(f"{role.capitalize()} bars", [((x, y), (x + lean, y + rise)) for lean in (-2, 2)])


def _detail(look: Look, members: Sequence[Member], edge: _Edge, concrete: BaseGeometry, wall: BaseGeometry) -> View:
    sketch = Sketch(look, forced_scale(look.style.scales.section, (_INWARDS + _OUTWARDS, 40 * look.letter)))
    top = concrete.intersection(shapely.LineString([(0, 0), (0, _OUTWARDS)])).bounds[3]
    frame = shapely.box(-_OUTWARDS, -_DOWN, _INWARDS, top + 1)
    cuts = [shapely.LineString([(_INWARDS, -_DOWN), end]) for end in ((_INWARDS, top), (-_OUTWARDS, -_DOWN))]
    for layer, shape in (("slab_concrete", concrete), ("walls", wall)):
        for line in shapely.get_parts(shapely.line_merge(shape.boundary.intersection(frame))) if shape.area else ():
            sketch.line(layer, *(sketch.at(*point) for point in line.simplify(0.1).coords))
        for line in (line for side in cuts for line in shapely.get_parts(shapely.line_merge(shape.intersection(side)))):
            if line.length > 1:
                sketch.break_line(sketch.at(*line.coords[0]), sketch.at(*line.coords[-1]))
    for part in shapely.get_parts(wall.intersection(frame)):
        if part.area > 1 and part.bounds[3] < 0:
            sketch.hatch([sketch.at(*point) for point in part.exterior.coords[:-1]], "masonry")
    _draw_slab_bars(sketch, edge)
    crossing = [bars for member in members if member.kind in ("slab", "beam") for bars in member.cage.bars]
    near = [bars for bars in crossing if abs(bars.path[0][2] - edge.end[2]) < 2 * _DOWN and bars.role != "stirrup"]
    for dot in cut(near, 1 - edge.axis, edge.end[1 - edge.axis]):
        at = edge.way * (dot.at[0] - edge.end[edge.axis]), dot.at[1] - edge.end[2]
        if at[1] > _CLEAR - _DOWN and -_OUTWARDS < at[0] < _INWARDS - _CLEAR and at[1] < top:
            draw_cut(sketch, "slab_bars", CutBar(dot.bars, at))
    face, r = concrete.intersection(shapely.LineString([(0, 0), (-_OUTWARDS, 0)])).bounds[0], edge.bars.size.radius
    sketch.dimension(sketch.at(face, top), sketch.at(-r, 0), top / sketch.scale + 2.5 * look.letter)
    on_wall = wall.intersection(frame).area > 1
    notes = [f"As at {edge.bars.mark}. The slab plans give the bars, and the bar schedule their hooks."]
    notes.append("The slab bears on the wall's whole thickness." if on_wall else "The beam's stirrups are not shown.")
    return sketch.finish(typical(look, f"SLAB EDGE ON A {'WALL' if on_wall else 'BEAM'}"), notes=notes)


def slab_edges(look: Look, members: Sequence[Member]) -> list[View]:
    """One on a wall and one on a beam, of those that the building has."""
    views: dict[bool, View] = {}
    for edge in list(_edges(members))[:8]:
        concrete, wall = (edge.concrete(members, material) for material in ("concrete", "masonry"))
        under = shapely.Point(_OUTWARDS / 2, 0.8 * -_DOWN)
        is_an_edge = concrete.contains(shapely.Point(0, 0)) and not concrete.contains(shapely.Point(1 - _OUTWARDS, 0))
        on_wall = wall.contains(under)
        if is_an_edge and on_wall not in views and (on_wall or concrete.contains(under)):
            views[on_wall] = _detail(look, members, edge, concrete, wall)
    return list(views.values())
