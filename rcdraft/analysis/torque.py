"""The torque along a span, which is a bar in torsion between the faces of its supports."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rcdraft.analysis.frame import DEAD, combined
from rcdraft.cage.model import Array
from rcdraft.structure.line import SIDES, Span, Torque

CRACKED = 0.1  # of a beam's gross stiffness in torsion, where that sets how much torque it draws
_SHEAR_MODULUS = 1 / 2.4  # over E
_ELEMENTS, _BESIDE = 24, 0.01


def torsional_rigidity(b: float, h: float) -> float:
    """GJ of an uncracked rectangle, over E."""
    short, long = sorted((b, h))
    return _SHEAR_MODULUS * (1 - 0.63 * short / long) * short**3 * long / 3


@dataclass(frozen=True, eq=False)
class TorqueCases:
    """Service torques at `x`: a row for dead load, and one for the live load of each torque that is applied.

    `reactions` is what the span puts on the support at each side, case by case.
    """

    x: Array
    torque: Array
    reactions: Array

    @property
    def turning(self) -> float:
        """GJ times the greatest twist, with the live load that adds to it."""
        twist = ((self.torque[:, 1:] + self.torque[:, :-1]) / 2 * np.diff(self.x)).cumsum(axis=1)
        return max(float((way * twist[DEAD] + (way * twist[1:]).clip(min=0).sum(axis=0)).max()) for way in (-1, 1))

    def greatest(self, x: Array) -> Array:
        """Factored, whichever way it turns."""
        most, least = combined(self.torque)
        return np.asarray(np.interp(x, self.x, np.maximum(most, -least)))


@lru_cache(maxsize=1024)
def _solved(
    faces: tuple[float, float], held: tuple[bool, bool], torques: tuple[Torque, ...], rigidity: float
) -> TorqueCases:
    ends = [end for torque in torques for end in torque.x]
    x = np.unique(np.clip([*np.linspace(*faces, _ELEMENTS + 1), *ends], *faces).round(1))
    lengths, middles = np.diff(x), (x[1:] + x[:-1]) / 2
    spread, springs = np.zeros((len(torques) + 1, len(lengths))), np.zeros(len(lengths))
    loads, diagonal = np.zeros((len(spread), len(x))), np.zeros(len(x))
    for case, torque in enumerate(torques, 1):
        sizes, (low, high) = np.array([torque.dead, torque.live]), torque.x
        if low == high:
            node = int(np.abs(x - low).argmin())
            loads[[DEAD, case], node] += sizes
            diagonal[node] += torque.stiffness
            continue
        on = (middles > low) & (middles < high)
        spread[[DEAD, case]] += np.outer(sizes, on)
        springs += torque.stiffness * on
        for node, over_support in ((0, min(high, x[0]) - low), (-1, high - max(low, x[-1]))):
            loads[[DEAD, case], node] += sizes * max(0.0, over_support)
    bars = rigidity / lengths
    for part in (slice(None, -1), slice(1, None)):
        loads[:, part] += spread * lengths / 2
        diagonal[part] += bars + springs * lengths / 2
    stiffness = np.diag(diagonal) - np.diag(bars, 1) - np.diag(bars, -1)
    free, twist = slice(int(held[0]), len(x) - held[1]), np.zeros_like(loads)
    twist[:, free] = np.linalg.solve(stiffness[free, free], loads[:, free].T).T
    mean = bars * np.diff(twist)
    starts = mean + (spread - springs * twist[:, :-1]) * lengths / 2
    stops = mean - (spread - springs * twist[:, 1:]) * lengths / 2
    return TorqueCases(
        np.column_stack([x[:-1] + _BESIDE, x[1:] - _BESIDE]).ravel(),
        np.stack([starts, stops], axis=2).reshape(len(mean), -1),
        (loads - twist @ stiffness)[:, [0, -1]].T,
    )


def of_equilibrium(span: Span) -> TorqueCases | None:
    """Of the torques that nothing but the beam can carry. Each of its supports holds it."""
    if not (torques := tuple(torque for torque in span.torques if not torque.stiffness)):
        return None
    return _solved(span.faces, (bool(span.supports[0]), bool(span.supports[1])), torques, 1.0)


def of_compatibility(span: Span, rigidity: float) -> TorqueCases | None:
    """Of the slabs and beams that turn it as they bend. It turns freely on masonry. `rigidity` is its GJ over E."""
    left, right = (bool(support and support.integral) for support in span.supports)
    torques = tuple(torque for torque in span.torques if torque.stiffness)
    if not (left or right) or not any(torque.dead or torque.live for torque in torques):
        return None
    return _solved(span.faces, (left, right), torques, rigidity)


def reactions(spans: Sequence[Span]) -> dict[str, Array]:
    """By the name of the support: the torque of equilibrium from dead load, and the least and greatest from live."""
    found: dict[str, Array] = {}
    for span in spans:
        if cases := of_equilibrium(span):
            for side in SIDES:
                if support := span.supports[side]:
                    dead, live = cases.reactions[side, DEAD], cases.reactions[side, 1:]
                    own = np.array([dead, live.clip(max=0).sum(), live.clip(min=0).sum()])
                    found[support.name] = found.get(support.name, 0.0) + own
    return found
