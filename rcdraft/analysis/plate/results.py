"""What a plate analysis gives for one panel."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from rcdraft.cage.model import Array
from rcdraft.structure.opening import Hole, Stretch

AVERAGING_WIDTH = 3.0  # slab thicknesses
PAST_A_HOLE = 2.0  # the strips beside a hole run so many thicknesses past its corners
DeadAndLive = tuple[float, float]


@dataclass(frozen=True)
class Deflection:
    """Elastic, on gross sections, where a panel sinks most; the sag of its beams is included.

    For each axis, `sagging` has the service moments at that place under the same pattern,
    and `hogging` the worst at the panel's faces, which is where a cantilever cracks.
    """

    place: tuple[float, float]
    dead: float
    live: float
    sagging: tuple[DeadAndLive, DeadAndLive]
    hogging: tuple[DeadAndLive, DeadAndLive]


@dataclass(frozen=True, eq=False)
class Beside:
    """The strip along `axis` at one side of a large hole. Its factored actions are the means `across` it, per 1000 mm.

    The moments are at the places `along` it. `shear` is the greatest, away from the hole's corners.
    """

    hole: Hole
    axis: int
    side: int
    across: Stretch
    along: Array
    sagging: Array
    hogging: Array
    shear: float


@dataclass(frozen=True, eq=False)
class PanelField:
    """Tables indexed [x, y] at the coordinates `at`, from face to face. The tuples are by the axis of the bars.

    Moments and shears are factored magnitudes; `sag` is the service deflection. Each is for its worst pattern.
    Round a large hole the tables have no moments or shears: the strips `beside` it have those.
    """

    at: tuple[Array, ...]
    sagging: tuple[Array, ...]
    hogging: tuple[Array, ...]
    shear: tuple[Array, ...]
    sag: Array
    deflection: Deflection
    beside: tuple[Beside, ...] = ()

    def greatest_across(self, axis: int, band: tuple[float, float]) -> list[Array]:
        """Sagging, hogging and shear at each of `at[axis]`."""
        across = self.at[1 - axis]
        places = np.clip(across, *band)  # the samples within the band, and its two edges
        weights = np.stack([np.interp(places, across, one) for one in np.eye(len(across))])
        tables = self.sagging[axis], self.hogging[axis], self.shear[axis]
        return [((table.T if axis else table) @ weights).max(axis=1) for table in tables]
