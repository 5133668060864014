"""The tables of wind and of earthquake."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Annotated, Literal, Self, get_args

from pydantic import BeforeValidator, Field, model_validator

from rcdraft.loads import asce7_seismic as asce7
from rcdraft.loads import ubc97
from rcdraft.loads.seismic_basis import SeismicBasis, SeismicCode, SeismicSystem
from rcdraft.project.model import fields as f
from rcdraft.project.model import quantities as q
from rcdraft.project.model.fields import OneOrMore, Table, one_of

_SPEEDS = (
    dict.fromkeys(("m/s", "m/sec", "mps"), 1.0)
    | dict.fromkeys(("km/h", "km/hr", "kph", "kmh", "kmph"), 1 / 3.6)
    | dict.fromkeys(("mph", "mi/h", "mi/hr"), 0.44704)
    | {"knots": 0.51444}
)
_FRAMES, _WALLS = ("ordinary", "intermediate", "special"), ("ordinary", "special")
_OTHER_SYSTEM_NAMES = {
    name: f"{kind} frame"
    for kind in _FRAMES
    for name in (f"{kind} moment frame", f"{kind} moment resisting frame", f"{kind[0]}MF", f"{kind[0]}MRF")
} | {
    f"{kind} {walls}{s}": f"{kind} walls"
    for kind in _WALLS
    for walls in ("wall", "shear wall", "structural wall")
    for s in ("", "s")
}
_RISKS_IN_FIGURES = {"1": "I", "2": "II", "3": "III", "4": "IV"}
_TIMES = dict.fromkeys(("s", "sec", "second", "seconds"), 1.0)
_ASCE_KEYS, _UBC_KEYS = (
    ("SDS", "SD1", "S1", "Ss", "site_class", "TL", "risk_category"),
    ("zone", "soil", "Na", "Nv", "importance"),
)


def _in_units(units: Mapping[str, float], low: float, high: float, wanted: str) -> Callable[[object], float]:
    def parse(value: object) -> float:
        match = re.fullmatch(r"(\d+(?:[.,]\d+)?|\.\d+) ?(.+)", q.tidy(value))
        if not match or match[2] not in units:
            raise ValueError(f"{q.describe(value)} cannot be read: write {wanted}")
        if not low <= (found := float(match[1].replace(",", ".")) * units[match[2]]) <= high:
            raise ValueError(f"{value!r} is out of range: write {wanted}")
        return found

    return parse


_speed = _in_units(_SPEEDS, 15, 120, 'a speed of 15 to 120 m/s, such as "115 mph", "45 m/s" or "160 km/h"')
_time = _in_units(_TIMES, 0.02, 20, 'a time of 0.02 to 20 s, such as "0.8 s"')
Speed = Annotated[float, f.written(_speed, '"115 mph" or "45 m/s"')]  # in m/s
Time = Annotated[float, f.written(_time, '"8 s"')]
Period = Annotated[
    float | Literal["formula"],
    f.written(lambda value: "formula" if q.tidy(value) == "formula" else _time(value), '"0.8 s" or "formula"'),
]
_IN_G = BeforeValidator(lambda value: re.sub(r"(?<=\d) ?g$", "", value) if isinstance(value, str) else value)
Acceleration = Annotated[float, Field(gt=0, le=4), _IN_G]
NamedSystem = Annotated[SeismicSystem, one_of(*get_args(SeismicSystem), also=_OTHER_SYSTEM_NAMES)]
_AS_TEXT = BeforeValidator(lambda value: str(value) if type(value) is int else value)


class WindTable(Table):
    speed: Speed = Field(description="basic, at strength level: a gust of 3 seconds")
    exposure: Annotated[Literal["B", "C", "D"], one_of("B", "C", "D")]
    code: Annotated[Literal["ASCE 7-16", "ASCE 7-22"], one_of("ASCE 7-16", "ASCE 7-22")] = "ASCE 7-16"
    Kzt: Annotated[float, Field(ge=1, le=3)] = Field(1.0, description="for a hill or an escarpment")
    parapet: Annotated[float, f.measured(q.LENGTH, "0 m", "6 m")] = Field(0.0, description="its height over the roof")


class SeismicTable(Table):
    """`system`, `R` and `period` are one value, or one along x and one along y."""

    code: Annotated[SeismicCode, one_of(*get_args(SeismicCode))] = "ASCE 7-16"
    system: Annotated[OneOrMore[NamedSystem], Field(min_length=1, max_length=2)]
    R: Annotated[OneOrMore[Annotated[float, Field(ge=1, le=10)]], Field(max_length=2)] = ()
    period: Annotated[OneOrMore[Period], Field(max_length=2)] = ()
    rho: Annotated[float, Field(ge=1, le=1.5)] | None = Field(None, description="the redundancy factor")
    SDS: Acceleration | None = None
    SD1: Acceleration | None = None
    S1: Acceleration | None = None
    Ss: Acceleration | None = Field(None, description="with S1 and site_class, in place of SDS and SD1")
    site_class: Annotated[asce7.SiteClass, one_of(*get_args(asce7.SiteClass))] | None = None
    soft_site: bool = Field(False, description="of class E or F, where SDS and SD1 are given")
    TL: Time = 8.0
    risk_category: Annotated[
        asce7.RiskCategory, one_of(*get_args(asce7.RiskCategory), also=_RISKS_IN_FIGURES), _AS_TEXT
    ] = "II"
    zone: Annotated[ubc97.Zone, one_of(*get_args(ubc97.Zone)), _AS_TEXT] | None = None
    soil: Annotated[ubc97.Soil, one_of(*get_args(ubc97.Soil))] = "SD"
    Na: Annotated[float, Field(ge=1, le=1.5)] = 1.0
    Nv: Annotated[float, Field(ge=1, le=2)] = 1.0
    importance: Annotated[float, Field(ge=1, le=1.5)] = 1.0

    @model_validator(mode="after")
    def _suits_its_code(self) -> Self:
        is_ubc = self.code == "UBC-97"
        if stray := [key for key in (_ASCE_KEYS if is_ubc else _UBC_KEYS) if key in self.model_fields_set]:
            other = 'code = "ASCE 7-16"' if is_ubc else 'code = "UBC-97"'
            raise ValueError(f"{stray[0]} is no key of {self.code}: remove it, or write {other}")
        if is_ubc and not self.zone:
            raise ValueError('UBC-97 needs the zone: add one, such as zone = "2B"')
        if is_ubc and self.zone != "4" and max(self.Na, self.Nv) > 1:
            raise ValueError("Na and Nv are for zone 4 alone: remove them")
        if not is_ubc:
            self._require_a_site()
        return self

    def _require_a_site(self) -> None:
        if not (self.Ss or self.site_class):
            if not (self.SDS and self.SD1):
                raise ValueError("the site is missing: give SDS and SD1, or Ss, S1 and site_class")
            if not self.S1 and self.SD1 >= 0.32:  # the least that S1 = 0.6 gives, on hard rock
                raise ValueError("with so large an SD1, S1 may decide the category and the least force: add S1")
        elif self.SDS or self.SD1:
            raise ValueError("give either SDS and SD1, or Ss, S1 and site_class")
        elif self.code == "ASCE 7-22":
            raise ValueError("ASCE 7-22 has no site coefficients: give SDS and SD1 in place of Ss and site_class")
        elif not (self.Ss and self.S1 and self.site_class):
            raise ValueError("Ss, S1 and site_class go together: give all three")
        elif not asce7.site_coefficients(self.Ss, self.S1, self.site_class):
            raise ValueError("class E with so strong a motion needs a study of the site (11.4.8): give its SDS and SD1")

    @property
    def is_soft(self) -> bool:
        return self.soft_site or self.site_class == "E" or self.soil == "SE"

    @property
    def accelerations(self) -> tuple[float, float]:
        """SDS and SD1; under UBC-97, Ca and Cv."""
        if self.zone:
            return ubc97.seismic_coefficients(self.zone, self.soil, self.Na, self.Nv)
        if self.SDS and self.SD1:
            return self.SDS, self.SD1
        assert self.Ss and self.S1 and self.site_class
        Fa, Fv = asce7.site_coefficients(self.Ss, self.S1, self.site_class) or (0.0, 0.0)
        return 2 / 3 * Fa * self.Ss, 2 / 3 * Fv * self.S1 * asce7.soft_site_factor(self.S1, self.site_class)

    @property
    def basis(self) -> SeismicBasis:
        """With a redundancy factor of 1: the true one comes from the analysis of the building."""
        clauses, (short, long) = ubc97 if self.zone else asce7, self.accelerations
        x, y = (clauses.resisting(self.system[-axis], self.R[-axis] if self.R else None) for axis in (0, 1))
        if self.zone:
            vertical = 0.5 * short * self.importance
            return SeismicBasis(self.code, ubc97.CATEGORIES[self.zone], self.importance, vertical, (x, y))
        category = asce7.category(short, long, self.S1 or 0.0, self.risk_category)
        return SeismicBasis(self.code, category, asce7.importance(self.risk_category), 0.2 * short, (x, y))
