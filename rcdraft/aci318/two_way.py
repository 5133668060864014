"""Two-way panels on stiff supports: the coefficients of ACI 318-63 (method 3), and the limits of chapter 8."""

from __future__ import annotations

import csv
from functools import cache
from importlib import resources
from typing import Literal

import numpy as np

from rcdraft.aci318.code import Code, Materials
from rcdraft.aci318.shear import size_effect

# a is the short span and b the long one. Wa is the share of the load that the long edges carry.
Table = Literal["Ca_neg", "Cb_neg", "Ca_dl", "Cb_dl", "Ca_ll", "Cb_ll", "Wa"]
_CASES = {(0, 0): 1, (2, 2): 2, (0, 2): 3, (1, 1): 4, (2, 0): 5, (1, 0): 6, (0, 1): 7, (1, 2): 8, (2, 1): 9}
STIFF_BEAMS = 2.0  # alpha_fm
STIFF_DEPTH = 3.0  # slab thicknesses


def case_of(continuous_long_edges: int, continuous_short_edges: int) -> int:
    return _CASES[continuous_long_edges, continuous_short_edges]


@cache
def _tables() -> dict[str, np.ndarray]:
    """Each has a row for each m, which is its first column."""
    _, *rows = csv.reader(
        (resources.files("rcdraft.aci318") / "two_way_coefficients.csv").read_text("ascii").splitlines()
    )
    return {name: np.array([row[1:] for row in rows if row[0] == name], float) for name in {row[0] for row in rows}}


def coefficient(table: Table, case: int, m: float) -> float:
    """Interpolated in m = la / lb."""
    values = _tables()[table]
    return float(np.interp(m, values[:, 0], values[:, case]))


def least_thickness(m: Materials, ln: float, beta: float, alpha_fm: float) -> float:
    """Table 8.3.1.2, for the long clear span. At alpha_fm = 0.2 it meets Table 8.3.1.1 for interior panels."""
    length = ln * (0.8 + m.fy / m.code.stress(200000, 1400))
    if alpha_fm > STIFF_BEAMS:
        return max(length / (36 + 9 * beta), m.code.length(3.5, 90))
    return max(length / (36 + 5 * beta * max(0.0, alpha_fm - 0.2)), m.code.length(5, 125))


def punching_stress(m: Materials, beta: float, sides: int, d: float, bo: float) -> float:
    """Table 22.6.5.2: vc in a slab, on a perimeter with four, three or two sides (22.6.5.3)."""
    root = m.code.capped_root
    by_shape = min(root(m.fc, 4, 0.33), root(m.fc, 2 + 4 / beta, 0.17 + 0.33 / beta))
    return size_effect(m, d) * min(by_shape, (2 + 10 * sides * d / bo) * root(m.fc, 1, 0.083))


def reach_of_openings(code: Code, h: float) -> float:
    """22.6.4.3: how near to a load an opening must be to take a part of its perimeter."""
    return (4 if code.since_2019 else 10) * h
