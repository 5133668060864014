"""A footing's table, as a problem."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from rcdraft.aci318 import placing
from rcdraft.aci318.code import Materials
from rcdraft.errors import refuse
from rcdraft.members.footing.problem.footing import Footing, FootingColumn, FootingProblem
from rcdraft.members.footing.problem.loads import BaseLoads, Forces, gravity_loads
from rcdraft.project.model.columns import FootingColumnTable, FootingTable
from rcdraft.project.reader import Project
from rcdraft.rebar import Bars, Spaced
from rcdraft.structure.load_case import LoadCase
from rcdraft.structure.practice import Practice
from rcdraft.structure.profile import Pair, Profile
from rcdraft.units import FOOT, POUND

NO_SOIL = 'a footing needs a [soil] table, with bearing = "150 kPa" and depth = "1.5 m"'
OWN_LOADS = "dead", "live", "moment", "moment_y", "shear", "shear_y"
_SOIL_WEIGHT_US, _SOIL_WEIGHT_SI = 100 * POUND / FOOT**3, 18e-6  # unless it is given


def _both_ways(given: tuple[Bars | Spaced, ...], key: str) -> tuple[Bars | Spaced, ...]:
    if any(not 2 <= bars.count <= 400 if isinstance(bars, Bars) else bars.spacing < 25 for bars in given):
        raise refuse('give 2 to 400 bars each way, as in "12-#4" or "#4 @ 7 in"', key)
    return given * 2 if len(given) == 1 else given[:2]


def footing_problem(project: Project, table: FootingTable, name: str, *loads: BaseLoads) -> FootingProblem:
    """Raises InputError, with paths that start at the footing's own keys."""
    m, soil = project.materials(table), project.file.soil
    if not soil:
        raise refuse(NO_SOIL, "name")
    if not table.self_weight:
        raise refuse("a footing's weight always comes off the allowable pressure: remove self_weight", "self_weight")
    if soil.boundary and not project.file.grid:
        raise refuse("[soil] boundary is measured from a building's grid: remove it, and give an offset here", "name")
    for key in (key for key in ("width", "length") if getattr(table, key) and not (table.wall or table.on)):
        raise refuse(f'{key} is for a strip footing: give size here, as in size = "2 x 2 m"', key)
    if table.projection is not None and not table.over:
        raise refuse('projection is for a mat: remove it, or add over = "A1:C3"', "projection")
    if table.bar and table.bottom:
        raise refuse("bottom gives the size already: remove bar", "bar")
    if table.thickness and table.thickness > soil.depth:
        raise refuse(
            "the footing would stand above the floor: make it thinner, or the soil's depth greater", "thickness"
        )
    return FootingProblem(
        name, m, Practice.of(project), table.cover or placing.ground_cover(m.code), soil.bearing, soil.depth,
        soil.unit_weight or (_SOIL_WEIGHT_US if m.code.us else _SOIL_WEIGHT_SI), soil.friction, loads,
        table.size, table.thickness, table.bar, _both_ways(table.bottom, "bottom"), _both_ways(table.top, "top"),
        table.offset,
    )  # fmt: skip


def _given_loads(table: FootingTable | FootingColumnTable, dead: float, live: float) -> BaseLoads:
    others = table.moment, table.moment_y, table.shear, table.shear_y
    return gravity_loads(
        Forces(dead, *(one.dead if one else 0.0 for one in others)),
        Forces(live, *(one.live if one else 0.0 for one in others)),
    )


def _refuse_building_keys(table: FootingTable) -> None:
    for key in ("combined", "strap"):
        if getattr(table, key):
            raise refuse(f'{key} is for a footing in a building: remove it, or add at = ["A1", "A2"]', key)


def frame_footing(project: Project, table: FootingTable, from_column: Pair | None) -> FootingProblem:
    """A footing that stands alone. `from_column` is the service dead and live load of a column that has them."""
    _refuse_building_keys(table)
    if bool(table.under) == bool(table.column):
        raise refuse('give one of under = "C1" and column = "400 x 400 mm"', "under")
    given = table.dead is not None or table.live is not None
    dead, live = (table.dead or 0.0, table.live or 0.0) if given or not from_column else from_column
    if not dead:
        raise refuse('a footing needs its service loads, as in dead = "500 kN" and live = "200 kN"', "dead")
    return footing_problem(project, table, table.name, _given_loads(table, dead, live))


def frame_combined(project: Project, table: FootingTable) -> Footing:
    """A combined footing that stands alone, with its left end at x = 0. It has no plan or thickness yet."""
    _refuse_building_keys(table.model_copy(update={"combined": False}))
    for key in ("under", "column", "offset", *OWN_LOADS):
        if key in table.model_fields_set:
            raise refuse(f"columns gives each column with its place and loads: remove {key}", key)
    if len(table.columns) < 2:
        raise refuse('a combined footing has two columns or more: for one, give column = "400 x 400 mm"', "columns")
    given = sorted(table.columns, key=lambda one: one.x)
    problem = footing_problem(project, table, table.name, *(_given_loads(c, c.dead, c.live) for c in given))
    columns = tuple(FootingColumn(Profile(one.size), problem.materials.fc, (one.x, 0.0)) for one in given)
    length, width = table.size or (float("inf"),) * 2
    too_wide = any(column.profile.sides[1] > width + 1 for column in columns)
    if columns[0].extent(0)[0] < -1 or columns[-1].extent(0)[1] > length + 1 or too_wide:
        raise refuse(
            "a column stands past the footing's edge: x is from the left end to the column's centre", "columns"
        )
    if any(one.extent(0)[1] > other.extent(0)[0] + 1 for one, other in pairwise(columns)):
        raise refuse("two columns overlap: x is from the footing's left end to each column's centre", "columns")
    if not problem.dead:
        raise refuse('a footing needs its service loads, as in dead = "500 kN" and live = "200 kN"', "columns")
    return Footing(replace(problem, start=0.0), columns)


def of_the_columns_steel(problem: FootingProblem, table: FootingTable, column: Materials) -> FootingProblem:
    """Its dowels are the column's bars carried on, so a footing has the column's grade. Raises InputError."""
    if table.fy and abs(table.fy - column.fy) > 1e-6:
        raise refuse("a footing and its dowels are of the column's steel: give fy on the column instead", "fy")
    return replace(problem, materials=replace(problem.materials, fy=column.fy))


def base_cases(loads: BaseLoads) -> tuple[LoadCase, ...]:
    """What the foot of the column must carry, if the footing has a moment (16.3.1.2)."""
    forces = [load.forces for load in loads.factored[:2]]  # 1.4D, and 1.2D + 1.6L
    if not any(one.Mx or one.My for one in forces):
        return ()
    return tuple(LoadCase(one.P, (0.0, one.My), (0.0, one.Mx)) for one in forces)
