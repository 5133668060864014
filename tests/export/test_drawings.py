"""DXF, flat DXF, SVG and PDF, read back by other programs."""

import os
import re
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from xml.etree import ElementTree

import ezdxf
import ifcopenshell
import numpy as np
import openpyxl
import pypdf
import pytest
from ezdxf.math import Vec3
from outputs import SAMPLES, Outputs, every_sample, outputs_of, small_project, tool
from PIL import Image

from rcdraft.pipeline.result import FORMATS

AWKWARD = r"a\P{b}^J %%d 5% <&> Δοκός Балка Ø"


@pytest.fixture(scope="module")
def acadsharp():
    with pytest.importorskip("acadsharp.native").load() as runtime:
        yield runtime


def assert_readers_agree(acadsharp, path):
    doc = ezdxf.readfile(path)
    audit = doc.audit()
    assert [fault.message for fault in (*audit.errors, *audit.fixes)] == []
    assert not re.search(rb"^-?(nan|inf)\r?$", path.read_bytes(), re.MULTILINE)
    other = acadsharp.read(path)
    theirs = {block.Name.lower(): block.Entities for block in other.BlockRecords if "_space" in block.Name.lower()}
    for layout in doc.layouts:
        counts = Counter(entity.ObjectName for entity in theirs[layout.block_record_name.lower()])
        assert counts == Counter(entity.dxftype() for entity in layout), layout.name
        assert {entity.dxf.layer for entity in layout if entity.dxftype() != "VIEWPORT"} <= {
            layer.dxf.name for layer in doc.layers
        } - {"0"}
    return other


def millimetres(text):
    if '"' not in text:
        return float(text)
    feet, _, inches = text.rstrip('"').rpartition("'-")
    return 25.4 * (12 * int(feet or 0) + sum(map(Fraction, inches.split())))


def unnamed(text, marks):
    return sorted(set(marks) - set(text))


@every_sample
def test_two_readers_find_the_same_dxf(sample, acadsharp):
    out = outputs_of(sample)
    assert_readers_agree(acadsharp, out.file("dxf"))
    assert out.dxf.layouts.names_in_taborder()[1:] == [page.number for page in out.result.sheets]
    assert unnamed((text.plain_text() for text in out.dxf.modelspace().query("MTEXT")), out.marks) == []


@every_sample
def test_dimensions_are_live_and_read_what_they_measure(sample):
    out = outputs_of(sample)
    dimensions = out.dxf.modelspace().query("DIMENSION")
    assert dimensions
    for dimension in dimensions:
        dxf = dimension.dxf
        assert dxf.text.endswith("<>")
        assert out.dxf.dimstyles.get(dxf.dimstyle).dxf.dimlfac == 1
        measured = abs((dxf.defpoint3 - dxf.defpoint2).dot(Vec3.from_deg_angle(dxf.angle))) * out.units.short
        (shown,) = dimension.get_geometry_block().query("MTEXT")
        read = millimetres(shown.text.removeprefix(dxf.text[:-2]))
        assert read == pytest.approx(measured, abs=0.501 if out.units.short == 1 else 25.41 / 16)


@every_sample
def test_each_viewport_shows_its_own_view_at_its_scale(sample):
    out = outputs_of(sample)
    for sheet in out.result._drawing.sheets:
        ports = out.dxf.layout(sheet.number).query("VIEWPORT")[1:]
        assert [port.dxf.view_height / port.dxf.height for port in ports] == pytest.approx(
            [p.view.scale for p in sheet.views]
        )


@every_sample
def test_svg_pdf_and_flat_dxf_hold_the_same_sheets(sample, acadsharp):
    out, everything = outputs_of(sample), set()
    pages = pypdf.PdfReader(out.file("pdf")).pages
    for svg, flat, page in zip(out.files("svg"), out.files("dxf-flat"), pages, strict=True):
        root = ElementTree.parse(svg).getroot()
        texts = [text.text for text in root.findall(".//{*}text")]
        space = ezdxf.readfile(flat).modelspace()
        assert {entity.dxftype() for entity in space} <= {"LINE", "LWPOLYLINE", "CIRCLE", "HATCH", "TEXT"}
        assert sorted(text.plain_text() for text in space.query("TEXT")) == sorted(texts)
        size = [float(root.get(side).removesuffix("mm")) for side in ("width", "height")]
        assert [float(side) * 25.4 / 72 for side in page.mediabox[2:]] == pytest.approx(size, abs=0.01)
        assert [side * out.units.short for side in space.doc.header["$LIMMAX"]] == pytest.approx(size, abs=0.01)
        everything |= set(texts)
    assert_readers_agree(acadsharp, out.files("dxf-flat")[-1])
    assert unnamed(everything, out.marks) == []
    printed = tool("pdftotext", "poppler-utils")("-raw", out.file("pdf"), "-").stdout.decode()
    assert [mark for mark in out.marks if mark not in printed] == []


