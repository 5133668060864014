"""What releases have offered. Add to these lists; never take from them."""

import inspect
import json

import pytest
from click.testing import CliRunner
from inspection import ROOT

import rcdraft
from rcdraft.cli import main
from rcdraft.pipeline.result import FORMATS

FLAGS = {
    "build": "-o --output --format --style",
    "check": "--json",
    "new": "",
    "watch": "-o --output --format --style --port --open --no-open",
    "compare": "-o --output",
    "schema": "",
}
SPAN = "Mu d As_required As_min As_provided phiMn"
SUPPORT = f"{SPAN} Mu_centre V_centre Vu phiVc"
MAT = "Mu As_required As_min As_provided Vu phiVc"
# The kind, whether it is placed, its values, and the fields of its sections.
MEMBERS = [
    ("beam", True, "h h_min wu bf", {"span 1": SPAN, "support 1": SUPPORT}),
    ("slab", False, "h h_min wu bf", {"span 1": SPAN, "support 1": SUPPORT}),
    ("slab", True, "h h_min", {f"A1:B2 {w} {p}": f for w in "xy" for p, f in (("span", SPAN), ("support", SUPPORT))}),
    ("column", True, "Pu Mu Ast phiPn_max tie_spacing slenderness delta ratio", {}),
    ("footing", True, "Bx By h d q_net qu Vu_punching phiVc_punching", {"x": MAT, "y": MAT}),
]
WALL = {"kind": "wall", "width": "250 mm"}
PROJECT = {
    "format": 1,
    "project": {"units": "SI"},
    "materials": {"fc": "28 MPa", "fy": "420 MPa"},
    "soil": {"bearing": "200 kPa", "depth": "1.5 m"},
    "grid": {"x": ["4 m"], "y": ["4.5 m"]},
    "level": [{"name": "Roof", "height": "3 m"}],
    "wall": [{"on": "1", "thickness": "250 mm"}],
    "slab": [
        {"name": "S1", "over": "A1:B2", "live": "office"},
        {"name": "S2", "spans": ["3 m"], "supports": WALL, "length": "3 m", "live": "office"},
    ],
    "beam": [{"name": "B1", "on": ["A", "B", "2"]}],
    "column": [{"name": "C1", "at": "2"}],
}


def missing(names, offered):
    return [name for name in names.split() if name not in offered]


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    written = rcdraft.build(PROJECT).write(tmp_path_factory.mktemp("surface"), "json")
    return {path.name: json.loads(path.read_text("utf-8")) for path in written}


@pytest.mark.parametrize("command", FLAGS)
def test_commands_and_flags(command):
    flags = [flag for one in main.commands[command].params for flag in (*one.opts, *one.secondary_opts)]
    assert missing(FLAGS[command], flags) == []


def test_formats():
    assert missing("dxf svg pdf json csv xlsx html dxf-flat ifc bvbs", FORMATS) == []


@pytest.mark.parametrize(
    ("path", "status"),
    [("samples/hall-beam.toml", 0), ("tests/examples/footing-as-taught.toml", 1), ("pyproject.toml", 2)],
)
def test_exit_statuses(path, status):
    assert CliRunner().invoke(main, ["check", str(ROOT / path)], catch_exceptions=False).exit_code == status


def test_python_names():
    assert missing("InputError Project Result __version__ build load", rcdraft.__all__) == []
    assert all(getattr(rcdraft, name) for name in rcdraft.__all__)
    result = rcdraft.build(ROOT / "samples/hall-beam.toml")
    assert missing("ok members checks warnings schedule sheets write", dir(result)) == []
    assert missing("number title svg _repr_svg_", dir(result.sheets[0])) == []
    signatures = {rcdraft.load: "project style", rcdraft.build: "project progress", result.write: "directory formats"}
    for function, names in signatures.items():
        assert list(inspect.signature(function).parameters)[:2] == names.split()


def test_results_json(files):
    results = files["results.json"]
    assert results["format"] == 1
    member = results["members"][0]
    for names, offered in [
        ("ok project members warnings schedule cutting totals walls wall_bearings", results),
        ("id name kind level at ok values sections checks", member),
        ("id clause where x demand capacity ok message", member["checks"][0]),
        ("id message", results["warnings"][0]),
        ("mark member size diameter fy count cut_length mass shape legs", results["schedule"][0]),
        ("size fy stock_length saw_cut special stock_bars lower_bound mass waste patterns", results["cutting"][0]),
        ("steel concrete blinding applied_load reactions", results["totals"]),
        ("level on dead live", results["walls"][0]),
        ("level at dead live", results["wall_bearings"][0]),
    ]:
        assert missing(names, offered) == []


@pytest.mark.parametrize(("kind", "placed", "values", "sections"), MEMBERS)
def test_each_kinds_values_and_sections(files, kind, placed, values, sections):
    member = next(m for m in files["results.json"]["members"] if (m["kind"], bool(m["at"])) == (kind, placed))
    assert missing(values, member["values"]) == []
    for name, fields in sections.items():
        assert missing(fields, member["sections"][name]) == []


def test_cage_json(files):
    cage = files["cage.json"]
    assert cage["format"] == 1
    assert missing("member material outline z", cage["solids"][0]) == []
    assert missing("member mark role size diameter path bend_diameter offsets", cage["bars"][0]) == []


@pytest.mark.parametrize("path", sorted((ROOT / "tests" / "examples").glob("*.toml")), ids=lambda path: path.stem)
def test_projects_of_format_1_open(path):
    assert rcdraft.load(path).file.format == 1
