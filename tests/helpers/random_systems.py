"""Small random buildings under wind and earthquake, in every system and with every kind of member."""

import random

from random_beams import length

SYSTEMS = (
    "wind", "ordinary frame", "intermediate frame", "special frame", "ordinary walls", "special walls", "flat slab",
)  # fmt: skip
_SHAKING = {  # SDS and SD1, in the categories that allow the system
    "ordinary frame": [(0.2, 0.08), (0.3, 0.12)],
    "intermediate frame": [(0.3, 0.12), (0.45, 0.18)],
    "special frame": [(0.6, 0.3), (1.0, 0.5)],
    "ordinary walls": [(0.3, 0.12), (0.45, 0.18)],
    "special walls": [(0.6, 0.3), (1.0, 0.5)],
}


def _line(j):
    return chr(ord("A") + j)


def _lateral_loads(rng, system):
    tables = {}
    if system == "flat slab":
        system = rng.choice(["wind", "intermediate frame"])
    if system == "wind" or rng.random() < 0.3:
        tables["wind"] = {"speed": f"{rng.choice([40, 50, 60])} m/s", "exposure": rng.choice("BC")}
    if system != "wind":
        SDS, SD1 = rng.choice(_SHAKING[system])
        tables["seismic"] = {"SDS": SDS, "SD1": SD1, "S1": round(0.9 * SD1, 3), "system": system}
    return tables


def _walls(rng, nx, ny):
    """One bay long, on each side."""
    i, j = rng.randrange(nx), rng.randrange(ny)
    on = [f"{side}{i + 1}:{side}{i + 2}" for side in ("A", _line(ny))]
    on += [f"{_line(j)}{side}:{_line(j + 1)}{side}" for side in (1, nx + 1)]
    return [{"name": "W", "material": "concrete", "on": on}]


def _add_balcony(rng, us, project, nx):
    project["grid"].setdefault("between", {})["A.1"] = "-" + length(rng, us, 1000, 1800, 100)
    project["slab"].append({"name": "Balcony", "over": f"A.1/1:A{nx + 1}", "dead": "1 kPa", "live": "3 kPa"})


def _add_stair(us, project, nx):
    """In a narrow bay of its own, at the end of the first row."""
    project["grid"]["x"].append("9 ft" if us else "2.7 m")
    well = f"A{nx + 1}:B{nx + 2}"
    for kind, key in (("beam", "on"), ("column", "at")):
        project[kind][0][key].append(well)
    project["stair"] = [{"name": "St", "over": well, "dead": "1 kPa"}]


def _add_foundation(rng, project, whole, has_walls):
    kind = rng.choice(["pads", "pads", "ground beams", "boundary", "mat"])
    if kind == "mat":
        project["footing"] = [{"name": "M", "over": whole}]
    elif kind == "ground beams":
        project["beam"] = [*project.get("beam", []), {"name": "GB", "on": [whole], "ground": True}]
    elif kind == "boundary" and not has_walls:
        project["soil"]["boundary"] = {"-x": "450 mm"}


def random_system(seed):
    """The seeds take the systems in turn. Every size is free."""
    rng, system = random.Random(seed), SYSTEMS[seed % len(SYSTEMS)]
    us, levels = rng.random() < 0.5, ["First", "Second", "Roof"][-rng.choice([1, 2, 2, 3]) :]
    has_walls = system.endswith("walls")
    has_beams = system != "flat slab" and not (has_walls and rng.random() < 0.25)
    nx, ny = rng.randint(1 + has_walls, 3), rng.randint(1 + has_walls, 2)
    whole = f"A1:{_line(ny)}{nx + 1}"
    loads = {"dead": f"{rng.choice([1, 2, 3])} kPa", "live": f"{rng.choice([2, 2.5, 4])} kPa"}
    project = {
        "project": {"units": "US" if us else "SI", "code": rng.choice(["ACI 318-19", "ACI 318-19", "ACI 318-14"])},
        "materials": {
            "fc": rng.choice(["4 ksi", "5 ksi"] if us else ["25 MPa", "30 MPa"]),
            "fy": "60 ksi" if us else "420 MPa",
        },
        "soil": {"bearing": f"{rng.choice([150, 200, 300])} kPa", "depth": "1.8 m"},
        **_lateral_loads(rng, system),
        "grid": {axis: [length(rng, us, 4000, 6500, 100) for _ in range(n)] for axis, n in (("x", nx), ("y", ny))},
        "level": [{"name": name, "height": length(rng, us, 3000, 3600, 100)} for name in levels],
        "slab": [{"name": "S", "over": whole, **loads}],
        "column": [{"name": "C", "at": [whole]}],
    }
    if has_walls:
        project["wall"] = _walls(rng, nx, ny)
    if has_beams:
        project["beam"] = [{"name": "B", "on": [whole]}]
        if rng.random() < 0.25:
            project["column"][0]["flush"] = "outside"
        if rng.random() < 0.25:
            _add_balcony(rng, us, project, nx)
        if rng.random() < 0.25:
            _add_stair(us, project, nx)
    else:
        project["slab"][0] |= rng.choice([{}, {"edge": "400 mm"}, {"drops": True}, {"punching": "stirrups"}])
    if rng.random() < 0.25:
        project["opening"] = [{"at": "A1", "offset": ["2 m", "2 m"], "size": "600 x 800 mm"}]
    _add_foundation(rng, project, f"A1:{_line(ny)}{len(project['grid']['x']) + 1}", has_walls)
    return project
