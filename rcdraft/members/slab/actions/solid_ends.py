"""The weight of the concrete that takes the place of a ribbed slab's blocks, where it lies.

Spread along the span it would add shear to the hollow part, and so call for ever longer solid ends.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rcdraft.aci318.loads import factored
from rcdraft.analysis import frame
from rcdraft.analysis.actions import Actions
from rcdraft.members.slab.problem.ribs import cross_ribs
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.structure.line import Line, Span, SpreadLoad


def solid_weight(strip: Strip) -> float:
    """What solid slab weighs beyond hollow, per length of one rib."""
    if not (ribs := strip.ribs):
        return 0.0
    concrete = strip.materials.unit_weight * (ribs.spacing - ribs.width) * (strip.h - ribs.topping)
    return max(0.0, concrete - ribs.filler * ribs.spacing)


@dataclass(frozen=True)
class SolidEnds:
    """For each span of `line`: its `solid_weight`, and the stretch that is taken to be hollow.

    Within that stretch, the cross ribs take up `crossed`.
    """

    line: Line
    weights: tuple[float, ...]
    hollow: tuple[tuple[float, float], ...]
    crossed: tuple[tuple[float, float], ...] = ()

    @classmethod
    def none(cls, line: Line, weights: Iterable[float], strip: Strip) -> SolidEnds:
        """With only the cross ribs of `strip`."""
        crossed = tuple(rib for span in line.spans for rib in cross_ribs(strip, span))
        return cls(line, tuple(weights), tuple(span.x for span in line.spans), crossed)

    def _cross_ribs(self, low: float, high: float) -> list[tuple[float, float]]:
        return [(max(a, low), min(b, high)) for a, b in self.crossed if low < b and a < high]

    def covering(self, voids: Sequence[tuple[float, float]]) -> SolidEnds:
        """Grown, if need be, to leave no more hollow than these stretches of blocks."""
        hollow = []
        for span, weight, (low, high) in zip(self.line.spans, self.weights, self.hollow, strict=True):
            own = [x for void in voids if span.x[0] < sum(void) / 2 < span.x[1] for x in void] or [span.middle]
            start, end = min(own), max(own)
            # Blocks that run up to a face leave nothing more for the rib to carry.
            start = low if not weight or start <= span.faces[0] + 1e-3 else max(low, start)
            end = high if not weight or end >= span.faces[1] - 1e-3 else min(high, end)
            hollow.append((start, max(start, end)))
        return replace(self, hollow=tuple(hollow))

    def spread(self) -> list[float]:
        """The mean load between each span's faces."""
        return [
            weight * (1 - (min(high, span.faces[1]) - max(low, span.faces[0])) / span.clear)
            + weight * sum(b - a for a, b in self._cross_ribs(low, high)) / span.clear
            for span, weight, (low, high) in zip(self.line.spans, self.weights, self.hollow, strict=True)
        ]

    def _on(self, spans: Iterable[Span]) -> Line:
        loaded = []
        for span, weight, (low, high) in zip(spans, self.weights, self.hollow, strict=True):
            solid = (span.x[0], low), *self._cross_ribs(low, high), (high, span.x[1])
            ends = (SpreadLoad.uniform(x, weight, 0.0) for x in solid if x[0] < x[1])
            loaded.append(replace(span, spread=(*span.spread, *ends)))
        return replace(self.line, spans=tuple(loaded))

    def added_to(self, actions: Actions, inertia: float) -> Actions:
        """Whichever analysis found the envelope, their effect is that in a frame, and never relieves it."""
        if not any(self.spread()):
            return actions
        alone = frame.solve(self._on(replace(span, spread=()) for span in self.line.spans), inertia)
        parts = []
        for part, cases in zip(actions.envelope.spans, alone.spans, strict=True):
            M, V = (factored(1, 0) * np.interp(part.x, cases.x, one[frame.DEAD]) for one in (cases.moment, cases.shear))
            sagging, hogging = part.sagging + M.clip(min=0), part.hogging - M.clip(max=0)
            parts.append(replace(part, sagging=sagging, hogging=hogging, shear=part.shear + np.abs(V)))
        service = actions.service and frame.solve(self._on(self.line.spans), inertia)
        return Actions(replace(actions.envelope, spans=tuple(parts)), service)
