"""Where each bar of a group may stop (9.7.3). An end at infinity runs on to the end of the member."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np

from rcdraft.aci318 import anchorage, placing
from rcdraft.analysis.envelope import Envelope, with_neighbours
from rcdraft.cage.model import Array
from rcdraft.members.beam.design.beam_design import BeamDesign
from rcdraft.members.beam.design.groups import Group, strength
from rcdraft.members.beam.design.seismic import share_at_face
from rcdraft.members.flexural.detailing.inflection import reach_past_inflection
from rcdraft.members.flexural.seismic.hinges import hinge_length, is_joint, near_joints
from rcdraft.structure.line import SIDES, Span, Support, inward
from rcdraft.units import round_down, round_up


@dataclass(frozen=True, order=True)
class End:
    """`rule` names the rule of thumb that put it there, if one did. One that was `given` stays where it is."""

    x: float
    rule: str = ""
    given: bool = False


@dataclass(frozen=True)
class Cutter:
    """A group's bars are ranked: corner bars first, inner layers last. The last ones stop first."""

    design: BeamDesign
    envelope: Envelope
    group: Group

    @property
    def count(self) -> int:
        return self.group.layers.count

    @cached_property
    def d(self) -> float:
        return self.design.beam.h - self.design.web.depths(self.group.layers, self.group.section.face)[0]

    @cached_property
    def ld(self) -> float:
        beam = self.design.beam
        top_cast = self.group.section.face == "top" and anchorage.is_top_cast(beam.materials.code, self.d)
        return anchorage.ld(beam.materials, self.group.layers.largest, top_cast)

    def _first(self, count: int) -> list[int]:
        """How many of the first `count` bars are in each layer."""
        layers = self.group.layers.layers
        before = accumulate((layer.count for layer in layers), initial=0)
        return [min(layer.count, max(0, count - passed)) for layer, passed in zip(layers, before, strict=False)]

    def capacity_of(self, rows: list[list[int]]) -> Array:
        """The moment that parts of the group may be left with: less where they are under the minimum of 9.6.1."""
        web, group = self.design.web, self.group
        least = self.design.beam.least_steel(group.section.face, self.d, group.section.x)
        usable = []
        for row in rows:
            areas = [sum(s.area for s in la.sizes[:count]) for count, la in zip(row, group.layers.layers, strict=True)]
            usable.append(areas if sum(areas) >= least else [0.75 * area for area in areas])
        return strength(web, group.section, group.layers, usable, group.struts).phiMn

    @cached_property
    def capacities(self) -> Array:
        """Of the first 0, 1, 2 ... bars."""
        return self.capacity_of([self._first(count) for count in range(self.count + 1)])

    @cached_property
    def _demand(self) -> tuple[Array, Array]:
        """The stations of the group's reach, and the moment about each."""
        (low, high), x = self.group.section.reach, self.envelope.x
        within = (x >= low - 1e-3) & (x <= high + 1e-3)
        return x[within], with_neighbours(self.envelope.moments(self.group.section.face)[within])

    def needed_until(self, capacity: float, side: int) -> float | None:
        """The last place towards `side` where the moment is more than `capacity`."""
        x, moments = self._demand
        over = x[moments > capacity]
        return float(over[-side]) if len(over) else None

    @cached_property
    def _peaks(self) -> tuple[float, float]:
        """The first and last place of the greatest moment, which in a symmetrical beam has two."""
        section, x = self.group.section, self.envelope.x
        ties = np.isclose(self.envelope.moments(section.face), section.Mu, rtol=1e-9) & (section.Mu > 0)
        places = [section.x, *x[ties & (x > section.reach[0] + 0.01) & (x < section.reach[1] - 0.01)].tolist()]
        return min(places), max(places)

    def earliest(self, kept: int, upto: int, side: int) -> float:
        """The nearest end for the bars ranked from `kept` to `upto`, while the first `kept` go on."""
        x, moments = self._demand
        out, section = -inward(side), self.group.section
        low, high = float(self.capacities[kept]), float(self.capacities[upto])
        extension = placing.cutoff_extension(self.d, self.group.layers.largest)
        ends = [out * self._peaks[side] + (self.ld if section.Mu else 0.0)]
        if (over := moments > low).any():
            developed = ((moments[over] - low) / max(high - low, 1.0)).clip(max=1) * self.ld
            ends.append(float((out * x[over] + np.maximum(developed, extension)).max()))
        if self.design.cautious and (tension := self.needed_until(0.0, side)) is not None:
            ends.append(out * tension + 1)
        return out * max(ends)

    def steps(self, through: int) -> list[int]:
        """The numbers of bars that leave the section symmetrical, from `through` up."""
        counts, passed = {through, self.count}, 0
        for layer in self.group.layers.layers:
            first = max(self.group.through) if not passed else 2
            counts |= {passed + min(first, layer.count), *range(passed + layer.count, passed + first, -2)}
            passed += layer.count
        return sorted(count for count in counts if count >= through)

    def at_least(self, share: float, through: int) -> int:
        """The fewest bars that have `share` of the group's area."""
        layers = self.group.layers
        areas = list(accumulate((size.area for size in layers.sizes), initial=0.0))
        return next(count for count in self.steps(through) if areas[count] >= share * layers.area - 1e-6)


