"""Project files of any size, for the benchmarks of scale. The same arguments give the same file."""

from __future__ import annotations

import random
import string
from pathlib import Path


def beams(count: int) -> str:
    """Beams that stand alone, no two alike. One, two and three spans take turns, so that any count has the same mix."""
    rng = random.Random(1)
    tables = ['format = 1\n[project]\nname = "Beams"\nunits = "SI"\n[materials]\nfc = "28 MPa"\nfy = "420 MPa"\n']
    for index in range(count):
        spans = ", ".join(f'"{rng.randrange(5000, 7000, 10)} mm"' for _ in range(1 + index % 3))
        tables.append(
            f'[[beam]]\nname = "B{index + 1}"\nwidth = "350 mm"\ndepth = "600 mm"\nspans = [{spans}]\n'
            f'supports = {{ kind = "wall", width = "400 mm" }}\n'
            f'dead = "{rng.uniform(15, 25):.2f} kN/m"\nlive = "{rng.uniform(8, 15):.2f} kN/m"\n'
        )
    return "".join(tables)


def city_house(load: float) -> str:
    """Two storeys in the wind. The beam at its bathroom has that dead load of its own, in kN/m."""
    text = Path(__file__).with_name("city-house.toml").read_text("utf-8")
    return text.replace('name = "TB"\n', f'name = "TB"\ndead = "{load} kN/m"\n')


def tower(levels: int, bays: tuple[int, int]) -> str:
    """No two bays along one axis are equal. Beams, columns and footings are left for rcdraft to size."""
    x, y = (
        ", ".join(f'"{length} mm"' for length in random.Random(seed).sample(range(5000, 6500, 50), count))
        for seed, count in enumerate(bays, 1)
    )
    letter, number = string.ascii_uppercase[bays[1]], bays[0] + 1
    return (
        'format = 1\n[project]\nname = "Tower"\nunits = "SI"\n[materials]\nfc = "35 MPa"\nfy = "420 MPa"\n'
        f'[soil]\nbearing = "600 kPa"\ndepth = "2.5 m"\n[grid]\nx = [{x}]\ny = [{y}]\n'
        + "".join(f'[[level]]\nname = "L{level + 1}"\nheight = "3.3 m"\n' for level in range(levels))
        + f'[[slab]]\nname = "S"\nover = "A1:{letter}{number}"\nthickness = "170 mm"\nlive = "2.4 kPa"\n'
        f'[[beam]]\nname = "B"\non = ["A:{letter}", "1:{number}"]\n'
        f'[[column]]\nname = "C"\nat = "A1:{letter}{number}"\n'
    )
