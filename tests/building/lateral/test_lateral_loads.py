"""Wind and earthquake on a building, against published examples and calculations by hand."""

from pathlib import Path

import numpy as np
import pytest
from buildings import BEAM, COLUMN, SLAB, wall
from pytest import approx
from swaying import MILD, STRONG, WIND, framed, study_of

import rcdraft
from rcdraft.loads import asce7_seismic, asce7_wind, ubc97
from rcdraft.project.model.lateral import SeismicTable
from rcdraft.units import FOOT, KIP, POUND

EXAMPLES = Path(__file__).parents[2] / "examples" / "lateral"
PSF, MPH = POUND / FOOT**2, 0.44704


def test_staads_equivalent_lateral_force():
    along = study_of(EXAMPLES / "asce7.toml").quake.along[0]
    assert (along.period.Ta, along.period.T, along.shear.Cs, along.shear.k) == approx(
        (0.565, 0.791, 0.2835, 1.1457), rel=1e-3
    )
    assert along.forces / 1e3 == approx([19.51, 43.15, 68.67, 95.47], rel=1e-3)


def test_staads_ubc_force():
    along = study_of(EXAMPLES / "ubc97.toml").quake.along[1]
    assert (along.period.T, along.shear.long * 800, along.shear.least * 800) == approx((0.585, 437.6, 146.3), rel=1e-3)
    assert along.forces / 1e3 == approx([34.29, 68.57, 102.86, 137.14], rel=1e-3)


def test_ubcs_force_on_the_roof():
    assert ubc97.top_share(0.760) * 336.7 == approx(17.9, abs=0.05)
    assert (ubc97.top_share(0.7), ubc97.top_share(5.0)) == (0, 0.25)


def test_staads_site_and_the_factor_on_class_d():
    table = SeismicTable.model_validate({"Ss": 2.02, "S1": 0.795, "site_class": "D", "system": "special frame"})
    assert table.accelerations == approx((1.347, 1.5 * 0.901), rel=1e-3)
    assert table.basis.category == "E"
    assert asce7_seismic.greatest_response(0.901, 1.2, 8.0, 3, 1) == approx(0.25028, rel=1e-4)


@pytest.mark.parametrize(
    ("SDS", "SD1", "risk", "category"),
    [
        (0.1, 0.05, "IV", "A"),
        (0.2, 0.05, "II", "B"),
        (0.2, 0.05, "IV", "C"),
        (0.2, 0.14, "III", "C"),
        (0.5, 0.1, "I", "D"),
    ],
)
def test_the_category_is_the_worse_of_two(SDS, SD1, risk, category):
    assert asce7_seismic.category(SDS, SD1, 0.1, risk) == category


def test_velocity_pressures_of_quimby_and_skyciv():
    wind = asce7_wind.Wind("ASCE 7-16", 120 * MPH, "C")
    found = [wind.pressure(z * FOOT) / PSF for z in (5.5, 16.5, 25.125, 20, 30, 33)]
    assert found == approx([26.6, 27.1, 29.7, 28.26, 30.78, 31.40], rel=3e-3)
    assert asce7_wind.leeward(90, 50) == approx(0.34)


def test_the_gust_factor_of_the_commentarys_flexible_building():
    """ASCE 7-10, Table C26.9-2: 600 ft high and 100 ft square, at 0.2 Hz with 1% of damping, in a wind of 90 mph."""
    wind = asce7_wind.Wind("ASCE 7-16", 90 * MPH, "B")
    assert wind.flexible_gust_factor(0.2, 600 * FOOT, 100 * FOOT, 100 * FOOT, 0.01) == approx(1.062, abs=0.002)


def test_wind_on_two_storeys_by_hand():
    """From 5.5 ft up: 304 lb/ft windward and 202 leeward, on 91 ft."""
    assert approx(46.2 * KIP, rel=0.01) == study_of(EXAMPLES / "wind.toml").wind.along[1].V


def test_the_four_cases_and_the_parapet():
    bare, with_parapet = (study_of(framed((2, 1), 1, wind=WIND | more)).wind for more in ({}, {"parapet": "1 m"}))
    q = 0.613e-6 * 0.85 * 0.85 * 45**2
    assert approx(2.5 * q * 1000 * 10400, rel=0.005) == with_parapet.along[1].V - bare.along[1].V
    (x, y), loads = (
        (along.V for along in bare.along),
        dict(zip((c.name for c in bare.cases), bare.loads[:, 0], strict=True)),
    )
    assert y == approx(0.85 * (0.8 + 0.5) * q * 1500 * 10400, rel=0.005)
    assert loads["0.75(Wy − T)"] == approx([0, 0.75 * y, -0.75 * y * 0.15 * 10400])
    assert loads["0.563(Wx − Wy + T)"] == approx(0.563 * np.array([x, -y, 0.15 * (x * 5400 + y * 10400)]))
    assert len(loads) == 12


