"""A calculation's diagrams, laid out for SVG in the project's units."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from rcdraft.cage.model import Array
from rcdraft.calculation import Diagram, Series
from rcdraft.drafting.drawing import XY
from rcdraft.units import Measure, Units

_WIDE, _NARROW = 1000, 480
_TOP, _BOTTOM, _LEFT, _RIGHT = 22, 36, 56, 18
_HALF_A_LABEL = 45
Label = tuple[float, str]
Peak = tuple[XY, str, str]  # where it is lettered, the kind of its curve, and its text


@dataclass(frozen=True)
class Trace:
    """A `line` and the `shade` between it and zero, as SVG lists points, which takes little memory; or else `dots`."""

    name: str
    kind: str
    line: str = ""
    shade: str = ""
    dots: tuple[XY, ...] = ()


@dataclass(frozen=True)
class Chart:
    """`frame` is left, top, right and bottom. `peaks` are the greatest value of each curve."""

    title: str
    size: tuple[int, int]
    frame: tuple[float, float, float, float]
    axes: tuple[str, str]
    x_ticks: tuple[Label, ...]
    y_ticks: tuple[Label, ...]
    traces: tuple[Trace, ...]
    peaks: tuple[Peak, ...]
    failures: tuple[float, ...]


@dataclass(frozen=True)
class _Axis:
    """From values in N and mm to the chart."""

    values: XY
    pixels: XY

    def __call__(self, value: float) -> float:
        (low, high), (start, end) = self.values, self.pixels
        return round(start + (value - low) / (high - low) * (end - start), 1) + 0.0

    def of_all(self, values: Array) -> Array:
        (low, high), (start, end) = self.values, self.pixels
        return np.asarray((start + (values - low) / (high - low) * (end - start)).round(1) + 0.0)


def _unit_of(units: Units, measure: Measure) -> tuple[float, str]:
    """The size and name of the unit on an axis."""
    return units.long_unit if measure == "length" else (units.per(measure), units.unit(measure))


def _ticks(axis: _Axis, unit: float, apart: float) -> tuple[Label, ...]:
    low, high = (value / unit for value in axis.values)
    least = (high - low) * apart / abs(axis.pixels[1] - axis.pixels[0])
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
    values = (step * i for i in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1))
    return tuple((axis(value * unit), f"{value:g}") for value in values)


def _range(values: Sequence[float], margin: float) -> XY:
    low, high = min([0.0, *values]), max([0.0, *values])
    room = (high - low) * margin or 1.0
    return low - room if low < 0 else low, high + room


def _widened(values: XY, length: float) -> XY:
    middle = sum(values) / 2
    return middle - length / 2, middle + length / 2


def _finite(series: Series) -> Array:
    """Here and below, points are a row of x and a row of y."""
    points = np.array([series.x, series.y], float)
    return np.asarray(points[:, np.isfinite(points).all(axis=0)])


def _corners(points: Array) -> Array:
    """Without the points that lie inside a level run."""
    y, kept = points[1], np.ones(points.shape[1], bool)
    kept[1:-1] = (y[:-2] != y[1:-1]) | (y[1:-1] != y[2:])
    return points[:, kept]


def _listed(points: Array) -> str:
    return str("%g,%g " * points.shape[1] % tuple(points.T.ravel().tolist()))


def _trace(series: Series, points: Array, shaded_to: float | None) -> Trace:
    if series.kind == "points":
        return Trace(series.name, series.kind, dots=tuple(dict.fromkeys(zip(*points.tolist(), strict=True))))
    line = _listed(_corners(points))
    if shaded_to is None:
        return Trace(series.name, series.kind, line)
    start, end = (f"{points[0, end]:g},{shaded_to:g} " for end in (0, -1))
    return Trace(series.name, series.kind, line, start + line + end)


def _peak(units: Units, measure: Measure, kind: str, points: Array, x: _Axis, y: _Axis) -> Iterator[Peak]:
    """In the middle of where the curve is greatest. One that is zero throughout has none."""
    if greatest := (sizes := np.abs(points[1])).max():
        highest = np.flatnonzero(sizes >= greatest * (1 - 1e-6))
        at, value = points[:, highest[len(highest) // 2]].tolist()
        # A strength is lettered outside its line and a demand inside, so that close ones do not collide.
        above = (value > 0) == (kind == "capacity")
        across = min(max(x(at), x.pixels[0] + _HALF_A_LABEL), x.pixels[1] - _HALF_A_LABEL)
        yield (across, round(y(value) + (-5 if above else 14), 1)), kind, units.show(abs(value), measure)


def _chart(
    units: Units, diagram: Diagram, size: tuple[int, int], x: _Axis, y: _Axis, failures: Sequence[float] = ()
) -> Chart:
    traces, peaks = list[Trace](), list[Peak]()
    is_curve = diagram.x[1] == "length" and diagram.y[1] != "length"
    for series in diagram.series:
        found = _finite(series)
        if not len(inside := np.flatnonzero((x.values[0] <= found[0]) & (found[0] <= x.values[1]))):
            continue
        across, up = found[:, max(0, inside[0] - 1) : inside[-1] + 2]
        points = np.array([x.of_all(across), y.of_all(up)])
        traces.append(_trace(series, points, y(0) if is_curve and series.kind == "demand" else None))
        if is_curve:
            peaks += _peak(units, diagram.y[1], series.kind, found[:, inside], x, y)
    (x_unit, x_name), (y_unit, y_name) = _unit_of(units, diagram.x[1]), _unit_of(units, diagram.y[1])
    return Chart(
        diagram.title,
        size,
        (x.pixels[0], y.pixels[1], x.pixels[1], y.pixels[0]),
        (f"{diagram.x[0]}, {x_name}".rstrip(", "), f"{diagram.y[0]}, {y_name}".rstrip(", ")),
        _ticks(x, x_unit, 50),
        _ticks(y, y_unit, 26),
        tuple(traces),
        tuple(peaks),
        tuple(x(at) for at in failures if x.values[0] <= at <= x.values[1]),
    )


def _values(diagram: Diagram, axis: int) -> list[float]:
    """The least and the greatest of each series."""
    found = (_finite(series)[axis] for series in diagram.series)
    return [float(end) for values in found if len(values) for end in (values.min(), values.max())] or [0.0]


def lined_up(units: Units, diagram: Diagram, page: XY, stretch: XY, failures: Sequence[float]) -> Chart:
    """Under an elevation that shows the member's `stretch` of x, in a picture whose edges are at the x of `page`."""
    across, values = _Axis(page, (0, _WIDE)), _values(diagram, 1)
    height = 250 if min(values) < 0 < max(values) else 180
    x = _Axis(stretch, (across(stretch[0]), across(stretch[1])))
    y = _Axis(_range(values, 0.12), (height - _BOTTOM, _TOP))
    return _chart(units, diagram, (_WIDE, height), x, y, failures)


def alone(units: Units, diagram: Diagram, failures: Sequence[float] = ()) -> Chart:
    xs, ys = _values(diagram, 0), _values(diagram, 1)
    is_envelope = diagram.x[1] == "length" and diagram.y[1] not in ("length", "pressure")
    if is_envelope and min(xs) < max(xs):
        length = max(xs) - min(xs)
        return lined_up(
            units, diagram, (min(xs) - 0.07 * length, max(xs) + 0.02 * length), (min(xs), max(xs)), failures
        )
    width, height = _NARROW - _LEFT - _RIGHT, 340
    x, y = _range(xs, 0.06), _range(ys, 0.1)
    if diagram.x[1] == diagram.y[1] == "length":
        # A plan keeps its proportions.
        per_pixel = max((x[1] - x[0]) / width, (y[1] - y[0]) / height)
        x, y = _widened(x, per_pixel * width), _widened(y, per_pixel * height)
    size = _NARROW, height + _TOP + _BOTTOM
    return _chart(units, diagram, size, _Axis(x, (_LEFT, _LEFT + width)), _Axis(y, (_TOP + height, _TOP)))
