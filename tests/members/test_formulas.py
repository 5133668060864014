"""Every line of working has its numbers put in, and they give its result."""

import tomllib

import pytest
from inspection import ROOT
from working import assert_worked

import rcdraft
from rcdraft.calculation import Calculation, Step

SAMPLES = [
    "beam",
    "hall-beam",
    "bent-bar-slab",
    "ribbed-slab",
    "column-and-footing",
    "column-and-footing-metric",
    "house",
]


@pytest.mark.parametrize("name", SAMPLES)
def test_no_symbol_lacks_its_number_and_each_line_gives_its_result(name):
    assert_worked(rcdraft.build(ROOT / f"samples/{name}.toml"))


@pytest.mark.parametrize(("code", "fc"), [("ACI 318-19", "28 MPa"), ("ACI 318-14", "28 MPa"), ("ACI 318-19", "75 MPa")])
def test_a_footing_with_a_moment_shows_its_working(code, fc):
    project = tomllib.loads("""
        materials = { fy = "420 MPa" }
        soil = { bearing = "250 kPa", depth = "1.5 m" }
        [[footing]]
        name = "F1"
        column = "400 x 600 mm"
        dead = "900 kN"
        live = "500 kN"
        moment = { dead = "90 kN.m", live = "60 kN.m" }
    """)
    project["materials"]["fc"] = fc
    result = rcdraft.build(project | {"project": {"units": "SI", "code": code}})
    assert_worked(result)
    worked = {step.title for step in result.members[0].steps if step.formula}
    assert worked >= {"Moment at the face", "Shear at d from the face", "Punching shear", "Bearing at the joint"}


def test_a_symbol_without_its_number_is_found():
    assert Step("steel", "", "", formula="As = {Mu} / (0.9 {fy} ({d} − a / 2))").bare_symbols == ["a"]
    assert Step("loads", "", "", formula="q = max({P} / {B}², 2 psi) + M / S").bare_symbols == ["M", "S"]
    with pytest.raises(KeyError):
        Calculation({}).step("steel", "", (1.0, "area"), formula="{a} / 2")


@pytest.mark.parametrize("name", ["house", "bent-bar-slab"])
def test_development_lengths_shear_strengths_and_coefficient_moments_show_their_working(name):
    steps = [step for member in rcdraft.build(ROOT / f"samples/{name}.toml").members for step in member.steps]
    for title in ("Development length ld of", "Shear strength φVc"):
        own = [step for step in steps if step.title.startswith(title)]
        assert own and all(step.formula for step in own)
    assert any(step.clause == "Table 6.5.2" and "{ln}²" in step.formula for step in steps)