def test_a_light_wind_has_the_least_pressure():
    wind = study_of(framed((1, 1), 1, wind={"speed": "25 m/s", "exposure": "B"})).wind
    assert approx(16 * PSF * 1500 * 5400) == wind.along[0].V


def test_the_seismic_weight_by_hand():
    slab = SLAB | {"over": "A1:B2", "live": "6 kPa", "partitions": "0.3 kPa"}
    walls = [wall("A", bearing=False)]
    (mass,) = study_of(framed((1, 1), 1, seismic=MILD, slab=[slab], wall=walls)).response.masses
    floor = 5.3**2 * (0.15 * 24 + 2 + 6 / 4 + 0.48) + 4 * 5 * 0.3 * 0.35 * 24
    masonry = 5 * 0.2 * 3 * 19 / 2
    assert mass.weight / 1e3 == approx(whole := floor + 4 * 0.4**2 * 3 * 24 / 2 + masonry, rel=0.005)
    assert mass.centre == approx((2500, 2500 * (1 - masonry / whole)), rel=0.005)


def test_accidental_torsion_and_its_amplifier():
    regular = study_of(framed(storeys=1, seismic=STRONG)).quake
    assert regular.loads[0, 0] / regular.along[0].V == approx([1, 0, 0.05 * 10400], abs=1e-6)
    study = study_of(framed(storeys=1, seismic=STRONG, wall=[wall("A1:A2", material="concrete", name="W")]))
    twist, Ax = study.quake.along[0].twist[0], study.quake.along[0].Ax[0]
    assert twist > 1.4 and Ax == approx(min(3, (twist / 1.2) ** 2))
    assert (study.quake.loads[0, 0, 2] - study.quake.loads[1, 0, 2]) / study.quake.along[0].V == approx(1040 * Ax)


@pytest.mark.parametrize(
    ("bays", "seismic", "rho"), [((2, 2), STRONG, 1.0), ((2, 1), STRONG, 1.3), ((2, 1), MILD, 1.0)]
)
def test_redundancy_needs_two_bays_all_round(bays, seismic, rho):
    assert [own.rho for own in study_of(framed(bays, 1, seismic=seismic)).quake.basis.along] == [rho, rho]


def test_ubcs_redundancy():
    assert ubc97.redundancy(0.3, 10000 * FOOT**2) == approx(2 - 20 / 30)


def test_what_carries_a_column_takes_the_overstrength_and_its_footings_do_not():
    project = framed((2, 1), 2, seismic=MILD)
    project["column"] = [COLUMN | {"at": ["1", "3"]}, COLUMN | {"name": "C2", "at": "2", "levels": "L2"}]
    project["beam"] = [BEAM | {"on": ["A", "B"], "width": "400 mm"}, BEAM | {"name": "B2", "on": ["1", "3"]}]
    study = study_of(project)
    V, lateral = study.quake.along[0].V, study.forces
    assert sum(own.shears[0, 0] for (level, _), own in lateral.columns.items() if not level) == approx(3 * V, rel=1e-3)
    assert sum(own.shears[0, 0] for own in lateral.bases.values()) == approx(V, rel=1e-3)


def test_walls_that_are_the_system_take_all_of_the_shear():
    walls = [wall(["A1:A2", "C1:C2", "A3:B3", "A1:B1"], material="concrete", name="W")]
    study = study_of(framed(storeys=4, seismic=MILD | {"system": "ordinary walls"}, wall=walls))
    on_top = sum(own.shears[0, 0] for (level, _), own in study.forces.walls.items() if level == 3)
    assert study.response.shares[1, 0, 3] < 0.9
    assert on_top == approx(study.quake.along[0].forces[3], rel=0.002)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"wind": WIND | {"speed": "45"}}, "write a speed"),
        ({"wind": WIND | {"speed": "160 m/s"}}, "out of range"),
        ({"seismic": {"system": "special frame"}}, "the site is missing"),
        ({"seismic": MILD | {"zone": 3}}, "no key of ASCE 7-16"),
        ({"seismic": MILD | {"SD1": 0.6}}, "add S1"),
        ({"seismic": MILD | {"period": "long"}}, "write a time"),
        ({"seismic": {"code": "UBC-97", "system": "special frame"}}, "needs the zone"),
        ({"seismic": {"Ss": 1.2, "S1": 0.4, "site_class": "E", "system": "special frame"}}, "study of the site"),
        ({"wind": WIND, "grid": None}, "acts on a building"),
    ],
)
def test_bad_input_is_explained(tables, words):
    with pytest.raises(rcdraft.InputError, match=words):
        rcdraft.load({key: table for key, table in framed(**tables).items() if table})
