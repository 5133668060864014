"""Members whose bars would pass every section's check, and that would still not be safe."""

from itertools import pairwise

import pytest
from beams import WALL, beam_project, failed_ids, solved
from buildings import BEAM, COLUMN, SLAB, building, placed, wall
from inspection import words

import rcdraft

SOIL = {"bearing": "200 kPa", "depth": "1.5 m"}
MOMENT = {"dead": "90 kN.m", "live": "60 kN.m"}


def project(**tables):
    return {"project": {"units": "SI"}, "materials": {"fc": "28 MPa", "fy": "420 MPa"}, "soil": SOIL} | tables


def warned(result):
    return {notice.id for notice in result.warnings}


def test_a_footings_moment_is_carried_by_its_column():
    column = {"name": "C", "height": "3 m", "dead": "250 kN", "live": "100 kN"}
    result = rcdraft.build(project(column=[column], footing=[{"name": "F", "under": "C", "moment": MOMENT}]))
    assert result.ok
    assert result.members[0].values["Mu"] >= (1.2 * 90 + 1.6 * 60) * 1e6


def test_a_footings_moment_is_carried_by_the_dowels_of_a_column_designed_elsewhere():
    footing = {"name": "F", "column": "400 x 400 mm", "dead": "250 kN", "live": "100 kN"}
    plain, bent, small = (
        rcdraft.build(project(footing=[footing | keys])).members[0]
        for keys in ({}, {"moment": MOMENT}, {"moment": MOMENT, "column": "250 x 250 mm"})
    )
    areas = [sum(bars.count * bars.size.area for bars in m.cage.with_role("dowel")) for m in (plain, bent)]
    assert bent.ok and areas[1] > 1.4 * areas[0]
    assert "dowel-moment" in {check.id for check in small.checks if not check.ok}


def test_dowels_are_scheduled_in_the_grade_of_their_column_and_the_sheet_shows_grades():
    column = {"name": "C", "height": "3 m", "dead": "500 kN", "fy": "500 MPa"}
    result = rcdraft.build(project(column=[column], footing=[{"name": "F", "under": "C"}], beam=beam_project()["beam"]))
    assert {result.grades[bars.mark] for bars in result.members[-1].cage.with_role("dowel")} == {500}
    assert "Grade 500" in words(result) and "Grade 420" in words(result)


def test_a_beam_that_its_overhang_would_tip_over_fails():
    tip = [{"span": "right", "at": "2.5 m", "dead": "40 kN"}]
    keys = {"spans": ["3 m"], "overhang": {"right": "2.5 m"}, "dead": "10 kN/m", "self_weight": False}
    result = rcdraft.build(beam_project(point_loads=tip, **keys))
    (check,) = (check for check in result.checks if not check.ok)
    assert (check.id, check.demand, check.capacity) == pytest.approx(
        ("overturning", (40 * 2.5 + 10 * 2.5**2 / 2) * 1e6, 45e6)
    )
    assert "uplift" in warned(result)
    assert "uplift" not in warned(rcdraft.build(beam_project(**keys)))


def test_a_canopy_that_nothing_braces_is_refused():
    with pytest.raises(rcdraft.InputError, match="cantilever from one column, and nothing braces the floor"):
        rcdraft.build(building(y=("2.5 m",), beam=[BEAM | {"on": "1"}], column=[COLUMN | {"at": "A1"}]))


def test_a_balcony_bears_on_its_beam_with_its_leverage():
    tables = {"beam": [BEAM | {"on": "2", "self_weight": False}], "column": [COLUMN | {"at": "2"}], "wall": [wall("1")]}
    result = rcdraft.build(building(x=("2.5 m", "2 m"), y=("4 m",), slab=[SLAB | {"over": "A1:B3"}], **tables))
    wu = 1.2 * (3.6 + 2) + 1.6 * 3
    assert placed(result, "beam", "2").values["wu"] == pytest.approx(wu * (2.5 / 2 + 2 + 2**2 / (2 * 2.5)))


def test_a_slab_that_its_balcony_lifts_off_a_wall_is_warned_of():
    result = rcdraft.build(building(x=("1.5 m", "2 m"), slab=[SLAB | {"over": "A1:B3"}], wall=[wall(["1", "2"])]))
    assert "uplift" in warned(result)


def test_a_stricter_limit_has_deflection_computed_even_at_the_tables_depth():
    keys = {"spans": ["8 m"], "dead": "15 kN/m", "live": "10 kN/m", "deflection_limit": 480}
    assert "deflection-long-term" in failed_ids(solved(depth="500 mm", **keys).verdict)
    free = solved(depth=None, **keys)
    assert free.beam.h > 500 and not free.verdict.failures


def test_given_hogging_falls_no_faster_than_the_given_shear_allows():
    end = {"Mu_top": "260 kN.m", "Mu_bottom": "200 kN.m", "Vu": "250 kN"}
    envelope = solved(spans=["3 @ 6 m"], forces=[end, {"Mu_top": "260 kN.m", "Vu": "20 kN"}, end]).actions.envelope
    assert envelope.moment_at("top", 9000) >= 260e6 - 20e3 * 2850


def test_given_sagging_may_rise_as_fast_as_the_given_shear_allows():
    beam = solved(spans=["10 m"], depth="800 mm", supports=WALL, forces=[{"Mu_bottom": "600 kN.m", "Vu": "300 kN"}])
    assert beam.actions.envelope.moment_at("bottom", 2050) == pytest.approx(600e6)


