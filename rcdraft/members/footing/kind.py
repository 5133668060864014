"""What the rest of rcdraft knows of footings."""

from rcdraft.project.kinds import AXIAL_LOAD, Kind
from rcdraft.project.model import quantities as q
from rcdraft.project.model.columns import FootingTable

KIND = Kind(
    name="footing",
    table=FootingTable,
    form="base",
    rank=40,
    solver="rcdraft.members.column.solve.alone",  # its dowels are chosen with a column's bars
    ifc=("IfcFooting", "PAD_FOOTING"),
    ifc_by_type={
        "combined": ("IfcFooting", "STRIP_FOOTING"),
        "strap": ("IfcFooting", "FOOTING_BEAM"),
        "strip": ("IfcFooting", "STRIP_FOOTING"),
        "mat": ("IfcSlab", "BASESLAB"),
    },
    main_view=r": PLAN$|^STRIP FOOTING .*: SECTION$",
    placed_by=("at", "on", "over"),
    usual={"thickness": (q.LENGTH, "150 mm", "2.5 m"), "dead": AXIAL_LOAD, "live": AXIAL_LOAD},
    compared_values=(("Bx", "side in x", "length"), ("By", "side in y", "length"), ("h", "thickness", "length")),
    compared_moments=(("", "Mu", "Mu"),),
)
