"""The strip footings under a building's walls: their stretches between other footings, and their few types."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, count, groupby

import shapely

from rcdraft.building.families import gathered
from rcdraft.building.foundations.checks import OVERLAP
from rcdraft.building.foundations.concrete_walls import wall_bases
from rcdraft.building.foundations.site import Foundation, Site
from rcdraft.building.foundations.strip_schedule import StripSchedule
from rcdraft.building.foundations.tables import UNLISTED, strips_of
from rcdraft.building.foundations.under_walls import pads_of
from rcdraft.building.foundations.walls import Walls
from rcdraft.cage.model import Cage
from rcdraft.checks import Check, worst_of_each
from rcdraft.drafting.sheets.sheet_set import Drawable
from rcdraft.errors import InputError, in_building
from rcdraft.members.common.naming import type_names
from rcdraft.members.footing.problem.loads import together
from rcdraft.members.footing.solve.search import faults
from rcdraft.members.footing.views.parts import Part
from rcdraft.members.strip_footing.design import StripBars
from rcdraft.members.strip_footing.detailing import detail_strips
from rcdraft.members.strip_footing.problem.network import Network, Pad
from rcdraft.members.strip_footing.problem.strip import Stretch, Strip, StripProblem, strip_problem
from rcdraft.members.strip_footing.solve import Designed, design_strip, marked_together, strip_member, tried
from rcdraft.members.strip_footing.views import StripViews
from rcdraft.project.model.columns import FootingTable
from rcdraft.structure.grid import Edge
from rcdraft.structure.profile import Pair

_SHARES_A_TYPE = 0.75  # of its width, that a strip must need
_ONE_THICKNESS = 110.0
_NEGLIGIBLE = 25.0  # a length of wall that spans from one footing to the next
_CROWDED = (
    "Give narrower footings, or a ground beam to carry the wall; if the footings are free already, a mat would serve."
)


@dataclass(frozen=True, eq=False)
class _Wall:
    """A straight length of one thickness that no other footing carries. `way` is -1 for a boundary over it."""

    edges: Sequence[Edge]
    ends: Pair
    index: int
    problem: StripProblem
    way: int


def _uncovered(ends: Pair, covered: Sequence[Pair]) -> Iterator[Pair]:
    start = ends[0]
    for low, high in (*sorted(covered), (ends[1], ends[1])):
        if low - start > _NEGLIGIBLE:
            yield start, low
        start = max(start, high)


def _bare_walls(walls: Walls, pads: Sequence[Pad]) -> Iterator[_Wall]:
    """Raises InputError."""
    site, project = walls.site, walls.site.project
    tables = strips_of(project.file, site.ground.floor)

    bases = {edge: base for base in wall_bases(walls) for edge in base.group.edges}

    def run_of(pair: tuple[int, Edge]) -> tuple[object, ...]:
        number, edge = pair
        return *edge[:2], edge.bay - number, walls.thickness(edge), tables[edge], edge in bases

    for edges in ([edge for _, edge in run] for _, run in groupby(enumerate(walls.edges), run_of)):
        first, index = edges[0], tables[edges[0]]
        table = FootingTable.model_validate({"name": "WF"}) if index == UNLISTED else project.file.footing[index]
        covered = [ends for edge in edges for pad in pads if (ends := walls.within(edge, pad.plan))]
        rooms = [abs(limit - walls.line(first)) for limit in site.plot[1 - first.axis]]
        bare = _uncovered((site.grid.stretch(first)[0], site.grid.stretch(edges[-1])[1]), covered)
        base = bases.get(first)
        for ends in bare if base else (part for whole in bare for part in walls.even_parts(edges, whole)):
            own = [e for e in edges if site.grid.stretch(e)[0] < ends[1] and site.grid.stretch(e)[1] > ends[0]]
            try:
                loads = (base and base.on_strips) or walls.greatest(own, ends)
                problem = strip_problem(project, table, loads, walls.thickness(first), bool(base))
            except InputError as error:
                raise in_building(error, "footing", index, "") from None
            if base:
                fc, least = base.placed.wall.base.materials.fc, base.thickness_for_starters(problem.materials)
                problem = replace(problem, wall_fc=fc, for_starters=least)
            yield _Wall(own, ends, index, replace(problem, room=min(rooms)), 1 if rooms[0] <= rooms[1] else -1)


def _sections(bare: Sequence[_Wall]) -> list[tuple[Designed, list[_Wall]]]:
    """The widest first. Those that are free and nearly as thick are made so, so that their tops are level."""
    needed = [design_strip(one.problem).strip.h for one in bare if not one.problem.thickness]
    h = max((one for one in needed if one <= min(needed) + _ONE_THICKNESS), default=0.0)
    own = {one: design_strip(one.problem, 0.0 if one.problem.thickness else h) for one in bare}

    def suits(leader: _Wall, one: _Wall) -> bool:
        theirs, mine = own[leader], own[one]
        strip = Strip(one.problem, theirs.strip.width, theirs.strip.h)
        if strip.edges != theirs.strip.edges or not strip.is_tied == mine.strip.is_tied == theirs.strip.is_tied:
            return False
        is_near = mine.strip.width >= _SHARES_A_TYPE * strip.width - 1e-6
        return is_near and len(faults(tried(strip, theirs.bars).verdict)) <= len(faults(mine.verdict))

    ordered = sorted(bare, key=lambda one: (-own[one].strip.width, -one.problem.dead - one.problem.live))
    return [
        (own[alike[0]], alike)
        for alike in gathered(ordered, lambda one: (one.index, one.problem.wall, one.problem.for_starters), suits)
    ]


def _rejoined(alike: Sequence[_Wall]) -> list[_Wall]:
    """In order. Parts of one wall that came to the same type are one stretch again."""
    found: list[_Wall] = []
    for wall in sorted(alike, key=lambda wall: (wall.edges[0], wall.ends)):
        if found and (found[-1].edges[0][:2], found[-1].ends[1]) == (wall.edges[0][:2], wall.ends[0]):
            before = found.pop()
            edges, ends = sorted({*before.edges, *wall.edges}), (before.ends[0], wall.ends[1])
            loads = together([*before.problem.loads, *wall.problem.loads])
            found.append(replace(wall, edges=edges, ends=ends, problem=replace(wall.problem, loads=(loads,))))
        else:
            found.append(wall)
    return found


def _names(site: Site, leaders: Sequence[_Wall], taken: set[str]) -> list[str]:
    """Those that the file does not describe are WF1, WF2 ..."""
    listed = iter(type_names([one.problem.name for one in leaders if one.index != UNLISTED], taken))
    numbered = (name for number in count(1) if (name := f"WF{number}") not in taken)
    names = [next(numbered if one.index == UNLISTED else listed) for one in leaders]
    taken.update(names)
    return names


def _overlaps(network: Network, others: Sequence[Foundation], site: Site) -> Iterator[tuple[Stretch, Check]]:
    """With what lies beside a strip, which would need the same soil; and with a strap, which carries no wall."""

    def depth(one: shapely.Polygon, other: shapely.Polygon) -> float:
        if (shared := one.intersection(other)).is_empty:
            return 0.0
        x0, y0, x1, y1 = shared.bounds
        return round(min(x1 - x0, y1 - y0), 2)

    def shape(one: Stretch, ends: Pair) -> shapely.Polygon:
        (x0, x1), (y0, y1) = one.area(ends, one.sides)
        return shapely.box(x0, y0, x1, y1)

    rule, units = replace(OVERLAP, remedy=_CROWDED), site.project.units
    for a, b in combinations(network.stretches, 2):
        if a.axis == b.axis and abs(a.line - b.line) > 1 and (over := depth(shape(a, a.ends), shape(b, b.ends))):
            yield a, rule.check(units, f"beside the strip on {b.name}", over, 0.0)
    for one, other in ((one, other) for one in network.stretches for other in others):
        for part, outline in zip(other.parts, map(shapely.Polygon, other.outlines), strict=True):
            # Its corner may lie in a pad that carries a wall which it meets; a strap may pass across it.
            x0, y0, x1, y1 = outline.bounds
            is_across = not part.footing and (y1 - y0 > x1 - x0) != bool(one.axis)
            if not is_across and (over := depth(shape(one, one.ends), outline)):
                yield one, rule.check(units, f"on {one.name}, beside {other.member.name}", over, 0.0)


def _typical_joints(network: Network, cages: Mapping[Stretch, Cage]) -> list[tuple[Stretch, int]]:
    """The first of each kind."""
    found: dict[object, tuple[Stretch, int]] = {}
    for one, side in ((one, side) for one in network.stretches for side in (0, 1)):
        end = network.ends[one][side]
        if network.is_spliced(one, side) and cages[one].with_role("corner"):
            found.setdefault("spliced" if end.pad or end.in_line else len(network.turns(one, side)) > 1, (one, side))
    return list(found.values())


def strip_footings(
    walls: Walls, others: Sequence[Foundation], taken: set[str]
) -> tuple[list[Foundation], list[Drawable]]:
    """One for each type, and their schedule. The `others` carry the walls that pass over them. Raises InputError."""
    site, past = walls.site, walls.site.project.units.pick(6, 150)
    pads = [
        Pad(one.member.name, plan, one.parts[number].extent(2), one.member.cage.bars)
        for one in others
        for number, plan in pads_of(one)
    ]
    sections = _sections(list(_bare_walls(walls, pads)))
    chosen, types = dict[Stretch, StripBars](), dict[str, dict[Stretch, _Wall]]()
    for name, (designed, alike) in zip(_names(site, [alike[0] for _, alike in sections], taken), sections, strict=True):
        for wall in _rejoined(alike):
            first, strip = wall.edges[0], Strip(wall.problem, designed.strip.width, designed.strip.h)
            place = site.grid.name(first.nodes[0], wall.edges[-1].nodes[1])
            way = wall.way if strip.is_tied else 1
            stretch = Stretch(place, strip, first.axis, walls.line(first), wall.ends, way, past)
            chosen[stretch], types.setdefault(name, {})[stretch] = designed.bars, wall
    if not chosen:
        return [], []
    network = Network(sorted(chosen, key=lambda one: one.axis), pads, site.plot)
    cages = detail_strips(network, chosen)
    for name, own in types.items():
        cages |= marked_together(cages, list(own), name)
    crowded, joints, found = list(_overlaps(network, others, site)), _typical_joints(network, cages), []
    for name, own in types.items():
        member = strip_member(name, network, cages, list(own), chosen[next(iter(own))])
        checks = *member.checks, *worst_of_each(check for one, check in crowded if one in own)
        at = ", ".join(dict.fromkeys(one.name for one in own))
        on_soil = [s for one in own for s in cages[one].solids if s.own and s.z[0] < one.strip.bottom + 1]
        found.append(
            Foundation(
                replace(member, at=at, checks=checks),
                [Part(Cage((solid,))) for solid in on_soil],
                details=[StripViews(name, network, cages, list(own), [joint for joint in joints if joint[0] in own])],
                stretches=list(own),
            )
        )
    return found, [StripSchedule({name: list(own) for name, own in types.items()}, cages)]
