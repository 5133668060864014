"""The critical sections round a head, and the stress on each (8.4.4.2, 22.6.4)."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product

import numpy as np
import shapely
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from rcdraft.aci318 import punching, two_way
from rcdraft.aci318.footing import punching_stress, shear_share
from rcdraft.aci318.punching import Kind
from rcdraft.aci318.shear import PHI_SHEAR, size_effect
from rcdraft.analysis.perimeter import Perimeter, length_of, shadow_of, sides_of
from rcdraft.cage.model import Array
from rcdraft.members.head.problem import Head, HeadCase, Rail
from rcdraft.structure.floor import PANEL_SIDES
from rcdraft.structure.holes import shape_of
from rcdraft.structure.line import inward
from rcdraft.structure.profile import Pair

_HAIR = 0.01
_FAR = 1e5
_ROOM_FOR_RAILS = 1.25  # times d, beyond a face
_SLIGHT_LOSS = 0.25  # of a side, to openings: it does not make an inner column an edge column


@dataclass(frozen=True)
class Stressed:
    """One case on one section. `Msc` is about its centroid, and so is the corner `at` which `vu` is found."""

    case: HeadCase
    Vu: float
    Msc: Pair
    vu: float
    at: Pair


@dataclass(frozen=True, eq=False)
class Section:
    """Round the area `inside`. It reaches `spans` along x and y, and has `sides` for alpha_s. Openings took `lost`."""

    perimeter: Perimeter
    inside: BaseGeometry
    spans: Pair
    sides: int
    d: float
    beta: float
    lost: float
    stressed: tuple[Stressed, ...]
    on_ribs: bool = False

    @property
    def gamma_v(self) -> Pair:
        return shear_share(*self.spans), shear_share(*self.spans[::-1])

    @property
    def worst(self) -> Stressed:
        return max(self.stressed, key=lambda one: one.vu)

    @property
    def vuv(self) -> float:
        """Without moment."""
        return max(abs(one.Vu) for one in self.stressed) / self.perimeter.area

    def vc(self, head: Head, kind: Kind | None = None, sized: bool = True) -> float:
        """Of the concrete, alone or with that kind of reinforcement; and with the size effect, if it is `sized`."""
        m = head.materials
        most = punching.outer_vc(m, True) if self.on_ribs else m.code.capped_root(m.fc, *punching.vc_coefficients(kind))
        by_shape = punching_stress(m, self.beta, self.perimeter.bo, self.d, self.sides)
        return min(most, by_shape) * (size_effect(m, self.d) if sized else 1.0)

    def ratio(self, head: Head) -> float:
        return self.worst.vu / (PHI_SHEAR * self.vc(head))

    def is_crossed_by(self, head: Head, rail: Rail) -> bool:
        return bool(shapely.LineString([rail.at(head, 0.0), rail.at(head, self.d)]).intersects(self._lines))

    @cached_property
    def _lines(self) -> BaseGeometry:
        return shapely.MultiLineString(list(self.perimeter.sides))


def beyond_face(head: Head, axis: int, side: int) -> BaseGeometry:
    ends = [(-_FAR + at, _FAR + at) for at in head.centre]
    face = head.loaded[axis][side]
    ends[axis] = (face, ends[axis][1]) if side else (ends[axis][0], face)
    return shape_of((ends[0], ends[1]))


def shadows(head: Head, zone: BaseGeometry) -> BaseGeometry:
    """22.6.4.3: of the openings near the column, and of any other that lies in or against the `zone`."""
    code, loaded, found = head.materials.code, shape_of(head.loaded), []
    strips = head.column_strips if head.column_strips and not code.since_2019 else ()
    for area in head.openings:
        void, reach = shape_of(area), two_way.reach_of_openings(code, head.h_at_column)
        in_strip = any(area[axis][0] < high and low < area[axis][1] for axis, (low, high) in enumerate(strips))
        if in_strip or void.dwithin(loaded, reach) or void.dwithin(zone, head.d):
            found.append(shadow_of(void, head.centre))
    return shapely.union_all(found)


@lru_cache(maxsize=64)
def _slab(head: Head) -> BaseGeometry:
    """Where a perimeter counts: not on an edge, nor alongside a wall."""
    near = head.outline.buffer(-_HAIR, join_style="mitre")
    return near.difference(shapely.union_all([beyond_face(head, *side) for side in head.walled_sides]))


def _run_out(head: Head, zone: BaseGeometry) -> Iterator[BaseGeometry]:
    """22.6.4.1: the zone itself, and then drawn out to each edge or pair of edges that is near."""
    near = [[s for s in (0, 1) if head.overhang(axis, s) < zone.length / 2] for axis in (0, 1)]
    for opened in product(*([None, *sides] for sides in near)):
        drawn = zone
        for axis, side in enumerate(opened):
            if side is not None:
                shift = -inward(side) * head.overhang(axis, side) * np.eye(2)[axis]
                drawn = shapely.GeometryCollection([drawn, translate(drawn, *shift)]).convex_hull
        # One that runs right across the slab is a section for one-way shear.
        if drawn is zone or len({axis for axis, _ in _ways(sides_of(drawn.boundary & _slab(head)))}) == 2:
            yield drawn


def _stressed(head: Head, perimeter: Perimeter, inside: BaseGeometry, shares: Array) -> Iterator[Stressed]:
    """A wall takes moment in its own plane, and so does not pass any through its end."""
    centre, middle = np.array(head.centre), shapely.get_coordinates(inside.centroid)[0]
    for case in head.cases:
        relief = case.pressure * inside.area
        Vu = case.Vu - relief
        Msc = (case.moments - relief * (middle - centre) - Vu * (perimeter.centroid - centre)) * (not head.is_wall)
        stresses = np.abs(perimeter.stresses(Vu, shares * Msc))
        x, y = perimeter.corners[stresses.argmax()].tolist()
        yield Stressed(case, Vu, (float(Msc[0]), float(Msc[1])), float(stresses.max()), (x, y))


def _ways(sides: Array) -> set[tuple[int, bool]]:
    """Which of the four ways a perimeter runs: along which axis, and whether forwards."""
    runs = sides[:, 1] - sides[:, 0]
    square = runs[np.abs(runs).min(axis=1) < 0.2 * np.abs(runs).max(axis=1)]
    return {(int(np.abs(run).argmax()), bool(run.sum() > 0)) for run in square}


def _section(head: Head, zone: BaseGeometry, shaded: BaseGeometry, beta: float) -> Section | None:
    ring = zone.boundary.intersection(_slab(head))
    whole, counted = sides_of(ring), ring.difference(shaded)
    thick = shape_of(head.thickening) if head.thickening else zone.envelope.buffer(1.0)
    deep, thin = sides_of(counted.intersection(thick)), sides_of(counted.difference(thick))
    if not len(deep) + len(thin):
        return None
    depths = np.repeat([head.d_at_column, head.d * head.rib_share], [len(deep), len(thin)])
    perimeter, (b1, b2) = Perimeter(np.concatenate([deep, thin]), depths), np.ptp(whole, axis=(0, 1)).clip(1.0).tolist()
    sides = max(2, math.ceil(len(_ways(whole)) * perimeter.bo / length_of(whole) - _SLIGHT_LOSS))
    inside = zone.intersection(_slab(head)).difference(shapely.union_all(list(map(shape_of, head.openings))))
    stressed = tuple(_stressed(head, perimeter, inside, np.array([shear_share(b1, b2), shear_share(b2, b1)])))
    d, lost = head.d_at_column if len(deep) else head.d, length_of(whole) - perimeter.bo
    return Section(perimeter, inside, (b1, b2), sides, d, beta, lost, stressed, bool(head.solid) and not len(deep))


def sections_round(head: Head, area: BaseGeometry, d: float) -> tuple[Section, ...]:
    """At d/2 from an area, and each that is made shorter by running out to an edge."""
    zone: BaseGeometry = area.buffer(d / 2, join_style="mitre")
    x0, y0, x1, y1 = area.intersection(head.outline).bounds
    zone = zone.intersection(shape_of(head.within)) if head.within else zone
    shaded, beta = shadows(head, zone), max(x1 - x0, y1 - y0) / min(x1 - x0, y1 - y0)
    found = [section for drawn in _run_out(head, zone) if (section := _section(head, drawn, shaded, beta))]
    lengths = [round(section.perimeter.bo + section.lost) for section in found]
    return tuple(
        one for i, one in enumerate(found) if not i or (lengths[i] < lengths[0] and lengths[i] not in lengths[:i])
    )


@lru_cache(maxsize=64)
def at_the_column(head: Head) -> tuple[Section, ...]:
    """None where beams meet it from every side that has slab, or where openings leave no perimeter."""
    if head.beams and not open_sides(head):
        return ()
    return sections_round(head, shape_of(head.loaded), head.d_at_column)


def outside_thickening(head: Head) -> tuple[Section, ...]:
    if not head.thickening or head.ribs_have_stirrups or not at_the_column(head):
        return ()
    return sections_round(head, shape_of(head.thickening), head.d)


def outside_rails(head: Head, rails: Sequence[Rail]) -> tuple[Section, ...]:
    """22.6.4.2: round the polygon through their last legs."""
    corners = [*product(*head.loaded), *(rail.at(head, rail.stations[-1]) for rail in rails)]
    return sections_round(head, shapely.MultiPoint(corners).convex_hull, head.d_at_column)


def outer_phivc(head: Head, section: Section) -> float:
    return PHI_SHEAR * punching.outer_vc(head.materials) * size_effect(head.materials, section.d)


def open_sides(head: Head) -> list[tuple[int, int]]:
    """The faces from which rails can run: they have slab, and no beam or wall."""
    taken = {*head.walled_sides, *((axis, side) for axis, side, _, _ in head.beams)}
    room = _ROOM_FOR_RAILS * head.d_at_column
    return [side for side in PANEL_SIDES if side not in taken and head.overhang(*side) >= room]


def drift_allowed(head: Head) -> float:
    """Without shear reinforcement. The greatest shear of any case stands for that under earthquake."""
    limits = (punching.drift_without_reinforcement(s.vuv, PHI_SHEAR * s.vc(head)) for s in at_the_column(head))
    return min(limits, default=math.inf)


@dataclass(frozen=True)
class Transfer:
    """What the slab's own bars need to know (8.4.2.2, 8.6.1.2). `Msc` is the greatest, along x and along y."""

    gamma_f: Pair
    Msc: Pair
    vuv: float
    bo: float
    sides: int


