"""A building's concrete walls on their foundations, detailed round the bars of what they carry, and named."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import shapely

from rcdraft.building.families import gathered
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
from rcdraft.schedule.marks import marked
from rcdraft.structure.grid import AXES, Edge, Grid

_REACH = 900.0  # beyond a wall's faces: its starters' feet, and its U-bars in columns


@dataclass
class FinishedWalls:
    members: list[Member] = field(default_factory=list)
    drawables: list[Drawable] = field(default_factory=list)
    names: dict[Edge, str] = field(default_factory=dict)


def end_bars_of(walls: Sequence[PlacedWall]) -> list[Member]:
    """The bars that stairs must pass, as members that have nothing else. The walls' other bars pass the stairs'."""
    sets = (
        bars
        for one in walls
        for index, storey in enumerate(one.wall.storeys)
        for bars in one.end_bars(index, (storey.foot, storey.top))
    )
    return [Member("walls", "walls", "wall", "", "", Cage((), tuple(sets)), {}, {}, ())] * bool(walls)


def _near(wall: Wall, cages: Sequence[Cage]) -> list[BarSet]:
    x, y = ((low - _REACH, high + _REACH) for low, high in map(wall.base.plan.extent, (0, 1)))
    room = Cage((box(x, y, (wall.base.foot - 4 * _REACH, wall.storeys[-1].top)),))
    return list(bars_in(room, (bars for cage in cages for bars in cage.bars)))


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


@dataclass(frozen=True, eq=False)
class _Detailed:
    """On its foundation, with the cage of each storey, and the `fixed` bars of other members that those pass."""

    placed: PlacedWall
    wall: Wall
    cages: Sequence[Cage]
    fixed: Sequence[BarSet]
    is_founded: bool

    @classmethod
    def of(cls, project: Project, placed: PlacedWall, others: Sequence[Member], walls: Sequence[Cage]) -> _Detailed:
        wall, around = _founded(project, placed.wall, [member for member in others if member.kind == "footing"])
        fixed = _near(wall, [*(member.cage for member in others if member.kind != "slab"), *walls])
        slabs = _near(wall, [member.cage for member in others if member.kind == "slab"])
        cages = detail_wall(wall, placed.design, replace(around, fixed=fixed, slabs=slabs))
        return cls(placed, wall, cages, fixed, bool(around.foundation))

    def likeness(self) -> Hashable:
        """Its concrete and the bars that are cut for it. A bar that is moved aside from another's is the same bar."""
        origin, storeys = [self.wall.base.plan.extent(axis)[0] for axis in AXES], []
        for storey, cage in zip(self.wall.storeys, self.cages, strict=True):
            legs = tuple(
                (
                    leg.axis, leg.thickness, round(leg.line - origin[1 - leg.axis]), tuple(map(bool, leg.columns)),
                    *(round(end - origin[leg.axis]) for end in leg.ends),
                )
                for leg in storey.plan.legs
            )  # fmt: skip
            counts = Counter[Hashable]()
            for bars in marked(cage, "").bars:
                lengths = tuple(round(math.dist(*ends)) for ends in pairwise(bars.path))
                counts[bars.mark, bars.role, bars.size, bars.spacing, min(lengths, lengths[::-1])] += bars.count
            storeys.append((legs, storey.foot, storey.top, frozenset(counts.items())))
        return tuple(self.placed.tables), tuple(storeys)

    def members(self, name: str, grid: Grid) -> Iterator[Member]:
        wall, design = self.wall, self.placed.design
        notices = () if self.is_founded else (starters_notice(wall, design, name),)
        for index, verdict in enumerate(verify_wall(wall, self.cages, self.fixed)):
            own, at = f"{name}.{index + 1}" if self.cages[1:] else name, self.placed.groups[index].place(grid)
            member = wall_member(wall, design, index, self.cages[index], verdict, own)
            yield replace(member, id=f"{own} on {at}", level=wall.storeys[index].level, at=at, notices=notices)


def finish_walls(
    project: Project, walls: Sequence[PlacedWall], grid: Grid, others: Sequence[Member], taken: set[str]
) -> FinishedWalls:
    """`others` are all the building's other members. Walls that came out the same share a name."""
    done, detailed = FinishedWalls(), list[_Detailed]()
    for placed in walls:
        detailed.append(_Detailed.of(project, placed, others, [cage for one in detailed for cage in one.cages]))
    types = gathered(detailed, _Detailed.likeness, lambda *_: True)
    names = type_names([project.file.wall[alike[0].placed.tables[0]].name for alike in types], taken)
    for alike, name in zip(types, names, strict=True):
        every = [list(one.members(name, grid)) for one in alike]
        storeys, cages = [one.name for one in every[0]], [one.cage for one in every[0]]
        twins = [members[0].at or "" for members in every[1:]]
        done.drawables.append(WallViews(name, alike[0].wall, storeys, cages, grid, twins))
        done.names |= {edge: name for one in alike for edge in one.placed.groups[0].edges}
        done.members += [
            replace(one, cage=Cage(tuple(solid for solid in one.cage.solids if solid.own), one.cage.bars))
            for members in every
            for one in members
        ]
    return done
