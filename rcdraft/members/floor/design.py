"""The thickness and loads of a floor's slabs."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace

from rcdraft.aci318 import anchorage, flexure, loads, placing, shear, slabs
from rcdraft.aci318.code import Materials
from rcdraft.analysis.stiffness import least_thickness
from rcdraft.errors import Fault, InputError
from rcdraft.members.slab.problem.strip import usual_cover
from rcdraft.members.slab.problem.table import reducible_load, slab_loads
from rcdraft.project.model.slabs import SlabTable
from rcdraft.project.reader import Project
from rcdraft.rebar import BarSize
from rcdraft.structure.band import is_two_way, refuse_panel
from rcdraft.structure.floor import PANEL_SIDES, BeamRun, Floor, Panel
from rcdraft.structure.grid import Node
from rcdraft.structure.holes import require_clear_holes
from rcdraft.structure.plated import plated_panels
from rcdraft.structure.sized_floor import Size, SizedFloor, SlabBody
from rcdraft.units import UNIT_WIDTH, round_up

Demand = Callable[[SizedFloor, Panel], tuple[float, float]]  # the greatest moment and shear in 1000 mm
_STEEL_FOR_SHEAR = 0.005  # a slab is thickened sooner than given a greater ratio for shear's sake
_GREATEST_STEEL_INDEX = 0.17  # rho fy / f'c, short of the ductile limit by what rounding the bars up may add
_WORTH_A_STEP = 0.8  # a slab stays thinner than its neighbour only if it needs under this share of it
_RIBS_WITH_SOLID_ENDS = 1.8  # of their own shear strength: they are then solid for under half their length
_MOST_STEPS = 150


def require_single_values(table: SlabTable, index: int) -> None:
    for key in ("dead", "live"):
        if len(getattr(table, key)) > 1:
            problem = "a placed slab has one value: give an area with another load a [[slab]] of its own"
            raise InputError(Fault(problem, ("slab", index, key)))
    for key in ("bottom", "top"):
        if len(getattr(table, key)) > (1 if table.ribs else 2):
            problem = 'a placed slab has one value, or if it is solid two: ["Ø12 @ 200 mm", "Ø10 @ 200 mm"] for x and y'
            raise InputError(Fault(problem, ("slab", index, key)))


def _require_keys_that_apply(project: Project, sized: SizedFloor) -> None:
    for panel in sized.floor.panels:
        table = project.file.slab[panel.slab]
        if table.analysis == "frame" and is_two_way(sized, panel):
            problem = 'spans both ways, which a frame cannot analyse: write "coefficients" or "plate"'
            raise refuse_panel(sized.floor, panel, problem, "analysis")
        if table.span and not any(panel.supported["xy".index(table.span)]):
            problem = f"has no wall or beam to span onto along {table.span}: give it a [[slab]] of its own, or add one"
            raise refuse_panel(sized.floor, panel, problem, "span")
        if table.span and table.analysis == "plate":
            problem = 'bends both ways in a plate analysis: leave out span, or write analysis = "frame"'
            raise refuse_panel(sized.floor, panel, problem, "span")


def _require_plates(project: Project, sized: SizedFloor) -> None:
    """Where nothing else can analyse a panel."""
    floor, tables = sized.floor, project.file.slab
    plated = plated_panels(floor, tables)
    for panel in (panel for panel in floor.panels if panel not in plated):
        if tables[panel.slab].analysis == "plate" and tables[panel.slab].ribs:
            raise refuse_panel(floor, panel, 'is ribbed, and a plate is solid: write "frame"', "analysis")
        for hole in (hole for hole in floor.holes_in(panel) if hole.large):
            problem = (
                f"on level {floor.name}, {hole.name} is too large for {floor.panel_name(panel)}, which hangs from ribs"
            )
            raise InputError(Fault(f"{problem}: make it smaller, or put beams round it", hole.opening.source))
    for panel in (panel for panel in floor.panels if panel.corner):
        holding = (sized.neighbours(panel, a, s) for a, s in PANEL_SIDES if panel.supported[a][s])
        if panel not in plated or not all(other in plated for beyond in holding for other in beyond):
            problem = "cantilevers round a corner, which needs solid slab at its own level behind both its sides"
            raise refuse_panel(floor, panel, f"{problem}: add that, or run a beam out under the corner")


def _require_supported_steps(sized: SizedFloor) -> None:
    for panel in (panel for panel in sized.floor.panels if sized.slabs[panel.slab].sunk):
        for edge in (edge for side in PANEL_SIDES for edge in panel.side(*side)):
            if sized.is_step(edge) and not sized.width(edge):
                problem = f"has a step on {sized.floor.grid.name(*edge.nodes)} with nothing under it"
                advice = "add a beam or a wall there (a slab that is folded in its span is not designed)"
                raise refuse_panel(sized.floor, panel, f"{problem}: {advice}", "sunk")


def slab_body(project: Project, index: int, h: float) -> SlabBody:
    table = project.file.slab[index]
    found = slab_loads(table, project.materials(table), h)
    body = SlabBody(
        h, found.dead[0], found.live[0], table.ribs.topping if table.ribs else None, found.sustained[0], found.own
    )
    reducible = reducible_load(table, project.materials(table)) if project.file.loads.reduce_live else 0.0
    body = replace(body, transient=found.transient[0], reducible=reducible)
    return replace(body, sunk=table.sunk, span="xy".index(table.span) if table.span else None)


def _likely_bar(project: Project, table: SlabTable) -> BarSize:
    """As given, or else the second smallest in stock."""
    return table.bar or project.bar_sizes[:2][-1]


def _buildable(project: Project, sized: SizedFloor, index: int) -> float:
    """On masonry, the top bars of a two-way panel must hook within the thickness, under those that cross them."""
    table, floor = project.file.slab[index], sized.floor
    m, least = project.materials(table), project.units.pick(4, 100)
    if table.ribs:
        return least + table.ribs.topping
    plated, cover = plated_panels(floor, project.file.slab), table.cover or usual_cover(m, None, least)
    tipped = any(map(sized.is_cantilever, floor.panels))  # hogging then reaches the walls behind
    for panel in (p for p in floor.panels if p.slab == index and (p in plated or tipped or is_two_way(sized, p))):
        if any(edge in floor.walls for side in PANEL_SIDES for edge in panel.side(*side)):
            size = table.bar or project.bar_sizes[0]
            crossing = _likely_bar(project, table)
            others = (project.file.slab[other] for other in floor.slabs)
            above = max(cover, *(t.cover or placing.exposed_cover(project.materials(t)) for t in others))
            return max(least, cover + above + anchorage.hook_height(m.code, size, 180) + crossing.diameter)
    return least + 2 * max(0.0, cover - placing.slab_cover(m.code))


def estimate(sized: SizedFloor, panel: Panel) -> tuple[float, float]:
    """On the safe side of any strip or coefficient; a neighbour's moment may rule at an edge."""

    def own(one: Panel) -> tuple[float, float]:
        body, axis = sized.slabs[one.slab], sized.spans_along(one)[0]
        span = sized.clear(one, axis)
        load = loads.factored(body.dead, body.live) * UNIT_WIDTH * span
        if sized.is_cantilever(one):
            root = one.supported[axis].index(True)
            return load * (span + sized.side_width(one, axis, root)) / 2, load
        return (load * span / 10, 0.575 * load) if is_two_way(sized, one) else (load * span / 8, 0.62 * load)

    near = {other for side in PANEL_SIDES for other in sized.neighbours(panel, *side) if other}
    return max(own(one)[0] for one in (panel, *near)), own(panel)[1]


