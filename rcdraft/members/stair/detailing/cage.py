"""A flight's cage: its main bars, the cross bars inside them, and the bars of its footing."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from rcdraft.aci318 import flexure, placing
from rcdraft.cage.intervals import Interval, merged
from rcdraft.cage.model import BarSet, Cage
from rcdraft.members.stair.design import StairDesign
from rcdraft.members.stair.detailing.main_bars import MainBars, spaced_out
from rcdraft.members.stair.detailing.room import Room
from rcdraft.members.stair.problem import Flight
from rcdraft.structure.line import FACES, Face
from rcdraft.units import round_down


def _straight(flight: Flight, within: Interval) -> Interval:
    """The longest round length between two limits."""
    length = round_down(within[1] - within[0], flight.stair.practice.rounding.bar_length)
    return (sum(within) - length) / 2, (sum(within) + length) / 2


def _cross_bars(flight: Flight, design: StairDesign, face: Face, over: Interval, room: Room) -> Iterator[BarSet]:
    """In each straight part of that face that lies `over` a stretch. Those of the upper landing cross all of it."""
    size, cover, risers = design.cross.size, flight.stair.cover, flight.riser_places
    # The tails of crossed bars lie in the far face, so each face has bars of both sizes.
    corners = flight.line(*flight.inside(face, cover + max(design.bottom.size, design.top.size).diameter + size.radius))
    x, z = np.array(corners).T
    parts = [(flight.faces[0], x[1]), (x[1], x[2]), (x[2], flight.faces[1])]
    for index, (low, high) in enumerate(parts):
        low, high = max(low, over[0], flight.faces[0]), min(high, over[1], flight.faces[1])
        if high - low < 2 * cover + size.diameter or (index == 0 and flight.shares_lower):
            continue
        ends = (low, float(np.interp(low, x, z))), (high, float(np.interp(high, x, z)))
        y = _straight(flight, (cover, (flight.spread if index == 2 else flight.width) - cover))
        yield _row(design, ends, y, room, min(design.cross.spacing / 2, (high - low) / 4, 75))
    # Beside the flight, the landing starts at the last riser.
    low, high, level = risers[-1] + flight.notch + cover, min(x[2], flight.faces[1]), corners[-1][1]
    if flight.spread > flight.width and high - low > 2 * cover + size.diameter:
        y = _straight(flight, (cover if face == "top" else flight.width + cover, flight.spread - cover))
        if face == "top":  # they pass over the flight's own, which have turned down
            high = min(high, flight.face("top")[2][0])
        yield _row(design, ((low, level), (high, level)), y, room, min(50, (high - low) / 4))


def _row(design: StairDesign, ends: tuple[Interval, Interval], y: Interval, room: Room, edge: float) -> BarSet:
    size, length = design.cross.size, math.dist(*ends)
    ideal = spaced_out(length, design.cross.spacing, edge)
    if len(ideal) * design.cross.spacing < length:
        ideal = np.linspace(edge, length - edge, len(ideal) + 1).tolist()
    way = (np.array(ends[1]) - ends[0]) / length
    places = np.array(ends[0]) + np.outer(room.along(ends, size, y, ideal), way)
    (x, z), offsets = places[0].tolist(), tuple((dx, 0.0, dz) for dx, dz in (places - places[0]).tolist())
    bars = BarSet("shrinkage", size, ((x, y[0], z), (x, y[1], z)), offsets=offsets, spacing=design.cross.spacing)
    room.add(bars)
    return bars


def _bare_bars(flight: Flight, design: StairDesign, room: Room) -> Iterator[BarSet]:
    """Along the part of the upper landing that no flight's bars reach, and on into its support."""
    bars, cover, m = design.top, flight.stair.cover, flight.stair.materials
    if flight.bare < bars.spacing:
        return
    start, within = flight.riser_places[-1] + flight.notch + cover, (flight.width, flight.width + flight.bare - cover)
    end = start + round_down(flight.ends[1] - cover - start, flight.stair.practice.rounding.bar_length)
    ideal = [flight.width + y for y in spaced_out(flight.bare, bars.spacing, cover + 2 * bars.size.diameter)]
    for z in (flight.rise - flight.waist + cover + bars.size.radius, flight.rise - cover - bars.size.radius):
        bar = BarSet("supporting", bars.size, ((start, 0.0, z), (end, 0.0, z)))
        places = room.across(bar, ideal, placing.clear_spacing(m, bars.size), within) or ideal
        path, offsets = ((start, places[0], z), (end, places[0], z)), tuple((0.0, y - places[0], 0.0) for y in places)
        room.add(found := BarSet("supporting", bars.size, path, offsets=offsets, spacing=bars.spacing))
        yield found


def _footing_bars(flight: Flight, design: StairDesign) -> BarSet:
    m, footing, size = flight.stair.materials, flight.bearings[0], design.bottom.size
    cover = placing.ground_cover(m.code)
    count = max(3, math.ceil(flexure.least_slab_ratio(m) * footing.width * footing.depth / size.area))
    x, z = flight.ends[0] + cover + size.radius, cover + size.radius - footing.depth
    y = _straight(flight, (cover - flight.margin, flight.width + flight.margin - cover))
    offsets = tuple((float(dx), 0.0, 0.0) for dx in np.linspace(0, -2 * x, count))
    return BarSet("distribution", size, ((x, y[0], z), (x, y[1], z)), offsets=offsets)


def detail_flight(flight: Flight, design: StairDesign, others: Sequence[BarSet] = ()) -> Cage:
    """`others` are the bars of its supports and of the next flight, in its own frame."""
    footing = [_footing_bars(flight, design)] if flight.bearings[0].kind == "footing" else []
    room = Room([*others, *footing])
    main = MainBars(flight, design, room)
    sets = [*main.bottom(), *main.top()]
    # Top cross bars go only where there are top bars to tie them to, and not over the tails in the far face.
    near_top = shapely.LineString(flight.face("top")).buffer(flight.waist / 2)
    parts = (shapely.LineString(bars.line[:, ::2]) & near_top for bars in sets if bars.role == "top")
    tops = merged([(part.bounds[0], part.bounds[2]) for part in parts if not part.is_empty])
    sets += _bare_bars(flight, design, room)
    for face in FACES:
        stretches = tops if face == "top" else [flight.faces]
        sets += [bars for over in stretches for bars in _cross_bars(flight, design, face, over, room)]
    return Cage(flight.solids, (*sets, *footing))
