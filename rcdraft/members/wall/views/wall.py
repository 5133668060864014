"""The views of a wall: an elevation of each leg, and a plan of each storey that differs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from rcdraft.cage.model import Cage
from rcdraft.drafting.captions import grid_place, part_of
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.look import Look, even_runs, forced_scale, largest_scale
from rcdraft.members.wall.problem.plan import Leg
from rcdraft.members.wall.problem.wall import END, Wall
from rcdraft.members.wall.views.elevation import WallElevation
from rcdraft.members.wall.views.plan import WallPlan
from rcdraft.structure.grid import Grid

_LETTERS_BESIDE, _LETTERS_ABOVE_AND_BELOW = 60, 26
_LETTERS_OF_A_STOREY = 16  # for the list of its bars
_UNDER_THE_FOOT = 1000.0
NOTES = (
    "Concrete walls: cast the starters with the foundation. Horizontal bars lie outside the vertical ones, and end in"
    " U-bars. Cast each storey with its floor, with a roughened joint at the floor's top; beams, slabs and landings"
    " bear on it with their bars inside its far face. Form no opening in a wall without a detail from the engineer.",
    "Concrete walls are not designed for earth, water or wind against their faces.",
)
_SPECIAL = (
    "Special walls (18.10): hoops and cross-ties have 135° hooks. Lap no end bar in the lowest storey. Their vertical"
    " bars are ASTM A706, or meet 20.2.2.5."
)


@dataclass(frozen=True, eq=False)
class WallViews:
    """`names` and the marked `cages` are those of its storeys. `twins` are the places of the walls like it."""

    name: str
    wall: Wall
    names: Sequence[str]
    cages: Sequence[Cage]
    grid: Grid | None = None
    twins: Sequence[str] = ()

    @property
    def notes(self) -> Sequence[str]:
        return [*NOTES, *[_SPECIAL] * self.wall.is_special]

    @cached_property
    def _stacks(self) -> list[dict[int, Leg]]:
        """The legs that stand on one another, by storey."""
        stacks: list[dict[int, Leg]] = []
        for index, storey in enumerate(self.wall.storeys):
            for leg in storey.plan.legs:
                tops = ((stack, stack[max(stack)]) for stack in stacks if max(stack) == storey.below)
                middle = leg.at(sum(leg.ends) / 2)
                if stack := next((own for own, top in tops if top.axis == leg.axis and top.holds(*middle)), None):
                    stack[index] = leg
                else:
                    stacks.append({index: leg})
        return stacks

    def _fits(self, look: Look, room: XY, storeys: Sequence[int]) -> list[XY]:
        width = max(self.wall.base.plan.length(axis) for axis in (0, 1))
        height = self.wall.storeys[storeys[-1]].top - self.wall.storeys[storeys[0]].foot + _UNDER_THE_FOOT
        return [
            (width, room[0] - _LETTERS_BESIDE * look.letter),
            (height, room[1] - _LETTERS_ABOVE_AND_BELOW * look.letter),
        ]

    def suits(self, look: Look, room: XY) -> bool:
        return largest_scale(look.style.scales.elevation, *self._fits(look, room, [0])) is not None

    def _elevations(self, look: Look, room: XY) -> Iterator[View]:
        shortest = min(storey.top - storey.foot for storey in self.wall.storeys)
        every = [*look.style.scales.elevation, *look.style.scales.plan]
        legible = sorted({s for s in every if 48 <= s <= shortest / (_LETTERS_OF_A_STOREY * look.letter)})
        scale = largest_scale(legible, *self._fits(look, room, [0, -1]))
        scale = scale or forced_scale(legible or look.style.scales.elevation, *self._fits(look, room, [0]))
        alike: dict[object, list[dict[int, Leg]]] = {}
        for stack in self._stacks:
            alike.setdefault(WallElevation(look, scale, self.wall, self.cages, stack).likeness(), []).append(stack)
        for stacks in alike.values():
            stack, at = stacks[0], list(stacks[0])
            places = ", ".join(grid_place(one[at[0]].name).upper() for one in stacks)
            runs = even_runs(
                len(at),
                lambda run, at=at: bool(largest_scale([scale], *self._fits(look, room, at[run.start : run.stop]))),  # type: ignore[misc]
            )
            for number, run in enumerate(runs, 1):
                legs = {at[i]: stack[at[i]] for i in run}
                place = f" ON {places}" * bool(self.grid)
                title = f"WALL {self.name}{place}: ELEVATION{part_of(number, len(runs))}"
                elevation = WallElevation(look, scale, self.wall, self.cages, legs)
                yield elevation.view(title, [self.names[index] for index in legs], self.grid)

    def _likeness(self, index: int) -> object:
        """Storeys whose bars differ only in their lengths share a plan."""
        own = (bars for bars in self.cages[index].bars if bars.role != "starter" or self.wall.is_special)
        kinds = {(bars.role, bars.rules, bars.size, bars.spacing) for bars in own}
        ends = sum(bars.count for bars in self.cages[index].with_role("vertical") if bars.rules[0] == END)
        return self.wall.storeys[index].plan, frozenset(kinds), ends

    def _plans(self, look: Look, room: XY) -> Iterator[View]:
        alike: dict[object, list[int]] = {}
        for index in range(len(self.cages)):
            alike.setdefault(self._likeness(index), []).append(index)
        paper = room[0] - 2 * _LETTERS_BESIDE * look.letter, room[1] - 2 * _LETTERS_ABOVE_AND_BELOW * look.letter
        fits = [(self.wall.base.plan.length(axis), paper[axis]) for axis in (0, 1)]
        scales = sorted({*look.usual("section"), *look.style.scales.elevation})
        scale = forced_scale([one for one in scales if one >= max(16, look.usual("section")[0])] or scales, *fits)
        for own in alike.values():
            storey, names = self.wall.storeys[own[0]], [self.names[index] for index in own]
            levels = ", ".join(self.wall.storeys[index].level for index in own)
            notes = [f"Up to {levels}."] * bool(self.grid) + [f"Cover {look.units.show(self.wall.cover)}."]
            notes += ["The marks of the other storeys are on the elevations."] * (len(own) > 1)
            if self.twins:
                notes.append(f"{len(self.twins) + 1} thus: also on grid {'; '.join(map(grid_place, self.twins))}.")
            plan = WallPlan(look, scale, storey, self.cages[own[0]], self.grid)
            yield plan.view(f"WALL {', '.join(names)}: SECTION IN PLAN", names, [" ".join(notes)])

    def views(self, look: Look, room: XY) -> list[View]:
        return [replace(view, family=self.name) for view in (*self._elevations(look, room), *self._plans(look, room))]
