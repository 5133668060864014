"""The steel that has been fixed on one floor so far, for finding what lies in the next member's way."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from rcdraft.cage.bends import Point
from rcdraft.cage.contact import all_pieces, boxes_of
from rcdraft.cage.model import Array, BarSet, Placement

_BEYOND_THE_BOX = 100.0


class PlacedSteel:
    def __init__(self) -> None:
        self._assemblies: list[
            tuple[Array, Array, Array, Array]
        ] = []  # pieces, radii, and two corners of each one's box
        self._boxes: list[Array] = []  # two corners of the box round each assembly

    def add(self, sets: Sequence[BarSet]) -> None:
        """In the project's frame."""
        pieces, radii = all_pieces(sets)
        if len(pieces):
            low, high = boxes_of(pieces, radii)
            self._assemblies.append((pieces, radii, low, high))
            self._boxes.append(np.array([low.min(axis=1), high.max(axis=1)]))

    def within(self, frame: Placement, low: Point, high: Point) -> Array:
        """What enters a box of a member's own frame, in that frame. A row is a piece's two ends and its radius."""
        corners = np.array([frame.point(low), frame.point(high)])
        least, most, rows = corners.min(axis=0), corners.max(axis=0), [np.zeros((0, 7))]
        boxes = np.reshape(self._boxes, (-1, 2, 3))
        for index in np.flatnonzero(((boxes[:, 0] < most) & (boxes[:, 1] > least)).all(axis=1)):
            pieces, radii, piece_low, piece_high = self._assemblies[index]
            near = np.flatnonzero(((piece_low < most[:, None]) & (piece_high > least[:, None])).all(axis=0))
            own = pieces[near] - frame.shift
            if frame.turned:
                own = own[..., [1, 0, 2]] * (1, -1, 1)
            # A piece along an axis is cut to the box, so that equal joints give equal rows.
            along_axis = ((np.abs(own[:, 1] - own[:, 0]) > 1e-6).sum(axis=1) == 1)[:, None, None]
            cut = own.clip(np.array(low) - _BEYOND_THE_BOX, np.array(high) + _BEYOND_THE_BOX)
            rows.append(np.hstack([np.where(along_axis, cut, own).reshape(-1, 6), radii[near, None]]))
        return np.concatenate(rows)
