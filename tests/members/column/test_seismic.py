"""Columns of moment frames: against worked examples, and with damage to sound cages."""

from dataclasses import replace
from types import SimpleNamespace

import pytest
from columns import project
from working import assert_worked

import rcdraft
from rcdraft.aci318.interaction import Fibre, Section
from rcdraft.aci318.seismic import columns as clauses
from rcdraft.cage.model import Cage, Placement
from rcdraft.members.column.actions.hinges import moment_range, needed_at
from rcdraft.members.column.problem import JointBeams, Stack, Storey, frame_column, given_bars
from rcdraft.members.column.solve.stack import solve_stack
from rcdraft.members.column.solve.trial import StackInspection
from rcdraft.members.footing.checks.inspection import verify_footing
from rcdraft.members.footing.problem.loads import Forces, gravity_loads
from rcdraft.members.footing.problem.table import footing_problem
from rcdraft.structure.load_case import LoadCase
from rcdraft.structure.profile import Profile

INCH, KIP, TONNE = 25.4, 4448.22, 9806.65


def alone(materials=None, units="SI", **keys):
    column = {"name": "C", "seismic": "special", "height": "3 m", "forces": [{"Pu": "500 kN"}]} | keys
    file = project([column], [], units)
    (member,) = rcdraft.build(file | {"materials": file["materials"] | (materials or {})}).members
    return member


def check(member, id, where=None):
    return max((one for one in member.checks if one.id == id and where in (None, one.where)), key=lambda c: c.ratio)


def failures(verdict):
    return {one.id for one in verdict.checks if not one.ok}


def test_taiwan_examination_2013_problem_2():
    """50 x 50 cm with 16 D32, f'c 280 and fyt 2800 kgf/cm2."""
    steel = {"fc": "280 kgf/cm2", "fyt": "2800 kgf/cm2"}
    member = alone(steel, size="500 x 500 mm", height="4.5 m", vertical="16-Ø32", ties="Ø12 @ 120 mm")
    assert check(member, "confinement").demand == pytest.approx(631, rel=0.002)
    # Five legs of D13 give 635 mm2, and those of Ø12 fall short.
    assert check(member, "confinement").capacity == pytest.approx(5 * 113.1, rel=0.002)
    assert not check(member, "confinement").ok
    assert check(member, "hoop-spacing", "top").capacity == 125
    m = rcdraft.load(project() | {"materials": steel | {"fy": "420 MPa"}}).materials()
    assert [42 * ratio for ratio in clauses.hoop_ratios(m, 2500, 1764)] == pytest.approx([0.526, 0.378], abs=0.001)


def test_taiwan_examination_2012_problem_3():
    """The beam's Mpr of 75.5 tf.m is shared by two storeys, and Nu is too small for any Vc."""
    column = {"name": "C", "size": "600 x 600 mm", "vertical": "12-Ø22", "ties": "Ø12 @ 130 mm"}
    loaded = rcdraft.load(project([column | {"height": "3 m", "dead": "1 kN"}], [], fc="280 kgf/cm2"))
    beams, table = JointBeams((0.0, 0.0), (75.5e3 * TONNE,) * 2, goes_on=True), loaded.file.column[0]
    storey = Storey(
        "C", 0.0, 3000.0, (LoadCase(50 * TONNE),), profile=Profile((600.0, 600.0)), given=given_bars(table),
        seismic="special", head=beams, foot=beams,
    )  # fmt: skip
    (verdict,) = solve_stack(Stack.of(loaded, table, "C", (storey,), None)).verdicts
    assert verdict.values["Ve"] == pytest.approx(25.17 * TONNE, rel=0.001)
    assert verdict.values["lo"] == 600
    assert check(verdict, "hoop-spacing", "top").capacity == 6 * 22
    assert check(verdict, "held-bars").demand == pytest.approx(160, rel=0.03)
    assert check(verdict, "hinge-shear").capacity == pytest.approx(0.75 * 4 * 113.1 * 420 * 537 / 130, rel=0.002)


