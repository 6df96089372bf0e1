"""A what-if says so, and shows what moved."""

from dataclasses import replace

from browsing import (
    expect_in_sight,
    is_firefox,
    printed,
)
from playwright.sync_api import expect
from support import bundled

import lossrev


def test_a_what_if_says_so_on_the_screen_and_on_every_printed_page(visit):
    document = lossrev.load("example", {"trend.wage": "1.05"})._document
    widest = next(e for e in bundled("2008")._document.exhibits if e.name == "Appendix D")
    wide = replace(widest, sheets=widest.sheets[:1])
    document = replace(document, exhibits=[*document.exhibits[:2], wide], warnings=["Take care."])
    page = visit("#trend.wage", document)
    expect(page.locator(".departure h3")).to_have_text(["What-if", "Selected (superseded)"])
    expect(page.locator(".superseded dd")).to_have_text(bundled("example")["trend.wage"].shown)
    expect(page.locator(".warnings li")).to_have_text("Take care.")
    expect_in_sight(page.locator(".banner"))

    pages = printed(page)
    texts = [" ".join(each.extract_text().split()) for each in pages]
    assert len(texts) > 5
    assert all(document.banner in text for text in texts)
    assert not any("Search by" in text or "MADE FROM" in text for text in texts)
    if not is_firefox(page):  # whose driver gives every page the same paper
        assert pages[-1].mediabox.width > pages[-1].mediabox.height
    assert wide.sheets[0].figures[-1].shown in " ".join(texts[-2:])
