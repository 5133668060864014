"""The review page of a whole building."""

import pytest
from browser import chromium, ready, visiting
from inspection import example
from playwright.sync_api import expect

from rcdraft.export.review.bar_ends import Laps, reasons
from rcdraft.export.review.floors import panel_plan
from rcdraft.export.review.scene import scene_of


@pytest.fixture(scope="module")
def result():
    return example("commercial")


def test_the_page_is_small_and_leads_from_a_check_to_its_panel(result, tmp_path):
    (path,) = result.write(tmp_path, "html")
    assert path.stat().st_size < 10e6
    slab = next(member for member in result.members if member.kind == "slab")
    expect.set_options(timeout=30_000)
    with chromium() as browser, visiting(browser, path.as_uri(), offline=True) as page:
        assert ready(page).locator("#paper > svg").count() == 1 and not page.locator(".elevation svg").count()
        assert page.locator("article").count() < len(result.members) / 2
        page.fill("#search", slab.id)
        page.keyboard.press("Enter")
        page.get_by_role("tab", name="Calculations").click()
        page.locator(".current tr", has_text="B2:C3").locator("[data-check]").first.click()
        expect(page.locator(".pin")).to_be_in_viewport()
        width, height = (float(page.get_attribute(".pin", side)) for side in ("width", "height"))
        grid = result.project.file.grid
        assert width / height == pytest.approx(grid.x[1] / grid.y[1], rel=1e-3)


def test_each_column_has_a_joint_at_each_floor_and_one_with_its_footing(result):
    labels = [joint["label"].partition(":")[0] for joint in scene_of(result.members)["joints"]]
    columns = [member for member in result.members if member.kind == "column"]
    expected = {f"{column.at}, {level}" for column in columns for level in (column.level, "foundation")}
    assert sorted(labels) == sorted(expected)


def test_panels_lie_as_on_the_plan_with_their_own_moments(result):
    slab = next(member for member in result.members if member.kind == "slab")
    panels = {panel.name: panel for panel in panel_plan(result.project, slab).panels}
    assert panels["A1:B2"].box.x < panels["A2:B3"].box.x and panels["A1:B2"].box.y > panels["B1:C2"].box.y
    # 1 kip-ft/ft is 4.448 kN.m/m.
    assert f"y span  {slab.sections['B2:C3 y span']['Mu'] / 4.448222e6:.2f} / " in " ".join(panels["B2:C3"].lines)


def test_a_column_bar_laps_with_no_beams_hook(result):
    laps, names = Laps(result.members), {m.name for m in result.members if m.kind in ("column", "footing")}
    others = {
        reason.text.partition(" with ")[2].rpartition("-")[0]
        for member in result.members
        for bars in member.cage.with_role("vertical")
        for reason in reasons(result.project.units, member, bars.mark, laps)
        if reason.text.startswith("Laps")
    }
    assert others and others <= names
