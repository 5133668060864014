"""The plate under walls and forces, with a hole, and round a corner."""

from itertools import product

import numpy as np
import pytest
from floors import floor, storeys_of
from Pynite import FEModel3D

import rcdraft
from rcdraft.analysis.plate.solver import analyse_plate

A, B, H = 4000.0, 5000.0, 150.0
E = 4700 * 28**0.5
D = E * H**3 / 12 / (1 - 0.2**2)
WEIGHTLESS = {"thickness": "150 mm", "self_weight": False, "dead": "0 kPa", "live": "0 kPa"}


def plate_of(slab, between=None, over="A1:B2", **tables):
    source = floor([4], [5], [{"over": over} | WEIGHTLESS | slab], walls=["A1:B2"]) | tables
    source["grid"]["between"] = between or {}
    project = rcdraft.load(source)
    (storey,) = storeys_of(project)
    return analyse_plate(storey.sized, project.materials())


def navier(x, y, along_x, along_y, force):
    """Deflection and mx of a simply supported plate under a force that is even over a rectangle."""
    p, q = np.arange(1, 300)[:, None] * np.pi / A, np.arange(1, 300)[None, :] * np.pi / B
    mean = [(np.cos(k * low) - np.cos(k * high)) / k / (high - low) for k, (low, high) in ((p, along_x), (q, along_y))]
    w = 4 * force / (A * B) * mean[0] * mean[1] / (p**2 + q**2) ** 2
    sx, sy = np.sin(p * np.atleast_1d(x)).T, np.sin(q.T * np.atleast_1d(y))
    return sx @ w @ sy / D, sx @ (w * (p**2 + 0.2 * q**2)) @ sy


@pytest.mark.parametrize(
    ("load", "area", "force"),
    [
        ({"on": "A/1.1:B/1.1", "dead": "8 kN/m"}, ((1499.0, 1501.0), (0.0, B)), 40e3),
        ({"at": "A1", "offset": ["1.5 m", "2.5 m"], "dead": "30 kN"}, ((1375.0, 1625.0), (2375.0, 2625.0)), 30e3),
        ({"over": "A1:B/1.1", "dead": "6 kPa"}, ((0.0, 1500.0), (0.0, B)), 45e3),
    ],
    ids=["wall", "force", "patch"],
)
def test_placed_loads_agree_with_naviers_series(load, area, force):
    plate = plate_of({}, {"1.1": "1.5 m"}, load=[load])
    found = plate.field_of(plate.sized.floor.panels[0])
    assert found.sag.max() == pytest.approx(navier(*found.at, *area, force)[0].max(), rel=0.005)
    # On the line of symmetry there is no twist. The design moment is the mean over 3h across the bars.
    mx = navier(found.at[0], np.linspace(B / 2 - 225, B / 2 + 225, 31), *area, force)[1].mean(axis=1)
    assert found.sagging[0][:, len(found.at[1]) // 2].max() == pytest.approx(1.4 * 1000 * mx.max(), rel=0.04)


def pynite(size, step, void, pressure, forces=()):
    """The deflections, by place, of Kirchhoff rectangles that are simply supported round A by B."""
    model, names = FEModel3D(), {}
    model.add_material("concrete", E, E / 2.4, 0.2, 0.0)

    def node(x, y):
        if (x, y) not in names:
            names[x, y] = model.add_node(f"N{len(names)}", x, y, 0.0)
            held = (x in (0, A) or y in (0, B)) and x <= A and y <= B
            model.def_support(names[x, y], True, True, held, False, False, True)
        return names[x, y]

    for x, y in product(range(0, size[0], step), range(0, size[1], step)):
        if not (void and void[0][0] <= x < void[0][1] and void[1][0] <= y < void[1][1]):
            corners = [node(x + i * step, y + j * step) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))]
            model.add_plate(f"P{x},{y}", *corners, H, "concrete")
            for corner in corners:
                model.add_node_load(corner, "FZ", -pressure * step**2 / 4)
    for at, force in forces:
        model.add_node_load(node(*at), "FZ", -force)
    model.analyze_linear(check_stability=False)
    return {at: -model.nodes[name].DZ["Combo 1"] for at, name in names.items()}


