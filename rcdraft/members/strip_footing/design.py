"""The choice of a strip footing's width, thickness and bars, by the cost of concrete and steel together."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

from rcdraft.aci318 import anchorage, flexure, shear, slabs
from rcdraft.aci318 import footing as clauses
from rcdraft.aci318.anchorage import HookAngle
from rcdraft.members.footing.problem.footing import THICKEST
from rcdraft.members.strip_footing import actions
from rcdraft.members.strip_footing.problem.strip import Strip, StripProblem
from rcdraft.rebar import Bars, BarSize, Spaced
from rcdraft.units import UNIT_WIDTH, round_up

_STEEL_PRICE = 80.0  # of a volume of steel, fixed, over that of concrete
_HOOKS_COST, _AWKWARD_COST, _BAR_COST = 0.3, 0.3, 0.01  # of hooks, close bars and each in 1000 mm, as shares of steel
_WIDEST_STRIP = 8000.0
_TWO_FACES = 255.0  # 11.7.2.3: a thicker wall has bars in both


@dataclass(frozen=True)
class StripBars:
    """`starters` are those of a concrete wall, in each of its `faces`, or those of a stem with its `lacers`."""

    across: Spaced
    hook: HookAngle | None
    along: Bars
    starters: Spaced | None = None
    faces: int = 1
    lacers: Spaced | None = None


def thicknesses(p: StripProblem) -> list[float]:
    if p.thickness:
        return [p.thickness]
    step, first = p.materials.code.length(2, 50), min(p.depth, max(p.for_starters, p.materials.code.length(12, 300)))
    return [first + step * i for i in range(int((min(p.depth, THICKEST) - first) / step + 1.001))]


def least_strip(p: StripProblem, h: float) -> Strip:
    """The narrowest that suits the soil. If none does, that which the gross pressure would need shows by how much."""
    if p.width:
        return Strip(p, p.width, h)
    step, ledge = (
        round_up(p.materials.code.length(3, 50), p.practice.rounding.footing_size),
        p.materials.code.length(6, 150),
    )
    usual, load = round_up(p.wall + 2 * ledge, step), max(case.P for case in p.service)
    # A narrow one that is centred is better than a wider one that must be tied.
    widths = [usual + step * n for n in range(int((_WIDEST_STRIP - usual) / step))]
    snug = [2 * p.room] if p.wall + ledge / 2 <= 2 * p.room < usual else []
    for strip in (Strip(p, width, h) for width in (*snug, *widths)):
        allowed = actions.net_allowable(strip)
        bears = load <= allowed * strip.width and actions.greatest_pressure(strip) <= allowed + 1e-12
        if bears and all(lifted <= may + 1e-9 for lifted, may in actions.lifting(strip)):
            return strip
    return Strip(p, max(usual, round_up(load / p.bearing, step)), h)


def _sizes(p: StripProblem) -> list[BarSize]:
    return [p.bar] if p.bar else [size for size in p.practice.sizes if size.diameter > 11] or [max(p.practice.sizes)]


def _spaced(p: StripProblem, size: BarSize, area: float, widest: float) -> Spaced:
    rounding = p.practice.rounding
    return Spaced(size, max(50.0, rounding.listed(rounding.slab_spacings, min(widest, size.area * UNIT_WIDTH / area))))


def _across(strip: Strip, size: BarSize) -> Spaced:
    p, m = strip.problem, strip.problem.materials
    d = max(1.0, strip.h - p.cover - size.radius)
    area = flexure.required_steel(m, flexure.CompressionZone(UNIT_WIDTH), d, actions.cantilever(strip, 0.0)[1])
    area = max(area, flexure.least_slab_ratio(m) * UNIT_WIDTH * strip.h)
    # The strength in shear grows with the steel, if slowly. The cost says whether depth is the cheaper cure.
    vu = actions.cantilever(strip, d)[0] / (shear.PHI_SHEAR * UNIT_WIDTH * d)
    more = (area * 1.05**n for n in range(20))
    area = next((one for one in more if vu <= shear.vc_without_stirrups(m, one / (UNIT_WIDTH * d), 1.0)), area)
    return _spaced(p, size, area, min(slabs.bar_spacing(m.code, strip.h, 3), m.code.length(12, 300)))


def _hook(strip: Strip, across: Spaced) -> HookAngle | None:
    p, m, size = strip.problem, strip.problem.materials, across.size
    ld = anchorage.at_least_minimum(
        m.code, anchorage.least_ld(m, size, False, p.cover, 0.8 * across.spacing - size.diameter, False)
    )
    if not actions.needs_anchorage(strip) or ld <= actions.overhang(strip) - p.cover - m.code.length(0.5, 12.5):
        return None
    return 90 if anchorage.hook_height(m.code, size, 90) <= strip.h - 2 * p.cover else 180


def _along(strip: Strip) -> Bars:
    """24.4.3.2: the lightest bars that are not crowded. A strip has three at least, to carry it over soft spots."""
    p, m = strip.problem, strip.problem.materials
    area, spread = flexure.least_slab_ratio(m) * strip.width * strip.h, strip.width - 2 * p.cover
    if given := p.bottom[1:] or p.bottom:
        (bars,) = given
        return bars if isinstance(bars, Bars) else Bars(max(2, math.ceil(spread / bars.spacing - 1e-6) + 1), bars.size)
    least = max(3 if spread > 150 else 2, math.ceil(spread / m.code.length(16, 400)) + 1)
    options = [Bars(max(least, math.ceil(area / size.area)), size) for size in _sizes(p)]
    return next(
        (one for one in options if one.count == least or spread / (one.count - 1) >= m.code.length(6, 150)), options[-1]
    )


def _upright(strip: Strip) -> tuple[Spaced | None, int, Spaced | None]:
    p, m = strip.problem, strip.problem.materials
    widest, size = m.code.length(12, 300), _sizes(p)[0]
    if strip.is_tied:
        stem = strip.stem[1] - strip.stem[0]
        options = []
        for one in _sizes(p):
            d, Mu = max(1.0, stem - p.cover - one.radius), actions.factored_tie(strip)[1]
            area = flexure.required_steel(m, flexure.CompressionZone(UNIT_WIDTH), d, Mu)
            options.append(_spaced(p, one, 1.05 * max(area, flexure.least_slab_ratio(m) * UNIT_WIDTH * stem), widest))
        starters = next((one for one in options if one.spacing >= m.code.length(6, 150)), options[-1])
        return starters, 1, _spaced(p, size, clauses.LEAST_WALL_STEEL[1] * stem * UNIT_WIDTH, widest)
    if not p.wall_fc or p.for_starters:
        return None, 1, None
    faces = 2 if p.starters or p.wall > _TWO_FACES else 1
    options = [
        _spaced(p, one, actions.starters_needed(strip) / faces, m.code.length(18, 400)) for one in p.practice.sizes
    ]
    usual = (one for one in options if one.size.diameter > 11 and one.spacing >= m.code.length(6, 150))
    return p.starters or next(usual, options[-1]), faces, None


def cost(strip: Strip, bars: StripBars) -> float:
    """Per length, as an area of concrete."""
    is_close = bars.across.spacing < strip.problem.materials.code.length(6, 150) - 1
    extras = _HOOKS_COST * bool(bars.hook) + _AWKWARD_COST * is_close + _BAR_COST * UNIT_WIDTH / bars.across.spacing
    steel = bars.across.size.area / bars.across.spacing * strip.width * (1 + extras) + bars.along.area
    return strip.width * strip.h + _STEEL_PRICE * steel


def bars_for(strip: Strip) -> Iterator[StripBars]:
    given = [bars for bars in strip.problem.bottom[:1] if isinstance(bars, Spaced)]
    for across in given or [_across(strip, size) for size in _sizes(strip.problem)]:
        yield StripBars(across, _hook(strip, across), _along(strip), *_upright(strip))
