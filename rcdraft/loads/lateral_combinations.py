"""The combinations with wind and earthquake: for strength (2.3, which is ACI 318 5.3.1) and for the soil (2.4)."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from rcdraft.loads.combinations import Combination, Kind, among

_UBC_SERVICE = 1 / 1.4  # 1612.3.1


@dataclass(frozen=True)
class LateralLoad:
    """One way in which wind or an earthquake acts, at strength level. It also acts in the opposite sense.

    Of an earthquake: its redundancy `rho`, its overstrength `omega0`, and its `vertical` effect as a share of the
    dead load, which is 0.2 SDS, or 0.5 Ca I by UBC-97.
    """

    kind: Literal["W", "E"]
    name: str
    rho: float = 1.0
    omega0: float = 1.0
    vertical: float = 0.0
    by_ubc: bool = False

    def label(self, combination: Combination, sense: float) -> str:
        """Such as "0.9D + W, with −Wx"."""
        return f"{combination.name}, with {'+' if sense > 0 else '−'}{self.name}"


def _combination(**factors: float) -> Combination:
    order: tuple[Kind, ...] = "D", "W", "E", "L", "Lr", "S"
    return Combination(tuple((kind, round(factors[kind], 6)) for kind in order if factors.get(kind)))


_WIND = (
    _combination(D=1.2, W=1.0, L=1.0, Lr=0.5),
    _combination(D=1.2, W=1.0, L=1.0, S=0.5),
    _combination(D=1.2, W=0.5, Lr=1.6),
    _combination(D=1.2, W=0.5, S=1.6),
    _combination(D=0.9, W=1.0),
)
_WIND_ON_SOIL = (
    _combination(D=1.0, W=0.6),
    _combination(D=1.0, W=0.45, L=0.75, Lr=0.75),
    _combination(D=1.0, W=0.45, L=0.75, S=0.75),
    _combination(D=0.6, W=0.6),
)


def with_earthquake(load: LateralLoad, on_earthquake: float) -> tuple[Combination, Combination]:
    """12.4.2.3: the heavy combination and the light one. The companion live load is not halved."""
    return (
        _combination(D=1.2 + load.vertical, E=on_earthquake, L=1.0, S=0.2),
        _combination(D=0.9 - load.vertical, E=on_earthquake),
    )


@lru_cache(maxsize=1024)
def _strength(load: LateralLoad, kinds: frozenset[Kind], overstrength: bool) -> tuple[Combination, ...]:
    every = _WIND if load.kind == "W" else with_earthquake(load, load.omega0 if overstrength else load.rho)
    return among(every, {load.kind, *kinds})


def for_strength(load: LateralLoad, kinds: Collection[Kind], overstrength: bool = False) -> tuple[Combination, ...]:
    """5.3.1(c) to (g), where there are those `kinds` of gravity load. With `overstrength`, Ω0 takes the place of ρ."""
    return _strength(load, frozenset(kinds), overstrength)


def for_soil(load: LateralLoad, kinds: Collection[Kind]) -> tuple[Combination, ...]:
    """2.4.1 and 2.4.5, or UBC-97 1612.3.1. The vertical effect does not lighten a footing (12.4.2.2, exception 2)."""
    every: tuple[Combination, ...] = _WIND_ON_SOIL
    if load.kind == "E" and load.by_ubc:
        E = _UBC_SERVICE * load.rho
        leading = (_combination(D=1.0, E=0.75 * E, L=0.75, **{roof: 0.75}) for roof in ("Lr", "S"))
        every = _combination(D=1.0, E=E), *leading, _combination(D=0.9, E=E)
    elif load.kind == "E":
        every = (
            _combination(D=1 + 0.7 * load.vertical, E=0.7 * load.rho),
            _combination(D=1 + 0.525 * load.vertical, E=0.525 * load.rho, L=0.75, S=0.75),
            _combination(D=0.6, E=0.7 * load.rho),
        )
    return among(every, {load.kind, *kinds})
