"""Wind in the members of one storey on four pinned columns. Each takes a quarter of it, so statics gives all."""

import pytest
from buildings import BEAM, COLUMN, SLAB, building

import rcdraft
from rcdraft.building.sizes import Sizer
from rcdraft.members.column.actions.demands import demands
from rcdraft.structure.framing import frame_building

SPAN, FOOT, JOINT = 6000.0, -1000.0, 2750.0  # the footings' tops, and the middle of the beams
PORTAL = building(
    x=("6 m",), y=("6 m",), slab=[SLAB | {"thickness": "180 mm"}], beam=[BEAM | {"on": "A1:B2"}],
    column=[COLUMN | {"at": "A1:B2", "size": "320 x 320 mm"}],
    footing=[{"name": "F", "at": "A1:B2", "thickness": "500 mm"}],
    soil={"bearing": "200 kPa", "depth": "1.5 m", "base": "pinned"},
    wind={"speed": "45 m/s", "exposure": "C", "parapet": "1 m"},
)  # fmt: skip


@pytest.fixture(scope="module")
def analysed():
    project = rcdraft.load(PORTAL)
    return Sizer(project, frame_building(project.file)).analyse()


@pytest.fixture(scope="module")
def shear(analysed):
    """In one column, under the full wind along x."""
    return sum(float(base.shears[0, 0]) for base in analysed.lateral.bases.values()) / 4


def stack_at(analysed, node):
    return next(one for kind in analysed.column_types for one in kind if one.node == node)


def test_the_leeward_column_has_its_greatest_moment_with_more_axial_force(analysed, shear):
    stack, loads = stack_at(analysed, (1, 0)), analysed.takedown.columns[0, (1, 0)]
    (storey,), Q = stack.stack.storeys, analysed.lateral.storeys[0].stability_index(0, 1.2, 1.0)
    worst = max(demands(stack.stack.materials, storey, storey.profile), key=lambda one: one.about[1].M2)
    dead, least_live, _ = loads.moments[0]
    assert worst.combination.startswith("1.2D + W + L, with +Wx") and Q > 0.05
    assert pytest.approx(2 * shear * (JOINT - FOOT) / SPAN, rel=0.01) == worst.case.sway.P
    Ms = shear * (2500 - FOOT)
    assert pytest.approx(-1.2 * dead - least_live + Ms / (1 - Q), rel=0.01) == worst.about[1].M2


def test_a_beam_takes_its_columns_magnified_moment(analysed, shear):
    run = next(run for run in analysed.actions if (run.axis, run.line) == (0, 0))
    sway = next(one for one in analysed.takedown.beams[run].beam.problem.sways if one.load.name == "Wx")
    assert sway.pieces[0].moment[0] == pytest.approx(shear * (JOINT - FOOT), rel=0.02)
    assert sway.delta == pytest.approx(1 / (1 - analysed.lateral.storeys[0].stability_index(0, 1.2, 1.0)), abs=1e-3)


def test_a_footing_takes_the_shear_and_the_pull(analysed, shear):
    stack = stack_at(analysed, (0, 0))
    case = next(one for one in stack.feet[0].loads.service if one.name == "0.6D + 0.6W, with +Wx")
    pull = 2 * shear * (JOINT - FOOT) / SPAN
    assert case.forces == pytest.approx(
        (0.6 * (stack.feet[0].least_dead - pull), 0, 0, 0.6 * shear, 0), rel=0.01, abs=50
    )


def test_every_member_is_designed_for_it_and_says_so():
    result = rcdraft.build(PORTAL)
    assert result.ok
    for member in (one for one in result.members if one.kind != "slab"):
        assert any("Wx" in step.result or "Wy" in step.result for step in member.steps if "ombination" in step.title)
    assert {"joint-shear", "sliding", "footing-overturning"} <= {check.id for check in result.checks}
