"""Strap footings: against statics by hand, and with damaged cages."""

from dataclasses import replace

import pytest
from columns import project

import rcdraft
from rcdraft.members.footing.checks.strap import verify_strap
from rcdraft.members.footing.problem.footing import ANYWHERE, Footing, FootingColumn
from rcdraft.members.footing.problem.loads import Forces, gravity_loads
from rcdraft.members.footing.problem.strap import Strap, StrapFooting
from rcdraft.members.footing.problem.table import footing_problem
from rcdraft.members.footing.solve.search import Dowels
from rcdraft.members.footing.solve.strap import solve_straps, verify_straps
from rcdraft.structure.profile import Profile


def strapped(outer, inner):
    """Columns of 400 mm, 5 m apart. The outer one is flush with a pad that is 1.6 m long."""
    loaded = rcdraft.load(project(bearing="250 kPa"))
    loads = tuple(gravity_loads(Forces(dead), Forces(live)) for dead, live in (outer, inner))
    first, second = (footing_problem(loaded, loaded.file.footing[0], "F", one) for one in loads)
    first = replace(first, size=(1600.0, 2600.0), limits=((-200.0, 1e9), ANYWHERE[1]))
    pads = tuple(
        Footing(problem, (FootingColumn(Profile((400.0, 400.0)), 28.0, (x, 0.0)),))
        for problem, x in ((first, 0.0), (second, 5000.0))
    )
    return solve_straps(StrapFooting(pads, (Strap(0, (0, 1), (True, False)),), loads, 0.0), [Dowels((), 40.0)] * 2)


@pytest.fixture(scope="module")
def solved():
    return strapped((500e3, 200e3), (900e3, 400e3))


def test_the_reactions_and_the_moment_by_hand(solved):
    verdict, group = verify_straps(solved), solved.group
    assert verdict.failures == []
    # The strap and its fill, over the gap between the pads, are shared by the lever rule. e = 600 mm.
    start, end = 1400, 5000 - group.pads[1].size[0] / 2
    W = (end - start) * group.straps[0].width * (group.problem.materials.unit_weight * group.depth - 18e-6 * group.top)
    share = W * (5000 - (start + end) / 2)
    assert verdict.sections["pad 1"]["q"] == pytest.approx((700e3 * 5000 + share) / 4400 / (1600 * 2600), 1e-3)
    # The inner pad is pressed hardest when the outer column has no live load.
    inner = 1300e3 + 500e3 + W - (500e3 * 5000 + share) / 4400
    assert verdict.sections["pad 2"]["q"] == pytest.approx(inner / group.pads[1].area, 1e-3)
    # Shear is nil at Pu / w from the pad's edge, where Mu = Pu (Pu / 2w - 200).
    Pu = 1.2 * 500e3 + 1.6 * 200e3
    w = (Pu * 5000 + 1.2 * share) / 4400 / 1600
    assert verdict.sections["strap 1 top"]["Mu"] == pytest.approx(Pu * (Pu / w / 2 - 200), 1e-3)


def test_a_light_inner_column_is_held_down_by_its_pad():
    verdict = verify_straps(strapped((500e3, 200e3), (60e3, 0.0)))
    (check,) = (check for check in verdict.checks if check.id == "held-down")
    assert (check.where, verdict.failures) == ("pad 2", [])
    assert {"pad 2 x top", "pad 2 y top"} <= verdict.sections.keys()


@pytest.mark.parametrize(
    ("role", "change", "expected"),
    [
        ("top", lambda bars: replace(bars, offsets=bars.offsets[::2]), "flexure"),
        ("top", lambda bars: replace(bars, path=((700.0, *bars.path[-1][1:]), bars.path[-1])), "flexure"),
        ("bottom", lambda bars: replace(bars, offsets=bars.offsets[:1]), "least-steel"),
        ("stirrup", lambda bars: replace(bars, offsets=bars.offsets[::4]), "strap-stirrups"),
        ("stirrup", lambda bars: None, "strap-stirrups"),
    ],
)
def test_a_damaged_strap(solved, role, change, expected):
    bars = (change(one) if one.role == role else one for one in solved.straps[0].bars)
    cage = replace(solved.straps[0], bars=tuple(filter(None, bars)))
    assert expected in {
        check.id for check in verify_strap(solved.group, solved.group.straps[0], cage, "strap").failures
    }


def test_a_strap_without_stirrups_has_only_its_concrete_in_shear(solved):
    strap, cage = solved.group.straps[0], solved.straps[0]
    found = verify_strap(solved.group, strap, replace(cage, bars=cage.with_role("top", "bottom")), "strap").sections
    d = min(found["strap top"]["d"], found["strap bottom"]["d"])
    assert found["strap"]["phiVn"] == pytest.approx(0.75 * 0.17 * 28**0.5 * strap.width * d)