def moment_transfer(head: Head) -> Transfer:
    """On the shortest perimeter. Where there is none, bending takes the whole moment."""
    if not (sections := at_the_column(head)):
        x, y = (max(abs(case.moments[axis]) for case in head.cases) for axis in (0, 1))
        return Transfer((1.0, 1.0), (x, y), 0.0, 0.0, 4)
    one = min(sections, key=lambda section: section.perimeter.bo)
    x, y = (max(abs(stressed.Msc[axis]) for stressed in one.stressed) for axis in (0, 1))
    return Transfer((1 - one.gamma_v[0], 1 - one.gamma_v[1]), (x, y), one.vuv, one.perimeter.bo, one.sides)


def concrete_ratio(head: Head) -> float:
    """The stress over what the concrete alone takes. A slab whose thickness is free grows by this."""
    return max((section.ratio(head) for section in (*at_the_column(head), *outside_thickening(head))), default=0.0)


def reinforced_ratio(head: Head) -> float:
    """The same over the most that the head can take with the studs or stirrups that it may have."""
    if head.reinforcement == "none":
        return concrete_ratio(head)
    most = punching.greatest_stress(head.materials, head.kind)
    ratios = [min(section.ratio(head), section.worst.vu / most) for section in at_the_column(head)]
    return max([*ratios, *(section.ratio(head) for section in outside_thickening(head))], default=0.0)
