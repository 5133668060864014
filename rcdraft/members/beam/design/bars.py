"""The bars of all of a beam's sections together, for one choice of sizes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from rcdraft.aci318 import placing
from rcdraft.analysis.envelope import Envelope
from rcdraft.errors import Impossible
from rcdraft.members.beam.design import seismic, stirrups
from rcdraft.members.beam.design.beam_design import BeamDesign, lap_room
from rcdraft.members.beam.design.end_bars import (
    EndBars,
    end_bars,
    hanger_size,
    integrity_count,
    needs_integrity_bars,
    unchecked_end_bars,
)
from rcdraft.members.beam.design.groups import NO_ANCHORAGE, Group, Obstacle, Section, choose, sections, whole_strength
from rcdraft.members.beam.design.mixed_sizes import mixtures
from rcdraft.members.beam.design.torsion import moment_for_torsion
from rcdraft.members.beam.design.web import Passing, Web
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.rebar import Bars, BarSize, Layers
from rcdraft.structure.line import FACES, SIDES, Face, Support, opposite

_MOST_SIZES = 3
_SMALLEST_MAIN_BAR, _SMALLEST_HOOKED_BAR = 11.0, 9.0
_GREATEST_SIZE_RATIO = 1.6  # between the diameters of the two faces
_JOGGLES = 10.5, 55.0  # a cage is narrowed by less than the first; beyond the second, bars pass outside the column's
_MOST_NARROWED = 50.0


@dataclass(frozen=True)
class Choice:
    """`alike`: one size along each face. `paired`: faces with room for laps side by side. `doubly`: struts.

    `short_hooks`: bottom bars get L-bars unless their own hooks have room to spare for other members' bars.
    """

    bottom: BarSize
    top: BarSize
    alike: bool = False
    paired: tuple[Face, ...] = ()
    doubly: bool = False
    narrowed: bool = False
    passing: Passing = "inside"
    short_hooks: bool = False


class Designer:
    """For one sized beam and one kind of stirrup.

    One that is `lenient` raises nothing: where no bars serve it takes the nearest, and the design records why.
    `surplus` is a factor on the moments that make the beam deflect, which buys stiffness with steel.
    """

    def __init__(
        self, beam: Beam, envelope: Envelope, stirrup: BarSize, legs: int, lenient: bool = False, surplus: float = 1.0
    ) -> None:
        self.beam, self.stirrup, self.legs, self.lenient = beam, stirrup, legs, lenient
        self.given = beam.problem.given
        self.sections = {face: sections(envelope, face) for face in FACES}
        for face in FACES if any(span.is_overhang for span in beam.line.spans) else FACES[:1]:
            self.sections[face] = tuple(replace(section, Mu=surplus * section.Mu) for section in self.sections[face])
        for face in FACES if beam.torsion.twisted else ():
            self.sections[face] = tuple(
                replace(one, Mu=one.Mu and one.Mu + moment_for_torsion(beam, one.x)) for one in self.sections[face]
            )
        if not (legs or self.given.top or any(section.Mu for section in self.sections["top"])):
            self.sections["top"] = ()  # there are no stirrups to hang
        stock = beam.problem.practice.sizes
        smallest = _SMALLEST_MAIN_BAR if legs else _SMALLEST_HOOKED_BAR
        self.stocked = [size for size in stock if size.diameter >= smallest] or [stock[-1]]
        self.sizes = [self.given.bar] if self.given.bar else seismic.main_sizes(beam, self.stocked)
        self.hookable = [] if self.given.bar else [s for s in reversed(stock) if s.diameter >= _SMALLEST_HOOKED_BAR]
        self._leg_centred = stirrups.needs_centred_leg(beam, envelope, stirrup, legs)
        self._sagging = [float(envelope.moment_at("bottom", beam.line.spans[-side].faces[side])) for side in SIDES]
        self._webs: dict[object, Web] = {}
        self._chosen: dict[object, tuple[Layers, Bars | None] | Obstacle] = {}
        self._obstacles: list[Impossible] = []

    def _meet(self, obstacle: Impossible) -> None:
        if not self.lenient:
            raise obstacle
        self._obstacles.append(obstacle)

    def _choose(
        self, web: Web, section: Section, size: BarSize, choice: Choice
    ) -> tuple[Layers, Bars | None] | Obstacle:
        room = lap_room(self.beam, section.face, choice.paired)
        # Bent bars of neighbouring spans pass each other over the support, so each needs a place of its own.
        bendable = self.beam.problem.bent and section.face == "bottom"
        at_least = len(web.anchors) + min(2, len(self.beam.line.between_supports)) if bendable else 0
        shape = web.anchors, web.joggle, web.layer_gap, self.beam.problem.other_steel and web.largest_bar
        key = shape, section.face, section.at.name, section.Mu, size, room, choice.doubly
        if key not in self._chosen:
            try:
                self._chosen[key] = choose(web, section, size, room, choice.doubly, at_least)
            except Obstacle as obstacle:
                self._chosen[key] = obstacle.with_traceback(None)
        return self._chosen[key]

    def _nominal(self, web: Web, section: Section, share_of: float, largest: BarSize) -> Layers:
        """Hanger bars for a face that has no tension."""
        needed, least = self.beam.problem.practice.rules.nominal_top * share_of, len(web.anchors)
        sizes = [size for size in self.stocked if size <= largest] or [largest]
        needed = max(needed, seismic.least_area(web, section.face, sizes[0]))
        size = next((size for size in sizes if least * size.area >= needed), sizes[-1])
        at = section.at
        if self.beam.problem.perimeter and isinstance(at, Support) and self.beam.line.is_end(at):
            side = int(at != self.beam.line.end_support(0))
            size = hanger_size(web, side, [size, *(s for s in self.hookable if s < size)])
        counts = web.counts(size) or [least]
        return Layers((Bars(next((n for n in counts if n * size.area >= needed), counts[-1]), size),))

    def _group(self, web: Web, section: Section, choice: Choice, facing: Sequence[Group]) -> Group:
        size, through = choice.bottom if section.face == "bottom" else choice.top, (len(web.anchors),) * 2
        if given := self.given.of(section.face):
            return Group(section, given[self.sections[section.face].index(section)], through)
        at_end = isinstance(section.at, Support) and self.beam.line.is_end(section.at)
        only_face = len(self.sections[section.face]) == 1 or not any(s.Mu for s in self.sections[section.face])
        if not section.Mu and not choice.doubly and (only_face or (at_end and not choice.alike)):
            near = [g.layers.area for g in facing if g.section.reach[0] <= section.x <= g.section.reach[1]]
            return Group(section, self._nominal(web, section, max(near, default=0.0), size), through)
        smaller = [s for s in self.hookable if s < size] if at_end and not choice.alike else []
        unanchored: list[Obstacle] = []
        for candidate in (size, *smaller):
            if not isinstance(found := self._choose(web, section, candidate, choice), Obstacle):
                return Group(section, found[0], through, found[1])
            if found.check_id != NO_ANCHORAGE.id:
                break
            unanchored.append(found)
        assert isinstance(found, Obstacle)
        # If smaller bars do not fit the web, it is still the hooks of the larger ones that are in the way.
        obstacle = min(unanchored, key=lambda one: one.demand - one.capacity, default=found)
        self._meet(obstacle)
        return Group(section, obstacle.nearest[0], through, obstacle.nearest[1])

    def _given_struts(self, web: Web, group: Group, facing: Sequence[Group]) -> Group:
        """Given bars that are too many for the concrete alone lean on the bars of the other face."""
        if group.struts or not group.section.Mu or whole_strength(web, group.section, group.layers)[1]:
            return group
        near = [g.layers.layers[0] for g in facing if _overlap(g.section, group.section)]
        return replace(group, struts=Bars(min(bars.count for bars in near), min(bars.size for bars in near)))

    def _continuing(
        self, web: Web, groups: Sequence[Group], facing: Sequence[Group], more: int = 0
    ) -> tuple[Group, ...]:
        """How many bars run from each group into the next: for struts, for integrity, or as hangers."""
        if not groups:
            return ()
        face, least = groups[0].section.face, integrity_count(web, groups) + more
        if face == "bottom" and not self.given.bottom:
            least = seismic.continuous_bottom(web, groups, facing, least)
        counts = [least] * (len(groups) + 1)
        for index, x in enumerate([groups[0].section.reach[0], *(group.section.reach[1] for group in groups)]):
            for other in facing:
                if other.struts and other.section.reach[0] - 1 <= x <= other.section.reach[1] + 1:
                    counts[index] = max(counts[index], other.struts.count + len(web.anchors) - web.legs)
        for index, (left, right) in enumerate(pairwise(groups), 1):
            if face == "top" and not (left.section.Mu or right.section.Mu):
                counts[index] = max(counts[index], min(left.layers.layers[0].count, right.layers.layers[0].count))
            if face == "top" and self.beam.problem.seismic not in ("none", "ordinary"):
                counts[index] = max(counts[index], seismic.continuous_top(web, left, right, facing))
        if face == "top" and self.given.top and self.given.top_reach:
            counts = [len(web.anchors)] * len(counts)
        joined = []
        for group, through in zip(groups, pairwise(counts), strict=True):
            outer, *inner = group.layers.layers
            if not self.given.of(face):
                count = max(outer.count, *through)
                # An odd bar runs along the middle, so each group that it joins needs one there.
                if count % 2 == 0 and any(n % 2 for n in (*through, len(web.anchors))):
                    count += 1
                outer = Bars(count, outer.size)
            through = min(through[0], outer.count), min(through[1], outer.count)
            joined.append(replace(group, layers=Layers((outer, *inner)), through=through))
        return tuple(joined)

    def _anchored(
        self, web: Web, groups: Sequence[Group], facing: Sequence[Group], short_hooks: bool
    ) -> tuple[tuple[Group, ...], tuple[EndBars, EndBars]]:
        """The bottom groups, and their bars in each end support. More run through if that lets smaller L-bars do."""
        loose, errors = () if self.given.bottom else self.hookable, []
        spare = min(group.layers.layers[0].count for group in groups) - integrity_count(web, groups)
        for more in range(0, max(0, spare) * needs_integrity_bars(web) + 1, 2):
            bottom = self._continuing(web, groups, facing, more)
            try:
                left, right = (end_bars(web, bottom, side, self._sagging[side], loose, short_hooks) for side in SIDES)
                return bottom, (left, right)
            except Impossible as error:
                errors.append(error)
        if not self.given.bottom:  # bars that are given are drawn, even if their hooks do not fit
            self._meet(errors[0])
        bottom = self._continuing(web, groups, facing)
        left, right = (unchecked_end_bars(web, bottom[-side], side) for side in SIDES)
        return bottom, (left, right)

    def _for_reversal(
        self, web: Web, choice: Choice, bottom: Sequence[Group], top: Sequence[Group]
    ) -> tuple[Group, ...]:
        """The bottom bars again, in proportion to the top bars that they will have over them."""
        top = self._continuing(web, top, bottom)
        raised = (seismic.with_reversal(web, group.section, top) for group in bottom)
        return tuple(
            group if section is group.section else self._group(web, section, choice, top)
            for group, section in zip(bottom, raised, strict=True)
        )

    def web(self, choice: Choice) -> Web:
        given = [layers.largest for layers in (*self.given.bottom, *self.given.top)]
        free = [size for size, fixed in ((choice.bottom, self.given.bottom), (choice.top, self.given.top)) if not fixed]
        key = max(given + free), choice.narrowed, choice.passing
        return self._webs.setdefault(key, Web(self.beam, self.stirrup, self.legs, *key, self._leg_centred))

    def design(self, choice: Choice) -> BeamDesign:
        """Raises Impossible."""
        web, self._obstacles = self.web(choice), []
        groups: dict[Face, tuple[Group, ...]] = {"bottom": (), "top": ()}
        # The face that works comes first, since hanger bars are a share of it.
        for face in FACES if any(section.Mu for section in self.sections["bottom"]) else reversed(FACES):
            groups[face] = tuple(self._group(web, s, choice, groups[opposite(face)]) for s in self.sections[face])
        for face in FACES:
            if self.given.of(face) and groups[opposite(face)]:
                groups[face] = tuple(self._given_struts(web, group, groups[opposite(face)]) for group in groups[face])
        if self.beam.problem.seismic != "none" and not self.given.bottom:
            groups["bottom"] = self._for_reversal(web, choice, groups["bottom"], groups["top"])
        bottom, ends = self._anchored(web, groups["bottom"], groups["top"], choice.short_hooks)
        top = self._continuing(web, groups["top"], groups["bottom"])
        least_tie = max((placing.least_tie_diameter(g.struts.size) for g in bottom + top if g.struts), default=0.0)
        if self.stirrup.diameter < least_tie and not self.given.stirrup:
            self._meet(
                stirrups.THIN_TIES.impossible(self.beam.materials.units, "beam", least_tie, self.stirrup.diameter)
            )
        return BeamDesign(
            web,
            bottom,
            top,
            choice.paired,
            end_bars=ends,
            last_hope=self.lenient,
            obstacles=tuple(self._obstacles),
        )

    def mixed(self, design: BeamDesign) -> BeamDesign | None:
        """What is given, bent up, in compression or not to be curtailed keeps one size."""
        problem, spans = self.beam.problem, len(design.bottom)
        if self.given.bottom or self.given.top or problem.bent or any(group.struts for group in design.groups):
            return None
        if (problem.curtailment == "none" and spans > 1) or problem.seismic == "special":
            return None
        found = mixtures(design.web, design.groups, self.sizes)
        options = (replace(design, bottom=tuple(groups[:spans]), top=tuple(groups[spans:])) for groups in found)
        paying = (one for one in options if len(one.sizes) <= _MOST_SIZES and one.cost < design.cost)
        return min(paying, key=lambda one: one.cost, default=None)

    @cached_property
    def _may_joggle(self) -> bool:
        """Not where the bars of a beam that is wider than its column cross beside that column."""
        line, crossings = self.beam.line, self.beam.problem.crossings
        columns = [support for support in line.supports if support.below]
        met = (
            (crossing, column) for crossing in crossings for column in columns if line.support_at(crossing.x) == column
        )
        is_crossed = any(one.width + 2 * abs(one.x - column.x) > column.width + _MOST_NARROWED for one, column in met)
        return bool(columns) and not (is_crossed or self.beam.problem.bent)

    def _passings(self, choice: Choice) -> Iterator[Choice]:
        """The ways past the columns' bars that suit this web. If none does, straight through."""
        inside, outside = self.web(choice), self.web(replace(choice, passing="outside"))
        narrowed_by, found = inside.side_cover - self.beam.problem.cover, list[Passing]()
        is_inside = inside.is_open and inside.is_in_opening(inside.anchors[-1])
        found += (
            ["inside"] if is_inside and (narrowed_by <= _MOST_NARROWED or outside.anchors == inside.anchors) else []
        )
        joggled = self.web(replace(choice, passing="joggled"))
        if is_inside and self.legs and self._may_joggle and any(map(joggled.is_joggled_at, self.beam.line.supports)):
            given_bars = self.given.bottom or self.given.top
            found += ["joggled"] if (0 if given_bars else _JOGGLES[0]) < narrowed_by <= _JOGGLES[1] else []
        counts = [layers.layers[0].count for layers in (*self.given.bottom, *self.given.top)]
        if outside.is_open and outside.anchors != inside.anchors and min(counts, default=99) >= len(outside.anchors):
            found.append("outside")
        if not found and (is_inside or self.lenient or counts):
            found.append("inside")
        return (replace(choice, passing=passing) for passing in found)

    def choices(self, doubly: bool, one_size: bool = False) -> list[Choice]:
        bottoms = self.sizes[-1:] if self.given.bottom else self.sizes
        tops = self.sizes[-1:] if self.given.top else self.sizes
        only_hangers = not self.given.bottom and not any(section.Mu for section in self.sections["top"])
        pairs = [(b, t) for b in bottoms for t in ([b] if only_hangers else tops)]
        if doubly or one_size:
            pairs = [(size, size) for size in self.sizes]
        elif not (self.given.bottom or self.given.top):
            pairs = [pair for pair in pairs if max(pair).diameter <= _GREATEST_SIZE_RATIO * min(pair).diameter]
        return [choice for pair in pairs for choice in self._passings(Choice(*pair, doubly=doubly))]


def _overlap(one: Section, other: Section) -> bool:
    return one.reach[0] < other.reach[1] and other.reach[0] < one.reach[1]
