"""A whole building: framed, sized, detailed from the columns inwards, named and drawn."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from rcdraft.building.beams import BeamSolver, finish_beams
from rcdraft.building.columns import ColumnSolver, finish_columns
from rcdraft.building.flanges import with_flange_checks
from rcdraft.building.foundations.solve import solve_foundations
from rcdraft.building.joint_kinds import joint_details
from rcdraft.building.lateral.checks import notices_of
from rcdraft.building.lateral.shown.findings import overview_of, results_of, with_storey_checks
from rcdraft.building.load_path.takedown import DEAD, WORST_LIVE, Takedown
from rcdraft.building.load_path.working import with_beam_loads, with_column_loads
from rcdraft.building.plans import column_plans, foundation_views, framing_plans
from rcdraft.building.remedies import remedies
from rcdraft.building.rounds import solve_frame
from rcdraft.building.sizes import Analysed
from rcdraft.building.slabs import finish_decks
from rcdraft.building.stairs.finish import finish_stairs
from rcdraft.building.swaying.joint_beams import drawn_flange_bars
from rcdraft.building.swaying.loads import swaying_of
from rcdraft.building.views.loads import DesignLoads
from rcdraft.building.views.plans import FramingPlan
from rcdraft.building.views.section import BuildingSection, cut_through
from rcdraft.building.views.typical import TypicalDetails
from rcdraft.building.walls.finish import end_bars_of, finish_walls
from rcdraft.building.walls.thickness import with_thick_enough_walls
from rcdraft.building.wide_beams import with_punching
from rcdraft.cage.joining import trimmed
from rcdraft.cage.model import Cage, Solid
from rcdraft.checks import Notice, remedied
from rcdraft.drafting.sheets.subjects import Subject, filed
from rcdraft.members.beam.checks.seismic.limits import LIMITS
from rcdraft.members.beam.views.schedule import BeamSchedule
from rcdraft.members.common.assembly import Assembly, Progress
from rcdraft.members.common.naming import counting_order
from rcdraft.members.common.weight import weight_check
from rcdraft.members.flat.views.deck import DeckViews
from rcdraft.members.flexural.checks.uplift import column_uplift_notice, held_down_check, slab_uplift_notice
from rcdraft.members.floor.solve.slabs import finish_slabs
from rcdraft.members.floor.views.plan import wall_strip
from rcdraft.members.floor.views.slabs import FloorSlabs
from rcdraft.members.footing.views.details import FootingViews
from rcdraft.members.footing.views.dowels import DowelPlans
from rcdraft.project.reader import Project
from rcdraft.report import Member
from rcdraft.structure.floor import Floor
from rcdraft.structure.grid import Node

_SURE_DEAD = 0.9  # 5.3.1: the share of a weight that may be counted on to hold something down
_NOT_OF_THE_FRAME = "least-cover", "overturning", *LIMITS  # no trial of sizes looks at these


def _walls(found: Analysed, depth: float) -> Iterator[Cage]:
    """The lowest go down so far under the floor, or to their footings."""
    for sized in (storey.sized for storey in found.storeys):
        z = (-depth if depth and not sized.floor.index else sized.floor.z - sized.floor.height), sized.floor.z
        for edge in sorted(sized.floor.walls.keys() - sized.floor.concrete_walls.keys()) if z[0] < z[1] else ():
            outline = tuple((x, y) for x, y in wall_strip(sized, edge).exterior.coords[:-1])
            yield Cage((Solid(outline, z, "masonry", own=False),))


def _joined(members: Sequence[Member], found: Analysed, depth: float) -> list[Member]:
    """Columns and walls keep their joints, then beams. Masonry, less what is cast in it, goes with the first."""
    cages = trimmed([*(member.cage for member in members), *_walls(found, depth)])
    masonry = tuple(solid for cage in cages[len(members) :] for solid in cage.solids)
    cages[0] = replace(cages[0], solids=cages[0].solids + masonry)
    return [replace(member, cage=cage) for member, cage in zip(members, cages, strict=False)]


def _wall_loads(floors: Sequence[Floor], takedown: Takedown) -> dict[str, object]:
    name = floors[0].grid.name
    lines = sorted(takedown.walls.items())
    points = sorted(takedown.bearings.items(), key=lambda item: item[0])
    return {
        "walls": [
            {"level": floors[i].name, "on": name(*edge.nodes), "dead": dead, "live": live}
            for (i, edge), (dead, live) in lines
        ],
        "wall_bearings": [
            {"level": floors[i].name, "at": name(node), "dead": float(load[DEAD]), "live": float(load[WORST_LIVE])}
            for (i, node), load in points
        ],
    }


def _held_down(
    project: Project, floors: Sequence[Floor], takedown: Takedown, slabs: dict[tuple[int, int], Member]
) -> None:
    """Adds to each slab whether a cantilever would tip it over, and the supports that it would lift off."""
    for level, lever, holding in takedown.held_down:
        slab, wall = slabs[level, lever.panel.slab], floors[level].grid.name(*lever.far.nodes)
        checks = *slab.checks, held_down_check(lever, holding, f"wall {wall}", project.units)
        slabs[level, lever.panel.slab] = replace(slab, checks=checks)
    pulls: dict[tuple[int, int], dict[str, float]] = {}
    loose = set()
    for (level, edge), pull in sorted(takedown.lifted_edges.items()):
        floor = floors[level]
        panel = next(floor.panel_at[cell] for cell in edge.cells if cell in floor.panel_at)
        support = f"the {'beam' if edge in floor.beams else 'wall'} on {floor.grid.label(1 - edge.axis, edge.line)}"
        own = pulls.setdefault((level, panel.slab), {})
        own[support] = max(pull, own.get(support, 0.0))
        if edge not in floor.beams or _SURE_DEAD * takedown.beams[floor.beams[edge]].beam.weight < pull:
            loose.add((level, panel.slab))
    for key, own in pulls.items():
        notice = slab_uplift_notice(slabs[key].id, own, project.units, outweighed=key not in loose)
        slabs[key] = replace(slabs[key], notices=(*slabs[key].notices, notice))


def _weighed(
    project: Project, floors: Sequence[Floor], takedown: Takedown, place: tuple[int, Node], column: Member
) -> Member:
    table = project.file.column[floors[place[0]].columns[place[1]]]
    check = weight_check(
        project.materials(table), column.cage, "column", takedown.columns[place].weight, bool(table.diameter)
    )
    return replace(column, checks=(*column.checks, check)) if table.self_weight else column


def _lifted_columns(project: Project, ground: Floor, takedown: Takedown) -> Iterator[Notice]:
    # Of a column's storeys, the one with the greatest pull comes last.
    lifted = sorted(takedown.lifted_columns.items(), key=lambda item: (item[0][1], item[1]))
    if lifted:
        yield column_uplift_notice({ground.grid.name(node): pull for (_, node), pull in lifted}, project.units)


def _remedied(member: Member, remedy: str | None) -> Member:
    failures = [check for check in member.checks if not check.ok and check.id not in _NOT_OF_THE_FRAME]
    return replace(member, checks=remedied(member.checks, failures, remedy)) if remedy and failures else member


def solve_building(project: Project, floors: Sequence[Floor], progress: Progress) -> Assembly:
    """Raises InputError."""
    sizer = with_thick_enough_walls(project, floors)
    floors = sizer.floors
    solver, beam_solver = ColumnSolver(project, sizer.footings), BeamSolver()
    for tries_left in (1, 0):
        frame = solve_frame(sizer, solver, beam_solver, progress)
        found, types = frame.analysed, frame.beams
        taken = {table.name for tables in project.file.member_tables.values() for table in tables}
        beams, beam_drawables = finish_beams(floors, project.file.beam, types, found.actions, taken)
        slabs, slab_drawables = progress.step(
            "Detailing slabs", partial(finish_slabs, project, found.storeys, taken, beams)
        )
        # A slab's bars add to the strength of its beams, which a special frame's columns must outdo.
        frame = frame.as_drawn(floors, drawn_flange_bars(slabs))
        if not (tries_left and sizer.allow_for(frame.underrated)):
            break
    founded = progress.step("Designing foundations", lambda: solve_foundations(solver, found, frame.columns, taken))
    seats = {node: one.seats[node].cage for node, one in founded.under.items()}
    footings, under = [one.member for one in founded.foundations], {n: one.member for n, one in founded.under.items()}
    columns, column_drawables = progress.step(
        "Checking columns", lambda: finish_columns(project, floors, founded.columns, seats, taken)
    )
    decks, deck_drawables = progress.step(
        "Detailing slabs on columns",
        lambda: finish_decks(project, found.storeys, swaying_of(found.lateral), columns, taken),
    )
    slabs |= decks
    on_level = {floor.index: [slab for slab in slabs.values() if slab.level == floor.name] for floor in floors}
    beams = {run: with_flange_checks(one, found.takedown.beams[run], on_level[run.level]) for run, one in beams.items()}
    _held_down(project, floors, found.takedown, slabs)
    columns = {place: _weighed(project, floors, found.takedown, place, member) for place, member in columns.items()}
    columns = {place: with_column_loads(member, found.takedown.columns[place]) for place, member in columns.items()}
    beams = {run: with_beam_loads(member, found.takedown.beams[run]) for run, member in beams.items()}
    if advice := remedies(floors, frame, solver, beam_solver, progress):
        beams = {run: _remedied(member, advice.get(("beam", run.table))) for run, member in beams.items()}
        columns = {
            (level, node): _remedied(member, advice.get(("column", floors[level].columns[node])))
            for (level, node), member in columns.items()
        }
    beams = with_punching(project, found, beams)
    girders_first = [beams[placed.run] for kind in types for placed in kind.placed]
    stairs = finish_stairs(
        found.stairs,
        [one.sized for one in found.storeys],
        [*columns.values(), *beams.values(), *end_bars_of(founded.site.concrete_walls)],
        taken,
    )
    others = [*footings, *columns.values(), *girders_first, *slabs.values(), *stairs.members]
    walls = finish_walls(project, founded.site.concrete_walls, floors[0].grid, others, taken)
    depth = project.file.soil.depth if project.file.soil else 0.0
    members = _joined(
        [*footings, *columns.values(), *walls.members, *girders_first, *slabs.values(), *stairs.members], found, depth
    )
    order = ("slab", "stair", "beam", "column", "wall", "footing")
    levels = {floor.name: floor.index for floor in floors}
    members.sort(
        key=lambda m: (order.index(m.kind), counting_order(m.name), levels.get(m.level or "", 0), len(m.at or ""), m.at)
    )
    members, overview = with_storey_checks(members, found.study), overview_of(project, found.study)
    joints, joint_numbers = joint_details(floors, beams, columns, under, slabs)
    framing = list(framing_plans(found, beams, columns, slabs, joint_numbers, stairs.flights, walls.names))
    ground_plans = [framing.pop(0)] if floors[0].is_ground else []
    plans: list[FramingPlan | FloorSlabs | DeckViews] = [*framing, *slab_drawables, *deck_drawables]
    buried = {member.name for run, member in beams.items() if floors[run.level].is_ground}
    details = [detail for one in founded.foundations for detail in one.details]
    dowels = DowelPlans(tuple((one.name, one.parts) for one in details if isinstance(one, FootingViews)))
    drawables = [
        *filed(Subject.GENERAL, DesignLoads(project, [one.sized for one in found.storeys], overview.notes)),
        *filed(Subject.GENERAL, TypicalDetails(project.materials().code, members, beam_drawables)),
        *filed(Subject.FOUNDATIONS, *foundation_views(found, columns, walls.names, founded)),
        *filed(Subject.FOUNDATIONS, *details, dowels),
        *filed(Subject.FOUNDATIONS, *ground_plans, *(one for one in beam_drawables if one.beam.problem.name in buried)),
        *filed(Subject.COLUMNS, *column_plans(found, columns, walls.names)),
        *filed(Subject.COLUMNS, *column_drawables, *walls.drawables),
        *filed(Subject.FLOORS, *sorted(plans, key=lambda plan: min(plan.levels.values()))),
        *filed(Subject.FLOORS, BuildingSection(floors, members, cut_through(floors))),
        *filed(Subject.BEAMS, BeamSchedule(beam_drawables, [m for m in members if m.kind == "beam"])),
        *filed(Subject.BEAMS, *(one for one in beam_drawables if one.beam.problem.name not in buried)),
        *filed(Subject.JOINTS, *joints),
        *filed(Subject.STAIRS, *stairs.drawables),
    ]
    return Assembly(
        tuple(members),
        tuple(drawables),
        (found.takedown.applied_load, found.takedown.reactions),
        _wall_loads(floors, found.takedown) | results_of(found.study),
        (*founded.notices, *_lifted_columns(project, floors[0], found.takedown), *notices_of(found.study)),
        overview,
    )
