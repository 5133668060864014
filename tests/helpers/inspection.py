"""What tests need to judge a result from its outputs alone."""

import io
from functools import cache
from pathlib import Path

import ezdxf
import shapely

import rcdraft
from rcdraft.drafting import geometry
from rcdraft.drafting.drawing import Circle, Dimension, Leader, Text
from rcdraft.drafting.drawing import Path as DrawnPath
from rcdraft.drafting.text.lettering import box_of
from rcdraft.export.dxf import drawing_dxf

ROOT = Path(__file__).parents[2]
SAMPLES = sorted((ROOT / "samples").glob("*.toml"))
INCH, FOOT, KIP = 25.4, 304.8, 4448.2216


def example_file(name):
    """In tests/examples, or else in samples."""
    path = ROOT / "tests" / "examples" / f"{name}.toml"
    return path if path.exists() else ROOT / "samples" / f"{name}.toml"


built_once = cache(rcdraft.build)  # by path, for all the tests that one process runs


def example(name):
    return built_once(example_file(name))


def member(result, name):
    return next(member for member in result.members if name in (member.id, member.name))


def failures(result):
    return [f"{m.id} {c.where} {c.id}: {c.message}" for m in result.members for c in m.checks if not c.ok]


def views(result):
    return [placed.view for sheet in result._drawing.sheets for placed in sheet.views]


def texts_of(view):
    return [e.text if isinstance(e, Dimension) else e for e in view.entities if isinstance(e, Text | Dimension)]


def words(result):
    """Everything written in the views."""
    return " ".join(text.text.replace("\n", " ") for view in views(result) for text in texts_of(view))


def dxf_of(result):
    return ezdxf.read(io.StringIO(drawing_dxf(result._drawing).decode()))


def _lines_of(view):
    for entity in view.entities:
        if isinstance(entity, DrawnPath):
            yield shapely.LineString(geometry.chords(entity))
        elif isinstance(entity, Leader):
            yield shapely.LineString(entity.points)
        elif isinstance(entity, Circle):
            yield shapely.Point(entity.centre).buffer(entity.radius).boundary
        elif isinstance(entity, Dimension):
            yield from map(shapely.LineString, geometry.strokes_of(entity))


def collisions(result):
    """Text on text, lines through text, leaders that cross, and marks that no view calls out."""
    found, written = [], ""
    for view in views(result):
        texts = texts_of(view)
        written += " ".join(text.text for text in texts) * view.to_scale
        boxes = [shapely.box(*box_of(text)) for text in texts]
        tree, lines = shapely.STRtree(boxes), list(_lines_of(view))
        found += [f"{texts[i].text!r} on {texts[j].text!r}" for i, j in tree.query(boxes, "intersects").T if i < j]
        if lines:
            found += [f"a line through {texts[i].text!r} in {view.title}" for i in tree.query(lines, "intersects")[1]]
        leaders = [shapely.LineString(e.points) for e in view.entities if isinstance(e, Leader)]
        if leaders and shapely.STRtree(leaders).query(leaders, "crosses").size:
            found.append(f"leaders cross in {view.title}")
    return found + [f"{row.mark} has no callout" for row in result.schedule if row.mark not in written]
