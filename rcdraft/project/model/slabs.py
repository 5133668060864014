"""The table for slabs."""

from __future__ import annotations

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from rcdraft.aci318.slabs import OCCUPANCIES
from rcdraft.project.model import bar_notation
from rcdraft.project.model import fields as f
from rcdraft.project.model import quantities as q
from rcdraft.project.model.fields import OneOrMore, Table, one_of
from rcdraft.project.model.members import SpanningTable
from rcdraft.rebar import Bars, Spaced


def _live_load(value: object) -> float | str:
    if isinstance(value, str) and not any(map(str.isdigit, value)):
        for name in OCCUPANCIES:
            if f.plain_word(name) == f.plain_word(value):
                return name
        raise ValueError(
            f'{value!r} is not an occupancy: write a pressure such as "2 kN/m2", or one of {", ".join(OCCUPANCIES)}'
        )
    if not 0 <= (pressure := q.quantity(value, q.PRESSURE)) <= 0.5:
        raise ValueError(f'{value!r} is outside the range of 0 kPa to 500 kPa: write, for example, "2 kN/m2"')
    return pressure


def _slab_bars(value: object) -> Spaced | Bars:
    if bar_notation.size_and_spacing(value):
        return bar_notation.spaced(value)
    try:
        return bar_notation.bars(value)
    except ValueError:
        raise ValueError(f'{value!r} cannot be read: write "Ø12 @ 200 mm", or "2-Ø12" for each rib') from None


def _rib_stirrups(value: object) -> Spaced | str:
    return "none" if value is False or str(value).strip().lower() == "none" else bar_notation.spaced(value)


RibStirrups = Annotated[Spaced | str, f.written(_rib_stirrups, '"Ø8 @ 125 mm" or "none"')]
LiveLoad = Annotated[float | str, f.written(_live_load, '"40 psf" or "office"')]
SlabBars = Annotated[Spaced | Bars, f.written(_slab_bars, '"#4 @ 10 in", or "2-#4" in a rib')]
Analysis = Literal["coefficients", "frame", "plate", "direct"]


class FinishTable(Table):
    name: f.Text = ""
    thickness: Annotated[float, f.measured(q.LENGTH, "0.1 mm", "3 m")]
    unit_weight: f.UnitWeight


class RibsTable(Table):
    width: f.Side
    spacing: f.Reach = Field(description="centre to centre")
    topping: f.Thickness
    filler: f.Pressure = Field(0.0, description="the blocks' weight per floor area")
    stirrups: RibStirrups | None = None
    cross_ribs: Annotated[int, Field(strict=True, ge=0, le=5)] | None = Field(None, description="in each span")
    both_ways: bool = Field(False, description="a waffle, on columns")

    @model_validator(mode="after")
    def _leaves_a_gap(self) -> Self:
        if self.spacing < 2 * self.width:
            raise ValueError('spacing is centre to centre, and at least twice the width, as in spacing = "520 mm"')
        return self


class BlockTable(Table):
    """A drop panel or a capital. What is left out is chosen."""

    size: Annotated[tuple[float, float], f.sized("300 mm", "10 m")] | None = Field(None, description="along x and y")
    depth: Annotated[float, f.measured(q.LENGTH, "20 mm", "2 m")] | None = Field(None, description="its projection")


def _chosen_if_true(value: object) -> object:
    return ({} if value else None) if isinstance(value, bool) else value


Blocks = Annotated[BlockTable | None, BeforeValidator(_chosen_if_true)]


class SlabTable(SpanningTable):
    over: OneOrMore[f.Text] = ()
    levels: OneOrMore[f.Text] = ()
    thickness: Annotated[float, f.measured(q.LENGTH, "60 mm", "1.5 m")] | None = None
    length: Annotated[float, f.measured(q.LENGTH, "600 mm", "120 m")] | None = Field(
        None, description="along the supports"
    )
    dead: OneOrMore[f.Pressure] = ()
    live: OneOrMore[LiveLoad] = ()
    partitions: f.Pressure = Field(0.0, description="live load that is never reduced, and stays for creep")
    roof_live: f.Pressure = 0.0
    snow: f.Pressure = Field(0.0, description="on the roof, with any drift")
    finishes: OneOrMore[FinishTable] = ()
    ribs: RibsTable | None = None
    span: Annotated[Literal["x", "y"], one_of("x", "y")] | None = Field(None, description="the one way that it spans")
    sunk: Annotated[float, f.measured(q.LENGTH, "0 mm", "1.5 m")] = Field(0.0, description="its top, below the level")
    analysis: Annotated[Analysis, one_of("coefficients", "frame", "plate", "direct")] | None = None
    bottom: OneOrMore[SlabBars] = ()
    top: OneOrMore[SlabBars] = ()
    shrinkage: f.SpacedBars | None = None
    drops: Blocks = None
    capitals: Blocks = None
    punching: Annotated[Literal["studs", "stirrups", "none"], one_of("studs", "stirrups", "none")] | None = None
    edge: Annotated[float, f.measured(q.LENGTH, "50 mm", "4 m")] | None = Field(
        None, description="from the outer line of columns to the slab's edge"
    )

    @property
    def keys_for_columns(self) -> list[str]:
        """Those that it has which only a slab on columns can have."""
        given = [key for key in ("drops", "capitals", "punching", "edge") if getattr(self, key)]
        return given + ["analysis"] * (self.analysis == "direct") + ["ribs"] * bool(self.ribs and self.ribs.both_ways)
