"""The tables that describe members."""

from __future__ import annotations

from typing import Annotated, Literal, Self, get_args

from pydantic import BeforeValidator, Field, StrictInt, model_validator

from rcdraft.aci318.code import Exposure
from rcdraft.aci318.seismic.classes import SeismicClass
from rcdraft.project.model import fields as f
from rcdraft.project.model.fields import OneOrMore, Table, one_of
from rcdraft.project.model.quantities import LENGTH

SupportKind = Literal["wall", "beam", "column", "fixed"]
Curtailment = Literal["L/8", "envelope", "none"]
BarSystem = Annotated[Literal["straight", "bent"], one_of("straight", "bent")]
Offset = Annotated[float, f.measured(LENGTH, "-2.5 m", "2.5 m")]
GivenExposure = Annotated[Exposure, one_of(*get_args(Exposure))]
GivenSeismicClass = Annotated[SeismicClass, one_of(*get_args(SeismicClass))]

_SUPPORT_KEYS = {
    "wall": ({"width"}, set(), '{ kind = "wall", width = "300 mm" }'),
    "fixed": ({"width"}, set(), '{ kind = "fixed", width = "500 mm" }'),
    "beam": ({"width"}, {"depth"}, '{ kind = "beam", width = "300 mm", depth = "600 mm" }'),
    "column": ({"size"}, {"below", "above", "base"}, '{ kind = "column", size = "400 x 400 mm", below = "3 m" }'),
}


class SupportTable(Table):
    kind: Annotated[SupportKind, one_of(*_SUPPORT_KEYS)]
    width: f.Side | None = None
    depth: f.Side | None = None
    size: f.Section | None = Field(None, description="of a column: along the member, then across it")
    below: f.Reach | None = Field(None, description="height of the storey below")
    above: f.Reach | None = Field(None, description="height of the storey above")
    base: Annotated[Literal["fixed", "pinned"], one_of("fixed", "pinned")] = "fixed"

    @model_validator(mode="after")
    def _has_the_keys_of_its_kind(self) -> Self:
        needed, allowed, example = _SUPPORT_KEYS[self.kind]
        given = {key for key in self.model_fields_set if getattr(self, key) is not None}
        if missing := needed - given:
            raise ValueError(f"a {self.kind} support needs {missing.pop()}, as in {example}")
        if surplus := sorted(given - needed - allowed - {"kind"}):
            raise ValueError(f"a {self.kind} support has no {surplus[0]}: write, for example, {example}")
        if self.kind == "column" and not self.below:
            raise ValueError(f"a column support needs below, the storey's height, as in {example}")
        return self


class OverhangTable(Table):
    left: f.Distance = 0.0
    right: f.Distance = 0.0


def _span_name(value: object) -> object:
    word = str(value).strip().lower()
    if word in ("left", "right"):
        return word
    if word.isascii() and word.isdigit() and len(word) < 4:
        return int(word)
    raise ValueError(f'{value!r} is not a span: write its number, such as 1, or "left" or "right" for an overhang')


class PointLoadTable(Table):
    span: Annotated[int | Literal["left", "right"], BeforeValidator(_span_name)] | None = None
    at: f.Distance
    dead: f.Load = 0.0
    live: f.Load = 0.0


class FlangeTable(Table):
    thickness: f.Thickness
    spacing: f.Reach | None = Field(None, description="of beams, centre to centre")
    width: f.Reach | None = None
    sides: Annotated[StrictInt, Field(ge=1, le=2)] = 2

    @model_validator(mode="after")
    def _has_one_width(self) -> Self:
        if (self.spacing is None) == (self.width is None):
            raise ValueError('give spacing or width, as in { thickness = "150 mm", spacing = "3 m" }')
        return self


