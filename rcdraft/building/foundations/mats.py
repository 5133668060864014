"""The mats of a building, each under the columns and walls of the rectangle that it is given."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

from rcdraft.building.foundations.concrete_walls import WallBase, wall_bases
from rcdraft.building.foundations.site import Foundation, Seat, Site
from rcdraft.building.foundations.tables import is_over, mats_of
from rcdraft.building.foundations.walls import Walls, wall_loads
from rcdraft.cage.model import Cage
from rcdraft.drafting.look import Look
from rcdraft.drafting.sketch import Sketch
from rcdraft.errors import InputError, in_building, refuse
from rcdraft.members.floor.views.plan import Plan, column_shape, wall_strip
from rcdraft.members.floor.views.plan_parts import Window
from rcdraft.members.footing.problem.footing import Rectangle, as_given
from rcdraft.members.footing.problem.loads import BaseLoads
from rcdraft.members.footing.problem.table import footing_problem, of_the_columns_steel
from rcdraft.members.footing.solve.member import no_dowels_notice
from rcdraft.members.footing.solve.search import holds_dowels
from rcdraft.members.footing.views.parts import Part
from rcdraft.members.mat.detailing import MESH
from rcdraft.members.mat.problem import Bearer, Mat, MatProblem, shared
from rcdraft.members.mat.solve import LONGEST_PROJECTION, mat_member, solve_mat
from rcdraft.members.mat.views import MatViews
from rcdraft.project.model.columns import FootingTable
from rcdraft.rebar import Spaced
from rcdraft.structure.grid import Node

Corners = tuple[Node, Node]
_NOT_OF_A_MAT = (
    "at", "on", "under", "column", "columns", "size", "offset", "combined", "strap", "wall", "length", "width", "dead",
    "live", "moment", "moment_y", "shear", "shear_y",
)  # fmt: skip


def _wall_bearers(walls: Walls, corners: Corners, reach: Rectangle) -> Iterator[tuple[Bearer, BaseLoads]]:
    """Of masonry. A bay is divided where a beam's load begins or ends."""
    grid, concrete = walls.site.grid, walls.site.ground.floor.concrete_walls
    for edge in (edge for edge in walls.edges if edge not in concrete and shared(walls.area(edge), reach)):
        marks = sorted({round(at) for one in walls.spreads[edge] for at in one.ends})
        for ends in pairwise(marks):
            across, may_leave = walls.area(edge)[1 - edge.axis], not all(is_over(node, corners) for node in edge.nodes)
            area = (across, ends) if edge.axis else (ends, across)
            bearer = Bearer(grid.name(*edge.nodes), area, None, edge.axis, False, may_leave)
            dead, live = (one._replace(Mx=0.0, My=0.0) for one in walls.forces(edge, ends, bearer.centre))
            yield bearer, wall_loads(dead, live, walls.site.unshaken)


def _concrete_walls(walls: Walls, corners: Corners) -> Iterator[WallBase]:
    """Raises InputError."""
    for base in wall_bases(walls):
        if all(over := [is_over(node, corners) for node in base.group.nodes]):
            yield base
        elif any(over):
            place = base.group.place(walls.site.grid)
            raise refuse(f"the concrete wall on {place} stands partly on it: take in the whole wall", "over")


