"""Styles: an office's look, and its rules of thumb."""

from __future__ import annotations

import re
import string
from typing import Annotated, Literal

from pydantic import AfterValidator, Field, PrivateAttr, StrictBool, StrictInt

from rcdraft.project.model import fields as f
from rcdraft.project.model import quantities as q
from rcdraft.project.model.fields import Table, plain_word
from rcdraft.project.model.file import FORMAT, Format, Simplify
from rcdraft.project.styles.office_block import OfficeBlock
from rcdraft.units import round_down

_LONGEST_NOTE = 1000
_LAYER_NAME = re.compile(r"[A-Za-z0-9_]([A-Za-z0-9_ -]{0,60}[A-Za-z0-9_-])?")
_RESERVED_LAYERS = ("0", "defpoints")
TITLE_FIELDS = (
    "project", "sheet_title", "client", "office", "project_number", "scale", "date", "revision",
    "drawn_by", "checked_by", "sheet_number", "sheet_count", "sheet_index", "sheet_total",
)  # fmt: skip
REVISION_FIELD = re.compile(r"revision_([1-9]\d?)(?:_(date|description|by))?")

Step = Annotated[float, f.measured(q.LENGTH, "1 mm", "500 mm")]
Spacings = Annotated[tuple[Annotated[float, f.measured(q.LENGTH, "50 mm", "600 mm")], ...], Field(max_length=30)]
Lettering = Annotated[float, f.measured(q.LENGTH, "2 mm", "10 mm")]
PaperLength = Annotated[float, f.measured(q.LENGTH, "0 mm", "100 mm")]
OnPaper = Annotated[float, f.measured(q.LENGTH, "0 mm", "2 m")]
Scales = Annotated[tuple[Annotated[float, Field(ge=1, le=1000)], ...], Field(min_length=1), AfterValidator(sorted)]
Share = Annotated[float, Field(ge=0, le=0.5)]


def _with_fields(*names: str) -> AfterValidator:
    def check(template: str) -> str:
        parts = [(name, form, cast) for _, name, form, cast in string.Formatter().parse(template) if name is not None]
        if {name for name, _, _ in parts} != set(names) or any(form or cast for _, form, cast in parts):
            raise ValueError("the wording must have just these fields: " + " ".join(f"{{{name}}}" for name in names))
        return template

    return AfterValidator(check)


def _is_field(name: str) -> bool:
    return name in TITLE_FIELDS or bool(REVISION_FIELD.fullmatch(name))


def _filling(text: str) -> str:
    """The name of a field, or wording with fields in braces."""
    template = text if "{" in text else f"{{{plain_word(text)}}}"
    for _, name, form, cast in string.Formatter().parse(template):
        if name is not None and (form or cast or not _is_field(name)):
            raise ValueError(
                f"there is no field {name!r}: choose from {', '.join(TITLE_FIELDS)},"
                " revision_1, revision_1_date, revision_1_description, revision_1_by, revision_2 ..."
            )
    return template


def _layer_name(name: str) -> str:
    if not _LAYER_NAME.fullmatch(name) or name.lower() in _RESERVED_LAYERS:
        raise ValueError(f'{name!r} will not do for a layer: use A to Z, digits, spaces, - and _, as in "S-BEAM-RBAR"')
    return name


def _note(text: str) -> str:
    text = " ".join(text.split())
    if not text.isprintable() or not 0 < len(text) <= _LONGEST_NOTE:
        raise ValueError(f'a note has 1 to {_LONGEST_NOTE} printable characters, such as "Cure for 7 days."')
    return text


class Layer(Table):
    name: Annotated[str, AfterValidator(_layer_name)]
    color: Annotated[StrictInt, Field(ge=1, le=255)] = Field(description="AutoCAD colour index, for the screen")
    pen: Annotated[float, Field(ge=0.05, le=2.0)] = Field(description="line width in mm")
    ink: Annotated[str, Field(pattern=r"^#[0-9a-fA-F]{6}$")] = Field("#000000", description="colour in SVG and PDF")


