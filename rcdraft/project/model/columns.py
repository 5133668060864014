"""The tables for columns, footings and the soil."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, StrictInt, ValidationInfo, ValidatorFunctionWrapHandler, field_validator

from rcdraft.project.model import bar_notation
from rcdraft.project.model import fields as f
from rcdraft.project.model import quantities as q
from rcdraft.project.model.fields import OneOrMore, Table, one_of
from rcdraft.project.model.members import GivenSeismicClass, MemberTable, Offset
from rcdraft.project.model.stairs import Side
from rcdraft.rebar import Bars, Spaced

MatBars = Annotated[Bars | Spaced, f.written(bar_notation.spaced_or_counted, '"12-#4" or "#4 @ 7 in"')]
EndMoments = Annotated[OneOrMore[f.Moment], Field(max_length=2)]
BarsOnFace = Annotated[StrictInt, Field(ge=2, le=30)]


def _signed_side(value: object) -> object:
    word = "".join(str(value).lower().replace("−", "-").split())
    if word not in ("-x", "+x", "-y", "+y", "outside"):
        raise ValueError(f'{q.describe(value)} is not one of "-x", "+x", "-y", "+y", "outside"')
    return word


Flush = Annotated[Literal["-x", "+x", "-y", "+y", "outside"], BeforeValidator(_signed_side)]


class SoilTable(Table):
    bearing: Annotated[float, f.measured(q.PRESSURE, "10 kPa", "10000 kPa")] = Field(description="allowable, gross")
    depth: f.Reach = Field(description="from the floor to the underside of the footings")
    unit_weight: f.UnitWeight | None = None
    subgrade: Annotated[float, f.measured(q.SUBGRADE, "500 kN/m3", "2000 MN/m3")] | None = Field(
        None, description="under a mat: the pressure that sinks the soil by a unit of length"
    )
    base: Annotated[Literal["pinned", "fixed", "spring"], f.one_of("pinned", "fixed", "spring")] | None = Field(
        None, description="how footings hold their columns against sway"
    )
    friction: Annotated[float, Field(ge=0.1, le=0.8)] = Field(0.25, description="its coefficient, under a footing")
    boundary: dict[Side, f.Distance] = Field({}, description="from the outermost main line to the edge of the plot")


class ColumnForcesTable(Table):
    """Factored, compression positive. A moment is one value or [top, bottom]; like signs mean single curvature."""

    Pu: f.Force
    Mux: EndMoments = ()
    Muy: EndMoments = ()


class ColumnTable(MemberTable):
    at: OneOrMore[f.Text] = ()
    levels: OneOrMore[f.Text] = ()
    offset: tuple[Offset, Offset] | None = Field(None, description="of its centre from its point, along x and y")
    flush: OneOrMore[Flush] = Field((), description="sides on which its face is in line with a beam's or a wall's")
    size: f.Section | None = Field(None, description="along x, then along y")
    diameter: Annotated[float, f.measured(q.LENGTH, "150 mm", "5 m")] | None = None
    height: f.Reach | None = Field(None, description="unsupported")
    k: Annotated[float, Field(ge=0.5, le=3)] = 1.0
    dead: f.Load | None = None
    live: f.Load | None = None
    forces: OneOrMore[ColumnForcesTable] = ()
    seismic: GivenSeismicClass | None = Field(None, description="the rules of chapter 18 that it is detailed to")
    bar: f.Bar | None = None
    tie: f.HoopBar | None = None
    vertical: f.LayeredBars | None = Field(None, description="corners first")
    layout: tuple[BarsOnFace, BarsOnFace] | None = Field(None, description="bars on a face along x, along y")
    ties: f.ZonedHoops | None = None
    stirrup_zone: f.Reach | None = Field(None, description="from floor and soffit: how far the closer ties go")


class FootingMomentTable(Table):
    dead: f.Moment = 0.0
    live: f.Moment = 0.0


class FootingShearTable(Table):
    dead: f.Force = 0.0
    live: f.Force = 0.0


class FootingColumnTable(Table):
    """One of a combined footing's columns, with its service loads."""

    size: f.Section
    x: f.Distance = Field(description="from the footing's left end to the column's centre")
    dead: f.Load
    live: f.Load = 0.0
    moment: FootingMomentTable | None = None
    moment_y: FootingMomentTable | None = None
    shear: FootingShearTable | None = None
    shear_y: FootingShearTable | None = None


class FootingWallTable(Table):
    thickness: f.Side
    material: Annotated[Literal["masonry", "concrete"], one_of("masonry", "concrete")] = "masonry"


class FootingTable(MemberTable):
    exposure: Annotated[Literal["earth"], one_of("earth")] = "earth"
    at: OneOrMore[f.Text] = ()
    on: OneOrMore[f.Text] = Field((), description="a strip under the walls on these lines or stretches")
    over: f.Text | None = Field(None, description="a mat under this rectangle")
    wall: FootingWallTable | None = Field(None, description="that on a strip which stands alone")
    length: f.Reach | None = Field(None, description="of a strip that stands alone")
    width: Annotated[float, f.measured(q.LENGTH, "200 mm", "8 m")] | None = Field(None, description="of a strip")
    projection: Annotated[float, f.measured(q.LENGTH, "0 m", "5 m")] | None = Field(
        None, description="of a mat, past the outermost faces of what stands on it"
    )
    under: f.Name | None = Field(None, description="a column's name")
    column: f.Section | None = Field(None, description="the size of a column that is not in this project")
    dead: f.Load | None = None
    live: f.Load | None = None
    moment: FootingMomentTable | None = Field(None, description="service; the pressure varies along x")
    moment_y: FootingMomentTable | None = Field(None, description="service; the pressure varies along y")
    shear: FootingShearTable | None = Field(None, description="service, along x, at the footing's top")
    shear_y: FootingShearTable | None = Field(None, description="service, along y, at the footing's top")
    columns: Annotated[OneOrMore[FootingColumnTable], Field(max_length=12)] = ()
    combined: bool = Field(False, description="one footing under all the columns of at")
    strap: bool = Field(False, description="straps join the outer columns of at to the next in line")
    offset: tuple[Offset, Offset] | None = Field(None, description="of its centre from its column's, along x and y")
    size: Annotated[tuple[float, float], f.sized("300 mm", "20 m")] | None = None
    thickness: Annotated[float, f.measured(q.LENGTH, "150 mm", "3 m")] | None = None
    bar: f.Bar | None = None
    bottom: Annotated[OneOrMore[MatBars], Field(max_length=2)] = ()
    top: Annotated[OneOrMore[MatBars], Field(max_length=2)] = ()

    @field_validator("dead", "live", mode="wrap")
    @classmethod
    def _per_length_under_a_wall(
        cls, value: object, as_force: ValidatorFunctionWrapHandler, info: ValidationInfo
    ) -> object:
        # A wall that was refused is missing from the data.
        return f.line_load(value) if value is not None and info.data.get("wall", True) else as_force(value)
