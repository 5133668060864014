"""The lateral study of a building, without designing its members."""

from buildings import BEAM, COLUMN, SLAB, building

import rcdraft
from rcdraft.building.lateral.checks import checks_of, notices_of
from rcdraft.building.sizes import Sizer
from rcdraft.structure.framing import frame_building

STRONG = {"SDS": 1.0, "SD1": 0.5, "S1": 0.45, "system": "special frame"}
MILD = {"SDS": 0.25, "SD1": 0.1, "system": "ordinary frame"}
WIND = {"speed": "45 m/s", "exposure": "C"}


def sizer_of(project):
    loaded = rcdraft.load(project)
    return Sizer(loaded, frame_building(loaded.file))


def study_of(project):
    return sizer_of(project).analyse().study


def framed(bays=(2, 2), storeys=3, beam=BEAM, column=COLUMN, **tables):
    """Bays of 5 m and storeys of 3 m, with a column at every point and a beam on every line."""
    whole = f"A1:{'ABCDEFG'[bays[1]]}{bays[0] + 1}"
    members = {"slab": [SLAB | {"over": whole}], "beam": [beam | {"on": whole}], "column": [column | {"at": whole}]}
    return building(["5 m"] * bays[0], ["5 m"] * bays[1], [f"L{n + 1}" for n in range(storeys)], **members | tables)


def failed(study):
    return {check.id for _, check in checks_of(study) if not check.ok}


def warnings(study):
    return {notice.id: notice.message for notice in notices_of(study)}
