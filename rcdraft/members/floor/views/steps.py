"""Sunken slabs: hatched in plan, and the section through each kind of step."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import shapely

from rcdraft.cage.layers import axis_of, extent_of, level_of, positions_of
from rcdraft.cage.model import SIDE_ROLES, BarSet, Cage
from rcdraft.drafting.bars import cut, draw_bar, draw_cut, draw_hoop, projected
from rcdraft.drafting.captions import level_text
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.look import Look, forced_scale
from rcdraft.drafting.sketch import Sketch
from rcdraft.members.floor.views.plan import Plan
from rcdraft.members.slab.views.plan import set_name
from rcdraft.structure.floor import PANEL_SIDES
from rcdraft.structure.grid import AXES, Edge
from rcdraft.structure.line import SIDES, inward
from rcdraft.structure.sized_floor import SizedFloor

_BORDER = 2.5  # of hatching, on paper: the middle of a panel is kept for its bars and words
_SLAB_SHOWN, _WALL_SHOWN = 500.0, 250.0


def mark_sunken_panels(plan: Plan, names: Mapping[int, str], levels: Mapping[str, float]) -> list[str]:
    """Returns the captions that go with them."""
    sized, sketch, units, captions = plan.sized, plan.sketch, plan.sketch.look.units, []
    for panel in sized.floor.panels:
        if not (sunk := sized.slabs[panel.slab].sunk) or not any(map(plan.window.has_cell, panel.cells)):
            continue
        (x0, x1), (y0, y1) = (sketch.at(*plan.window.within(axis, sized.faces(panel, axis))) for axis in AXES)
        w = min(_BORDER, (x1 - x0) / 4, (y1 - y0) / 4)
        outer = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]
        inner = [(x0 + w, y0 + w), (x1 - w, y0 + w), (x1 - w, y1 - w), (x0 + w, y1 - w)]
        for n in range(4):
            sketch.hatch([outer[n - 1], outer[n], inner[n], inner[n - 1]], "masonry")
        tops = {name: level_text(units, z - sunk) for name, z in levels.items()}
        words = "\n".join([f"SUNK {units.size(sunk)}", *list(tops.values())[: len(tops) == 1]])
        anchors = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)]
        spots = [
            ((x + 0.8 - 1.6 * a, y + 0.8 - 1.6 * b), (a, b)) for (x, y), (a, b) in zip(inner, anchors, strict=True)
        ]
        # Where the panel is full of bars, the words get a leader: they must not seem to name its neighbour.
        leans = [(n * sketch.letter * (2 * a - 1), n * sketch.letter * (2 * b - 1)) for n in (4, 7) for a, b in anchors]
        reaches = [((x, y), (x + dx, y + dy)) for (x, y), (dx, dy) in zip(2 * inner, leans, strict=True)]
        sketch.callout(words, reaches, spots=spots, layer="symbols")
        at = ", ".join(f"{name} {top}" for name, top in tops.items())
        captions.append(f"{names[panel.slab]}, in a hatched border, is sunk by {units.show(sunk)}. Its top: {at}.")
    return list(dict.fromkeys(captions))


def distinct_steps(sized: SizedFloor) -> list[Edge]:
    """One edge for each pair of slabs, size of support and direction."""
    floor, found = sized.floor, dict[object, Edge]()
    for edge in (e for panel in floor.panels for side in PANEL_SIDES for e in panel.side(*side) if sized.is_step(e)):
        slabs = frozenset(floor.panel_at[cell].slab for cell in edge.cells)
        support = sized.beams[floor.beams[edge]] if edge in floor.beams else sized.width(edge)
        found.setdefault((slabs, support, edge.axis), edge)
    return list(found.values())


class _Step:
    """The section looks along the edge. Its paper has the floor's own coordinates."""

    def __init__(self, sketch: Sketch, sized: SizedFloor, edge: Edge) -> None:
        self.sketch, self.sized, self.edge, self.axis = sketch, sized, edge, 1 - edge.axis
        self.panels = [sized.floor.panel_at[cell] for cell in edge.cells]
        self.bodies = [sized.slabs[panel.slab] for panel in self.panels]
        self.faces = [sized.faces(panel, self.axis)[1 - side] for side, panel in enumerate(self.panels)]
        self.ends = [face - inward(side) * _SLAB_SHOWN for side, face in enumerate(self.faces)]
        self.station = sum(sized.floor.grid.stretch(edge)) / 2
        run = sized.floor.beams.get(edge)
        self.gap = 0.0 if run else max(body.sunk for body in self.bodies) - min(body.depth for body in self.bodies)
        self.top = 0.0 if run else -min(body.sunk for body in self.bodies)
        self.bottom = -sized.beams[run][1] if run else -max(body.depth for body in self.bodies)

    def concrete(self) -> None:
        sketch, (left, right) = self.sketch, self.faces
        for support, of_slabs in (
            (self.top, [-b.sunk for b in self.bodies]),
            (self.bottom, [-b.depth for b in self.bodies]),
        ):
            corners = [(self.ends[0], of_slabs[0]), (left, of_slabs[0]), (left, support)]
            corners += [(right, support), (right, of_slabs[1]), (self.ends[1], of_slabs[1])]
            sketch.line("slab_concrete", *dict.fromkeys(sketch.at(*corner) for corner in corners))
        for end, body in zip(self.ends, self.bodies, strict=True):
            sketch.break_line(sketch.at(end, -body.depth), sketch.at(end, -body.sunk))
            sketch.keep_clear(sketch.at(end, -body.depth), sketch.at(left, -body.sunk))
        sketch.keep_clear(sketch.at(left, self.bottom), sketch.at(right, self.top))
        if self.edge not in self.sized.floor.beams:
            wall = shapely.box(*sketch.at(left, self.bottom - _WALL_SHOWN), *sketch.at(right, self.bottom))
            sketch.hatch([(x, y) for x, y in wall.exterior.coords[:-1]], "masonry")
            for x in self.faces:
                sketch.line("walls", sketch.at(x, self.bottom), sketch.at(x, self.bottom - _WALL_SHOWN))

    def dimensions(self) -> None:
        sketch, step = self.sketch, 3 * self.sketch.letter
        for side, (end, body) in enumerate(zip(self.ends, self.bodies, strict=True)):
            x, line = end / sketch.scale, end / sketch.scale - inward(side) * step
            sketch.dimension(sketch.at(end, -body.depth), sketch.at(end, -body.sunk), line, upright=True)
            if -body.sunk < self.top:
                upper = sketch.at(self.faces[side], self.top)
                sketch.dimension((x, -body.sunk / sketch.scale), upper, line - inward(side) * step, upright=True)
        foot = self.bottom - _WALL_SHOWN * (self.edge not in self.sized.floor.beams)
        sketch.dimension(sketch.at(self.faces[0], foot), sketch.at(self.faces[1], foot), foot / sketch.scale - step)

    def slab_bars(self, sets: Sequence[BarSet], ribs: Mapping[str, int]) -> None:
        sketch, window = self.sketch, self.sketch.at(*self.ends)
        for bars in (bars for bars in sets if bars.role not in ("stirrup", "corner")):
            if axis_of(bars) != self.axis:
                for dot in cut([bars], self.edge.axis, self.station):
                    if self.ends[0] < dot.at[0] < self.ends[1]:
                        draw_cut(sketch, "slab_bars", dot, 0.35)
                continue
            places, (low, high) = positions_of(bars), extent_of(bars)
            if places.min() < self.station < places.max() and low < self.faces[1] and self.faces[0] < high:
                points, radii = projected(sketch, bars, (self.axis, 2))
                side = int(low + high > sum(self.faces))
                upper = level_of(bars) > -(self.bodies[side].sunk + self.bodies[side].depth) / 2
                draw_bar(sketch, "slab_top_bars" if upper else "slab_bars", points, radii, bars.mark, window=window)
                along = [self.faces[side] - inward(side) * share * _SLAB_SHOWN for share in (0.25, 0.4, 0.12)]
                targets = [sketch.at(x, level_of(bars)) for x in along if low < x < high]
                edge = (self.top if upper else -self.bodies[side].depth) / sketch.scale
                rises = [edge + (1 if upper else -1) * n * sketch.letter for n in (2, 4)]
                reaches = [(t, (t[0] - inward(side) * 2, y)) for y in rises for t in targets]
                if reaches:
                    sketch.callout(set_name(sketch.look, bars, ribs.get(bars.mark, 0)), reaches, bars.mark)

    def beam_bars(self, cage: Cage) -> None:
        for dot in cut(cage.with_role("bottom", "top", "bent", *SIDE_ROLES), self.edge.axis, self.station):
            draw_cut(self.sketch, "beam_bars", dot)
        for bars in sorted(cage.with_role("stirrup"), key=lambda bars: -bars.cut_length)[:1]:
            draw_hoop(self.sketch, "beam_stirrups", bars, (self.axis, 2))


