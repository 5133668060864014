"""Small special frames: their beams' bars must find a way through hooped joints, whose columns grow for them."""

from functools import cache

import pytest

import rcdraft
from rcdraft.cage.contact import all_pieces, deepest_into


@cache
def frame(column):
    """Two storeys of two bays by one, with beams of a given size."""
    return rcdraft.build(
        {
            "project": {"units": "SI"},
            "materials": {"fc": "28 MPa", "fy": "420 MPa"},
            "seismic": {"SDS": 1.0, "SD1": 0.5, "S1": 0.4, "system": "special frame"},
            "grid": {"x": ["2 @ 5 m"], "y": ["6 m"]},
            "level": [{"name": name, "height": "3.3 m"} for name in ("First", "Roof")],
            "slab": [{"name": "S", "over": "A1:B3", "dead": "2 kPa", "live": "2 kPa"}],
            "beam": [{"name": "B", "on": "A1:B3", "width": "300 mm", "depth": "500 mm"}],
            "column": [{"name": "C", "at": "A1:B3"} | ({"size": column} if column else {})],
        }
    )


def of_kind(result, kind):
    return [member for member in result.members if member.kind == kind]


@pytest.mark.parametrize("column", [None, "500 x 500 mm"])
def test_a_special_frame_passes_with_every_joint_checked(column):
    result = frame(column)
    assert [check.message for check in result.checks if not check.ok] == []
    for beam in of_kind(result, "beam"):
        supports = {name for name in beam.sections if name.startswith("support")}
        assert beam.values["seismic"] == "special"
        assert {check.where for check in beam.checks if check.id == "joint-shear"} == supports


def test_no_bar_of_a_beam_meets_a_bar_or_a_hoop_of_a_column():
    result = frame(None)
    columns = all_pieces([bars for column in of_kind(result, "column") for bars in column.cage.bars])
    for beam in of_kind(result, "beam"):
        assert deepest_into(beam.cage.with_role("bottom", "top"), *columns)[0] <= 1.0


def test_a_columns_bars_stand_astride_those_of_its_beams():
    """A beam 300 mm wide has its bars within 90 mm of its centre."""
    column = next(one for one in of_kind(frame("500 x 500 mm"), "column") if one.at == "A1")
    places = [point for bars in column.cage.with_role("vertical") for point in bars.copies()[:, 0, :2]]
    assert len(places) == 12
    assert min(abs(float(at)) for place in places for at in place) > 80


def test_the_schedule_and_the_joint_details_show_the_hoops():
    words = "".join(sheet.svg for sheet in frame(None).sheets)
    assert all(one in words for one in ("Hoop zones from each", "Left end: ", "first at"))
