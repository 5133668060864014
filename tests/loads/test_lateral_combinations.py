"""The combinations with wind and earthquake, against ASCE 7 2.3 and 2.4 and UBC-97 1612 as they are printed."""

from rcdraft.loads.lateral_combinations import LateralLoad, for_soil, for_strength

WIND = LateralLoad("W", "Wx")
QUAKE = LateralLoad("E", "Ex", rho=1.3, omega0=3.0, vertical=0.2)  # SDS is 1


def names(combinations):
    return [one.name for one in combinations]


def test_wind_leads_or_follows_the_roofs_load():
    assert names(for_strength(WIND, ["L", "S"])) == ["1.2D + W + L + 0.5S", "1.2D + 0.5W + 1.6S", "0.9D + W"]
    assert names(for_strength(WIND, ["L"])) == ["1.2D + W + L", "0.9D + W"]
    assert names(for_soil(WIND, ["L"])) == ["D + 0.6W", "D + 0.45W + 0.75L", "0.6D + 0.6W"]


def test_an_earthquake_has_its_redundancy_and_its_vertical_effect():
    assert names(for_strength(QUAKE, ["L", "Lr", "S"])) == ["1.4D + 1.3E + L + 0.2S", "0.7D + 1.3E"]
    assert names(for_strength(QUAKE, ["L"], overstrength=True)) == ["1.4D + 3E + L", "0.7D + 3E"]
    assert names(for_soil(QUAKE, ["L"])) == ["1.14D + 0.91E", "1.105D + 0.6825E + 0.75L", "0.6D + 0.91E"]


def test_ubc_97_divides_the_earthquake_for_the_soil():
    quake = LateralLoad("E", "Ex", vertical=0.3, by_ubc=True)
    assert names(for_soil(quake, ["L"])) == ["D + 0.7143E", "D + 0.5357E + 0.75L", "0.9D + 0.7143E"]
    assert names(for_strength(quake, ["L"])) == ["1.5D + E + L", "0.6D + E"]
