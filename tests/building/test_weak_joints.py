"""An intermediate frame whose given columns are too small for the pull of its beams' bars."""

import math
from functools import cache

import pytest
from inspection import failures, words

import rcdraft

LIGHTER, HEAVIER = "44 kN/m", "54 kN/m"


@cache
def frame(dead):
    """Two bays of roof beams on 450 mm columns, with no slab."""
    return rcdraft.build(
        {
            "project": {"units": "SI"},
            "materials": {"fc": "25 MPa", "fy": "420 MPa"},
            "seismic": {"SDS": 0.2, "SD1": 0.1, "S1": 0.07, "system": "intermediate frame"},
            "grid": {"x": ["2 @ 6 m"], "y": ["4 m"]},
            "level": [{"name": "Roof", "height": "3.2 m"}],
            "column": [{"name": "C", "at": "A1:B3", "size": "450 x 450 mm"}],
            "beam": [
                {"name": "G", "on": ["A", "B"], "width": "450 mm", "depth": "500 mm", "dead": dead},
                {"name": "B", "on": "1:3", "width": "300 mm", "depth": "450 mm"},
            ],
        }
    )


def at(result, place):
    return next(one for one in result.members if one.kind == "column" and one.at == place)


def joint_shear(result):
    girder = next(one for one in result.members if one.name.startswith("G"))
    return next(check for check in girder.checks if (check.id, check.where) == ("joint-shear", "support 2"))


def top_of(column):
    return max(solid.z[1] for solid in column.cage.solids if solid.own)


def test_less_moment_is_tried_before_the_column_is_changed():
    result = frame(LIGHTER)
    assert failures(result) == []
    assert {one.id for one in result.warnings} & {"redistribution", "column-extension"} == {"redistribution"}
    assert top_of(at(result, "A2")) == pytest.approx(3200)
    # Table 18.8.4.3: the beam continues, and nothing else confines the joint.
    assert joint_shear(result).capacity == pytest.approx(0.75 * 1.0 * math.sqrt(25) * 450**2)


def test_a_column_that_stands_its_depth_above_the_roof_counts_as_continuing():
    result = frame(HEAVIER)
    assert failures(result) == []
    assert [top_of(at(result, place)) for place in ("A1", "A2")] == pytest.approx([3200, 3650])
    assert joint_shear(result).capacity == pytest.approx(0.75 * 1.25 * math.sqrt(25) * 450**2)
    assert "15.2.6" in words(result)


def test_the_extension_has_the_columns_bars_and_hoops():
    cage = at(frame(HEAVIER), "A2").cage
    assert min(bars.line[:, 2].max() for bars in cage.with_role("vertical")) > 3200 + 450 / 2
    hoops = (bars for bars in cage.with_role("tie") if len(bars.path) > 4)
    assert sum(z > 3200 for bars in hoops for z in bars.copies()[:, 0, 2]) >= 2
