"""Slabs on columns, designed without the rest of their building."""

import rcdraft
from rcdraft.building.sizes import Sizer
from rcdraft.members.flat.actions.deck import DeckActions
from rcdraft.members.flat.problem.deck import Deck, decks_of
from rcdraft.structure.framing import frame_building


def on_columns(x=("2 @ 5 m",), y=("2 @ 5 m",), over="A1:C3", slab=None, between=None, **tables):
    return {
        "project": {"units": "SI", "braced": True},
        "materials": {"fc": "28 MPa", "fy": "420 MPa"},
        "grid": {"x": list(x), "y": list(y)} | ({"between": between} if between else {}),
        "level": [{"name": "Roof", "height": "3 m"}],
        "slab": [{"name": "S1", "over": over, "thickness": "200 mm", "dead": "2 kPa", "live": "3 kPa"} | (slab or {})],
        "column": [{"name": "C1", "at": over, "size": "400 x 400 mm"}],
    } | tables


def analysed(file):
    """The frame with its loads taken down, and the actions on its lowest deck."""
    for table in file["slab"]:
        for key in [key for key, value in table.items() if value is None]:
            del table[key]
    project = rcdraft.load(file)
    found = Sizer(project, frame_building(project.file)).analyse()
    storey = found.storeys[0]
    return found, DeckActions(Deck(project, storey, next(decks_of(project, storey.sized.floor))))
