"""Cover by exposure, against Table 20.5.1.3.1."""

from dataclasses import replace

import pytest

import rcdraft
from rcdraft.drafting.sheets.notes import general_notes
from rcdraft.members.common import fixing

WALL = {"kind": "wall", "width": "500 mm"}
MEMBERS = {
    "beam": {"spans": ["4 m"], "supports": WALL, "width": "300 mm", "depth": "500 mm", "live": "15 kN/m"},
    "slab": {"spans": ["3 m"], "supports": WALL, "length": "4 m", "thickness": "200 mm", "live": "2 kPa"},
    "column": {"height": "3 m", "size": "400 x 400 mm", "dead": "500 kN"},
}


def project(kind, materials=(), **keys):
    return {
        "project": {"units": "SI"},
        "materials": {"fc": "28 MPa", "fy": "420 MPa", **dict(materials)},
        kind: [{"name": "M1", **MEMBERS.get(kind, {}), **keys}],
    }


def check(result, name):
    return next(one for one in result.checks if one.id == name)


@pytest.mark.parametrize(
    ("kind", "keys", "cover"),
    [
        ("beam", {"exposure": "weather"}, 50),
        ("beam", {"exposure": "weather", "bar": "Ø16"}, 40),
        ("beam", {"exposure": "earth"}, 75),
        ("column", {"exposure": "weather"}, 50),
        ("slab", {"exposure": "weather"}, 40),
        ("slab", {"exposure": "weather", "bar": "Ø20"}, 50),
        ("slab", {"exposure": "interior"}, 20),
    ],
)
def test_the_cover_follows_exposure_and_bar_size(kind, keys, cover):
    result = rcdraft.build(project(kind, {"exposure": "earth"}, **keys))
    assert result.ok
    assert check(result, "least-cover").capacity == cover
    assert check(result, "cover").capacity >= min(cover, 40)


def test_the_projects_exposure_holds_a_given_cover_and_is_noted():
    result = rcdraft.build(project("slab", {"exposure": "weather"}, cover="25 mm"))
    assert [(one.id, one.demand) for one in result.checks if not one.ok] == [("least-cover", 40)]
    assert any(note.startswith("Exposed to weather or ground: M1.") for note in general_notes(result.project, (), ()))


def test_a_large_bar_is_measured_against_its_own_cover():
    result = rcdraft.build(project("slab", cover="40 mm", bottom="Ø20 @ 300 mm"))
    cage, indoors = result.members[0].cage, result.project.materials()

    def measured(m):
        found = fixing.fixing_checks(
            cage, m.units, lambda b: fixing.needed_cover(m, 40, b), 12e3, lambda _: ("", 0), ""
        )
        return next(one for one in found if one.id == "cover")

    assert measured(indoors).ok
    outdoors = measured(replace(indoors, exposure="weather"))
    assert (outdoors.ok, outdoors.demand) == (False, 50)


def test_a_footing_is_always_cast_against_the_ground():
    with pytest.raises(rcdraft.InputError, match="earth"):
        rcdraft.load(project("footing", exposure="interior"))
