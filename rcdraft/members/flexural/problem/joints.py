"""What a beam meets: the cores of its columns, the beams that cross it, and the steel that is already in its way."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from rcdraft.cage.intervals import Interval, merged
from rcdraft.cage.model import Array
from rcdraft.memory import CACHE
from rcdraft.units import Units

_POINTS_ON_A_PIECE = 5
_NEARLY_ALONG = 3.0


@dataclass(frozen=True)
class Crossing:
    """Another beam that meets this one at `x`. One that is `carried` hangs from it."""

    x: float
    width: float
    depth: float
    carried: bool

    @property
    def faces(self) -> Interval:
        return self.x - self.width / 2, self.x + self.width / 2


@dataclass(frozen=True)
class Standing:
    """A column that stands on the beam at `x`, and is `width` along it."""

    x: float
    width: float

    @property
    def faces(self) -> Interval:
        return self.x - self.width / 2, self.x + self.width / 2


@dataclass(frozen=True, order=True)
class Core:
    """A column's cage in a joint, as a beam meets it.

    `half_opening` is half the clear width between its outermost bars, and `inset` the distance from a face to the
    inside of its ties. `ties` are their z in the beam's frame, each with legs of `tie_area` along the beam.
    """

    half_opening: float
    inset: float
    ties: tuple[float, ...] = ()
    tie_area: float = 0.0

    @classmethod
    def assumed(cls, units: Units, across: float, cover: float) -> Core:
        """Of a column that is designed elsewhere: its bars are of a usual size, and no tie is counted on."""
        inside_bars = min(units.pick(2.75, 70), cover + units.pick(1.25, 30))
        return cls(across / 2 - inside_bars, cover + units.pick(0.375, 10))


@dataclass(frozen=True, eq=False)
class OtherSteel:
    """Short straight pieces of other members' bars, in the beam's frame: (pieces, 2, 3), and a radius for each.

    `between_layers` are the z between the beam's top and bottom layers, where nothing is in their way.
    `hook_zones` are the stretches in which the beam's own hooks stand, whose tails pass through those z too.
    `cores` has, by the name of the support, those of every column on which a beam of this type stands.
    `seats` has, likewise, the z of the top of the lowest bars of each beam that carries it.
    Among close hoops, its `hooks_give_way` to their slanting tails by standing further in, and not aside.
    """

    pieces: Array
    radii: Array
    between_layers: Interval
    hook_zones: tuple[Interval, ...] = ()
    cores: Mapping[str, tuple[Core, ...]] = field(default_factory=dict)
    hooks_give_way: bool = False
    seats: Mapping[str, float] = field(default_factory=dict)
    _levels: dict[Interval, list[Interval]] = field(default_factory=dict, repr=False, metadata=CACHE)

    @cached_property
    def _upright(self) -> np.ndarray:
        step = np.abs(self.pieces[:, 1] - self.pieces[:, 0])
        return np.asarray(step[:, 2] > 4 * step[:, 1] + 1e-6)

    @cached_property
    def walls(self) -> list[Interval]:
        """The y that upright bars and the ties beside the hooks take up, mirrored to keep the cage symmetrical."""
        low, high = self.pieces.min(axis=1) - self.radii[:, None], self.pieces.max(axis=1) + self.radii[:, None]
        in_layers = (low[:, 2] < self.between_layers[0]) | (high[:, 2] > self.between_layers[1])
        step, in_the_way = np.abs(self.pieces[:, 1] - self.pieces[:, 0]), self._upright & in_layers
        is_along = step[:, 0] > step[:, 1] * (_NEARLY_ALONG if self.hooks_give_way else 1.0)
        for start, end in self.hook_zones:
            in_the_way |= ~in_layers & is_along & (low[:, 0] < end) & (high[:, 0] > start)
        taken = np.unique(np.stack([low[in_the_way, 1], high[in_the_way, 1]], axis=1).round(1), axis=0).tolist()
        return merged(interval for a, b in taken for interval in ((a, b), (-b, -a)))

    @cached_property
    def _lying(self) -> Array:
        """The other pieces, seen along the beam: rows of y, z, y, z and the radius."""
        seen = self.pieces[~self._upright][..., 1:].reshape(-1, 4)
        return np.unique(np.column_stack([seen, self.radii[~self._upright]]).round(2), axis=0)

    @cached_property
    def _bends(self) -> tuple[Array, Array, Array]:
        """Points along the pieces that slope, seen along the beam: their |y| and z, and the radius of each piece."""
        y0, z0, y1, z1, radius = self._lying[self._lying[:, 1] != self._lying[:, 3]].T[..., None]
        shares = np.linspace(0, 1, _POINTS_ON_A_PIECE)
        return np.abs(y0 + (y1 - y0) * shares), z0 + (z1 - z0) * shares, radius

    def levels(self, corner: float, radius: float) -> list[Interval]:
        """The z that are closed to the centres of a layer's bars, the outermost of which are at y = ±`corner`.

        A level bar closes its level to the whole layer. The bend of a hook does so only if the outermost meet it.
        """
        if (key := (corner, radius)) not in self._levels:
            y0, z0, y1, _, own = self._lying[self._lying[:, 1] == self._lying[:, 3]].T[..., None]
            aside = (np.maximum(np.minimum(y0, y1), -np.maximum(y0, y1)) - corner).clip(min=0)
            y, z, bent = self._bends
            self._levels[key] = merged([*_near(z0, aside, own + radius), *_near(z, y - corner, bent + radius)])
        return self._levels[key]

    def bends_at(self, z: float, radius: float) -> list[Interval]:
        """The y that the bends of hooks take up at the level of a layer's centre, mirrored like the `walls`."""
        y, levels, own = self._bends
        taken = [(low + radius, high - radius) for low, high in _near(y, levels - z, own + radius)]
        return [interval for a, b in taken for interval in ((min(a, b), max(a, b)), (-max(a, b), -min(a, b)))]


def _near(along: Array, aside: Array, reach: Array) -> list[Interval]:
    """For each row of points, the stretch of a line that is within `reach` of them. They lie `aside` from it."""
    met, half = np.abs(aside) < reach, np.sqrt((reach**2 - aside**2).clip(min=0))
    low, high = np.where(met, along - half, np.inf).min(axis=1), np.where(met, along + half, -np.inf).max(axis=1)
    rows = met.any(axis=1)
    return list(zip(low[rows].round(2).tolist(), high[rows].round(2).tolist(), strict=True))
