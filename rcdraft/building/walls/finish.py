"""A building's concrete walls on their foundations, detailed round the bars of what they carry, and named."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import shapely

from rcdraft.building.stairs.nearby import bars_in
from rcdraft.building.walls.placed import PlacedWall
from rcdraft.cage.model import BarSet, Cage, box
from rcdraft.drafting.sheets.subjects import Drawable
from rcdraft.members.common.naming import type_names
from rcdraft.members.wall.checks.inspection import verify_wall
from rcdraft.members.wall.detailing.cage import Surroundings, detail_wall
from rcdraft.members.wall.problem.wall import Wall
from rcdraft.members.wall.solve import starters_notice, wall_member
from rcdraft.members.wall.views.wall import WallViews
from rcdraft.project.reader import Project
from rcdraft.report import Member
from rcdraft.structure.grid import Grid

_REACH = 900.0  # beyond a wall's faces: its starters' feet, and its U-bars in columns


@dataclass
class FinishedWalls:
    members: list[Member] = field(default_factory=list)
    drawables: list[Drawable] = field(default_factory=list)


def end_bars_of(walls: Sequence[PlacedWall]) -> list[Member]:
    """The bars that stairs must pass, as members that have nothing else. The walls' other bars pass the stairs'."""
    sets = (
        bars
        for one in walls
        for index, storey in enumerate(one.wall.storeys)
        for bars in one.end_bars(index, (storey.foot, storey.top))
    )
    return [Member("walls", "walls", "wall", "", "", Cage((), tuple(sets)), {}, {}, ())] * bool(walls)


def _near(wall: Wall, members: Sequence[Member]) -> list[BarSet]:
    x, y = ((low - _REACH, high + _REACH) for low, high in map(wall.base.plan.extent, (0, 1)))
    room = Cage((box(x, y, (wall.base.foot - 4 * _REACH, wall.storeys[-1].top)),))
    return list(bars_in(room, (bars for member in members for bars in member.cage.bars)))


def _founded(project: Project, wall: Wall, footings: Sequence[Member]) -> tuple[Wall, Surroundings]:
    """With its foot on the lowest top of the foundations under it."""
    plan, solids, under = wall.base.plan.shape, [], []
    for member in footings:
        own = [one for one in member.cage.solids if one.own and one.material == "concrete"]
        solids += [one for one in own if shapely.Polygon(one.outline).distance(plan) < _REACH]
        under += [(one.z[1], member) for one in own if shapely.Polygon(one.outline).intersection(plan).area > 1]
    if not under:
        return wall, Surroundings()
    foot, footing = min(under, key=lambda one: one[0])
    tables = (table for table in project.file.footing if footing.name.startswith(table.name))
    concrete = project.materials(max(tables, key=lambda table: len(table.name), default=None)).fc
    base = replace(wall.base, foot=foot, unsupported=wall.base.unsupported + wall.base.foot - foot)
    wall = replace(wall, storeys=(base, *wall.storeys[1:]), footing=replace(base.materials, fc=concrete))
    return wall, Surroundings(solids)


def _finished(
    project: Project, placed: PlacedWall, name: str, grid: Grid, others: Sequence[Member]
) -> tuple[Wall, list[Member]]:
    wall, around = _founded(project, placed.wall, [member for member in others if member.kind == "footing"])
    fixed = _near(wall, [member for member in others if member.kind != "slab"])
    slabs = _near(wall, [member for member in others if member.kind == "slab"])
    cages = detail_wall(wall, placed.design, replace(around, fixed=fixed, slabs=slabs))
    notices = () if around.foundation else (starters_notice(wall, placed.design, name),)
    members = []
    for index, verdict in enumerate(verify_wall(wall, cages, fixed)):
        own = f"{name}.{index + 1}" if cages[1:] else name
        member, at = (
            wall_member(wall, placed.design, index, cages[index], verdict, own),
            placed.groups[index].place(grid),
        )
        members.append(replace(member, id=f"{own} on {at}", level=wall.storeys[index].level, at=at, notices=notices))
    return wall, members


def finish_walls(
    project: Project, walls: Sequence[PlacedWall], grid: Grid, others: Sequence[Member], taken: set[str]
) -> FinishedWalls:
    """`others` are all the building's other members."""
    done = FinishedWalls()
    names = type_names([project.file.wall[one.tables[0]].name for one in walls], taken)
    for placed, name in zip(walls, names, strict=True):
        wall, members = _finished(project, placed, name, grid, [*others, *done.members])
        done.drawables.append(WallViews(name, wall, [m.name for m in members], [m.cage for m in members], grid))
        done.members += [
            replace(one, cage=Cage(tuple(solid for solid in one.cage.solids if solid.own), one.cage.bars))
            for one in members
        ]
    return done
