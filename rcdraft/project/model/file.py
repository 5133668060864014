"""The project file as a whole."""

from __future__ import annotations

from functools import cache
from types import GenericAlias
from typing import Annotated, Any, Literal, get_args

from pydantic import AfterValidator, BeforeValidator, Field, StrictInt, create_model

from rcdraft.aci318.code import Edition
from rcdraft.project.kinds import ranked_kinds
from rcdraft.project.limits import limits
from rcdraft.project.model import fields as f
from rcdraft.project.model import quantities as q
from rcdraft.project.model.building import GridTable, LevelTable
from rcdraft.project.model.columns import ColumnTable, FootingTable, SoilTable
from rcdraft.project.model.fields import OneOrMore, Table, one_of
from rcdraft.project.model.lateral import SeismicTable, WindTable
from rcdraft.project.model.members import BeamTable, GivenExposure, MemberTable
from rcdraft.project.model.placed import LoadTable, OpeningTable
from rcdraft.project.model.slabs import SlabTable
from rcdraft.project.model.stairs import StairTable
from rcdraft.project.model.walls import WallTable
from rcdraft.units import System

FORMAT = 1
DxfVersion = Literal["R2000", "R2004", "R2007", "R2010", "R2013", "R2018"]
Price = Annotated[float, Field(ge=0, le=1e12)]


def _known_format(number: int) -> int:
    if number != FORMAT:
        raise ValueError(f"this rcdraft reads format = {FORMAT}; a later format needs a later rcdraft")
    return number


Format = Annotated[StrictInt, AfterValidator(_known_format)]
Simplify = Annotated[Literal["none", "usual", "most"], one_of("none", "usual", "most")]
# `[beam]` is an easy slip for `[[beam]]`, and has only one reading.
_ONE_IS_A_LIST = BeforeValidator(lambda value: [value] if isinstance(value, dict) else value)


class ProjectTable(Table):
    name: f.Text = ""
    units: Annotated[System, one_of("US", "SI")]
    code: Annotated[Edition, one_of("ACI 318-19", "ACI 318-14")] = "ACI 318-19"
    style: str | None = Field(None, description="us, metric, classroom, or a style file")
    simplify: Simplify | None = Field(None, description="in place of the style's rules.simplify")
    tables: OneOrMore[str] = Field((), max_length=limits().tables, description="CSV or XLSX files of members")
    braced: bool = Field(False, description="something that is not in the file braces the building")
    client: f.Text = ""
    number: f.Text = ""
    drawn_by: f.Text = ""
    checked_by: f.Text = ""
    date: f.Text = ""
    revision: f.Text = ""
    dxf_version: Annotated[DxfVersion, one_of(*get_args(DxfVersion))] = "R2013"


class RevisionTable(Table):
    """A row of the title block's list of revisions."""

    revision: f.Text = ""
    date: f.Text = ""
    description: f.Text = ""
    by: f.Text = ""


class MaterialsTable(Table):
    fc: f.ConcreteStrength
    fy: f.SteelStrength
    fyt: f.SteelStrength | None = None
    unit_weight: Annotated[float, f.measured(q.UNIT_WEIGHT, "21 kN/m3", "40 kN/m3")] | None = None
    aggregate: Annotated[float, f.measured(q.LENGTH, "5 mm", "75 mm")] | None = None
    exposure: GivenExposure = Field("interior", description="for cover, of members that give none")
    bar_sizes: OneOrMore[f.Bar] = ()
    stock_length: Annotated[float, f.measured(q.LENGTH, "5 m", "40 m")] | None = None
    saw_cut: Annotated[float, f.measured(q.LENGTH, "0 mm", "50 mm")] | None = Field(
        None, description="lost at each cut"
    )


class LoadsTable(Table):
    reduce_live: bool = Field(False, description="for a building's beams, columns and footings: ASCE 7 4.7 and 4.8")


class PricesTable(Table):
    steel: Price | None = Field(None, description="per kg in an SI project, per lb in a US one")
    concrete: Price | None = Field(None, description="per m3 in an SI project, per yd3 in a US one")
    currency: f.Text = ""


class OptionTable(Table, extra="allow"):
    """Overrides for a comparison. `build` ignores them."""

    name: f.Text


class ProjectFile(Table):
    """An rcdraft project file."""

    format: Format = FORMAT
    project: ProjectTable
    materials: MaterialsTable
    prices: PricesTable = Field(default_factory=lambda: PricesTable.model_validate({}))
    loads: LoadsTable = Field(default_factory=lambda: LoadsTable.model_validate({}))
    revision: Annotated[tuple[RevisionTable, ...], _ONE_IS_A_LIST, Field(max_length=100)] = ()
    soil: SoilTable | None = None
    wind: WindTable | None = None
    seismic: SeismicTable | None = None
    grid: GridTable | None = None
    level: Annotated[tuple[LevelTable, ...], _ONE_IS_A_LIST, Field(max_length=limits().levels)] = ()
    wall: Annotated[tuple[WallTable, ...], _ONE_IS_A_LIST] = ()
    slab: Annotated[tuple[SlabTable, ...], _ONE_IS_A_LIST] = ()
    stair: Annotated[tuple[StairTable, ...], _ONE_IS_A_LIST] = ()
    column: Annotated[tuple[ColumnTable, ...], _ONE_IS_A_LIST] = ()
    footing: Annotated[tuple[FootingTable, ...], _ONE_IS_A_LIST] = ()
    beam: Annotated[tuple[BeamTable, ...], _ONE_IS_A_LIST] = ()
    opening: Annotated[tuple[OpeningTable, ...], _ONE_IS_A_LIST, Field(max_length=500)] = ()
    load: Annotated[tuple[LoadTable, ...], _ONE_IS_A_LIST, Field(max_length=500)] = ()
    option: Annotated[tuple[OptionTable, ...], _ONE_IS_A_LIST] = ()

    @property
    def member_tables(self) -> dict[str, tuple[MemberTable, ...]]:
        """A wall of masonry is no member."""
        tables = {kind.name: getattr(self, kind.name, ()) for kind in ranked_kinds()}
        return {name: tuple(t for t in own if getattr(t, "is_concrete", True)) for name, own in tables.items()}


@cache
def file_model() -> type[ProjectFile]:
    """With a key for every kind of member. ProjectFile itself declares those that buildings are framed of."""
    tables: dict[str, Any] = {kind.name: kind.table for kind in ranked_kinds()}
    more: dict[str, Any] = {
        name: (Annotated[GenericAlias(tuple, (table, ...)), _ONE_IS_A_LIST], ())
        for name, table in tables.items()
        if name not in ProjectFile.model_fields
    }
    if not more:
        return ProjectFile  # which, unlike a class that is made here, another process can find
    return create_model("ProjectFile", __base__=ProjectFile, __doc__=ProjectFile.__doc__, **more)
