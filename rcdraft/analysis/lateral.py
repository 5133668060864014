"""What wind, earthquake and sway do to a building's members. Every array has a first index for the load case.

The forces are unfactored and of the first order: without the redundancy factor, and without a magnifier for sway.
`axis` is always the direction of sway: 0 is along x, which bends the beams that run along x.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from rcdraft.cage.model import Array
from rcdraft.loads.seismic_basis import SeismicBasis
from rcdraft.structure.floor import BeamRun
from rcdraft.structure.grid import Edge, Node

CaseKind = Literal["W", "E", "D", "L"]
Base = Literal["pinned", "fixed", "spring"]


@dataclass(frozen=True)
class LateralCase:
    """Wind (W) and earthquake (E) act either way, so each of their cases also counts with its sign changed.

    D and L are the sway under dead and live load, which sub-frames leave out. They keep their sign, and take the
    factors of those loads. `direction` is the share of the full force along x and y. `eccentricity` is a share of the
    plan's size, and turns anticlockwise when positive.
    """

    name: str
    kind: CaseKind
    direction: tuple[float, float] = (0.0, 0.0)
    eccentricity: float = 0.0

    @property
    def axis(self) -> int:
        """That of the greater part of its force."""
        return int(abs(self.direction[1]) > abs(self.direction[0]))


@dataclass(frozen=True, eq=False)
class SpanForces:
    """Along a beam, or a strip of slab. `x` has the ends of its pieces, on each of which the moment is linear.

    `moments[case, piece, end]` is positive when sagging. There is none beyond the first and the last `x`.
    """

    x: Array
    moments: Array

    @property
    def shears(self) -> Array:
        """[case, piece]: the slope of the moment."""
        return np.asarray((self.moments[..., 1] - self.moments[..., 0]) / np.diff(self.x))

    def at(self, x: Array, side: int = 1) -> tuple[Array, Array]:
        """Moments and shears, each [case, place], just left (0) or right (1) of those places."""
        piece = np.searchsorted(self.x, np.asarray(x) + (1e-3 if side else -1e-3)) - 1
        within, piece = (piece >= 0) & (piece < len(self.x) - 1), piece.clip(0, len(self.x) - 2)
        shears = self.shears[:, piece] * within
        return self.moments[:, piece, 0] * within + shears * (x - self.x[piece]), shears


@dataclass(frozen=True, eq=False)
class UprightForces:
    """In one storey of a column or a wall, about its own centre. `axial[case]` is positive in compression.

    `moments[case, axis, end]` is at the foot (0) and the head (1), at the faces of the beams there. It is positive
    when it presses on the side towards +axis, so that like signs mean single curvature. `at_joints` is the same at
    the middle of the joints. `shears[case, axis]` is what the storey hands down, towards +axis.
    """

    axial: Array
    moments: Array
    at_joints: Array
    shears: Array


@dataclass(frozen=True, eq=False)
class BaseForces:
    """On the top of a footing, with the signs of `UprightForces`: [case], [case, axis] and [case, axis]."""

    axial: Array
    moments: Array
    shears: Array


@dataclass(frozen=True, eq=False)
class StoreySway:
    """The storey under the floor of that `level`. `drifts[case, axis]` is elastic, and that of the worse edge.

    `Q` along x and y is ACI 318's stability index (6.6.4.4) under the factored load `Pu`, and is in proportion to it.
    `dead` and `live` are the service loads on the whole storey. It is `braced` along an axis where masonry takes
    most of its shear, or where the project says so.
    """

    level: int
    name: str
    height: float
    dead: float
    live: float
    Pu: float
    Q: tuple[float, float]
    braced: tuple[bool, bool]
    drifts: Array

    def stability_index(self, axis: int, on_dead: float, on_live: float) -> float:
        """Q under a combination with those factors."""
        return self.Q[axis] * (on_dead * self.dead + on_live * self.live) / self.Pu


@dataclass(frozen=True, eq=False)
class Lateral:
    """`storeys` has one for each floor, ground beams included. A member that takes no part is left out.

    `beams` have the x of their own `Line`. `strips` stand for a slab on columns between two of them, or a column and
    a wall: they are keyed by level and those nodes, and have the grid's coordinates. `slab_joints[case, axis]` is the
    moment that the columns hand to such a slab: that of the storey above at its foot, less that of the one below.
    `walls` and `wall_bases` are keyed by the edges of a straight length of concrete wall. `base` is how the feet of
    the columns were taken to be held. `roof[axis]` is the design displacement δu of the roof in the earthquake.
    """

    cases: tuple[LateralCase, ...]
    storeys: tuple[StoreySway, ...]
    seismic: SeismicBasis | None = None
    base: Base = "pinned"
    beams: Mapping[BeamRun, SpanForces] = field(default_factory=dict)
    columns: Mapping[tuple[int, Node], UprightForces] = field(default_factory=dict)
    walls: Mapping[tuple[int, tuple[Edge, ...]], UprightForces] = field(default_factory=dict)
    strips: Mapping[tuple[int, Node, Node], SpanForces] = field(default_factory=dict)
    slab_joints: Mapping[tuple[int, Node], Array] = field(default_factory=dict)
    bases: Mapping[Node, BaseForces] = field(default_factory=dict)
    wall_bases: Mapping[tuple[Edge, ...], BaseForces] = field(default_factory=dict)
    roof: tuple[float, float] = (0.0, 0.0)

    def of_kind(self, kind: CaseKind) -> list[int]:
        return [index for index, case in enumerate(self.cases) if case.kind == kind]

    def governing(self, kind: CaseKind, *forces: Array) -> list[int]:
        """The few cases of a kind that give the most of any one of these forces, each [case, ...]."""
        if not (own := self.of_kind(kind)):
            return []
        sizes = np.abs(np.hstack([force[own].reshape(len(own), -1) for force in forces])).round(3)
        return sorted({own[row] for row in sizes[:, sizes.any(axis=0)].argmax(axis=0)})
