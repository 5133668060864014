"""The load cases that gravity puts on one storey of a building's column."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rcdraft.aci318.loads import GRAVITY_COMBINATIONS
from rcdraft.building.load_path.eccentricity import CARRY_OVER
from rcdraft.building.load_path.takedown import DEAD, LEAST_LIVE, TRUE_DEAD, WORST_LIVE, ColumnLoads, Takedown
from rcdraft.cage.model import Array
from rcdraft.loads.combinations import LEADING, Combination
from rcdraft.structure.framed_floor import FramedFloor
from rcdraft.structure.grid import AXES, Node
from rcdraft.structure.load_case import LoadCase
from rcdraft.structure.profile import Pair

LIGHT = "1.2D, with the least axial live load and the greatest moments"


def _extremes(loads: ColumnLoads, share: float, axis: int, factors: Pair) -> Array:
    return np.asarray(share * (factors[0] * loads.moments[axis, 0] + factors[1] * loads.moments[axis, 1:]))


class Ends(NamedTuple):
    """A storey's loads, with those of the storeys whose joints bend it. The one `above` is given only for a stub,
    and for a storey that nothing holds at its top: it is then the next that is held.

    For each axis, `far_end` is the share of the moment at its top that carries over to its foot, and `from_above`
    the share of that at the top of the storey above which reaches a stub.
    """

    here: ColumnLoads
    below: ColumnLoads | None
    above: ColumnLoads | None
    far_end: Sequence[float]
    from_above: Sequence[float]
    is_lowest: bool = True

    @classmethod
    def of(cls, storeys: Sequence[FramedFloor], takedown: Takedown, level: int, node: Node) -> Ends:
        storey, (below, above) = storeys[level], (takedown.columns.get((level + way, node)) for way in (-1, 1))
        # Between floors, both joints are turned by their own beams. A ground beam's hardly turns at all.
        is_lowest = not below or storeys[level - 1].sized.floor.is_ground
        far_end = [
            -CARRY_OVER * (is_lowest and not (storey.is_hinged(node, axis) or storey.unheld(node, axis)))
            for axis in AXES
        ]
        if storey.is_passed(node):
            head = next(one for one in storeys[level:] if not one.is_passed(node))
            drop, whole = head.sized.floor.z - storey.sized.floor.z, (head.stubs(node, axis)[0] for axis in AXES)
            shares = [1 - drop / one.length if one.pinned else 1.0 for one in whole]
            above = takedown.columns[head.sized.floor.index, node]
            return cls(takedown.columns[level, node], below, above, far_end, shares, is_lowest)
        if not storey.sized.floor.is_ground:
            return cls(takedown.columns[level, node], below, None, far_end, (), is_lowest)
        upper = storeys[level + 1]
        stubs = [upper.unheld(node, axis) for axis in AXES]
        from_above = [stub / (stub + upper.sized.floor.height) if stub else -CARRY_OVER for stub in stubs]
        return cls(takedown.columns[level, node], None, above, far_end, from_above)

    def under(self, combination: Combination) -> Ends:
        below, above = (loads and loads.under(combination) for loads in (self.below, self.above))
        return self._replace(here=self.here.under(combination), below=below, above=above)

    def moments(self, axis: int, factors: Pair) -> Array:
        """A row for the top and one for the bottom, with the two extremes that can occur there.

        A landing beam's moment is added at both ends and in both senses, which covers it wherever it stands.
        """
        ends, midway = self._from_floors(axis, factors), round(float(self.here.midway[axis] @ factors), -2)
        return np.stack([ends.min(axis=1) - midway, ends.max(axis=1) + midway], axis=1) if midway else ends

    def signed_moments(self, axis: int, factors: Pair) -> Array:
        """The same with their true signs, to go with those of sway. Positive presses on the side towards +axis.

        Where its foot `follows` its top, each column of the array is one pattern.
        """
        top = self._at_top(axis, factors)
        top, midway = np.array([top.min(), top.max()]), float(self.here.midway[axis] @ factors)
        bottom = self.far_end[axis] * top
        if self.below:
            from_below = _extremes(self.below, self.below.share_above[axis], axis, factors)
            bottom = np.abs(from_below).max() * np.array([-1, 1]) if self._is_free(axis) else bottom - from_below
        if self.follows(axis):
            return np.array([top, bottom]).round(-2)
        return np.array([(end.min() - midway, end.max() + midway) for end in (top, bottom)]).round(-2)

    def _is_free(self, axis: int) -> bool:
        return self.is_lowest and not self.far_end[axis]

    def follows(self, axis: int) -> bool:
        """Whether no beam turns its foot, so that the moment there comes and goes with that at its top."""
        return (self.below is None or self._is_free(axis)) and not self.here.midway[axis].any()

    def lasting(self, sustained: float) -> float:
        """The share of its live load that stays. What stays on the floors is no less for a reduction."""
        here = self.here
        whole = float(here.axial[WORST_LIVE]) / (here.transient.equivalent or 1.0)
        return min(1.0, sustained * whole) if here.steps else sustained

    def _at_top(self, axis: int, factors: Pair) -> Array:
        top = _extremes(self.here, self.here.share[axis], axis, factors)
        if not self.above:
            return top
        above = _extremes(self.above, self.above.share[axis], axis, factors)
        return np.append(top, top[:, None] + self.from_above[axis] * above)

    def _from_floors(self, axis: int, factors: Pair) -> Array:
        top = self._at_top(axis, factors)
        if self.below is None:
            # The foot's moment follows the top's, so the greatest is the worst for every check.
            return np.outer((1.0, self.far_end[axis]), [np.abs(top).max()] * 2).round(-2)
        if self._is_free(axis):
            # No ground beam holds it: it bends as one with its stub, which may be loaded off centre.
            at_ground = _extremes(self.below, self.below.share_above[axis], axis, factors)
            return np.outer([np.abs(top).max(), np.abs(at_ground).max()], (1.0, 1.0)).round(-2)
        # Joints that turn the same way bend the column between them in double curvature.
        bottom = self.far_end[axis] * top - _extremes(self.below, self.below.share_above[axis], axis, factors)
        ends = np.array([top, bottom]).round(-2)
        # A column and its mirror image get the same signs.
        lean = next((total for total in ends.sum(axis=1) if total), 1.0)
        return ends if lean > 0 else -ends


def load_case(Pu: float, about_x: Array, about_y: Array, sustained: float, combination: str) -> LoadCase:
    """Each array has a row for the top and one for the bottom, with moments that can occur there."""

    def extremes(ends: Array) -> tuple[Pair, Pair]:
        top, bottom = (sorted((max(end), min(end)), key=abs, reverse=True) for end in (ends + 0.0).tolist())
        return (top[0], bottom[0]), (top[1], bottom[1])

    (Mux, other_x), (Muy, other_y) = extremes(about_x), extremes(about_y)
    return LoadCase(Pu, Mux, Muy, sustained, (other_x, other_y), combination)


def lasting_share(lasting: float, Pu: float) -> float:
    """6.6.4.4.4: βdns."""
    return round(min(1.0, max(0.0, lasting / Pu)), 4) if Pu else 1.0


def gravity_cases(ends: Ends, sustained: float, combinations: Sequence[Combination]) -> Iterator[LoadCase]:
    """Each combination with all its live load; and then the greatest moments with the least axial load.

    `sustained` is the share of the live load that stays.
    """
    sustained = ends.lasting(sustained)
    heavy = [(one.name, (one.factor("D"), LEADING), ends.under(one), [DEAD, WORST_LIVE]) for one in combinations]
    light = LIGHT, GRAVITY_COMBINATIONS[-1], ends, [TRUE_DEAD, LEAST_LIVE]
    for name, factors, own, rows in (*heavy, light):
        dead, live = (own.here.axial[rows] * factors).tolist()
        Pu, lasting = dead + live, dead + sustained * live
        # Beams along x bend the column about y.
        Muy, Mux = (own.moments(axis, factors) for axis in AXES)
        yield load_case(round(Pu, 1), Mux, Muy, lasting_share(lasting, Pu), name)