def test_strong_column_of_mccormac_d3():
    m = rcdraft.load(project(units="US", fc="4 ksi")).materials()
    profile = Profile((16 * INCH, 18 * INCH))
    rows = {6.5: (-5.5, 0, 5.5), 6.5 / 3: (-5.5, 5.5)}
    bars = tuple(Fibre(x * INCH, way * y * INCH, INCH**2) for y, xs in rows.items() for x in xs for way in (-1, 1))
    Mn, _ = moment_range(Section(m, profile.outline, bars), 0, (300 / 0.65 * KIP,) * 2)
    # The book reads 4562 from a chart; these rows give 4501 by strain compatibility.
    assert Mn / (KIP * INCH) == pytest.approx(4501, rel=0.005)
    beams = JointBeams(((3595 + 1555) * KIP * INCH, 0.0), (0.0, 0.0), goes_on=True)
    assert needed_at(m, beams, 300 * KIP, profile)[0] / (KIP * INCH) == pytest.approx(6180)
    # 18.7.3.1: Ag f'c / 10 is 115.2 kip.
    assert [needed_at(m, replace(beams, goes_on=False), Pu * KIP, profile)[0] > 0 for Pu in (115, 116)] == [False, True]


def test_intermediate_shear_of_mccormac_d2():
    keys = {"size": "16 x 16 in", "height": "12 ft", "vertical": "6-#9", "layout": [3, 2], "seismic": "intermediate"}
    member = alone({"fc": "4 ksi"}, "US", forces=[{"Pu": "120 kip"}], **keys)
    assert check(member, "hinge-shear", "along y").demand / KIP == pytest.approx(38.68, rel=0.015)
    assert member.values["lo"] == pytest.approx(24 * INCH)
    assert member.values["hoop_spacing"] <= 8 * INCH
    assert not failures(member)


def test_rings_of_a_round_column():
    member = alone(diameter="500 mm")
    # 0.45 (500² / 420² - 1) 28 / 420 = 0.01252, against four times a ring's area and length over the core's volume.
    ring, spacing = next(bars.size for bars in member.cage.with_role("tie")), member.values["hoop_spacing"]
    provided = 4 * ring.area * (420 - ring.diameter) / (420**2 * spacing)
    assert check(member, "confinement").ratio == pytest.approx(0.01252 / provided, rel=0.001)
    assert not failures(member)


@pytest.mark.parametrize(("height", "expected"), [("1.9 m", True), ("2.1 m", False)])
def test_only_a_short_column_of_an_ordinary_frame_takes_the_shear_of_its_moments(height, expected):
    assert ("Ve" in alone(seismic="ordinary", size="400 x 400 mm", height=height).values) == expected


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"size": "250 x 400 mm"}, "seismic-size"),
        ({"size": "300 x 800 mm"}, "seismic-size"),
        ({"vertical": "8-Ø16"}, "seismic-least-steel"),
        ({"size": "400 x 400 mm", "vertical": "12-Ø32"}, "seismic-most-steel"),
        ({"size": None, "diameter": "400 mm", "vertical": "5-Ø25"}, "bars-in-ring"),
        ({"vertical": "8-Ø32", "height": "2.4 m"}, "column-bond"),
        ({"size": "550 x 550 mm", "vertical": "4-Ø32"}, "held-bars"),
        ({"fc": "20 MPa"}, "frame-concrete"),
        ({"fy": "690 MPa"}, "frame-steel"),
        ({"cover": "110 mm"}, "hoop-cover"),
    ],
)
def test_limits_on_what_is_given(keys, expected):
    keys = {"size": "500 x 500 mm", "vertical": "8-Ø25", "ties": "Ø16 @ 75 mm"} | keys
    assert expected in failures(alone(**{key: value for key, value in keys.items() if value}))


