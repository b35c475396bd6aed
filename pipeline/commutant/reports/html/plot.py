"""The scatter plot, as SVG that takes its styles from the page."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any
from xml.etree import ElementTree

import pygal  # type: ignore[import-untyped]
from markupsafe import Markup

from commutant.reports.html.curves import Line
from commutant.reports.html.projection import Dot, Projection
from commutant.results.families import Family

WIDTH, HEIGHT, LINE_HEIGHT = 460, 420, 110
INK, MARK = "#3b7dd8", "#d8553b"

Colours = Mapping[tuple[int, ...], str]


def scatter(projection: Projection, found: Sequence[Family], colours: Colours) -> Markup:
    owners = [family for family in found for _ in family.components]
    entries = [
        _entry(dot, owners[dot.component], colours, projection.is_line) for dot in projection.dots
    ]
    lines = [(line, colours[owners[index].orders]) for index, line in projection.lines]
    return _chart(entries, lines, "The points and curves", projection.is_line)


def graphs(lines: Sequence[Line], title: str, marks: Line) -> Markup:
    entries = [{"value": mark, "node": {"class": "dot", "color": MARK}} for mark in marks]
    return _chart(entries, [(line, INK) for line in lines], title, is_line=False)


def _chart(
    dots: Sequence[dict[str, Any]], lines: Sequence[tuple[Line, str]], title: str, is_line: bool
) -> Markup:
    points = [*(dot["value"] for dot in dots), *(point for line, _ in lines for point in line)]
    across, up = (ticks([point[axis] for point in points]) for axis in (0, 1))
    chart = pygal.XY(
        width=WIDTH,
        height=LINE_HEIGHT if is_line else HEIGHT,
        margin=6,
        margin_right=24,
        margin_left=24 if is_line else 6,
        stroke=False,
        dots_size=5.5 if len(dots) <= 100 else 3 if len(dots) <= 1500 else 2,
        xrange=(across[0], across[-1]),
        range=(up[0], up[-1]),
        x_labels=across,
        y_labels=[0] if is_line else up,
        x_value_formatter=_label,
        value_formatter=lambda number: "" if is_line else _label(number),
        truncate_label=-1,
        show_x_guides=True,
        show_legend=False,
        style=pygal.style.Style(label_font_size=12, major_label_font_size=12),
        no_prefix=True,
        css=[],
        js=[],
    )
    for line, _ in lines:
        chart.add("", line, stroke=True, show_dots=False)
    chart.add("", dots)
    chart.add_xml_filter(_pruned)
    return _bare(chart.render(is_unicode=True), title, [colour for _, colour in lines])


def ticks(values: Sequence[float]) -> list[float]:
    """A few round numbers, from below the values to above them.

    >>> ticks([-175, -20]), ticks([0])
    ([-200.0, -150.0, -100.0, -50.0, 0.0], [-1.0, -0.5, 0.0, 0.5, 1.0])
    """
    low, high = min(values), max(values)
    if high - low <= max(abs(high) * 1e-5, 1e-9):
        low, high = low - (abs(low) / 2 + 1), high + (abs(high) / 2 + 1)
    unit = 10.0 ** math.floor(math.log10((high - low) / 5))
    step = next(unit * k for k in (1, 2, 5, 10) if 5 * unit * k >= high - low or k == 10)
    return [k * step for k in range(math.floor(low / step), math.ceil(high / step) + 1)]


def _label(number: float) -> str:
    return f"{number:.7g}".replace("-", "−")


def _entry(dot: Dot, family: Family, colours: Colours, is_line: bool) -> dict[str, Any]:
    place = _label(dot.x) if is_line else f"({_label(dot.x)}, {_label(dot.y)})"
    return {
        "value": (dot.x, dot.y),
        "label": f"{place}: F{family.number}, orders {family.orders_text}",
        "node": {
            "class": "dot singular" if family.degenerate else "dot",
            "color": colours[family.orders],
            "data-family": str(family.number),
            "data-component": str(dot.component),
        },
    }


def _pruned(root: ElementTree.Element) -> ElementTree.Element:
    """Without pygal's script and its tooltips' data, which is most of a large chart."""
    for element in list(root.iter()):
        unwanted = ("defs", "title") if element is root else ("desc",)
        if len(element):
            element[:] = [child for child in element if child.tag not in unwanted]
    return root


def _bare(svg: str, title: str, colours: Sequence[str]) -> Markup:
    """The drawing alone. Reading it again drops pygal's dated comment."""
    root = ElementTree.fromstring(svg)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        series = re.search(r"serie-(\d+)", element.get("class", ""))
        if series and int(series[1]) < len(colours):
            element.set("color", colours[int(series[1])])
        for name in {"cx", "cy"} & set(element.attrib):
            element.set(name, f"{float(element.attrib[name]):.1f}")
    root.attrib = {"viewBox": root.attrib["viewBox"], "role": "img", "aria-label": title}
    return Markup(ElementTree.tostring(root, encoding="unicode"))
