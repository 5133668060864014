"""The factored forces on a column in one load case."""

from __future__ import annotations

from dataclasses import dataclass

from rcdraft.structure.profile import Pair

ASSUMED_SUSTAINED = 0.6


@dataclass(frozen=True)
class LoadCase:
    """Factored, compression positive. Moments are (top, bottom), with like signs for single curvature.

    Where live load can be patterned, each end's moment lies anywhere from that value to its own in `other_extremes`,
    which has a pair about x and a pair about y.
    """

    Pu: float
    Mux: Pair = (0.0, 0.0)
    Muy: Pair = (0.0, 0.0)
    sustained: float = ASSUMED_SUSTAINED
    other_extremes: tuple[Pair, Pair] | None = None
    combination: str = ""

    def extremes(self, axis: int) -> tuple[Pair, Pair]:
        """The two values of the moment about an axis at the top, and the two at the bottom."""
        ends = (self.Mux, self.Muy)[axis]
        other = self.other_extremes[axis] if self.other_extremes else ends
        return (ends[0], other[0]), (ends[1], other[1])