def test_given_hoops_are_closer_over_the_lap():
    member = alone(size="450 x 450 mm", height="6 m", vertical="12-Ø25", ties="Ø12 @ 100/150 mm")
    assert not failures(member)
    assert check(member, "hoop-spacing", "lap").demand == pytest.approx(100)
    assert check(member, "hoop-spacing", "column").demand == pytest.approx(150)


@pytest.mark.parametrize("code", ["ACI 318-19", "ACI 318-14"])
def test_each_line_of_working_gives_its_result(code):
    loads = {"height": "3 m", "forces": [{"Pu": "2600 kN"}, {"Pu": "100 kN"}]}
    columns = [
        {"name": "C1", "seismic": "special", "size": "500 x 500 mm"},
        {"name": "C2", "seismic": "gravity", "diameter": "550 mm"},
        {"name": "C3", "seismic": "intermediate", "size": "400 x 600 mm"},
    ]
    result = rcdraft.build(project([column | loads for column in columns], [], code=code))
    assert result.ok
    assert_worked(result)


def test_the_schedule_gives_the_zones_of_hoops_and_laps():
    keys = {"size": "450 x 450 mm", "height": "6 m", "vertical": "12-Ø25", "ties": "Ø12 @ 100/150 mm", "dead": "500 kN"}
    loaded = rcdraft.load(project([{"name": "C", "seismic": "special"} | keys], []))
    drawable = solve_stack(frame_column(loaded, loaded.file.column[0])).drawable()
    closer, at_top, lap = drawable.zones_text(SimpleNamespace(units=loaded.units, style=loaded.style), 0)
    # lo is 6000 / 6, reached in whole spacings from 50; the lap starts at a quarter of the height.
    assert (closer, at_top) == ("closer for 1050 at base,", "1050 at top, and lap")
    assert lap.endswith(", 1500 up")


def two_storeys(seismic, Pu, footing=None):
    """Two storeys of 500 x 500 under beams of 300 x 500."""
    loaded = rcdraft.load(project(footings=[{"name": "F", "under": "C"} | (footing or {})], bearing="900 kPa"))
    beams = JointBeams((300e6, 300e6), (360e6, 360e6), goes_on=True)
    storeys = tuple(
        Storey(
            f"C{i}", 3500.0 * i, 3500.0 * (i + 1), (LoadCase(Pu / (1 + 3 * i), (100e6, -100e6)),), 500.0,
            profile=Profile((500.0, 500.0)), shallowest_beam=500.0, beam_widths=(300.0, 300.0), seismic=seismic,
            head=replace(beams, goes_on=not i), foot=beams if i else None,
        )
        for i in range(2)
    )  # fmt: skip
    problem = footing_problem(loaded, loaded.file.footing[0], "F", gravity_loads(Forces(400e3), Forces(100e3)))
    return solve_stack(Stack.of(loaded, loaded.file.column[0], "C", storeys, 50.0), problem, every_size=False)


@pytest.fixture(scope="module")
def stacks():
    return {
        "special": two_storeys("special", 2400e3, {"size": "1000 x 1000 mm", "thickness": "750 mm"}),
        "intermediate": two_storeys("intermediate", 1500e3),
        "gravity": two_storeys("gravity", 1500e3),
    }


def height(bars):
    return bars.path[0][2]


def without(rule=None, low=-1e9, high=1e9, cross_ties=False):
    """The ties of a rule, or those between two levels, are left out."""

    def change(bars):
        if bars.role != "tie" or rule not in (None, bars.rules[0]) or (cross_ties and len(bars.path) > 4):
            return bars
        return replace(bars, offsets=tuple(one for one in bars.offsets if not low < height(bars) + one[2] < high))

    return change


def blunt(bars):
    """A cross-tie with one hook of 90°."""
    if bars.role != "tie" or len(bars.path) > 4:
        return bars
    (x, y, z), (u, _, _) = bars.path[1:3]
    tip = (x - 100, y, z) if abs(x - u) < 1 else (x, y - 100, z)
    return replace(bars, path=(tip, *bars.path[1:]))


