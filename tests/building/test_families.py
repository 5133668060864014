from collections import defaultdict
from functools import cache

import pytest
from buildings import building, placed
from inspection import failures

import rcdraft
from rcdraft.building.families import changing_together
from rcdraft.members.common.naming import counting_order, type_names
from rcdraft.pipeline.compare import compare

OFFICE = {
    "slab": [{"name": "S", "over": "A1:C4", "thickness": "160 mm", "dead": "2 kPa", "live": "4 kPa"}],
    "beam": [{"name": "B", "on": "A1:C4", "width": "300 mm"}],
    "column": [{"name": "C", "at": "A1:C4"}],
}
TWO_LOADS = """
[project]
units = "SI"
[materials]
fc = "28 MPa"
fy = "420 MPa"
[grid]
x = ["4 m", "4 m"]
y = ["6 m"]
[[level]]
name = "Roof"
height = "3 m"
[[slab]]
name = "S"
over = "A1:B3"
live = "5 kPa"
[[wall]]
on = ["A", "B"]
thickness = "250 mm"
[[beam]]
name = "B"
on = "1:3"
width = "400 mm"
depth = "550 mm"
[[option]]
name = "Apart"
project.simplify = "none"
[[option]]
name = "Alike"
project.simplify = "most"
"""


@cache
def office():
    project = building(x=("3 @ 5.5 m",), y=("2 @ 5 m",), levels=("First", "Roof"), **OFFICE)
    return rcdraft.build(project | {"soil": {"bearing": "200 kPa", "depth": "1.5 m"}})


def test_a_line_is_one_type_on_like_floors_and_as_its_mirror_image():
    assert failures(office()) == []
    for lines in ("AC", "B", "14", "23"):
        assert len({placed(office(), "beam", at, level).name for at in lines for level in ("First", "Roof")}) == 1


def test_each_of_a_family_is_checked_under_its_own_loads():
    first, roof = (placed(office(), "beam", "B", level).sections["support 1"]["Mu"] for level in ("First", "Roof"))
    # A column above as well as below holds the end more firmly.
    assert first > 1.05 * roof


def test_there_is_a_footing_each_for_corner_edge_and_inner_columns():
    names = defaultdict(set)
    for member in (member for member in office().members if member.kind == "footing"):
        names[(member.at[0] in "AC") + (member.at[1] in "14")].add((member.name, member.size))
    assert [len(found) for found in names.values()] == [1, 1, 1]
    assert len({size for found in names.values() for _, size in found}) == 3


def test_a_column_keeps_its_size_and_number_of_bars():
    for at in ("A1", "A2", "B1", "B2"):
        storeys = [placed(office(), "column", at, level) for level in ("First", "Roof")]
        assert len({(storey.size, storey.bars.split("-")[0]) for storey in storeys}) == 1


def test_compare_shows_the_steel_that_simplicity_costs(tmp_path):
    (path := tmp_path / "shed.toml").write_text(TWO_LOADS, "utf-8")
    outcomes = {outcome.name: outcome for outcome in compare([path]).outcomes}
    steel = {name: next(v for f, v in one.totals.items() if f.name == "Steel") for name, one in outcomes.items()}
    assert all(outcome.ok for outcome in outcomes.values())
    assert steel["Alike"] > steel["Apart"]


def test_an_unknown_degree_of_simplicity_is_refused():
    with pytest.raises(rcdraft.InputError, match="simplify"):
        rcdraft.load(building(**OFFICE) | {"project": {"units": "SI", "simplify": "some"}})


@pytest.mark.parametrize(
    ("tables", "others", "expected"),
    [
        (["B", "B", "G"], [], ["B1", "B2", "G"]),
        (["B1", "B1"], [], ["B1a", "B1b"]),
        (["B", "B"], ["B1"], ["Ba", "Bb"]),
    ],
)
def test_types_are_named_as_offices_name_them(tables, others, expected):
    assert type_names(tables, {*tables, *others}) == expected


def test_names_sort_as_people_count():
    assert sorted(["F10", "F2", "C10.1", "C2.10", "C2.9"], key=counting_order) == [
        "C2.9",
        "C2.10",
        "C10.1",
        "F2",
        "F10",
    ]


def test_columns_get_smaller_at_a_few_shared_floors_and_never_under_their_need():
    needed = {
        (0, 0): [700, 650, 550, 500, 400, 400, 400, 300],
        (1, 0): [500, 500, 450, 350, 350, 300, 300, 300],
    }
    sizes = {(level, node): (side, side) for node, sides in needed.items() for level, side in enumerate(sides)}
    found = changing_together(sizes, least=125)
    assert [[found[level, node][0] for level in range(8)] for node in needed] == [
        [700, 700, 550, 550, 550, 550, 400, 400],
        [500, 500, 500, 500, 500, 500, 300, 300],
    ]
