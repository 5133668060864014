"""A storey of a column in a frame that sways: its concurrent forces in each combination (5.3.1, 6.6.4.6)."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

import numpy as np

from rcdraft.aci318.seismic.classes import strictest
from rcdraft.analysis.lateral import UprightForces
from rcdraft.building.column_cases import Ends, lasting_share, load_case
from rcdraft.building.load_path.takedown import DEAD, LEAST_LIVE, TRUE_DEAD
from rcdraft.building.swaying.governing import governing
from rcdraft.building.swaying.loads import Swaying
from rcdraft.cage.model import Array
from rcdraft.loads.combinations import LEADING, STRENGTH, Combination, Kind, among
from rcdraft.loads.lateral_combinations import LateralLoad, for_strength
from rcdraft.members.column.problem import Storey
from rcdraft.structure.grid import AXES, Node
from rcdraft.structure.load_case import LoadCase, Sway

_LEAST_LIVE = ", with the least axial live load"


@dataclass(frozen=True, eq=False)
class _Block:
    """The cases of one combination. Each of its lateral `loads` has a sense, and a row in `P` and `Ms`.

    `Mns[case, about, end, extreme]` and `Ms[case, about, end]` have the top first. `lasting` is the force that stays.
    """

    combination: Combination
    note: str
    gravity: float
    lasting: float
    Mns: Array
    delta: Array
    loads: list[tuple[LateralLoad | None, float]]
    P: Array
    Ms: Array

    @property
    def moments(self) -> Array:
        return np.asarray(self.Mns + (self.delta[:, None] * self.Ms)[..., None])

    def case(self, row: int, sways: tuple[bool, bool]) -> LoadCase:
        (load, sense), Pu = self.loads[row], round(self.gravity + float(self.P[row]), 1)
        # A column and its mirror image get the same signs.
        signs = np.where(self.moments[row].sum(axis=2) @ (1.0, 1e-3) < 0, -1.0, 1.0)
        x, y = ((top, bottom) for top, bottom in (signs[:, None] * self.Ms[row] + 0.0).tolist())
        sway = Sway(load, float(self.P[row]), (x, y), (float(self.delta[0]), float(self.delta[1])), sways)
        name = (load.label(self.combination, sense) if load else self.combination.name) + self.note
        about_x, about_y = signs[:, None, None] * self.Mns[row]
        return replace(load_case(Pu, about_x, about_y, lasting_share(self.lasting, Pu), name), sway=sway)


@dataclass(frozen=True, eq=False)
class _Loading:
    swaying: Swaying
    level: int
    ends: Ends
    sustained: float
    axial: Array
    moments: Array  # [case, about, end], with the top first

    def blocks(self, combination: Combination, loads: dict[int, LateralLoad]) -> Iterator[_Block]:
        """With all its live load; and, if it has any, with the same moments and the least axial force."""
        swaying, own, on_dead = self.swaying, self.ends.under(combination), combination.factor("D")
        Mns = np.array([own.signed_moments(axis, (on_dead, LEADING)) for axis in AXES[::-1]])
        delta = np.array([swaying.magnifier(self.level, axis, combination) for axis in AXES[::-1]])
        senses: list[tuple[LateralLoad | None, float]] = [(one, way) for way in (1, -1) for one in loads.values()]
        P, Ms = (swaying.under_gravity(forces, combination)[None] for forces in (self.axial, self.moments))
        if loads:
            factor = combination.factor("W") + combination.factor("E")
            P, Ms = (
                by_gravity + factor * np.concatenate([forces[list(loads)], -forces[list(loads)]])
                for by_gravity, forces in ((P, self.axial), (Ms, self.moments))
            )
        axial, live = self.ends.here.axial, combination.of(self.ends.here.transient.with_dead(0.0))
        Mns = np.repeat(Mns[None], len(Ms), axis=0)
        for about in (about for about in AXES if own.follows(1 - about)):
            # Of the two patterns, that which adds to the sway is the worse.
            worse = np.abs(Mns[:, about, 0] + delta[about] * Ms[:, about, :1]).argmax(axis=1)
            Mns[:, about] = np.take_along_axis(Mns[:, about], worse[:, None, None], axis=2)
        rest = Mns, delta, senses or [(None, 1.0)], P.round(1), Ms.round(-2)
        if on_dead > 1:
            dead = on_dead * float(axial[DEAD])
            yield _Block(combination, "", dead + live, dead + self.sustained * live, *rest)
        if on_dead < 1 or live:
            dead = on_dead * float(axial[TRUE_DEAD])
            pull = max(combination.factor(kind) for kind in ("L", "Lr", "S")) * float(axial[LEAST_LIVE])
            yield _Block(combination, _LEAST_LIVE * bool(live), dead + pull, dead, *rest)


def _combinations(swaying: Swaying, kinds: Collection[Kind]) -> dict[Combination, dict[int, LateralLoad]]:
    found: dict[Combination, dict[int, LateralLoad]] = {one: {} for one in among(STRENGTH, kinds)}
    for index, load in swaying.loads.items():
        for one in for_strength(load, kinds):
            found.setdefault(one, {})[index] = load
    return found


def _end_moments(storey: Storey, forces: UprightForces, stub: UprightForces | None) -> Array:
    """Sway along x bends it about y. A stub bends over its whole height, and with the storey that no beam holds."""
    moments = (forces.at_joints if storey.is_stub else forces.moments)[:, ::-1, ::-1].copy()
    for about in (about for about in AXES if storey.unheld[about]):
        moments[:, about, 1] = stub.at_joints[:, 1 - about, 0] if stub else 0.0
    return moments


def swayed_storey(
    swaying: Swaying, place: tuple[int, Node], storey: Storey, ends: Ends, sustained: float, kinds: Collection[Kind]
) -> Storey:
    """With the cases that can govern it in place of those of gravity, and with its seismic class."""
    storey, level = replace(storey, seismic=strictest(storey.seismic, *swaying.column_classes)), place[0]
    if not (forces := swaying.lateral.columns.get(place)):
        return storey
    assert storey.profile
    by_sway = _end_moments(storey, forces, swaying.lateral.columns.get((level - 1, place[1])))
    loading = _Loading(swaying, level, ends, ends.lasting(sustained), forces.axial, by_sway)
    blocks = [block for pair in _combinations(swaying, kinds).items() for block in loading.blocks(*pair)]
    rows, length = [(block, row) for block in blocks for row in range(len(block.loads))], storey.unsupported(0)
    shaken = [np.abs(np.diff(one.Ms)[..., 0]) / length * bool(one.combination.factor("E")) for one in blocks]
    Pu, moments = np.concatenate([b.gravity + b.P for b in blocks]), np.concatenate([b.moments for b in blocks])
    lasting = np.array([block.lasting for block, _ in rows])
    kept = (rows[i] for i in governing(Pu, lasting, moments, np.concatenate(shaken), storey.profile.sides, length))
    sways = swaying.sways(level, 1), swaying.sways(level, 0)
    return replace(storey, cases=tuple(block.case(row, sways) for block, row in kept))
