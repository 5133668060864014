"""Mats under the concrete walls that strips cannot hold. Each takes in whatever stands too near for its own footing."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count

import shapely

from rcdraft.building.foundations.concrete_walls import WallBase, wall_bases
from rcdraft.building.foundations.mats import Corners, mat_under
from rcdraft.building.foundations.site import Foundation, Site
from rcdraft.building.foundations.tables import UNLISTED, is_over, strips_of
from rcdraft.building.foundations.walls import Walls
from rcdraft.checks import Notice
from rcdraft.project.model.columns import FootingTable
from rcdraft.structure.grid import Node

_APART = 150.0  # between foundations, since a column's footing may yet grow
_HALF_A_STRIP = 600.0


def _corners(nodes: Iterable[Node]) -> Corners:
    x, y = zip(*nodes, strict=True)
    return (min(x), min(y)), (max(x), max(y))


def _lone_footing(site: Site, node: Node) -> shapely.Polygon:
    base = site.columns[node]
    x, y = ((at + low, at + high) for at, (low, high) in zip(base.at, base.lone.footing.edges, strict=True))
    return shapely.box(x[0], y[0], x[1], y[1])


def _needs_a_pad(base: WallBase) -> bool:
    """Strips serve a wall that they hold steady, clear of the columns' footings and of the boundary."""
    site, plan = base.walls.site, base.placed.wall.base.plan
    is_beside_a_column = any(_lone_footing(site, node).distance(plan.shape) < _APART for node in site.columns)
    rooms = (abs(limit - leg.line) for leg in plan.legs for limit in site.plot[1 - leg.axis])
    return is_beside_a_column or min(rooms) < _HALF_A_STRIP or base.on_strips is None


def _crowding(site: Site, pad: Foundation, columns: Iterable[Node], bases: Sequence[WallBase]) -> Iterator[Node]:
    outline = shapely.Polygon(pad.outlines[0])
    yield from (node for node in columns if _lone_footing(site, node).distance(outline) < _APART)
    for base in (one for one in bases if one.placed.wall.base.plan.shape.distance(outline) < _HALF_A_STRIP):
        yield from base.group.nodes


def _whole(corners: Corners, bases: Sequence[WallBase]) -> Corners:
    """So that no wall stands partly on it."""
    met = (base.group.nodes for base in bases if any(is_over(node, corners) for node in base.group.nodes))
    larger = _corners([*corners, *(node for nodes in met for node in nodes)])
    return corners if larger == corners else _whole(larger, bases)


def _notices(site: Site, name: str, corners: Corners) -> Iterator[Notice]:
    file, floor = site.project.file, site.ground.floor
    strips = strips_of(file, floor)
    own = (strips[edge] for edge in floor.concrete_walls if is_over(edge.nodes[0], corners))
    for index in sorted(set(own) - {UNLISTED}):
        yield Notice(
            "wall-pad",
            f"The concrete wall on the strip {file.footing[index].name} stands on {name} instead: a strip would not"
            " hold it against overturning, or would meet a column's footing or the boundary.",
            for_the_site=False,
        )


def wall_pads(walls: Walls, mats: Sequence[Foundation], taken: set[str]) -> list[Foundation]:
    """Under the walls that are on none of the project's own `mats`. Raises InputError."""
    site, outlines = walls.site, [shapely.Polygon(one.outlines[0]) for one in mats]
    bases = [b for b in wall_bases(walls) if not any(one.covers(b.placed.wall.base.plan.shape) for one in outlines)]
    columns = [node for node in site.columns if not any(node in one.seats for one in mats)]
    names = (name for number in count(1) if (name := f"WP{number}") not in taken)
    found: dict[Corners, Foundation] = {}
    for base in bases:
        is_beside_a_mat = any(one.distance(base.placed.wall.base.plan.shape) < _APART for one in outlines)
        if any(is_over(base.group.nodes[0], corners) for corners in found) or not (
            is_beside_a_mat or _needs_a_pad(base)
        ):
            continue
        table, corners = FootingTable.model_validate({"name": next(names)}), _whole(_corners(base.group.nodes), bases)
        while True:
            pad = mat_under(walls, table, corners, [node for node in columns if is_over(node, corners)])
            outline = shapely.Polygon(pad.outlines[0])
            met = [own for own, other in found.items() if outline.intersects(shapely.Polygon(other.outlines[0]))]
            found = {own: other for own, other in found.items() if own not in met}
            nodes = [*corners, *(node for own in met for node in own), *_crowding(site, pad, columns, bases)]
            if (larger := _whole(_corners(nodes), bases)) == corners:
                break
            corners = larger
        notices = *pad.member.notices, *_notices(site, table.name, corners)
        found[corners] = replace(pad, member=replace(pad.member, notices=notices))
    taken.update(one.member.name for one in found.values())
    return list(found.values())