def step_sections(
    look: Look, room: XY, sized: SizedFloor, names: Mapping[int, str], cages: Mapping[int, Cage],
    beams: Mapping[Edge, Cage], ribs: Mapping[str, int],
) -> Iterator[View]:  # fmt: skip
    """All cages have the level at z = 0. `ribs` is how many ribs share the set of each mark."""
    for edge in distinct_steps(sized):
        scale = forced_scale(look.usual("section"), (2 * _SLAB_SHOWN + sized.width(edge), room[0] / 4))
        step = _Step(Sketch(look, scale), sized, edge)
        slabs = [step.panels[side].slab for side in SIDES]
        step.concrete()
        step.slab_bars([bars for slab in slabs for bars in cages[slab].bars], ribs)
        if edge in beams:
            step.beam_bars(beams[edge])
        step.dimensions()
        notes = [f"{names[slabs[0]]} is on the left. Each slab's bars end in the support; none runs across the step."]
        notes += ["Pass the lower slab's bars between the beam's stirrups."] * (edge in sized.floor.beams)
        notes += ["The concrete between the two slabs, on the wall, is plain."] * (step.gap > 0)
        title = f"STEP BETWEEN {' AND '.join(names[n] for n in slabs)}, ON {sized.floor.grid.name(*edge.nodes)}"
        yield step.sketch.finish(title, [names[n] for n in slabs], notes)
