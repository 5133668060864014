"""The shear strength of a joint between beams and a column."""

from __future__ import annotations

from rcdraft.aci318.code import Materials

PHI_JOINT, PHI_SPECIAL_JOINT = 0.75, 0.85  # 21.2.1(b), 21.2.4.4
CONFINING_SHARE = 0.75  # 15.2.8: of a column's face, that a beam must cover to confine it
# In psi and in MPa, by the number of conditions that are met.
_OF_CHAPTER_15 = (12, 1.0), (15, 1.25), (20, 1.7), (24, 2.0)
_OF_CHAPTER_18 = (8, 0.67), (12, 1.0), (15, 1.25), (20, 1.7)


def effective_width(depth: float, beam: float, around: float) -> float:
    """15.4.2.4: `depth` is the column's along the beam, and `around` its width that lies evenly about the beam."""
    return min(beam + depth, around)


def effective_area(depth: float, beam: float, around: float) -> float:
    """15.4.2.4: Aj."""
    return depth * effective_width(depth, beam, around)


def extension_confines(extension: float, depth: float) -> bool:
    """15.2.6: a column that stands its own depth above a joint counts as one that continues."""
    return extension >= depth - 1e-6


def coefficients(conditions_met: int, seismic: bool) -> tuple[float, float]:
    """Table 15.4.2.3, or Table 18.8.4.3 if `seismic`: on the root of f'c, in psi and in MPa.

    The conditions are that the column continues, that the beam continues, and that two beams confine the joint's sides.
    """
    return (_OF_CHAPTER_18 if seismic else _OF_CHAPTER_15)[conditions_met]


def as_conditions_in_2014(along: int, across: int) -> int:
    """Table 18.8.4.1 of 318-14 has three of the same strengths, by the faces that beams confine each way."""
    return 3 if along + across == 4 else 2 if 2 in (along, across) else 1


def joint_strength(m: Materials, Aj: float, conditions_met: int, seismic: bool) -> float:
    """15.4.2.3, 18.8.4.3: Vn."""
    return m.code.root(m.fc, *coefficients(conditions_met, seismic)) * Aj


def joint_shear(tension: float, moment: float, storey: float | None) -> float:
    """15.4.1.1: the beams' bars pull, less the shear of the column above, if there is one."""
    return tension - (moment / storey if storey else 0.0)