def lapped_lower(bars):
    return (
        replace(bars, path=((*bars.path[0][:2], height(bars) - 400), *bars.path[1:]))
        if bars.role == "vertical"
        else bars
    )


def unhooked(bars):
    top = max(range(len(bars.path)), key=lambda index: (bars.path[index][2], -index))
    return replace(bars, path=bars.path[: top + 1]) if bars.role == "vertical" else bars


def thinner(bars):
    return replace(bars, size=replace(bars.size, area=bars.size.area / 20)) if bars.role == "tie" else bars


@pytest.mark.parametrize(
    ("seismic", "storey", "change", "expected"),
    [
        ("special", 0, lambda bars: bars, None),
        ("special", 1, lambda bars: bars, None),
        ("special", 0, without(low=2700, high=2820), ("hoop-spacing", "top")),
        ("special", 0, without("joint", 3150, 3290), ("hoop-spacing", "joint")),
        ("special", 1, without(high=3500), ("hoop-spacing", "base")),
        ("special", 1, without(low=4400, high=4560), ("hoop-spacing", "lap")),
        ("special", 1, without(low=5500, high=5700), ("hoop-spacing", "column")),
        ("special", 0, without("joint", cross_ties=True), ("confinement", "joint")),
        ("special", 0, without(low=2700, high=2820, cross_ties=True), ("confinement", "top")),
        ("special", 0, without(cross_ties=True), ("every-bar-held", "column")),
        ("special", 0, without("footing"), ("footing-hoops", "base")),
        ("special", 0, blunt, ("seismic-hook", "column")),
        ("special", 1, lapped_lower, ("lap-place", "lap")),
        ("special", 1, unhooked, ("anchorage", "top")),
        ("special", 1, thinner, ("hinge-shear", "along x")),
        ("gravity", 0, lambda bars: bars, None),
        ("gravity", 1, lambda bars: bars, None),
        ("gravity", 0, without(low=2700, high=2900), ("hoop-spacing", "top")),
        ("intermediate", 1, lambda bars: bars, None),
        ("intermediate", 1, without(low=3500, high=3600), ("first-hoop", "column")),
        ("intermediate", 1, without(low=3600, high=3950), ("hoop-spacing", "base")),
        ("intermediate", 0, without("joint"), ("hoop-spacing", "joint")),
    ],
)
def test_damaged_column(stacks, seismic, storey, change, expected):
    solved, cages = stacks[seismic], list(stacks[seismic].cages)
    cages[storey] = Cage(cages[storey].solids, tuple(one for one in map(change, cages[storey].bars) if one.offsets))
    verdict = StackInspection(solved.stack, solved.layouts, cages, storey, solved.under).verdict()
    found = {(one.id, one.where) for one in verdict.failures}
    assert expected in found if expected else not found


def test_stronger_beams_fail_the_column(stacks):
    solved = stacks["special"]
    inspection = StackInspection(solved.stack, solved.layouts, solved.cages, 0, solved.under)
    own, sound = solved.stack.storeys[0].loading, check(solved.verdicts[0], "strong-column")
    assert sound.demand == pytest.approx(1.2 * 300e6)
    assert "strong-column" in failures(inspection.verdict(own._replace(head=own.head.times(1.01 / sound.ratio))))


def test_dowels_turn_under_a_special_column(stacks):
    footing = stacks["special"].footing

    def outwards(bars):
        if bars.role != "dowel":
            return bars
        (x, y, z), (u, v, _) = bars.path[:2]
        return replace(bars, path=((2 * u - x, 2 * v - y, z), *bars.path[1:]))

    def raised(bars):
        return bars.placed(Placement((0.0, 0.0, 400.0))) if bars.role == "dowel" else bars

    assert not failures(footing.verdict)
    for change, expected in ((outwards, "dowel-turn"), (raised, "dowel-hook")):
        cage = replace(footing.cage, bars=tuple(map(change, footing.cage.bars)))
        assert expected in failures(verify_footing(footing.footing, cage, 40.0))
