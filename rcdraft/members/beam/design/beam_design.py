"""A beam's web with a group of bars at each critical section, and what that costs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from rcdraft.errors import Impossible
from rcdraft.members.beam.design.end_bars import EndBars
from rcdraft.members.beam.design.groups import Group
from rcdraft.members.beam.design.web import LapRoom, Web
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.rebar import BarSize
from rcdraft.structure.line import Face, Support

# The shorter bars of a lapped line lie towards the middle; or the longer do; or they lie in the stirrup's bend.
SideLap = Literal["beside", "swapped", "nestled"]
# Of one more bar, as mm2 of steel: more in a building, where each must find a way through the joints.
_FIXING_COST, _COST_IN_JOINTS = 60.0, 130.0
_LAYER_COST, _SECOND_SIZE_COST = 0.08, 0.02  # as shares of the steel
_LOOSE_END_COST, _THIN_BAR_COST = 0.1, 0.1  # likewise
_JOGGLE_COST = 0.11  # likewise: hooked bars that are joggled come in two hands
_THICK_BAR, _THICK_BAR_COST = 0.1, 0.2  # a bar thicker than this share of the web leaves no way through a joint
_NARROWING_COST = 0.005  # likewise, for each millimetre that the stirrups' sides stand further in
# A section looks crowded with more bars than one for each so much of its width, and each adds that share to its cost.
_WIDTH_FOR_A_BAR, _SURPLUS_COST = 57.0, 0.1
_CROWDED_JOINT = 5  # times the cost of a layer, where its hooks stand behind another's in a joint
_STOPPED_BARS_REACH = {"bottom": 0.7, "top": 0.45}  # of the length that those which run through have
_ANCHORED = 25.0  # diameters that laps and anchorage add to a bar, on average
_NARROW_SUPPORT = 350.0


@dataclass(frozen=True)
class BeamDesign:
    """`cautious`: no bar is bent up, and none stops where its face is in tension.

    `mixed` is the same design with smaller bars among those that stop, where that pays.
    `end_bars` has, for each end, the bottom bars that are anchored there.
    The `uncranked` faces have their lapped bars side by side, each in its own way.
    With `whole_hooks`, hooks stand a whole step from their support's face. `tied_hooks` are the ends at which they
    stand in close stirrups.
    A `last_hope` is only the nearest to a design that could be found, and is detailed even where it does not fit.
    Its `obstacles` are what keeps it from passing.
    """

    web: Web
    bottom: tuple[Group, ...]
    top: tuple[Group, ...]
    paired: tuple[Face, ...] = ()
    cautious: bool = False
    mixed: BeamDesign | None = None
    end_bars: tuple[EndBars, EndBars] = (EndBars(), EndBars())
    uncranked: tuple[tuple[Face, SideLap], ...] = ()
    whole_hooks: bool = False
    tied_hooks: tuple[int, ...] = ()
    last_hope: bool = False
    obstacles: tuple[Impossible, ...] = ()

    @property
    def beam(self) -> Beam:
        return self.web.beam

    @property
    def groups(self) -> tuple[Group, ...]:
        return (*self.bottom, *self.top)

    def of(self, face: Face) -> tuple[Group, ...]:
        return self.bottom if face == "bottom" else self.top

    @property
    def most_layers(self) -> int:
        return max(len(group.layers.layers) for group in self.groups)

    @cached_property
    def cost(self) -> float:
        fixing = _COST_IN_JOINTS if self.beam.problem.crossings else _FIXING_COST

        def of_group(group: Group) -> float:
            reach, through = group.section.reach[1] - group.section.reach[0], max(group.through)
            stopped = reach * _STOPPED_BARS_REACH[group.section.face]
            steel = sum(
                (size.area + fixing) * ((reach if rank < through else stopped) + _ANCHORED * size.diameter)
                for rank, size in enumerate(group.layers.sizes)
            )
            at, line = group.section.at, self.beam.line
            crowding = (
                _CROWDED_JOINT if isinstance(at, Support) and line.is_end(at) and self.beam.problem.crossings else 1
            )
            surplus = max(0.0, group.layers.count - max(4.0, self.beam.b / _WIDTH_FOR_A_BAR))
            return steel * (1 + crowding * _LAYER_COST * sum(range(len(group.layers.layers))) + _SURPLUS_COST * surplus)

        web, loose = self.web, sum(end.loose is not None for end in self.end_bars)
        extras = _SECOND_SIZE_COST * (len(self.sizes) + web.narrowed) + _LOOSE_END_COST * loose
        extras += _JOGGLE_COST * bool(web.joggle) + _THIN_BAR_COST * any(size.diameter < 11 for size in self.sizes)
        extras += _THICK_BAR_COST * (web.largest_bar.diameter > max(_THICK_BAR * self.beam.b, 20.1))
        extras += _NARROWING_COST * (web.side_cover - self.beam.problem.cover) * (not web.narrowed)
        return sum(map(of_group, self.groups)) * (1 + extras)

    @cached_property
    def sizes(self) -> set[BarSize]:
        return {size for group in self.groups if group.section.Mu for size in group.layers.sizes}


def lap_room(beam: Beam, face: Face, paired: Sequence[Face]) -> LapRoom:
    """Bars between the corners are lapped only where they outrun a stock bar."""
    if face not in paired:
        return None
    problem, spans = beam.problem, beam.line.spans
    if face == "top":
        return "all" if problem.curtailment == "none" or problem.perimeter else "corners"
    narrow = any(support.width < _NARROW_SUPPORT for support in beam.line.supports[1:-1])
    return "all" if narrow or max(span.length for span in spans) > 0.85 * problem.practice.stock_length else "corners"
