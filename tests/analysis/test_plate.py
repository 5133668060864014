import dataclasses
import itertools
import json
import subprocess
import sys

import numpy as np
import pytest

from rcdraft.aci318.code import Code, Materials
from rcdraft.analysis import frame
from rcdraft.analysis.plate.model import web_weight
from rcdraft.analysis.plate.patterns import wood_armer
from rcdraft.analysis.plate.solver import analyse_plate
from rcdraft.analysis.stiffness import beam_inertia
from rcdraft.errors import InputError
from rcdraft.project.model.file import ProjectFile
from rcdraft.project.model.slabs import SlabTable
from rcdraft.structure.framing import frame_building
from rcdraft.structure.grid import Edge
from rcdraft.structure.line import ColumnStub, SpreadLoad, Support, line_through
from rcdraft.structure.sized_floor import SizedFloor, SlabBody
from rcdraft.units import Units

CONCRETE = Materials(Code("ACI 318-19", Units("SI")), 25.0, 420.0, 420.0, 24e-6, 20.0)
BODY = SlabBody(150.0, 5.1e-3, 2.5e-3)
WU = 1.2 * BODY.dead + 1.6 * BODY.live
D = 4700 * 5 * 150**3 / 12 / (1 - 0.2**2)
FT, PSF, KIP_PER_FT = 304.8, 47.880259e-6, 14.593903


def floor_of(x, y, slabs, walls=(), beams=(), columns=(), wall=200, beam=(300, 600), column=(400, 400), height=3000):
    """`slabs` maps a place to its body. A beam is a place, or a place and the numbers of the beams that it carries."""
    beams = [(each, ()) if isinstance(each, str) else each for each in beams]
    tables = {
        "format": 1,
        "project": {"units": "SI"},
        "materials": {"fc": "25 MPa", "fy": "420 MPa"},
        "grid": {"x": [f"{bay} mm" for bay in x], "y": [f"{bay} mm" for bay in y]},
        "level": [{"name": "Roof", "height": f"{height} mm"}],
        "wall": [{"on": on, "thickness": "200 mm"} for on in walls],
        "beam": [{"name": f"B{n}", "on": on, "carries": [f"B{c}" for c in cs]} for n, (on, cs) in enumerate(beams)],
        "column": [{"name": f"C{n}", "at": at} for n, at in enumerate(columns)],
    }
    placed = [SlabTable.model_construct(name=f"S{n}", over=(over,)) for n, over in enumerate(slabs)]
    (floor,) = frame_building(ProjectFile.model_validate(tables).model_copy(update={"slab": placed}))
    floor = dataclasses.replace(
        floor, walls={edge: table.model_copy(update={"thickness": wall}) for edge, table in floor.walls.items()}
    )
    bodies = dict(enumerate(slabs.values()))
    return SizedFloor(floor, dict.fromkeys(floor.rests, beam), dict.fromkeys(floor.columns, column), bodies)


def one_panel():
    return floor_of([4000], [5000], {"A1:B2": BODY}, ["A:B", "1:2"])


def commercial(beam=(14, 24), bays=(4, 3)):
    body, far = SlabBody(7 * 25.4, 87.5 * PSF, 144 * PSF), f"{chr(65 + bays[1])}{bays[0] + 1}"
    sizes = {"beam": (beam[0] * 25.4, beam[1] * 25.4), "column": (457.2, 457.2), "height": 12 * FT}
    whole = f"A1:{far}"
    return floor_of([25 * FT] * bays[0], [20 * FT] * bays[1], {whole: body}, (), [whole], [whole], **sizes)


def house():
    body = SlabBody(127.0, 122.5 * PSF, 40 * PSF)
    walls, sizes = ["B", "C", "1", "3", "B2:C2"], {"wall": 228.6, "beam": (304.8, 457.2), "column": (304.8, 304.8)}
    return floor_of([16.75 * FT] * 2, [8.875 * FT, 12.75 * FT], {"A1:C3": body}, walls, ["A"], ["A2"], **sizes)


