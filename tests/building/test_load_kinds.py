"""Each kind of load on its way to the ground, against statics by hand. Loads are in kN and metres."""

import tomllib
from functools import cache

import pytest
from buildings import BEAM, COLUMN, building, placed, wall
from inspection import ROOT

import rcdraft
from rcdraft.building.sizes import Sizer
from rcdraft.export.review.basis import design_basis
from rcdraft.overview import Overview
from rcdraft.structure.framing import frame_building

QUARTER = 10.4 * 8.4 / 4  # of the example's slab, out to the faces of its beams
REDUCED = {"loads": {"reduce_live": True}}


@cache
def example():
    return rcdraft.build(tomllib.loads((ROOT / "tests/examples/load-kinds.toml").read_text("utf-8")))


def step(member, title):
    return next(one for one in member.steps if one.title.startswith(title))


def slab(name, over, **loads):
    return {"name": name, "over": over, "thickness": "200 mm", "self_weight": False, "dead": "5 kPa"} | loads


def analysed(project):
    loaded = rcdraft.load(project)
    return Sizer(loaded, frame_building(loaded.file)).analyse()


def greatest_sagging(found, table):
    run = next(run for run in found.actions if run.table == table)
    return found.actions[run].envelope.moments("bottom").max() / 1e6


def test_a_column_and_its_footing_have_each_kind_apart_and_reduced():
    result = example()
    L = 2 * QUARTER * (0.75 + 2.4 * (0.25 + 4.57 / (4 * 40) ** 0.5))
    Lr, S = QUARTER * 0.96 * (1.2 - 0.011 * 20), QUARTER * 1.5
    column, footing = placed(result, "column", "A1", "First"), placed(result, "footing", "A1")
    loads = {kind: load / 1e3 for kind, (load, _) in step(column, "Greatest axial force").inputs.items()}
    D = loads.pop("D")
    assert loads == pytest.approx({"L": L, "Lr": Lr, "S": S})
    assert step(column, "Axial force in the governing").result[0] / 1e3 == pytest.approx(1.2 * D + 1.6 * L + 0.5 * S)
    assert step(footing, "Factored load").result[0] / 1e3 == pytest.approx(1.2 * D + 1.6 * L + 0.5 * S)
    assert step(footing, "Service load").result[0] / 1e3 == pytest.approx(D + 0.75 * (L + S))
    assert {step(one, "Governing").result for one in (column, footing)} == {"1.2D + 1.6L + 0.5S"}
    assert result.ok


def test_the_sheet_and_the_report_list_every_kind_and_combination():
    result = example()
    basis = " ".join(words for _, words in design_basis(result.project, result.members, Overview()))
    for words in ("partitions 0.75", "snow 1.5", "1.2D + 1.6S + L", "D + 0.75L + 0.75Lr", "ASCE 7 4.7"):
        assert words in basis
    sheet = result.sheets[0].svg
    assert all(words in sheet for words in ("Partitions", "Roof live", "Snow", "0.96 kN/m²"))


def test_a_terrace_takes_its_live_load_with_the_snow_and_partitions_stay():
    table = {"name": "S", "spans": ["4 m"], "length": "4 m", "supports": {"kind": "wall", "width": "300 mm"}}
    table |= {"self_weight": False, "dead": "5 kPa", "live": "1 kPa", "partitions": "1 kPa", "snow": "4 kPa"}
    lone = {key: building()[key] for key in ("project", "materials")} | {"slab": [table]}
    (member,) = rcdraft.build(lone).members
    assert step(member, "Factored load").result[0] * 1e3 == pytest.approx(1.2 * 5 + 1.6 * 4 + 2)
    assert step(member, "Governing").result == "1.2D + 1.6S + L"
    floor = building(wall=[wall("A1:B2")], slab=[slab("S", "A1:B2", live="office", partitions="1 kPa")])
    assert analysed(floor).storeys[0].sized.slabs[0].sustained == pytest.approx((0.25 * 2.4 + 1) / 3.4)