def _is_enough(project: Project, sized: SizedFloor, panel: Panel, demand: Demand) -> bool:
    table, h = project.file.slab[panel.slab], sized.slabs[panel.slab].thickness
    m, ribs = project.materials(table), table.ribs
    if h < least_thickness(sized, panel, m) - 1e-6:
        return False
    bar = _likely_bar(project, table).diameter
    d, (Mu, Vu) = h - (table.cover or usual_cover(m, ribs, h)) - 1.5 * bar, demand(sized, panel)
    b = UNIT_WIDTH * (ribs.width / ribs.spacing if ribs else 1.0)
    if d <= 0:
        return False
    As = flexure.required_steel(m, flexure.CompressionZone(b), d, Mu)
    if As * m.fy > _GREATEST_STEEL_INDEX * m.fc * b * d:
        return False
    if ribs:
        # Ribs near the depth at which they would cease to be joists get longer solid ends instead.
        deep = h - ribs.topping > 0.7 * slabs.JOIST_DEPTH_RATIO * ribs.width
        b = UNIT_WIDTH if deep else min(UNIT_WIDTH, _RIBS_WITH_SOLID_ENDS * b)
    return Vu <= _shear_stress(m, d) * d * b


def _shear_stress(m: Materials, d: float) -> float:
    return shear.PHI_SHEAR * shear.vc_without_stirrups(m, _STEEL_FOR_SHEAR, shear.size_effect(m, d))


