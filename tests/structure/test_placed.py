"""Where loads, partitions and openings come to lie, and what is refused."""

import pytest
from floors import floor
from inputs import refusal

import rcdraft
from rcdraft.structure.framing import frame_building
from rcdraft.structure.grid import Edge
from rcdraft.structure.plated import plated_panels

BETWEEN = {"1.1": "1.5 m", "A.1": "2 m", "A.2": "-1.2 m", "3.1": "1.2 m"}


def source(slabs=({"over": "A1:B3"},), **tables):
    found = floor([4, 4], [5], slabs, beams=["A1:B3"]) | tables
    found["grid"]["between"] = BETWEEN
    return found


def floors_of(*slabs, **tables):
    return frame_building(rcdraft.load(source(*slabs, **tables)).file)


def test_a_line_load_goes_on_part_of_a_beam_or_else_on_the_slab():
    (found,) = floors_of(load=[{"on": ["A1:A/1.1", "A/1.1:A.1/1.1"], "dead": "4 kN/m"}])
    assert [(load.edge, load.x, load.dead) for load in found.loads.on_supports] == [(Edge(0, 1, 0), (0, 1500), 4)]
    assert [(load.area, load.dead) for load in found.loads.on_slabs] == [(((1500, 1500), (0, 2000)), 8000)]


def test_a_force_goes_on_a_column_a_beam_or_the_slab():
    places = [["0 m", "0 m"], ["1 m", "0.05 m"], ["1 m", "1 m"]]
    (found,) = floors_of(load=[{"at": "A2", "offset": offset, "live": "5 kN"} for offset in places])
    assert [live for _, _, live in found.loads.on_columns] == [5000]
    assert [load.x for load in found.loads.on_supports] == [(5000, 5000)]
    assert [(load.middle(0), load.middle(1)) for load in found.loads.on_slabs] == [(5000, 1000)]


def test_a_partition_stands_on_the_floor_under_its_storey_or_on_a_ground_beam():
    tables = source(level=[{"name": "First", "height": "3 m"}, {"name": "Roof", "height": "2.8 m"}])
    tables["beam"] += [{"name": "G", "on": "A", "ground": True}]
    tables["wall"] = [{"on": ["A1:A/1.1", "A/1.1:B/1.1"], "thickness": "100 mm", "bearing": False}]
    ground, first, roof = frame_building(rcdraft.load(tables).file)
    assert [load.dead for load in ground.loads.on_supports] == pytest.approx([19 * 0.1 * 3])
    assert [load.dead for load in first.loads.on_slabs] == pytest.approx([19 * 0.1 * 2.8 * 5000])
    assert not (ground.loads.on_slabs or roof.loads.given or first.walls or roof.walls)


def test_an_opening_takes_whole_cells_or_leaves_a_hole():
    (whole,), (strip,), (corner,) = (floors_of(opening=[{"over": at}]) for at in ("A1:B2", "A1:B/1.1", "A1:A.1/1.1"))
    assert ([whole.panel_name(p) for p in whole.panels], whole.holes) == (["A2:B3"], ())
    assert ([strip.panel_name(p) for p in strip.panels], strip.holes) == (["A/1.1:B2", "A2:B3"], ())
    assert [(hole.area, hole.large) for hole in corner.holes] == [(((0, 1500), (0, 2000)), True)]


def test_a_balcony_that_turns_a_corner_is_two_cantilevers_and_the_corner():
    (found,) = floors_of([{"over": "A1:B3"}, {"over": ["A.2/2:A/3.1", "A3:B/3.1"]}])
    balcony = {found.panel_name(panel): panel.corner for panel in found.panels if panel.slab == 1}
    assert balcony == {"A.2/2:A3": False, "A.2/3:A/3.1": True, "A3:B/3.1": False}


def test_only_the_slab_that_bends_with_a_loaded_panel_is_a_plate():
    tables = source([{"over": "A1:B2"}, {"over": "A2:B3", "sunk": "100 mm"}], load=[{"over": "A1:B2", "dead": "1 kPa"}])
    file = rcdraft.load(tables).file
    (found,) = frame_building(file)
    assert [found.panel_name(panel) for panel in plated_panels(found, file.slab)] == ["A1:B2"]


def duct(x, y, size="500 x 500 mm", name="Duct"):
    return {"name": name, "at": "A1", "offset": [f"{x} m", f"{y} m"], "size": size}


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        (
            {"load": [{"name": "Rail", "on": "A.2/1:A.2/2", "dead": "1 kN/m"}]},
            "Rail on A.2/1:A.2/1.1 stands on nothing",
        ),
        ({"load": [{"at": "A1", "offset": ["1 m", "-1 m"], "dead": "1 kN"}]}, "A1 with its offset stands on nothing"),
        ({"load": [{"over": "A.2/1:B2", "dead": "1 kPa"}]}, "lies partly on nothing"),
        ({"load": [{"on": "A", "dead": "1 kN"}]}, "kN/m"),
        ({"load": [{"on": "A", "at": "A1", "dead": "1 kN"}]}, "a load has one of"),
        ({"load": [{"on": "A/1.1:B/1.1", "dead": "1 kN/m"}], "opening": [duct(1.5, 1)]}, "runs across Duct"),
        ({"opening": [duct(4, 2)]}, "Duct cuts beam B on A2:A.1/2"),
        ({"opening": [duct(3.7, 3)]}, "into the beam on A.1/2:B2"),
        ({"opening": [duct(-1, 2)]}, "Duct lies in no slab"),
        ({"opening": [duct(1, 1), duct(1.2, 1, name="Flue")]}, "Flue overlaps Duct"),
        ({"opening": [{"at": "A1"}]}, "an opening has either"),
        ({"wall": [{"on": "A", "thickness": "200 mm", "height": "1 m"}]}, "add bearing = false"),
    ],
)
def test_what_cannot_be_placed_is_refused_by_name(tables, said):
    assert said in str(refusal(source(**tables)))
