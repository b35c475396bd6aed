"""The scatter plot, as SVG that takes its styles from the page."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple
from xml.etree import ElementTree

import pygal  # type: ignore[import-untyped]
from markupsafe import Markup

from commutant.reports.html.curves import Line
from commutant.reports.html.projection import Dot, Projection
from commutant.results.families import Family

WIDTH, HEIGHT, LINE_HEIGHT = 460, 420, 110
INK, MARK = "#3b7dd8", "#d8553b"

Colours = Mapping[tuple[int, ...], str]


class _Circle(NamedTuple):
    centre: tuple[float, float]
    label: str
    attributes: dict[str, str]


def scatter(projection: Projection, found: Sequence[Family], colours: Colours) -> Markup:
    owners = [family for family in found for _ in family.components]
    circles = [
        _circle(dot, owners[dot.component], colours, projection.is_line) for dot in projection.dots
    ]
    lines = [(line, colours[owners[index].orders]) for index, line in projection.lines]
    return _chart(circles, lines, "The points and curves", projection.is_line)


def graphs(lines: Sequence[Line], title: str, marks: Line) -> Markup:
    circles = [_Circle(mark, _place(*mark), {"class": "dot", "color": MARK}) for mark in marks]
    return _chart(circles, [(line, INK) for line in lines], title, is_line=False)


def _chart(
    dots: Sequence[_Circle], lines: Sequence[tuple[Line, str]], title: str, is_line: bool
) -> Markup:
    points = [*(dot.centre for dot in dots), *(point for line, _ in lines for point in line)]
    across, up = (ticks([point[axis] for point in points]) for axis in (0, 1))
    chart = pygal.XY(
        width=WIDTH,
        height=LINE_HEIGHT if is_line else HEIGHT,
        margin=6,
        margin_right=24,
        margin_left=24 if is_line else 6,
        stroke=False,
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
    chart.add("", points[:1], show_dots=False)  # Without a value, pygal draws no axes.
    chart.add_xml_filter(lambda root: _with_dots(root, chart, dots))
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


def _place(x: float, y: float) -> str:
    return f"({_label(x)}, {_label(y)})"


def _circle(dot: Dot, family: Family, colours: Colours, is_line: bool) -> _Circle:
    place = _label(dot.x) if is_line else _place(dot.x, dot.y)
    attributes = {
        "class": "dot singular" if family.degenerate else "dot",
        "color": colours[family.orders],
        "data-family": str(family.number),
        "data-component": str(dot.component),
    }
    label = f"{place}: F{family.number}, orders {family.orders_text}"
    return _Circle((dot.x, dot.y), label, attributes)


def _with_dots(
    root: ElementTree.Element, chart: pygal.XY, dots: Sequence[_Circle]
) -> ElementTree.Element:
    """Our dots in place of pygal's script. Its own are slow to draw in thousands."""
    root[:] = [child for child in root if child.tag not in ("defs", "title")]
    node, view, overlay = chart.svg.node, chart.view, chart.nodes["overlay"]
    radius = 5.5 if len(dots) <= 100 else 3 if len(dots) <= 1500 else 2
    for dot in dots:
        x, y = view(dot.centre)
        place = {"cx": f"{x:.1f}", "cy": f"{y:.1f}", "r": str(radius)}
        node(node(overlay, "circle", place | dot.attributes), "title").text = dot.label
    return root


def _bare(svg: str, title: str, colours: Sequence[str]) -> Markup:
    """The drawing alone. Reading it again drops pygal's dated comment."""
    root = ElementTree.fromstring(svg)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        series = re.search(r"serie-(\d+)", element.get("class", ""))
        if series and int(series[1]) < len(colours):
            element.set("color", colours[int(series[1])])
    root.attrib = {"viewBox": root.attrib["viewBox"], "role": "img", "aria-label": title}
    return Markup(ElementTree.tostring(root, encoding="unicode"))
