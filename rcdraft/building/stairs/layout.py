"""The flights and landing beams of a well, among members that have sizes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from rcdraft.building.stairs.steps import Steps, steps_to_try
from rcdraft.building.stairs.wells import Well, floor_below
from rcdraft.cage.model import Placement
from rcdraft.errors import InputError, refuse
from rcdraft.members.stair.problem import Bearing, Flight, Stair
from rcdraft.project.reader import Project
from rcdraft.structure.line import inward
from rcdraft.structure.sized_floor import Size, SizedFloor
from rcdraft.units import round_down, round_up

_SPAN_OVER_DEPTH = 10  # of a landing beam
_LANDINGS = (48, 1200), (36, 900)  # in inches and in millimetres


@dataclass(frozen=True)
class Seat:
    """What a flight rests on, with its centre `at` a distance from the well's first line.

    `level` is the floor whose beam or wall it is, at the well's `far` end or its near one; none for other seats.
    """

    bearing: Bearing
    at: float
    level: int | None = None
    far: bool = False

    @property
    def face(self) -> float:
        return self.at + self.bearing.width / 2 * (-1 if self.far else 1)


@dataclass(frozen=True)
class LaidFlight:
    """In the storey under `level`. Its frame has its origin at `origin`, after `turns` quarter turns."""

    flight: Flight
    level: int
    seats: tuple[Seat, Seat]
    origin: tuple[float, float, float]
    turns: int
    first: int

    @property
    def moves(self) -> tuple[Placement, ...]:
        return *(Placement(turned=True),) * self.turns, Placement(self.origin)

    def across(self, width: float) -> Size:
        """The grid's coordinates of that much of the flight and its landing, from its outer side."""
        at = self.origin[1 - self.turns % 2]
        low, high = sorted((at, at + width * (1 if self.turns in (0, 3) else -1)))
        return low, high


@dataclass(frozen=True, eq=False)
class LaidStair:
    """`flights` go from the lowest up. `sides` are the faces between which they lie."""

    well: Well
    stair: Stair
    flights: tuple[LaidFlight, ...]
    sides: Size

    def in_storey(self, level: int) -> list[LaidFlight]:
        return [laid for laid in self.flights if laid.level == level]


