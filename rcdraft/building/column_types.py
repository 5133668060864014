"""A building's columns as stacks with their load cases, and those that can be one design."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rcdraft.aci318 import placing
from rcdraft.aci318.deflection import USUAL_SUSTAINED
from rcdraft.aci318.loads import GRAVITY_COMBINATIONS
from rcdraft.building.families import Likeness, gathered
from rcdraft.building.load_path.takedown import DEAD, LEAST_LIVE, TRUE_DEAD, WORST_LIVE, ColumnLoads, Takedown
from rcdraft.cage.model import Array
from rcdraft.loads.combinations import LEADING, STRENGTH, Combination, Transient, among, kinds_in
from rcdraft.members.column import problem
from rcdraft.members.column.problem import Stack, given_bars
from rcdraft.members.column.solve.pattern import needed_steel
from rcdraft.project.reader import Project
from rcdraft.structure.framed_floor import FramedFloor
from rcdraft.structure.grid import AXES, Node
from rcdraft.structure.load_case import LoadCase
from rcdraft.structure.profile import Pair, Profile
from rcdraft.structure.sized_floor import SizedFloor, SlabBody

_FAR_END = -0.5  # the carry-over to a fixed base
_LIGHT = "1.2D, with the least axial live load and the greatest moments"
_ONE_ENVELOPE = 0.15  # columns whose actions differ by more keep their own load cases in a family
_LIGHTEST_IN_A_FAMILY = 0.45  # of its greatest load: a lighter column's footing would be far too thick


@dataclass(frozen=True, eq=False)
class PlacedStack:
    """`tables` has each storey's table. `base` is the service dead and live load on its footing.

    That live load stands safely, in any combination, for the kinds in `transient`.
    """

    node: Node
    tables: tuple[int, ...]
    stack: Stack
    base: Pair
    transient: Transient


def _end_moments(here: ColumnLoads, below: ColumnLoads | None, axis: int, factors: Pair, pinned: bool) -> Array:
    """A row for the top and one for the bottom, with the two extremes that patterns of live load can give."""

    def extremes(loads: ColumnLoads, share: float) -> Array:
        return np.asarray(share * (factors[0] * loads.moments[axis, 0] + factors[1] * loads.moments[axis, 1:]))

    top = extremes(here, here.share[axis])
    if below is None:
        # The foot's moment follows the top's, so the greatest is the worst for every check.
        return np.outer((1.0, 0.0 if pinned else _FAR_END), [np.abs(top).max()] * 2).round(-2)
    # Joints that turn the same way bend the column between them in double curvature.
    ends = np.array([top, -extremes(below, below.share_above[axis])]).round(-2)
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


def _cases(
    here: ColumnLoads, below: ColumnLoads | None, pinned: bool, sustained: float, combinations: Sequence[Combination]
) -> Iterator[LoadCase]:
    """Each combination with all its live load; and then the greatest moments with the least axial load.

    `sustained` is the share of the live load that stays.
    """
    if here.steps:  # what stays on the floors is no less for the reduction
        sustained = min(1.0, sustained * float(here.axial[WORST_LIVE]) / (here.transient.equivalent or 1.0))
    heavy = [
        (one.name, (one.factor("D"), LEADING), here.under(one), below and below.under(one), [DEAD, WORST_LIVE])
        for one in combinations
    ]
    light = _LIGHT, GRAVITY_COMBINATIONS[-1], here, below, [TRUE_DEAD, LEAST_LIVE]
    for name, factors, own, under, rows in (*heavy, light):
        dead, live = (own.axial[rows] * factors).tolist()
        Pu, lasting = dead + live, dead + sustained * live
        # Beams along x bend the column about y.
        Muy, Mux = (_end_moments(own, under, axis, factors, pinned) for axis in AXES)
        yield _load_case(round(Pu, 1), Mux, Muy, round(min(1.0, max(0.0, lasting / Pu)), 4) if Pu else 1.0, name)


def _slabs_at(sized: SizedFloor, node: Node) -> list[SlabBody]:
    cells = ((node[0] + i, node[1] + j) for i in (-1, 0) for j in (-1, 0))
    return [sized.slabs[panel.slab] for cell in cells if (panel := sized.floor.panel_at.get(cell))]


def _joint_depths(sized: SizedFloor, node: Node) -> Pair:
    """Of what frames in along x, and along y."""
    slab = max((body.thickness for body in _slabs_at(sized, node)), default=0.0)
    x, y = (max([slab, *(sized.beams[run][1] for run in sized.floor.beams_at(node, axis))]) for axis in AXES)
    return x, y


def placed_stacks(project: Project, storeys: Sequence[FramedFloor], takedown: Takedown) -> Iterator[PlacedStack]:
    """With the sizes that they have so far."""
    combinations = among(STRENGTH, kinds_in(loads.transient for loads in takedown.columns.values()))
    for node in storeys[0].sized.floor.columns:
        levels = [storey for storey in storeys if node in storey.sized.columns]
        indices = tuple(storey.sized.floor.columns[node] for storey in levels)
        tables, own = [project.file.column[index] for index in indices], []
        shares = [max((s.sustained for s in _slabs_at(one.sized, node)), default=USUAL_SUSTAINED) for one in levels]
        for index, (storey, table) in enumerate(zip(levels, tables, strict=True)):
            floor, joints = storey.sized.floor, _joint_depths(storey.sized, node)
            here, below = takedown.columns[index, node], takedown.columns.get((index - 1, node))
            cases = tuple(_cases(here, below, node in storey.footings, max(shares[index:]), combinations))
            profile = Profile(storey.sized.columns[node], round=bool(table.diameter))
            runs = [run for axis in AXES for run in floor.beams_at(node, axis)]
            x, y = (min((storey.sized.beams[r][0] for r in runs if r.axis == axis), default=0.0) for axis in AXES)
            z = floor.z - floor.height + storey.footings.get(node, 0.0)
            own.append(
                problem.Storey(
                    table.name,
                    z,
                    floor.z,
                    cases,
                    max(joints),
                    joints[::-1],
                    profile,
                    k=table.k,
                    given=given_bars(table),
                    shallowest_beam=min((storey.sized.beams[run][1] for run in runs), default=0.0),
                    beam_widths=(x, y),
                    holds_hooks=any(node in (run.nodes[0], run.nodes[-1]) for run in runs),
                )
            )
        steels = [project.materials(table) for table in tables]
        safest = {
            "fc": min(m.fc for m in steels),
            "fy": min(m.fy for m in steels),
            "cover": max(t.cover or placing.usual_frame_cover(m) for t, m in zip(tables, steels, strict=True)),
        }
        weakest = tables[0].model_copy(update={**safest, "exposure": max(steels, key=placing.exposed_cover).exposure})
        bars_end = safest["cover"] + project.units.pick(0.5, 10)
        foot = takedown.columns[0, node]
        stack = Stack.of(project, weakest, tables[0].name, tuple(own), bars_end)
        base = round(float(foot.axial[DEAD]), 1), round(foot.transient.equivalent, 1)
        yield PlacedStack(node, indices, stack, base, Transient(*(round(load, 1) for load in foot.transient)))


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
    return placed.tables, tuple((s.profile, s.joint, s.joints, s.shallowest_beam) for s in placed.stack.storeys)


def _close(
    stacks: Sequence[PlacedStack], footings: Mapping[Node, int], within: float, may_turn: bool
) -> list[list[PlacedStack]]:
    actions = {placed: _actions(placed, may_turn) for placed in stacks}

    def suits(leader: PlacedStack, placed: PlacedStack) -> bool:
        lead = actions[leader]
        return bool((np.abs(actions[placed] - lead) <= (within + 1e-6) * np.abs(lead).max(axis=0)).all())

    ordered = sorted(stacks, key=lambda placed: (-actions[placed][:, 0].round(-1)).tolist())
    return gathered(ordered, lambda placed: (_shape(placed), footings.get(placed.node)), suits)


def enveloped(group: Sequence[PlacedStack]) -> PlacedStack:
    """The first, under the worst of all their forces. One's axial load is not put with an unlike one's moments."""
    storeys, parts = [], _close(group, {}, _ONE_ENVELOPE, may_turn=False)
    for level, storey in enumerate(group[0].stack.storeys):
        cases = tuple(
            _worst_case(same)
            for part in parts
            for same in zip(*(placed.stack.storeys[level].cases for placed in part), strict=True)
        )
        holds_hooks = any(placed.stack.storeys[level].holds_hooks for placed in group)
        storeys.append(replace(storey, cases=cases, holds_hooks=holds_hooks))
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
        lambda placed: placed.tables,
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
