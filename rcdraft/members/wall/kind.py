"""What the rest of rcdraft knows of concrete walls."""

from rcdraft.project.kinds import ELEVATION, Kind
from rcdraft.project.model import quantities as q
from rcdraft.project.model.walls import WallTable

KIND = Kind(
    name="wall",
    table=WallTable,
    form="upright",
    rank=35,
    solver="rcdraft.members.wall.solve",
    ifc=("IfcWall", "SHEAR"),
    main_view=ELEVATION,
    placed_by=("on",),
    rows_lie_apart=True,
    usual={"length": (q.LENGTH, "0.5 m", "40 m")},
    compared_values=(("Pu", "Pu", "force"), ("Mu", "Mu", "moment"), ("Vu", "Vu", "force"), ("Ast", "Ast", "area")),
)
