"""Wind, earthquake and walls, in the words of the codes and of drawings."""

import pytest
from pydantic import ValidationError

from rcdraft.project.model.lateral import SeismicTable, WindTable
from rcdraft.project.model.walls import WallTable

SITE = {"SDS": 0.35, "SD1": 0.15, "system": "ordinary frame"}


@pytest.mark.parametrize("speed", ["144 kmph", "144 km/hr", "40 m/sec", "89.48 mi/h"])
def test_speeds(speed):
    assert WindTable(speed=speed, exposure="B").speed == pytest.approx(40, abs=0.01)


@pytest.mark.parametrize(
    ("key", "written", "read"),
    [
        ("system", ["IMRF", "SMF"], ("intermediate frame", "special frame")),
        ("system", "Ordinary moment-resisting frame", ("ordinary frame",)),
        ("system", "special shear wall", ("special walls",)),
        ("risk_category", 3, "III"),
        ("SDS", "0.4 g", 0.4),
    ],
)
def test_an_earthquake(key, written, read):
    assert getattr(SeismicTable(**SITE | {key: written}), key) == read


@pytest.mark.parametrize("system", ["special", "intermediate shear walls"])
def test_a_system_that_could_be_two_or_is_none_is_refused(system):
    with pytest.raises(ValidationError, match="is not one of"):
        SeismicTable(**SITE | {"system": system})


def test_a_wall_as_its_drawing_calls_it_out():
    wall = WallTable(material="RC", on="A", vertical="Ø12 @ 200 mm E.F.", horizontal="Ø10 @ 250 mm, each face")
    assert (wall.material, wall.vertical.spacing, wall.horizontal.spacing) == ("concrete", 200, 250)
