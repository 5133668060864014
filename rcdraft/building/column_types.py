"""A building's columns as stacks with their load cases, and those that can be one design."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from rcdraft.aci318 import placing
from rcdraft.aci318.deflection import USUAL_SUSTAINED
from rcdraft.aci318.loads import GRAVITY_COMBINATIONS
from rcdraft.building.column_storeys import column_storey, slabs_at
from rcdraft.building.families import Likeness, gathered
from rcdraft.building.load_path.eccentricity import CARRY_OVER
from rcdraft.building.load_path.takedown import DEAD, LEAST_LIVE, TRUE_DEAD, WORST_LIVE, ColumnLoads, Takedown
from rcdraft.cage.model import Array, Placement
from rcdraft.loads.combinations import LEADING, STRENGTH, Combination, Transient, among, kinds_in
from rcdraft.members.column.problem import Stack
from rcdraft.members.column.solve.pattern import needed_steel
from rcdraft.project.reader import Project
from rcdraft.structure.framed_floor import FramedFloor
from rcdraft.structure.grid import AXES, Node
from rcdraft.structure.load_case import LoadCase
from rcdraft.structure.profile import Pair

_LIGHT = "1.2D, with the least axial live load and the greatest moments"
_ONE_ENVELOPE = 0.15  # columns whose actions differ by more keep their own load cases in a family
_LIGHTEST_IN_A_FAMILY = 0.45  # of its greatest load: a lighter column's footing would be far too thick


@dataclass(frozen=True, eq=False)
class PlacedStack:
    """`tables` has each storey's table. `base` is the service dead and live load on its footing.

    That live load stands safely, in any combination, for the kinds in `transient`. Its lowest storey has its centre at
    `origin`, and holds up the floor `first`: any but the lowest, if it stands on a beam.
    """

    node: Node
    tables: tuple[int, ...]
    stack: Stack
    base: Pair
    transient: Transient
    origin: Pair = field(kw_only=True)
    first: int = field(kw_only=True)

    @property
    def levels(self) -> range:
        return range(self.first, self.first + len(self.tables))

    def placement(self, storey: int = 0) -> Placement:
        """Of a storey, counted from its lowest."""
        x, y = self.stack.storeys[storey].centre
        return Placement((self.origin[0] + x, self.origin[1] + y, 0.0))


class _Ends(NamedTuple):
    """A storey's loads, with those of the storeys whose joints bend it. The one `above` is given only for a stub.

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
    def of(cls, storeys: Sequence[FramedFloor], takedown: Takedown, level: int, node: Node) -> _Ends:
        storey, (below, above) = storeys[level], (takedown.columns.get((level + way, node)) for way in (-1, 1))
        # Between floors, both joints are turned by their own beams. A ground beam's hardly turns at all.
        is_lowest = not below or storeys[level - 1].sized.floor.is_ground
        far_end = [
            -CARRY_OVER * (is_lowest and not (storey.is_hinged(node, axis) or storey.unheld(node, axis)))
            for axis in AXES
        ]
        if not storey.sized.floor.is_ground:
            return cls(takedown.columns[level, node], below, None, far_end, (), is_lowest)
        upper = storeys[level + 1]
        stubs = [upper.unheld(node, axis) for axis in AXES]
        from_above = [stub / (stub + upper.sized.floor.height) if stub else -CARRY_OVER for stub in stubs]
        return cls(takedown.columns[level, node], None, above, far_end, from_above)

    def under(self, combination: Combination) -> _Ends:
        below, above = (loads and loads.under(combination) for loads in (self.below, self.above))
        return self._replace(here=self.here.under(combination), below=below, above=above)

    def moments(self, axis: int, factors: Pair) -> Array:
        """A row for the top and one for the bottom, with the two extremes that can occur there.

        A landing beam's moment is added at both ends and in both senses, which covers it wherever it stands.
        """
        ends, midway = self._from_floors(axis, factors), round(float(self.here.midway[axis] @ factors), -2)
        return np.stack([ends.min(axis=1) - midway, ends.max(axis=1) + midway], axis=1) if midway else ends

    def _from_floors(self, axis: int, factors: Pair) -> Array:

        def extremes(loads: ColumnLoads, share: float) -> Array:
            return np.asarray(share * (factors[0] * loads.moments[axis, 0] + factors[1] * loads.moments[axis, 1:]))

        top = extremes(self.here, self.here.share[axis])
        if self.above:
            top = np.append(top, top[:, None] + self.from_above[axis] * extremes(self.above, self.above.share[axis]))
        if self.below is None:
            # The foot's moment follows the top's, so the greatest is the worst for every check.
            return np.outer((1.0, self.far_end[axis]), [np.abs(top).max()] * 2).round(-2)
        if not self.far_end[axis] and self.is_lowest:
            # No ground beam holds it: it bends as one with its stub, which may be loaded off centre.
            at_ground = extremes(self.below, self.below.share_above[axis])
            return np.outer([np.abs(top).max(), np.abs(at_ground).max()], (1.0, 1.0)).round(-2)
        # Joints that turn the same way bend the column between them in double curvature.
        bottom = self.far_end[axis] * top - extremes(self.below, self.below.share_above[axis])
        ends = np.array([top, bottom]).round(-2)
        # A column and its mirror image get the same signs.
        lean = next((total for total in ends.sum(axis=1) if total), 1.0)
        return ends if lean > 0 else -ends


