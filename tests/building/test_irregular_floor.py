"""The load path of an irregular building, against PyNite's space frame of the whole of it.

A secondary beam lies on a minor line, the beam on line 2 and the column at A1 are offset, and the roof's beam on
line A is continuous over a column that stands on the beam below.
"""

from itertools import pairwise

import numpy as np
import pytest
from buildings import building
from Pynite import FEModel3D

import rcdraft
from rcdraft.analysis import frame
from rcdraft.building.load_path.takedown import DEAD, TRUE_DEAD
from rcdraft.building.sizes import Sizer
from rcdraft.structure.framing import frame_building

E, HEIGHT, SIDE = 4700 * 28**0.5, 3000, 400
SECTIONS = {"G": (300, 650), "W": (300, 500), "E": (300, 500), "SB": (250, 400), "R": (250, 450)}
LOADS = {"G": 20, "W": 12, "E": 30, "SB": 25, "R": 18}
PLACES = {"G": ["A", "B"], "W": "1", "E": "2", "SB": "1.1", "R": "A"}
# The points of each beam in turn. Those that are off a column's centre are joined to it by a rigid link.
BEAMS = [
    ("G", 1, [(100, 0), (2000, 0), (4200, 0), (7000, 0)]),
    ("G", 1, [(0, 5000), (2000, 5000), (7000, 5000)]),
    ("W", 1, [(0, 0), (0, 5000)]),
    ("E", 1, [(7050, 0), (7050, 5000)]),
    ("SB", 1, [(2000, 0), (2000, 5000)]),
    ("R", 2, [(100, 0), (4200, 0), (7000, 0)]),
]
LINKS = [((100, 0), (0, 0)), ((7000, 0), (7050, 0)), ((7000, 5000), (7050, 5000))]
COLUMNS = {"A1": ((100, 0), (1, 2)), "A2": ((7000, 0), (1, 2)), "B1": ((0, 5000), (1,)), "B2": ((7000, 5000), (1,))}
STANDING = {"A/1.2": ((4200, 0), (2,))}


def project():
    beams = [
        {"name": name, "on": PLACES[name], "width": f"{b} mm", "depth": f"{h} mm", "dead": f"{LOADS[name]} kN/m"}
        | {"levels": "Roof" if name == "R" else "First", "self_weight": False}
        | ({"offset": "50 mm"} if name == "E" else {})
        for name, (b, h) in SECTIONS.items()
    ]
    column = {"size": f"{SIDE} x {SIDE} mm", "self_weight": False}
    columns = [
        column | {"name": "C1", "at": "A1", "offset": ["100 mm", "0 mm"]},
        column | {"name": "C2", "at": "A2"},
        column | {"name": "C3", "at": "B", "levels": "First"},
        column | {"name": "C4", "at": "A/1.2", "levels": "Roof", "size": "300 x 300 mm"},
    ]
    found = building(x=("7 m",), y=("5 m",), levels=("First", "Roof"), beam=beams, column=columns)
    found["grid"]["between"] = {"1.1": "2 m", "1.2": "4.2 m"}
    return rcdraft.load(found)


@pytest.fixture(scope="module")
def ours():
    loaded = project()
    return Sizer(loaded, frame_building(loaded.file)).analyse()


@pytest.fixture(scope="module")
def pynite():
    """Floors are braced and beams have no stiffness in torsion, as in the design. PyNite's Y is up."""
    model = FEModel3D()
    model.add_material("concrete", E, E / 2.4, 0.2, 0)

    def node(at, level):
        if (name := f"{at} {level}") not in model.nodes:
            model.add_node(name, at[0], level * HEIGHT, at[1])
            model.def_support(name, True, not level, True, not level, True, not level)
        return name

    def member(name, ends, inertia, torsion=1e3):
        model.add_section(name, 1e10, inertia, inertia, torsion)
        model.add_member(name, *ends, "concrete", name)

    for name, level, points in BEAMS:
        for a, b in pairwise(points):
            member(f"{name} {a}", (node(a, level), node(b, level)), SECTIONS[name][0] * SECTIONS[name][1] ** 3 / 12)
            model.add_member_dist_load(f"{name} {a}", "FY", -LOADS[name], -LOADS[name])
    for a, b in LINKS:
        member(f"link {a}", (node(a, 1), node(b, 1)), 1e12, 1e12)
    for name, (at, levels) in (COLUMNS | STANDING).items():
        for level in levels:
            member(f"{name} {level}", (node(at, level - 1), node(at, level)), (300 if "/" in name else SIDE) ** 4 / 12)
    model.analyze_linear(check_stability=False)
    return model


