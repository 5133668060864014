"""The table for stairs."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, StrictInt

from rcdraft.project.model import fields as f
from rcdraft.project.model import quantities as q
from rcdraft.project.model.fields import OneOrMore, one_of
from rcdraft.project.model.members import MemberTable, SupportTable
from rcdraft.project.model.slabs import LiveLoad


def _side(value: object) -> str:
    word = "".join(str(value).lower().replace("−", "-").split())
    if word not in ("-x", "+x", "-y", "+y"):
        raise ValueError(f'{q.describe(value)} is not one of "-x", "+x", "-y", "+y"')
    return word


Side = Annotated[Literal["-x", "+x", "-y", "+y"], BeforeValidator(_side)]


class StairTable(MemberTable):
    over: f.Text = Field("", description="in a building: its well, such as B2:C3")
    levels: OneOrMore[f.Text] = Field((), description="those that it climbs to")
    start: Side | None = Field(None, description="the side of the well that it leaves from")
    kind: Annotated[Literal["dog-leg", "straight"], one_of("dog-leg", "straight")] = "dog-leg"
    risers: Annotated[StrictInt, Field(ge=3, le=30)] | None = None
    landings: Annotated[OneOrMore[f.Distance], Field(max_length=2)] = Field(
        (), description="from the supports' centres to the first riser and to the last"
    )
    supports: Annotated[OneOrMore[SupportTable], Field(max_length=2)] = ()
    riser: Annotated[float, f.measured(q.LENGTH, "100 mm", "230 mm")] | None = None
    going: Annotated[float, f.measured(q.LENGTH, "200 mm", "600 mm")] | None = None
    width: Annotated[float, f.measured(q.LENGTH, "600 mm", "6 m")] | None = Field(None, description="of a flight")
    waist: Annotated[float, f.measured(q.LENGTH, "100 mm", "500 mm")] | None = None
    dead: f.Pressure = Field(0.0, description="finishes, on plan")
    live: LiveLoad = Field("stair", description="on plan")
    bottom: f.SpacedBars | None = None
    top: f.SpacedBars | None = None
    shrinkage: f.SpacedBars | None = Field(None, description="the cross bars")
