"""Excel's own charts, drawn from a tab of chart data that follows edits."""

from collections.abc import Sequence
from decimal import Decimal
from math import gcd
from typing import Any

from lossrev.exhibits import Chart, Series, as_string
from lossrev.exhibits.model import Coordinate
from lossrev.figures import Constant, Expr, Figure, Unit, greatest, least, total
from lossrev.render.charts.drawing import Pen
from lossrev.render.charts.inks import FALL, RESULT, RISE
from lossrev.render.charts.series import pens
from lossrev.render.xlsx.looks import GREY, Look, number_format
from lossrev.render.xlsx.tabs import FIRST, Content, Drawing, Live, Tab

CHART_ROWS = 18
_MARKERS = ("circle", "square", "triangle", "diamond", "star", "x", "plus")
_STRIPES = ("light_horizontal", "light_vertical")
_TYPES = {"bars": ("column", ""), "stack": ("column", "stacked"), "swings": ("bar", "")}
_SCATTER, _LINE = ("scatter", "straight_with_markers"), ("line", "")


def lay_chart(tab: Tab, chart: Chart, data: Tab) -> None:
    series = [each for each in chart.series if each.points]
    if not series:
        return
    heights = [y for each in series for _, y in each.points]
    figures = [y for y in heights if isinstance(y, Figure)]
    tab.prose(chart.title if figures else f"{chart.title} (as built)", "caption")
    data.start_block()
    data.prose(f"{tab.name}: {chart.title}", "caption")
    number = number_format(figures[0].unit, figures[0].places) if figures else "General"
    drawing = Drawing({}, _axis(data, chart.x_label), _axis(data, chart.y_label), len(series) > 1)
    drawing.y_axis["num_format"] = number if "%" in number or "," in number else "General"
    if series[0].style == "steps":
        _waterfall(drawing, series[0], data, number)
    elif any(each.style in _TYPES or isinstance(each.points[0][0], str) for each in series):
        _by_category(drawing, series, data, number)
    else:
        _scatter(drawing, series, data, number)
    data.row += 1
    tab.drawings[tab.row] = drawing
    tab.row += CHART_ROWS
    tab.prose(as_string(chart.note), "note")


def _axis(data: Tab, label: str) -> dict[str, object]:
    """Names are read from cells: XlsxWriter would take some texts for formulas."""
    if not label:
        return {}
    data.put(FIRST, label, Look("note"))
    data.row += 1
    return {"name": [data.name, data.row - 1, FIRST]}


def _columns(
    data: Tab, xs: Sequence[Content], columns: Sequence[tuple[str, Sequence[Content]]]
) -> list[dict[str, Any]]:
    """Lay down x values and named columns of y values, and return each column as a series."""
    top, bottom = data.row + 1, data.row + len(xs)
    for at, (name, _) in enumerate([("", xs), *columns], FIRST):
        data.put(at, name, Look("column", "right", wrap=True), 14)
    for row in zip(xs, *(ys for _, ys in columns), strict=True):
        data.row += 1
        for at, content in enumerate(row, FIRST):
            if content is not None:
                data.put(at, content, Look(align="right", wrap=isinstance(content, str)))
    data.row += 1
    data.tables.append(range(top, data.row))
    return [
        {
            "name": [data.name, top - 1, at],
            "categories": [data.name, top, FIRST, bottom, FIRST],
            "values": [data.name, top, at, bottom, at],
        }
        for at in range(FIRST + 1, FIRST + 1 + len(columns))
    ]


def _expr(coordinate: Coordinate) -> Expr:
    return coordinate if isinstance(coordinate, Figure) else Constant(coordinate)


def _content(coordinate: Coordinate | str | None, number: str = "General") -> Content:
    if coordinate is None or isinstance(coordinate, str):
        return coordinate
    if isinstance(coordinate, Figure):
        number = number_format(coordinate.unit, coordinate.places)
    return Live(_expr(coordinate), number)


def _value(coordinate: Coordinate | str) -> Decimal:
    return coordinate.value if isinstance(coordinate, Figure) else Decimal(coordinate)


def _stroke(style: str, pen: Pen) -> dict[str, Any]:
    colour, tint = pen.ink
    if style in _TYPES:
        stripes = {"pattern": _STRIPES[pen.variant % 2], "fg_color": colour, "bg_color": tint}
        solid = {"fill": {"color": tint if pen.variant % 2 else colour}}
        fill = {"pattern": stripes} if pen.variant % 4 > 1 else solid
        return {**fill, "border": {"color": colour}, "gap": 60}
    if style == "dots":
        marker = {"type": _MARKERS[pen.variant % len(_MARKERS)], "size": 6, "fill": {"none": True}}
        return {"line": {"none": True}, "marker": marker | {"border": {"color": colour}}}
    dashes = {"line": "solid", "curve": "dash", "marks": "square_dot"}[style]
    line = {"color": colour, "width": 1.75 if style == "line" else 1.25, "dash_type": dashes}
    return {"line": line, "marker": {"type": "none"}}


