"""The failure surface of a section under axial force and bending about both axes (22.2, 22.4)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from rcdraft.aci318 import flexure
from rcdraft.aci318.code import Materials
from rcdraft.cage.model import Array

TIED_CAP = 0.80  # Table 22.4.2.1
_ANGLES, _DEPTHS, _FINE = 32, 30, 13
_NEAR = 0.95  # the coarse surface lies inside the fine one, or at most 1% outside it
Load = tuple[float, float, float]  # Pu, Mux and Muy


@dataclass(frozen=True)
class Fibre:
    """A bar. `tension` and `compression` are the shares of fy that its anchorage lets it reach."""

    x: float
    y: float
    area: float
    tension: float = 1.0
    compression: float = 1.0


def _cross(a: Array, b: Array) -> Array:
    """With the components on the first axis."""
    return np.array([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])


class _Mesh:
    """A grid of points round the origin, with two triangles in each cell."""

    def __init__(self, grid: Array) -> None:
        points = np.moveaxis(grid, -1, 0)
        a, b, c, d = points[:, :-1, :-1], points[:, 1:, :-1], points[:, :-1, 1:], points[:, 1:, 1:]
        self._cells = a.shape[1:]
        p, q, r = (np.stack(pair, 1).reshape(3, -1) for pair in ((a, a), (b, d), (d, c)))
        # Cramer's rule, for a ray as a sum of each triangle's corners.
        normals = np.array([_cross(q, r), _cross(r, p), _cross(p, q)])
        volume = (p * normals[0]).sum(0)
        self._inverses = normals / np.where(np.abs(volume) > 1e-15, volume, np.inf)

    def pierce(self, ray: Array) -> tuple[float, tuple[int, int]]:
        """Where a ray from the origin first meets it: the ray's length over that distance (or zero), and the cell."""
        weights = ray @ self._inverses
        total = weights.sum(0)
        ratios = np.where((total > 0) & (weights.min(0) >= -1e-7 * total), total, 0.0)
        first = int(ratios.argmax())
        return float(ratios[first]), divmod(first % math.prod(self._cells), self._cells[1])


