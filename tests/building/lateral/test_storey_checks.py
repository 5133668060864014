"""What a building as a whole may not be, how its free sizes grow, and what is told of it."""

import json

import pytest
from buildings import BEAM, COLUMN, SLAB, building, wall
from pytest import approx
from swaying import MILD, STRONG, WIND, failed, framed, sizer_of, study_of, warnings

import rcdraft

THIN, STOUT = COLUMN | {"size": "250 x 250 mm"}, COLUMN | {"size": "550 x 550 mm"}
MIDDLING = COLUMN | {"size": "450 x 450 mm"}
UBC = {"code": "UBC-97", "zone": 3, "system": "special frame"}
SOIL = {"bearing": "200 kPa", "depth": "1.5 m"}
CORE = [wall(["B2:B3", "B2:C2"], material="concrete", name="W")]


def tall_ground_storey(project):
    project["level"][0]["height"] = "5.5 m"
    return project


@pytest.mark.parametrize(
    ("project", "ids"),
    [
        (framed(seismic=STRONG, column=STOUT), set()),
        (framed(seismic=STRONG | {"system": "intermediate frame"}, column=STOUT), {"seismic-system"}),
        (framed(seismic=UBC | {"zone": "2B", "system": "ordinary frame"}, column=STOUT), {"seismic-system"}),
        (framed(seismic=MILD | {"system": "ordinary walls"}), {"seismic-system"}),
        (framed(seismic=MILD | {"R": 8}), {"response-factor"}),
        (framed(storeys=1, seismic=STRONG, wall=CORE), {"response-factor"}),
        (framed(storeys=4, seismic=UBC | {"zone": 4, "Nv": 1.6}, column=THIN), {"storey-drift"}),
        (framed(column=THIN, soil=SOIL | {"base": "pinned"}), {"stability"}),
        (tall_ground_storey(framed(seismic=STRONG, column=MIDDLING)), {"irregularity"}),
        (tall_ground_storey(framed(seismic=STRONG | {"code": "ASCE 7-22"}, column=MIDDLING)), set()),
        (tall_ground_storey(framed(seismic=MILD, column=MIDDLING)), set()),
    ],
)
def test_what_is_not_allowed_fails(project, ids):
    assert failed(study_of(project)) == ids


def test_the_stability_coefficient_and_the_drift_by_hand():
    study = study_of(framed((1, 1), 1, column=THIN, seismic=STRONG | {"period": "formula"}))
    along, (storey,) = study.quake.along[0], study.forces.storeys
    elastic = along.V * study.response.solution.flexibility[0, 0]
    assert approx(study.response.masses[0].weight / 8) == along.V
    assert along.drift_ratios[0] == approx(5.5 * elastic / 2750)
    assert along.drift_limit == approx(0.02 / 1.3)
    assert along.theta[0] == approx((storey.dead + storey.live) * elastic / (along.V * 2750))


def test_a_slender_special_frame_fails_its_stability_coefficient():
    special = MILD | {"system": "special frame"}
    assert "stability-coefficient" in failed(study_of(framed(storeys=7, column=THIN, seismic=special)))


def test_walls_have_a_greatest_height():
    project = building(
        ("6 m",), ("6 m",), slab=[SLAB], wall=[wall("A1:B2", material="concrete", name="W")],
        level=[{"name": f"L{n}", "height": "10 m"} for n in range(5)], seismic=STRONG | {"system": "special walls"},
    )  # fmt: skip
    assert "seismic-height" in failed(study_of(project))


FREE = {"beam": {"name": "B"}, "column": {"name": "C"}}


@pytest.mark.parametrize(
    "project",
    [
        framed((1, 1), seismic=STRONG | {"risk_category": "IV"}, **FREE),
        tall_ground_storey(framed((1, 1), seismic=STRONG, **FREE)),
        tall_ground_storey(framed((1, 1), soil=SOIL | {"base": "pinned"}, **FREE)),
    ],
    ids=["drift", "soft storey", "stability"],
)
def test_free_sizes_grow_until_the_storeys_pass(project):
    sizer = sizer_of(project)
    assert failed(sizer.analyse().study)
    study = sizer.settle().study
    assert not failed(study) and study.response.Q.max() <= 0.2
    assert max(max(size) for size in sizer.columns.values()) <= 700


def test_masonry_braces_its_own_direction_and_is_given_its_force():
    project = framed((2, 1), 1, wind=WIND, wall=[wall(["1", "3"])], column=THIN)
    study = study_of(project)
    assert study.forces.storeys[0].braced == (False, True)
    assert study.response.Q[1, 0] < study.response.Q[0, 0] / 10
    message = warnings(study)["masonry-bracing"]
    assert "not designed for wind" in message and "along x" not in message
    # Two walls of 5 m, as cantilevers, beside six columns that are at most fixed at both ends.
    walls, columns = 2 * 1750 * 200 / (4 * 0.6**3 + 3 * 0.6), 6 * 12 * 0.7 * 24870 * 250**4 / 12 / 2750**3
    force = float(message.split(" kN")[0].split()[-1]) * 1e3
    assert walls / (walls + columns) - 0.005 < force / study.wind.along[1].V < 1


def test_a_braced_building_hands_the_force_to_its_bracing():
    project = framed((1, 1), 2, wind=WIND, seismic=MILD, column=THIN)
    project["project"]["braced"] = True
    study = study_of(project)
    assert max(abs(column.moments).max() for column in study.forces.columns.values()) < 1e4
    assert study.quake.along[0].period.source == "formula"
    assert f"{study.wind.along[0].V / 1e3:.1f}".removesuffix(".0") in warnings(study)["outer-bracing"]


def test_too_much_drift_in_the_wind_is_a_warning():
    study = study_of(framed((1, 1), 4, wind={"speed": "70 m/s", "exposure": "D"}, column=THIN))
    assert "1/400" in warnings(study)["wind-drift"]


def test_a_failed_storey_fails_the_project_and_is_told_everywhere(tmp_path):
    beam = BEAM | {"depth": "400 mm"}
    result = rcdraft.build(framed((1, 1), 1, beam, wind=WIND, seismic=MILD | {"R": 4}))
    assert [(c.id, c.citation) for c in result.checks if not c.ok] == [("response-factor", "ASCE 7 12.2.1")] * 2
    lateral = json.loads(result.to_json())["lateral"]
    assert lateral["seismic"]["x"]["V"] == approx(0.25 / 4 * lateral["seismic"]["x"]["W"])
    assert [list(storey) for storey in lateral["stability"]] == [["name", "Qx", "Qy"]]
    result.write(tmp_path, "html")
    page, sheets = (tmp_path / "index.html").read_text("utf-8"), "".join(sheet.svg for sheet in result.sheets)
    assert "ordinary moment frames (R = 4" in page and "the frame on line A" in page
    assert "Earthquake to ASCE 7-16" in sheets and "Gravity loads only" not in sheets
