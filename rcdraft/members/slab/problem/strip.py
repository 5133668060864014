"""A band of slab bars along x, worked as a beam: 1000 mm of a solid slab, or one rib."""

from __future__ import annotations

from dataclasses import dataclass, replace

from rcdraft.aci318 import flexure, placing, shear, slabs
from rcdraft.aci318.code import Materials
from rcdraft.members.flexural.problem.beam import Beam, BeamProblem, Flange, least_depth_of
from rcdraft.members.slab.problem.rib_places import rib_places
from rcdraft.project.model.slabs import RibsTable
from rcdraft.rebar import Bars, BarSize, Spaced
from rcdraft.structure.line import FACES, Face, Line, Span
from rcdraft.structure.practice import Practice
from rcdraft.units import UNIT_WIDTH

UP_THE_BEND = 2.0  # how far a bar rides up the hook of a stirrup, as it is tied towards the leg
Provision = Spaced | Bars  # spaced in a solid slab, counted in a rib


def area_of(bars: Provision) -> float:
    return bars.area_in(UNIT_WIDTH) if isinstance(bars, Spaced) else bars.area


@dataclass(frozen=True)
class StripOptions:
    """`bottom` has a value for each span between supports, and `top` for each support, if they are given.

    `extra_depth` sets the bottom and the top bars further in, behind another layer. `spacing_limit` is in thicknesses.
    `spacings`, if any, are the only ones to choose from. `cross_bars` are the shrinkage and supporting bars.
    With `steel_for_shear`, main bars are added where the concrete needs them to carry the shear.
    `not_one_way` names the spans of panels that span both ways, or only the other way.
    `stirrup` is the size of stirrup for which a rib's bars leave room. No rib lies in the `gaps` across the band.
    """

    bar: BarSize | None = None
    bottom: tuple[Provision, ...] = ()
    top: tuple[Provision, ...] = ()
    shrinkage: Spaced | None = None
    bent: bool = False
    extra_depth: tuple[float, float] = (0.0, 0.0)
    cross_bars: bool = True
    spacing_limit: float = 3.0
    spacings: tuple[float, ...] = ()
    deflection_limit: float = 240
    steel_for_shear: bool = False
    not_one_way: tuple[str, ...] = ()
    stirrup: BarSize | None = None
    gaps: tuple[tuple[float, float], ...] = ()


@dataclass(frozen=True)
class Strip(Beam):
    """Its soffit is at z = 0, and its bars lie between the two y of `band`.

    In a floor it may be `sunk`, and hooks may have to `keep_clear` of its soffit and its top by more than the cover.
    """

    band: tuple[float, float]
    ribs: RibsTable | None
    options: StripOptions
    sunk: float = 0.0
    keep_clear: tuple[float, float] = (0.0, 0.0)

    @property
    def soffit(self) -> float:
        """Its z in a floor's frame, whose level is at z = 0."""
        return -self.sunk - self.h

    @property
    def cover(self) -> float:
        return self.problem.cover

    @property
    def width(self) -> float:
        return self.band[1] - self.band[0]

    @property
    def h_min(self) -> float:
        return least_thickness(self.line, self.materials, ribbed=bool(self.ribs))

    @property
    def is_joist(self) -> bool:
        return bool(self.ribs and _is_joist(self.materials, self.ribs, self.h))

    @property
    def least_cover(self) -> float:
        return least_cover(self.materials, self.ribs, self.h)

    @property
    def topping_cover(self) -> float:
        """A topping keeps a slab's cover even where its ribs need a beam's."""
        m = self.materials
        slab_cover = max(placing.slab_cover(m.code), placing.exposed_cover(m))
        return max(min(self.cover, slab_cover), self.cover - usual_cover(m, self.ribs, self.h) + slab_cover)

    @property
    def rib_centres(self) -> list[float]:
        return rib_places(self.band, self.b, self.ribs.spacing, self.options.gaps) if self.ribs else []

    def needs_integrity(self, span: Span) -> bool:
        """7.7.7, which is new in 318-19, and 9.8.1.6."""
        one_way = not span.is_overhang and span.name not in self.options.not_one_way
        return one_way and bool(self.ribs or self.materials.code.since_2019)

    def inset(self, face: Face) -> float:
        """From the face to its main bars, leaving aside a topping's own bars."""
        return self.cover + self.options.extra_depth[FACES.index(face)] + self.stirrup_room

    @property
    def stirrup_room(self) -> float:
        return self.options.stirrup.diameter + UP_THE_BEND if self.options.stirrup else 0.0

    def with_stirrup(self, size: BarSize | None) -> Strip:
        return replace(self, options=replace(self.options, stirrup=size))

    def greatest_spacing(self, clear_cover: float) -> float:
        by_thickness = slabs.bar_spacing(self.materials.code, self.h, self.options.spacing_limit)
        return min(by_thickness, placing.crack_control_spacing(self.materials, clear_cover))

    @property
    def shrinkage_steel(self) -> float:
        return flexure.least_slab_ratio(self.materials) * UNIT_WIDTH * (self.hf or self.h)

    @property
    def greatest_shrinkage_spacing(self) -> float:
        return slabs.shrinkage_spacing(self.materials.code, self.hf or self.h)

    def least_steel(self, tension: Face, d: float, x: float) -> float:
        return super().least_steel(tension, d, x) if self.ribs else self.shrinkage_steel

    def shear_strength(self, area: float, d: float, solid: bool = False) -> float:
        """phi Vc, with no stirrups. `solid`: where the blocks are left out."""
        m, web = self.materials, self.ribs.spacing if self.ribs and solid else self.b
        stress = shear.PHI_SHEAR * shear.vc_without_stirrups(m, area / (web * d), shear.size_effect(m, d))
        if self.ribs and not solid:
            if self.is_joist:
                stress *= shear.JOIST_FACTOR
            elif self.h > m.code.length(10, 250) and self.h > min(2.5 * self.hf, m.code.length(24, 600)):
                stress = min(stress, shear.stirrup_threshold(m))  # 9.6.3.1
        return stress * web * d


def _is_joist(m: Materials, ribs: RibsTable, h: float) -> bool:
    return slabs.is_joist(m.code, ribs.width, h - ribs.topping, ribs.spacing - ribs.width)


def least_cover(m: Materials, ribs: RibsTable | None, h: float) -> float:
    """Over its smallest bars. Ribs outside the limits of 9.8 are beams."""
    indoors = placing.frame_cover(m.code) if ribs and not _is_joist(m, ribs, h) else placing.slab_cover(m.code)
    return max(indoors, placing.exposed_cover(m))


def usual_cover(m: Materials, ribs: RibsTable | None, h: float) -> float:
    """Where none is given."""
    return max(least_cover(m, ribs, h), placing.usual_slab_cover(m, h))


def least_thickness(line: Line, m: Materials, ribbed: bool = False) -> float:
    """Table 7.3.1.1, or Table 9.3.1.1 for ribs."""
    return max(least_depth_of(line, span, m, solid_slab=not ribbed) for span in line.spans)


def strip_of(
    name: str, line: Line, m: Materials, practice: Practice, h: float, band: tuple[float, float],
    options: StripOptions | None = None, ribs: RibsTable | None = None, cover: float | None = None,
) -> Strip:  # fmt: skip
    options, b = options or StripOptions(), ribs.width if ribs else UNIT_WIDTH
    flange = Flange(ribs.topping, 2, ribs.spacing) if ribs else None
    problem = BeamProblem(name, line, m, practice, b, h, cover or usual_cover(m, ribs, h), flange, self_weight=False)
    return Strip(problem, b, h, band, ribs, options)