@dataclass(frozen=True)
class Section:
    """`outline` is convex, anticlockwise and centred on the origin. Mx is the sum of force times y, My times x.

    `effective` is the share of the concrete that counts (10.3.1.2), taken evenly from the whole section.
    """

    materials: Materials
    outline: tuple[tuple[float, float], ...]
    fibres: tuple[Fibre, ...]
    effective: float = 1.0

    @cached_property
    def _bars(self) -> Array:
        return np.array([(f.x, f.y, f.area, f.tension, f.compression) for f in self.fibres]).reshape(-1, 5).T

    def nominal(self, angle: ArrayLike, c: ArrayLike) -> tuple[Array, Array]:
        """(Pn, Mnx, Mny) on the last axis, and the greatest tensile strain. `angle` points at the compressed side."""
        m, turn, depth = self.materials, np.asarray(angle, float), np.asarray(c, float)
        # Corners and bars go on a first axis of their own.
        first = (..., *[None] * max(turn.ndim, depth.ndim))
        (x, y, area, tension, compression), (px, py) = self._bars[first], np.array(self.outline).T[first]
        cos, sin = np.cos(turn), np.sin(turn)
        u, v = px * cos + py * sin, py * cos - px * sin
        top, block = u.max(0), flexure.beta1(m) * depth
        # Green's theorem along u, in which the cut edge of the stress block adds nothing.
        following = np.arange(1 - len(u), 1)
        du, dv = u[following] - u, v[following] - v
        slope = dv / np.where(np.abs(du) < 1e-9, np.inf, du)
        u0, u1 = np.maximum(u, top - block), np.maximum(u + du, top - block)
        v0, v1, run = v + slope * (u0 - u), v + slope * (u1 - u), 0.85 * m.fc * self.effective * (u0 - u1)
        force = (run * (v0 + v1)).sum(0) / 2
        on_u = (run * (u0 * (2 * v0 + v1) + u1 * (v0 + 2 * v1))).sum(0) / 6
        on_v = (run * (v0**2 + v0 * v1 + v1**2)).sum(0) / 6
        below = top - (x * cos + y * sin)
        strain = flexure.CRUSHING_STRAIN * (1 - below / depth)
        stress = np.minimum(np.maximum(m.Es * strain, -m.fy * tension), m.fy * compression)
        steel = area * (stress - 0.85 * m.fc * flexure.displaced_share(block, below, np.sqrt(4 * area / math.pi)))
        about_x = on_u * sin + on_v * cos + (steel * y).sum(0)
        about_y = on_u * cos - on_v * sin + (steel * x).sum(0)
        return np.stack([force + steel.sum(0), about_x, about_y], -1), -strain.min(0, initial=1.0)

    @cached_property
    def _reach(self) -> float:
        return 2 * max(math.hypot(*point) for point in self.outline)

    def _design(self, angle: ArrayLike, share: Array) -> Array:
        """`share` runs from 0, pure tension, to 1, pure compression."""
        share = share.clip(1e-9, 1 - 1e-9)
        points, strain = self.nominal(angle, 0.5 * self._reach * share / (1 - share))
        return points * flexure.phi(self.materials, strain)[..., None]

    @cached_property
    def phiPn_max(self) -> float:
        """22.4.2.1"""
        m, (_, _, area, _, compression) = self.materials, self._bars
        x, y = np.array(self.outline).T
        gross = (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2
        steel = min(m.fy, m.code.stress(80000, 550)) * (area @ compression)
        return float(flexure.PHI_COMPRESSION * TIED_CAP * (0.85 * m.fc * (self.effective * gross - area.sum()) + steel))

    @cached_property
    def _unit(self) -> Array:
        """Makes forces and moments alike in size."""
        return np.asarray(self.phiPn_max * np.array([1, self._reach / 8, self._reach / 8]))

    @cached_property
    def _hash(self) -> int:
        return hash((self.outline, self.fibres))

    def __hash__(self) -> int:
        return self._hash

    def ratio(self, Pu: float, Mux: float, Muy: float) -> float:
        """The load over the design strength, along the ray from the origin."""
        if not (Pu or Mux or Muy):
            return 0.0
        ray = np.array([Pu, Mux, Muy]) / self._unit
        coarse, cell = _surface(self).pierce(ray)
        if not coarse:
            return math.inf
        fine, _ = _patch(self, *cell).pierce(ray)
        return max(fine or coarse, Pu / self.phiPn_max)

    def _roughly(self, loads: Sequence[Load]) -> list[float]:
        surface = _surface(self)
        ratios = (surface.pierce(np.array(load) / self._unit)[0] or math.inf if any(load) else 0.0 for load in loads)
        return [max(ratio, load[0] / self.phiPn_max) for ratio, load in zip(ratios, loads, strict=True)]

    def worst(self, loads: Sequence[Load]) -> tuple[float, int]:
        """The greatest ratio, and the first load that has it. Only those that come near to it are measured finely."""
        rough, found = self._roughly(loads), dict[int, float]()
        for index in sorted(range(len(loads)), key=rough.__getitem__, reverse=True):
            if rough[index] >= _NEAR * max(found.values(), default=0.0):
                found[index] = self.ratio(*loads[index])
        first = max(sorted(found), key=found.__getitem__)
        return found[first], first

    def carries(self, loads: Sequence[Load]) -> bool:
        return all(self._roughly([load])[0] <= _NEAR or self.ratio(*load) <= 1 for load in loads)

    def curve(self, axis: int) -> tuple[list[float], list[float]]:
        """phi Mn and phi Pn for bending about x (0) or y (1), from pure tension up to the cap."""
        points = self._design(0.0 if axis else math.pi / 2, np.linspace(0, 1, 61))
        return np.abs(points[:, 1 + axis]).tolist(), np.minimum(points[:, 0], self.phiPn_max).tolist()


# A search comes back to the same few sections, and loads that are alike meet them in the same cells.


@lru_cache(maxsize=256)
def _surface(section: Section) -> _Mesh:
    angles, shares = np.linspace(0, 2 * math.pi, _ANGLES + 1), np.linspace(0, 1, _DEPTHS + 1)
    return _Mesh(section._design(angles[:, None], shares) / section._unit)


@lru_cache(maxsize=1024)
def _patch(section: Section, i: int, j: int) -> _Mesh:
    """A finer mesh over one cell of the surface and its neighbours."""
    around = np.linspace(-1, 2, _FINE)
    return _Mesh(section._design((i + around)[:, None] * 2 * math.pi / _ANGLES, (j + around) / _DEPTHS) / section._unit)