def test_a_beam_between_a_floor_and_a_roof_takes_one_combination_at_a_time():
    """Half of each 3 m panel is on it. The slabs are at two levels, so neither runs on."""
    slabs = [slab("F", "A1:B2", live="2 kPa", span="x"), slab("R", "A2:B3", snow="3 kPa", span="x", sunk="50 mm")]
    beam = BEAM | {"on": "2", "self_weight": False, "live": "1 kN/m"}
    found = analysed(building(("3 m", "3 m"), ("8 m",), wall=[wall(["1", "3", "A", "B"])], beam=[beam], slab=slabs))
    assert greatest_sagging(found, 0) == pytest.approx((1.2 * 15 + 1.6 * 4.5 + (3 + 1)) * 8**2 / 8, rel=1e-3)


@pytest.mark.parametrize(("use", "share"), [("classroom", 0.25 + 4.57 / 80**0.5), ("garage", 1)])
def test_a_beam_reduces_only_its_slabs_live_load_and_equilibrium_has_it_all(use, share):
    slabs = [slab("S1", "A1:B2", live=use, span="x"), slab("S2", "A2:B3", live=use, span="x", sunk="50 mm")]
    beam = BEAM | {"on": "2", "self_weight": False, "live": "1 kN/m"}
    project = building(("4 m", "4 m"), ("10 m",), wall=[wall(["1", "3", "A", "B"])], beam=[beam], slab=slabs)
    found, in_full = analysed(project | REDUCED), analysed(project)
    wu = 1.2 * 20 + 1.6 * (4 * 1.92 * share + 1)
    assert greatest_sagging(found, 0) == pytest.approx(wu * 10**2 / 8, rel=1e-3)
    assert found.takedown.applied_load == in_full.takedown.applied_load == pytest.approx(found.takedown.reactions)


def test_areas_pass_through_secondary_beams_and_a_cantilever_lowers_the_element_factor():
    """Bays of 4 m between beams that span 9 m, and 1.5 m of cantilever beyond line 3."""
    beams = [BEAM | {"name": "G", "on": ["A1:A3", "B1:B3"], "carries": "B1"}, BEAM | {"on": "1:3"}]
    columns = [COLUMN | {"at": ["A1", "B1", "A3", "B3"]}]
    slabs = [slab("S", "A1:B4", live="office")]
    found = analysed(building(("4 m", "4 m", "1.5 m"), ("9 m",), beam=beams, column=columns, slab=slabs) | REDUCED)

    def factor_and_area(loads):
        return tuple(round(loads.steps[0].inputs[key][0] / unit, 6) for key, unit in (("KLL", 1), ("AT", 1e6)))

    spans = {(run.axis, run.line): factor_and_area(one) for run, one in found.takedown.beams.items()}
    assert spans == {(0, 0): (2, 18), (0, 1): (2, 18), (1, 0): (2, 18), (1, 1): (2, 36), (1, 2): (1, 31.5)}
    assert [factor_and_area(found.takedown.columns[0, (x, 0)]) for x in (0, 2)] == [(4, 18), (2, 24.75)]


def test_an_opening_is_no_part_of_the_area():
    hole = {"at": "A1", "offset": ["2 m", "4 m"], "size": "500 x 400 mm"}
    slabs, beam = [slab("S", "A1:B3", live="office", span="x")], BEAM | {"on": "2"}
    project = building(("4 m", "4 m"), ("10 m",), wall=[wall(["1", "3", "A", "B"])], beam=[beam], slab=slabs)
    (carrier,) = analysed(project | REDUCED | {"opening": [hole]}).takedown.beams.values()
    assert carrier.steps[0].inputs["AT"][0] / 1e6 == pytest.approx(40 - 0.2)


def test_reduction_needs_a_building():
    lone = {key: building()[key] for key in ("project", "materials")} | {"column": [COLUMN]}
    with pytest.raises(rcdraft.InputError, match="only a building"):
        rcdraft.load(lone | REDUCED)
