"""Addresses, history and the keyboard: the reader keeps their place."""

import re

import pytest
from browsing import (
    AMOUNT,
    LAPTOP,
    PHONE,
    click_in_place,
    expect_explained,
    expect_in_sight,
    go,
    height_of,
    invented,
    part,
)
from playwright.sync_api import expect
from support import ROOT, bundled


def test_walking_from_the_total_to_a_line_of_a_file_and_back(visit):
    filing, page = bundled("2008"), visit()
    amounts = [f for f in filing.values() if f.value == AMOUNT and f.source]
    above = filing._document.graph.downstream(amounts)
    page.locator(".answer a").click()
    path = [filing["summary.total_change"]]
    while not path[-1].source:
        expect_explained(page, path[-1].id)
        path.append(next(operand for operand in path[-1].operands if operand in above))
        part(page, "operands").locator(f"a[href='#{path[-1].id}']").click()
        expect_in_sight(page.locator("main .current"))

    file, number = re.search(r"(\S+) line (\d+)", part(page, "source").inner_text()).groups()
    lines = (ROOT / "filings" / "2008" / file).read_text("utf-8").splitlines()
    assert str(AMOUNT) in lines[int(number) - 1]
    expect(part(page, "users").locator(f"a[href='#{path[-2].id}']")).to_be_visible()

    for figure in reversed(path[:-1]):
        go(page, -1)
        expect_explained(page, figure.id)
        expect_in_sight(page.locator("main .current"))
    go(page, -1)
    expect(page.locator(".panel")).to_be_hidden()
    assert page.evaluate("scrollY") == 0
    go(page, 1)
    expect_explained(page, "summary.total_change")


@pytest.mark.parametrize("size", [LAPTOP, PHONE])
def test_an_address_shows_its_figure_wherever_it_stands(visit, size):
    document, page = bundled("2008")._document, visit(size=size)
    base = page.url
    sheets = [sheet for exhibit in document.exhibits for sheet in exhibit.sheets if sheet.figures]
    for figure in (sheet.figures[-1] for sheet in sheets[::-13]):
        go(page, f"{base}#{figure.id}")
        expect_explained(page, figure.id)
        expect_in_sight(page.locator("main .current"))
        assert page.evaluate("document.documentElement.scrollWidth") <= size["width"]


def test_a_clicked_number_stays_where_it_is(visit):
    page = visit("#exhibit-dd")
    number = page.locator("#exhibit-dd tbody a").first
    before = height_of(number)
    click_in_place(number)
    expect_in_sight(number)
    assert height_of(number) == pytest.approx(before, abs=2)


def test_the_keyboard_alone_reaches_a_number_and_returns_to_it(visit):
    page = visit("#exhibit-a")
    expect(page.locator("#exhibit-a")).to_be_focused()
    for key in (*["Tab"] * 3, "ArrowDown", "ArrowDown", "ArrowUp", "Enter"):  # past two buttons
        page.keyboard.press(key)
    expect_explained(page, "summary.accident_year")
    expect(page.locator(".panel h2")).to_be_focused()
    page.keyboard.press("Escape")
    expect(page.locator(".panel")).to_be_hidden()
    expect(page.locator("#exhibit-a a[href='#summary.accident_year']")).to_be_focused()
    page.keyboard.press("Tab")
    expect(page.locator("#exhibit-a table").first.locator(":focus")).to_have_count(0)


def test_the_contents_follow_the_reader_and_are_a_drawer_on_a_phone(visit):
    page = visit("#narrative")
    reference = page.locator("#narrative p a.reference").first
    reference.click()
    expect(page.locator(".contents .open")).to_contain_text(reference.text_content())
    expect(page.locator(".contents [aria-current]")).to_be_in_viewport()

    page.set_viewport_size(PHONE)
    page.locator(".contents-button").click()
    page.locator(".contents a", has_text="Appendix A").click()
    expect(page.locator(".contents")).to_be_hidden()
    expect_in_sight(page.locator("#appendix-a .title"))


WIDE = "history.large_deductible.policy.2006.1992.total_incurred"  # in a last column


def test_search_neither_moves_the_page_nor_loses_the_focus(visit):
    page = visit("#exhibit-bb")
    number = page.locator("#exhibit-bb tbody a").first
    number.focus()
    before = height_of(number)
    page.keyboard.press("/")
    page.keyboard.type("wage")
    expect(page.locator(".results li").first).to_be_visible()
    assert height_of(number) == pytest.approx(before, abs=1)
    page.keyboard.press("Escape")
    expect(number).to_be_focused()

    page.keyboard.press("/")
    page.keyboard.insert_text("trend.wage")
    page.keyboard.press("Enter")
    expect_explained(page, "trend.wage")
    go(page, -1)
    expect(number).to_be_focused()
    assert height_of(number) == pytest.approx(before, abs=2)


def test_back_closes_the_panel_and_returns_to_the_number(visit):
    page = visit("#part.row_150", invented("Invented", rows=200))
    for key in ("Escape", "ArrowDown", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect_explained(page, "part.row_152")
    go(page, -1)
    expect(page.locator(".panel")).to_be_hidden()
    expect(page.locator("main :focus")).to_have_attribute("href", "#part.row_152")
    for _ in range(20):
        page.keyboard.press("ArrowUp")
    expect_in_sight(page.locator("main :focus"))


@pytest.mark.parametrize("size", [LAPTOP, PHONE])
def test_the_contents_are_one_key_away(visit, size):
    page = visit("#part.row_150", invented("Invented", rows=200), size)
    for key in ("Escape", "c"):
        page.keyboard.press(key)
    expect(page.locator(".contents [aria-current]")).to_be_focused()
    page.keyboard.press("Escape")
    expect(page.locator("main :focus")).to_have_attribute("href", "#part.row_150")
    page.get_by_text("Skip to the contents").press("Enter")
    expect(page.locator(".contents [aria-current]")).to_be_focused()
    for key in (*["ArrowUp"] * 6, "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#overview")).to_be_focused()


def test_after_a_reload_the_number_is_in_sight(visit):
    page = visit(f"#{WIDE}")
    page.wait_for_timeout(600)  # the position is kept once scrolling rests
    page.reload()
    expect_explained(page, WIDE)
    expect_in_sight(page.locator("main .current"))
    go(page, page.url.replace(WIDE, "tie_close"))
    page.locator("#tie_close tbody a").last.click()
    page.wait_for_timeout(600)
    page.reload()
    expect_in_sight(page.locator("#tie_close .current"))


@pytest.mark.parametrize("size", [LAPTOP, PHONE])
def test_a_sheets_address_shows_its_title_whatever_stands_above_it(visit, size):
    page = visit("#review-sheet-3", size=size)
    base = page.url.partition("#")[0]
    for address in ("review-sheet-3", "review-sheet-5", "appendix-d-sheet-2", "exhibit-dd"):
        go(page, f"{base}#{address}")
        assert 0 < height_of(page.locator(f"#{address} .title").first) < 160


def test_back_returns_to_where_the_reader_had_scrolled_with_the_panel_open(visit):
    page = visit("#part.row_10", invented("Invented", rows=200))
    far = page.locator("#exhibit-a a[href='#part.row_150']").first
    far.evaluate("(link) => link.scrollIntoView({ block: 'center' })")
    before = height_of(far)
    click_in_place(page.locator(".bar-title"))
    go(page, -1)
    expect_explained(page, "part.row_10")
    assert height_of(far) == pytest.approx(before, abs=2)
