"""The steps of a calculation in which service loads are combined."""

from __future__ import annotations

from collections.abc import Iterator

from rcdraft.calculation import Quantity, Step
from rcdraft.loads.combinations import STRENGTH, Transient, among, kinds_in
from rcdraft.units import Measure

GOVERNING = "Governing combination"


def factored_step(title: str, dead: float, transient: Transient, measure: Measure, where: str = "") -> Step:
    """The greatest of the combinations, with each kind of load that is there."""
    kinds, loads = kinds_in([transient]), transient.with_dead(dead)
    inputs: dict[str, Quantity] = {kind: (load, measure) for kind, load in loads.items() if kind in {"D", *kinds}}
    formula = f"max({', '.join(one.formula for one in among(STRENGTH, kinds))})"
    result = transient.governing(dead).of(loads), measure
    return Step("loads", title, result, "5.3.1", formula, inputs, where, carried=True)


def factored_steps(title: str, dead: float, transient: Transient, measure: Measure, where: str = "") -> Iterator[Step]:
    yield factored_step(title, dead, transient, measure, where)
    yield Step("loads", GOVERNING, transient.governing(dead).name, "5.3.1", where=where)
