"""The plans of a building, with the names of its members."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from rcdraft.building.foundations.plan import FoundationPlan
from rcdraft.building.foundations.schedule import FootingSchedule
from rcdraft.building.foundations.solve import Founded
from rcdraft.building.load_path.takedown import DEAD, WORST_LIVE
from rcdraft.building.sizes import Analysed, Place
from rcdraft.building.views.column_plan import ColumnPlan
from rcdraft.building.views.plans import FramingPlan, building_notes
from rcdraft.building.views.section import Cut, cut_through
from rcdraft.cage.model import Cage, Solid
from rcdraft.drafting.sheets.sheet_set import Drawable
from rcdraft.members.stair.views.plan import PlacedFlight
from rcdraft.project.reader import Project
from rcdraft.report import Member
from rcdraft.structure.floor import BeamRun
from rcdraft.structure.framed_floor import FramedFloor
from rcdraft.structure.grid import Edge, Node


def framing_plans(
    found: Analysed,
    beams: Mapping[BeamRun, Member],
    columns: Mapping[Place, Member],
    slabs: Mapping[tuple[int, int], Member],
    joints: Mapping[Place, int],
    flights: Mapping[int, Sequence[PlacedFlight]],
    walls: Mapping[Edge, str],
) -> Iterator[FramingPlan]:
    """Floors that are alike share one."""
    alike: dict[object, FramingPlan] = {}
    for storey in found.storeys:
        sized, floor = storey.sized, storey.sized.floor
        plan = FramingPlan(
            sized,
            {floor.name: floor.z},
            {run: beams[run].name for run in sorted(floor.rests)},
            {node: _stack_name(columns, node) for node in floor.columns},
            {slab: slabs[floor.index, slab].name for slab in floor.slabs},
            storey.round_columns,
            frozenset(columns[floor.index, node].name for node in floor.columns),
            {node: number for (level, node), number in sorted(joints.items()) if level == floor.index},
            _cut(found),
            flights=flights.get(floor.index, ()),
            walls=walls,
            bearings={
                node: (float(load[DEAD]), float(load[WORST_LIVE]))
                for (level, node), load in sorted(found.takedown.bearings.items(), key=lambda item: item[0])
                if level == floor.index
                and any(rests.get(node) == "wall" for rests in floor.rests.values())
                and not any(node in edge.nodes for edge in floor.concrete_walls)
            },
            set_out=[node for node in floor.columns if _is_set_out_again(storey, node)],
            standing=dict(_standing(storey, columns)),
        )
        runs = tuple((replace(run, level=0), name) for run, name in plan.beams.items())
        key = (
            runs,
            *(tuple(named.items()) for named in (plan.columns, plan.slabs, plan.joints, sized.columns, floor.walls)),
            (floor.panels, floor.openings, floor.loads.on_slabs),
            tuple((one.point(one.flight.landings[0], 0.0)[:2], one.flight.risers) for one in plan.flights),
            (*plan.set_out, *sized.offsets.items(), *plan.standing.items()),
        )
        if first := alike.get(key):
            bearings = {node: max(load, first.bearings.get(node, load)) for node, load in plan.bearings.items()}
            levels, storeys = {**first.levels, **plan.levels}, first.storeys | plan.storeys
            plan = replace(first, levels=levels, storeys=storeys, bearings=bearings)
        alike[key] = plan
    return iter(alike.values())


def first_plans(project: Project, found: Analysed) -> Iterator[FramingPlan]:
    """Before any member is detailed, under the names of their tables. Floors with the same sizes share one."""
    file, alike = project.file, dict[object, FramingPlan]()
    for storey in found.storeys:
        sized, floor = storey.sized, storey.sized.floor
        beams = {run: file.beam[run.table].name for run in sorted(floor.rests)}
        columns = {node: file.column[table].name for node, table in floor.columns.items()}
        slabs = {slab: file.slab[slab].name for slab in floor.slabs}
        sizes = tuple((replace(run, level=0), sized.beams[run]) for run in beams)
        key = sizes, tuple(sized.columns.items()), *map(tuple, (floor.walls, floor.panels, floor.openings))
        levels = {**(alike[key].levels if key in alike else {}), floor.name: floor.z}
        named = beams, columns, slabs, storey.round_columns, frozenset[str]()
        alike[key] = FramingPlan(sized, levels, *named, {}, _cut(found))
    yield from alike.values()


def _is_set_out_again(storey: FramedFloor, node: Node) -> bool:
    """Whether a column has other faces than the one under it, from which it would otherwise be carried up."""
    if not storey.below:
        return False
    here, under = ((sized.offsets.get(node), sized.columns.get(node)) for sized in (storey.sized, storey.below.sized))
    return here != under


def _standing(storey: FramedFloor, columns: Mapping[Place, Member]) -> Iterator[tuple[Node, tuple[str, Solid]]]:
    """The columns that stand on a floor's beams."""
    floor = storey.sized.floor
    for node in (node for node in (storey.above.columns if storey.above else ()) if node not in floor.columns):
        yield node, (_stack_name(columns, node), columns[floor.index + 1, node].cage.solids[0])


def _cut(found: Analysed) -> Cut:
    return cut_through([storey.sized.floor for storey in found.storeys])


def _stack_name(columns: Mapping[Place, Member], node: Node) -> str:
    """The same on every plan, and as the column schedule heads it."""
    levels = enumerate(sorted(level for level, at in columns if at == node), 1)
    names = (re.sub(rf"\.{number}[a-z]*$", "", columns[level, node].name) for number, level in levels)
    return " / ".join(dict.fromkeys(names))


def column_plans(found: Analysed, columns: Mapping[Place, Member], walls: Mapping[Edge, str]) -> Iterator[ColumnPlan]:
    """None for a lone column on its grid point, which the foundation plan sets out."""
    ground = found.storeys[0]
    if len(nodes := ground.sized.columns) > 1 or ground.sized.offsets:
        names, storeys = {node: _stack_name(columns, node) for node in nodes}, (columns[0, node].name for node in nodes)
        yield ColumnPlan(ground.sized, names, ground.round_columns, frozenset(storeys), walls=walls)


def foundation_views(
    found: Analysed, columns: Mapping[Place, Member], walls: Mapping[Edge, str], founded: Founded
) -> tuple[Drawable, ...]:
    ground, has_soil = found.storeys[0], bool(founded.site.project.file.soil)
    names = {node: _stack_name(columns, node) for node in ground.sized.columns}
    plan = FoundationPlan(
        founded.site,
        founded.foundations,
        names,
        {edge: load for (level, edge), load in found.takedown.walls.items() if level == 0 and not has_soil},
        ground.round_columns,
        frozenset(columns[0, node].name for node in ground.sized.columns),
        _cut(found),
        tuple(building_notes(founded.site.project, [storey.sized for storey in found.storeys])),
        walls=walls,
        flights=[
            PlacedFlight(laid.stair.table.name, first.flight, Cage(), first.moves)
            for laid in found.stairs.laid
            if (first := laid.flights[0]).flight.bearings[0].kind == "footing"
        ],
    )
    return plan, FootingSchedule([one for one in founded.foundations if not one.stretches], names), *founded.schedules
