"""Offset and flush members, ground beams, and columns that stand on beams."""

from dataclasses import replace

import numpy as np
import pytest
from buildings import BEAM, COLUMN, SLAB, building, placed, wall

import rcdraft
from rcdraft.building.load_path.eccentricity import base_couple
from rcdraft.building.sizes import Sizer
from rcdraft.cage.contact import all_pieces
from rcdraft.cage.model import BarSet, Placement
from rcdraft.members.column.checks.base import base_checks
from rcdraft.members.column.problem import BeamSteel
from rcdraft.members.vertical.steel import uprights
from rcdraft.structure.framing import frame_building

NARROW = {"name": "B1", "on": "A1:B2", "width": "230 mm", "depth": "450 mm"}
GROUND = {"name": "GB", "on": "A1:B2", "ground": True, "width": "230 mm", "depth": "450 mm"}
SOIL = {"bearing": "200 kPa", "depth": "1.5 m"}
TWO = ("First", "Roof")


def bay(**tables):
    found = building(x=("5 m",), y=("4 m",), **tables)
    found["grid"]["between"] = {"1.1": "3 m"}
    return found


def analysed(project):
    loaded = rcdraft.load(project)
    return Sizer(loaded, frame_building(loaded.file)).analyse()


def stack_at(found, node):
    return next(one for group in found.column_types for one in group if one.node == node)


def extent(member, axis):
    ends = [end for solid in member.cage.solids if solid.own for end in solid.extent(axis)]
    return min(ends), max(ends)


def house():
    columns = [
        {"name": "C", "at": "A1:B2", "size": "450 x 300 mm", "levels": "First", "flush": "outside"},
        {"name": "U", "at": "A1:B/1.1", "size": "300 x 230 mm", "levels": "Roof", "flush": "outside"},
    ]
    beams = [
        GROUND,
        NARROW | {"name": "T", "on": ["A", "B"], "levels": "First", "width": "300 mm", "depth": "600 mm"},
        NARROW | {"on": ["1", "2"], "levels": "First"},
        NARROW | {"name": "R", "on": "A1:B/1.1", "levels": "Roof"},
    ]
    slabs = [SLAB | {"levels": "First"}, SLAB | {"name": "S2", "over": "A1:B/1.1", "levels": "Roof"}]
    walls = [wall("A1:B2", bearing=False, levels="First")]
    return bay(levels=TWO, soil=SOIL, column=columns, beam=beams, slab=slabs, wall=walls)


@pytest.fixture(scope="module")
def built():
    return rcdraft.build(house())


def test_a_house_with_all_of_them_passes(built):
    assert [(m.id, check.id) for m in built.members for check in m.checks if not check.ok] == []


def test_flush_columns_have_their_outer_faces_in_line_with_the_beams(built):
    assert extent(placed(built, "column", "A1", "First"), 0) == (-115, 335)
    assert extent(placed(built, "column", "B2", "First"), 0) == (5115 - 450, 5115)
    assert extent(placed(built, "column", "A1", "Roof"), 0) == (-115, 185)
    assert sum(extent(placed(built, "footing", "A1"), 0)) / 2 == pytest.approx(110)
    assert extent(placed(built, "beam", "A", "First"), 0) == (335, 5115 - 450)


def test_the_footings_dowels_run_through_a_stub_and_lap_over_the_ground_beam(built):
    stub, footing = placed(built, "column", "A1", "Ground"), placed(built, "footing", "A1")
    assert extent(stub, 2) == (extent(footing, 2)[1], 0)
    assert not stub.cage.with_role("vertical", "dowel")
    assert min(bar.top for bar in uprights(footing.cage.bars)) >= 300
    assert {bar.bottom for bar in uprights(placed(built, "column", "A1", "First").cage.bars)} == {0}