def _load_case(Pu: float, about_x: Array, about_y: Array, sustained: float, combination: str) -> LoadCase:
    """Each array has a row for the top and one for the bottom, with moments that can occur there."""

    def extremes(ends: Array) -> tuple[Pair, Pair]:
        top, bottom = (sorted((max(end), min(end)), key=abs, reverse=True) for end in (ends + 0.0).tolist())
        return (top[0], bottom[0]), (top[1], bottom[1])

    (Mux, other_x), (Muy, other_y) = extremes(about_x), extremes(about_y)
    return LoadCase(Pu, Mux, Muy, sustained, (other_x, other_y), combination)


def _cases(ends: _Ends, sustained: float, combinations: Sequence[Combination]) -> Iterator[LoadCase]:
    """Each combination with all its live load; and then the greatest moments with the least axial load.

    `sustained` is the share of the live load that stays.
    """
    if (here := ends.here).steps:  # what stays on the floors is no less for the reduction
        sustained = min(1.0, sustained * float(here.axial[WORST_LIVE]) / (here.transient.equivalent or 1.0))
    heavy = [(one.name, (one.factor("D"), LEADING), ends.under(one), [DEAD, WORST_LIVE]) for one in combinations]
    light = _LIGHT, GRAVITY_COMBINATIONS[-1], ends, [TRUE_DEAD, LEAST_LIVE]
    for name, factors, own, rows in (*heavy, light):
        dead, live = (own.here.axial[rows] * factors).tolist()
        Pu, lasting = dead + live, dead + sustained * live
        # Beams along x bend the column about y.
        Muy, Mux = (own.moments(axis, factors) for axis in AXES)
        yield _load_case(round(Pu, 1), Mux, Muy, round(min(1.0, max(0.0, lasting / Pu)), 4) if Pu else 1.0, name)


def placed_stacks(project: Project, storeys: Sequence[FramedFloor], takedown: Takedown) -> Iterator[PlacedStack]:
    """With the sizes that they have so far."""
    combinations = among(STRENGTH, kinds_in(loads.transient for loads in takedown.columns.values()))
    for node in dict.fromkeys(node for storey in storeys for node in storey.sized.columns):
        levels = [storey for storey in storeys if node in storey.sized.columns]
        indices, first = tuple(storey.sized.floor.columns[node] for storey in levels), levels[0].sized.floor.index
        tables, own, origin = [project.file.column[index] for index in indices], [], levels[0].sized.column_centre(node)
        shares = [max((s.sustained for s in slabs_at(one.sized, node)), default=USUAL_SUSTAINED) for one in levels]
        for index, storey in enumerate(levels):
            cases = _cases(_Ends.of(storeys, takedown, first + index, node), max(shares[index:]), combinations)
            own.append(column_storey(project, storey, node, takedown, tuple(cases), origin))
        steels = [project.materials(table) for table in tables]
        safest = {
            "fc": min(m.fc for m in steels),
            "fy": min(m.fy for m in steels),
            "cover": max(t.cover or placing.usual_frame_cover(m) for t, m in zip(tables, steels, strict=True)),
        }
        weakest = tables[0].model_copy(update={**safest, "exposure": max(steels, key=placing.exposed_cover).exposure})
        bars_end = safest["cover"] + project.units.pick(0.5, 10)
        foot = takedown.columns[first, node]
        stack = Stack.of(project, weakest, tables[0].name, tuple(own), bars_end)
        base = round(float(foot.axial[DEAD]), 1), round(foot.transient.equivalent, 1)
        yield PlacedStack(
            node,
            indices,
            stack,
            base,
            Transient(*(round(load, 1) for load in foot.transient)),
            origin=origin,
            first=first,
        )


def _actions(placed: PlacedStack, may_turn: bool) -> Array:
    """Rows of the greatest axial load and the two moments, with a column for each storey.

    A square that `may_turn` has no own x.
    """
    rows = []
    for storey in placed.stack.storeys:
        assert storey.profile
        moments = [max(abs(M) for case in storey.cases for M in getattr(case, name)) for name in ("Mux", "Muy")]
        Pu, (x, y) = max(case.Pu for case in storey.cases), storey.profile.sides
        # A moment matters in proportion to the axial load times the column's size.
        rows.append([Pu, *(M / min(x, y) * 2 for M in (sorted(moments) if may_turn and x == y else moments))])
    return np.array(rows).T


