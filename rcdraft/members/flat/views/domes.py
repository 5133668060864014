"""A waffle's domes in plan with their setting out and the ribs' stirrups, and a section through its ribs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

import numpy as np
import shapely

from rcdraft.cage.model import BarSet, Cage
from rcdraft.drafting.bars import cut, draw_bar, draw_cut, marks_of, projected
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.look import Look, forced_scale
from rcdraft.drafting.sketch import Sketch
from rcdraft.members.flat.checks.findings import point_on
from rcdraft.members.flat.problem.domes import Domes
from rcdraft.members.flat.steel import RIB, TOPPING, face_of, main_leg
from rcdraft.members.floor.views.plan import Plan
from rcdraft.structure.grid import AXES
from rcdraft.structure.holes import shape_of
from rcdraft.structure.opening import Stretch

_LEG = 0.7  # on paper: half the stroke that stands for a stirrup


def stirrups_of(cage: Cage) -> list[BarSet]:
    return [bars for bars in cage.with_role("stirrup") if bars.rules[0] == RIB]


def _runs(domes: Domes, axis: int) -> Iterator[tuple[Stretch, int]]:
    """Whole domes at the usual spacing, from the near side of the first to the far side of the last; and how many."""
    rows, run = domes.rows[axis], 0

    def number(index: int) -> int:
        nonlocal run
        before, own = rows[index - 1], rows[index]
        run += not index or max(abs(own[s] - before[s] - domes.ribs.spacing) for s in (0, 1)) > 1
        return run

    for _, indices in groupby(range(len(rows)), number):
        own = list(indices)
        yield (rows[own[0]][0], rows[own[-1]][1]), len(own)


def draw_domes(plan: Plan, domes: Domes, cage: Cage) -> None:
    sketch, frame = plan.sketch, shape_of((plan.shown[0], plan.shown[1]))
    for (x0, x1), (y0, y1) in (area for area in domes.areas if frame.covers(shape_of(area))):
        sketch.rectangle("slab_concrete", sketch.at(x0, y0), sketch.at(x1, y1))
    for bars in stirrups_of(cage):
        axis = int(np.ptp(bars.line[:, :2], axis=0).argmax())
        for x, y, _ in (np.add(bars.path[2], bars.offsets) / sketch.scale).tolist():
            if frame.covers(shapely.Point(x * sketch.scale, y * sketch.scale)):
                dx, dy = point_on(axis, 0.0, _LEG)
                sketch.line("beam_stirrups", (x - dx, y - dy), (x + dx, y + dy), mark=bars.mark)
    for axis in AXES:
        (low, high), runs = plan.shown[axis], dict(_runs(domes, axis))
        edge = min(plan.shown[1 - axis][1], domes.deck.footprint.extent(1 - axis)[1])
        lines = [at for at in domes.deck.floor.grid.lines[axis] if not any(a < at < b for a, b in runs)]
        for a, b in pairwise(sorted(at for at in {*lines, *(end for run in runs for end in run)} if low <= at <= high)):
            prefix = f"{runs[a, b]} domes: " if runs.get((a, b), 0) > 1 else ""
            first, last = (sketch.at(*point_on(axis, at, edge)) for at in (a, b))
            sketch.dimension(first, last, edge / sketch.scale + 3.4 * sketch.letter, bool(axis), prefix)


def dome_captions(look: Look, domes: Domes, cage: Cage) -> Iterator[str]:
    ribs, show, sets = domes.ribs, look.units.show, stirrups_of(cage)
    yield (
        f"{len(domes.areas)} {'blocks' if ribs.filler else 'domes'}, {show(domes.clear)} square unless dimensioned and"
        f" {show(domes.depth)} deep, at {show(ribs.spacing)} centres. Ribs are {show(ribs.width)} wide at their"
        f" narrowest, under {show(ribs.topping)} of topping. Elsewhere the slab is solid."
    )
    if sets:
        words = look.marked(f"{sum(bars.count for bars in sets)}-{sets[0].size}", *marks_of(sets))
        yield f"Each stroke across a rib is a single-leg stirrup: {words}. Space them evenly along the dome."


def rib_section(look: Look, room: XY, domes: Domes, cage: Cage, names: Sequence[str]) -> View:
    """Across two ribs that run along x, at a dome with stirrups beside it if there is one."""
    deck, ribs = domes.deck, domes.ribs
    legs = [bars for bars in stirrups_of(cage) if np.ptp(bars.line[:, 0]) > 1]
    wanted = np.array(legs[len(legs) // 2].path[2][:2] if legs else deck.concrete.centroid.coords[0])
    x, y = min(domes.areas, key=lambda area: round(float(np.abs(np.mean(area, axis=1) - wanted).sum())))
    at, ends = sum(x) / 2 + 1, (y[0] - ribs.width - domes.clear / 3, y[1] + ribs.width + domes.clear / 3)
    sketch = Sketch(look, forced_scale(look.style.scales.section, (ends[1] - ends[0], room[0] / 3)))
    body = shapely.union_all([part for solid in cage.solids for part in solid.section(1, at)], grid_size=0.01)
    frame, step = shapely.box(ends[0], -3 * deck.h, ends[1], deck.h), 2.9 * look.letter
    for line in shapely.get_parts(shapely.line_merge(body.boundary & frame)):
        sketch.line("slab_concrete", *(sketch.at(u, z) for u, z in line.simplify(0.1).coords))
    for line in (line for line in shapely.get_parts(shapely.line_merge(frame.boundary & body)) if line.length):
        sketch.break_line(sketch.at(*line.coords[0]), sketch.at(*line.coords[-1]))
    level, named = [bars for bars in cage.bars if face_of(deck, bars)], dict[str, list[XY]]()
    for dot in cut([bars for bars in level if main_leg(bars)[1] == 0], 0, at):
        if ends[0] < dot.at[0] < ends[1]:
            draw_cut(sketch, "slab_top_bars" if dot.bars.role == "top" else "slab_bars", dot)
            words = (
                "Topping mesh" if dot.bars.rules[0] == TOPPING else "Top bars" if dot.bars.role == "top" else "Rib bars"
            )
            named.setdefault(words, []).append(sketch.at(*dot.at))
    across = (bars for bars in level if main_leg(bars)[1] == 1 and bars.rules[0] == TOPPING)
    for bars in [one for one in across if one.line[:, 1].min() < sum(y) / 2 < one.line[:, 1].max()][:1]:
        draw_bar(sketch, "slab_top_bars", *projected(sketch, bars, (1, 2)), bars.mark, window=sketch.at(*ends))
    for bars in (one for one in legs if x[0] < one.path[2][0] < x[1] and ends[0] < one.path[2][1] < ends[1]):
        (_, u, low), (_, _, high), r = bars.path[2], bars.path[3], bars.size.radius
        sketch.rectangle("beam_stirrups", sketch.at(u - r, low - r), sketch.at(u + r, high + r))
        named.setdefault(look.marked(f"{bars.size} stirrups", bars.mark), []).append(sketch.at(u, (low + high) / 2))
    for words, targets in named.items():
        level_with = step if words.startswith("Top") else -(deck.h + ribs.topping) / 2 / sketch.scale
        elbows = [(way * step, level_with + rise * step) for rise in (0, -0.6, 0.6) for way in (1, -1)]
        reaches = [(target, (target[0] + dx, z)) for dx, z in elbows for target in targets]
        sketch.callout(words, reaches)
    for a, b in pairwise((y[0] - ribs.width, *y, y[1] + ribs.width)):
        sketch.dimension(sketch.at(a, -deck.h), sketch.at(b, -deck.h), -deck.h / sketch.scale - step)
    for a, b in pairwise((-deck.h, -ribs.topping, 0.0)):
        sketch.dimension(sketch.at(ends[0], a), sketch.at(ends[0], b), ends[0] / sketch.scale - step, upright=True)
    notes = ["For the bars' sizes, see the plans."]
    notes += ["Tie each stirrup to the bar beside it, with its hooks along the rib."] * bool(stirrups_of(cage))
    return sketch.finish(f"{', '.join(names)}: SECTION THROUGH RIBS", names, notes)
