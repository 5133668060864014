"""Free sizes grow against a twist or a soft storey only where that helps."""

from rcdraft import load
from rcdraft.building.lateral.seismic.limits import barred
from rcdraft.building.sizes import Sizer
from rcdraft.structure.framing.floors import frame_building


def settled(x, y, heights, **more):
    whole = f"A1:B{len(x) + 1}"
    project = load(
        {
            "project": {"units": "SI"},
            "materials": {"fc": "28 MPa", "fy": "420 MPa"},
            "seismic": {"SDS": 1.0, "SD1": 0.5, "S1": 0.4, "system": "special frame"},
            "grid": {"x": x, "y": [y]},
            "level": [{"name": f"L{n}", "height": height} for n, height in enumerate(heights, 1)],
            "slab": [{"name": "S", "over": whole, "dead": "2.5 kPa", "live": "2 kPa"}],
            "beam": [{"name": "B", "on": whole, "dead": "8 kN/m"}],
            "column": [{"name": "C", "at": whole}],
            **more,
        }
    )
    sizer = Sizer(project, frame_building(project.file))
    study = sizer.settle().study
    assert not list(barred(study.quake, study.response))
    return sizer


def test_a_twist_is_mended_by_the_outer_frames_alone():
    sizer = settled(["6 m", "2.6 m", "5 m"], "4.5 m", ["3.2 m"] * 3)
    outer, inner = (
        max(h for run, (_, h) in sizer.beams.items() if run.axis == 1 and run.line in lines)
        for lines in ((0, 3), (1, 2))
    )
    assert inner <= outer <= 650


def test_a_storey_that_is_soft_on_its_footings_grows_by_itself():
    sizer = settled(["6.4 m"], "6.1 m", ["3.5 m", "3.1 m", "3.3 m"], soil={"bearing": "300 kPa", "depth": "1.6 m"})
    assert sizer.columns[1, (0, 0)] < sizer.columns[0, (0, 0)] <= (800, 800)
    first, second = (max(h for run, (_, h) in sizer.beams.items() if run.level == level) for level in (0, 1))
    assert second < first < 3500 / 4 - 50  # short of the deepest that it could be