def test_a_ground_beam_has_the_cover_for_concrete_in_the_ground(built):
    stirrups = placed(built, "beam", "A", "Ground").cage.with_role("stirrup")
    assert min(bars.line[:, 2].min() - bars.size.radius for bars in stirrups) >= -450 + 50 - 1e-6


def test_the_dowels_of_a_column_on_a_beam_are_hooked_inside_that_beam(built):
    dowels = uprights(placed(built, "column", "A/1.1").cage.with_role("dowel"))
    assert len(dowels) >= 4
    assert all(bar.hooks[0] and 2400 + 50 < bar.bottom < 2700 and abs(bar.at(3000)[1]) < 100 for bar in dowels)
    assert not [member for member in built.members if (member.kind, member.at) == ("footing", "A/1.1")]


def test_the_plans_dimension_offsets_and_ground_beams_go_with_the_foundations(built):
    views = [one.view for sheet in built._drawing.sheets for one in sheet.views]
    titles = [view.title for view in views]
    assert titles.index("FOUNDATION PLAN") < titles.index("GROUND BEAM PLAN") < titles.index("COLUMN SETTING-OUT PLAN")

    def figures(title):
        return [entity.text.text for entity in views[titles.index(title)].entities if hasattr(entity, "ends")]

    assert figures("COLUMN SETTING-OUT PLAN").count("115") == 4
    assert {"3000", "2000"} <= set(figures("FRAMING PLAN: FIRST"))
    assert "3000" not in figures("GROUND BEAM PLAN")


def test_dowels_in_a_beam_that_are_short_or_meet_its_bars_fail(built):
    stack, column = stack_at(analysed(house()), (1, 0)).stack, placed(built, "column", "A/1.1")
    storey, cage = stack.storeys[0], column.cage.placed(Placement(tuple(-at for at in column.placement.shift)))

    def failed(cage=cage, **seat):
        own = replace(storey, seat=replace(storey.seat, **seat))
        checks = base_checks(stack, own, own.profile, cage, uprights(cage.with_role("dowel")))
        return {check.id for check in checks if not check.ok}

    size, (_, y) = cage.with_role("dowel")[0].size, uprights(cage.with_role("dowel"))[0].at(3000)
    across = BeamSteel(*all_pieces([BarSet("top", size, ((-500, y, 2940), (500, y, 2940)))]))
    assert failed() == set()
    assert failed(cage.placed(Placement((0, 0, 330)))) == {"dowels-in-beam"}
    assert failed(steel=across) == {"joint-clash"}
    assert "wider-than-beam" in failed(width=200)


def test_a_ground_beam_that_reaches_into_its_footing_fails():
    column, footing = COLUMN | {"at": "A1:A2"}, {"name": "F1", "under": "C1", "thickness": "450 mm"}

    def failures(depth):
        beams, soil = [GROUND | {"on": "A"}, BEAM | {"on": "A"}], SOIL | {"depth": depth}
        result = rcdraft.build(bay(soil=soil, column=[column], beam=beams, footing=[footing]))
        return {check.id for check in result.checks if not check.ok}

    assert failures("0.9 m") == set()
    assert failures("0.85 m") == {"stub-height"}


def test_a_ground_beam_carries_its_wall_and_holds_its_columns_along_itself_alone():
    beams = [GROUND | {"on": "A", "dead": "2 kN/m"}, NARROW]
    found = analysed(bay(soil=SOIL, column=[COLUMN | {"at": "A1:B2"}], beam=beams, wall=[wall("A", bearing=False)]))
    (ground,) = (one.beam for run, one in found.takedown.beams.items() if run.level == 0)
    assert ground.line.spans[0].service_load == pytest.approx((19 * 0.2 * 3 + 2) * 5000)
    stub, tied = stack_at(found, (0, 0)).stack.storeys
    assert (tied.unsupported(1), tied.unsupported(0)) == (3000 - 450, 3000 - 450 - stub.floor)
    assert found.takedown.reactions == pytest.approx(found.takedown.applied_load)


