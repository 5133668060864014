"""Bars drawn again under their elevation, each in its true shape and its place along the member."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise

from rcdraft.cage.model import BarSet
from rcdraft.drafting.bars import draw_bar, label_legs, marks_of, projected
from rcdraft.drafting.drawing import XY
from rcdraft.drafting.sketch import Sketch, Tiers
from rcdraft.drafting.text.lettering import width_of
from rcdraft.members.flexural.views.bar_features import has_leaning_hook, joggles
from rcdraft.schedule.shapes import shape_of

Name = Callable[[Sequence[BarSet]], str]
_LEAST_JOGGLE = 1.6  # on paper


def pair_key(bars: BarSet) -> object:
    """Equal for bars of one mark, and for the left and right hands of one shape."""
    shape = shape_of(bars)
    return bars.mark if shape.is_flat else frozenset((shape.key, shape.mirrored.key))


def _from_above(sketch: Sketch, bars: BarSet, top: float) -> list[XY]:
    """With its joggles made large enough to be seen."""
    ys = [y for _, y, _ in bars.path]
    stretch = max(1 / sketch.scale, _LEAST_JOGGLE / (max(ys) - min(ys)))
    return [(x / sketch.scale, top + (y - max(ys)) * stretch) for x, y, _ in bars.path]


def _from_the_side(sketch: Sketch, bars: BarSet, top: float) -> list[XY]:
    highest = max(z for _, _, z in bars.path)
    return [(x / sketch.scale, top + (z - highest) / sketch.scale) for x, _, z in bars.path]


def _laid_flat(sketch: Sketch, bars: BarSet, top: float) -> list[XY]:
    """In its true shape, whichever way its plane is turned about x."""
    if has_leaning_hook(bars):
        heights = [height for _, height in shape_of(bars).points]
        return [
            (x / sketch.scale, top + (y - max(heights)) / sketch.scale)
            for (x, _, _), y in zip(bars.path, heights, strict=True)
        ]
    return (_from_above if joggles(bars) else _from_the_side)(sketch, bars, top)


def _joggled_by(sketch: Sketch, bars: BarSet) -> str:
    offsets = dict.fromkeys(sketch.look.units.length(abs(a[1] - b[1])) for a, b in joggles(bars))
    return f"joggled {' and '.join(offsets)}"


def _words(sketch: Sketch, same: Sequence[BarSet], name: Name) -> str:
    joggled = [bars for bars in same if joggles(bars)]
    if not joggled or not shape_of(same[0]).is_flat:
        # At this scale a crank of one diameter is hardly seen.
        is_hidden = "cranked" in shape_of(same[0]).name and same[0].role != "bent" and not joggled
        return name(same) + ", cranked" * is_hidden
    some = f"{sum(bars.count for bars in joggled)} " * (len(joggled) < len(same))
    return f"{name(same)}, {some}{_joggled_by(sketch, joggled[0])} sideways"


def _letter(sketch: Sketch, bars: BarSet, points: Sequence[XY], window: XY, words: str, legs: Sequence[int]) -> None:
    """`words` go over the longest leg that the window shows."""
    points = [(min(max(x, window[0]), window[1]), y) for x, y in points]
    (x0, y), (x1, _) = max(pairwise(points), key=lambda leg: leg[1][0] - leg[0][0])
    heights = y, max(y for _, y in points)
    spots = [((x0 + (x1 - x0) * share, at + 1.2), (0.5, 0.0)) for at in heights for share in (0.5, 0.3, 0.7)]
    sketch.label(words, spots, bars.mark)
    label_legs(sketch, shape_of(bars), points, bars.mark, _inside(window), legs)


def _draw_one(sketch: Sketch, layer: str, same: Sequence[BarSet], top: float, window: XY, words: str) -> float:
    """A bar in two planes is drawn from the side, and then from above. Returns the y of its lowest point."""
    bars, shape = same[0], shape_of(same[0])
    legs = range(len(shape.legs))
    if shape.is_flat:
        points = _laid_flat(sketch, bars, top)
        draw_bar(sketch, layer, points, [bend.radius / sketch.scale for bend in bars.bends], bars.mark, window=window)
        _letter(sketch, bars, points, window, words, legs)
        return min(y for _, y in points)
    points, steps = _from_the_side(sketch, bars, top), list(pairwise(bars.path))
    rise = points[0][1] * sketch.scale - bars.path[0][2]
    draw_bar(sketch, layer, *projected(sketch, bars, (0, 2), (0, 0, rise)), bars.mark, window=window)
    in_plan = [i for i, (a, b) in enumerate(steps) if abs(a[2] - b[2]) < 0.1 and b[0] >= a[0]]
    _letter(sketch, bars, points, window, words, [index for index in legs if index not in in_plan])
    lowest = min(y for _, y in points)
    # A tail that turns back underneath has its length below it.
    gap = 4.2 if any(a[1] == b[1] == lowest and b[0] < a[0] for a, b in pairwise(points)) else 1.5
    points = _from_above(sketch, bars, min(lowest - gap * sketch.letter, top - 3.4 * sketch.letter))
    draw_bar(sketch, layer, list(dict.fromkeys(points)), [0.0] * len(points), bars.mark, window=window)
    words = f"{bars.mark} from above" + f", {_joggled_by(sketch, bars)}" * bool(joggles(bars))
    words += "".join(f"; {mark} opposite hand" for mark in marks_of(same)[1:])
    _letter(sketch, bars, points, window, words, in_plan)
    return min(y for _, y in points)


def draw_pulled_out(sketch: Sketch, layer: str, sets: Sequence[BarSet], top: float, window: XY, name: Name) -> float:
    """In rows downwards from the paper's y = `top`. `name` words the sets of one shape and place. Returns the foot."""
    alike: dict[object, list[BarSet]] = defaultdict(list)
    for bars in sets:
        if (
            bars.line[:, 0].max() / sketch.scale > window[0] + 5
            and bars.line[:, 0].min() / sketch.scale < window[1] - 5
        ):
            alike[pair_key(bars), round(bars.path[0][0])].append(bars)
    tiers, letter = Tiers(), sketch.letter
    rows: dict[int, list[tuple[list[BarSet], str]]] = defaultdict(list)
    for same in sorted(alike.values(), key=lambda same: same[0].line[:, 0].min()):
        low, high = (float(x) / sketch.scale for x in (same[0].line[:, 0].min(), same[0].line[:, 0].max()))
        low, high, words = max(low, window[0]), min(high, window[1]), _words(sketch, same, name)
        width = width_of(words, letter) * (1 if shape_of(same[0]).is_flat else 2.4)
        spill = max(0.0, width - (high - low)) / 2 + (4.5 if same[0].bends else 1) * letter
        rows[tiers.row_for(low - spill, high + spill)].append((same, words))
    for row in (rows[index] for index in sorted(rows)):
        top = min(_draw_one(sketch, layer, same, top - 2.4 * letter, window, words) for same, words in row)
        top -= 2.2 * letter
    return top


def _inside(window: XY) -> XY:
    """A leg that is cut off by the window has been pressed flat against its edge, and is not labelled."""
    return window[0] + 3, window[1] - 3
