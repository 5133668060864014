"""Which part of chapter 18 a member is detailed to."""

from __future__ import annotations

from typing import Literal

# "gravity" is 18.14: no part of the system, in a building of category D to F.
SeismicClass = Literal["none", "ordinary", "intermediate", "special", "gravity"]

_BY_DEMAND: tuple[SeismicClass, ...] = ("none", "ordinary", "intermediate", "gravity", "special")


def strictest(*classes: SeismicClass) -> SeismicClass:
    """That of a member which belongs to several frames, as a column does to one along each axis."""
    return max(classes, key=_BY_DEMAND.index, default="none")
