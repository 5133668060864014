"""The closer stirrups of a beam in a frame that sways: in its hinges, for the shear of sway, and over its laps."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby, pairwise

import numpy as np

from rcdraft.aci318 import shear
from rcdraft.aci318.seismic import beams
from rcdraft.aci318.seismic.columns import tie_beam_spacing
from rcdraft.analysis.envelope import with_neighbours
from rcdraft.cage.intervals import Interval
from rcdraft.cage.model import HANGERS, OVER_LAP, Array
from rcdraft.members.beam.design import torsion
from rcdraft.members.beam.design.stirrups import closest_fixable
from rcdraft.members.beam.design.web import Web
from rcdraft.members.beam.detailing.zone import Zone, filled
from rcdraft.members.flexural.seismic.yielding import Yielding
from rcdraft.structure.line import Span

_FEWEST_GAPS = 3  # between two zones of hoops, that are worth a wider spacing


def _inside(x: Array, zones: Sequence[Interval]) -> np.ndarray:
    return np.asarray(sum(((x >= low - 1e-6) & (x <= high + 1e-6) for low, high in zones), np.zeros(len(x))) > 0)


def closer_for_sway(yielding: Yielding, web: Web, span: Span, x: Array, allowed: Array) -> tuple[Array, Array]:
    """The stations, with one more at the end of each hinge zone, and the widest spacing at each."""
    beam, m = web.beam, web.beam.materials
    if yielding.seismic in ("none", "ordinary"):
        return x, allowed
    d, sway, zones = yielding.d(span), yielding.shears.get(span.name), yielding.hoop_zones(span).values()
    bare = sway.without_concrete if sway else []
    stations = np.union1d(x, [end for zone in (*zones, *bare) for end in zone if np.abs(x - end).min() > 1e-6])
    before, after = np.searchsorted(x, stations, "right") - 1, np.searchsorted(x, stations)
    limits = [allowed.take(before, mode="clip"), allowed.take(after, mode="clip")]
    limits.append(np.full(len(stations), beams.stirrup_spacing(d)))
    if beam.problem.tie_force:
        limits.append(np.full(len(stations), tie_beam_spacing(m, min(beam.b, beam.h))))
    limits += [np.where(_inside(stations, [z]), yielding.hoop_spacing(span, z, web.stirrup), np.inf) for z in zones]
    if sway:
        Vc = shear.vc_with_stirrups(m) * beam.b * d
        Vs = (with_neighbours(sway.at(stations)) / shear.PHI_SHEAR - Vc * ~_inside(stations, bare)).clip(min=1.0)
        limits.append(web.legs * web.stirrup.area * m.fyt_for_shear * d / Vs)
        limits.append(shear.stirrup_spacing_limits(m, beam.b, d, shear.PHI_SHEAR * (Vs + Vc))[0])
        limits.append(torsion.spacing_in(web, span, stations, shear.PHI_SHEAR * (Vs + Vc), d, web.joggle))
    return stations, np.min(limits, axis=0).clip(min=closest_fixable(m.units))


def over_laps(yielding: Yielding, span: Span, zones: list[Zone]) -> list[Zone]:
    """18.6.3.3: hoops take the place of a span's stirrups, from the last before each lap to the first after it."""
    laps = [lap for lap in yielding.laps if lap[0] < span.faces[1] and span.faces[0] < lap[1]]
    if not laps:
        return zones
    rounding = yielding.beam.problem.practice.rounding
    limit = beams.lap_hoop_spacing(yielding.beam.materials.code, yielding.d(span))
    spacing = rounding.listed(rounding.stirrup_spacings, limit) or limit
    owners = {x: zone for zone in zones for x in zone.places}
    gaps = list(pairwise(sorted(owners)))
    is_wide = [b - a > limit + 1e-6 for a, b in gaps]
    closes = [
        wide and any(a < high and low < b for low, high in laps) for wide, (a, b) in zip(is_wide, gaps, strict=True)
    ]
    for _, run in groupby(range(len(gaps)), lambda i: (is_wide[i] and not closes[i], owners[gaps[i][1]].spacing)):
        first, *_ = left = list(run)
        if is_wide[first] and len(left) < _FEWEST_GAPS and any(closes[max(0, first - 1) : left[-1] + 2]):
            closes[first : left[-1] + 1] = [True] * len(left)
    hoops = Zone(spacing, (), OVER_LAP)
    for is_closed, run in groupby(range(len(gaps)), closes.__getitem__):
        if is_closed:
            own = list(run)
            low, high = gaps[own[0]][0], gaps[own[-1]][1]
            kept = {x: zone for x, zone in owners.items() if not low < x < high or zone.rule == HANGERS}
            fixed = sorted(x for x in kept if low <= x <= high)
            taken = [x for x in (low, high) if kept[x].spacing > spacing and not kept[x].rule]
            owners = kept | dict.fromkeys(
                [*taken, *(x for a, b in pairwise(fixed) for x in filled(a, b, spacing))], hoops
            )
    runs = groupby(sorted(owners), lambda x: (owners[x].spacing, owners[x].rule))
    return [Zone(own_spacing, tuple(places), rule) for (own_spacing, rule), places in runs]
