"""How a footing is chosen, and what becomes of one that fails or whose column does."""

import random
import re

import pytest
from columns import COLUMN, FOOTING, project
from inspection import INCH, KIP, collisions, failures, member, words

import rcdraft
from rcdraft.aci318.footing import least_punching_steel

PSI = KIP / 1000 / INCH**2
HEAVY = {"name": "F", "column": "18 x 18 in", "dead": "300 kip", "live": "200 kip"}


def heavy(code="ACI 318-19", **given):
    return rcdraft.build(project([], [HEAVY | given], "US", "4 ksi", code, "6 ksf"))


def failed(result, name):
    return {check.id: check for check in member(result, name).checks if not check.ok}


@pytest.mark.parametrize(
    ("code", "vuv", "expected"), [("ACI 318-19", 100.1, 0.895), ("ACI 318-19", 94, 0), ("ACI 318-14", 100.1, 0)]
)
def test_least_steel_under_a_column_of_the_structurepoint_flat_plate(code, vuv, expected):
    m = rcdraft.load(project(units="US", fc="4 ksi", code=code)).materials()
    assert least_punching_steel(m, vuv * PSI, 37 * INCH, 87 * INCH) == pytest.approx(expected * INCH**2, 1e-3)


def test_a_mat_that_suits_flexure_may_be_too_light_for_punching():
    # d = 26.25 in, bo = 177 in, Vu = 680 (1 - 44.25² / 120²) = 587.5 kip, and bslab = 18 + 3 x 30 in:
    # 5 x 587.5 / 26.25 x 108 / (0.75 x 40 x 60) = 6.714 in2. Of fifteen #6, 13 lie there, and 1.42 / 7.42 of each
    # outer one's strip: 5.888 in2.
    given = {"size": "10 x 10 ft", "thickness": "30 in", "bottom": "15-#6"}
    found = failed(heavy(**given), "F")
    assert set(found) == {"punching-steel"}
    check = found["punching-steel"]
    assert (check.demand, check.capacity) == pytest.approx((6.714 * INCH**2, 5.888 * INCH**2), 1e-3)
    assert heavy("ACI 318-14", **given).ok


def test_shear_is_bought_with_depth_where_that_is_cheaper():
    def cost(result):
        values = member(result, "F").values
        return values["Bx"] * values["By"] * values["h"] / 1e9 + sum(row.mass for row in result.schedule) / 100

    free, others = heavy(), [heavy(thickness=f"{h} in") for h in (26, 28, 30, 32, 36)]
    assert all(result.ok for result in (free, *others))
    assert cost(free) <= 1.03 * min(map(cost, others))
    assert member(free, "F").values["h"] > 26 * INCH


@pytest.mark.parametrize("seed", range(8))
def test_if_any_allowed_bar_passes_so_does_a_free_one(seed):
    rng, sizes = random.Random(seed), ["Ø8", "Ø10", "Ø12", "Ø16", "Ø25"]
    side = rng.choice([0.7, 0.8, 1.0, 1.4])
    given = {"size": f"{side} x {side + rng.choice([0, 0.3]):.1f} m", "thickness": f"{rng.choice([380, 450])} mm"}
    footing = {"name": "F", "column": "300 x 300 mm", "dead": f"{rng.uniform(200, 400) * side**2:.0f} kN", **given}

    def passes(**bar):
        file = project([], [footing | bar], fc="21 MPa", bearing="450 kPa")
        file["materials"]["bar_sizes"] = sizes
        return rcdraft.build(file).ok

    assert passes() == any(passes(bar=size) for size in sizes)


def test_a_column_takes_smaller_bars_for_the_sake_of_a_thin_footing():
    # Above their bends, Ø20 dowels have 370 - 75 - 2 x 12 - 80 = 191 mm at most, and any dowel needs 200.
    result = rcdraft.build(
        project([COLUMN | {"dead": "300 kN", "live": "100 kN"}], [FOOTING | {"thickness": "370 mm"}])
    )
    assert failures(result) == []
    assert max(bars.size.diameter for bars in member(result, "F").cage.with_role("dowel")) <= 16


def test_dowels_that_a_footing_cannot_hold_fail_it_alone_and_both_are_drawn():
    column = COLUMN | {"dead": "200 kN", "live": "100 kN", "bar": "Ø25"}
    result = rcdraft.build(project([column], [FOOTING | {"thickness": "300 mm"}]))
    assert set(failed(result, "F")) == {"dowel-embedment"}
    assert not failed(result, "C")
    assert {row.member for row in result.schedule} == {"C", "F"}


