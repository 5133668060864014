"""What every DXF file needs: its units, layers, linetypes and text style, and the same bytes each time."""

from __future__ import annotations

import io
from collections.abc import Iterator
from contextlib import contextmanager

from ezdxf import units as dxf_units
from ezdxf._options import options
from ezdxf.document import Drawing as Document
from ezdxf.filemanagement import new
from ezdxf.lldxf import const

from rcdraft.drafting.drawing import DASHES, Drawing, Linetype
from rcdraft.export.dxf_entities import TEXT_STYLE
from rcdraft.units import INCH


@contextmanager
def without_dates() -> Iterator[None]:
    """So that the same input gives the same bytes. ezdxf offers this only as a global option."""
    before, options.write_fixed_meta_data_for_testing = options.write_fixed_meta_data_for_testing, True
    try:
        yield
    finally:
        options.write_fixed_meta_data_for_testing = before


def units_per_mm(drawing: Drawing) -> float:
    return 1 / INCH if drawing.units.system == "US" else 1.0


def new_document(drawing: Drawing, version: str, linetypes: dict[Linetype, str]) -> Document:
    us = drawing.units.system == "US"
    doc = new(version, setup=False, units=dxf_units.IN if us else dxf_units.MM)
    for name, value in {"$LTSCALE": 1, "$PSLTSCALE": 1, "$LWDISPLAY": 1, "$LUNITS": 4 if us else 2}.items():
        doc.header[name] = value
    doc.styles.add(TEXT_STYLE, font="arial.ttf")
    doc.header["$TEXTSTYLE"] = TEXT_STYLE
    for kind, name in linetypes.items():
        pattern = [length * units_per_mm(drawing) * (-1) ** index for index, length in enumerate(DASHES[kind])]
        doc.linetypes.add(name, [sum(map(abs, pattern)), *pattern], description=kind)
    for key, layer in drawing.style.layers:
        if layer.name not in doc.layers:
            weight = min(const.VALID_DXF_LINEWEIGHTS, key=lambda weight: abs(weight - 100 * layer.pen))
            doc.layers.add(layer.name, color=layer.color, lineweight=weight, plot=key != "viewports")
    return doc


def saved(doc: Document) -> bytes:
    """Before R2007 the file has a code page, and other letters are written as their Unicode numbers."""
    # ezdxf would add these in the order of a set.
    for name in sorted(doc.entitydb.dxf_types_in_use()):
        doc.classes.add_class(name)
    file = io.BytesIO()
    # A text stream that cannot be read from is the quicker to write to.
    doc.write(stream := io.TextIOWrapper(io.BufferedWriter(file), doc.output_encoding, "dxfreplace", newline=""))
    stream.flush()
    return file.getvalue()