def awkward(how="as drawn"):
    """An L of three slabs: a cantilever, a carried beam, a wall that stops short, a free edge and oblong columns."""
    x, y = [4000, 2500, 5000], [3000, 4500, 1500]

    def at(*nodes):
        moved = [{"as drawn": (i, j), "mirrored": (3 - i, j), "swapped": (j, i)}[how] for i, j in nodes]
        return ":".join(f"{'ABCD'[j]}{i + 1}" for i, j in moved)

    slabs = {
        at((0, 0), (2, 2)): BODY,
        at((2, 0), (3, 1)): SlabBody(200.0, 6e-3, 5e-3),
        at((0, 2), (2, 3)): SlabBody(130.0, 4e-3, 4e-3),
    }
    walls = [at((0, 0), (0, 1)), at((3, 0), (3, 1))]
    beams = [(at((0, 0), (3, 0)), [2]), (at((0, 2), (2, 2)), [2]), at((1, 0), (1, 2)), at((2, 0), (2, 2))]
    x, y = {"as drawn": (x, y), "mirrored": (x[::-1], y), "swapped": (y, x)}[how]
    column = (300, 500) if how == "swapped" else (500, 300)
    return floor_of(x, y, slabs, walls, beams, [at((2, 0)), at((0, 2)), at((2, 2))], column=column)


def propped():
    """A column under the middle of a panel, and another under its free edge."""
    return floor_of([3000] * 2, [3000] * 2, {"A1:C3": BODY}, ["1", "3", "A"], (), ["B2", "C2"])


def navier(x, y, a=4000.0, b=5000.0):
    """Deflection, mx, my, mxy and shear along x under unit pressure, as tables [x, y]."""
    m, n = np.arange(1, 400, 2)[:, None], np.arange(1, 400, 2)[None, :]
    p, q = m * np.pi / a, n * np.pi / b
    w = 16 / (np.pi**2 * m * n * (p**2 + q**2) ** 2)
    sx, cx, sy, cy = np.sin(p * x).T, np.cos(p * x).T, np.sin(q.T * y), np.cos(q.T * y)
    bending = [sx @ (w * factor) @ sy for factor in (1 / D, p**2 + 0.2 * q**2, q**2 + 0.2 * p**2)]
    return *bending, 0.8 * cx @ (w * p * q) @ cy, cx @ (w * p * (p**2 + q**2)) @ sy


def textbook_wood_armer(mx, my, mxy):
    x, y = mx + abs(mxy), my + abs(mxy)
    with np.errstate(divide="ignore", invalid="ignore"):
        x, y = np.where(y < 0, mx + mxy**2 / abs(my), x), np.where(x < 0, my + mxy**2 / abs(mx), y)
    return x.clip(min=0), y.clip(min=0)


def panel_moments(plate, panel, axis):
    """The greatest sagging and hogging for bars along `axis`."""
    found = plate.field_of(panel)
    return found.sagging[axis].max(), found.hogging[axis].max()


def clamped_edge_coefficient(divisions):
    """A thin square amid thick slabs on walls, which clamp it."""
    thick = SlabBody(1000.0, 0.0, 0.0)
    slabs = {"B2:C3": SlabBody(10.0, 1e-3, 0.0), "A1:B4": thick, "C1:D4": thick, "B1:C2": thick, "B3:C4": thick}
    sized = floor_of([4000] * 3, [4000] * 3, slabs, ["A1:D4"], wall=0.0)
    plate = analyse_plate(sized, CONCRETE, divisions=divisions)
    return panel_moments(plate, sized.floor.panel_at[1, 1], 0)[1] / 1000 / (1.4e-3 * 4000**2)


def statics(sized, loads):
    """Force, and its moments about both axes, of the loads handed on."""
    grid, total = sized.floor.grid, np.zeros((2, 3))
    for node, forces in loads.nodes.items():
        total += np.outer(np.sum(forces, axis=0), [1, *grid.point(node)])
    for edge, piece in ((edge, piece) for edge, pieces in loads.edges.items() for piece in pieces):
        for end in (0, 1):
            point = list(grid.point(edge.nodes[0]))
            point[edge.axis] = (2 * piece.x[end] + piece.x[1 - end]) / 3
            total += np.outer([piece.dead[end], piece.live[end]], [1, *point]) * (piece.x[1] - piece.x[0]) / 2
    return total


def beside_sub_frame(plate, axis, index, flanged):
    """For each span of a beam on columns, the service moments at its ends and middle: the sub-frame's, the plate's."""
    sized = plate.sized
    stub = ColumnStub(*sized.columns[0, 0], sized.floor.height)
    places = sized.floor.grid.lines[axis]
    line = line_through(tuple(Support(str(x), "", "column", x, stub.along, below=stub) for x in places))
    edges = [Edge(axis, index, bay) for bay in range(len(line.spans))]
    spans = (dataclasses.replace(s, spread=tuple(plate.loads.edges[e])) for s, e in zip(line.spans, edges, strict=True))
    line = dataclasses.replace(line, spans=tuple(spans)).with_dead_load(web_weight(sized, CONCRETE, edges[0]))
    b, h = sized.beams[sized.floor.beams[edges[0]]]
    solved = frame.solve(line, beam_inertia(sized, edges[0]) if flanged else b * h**3 / 12)
    ours, theirs = [], []
    for edge, cases in zip(edges, solved.spans, strict=True):
        x, moments = plate.solution.beam_moments(edge)
        at = [x[0], (x[0] + x[-1]) / 2, x[-1]]
        ours.append(np.interp(at, cases.x, cases.moment.sum(axis=0)))
        theirs.append(np.interp(at, x, moments.sum(axis=0)))
    return np.array(ours), np.array(theirs)


