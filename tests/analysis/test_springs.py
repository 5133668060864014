"""The plate on springs, against Hetenyi's beam and against statics."""

import math

import numpy as np
import pytest

from rcdraft.analysis.plate.springs import Bed, Patch, mesh_line

E, K = 25000.0, 0.02


def bed(length, width, h, marks=(), modulus=E):
    return Bed((mesh_line((0, length), marks, 300), mesh_line((0, width), (), 300)), modulus, h, K)


def test_a_narrow_plate_is_hetenyis_beam_with_free_ends():
    L, b, h, P = 8000.0, 400.0, 500.0, 300e3
    plate = bed(L, b, h, (3930, 4000, 4070))
    sunk = plate.under([Patch(((3999, 4001), (0, b)), P)])
    lam = (K * b / (4 * E * b * h**3 / 12)) ** 0.25
    t, middle = lam * L, int(np.searchsorted(plate.lines[0], 4000))
    under = P * lam / (2 * b) * (math.cosh(t) + math.cos(t) + 2) / (math.sinh(t) + math.sin(t))
    at_ends = 2 * P * lam / b * math.cosh(t / 2) * math.cos(t / 2) / (math.sinh(t) + math.sin(t))
    moment = P / (4 * lam) * (math.cosh(t) - math.cos(t)) / (math.sinh(t) + math.sin(t))
    assert sunk.pressure[middle].mean() == pytest.approx(under, rel=0.005)
    assert sunk.pressure[0].mean() == pytest.approx(at_ends, rel=0.01)
    assert sunk.moments[0][middle].mean() * b == pytest.approx(moment, rel=0.01)
    assert sunk.shear(0, [(0, b)])[0, middle - 1] == pytest.approx(P / 2 - under * b * 35, rel=0.01)


def test_a_stiff_plate_lifts_as_statics_say():
    L, b, P, e = 6000.0, 3000.0, 900e3, 1800.0
    plate = bed(L, b, 3000.0, modulus=100 * E)
    sunk = plate.under([Patch(((2800, 3200), (1300, 1700)), P, (P * e, 0.0))])
    touching = 3 * (L / 2 - e)
    assert sunk.pressure.max() == pytest.approx(2 * P / (b * touching), rel=0.002)
    assert sunk.lifted == pytest.approx(1 - touching / L, abs=0.01)
    assert sunk.reaction(((0, L), (0, b))) == pytest.approx((P, P * e, 0), rel=1e-4, abs=1e3)


def test_the_shears_of_bands_add_up_to_the_soil_beyond_the_section():
    plate = bed(6000.0, 6000.0, 400.0, (4300, 4700))
    sunk = plate.under([Patch(((4300, 4700), (600, 1200)), 800e3), Patch(((0, 6000), (0, 6000)), 900e3)])
    x = plate.lines[0][9:11].mean()
    beyond = sunk.reaction(((0, x), (0, 6000)))[0] - 900e3 * x / 6000
    assert sunk.shear(0, [(0, 2100), (2100, 6000)])[:, 9].sum() == pytest.approx(beyond, rel=0.01)
