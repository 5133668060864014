"""Two-way shear at the heads of a slab's columns."""

from rcdraft.members.head.actions import concrete_ratio as concrete_ratio
from rcdraft.members.head.solve import SolvedHead as SolvedHead
from rcdraft.members.head.solve import solve_head as solve_head
