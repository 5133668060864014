"""The values at each span and support of a line, for the results."""

from __future__ import annotations

from collections.abc import Mapping

from rcdraft.cage.model import Array
from rcdraft.members.flexural.checks import bending, shear_strength
from rcdraft.members.flexural.checks.steel import Steel
from rcdraft.structure.line import Face


def sections_of(
    steel: Steel, phiMn: Mapping[Face, Array], shears: Mapping[str, shear_strength.SpanShear]
) -> dict[str, dict[str, float]]:
    """The values at each span and support."""
    line, sections = steel.beam.line, {}
    for name, face, Mu, x in bending.critical_sections(steel):
        sections[name] = bending.section_values(steel, face, Mu, x, phiMn[face])
    for support in line.supports:
        sides = [(shears[span.name], side - 1) for side, span in enumerate(line.beside(support)) if span]
        Vu, phiVc, d = max((float(found.Vu[gap]), float(found.phiVc[gap]), found.d) for found, gap in sides)
        Mu_centre, V_centre = steel.envelope.at_centre(support)
        sections[support.name] |= {"Mu_centre": Mu_centre, "V_centre": V_centre, "Vu": Vu, "phiVc": phiVc}
        sections[support.name]["d_shear"] = d
    return sections
