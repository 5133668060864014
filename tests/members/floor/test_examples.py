"""The slabs of whole buildings against hand calculations, and what a mirror or a quarter turn may not change."""

from functools import cache
from random import Random

import pytest
from floors import RIBS, floor, random_floor, slabs_of
from inspection import FOOT, INCH, KIP, collisions, example_file, failures, words

from rcdraft.cage.layers import axis_of, extent_of
from rcdraft.errors import InputError

KIP_IN_PER_FT = KIP * INCH * 1000 / FOOT


@cache
def example(name):
    return slabs_of(example_file(name), drawn=True)


@pytest.mark.parametrize(
    ("name", "section", "Mu"),
    [
        ("hall-on-walls", "A1:B2 x span", 19.97), ("hall-on-walls", "A4:B5 x support", 15.46),
        ("house", "B1:C2 y support", 27.71), ("house", "B1:C2 x support", 15.56), ("house", "B1:C2 y span", 16.67),
        ("house", "B1:C2 x span", 9.02), ("house", "A1:B3 y span", 11.57),
        ("commercial", "A1:B2 y support", 102.76), ("commercial", "A1:B2 x support", 64.06),
        ("commercial", "A1:B2 y span", 65.62), ("commercial", "A1:B2 x span", 41.21),
        ("commercial", "B1:C2 y support", 107.91), ("commercial", "A2:B3 x support", 91.50),
        ("commercial", "B2:C3 y span", 52.77),
    ],
)  # fmt: skip
def test_moments_by_hand(name, section, Mu):
    assert example(name).members[0].sections[section]["Mu"] == pytest.approx(Mu * KIP_IN_PER_FT, rel=0.005)


def test_a_plate_panel_agrees_with_naviers_series():
    slab = example("plate-panel").members[0]
    found = [slab.sections[f"A1:B2 {axis} span"]["Mu"] for axis in "xy"]
    assert found == pytest.approx([10.16e6, 7.69e6], rel=0.02)
    assert "Mu_coefficients" in slab.sections["A1:B2 x span"]
    assert [contour["panel"] for contour in slab.extras["contours"]] == ["A1:B2"]
    assert "Punching shear is NOT checked" in slab.notices[0].message


@pytest.mark.parametrize("name", ["hall-on-walls", "house", "commercial", "plate-panel"])
def test_examples_pass_and_are_legible(name):
    assert failures(example(name)) + collisions(example(name)) == []


def test_a_shared_edge_is_designed_for_the_greater_moment():
    house = example("house").members[0]
    verandah = house.sections["A1:B3 y support"]
    assert verandah["Mu"] == pytest.approx(0.211 * 8**2 / 9 * 12 * KIP_IN_PER_FT, rel=0.005)
    assert verandah["phiMn"] >= verandah["Mu_design"] == pytest.approx(27.71 * KIP_IN_PER_FT, rel=0.005)
    assert [notice.id for notice in house.notices] == ["mixed-floor"]


def test_short_span_bars_lie_outermost():
    short, long = (example("house").members[0].sections[f"B1:C2 {axis} span"]["d"] / INCH for axis in "yx")
    assert (short, long) == pytest.approx((5 - 0.75 - 3 / 16, 5 - 0.75 - 3 / 8 - 3 / 16), abs=0.005)


def test_least_thickness_on_stiff_beams():
    ln, beta = 25 * 12 - 14, 286 / 226
    assert example("commercial").members[0].values["h_min"] == pytest.approx(ln / (36 + 9 * beta) * INCH, rel=1e-3)


def test_identical_floors_share_their_name_and_plans():
    result = example("commercial")
    assert [member.name for member in result.members] == ["S1"] * 3
    assert len({member.id for member in result.members}) == 3
    assert len(result.drawables) == 1
    assert "Top of slab: First +" in words(result) and ", Roof +" in words(result)


def test_floors_that_differ_get_suffixes():
    project = floor([4, 5], [6], [{"over": "A1:B3"}], walls=["A1:B3"])
    project["level"].append({"name": "Top", "height": "3 m"})
    project["wall"] = [
        {"on": "A1:B3", "thickness": thickness, "levels": level}
        for thickness, level in (("350 mm", "Roof"), ("250 mm", "Top"))
    ]
    assert [member.name for member in slabs_of(project).members] == ["S1a", "S1b"]


def test_a_balcony_is_held_back_into_the_slab_behind_it():
    slabs = [{"over": "A1:B2", "thickness": "160 mm"}, {"over": "A2:B3", "thickness": "220 mm", "live": "5 kPa"}]
    result = slabs_of(floor([5, 1.8], [6], slabs, beams=["A1:B2"]), drawn=True)
    assert failures(result) + collisions(result) == []
    balcony, wu = result.members[1], 1.2 * (0.22 * 24 + 2) + 1.6 * 5
    assert balcony.sections["A2:B3 x support"]["Mu"] == pytest.approx(wu * 1.65**2 / 2 * 1e6, rel=0.005)
    (top,) = (bars for bars in balcony.cage.with_role("top") if axis_of(bars) == 0)
    assert extent_of(top)[0] < 5000 - 1650
    assert extent_of(top)[1] > 6700
    behind = result.members[0].sections["A1:B2 x support"]
    assert behind["d"] < 140
    assert max(c.demand for c in result.members[0].checks if c.id == "flexure-top") > 0.99 * wu * 1.65**2 / 2 * 1e6