def _worst_case(cases: Sequence[LoadCase]) -> LoadCase:
    x, y = (np.hstack([case.extremes(axis) for case in cases]) for axis in AXES)
    Pu = (min if cases[0].combination == _LIGHT else max)(case.Pu for case in cases)
    return _load_case(Pu, x, y, max(case.sustained for case in cases), cases[0].combination)


def _shape(placed: PlacedStack) -> Hashable:
    storeys = tuple((s.profile, s.joint, s.joints, s.shallowest_beam, s.centre, s.seat) for s in placed.stack.storeys)
    return placed.tables, placed.first, storeys


def _close(
    stacks: Sequence[PlacedStack], footings: Mapping[Node, int], within: float, may_turn: bool
) -> list[list[PlacedStack]]:
    actions = {placed: _actions(placed, may_turn) for placed in stacks}

    def suits(leader: PlacedStack, placed: PlacedStack) -> bool:
        lead = actions[leader]
        return bool((np.abs(actions[placed] - lead) <= (within + 1e-6) * np.abs(lead).max(axis=0)).all())

    ordered = sorted(stacks, key=lambda placed: (-actions[placed][:, 0].round(-1)).tolist())
    return gathered(ordered, lambda placed: (_shape(placed), footings.get(placed.node)), suits)


def _greatest(pairs: Iterable[Pair]) -> Pair:
    x, y = map(max, zip(*pairs, strict=True))
    return x, y


def enveloped(group: Sequence[PlacedStack]) -> PlacedStack:
    """The first, under the worst of all their forces. One's axial load is not put with an unlike one's moments."""
    storeys, parts = [], _close(group, {}, _ONE_ENVELOPE, may_turn=False)
    for level, storey in enumerate(group[0].stack.storeys):
        cases = tuple(
            _worst_case(same)
            for part in parts
            for same in zip(*(placed.stack.storeys[level].cases for placed in part), strict=True)
        )
        alike = [placed.stack.storeys[level] for placed in group]
        offsets, unheld = (_greatest(getattr(one, name) for one in alike) for name in ("beam_offsets", "unheld"))
        holds_hooks = any(one.holds_hooks for one in alike)
        storeys.append(replace(storey, cases=cases, holds_hooks=holds_hooks, beam_offsets=offsets, unheld=unheld))
    base = max(placed.base[0] for placed in group), max(placed.base[1] for placed in group)
    transient = Transient(*map(max, zip(*(placed.transient for placed in group), strict=True)))
    return replace(group[0], transient=transient, stack=replace(group[0].stack, storeys=tuple(storeys)), base=base)


def column_types(stacks: Sequence[PlacedStack], footings: Mapping[Node, int], within: float) -> list[list[PlacedStack]]:
    """The strongest of each comes first. `footings` gives the table of each one's footing."""
    return _close(stacks, footings, within, may_turn=True)


def load_classes(stacks: Iterable[PlacedStack], within: float) -> list[list[PlacedStack]]:
    """Those of the same tables, with nearly the same load at their feet: as a rule the inner, edge and corner ones."""
    return gathered(
        sorted(stacks, key=lambda placed: -sum(placed.base)),
        lambda placed: (placed.tables, placed.first),
        lambda leader, placed: sum(placed.base) >= (1 - within) * sum(leader.base),
    )


def _steel(group: Sequence[PlacedStack]) -> float:
    stack = enveloped(group).stack
    return needed_steel(stack, stack.storeys)


def column_families(
    stacks: Sequence[PlacedStack], footings: Mapping[Node, int], likeness: Likeness
) -> list[list[PlacedStack]]:
    """Columns of one shape and class of load; and classes that need nearly the same steel."""

    def key(placed: PlacedStack) -> Hashable:
        return _shape(placed), footings.get(placed.node), tuple(storey.given for storey in placed.stack.storeys)

    def suits(leader: Sequence[PlacedStack], group: Sequence[PlacedStack]) -> bool:
        if footings and sum(group[0].base) < _LIGHTEST_IN_A_FAMILY * sum(leader[0].base):
            return False
        return _steel([*leader, *group]) <= (1 + likeness.column_steel) * min(_steel(leader), _steel(group)) < math.inf

    shapes = gathered(stacks, key, lambda *_: True)
    classes = [group for alike in shapes for group in load_classes(alike, likeness.footing)]
    families = gathered(classes, lambda group: key(group[0]), suits)
    return [[placed for group in family for placed in group] for family in families]
