"""How a project's loads are combined and reduced, in words for its sheets and its report."""

from __future__ import annotations

from collections.abc import Collection

from rcdraft.loads.combinations import SERVICE, STRENGTH, Kind, among, listed
from rcdraft.loads.lateral_combinations import LateralLoad, for_soil, for_strength
from rcdraft.loads.seismic_basis import SeismicBasis

_WORDS: dict[Kind, str] = {"L": "live load with any partitions", "Lr": "roof live load", "S": "snow"}


def combinations_used(
    kinds: Collection[Kind], on_soil: bool, wind: bool = False, quake: SeismicBasis | None = None
) -> str:
    soil = f" On the soil: {listed(among(SERVICE, kinds))} (ASCE 7 2.4)." * on_soil
    legend = ", ".join(f"{kind} is {words}" for kind, words in _WORDS.items() if kind in kinds)
    lateral = _with_lateral(kinds, wind, quake, on_soil)
    return f"{listed(among(STRENGTH, kinds))} (5.3.1).{soil}{lateral}" + f" {legend}." * (len(kinds) > 1)


def _with_lateral(kinds: Collection[Kind], wind: bool, quake: SeismicBasis | None, on_soil: bool) -> str:
    """Sentences to follow those of gravity, if there is wind or an earthquake."""
    loads = {"With wind W": LateralLoad("W", "")} if wind else {}
    if quake:
        own = LateralLoad("E", "", vertical=quake.vertical, by_ubc=quake.code == "UBC-97")
        loads["With earthquake E, which includes its redundancy factor"] = own
    return "".join(
        f" {words}: {listed(for_strength(load, kinds))}." + f" On the soil: {listed(for_soil(load, kinds))}." * on_soil
        for words, load in loads.items()
    )


def reduction_used(kinds: Collection[Kind], is_reduced: bool) -> str:
    if not is_reduced:
        return "Live load is not reduced."
    roof = ", and an ordinary roof's live load by 4.8" * ("Lr" in kinds)
    return (
        f"For beams, columns and footings, the slabs' live load is reduced where ASCE 7 4.7 allows{roof}."
        " Slabs and walls take it in full. No other load is reduced."
    )
