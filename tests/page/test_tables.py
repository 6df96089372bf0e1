"""Tables on the screen."""

import pytest
from browsing import LAPTOP, PHONE, expect_in_sight, invented, settled
from playwright.sync_api import expect


def test_a_long_table_keeps_its_headings_in_view(visit):
    page = visit("#part.row_150", invented("Invented", rows=200))
    expect_in_sight(page.locator("main .current"))
    expect_in_sight(page.locator("table:has(.current) th[scope=col]").first)


def test_a_heading_is_not_broken_within_a_word(visit):
    page = visit("#exhibit-a", invented("Redevelopments"))
    heading = page.locator("#exhibit-a th[scope=col] span").nth(1)
    page.set_viewport_size(PHONE)
    assert heading.bounding_box()["height"] < 24  # one line


# The numbers that are neither wholly clear of the edges and the fixed column, nor wholly unseen.
CUT = """(scroll) => {
    const left = scroll.querySelector("tbody th").getBoundingClientRect().right;
    const right = scroll.getBoundingClientRect().right;
    const cut = [...scroll.querySelectorAll("td a")].filter((link) => {
        const box = link.getBoundingClientRect();
        return [left, right].some((edge) => box.left + 1 < edge && edge < box.right - 1);
    });
    const sign = (link) => getComputedStyle(link.parentElement, "::after").content;
    return cut.map((link) => [getComputedStyle(link).opacity, sign(link)]);
}"""


@pytest.mark.parametrize("size", [LAPTOP, PHONE])
def test_no_number_is_cut_without_a_sign(visit, size):
    page = visit("#history.large_deductible.policy.2006.1992.total_incurred", size=size)
    scroll, cut = page.locator(".scroll:has(.current)"), []
    expect(page.locator("main .current")).to_have_css("opacity", "1")
    for _ in range(8):
        settled(page)
        cut += scroll.evaluate(CUT)
        scroll.evaluate("(box) => box.scrollLeft -= 37")
    assert {tuple(each) for each in cut} == {("0", '"…"')}

    page.keyboard.press("Escape")
    for _ in range(7):
        page.keyboard.press("ArrowLeft")
        expect_in_sight(page.locator("main :focus"))
        expect(page.locator("main :focus")).to_have_css("opacity", "1")
