"""Charts are read back from their SVG: positions against the axes' own labels."""

import re
from decimal import Decimal
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import bundled

from lossrev.exhibits import Chart, Series
from lossrev.figures import Unit
from lossrev.render.charts import svg
from lossrev.render.charts.axes import value_axis

STYLES = ["dots", "line", "curve", "bars", "stack", "marks", "steps", "swings"]


def drawn(*series, title="Invented"):
    return ElementTree.fromstring(svg(Chart(title, "Across", "Up", series)))


def every(root, tag):
    return root.findall(f"{{*}}{tag}")


def words(root):
    return {text.text: text for text in every(root, "text")}


def spans(root, along="y"):
    """Each bar's two ends, read off the axis as a person would."""
    ticks = [
        (float(text.get(along)) - 4 * (along == "y"), float(text.text.replace(",", "")))
        for text in every(root, "text")
        if re.fullmatch(r"-?[\d,.]+", text.text) and text.get("fill") == "#566070"
    ]
    (near, low), (far, high) = ticks[0], ticks[-1]

    def read(place):
        return round(low + (place - near) / (far - near) * (high - low))

    length = "height" if along == "y" else "width"
    places = [(float(bar.get(along)), float(bar.get(length))) for bar in every(root, "rect")]
    return [tuple(sorted((read(start), read(start + size)))) for start, size in places]


def test_a_waterfall_runs_on_from_each_step_and_its_sum_stands_on_zero():
    steps = Series("", "steps", [("A", -9), ("B", 4), ("C", 11), ("Sum", 6)])
    assert spans(drawn(steps)) == [(-9, 0), (-9, -5), (-5, 6), (0, 6)]


def test_a_stack_piles_gains_above_zero_and_losses_below():
    layers = [Series("", "stack", [("A", amount)]) for amount in (30, -10, 20, -5)]
    assert spans(drawn(*layers)) == [(0, 30), (-10, 0), (30, 50), (-15, -10)]


def test_bars_start_at_zero_and_stand_side_by_side():
    root = drawn(Series("", "bars", [("A", 101)]), Series("", "bars", [("A", 103)]))
    first, second = every(root, "rect")
    assert spans(root) == [(0, 101), (0, 103)]
    assert float(first.get("x")) + float(first.get("width")) <= float(second.get("x")) + 0.2


def test_swings_lie_either_side_of_zero_in_the_order_given():
    root = drawn(Series("", "swings", [("Big", 40), ("Small", -15)]))
    assert spans(root, "x") == [(0, 40), (-15, 0)]
    assert float(words(root)["Big"].get("y")) < float(words(root)["Small"].get("y"))


@pytest.mark.parametrize(("other", "rows"), [(-3, 1), (3, 2)])
def test_swings_share_a_row_unless_one_would_hide_the_other(other, rows):
    root = drawn(Series("", "swings", [("A", 5)]), Series("", "swings", [("A", other)]))
    assert len({bar.get("y") for bar in every(root, "rect")}) == rows


def test_axes_take_their_format_from_the_figures():
    filing = bundled("2008")
    percent = words(drawn(Series("", "bars", [("A", filing["points.total"])])))
    assert {"0%", "-4%"} <= set(percent)
    reserves = bundled("trusts/crisp-2009")["summary.reserves"]
    assert {"$0", "$10,000,000"} <= set(words(drawn(Series("", "bars", [("A", reserves)]))))


def test_years_have_no_comma_and_amounts_do():
    shown = words(drawn(Series("", "line", [(2001, 10_000), (2002, 30_000), (2003, 20_000)])))
    assert {"2001", "2002", "2003", "20,000"} <= set(shown)


def test_long_category_names_are_written_in_full_and_level():
    names = [f"Maritime, admiralty and federal {number}" for number in range(9)]
    root = drawn(
        Series("Change", "bars", [(name, 3) for name in names]),
        Series("Limit", "curve", [(name, 9) for name in names]),
    )
    labels = [words(root)[name] for name in names]
    assert not any(label.get("transform") for label in labels)
    assert all(float(b.get("y")) - float(a.get("y")) >= 14 for a, b in pairwise(labels))


