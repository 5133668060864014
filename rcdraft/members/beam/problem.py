"""A beam's problem, from its table. Loads and given bars that make no beam are refused."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

from rcdraft.aci318 import placing
from rcdraft.aci318.code import Materials
from rcdraft.errors import refuse
from rcdraft.members.flexural.problem.beam import BeamProblem, Flange, GivenBars
from rcdraft.project.model.members import BeamTable, PointLoadTable
from rcdraft.project.reader import Project
from rcdraft.rebar import Zoned
from rcdraft.structure.line import SIDES, Line, PointLoad, Span, SpreadLoad
from rcdraft.structure.practice import Practice
from rcdraft.structure.spanning import one_each, per_span, require_known_ends, unloaded_line

_NARROWEST_STIRRUP = 4.25, 110


def _point_load(line: Line, load: PointLoadTable, index: int) -> tuple[Span, PointLoad]:
    names: dict[object, Span] = dict(enumerate(line.between_supports, 1))
    names |= {span.name.split()[0]: span for span in line.spans if span.is_overhang}
    span = line.spans[0] if load.span is None and len(line.spans) == 1 else names.get(load.span)
    if span is None:
        raise refuse(f"say which span it is on: one of {', '.join(map(repr, names))}", "point_loads", index, "span")
    if load.at > span.length + 1e-6:
        raise refuse(
            f"this is beyond the end of {span.name}: measure from its support's centre", "point_loads", index, "at"
        )
    at = min(load.at, span.length)
    return span, PointLoad(span.x[0] + at if span.supports[0] else span.x[1] - at, load.dead, load.live)


def _loaded(line: Line, table: BeamTable) -> Line:
    dead, live = per_span(table.dead or (0.0,), line, "dead"), per_span(table.live or (0.0,), line, "live")
    points = [_point_load(line, load, index) for index, load in enumerate(table.point_loads)]
    spans = (
        replace(span, spread=(SpreadLoad.uniform(span.x, g, q),), points=tuple(p for on, p in points if on is span))
        for span, g, q in zip(line.spans, dead, live, strict=True)
    )
    return replace(line, spans=tuple(spans))


def _with_cut_offs(given: GivenBars, table: BeamTable, line: Line) -> GivenBars:
    """Unless `curtail` counts them, the given bars that stop are the inner layers, or else all between the corners."""
    spans, legs = line.between_supports, given.legs or 2
    stops = one_each(table.bottom_stop, max(1, len(spans)), "span", ("bottom_stop",))
    reaches = one_each(table.top_reach, len(line.supports), "support", ("top_reach",))
    if (stops or reaches) and table.bar_system == "bent":
        raise refuse("bent bars are bent where the moments allow: remove this", "bottom_stop" if stops else "top_reach")
    if stops and (table.curtailment == "none" or not spans):
        raise refuse('bars stop short only in a span with curtailment "L/8" or "envelope": remove this', "bottom_stop")
    for span, stop in zip(spans, stops, strict=False):
        if 2 * stop >= span.clear:
            raise refuse(f"this is past the middle of {span.name}: measure from the support's face", "bottom_stop")
    curtail = given.curtail
    if stops and not curtail:
        curtail = tuple(bars.count - (bars.layers[0].count if bars.layers[1:] else legs) for bars in given.bottom)
    if stops and curtail and not any(curtail):
        raise refuse("no bottom bar stops short, so this has nothing to place: remove it", "bottom_stop")
    if reaches and given.top and all(bars.count <= legs for bars in given.top):
        raise refuse("the top bars are all in the stirrups' corners, and run the whole length: remove it", "top_reach")
    return replace(given, curtail=curtail, bottom_stop=stops, top_reach=reaches)


def _given_bars(table: BeamTable, line: Line) -> GivenBars:
    spans = max(1, len(line.between_supports))
    given = GivenBars(
        table.bar,
        table.stirrup or (table.stirrups[0].size if table.stirrups else None),
        one_each(table.bottom, spans, "span", ("bottom",)),
        one_each(table.top, len(line.supports), "support", ("top",)),
        per_span(table.stirrups, line, "stirrups"),
        table.legs or (2 if table.stirrups else None),
        table.skin,
        one_each(table.curtail, spans, "span", ("curtail",)),
        per_span(table.stirrup_zone, line, "stirrup_zone"),
    )
    legs = given.legs or 2
    for key, groups in (("bottom", given.bottom), ("top", given.top)):
        if any(group.layers[0].count < legs for group in groups):
            raise refuse(f'the outer layer needs a bar for each leg of the stirrups, as in "{legs}-#6"', key)
    if any(stirrups.size != given.stirrup for stirrups in given.stirrups):
        raise refuse('a beam has one size of stirrup: write, for example, ["#3 @ 8 in", "#3 @ 12 in"]', "stirrups")
    if given.stirrup_zone and not any(isinstance(stirrups, Zoned) for stirrups in given.stirrups):
        raise refuse('this is the length of the closer of two spacings: give "Ø8 @ 100/200 mm"', "stirrup_zone")
    if given.skin and given.skin.count % 2:
        raise refuse('the count is for both faces together, so it is even, as in "6-#3"', "skin")
    if given.curtail and not given.bottom:
        raise refuse('this counts given bars: add them, as in bottom = "4-#8 + 2-#8"', "curtail")
    if any(given.curtail) and (table.curtailment == "none" or not line.between_supports):
        raise refuse('bars stop short only in a span with curtailment "L/8" or "envelope": remove this', "curtail")
    if any(count > group.count - legs for count, group in zip(given.curtail, given.bottom, strict=False)):
        raise refuse(f"the {legs} bars in the stirrups' corners cannot stop short: give a smaller number", "curtail")
    return _with_cut_offs(given, table, line)


def with_pinned_ends(line: Line, table: BeamTable, names: Sequence[Collection[str]]) -> Line:
    """`names` has the words for each end. An end on a wall or a beam is free to turn as it is."""
    given = {word.strip().lower() for word in table.pinned}
    for side in SIDES:
        if not given & {"both", *map(str.lower, names[side])} or not (end := line.end_support(side)):
            continue
        if end.kind == "fixed" or not line.between_supports:
            raise refuse("a fixed support, or the root of a cantilever, cannot be pinned: remove this", "pinned")
        line = line.with_end(side, replace(end, pinned=end.restrains))
    return line


def _usual_cover(m: Materials, width: float | None) -> float:
    """Out of doors it serves bars of any size, unless that leaves a thin web no room for its stirrups' hooks."""
    usual = placing.usual_frame_cover(m)
    is_thin = width and width - 2 * usual < m.code.length(*_NARROWEST_STIRRUP)
    return placing.least_frame_cover(m) if is_thin else usual