class Layers(Table):
    beam_concrete: Layer
    beam_bars: Layer
    beam_stirrups: Layer
    column_concrete: Layer
    column_bars: Layer
    column_ties: Layer
    wall_concrete: Layer
    wall_bars: Layer
    wall_ties: Layer
    slab_concrete: Layer
    slab_bars: Layer
    slab_top_bars: Layer
    footing_concrete: Layer
    footing_bars: Layer
    walls: Layer
    hidden: Layer
    grid: Layer
    dimensions: Layer
    text: Layer
    symbols: Layer
    hatch: Layer
    tables: Layer
    title_block: Layer
    title_block_fine: Layer
    title_block_bold: Layer
    stamp: Layer
    failures: Layer
    viewports: Layer


class TextTable(Table):
    height: Lettering
    title_height: Lettering
    fonts: tuple[str, ...] = Field((), description="font files, for letters that the PDF's own font lacks")
    _font_files: tuple[bytes, ...] = PrivateAttr(())

    @property
    def font_files(self) -> tuple[bytes, ...]:
        """What `fonts` hold."""
        return self._font_files


class Wording(Table):
    marked: Annotated[f.Text, _with_fields("bars", "mark")]
    spaced: Annotated[f.Text, _with_fields("size", "spacing")]
    stamp: f.Text
    blinding: f.Text
    typical: f.Text


class ScalesTable(Table):
    """Each is a list of denominators: 48 is 1:48, or 1/4 in to the foot."""

    plan: Scales
    elevation: Scales
    section: Scales


class Paper(Table):
    name: f.Name
    size: Annotated[tuple[float, float], f.sized("270 mm", "2 m")]


class Sheets(Table):
    papers: Annotated[tuple[Paper, ...], Field(min_length=1)]
    margin: PaperLength
    prefix: Annotated[str, Field(pattern=r"^[A-Za-z0-9_-]{0,10}$")]
    first_number: Annotated[StrictInt, Field(ge=0, le=9000)]
    beam_elevations: StrictBool = Field(description="false leaves a building's beams to their schedules")


class TitleBlock(Table):
    office: f.Text
    statement: f.Text
    file: str | None = Field(None, description="the office's own title block, as a DXF file")
    block: f.Text | None = Field(None, description="the block or layout in that file")
    units: Annotated[Literal["mm", "in"], f.one_of("mm", "in")] | None = None
    paper: Annotated[tuple[float, float], f.sized("200 mm", "2 m")] | None = None
    area: tuple[OnPaper, OnPaper, OnPaper, OnPaper] | None = Field(None, description="left, bottom, right, top")
    fields: dict[str, Annotated[f.Text, AfterValidator(_filling)]] = Field({}, description="what fills each attribute")
    _drawing: OfficeBlock | None = PrivateAttr(None)

    @property
    def drawing(self) -> OfficeBlock | None:
        """What `file` holds."""
        return self._drawing

    def filling(self, tag: str) -> str | None:
        """The wording for an attribute, with fields in braces. A tag that is a field's name needs no mapping."""
        word = plain_word(tag)
        return self.fields.get(word, f"{{{word}}}" if _is_field(word) else None)


class Notes(Table):
    general: Annotated[tuple[Annotated[str, AfterValidator(_note)], ...], Field(max_length=100)]


class Rounding(Table):
    spacing: Step
    thickness: Step
    beam_size: Step
    column_size: Step
    footing_size: Step
    cut_off: Step
    bar_length: Step
    stirrup_spacings: Spacings
    slab_spacings: Spacings

    def listed(self, spacings: tuple[float, ...], widest: float) -> float:
        """The widest of `spacings` that will do; if none will, a whole number of steps."""
        return max((s for s in spacings if s <= widest + 1e-6), default=round_down(widest, self.spacing))


class Rules(Table):
    """Fractions are of the clear span. Each is checked, and overruled where the code needs more."""

    bottom_cut_off: Annotated[float, Field(ge=0.02, le=0.3)]
    top_reach_interior: Share
    top_reach_end: Share
    bend_end: Share
    bend_interior: Share
    nominal_top: Annotated[float, Field(ge=0, le=1)]
    first_stirrup: Step
    spacer_spacing: f.Reach
    supporting_bars: f.SpacedBars
    merge_within: Share
    simplify: Simplify


class Style(Table):
    """An rcdraft style."""

    format: Format = FORMAT
    layers: Layers
    text: TextTable
    wording: Wording
    scales: ScalesTable
    sheets: Sheets
    title_block: TitleBlock
    notes: Notes
    rounding: Rounding
    rules: Rules
