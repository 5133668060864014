"""The isolated, combined and strap footings under a building's columns: designed, named, and each checked."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count

from rcdraft.building.families import Likeness, gathered
from rcdraft.building.foundations.layout import Group, Layout
from rcdraft.building.foundations.site import Foundation, Seat, Site
from rcdraft.building.foundations.tables import UNLISTED
from rcdraft.cage.model import Cage, Placement
from rcdraft.members.common.naming import places_caption, type_names
from rcdraft.members.footing.actions.strap import balanced
from rcdraft.members.footing.checks.inspection import DOWELS
from rcdraft.members.footing.problem.footing import Footing
from rcdraft.members.footing.problem.loads import BaseLoads, together
from rcdraft.members.footing.solve.member import footing_member, remedy
from rcdraft.members.footing.solve.search import Dowels, SolvedFooting, faults, solve_footing, tried
from rcdraft.members.footing.solve.strap import SolvedStrapFooting, likely_top, solve_straps, strap_member
from rcdraft.members.footing.views.details import FootingViews
from rcdraft.members.footing.views.parts import Part
from rcdraft.report import Member
from rcdraft.schedule.marks import marked
from rcdraft.structure.grid import Node
from rcdraft.workers import spread

Solved = SolvedFooting | SolvedStrapFooting
_ONE_LEVEL = 250.0
_PREFIXES = {"isolated": "F", "combined": "CF", "strap": "SF"}


def _parts(solved: Solved) -> list[Part]:
    return solved.parts if isinstance(solved, SolvedStrapFooting) else [Part(solved.cage, solved.footing)]


@dataclass(frozen=True, eq=False)
class _Placed:
    """`is_as_designed`: its column stands on the very footing on which it was designed."""

    group: Group
    solved: Solved
    is_as_designed: bool = False

    @property
    def nodes(self) -> list[Node]:
        return [node for pad in self.group for node in pad.nodes]

    @property
    def type(self) -> str:
        return "strap" if self.group[1:] else "combined" if self.nodes[1:] else "isolated"


def _as_thick_as_alone(blank: Footing, dowels: Sequence[Dowels]) -> SolvedFooting:
    """As its lone footing, if that will do, so that its column stays the same as the others."""
    if blank.row is None and not blank.problem.thickness:
        kept = solve_footing(replace(blank, problem=replace(blank.problem, thickness=blank.h)), *dowels)
        if not faults(kept.verdict):
            return kept
    return solve_footing(blank, *dowels)


class _Footings:
    def __init__(self, site: Site) -> None:
        self.site, self.layout, self.likeness = site, Layout(site), Likeness.of(site.project.style.rules)

    def _loads(self, group: Group) -> tuple[BaseLoads, ...]:
        return tuple(self.site.columns[node].problem.loads[0] for pad in group for node in pad.nodes)

    def _totals(self, group: Group) -> list[float]:
        return [loads.dead.P + loads.live.P for loads in self._loads(group)]

    def _shape(self, group: Group) -> Hashable:
        pads = [self.layout.blank(pad, self.layout.origin(group)) for pad in group]
        straps = self.layout.strap_blank(group).straps if group[1:] else ()
        tables = tuple(self.layout.leader([pad]).index for pad in group)
        return tables, tuple((pad.columns, pad.problem.limits) for pad in pads), straps, self.layout.dowels(group)

    def _design(self, alike: Sequence[Group], strap_top: float) -> Callable[[], Solved]:
        """What makes one design for all their loads."""
        group, loads = alike[0], tuple(map(together, zip(*map(self._loads, alike), strict=True)))
        if group[1:]:
            straps = replace(self.layout.strap_blank(group), loads=loads)
            return partial(solve_straps, straps, self.layout.dowels(group), strap_top)
        blank = self.layout.blank(group[0], self.layout.origin(group))
        blank, dowels = replace(blank, problem=replace(blank.problem, loads=loads)), self.layout.dowels(group)
        return partial(_as_thick_as_alone, blank, dowels)

    def designed(self) -> list[_Placed]:
        """The most loaded first."""
        groups, found = sorted(self.layout.groups(), key=lambda group: -round(sum(self._totals(group)))), []
        lone = [group for group in groups if not group[1:] and self.layout.is_lone(group[0])]

        def suits(leader: Group, group: Group) -> bool:
            pairs = zip(self._totals(leader), self._totals(group), strict=True)
            return all(abs(a - b) <= max(self.likeness.footing, 1e-6) * max(a, b) for a, b in pairs)

        families = gathered((group for group in groups if group not in lone), self._shape, suits)
        tops = {g: likely_top(self.layout.strap_blank(g), self.layout.dowels(g)) for g, *_ in families if g[1:]}
        tasks = []
        for alike in families:
            # Straps of nearly one depth are made the same, and so are the columns that stand on them.
            own = tops.get(alike[0], 0.0)
            tasks.append(self._design(alike, max([own, *(top for top in tops.values() if top <= own + _ONE_LEVEL)])))
        for alike, solved in zip(families, spread(tasks), strict=True):
            found += [_Placed(group, solved) for group in alike]
        found += [_Placed(group, self.site.columns[group[0].nodes[0]].lone, True) for group in lone]
        return list(self._with_one_mat(sorted(found, key=lambda one: groups.index(one.group))))

    def _with_one_mat(self, placed: Sequence[_Placed]) -> Iterator[_Placed]:
        """Footings of one size take the heaviest's bars, where those pass."""
        first: dict[Hashable, SolvedFooting] = {}
        for one in placed:
            if isinstance(own := one.solved, SolvedFooting) and one.type == "isolated" and self.likeness.footing:
                key = self.layout.leader(one.group).index, own.footing.size, own.footing.h, own.footing.centre
                if (other := first.setdefault(key, own)).design.mats != own.design.mats:
                    shared = tried(replace(other.design, footing=own.footing), own.dowels)
                    one = one if faults(shared.verdict) else _Placed(one.group, shared)
            yield one

    def kind(self, one: _Placed) -> Hashable:
        """What footings of one name have in common: all but their dowels, which follow their columns."""
        cages = [
            (part.cage.solids[0], [replace(bars, mark="") for bars in part.cage.bars if bars.role != "dowel"])
            for part in _parts(one.solved)
        ]
        return self.layout.leader(one.group).index, tuple((solid, tuple(bars)) for solid, bars in cages)

    def names(self, kinds: Sequence[Sequence[_Placed]], taken: set[str]) -> list[str]:
        """Those that the file does not describe are F1, F2 ..., CF1 ... and SF1 ..."""
        leaders = [self.layout.leader(alike[0].group) for alike in kinds]
        listed = iter(type_names([base.table.name for base in leaders if base.index != UNLISTED], taken))
        numbers, names = {kind: count(1) for kind in _PREFIXES}, []
        for base, (one, *_) in zip(leaders, kinds, strict=True):
            numbered = (f"{_PREFIXES[one.type]}{number}" for number in numbers[one.type])
            names.append(
                next(name for name in numbered if name not in taken) if base.index == UNLISTED else next(listed)
            )
        taken.update(names)
        return names

    def _under_own_loads(self, one: _Placed, cages: Sequence[Cage], name: str) -> Solved:
        solved, loads = one.solved, self._loads(one.group)
        if isinstance(solved, SolvedFooting):
            given = self.layout.blank(one.group[0], self.layout.origin(one.group)).problem
            return replace(solved, cage=cages[0]).under(replace(given, name=name))
        pads = tuple(replace(pad, cage=cage) for pad, cage in zip(solved.pads, cages, strict=False))
        return SolvedStrapFooting(balanced(replace(solved.group, loads=loads)), pads, tuple(cages[len(pads) :]))

    def _seats(self, one: _Placed, parts: Sequence[Part], member: Member) -> Iterator[tuple[Node, Seat]]:
        holds = not any(DOWELS in c.where or c.id in ("clash", "cover") for c in member.checks if not c.ok)
        for number, (pad, part) in enumerate(zip(one.group, parts, strict=False)):
            footing = part.footing
            assert footing
            for node, column in zip(pad.nodes, footing.columns, strict=True):
                seat = Seat.cut(self.site.columns[node], column, part.cage, footing.base(column), holds)
                if one.type == "isolated":
                    seat = replace(seat, cage=part.cage, checked_on=None if one.is_as_designed else seat.checked_on)
                yield node, replace(seat, part=number)

    def _place(self, one: _Placed) -> str:
        return "+".join(self.site.grid.name(node) for node in one.nodes)

    def finished(self, name: str, alike: Sequence[_Placed]) -> Iterator[Foundation]:
        """The first, which is the most loaded, is the one that is drawn."""
        cages = _marked_together([[part.cage for part in _parts(one.solved)] for one in alike], name)
        keys = [(id(one.solved), self._loads(one.group)) for one in alike]
        checked: dict[Hashable, Solved] = {}
        for key, one, own in zip(keys, alike, cages, strict=True):
            checked[key] = checked.get(key) or self._under_own_loads(one, own, name)
        # One remedy for all of a name: that of the one which fares worst.
        lone = [solved for solved in checked.values() if isinstance(solved, SolvedFooting)]
        worst = max(lone, key=lambda one: max((check.ratio for check in one.verdict.failures), default=0), default=None)
        advice = remedy(worst) if worst else ""
        members = {
            key: footing_member(solved, advice=advice)
            if isinstance(solved, SolvedFooting)
            else strap_member(solved, name)
            for key, solved in checked.items()
        }
        in_order = sorted(alike, key=lambda one: one.nodes[0][::-1])
        note = places_caption("at", [("", self._place(one)) for one in in_order], 1)
        if (
            len(
                {tuple((bars.size, bars.path[-1]) for cage in own for bars in cage.with_role("dowel")) for own in cages}
            )
            > 1
        ):
            note += f" Drawn at {self._place(alike[0])}: the other columns' dowels are in the footing schedule."
        for key, one in zip(keys, alike, strict=True):
            at, placement = self._place(one), Placement((*self.layout.origin(one.group), 0.0))
            member, parts = members[key], _parts(checked[key])
            run_through = any(dowels.run_through for dowels in one.solved.dowels)
            yield Foundation(
                replace(member, id=f"{name} at {at}", at=at, cage=member.cage.placed(placement), placement=placement),
                parts,
                dict(self._seats(one, parts, member)),
                [FootingViews(name, parts, note, run_through)] if one is alike[0] else [],
            )


def _marked_together(cages: Sequence[Sequence[Cage]], name: str) -> list[list[Cage]]:
    """A shape has one mark in all of them."""
    bars = iter(marked(Cage((), tuple(bars for own in cages for cage in own for bars in cage.bars)), name).bars)
    return [[replace(cage, bars=tuple(next(bars) for _ in cage.bars)) for cage in own] for own in cages]


def column_footings(site: Site, taken: set[str]) -> list[Foundation]:
    """Under all the columns of a site. Their names are added to `taken`. Raises InputError."""
    footings, same = _Footings(site), dict[Hashable, list[_Placed]]()
    for one in footings.designed():
        same.setdefault(footings.kind(one), []).append(one)
    kinds = list(same.values())
    return [
        one
        for name, alike in zip(footings.names(kinds, taken), kinds, strict=True)
        for one in footings.finished(name, alike)
    ]
