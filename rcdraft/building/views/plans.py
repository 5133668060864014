"""A building's framing plans."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from rcdraft.aci318 import placing
from rcdraft.building.views.offsets import dimension_beams, dimension_column, dimension_columns
from rcdraft.building.views.section import Cut
from rcdraft.cage.model import Solid
from rcdraft.drafting import geometry
from rcdraft.drafting.captions import SEE_THE_SHEET_LIST, grid_place, level_text
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.look import Look
from rcdraft.drafting.sketch import Sketch, Spot
from rcdraft.members.floor.views.openings import clear_part, draw_loads, draw_openings
from rcdraft.members.floor.views.plan import Plan
from rcdraft.members.floor.views.plan_parts import Window, plan_fits, windows
from rcdraft.members.floor.views.steps import mark_sunken_panels
from rcdraft.members.stair.views.plan import PlacedFlight, draw_named
from rcdraft.project.reader import Project
from rcdraft.structure.concrete_walls import wall_legs
from rcdraft.structure.floor import BeamRun, Panel
from rcdraft.structure.grid import Edge, Node, edges_at
from rcdraft.structure.sized_floor import Size, SizedFloor

LETTERS_IN_A_BAY = 12


def beside_line(sketch: Sketch, sized: SizedFloor, edges: Sequence[Edge], inside: bool = False) -> list[Spot]:
    """Along a wall or beam, its longest bay first; on the side away from the slab's middle, unless `inside`."""
    grid, spots = sized.floor.grid, []
    middle = sum(grid.stretch(edges[0])[:1] + grid.stretch(edges[-1])[1:]) / 2
    for edge in sorted(
        edges, key=lambda e: (round(grid.stretch(e)[0] - grid.stretch(e)[1]), abs(sum(grid.stretch(e)) / 2 - middle))
    ):
        (low, high), at = grid.stretch(edge), sized.floor.centre_line(edge)
        off = sized.width(edge) / 2 / sketch.scale + 0.5 * sketch.letter
        for way in (-1, 1) if (edge.line == 0) != inside else (1, -1):
            for share in (0.5, 0.35, 0.65):
                along, across = (low + (high - low) * share) / sketch.scale, at / sketch.scale + way * off
                spots.append(
                    ((across, along), (0.5, (1 + way) / 2)) if edge.axis else ((along, across), (0.5, (1 - way) / 2))
                )
    return spots


def name_walls(plan: Plan, names: Mapping[Edge, str]) -> None:
    """Each straight length of concrete wall, with its thickness."""
    for leg in wall_legs(plan.sized.floor):
        if leg.edges[0] in names and (edges := plan.window.edges(leg.edges)):
            text = f"{names[leg.edges[0]]} ({plan.sketch.look.units.size(leg.thickness)})"
            plan.sketch.label(text, beside_line(plan.sketch, plan.sized, edges), angle=90 * leg.axis)


def round_node(sketch: Sketch, centre: XY, size: Size) -> list[Spot]:
    (x, y), spots = sketch.at(*centre), []
    for more in (0.5, 1.5, 3.0):
        dx, dy = (side / 2 / sketch.scale + more * sketch.letter for side in size)
        spots += [
            ((x + sx * dx, y + sy * dy), ((1 - sx) / 2, (1 - sy) / 2))
            for sx, sy in ((1, 1), (1, -1), (-1, 1), (-1, -1))
        ]
    return spots


def _span_arrows(sketch: Sketch, sized: SizedFloor, panel: Panel, centre: XY) -> float:
    """Returns how far they reach from the centre."""
    reach = min(3.2 * sketch.letter, *(sized.clear(panel, axis) / sketch.scale / 4 for axis in (0, 1)))
    for axis in sized.spans_along(panel):
        ends = [(centre[0] + way * reach * (1 - axis), centre[1] + way * reach * axis) for way in (-1, 1)]
        sketch.line("symbols", *ends)
        for side, end in enumerate(ends):
            if not sized.is_cantilever(panel) or not panel.supported[axis][side]:
                sketch.hatch(geometry.arrowhead(end, centre), "solid", "symbols")
    return reach


def building_notes(project: Project, floors: Sequence[SizedFloor]) -> Iterator[str]:
    units, m = project.units, project.materials()
    covers = (
        (placing.usual_slab_cover(m, 0.0), "slabs"),
        (placing.usual_frame_cover(m), "beams and columns"),
        (placing.ground_cover(m.code), "footings"),
    )
    yield (
        f"Cover, unless a detail shows {'more' if m.exposure == 'interior' else 'another'}: "
        + ", ".join(f"{units.show(cover)} in {kind}" for cover, kind in covers)
        + "."
    )
    yield f"Levels are {'in metres ' * (units.system == 'SI')}from the ground floor, {level_text(units, 0)}."
    is_offset = any(sized.offsets or any(run.offset for run in sized.beams) for sized in floors)
    centred = "Members are centred on grid lines" + ", unless a plan gives the distance to a face" * is_offset
    yield f"{centred}. The ground slab is not designed."
    if floors[0].floor.is_ground:
        yield (
            "Ground beams span between their supports, and take no support from the soil or load from the ground slab."
            " Cast them in side forms, on blinding, with the cover that their sections show. Keep the ground slab free"
            " of them."
        )
    if any(sized.beams for sized in floors):
        yield (
            "In joints that have no detail, beam bars pass between the column's bars, and where beams cross, the one"
            " whose section shows the greater cover passes inside the other."
            " Where a slab's bar meets a beam's or a column's, move the slab's bar aside."
        )


