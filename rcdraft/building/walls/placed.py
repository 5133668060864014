"""Each concrete wall of a building as a problem to solve, and the bars that other members must pass."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from rcdraft.aci318.walls import RESTRAINED
from rcdraft.building.sizes import Analysed
from rcdraft.building.swaying.loads import swaying_of
from rcdraft.building.walls.forces import StoreyForces
from rcdraft.building.walls.plans import legs_of, refuse_coupling_beams
from rcdraft.cage.model import BarSet
from rcdraft.errors import InputError, in_building, refuse
from rcdraft.members.wall.design.bars import WallDesign, design_wall
from rcdraft.members.wall.problem.plan import Plan
from rcdraft.members.wall.problem.table import check_keys
from rcdraft.members.wall.problem.wall import Given, Storey, Wall, usual_cover
from rcdraft.project.model.walls import WallTable
from rcdraft.project.reader import Project
from rcdraft.structure.concrete_walls import WallGroup, group_under, is_special, wall_groups
from rcdraft.structure.floor import Floor
from rcdraft.structure.grid import AXES
from rcdraft.structure.practice import Practice
from rcdraft.structure.sized_floor import SizedFloor

_THINNEST_FOUNDATION = 400.0


@dataclass(frozen=True, eq=False)
class PlacedWall:
    """`groups` has that of each of its storeys. The lowest storey takes in the stub under any ground beams.

    Its foot is as low as any foundation could leave it.
    """

    wall: Wall
    groups: Sequence[WallGroup]

    @property
    def design(self) -> WallDesign:
        return design_wall(self.wall)

    @property
    def tables(self) -> list[int]:
        return sorted({leg.table for group in self.groups for leg in group.legs})

    def end_bars(self, index: int, z: tuple[float, float]) -> list[BarSet]:
        """The shafts of a storey's end bars, between two levels."""
        layout = self.design.storeys[index].layout
        return [BarSet("vertical", layout.end, tuple((*bar.at, at) for at in z)) for bar in layout.end_bars]

    def _hoop_corners(self, index: int, z: tuple[float, float]) -> Iterator[BarSet]:
        """As shafts, which keep the hooks of a beam out of the lanes that hoops and U-bars take."""
        layout = self.design.storeys[index].layout
        setting, size = layout.setting, layout.setting.layer
        out = setting.inset - setting.cover - size.radius
        for zone, side, way in product(layout.zones, (0, 1), (-1, 1)):
            if abs(zone.ends[side] - zone.leg.ends[side]) < setting.inset + 1:
                at = zone.leg.at(zone.ends[side] + (2 * side - 1) * out, way * (setting.arm(zone.leg) + out))
                yield BarSet("vertical", size, tuple((*at, level) for level in z))

    def in_floors(self, floors: Sequence[Floor]) -> Iterator[tuple[int, list[BarSet]]]:
        """By level, the end bars that pass through each floor. Ground beams meet those of the lowest storey."""
        for index, (storey, group) in enumerate(zip(self.wall.storeys, self.groups, strict=True)):
            for level in range(0 if storey.below is None else group.level, group.level + 1):
                z = storey.foot, floors[level].z
                yield level, [*self.end_bars(index, z), *(self._hoop_corners(index, z) if self.wall.is_special else ())]


def _depths(sized: SizedFloor, group: WallGroup) -> tuple[float, float]:
    """Of the deepest beam or slab that it carries, and of the thinnest slab."""
    floor = sized.floor
    cells = (cell for edge in group.edges for cell in edge.cells if cell in floor.panel_at)
    slabs = [sized.slabs[floor.panel_at[cell].slab].depth for cell in cells]
    beams = [sized.beams[run][1] for node in group.nodes for axis in AXES for run in floor.beams_at(node, axis)]
    return max([0.0, *slabs, *beams]), min(slabs, default=0.0)


def _table_of(project: Project, group: WallGroup) -> WallTable:
    """Joined walls are cast and reinforced as one. Raises InputError."""
    first, *others = sorted({leg.table for leg in group.legs})
    table = project.file.wall[first]
    for index in (first, *others):
        try:
            check_keys(own := project.file.wall[index])
            for key in ("fc", "fy", "cover", "exposure", "vertical", "horizontal", "end_bars", "seismic"):
                if getattr(own, key) != getattr(table, key):
                    raise refuse(f"it is joined to {table.name}, and must have the same {key}: give both the same", key)
        except InputError as error:
            raise in_building(error, "wall", index, "") from None
    return table


def _storey(project: Project, found: Analysed, group: WallGroup, below: int | None) -> Storey:
    sized, swaying = found.storeys[group.level].sized, swaying_of(found.lateral)
    floor, soil, table = sized.floor, project.file.soil, _table_of(project, group)
    legs, wholes = zip(*legs_of(sized, group), strict=True)
    foot, lowest = floor.z - floor.height, found.storeys[0].sized
    if below is None:
        foot = min(0.0, _THINNEST_FOUNDATION - soil.depth) if soil else -lowest.floor.height * lowest.floor.is_ground
    own = StoreyForces(sized, group, Plan(legs), wholes, found.takedown, swaying)
    parts = [replace(own, buried=-foot) if group.level == 0 else own]
    if below is None and group.level:
        stub = replace(group, level=0)
        parts.append(replace(own, sized=lowest, group=stub, buried=max(0.0, -foot - lowest.floor.height)))
    deepest, thinnest = _depths(sized, group)
    return Storey(
        own.plan, project.materials(table), foot, floor.z - deepest, floor.z, floor.z - thinnest - foot,
        tuple(dict.fromkeys(case for part in parts for case in part.cases())), Given.of(table),
        tuple(one for part in parts for one in part.bearings()), below, floor.name,
        RESTRAINED if below is None else 1.0,
    )  # fmt: skip


def _placed(project: Project, found: Analysed, root: WallGroup) -> PlacedWall:
    floors, groups, storeys = [one.sized.floor for one in found.storeys], [root], [_storey(project, found, root, None)]
    for group in (group for floor in floors[root.level + 1 :] for group in wall_groups(floor)):
        if (under := group_under(floors, group)) in groups:
            storeys.append(_storey(project, found, group, groups.index(under)))
            groups.append(group)
    tables, foot, drift = [_table_of(project, group) for group in groups], storeys[0].foot, None
    thinnest = min(leg.thickness for group in groups for leg in group.legs)
    cover = max(usual_cover(project, table, thinnest, foot < 0) for table in tables)
    if (lateral := found.lateral) and lateral.seismic:
        x, y = (round(top / (floors[-1].z - foot), 5) for top in lateral.roof)
        drift = x, y
    special, count = any(is_special(project.file, table) for table in tables), groups[-1].level - root.level + 1
    return PlacedWall(
        Wall(tuple(storeys), Practice.of(project), cover, storeys[-1].top - foot, count, special, drift), groups
    )


def placed_walls(project: Project, found: Analysed) -> list[PlacedWall]:
    """Raises InputError."""
    lowest = next(one.sized.floor for one in found.storeys if not one.sized.floor.is_ground)
    for storey in found.storeys if project.file.seismic or project.file.wind else ():
        refuse_coupling_beams(storey.sized)
    return [_placed(project, found, group) for group in wall_groups(lowest)]
