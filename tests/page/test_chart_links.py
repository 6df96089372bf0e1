"""A chart's numbers, bars and points lead to their panels."""

import pytest
from browsing import PHONE, expect_explained
from playwright.sync_api import expect
from support import bundled

from lossrev.exhibits import Chart
from lossrev.figures import Figure


@pytest.mark.parametrize("name", ["2008", "trusts/crisp-2009"])
def test_every_figure_that_a_chart_draws_is_a_link(visit, name):
    exhibits = bundled(name)._document.exhibits
    charts = [b for e in exhibits for s in e.sheets for b in s.blocks if isinstance(b, Chart)]
    linked = visit(document=name).evaluate(
        """[...document.querySelectorAll(".sheet .chart svg")].map((chart) =>
            [...chart.querySelectorAll("a")].map((link) => link.getAttribute("href").slice(1)))"""
    )
    for chart, ids in zip(charts, linked, strict=True):
        drawn = [x if s.style == "marks" else y for s in chart.series for x, y in s.points]
        assert sorted(ids) == sorted(each.id for each in drawn if isinstance(each, Figure))
    assert sum(map(len, linked)) > 100


def test_a_number_a_bar_and_a_point_can_be_clicked(visit):
    page = visit()
    page.locator(".overview svg text", has_text="-6.4%").click()
    expect_explained(page, "points.total")
    page.locator(".overview svg a rect").first.click()
    expect_explained(page, "points.experience")
    page = visit("#exhibit-dd")
    point = page.locator("#exhibit-dd svg a:has(circle)").last
    point.locator("circle").click()
    expect_explained(page, point.get_attribute("href")[1:])


def test_a_chart_is_one_stop_and_the_arrows_move_within_it(visit):
    page = visit()
    stop = page.locator(".overview svg a[tabindex='0']")
    stop.focus()
    page.keyboard.press("ArrowRight")
    expect(stop.locator("title")).to_contain_text("-1.8%")
    page.keyboard.press("Enter")
    expect_explained(page, "points.trend")
    page.keyboard.press("Escape")
    expect(stop).to_be_focused()
    page.keyboard.press("Tab")
    expect(page.locator(".overview svg :focus")).to_have_count(0)


# For each chart, those of the given figures whose point a click would miss.
COVERED = """async (chosen) => {
    const covered = [];
    for (const [at, chart] of document.querySelectorAll(".sheet .chart").entries()) {
        if (!chosen[at].length) continue;
        chart.querySelector(".scroll").classList.add("near");
        for (const id of chosen[at]) {
            const point = chart.querySelector(`a[href="#${id}"] circle`);
            point.scrollIntoView({ block: "center" });
            const { x, y, width, height } = point.getBoundingClientRect();
            const hit = document.elementFromPoint(x + width / 2, y + height / 2).closest("a");
            if (hit?.getAttribute("href") !== `#${id}`) covered.push(id);
        }
    }
    return covered;
}"""


def test_no_point_lies_over_a_selected_or_used_one(visit):
    exhibits = bundled("example")._document.exhibits
    charts = [b for e in exhibits for s in e.sheets for b in s.blocks if isinstance(b, Chart)]
    lines = [[s for s in chart.series if s.style == "line"] for chart in charts]
    assert {"Selected", "(used)"} <= {s.name.split()[-1] for each in lines for s in each}
    chosen = [
        [y.id for s in each if s.name.endswith(("Selected", "(used)")) for _, y in s.points]
        for each in lines
    ]
    assert visit(document="example").evaluate(COVERED, chosen) == []


def test_on_a_phone_a_chart_scrolls_sideways_at_a_readable_size(visit):
    page = visit(document="example", size=PHONE)
    chart = page.locator(".overview svg")
    assert chart.evaluate("(svg) => svg.getAttribute('font-size') * svg.getScreenCTM().a") >= 11
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    chart.locator("a rect").last.click()
    expect_explained(page, "points.total")
    assert page.locator(".overview .chart .scroll").evaluate("(box) => box.scrollLeft") > 0
