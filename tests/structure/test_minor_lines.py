import pytest
from buildings import BEAM, COLUMN, SLAB, building

import rcdraft
from rcdraft.structure.framing import frame_building


def project(**tables):
    found = building(x=("2 @ 4 m",), y=("5 m",), column=[COLUMN | {"at": "A1:B3"}], **tables)
    found["grid"]["between"] = {"2.1": "1.5 m", "a.1": "-1.2 m"}
    return found


def framed(**tables):
    return frame_building(rcdraft.load(project(**tables)).file)[0]


def carriers(floor, place):
    (held,) = (held for run, held in floor.rests.items() if run.place(floor.grid) == place)
    return [rest if isinstance(rest, str) else rest.place(floor.grid) for rest in held.values()]


def test_a_range_takes_the_main_lines_and_those_that_its_ends_name():
    grid = framed().grid
    assert grid.lines == ((0, 4000, 5500, 8000), (-1200, 0, 5000))
    assert [grid.name(node) for node in grid.nodes("A")] == ["A1", "A2", "A3"]
    assert [grid.name(node) for node in grid.nodes("A.1/2:A/2.1")] == ["A.1/2", "A.1/2.1", "A2", "A/2.1"]
    assert {grid.label(1 - edge.axis, edge.line) for edge in grid.edges("A1:B3")} == {"A", "B", "1", "2", "3"}


def test_a_line_that_a_panel_merely_crosses_does_not_divide_it():
    floor = framed(beam=[BEAM | {"on": "A1:B3"}], slab=[SLAB | {"over": "A1:B3"}])
    assert [floor.panel_name(panel) for panel in floor.panels] == ["A1:B2", "A2:B3"]
    assert sorted(run.place(floor.grid) for run in floor.rests) == ["1", "2", "3", "A", "B"]


def test_a_beam_that_ends_on_another_is_carried_by_it():
    floor = framed(beam=[BEAM | {"on": ["A1:B3", "2.1"]}])
    assert carriers(floor, "2.1") == ["A", "B"]
    assert carriers(floor, "A") == ["column"] * 3


def test_an_edge_beam_rests_on_all_the_tips_that_it_meets():
    floor = framed(beam=[BEAM | {"on": ["A.1/1:B3"]}])
    assert carriers(floor, "A.1") == ["A.1/1:B1", "A.1/2:B2", "A.1/3:B3"]
    assert carriers(floor, "A.1/2:B2") == ["column"] * 2


@pytest.mark.parametrize(("reach", "on_the_tip"), [("1.2 m", []), ("2.4 m", ["A.1/3.1:B/3.1"])])
def test_overhangs_that_meet_at_a_corner_carry_themselves_unless_one_is_much_longer(reach, on_the_tip):
    found = project(beam=[BEAM | {"on": "A.1/1:B/3.1"}])
    found["grid"]["between"]["3.1"] = reach
    (floor,) = frame_building(rcdraft.load(found).file)
    assert carriers(floor, "A.1/1:A.1/3.1") == ["A.1/1:B1", "A.1/2:B2", "A.1/3:B3", *on_the_tip]
    assert carriers(floor, "A.1/3.1:B/3.1") == ["A1:A/3.1", "B1:B/3.1"]


@pytest.mark.parametrize(
    ("between", "on", "message"),
    [
        ({"2.1": "1 m"}, "2.2", "there is no line 2.2"),
        ({"7.1": "1 m"}, "A", "7.1 is named after a main line that the grid does not have"),
        ({"2.1": "4 m"}, "A", "lines 3 and 2.1 are under 100 mm"),
        ({"2a": "1 m"}, "A", "no name for a minor line"),
    ],
)
def test_a_bad_minor_line_is_refused(between, on, message):
    found = project(beam=[BEAM | {"on": on}])
    found["grid"]["between"] = between
    with pytest.raises(rcdraft.InputError, match=message):
        rcdraft.build(found)
