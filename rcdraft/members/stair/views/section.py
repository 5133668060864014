"""A flight cut along its length, and its main bars drawn apart."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import shapely
from shapely.affinity import translate

from rcdraft.cage.layers import axis_of
from rcdraft.cage.model import BarSet, Cage
from rcdraft.checks import Check
from rcdraft.drafting.bars import cut, draw_bar, draw_cut, label_legs, projected
from rcdraft.drafting.captions import level_text, strengths
from rcdraft.drafting.clouds import draw_clouds
from rcdraft.drafting.drawing import XY, Bounds, View
from rcdraft.drafting.look import Look
from rcdraft.drafting.sketch import Reach, Sketch
from rcdraft.members.stair.problem import Flight
from rcdraft.schedule.shapes import shape_of
from rcdraft.structure.line import SIDES, inward

_LEAST_DOT = 0.35
_ROLES = {
    "supporting": "beside the flight",
    "distribution": "in the footing",
    "starter": "starters",
    "shrinkage": "across",
}


def set_name(look: Look, bars: BarSet, count: int | None = None) -> str:
    what = look.spaced(bars.size, bars.spacing) if bars.spacing else str(bars.size)
    return look.marked(f"{count or bars.count}-{what} {_ROLES.get(bars.role, bars.role)}", bars.mark)


def _layer(bars: BarSet) -> str:
    return "slab_top_bars" if bars.role == "top" else "slab_bars"


def _reaches(sketch: Sketch, targets: Sequence[XY], way: int) -> list[Reach]:
    """Up and to the left, or down and to the right: that is where a flight leaves room."""
    letter = sketch.letter
    return [
        ((x, y), (x - way * lean * out * letter, y + way * out * letter))
        for out in (4, 5.8, 7.6, 9.4, 11.2, 13)
        for lean in (0.4, -0.4)
        for x, y in targets
    ]


@dataclass(frozen=True)
class FlightSection:
    """`cage` is marked, and in the flight's frame. `feet` has the level of the lower landing, wherever it is built.

    `first` is the number of its first riser, and `supports` are the names of what it rests on.
    """

    name: str
    flight: Flight
    cage: Cage
    feet: tuple[float, ...] = (0.0,)
    first: int = 1
    supports: tuple[str, str] = ("", "")
    caption: str = ""

    @property
    def main(self) -> list[BarSet]:
        return [bars for bars in self.cage.with_role("starter", "bottom", "top") if axis_of(bars) == 0]

    def _concrete(self, sketch: Sketch) -> None:
        flight = self.flight
        for ring in shapely.get_parts(flight.profile.simplify(0.1).boundary):
            sketch.line("slab_concrete", *(sketch.at(x, z) for x, z in ring.coords))
        for wall in (solid for solid in flight.solids if solid.material == "masonry"):
            (left, low), (right, high) = (sketch.at(wall.extent(0)[side], wall.z[side]) for side in SIDES)
            sketch.hatch([(left, low), (right, low), (right, high), (left, high)], "masonry")
            for x in (left, right):
                sketch.line("walls", (x, low), (x, high))
            sketch.break_line((left, low), (right, low))
        sketch.keep_clear_of([sketch.at(x, z) for x, z in shapely.get_parts(flight.profile)[0].exterior.coords])
        for number, x in enumerate(flight.riser_places):
            left, middle = sketch.at(x, (number + 0.5) * flight.riser)
            sketch.label(str(self.first + number), [((left - 1.0, middle), (1.0, 0.5))])

    def _targets(self, sketch: Sketch, bars: BarSet) -> Iterator[XY]:
        """On its legs in the face that it serves, and where no other bar lies over it if that can be."""
        face = shapely.LineString(self.flight.face("top" if bars.role == "top" else "bottom"))
        others = shapely.MultiLineString([one.line[:, ::2] for one in self.main if one is not bars])
        line = shapely.LineString(bars.line[:, ::2])
        points = [
            line.interpolate(share / 20, normalized=True) for share in sorted(range(1, 20), key=lambda n: abs(n - 10))
        ]
        points.sort(key=lambda p: (face.distance(p) > self.flight.waist / 3, others.distance(p) < bars.size.diameter))
        return (sketch.at(point.x, point.y) for point in points[:5])

    def _bars(self, sketch: Sketch) -> None:
        flight, look = self.flight, sketch.look
        for bars in self.main:
            draw_bar(sketch, _layer(bars), *projected(sketch, bars, (0, 2)), bars.mark)
            reaches = _reaches(sketch, list(self._targets(sketch, bars)), 1 if bars.role == "top" else -1)
            sketch.callout(set_name(look, bars), reaches, bars.mark)
        across = self.cage.with_role("shrinkage", "distribution")
        soffit = shapely.LineString(flight.face("bottom"))
        for mark in dict.fromkeys(bars.mark for bars in across):
            sets = [bars for bars in across if bars.mark == mark]
            dots = list(cut(sets, 1, flight.width / 2))
            for dot in dots:
                draw_cut(sketch, "slab_bars", dot, _LEAST_DOT)
            low = [dot for dot in dots if soffit.distance(shapely.Point(dot.at)) < flight.waist / 2] or dots
            if low:
                targets = [sketch.at(*dot.at) for dot in (*low[len(low) // 2 :], *low)[:8]]
                words = set_name(look, sets[0], sum(bars.count for bars in sets))
                sketch.callout(words, _reaches(sketch, targets, -1), mark)

    def _measures(self, sketch: Sketch) -> None:
        flight, letter, units, risers = self.flight, sketch.letter, sketch.look.units, self.flight.riser_places
        (left, low), (right, top) = (
            sketch.at(flight.ends[0], self.cage.extent(2)[0]),
            sketch.at(flight.ends[1], flight.rise),
        )
        line = min(low, -flight.waist / sketch.scale - 8 * letter) - 3 * letter
        places = [flight.ends[0] * (flight.bearings[0].kind == "footing"), risers[0], risers[-1], flight.span]
        for index in (index for index in range(3) if places[index + 1] - places[index] > 1):
            goings = f"{flight.risers - 1} goings x {units.size(flight.going)} = " * (index == 1)
            ends = [(x / sketch.scale, line + 2 * letter) for x in places[index : index + 2]]
            sketch.dimension(ends[0], ends[1], line, prefix=goings)
        sketch.dimension((0.0, line), (flight.span / sketch.scale, line), line - 3 * letter)
        sketch.dimension((right, 0.0), (right, top), right + 7 * letter, True, f"{flight.risers} risers = ")
        sketch.dimension((right, top - flight.waist / sketch.scale), (right, top), right + 3 * letter, upright=True)
        for side, bearing in enumerate(flight.bearings):
            x, z = sketch.at(flight.span * side, flight.rise * side)
            sketch.line("grid", (x, line), (x, z + letter), linetype="centre")
            size = units.size(bearing.width) + (f" x {units.size(bearing.depth)}" if bearing.kind != "wall" else "")
            name = f"{self.supports[side] or bearing.kind.capitalize()}, {size}"
            sketch.label(name, [((x, line - 5 * letter), (0.5, 1.0))])
            x = (left, right)[side] + inward(side) * 0.8 * letter
            sketch.hatch([(x, z), (x + 0.6 * letter, z + letter), (x - 0.6 * letter, z + letter)], "solid", "symbols")
            levels = ", ".join(level_text(units, foot + flight.rise * side) for foot in self.feet[:4])
            sketch.label(levels + " ..." * (len(self.feet) > 4), [((x, z + 1.6 * letter), (1.0 - side, 0.0))])
        x = (risers[0] + risers[-1]) / 2
        targets = [
            sketch.at(x + off * flight.going, flight.soffit_at(x + off * flight.going)) for off in (0, 0.7, -0.7)
        ]
        sketch.callout(f"Waist {units.size(flight.waist)}", _reaches(sketch, targets, -1))

    def _captions(self, look: Look) -> Iterator[str]:
        flight, show, stair = self.flight, look.units.show, self.flight.stair
        yield self.caption
        yield (
            f"{flight.risers} risers of {show(flight.riser)}, {show(flight.width)} wide. {strengths(stair.materials)},"
            f" cover {show(stair.cover)}. Service loads on plan: finishes {show(stair.table.dead, 'pressure')}, live"
            f" {show(stair.live, 'pressure')}."
        )
        for starters in self.cage.with_role("starter"):
            lap = shapely.Point(starters.path[-1][::2]).distance(shapely.Point(self.main[1].path[0][::2]))
            joint = "on the footing" if flight.bearings[0].kind == "footing" else "at the first riser"
            yield f"A joint may be made {joint}. Starters {starters.mark} lap {show(lap)} above it."
        if flight.bearings[0].kind != "footing" and self.first == 1 and self.caption and not flight.shares_lower:
            yield "Cast the lower landing with the floor. Where it lies in a slab, tie its bars beside the slab's."
        if flight.shares_lower:
            yield "The lower landing and its cross bars are shown with the flight below."

    def _place_of(self, check: Check) -> Bounds:
        flight = self.flight
        x = flight.span / 2 if check.x is None else check.x
        return (
            x - flight.waist,
            flight.soffit_at(x - flight.waist),
            x + flight.waist,
            flight.soffit_at(x) + 2 * flight.waist,
        )

    def section(self, look: Look, scale: float) -> View:
        sketch = Sketch(look, scale)
        self._concrete(sketch)
        self._bars(sketch)
        self._measures(sketch)
        draw_clouds(sketch, self.name, self._place_of)
        return sketch.finish(f"FLIGHT {self.name}: SECTION", [self.name], [*filter(None, self._captions(look))])

    def bars_apart(self, look: Look, scale: float) -> View:
        """Each where it lies along the flight, moved down until it is clear of those before."""
        sketch, drawn = Sketch(look, scale), shapely.union_all([])
        for bars in reversed(self.main):
            line, drop = shapely.LineString(bars.line[:, ::2] / scale), 0.0
            while drawn.intersects(moved := translate(line, 0.0, -drop)):
                drop += look.letter
            drawn = drawn.union(moved.buffer(5 * look.letter, quad_segs=2))
            points, radii = projected(sketch, bars, (0, 2), (0.0, 0.0, -drop * scale))
            draw_bar(sketch, _layer(bars), points, radii, bars.mark)
            shape = shape_of(bars)
            legs = [index for index, leg in enumerate(shape.legs) if leg > 13 * bars.size.diameter]
            label_legs(sketch, shape, points, bars.mark, (-1e9, 1e9), legs)
            targets = [moved.interpolate(share, normalized=True).coords[0] for share in (0.5, 0.35, 0.65, 0.2, 0.8)]
            near = [((x, y), (x + way * 2, y - way * 1.4 * look.letter)) for x, y in targets for way in (1, -1)]
            sketch.callout(look.marked(f"{bars.count}-{bars.size}", bars.mark), near, bars.mark)
        return sketch.finish(f"{self.name}: MAIN BARS", [self.name], ["Legs are out to out. Hooks are standard."])