def _outermost(side: int, *ends: End) -> End:
    return max(ends, key=lambda end: -inward(side) * end.x)


def _in_batches(counts: list[int], ends: list[End], side: int) -> list[End]:
    """An end for each bar. `counts` bounds the batches; none stops before a later one."""
    ends = list(accumulate(reversed(ends), lambda a, b: _outermost(side, b, a)))[::-1]
    return [end for end, (low, high) in zip(ends, pairwise(counts), strict=True) for _ in range(high - low)]


def _fraction_name(fraction: float) -> str:
    return f"L/{1 / fraction:.0f}" if abs(1 / fraction - round(1 / fraction)) < 1e-6 else f"{fraction:g}L"


def _bottom_stops(cutter: Cutter, span: Span, side: int, into_support: int) -> tuple[list[int], list[End]]:
    """The first rank of each batch that stops inside the span, and its end."""
    design, problem, count = cutter.design, cutter.design.beam.problem, cutter.count
    face, out, fraction = span.faces[side], -inward(side), problem.practice.rules.bottom_cut_off
    step = problem.practice.rounding.cut_off
    by_rule = End(face - out * round_down(fraction * span.clear, step), _fraction_name(fraction))
    if stops := problem.given.bottom_stop:
        by_rule = End(face - out * stops[design.bottom.index(cutter.group)], given=True)
    is_by_rule = by_rule.given or problem.curtailment == "L/8"
    steps = [kept for kept in cutter.steps(into_support) if kept < count]

    def by_envelope(kept: int, upto: int) -> End:
        room = -out * (cutter.earliest(kept, upto, side) - face)
        return End(face - out * round_down(room, step))

    def others_develop(kept: int) -> bool:
        needed = cutter.needed_until(float(cutter.capacities[kept]), side)
        return needed is None or out * (design.beam.line.end(side) - needed) >= cutter.ld + 4 * problem.cover

    if problem.given.curtail:
        kept = count - problem.given.curtail[design.bottom.index(cutter.group)]
        end = by_rule if is_by_rule else by_envelope(kept, count)
        return ([kept], [end]) if kept < count and out * (face - end.x) > 0 else ([], [])
    if problem.curtailment == "none" or problem.bent:
        return [], []
    steps = [kept for kept in steps if others_develop(kept)]
    if is_by_rule:
        for kept in steps:
            if 2 * kept >= count and out * (by_rule.x - cutter.earliest(kept, count, side)) >= 0:
                return [kept], [by_rule]
        return [], []
    batches = [(kept, by_envelope(kept, upto)) for kept, upto in pairwise([*steps, count])]
    # A bar that would stop just short of the support is simpler run into it.
    worth = [out * (face - end.x) >= cutter.d / 2 for _, end in batches]
    batches = batches[max((index + 1 for index, ok in enumerate(worth) if not ok), default=0) :]
    return [kept for kept, _ in batches], [end for _, end in batches]


def _through_joint(cutter: Cutter, support: Support) -> float:
    """From the near face, for a bar that may not end in a joint (18.8.2.2), nor in a special frame's hinge."""
    beam = cutter.design.beam
    return support.width + (hinge_length(beam) if beam.problem.seismic == "special" else beam.h)


def _out_of_joints(cutter: Cutter, end: End, side: int) -> End:
    """A top bar that crosses a short span goes on through the next joint."""
    beam = cutter.design.beam
    support = beam.line.support_at(end.x)
    if end.given or not (support and is_joint(support) and beam.problem.has_ductile_joints):
        return end
    return End(support.face(1 - side) - inward(side) * _through_joint(cutter, support))


