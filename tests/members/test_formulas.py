"""Every line of working has its numbers put in, and they give its result."""

import math
import re
import tomllib

import pytest
from inspection import ROOT

import rcdraft
from rcdraft.calculation import Calculation, Step
from rcdraft.units import PSI, UNIT_WIDTH

SAMPLES = [
    "beam",
    "hall-beam",
    "bent-bar-slab",
    "ribbed-slab",
    "column-and-footing",
    "column-and-footing-metric",
    "house",
]
TOKEN = re.compile(r"√?\{[^}]+\}|[\d.]+(?:e-\d+)?|[a-zA-Z]+|\S")
SIGNS = {"−": "-", "×": "*", "²": "**2", "√": "sqrt", "∛": "cbrt"}
NAMES = {"sqrt": math.sqrt, "cbrt": math.cbrt, "π": math.pi, "psi": PSI, "MPa": 1.0}


def number(value, measure):
    return float(value) / (UNIT_WIDTH if measure.startswith("strip") else 1)


def worked_again(step, units):
    """As a checker reads it: terms side by side are multiplied, and the root of f'c is in the code's unit."""
    unit, text, after_a_term = PSI if units.system == "US" else 1.0, "", False
    for token in TOKEN.findall(step.formula.split("=", 1)[-1]):
        word = SIGNS.get(token, token)
        if token.endswith("}"):
            value = number(*step.inputs[token.strip("√{}")])
            word = f"({math.sqrt(value / unit) * unit if token[0] == '√' else value})"
        text += ("*" if after_a_term and word[0] not in "+-*/,)" else "") + word
        after_a_term = word not in ("min", "max", "sqrt", "cbrt") and word[-1] not in "+-*/,("
    return eval(text, dict(NAMES))


def assert_worked(result):
    steps = [step for member in result.members for step in member.steps if step.formula]
    assert steps
    for step in steps:
        assert not step.bare_symbols, step
        assert worked_again(step, result.project.units) == pytest.approx(number(*step.result), rel=2e-3), step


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
