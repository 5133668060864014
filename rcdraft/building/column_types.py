"""A building's columns as stacks with their load cases, and those that can be one design."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from rcdraft.aci318 import placing
from rcdraft.aci318.deflection import USUAL_SUSTAINED
from rcdraft.building.column_cases import LIGHT, Ends, gravity_cases, load_case
from rcdraft.building.column_storeys import column_storey, slabs_at
from rcdraft.building.families import Likeness, gathered
from rcdraft.building.load_path.takedown import DEAD, Takedown
from rcdraft.building.swaying.columns import swayed_storey
from rcdraft.building.swaying.feet import Foot, feet_of
from rcdraft.building.swaying.governing import governing_cases
from rcdraft.building.swaying.loads import Swaying
from rcdraft.cage.model import Array, Placement
from rcdraft.loads.combinations import STRENGTH, Transient, among, kinds_in
from rcdraft.members.column.problem import Stack, Storey, strongest
from rcdraft.members.column.solve.pattern import needed_steel
from rcdraft.project.reader import Project
from rcdraft.structure.framed_floor import FramedFloor
from rcdraft.structure.grid import AXES, Node
from rcdraft.structure.load_case import LoadCase
from rcdraft.structure.profile import Pair

_ONE_ENVELOPE = 0.15  # columns whose actions differ by more keep their own load cases in a family
_NEARLY_AS_DEEP = 0.88
_TALL, _NEARLY_AS_LARGE = 8, 0.9  # storeys, and the share of another column's side
_LIGHTEST_IN_A_FAMILY = 0.45  # of its greatest load: a lighter column's footing would be far too thick


@dataclass(frozen=True, eq=False)
class PlacedStack:
    """`tables` has each storey's table. `base` is the service dead and live load on its footing.

    That live load stands safely, in any combination, for the kinds in `transient`. Its lowest storey has its centre at
    `origin`, and holds up the floor `first`: any but the lowest, if it stands on a beam. Where sway loads it,
    it has a foot, with all that goes to its footing; one that stands for several columns has the `feet` of all.
    """

    node: Node
    tables: tuple[int, ...]
    stack: Stack
    base: Pair
    transient: Transient
    origin: Pair = field(kw_only=True)
    first: int = field(kw_only=True)
    feet: tuple[Foot, ...] = field(default=(), kw_only=True)

    @property
    def levels(self) -> range:
        return range(self.first, self.first + len(self.tables))

    def placement(self, storey: int = 0) -> Placement:
        """Of a storey, counted from its lowest."""
        x, y = self.stack.storeys[storey].centre
        return Placement((self.origin[0] + x, self.origin[1] + y, 0.0))


def _buckling_together(storeys: Sequence[Storey], passed: Sequence[bool]) -> Iterator[Storey]:
    """Storeys with nothing to hold the column between them are one unsupported length."""
    held = [index + 1 for index, is_passed in enumerate(passed) if not is_passed]
    for run in (storeys[first:last] for first, last in pairwise([0, *held])):
        for storey in run:
            x, y = (sum(one.unsupported(axis) for one in run if one is not storey) for axis in AXES)
            yield replace(storey, buckles_with=(x, y))


def placed_stacks(
    project: Project, storeys: Sequence[FramedFloor], takedown: Takedown, swaying: Swaying | None = None
) -> Iterator[PlacedStack]:
    """With the sizes that they have so far."""
    kinds = kinds_in(loads.transient for loads in takedown.columns.values())
    combinations = among(STRENGTH, kinds)
    for node in dict.fromkeys(node for storey in storeys for node in storey.sized.columns):
        levels = [storey for storey in storeys if node in storey.sized.columns]
        indices, first = tuple(storey.sized.floor.columns[node] for storey in levels), levels[0].sized.floor.index
        tables, own, origin = [project.file.column[index] for index in indices], [], levels[0].sized.column_centre(node)
        shares = [max((s.sustained for s in slabs_at(one.sized, node)), default=USUAL_SUSTAINED) for one in levels]
        for index, storey in enumerate(levels):
            ends, lasting = Ends.of(storeys, takedown, first + index, node), max(shares[index:])
            found = column_storey(
                project, storey, node, takedown, tuple(gravity_cases(ends, lasting, combinations)), origin
            )
            own.append(swayed_storey(swaying, (first + index, node), found, ends, lasting, kinds) if swaying else found)
        own = list(_buckling_together(own, [one.is_passed(node) for one in levels]))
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
        transient = Transient(*(round(load, 1) for load in foot.transient))
        feet = feet_of(swaying, node, foot, base, transient) if swaying else ()
        yield PlacedStack(node, indices, stack, base, transient, origin=origin, first=first, feet=feet)


def _actions(placed: PlacedStack, may_turn: bool) -> Array:
    """Rows of the greatest axial load and the two moments, with a column for each storey.

    A square that `may_turn` has no own x.
    """
    rows = []
    for storey in placed.stack.storeys:
        assert storey.profile
        moments = [max(abs(M) for case in storey.cases for end in case.extremes(a) for M in end) for a in AXES]
        Pu, (x, y) = max(case.Pu for case in storey.cases), storey.profile.sides
        # A moment matters in proportion to the axial load times the column's size.
        rows.append([Pu, *(M / min(x, y) * 2 for M in (sorted(moments) if may_turn and x == y else moments))])
    return np.array(rows).T


def _worst_case(cases: Sequence[LoadCase]) -> LoadCase:
    x, y = (np.hstack([case.extremes(axis) for case in cases]) for axis in AXES)
    Pu = (min if cases[0].combination == LIGHT else max)(case.Pu for case in cases)
    worst = load_case(Pu, x, y, max(case.sustained for case in cases), cases[0].combination)
    least = min(case.Pu for case in cases)
    return replace(worst, least_Pu=least) if least < Pu else worst


def _worst_cases(parts: Sequence[Sequence[Storey]]) -> tuple[LoadCase, ...]:
    """Of one storey of several columns, in parts that are alike. Forces that come with sway stay concurrent."""
    storeys = [storey for part in parts for storey in part]
    if not any(case.sway for storey in storeys for case in storey.cases):
        return tuple(_worst_case(same) for part in parts for same in zip(*(one.cases for one in part), strict=True))
    assert storeys[0].profile
    every = [case for storey in storeys for case in storey.cases]
    return governing_cases(every, storeys[0].profile.sides, storeys[0].unsupported(0))


def _beam_depths(storey: Storey) -> Hashable:
    """Plain ties can be laid for the shallowest of several beams that are nearly as deep as the joint."""
    is_even = storey.shallowest_beam >= _NEARLY_AS_DEEP * storey.joint and not storey.has_hoops
    return storey.joint, None if is_even else (storey.joints, storey.shallowest_beam)


def _shape(placed: PlacedStack) -> Hashable:
    storeys = tuple((s.profile, _beam_depths(s), s.centre, s.seat, s.is_boundary) for s in placed.stack.storeys)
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
        cases = _worst_cases([[placed.stack.storeys[level] for placed in part] for part in parts])
        alike = [placed.stack.storeys[level] for placed in group]
        offsets, unheld = (_greatest(getattr(one, name) for one in alike) for name in ("beam_offsets", "unheld"))
        holds_hooks = any(one.holds_hooks for one in alike)
        if storey.joints:
            x, y = map(min, zip(*(one.joints or storey.joints for one in alike), strict=True))
            storey = replace(storey, joints=(x, y), shallowest_beam=min(one.shallowest_beam for one in alike))
        storey = replace(storey, buckles_with=_greatest(one.buckles_with for one in alike))
        storey = replace(storey, is_boundary=any(one.is_boundary for one in alike))
        storey = replace(storey, head=strongest(one.head for one in alike), foot=strongest(one.foot for one in alike))
        storeys.append(replace(storey, cases=cases, holds_hooks=holds_hooks, beam_offsets=offsets, unheld=unheld))
    base = max(placed.base[0] for placed in group), max(placed.base[1] for placed in group)
    transient = Transient(*map(max, zip(*(placed.transient for placed in group), strict=True)))
    stack, feet = replace(group[0].stack, storeys=tuple(storeys)), tuple(f for placed in group for f in placed.feet)
    return replace(group[0], transient=transient, stack=stack, base=base, feet=feet)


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


def of_one_size(
    stacks: Iterable[PlacedStack], within: float, sizes: Mapping[tuple[int, Node], Pair]
) -> list[list[PlacedStack]]:
    """The classes of load. In a tall building, those of nearly one size at their feet are joined."""

    def foot(group: Sequence[PlacedStack]) -> float:
        return max(sizes[placed.first, placed.node][0] for placed in group)

    joined = gathered(
        load_classes(stacks, within),
        lambda group: (group[0].tables, group[0].first),
        lambda leader, group: len(group[0].levels) >= _TALL and foot(group) >= _NEARLY_AS_LARGE * foot(leader) - 1e-6,
    )
    return [[placed for group in groups for placed in group] for groups in joined]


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