class SpanForcesTable(Table):
    """Factored forces at the supports' faces and the middle. Signs are ignored."""

    Mu_top: Annotated[OneOrMore[f.Moment], Field(max_length=3)] = ()
    Mu_bottom: Annotated[OneOrMore[f.Moment], Field(max_length=3)] = ()
    Vu: Annotated[OneOrMore[f.Force], Field(min_length=1, max_length=3)]
    Tu: Annotated[OneOrMore[f.Moment], Field(max_length=3)] = ()


class MemberTable(Table):
    name: f.Name
    fc: f.ConcreteStrength | None = None
    fy: f.SteelStrength | None = None
    cover: f.Cover | None = None
    exposure: GivenExposure | None = Field(None, description="for cover; in place of that of [materials]")
    self_weight: bool = True


class SpanningTable(MemberTable):
    """What beams and one-way slabs share."""

    spans: OneOrMore[f.Reach] | None = Field(None, description="centre to centre of supports")
    supports: OneOrMore[SupportTable] = ()
    ends: OneOrMore[SupportTable] = Field((), description="replaces the first and last support")
    overhang: OverhangTable | None = None
    bar_system: BarSystem = "straight"
    bar: f.Bar | None = None
    deflection_limit: Annotated[float, Field(ge=100, le=2000)] = Field(
        240, description="span over the deflection after attachment; 480 where partitions could be damaged"
    )
    sustained_live: Annotated[float, Field(gt=0, le=1)] | None = Field(
        None, description="the share of the live load that stays, for creep; by default from the occupancy"
    )


def _both_if_true(value: object) -> object:
    return ("both",) * value if isinstance(value, bool) else value


class BeamTable(SpanningTable):
    on: OneOrMore[f.Text] = Field((), description="in a building: grid lines, or stretches such as A1:A3")
    levels: OneOrMore[f.Text] = ()
    carries: OneOrMore[f.Text] = Field((), description="beams that cross this one and rest on it")
    offset: Offset = Field(0.0, description="in a building: of its centre from its line, towards +x or +y")
    ground: bool = Field(False, description="in a building: a tie or plinth beam at the ground floor")
    width: f.Side | None = None
    depth: f.Side | None = None
    flange: FlangeTable | None = None
    dead: OneOrMore[f.LineLoad] = ()
    live: OneOrMore[f.LineLoad] = ()
    point_loads: OneOrMore[PointLoadTable] = ()
    forces: OneOrMore[SpanForcesTable] = ()
    analysis: Annotated[Literal["frame", "coefficients"], one_of("frame", "coefficients")] = "frame"
    curtailment: Annotated[Curtailment, one_of("L/8", "envelope", "none")] = "L/8"
    perimeter: bool | None = Field(None, description="held to 9.7.7.1; by default, a beam that bounds a floor")
    seismic: GivenSeismicClass | None = Field(None, description="the rules of chapter 18 that it is detailed to")
    stirrup: f.HoopBar | None = None
    bottom: OneOrMore[f.LayeredBars] = ()
    top: OneOrMore[f.LayeredBars] = ()
    stirrups: OneOrMore[f.ZonedHoops] = ()
    stirrup_zone: OneOrMore[f.Reach] = Field((), description="from each face: how far the closer stirrups go")
    legs: Annotated[StrictInt, Field(ge=2, le=16)] | None = None
    pinned: Annotated[OneOrMore[f.Text], BeforeValidator(_both_if_true)] = Field(
        (),
        description='ends that take no moment: "left", "right" or "both"; in a building, also a side or a grid point',
    )
    skin: f.CountedBars | None = Field(None, description="both faces together")
    curtail: OneOrMore[Annotated[StrictInt, Field(ge=0)]] = Field((), description="bottom bars that stop short")
    bottom_stop: OneOrMore[f.Distance] = Field((), description="from each face to the bottom bars that stop short")
    top_reach: OneOrMore[f.Reach] = Field((), description="from a support's faces to the ends of its top bars")

    @property
    def has_bars(self) -> bool:
        return bool(self.bottom or self.top or self.stirrups or self.skin)