def test_a_hole_a_wall_and_a_force_agree_with_pynite():
    plate = plate_of(
        {"dead": "5 kPa"},
        {"1.1": "3 m"},
        opening=[{"at": "A1", "offset": ["1.75 m", "2.5 m"], "size": "1500 x 2000 mm"}],
        load=[{"on": "A/1.1:B/1.1", "dead": "8 kN/m"}, {"at": "A1", "offset": ["2 m", "1 m"], "dead": "15 kN"}],
    )
    forces = [((2000, 1000), 15e3), *(((3000, y), 8.0 * 250) for y in range(250, 5000, 250))]
    theirs = pynite((4000, 5000), 250, ((1000, 2500), (1500, 3500)), 5e-3, forces)
    found = plate.field_of(plate.sized.floor.panels[0])
    for x, y in ((2750, 2500), (750, 2500), (2000, 1000), (1750, 3750), (3000, 4000)):
        ours = np.interp(x, found.at[0], [np.interp(y, found.at[1], row) for row in found.sag])
        assert ours == pytest.approx(theirs[x, y], rel=0.02)

    def design_moment(x):
        """my + |mxy| at y = 2500, by differences. At the hole's free side mx is zero."""
        w = [[theirs[max(2500, x + i * 250), 2500 + j * 250] for j in (-1, 0, 1)] for i in (-1, 0, 1)]
        wyy = (w[1][0] - 2 * w[1][1] + w[1][2]) / 250**2
        wxx = (w[0][1] - 2 * w[1][1] + w[2][1]) / 250**2 if x > 2500 else -0.2 * wyy
        wxy = (w[2][2] - w[2][0] - w[0][2] + w[0][0]) / 500 / (500 if x > 2500 else 250)
        return D * (0.8 * abs(wxy) - wyy - 0.2 * wxx)

    strip, places = next(one for one in found.beside if (one.axis, one.side) == (1, 1)), (2500, 2750, 3000)
    mean = np.interp(np.linspace(*strip.across, 19), places, [design_moment(x) for x in places]).mean()
    assert np.interp(2500, strip.along, strip.sagging) == pytest.approx(1.4 * 1000 * mean, rel=0.03)


def test_the_reactions_of_a_plate_with_a_hole_balance_its_loads_and_their_moment():
    plate = plate_of(
        {"dead": "5 kPa"},
        {"1.1": "3 m"},
        opening=[{"at": "A1", "offset": ["1.75 m", "2.5 m"], "size": "1500 x 2000 mm"}],
        load=[{"on": "A/1.1:B/1.1", "dead": "8 kN/m"}],
    )
    grid, force, moment = plate.sized.floor.grid, 0.0, 0.0
    for edge, pieces in plate.loads.edges.items():
        for piece in pieces:
            length, (near, far) = piece.x[1] - piece.x[0], piece.dead
            force += (near + far) / 2 * length
            start = grid.lines[0][edge.line] if edge.axis else piece.x[0]
            moment += (near + far) / 2 * length * start + (edge.axis == 0) * (near + 2 * far) * length**2 / 6
    for node, pairs in plate.loads.nodes.items():
        force, moment = force + pairs[0][0], moment + pairs[0][0] * grid.point(node)[0]
    # 100 kN of slab at 2 m, less 15 kN at 1.75 m, and 40 kN of wall at 3 m.
    assert (force, moment) == pytest.approx((125e3, 200e6 - 26.25e6 + 120e6), rel=1e-4)


def test_a_corner_that_cantilevers_sinks_as_in_pynite_and_hogs_more_than_its_sides():
    plate = plate_of({"dead": "5 kPa"}, {"2.1": "1.5 m", "B.1": "1.5 m"}, over="A1:B.1/2.1")
    (corner,) = (panel for panel in plate.sized.floor.panels if panel.corner)
    found = plate.field_of(corner)
    # The corner of the walls is singular, so PyNite's error goes as the size of its elements.
    coarse, fine = (pynite((5500, 6500), step, None, 5e-3)[5500, 6500] for step in (500, 250))
    assert found.sag[-1, -1] == pytest.approx(2 * fine - coarse, rel=0.04)
    # The usual rule is to double the top bars of a straight cantilever at a corner.
    straight = 1.4 * 5 * (1500 - 125) ** 2 / 2
    assert all(1.4 * straight < hogging.max() < 2.5 * straight for hogging in found.hogging)
