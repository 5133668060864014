"""The kinds of load, and their combinations: for strength (2.3, which is ACI 318 5.3.1) and for the soil (2.4)."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

Kind = Literal["D", "L", "Lr", "S", "W", "E"]
LEADING = 1.6  # the factor on the load that leads a combination


@dataclass(frozen=True)
class Combination:
    """A factor for each kind of load that is in it."""

    terms: tuple[tuple[Kind, float], ...]

    @property
    def name(self) -> str:
        return " + ".join(f"{factor:.4g}{kind}" if factor != 1 else kind for kind, factor in self.terms)

    def factor(self, kind: Kind) -> float:
        return dict(self.terms).get(kind, 0.0)

    def of(self, loads: Mapping[Kind, float]) -> float:
        return sum(factor * loads.get(kind, 0.0) for kind, factor in self.terms)

    @property
    def as_live(self) -> Transient:
        """Its factors on the loads that come and go, each over that of live load in 1.2D + 1.6L."""
        return Transient(self.factor("L") / LEADING, self.factor("Lr") / LEADING, self.factor("S") / LEADING)

    @property
    def formula(self) -> str:
        """With a field for each kind, as a step of the calculation has them."""
        return " + ".join(f"{factor:g} " * (factor != 1) + f"{{{kind}}}" for kind, factor in self.terms)

    def covers(self, other: Combination) -> bool:
        """With the same dead load, and no less of any load that may be absent, it holds all the other's patterns.

        Wind and earthquake count among those, since each is taken in both senses.
        """
        return self.factor("D") == other.factor("D") and all(self.factor(kind) >= on for kind, on in other.terms)


# The L beside a leading Lr or S is not halved, as 5.3.3 allows for some occupancies.
STRENGTH = (
    Combination((("D", 1.4),)),
    Combination((("D", 1.2), ("L", 1.6), ("Lr", 0.5))),
    Combination((("D", 1.2), ("L", 1.6), ("S", 0.5))),
    Combination((("D", 1.2), ("Lr", 1.6), ("L", 1.0))),
    Combination((("D", 1.2), ("S", 1.6), ("L", 1.0))),
)
SERVICE = (
    Combination((("D", 1.0), ("L", 1.0))),
    Combination((("D", 1.0), ("Lr", 1.0))),
    Combination((("D", 1.0), ("S", 1.0))),
    Combination((("D", 1.0), ("L", 0.75), ("Lr", 0.75))),
    Combination((("D", 1.0), ("L", 0.75), ("S", 0.75))),
)


def among(combinations: Iterable[Combination], kinds: Collection[Kind]) -> tuple[Combination, ...]:
    """As they read where there are only those kinds beside dead load, less any that another covers."""
    own = dict.fromkeys(Combination(tuple(t for t in c.terms if t[0] == "D" or t[0] in kinds)) for c in combinations)
    return tuple(one for one in own if not any(other != one and other.covers(one) for other in own))


def listed(combinations: Iterable[Combination]) -> str:
    names = [combination.name for combination in combinations]
    return ("; " if len(names) > 2 else " and ").join(names)


class Transient(NamedTuple):
    """The service loads that come and go: live load with any partitions, roof live load, and snow."""

    L: float = 0.0
    Lr: float = 0.0
    S: float = 0.0

    def with_dead(self, dead: float) -> dict[Kind, float]:
        return {"D": dead, "L": self.L, "Lr": self.Lr, "S": self.S}

    def times(self, factor: float) -> Transient:
        return Transient(*(factor * load for load in self))

    def as_live(self, combination: Combination) -> float:
        """The live load which, at 1.6, weighs as much as these do in that combination."""
        return sum(factor * load for factor, load in zip(combination.as_live, self, strict=True))

    @property
    def equivalent(self) -> float:
        """The live load with which 1.2D + 1.6L is the worst of those of gravity. No service combination has more."""
        return max(map(self.as_live, STRENGTH))

    def governing(self, dead: float, combinations: Iterable[Combination] = STRENGTH) -> Combination:
        return max(among(combinations, kinds_in([self])), key=lambda one: one.of(self.with_dead(dead)))


NO_TRANSIENT = Transient()


def kinds_in(loads: Iterable[Transient]) -> set[Kind]:
    """Those that are there. Live load is taken to be, where there is no other."""
    return {kind for load in loads for kind, size in load.with_dead(0.0).items() if size} or {"L"}
