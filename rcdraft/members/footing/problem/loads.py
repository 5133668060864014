"""What a column brings to its foundation: a list of service combinations, and one of factored combinations."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from rcdraft.loads.combinations import SERVICE, STRENGTH, Combination, Transient, among, kinds_in
from rcdraft.members.footing.problem.governing import governing
from rcdraft.structure.profile import Pair

HOLDING_DOWN = 0.9  # 5.3.1: the factor on weight that resists
# The least share of a base that must bear on the soil, under service loads.
CONTACT_DEAD, CONTACT_LIVE, CONTACT_LATERAL = 1.0, 0.75, 0.5
_EVERY_PATTERN_UP_TO = 4  # columns
_NEAR_KIN = 4  # a combination is looked for among so many before it, of which it may be a lighter version


class Forces(NamedTuple):
    """At a column's foot. P presses down. Mx and Vx both raise the pressure towards +x, and My and Vy towards +y."""

    P: float = 0.0
    Mx: float = 0.0
    My: float = 0.0
    Vx: float = 0.0
    Vy: float = 0.0

    @property
    def moments(self) -> Pair:
        return self.Mx, self.My

    @property
    def shears(self) -> Pair:
        return self.Vx, self.Vy

    def times(self, factor: float) -> Forces:
        return Forces(*(factor * value for value in self))

    def plus(self, other: Forces) -> Forces:
        return Forces(*(a + b for a, b in zip(self, other, strict=True)))


@dataclass(frozen=True)
class BaseLoad:
    """One combination. `unloaded` are its forces when this column's live load is away, if it has any.

    `weight` is its factor on the footing and the fill. `contact` is the share of the base that must bear, in service.
    """

    name: str
    forces: Forces
    unloaded: Forces | None = None
    weight: float = 1.0
    contact: float = CONTACT_LIVE


@dataclass(frozen=True)
class BaseLoads:
    """Columns that share a foundation list the same combinations in the same order. The other fields are shown.

    Where straps or walls have changed what reaches the footing, `column` has the column's own.
    """

    dead: Forces
    live: Forces
    transient: Transient
    service: tuple[BaseLoad, ...]
    factored: tuple[BaseLoad, ...]
    column: BaseLoads | None = None

    @cached_property
    def governing(self) -> list[Forces]:
        """The factored forces that can govern the column's joint with its foundation."""
        return [case.forces[0] for case in patterned((self.factored,))]


@dataclass(frozen=True)
class Case:
    """A combination in one pattern of live load, with the forces of each column."""

    name: str
    forces: tuple[Forces, ...]
    weight: float
    contact: float

    @property
    def P(self) -> float:
        return sum(forces.P for forces in self.forces)


def gravity_loads(dead: Forces, live: Forces, by_kind: Transient | None = None, pull: float = 0.0) -> BaseLoads:
    """Where `live` stands for several kinds of load, `by_kind` has each one's force.

    `pull` is the factored tension that some pattern of live load on the floors puts on the column.
    """
    transient = by_kind or Transient(live.P)

    def combined(combination: Combination, pull: float = 0.0) -> BaseLoad:
        lasting, on_live = dead.times(combination.factor("D")), combination.factor("L")
        loaded = lasting.plus(live.times(on_live))._replace(P=combination.of(transient.with_dead(dead.P)))
        unloaded = lasting._replace(P=-pull) if pull > 0 and on_live else lasting
        return BaseLoad(
            among([combination], ("L", *kinds_in([transient])))[0].name, loaded, unloaded, combination.factor("D")
        )

    service = BaseLoad("D", dead, contact=CONTACT_DEAD), *map(combined, SERVICE)
    return BaseLoads(dead, live, transient, service, tuple(combined(one, pull) for one in STRENGTH))


def together(alike: Sequence[BaseLoads]) -> BaseLoads:
    """For one design that serves in several places: all their combinations, with the heaviest's loads shown."""
    heaviest = max(alike, key=lambda loads: loads.dead.P + loads.live.P)
    service, factored = (tuple(one for loads in alike for one in getattr(loads, k)) for k in ("service", "factored"))
    column = together([one.column or one for one in alike]) if any(one.column for one in alike) else None
    return BaseLoads(heaviest.dead, heaviest.live, heaviest.transient, service, factored, column)


def _patterns(count: int) -> Iterator[tuple[bool, ...]]:
    """Which columns carry their live load. In a long row: alternate ones, either end, and each one or two."""
    if count <= _EVERY_PATTERN_UP_TO:
        yield from product((True, False), repeat=count)
        return
    places = range(count)
    groups = [places, places[::2], *(places[:i] for i in places), *(places[i : i + n] for i in places for n in (1, 2))]
    yield from (tuple((i in group) == is_on for i in places) for group in groups for is_on in (True, False))


def _covers(one: BaseLoad, other: BaseLoad) -> bool:
    """Whether the other's forces lie on the way from one's unloaded forces to its loaded ones."""
    if (one.unloaded, one.weight, one.contact) != (other.unloaded, other.weight, other.contact) or not one.unloaded:
        return False
    far, near = (load.forces.plus(one.unloaded.times(-1)) for load in (one, other))
    share = near.P / far.P if far.P else float(near == far)
    return 0 <= share <= 1 and all(abs(a - share * b) < 1.0 for a, b in zip(near, far, strict=True))


def _governing(cases: Sequence[Case]) -> tuple[Case, ...]:
    """All those of gravity; and of those with wind or earthquake, the outermost for each factor on dead load."""
    kept = [case for case in cases if case.contact != CONTACT_LATERAL]
    lateral = [case for case in cases if case.contact == CONTACT_LATERAL]
    for weight in dict.fromkeys(case.weight for case in lateral):
        own = [case for case in lateral if case.weight == weight]
        kept += [own[index] for index in sorted(governing(np.array([case.forces for case in own])))]
    return tuple(kept)


@lru_cache(maxsize=256)
def patterned(columns: tuple[tuple[BaseLoad, ...], ...]) -> tuple[Case, ...]:
    """`columns` has each one's service or factored combinations."""
    cases: dict[object, Case] = {}
    kept: list[tuple[BaseLoad, ...]] = []
    for loads in zip(*columns, strict=True):
        first, is_patterned = loads[0], any(one.unloaded for one in loads)
        if is_patterned and any(all(map(_covers, earlier, loads)) for earlier in kept[-_NEAR_KIN:]):
            continue
        kept.append(loads)
        for pattern in _patterns(len(loads)) if is_patterned else [(True,) * len(loads)]:
            forces = tuple(
                one.forces if on else one.unloaded or one.forces for one, on in zip(loads, pattern, strict=True)
            )
            cases.setdefault((forces, first.weight), Case(first.name, forces, first.weight, first.contact))
    return _governing(list(cases.values()))