def equivalent_load(plate, edge):
    """The uniform factored load with the same simply supported moment at midspan."""
    low, high = plate.sized.floor.grid.stretch(edge)
    line = line_through(tuple(Support(str(x), "", "wall", x, 0.0) for x in (low, high)))
    span = dataclasses.replace(line.spans[0], spread=tuple(plate.loads.edges[edge]))
    return (
        8
        * frame.solve(dataclasses.replace(line, spans=(span,)), 1.0).envelope().spans[0].sagging.max()
        / (high - low) ** 2
    )


def strip(*places, overhangs=(0.0, 0.0)):
    return line_through(tuple(Support(str(x), "", "wall", x, 200.0) for x in places), overhangs)


def test_the_example_panel_has_its_design_moments():
    sized = one_panel()
    plate, (panel,) = analyse_plate(sized, CONCRETE), sized.floor.panels
    assert [panel_moments(plate, panel, axis)[0] for axis in (0, 1)] == pytest.approx([10.16e6, 7.69e6], rel=0.02)


def test_a_panel_agrees_with_naviers_series_everywhere():
    sized = one_panel()
    found = analyse_plate(sized, CONCRETE).field_of(sized.floor.panels[0])
    w, mx, my, mxy, shear = navier(*found.at)
    assert found.sag == pytest.approx(w * (BODY.dead + BODY.live), rel=1e-3)
    assert (found.deflection.dead, found.deflection.live) == pytest.approx(w.max() * np.array([5.1e-3, 2.5e-3]), 1e-3)
    assert found.deflection.sagging[0] == pytest.approx(1000 * mx.max() * np.array([5.1e-3, 2.5e-3]), rel=1e-3)
    assert found.shear[0].max() == pytest.approx(1000 * WU * shear.max(), rel=0.02)
    # Beside the faces the width of averaging has moved in, so the series is averaged as the docs say.
    for sign, ours in ((1, found.sagging[0]), (-1, found.hogging[0])):
        for j, y in enumerate(found.at[1]):
            start = np.clip(y - 225, 100, 4900 - 450)
            _, mx, my, mxy, _ = navier(found.at[0], start + (np.arange(9) + 0.5) * 50)
            exact = 1000 * WU * textbook_wood_armer(sign * mx, sign * my, mxy)[0].mean(axis=1)
            assert ours[:, j] == pytest.approx(exact, abs=0.01 * 10.16e6)


def test_the_clamped_square_converges_on_its_edge_moment():
    coarse, usual, fine = map(clamped_edge_coefficient, (4, None, 24))
    assert (usual, fine) == pytest.approx((0.0513, 0.0513), abs=0.00005)
    assert abs(fine - usual) < abs(usual - coarse) / 10


def test_the_error_falls_as_the_mesh_is_refined():
    sized, exact = one_panel(), 1000 * BODY.dead * navier(np.array([2000.0]), np.array([2500.0]))[1].item()
    found = [analyse_plate(sized, CONCRETE, divisions=n).deflection(sized.floor.panels[0]) for n in (4, 8, 16)]
    errors = [abs(each.sagging[0][0] - exact) for each in found]
    assert errors[0] > 4 * errors[1] > 16 * errors[2]


def test_patterns_are_safe_in_every_direction_and_exact_for_one_panel():
    rng = np.random.default_rng(1)
    cases = rng.normal(size=(3, 5, 2000)) * np.array([3, 1, 1, 1, 1])[:, None]
    x, y = wood_armer(*cases)
    for factors in [(1.4, 0, 0, 0, 0), *((1.2, *live) for live in itertools.product((0, 1.6), repeat=4))]:
        mx, my, mxy = np.array(factors) @ cases
        assert min((x - mx).min(), (y - my).min(), ((x - mx) * (y - my) - mxy**2).min()) > -1e-9
    single = rng.normal(size=(3, 1, 2000)) * np.array([5.0, 2.0])[:, None]
    assert np.array(wood_armer(*single)) == pytest.approx(np.array(textbook_wood_armer(*(single[:, 0] * 9.2 / 5))))


