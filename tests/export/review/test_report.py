"""The printed report, without a browser."""

import html
import re
from dataclasses import replace
from functools import cache

import pytest
from inspection import ROOT

import rcdraft
from rcdraft.checks import Check, Notice
from rcdraft.export.review.chapters import condensed
from rcdraft.export.review.figures import parts_of
from rcdraft.export.review.places import Box
from rcdraft.export.review.records import StepRow
from rcdraft.export.review.rendering import css


@cache
def built(name):
    return rcdraft.build(ROOT / f"samples/{name}.toml")


def page_of(result, folder):
    return result.write(folder, "html")[0].read_text("utf-8")


def sections_of(result, folder):
    report = page_of(result, folder).partition('<div id="report">')[2].partition("<script")[0]
    return [" ".join(html.unescape(re.sub(r"<[^>]+>", " ", part)).split()) for part in report.split("</section>")[:-1]]


def test_a_house_has_its_basis_loads_summary_and_each_type(tmp_path):
    result = built("house")
    _, basis, loads, summary, sway, *chapters = sections_of(result, tmp_path)
    assert "braced by its bearing masonry" in sway and "Q along x" in sway
    for words in ("ACI 318-19", "f'c = 3000 psi", "2204 psf", "footings 3 in", "1.4D and 1.2D + 1.6L", "earthquake"):
        assert words in basis
    assert all(warning.message in basis for warning in result.warnings)
    # 5 in at 150 pcf and 6 in at 120 pcf are 122.5 psf; 1.2 x 122.5 + 1.6 x 40 = 211.
    assert re.search("12[23] psf 40 psf 211 psf.*On beams.*On columns.*On footings.*On walls", loads)
    for member, chapter in zip(result.members, chapters, strict=True):
        assert f"{member.governing.where} {member.governing.ratio:.2f} ok" in summary
        assert member.name in chapter[:20] and all(check.id in chapter for check in member.checks)


def test_a_type_is_worked_once_and_no_copys_failure_is_lost(tmp_path):
    result = built("beam")
    (beam,) = result.members
    copies = [replace(beam, id=f"B1 on {line}", at=line) for line in "ABCD"]
    for index, demand in ((1, 2), (2, 3)):
        failure = Check("shear", "9.5", "span 1", demand, 1, False, f"Over by {demand}.")
        copies[index] = replace(copies[index], checks=(*beam.checks, failure))
    (chapter,) = sections_of(replace(result, members=tuple(copies)), tmp_path)[4:]
    assert "The working is for B1 on C, which governs the 4" in chapter and "A, D" in chapter
    assert "Over by 3." in chapter and "B1 on B: span 1 Over by 2." in chapter
    assert chapter.count("Least depth") == 1


def test_repeated_steps_become_a_table_and_are_worked_where_it_matters():
    uses = {"span 1": 0.2, "span 2": 0.9, "span 3": 0.5, "span 4": 0.2, "span 10": 0.95}
    checks = tuple(Check("flexure", "", where, use, 1, True, "", "moment") for where, use in uses.items())
    steps = [StepRow(where, "Steel", "", "a", "(1)", str(use)) for where, use in uses.items()]
    steps.append(StepRow("span 3", "Only here", "", "", "", "7"))
    part = condensed(replace(built("beam").members[0], checks=checks), "steel", steps)
    assert [step.where for step in part.steps] == ["span 2", "span 10", "span 3"]
    assert part.results[0] == ("span 1, span 4", ("0.2",)) and len(part.results) == 4


@pytest.mark.parametrize("width", [15, 100, 272, 273, 700])
def test_the_parts_of_a_drawing_cover_it_and_can_be_read(width):
    parts, scale = parts_of(Box(10, 0, width, 200))
    assert parts[0].x == 10 and parts[-1].x + parts[-1].width == pytest.approx(10 + width, abs=0.02)
    assert scale >= 0.66 and parts[0].width * scale <= 180.01


@pytest.mark.parametrize(("count", "words"), [(0, "pass"), (1, "pass; 1 warning"), (2, "pass; 2 warnings")])
def test_the_header_counts_warnings(count, words, tmp_path):
    result = replace(built("column-and-footing"), warnings=tuple(Notice("torsion", f"{n}.") for n in range(count)))
    assert f"All checks {words}</span>" in page_of(result, tmp_path).partition("</header>")[0]


def test_a_name_cannot_leave_its_running_head():
    assert css('B"</style>') == r"B\22 \3c \2f style\3e "
