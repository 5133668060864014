"""The lateral load cases of one cause, and what they do to each storey."""

from __future__ import annotations

from dataclasses import dataclass

from rcdraft.analysis.lateral import LateralCase
from rcdraft.cage.model import Array


@dataclass(frozen=True, eq=False)
class Loading:
    """`loads` is [case, floor, 3]."""

    cases: tuple[LateralCase, ...]
    loads: Array


@dataclass(frozen=True, eq=False)
class Along:
    """The full force along one axis. Each array has a value for each floor, or for the storey under it.

    `drift_ratios` are held against `drift_limit`, and arise under `drift_loads`: the cases that give them.
    """

    forces: Array
    displacements: Array
    drift_ratios: Array
    drift_limit: float
    drift_loads: Array

    @property
    def V(self) -> float:
        return float(self.forces.sum())
