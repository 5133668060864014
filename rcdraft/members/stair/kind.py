"""What the rest of rcdraft knows of stairs."""

from rcdraft.project.kinds import AT_FACES, Kind
from rcdraft.project.model import quantities as q
from rcdraft.project.model.stairs import StairTable

_LOAD = (q.PRESSURE, "0.04 kPa", "25 kPa")
KIND = Kind(
    name="stair",
    table=StairTable,
    form="surface",
    rank=15,
    solver="rcdraft.members.stair.solve",
    ifc=("IfcStairFlight", "STRAIGHT"),
    main_view=r"^FLIGHT .*SECTION",
    placed_by=("over",),
    view_along=r"^FLIGHT .*SECTION",
    usual={"dead": _LOAD, "live": _LOAD},
    compared_values=(("h", "waist", "length"), ("wu", "wu", "pressure")),
    compared_moments=AT_FACES,
)