def bottom_ends(cutter: Cutter, side: int) -> list[End]:
    group, line, out = cutter.group, cutter.design.beam.line, -inward(side)
    span = group.section.at
    assert isinstance(span, Span)
    support, far = span.supports[side], End(out * math.inf)
    if span.is_overhang or support is None:
        return [far] * cutter.count
    through = group.through[side]
    share = placing.share_into_support(line.is_simple_end(support))
    into_support = cutter.at_least(
        max(share, share_at_face(cutter.design.web, group, cutter.design.top, side)), through
    )
    firsts, stops = _bottom_stops(cutter, span, side, into_support)
    entering = firsts[0] if firsts else cutter.count
    if line.is_end(support):
        return _in_batches([0, *firsts, cutter.count], [far, *stops], side)
    through = min(through, entering)
    code, step = cutter.design.beam.materials.code, cutter.design.beam.problem.practice.rounding.cut_off
    needed = out * (cutter.earliest(through, entering, side) - span.faces[side])
    if is_joint(support) and near_joints(cutter.design.beam):
        needed = max(needed, cutter.ld, _through_joint(cutter, support))
    embedded = End(span.faces[side] + out * max(placing.support_embedment(code), round_up(needed, step)))
    onward = far if group is cutter.design.bottom[-side] else End(support.x)
    return _in_batches([0, through, *firsts, cutter.count], [onward, embedded, *stops], side)


def top_ends(cutter: Cutter, side: int) -> list[End]:
    design, group, out = cutter.design, cutter.group, -inward(side)
    support, line, problem = group.section.at, design.beam.line, design.beam.problem
    assert isinstance(support, Support)
    span, far = line.beside(support)[side], End(out * math.inf)
    reaches = problem.given.top_reach
    if span is None or (span.is_overhang and problem.curtailment != "envelope" and not reaches):
        return [far] * cutter.count
    face, through, rules = support.face(side), group.through[side], problem.practice.rules
    onward = far if span.is_overhang else End(group.section.reach[side])
    if problem.curtailment == "none" and not reaches:
        through = group.layers.layers[0].count
    third = cutter.count if problem.bent else cutter.at_least(1 / 3, through)
    by_envelope = problem.curtailment == "envelope" and not problem.bent
    counts = cutter.steps(through) if by_envelope else sorted({through, third, cutter.count})
    fraction = rules.top_reach_end if line.is_end(support) else rules.top_reach_interior
    longer = 0.0 if span.is_overhang else max(s.clear for s in line.beside(support) if s and not s.is_overhang)
    reach_needed = reach_past_inflection(cutter.envelope, span, side, cutter.d, group.layers.largest)
    past_inflection = 0.0 if reach_needed is None or not group.section.Mu else reach_needed
    if not span.is_overhang and design.top[design.top.index(group) + out].layers.largest < group.layers.largest:
        # Smaller bars take over at the lap, so these must have done their work by then.
        onward = _outermost(side, onward, End(face + out * past_inflection))
    # Beyond the corner bars, those that run through may find no partner in the next group.
    corners = min(len(design.web.anchors), through)
    unmatched = End(cutter.earliest(corners, through, side))
    ends = [
        onward,
        _outermost(side, onward, unmatched, End(face + out * past_inflection)) if through > corners else onward,
    ]
    if reaches:  # they stop where they are told, however far the others go
        given = End(face + out * reaches[line.supports.index(support)], given=True)
        return [ends[0]] * corners + [ends[1]] * (through - corners) + [given] * (cutter.count - through)
    for kept, upto in pairwise(counts):
        reach = out * (cutter.earliest(kept, upto, side) - face)
        reach = max(reach, past_inflection if kept < third else 0.0)
        step = problem.practice.rounding.cut_off
        if not by_envelope and fraction and fraction * longer >= reach:
            ends.append(End(face + out * round_up(fraction * longer, step)))
        else:
            ends.append(End(face + out * round_up(max(reach, cutter.d), step)))
    return _in_batches([0, corners], ends[:1], side) + _in_batches([corners, *counts], ends[1:], side)


def ends_of(cutter: Cutter) -> list[tuple[End, End]]:
    """Both ends of each bar, by rank. A bar that would stop in or near an end of the member runs to that end."""
    line, found = cutter.design.beam.line, []
    for side in SIDES:
        ends = bottom_ends(cutter, side) if cutter.group.section.face == "bottom" else top_ends(cutter, side)
        ends = [_out_of_joints(cutter, end, side) for end in ends] if cutter.group.section.face == "top" else ends
        near = 2 * cutter.design.beam.problem.cover if any(end.given for end in ends) else cutter.d
        margin = 0.0 if line.end_support(side) else near
        limit = inward(side) * line.spans[-side].faces[side] + margin
        found.append([End(-inward(side) * math.inf) if inward(side) * end.x <= limit else end for end in ends])
    return list(zip(*found, strict=True))
