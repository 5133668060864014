"""A sheet as SVG: real text, a group for each layer, and each bar's mark as `data-mark`.

It has five kinds of element and tens of thousands of them, so they are written as text, with no tree.
"""

from __future__ import annotations

from html import escape

from rcdraft.drafting.drawing import XY, Circle, Sheet
from rcdraft.drafting.text.lettering import FONT_SIZE
from rcdraft.export.plot import Plotted, Stroke, plot
from rcdraft.project.styles.style import Layer, Style

_ANCHORS = {0.0: "start", 0.5: "middle", 1.0: "end"}
_ROOT = (
    '<svg baseProfile="full" font-family="Arial, Arimo, \'Liberation Sans\', Helvetica, sans-serif" height="{height}mm"'
    ' stroke-linecap="round" stroke-linejoin="round" style="font-kerning:none" version="1.1"'
    ' viewBox="0 0 {width} {height}" width="{width}mm" xmlns="http://www.w3.org/2000/svg"'
    ' xmlns:ev="http://www.w3.org/2001/xml-events" xmlns:xlink="http://www.w3.org/1999/xlink">'
    '<title>{title}</title><defs /><rect fill="white" height="{height}" width="{width}" x="0" y="0" />{layers}</svg>'
)


def _quoted(value: str) -> str:
    return '"' + escape(value, quote=False).replace('"', "&quot;") + '"'


def _element(item: Plotted, height: float, ink: str) -> str:
    """`ink` is in quotes."""

    def at(point: XY) -> XY:
        return round(float(point[0]), 3), round(float(height - point[1]), 3)

    mark = f" data-mark={_quoted(item.mark)}" if item.mark else ""
    if isinstance(item, Stroke):
        points = " ".join([f"{x},{y}" for x, y in map(at, item.points)])
        if item.filled:
            return f'<polygon{mark} fill={ink} points="{points}" stroke="none" />'
        dashes = f' stroke-dasharray="{" ".join(map(str, item.dashes))}"' if item.dashes else ""
        return f'<polyline{mark} points="{points}"{dashes} />'
    if isinstance(item, Circle):
        (x, y), radius = at(item.centre), f'r="{round(item.radius, 3)}"'
        disc = f'fill={ink} {radius} stroke="none"' if item.filled else radius
        return f'<circle cx="{x}" cy="{y}"{mark} {disc} />'
    x, y = at(item.at)
    turned = f' transform="rotate({-item.angle} {x} {y})"' if item.angle else ""
    return (
        f'<text{mark} fill={ink} font-size="{round(item.height * FONT_SIZE, 3)}" stroke="none"'
        f' text-anchor="{_ANCHORS[item.anchor[0]]}"{turned} x="{x}" y="{y}">{escape(item.text, quote=False)}</text>'
    )


def sheet_svg(sheet: Sheet, style: Style) -> str:
    width, height = (round(side, 3) for side in sheet.size)
    named: dict[str, list[str]] = {}
    for key, items in plot(sheet).items():
        layer: Layer = getattr(style.layers, key)
        ink, parts = _quoted(layer.ink), named.setdefault(layer.name, [])
        # A style may give two kinds of line the same layer. The second is then a group inside the first.
        name, end = ("", "</g>") if parts else (f" id={_quoted(layer.name.replace(' ', '_'))}", "")
        parts.append(f'<g fill="none"{name} stroke={ink} stroke-width="{layer.pen}">')
        parts += [*(_element(item, height, ink) for item in items), end]
    layers = "".join(f"{''.join(parts)}</g>" for parts in named.values())
    title = escape(f"{sheet.number} {sheet.title}", quote=False)
    return _ROOT.format(width=width, height=height, title=title, layers=layers)
