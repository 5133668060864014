"""The lanes that a column's bars and cross-ties leave for the bars of a frame's beams, whose hooks must miss both."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from rcdraft.aci318 import anchorage, column, placing
from rcdraft.aci318.code import Materials
from rcdraft.cage.clearance import first_clear, last_clear
from rcdraft.cage.intervals import Interval, merged
from rcdraft.members.column.design.layout import Layout
from rcdraft.structure.profile import Pair

_TO_THE_CORNER = 30.0  # from a beam's cover to the centre of its corner bar
_WIDTH_FOR_A_BAR, _MOST_WANTED = 95.0, 4
_NARROWED = 12.0, 30.0, 45.0  # a beam whose corner bars must stand in by more than each of these is that much worse
_COST_OF_A_BAR, _COST_OF_AN_OBSTRUCTION = 4, 2  # for each bar that is lacking; for anything among the beam's bars
_OUTSIDE_THE_CORNER = 20.0  # from a beam's cover to its corner bar, at least
_BESIDE_A_LAP = 1.85  # diameters that a bar and the cranked corner bar next to it take of their pitch
_SMALL_BAR = 12.0
_WIDE, _BARS = 330.0, (20.0, 25.4)  # the usual diameter in a beam that is narrower than this, and in a wider one


def leg_side(at: float, outwards: bool) -> int:
    """The side of its bar on which a cross-tie's leg lies. Those of a face mirror each other, as a beam's bars do."""
    return 1 if abs(at) < 1e-6 or (at > 0) == outwards else -1


def _taken(m: Materials, layout: Layout, axis: int, offset: float, outwards: bool) -> list[Interval]:
    """Across a beam along that axis, mirrored about its centre."""
    aside = (anchorage.hoop_bend_diameter(layout.tie) + layout.tie.diameter) / 2
    ties = layout.cross_ties(1 - axis, placing.unsupported_bar_distance(m.code))
    things = [(place.at[1 - axis], place.size.radius) for place in layout.places]
    things += [(at + leg_side(at, outwards) * aside, layout.tie.radius) for at in ties]
    return merged((way * (at - offset) - r, way * (at - offset) + r) for at, r in things for way in (-1, 1))


def _between(corner: float, bar: float, pitch: float, taken: Sequence[Interval]) -> int:
    """The most bars between the corner bars: in pairs, with or without one in the middle."""

    def pairs(start: float) -> int:
        y = first_clear(start - bar / 2, bar, taken) + bar / 2
        return 1 + pairs(y + pitch) if y <= corner - pitch else 0

    has_middle = corner >= pitch and first_clear(-bar / 2, bar, taken) == -bar / 2
    return max(2 * pairs(pitch / 2), (1 + 2 * pairs(pitch)) * has_middle)


def _cost(m: Materials, layout: Layout, axis: int, beam: Pair, outwards: bool) -> int:
    (width, offset), bar = beam, _BARS[beam[0] >= _WIDE]
    taken, opening = _taken(m, layout, axis, offset, outwards), layout.opening(axis) - offset
    wanted = min(width / 2 - layout.cover - _TO_THE_CORNER, opening - bar / 2)
    corner = last_clear(wanted - bar / 2, bar, taken) + bar / 2
    count = 2 + _between(corner, bar, bar + max(bar, m.code.length(1, 25), 4 / 3 * m.aggregate), taken)
    lacking = max(0, min(_MOST_WANTED, int(width / _WIDTH_FOR_A_BAR)) - count)
    # The next column along the beam may have its bars elsewhere, and the beam's must miss both.
    is_obstructed = any(low < wanted and -wanted < high for low, high in taken)
    narrowed = sum(wanted - corner > limit for limit in _NARROWED)
    return _COST_OF_A_BAR * lacking**2 + narrowed**2 + _COST_OF_AN_OBSTRUCTION * is_obstructed


def shuts_out_a_beam(m: Materials, layout: Layout, beams: tuple[Pair, ...]) -> bool:
    """Whether a beam's two corner bars have no way in: as a thin one's, at a face with a cross-tie in its middle."""

    def is_shut(axis: int, width: float, offset: float, outwards: bool) -> bool:
        wanted = width / 2 - layout.cover - _TO_THE_CORNER
        return last_clear(wanted - _SMALL_BAR / 2, _SMALL_BAR, _taken(m, layout, axis, offset, outwards)) < _SMALL_BAR

    return any(
        all(is_shut(axis, width, offset, outwards) for outwards in (False, True))
        for axis, (width, offset) in enumerate(beams)
        if width
    )


def astride_beams(m: Materials, layout: Layout, beams: tuple[Pair, ...]) -> Layout:
    """With the inner bars of each face of four moved apart for a beam's to pass between them, where there is room."""
    found, bar = [0.0, 0.0], layout.largest
    for axis, (width, offset) in enumerate(beams):
        at = width / 2 + offset - layout.cover - _OUTSIDE_THE_CORNER + bar.radius
        if width and not layout.profile.round and layout.counts[1 - axis] == 4:
            pitch = layout.face_pitch(1 - axis)
            has_room = 1.5 * pitch - at >= _BESIDE_A_LAP * bar.diameter + column.clear_spacing(m, bar)
            found[1 - axis] = at * (has_room and at > pitch / 2)
    return replace(layout, astride=(found[0], found[1])) if any(found) else layout


@lru_cache(maxsize=8192)
def best_lanes(m: Materials, layout: Layout, beams: tuple[Pair, ...]) -> tuple[tuple[int, bool], ...]:
    """For the beams along x and along y, each a width and an offset: how poor their lanes are, and whether the legs of
    the cross-ties that run with them had better lie outwards of their bars.
    """
    return tuple(
        min((_cost(m, layout, axis, beam, outwards), outwards) for outwards in (False, True)) if beam[0] else (0, False)
        for axis, beam in enumerate(beams)
    )
