"""Slabs with holes, placed loads and corners: their bars, their checks on a damaged cage, and their load path."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely
from floors import RIBS, floor, slabs_of
from inspection import collisions, failures, words

import rcdraft
from rcdraft.cage.layers import at_positions, axis_of, extent_of, is_diagonal, level_of, positions_of
from rcdraft.members.floor.checks.holes import HoleSteel
from rcdraft.members.floor.checks.punching import punching_check
from rcdraft.members.floor.checks.topping import topping_checks
from rcdraft.members.floor.solve.slabs import _plate
from rcdraft.members.slab.problem.rib_places import rib_places
from rcdraft.structure.holes import Surround

SOLID = {"over": "A1:B2", "thickness": "150 mm"}
RIBBED = {"over": "A1:B2", "thickness": "300 mm", "ribs": RIBS, "span": "y"}


def source(slabs, between=None, on="beams", **tables):
    found = floor([4.5], [4.4], slabs, **{on: ["A1:B2"]}, depth="500 mm") | tables
    found["grid"]["between"] = between or {}
    return found


def hole(x, y, size, name="Duct"):
    return {"name": name, "at": "A1", "offset": [f"{x} mm", f"{y} mm"], "size": size}


def force(x, y, dead):
    return {"name": "Tank", "at": "A1", "offset": [f"{x} mm", f"{y} mm"], "dead": dead}


@cache
def holed(size="1500 x 1800 mm"):
    return slabs_of(source([SOLID], opening=[hole(2000, 2200, size)]))


def cage_of(result):
    """With the level at z = 0."""
    return next(iter(result.drawables[0].cages.values()))


def steel_of(result, change=lambda bars: bars):
    sized, strip = result.storeys[0].sized, result.drawables[0].bands[0].strip
    sets = [changed for bars in cage_of(result).bars if (changed := change(bars))]
    return HoleSteel(Surround.of(sized, sized.floor.holes[0]), strip, sets)


def failed(checks):
    return {check.id for check in checks if not check.ok}


@pytest.mark.parametrize(("size", "method"), [("500 x 700 mm", "two-way coefficients"), ("1500 x 1800 mm", "plate")])
def test_a_hole_is_out_of_the_concrete_and_no_bar_enters_it(size, method):
    result, (dx, dy) = holed(size), map(float, size[:-3].split(" x "))
    (slab,) = result.members
    assert (failures(result), slab.values["analysis"]) == ([], method)
    assert slab.cage.concrete_volume == pytest.approx((4800 * 4700 - dx * dy) * 150)
    void = shapely.box(2000 - dx / 2, 2200 - dy / 2, 2000 + dx / 2, 2200 + dy / 2)
    for bars in slab.cage.bars:
        assert shapely.MultiLineString(list(bars.copies()[..., :2])).distance(void) >= 20 + bars.size.radius - 0.5


def test_trimmers_make_good_the_steel_of_a_section_through_the_hole():
    def across_the_middle(result):
        sets = [b for b in cage_of(result).bars if not is_diagonal(b) and axis_of(b) == 0 and level_of(b) < -75]
        return sum(b.count * b.size.area for b in sets if extent_of(b)[0] < 2000 < extent_of(b)[1])

    assert across_the_middle(holed("500 x 700 mm")) >= across_the_middle(slabs_of(source([SOLID])))


def _straight_trimmer(bars):
    return bars.role == "trimmer" and not is_diagonal(bars)


def _shortened(bars):
    middle = np.mean(bars.path, axis=0)
    return replace(bars, path=tuple(tuple((middle + 0.7 * (np.array(point) - middle)).tolist()) for point in bars.path))


def _unhooked(bars):
    axis, position = axis_of(bars), float(positions_of(bars)[0])
    ends = [(position, end) if axis else (end, position) for end in extent_of(bars)]
    return replace(bars, path=tuple((*end, level_of(bars)) for end in ends))


@pytest.mark.parametrize(
    ("damage", "check"),
    [
        (lambda b: replace(b, offsets=b.offsets[:1]) if _straight_trimmer(b) else b, "trimmer-steel"),
        (lambda b: _shortened(b) if _straight_trimmer(b) else b, "trimmer-length"),
        (lambda b: _unhooked(b) if b.role == "bottom" else b, "cut-bar-hooks"),
        (lambda b: None if is_diagonal(b) else b, "corner-diagonals"),
    ],
)
def test_a_damaged_trimming_fails(damage, check):
    steel = steel_of(holed(), damage)
    assert failed([*steel.replacement_checks(""), *steel.edge_checks("")]) == {check}


def test_the_strips_beside_a_large_hole_fail_without_their_bars():
    result = holed()
    strips = _plate(result.project, result.storeys[0]).field_of(result.storeys[0].sized.floor.panels[0]).beside
    bare = steel_of(result, lambda bars: bars if level_of(bars) > -75 else None)
    assert len(strips) == 4
    assert failed(bare.bending_check("", "bottom", one) for one in strips) == {"opening-flexure"}
    sound, stripped = (steel.shear_check("", 0, 45e3) for steel in (steel_of(result), steel_of(result, lambda b: None)))
    assert (sound.ok, stripped.ok) == (True, False)


def test_holes_at_an_edge_at_a_corner_and_side_by_side_are_trimmed():
    holes = [hole(375, 2000, "500 x 600 mm"), hole(4175, 4075, "400 x 400 mm", "Flue")]
    holes += [hole(1800, 1500, "300 x 300 mm", "P"), hole(2500, 1600, "300 x 300 mm", "Q")]
    assert failures(slabs_of(source([SOLID], on="walls", opening=holes))) == []


def test_punching_is_as_by_hand_and_loses_the_perimeter_that_faces_a_hole():
    load = [force(2000, 2000, "40 kN")]
    result = slabs_of(source([SOLID | {"bar": "Ø10"}], load=load))
    (check,) = (c for c in result.members[0].checks if c.id == "load-punching")
    # d = 150 - 20 - 10 = 120, bo = 4 (100 + 120), and vc = 0.33 √28.
    assert (check.demand, check.capacity) == pytest.approx((56e3, 0.75 * 0.33 * 28**0.5 * 880 * 120), rel=1e-3)
    beside = slabs_of(source([SOLID | {"bar": "Ø10"}], load=load, opening=[hole(2600, 2000, "400 x 400 mm")]))
    (less,) = (c for c in beside.members[0].checks if c.id == "load-punching")
    # The tangents spread 200 in 400, so they take 110 of the near side.
    assert less.capacity / check.capacity == pytest.approx(770 / 880, rel=1e-3)
    sized, strip = result.storeys[0].sized, result.drawables[0].bands[0].strip
    top_only = [bars for bars in cage_of(result).bars if level_of(bars) > -75]
    assert not punching_check(sized, sized.floor.loads.on_slabs[0], strip, top_only).ok


@cache
def ribs_under_walls():
    walls = [{"on": "A/1.1:B/1.1", "dead": "6 kN/m"}, {"on": "A.1/1:A.1/2", "dead": "3 kN/m"}]
    return slabs_of(
        source([RIBBED], {"1.1": "2 m", "A.1": "2.2 m"}, load=walls, opening=[hole(3200, 1200, "600 x 800 mm")])
    )


def test_two_ribs_share_a_wall_along_them_and_each_takes_one_across_them():
    plain, loaded = (
        r.members[0].sections["A1:B2 y span"]["Mu"] for r in (slabs_of(source([RIBBED])), ribs_under_walls())
    )
    assert loaded - plain == pytest.approx(1.2 * (3 * 4400**2 / 8 + 3 * 520 * 4400 / 4), rel=0.02)
    assert "spread over 1040 mm" in ribs_under_walls().drawables[0].methods[0]


def test_ribs_pass_a_hole_and_none_carries_more_than_its_width():
    result = ribs_under_walls()
    centres = np.array(result.drawables[0].bands[0].strip.rib_centres)
    assert failures(result) == []
    assert {2840, 3560} <= set(centres)
    assert (centres[2:] - centres[:-2]).max() <= 2 * 520
    assert rib_places((0, 1680), 120, 520) == [60, 580, 1100, 1620]


def test_a_topping_fails_with_a_rib_left_out():
    result = ribs_under_walls()
    cut, body = result.drawables[0].bands[0], result.storeys[0].sized.slabs[0]
    sets = [
        at_positions(bars, [at for at in positions_of(bars) if not 2000 < at < 3000]) if bars.role == "bottom" else bars
        for bars in cut.cage.bars
    ]
    assert failed(topping_checks("", cut.strip, 1, cut.cage, body, ())) == set()
    damaged = replace(cut.cage, bars=tuple(sets))
    assert failed(topping_checks("", cut.strip, 1, damaged, body, ())) >= {"rib-width", "topping"}


@pytest.mark.parametrize(
    ("x", "size", "said"), [(2000, "1000 x 600 mm", "740 mm apart"), (350, "300 x 300 mm", "70 mm into")]
)
def test_a_hole_that_ribs_cannot_pass_is_refused(x, size, said):
    with pytest.raises(rcdraft.InputError, match=f"Duct in A1:B2 .*{said}"):
        slabs_of(source([RIBBED], opening=[hole(x, 1200, size)]))


def test_a_parapet_on_a_balcony_that_hangs_from_ribs_is_worked_by_statics():
    slabs = [RIBBED, {"over": "A.1/1:A2", "thickness": "150 mm", "self_weight": False}]
    result = slabs_of(source(slabs, {"A.1": "-1.2 m"}, load=[{"on": "A.1/1:A.1/2", "dead": "3 kN/m"}]))
    # At the face, 1050 from the tip: wu = 1.2 x 2 + 1.6 x 3, and Pu = 1.2 x 3.
    root = result.members[1].sections["A.1/1:A2 y support"]["Mu"]
    assert root == pytest.approx(7.2 * 1050**2 / 2 + 3600 * 1050, rel=0.01)


def test_a_load_within_d_of_a_support_moves_the_shear_to_the_face():
    def shear(y):
        result = slabs_of(source([RIBBED], {"A.1": f"{y} mm"}, load=[{"on": "A.1/1:A.1/2", "dead": "5 kN/m"}]))
        return result.members[0].sections["A1:B2 y support"]["Vu"], result.storeys[0].sized.slabs[0]

    Vu, body = shear(300)
    wu = (1.2 * (body.dead - body.solid_ends) + 1.6 * body.live) * 520
    assert Vu == pytest.approx(wu * (2200 - 150) + 1.2 * 5 * 520 * 4100 / 4400, rel=0.02)


def test_a_house_with_all_of_them_is_in_equilibrium_and_is_drawn():
    def house(**tables):
        between = {"1.1": "1.5 m", "2.1": "1 m", "A.1": "-1 m"}
        found = source([SOLID | {"over": "A.1/1:B/2.1"}], between, **tables)
        found["beam"][0]["width"], found["column"][0]["size"] = "300 mm", "400 x 400 mm"
        del found["soil"]
        return rcdraft.build(found)

    loads = [
        {"name": "Parapet", "on": "A.1/1:A.1/2.1", "dead": "1 kN/m"},
        {"on": "B1:B/1.1", "live": "4 kN/m"},
        {"over": "A1:B/1.1", "dead": "1 kPa"},
        force(3500, 1000, "12 kN"),
        force(3000, 0, "7 kN"),
        force(0, 0, "9 kN"),
    ]
    result = house(load=loads, opening=[hole(2600, 2800, "1200 x 1200 mm", "Skylight")])
    assert failures(result) == []
    (slab,) = (member for member in result.members if member.kind == "slab")
    concrete = sum(member.cage.concrete_volume for member in result.members) * 24e-6
    area = 5650 * 5400 + 150 * 4650 - 150 * 1000 - 1200**2
    by_hand = concrete + area * 5e-3 + 5500 + 6000 + 6600 + 28e3
    applied, reactions = result._balance
    assert applied == pytest.approx(by_hand, rel=0.02)
    assert reactions == pytest.approx(applied, rel=1e-6)
    for axis, tip, root in ((0, 5480, 4500), (1, -980, 0)):
        tops = [bars for bars in slab.cage.with_role("top") if axis_of(bars) == axis]
        in_corner = [b for b in tops if ((positions_of(b) < -150) if axis == 0 else (positions_of(b) > 4650)).any()]
        assert any(abs(extent_of(b)[1 - axis] - tip) < 30 and abs(extent_of(b)[axis] - root) > 1000 for b in in_corner)
    text = words(result)
    assert all(said in text for said in ("TRIMMERS AT SKYLIGHT", "Parapet, on", "Tank", "The plate allows for"))
    assert all(bars.mark in text for bars in slab.cage.with_role("trimmer"))
    assert collisions(result) == []
