"""Combinations and reductions, against figures worked by hand from ASCE 7."""

from itertools import product

import pytest

from rcdraft.aci318.code import Code
from rcdraft.aci318.slabs import occupancy_load
from rcdraft.loads import reduction
from rcdraft.loads.combinations import SERVICE, STRENGTH, Transient, among, listed
from rcdraft.units import FOOT, POUND, Units

US, SI = (Code("ACI 318-19", Units(system)) for system in ("US", "SI"))
PSF = POUND / FOOT**2


def test_combinations_read_as_the_kinds_that_are_there():
    assert listed(among(STRENGTH, ["L"])) == "1.4D and 1.2D + 1.6L"
    assert listed(among(STRENGTH, ["Lr"])) == "1.4D and 1.2D + 1.6Lr"
    assert listed(among(STRENGTH, ["L", "S"])) == "1.4D; 1.2D + 1.6L + 0.5S; 1.2D + 1.6S + L"
    assert listed(among(SERVICE, ["L", "S"])) == "D + L; D + S; D + 0.75L + 0.75S"


def test_the_equivalent_live_load_is_exact_for_strength_and_safe_in_service():
    for L, Lr, S in product((0, 1, 2, 5.5, 10, 40), repeat=3):
        roof, live = max(Lr, S), Transient(L, Lr, S).equivalent
        assert 1.6 * live == pytest.approx(max(1.6 * L + 0.5 * roof, 1.6 * roof + L))
        assert live >= max(L, roof, 0.75 * (L + roof))


@pytest.mark.parametrize(
    ("KLL", "square_feet", "floors", "share"),
    [(2, 199, 1, 1), (2, 450, 1, 0.75), (4, 900, 1, 0.5), (4, 2000, 1, 0.5), (4, 1800, 2, 0.4268), (4, 9000, 9, 0.4)],
)
def test_live_load_is_reduced_within_its_limits(KLL, square_feet, floors, share):
    for code in (US, SI):
        assert reduction.live_share(code, KLL, square_feet * FOOT**2, floors) == pytest.approx(share, abs=5e-4)


@pytest.mark.parametrize(("square_feet", "psf", "left"), [(200, 20, 20), (400, 20, 16), (900, 20, 12), (900, 15, 12)])
def test_roof_live_load_is_reduced_to_no_less_than_12_psf(square_feet, psf, left):
    assert psf * reduction.roof_share(US, square_feet * FOOT**2, psf * PSF) == pytest.approx(left)


def test_heavy_loads_assembly_and_garages_are_not_reduced():
    uses = "office", "stair", "retail", "upper corridor", "garage", "dining", "lobby", "light storage", "roof"
    for code in (US, SI):
        assert tuple(use for use in uses if reduction.is_reducible(occupancy_load(code, use), use)) == uses[:4]
    assert [reduction.is_reducible(psf * PSF, None) for psf in (80, 100)] == [True, False]