def test_a_wide_slab_with_an_overhang_acts_as_a_patterned_beam():
    sized = floor_of([4000, 5000, 1500], [9000] * 5, {"A1:F4": BODY}, ["1:3"])
    line = strip(0.0, 4000.0, 9000.0, overhangs=(0.0, 1500.0))
    ours = analyse_plate(sized, CONCRETE).envelope(line, 0, (22000.0, 23000.0))
    spans = (
        dataclasses.replace(s, spread=(SpreadLoad.uniform(s.x, 1000 * BODY.dead, 1000 * BODY.live),))
        for s in line.spans
    )
    beam = frame.solve(dataclasses.replace(line, spans=tuple(spans)), 1.0).envelope()
    assert ours.method == "plate"
    for a, b in zip(ours.spans, beam.spans, strict=True):
        clear = (a.x >= a.span.faces[0]) & (a.x <= a.span.faces[1])
        for name in ("sagging", "hogging", "shear"):
            scale = max(getattr(part, name).max() for part in beam.spans)
            assert getattr(a, name)[clear] == pytest.approx(getattr(b, name)[clear], abs=0.02 * scale)
    assert ours.support_peak(line.supports[2])[0] == pytest.approx(1000 * WU * 1400**2 / 2, rel=0.01)


@pytest.mark.parametrize("make", [one_panel, house, commercial, awkward, propped])
def test_the_loads_balance_the_slabs(make):
    sized, applied = make(), np.zeros((2, 3))
    for panel in sized.floor.panels:
        x, y, body = sized.centres(panel, 0), sized.centres(panel, 1), sized.slabs[panel.slab]
        applied += np.outer([body.dead, body.live], [1, np.mean(x), np.mean(y)]) * np.ptp(x) * np.ptp(y)
    loads = analyse_plate(sized, CONCRETE).loads
    assert statics(sized, loads) == pytest.approx(applied, rel=1e-6)
    assert loads.shares == loads.greatest


def test_a_simply_supported_panel_lifts_at_its_corners():
    twist = navier(np.zeros(1), np.zeros(1))[3].item()
    nodes = analyse_plate(one_panel(), CONCRETE).loads.nodes
    assert [forces[0][0] for forces in nodes.values()] == pytest.approx([-2 * twist * BODY.dead] * 4, rel=0.1)


@pytest.mark.parametrize(
    ("depth", "with_the_t", "with_the_web", "kips_per_foot"),
    [
        (14, (-2, 20), (-3, 20), 3.3),
        (20, (-2, 5), (-6, 10), 4.4),
        (24, (-2, 3), (-7, 12), 4.6),
        (30, (-2, 2), (-7, 12), 4.7),
    ],
)
def test_sub_frames_depart_from_the_plates_beams_as_the_manual_says(depth, with_the_t, with_the_web, kips_per_foot):
    plate = analyse_plate(commercial((14, depth)), CONCRETE)
    for flanged, quoted in ((True, with_the_t), (False, with_the_web)):
        percentages = []
        for axis, index in [(0, 0), (0, 1), (1, 0), (1, 1), (1, 2)]:  # the other lines mirror these
            ours, theirs = beside_sub_frame(plate, axis, index, flanged)
            percentages += list((100 * (ours - theirs) * np.sign(theirs) / np.abs(theirs).max()).flat)
        assert (min(percentages), max(percentages)) == pytest.approx(quoted, abs=0.6)
    assert equivalent_load(plate, Edge(1, 1, 1)) / KIP_PER_FT == pytest.approx(kips_per_foot, abs=0.05)


@pytest.mark.parametrize(("axis", "index"), [(0, 0), (0, 1), (1, 0), (1, 1)])
def test_a_sub_frame_under_the_loads_has_the_plates_beam_moments(axis, index):
    ours, theirs = beside_sub_frame(analyse_plate(commercial(), CONCRETE), axis, index, flanged=True)
    assert ours == pytest.approx(theirs, abs=0.05 * np.abs(theirs).max())


def test_the_short_beam_of_the_commercial_building_gets_far_more_than_its_share():
    plate = analyse_plate(commercial(), CONCRETE)
    assert equivalent_load(plate, Edge(1, 1, 1)) == pytest.approx(4.8 * KIP_PER_FT, rel=0.15)


def test_a_room_of_the_house_has_the_design_moments_in_the_manual():
    sized = house()
    plate, room = analyse_plate(sized, CONCRETE), sized.floor.panel_at[0, 1]
    short, long = (np.array(panel_moments(plate, room, axis)) / (1000 * KIP_PER_FT * 25.4) for axis in (1, 0))
    assert [*short, *long] == pytest.approx([20.2, 28.3, 15.1, 27.6], abs=0.05)