@pytest.mark.parametrize(
    ("keys", "warning"),
    [
        ({"supports": {"kind": "beam", "width": "300 mm", "depth": "400 mm"}}, "shallow-support"),
        ({"fy": "550 MPa"}, "high-grade-steel"),
        ({"spans": ["2 m"]}, "deep-beam"),
    ],
)
def test_what_is_not_designed_is_warned_of_and_written_on_the_sheet(keys, warning):
    result = rcdraft.build(beam_project(dead="10 kN/m", **keys))
    (notice,) = (notice for notice in result.warnings if notice.id == warning)
    assert notice.message in words(result)


def test_beams_that_meet_end_to_end_are_warned_of():
    beams = [BEAM | {"on": "A1:A2"}, BEAM | {"name": "B2", "on": "A2:A3"}]
    result = rcdraft.build(building(x=("2 @ 4 m",), beam=beams, column=[COLUMN | {"at": "A", "size": "600 x 400 mm"}]))
    assert result.ok and "end-to-end" in warned(result)


def test_a_stricter_limit_on_a_two_way_panel_is_computed_by_the_plate_or_said_to_be_unchecked():
    def built(**keys):
        slab = SLAB | {"deflection_limit": 480} | keys
        return rcdraft.build(building(x=("4 m",), y=("5 m",), slab=[slab], wall=[wall("A1:B2")]))

    assert "deflection-unchecked" in warned(built())
    assert "deflection-long-term" in {check.id for check in built(analysis="plate").checks}


def test_a_placed_balcony_that_would_tip_its_slab_over_fails():
    result = rcdraft.build(building(x=("1.8 m", "1.8 m"), slab=[SLAB | {"over": "A1:B3"}], wall=[wall(["1", "2"])]))
    (check,) = (check for check in result.checks if check.id == "overturning")
    # Half of its own length of leverage, against half the back span and the slab over the far wall.
    assert (check.ok, check.demand, check.capacity) == pytest.approx((False, 8.6 * 0.9, 5.6 * (0.9 + 0.1)))


def test_a_slab_on_a_column_without_a_beam_is_checked_for_punching():
    result = rcdraft.build(building(slab=[SLAB], wall=[wall(["1", "A"])], column=[COLUMN | {"at": "B2"}]))
    assert {("punching", "punching B2"), ("integrity", "core B2 x")} <= {(c.id, c.where) for c in result.checks}


def test_a_beam_at_the_end_of_one_way_panels_is_designed_for_their_triangles():
    tables = {
        "wall": [wall(["1", "2"])],
        "beam": [BEAM | {"on": "B", "self_weight": False}],
        "slab": [SLAB | {"over": "A1:C2"}],
    }
    result = rcdraft.build(building(x=("4 m",), y=("2 @ 9 m",), **tables))
    peak = 2 * 2 * (1.2 * 5.6 + 1.6 * 3)
    assert placed(result, "beam", "B").sections["span 1"]["Mu"] == pytest.approx(peak * 4000**2 / 12, rel=0.001)


def test_a_line_load_on_a_beam_bends_the_plate_with_it():
    def sagging(**load):
        tables = {"wall": [wall(["1", "3", "A", "B"])], "beam": [BEAM | {"on": "2", "depth": "300 mm"} | load]}
        result = rcdraft.build(
            building(x=("2 @ 4 m",), y=("5 m",), slab=[SLAB | {"over": "A1:B3", "analysis": "plate"}], **tables)
        )
        return result.members[0].sections["A1:B2 y span"]["Mu"]

    assert sagging(dead="15 kN/m") > 1.15 * sagging()


def test_columns_without_soil_are_said_to_have_no_footings():
    tables = building(slab=[SLAB], beam=[BEAM | {"on": "A1:B2"}], column=[COLUMN | {"at": "A1:B2"}])
    tables.pop("soil", None)
    assert "no-footings" in warned(rcdraft.build(tables))


def test_a_point_load_within_twice_the_depth_of_a_support_makes_a_deep_beam():
    def warnings(at):
        load = {"span": 1, "at": at, "dead": "50 kN"}
        return warned(rcdraft.build(beam_project(depth="600 mm", point_loads=[load])))

    assert "deep-beam" in warnings("1.2 m") and "deep-beam" not in warnings("1.5 m")


def test_hooks_with_thin_cover_that_lack_their_stirrups_are_warned_of_only_where_the_beam_needs_them():
    def warnings(**keys):
        return warned(rcdraft.build(beam_project(bar="Ø20", supports=WALL | {"width": "600 mm"}, **keys)))

    # Integrity steel must develop fy in the wall, which straight Ø20 bars cannot do in 560 mm.
    given = {"stirrups": "Ø10 @ 200 mm"}
    assert "thin-hook-cover" in warnings(perimeter=True, **given)
    assert "thin-hook-cover" not in warnings(**given) | warnings(perimeter=True, cover="60 mm", **given)


def test_hooks_with_thin_cover_get_stirrups_three_diameters_apart():
    result = rcdraft.build(beam_project(bar="Ø20", supports=WALL | {"width": "600 mm"}, perimeter=True))
    cage = result.members[0].cage
    back = min(bars.line[:, 0].min() - 10 for bars in cage.with_role("bottom"))
    places = sorted(bars.path[0][0] + dx for bars in cage.with_role("stirrup") for dx, _, _ in bars.offsets)
    assert result.ok and "thin-hook-cover" not in warned(result)
    assert 0 < places[0] - back <= 2 * 20 + 1e-3
    assert max(b - a for a, b in pairwise(places) if a < 300) <= 3 * 20 + 1e-3
