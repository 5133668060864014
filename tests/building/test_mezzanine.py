"""A column that goes by a mezzanine without touching it."""

import math

import pytest

import rcdraft

BEAM = {"width": "250 mm", "depth": "500 mm"}


@pytest.fixture(scope="module")
def built():
    """Two bays. Only the first has a mezzanine, so that the columns on line 3 rise to the roof."""
    file = {
        "project": {"units": "SI", "braced": True},
        "materials": {"fc": "28 MPa", "fy": "420 MPa"},
        "grid": {"x": ["4 m", "6 m"], "y": ["4 m"]},
        "level": [{"name": name, "height": "3 m"} for name in ("Mezzanine", "Roof")],
        "column": [{"name": "C", "at": "A1:B3", "size": "350 x 350 mm"}],
        "beam": [BEAM | {"name": "R", "on": "A1:B3", "levels": "Roof", "dead": "20 kN/m"}],
    }
    file["beam"] += [BEAM | {"name": "M", "on": "A1:B2", "levels": "Mezzanine", "dead": "9 kN/m"}]
    return rcdraft.build(file)


def storeys(result, at):
    return [one for one in result.members if (one.kind, one.at) == ("column", at)]


def test_it_is_slender_over_its_whole_height(built):
    r = 350 / math.sqrt(12)
    assert built.ok
    assert [one.values["slenderness"] for one in storeys(built, "A3")] == pytest.approx([5500 / r] * 2)
    assert [one.values["slenderness"] for one in storeys(built, "A1")] == pytest.approx([2500 / r] * 2)


def test_the_roof_bends_its_lower_storey_too(built):
    lower, upper = sorted(storeys(built, "A3"), key=lambda one: one.level)
    assert lower.values["Mu"] >= upper.values["Mu"] / 2