class _Layout:
    def __init__(self, project: Project, well: Well, sized: Sequence[SizedFloor]) -> None:
        self.well, self.sized, self.floors, self.units = well, sized, [one.floor for one in sized], project.units
        self.stair, self.grid, self.step = (
            Stair.of(project, project.file.stair[well.table]),
            sized[0].floor.grid,
            self.units.pick(1, 25),
        )
        self.origin = self.grid.lines[1 - well.end(False)[0].axis][well.end(False)[0].line]
        self.sides = self._side(0), self._side(1)
        self.clear = self.sides[1] - self.sides[0]

    def _side(self, side: int) -> float:
        """The innermost face of the beams and walls along that side, and of any column between its ends."""
        across, way = 1 - self.well.axis, inward(side)
        edges = self.well.bay.side(across, side)
        line = self.grid.lines[across][edges[0].line]
        faces = [line]
        for sized in self.sized[max(0, self.well.levels[0] - 1) : self.well.levels[-1] + 1]:
            faces += [sized.floor.centre_line(edge) + way * sized.width(edge) / 2 for edge in edges]
            faces += [line + way * sized.floor.walls[e].thickness / 2 for e in edges if e in sized.floor.walls]
            for node in (edge.nodes[0] for edge in edges[1:] if edge.nodes[0] in sized.columns):
                faces.append(line + sized.offsets.get(node, (0.0, 0.0))[across] + way * sized.columns[node][across] / 2)
        return way * max(way * face for face in faces)

    def _floor_seat(self, level: int, far: bool) -> Seat:
        sized, edges = self.sized[level], self.well.end(far)
        edge = min(edges, key=sized.width)
        depths = [sized.beams[sized.floor.beams[one]][1] for one in edges if one in sized.floor.beams]
        bearing = Bearing("beam", sized.width(edge), min(depths)) if depths else Bearing("wall", sized.width(edge))
        return Seat(bearing, (sized.floor.centre_line(edge) - self.origin) * self.well.way, level, far)

    def _far_seat(self, level: int, waist: float) -> Seat:
        seat = self._floor_seat(level, far=True)
        if not self.well.has_landing_beam(self.floors[level]):
            return seat
        step, units = self.stair.practice.rounding.beam_size, self.units
        width = min(max(seat.bearing.width, units.pick(9, 230)), units.pick(12, 300))
        depth = round_up(max(waist + units.pick(6, 150), self.clear / _SPAN_OVER_DEPTH, units.pick(14, 350)), step)
        return Seat(Bearing("beam", width, depth), seat.at, None, far=True)

    def _footing(self, first_riser: float, riser: float, going: float, waist: float) -> Seat:
        """It reaches forward to where the soffit has risen clear of the ground floor."""
        step, behind = self.stair.practice.rounding.footing_size, self.units.pick(10, 250)
        ahead = round_up(waist * (riser**2 + going**2) ** 0.5 / riser, step)
        depth = round_up(max(self.units.pick(16, 400), waist + self.units.pick(8, 200)), step)
        return Seat(Bearing("footing", behind + ahead, depth), first_riser + (ahead - behind) / 2)

    def _too_small(self, what: str, has: float, needs: float, why: str) -> InputError:
        show, table = self.units.show, self.stair.table
        sizes = f"{show(has)} {what} between the faces of its supports, and needs {show(round_up(needs, self.step))}"
        return refuse(f"the well {table.over} of {table.name} is {sizes} for {why}", "stair", self.well.table, "over")

    def _width(self) -> float:
        given, gap = self.stair.table.width, self.units.pick(4, 100)
        flights, least = 1 + self.well.dog_leg, given or self.units.pick(30, 750)
        if self.clear < flights * least - 1e-6:
            why = f"{('a flight', 'two flights')[flights - 1]} of {self.units.show(least)}"
            raise self._too_small("wide", self.clear, flights * least, why)
        usual = (self.clear - gap) / 2 if self.well.dog_leg else self.clear
        return given or max(least, round_down(usual, self.step))

    def _fit(self, width: float, near: float, far: float, waist: float) -> tuple[Steps, float]:
        """The steps, and where the first riser is. A floor that the well opens on serves as a landing."""
        well, levels = self.well, [self.floors[level] for level in self.well.levels]
        heights = [floor.height for floor in levels]
        # A landing is as long as the flight is wide, if the well allows it.
        lengths = (min(width, self.units.pick(*usual)) for usual in _LANDINGS)
        starts = [floor for level in well.levels if (floor := floor_below(self.floors, level))]
        has_slab = all(well.opens_on_slab(floor, False) for floor in (*starts, *levels * well.dog_leg))
        arrives_on_slab = not well.dog_leg and all(well.opens_on_slab(floor, True) for floor in levels)
        options = []
        for full, steps in product(lengths, steps_to_try(self.stair, heights, 1 + well.dog_leg, waist)):
            before = max(full * (not has_slab), steps.stub * bool(starts or well.dog_leg))
            after = max(full * (not arrives_on_slab), steps.stub)
            options.append((before + steps.run + after, steps))
            if (spare := far - near - steps.run) >= before + after - 1e-6:
                landing = round_down(min(spare - after, spare / 2) + near, self.step) - near
                return steps, near + max(before, landing)
        needs, steps = min(options, key=lambda option: option[0])
        why = f"{max(steps.risers)} risers, goings of {self.units.show(steps.going)} and its landings"
        raise self._too_small(
            "long", far - near, needs, why + ": lengthen it" + ', or make it a "dog-leg"' * (not well.dog_leg)
        )

    def _laid(self, flight: Flight, level: int, seats: tuple[Seat, Seat], z: float, first: int) -> LaidFlight:
        well, returns = self.well, first > 1
        turns = (well.axis + 2 * (well.start ^ returns)) % 4
        along, across = self.origin + well.way * seats[0].at, self.sides[turns in (1, 2)]
        x, y = (across, along) if well.axis else (along, across)
        return LaidFlight(flight, level, seats, (x, y, z), turns, first)

    def _storey(self, level: int, count: int, shape: Flight, start: float) -> Iterator[LaidFlight]:
        """`shape` has what all the flights share, and `start` is the place of the first riser."""
        well, floor, going, width = self.well, self.floors[level], shape.going, shape.width
        riser, half, up = floor.height / count, self.clear / 2, (count + 1) // 2 if well.dog_leg else count
        if up * riser > self.units.pick(144, 3660):
            problem = f"a flight would climb {self.units.show(up * riser)} to level {floor.name} without a landing"
            raise refuse(
                f"{problem}, and may climb {self.units.show(self.units.pick(144, 3660))}", "stair", well.table, "kind"
            )
        on_floor, far, turn = (
            floor_below(self.floors, level),
            self._far_seat(level, shape.waist),
            start + (up - 1) * going,
        )
        low = self._floor_seat(level - 1, False) if on_floor else self._footing(start, riser, going, shape.waist)
        shares = well.dog_leg and level - 1 in well.levels
        flight = replace(
            shape, risers=up, riser=riser, landings=(start - low.at, far.at - turn),
            bearings=(low.bearing, far.bearing),
            carried=(half if shares else width, half if well.dog_leg else width), shares_lower=shares,
        )  # fmt: skip
        yield self._laid(flight, level, (low, far), floor.z - floor.height, 1)
        if not well.dog_leg:
            return
        top, goes_on, notch = self._floor_seat(level, False), level + 1 in well.levels, (2 * up - count) * going
        flight = replace(
            flight, risers=count - up, landings=(far.at - turn, start + notch - top.at),
            bearings=(far.bearing, top.bearing), carried=(half, half if goes_on else self.clear),
            bare=self.clear - width * (1 + goes_on), shares_lower=True, notch=notch,
        )  # fmt: skip
        yield self._laid(flight, level, (far, top), floor.z - floor.height + up * riser, up + 1)

    def laid(self) -> LaidStair:
        well, width = self.well, self._width()
        nears = [self._floor_seat(level, False) for level in {*well.levels, max(0, well.levels[0] - 1)}]
        fars = [self._far_seat(level, 0.0) for level in well.levels]
        near, far = max(seat.face for seat in nears), min(seat.face for seat in fars)
        waist = self.stair.first_waist(max(seat.at for seat in fars) - min(seat.at for seat in nears))
        steps, start = self._fit(width, near, far, waist)
        spread, bearing = self.clear if well.dog_leg else width, nears[0].bearing
        shape = Flight(
            self.stair, 0, 0.0, steps.going, waist, width, (0.0, 0.0), (bearing, bearing), spread, (width, width),
            bare=max(0.0, spread - 2 * width),
        )  # fmt: skip
        storeys = zip(well.levels, steps.risers, strict=True)
        flights = tuple(laid for level, count in storeys for laid in self._storey(level, count, shape, start))
        return LaidStair(well, self.stair, flights, self.sides)


def lay_out(project: Project, well: Well, sized: Sequence[SizedFloor]) -> LaidStair:
    """Raises InputError."""
    return _Layout(project, well, sized).laid()