def _evened(project: Project, sized: SizedFloor) -> SizedFloor:
    floor, tables, bodies = sized.floor, project.file.slab, dict(sized.slabs)
    touching = {
        (panel.slab, other.slab)
        for panel in floor.panels
        for side in PANEL_SIDES
        for other in sized.neighbours(panel, *side)
        if other and not tables[panel.slab].thickness and bodies[panel.slab].topping == bodies[other.slab].topping
    }
    for _ in floor.slabs:
        for own, other in touching:
            h = bodies[other].thickness
            if bodies[own].thickness < h <= sized.slabs[own].thickness / _WORTH_A_STEP:
                bodies[own] = slab_body(project, own, h)
    return replace(sized, slabs=bodies)


def level_at_joints(project: Project, sized: SizedFloor) -> SizedFloor:
    """Slabs of a plate that meet with no support under the joint have one thickness.

    A given one follows only another that is being tried thicker than it was given.
    """
    floor, tables, bodies = sized.floor, project.file.slab, dict(sized.slabs)
    plated = plated_panels(floor, tables)
    joints = {
        (panel.slab, other.slab)
        for panel in plated
        for side in PANEL_SIDES
        for edge, other in zip(panel.side(*side), sized.neighbours(panel, *side), strict=True)
        if other and other in plated and other.slab != panel.slab and not sized.width(edge)
    }
    for own, other in sorted(joints) * len(bodies):
        h = bodies[other].thickness
        if h > bodies[own].thickness and (not tables[own].thickness or h > (tables[other].thickness or h)):
            bodies[own] = slab_body(project, own, h)
    return replace(sized, slabs=bodies)


def thickened(project: Project, sized: SizedFloor, demand: Demand = estimate, pace: float = 1.0) -> SizedFloor:
    """Each free slab grows, by a step and the factor `pace`, until all its panels are thick enough."""
    free = [panel for panel in sized.floor.panels if not project.file.slab[panel.slab].thickness]
    step = project.style.rounding.thickness
    for _ in range(_MOST_STEPS if pace == 1 else 10):
        thin: dict[int, SlabBody] = {}
        for panel in free:
            if panel.slab not in thin and not _is_enough(project, sized, panel, demand):
                h = round_up(sized.slabs[panel.slab].thickness * pace + step / 2, step)
                thin[panel.slab] = slab_body(project, panel.slab, h)
        if not thin:
            break
        sized = replace(sized, slabs={**sized.slabs, **thin})
    return sized


def size_slabs(
    project: Project, floor: Floor, beams: Mapping[BeamRun, Size], columns: Mapping[Node, Size]
) -> SizedFloor:
    """As given, or the least that the tables, strength and room for hooks allow. Raises InputError."""
    tables, step = project.file.slab, project.style.rounding.thickness
    for index in floor.slabs:
        require_single_values(tables[index], index)
    sized = SizedFloor(floor, beams, columns, {index: slab_body(project, index, step) for index in floor.slabs})
    _require_supported_steps(sized)
    require_clear_holes(sized, project.units)
    _require_plates(project, sized)
    _require_keys_that_apply(project, sized)
    first = {n: tables[n].thickness or round_up(_buildable(project, sized, n), step) for n in floor.slabs}
    sized = replace(sized, slabs={index: slab_body(project, index, h) for index, h in first.items()})
    return thickened(project, _evened(project, thickened(project, sized)))
