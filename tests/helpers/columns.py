"""Projects and stacks for the tests of columns and footings."""

import rcdraft
from rcdraft.members.column.problem import Stack, Storey
from rcdraft.members.column.solve.stack import solve_stack, storey_member
from rcdraft.members.column.views.schedule import ColumnSchedule
from rcdraft.members.common.assembly import Assembly
from rcdraft.members.footing.problem.loads import Forces, gravity_loads
from rcdraft.members.footing.problem.table import footing_problem
from rcdraft.members.footing.solve.member import footing_member
from rcdraft.pipeline.result import Result
from rcdraft.structure.load_case import LoadCase
from rcdraft.structure.profile import Profile

COLUMN = {"name": "C", "size": "400 x 400 mm", "height": "3 m", "dead": "600 kN", "live": "300 kN"}
FOOTING = {"name": "F", "under": "C"}


def project(columns=(COLUMN,), footings=(FOOTING,), units="SI", fc="28 MPa", code="ACI 318-19", bearing="200 kPa"):
    return {
        "project": {"units": units, "code": code},
        "materials": {"fc": fc, "fy": "420 MPa" if units == "SI" else "60 ksi"},
        "soil": {"bearing": bearing, "depth": "1.6 m"},
        "column": list(columns),
        "footing": list(footings),
    }


def solved_stack(sizes, forces, joint=550.0, **settings):
    """`forces` are Pu and the moment about x for each storey, from the lowest up; half of it acts about y."""
    loaded = rcdraft.load(project(**settings))
    storeys = tuple(
        Storey(
            f"C{i + 1}", 3500.0 * i, 3500.0 * (i + 1), (LoadCase(Pu, (M, -M * bool(i)), (M / 2, -M / 2 * bool(i))),),
            joint, profile=size and Profile(size),
        )
        for i, (size, (Pu, M)) in enumerate(zip(sizes, forces, strict=True))
    )  # fmt: skip
    stack = Stack.of(loaded, loaded.file.column[0], "C", storeys, 50.0)
    service = gravity_loads(Forces(forces[0][0] / 2), Forces(forces[0][0] / 4))
    return loaded, solve_stack(stack, footing_problem(loaded, loaded.file.footing[0], "F", service))


def result_of(loaded, solved):
    storeys = solved.stack.storeys
    members = (*(storey_member(solved, i) for i in range(len(storeys))), footing_member(solved.footing))
    drawable = solved.drawable("8 thus, at A2, A3")
    schedule = ColumnSchedule((drawable,), tuple((f"Level {i + 1}", one.top) for i, one in enumerate(storeys)))
    return Result(loaded, members, (), (Assembly(members, (drawable, *solved.footing_drawables("8 thus"), schedule)),))