def test_the_names_of_marks_at_one_place_do_not_cover_each_other():
    marks = [Series(name, "marks", [(5, 0)]) for name in ("Old", "New")]
    shown = words(drawn(Series("", "line", [(0, 0), (20, 1)]), *marks))
    assert abs(float(shown["Old"].get("y")) - float(shown["New"].get("y"))) >= 12


@pytest.mark.parametrize("style", ["dots", "line", "curve", "bars", "stack"])
def test_series_differ_by_more_than_colour(style):
    def in_grey(count):
        """The last sample in the legend, without its place or its hue."""
        same = [Series("", style, [(1, 1), (2, 2)])] * count
        text = svg(Chart("", "", "", [*same, Series("Last", style, [(1, 1), (2, 2)])]))
        sample = text.partition("</desc>")[2].partition("<text")[0]
        return re.sub(r"#(..)\w*", lambda hue: "pale" if hue[1] > "c1" else "dark", sample)

    assert len({in_grey(count) for count in range(4)}) == 4


def test_a_thing_looks_the_same_whatever_stands_beside_it():
    def looks(*names):
        root = drawn(*(Series(name, "bars", [("A", 1)]) for name in names))
        legend = every(root, "rect")[: len(names)]
        return {n: (r.get("stroke"), r.get("fill")) for n, r in zip(names, legend, strict=True)}

    names = ["Paid development", "Incurred development", "Paid Bornhuetter-Ferguson", "Selected"]
    first = looks(*names)
    assert first == looks(*names[::-1])
    assert len(set(first.values())) == len(names)
    assert looks("Case reserves", "Paid")["Paid"][0] == first["Paid development"][0]
    others = looks(*map(str, range(2001, 2012))).values()
    assert not {first[name][0] for name in names[:2]} & {colour for colour, _ in others}


@pytest.mark.parametrize("xs", [["A", "B"], [12, 24]])
def test_dots_that_would_hide_each_other_stand_side_by_side(xs):
    def places(*heights):
        root = drawn(*(Series("", "dots", [(xs[0], y), (xs[1], 2 * y)]) for y in heights))
        return [float(re.match(r"M([\d.]+)", path.get("d"))[1]) for path in every(root, "path")]

    assert all(b - a > 7 for a, b in pairwise(places(100, 100, 101)))
    assert len(set(places(100, 200, 300))) == 1


def test_text_is_inert_and_nothing_has_an_id():
    text = '<script>"&amp;</svg>'
    root = drawn(Series(text, "bars", [(text + "!", 1)]), title=text + "\x00")
    assert {text, text + "!"} <= set(words(root))
    assert root.get("aria-label").strip() == text
    assert not [each for each in root.iter() if "id" in each.attrib or "script" in each.tag]


def test_the_text_alternative_reads_out_the_points():
    root = ElementTree.fromstring(svg(bundled("2008")._document.headline.chart))
    assert root.get("role") == "img"
    assert "-6.4% at Total" in every(root, "desc")[0].text


def test_a_point_with_no_value_is_left_out():
    assert spans(drawn(Series("", "bars", [("A", Decimal("NaN")), ("B", 7)]))) == [(0, 7)]


numbers = st.decimals(-(10**12), 10**12, places=4) | st.integers(-3, 3)
points = st.lists(st.tuples(numbers, numbers), max_size=5) | st.lists(
    st.tuples(st.text(max_size=60), numbers), max_size=5
)


@settings(max_examples=60)
@given(
    st.lists(st.builds(Series, st.text(max_size=9), st.sampled_from(STYLES), points), max_size=3)
)
def test_any_chart_is_drawn_inside_its_box(series):
    root = drawn(*series)
    _, _, width, height = map(float, root.get("viewBox").split())
    spots = [(each.get("x"), each.get("y")) for each in root if each.get("x")]
    spots += [p.split(",") for line in every(root, "polyline") for p in line.get("points").split()]
    assert all(0 <= float(x) <= width and 0 <= float(y) <= height for x, y in spots)


def test_a_negative_too_small_to_see_does_not_stretch_the_axis():
    assert value_axis([-3_000, 9_000_000], Unit.DOLLARS).ticks[0][0] == 0
    assert value_axis([-300_000, 9_000_000], Unit.DOLLARS).ticks[0][0] < 0
