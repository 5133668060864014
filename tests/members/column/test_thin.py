"""Columns as thin as a block wall."""

import math
from itertools import combinations

import pytest
from columns import project

import rcdraft


@pytest.mark.parametrize("size", ["200 x 500 mm", "500 x 200 mm"])
def test_laps_across_a_thin_column_keep_their_distance(size):
    """Bars on opposite faces are 200 - 2 (40 + 10 + 8) = 84 apart. Cranked inwards, they would have 84 - 48 clear."""
    column = {"name": "C", "size": size, "height": "2.4 m", "vertical": "8-Ø16", "dead": "300 kN", "live": "100 kN"}
    result = rcdraft.build(project([column], [{"name": "F", "under": "C"}], "SI"))
    (member,) = (one for one in result.members if one.kind == "column")
    assert result.ok
    sets = member.cage.with_role("vertical")
    feet = [(bars.path[0][0] + x, bars.path[0][1] + y) for bars in sets for x, y, _ in bars.offsets]
    assert len(feet) == 8
    assert min(math.dist(a, b) for a, b in combinations(feet, 2)) - 16 >= 40


def test_a_frame_as_thin_as_its_walls():
    """Beams of 200 mm, in the ground too, pass inside the bars of columns that are no wider."""
    beam = {"on": "A1:B1", "width": "200 mm", "depth": "450 mm", "dead": "22 kN/m"}
    file = project([{"name": "C", "at": "A1:B1", "size": "200 x 500 mm"}], [], "SI") | {
        "project": {"units": "SI", "braced": True},
        "grid": {"x": ["4 m"], "y": ["5 m"]},
        "level": [{"name": "Roof", "height": "3 m"}],
        "beam": [beam | {"name": "B", "bar": "Ø16"}, beam | {"name": "GB", "ground": True}],
    }
    result = rcdraft.build(file)
    assert [(one.id, one.message) for one in result.checks if not one.ok] == []


def test_a_ductile_frame_is_told_that_its_columns_are_too_thin():
    """18.4.4.2 asks for half of the beam's depth."""
    supports = {"kind": "column", "size": "200 x 500 mm", "below": "3 m"}
    beam = {"name": "B", "width": "200 mm", "depth": "500 mm", "spans": ["4 m"], "supports": supports, "dead": "9 kN/m"}
    result = rcdraft.build(project([], [], "SI") | {"beam": [beam | {"seismic": "intermediate"}]})
    assert {(one.demand, one.capacity) for one in result.checks if one.id == "joint-depth"} == {(250, 200)}
