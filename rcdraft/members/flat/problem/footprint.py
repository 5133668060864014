"""A plan whose sides all run along x or y, as a table of rectangles that is quick to cut."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rcdraft.cage.intervals import merged
from rcdraft.cage.model import Array
from rcdraft.structure.opening import Stretch


@dataclass(frozen=True, eq=False)
class Footprint:
    """`solid` is indexed [x, y], between the `lines`. It has an empty border."""

    lines: tuple[Array, Array]
    solid: Array

    @classmethod
    def of(cls, plan: BaseGeometry) -> Footprint:
        x, y = (np.unique([-1e9, *places, 1e9]) for places in shapely.get_coordinates(plan).round(3).T)
        middles = np.meshgrid((x[1:] + x[:-1]) / 2, (y[1:] + y[:-1]) / 2, indexing="ij")
        return cls((x, y), shapely.contains_xy(plan, *middles).astype(float))

    def extent(self, axis: int) -> Stretch:
        return float(self.lines[axis][1]), float(self.lines[axis][-2])

    def _widths(self, axis: int, across: Stretch) -> Array:
        return np.asarray((self.solid.T if axis else self.solid) @ np.diff(self.lines[1 - axis].clip(*across)))

    def widths(self, axis: int, across: Stretch, at: Array) -> Array:
        """Of the concrete within `across`, at places along `axis`."""
        return np.asarray(self._widths(axis, across)[np.searchsorted(self.lines[axis], at) - 1])

    def runs(self, axis: int, across: Stretch, whole: bool = True) -> list[Stretch]:
        """The stretches along `axis` in which the `whole` of `across` is concrete, or else any of it."""
        lines, least = self.lines[axis].tolist(), across[1] - across[0] - 0.01 if whole else 0.01
        return merged((lines[i], lines[i + 1]) for i in np.flatnonzero(self._widths(axis, across) > least))

    def edges(self, axis: int) -> list[tuple[float, int]]:
        """Across `axis`: the place of each side that runs along it, and the way in which its concrete lies."""
        steps = np.diff(self.solid.T if axis else self.solid, axis=1)
        return sorted({(float(self.lines[1 - axis][j + 1]), int(steps[i, j])) for i, j in np.argwhere(steps)})
