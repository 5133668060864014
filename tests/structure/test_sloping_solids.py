"""Solids that slope, against figures worked by hand."""

import numpy as np
import pytest

from rcdraft.cage.contact import Concrete
from rcdraft.cage.joining import trimmed
from rcdraft.cage.model import Cage, Placement, Solid, box

PLAN = ((0.0, 0.0), (4000.0, 0.0), (4000.0, 1000.0), (0.0, 1000.0))
RAMP = Solid(PLAN, (0.0, 250.0), slopes=((0.75, 0.0), (0.75, 0.0)))  # 3 in 4, so 200 thick square to its faces


def test_a_wedge_has_half_the_volume_of_its_box():
    wedge = Solid(PLAN, (0.0, 0.0), slopes=((0.0, 0.0), (0.5, 0.0)))
    assert wedge.volume == pytest.approx(4000 * 1000 * 2000 / 2)
    assert wedge.extent(2) == (0.0, 2000.0)


@pytest.mark.parametrize("turned", [False, True])
def test_cover_is_measured_square_to_a_slope(turned):
    to = Placement((100.0, 200.0, 300.0), turned)
    points = [(2000.0, 500.0, 1550.0), (2000.0, 500.0, 1625.0), (2000.0, 30.0, 1625.0), (2000.0, 500.0, 1490.0)]
    depths = Concrete([RAMP.placed(to)]).depth_of(np.array([to.point(point) for point in points]))
    assert depths == pytest.approx([40.0, 100.0, 30.0, 0.0])


def test_a_column_keeps_its_concrete_where_a_slope_passes():
    column = box((-100.0, 400.0), (-100.0, 200.0), (-500.0, 4000.0))
    kept, ramp = trimmed([Cage((column,)), Cage((RAMP,))])
    assert kept.solids == (column,)
    assert ramp.concrete_volume == pytest.approx((4000 * 1000 - 400 * 200) * 250)
    assert ramp.solids[0].z_at(2000.0, 500.0) == pytest.approx((1500.0, 1750.0))