def _problem(walls: Walls, table: FootingTable, corners: Corners, nodes: list[Node]) -> MatProblem:
    """Raises InputError, with paths that start at the footing's own keys."""
    site = walls.site
    for key in (key for key in _NOT_OF_A_MAT if key in table.model_fields_set):
        raise refuse(f"a mat has no {key}: remove it. Its sizes are projection and thickness", key)
    for key in (key for key in ("bottom", "top") if getattr(table, key)):
        if len({*table.bottom, *table.top}) > 1 or not isinstance(getattr(table, key)[0], Spaced):
            raise refuse('a mat has one mesh, both ways in both faces: give it as bottom = "Ø16 @ 200 mm"', key)
    x, y = zip(*map(site.grid.point, corners), strict=True)
    far = (table.projection or LONGEST_PROJECTION) + 1000
    standing = []
    for node, base in ((node, site.columns[node]) for node in nodes):
        column = base.column((0.0, 0.0))
        standing.append(
            (Bearer(site.grid.name(node), (column.extent(0), column.extent(1)), column), base.problem.loads[0])
        )
    bases = list(_concrete_walls(walls, corners))
    standing += [one for base in bases for one in base.bearers()]
    standing += _wall_bearers(walls, corners, ((x[0] - far, x[1] + far), (y[0] - far, y[1] + far)))
    if all(bearer.may_leave for bearer, _ in standing):
        raise refuse("no column or wall stands on the ground there: give the rectangle that they stand in", "over")
    problem = footing_problem(site.project, table, table.name, *(loads for _, loads in standing))
    if nodes:
        weakest = min((site.columns[node].problem.materials for node in nodes), key=lambda m: m.fy)
        problem = of_the_columns_steel(problem, table, weakest)
    assert site.project.file.soil
    return MatProblem(
        **as_given(replace(problem, limits=site.plot, bottom=problem.bottom or problem.top)),
        over=((x[0], x[1]), (y[0], y[1])), bearers=tuple(bearer for bearer, _ in standing),
        given_subgrade=site.project.file.soil.subgrade, projection=table.projection,
        starters=tuple(bars for base in bases for bars in base.shafts()),
        for_starters=max((base.thickness_for_starters(problem.materials) for base in bases), default=0.0),
    )  # fmt: skip


def _backdrop(site: Site, mat: Mat, corners: Corners, look: Look, scale: float) -> Sketch:
    (i, j), (k, m) = corners
    window, p = Window(site.grid, scale, (range(i, k + 1), range(j, m + 1))), mat.problem
    beyond = max(abs(edge - line) for axis in (0, 1) for edge, line in zip(mat.plan[axis], p.over[axis], strict=True))
    plan, ground = Plan(look, site.ground, window, beyond, is_framing=False), site.ground
    for node in filter(window.has, site.columns):
        plan.shape("column_concrete", column_shape(ground, node, site.columns[node].column((0, 0)).profile.round))
    for edge in window.edges(ground.floor.walls):
        plan.shape("walls", wall_strip(ground, edge), "dashed")
    return plan.sketch


def mat_under(walls: Walls, table: FootingTable, corners: Corners, columns: Iterable[Node]) -> Foundation:
    """Raises InputError, with paths that start at the footing's own keys."""
    site, nodes = walls.site, sorted(columns, key=lambda node: node[::-1])
    problem = _problem(walls, table, corners, nodes)
    dowels = [site.columns[node].dowels for node in nodes]
    solved = solve_mat(problem, dowels)
    mat, cage, member = solved.mat, solved.cage, mat_member(solved, dowels)
    notices = () if all(one.bars for one in dowels) else (no_dowels_notice(table.name),)
    seats = {
        node: Seat.cut(site.columns[node], column, cage, mat.top, holds_dowels(solved.verdict))
        for node, column in zip(nodes, mat.footing.columns, strict=True)
    }
    mesh = Cage(cage.solids, tuple(bars for bars in cage.bars if bars.rules[0] == MESH))
    views = MatViews(mat, cage, site.grid, partial(_backdrop, site, mat, corners), member.sections)
    return Foundation(
        replace(member, at=site.grid.name(*corners), notices=notices), [Part(mesh, mat.footing)], seats, [views]
    )


def mats(walls: Walls) -> list[Foundation]:
    """Raises InputError."""
    site, found = walls.site, []
    for index, corners in mats_of(site.project.file, site.ground.floor).items():
        columns = (node for node in site.columns if is_over(node, corners))
        try:
            found.append(mat_under(walls, site.project.file.footing[index], corners, columns))
        except InputError as error:
            raise in_building(error, "footing", index, "") from None
    return found
