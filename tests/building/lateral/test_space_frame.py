"""The space frame of a building, against PyNite and against statics."""

import math
import random
from itertools import pairwise, product

import numpy as np
import pytest
from buildings import BEAM, COLUMN, SLAB, building, wall
from Pynite import FEModel3D
from pytest import approx
from random_buildings import random_building
from swaying import MILD, WIND, framed, sizer_of, study_of

E = 4700 * math.sqrt(28)
XS, YS, ZS = (0, 6000, 10000), (0, 5000), (0, 2750, 5750)  # joints are at the middle of the beams
SIZES = {0: (300, 600), 6000: (400, 400), 10000: (500, 300)}
WEIGHTS = (400e3, 300e3)
FORCES = np.array([[20e3, 5e3, 30e6], [35e3, -10e3, -80e6]])  # on each floor, about the middle of the plan


@pytest.fixture(scope="module")
def ours():
    columns = [{"name": f"C{n}", "at": str(n), "size": f"{x} x {y} mm"} for n, (x, y) in enumerate(SIZES.values(), 1)]
    project = building(("6 m", "4 m"), ("5 m",), ("L1", "L2"), beam=[BEAM | {"on": "A1:B3"}], column=columns)
    for level, weight in zip(project["level"], WEIGHTS, strict=True):
        level["weight"] = f"{weight} N"
    return study_of(project | {"seismic": MILD})


def pynite(cases):
    """Its Y is up, and its Z is our −y. Beams that are rigid in plan stand for the floors."""
    model = FEModel3D()
    model.add_material("concrete", E, E / 2.4, 0.2, 0)
    for x, y, z in product(XS, YS, ZS):
        model.add_node(f"{x} {y} {z}", x, z, -y)
        model.def_support(f"{x} {y} {z}", *[not z] * 6)

    def add(ends, section):
        names = [" ".join(map(str, end)) for end in ends]
        model.add_section("/".join(names), *section)
        model.add_member("/".join(names), *names, "concrete", "/".join(names))

    beam = 1e11, 1e18, 0.35 * 300 * 500**3 / 12, 0.02 * 0.208 * 500 * 300**3
    for (x, (a, b)), y, (low, high) in product(SIZES.items(), YS, pairwise(ZS)):
        add([(x, y, low), (x, y, high)], (a * b, 0.7 * a * b**3 / 12, 0.7 * b * a**3 / 12, 0.02 * 0.17 * a * b * 1e5))
    for z in ZS[1:]:
        for y, (left, right) in product(YS, pairwise(XS)):
            add([(left, y, z), (right, y, z)], beam)
        for x in XS:
            add([(x, YS[0], z), (x, YS[1], z)], beam)
    for name, loads in cases.items():
        for z, (fx, fy, torque) in zip(ZS[1:], loads, strict=True):
            for way, load in (("FX", fx), ("FZ", -fy), ("MY", torque + 5000 * fy - 2500 * fx)):
                model.add_node_load(f"0 0 {z}", way, load, name)
        model.add_load_combo(name, {name: 1.0})
    model.analyze_linear(check_stability=False)
    return model


def floor_motions(model, case):
    nodes = [model.nodes[f"0 0 {z}"] for z in ZS[1:]]
    return np.array([(n.DX[case] - 2500 * n.RY[case], -n.DZ[case] + 5000 * n.RY[case], n.RY[case]) for n in nodes])


def test_the_floors_move_as_in_pynite(ours):
    theirs = floor_motions(pynite({"push": FORCES}), "push")
    assert ours.response.solution.floor_motions(FORCES[None])[0] == approx(theirs, rel=0.002)


def test_the_members_have_pynites_forces(ours):
    model, lateral = pynite({"E": ours.quake.loads[2]}), ours.forces
    for (i, x), (j, y) in product(enumerate(XS), enumerate(YS)):
        node, base = model.nodes[f"{x} {y} 0"], lateral.bases[i, j]
        assert base.axial[2] == approx(node.RxnFY["E"], abs=30)
        assert base.shears[2] == approx([-node.RxnFX["E"], node.RxnFZ["E"]], abs=30)
        assert base.moments[2] == approx([node.RxnMZ["E"], node.RxnMX["E"]], abs=6e4)
    assert len(lateral.beams) == 10
    for run, forces in lateral.beams.items():
        (x0, y0), (x1, y1), z = *((XS[i], YS[j]) for i, j in run.nodes[:2]), ZS[run.level + 1]
        member = model.members[f"{x0} {y0} {z}/{x1} {y1} {z}"]
        assert forces.moments[2, 0] == approx([-member.moment("Mz", x, "E") for x in (0, member.L())], abs=6e4)


def test_the_periods_are_those_of_pynites_flexibility(ours):
    units = {str(n): load.reshape(2, 3) for n, load in enumerate(np.diag([1e3, 1e3, 1e6] * 2))}
    model = pynite(units)
    flexibility = np.array([floor_motions(model, name).ravel() / load.sum() for name, load in units.items()])
    masses = np.zeros((6, 6))
    for at, mass in zip((0, 3), ours.response.masses, strict=True):
        masses[at : at + 3, at : at + 3] = mass.inertia((5000, 2500))
    assert np.diag(masses)[[0, 3]] == approx(np.array(WEIGHTS) / 9806.65)
    periods = 2 * np.pi * np.sqrt(np.linalg.eigvals(flexibility @ masses).real)
    for period in ours.response.periods:
        assert period == approx(periods[np.abs(periods - period).argmin()], rel=0.002)
        assert period >= sorted(periods)[-3] * 0.99


