"""Lines of working, read again as a checker would."""

import math
import re

import pytest

from rcdraft.units import PSI, UNIT_WIDTH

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
