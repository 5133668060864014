"""Remake docs/pictures from real output: `python docs/make_pictures.py [NAME...]`.

It needs the `test` extra, and Chromium.
"""

import io
import math
import re
import shutil
import sys
import tempfile
import tomllib
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from PIL import Image, ImageOps
from playwright.sync_api import sync_playwright

import rcdraft
from rcdraft.drafting.drawing import Placed
from rcdraft.export.svg import sheet_svg

DOCS = Path(__file__).resolve().parent
MARGIN, COLOURS, GAP = 16, 64, 8.0
BASICS = {"project": {"units": "SI"}, "materials": {"fc": "28 MPa", "fy": "420 MPa"}}
FRAME = BASICS | {
    "grid": {"x": ["3 @ 4 m"], "y": ["2 @ 4 m"]},
    "level": [{"name": "Roof", "height": "3 m"}],
    "slab": [{"name": "S", "over": "A1:C4", "live": "roof"}],
    "beam": [{"name": "B", "on": "A1:C4"}],
    "column": [{"name": "C", "at": "A1:C4"}],
}
FLAT_PLATE = BASICS | {
    "grid": {"x": ["3 @ 6 m"], "y": ["3 @ 6 m"]},
    "level": [{"name": "Roof", "height": "3 m"}],
    "slab": [{"name": "S1", "over": "A1:D4", "thickness": "200 mm", "edge": "600 mm", "live": "4 kPa"}],
    "column": [{"name": "C1", "at": "A1:D4", "size": "350 x 350 mm"}],
}


def examples(page):
    return re.findall("```toml\n(.*?)```", (DOCS / page).read_text("utf-8"), re.S)


def saved(page, name):
    """A file as the page first gives it."""
    return next(text for text in examples(page) if text.startswith(f"# {name}\n"))


def views_titled(result, *patterns):
    """The first view whose title matches each pattern, in a row."""
    drawing = result._drawing
    views = [placed.view for sheet in drawing.sheets for placed in sheet.views]
    chosen = [next((view for view in views if re.search(pattern, view.title)), None) for pattern in patterns]
    if None in chosen:
        raise LookupError(f"{patterns} must each match one of {[view.title for view in views]}")
    top, row, x = max(view.height for view in chosen) + GAP, [], GAP
    for view in chosen:
        row.append(Placed(view, (x, top - view.height)))
        x += view.width + GAP
    size = x, top + GAP
    sheet = replace(drawing.sheets[0], size=size, views=tuple(row), frame=(), fields=(), stamp=())
    return sheet_svg(sheet, result.project.style)


def with_places(svg):
    """Colour a point, a stretch and a rectangle on a plan. A grid line is found by its bubble."""
    circles = [tuple(map(float, xy)) for xy in re.findall(r'<circle cx="(.*?)" cy="(.*?)"', svg)]
    bubbles = {
        name: min(circles, key=lambda centre: math.dist(centre, (float(x), float(y))))
        for x, y, name in re.findall(r' x="([\d.]+)" y="([\d.]+)">(\w)</text>', svg)
        if any(math.dist(centre, (float(x), float(y))) < 3 for centre in circles)
    }
    marks = []
    for words, first, last, colour, reach, (dx, dy) in (
        ('over = "B1:C3"', "B1", "C3", "#0072b2", 0, (-20, -9)),
        ('on = "A1:A3"', "A1", "A3", "#009e73", 2.5, (-20, -7)),
        ('at = "B4"', "B4", "B4", "#d55e00", 4, (-14, 10)),
    ):
        (left, right), (top, bottom) = (
            sorted(bubbles[point[1 - axis]][axis] for point in (first, last)) for axis in (0, 1)
        )
        marks.append(
            f'<rect x="{left - reach}" y="{top - reach}" width="{right - left + 2 * reach}"'
            f' height="{bottom - top + 2 * reach}" fill="{colour}" opacity="0.3" />'
            f'<text x="{(left + right) / 2 + dx}" y="{(top + bottom) / 2 + dy}" fill="{colour}" font-size="4"'
            f' font-weight="bold" text-anchor="middle" stroke="white" paint-order="stroke">{words}</text>'
        )
    return svg.replace("</svg>", f"{''.join(marks)}</svg>")


