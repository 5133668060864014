"""One panel's moments, shears and deflection, recovered from the solved plate between the faces of its supports."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

import numpy as np
from scipy.interpolate import make_interp_spline, make_lsq_spline

from rcdraft.analysis.frame import DEAD, combined
from rcdraft.analysis.plate.mesh import SAME_LINE, cubics, gauss_points, outside
from rcdraft.analysis.plate.model import POISSON, Solution, rigidity
from rcdraft.analysis.plate.patterns import wood_armer
from rcdraft.analysis.plate.results import AVERAGING_WIDTH, PAST_A_HOLE, Beside, Deflection, PanelField
from rcdraft.cage.model import Array
from rcdraft.structure.floor import Panel
from rcdraft.structure.grid import AXES, edges_at
from rcdraft.structure.holes import beside, large_voids, void_of
from rcdraft.structure.line import SIDES, inward
from rcdraft.structure.opening import Rectangle, Stretch
from rcdraft.structure.sized_floor import Size, SizedFloor
from rcdraft.units import UNIT_WIDTH

_INTERVALS = 64  # between the samples across a panel; half as many on a floor of more than _MANY_PANELS
_MANY_PANELS = 50
_PUNCHING_ZONE = 2.0  # thicknesses round a force, within which punching stands for one-way shear


def _half_support(sized: SizedFloor, panel: Panel, axis: int, side: int) -> float:
    """Moments are infinite at the tip of a line support, so a wall that stops on a side gives all of it a face."""
    edges, walls = panel.side(axis, side), sized.floor.walls
    butting = [edges_at(edge.nodes[0], axis)[side] for edge in edges[1:]]
    reaches = [sized.reach(edge, 1 - side) for edge in edges if sized.width(edge)]
    return min(reaches or [walls[edge].thickness / 2 for edge in butting if edge in walls], default=0.0)


def _faces(sized: SizedFloor, panel: Panel, axis: int) -> Size:
    """Its centre lines, if the supports cover it."""
    centres = sized.centres(panel, axis)
    low, high = (x + inward(side) * _half_support(sized, panel, axis, side) for side, x in enumerate(centres))
    return (low, high) if high - low > 1.0 else centres


def _samples(sized: SizedFloor, panel: Panel, axis: int) -> Array:
    (low, high), (start, end) = _faces(sized, panel, axis), _faces(sized, panel, 1 - axis)
    squares = min(4, math.ceil((high - low) / (end - start) / 1.5 - 1e-6))
    intervals = _INTERVALS // 2 if len(sized.floor.panels) > _MANY_PANELS else _INTERVALS
    return np.linspace(low, high, squares * intervals + 1)


def _breaks(sized: SizedFloor, panel: Panel, axis: int, nodes: Array) -> list[int]:
    """The nodes between which the curvature is smooth: its own ends, the sides of holes, and lines of load."""
    places = [end for void in large_voids(sized, panel) for end in void[axis]]
    places += [load.middle(axis) for load in sized.floor.loads_on(panel) if not load.size(axis)]
    found = (int(np.abs(nodes - at).argmin()) for at in places)
    return sorted({0, len(nodes) - 1, *found})


def _recovery(nodes: Array, at: Array, breaks: Sequence[int]) -> tuple[list[Array], list[Array]]:
    """Matrices from the unknowns to w, w' and w'' at `at`, and to the slope of each.

    An element's curvature is most accurate at its two Gauss points, so a smooth spline is fitted to those.
    """
    found = np.zeros((2, 3, len(at), 2 * len(nodes)))
    for (first, last), order in product(pairwise(breaks), range(3)):
        own = nodes[first : last + 1]
        (places, weights), within = gauss_points(own, 2), (at >= own[0] - 1e-6) & (at <= own[-1] + 1e-6)
        spline = make_lsq_spline(places, cubics(nodes, places, order), np.pad(own, 3, "edge"), w=np.sqrt(weights))
        found[:, order, within] = spline(at[within]), spline(at[within], 1)
    return list(found[0]), list(found[1])


def _averaging(x: Array, width: float) -> Array:
    """The matrix for the mean over a width about each of `x`. Near an end the width moves in, and keeps its size."""
    width = min(width, x[-1] - x[0])
    low = np.clip(x - width / 2, x[0], x[-1] - width)
    area = make_interp_spline(x, np.eye(len(x)), k=1).antiderivative()
    return np.asarray((area(low + width) - area(low)) / width)


def _corner_reach(sized: SizedFloor, panel: Panel, axis: int) -> float:
    """How far along `axis` a corner cantilevers that touches the panel; zero if none does.

    The peak at its root spreads as the slab cracks: the moment over half of that, and the shear over all of it.
    """
    corners = (other for other in sized.floor.panels if other.corner)
    touching = (c for c in corners if all(c.low[a] <= panel.high[a] and panel.low[a] <= c.high[a] for a in AXES))
    return min((high - low for low, high in (_faces(sized, corner, axis) for corner in touching)), default=0.0)


def _from_corner_faces(sized: SizedFloor, panel: Panel, axis: int, at: Array, table: Array) -> Array:
    """A corner hangs from the line of a support that ends at it, within whose width the values at its face rule."""
    limits = list(sized.centres(panel, axis))
    for side in SIDES:
        edges = panel.side(axis, side)
        if any(other and other.corner for other in (panel, *sized.neighbours(panel, axis, side))):
            in_line = edges[0]._replace(bay=edges[0].bay - 1), edges[-1]._replace(bay=edges[-1].bay + 1)
            limits[side] += inward(side) * max(sized.reach(edge, 1 - side) for edge in in_line)
    first, last = np.searchsorted(at, limits[0], "right") - 1, np.searchsorted(at, limits[1])
    return np.asarray(table.take(np.arange(len(at)).clip(first, last), axis))


def _across(values: Array, means: list[Array], axis: int) -> Array:
    """Averaged at right angles to `axis`."""
    return np.asarray(values @ means[1].T if axis == 0 else means[0] @ values)


def _mean(values: Array, means: list[Array], axis: int, counted: Array) -> Array:
    """The same, of the places that are `counted` alone. The others have nothing."""
    if counted.all():
        return _across(values, means, axis)
    return np.asarray(counted * _across(values * counted, means, axis) / _across(counted, means, axis).clip(1e-9))


def _widened(area: Rectangle, by: Sequence[float]) -> Rectangle:
    return (area[0][0] - by[0], area[0][1] + by[0]), (area[1][0] - by[1], area[1][1] + by[1])


def _off_the_bands(sized: SizedFloor, panel: Panel, axis: int) -> list[Rectangle]:
    """Large holes with the strips beside them, whose bars along `axis` are designed with the trimmers."""
    h = sized.slabs[panel.slab].thickness
    by = (PAST_A_HOLE * h, AVERAGING_WIDTH * h)[:: 1 - 2 * axis]
    return [_widened(void, by) for void in large_voids(sized, panel)]


def _punched(sized: SizedFloor, panel: Panel, axis: int) -> Iterator[Rectangle]:
    """Round each force, but never as near to a support as the section for one-way shear."""
    h, (low, high) = sized.slabs[panel.slab].thickness, _faces(sized, panel, axis)
    for load in (load for load in sized.floor.loads_on(panel) if load.concentrated):
        zone = list(_widened(load.area, [_PUNCHING_ZONE * h] * 2))
        zone[axis] = max(zone[axis][0], low + 1.2 * h), min(zone[axis][1], high - 1.2 * h)
        yield zone[0], zone[1]


def _strips(
    sized: SizedFloor, panel: Panel, at: list[Array], axis: int, moments: Sequence[Array], shears: Array
) -> Iterator[Beside]:
    """`moments` are the design ones, sagging and hogging, and `shears` those of each case."""
    h, solid = sized.slabs[panel.slab].thickness, _solid(sized, panel, at)
    tables = [table.swapaxes(-1, -2) if axis else table for table in (solid, *moments, shears)]
    for hole, side in product((hole for hole in sized.floor.holes_in(panel) if hole.large), SIDES):
        void, width = void_of(sized, hole), min(AVERAGING_WIDTH * h, beside(sized, hole, 1 - axis, side))
        start = void[1 - axis][side] - width * (1 - side)
        across: Stretch = start, start + width
        rows, along = (
            np.flatnonzero((at[a] > low - 1e-6) & (at[a] < high + 1e-6))
            for a, (low, high) in ((1 - axis, across), (axis, _widened(void, [PAST_A_HOLE * h] * 2)[axis]))
        )
        counted, *own = (table[..., along, :][..., rows] for table in tables)
        if width < h or not counted.any():
            continue
        sagging, hogging, shear = (UNIT_WIDTH * (t * counted).sum(axis=-1) / counted.sum(axis=-1).clip(1) for t in own)
        away = np.abs(at[axis][along] - sum(void[axis]) / 2)
        inner = away <= max(away.min(), (void[axis][1] - void[axis][0]) / 2 - h)
        Vu = float(np.abs(combined(shear[:, inner])).max())
        yield Beside(hole, axis, side, across, at[axis][along], sagging, hogging, Vu)


def _solid(sized: SizedFloor, panel: Panel, at: list[Array]) -> Array:
    return outside((_widened(void, [SAME_LINE] * 2) for void in large_voids(sized, panel)), *at).astype(float)


def _deflection(
    at: list[Array], sag: Array, total: Array, moments: tuple[Array, Array], means: list[Array]
) -> Deflection:
    i, j = np.unravel_index(total.argmax(), total.shape)
    loaded = sag[1:, i, j] > 0
    dead = [UNIT_WIDTH * float(m[DEAD, i, j]) for m in moments]
    live = [UNIT_WIDTH * float(m[1:, i, j] @ loaded) for m in moments]
    hogging = []
    for axis in AXES:
        at_faces = -UNIT_WIDTH * _across(moments[axis], means, axis).take([0, -1], axis=1 + axis).reshape(len(sag), -1)
        extra = at_faces[1:].clip(min=0).sum(axis=0)
        worst = (at_faces[DEAD] + extra).argmax()
        hogging.append((float(at_faces[DEAD, worst]), float(extra[worst])))
    return Deflection(
        (float(at[0][i]), float(at[1][j])),
        float(sag[DEAD, i, j]),
        float(sag[1:, i, j] @ loaded),
        ((dead[0], live[0]), (dead[1], live[1])),
        (hogging[0], hogging[1]),
    )


def panel_field(solution: Solution, panel: Panel) -> PanelField:
    sized, nodes = solution.sized, solution.mesh.of_panel(panel)
    thickness = sized.slabs[panel.slab].thickness
    D = rigidity(solution.modulus, thickness)
    u = solution.displacements[:, solution.mesh.in_panel(panel)]
    at = [_samples(sized, panel, axis) for axis in AXES]
    (x, dx), (y, dy) = (_recovery(nodes[a], at[a], _breaks(sized, panel, a, nodes[a])) for a in AXES)
    solid = _solid(sized, panel, at)
    means, wider = (
        [_averaging(at[a], max(AVERAGING_WIDTH * thickness, share * _corner_reach(sized, panel, a))) for a in AXES]
        for share in (0.5, 1.0)
    )

    def field(along_x: Array, along_y: Array) -> Array:
        return np.asarray(along_x @ u @ along_y.T * solid)

    wxx, wyy = field(x[2], y[0]), field(x[0], y[2])
    mx, my, mxy = -D * (wxx + POISSON * wyy), -D * (wyy + POISSON * wxx), -D * (1 - POISSON) * field(x[1], y[1])
    shears = -D * (field(dx[2], y[0]) + field(dx[0], y[2])), -D * (field(x[2], dy[0]) + field(x[0], dy[2]))
    sag = field(*map(cubics, nodes, at))
    design = [wood_armer(sign * mx, sign * my, mxy) for sign in (1, -1)]
    banded = [outside(_off_the_bands(sized, panel, axis), *at).astype(float) for axis in AXES]
    sagging, hogging = (tuple(UNIT_WIDTH * _mean(face[a], means, a, banded[a]) for a in AXES) for face in design)
    # Shear is averaged with its sign, which gives the force on that width of section.
    mean = [_mean(shears[a], wider, a, banded[a]) * outside(_punched(sized, panel, a), *at) for a in AXES]
    shear = tuple(UNIT_WIDTH * np.abs(combined(cases)).max(axis=0) for cases in mean)
    sagging, hogging, shear = (
        tuple(_from_corner_faces(sized, panel, a, at[a], tables[a]) for a in AXES)
        for tables in (sagging, hogging, shear)
    )
    total = sag[DEAD] + sag[1:].clip(min=0).sum(axis=0)
    strips = (one for a in AXES for one in _strips(sized, panel, at, a, [face[a] for face in design], shears[a]))
    deflection = _deflection(at, sag, total, (mx, my), wider)
    return PanelField(tuple(at), sagging, hogging, shear, total, deflection, tuple(strips))
