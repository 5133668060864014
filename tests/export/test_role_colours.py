"""The review page's 3D view draws no bars at all if one role has no colour."""

import re
from typing import get_args

from inspection import ROOT

from rcdraft.cage.model import Role


def test_every_role_has_a_colour():
    script = (ROOT / "rcdraft" / "export" / "review" / "static" / "cage.js").read_text("utf-8")
    colours = re.search(r"ROLE_COLOURS = \{(.*?)\};", script, re.S)[1]
    assert set(re.findall(r"(\w+): \[", colours)) == set(get_args(Role))