@pytest.mark.parametrize(
    ("given", "key"),
    [({"thickness": "300 mm"}, "thickness"), ({"size": "1.5 x 1.5 m"}, "size"), ({"bottom": "4-Ø10"}, "bottom")],
)
def test_a_failing_footing_is_drawn_and_its_remedy_passes(given, key):
    result = rcdraft.build(project([COLUMN], [FOOTING | given]))
    assert len(member(result, "F").cage.with_role("bottom")) == 2
    assert collisions(result) == []
    assert not failed(result, "C")
    for check in failed(result, "F").values():
        x, y, h, bars = re.search(rf"given {key}, (\d+) x (\d+) x (\d+) with (\S+) in x", check.message).groups()
    mended = {"size": f"{x} x {y} mm", "thickness": f"{h} mm", "bottom": bars}
    assert rcdraft.build(project([COLUMN], [FOOTING | mended])).ok


def test_a_footing_that_needs_more_thickness_than_its_depth_is_told_to_go_deeper():
    file = project([], [HEAVY], bearing="300 kPa")
    file["soil"]["depth"] = "0.5 m"
    message = failed(rcdraft.build(file), "F")["punching"].message
    file["soil"]["depth"] = re.search(r"soil's depth at (.*?),", message)[1]
    assert rcdraft.build(file).ok


def test_soil_that_cannot_carry_its_own_fill_is_named():
    # 1.6 m of fill weighs 29 kPa.
    assert "suits this soil" in failed(rcdraft.build(project(bearing="25 kPa")), "F")["soil-pressure"].message


def test_a_footing_under_a_column_without_bars_is_drawn_without_dowels():
    result = rcdraft.build(project([COLUMN | {"size": "100 x 100 mm"}]))
    assert "no-layout" in failed(result, "C")
    assert not failed(result, "F")
    assert {bars.role for bars in member(result, "F").cage.bars} == {"bottom"}
    assert "NO DOWELS ARE SHOWN" in words(result)


@pytest.mark.parametrize(
    ("size", "bars", "units"),
    [("230 x 380 mm", "6-Ø16", "SI"), ("450 x 230 mm", "8-Ø16", "SI"), ("9 x 18 in", "6-#6", "US"),
     ("230 x 1000 mm", "20-Ø16", "SI")],
)  # fmt: skip
def test_dowels_fit_under_narrow_columns(size, bars, units):
    column = COLUMN | {"size": size, "vertical": bars, "dead": "250 kN", "live": "80 kN"}
    result = rcdraft.build(project([column], units=units, fc="21 MPa"))
    assert failures(result) == collisions(result) == []
    assert len(member(result, "F").cage.with_role("dowel")) == int(bars.split("-")[0])


def test_a_column_that_is_pulled_up_must_be_held_by_its_footing():
    result = rcdraft.build(
        {
            "project": {"units": "SI"},
            "materials": {"fc": "28 MPa", "fy": "420 MPa"},
            "soil": {"bearing": "300 kPa", "depth": "1 m"},
            "grid": {"x": ["8 m", "2 m"], "y": ["4 m"]},
            "level": [{"name": "Roof", "height": "4 m"}],
            "beam": [{"name": "B", "on": "A", "width": "400 mm", "depth": "700 mm", "live": "40 kN/m"}],
            "column": [{"name": "C", "at": "A1:A3", "size": "450 x 450 mm"}],
            "footing": [{"name": "F", "at": "A3", "size": "1.2 x 1.2 m"}],
        }
    )
    pulls = {one.at: check for one in result.members for check in one.checks if check.id == "held-down"}
    # On knife edges, 64 kN/m on the long span gives 64 x 8³ / (8 x 10) / 2 = 205 kN. The columns' stiffness lessens it.
    assert list(pulls) == ["A3"]
    assert 80e3 < pulls["A3"].demand < 205e3
    assert not pulls["A3"].ok
    assert member(result, "F").cage.with_role("top")


@pytest.mark.parametrize(("moment", "is_hooked"), [("19 kN.m", False), ("21 kN.m", True)])
def test_dowels_are_anchored_for_tension_once_the_load_leaves_the_columns_kern(moment, is_hooked):
    # 300 kN x 400 mm / 6 = 20 kN.m
    footing = {"name": "F", "column": "400 x 250 mm", "dead": "300 kN", "moment": {"dead": moment}}
    result = rcdraft.build(project([], [footing]))
    assert result.ok
    assert ("dowel-hook" in {check.id for check in result.checks}) == is_hooked
