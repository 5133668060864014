"""Envelopes through forces from another program. Between the given values they err on the safe side."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from rcdraft.analysis.envelope import Envelope, SpanEnvelope, stations
from rcdraft.cage.model import Array
from rcdraft.project.model.members import SpanForcesTable
from rcdraft.structure.line import Line, Span


def _three(values: Sequence[float], one_is_middle: bool) -> tuple[float, float | None, float]:
    """Left, middle (if given) and right."""
    sizes = [abs(value) for value in values] or [0.0]
    if len(sizes) == 1 and one_is_middle:
        return 0.0, sizes[0], 0.0
    return sizes[0], sizes[1] if len(sizes) == 3 else None, sizes[-1]


def stepped(span: Span, x: Array, values: Sequence[float]) -> Array:
    """A shear or a torque. A point load keeps it high right up to itself, so none falls unless the middle is given."""
    left, middle, right = _three(values, one_is_middle=False)
    if middle is None:
        return np.where(x < span.middle, left, right)
    return np.asarray(np.interp(x, [span.faces[0], span.middle, span.faces[1]], [left, middle, right]))


def _span_envelope(line: Line, span: Span, forces: SpanForcesTable) -> SpanEnvelope:
    x, (low, high), middle = stations(span), span.faces, span.middle
    V_left, _, V_right = _three(forces.Vu, one_is_middle=False)
    left, mid, right = _three(forces.Mu_top, one_is_middle=False)
    if span.is_overhang:
        root = max(left, right)
        left, right = (root, 0.0) if span.supports[0] else (0.0, root)
        hogging = np.interp(x, [low, middle, high], [left, max(root / 2, mid or 0.0), right])
    elif mid:
        hogging = np.interp(x, [low, middle, high], [left, mid, right])
    else:
        hogging = np.interp(x, [low, low + span.clear / 3, high - span.clear / 3, high], [left, 0, 0, right])
        # Hogging can fall away no faster than the shear lets it.
        s = (x - low).clip(0, span.clear)
        slowest = left + (right - left) * s / span.clear - (V_left + V_right) / 2 * s * (1 - s / span.clear)
        hogging = np.maximum(hogging, slowest)

    left, mid, right = _three(forces.Mu_bottom, one_is_middle=True)
    mid = max(left, right) if mid is None else mid
    # Sagging reaches zero at a face, or at the centre of a support that leaves the end free to turn.
    start, end = (
        s.x if s and line.is_simple_end(s) else face for s, face in zip(span.supports, span.faces, strict=True)
    )
    towards_end = np.where(x < middle, (middle - x) / (middle - start), (x - middle) / (end - middle)).clip(max=1)
    sagging = mid + (np.where(x < middle, left, right) - mid) * towards_end**2
    # From an end that is free to turn, point loads could raise it as fast as the shear allows.
    for end_x, face, V in ((start, low, V_left), (end, high, V_right)):
        if end_x != face:
            near = (x < middle) == (face == low)
            sagging = np.where(near, np.maximum(sagging, np.minimum(mid, V * np.abs(x - end_x))), sagging)

    return SpanEnvelope(span, x, sagging, hogging, stepped(span, x, forces.Vu))


def envelope(line: Line, forces: Sequence[SpanForcesTable]) -> Envelope:
    parts = (_span_envelope(line, span, given) for span, given in zip(line.spans, forces, strict=True))
    return Envelope(line, "given forces", tuple(parts))