@dataclass(frozen=True, eq=False)
class FramingPlan:
    """One plan for the `levels` that are alike, each with its z. Names are of types; `storeys` of columns' storeys.

    `joints` has the number of the detail that serves each, and `bearings` the loads of beams on walls. Columns that are
    not as the storey below are `set_out` here. `standing` has the name and concrete of those that start on its beams.
    """

    sized: SizedFloor
    levels: Mapping[str, float]
    beams: Mapping[BeamRun, str]
    columns: Mapping[Node, str]
    slabs: Mapping[int, str]
    round_columns: frozenset[Node]
    storeys: frozenset[str]
    joints: Mapping[Node, int]
    cut: Cut
    notes: Sequence[str] = ()
    bearings: Mapping[Node, tuple[float, float]] = field(default_factory=dict)
    set_out: Sequence[Node] = ()
    standing: Mapping[Node, tuple[str, Solid]] = field(default_factory=dict)
    flights: Sequence[PlacedFlight] = ()
    walls: Mapping[Edge, str] = field(default_factory=dict)

    def _draw_standing(self, plan: Plan) -> None:
        for node in filter(plan.window.has, self.standing):
            name, solid = self.standing[node]
            dimension_column(plan, node, (solid.extent(0), solid.extent(1)))
            (x0, x1), (y0, y1), sketch = solid.extent(0), solid.extent(1), plan.sketch
            sketch.line("column_concrete", *(sketch.at(x, y) for x, y in solid.outline), closed=True)
            for low, high in ((y0, y1), (y1, y0)):
                sketch.line("column_concrete", sketch.at(x0, low), sketch.at(x1, high))
            sketch.label(f"{name} over", round_node(sketch, ((x0 + x1) / 2, (y0 + y1) / 2), (x1 - x0, y1 - y0)))

    def _bearings(self, look: Look) -> Iterator[str]:
        places: dict[str, list[str]] = {}
        for node, loads in self.bearings.items():
            words = "dead {}, live {}".format(*(look.units.show(load, "force") for load in loads))
            places.setdefault(words, []).append(grid_place(self.sized.floor.grid.name(node)))
        if places:
            listed = "; ".join(f"{words} at grid {', '.join(own)}" for words, own in places.items())
            yield f"Beams bear on masonry, whose designer gives any pad stones. Service reactions: {listed}."

    def suits(self, look: Look, room: XY) -> bool:
        return plan_fits(look, self.sized.floor.grid, room)

    def views(self, look: Look, room: XY) -> list[View]:
        return [self._view(look, one) for one in windows(look, self.sized.floor.grid, room, LETTERS_IN_A_BAY)]

    def _view(self, look: Look, window: Window) -> View:
        sized, floor, size, plan = (
            self.sized,
            self.sized.floor,
            look.units.size,
            Plan(look, self.sized, window, standing=self.standing),
        )
        sketch = plan.sketch
        plan.walls()
        plan.frame(self.round_columns)
        plan.slabs()
        for flight in self.flights:
            draw_named(sketch, flight, window.within)
        self.cut.mark(plan)
        self._draw_standing(plan)
        draw_openings(plan, dimensioned=True)
        loaded = draw_loads(plan)
        dimension_beams(plan, self.beams)
        dimension_columns(plan, self.set_out)
        for run, name in self.beams.items():
            if edges := window.edges(run.edges):
                text = "{} ({} x {})".format(name, *map(size, sized.beams[run]))
                sketch.label(text, beside_line(sketch, sized, edges), angle=90 * run.axis)
        name_walls(plan, self.walls)
        for node, name in self.columns.items():
            if window.has(node):
                sketch.label(name, round_node(sketch, sized.column_centre(node), sized.columns[node]))
        for node in filter(window.has, self.joints):
            x, y = (max(map(sized.width, edges_at(node, 1 - axis))) for axis in (0, 1))
            spots = round_node(sketch, sized.column_centre(node), sized.columns.get(node, (x, y)))
            sketch.label(f"Joint {self.joints[node]}", spots[1:], layer="symbols")
        for panel in (panel for panel in floor.panels if any(map(window.has_cell, panel.cells)) and not panel.corner):
            # Off the centre, where a grid line may run through the panel.
            shown = (window.within(axis, ends) for axis, ends in enumerate(clear_part(sized, panel)))
            x, y = sketch.at(*(0.53 * low + 0.47 * high for low, high in shown))
            reach, gap = _span_arrows(sketch, sized, panel, (x, y)), 0.6 * look.letter
            spots = [
                ((x, y + gap), (0.5, 0)),
                ((x + gap, y + gap), (0, 0)),
                ((x, y + reach + gap), (0.5, 0)),
            ]
            sketch.label(f"{self.slabs[panel.slab]}, {size(sized.slabs[panel.slab].thickness)}", spots)
        members = [*self.beams.values(), *self.storeys, *self.slabs.values()]
        tops = ", ".join(f"{name} {level_text(look.units, z)}" for name, z in self.levels.items())
        notes = [
            f"Top of slab and beams: {tops}.",
            "Seen from above, with what stands under the slab. Arrows show how panels span.",
            *mark_sunken_panels(plan, self.slabs, self.levels),
        ]
        title = f"FRAMING PLAN: {', '.join(self.levels)}".upper()
        if floor.is_ground:
            title, notes = "GROUND BEAM PLAN", [f"Top of ground beams: {level_text(look.units, floor.z)}."]
        notes += ['A column marked "over" stands on the beam: cast its dowels in.'] * bool(self.standing)
        notes += ["Walls and loads that stand on the slab are dashed: see the design loads."] * loaded
        notes += [*self._bearings(look), *[SEE_THE_SHEET_LIST] * bool(self.beams)]
        view = plan.finish(title, members, notes)
        return replace(view, kind="framing plan")
