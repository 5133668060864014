"""The search for a beam's design. Designs are offered cheapest first; the first that details and verifies is taken."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import count, product

from rcdraft.analysis.envelope import Envelope
from rcdraft.checks import as_check, excess
from rcdraft.errors import Impossible
from rcdraft.members.beam.design import seismic, stirrups
from rcdraft.members.beam.design.bars import Choice, Designer
from rcdraft.members.beam.design.beam_design import BeamDesign
from rcdraft.members.beam.design.groups import NO_ANCHORAGE, TOO_NARROW
from rcdraft.members.beam.design.size import comfortable_layers
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.structure.line import FACES, Face

_WIDEST_TO_NARROW = 510.0  # the widest web whose cage may be narrowed to spread its hooks
_COMFORTABLE_SHEAR = 0.7  # of the most that the web may carry
_CAUTION_COST = 1.06  # of bars that run further
_MOST_KINDS_OF_STIRRUP = 8  # that are tried with no design coming of any
_PAIRINGS: tuple[tuple[Face, ...], ...] = (), ("bottom",), ("top",), FACES


@dataclass(order=True)
class _Offer:
    cost: float
    number: int
    design: BeamDesign = field(compare=False)
    choice: Choice = field(compare=False)
    designer: Designer = field(compare=False)
    stirrup_cost: float = field(compare=False)


class Search:
    """Heavier stirrups are looked at only once they could be part of the cheapest design that is left."""

    def __init__(self, beam: Beam, envelope: Envelope, doubly: bool, surplus: float = 1.0) -> None:
        self.beam, self.envelope, self.doubly, self.surplus = beam, envelope, doubly, surplus
        self._stirrups = stirrups.choices(beam, envelope)
        self._offers: list[_Offer] = []
        self._seen: set[object] = set()
        self._numbers, self._least_bars, self._barren = count(), math.inf, 0
        self._last: _Offer | None = None

    def _serves(self, design: BeamDesign) -> bool:
        if not design.web.legs:  # which would hold compression bars, and a second layer
            is_plain = design.most_layers == 1 and not any(group.struts for group in design.groups)
            return is_plain and stirrups.needs_none(design.web, self.envelope, design.groups)
        return bool(self.beam.problem.given.stirrups) or not stirrups.obstacle(design.web, self.envelope, design.groups)

    def _offer(self, designer: Designer, choice: Choice, stirrup_cost: float, cautious: bool = False) -> None:
        try:
            design = replace(designer.design(choice), cautious=cautious)
        except Impossible as error:
            may_narrow = designer.legs == 2 and self.beam.b <= _WIDEST_TO_NARROW and choice.passing == "inside"
            if error.check_id == NO_ANCHORAGE.id and may_narrow and not choice.narrowed:
                self._offer(designer, replace(choice, narrowed=True), stirrup_cost, cautious)
            return
        web = design.web
        # Room for laps moves no bar of a face that has corner bars alone, and a single layer is lapped by cranking.
        moved = [f for f in choice.paired if any(g.layers.layers[0].count > len(web.anchors) for g in design.of(f))]
        layered = all(any(len(group.layers.layers) > 1 for group in design.of(face)) for face in choice.paired)
        bars = tuple((g.layers, g.through) for g in design.groups)
        key = web.stirrup, web.legs, web.anchors, web.joggle, bars, tuple(moved), cautious, design.end_bars
        is_absurd = design.most_layers > comfortable_layers(self.beam) + 1 and not self.beam.problem.given.has_bars
        if key in self._seen or not layered or is_absurd:
            return
        self._seen.add(key)
        hoops = seismic.hoop_cost(web, self.envelope, design.bottom, design.top)
        if math.isinf(hoops) and not (self.beam.problem.given.bottom and self.beam.problem.given.top):
            return
        design = replace(design, mixed=designer.mixed(design))
        cost = (design.mixed or design).cost * (_CAUTION_COST if cautious else 1.0)
        self._least_bars = min(self._least_bars, cost) if web.legs else self._least_bars
        offer = _Offer(cost + stirrup_cost + hoops, next(self._numbers), design, choice, designer, stirrup_cost)
        heapq.heappush(self._offers, offer)

    def _widen(self) -> None:
        while self._stirrups and self._barren < _MOST_KINDS_OF_STIRRUP:
            cost, size, legs = self._stirrups[0]
            if self._offers and self._offers[0].cost <= self._least_bars + cost:
                return
            designer, before = Designer(self.beam, self.envelope, size, legs, surplus=self.surplus), len(self._offers)
            del self._stirrups[0]
            if stirrups.has_too_few_legs(self.beam, self.envelope, size, legs):
                continue
            for choice in designer.choices(self.doubly):
                self._offer(designer, choice, cost)
            self._barren += len(self._offers) == before

    def __iter__(self) -> Iterator[BeamDesign]:
        self._widen()
        while self._offers:
            self._last = heapq.heappop(self._offers)
            if self._serves(self._last.design):
                yield self._last.design
            self._widen()

    def shorten_last_hooks(self) -> None:
        """Adds the last design with L-bars, since other members' bars have left its own hooks too short."""
        assert self._last
        self._offer(self._last.designer, replace(self._last.choice, short_hooks=True), self._last.stirrup_cost)

    def ease_last(self) -> None:
        """Adds the forms of the last design that are easier to detail: one size, room for laps, bars that run on."""
        assert self._last
        last = self._last
        for alike, paired, cautious in product((False, True), _PAIRINGS, (False, True)):
            self._offer(last.designer, replace(last.choice, alike=alike, paired=paired), last.stirrup_cost, cautious)


def nearest_designs(beam: Beam, envelope: Envelope) -> list[BeamDesign]:
    """For a beam that no design serves: those that come nearest first, each with what stands in its way."""
    found = []
    options = [one for one in stirrups.choices(beam, envelope) if one[2]]
    enough = [one for one in options if not stirrups.has_too_few_legs(beam, envelope, *one[1:])]
    for cost, size, legs in dict.fromkeys([*enough[:2], min(options, key=lambda one: one[1:])]):
        designer = Designer(beam, envelope, size, legs, lenient=True)
        choices = [choice for doubly in (False, True) for choice in designer.choices(doubly, one_size=True)]
        for choice, paired in product(choices, ((), FACES) if len(beam.line.spans) > 1 else ((),)):
            design = designer.design(replace(choice, paired=paired))
            if error := stirrups.obstacle(design.web, envelope, design.groups):
                design = replace(design, obstacles=(*design.obstacles, error))
            # Bars that do not fit are further from passing than any that fall a little short.
            shortfall = excess(map(as_check, design.obstacles))
            shortfall += any(obstacle.check_id == TOO_NARROW.id for obstacle in design.obstacles)
            found.append(((round(shortfall, 2), design.cost + cost), (legs, paired), design))
    found.sort(key=lambda item: item[0])
    best_of_each = {kind: id(design) for _, kind, design in reversed(found)}
    return sorted((design for *_, design in found), key=lambda design: id(design) not in best_of_each.values())


def is_comfortable(design: BeamDesign, envelope: Envelope) -> bool:
    """What an engineer who is free to choose the size would accept: few layers, and a web not in distress."""
    for span in design.beam.line.spans:
        d = stirrups.shear_depth(design.web, span, design.groups)
        Vu = envelope.design_shear(span, envelope.of(span).x, (d, d)).max()
        if Vu > _COMFORTABLE_SHEAR * stirrups.greatest_shear(design.web, d):
            return False
    given = design.beam.problem.given
    return design.most_layers <= comfortable_layers(design.beam) or bool(given.bottom or given.top)
