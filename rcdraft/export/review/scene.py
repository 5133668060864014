"""The cages for cage.js: each distinct one once, where its copies stand, and the joints between them."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from rcdraft.cage.model import Array, Solid
from rcdraft.project.kinds import Form, kinds
from rcdraft.report import Member

_TOUCHING = 2.0
_SAME_JOINT = np.array([[500.0], [500.0], [1700.0]])  # between the centres of two contacts, in x, y and z
_LONGEST_JOINT = 2500.0
_AROUND_A_JOINT = 800.0


@dataclass
class _Joint:
    """`box` is the lowest and the highest corner of where its members touch."""

    box: Array
    members: list[Member]


def _form(member: Member) -> Form:
    return kinds()[member.kind].form


def _listed(values: ArrayLike) -> object:
    return (np.asarray(values, float).round(1) + 0.0).tolist()


def _box(solids: Sequence[Solid]) -> Array:
    extents = np.array([[solid.extent(axis) for axis in range(3)] for solid in solids] or [[(0.0, 0.0)] * 3])
    return np.array([extents[:, :, 0].min(axis=0), extents[:, :, 1].max(axis=0)])


def _shape(member: Member, origin: Array) -> dict[str, object]:
    solids = [
        {
            "outline": _listed(np.array(solid.outline) - origin[:2]),
            "z": _listed(np.array(solid.z) - origin[2]),
            "own": solid.own and solid.material == "concrete",
        }
        | ({"slopes": np.round(solid.slopes, 5).tolist()} if solid.slopes else {})
        for solid in member.cage.solids
    ]
    bars = [
        {
            "mark": bars.mark,
            "role": bars.role,
            "diameter": round(bars.size.diameter, 1),
            "line": _listed(bars.line - origin),
            "offsets": _listed(bars.offsets),
        }
        for bars in member.cage.bars
    ]
    return {"solids": solids, "bars": bars}


def _likeness(member: Member, origin: Array) -> object:
    """Equal for members of one shape, and far quicker to make than that is."""
    cage = member.cage
    points = [point for bars in cage.bars for point in bars.path]
    points += [(x, y, z) for solid in cage.solids for x, y in solid.outline for z in solid.z]
    return (
        tuple((bars.mark, bars.role, bars.size, bars.bend_diameters, bars.offsets) for bars in cage.bars),
        tuple((solid.own, solid.material, solid.slopes, len(solid.outline)) for solid in cage.solids),
        ((np.reshape(points, (-1, 3)) - origin).round(2) + 0.0).tobytes(),
    )


def _bodies(members: Sequence[Member]) -> Iterator[tuple[Member, list[Solid]]]:
    """Each member's concrete, and each support of a lone beam. Slabs touch everything, and are left out."""
    for member in members:
        if _form(member) == "surface":
            continue
        if concrete := [solid for solid in member.cage.solids if solid.own and solid.material == "concrete"]:
            yield member, concrete
        if _form(member) == "span" and not member.at:
            yield from ((member, [solid]) for solid in member.cage.solids if not solid.own)


def _contacts(members: Sequence[Member]) -> Iterator[tuple[Array, Member, Member]]:
    """Where two members touch, or a lone beam meets a support."""
    owners = list(_bodies(members))
    lows, highs = np.array([_box(solids) for _, solids in owners]).reshape(-1, 2, 3).transpose(1, 2, 0).copy()
    for index, (member, _) in enumerate(owners):
        low = np.maximum(lows[:, index, None], lows[:, index + 1 :])
        high = np.minimum(highs[:, index, None], highs[:, index + 1 :])
        size = high - low
        for other in np.flatnonzero((size > -_TOUCHING).all(axis=0) & (size[:2] < _LONGEST_JOINT).all(axis=0)):
            yield np.array([low[:, other], high[:, other]]), member, owners[index + 1 + other][0]


def _joints(members: Sequence[Member]) -> list[_Joint]:
    joints, centres = list[_Joint](), np.empty((3, 0))
    for box, *pair in _contacts(members):
        centre = (box[0] + box[1])[:, None] / 2
        near = np.flatnonzero((np.abs(centres - centre) < _SAME_JOINT).all(axis=0))
        if len(near):
            joint = joints[near[0]]
            joint.box = np.array([np.minimum(joint.box[0], box[0]), np.maximum(joint.box[1], box[1])])
            joint.members += pair
        else:
            joints.append(_Joint(box, pair))
            centres = np.hstack([centres, centre])
    return joints


def _labels(joints: Sequence[_Joint]) -> Iterator[str]:
    supports: dict[str, int] = {}
    for joint in joints:
        names = " + ".join(dict.fromkeys(member.name for member in joint.members))
        points = [member.at for member in joint.members if _form(member) in ("upright", "base") and member.at]
        beams = [member for member in joint.members if _form(member) == "span" and member.at]
        if len({member.id for member in joint.members}) == 1:
            supports[names] = supports.get(names, 0) + 1
            yield f"{names}, support {supports[names]}"
            continue
        place = points[0] if points else " and ".join(dict.fromkeys(str(member.at) for member in beams))
        on_footing = any(_form(member) == "base" for member in joint.members)
        level = "foundation" if on_footing else (beams or joint.members)[0].level
        yield f"{place}, {level}: {names}" if place else names


def scene_of(members: Sequence[Member]) -> dict[str, object]:
    shapes: dict[str, int] = {}
    copies, known = [], dict[object, int]()
    for member in members:
        box = _box(member.cage.solids)
        if (key := _likeness(member, box[0])) not in known:
            known[key] = shapes.setdefault(json.dumps(_shape(member, box[0])), len(shapes))
        copies.append({"id": member.id, "kind": member.kind, "shape": known[key], "box": _listed(box)})
    joints, margin = _joints(members), np.array([[-_AROUND_A_JOINT], [_AROUND_A_JOINT]])
    listed = [
        {"label": label, "box": _listed(joint.box + margin), "members": sorted({m.id for m in joint.members})}
        for joint, label in zip(joints, _labels(joints), strict=True)
    ]
    return {"shapes": list(map(json.loads, shapes)), "members": copies, "joints": listed}
