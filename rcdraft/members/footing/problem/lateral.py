"""What wind and earthquake add to a foundation's combinations: those of ASCE 7 2.4 for the soil, and of 5.3.1."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from rcdraft.loads.combinations import Combination, Kind, among, kinds_in
from rcdraft.loads.lateral_combinations import LateralLoad, for_soil, for_strength
from rcdraft.members.footing.problem.loads import CONTACT_LATERAL, BaseLoad, BaseLoads, Forces

_TRANSIENT: tuple[Kind, ...] = "L", "Lr", "S"


class LateralForces(NamedTuple):
    """Unfactored, of one lateral load. A moment is magnified for sway already."""

    load: LateralLoad
    forces: Forces = Forces()


def with_lateral(
    loads: BaseLoads, lateral: Sequence[LateralForces], least_dead: float | None = None, any_kind: bool = False
) -> BaseLoads:
    """All that share a foundation must list the same lateral loads, with no forces where they have none.

    `least_dead` is the dead load that can be counted on to hold it down, if that is less than the one designed for.
    Live load of `any_kind` takes the greatest factor that any has in a combination.
    """
    kinds: set[Kind] = {"W", "E", "L", *kinds_in([loads.transient])}

    def combined(one: LateralForces, combination: Combination) -> Iterator[BaseLoad]:
        on_dead = combination.factor("D")
        on_live = max(map(combination.factor, _TRANSIENT)) if any_kind else combination.factor("L")
        dead = loads.dead if on_dead >= 1 or least_dead is None else loads.dead._replace(P=least_dead)
        gravity = dead.times(on_dead).plus(loads.live.times(on_live))
        if not any_kind:
            gravity = gravity._replace(P=combination.of(loads.transient.with_dead(dead.P)))
        shown = among([combination], kinds)[0]
        for sense in (1, -1):
            forces = gravity.plus(one.forces.times(sense * combination.factor(one.load.kind)))
            yield BaseLoad(one.load.label(shown, sense), forces, None, on_dead, CONTACT_LATERAL)

    service, factored = (
        tuple(load for one in lateral for each in listed(one.load, _TRANSIENT) for load in combined(one, each))
        for listed in (for_soil, for_strength)
    )
    return replace(loads, service=loads.service + service, factored=loads.factored + factored)