def beam_problem(
    project: Project, table: BeamTable, line: Line, flange: Flange | None, on_perimeter: bool | None = None
) -> BeamProblem:
    """`on_perimeter` is known of a beam in a building. One that stands alone is there if it is an L-beam."""
    if flange and table.depth and flange.thickness >= table.depth:
        raise refuse("the depth includes the flange, so it must be more than the flange's thickness", "depth")
    materials = project.materials(table)
    on_walls = all(support.kind == "wall" for support in line.supports)
    is_edge_beam = bool(flange and flange.sides == 1 and not on_walls) if on_perimeter is None else on_perimeter
    return BeamProblem(
        table.name,
        line,
        materials,
        Practice.of(project),
        table.width,
        table.depth,
        table.cover or _usual_cover(materials, table.width),
        flange,
        table.self_weight,
        table.analysis,
        one_each(table.forces, len(line.spans), "span and overhang", ("forces",)),
        table.curtailment,
        table.bar_system == "bent",
        is_edge_beam if table.perimeter is None else table.perimeter,
        table.deflection_limit,
        _given_bars(table, line),
        seismic=table.seismic or "none",
    )


def frame_beam(project: Project, table: BeamTable) -> BeamProblem:
    """Raises InputError, with paths that start at the beam's own keys."""
    if table.forces and (table.dead or table.live or table.point_loads or table.analysis != "frame"):
        raise refuse(
            "forces take the place of loads and analysis: remove dead, live, point_loads and analysis", "forces"
        )
    flange = None
    if given := table.flange:
        if table.width and (given.spacing or given.width or 0) < table.width:
            raise refuse("the flange's spacing or width is less than the web's width", "flange")
        flange = Flange(given.thickness, given.sides, given.spacing, given.width)
    line = unloaded_line(table)
    require_known_ends(table, [word for side, word in enumerate(("left", "right")) if line.end_support(side)])
    return beam_problem(project, table, _loaded(with_pinned_ends(line, table, (["left"], ["right"])), table), flange)
