"""One panel's moments, shears and deflection, recovered from the solved plate between the faces of its supports."""

from __future__ import annotations

import math

import numpy as np
from scipy.interpolate import make_interp_spline, make_lsq_spline

from rcdraft.analysis.frame import DEAD, combined
from rcdraft.analysis.plate.mesh import cubics, gauss_points
from rcdraft.analysis.plate.model import POISSON, Solution, rigidity
from rcdraft.analysis.plate.patterns import wood_armer
from rcdraft.analysis.plate.results import AVERAGING_WIDTH, Deflection, PanelField
from rcdraft.cage.model import Array
from rcdraft.structure.floor import Panel
from rcdraft.structure.grid import AXES, edges_at
from rcdraft.structure.line import inward
from rcdraft.structure.sized_floor import Size, SizedFloor
from rcdraft.units import UNIT_WIDTH

_INTERVALS = 64  # between the samples across a panel; half as many on a floor of more than _MANY_PANELS
_MANY_PANELS = 50


def _half_support(sized: SizedFloor, panel: Panel, axis: int, side: int) -> float:
    """Moments are infinite at the tip of a line support, so a wall that stops on a side gives all of it a face."""
    edges, walls = panel.side(axis, side), sized.floor.walls
    butting = [edges_at(edge.nodes[0], axis)[side] for edge in edges[1:]]
    widths = [width for width in map(sized.width, edges) if width]
    return min(widths or [walls[edge].thickness for edge in butting if edge in walls], default=0.0) / 2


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


def _recovery(nodes: Array, at: Array) -> tuple[list[Array], list[Array]]:
    """Matrices from the unknowns to w, w' and w'' at `at`, and to the slope of each.

    An element's curvature is most accurate at its two Gauss points, so a smooth spline is fitted to those.
    """
    places, weights = gauss_points(nodes, 2)
    knots = np.pad(nodes, 3, mode="edge")
    splines = [make_lsq_spline(places, cubics(nodes, places, order), knots, w=np.sqrt(weights)) for order in range(3)]
    return [spline(at) for spline in splines], [spline(at, 1) for spline in splines]


def _averaging(x: Array, width: float) -> Array:
    """The matrix for the mean over a width about each of `x`. Near an end the width moves in, and keeps its size."""
    width = min(width, x[-1] - x[0])
    low = np.clip(x - width / 2, x[0], x[-1] - width)
    area = make_interp_spline(x, np.eye(len(x)), k=1).antiderivative()
    return np.asarray((area(low + width) - area(low)) / width)


def _across(values: Array, means: list[Array], axis: int) -> Array:
    """Averaged at right angles to `axis`."""
    return np.asarray(values @ means[1].T if axis == 0 else means[0] @ values)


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
    (x, dx), (y, dy) = map(_recovery, nodes, at)
    means = [_averaging(places, AVERAGING_WIDTH * thickness) for places in at]

    def field(along_x: Array, along_y: Array) -> Array:
        return np.asarray(along_x @ u @ along_y.T)

    wxx, wyy = field(x[2], y[0]), field(x[0], y[2])
    mx, my, mxy = -D * (wxx + POISSON * wyy), -D * (wyy + POISSON * wxx), -D * (1 - POISSON) * field(x[1], y[1])
    shears = -D * (field(dx[2], y[0]) + field(dx[0], y[2])), -D * (field(x[2], dy[0]) + field(x[0], dy[2]))
    sag = field(*map(cubics, nodes, at))
    sagging, hogging = (
        tuple(UNIT_WIDTH * _across(moment, means, axis) for axis, moment in enumerate(wood_armer(s * mx, s * my, mxy)))
        for s in (1, -1)
    )
    # Shear is averaged with its sign, which gives the force on that width of section.
    shear = tuple(UNIT_WIDTH * np.abs(combined(_across(shears[axis], means, axis))).max(axis=0) for axis in AXES)
    total = sag[DEAD] + sag[1:].clip(min=0).sum(axis=0)
    return PanelField(tuple(at), sagging, hogging, shear, total, _deflection(at, sag, total, (mx, my), means))
