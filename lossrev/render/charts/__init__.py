"""A chart as SVG, for the page and the PDF alike. Its title is left for a caption to show."""

from collections.abc import Sequence

from lossrev.exhibits import Chart, Series
from lossrev.render.charts.axes import Frame, name_of, value_of
from lossrev.render.charts.drawing import INK, LEADING, WIDTH, inert, text, width_of
from lossrev.render.charts.inks import is_chosen
from lossrev.render.charts.series import BARS, Placed, marks, marks_drawn, placed

__all__ = ["svg"]

# The last is the PDF's own font.
_FONTS = "system-ui, 'Segoe UI', Helvetica, Arial, 'Libertinus Serif', sans-serif"
_MOST_READ_OUT = 15


def svg(chart: Chart, *, linked: bool = False) -> str:
    """If `linked`, each bar and point that is a figure leads to its address on the page."""
    everything, x, y = placed(chart, linked=linked)
    legend, top = _legend(everything)
    level = any(series.style == "swings" for series in chart.series)
    lines = marks(everything)
    frame = Frame(x, y, (chart.x_label, chart.y_label), top + LEADING * len(lines), level)
    parts, height = frame.drawn()
    everything.sort(key=lambda each: _layer(each.series))
    for each in everything:
        parts.extend(each.drawn(frame))
    parts.extend(marks_drawn(lines, frame))
    parts.extend(target for each in everything for target in each.targets(frame))
    role = "group" if linked else "img"  # an image's parts are hidden from a screen reader
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height:.0f}" role="{role}"'
        f' aria-label="{inert(chart.title)}" font-family="{_FONTS}" font-size="12">'
        f"<desc>{inert(description(chart))}</desc>{''.join(legend + parts)}</svg>"
    )


def description(chart: Chart) -> str:
    """The chart in words, for a reader who cannot see it."""
    axes = " by ".join(filter(None, [chart.y_label, chart.x_label]))
    return " ".join(f"{part}." for part in [axes, *map(_in_words, chart.series)] if part)


def _layer(series: Series) -> int:
    """Bars lie under lines, and lines under dots. What was chosen is on top, and takes a click."""
    if series.style in BARS:
        return 0
    return 3 if is_chosen(series) else 2 if series.style == "dots" else 1


def _in_words(series: Series) -> str:
    points = [f"{value_of(y)} at {name_of(x)}" for x, y in series.points]
    if series.style == "marks":
        points = [f"at {name_of(x)}" for x, _ in series.points]
    elif len(points) > _MOST_READ_OUT:
        points = [f"{len(points):,} points, from {points[0]} to {points[-1]}"]
    return ": ".join(filter(None, [series.name, "; ".join(points)]))


def _legend(everything: Sequence[Placed]) -> tuple[list[str], float]:
    """The key, in rows above the plot, and where the plot may begin."""
    named = [e for e in everything if e.series.name and e.series.style not in ("marks", "steps")]
    parts, x, y = [], 0.0, 9
    for each in named:
        width = 30 + width_of(each.series.name)
        if x and x + width > WIDTH:
            x, y = 0, y + 18
        parts += [each.sample(x + 1, y), text((x + 30, y), each.series.name, fill=INK)]
        x += width + 14
    return parts, y + 21 if named else 10
