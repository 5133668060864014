"""What the rest of rcdraft knows of slabs."""

from rcdraft.project.kinds import AT_FACES, Kind
from rcdraft.project.model import quantities as q
from rcdraft.project.model.slabs import SlabTable

_LOAD = (q.PRESSURE, "0.04 kPa", "75 kPa")
KIND = Kind(
    name="slab",
    table=SlabTable,
    form="surface",
    rank=10,
    solver="rcdraft.members.slab.solve.alone",
    ifc=("IfcSlab", "FLOOR"),
    main_view=r"^SLAB .*PLAN",
    placed_by=("over",),
    view_along=r": SECTION A-A(, ALONG A RIB)?(, PART \d+ OF \d+)?$",
    usual={
        "thickness": (q.LENGTH, "50 mm", "1.1 m"),
        "spans": (q.LENGTH, "0.6 m", "18 m"),
        "dead": _LOAD,
        "live": _LOAD,
        "partitions": _LOAD,
        "roof_live": _LOAD,
        "snow": _LOAD,
    },
    compared_values=(("h", "thickness", "length"), ("wu", "wu", "pressure")),
    compared_moments=AT_FACES,
)
