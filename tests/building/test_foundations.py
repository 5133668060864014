"""Which foundation a building's columns get, and that none crosses the boundary or another."""

import pytest
from inspection import collisions, failures, words

import rcdraft
from rcdraft.errors import InputError


def frame(x=("4.5 m",), y=("4.5 m",), footings=(), **soil):
    """Beams on columns of 400 mm, which carry about 150 kN at the corners."""
    area = f"A1:{'ABC'[len(y)]}{len(x) + 1}"
    return rcdraft.build(
        {
            "project": {"units": "SI"},
            "materials": {"fc": "25 MPa", "fy": "420 MPa"},
            "soil": {"bearing": "120 kPa", "depth": "1.5 m"} | soil,
            "grid": {"x": list(x), "y": list(y)},
            "level": [{"name": "Roof", "height": "3 m"}],
            "beam": [
                {"name": "B", "on": area, "width": "300 mm", "depth": "550 mm", "dead": "20 kN/m", "live": "6 kN/m"}
            ],
            "column": [{"name": "C", "at": area, "size": "400 x 400 mm"}],
            "footing": list(footings),
        }
    )


def footings(result):
    return {member.at: member for member in result.members if member.kind == "footing"}


def types(result):
    return {at: member.values["type"] for at, member in footings(result).items()}


def test_a_corner_between_two_boundaries_gets_two_straps():
    result = frame(boundary={"-x": "200 mm", "-y": "200 mm"})
    assert failures(result) == collisions(result) == []
    assert types(result) == {"A1+A2+B1+B2": "strap"}
    (footing,) = footings(result).values()
    assert (footing.cage.extent(0)[0], footing.cage.extent(1)[0]) == (-200, -200)
    assert "pad 1 x top" in footing.sections
    assert "BOUNDARY" in words(result)


def test_between_party_walls_one_strap_carries_both_columns():
    result = frame(boundary={"-x": "200 mm", "+x": "200 mm"})
    assert failures(result) == collisions(result) == []
    assert types(result) == {"A1+A2": "strap", "B1+B2": "strap"}
    assert {(one.name, one.cage.extent(0)) for one in footings(result).values()} == {("SF1", (-200, 4700))}


def test_an_oblong_serves_where_there_is_room_for_one():
    found = footings(result := frame(boundary={"-x": "550 mm"}))
    assert result.ok
    assert (found["A1"].values["type"], found["A1"].values["Bx"]) == ("isolated", 1100)
    assert found["A1"].values["By"] > found["A2"].values["By"]


def test_footings_that_would_overlap_are_combined():
    result = frame(x=("1.3 m", "1.3 m"), y=("7 m",))
    assert failures(result) == collisions(result) == []
    assert types(result) == {"A1+A2+A3": "combined", "B1+B2+B3": "combined"}


def test_combined_and_strap_footings_may_be_asked_for():
    asked = [{"name": "CF", "at": ["A1", "A2"], "combined": True}, {"name": "SF", "at": "B1:B2", "strap": True}]
    result = frame(x=("3.5 m",), footings=asked)
    assert failures(result) == []
    assert types(result) == {"A1+A2": "combined", "B1+B2": "strap"}


def test_what_is_given_is_measured_against_the_boundary_and_its_neighbours():
    given = [{"name": "F", "at": "A1:A2", "size": "2.4 x 2 m", "offset": ["0 mm", "0 mm"]}]
    checks = footings(frame(x=("2.2 m",), footings=given, boundary={"-x": "1 m"}))["A1"].checks
    failed = {check.id: (check.demand, check.capacity) for check in checks if not check.ok}
    assert failed == {"boundary": (1200, 1000), "footings-overlap": (200, 0)}


def test_footings_that_cover_the_plan_suggest_a_mat():
    assert "mat-would-serve" in {notice.id for notice in frame(bearing="45 kPa").warnings}


@pytest.mark.parametrize(
    ("given", "said"),
    [({"at": ["A1", "B2"], "combined": True}, "in one row"), ({"at": "A1", "strap": True}, "remove strap"),
     ({"at": "A", "strap": True, "combined": True}, "not both")],
)  # fmt: skip
def test_bad_input(given, said):
    with pytest.raises(InputError, match=said):
        frame(footings=[{"name": "F"} | given])
