"""The lateral analysis as members read it: its loads, each storey's magnifier, and each member's seismic class."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from rcdraft.aci318 import column
from rcdraft.aci318.seismic.classes import SeismicClass
from rcdraft.analysis.lateral import Lateral, LateralCase
from rcdraft.cage.model import Array
from rcdraft.loads.combinations import Combination
from rcdraft.loads.lateral_combinations import LateralLoad
from rcdraft.structure.grid import AXES

_FRAMES: dict[str, SeismicClass] = {
    "ordinary frame": "ordinary", "intermediate frame": "intermediate", "special frame": "special"
}  # fmt: skip


@dataclass(frozen=True, eq=False)
class Swaying:
    lateral: Lateral

    def _load(self, case: LateralCase) -> LateralLoad:
        if case.kind == "W":
            return LateralLoad("W", case.name)
        basis = self.lateral.seismic
        assert basis
        along = basis.along[case.axis]
        return LateralLoad("E", case.name, along.rho, along.Omega0, basis.vertical, basis.code == "UBC-97")

    @cached_property
    def loads(self) -> dict[int, LateralLoad]:
        """Wind and earthquake, by their place among the cases."""
        return {i: self._load(case) for i, case in enumerate(self.lateral.cases) if case.kind in ("W", "E")}

    @cached_property
    def matters(self) -> bool:
        """Under gravity alone, a building whose storeys are all non-sway is left to its sub-frames."""
        return bool(self.loads) or any(column.is_sway(Q) for storey in self.lateral.storeys for Q in storey.Q)

    def sways(self, level: int, axis: int) -> bool:
        return level < len(self.lateral.storeys) and column.is_sway(self.lateral.storeys[level].Q[axis])

    def magnifier(self, level: int, axis: int, combination: Combination) -> float:
        """δs of the storey under a floor, for sway along an axis."""
        if not self.sways(level, axis):
            return 1.0
        Q = self.lateral.storeys[level].stability_index(axis, combination.factor("D"), _on_live(combination))
        return round(column.sway_magnifier(Q), 3)

    def under_gravity(self, forces: Array, combination: Combination) -> Array:
        """The part of forces, given case by case, that comes of sway under a combination's dead and live load."""
        dead, live = (forces[self.lateral.of_kind(kind)].sum(axis=0) for kind in ("D", "L"))
        found: Array = combination.factor("D") * dead + _on_live(combination) * live
        return found

    def seismic_class(self, axis: int, in_frame: bool = True) -> SeismicClass:
        """18.2.1: of a member that lies along an axis, or is bent along it. 18.14 has those that only ride along."""
        if not (basis := self.lateral.seismic) or basis.category == "A":
            return "none"
        resisting = _FRAMES.get(basis.along[axis].system) if in_frame else None
        return resisting or ("gravity" if basis.is_severe else "none")

    @property
    def column_classes(self) -> list[SeismicClass]:
        return [self.seismic_class(axis) for axis in AXES]


def swaying_of(lateral: Lateral | None) -> Swaying | None:
    return swaying if lateral and (swaying := Swaying(lateral)).matters else None


def _on_live(combination: Combination) -> float:
    """The frame's live load stands for every kind."""
    return max(combination.factor(kind) for kind in ("L", "Lr", "S"))
