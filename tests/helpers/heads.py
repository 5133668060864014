"""Heads of columns under a slab, and a mat of bars to lay studs among."""

from dataclasses import replace

import numpy as np
import shapely

from rcdraft.aci318.code import Code, Materials
from rcdraft.cage.model import BarSet
from rcdraft.members.head.problem import Head, HeadCase
from rcdraft.rebar import METRIC_BARS, usual_sizes
from rcdraft.units import FOOT, INCH, KIP, PSI, Units

FAR = 6000.0


def centred(x, y):
    return (-x / 2, x / 2), (-y / 2, y / 2)


def us_head(column, h, d, kips, kip_feet=(0, 0), edges="", psi=4000, edition="ACI 318-14", **more):
    """Sizes are in inches. The slab is flush with the column on the lower side of each of `edges`."""
    m = Materials(Code(edition, Units("US")), psi * PSI, 60000 * PSI, 60000 * PSI, 23.6e-6, 19.0)
    area = centred(*(side * INCH for side in column))
    low = [area[axis][0] if name in edges else -FAR for axis, name in enumerate("xy")]
    case = HeadCase("1.2D + 1.6L", kips * KIP, tuple(M * KIP * FOOT for M in kip_feet), more.pop("pressure", 0.0))
    outline, sizes = shapely.box(*low, FAR, FAR), usual_sizes("US")
    return replace(Head("B2", m, area, h * INCH, d * INCH, 0.75 * INCH, outline, (), (case,), sizes), **more)


def si_head(kN, kNm=(0, 0), low=(-FAR, -FAR), **more):
    """A column of 450 mm under 230 mm of slab, whose edges are at `low`."""
    m = Materials(Code("ACI 318-19", Units("SI")), 30.0, 420.0, 420.0, 24e-6, 20.0)
    case = HeadCase("1.2D + 1.6L", kN * 1e3, tuple(M * 1e6 for M in kNm), 0.0)
    outline = shapely.box(*low, FAR, FAR)
    return replace(
        Head("B2", m, centred(450, 450), 230.0, 194.0, 20.0, outline, (), (case,), usual_sizes("SI")), **more
    )


def mat(head, top=(125, 150), bottom=(200, 225), shift=40.0):
    """Ø16 on top and Ø12 below, at those spacings for the bars along x and y. Those along x are outermost."""
    x0, y0, x1, y1 = head.outline.buffer(-head.cover - 10).bounds
    sets = []
    for role, size, face, way, spacings in (("top", 16, 0, -1, top), ("bottom", 12, -head.h, 1, bottom)):
        for axis, spacing in enumerate(spacings):
            z, (low, high) = face + way * (head.cover + size * (0.5 + axis)), (x0, x1) if axis else (y0, y1)
            places = [at for at in (shift + spacing * np.arange(-25, 25.0)).tolist() if low <= at <= high]
            path = ((0.0, y0, z), (0.0, y1, z)) if axis else ((x0, 0.0, z), (x1, 0.0, z))
            offsets = tuple((at, 0.0, 0.0) if axis else (0.0, at, 0.0) for at in places)
            sets.append(BarSet(role, METRIC_BARS[size], path, offsets=offsets, spacing=spacing))
    return sets
