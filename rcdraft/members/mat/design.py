"""The choice of a mat's mesh, and of the zones in which bars are added to it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from rcdraft.aci318 import anchorage, flexure, placing, shear, slabs
from rcdraft.cage.model import Array
from rcdraft.members.mat.actions.plate import MatActions
from rcdraft.members.mat.actions.punching import Punched, inner_face, steel_under
from rcdraft.members.mat.actions.steel import LaidSteel, is_top_cast, needed_steel
from rcdraft.members.mat.problem import Layer, Mat
from rcdraft.rebar import BarSize, Spaced
from rcdraft.structure.profile import Pair
from rcdraft.units import round_up

_LEAST_BAR = 11.0
_SIZES_TRIED = 2
_WHOLE_WINDOWS = 1.2  # with so much to spare


@dataclass(frozen=True)
class Zone:
    """A bar is added in each gap of the mesh `across` it. `short` is the steel that it lacks for each mm of width."""

    layer: Layer
    along: Pair
    across: Pair
    short: float
    size: BarSize


def bar_sizes(mat: Mat) -> list[BarSize]:
    sizes = mat.problem.practice.sizes
    return [size for size in sizes if size.diameter > _LEAST_BAR] or [max(sizes)]


def meshes(mat: Mat) -> list[Spaced]:
    """That have the least steel of 8.6.1.1 in each face, lightest first."""
    p, m = mat.problem, mat.problem.materials
    if given := [mesh for mesh in p.bottom[:1] if isinstance(mesh, Spaced)]:
        return given
    least, found = flexure.least_slab_ratio(m) * mat.h, list[Spaced]()
    sizes, widest = [p.bar] if p.bar else bar_sizes(mat), slabs.bar_spacing(m.code, mat.h, 2)
    # A fixer walks on the top mesh, and added bars need room in it.
    usual = [
        one for one in p.practice.rounding.slab_spacings if m.code.length(5.9, 149) < one < m.code.length(10.1, 251)
    ]
    for spacing in dict.fromkeys(min(widest, one) for one in usual):
        found += [Spaced(size, spacing) for size in sizes if size.area / spacing >= least][:_SIZES_TRIED]
    closest = Spaced(sizes[-1], p.practice.rounding.listed(p.practice.rounding.slab_spacings, sizes[-1].area / least))
    return sorted(found, key=lambda mesh: mesh.size.area / mesh.spacing) or [closest]


def _size_for(mat: Mat, short: float, spacing: float) -> BarSize:
    sizes = [mat.problem.bar] if mat.problem.bar else bar_sizes(mat)
    return next((size for size in sizes if size.area / spacing >= short), sizes[-1])


def _merged(zones: Sequence[Zone]) -> list[Zone]:
    """Those that overlap become one."""
    found = list(zones)
    while True:
        for a, b in combinations(found, 2):
            if all(p[0] < q[1] and q[0] < p[1] for p, q in ((a.along, b.along), (a.across, b.across))):
                along, across = ((min(*p, *q), max(*p, *q)) for p, q in ((a.along, b.along), (a.across, b.across)))
                both = Zone(a.layer, along, across, max(a.short, b.short), max(a.size, b.size))
                found = [*(zone for zone in found if zone is not a and zone is not b), both]
                break
        else:
            return found


def _extended(mat: Mat, zone: Zone, unneeded: Pair, d: float) -> Zone:
    """To develop its bars where they are needed, and to run past the places from which they are `unneeded` (7.7.3)."""
    m = mat.problem.materials
    ld, past = anchorage.ld(m, zone.size, is_top_cast(mat, zone.layer[0])), placing.cutoff_extension(d, zone.size)
    return replace(
        zone, along=(min(zone.along[0] - ld, unneeded[0] - past), max(zone.along[1] + ld, unneeded[1] + past))
    )


def _rounded(mat: Mat, zone: Zone) -> Zone:
    """Its ends lie a round distance apart, and from the grid. One that comes near an edge runs out to it."""
    p, axis = mat.problem, zone.layer[1]
    step, origin, (first, last) = p.materials.code.length(12, 250), p.over[axis][0], mat.bar_ends(axis)
    low, high = origin - round_up(origin - zone.along[0], step), origin + round_up(zone.along[1] - origin, step)
    return replace(zone, along=(low if low > first + step / 2 else first, high if high < last - step / 2 else last))


def _for_bending(actions: MatActions, mesh: LaidSteel, spacing: float, spare: float) -> Iterator[Zone]:
    from scipy import ndimage

    mat, axis = actions.mat, mesh.layer[1]
    along, windows = actions.bed.lines[axis], actions.windows(axis)
    d = mesh.depth - mesh.pieces[0].size.radius  # added bars may be larger, and lie further in
    short = needed_steel(mat, actions.moments[mesh.layer], d) - mesh.area(along, windows)
    labels, _ = ndimage.label(short > 0, np.ones((3, 3)))
    for number, (i, j) in enumerate(ndimage.find_objects(labels), 1):
        most = spare * float(short[labels == number].max())
        # The windows at its sides lack the least, and at first get bars in only a part of their width.
        inset = float(np.ptp(windows[0])) / 4 * (spare < _WHOLE_WINDOWS)
        across = float(windows[j.start, 0] + inset), float(windows[j.stop - 1, 1] - inset)
        size = _size_for(mat, most * max(1.0, float(np.ptp(windows[0]) / np.ptp(across))), spacing)
        zone = Zone(mesh.layer, (float(along[i.start]), float(along[i.stop - 1])), across, most, size)
        yield _extended(mat, zone, (float(along[max(i.start - 1, 0)]), float(along[min(i.stop, len(along) - 1)])), d)


def _for_punching(mesh: LaidSteel, punched: Sequence[Punched], spacing: float, spare: float) -> Iterator[Zone]:
    mat, (face, axis) = mesh.mat, mesh.layer
    for one in punched if face == "bottom" else ():
        bslab, needed = steel_under(mat, one, axis)
        there = float(mesh.area(np.array([inner_face(mat, one, axis)]), np.array([bslab]))[0, 0])
        if (short := spare * (needed / (bslab[1] - bslab[0]) - there)) > 0:
            zone = Zone(mesh.layer, one.loaded[axis], bslab, short, _size_for(mat, short, spacing))
            yield _extended(mat, zone, one.inside[axis], mesh.depth)


def _for_shear(actions: MatActions, mesh: LaidSteel, spacing: float, spare: float) -> Iterator[Zone]:
    """In 318-19 the strength grows as the cube root of the steel. Beside a core that is cheaper than more depth."""
    from scipy import ndimage

    mat, (face, axis), m = actions.mat, mesh.layer, actions.mat.problem.materials
    d = mat.h - mat.problem.cover - 1.5 * mesh.pieces[0].size.diameter
    for band, along, _, by_face in actions.shears(axis, d) if m.code.since_2019 else ():
        there = mesh.area_in_strip(along, band)
        phiVc = shear.PHI_SHEAR * np.ptp(band) * d * np.array([shear.vc_without_stirrups(m, a / d, 1.0) for a in there])
        short = there * ((by_face[face] / np.maximum(phiVc, 1.0)) ** 3 - 1)
        for (i,) in ndimage.find_objects(ndimage.label(short > 0)[0]):
            most, ends = spare * float(short[i].max()), (float(along[i][0]), float(along[i][-1]))
            yield _extended(mat, Zone(mesh.layer, ends, band, most, _size_for(mat, most, spacing)), ends, d)


def zones_for(
    actions: MatActions, mesh: LaidSteel, punched: Sequence[Punched], spacing: float, spare: float
) -> list[Zone]:
    """Where one layer of the bare `mesh` is not enough. What it lacks is made good `spare` times over."""
    zones = [*_for_bending(actions, mesh, spacing, spare), *_for_punching(mesh, punched, spacing, spare)]
    zones += _for_shear(actions, mesh, spacing, spare)
    size = max((zone.size for zone in zones), default=None)
    # A layer has one size of added bar, unless that would more than double a zone's steel.
    zones = [replace(zone, size=size) if size and size.area <= 2 * zone.size.area else zone for zone in zones]
    return sorted(_merged([_rounded(actions.mat, zone) for zone in zones]), key=lambda zone: (zone.across, zone.along))


def lap_places(mat: Mat, ends: Pair, lap: float, count: int, clear: float, along: Array, moments: Array) -> list[float]:
    """Where each lap starts, in a bar of `count` pieces: wherever the `moments` along it are least.

    No lap comes nearer than `clear` to an end, or to another.
    """
    p, start, found = mat.problem, ends[0], list[float]()
    step, longest = p.materials.code.length(12, 250), longest_piece(mat)
    for left in range(count - 1, 0, -1):
        least = max(ends[1] - start - left * (longest - lap), lap + clear)
        most = min(longest, ends[1] - start - left * clear)
        lengths = [step * n for n in range(math.floor(most / step), math.ceil(least / step) - 1, -1)] or [most]

        def stress(length: float, start: float = start) -> float:
            return round(
                float(np.interp(np.linspace(start + length - lap, start + length, 5), along, moments).max()), -3
            )

        found.append(start := start + min(lengths, key=stress) - lap)
    return found


def longest_piece(mat: Mat) -> float:
    p = mat.problem
    return p.practice.rounding.bar_length * math.floor(p.practice.stock_length / p.practice.rounding.bar_length + 1e-6)