@pytest.mark.parametrize("units", ["SI", "US"])
def test_librecad_draws_the_flat_sheet_as_the_pdf_shows_it(units, tmp_path):
    librecad, poppler = tool("librecad", "librecad"), tool("pdftoppm", "poppler-utils")
    out = Outputs(small_project(units=units))
    librecad("dxf2pdf", "-a", "-m", "-t", tmp_path, out.file("dxf-flat"))

    def ink(pdf):
        """Where the paper inside the border is marked, in coarse cells."""
        poppler("-gray", "-singlefile", "-scale-to", 2400, pdf, tmp_path / "page")
        marked = Image.open(tmp_path / "page.pgm").point(lambda grey: 255 * (grey < 200))
        # LibreCAD's own font is wider and may pass the border, so the border is found by its long lines.
        rows = np.flatnonzero(np.array(marked).mean(axis=1) > 0.8 * 255)
        columns = np.flatnonzero(np.array(marked)[rows[0]])
        border = columns[0], rows[0], columns[-1] + 1, rows[-1] + 1
        return np.array(marked.crop(border).resize((60, 40), Image.Resampling.BOX)) > 0

    theirs, ours = ink(tmp_path / "S-101.pdf"), ink(out.file("pdf"))
    assert (theirs & ours).sum() / (theirs | ours).sum() > 0.85


@pytest.mark.parametrize(
    ("version", "code"),
    [("R2000", "AC1015"), ("R2004", "AC1018"), ("R2007", "AC1021"), ("R2010", "AC1024"), ("R2018", "AC1032")],
)
def test_another_version_of_dxf(version, code, acadsharp):
    out = Outputs(small_project("Δж Ø1", dxf_version=version))
    for name, kind in (("dxf", "MTEXT"), ("dxf-flat", "TEXT")):
        assert_readers_agree(acadsharp, out.file(name))
        doc = ezdxf.readfile(out.file(name))
        assert doc.dxfversion == code
        texts = (text.text if kind == "MTEXT" else text.dxf.text for text in doc.modelspace().query(kind))
        assert "Δж Ø1-1" in map(ezdxf.decode_dxf_unicode, texts)


def test_what_the_user_wrote_survives_in_every_format():
    project = small_project(AWKWARD)
    project["project"]["name"] = AWKWARD
    out, mark = Outputs(project), f"{AWKWARD}-1"
    (title_block,) = out.dxf.layout("S-101").query("INSERT")
    assert title_block.get_attrib("PROJECT").plain_text() == AWKWARD
    assert mark in [text.plain_text(fast=False) for text in out.dxf.modelspace().query("MTEXT")]
    assert mark in [text.plain_text() for text in ezdxf.readfile(out.file("dxf-flat")).query("TEXT")]
    assert mark in ElementTree.parse(out.file("svg")).getroot().itertext()
    assert mark in pypdf.PdfReader(out.file("pdf")).pages[0].extract_text()
    assert mark == out.results["schedule"][0]["mark"] == out.cage["bars"][0]["mark"] == out.csv[0][2]
    assert mark == openpyxl.load_workbook(out.file("xlsx"))["Schedule"]["C5"].value
    model = ifcopenshell.open(out.file("ifc"))
    assert mark == model.by_type("IfcReinforcingBar")[0].Name


_WRITE_ALL = """
import pathlib, sys, rcdraft
for sample in map(pathlib.Path, sys.argv[3:]):
    rcdraft.build(sample).write(pathlib.Path(sys.argv[1], sample.stem), sys.argv[2])
"""


@pytest.fixture(scope="module")
def elsewhere(tmp_path_factory):
    """Every sample in every format, from a process with another order in its sets."""
    folder, seed = tmp_path_factory.mktemp("elsewhere"), "2" if os.environ.get("PYTHONHASHSEED") == "1" else "1"
    command = [sys.executable, "-c", _WRITE_ALL, folder, ",".join(FORMATS), *SAMPLES]
    subprocess.run(command, env=os.environ | {"PYTHONHASHSEED": seed}, check=True)
    return folder


def test_another_process_writes_the_same_bytes(elsewhere):
    for out, stem in ((outputs_of(sample), sample.stem) for sample in SAMPLES):
        files = {path.relative_to(out.folder / name): path for name in FORMATS for path in out.files(name)}
        assert [
            name for name, path in files.items() if path.read_bytes() != (elsewhere / stem / name).read_bytes()
        ] == []


def test_what_is_written_by_default(tmp_path):
    names = {path.name for path in Outputs(small_project()).result.write(tmp_path)}
    assert {
        "project.dxf",
        "S-101.svg",
        "project.pdf",
        "results.json",
        "cage.json",
        "schedule.csv",
        "schedule.xlsx",
    } <= names
    assert not names & {"S-101.dxf", "project.ifc", "project.abs"}
