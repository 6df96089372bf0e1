"""The search box."""

from browsing import AMOUNT, TO_ULTIMATE, expect_explained, expect_in_sight
from playwright.sync_api import expect


def test_search_finds_a_label_an_id_or_a_value(visit):
    page = visit()
    for query, id in [
        ("annual wage trend", "trend.wage"),
        ("assessment.total", "assessment.total"),
        ("2.693", TO_ULTIMATE),
        (".936", "summary.total_change"),
        ("-6.4%", "summary.total_change"),
        ("13.4% assessment", "assessment.total"),
    ]:
        page.keyboard.press("/")
        page.keyboard.insert_text(query)
        page.keyboard.press("Enter")
        expect_explained(page, id)
    box = page.locator(".search input")
    for query in (str(AMOUNT), f"${AMOUNT:,}"):
        box.fill(query)
        expect(page.locator(".results li").first).to_contain_text(f"{AMOUNT:,}")
    box.fill("swing limits")
    page.locator(".results li").first.click()
    expect_in_sight(page.locator("#exhibit-l .title"))
    box.fill("zebra (")
    expect(page.locator(".results")).to_have_text("Nothing has that label, id or value.")