def test_a_t_beam_has_its_inertia():
    # Flanges of 450 x 150 on a 300 x 600 web: the centroid is 203.57 down, and I is 9.558e9 with theirs of 0.253e9.
    sized = floor_of([5000], [4000] * 2, {"A1:C2": BODY}, ["1:2"], ["B"])
    assert beam_inertia(sized, Edge(0, 1, 0)) == pytest.approx(9.558e9 - 0.253e9, rel=1e-3)


def test_stiff_beams_act_as_walls_and_columns_restrain_them():
    on_beams = floor_of([4000], [5000], {"A1:B2": BODY}, (), ["A1:B2"], ["A1:B2"], beam=(200, 6000))
    assert panel_moments(analyse_plate(on_beams, CONCRETE), on_beams.floor.panels[0], 0)[0] == pytest.approx(
        10.16e6, 0.01
    )
    sized = dataclasses.replace(on_beams, beams=dict.fromkeys(on_beams.beams, (300, 400)))
    choices = [{"stubs": dict.fromkeys(sized.columns, ())}, {}, {"columns_above": sized.columns}]
    pinned, below, both = (analyse_plate(sized, CONCRETE, **c).deflection(sized.floor.panels[0]).dead for c in choices)
    assert pinned > below > both
    walled = analyse_plate(sized, CONCRETE, on_beams=dict.fromkeys(sized.floor.beams, 10.0))
    assert walled.deflection(sized.floor.panels[0]).dead > below


def summary(sized, axes=(0, 1), divisions=None):
    plate, rows = analyse_plate(sized, CONCRETE, divisions=divisions), []
    for panel in sorted(sized.floor.panels, key=lambda p: (p.slab, sized.clear(p, axes[0]))):
        moments = [moment for axis in axes for moment in panel_moments(plate, panel, axis)]
        rows.append([*moments, *(plate.field_of(panel).shear[a].max() for a in axes), plate.deflection(panel).live])
    on_edges = [sum(sum(p.dead) * (p.x[1] - p.x[0]) for p in pieces) for pieces in plate.loads.edges.values()]
    return np.array(rows), sorted(on_edges), sorted(forces[0][0] for forces in plate.loads.nodes.values())


@pytest.mark.parametrize(("how", "axes"), [("mirrored", (0, 1)), ("swapped", (1, 0))])
def test_mirroring_or_swapping_changes_nothing(how, axes):
    for ours, moved in zip(summary(awkward()), summary(awkward(how), axes), strict=True):
        assert moved == pytest.approx(ours, rel=1e-5)


@pytest.mark.parametrize("make", [awkward, house, propped])
def test_moments_beside_singular_points_settle(make):
    usual, fine = (summary(make(), divisions=n)[0][:, :4] for n in (12, 24))
    assert (np.abs(usual - fine).max(axis=1) < 0.05 * fine.max(axis=1)).all()


def test_contours_are_small_and_show_the_design_moments():
    sized = commercial()
    plate = analyse_plate(sized, CONCRETE)
    assert len(json.dumps([dataclasses.asdict(contour) for contour in plate.contours])) < 250_000
    for panel, contour in zip(sized.floor.panels, plate.contours, strict=True):
        assert np.max(contour.sagging_y) == pytest.approx(panel_moments(plate, panel, 1)[0], rel=0.02)


@pytest.mark.parametrize(
    ("floor", "words"),
    [
        (([2000], [5000], {"A1:B2": BODY}, ["1"]), "would turn about"),
        (([4000], [5000], {"A1:B2": SlabBody(300.0, 5e-3, 2e-3, 60.0)}, ["1:2"]), "only solid slabs"),
        (([4000] * 21, [4000] * 21, {"A1:V22": BODY}, ["A1:V22"]), "too large"),
    ],
)
def test_what_cannot_be_analysed_is_refused(floor, words):
    sized = floor_of(*floor)
    with pytest.raises(InputError, match=words):
        analyse_plate(sized, CONCRETE)


def test_a_beam_balanced_on_a_pin_is_refused():
    sized = floor_of([4000, 2000], [5000, 2000], {"A1:B2": BODY}, ["A1:B2"], ["C2:C3"], ["C3"])
    with pytest.raises(InputError, match="could move"):
        analyse_plate(sized, CONCRETE, stubs={(2, 2): ()})


def test_the_solver_is_imported_only_on_use():
    code = "import sys, rcdraft.analysis.plate; sys.exit('scipy' in sys.modules or 'skfem' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