def test_a_columns_moments_at_the_faces_follow_from_its_shear(ours):
    column = ours.forces.columns[1, (1, 0)]
    assert column.moments[..., 0] - column.moments[..., 1] == approx(column.shears * 2500, rel=1e-3, abs=2e3)


def walled(**tables):
    walls = [wall(["1", "2", "A", "B"], material="concrete", name="W")]
    return building(("4 m",), ("6 m",), slab=[SLAB], wall=walls) | tables


def test_two_walls_sway_as_cantilevers_that_bend_and_shear():
    project = walled(wind=WIND, wall=[wall(["1", "2"], material="concrete", name="W")])
    height, area = 3000 - 75, 2 * 6000 * 200
    by_hand = height**3 / (3 * 0.35 * E * area * 6000**2 / 12) + 1.2 * height / (E / 2.4 * area)
    assert study_of(project).response.solution.flexibility[1, 1] == approx(by_hand, rel=1e-3)


def test_the_flanges_of_a_core_share_its_overturning():
    project = walled(wind=WIND, level=[{"name": f"L{n}", "height": "3 m"} for n in range(10)])
    study = study_of(project)
    bases, z = study.forces.wall_bases, np.array(study.response.skeleton.z)
    overturning = study.wind.loads[0, :, 0] @ z
    flange = next(base.axial[0] for edges, base in bases.items() if (edges[0].axis, edges[0].line) == (1, 1))
    webs = sum(base.moments[0, 0] for base in bases.values())
    assert flange * 4000 + webs == approx(overturning, rel=0.002)
    # Plane sections give the flanges 2 × 6 × 2² / (2 × 6 × 2² + 2 × 4³ / 12) = 0.82, and shear lag takes some of that.
    assert 0.7 < flange * 4000 / overturning < 0.82


@pytest.mark.parametrize("base", ["pinned", "spring", "fixed"])
def test_the_bases_balance_the_wind(base):
    study = study_of(framed((1, 1), 2, wind=WIND, soil={"bearing": "200 kPa", "depth": "1.5 m", "base": base}))
    bases, skeleton = study.forces.bases, study.response.skeleton
    lever = np.array(skeleton.z) - skeleton.storeys[0].footings[0, 0]
    assert sum(one.shears[0, 0] for one in bases.values()) == approx(study.wind.along[0].V, rel=1e-3)
    fixing = sum(one.moments[0, 0] for one in bases.values())
    couple = sum(one.axial[0] * 5000 * node[0] for node, one in bases.items())
    assert fixing + couple == approx(study.wind.loads[0, :, 0] @ lever, rel=1e-3)
    share = fixing / (study.wind.along[0].V * lever[0])
    assert {"pinned": share == 0, "spring": 0.05 < share < 0.5, "fixed": 0.5 < share < 0.8}[base]


def test_with_its_sway_a_lopsided_portal_has_no_shear_under_gravity():
    project = building(
        ("6 m", "2.5 m"),
        ("4 m",),
        soil={"bearing": "200 kPa", "depth": "1.5 m", "base": "pinned"},
        beam=[BEAM | {"on": ["A", "B", "1", "2"], "dead": "20 kN/m"}],
        column=[COLUMN | {"at": "A1:B2"}],
    )
    found = sizer_of(project).analyse()
    held = [loads.moments[0, 0] for loads in found.takedown.columns.values()]
    swayed = [column.at_joints[found.lateral.of_kind("D")[0], 0, 1] for column in found.lateral.columns.values()]
    assert sum(held) > 0.3 * sum(map(abs, held))
    assert sum(swayed) == approx(-sum(held), rel=0.08)  # the sub-frame's columns are longer, by half a beam


def test_a_symmetric_building_has_no_case_under_gravity():
    assert study_of(framed((2, 1), 1)).forces.cases == ()


def test_the_stability_index_of_a_storey_with_rigid_beams():
    study = study_of(framed((1, 1), 1, BEAM | {"width": "1 m", "depth": "2 m"}, COLUMN | {"size": "300 x 300 mm"}))
    (storey,) = study.forces.storeys
    stiffness = 4 * 12 * 0.7 * E * 300**4 / 12 / 2000**3
    assert study.response.Q[:, 0] == approx(storey.Pu / (stiffness * 2000), rel=0.04)


def test_the_storeys_carry_all_that_is_applied():
    found = sizer_of(framed((2, 1), 2)).analyse()
    assert found.lateral.storeys[0].dead + found.lateral.storeys[0].live == approx(
        found.takedown.applied_load, rel=0.005
    )


@pytest.mark.parametrize("seed", range(5))
def test_any_building_hands_its_base_shear_to_the_ground(seed):
    study = study_of(random_building(random.Random(seed)) | {"seismic": MILD})
    on_masonry = study.response.masonry_shears(study.quake.loads, 0)[0, study.response.levels[0]]
    on_footings = sum(base.shears[0, 0] for base in study.forces.bases.values())
    assert on_masonry + on_footings == approx(study.quake.along[0].V, rel=0.005)
