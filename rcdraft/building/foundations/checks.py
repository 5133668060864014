"""Foundations of any type, measured against each other and against the plot."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from rcdraft.building.foundations.site import Foundation, Site
from rcdraft.building.swaying.ties import tie_checks
from rcdraft.checks import Check, Notice, Rule, worst_of_each
from rcdraft.structure.grid import AXES

_MOST_OF_THE_PLAN = 0.5
OVERLAP = Rule(
    "footings-overlap", "13.3.4", "length",
    "It runs {demand} into its neighbour, and may run {capacity}.",
    "Leave out the sizes of both, so that they can be shaped or combined; if they are free already, a mat would serve.",
)  # fmt: skip
_BOUNDARY = Rule(
    "boundary", "13.2.6.1", "length",
    "With its blinding it reaches {demand} past the outermost grid line, and the boundary is at {capacity}.",
    "Leave out its size and offset; or, if its column crosses too, make that smaller or move it in with flush.",
)  # fmt: skip


def _overlaps(site: Site, foundations: Sequence[Foundation]) -> Iterator[tuple[int, Check]]:
    """Strips are left out, since they run into the others."""
    owners = [i for i, one in enumerate(foundations) for _ in one.parts if not one.stretches]
    parts = [part for one in foundations for part in one.parts if not one.stretches]
    shapes = [shapely.Polygon(outline) for one in foundations for outline in one.outlines if not one.stretches]
    for i, j in shapely.STRtree(shapes).query(shapes, predicate="intersects").T if shapes else ():
        if owners[i] != owners[j] or (i != j and parts[i].footing and parts[j].footing):
            x0, y0, x1, y1 = shapes[i].intersection(shapes[j]).bounds
            where = f"beside {foundations[owners[j]].member.at}" if owners[i] != owners[j] else parts[i].name
            yield owners[i], OVERLAP.check(site.project.units, where, round(min(x1 - x0, y1 - y0), 2), 0.0)


def boundary_checks(site: Site, foundation: Foundation) -> Iterator[Check]:
    cage = foundation.member.cage
    for axis in AXES:
        for side, way in enumerate((-1, 1)):
            line, limit = site.grid.lines[axis][site.grid.main(axis)[-side]], site.plot[axis][side]
            if math.isfinite(limit) and (reach := way * (cage.extent(axis)[side] - line)) > min(
                0.0, way * (limit - line)
            ):
                yield _BOUNDARY.check(
                    site.project.units, f"{'-+'[side]}{'xy'[axis]}", round(reach, 2), round(way * (limit - line), 2)
                )


def measured(site: Site, foundations: Sequence[Foundation]) -> list[Foundation]:
    """With those checks added to their members."""
    more = [list(boundary_checks(site, one)) for one in foundations]
    for checks, one in zip(more, foundations, strict=True):
        if one.member.values["type"] != "mat":
            checks += tie_checks(site.project, site.ground.floor, list(one.seats))
    for index, check in _overlaps(site, foundations):
        more[index].append(check)
    return [
        replace(one, member=replace(one.member, checks=(*one.member.checks, *worst_of_each(checks))))
        for one, checks in zip(foundations, more, strict=True)
    ]


def ground_notices(site: Site, foundations: Sequence[Foundation]) -> Iterator[Notice]:
    ground, units = site.ground.floor, site.project.units
    if ground.columns and not site.project.file.soil:
        stubs = f" Their tops are taken to be {units.show(ground.height)} under the ground floor."
        words = "The columns' footings are not designed." + stubs * ground.is_ground
        yield Notice("no-footings", words).advising("Give [soil] to have them designed.")
    pads = [
        shapely.Polygon(shape)
        for one in foundations
        for shape, part in zip(one.outlines, one.parts, strict=True)
        if part.footing and one.member.values["type"] != "mat"
    ]
    plan = shapely.union_all(pads).convex_hull
    is_spread = all(len({node[axis] for one in foundations for node in one.seats}) > 1 for axis in AXES)
    if pads[1:] and is_spread and (share := shapely.union_all(pads).area / plan.area) > _MOST_OF_THE_PLAN:
        yield Notice(
            "mat-would-serve", f"The footings cover {share:.0%} of the plan: a mat would serve.", for_the_site=False
        )