def test_loads_off_a_columns_centre_bend_it():
    beam = BEAM | {"on": "A", "dead": "20 kN/m", "self_weight": False, "offset": "50 mm"}
    upper = COLUMN | {"name": "C2", "at": "A1:A2", "levels": "Roof", "size": "300 x 300 mm", "self_weight": False}
    columns = [COLUMN | {"at": "A1:A2", "levels": "First"}, upper | {"offset": ["0 mm", "50 mm"]}]
    loads = analysed(bay(levels=TWO, column=columns, beam=[beam])).takedown.columns
    assert loads[1, (0, 0)].moments[1, 0] == 0
    # 50 kN from the beam and 50 kN from the column above, both 50 mm aside.
    assert loads[0, (0, 0)].moments[1, 0] == pytest.approx(100e3 * 50)


def test_half_of_the_moment_at_a_columns_top_turns_the_beam_under_it_the_other_way():
    (left, (down, *_)), (right, (up, *_)) = base_couple(np.array([12e6, 0, 0]), 1000, 300)
    assert (left, right, down, up) == (850, 1150, 20e3, -20e3)


def test_a_slab_ends_at_the_face_of_an_offset_beam_and_all_its_load_comes_down():
    beams = [BEAM | {"on": ["A", "B", "2"]}, BEAM | {"name": "B2", "on": "1", "offset": "-100 mm"}]
    found = analysed(bay(column=[COLUMN | {"at": "A1:B2", "flush": "outside"}], beam=beams, slab=[SLAB]))
    sized = found.storeys[0].sized
    assert sized.outline(0).bounds == (-250, -150, 5150, 4150)
    assert sized.faces(sized.floor.panels[0], 0) == (50, 4850)
    assert sized.column_centre((0, 0)) == (-50, 50)
    assert found.takedown.reactions == pytest.approx(found.takedown.applied_load)


FOUR, OVER = COLUMN | {"at": "A1:B2"}, COLUMN | {"name": "C2", "at": "A/1.1", "levels": "Roof"}
REFUSED = [
    ({"column": [FOUR | {"flush": ["-x", "+x"]}]}, "the column at A1 cannot be flush on both -x and \\+x"),
    ({"column": [FOUR | {"flush": "-x", "offset": ["50 mm", "0 mm"]}]}, "is flush on -x, which sets its x"),
    ({"column": [FOUR | {"flush": "-x"}], "beam": [BEAM | {"on": ["A", "B"]}]}, "no beam or wall along its -x side"),
    ({"column": [FOUR | {"offset": ["300 mm", "0 mm"]}]}, "A1 would stand clear of its grid point"),
    ({"column": [FOUR | {"offset": ["200 mm", "0 mm"]}], "beam": [NARROW]}, "too near the edge of the column at A1"),
    ({"beam": [NARROW | {"offset": "200 mm"}]}, "B1 on A would lie clear of its line"),
    ({"beam": [NARROW, GROUND | {"levels": "First"}]}, "a ground beam lies at the ground floor"),
    ({"beam": [NARROW, GROUND | {"on": "1.1"}]}, "on level Ground, GB on 1.1 rests on nothing"),
    ({"column": [FOUR, OVER | {"offset": ["0 mm", "30 mm"]}]}, "A/1.1 must stand on the middle of its beam"),
    ({"column": [FOUR, OVER], "wall": [wall("A")]}, "on level Roof, the column at A/1.1 stands on a wall"),
    ({"beam": [NARROW, BEAM | {"name": "B9", "offset": "50 mm"}]}, "offset: this is for a member of a building"),
]


@pytest.mark.parametrize(("tables", "message"), REFUSED, ids=[message[:30] for _, message in REFUSED])
def test_what_cannot_be_set_out_is_refused_by_name_and_place(tables, message):
    with pytest.raises(rcdraft.InputError, match=message):
        rcdraft.build(bay(levels=TWO, **{"column": [FOUR], "beam": [NARROW]} | tables))
