"""A mat against the statics of a rigid base; and that its checks can fail."""

from dataclasses import replace
from functools import cache

import pytest

import rcdraft
from rcdraft.cage.model import Placement
from rcdraft.members.footing.checks.layers import direction
from rcdraft.members.footing.problem.footing import FootingColumn, as_given
from rcdraft.members.footing.problem.loads import Forces, gravity_loads
from rcdraft.members.footing.problem.table import footing_problem
from rcdraft.members.footing.solve.search import Dowels
from rcdraft.members.mat.actions.plate import MatActions
from rcdraft.members.mat.actions.punching import punching
from rcdraft.members.mat.checks.inspection import soil_checks, strength_of
from rcdraft.members.mat.problem import Bearer, Mat, MatProblem
from rcdraft.members.mat.solve import solve_mat
from rcdraft.structure.profile import Profile


def problem(places, dead, live=0.0, moment=0.0, **given):
    """Under columns of 400 mm."""
    project = rcdraft.load(
        {
            "project": {"units": "SI"},
            "materials": {"fc": "25 MPa", "fy": "420 MPa"},
            "soil": {"bearing": "200 kPa", "depth": "1 m"},
            "footing": [{"name": "M", "column": "400 x 400 mm", "dead": "100 kN"}],
        }
    )
    loads = [gravity_loads(Forces(dead, moment), Forces(live))] * len(places)
    columns = [FootingColumn(Profile((400.0, 400.0)), 25.0, at) for at in places]
    bearers = tuple(Bearer(str(i), (one.extent(0), one.extent(1)), one) for i, one in enumerate(columns))
    over = tuple((min(along), max(along)) for along in zip(*places, strict=True))
    common = footing_problem(project, project.file.footing[0], "M", *loads)
    return replace(MatProblem(**as_given(common), over=over, bearers=bearers), **given)


def test_on_soft_springs_it_is_a_rigid_base():
    """Two columns 4 m apart on 6.4 x 2.4 m. With one loaded alone, the live load is 2 m off centre."""
    p = problem([(0.0, 0.0), (4000.0, 0.0)], 500e3, 200e3, given_subgrade=1e-4, projection=1000.0)
    actions, area, weight = MatActions(Mat(p, 1000.0, 1000.0)), 6.4 * 2.4, 24
    assert actions.greatest_pressure * 1e3 == pytest.approx(weight + 1200 / area + 6 * 400 / (area * 6.4), rel=0.005)
    Pu = 1.2 * 500 + 1.6 * 200
    w = 2 * Pu / 6.4
    mid_span = actions.moments["top", 0][abs(actions.bed.lines[0] - 2000).argmin()].mean()
    assert mid_span * 2.4 / 1e3 == pytest.approx(Pu * 2 - w * 3.2**2 / 2, rel=0.02)
    (_, along, Vu, by_face), *_ = actions.shears(0, 500.0)
    # At d inside the loaded column, with the other unloaded: 1520 kN and 640 kN.m on the base.
    edge, slope = 1520 / 6.4 + 6 * 640 / 6.4**2, 12 * 640 / 6.4**3
    one_loaded = Pu - (edge * 1.9 - slope * 1.9**2 / 2)
    assert Vu[abs(along - 700).argmin()] / 1e3 == pytest.approx(max(Pu - w * 1.9, one_loaded), rel=0.02)
    # The soil between the columns bends the top, and that beyond them the bottom.
    assert not by_face["bottom"][abs(along - 2000).argmin()] and by_face["top"][abs(along - 2000).argmin()]
    assert not by_face["top"][abs(along + 700).argmin()] and by_face["bottom"][abs(along + 700).argmin()]
    first, _ = punching(actions, 300.0)
    assert (first.sides, first.bo) == (4, 2800)
    assert first.Vu / 1e3 == pytest.approx(Pu - w / 2.4 * 0.7**2, rel=0.02)


def test_a_flush_column_has_three_sides_and_a_moment():
    p = problem([(0.0, 0.0), (5000.0, 0.0)], 500e3, given_subgrade=1e-4, projection=2000.0)
    p = replace(p, limits=((-200.0, 5200.0), (-9e3, 9e3)))
    first, _ = punching(MatActions(Mat(p, 500.0, 2000.0)), 400.0)
    # Sides of 600, 800 and 600 have their centroid 420 from the edge: 220 from the column, 120 from the soil's push.
    push = 1400e3 / (5400 * 4400) * 600 * 800
    moment, inertia = 700e3 * 220 - push * 120, 400 * (2 * (600**3 / 12 + 600 * 120**2) + 800 * 180**2)
    gamma_v = 1 - 1 / (1 + 2 / 3 * (600 / 800) ** 0.5)
    assert first.sides == 3
    assert first.vu == pytest.approx((700e3 - push) / (2000 * 400) + gamma_v * moment * 420 / inertia, rel=0.005)


def test_a_mat_that_lifts_under_dead_load_fails():
    p = problem([(0.0, 0.0)], 100e3, moment=400e6, projection=1300.0)
    assert "uplift" in {check.id for check in soil_checks(MatActions(Mat(p, 600.0, 1300.0))) if not check.ok}


@cache
def solved():
    places = [(x, y) for x in (0.0, 6000.0, 12000.0) for y in (0.0, 6000.0)]
    found = solve_mat(
        problem(places, 600e3, 200e3, thickness=500.0, projection=1000.0, given_subgrade=0.005), [Dowels((), 40.0)] * 6
    )
    assert found.verdict.failures == []
    return found


def test_the_mesh_laps_where_its_face_is_least_stressed():
    top, bottom = (
        sorted(
            bars.path[0][0] for bars in solved().cage.with_role(face) if bars.rules[0] == "mesh" and not direction(bars)
        )
        for face in ("top", "bottom")
    )
    # Columns bend the bottom, and the soil between them the top.
    assert min(abs(top[1] + 500 - x) for x in (0, 6000, 12000)) < 1000
    assert min(abs(bottom[1] + 400 - x) for x in (0, 6000, 12000)) > 1200
    assert [step.bare_symbols for step in solved().verdict.steps if step.bare_symbols] == []


def is_added(bars):
    return bars.rules[0] == "added"


def is_mesh(bars):
    return bars.rules[0] == "mesh"


def shortened(bars):
    (x, y, z), end = bars.path
    return replace(bars, path=((x + 300, y, z), end)) if not direction(bars) else bars


@pytest.mark.parametrize(
    ("which", "damage", "fails"),
    [
        (is_added, lambda bars: replace(bars, offsets=bars.offsets[:1]), {"flexure"}),
        (is_added, lambda bars: bars.placed(Placement((68.0, 68.0, 0.0))), {"clear-spacing"}),
        (is_mesh, lambda bars: replace(bars, offsets=bars.offsets[::3]), {"least-steel", "bar-spacing"}),
        (is_mesh, shortened, {"lap-length"}),
        (lambda bars: bars.role == "bottom", lambda b: b.placed(Placement((0.0, 0.0, 150.0))), {"punching", "shear"}),
    ],
)
def test_a_damaged_cage_fails(which, damage, fails):
    cage = solved().cage
    cage = replace(cage, bars=tuple(damage(bars) if which(bars) else bars for bars in cage.bars))
    assert fails <= {check.id for check in strength_of(solved().actions, cage).failures}