def _scatter(drawing: Drawing, series: Sequence[Series], data: Tab, number: str) -> None:
    heights = [y for each in series for _, y in each.points]
    ends = min(heights, key=_value), max(heights, key=_value)
    for each, pen in zip(series, pens(series), strict=True):
        points: Sequence[tuple[Coordinate | str | None, Coordinate | None]] = each.points
        if each.style == "marks":
            points = [p for x, _ in each.points for p in ((x, ends[0]), (x, ends[1]))]
        ys = [_content(y, number) for _, y in points]
        (drawn,) = _columns(data, [_content(x) for x, _ in points], [(each.name, ys)])
        drawing.series.setdefault(_SCATTER, []).append(drawn | _stroke(each.style, pen))
    xs = [x for each in series for x, _ in each.points]
    drawing.x_axis["num_format"] = "General"
    if whole := [x for x in xs if isinstance(x, int)]:
        if len(whole) == len(xs):  # years or ages: no edit moves them, and halves mean nothing
            first, last = min(whole), max(whole)
            step = gcd(*(x - first for x in whole)) or 1
            unit = step * ((last - first) // (20 * step) + 1)
            drawing.x_axis.update(min=first - step, max=last + step, major_unit=unit)
    elif isinstance(xs[0], Figure) and xs[0].unit is Unit.DATE:
        drawing.x_axis["num_format"] = "mmm yyyy"


def _by_category(drawing: Drawing, series: Sequence[Series], data: Tab, number: str) -> None:
    def name(x: Coordinate | str) -> str:
        return x.shown if isinstance(x, Figure) else str(x)

    series = sorted(series, key=lambda each: each.style not in _TYPES)
    heights = [{name(x): y for x, y in each.points} for each in series]
    names = list(dict.fromkeys(x for points in heights for x in points))
    columns = [
        (each.name, [_content(points.get(x), number) for x in names])
        for each, points in zip(series, heights, strict=True)
    ]
    bars = _TYPES.get(series[0].style, _LINE)  # Excel combines one kind of bar with lines
    drawn = _columns(data, names, columns)
    for each, options, pen in zip(series, drawn, pens(series), strict=True):
        kind = bars if each.style in _TYPES else _LINE
        drawing.series.setdefault(kind, []).append(options | _stroke(each.style, pen))


def _waterfall(drawing: Drawing, series: Series, data: Tab, number: str) -> None:
    """Stacked columns: a clear one lifts each step from zero, and a step may cross zero."""
    steps = [_expr(y) for _, y in series.points]
    spans = [(total(steps[:at]), total(steps[: at + 1])) for at in range(len(steps) - 1)]
    spans.append((Constant(0), steps[-1]))
    lows, highs = [least(*span) for span in spans], [greatest(*span) for span in spans]
    parts = {
        "Clear": [greatest(a, 0) + least(b, 0) for a, b in zip(lows, highs, strict=True)],
        "Above zero": [greatest(b, 0) - greatest(a, 0) for a, b in zip(lows, highs, strict=True)],
        "Below zero": [least(a, 0) - least(b, 0) for a, b in zip(lows, highs, strict=True)],
    }
    columns = [(name, [Live(part, number) for part in column]) for name, column in parts.items()]
    clear, *seen = _columns(data, [str(x) for x, _ in series.points], columns)
    inks = [RISE if _value(y) > 0 else FALL for _, y in series.points[:-1]] + [RESULT]
    points = [{"fill": {"color": ink.colour}} for ink in inks]
    drawing.series[_TYPES["stack"]] = [
        clear | {"fill": {"none": True}, "border": {"none": True}, "gap": 60},
        *(each | {"points": points} for each in seen),
    ]


def draw(workbook: Any, drawing: Drawing, width: int, height: int) -> Any:
    """The XlsxWriter chart, with its size in pixels."""
    charts = []
    for (kind, subtype), series in drawing.series.items():
        chart = workbook.add_chart({"type": kind} | ({"subtype": subtype} if subtype else {}))
        for options in series:
            chart.add_series(options)
        charts.append(chart)
    chart, *others = charts
    for other in others:
        chart.combine(other)
    font = {"name": "Arial", "size": 9, "color": GREY, "bold": False}
    common = {"name_font": font, "num_font": font, "label_position": "low"}
    grid = {"visible": True, "line": {"color": "#E3E7EC"}}
    axes = [
        common | drawing.x_axis | {"line": {"color": GREY}},
        common | drawing.y_axis | {"line": {"none": True}, "major_gridlines": grid},
    ]
    if _TYPES["swings"] in drawing.series:  # the categories run down the side
        axes = [axes[1], axes[0] | {"reverse": True}]
    chart.set_x_axis(axes[0])
    chart.set_y_axis(axes[1])
    chart.set_title({"none": True})
    chart.set_legend({"position": "bottom", "font": font} if drawing.legend else {"none": True})
    chart.set_chartarea({"border": {"none": True}})
    chart.set_size({"width": width, "height": height})
    return chart
