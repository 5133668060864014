"""How a project's loads are combined and reduced, in words for its sheets and its report."""

from __future__ import annotations

from collections.abc import Collection

from rcdraft.loads.combinations import SERVICE, STRENGTH, Kind, among, listed

_WORDS: dict[Kind, str] = {"L": "live load with any partitions", "Lr": "roof live load", "S": "snow"}


def combinations_used(kinds: Collection[Kind], on_soil: bool) -> str:
    soil = f" On the soil: {listed(among(SERVICE, kinds))} (ASCE 7 2.4)." * on_soil
    legend = ", ".join(f"{kind} is {words}" for kind, words in _WORDS.items() if kind in kinds)
    return f"{listed(among(STRENGTH, kinds))} (5.3.1).{soil}" + f" {legend}." * (len(kinds) > 1)


def reduction_used(kinds: Collection[Kind], is_reduced: bool) -> str:
    if not is_reduced:
        return "Live load is not reduced."
    roof = ", and an ordinary roof's live load by 4.8" * ("Lr" in kinds)
    return (
        f"For beams, columns and footings, the slabs' live load is reduced where ASCE 7 4.7 allows{roof}."
        " Slabs and walls take it in full. No other load is reduced."
    )