def title_block():
    """The corner of the sheet."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(DOCS / "how-to" / "office-block.dxf", folder)
        for name in ("office.toml", "lintel.toml"):
            Path(folder, name).write_text(saved("how-to/title-block.md", name), "utf-8")
        result = rcdraft.build(Path(folder, "lintel.toml"))
    sheet = result._drawing.sheets[0]
    width, height = sheet.size
    corner = f'viewBox="{width - 200} {height - 70} 200 70"'
    return re.sub('viewBox=".*?"', corner, sheet_svg(replace(sheet, views=()), result.project.style), count=1)


def screenshot(page):
    return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


def drawing(browser, svg, width, mode="L"):
    with browser.new_page(viewport={"width": 3200, "height": 2400}) as page:
        page.set_content(f"<style>body {{ margin: 0 }} svg {{ width: 100vw; height: 99vh }}</style>{svg}")
        image = screenshot(page).convert(mode)
    image = image.crop(ImageOps.invert(image).getbbox())
    image.thumbnail((width, width), Image.Resampling.LANCZOS)
    return ImageOps.expand(image, MARGIN, "white")


def review_page(browser, result, tab, choice, label):
    with tempfile.TemporaryDirectory() as folder, browser.new_page(viewport={"width": 1280, "height": 840}) as page:
        page.goto(result.write(folder, "html")[0].as_uri())
        page.wait_for_selector("body[data-ready]")
        page.get_by_role("tab", name=tab).click()
        page.locator(choice).select_option(label=page.locator(f"{choice} option", has_text=label).first.text_content())
        page.wait_for_timeout(1000)
        return screenshot(page)


@cache
def tutorial(name):
    return rcdraft.build(tomllib.loads(saved("tutorial.md", f"{name}.toml")))


@cache
def house():
    return rcdraft.build(tomllib.loads("".join(examples("how-to/house-from-a-plan.md"))))


def flight():
    return rcdraft.build(BASICS | tomllib.loads(examples("reference/members/stairs.md")[0]))


def city_house():
    return rcdraft.build(DOCS.parent / "samples" / "city-house.toml")


def pictures(browser):
    """What makes each picture, by its name."""

    def views(result, width, *patterns):
        return lambda: drawing(browser, views_titled(result(), *patterns), width)

    beam, clinic = partial(tutorial, "beam"), partial(tutorial, "clinic")
    return {
        "beam-sheet": lambda: drawing(browser, beam().sheets[0].svg, 1600),
        "clinic-plan": views(clinic, 1100, "FRAMING PLAN: FIRST"),
        "joint": views(clinic, 1600, "JOINT 1: PLAN", "JOINT 1: SECTION A", "JOINT 1: SECTION B"),
        "review-diagrams": lambda: review_page(browser, beam(), "Diagrams", "#record-choice", "B1"),
        "review-cage": lambda: review_page(browser, clinic(), "3D", "#cage-choice", "A2, First:"),
        "house-plan": views(house, 800, "FRAMING PLAN: FIRST"),
        "stair-plan": views(house, 900, "STAIR ST: PLAN"),
        "stair": views(flight, 1400, "SECTION"),
        "places": lambda: drawing(browser, with_places(views_titled(rcdraft.build(FRAME), "FRAMING")), 900, "RGB"),
        "studs": views(partial(rcdraft.build, FLAT_PLATE), 1400, "INNER .*HEAD(?!.*SECTION)", "INNER .*HEAD.*SECTION"),
        "title-block": lambda: drawing(browser, title_block(), 800),
        "city-house": views(city_house, 2000, "FRAMING PLAN: FIRST", "BEAM B2 .*ELEVATION"),
    }


def main():
    # With none on the path, Playwright looks for its own.
    chromium = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    (DOCS / "pictures").mkdir(exist_ok=True)
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=chromium) as browser:
        makers = pictures(browser)
        for name in sys.argv[1:] or makers:
            image, path = makers[name](), DOCS / "pictures" / f"{name}.png"
            image.quantize(16 if image.mode == "L" else COLOURS, Image.Quantize.MAXCOVERAGE).save(path, optimize=True)
            print(f"wrote {path}")


if __name__ == "__main__":
    main()