def column(ours, at, level):
    return ours.takedown.columns[level, next(ours.storeys[0].sized.floor.grid.nodes(at))]


def beam(ours, at, level):
    grid = ours.storeys[0].sized.floor.grid
    return next(one.beam for run, one in ours.takedown.beams.items() if (run.place(grid), run.level) == (at, level))


def solved(beam, line):
    return frame.solve(line, beam.b * beam.h**3 / 12)


def test_all_that_is_applied_reaches_the_ground(ours):
    by_hand = 20 * (6900 + 7000) + (12 + 30 + 25) * 5000 + 18 * 6900
    assert (ours.takedown.applied_load, ours.takedown.reactions) == pytest.approx((by_hand, by_hand))


@pytest.mark.parametrize("at", COLUMNS)
def test_the_columns_loads_agree(ours, pynite, at):
    theirs, axial = abs(pynite.members[f"{at} 1"].axial(0)), column(ours, at, 0).axial
    assert axial[TRUE_DEAD] == pytest.approx(theirs, rel=0.03)
    # What is designed for counts the load that the sinking column sheds, and its load on the beam below as well.
    assert axial[DEAD] >= axial[TRUE_DEAD] + 10e3 * at.startswith("A")


@pytest.mark.parametrize(
    ("at", "ends"),
    [
        ("1.1", ("SB (2000, 0)", "SB (2000, 0)")),
        ("2", ("E (7050, 0)", "E (7050, 0)")),
        ("B", ("G (0, 5000)", "G (2000, 5000)")),
    ],
)
def test_the_beams_reactions_agree(ours, pynite, at, ends):
    own, (first, last) = beam(ours, at, 0), (pynite.members[name] for name in ends)
    reactions = [solved(own, own.line).reactions(support)[frame.DEAD] for support in own.line.supports]
    assert reactions == pytest.approx([abs(first.shear("Fy", 0)), abs(last.shear("Fy", last.L()))], rel=0.02)


def test_the_beam_under_a_column_is_designed_for_no_less_than_it_gets(ours, pynite):
    assert column(ours, "A/1.2", 1).axial[DEAD] >= abs(pynite.members["A/1.2 2"].axial(0))
    own = beam(ours, "A", 0)
    theirs = max(-pynite.members[f"G {at}"].min_moment("Mz") for at in ((2000, 0), (4200, 0)))
    assert theirs <= solved(own, own.line).spans[0].moment[frame.DEAD].max()


def test_the_beam_over_a_column_that_sinks_hogs_more_at_its_other_supports(ours, pynite):
    own, last = beam(ours, "A", 1), pynite.members["R (4200, 0)"]
    rigid, *others = (
        -solved(own, line).spans[1].moment[frame.DEAD, -1] for line in (own.line, *own.problem.other_lines)
    )
    theirs = last.moment("Mz", last.L())
    assert rigid < 0.5 * theirs
    assert max(others) == pytest.approx(theirs, rel=0.2)


def test_the_moments_in_a_column_agree(ours, pynite):
    """The 75 kN of the beam on line 2, 50 mm off, opposes the girder's moment at B2 and is not counted on."""
    theirs = np.abs([pynite.members["B2 1"].moment(about, HEIGHT) for about in ("Mz", "My")])
    assert np.abs(column(ours, "B2", 0).moments[:, 0]) == pytest.approx(theirs, rel=0.05)
