"""A flat plate of three bays each way, against a quarter of it as shells and columns in PyNite.

There each column is a frame member below the slab and one above it, joined to a rigid patch of the column's size.
"""

from functools import cache
from itertools import pairwise, product

import numpy as np
import pytest
from buildings import building
from Pynite import FEModel3D

from rcdraft.building.sizes import Sizer
from rcdraft.members.flat.actions.deck import DeckActions
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.project.reader import load
from rcdraft.structure.framing import frame_building

BAYS, SIDE, H, STOREY, LOAD, E = (6000, 4800), 400, 220, 3000, 0.01, 25000.0
HALF, STRIP = SIDE // 2, 1200  # the column strip reaches so far from its line
COLUMNS = {"corner": (0, 0), "edge, across x": (0, 1), "edge, across y": (1, 0), "inner": (1, 1)}


def lines(bay):
    """Finer at the columns. They have the faces, the limits of the strips and the middle of each span."""
    near = [0, HALF, 400, 750, STRIP]
    between = np.linspace(STRIP, bay / 2, 4).tolist()
    return sorted({-HALF, *(at for d in (*near, *between) for at in (d, bay - d, bay + d))})


@cache
def shell():
    model, (xs, ys), plates = FEModel3D(), map(lines, BAYS), {}
    model.add_material("concrete", E, E / 2.4, 0.2, 0.0)
    model.add_section("column", 1e8, SIDE**4 / 12, SIDE**4 / 12, SIDE**4 / 7)
    for x, y in product(xs, ys):
        model.add_node(f"{x:g},{y:g}", x, y, 0.0)
        model.def_support(f"{x:g},{y:g}", True, True, False, y == ys[-1], x == xs[-1], True)
    for x, y in product(pairwise(xs), pairwise(ys)):
        is_rigid = all(
            min(abs(sum(own) / 2 - at) for at in (0, bay)) < HALF for own, bay in zip((x, y), BAYS, strict=True)
        )
        corners = [f"{x[i]:g},{y[j]:g}" for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))]
        plates[x, y] = model.add_plate(f"{x} {y}", *corners, H * (8 if is_rigid else 1), "concrete")
        model.add_plate_surface_pressure(plates[x, y], -LOAD)
    for (name, (i, j)), z in product(COLUMNS.items(), (-STOREY, STOREY)):
        x, y = i * BAYS[0], j * BAYS[1]
        model.def_support(model.add_node(f"{name} {z}", x, y, z), True, True, True, True, True, True)
        model.add_member(f"{name} {z}", f"{x:g},{y:g}", f"{name} {z}", "concrete", "column")
    model.analyze_linear(check_stability=False)
    return model, plates


def shell_moment(axis, at, way, across):
    """Sagging, from the nodal moments of the elements that lie that way from the section."""
    (model, plates), total = shell(), 0.0
    corners = (((0, 3), (1, 2)), ((0, 1), (3, 2)))[axis][way < 0]
    for area, name in plates.items():
        if area[axis][way < 0] == at and across[0] < sum(area[1 - axis]) / 2 < across[1]:
            forces = model.plates[name].F().ravel()
            total += way * (-1 if axis else 1) * sum(forces[6 * corner + 4 - axis] for corner in corners)
    return total


@cache
def plate():
    """Under a live load, which is the same on every panel."""
    slab = {"name": "S1", "over": "A1:D4", "thickness": f"{H} mm", "live": f"{LOAD} MPa", "analysis": "plate"}
    tables = {"slab": [slab], "column": [{"name": "C1", "at": "A1:D4", "size": f"{SIDE} x {SIDE} mm"}]}
    data = building(*([f"3 @ {bay} mm"] for bay in BAYS), levels=("L1", "L2"), **tables)
    project = load(data | {"project": {"units": "SI", "braced": True}})
    storey = next(
        one for one in Sizer(project, frame_building(project.file)).analyse().storeys if one.sized.floor.name == "L1"
    )
    return DeckActions(Deck(project, storey, (0,)))


def plate_moment(axis, at, way, across):
    actions = plate()
    moments = actions.sizes[1:] @ actions.model.cuts(axis, across)[0, 1:]
    return float(np.interp(at + way * 0.01, actions.model.stations(axis), moments))


def sections(axis):
    bay, other = BAYS[axis], BAYS[1 - axis]
    places = (HALF, 1), (bay / 2, 1), (bay - HALF, -1), (bay + HALF, 1), (1.5 * bay, -1)
    strips = (-HALF, STRIP), (STRIP, other - STRIP), (other - STRIP, other + STRIP), (other + STRIP, 1.5 * other)
    return [[(axis, at, way, across) for at, way in places] for across in strips]


@pytest.mark.parametrize("axis", [0, 1])
def test_strip_moments(axis):
    ours, theirs = (
        np.array([[M(*one) for one in strip] for strip in sections(axis)]) for M in (plate_moment, shell_moment)
    )
    # The edge strip lies over the corner column, where a rigid patch makes the most difference.
    assert ours[0] == pytest.approx(theirs[0], rel=0.15)
    assert ours[1:] == pytest.approx(theirs[1:], rel=0.10, abs=1e6)
    static = [(np.array([-0.5, 1, -0.5, 0, 0]) * moments).sum() for moments in (ours, theirs)]
    assert static[0] == pytest.approx(static[1], rel=0.015)


@pytest.mark.parametrize("name", COLUMNS)
def test_column_forces_and_moments(name):
    actions, ends = plate(), [shell()[0].members[f"{name} {z}"].F().ravel() for z in (-STOREY, STOREY)]
    ours = actions.sizes[1:] @ actions.model.resultant(actions.deck.section(COLUMNS[name]))[1:]
    force, about_x, about_y = np.sum(ends, axis=0)[2:5]
    assert ours[0] == pytest.approx(-force, rel=0.04)
    assert ours[1:] == pytest.approx([about_y, -about_x], rel=0.13)
