"""The table for walls: of masonry, which only bear and weigh, and of concrete, which are designed."""

from __future__ import annotations

import re
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from rcdraft.project.model import fields as f
from rcdraft.project.model.fields import OneOrMore, Table, one_of
from rcdraft.project.model.members import GivenSeismicClass, MemberTable
from rcdraft.project.model.quantities import LENGTH, LONGEST_TEXT
from rcdraft.units import FOOT, POUND, System

_CONCRETES = dict.fromkeys(("reinforced concrete", "RC", "RCC"), "concrete")
_EACH_FACE = re.compile(r"[ ,]+(?:e\.?f\.?|(?:on )?each face|both faces)\s*$", re.IGNORECASE)
Curtain = Annotated[
    f.SpacedBars,
    BeforeValidator(
        lambda value: _EACH_FACE.sub("", value) if isinstance(value, str) and len(value) <= LONGEST_TEXT else value
    ),
]
_OF_CONCRETE = (
    "fc", "fy", "cover", "exposure", "self_weight", "vertical", "horizontal", "end_bars", "length", "forces", "seismic",
    "total_height", "storeys", "displacement",
)  # fmt: skip


class WallForcesTable(Table):
    """Factored, compression positive. The signs of the others are ignored."""

    Pu: f.Force
    Mu: f.Moment = 0.0
    Vu: f.Force = 0.0
    Mu_out: f.Moment = Field(0.0, description="across the wall, on its whole length")


class WallTable(MemberTable):
    """On a floor of a building, a concrete wall whose thickness is not given has the one that was chosen."""

    name: f.Name = "W"
    material: Annotated[Literal["masonry", "concrete"], one_of("masonry", "concrete", also=_CONCRETES)] = "masonry"
    on: OneOrMore[f.Text] = Field((), description="grid lines, or stretches such as A1:A3")
    thickness: f.Side = 0.0
    levels: OneOrMore[f.Text] = ()
    unit_weight: f.UnitWeight | None = Field(None, description="of the masonry")
    bearing: bool = Field(True, description="false: only a weight, on the slab or beam that it stands on")
    height: f.Reach | None = Field(None, description="of a wall that is not bearing, or that stands alone")
    vertical: Curtain | None = Field(None, description="on each face")
    horizontal: Curtain | None = Field(None, description="on each face")
    end_bars: f.CountedBars | None = Field(None, description="at each end, corner and junction")
    length: f.Reach | None = Field(None, description="of a wall that stands alone")
    forces: Annotated[OneOrMore[WallForcesTable], Field(max_length=100)] = ()
    seismic: GivenSeismicClass | None = Field(None, description="special: detailed to 18.10")
    total_height: Annotated[float, f.measured(LENGTH, "200 mm", "300 m")] | None = Field(
        None, description="of a wall that stands alone: from its foot to the top of the building"
    )
    storeys: Annotated[int, Field(ge=1, le=100)] | None = Field(None, description="in that height")
    displacement: f.Distance | None = Field(None, description="of a special wall's top, in the design earthquake")

    @model_validator(mode="before")
    @classmethod
    def _has_no_openings(cls, data: object) -> object:
        if isinstance(data, dict) and {"opening", "openings", "doors", "windows"} & {str(key).lower() for key in data}:
            raise ValueError("a wall with openings is not designed: give the walls on each side, between minor lines")
        return data

    @model_validator(mode="after")
    def _has_the_keys_of_its_material(self) -> Self:
        given = self.model_fields_set
        if self.is_concrete:
            if not self.bearing:
                raise ValueError("a concrete wall is always bearing: remove bearing, or give its weight as a [[load]]")
            if "unit_weight" in given:
                raise ValueError("the unit weight of concrete is that of [materials]: remove unit_weight")
            return self
        if stray := [key for key in _OF_CONCRETE if key in given]:
            raise ValueError(f'{stray[0]} is for a concrete wall: remove it, or add material = "concrete"')
        if not self.on:
            raise ValueError('a wall of masonry needs its place: add, for example, on = "A1:A3"')
        if not self.thickness:
            raise ValueError('a wall of masonry needs its thickness: add, for example, thickness = "230 mm"')
        if self.height and self.bearing:
            raise ValueError("a bearing wall is as high as its storey: remove height, or add bearing = false")
        return self

    @property
    def is_concrete(self) -> bool:
        return self.material == "concrete"

    def weight(self, system: System, height: float) -> float:
        """Per length."""
        if not self.self_weight:
            return 0.0
        return (self.unit_weight or (120 * POUND / FOOT**3 if system == "US" else 19e-6)) * self.thickness * height
