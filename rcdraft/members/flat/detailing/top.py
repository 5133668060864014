"""A deck's top bars: a group in each strip over each support, and more in the bands over the columns."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from rcdraft.aci318 import flat_slabs, flexure, placing
from rcdraft.cage.model import Array
from rcdraft.members.flat.actions.deck import DeckActions
from rcdraft.members.flat.actions.envelope import StripActions
from rcdraft.members.flat.actions.transfer import TransferBand, open_faces
from rcdraft.members.flat.design import EASY_TOP, NUDGE, widest_spacing
from rcdraft.members.flat.detailing.added import close_gaps, make_up
from rcdraft.members.flat.detailing.lanes import EVERYWHERE, Group, Lanes
from rcdraft.members.flat.problem.strips import Strip, sections_of, whole_strips
from rcdraft.members.flat.steel import ADDED, STRIP, TOPPING, TRIMMER, anchorages, is_top_cast, needed_steel
from rcdraft.rebar import BarSize
from rcdraft.structure.opening import Stretch
from rcdraft.units import round_up

_WORTH_A_GAP = 400.0
_SHORT_SPAN = 0.65  # of the longest: over a shorter one, the bars of its two supports are one
_CLOSEST = 4.5  # diameters, centre to centre
_CROWDED_BAND = 0.7  # of the easy pitch


@dataclass(frozen=True)
class _Zone:
    """The top bars over one support: the steel that they need for each mm of width, and where they must reach.

    `lines` are the first and last grid lines that they pass over, from which they are set out.
    """

    intensity: float
    in_the_band: float
    along: Stretch
    lines: Stretch
    at: Array
    needed: Array


class TopLayer:
    def __init__(self, lanes: Lanes, actions: DeckActions, axis: int, bands: Sequence[TransferBand]) -> None:
        self.lanes, self.actions, self.axis, self.deck, self.choice = lanes, actions, axis, lanes.deck, lanes.choice
        self.bands, self.d = [band for band in bands if band.axis == axis], lanes.choice.depth("top", axis)

    def _needed(self, own: StripActions) -> Array:
        return needed_steel(self.deck.materials, own.sections, "top", self.d, own.moments["top"])

    def _in_band(self, band: TransferBand) -> Array:
        needed = needed_steel(self.deck.materials, band.sections, "top", self.d, np.full(len(band.at), band.Mu))
        return np.maximum(needed, band.least)

    def _by_the_figure(self, strip: Strip, number: int, longer: bool) -> Stretch:
        """Past the last support, they run to the edge."""
        hold, deck = strip.holds[number], self.deck
        d, has_drop = deck.h + deck.drop_depth(hold.node) - deck.cover, hold.node in deck.drops
        reach = flat_slabs.top_extensions(
            deck.materials.code, strip.clear_span(number), d, strip.kind == "column", has_drop
        )
        low, high = hold.faces[0] - reach[not longer], hold.faces[1] + reach[not longer]
        return low if number else EVERYWHERE[0], high if number < len(strip.holds) - 1 else EVERYWHERE[1]

    def _zones(self, whole: tuple[Strip, ...]) -> Iterator[_Zone]:
        deck, axis, parts = self.deck, self.axis, [self.actions.strips[strip] for strip in whole]
        lines = sorted({deck.floor.grid.point(hold.node)[axis] for strip in whole for hold in strip.holds})
        at = np.concatenate([own.at for own in parts])
        needed = np.concatenate([self._needed(own) / own.sections.width.clip(1.0) for own in parts])
        lines, least = lines or [deck.footprint.extent(axis)[0]], flexure.least_slab_ratio(deck.materials)
        for index, line in enumerate(lines):
            own = (np.abs(at[:, None] - lines).argmin(axis=1) == index) & (needed > 0)
            intensity, in_the_band, ends = float(needed[own].max(initial=0.0)), 0.0, list[float]()
            for strip in whole:
                for number, hold in enumerate(strip.holds):
                    faces = open_faces(deck, axis, hold.faces, strip.across)
                    if deck.floor.grid.point(hold.node)[axis] == line and len(faces):
                        sections = sections_of(deck, axis, strip.across, faces)
                        intensity = max(intensity, least * float((sections.gross / sections.width).max()))
                        ends += self._by_the_figure(strip, number, longer=True)
                        for band in (band for band in self.bands if band.node == hold.node and strip.kind == "column"):
                            in_the_band = float((self._in_band(band) / band.sections.width).max())
            if ends := ends or at[own].tolist():
                yield _Zone(
                    max(intensity, least * deck.bodies[0].flange),
                    in_the_band,
                    (min(ends), max(ends)),
                    (line, line),
                    at[own],
                    needed[own],
                )

    def _size(self, zone: _Zone) -> BarSize:
        light, need = self.choice.light[self.axis], max(zone.intensity, _CROWDED_BAND * zone.in_the_band)
        return light if light.area >= EASY_TOP * need else self.choice.heavy[self.axis]

    def _run_on(self, size: BarSize) -> tuple[float, float]:
        """Past where a bar is no longer needed, and past where all of it is."""
        deck = self.deck
        ld = anchorages(deck.materials, size, is_top_cast(deck, "top"), deck.cover, 3 * size.diameter + 1)[0]
        return placing.cutoff_extension(deck.h - deck.cover, size), ld

    def _set_out(self, along: Stretch, lines: Stretch) -> Stretch:
        step = self.deck.practice.rounding.cut_off
        return lines[0] - round_up(lines[0] - along[0], step), lines[1] + round_up(along[1] - lines[1], step)

    def _reaching(self, zone: _Zone) -> _Zone:
        """As far as the envelope needs."""
        onward, ld = self._run_on(self._size(zone))
        past = np.maximum(onward, ld * zone.needed / zone.intensity)
        low, high = (zone.at - past).min(initial=zone.along[0]), (zone.at + past).max(initial=zone.along[1])
        return replace(zone, along=self._set_out((float(low), float(high)), zone.lines))

    def _joined(self, zones: Sequence[_Zone]) -> list[_Zone]:
        longest, found = max(np.diff([zone.lines[0] for zone in zones]), default=0.0), list[_Zone]()
        for zone in zones:
            last = found[-1] if found else None
            if (
                last
                and zone.along[0] < last.along[1] + _WORTH_A_GAP
                and zone.lines[0] - last.lines[1] < _SHORT_SPAN * longest
            ):
                needs = max(last.intensity, zone.intensity), max(last.in_the_band, zone.in_the_band)
                along = min(last.along[0], zone.along[0]), max(last.along[1], zone.along[1])
                at, needed = np.append(last.at, zone.at), np.append(last.needed, zone.needed)
                zone = self._reaching(_Zone(*needs, along, (last.lines[0], zone.lines[1]), at, needed))
                found.pop()
            found.append(zone)
        return found

    def _in_the_topping(self) -> float:
        """The steel that a waffle's mesh gives for each mm of width."""
        mesh = (one for one in self.lanes.groups if (one.rule, one.axis) == (TOPPING, self.axis))
        return next((one.size.area / one.spacing for one in mesh), 0.0)

    def _lay_group(self, whole: tuple[Strip, ...], zone: _Zone) -> None:
        """Evenly, across as much of the strip as has concrete over the support."""
        deck, size, low, high = self.deck, self._size(zone), whole[0].across[0], whole[-1].across[1]
        group = Group("top", self.axis, STRIP, size, zone.along, whole[0].across)
        runs = deck.outer_footprint.runs(1 - self.axis, (zone.lines[0] - 1, zone.lines[1] + 1), whole=False)
        if not (runs := [run for run in runs if run[0] < high and low < run[1]]):
            return
        margins, width = self.lanes.margins(group), min(high, runs[-1][1]) - max(low, runs[0][0])
        needed = max(zone.intensity - self._in_the_topping(), 0.1 * zone.intensity)
        pitch = max(min(size.area / needed, widest_spacing(deck)), _CLOSEST * size.diameter)
        if self.choice.given_top:
            pitch = self.choice.given_top[self.axis].spacing
        count = math.ceil(width / pitch - 1e-6)
        first, last = (
            max(low + width / count / 2, runs[0][0] + margins[0]),
            min(high - width / count / 2, runs[-1][1] - margins[1]),
        )
        if count > 1 and (last - first) / (count - 1) > pitch + 1e-6:
            count += 1
        places = np.linspace(first, max(first, last), count).tolist()
        group = replace(group, spacing=round((last - first) / (count - 1), 3) if count > 1 and last > first else 0.0)
        for at in places:
            self.lanes.lay(group, at, max(pitch / 2, 2 * NUDGE), (low, high))
        if not self.choice.given_top:
            close_gaps(self.lanes, group)
            for strip in whole:
                self._make_up_least(strip, group, zone.lines)

    def _make_up_least(self, strip: Strip, group: Group, lines: Stretch) -> None:
        """8.6.1.1, in each half of a middle strip, and beside openings."""
        deck, axis = self.deck, self.axis
        for hold in (one for one in strip.holds if lines[0] <= deck.floor.grid.point(one.node)[axis] <= lines[1]):
            faces = open_faces(deck, axis, hold.faces, strip.across)
            least = flexure.least_slab_ratio(deck.materials) * sections_of(deck, axis, strip.across, faces).gross
            make_up(self.lanes, "top", axis, strip.across, faces, least, lambda _: group, developed=False)

    def added(self, strip: Strip, at: float) -> Group:
        """They are as long as the shorter bars of the figure, and are developed at the place."""
        axis, middles = self.axis, np.array([hold.middle for hold in strip.holds] or [at])
        number = int(np.abs(middles - at).argmin())
        beside = (
            g
            for g in self.lanes.groups
            if (g.face, g.axis, g.rule) == ("top", axis, STRIP) and g.along[0] < at < g.along[1]
        )
        size = next((g.size for g in beside if g.key == strip.across), self.choice.light[axis])
        low, high = self._by_the_figure(strip, number, longer=False) if strip.holds else (at, at)
        line, past = (
            self.deck.floor.grid.point(strip.holds[number].node)[axis] if strip.holds else at,
            max(self._run_on(size)),
        )
        along = self._set_out((min(low, at - past), max(high, at + past)), (line, line))
        return Group("top", axis, ADDED, size, along, (strip.line, strip.side))

    def lay(self) -> None:
        lanes, deck, axis, strips = self.lanes, self.deck, self.axis, self.actions.along(self.axis)
        for whole in whole_strips(strips):
            for zone in self._joined([self._reaching(zone) for zone in self._zones(whole)]):
                self._lay_group(whole, zone)
        if self.choice.given_top:
            return
        for band in self.bands:
            added = partial(self.added, self.actions.column_strip(band.node, axis))
            make_up(
                lanes,
                "top",
                axis,
                band.across,
                band.at,
                self._in_band(band),
                added,
                deck.sized.column_centre(band.node)[1 - axis],
            )
        for own in map(self.actions.strips.__getitem__, strips):
            strip, added = own.strip, partial(self.added, own.strip)
            make_up(lanes, "top", axis, strip.across, own.at, self._needed(own), added)
            # A trimmer may be shorter than the figure asks, and so is not counted on at a support.
            layer, faces = lanes.layer("top", axis).near(strip.across), [face for h in strip.holds for face in h.faces]
            is_trimmer = np.array([one.rule == TRIMMER for one in layer.pieces], bool)
            if faces and is_trimmer.any():
                nearest = np.abs(own.at[:, None] - faces).argmin(axis=0)
                at, needed = own.at[nearest], self._needed(own)[nearest]
                trimmers = (layer.crossing(at) & is_trimmer) @ layer.within(strip.across) * (needed > 0)
                make_up(lanes, "top", axis, strip.across, at, needed + trimmers, added, developed=False)