def test_the_sides_of_a_one_way_panel_have_top_bars():
    slab = slabs_of(floor([3], [8], [{"over": "A1:B2"}], walls=["A1:B2"])).members[0]
    assert sorted(axis_of(bars) for bars in slab.cage.with_role("top")) == [0, 0, 1, 1]
    assert [axis_of(bars) for bars in slab.cage.with_role("shrinkage")] == [1]


def test_shallow_beams_point_to_the_plate():
    for depth, notices in (("350 mm", ["flexible-beams"]), ("700 mm", [])):
        project = floor([5, 5], [5], [{"over": "A1:B3", "thickness": "160 mm"}], beams=["A1:B3"], depth=depth)
        assert [notice.id for notice in slabs_of(project).members[0].notices] == notices


def test_a_wall_that_stops_short_brings_in_the_plate():
    walls = ["A1:B1", "A3:B3", "A", "B1:B2"]
    assert slabs_of(floor([2, 2], [4], [{"over": "A1:B3"}], walls)).members[0].values["analysis"] == "plate"


def test_a_thin_slab_is_told_a_thickness_that_would_do():
    found = failures(slabs_of(floor([6], [7], [{"over": "A1:B2", "thickness": "120 mm"}], beams=["A1:B2"])))
    # 6700 x 1.1 / (36 + 9 x 6700 / 5700) = 158 mm
    assert any("least-thickness" in failure and "A thickness of 160 mm would do" in failure for failure in found)


def test_a_thin_plate_has_its_deflection_computed():
    slab = {"over": "A1:B2", "thickness": "120 mm", "analysis": "plate"}
    assert any("deflection-long-term" in one for one in failures(slabs_of(floor([6], [7], [slab], beams=["A1:B2"]))))


def test_given_bars_are_drawn_and_checked():
    slab = {"over": "A1:B2", "thickness": "180 mm", "bottom": ["D12 @ 140 mm", "D10 @ 400 mm"]}
    result = slabs_of(floor([5], [6], [slab], walls=["A1:B2"]))
    assert {(axis_of(b), b.spacing) for b in result.members[0].cage.with_role("bottom")} == {(0, 140), (1, 400)}
    assert any("y span least-steel" in failure for failure in failures(result))
    assert not any("x span" in failure for failure in failures(result))


@pytest.mark.parametrize(
    ("slabs", "path", "said"),
    [
        ([{"over": "A2:B3"}], ("slab", 0, "over"), "no slab behind"),
        ([{"over": "A1:B2", "ribs": RIBS, "span": "y"}, {"over": "A2:B3"}], ("slab", 1, "over"), "ribs in line"),
        ([{"over": "A1:B2", "analysis": "frame"}], ("slab", 0, "analysis"), "spans both ways"),
        ([{"over": "A1:B2", "live": ["2 kPa", "3 kPa"]}], ("slab", 0, "live"), "one value"),
        ([{"over": "A1:B2", "top": ["D10 @ 200 mm"] * 3}], ("slab", 0, "top"), "x and y"),
        ([{"over": "A1:B2", "bottom": "2-D12"}], ("slab", 0, "bottom"), "size and spacing"),
    ],
)
def test_refusals(slabs, path, said):
    with pytest.raises(InputError) as caught:
        slabs_of(floor([4, 1.5], [5], slabs, walls=["A1:B2"]))
    assert caught.value.faults[0].path == path
    assert said in caught.value.faults[0].problem


def test_mirrored_and_turned_floors_have_the_same_quantities():
    x, y, found = [6, 2.2, 4.5], [5, 3.8], []
    for one, other, over in ((x, y, "A1:C4"), (x[::-1], y[::-1], "A1:C4"), (y, x, "A1:D3")):
        cage = slabs_of(floor(one, other, [{"over": over}], beams=[over])).members[0].cage
        found.append((cage.steel_mass, cage.concrete_volume))
    assert found[1] == pytest.approx(found[0], rel=0.002)
    assert found[2] == pytest.approx(found[0], rel=0.002)


@pytest.mark.parametrize("seed", range(24))
def test_any_floor_passes_and_hands_on_all_its_load(seed):
    result = slabs_of(random_floor(Random(seed)), drawn=seed < 6)
    assert failures(result) + (collisions(result) if result._drawing else []) == []
    sized, loads = result.storeys[0].sized, result.loads[0]
    applied = sum(sized.outline(n).area * (body.dead + body.live) for n, body in sized.slabs.items())
    spread = (load for pieces in loads.edges.values() for load in pieces)
    handed_on = sum(sum((*load.dead, *load.live)) / 2 * (load.x[1] - load.x[0]) for load in spread)
    assert handed_on + sum(sum(pair) for pairs in loads.nodes.values() for pair in pairs) == pytest.approx(
        applied, 0.005
    )
