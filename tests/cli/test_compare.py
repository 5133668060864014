"""`rcdraft compare`, and the two classroom studies."""

import csv
import json

import pytest
from browser import PHONE, chromium, visiting
from click.testing import CliRunner
from inspection import ROOT

import rcdraft
from rcdraft.cli import main

HALL_BEAM = (ROOT / "samples/hall-beam.toml").read_text()


def compare(folder, *projects):
    """The run, and the columns of its CSV file."""
    run = CliRunner().invoke(main, ["compare", *map(str, projects), "-o", str(folder / "out")], catch_exceptions=False)
    if run.exit_code == 2:
        return run, None
    rows = csv.reader((folder / "out/compare.csv").read_text("utf-8-sig").splitlines())
    return run, {heading: cells for heading, *cells in zip(*rows, strict=True)}


def numbers(cells, factor=1):
    return [float(cell) * factor for cell in cells]


def written(folder, text):
    (path := folder / "study.toml").write_text(text)
    return path


def test_the_hall_slab_at_six_spacings(tmp_path):
    run, table = compare(tmp_path, ROOT / "samples/study-slab.toml")
    assert run.exit_code == 0 and table["Checks"] == ["passes"] * 6
    assert table["Option"] == [f"Beams at {s} ft" for s in range(10, 21, 2)]
    assert numbers(table["S1 thickness (in)"]) == [6, 6.5, 7.5, 8.5, 9.5, 10.5]
    moments = [19.97, 30.58, 45.30, 63.81, 86.51, 113.80]
    assert numbers(table["S1 sagging Mu (kip-ft/ft)"], 12) == pytest.approx(moments, abs=0.006)
    # 93 ft by 60 ft, 6 in thick.
    steel, concrete, area = (float(table[key][0]) for key in ("Steel (lb)", "Concrete (yd³)", "Slab area (ft²)"))
    assert (area, concrete) == pytest.approx((5580, 5580 * 0.5 / 27))
    assert float(table["Cost (USD)"][0]) == pytest.approx(0.9 * steel + 160 * concrete)
    row = next(line for line in run.output.splitlines() if line.startswith("S1 thickness"))
    assert row.split()[3:] == ["6.0", "6.5", "7.5", "8.5", "9.5", "10.5"]


def test_the_portal_beam_at_three_spacings(tmp_path):
    run, table = compare(tmp_path, ROOT / "samples/study-portal.toml")
    assert run.exit_code == 0 and not any("Cost" in heading for heading in table)
    # The study takes 1.2D + 1.6L throughout. At 5 ft, 1.4D = 1.4 (0.625 + 1.0125) is 0.3% more, and governs (5.3.1).
    more = 1.4 * 1.6375 / 2.285
    for heading, factor, (first, *others) in [
        ("B1 wu (kip/ft)", 1, [2.285, 2.927, 3.355]),
        ("B1 hogging at centre (kip-ft)", 12, [957, 1226, 1405]),
        ("B1 sagging Mu (kip-ft)", 12, [12007, 15380, 17629]),
    ]:
        assert numbers(table[heading], factor) == pytest.approx([first * more, *others], rel=6e-4)


def test_files_in_two_systems_are_shown_in_the_first_ones_units(tmp_path):
    metric = ROOT / "samples/beam.toml"
    run, table = compare(tmp_path, metric, ROOT / "tests/examples/hall-beam-as-taught.toml", metric)
    assert table["Option"] == ["beam", "hall-beam-as-taught", "beam (2)"]
    assert run.exit_code == 1 and table["Checks"] == ["passes", "FAILS", "passes"]
    assert "FAILS: hall-beam-as-taught: B1, span 1, ACI 9.7.3.3" in run.output
    assert float(table["B1 depth (mm)"][1]) == 1524
    assert float(table["Steel (kg)"][0]) == pytest.approx(
        json.loads(rcdraft.build(metric).to_json())["totals"]["steel"]
    )


def test_a_design_without_bars_is_not_made_to_look_cheap(tmp_path):
    study = HALL_BEAM + '[prices]\nsteel = 1\n[[option]]\nname = "Narrow"\nbeam.B1.width = "4 in"\n'
    run, table = compare(tmp_path, written(tmp_path, study))
    assert run.exit_code == 1 and "No bars could be designed for B1" in run.output
    assert table["Cost of steel alone"] == table["Steel (lb)"] and table["Steel (lb)"][1] == ""


def test_a_fault_that_shows_only_in_design_names_its_option_and_nothing_is_written(tmp_path):
    study = HALL_BEAM + '[[option]]\nname = "Quick"\nbeam.B1.analysis = "coefficients"\n'
    run, _ = compare(tmp_path, written(tmp_path, study))
    assert run.exit_code == 2 and "option Quick" in run.output and "study.toml:" in run.output
    assert not (tmp_path / "out").exists()


def test_the_page_charts_what_differs_and_names_stay_text(tmp_path):
    name = "=<script>alert(1)</script>"
    study = HALL_BEAM + f'[[option]]\nname = "{name}"\nbeam.B1.depth = "72 in"\n'
    _, table = compare(tmp_path, written(tmp_path, study))
    assert table["Option"][1] == f"'{name}"
    with chromium() as browser, visiting(browser, (tmp_path / "out/compare.html").as_uri(), PHONE) as page:
        assert page.locator("thead th").last.text_content() == name
        bars = page.locator("figure", has_text="B1 depth").locator("rect").all()
        assert bars[0].bounding_box()["width"] / bars[1].bounding_box()["width"] == pytest.approx(60 / 72, abs=0.01)
        assert not page.locator("figure", has_text="B1 width").count()
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE[0]


def test_a_flat_plate_beside_a_floor_with_beams(tmp_path):
    study = """
        project = { name = "On beams", units = "SI", braced = true }
        materials = { fc = "28 MPa", fy = "420 MPa" }
        grid = { x = ["4 m"], y = ["4 m"] }
        level = [{ name = "Roof", height = "3 m" }]
        column = [{ name = "C1", at = "A1:B2", size = "400 x 400 mm" }]
        beam = [{ name = "B1", on = ["A", "B", "1", "2"], width = "300 mm", depth = "450 mm" }]
        slab = [{ name = "S1", over = "A1:B2", thickness = "150 mm", live = "2 kPa" }]
        [[option]]
        name = "Flat plate"
        beam.B1 = "none"
        slab.S1.thickness = "200 mm"
        slab.S1.edge = "500 mm"
    """
    run, table = compare(tmp_path, written(tmp_path, study))
    assert run.exit_code == 0 and table["Option"] == ["On beams", "Flat plate"]
    assert numbers(table["S1 thickness (mm)"]) == [150, 200]
    assert table["B1 depth (mm)"][1] == "" and numbers(table["Slab area (m²)"])[1] == pytest.approx(25 - 4 * 0.16)
    assert all(numbers(table["S1 sagging Mu (kN.m/m)"])) and all(numbers(table["Steel per m² (kg)"]))
