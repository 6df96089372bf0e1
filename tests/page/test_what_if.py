"""A what-if says so, and shows what moved."""

import re
from dataclasses import replace

from browsing import (
    expect_explained,
    expect_in_sight,
    go,
    invented,
    part,
    printed,
)
from playwright.sync_api import expect
from support import bundled

import lossrev
from lossrev.exhibits import Base, as_string


def test_a_what_if_says_so_on_the_screen_and_on_every_printed_page(visit):
    document = lossrev.load("example", {"trend.wage": "1.05"})._document
    widest = next(e for e in bundled("2008")._document.exhibits if e.name == "Appendix D")
    wide = replace(widest, sheets=widest.sheets[:1])
    document = replace(
        document,
        exhibits=[document.exhibits[0], wide, document.exhibits[1]],
        warnings=["Take care."],
    )
    page = visit("#trend.wage", document)
    expect(page.locator(".departure h3")).to_have_text(["What-if", "Selected (superseded)"])
    expect(page.locator(".superseded dd")).to_have_text(bundled("example")["trend.wage"].shown)
    expect(page.locator(".warnings li")).to_have_text("Take care.")
    expect_in_sight(page.locator(".banner"))

    pages = printed(page)
    texts = [" ".join(each.extract_text().split()) for each in pages]
    assert len(texts) > 3
    assert all(document.banner in text for text in texts)
    assert not any("Search by" in text or "MADE FROM" in text for text in texts)
    last = wide.sheets[0].figures[-1].shown
    turned = next(each for each, text in zip(pages, texts, strict=True) if last in text)
    assert (turned.mediabox.width > turned.mediabox.height) != bool(turned.rotation % 180)


def test_a_what_if_shows_what_moved_and_what_it_was(visit):
    own, varied = bundled("example"), lossrev.load("example", {"trend.wage": "1.05"})
    page = visit(document=varied._document)
    assert page.title().startswith("What-if · ")
    expect(page.locator(".base strong")).to_have_text(as_string(own._document.headline.value))
    expect(page.locator(".base")).to_be_in_viewport(ratio=1)

    def addressed(selector):
        ids = "(links) => links.map((link) => link.getAttribute('href').slice(1))"
        return set(page.locator(selector).evaluate_all(ids))

    moved = {id for id in own if own[id].shown != varied[id].shown}
    assert addressed("main a.moved") == moved & addressed("main a")
    expect(page.locator(".opening span.moved")).to_have_text(f"{len(moved):,}")
    sign = "(link) => getComputedStyle(link, '::before').content"
    assert page.locator(".answer a").evaluate(sign) == '"◆"'

    page.locator(".answer a").click()
    both = [run["summary.total_change"].shown for run in (own, varied)]
    expect(part(page, "base").locator("dd")).to_have_text(both)
    assert page.title().startswith("What-if · ")
    go(page, page.url.replace("summary.total_change", "benefits.present.maximum"))
    expect(page.locator(".panel")).to_contain_text("The what-if leaves it the same")


def test_a_figure_with_no_counterpart_is_given_no_earlier_value(visit):
    document = replace(invented("Invented"), base=Base("Invented", "7", {}))
    page = visit("#part.result", document)
    expect(part(page, "base")).to_have_text("No figure answers to this one without the what-if.")
    expect(page.locator("main a.moved")).to_have_count(0)
    expect(page.locator("main .current")).to_have_class(re.compile("unmatched"))


def test_the_value_that_a_selection_replaces_is_not_marked_as_moved(visit):
    document = invented("11")  # so that its sentence quotes the result's own value, and not its 12
    figures = document.graph.figures
    was = {each: each for each in figures.values()}
    was[figures["part.result"]] = figures["part.working"]
    page = visit("#part.result", replace(document, base=Base("11", "10", was)))
    expect(part(page, "base").locator("dd")).to_have_text(["10", "12"])
    expect(page.locator("main .current")).to_have_class(re.compile("moved"))
    expect(page.locator(".narrative > p a")).not_to_have_class(re.compile("moved"))


def test_the_count_of_what_moved_leads_to_a_list_with_the_result_first(visit):
    own, varied = bundled("example"), lossrev.load("example", {"trend.wage": "1.05"})
    moved = {id for id in own if own[id].shown != varied[id].shown}
    page = visit(document=varied._document)
    page.get_by_role("link", name="figures moved").click()
    page.reload()
    expect(page.locator(".panel .hint")).to_contain_text(f"{len(moved):,} in all")
    entries = page.locator(".panel .entry")
    assert entries.count() < 60 < len(moved)
    while (more := page.locator(".panel .more")).count():
        more.first.click()
    listed = entries.evaluate_all("(all) => all.map((a) => [a.hash, a.lastChild.textContent])")
    assert sorted(address[1:] for address, _ in listed) == sorted(moved)
    for address, text in listed:
        assert text.startswith(varied[address[1:]].shown)
        assert text.endswith(f"was {own[address[1:]].shown}")

    entries.first.click()
    expect_explained(page, "summary.total_change")
    go(page, -1)
    expect(page.locator(".panel h2")).to_have_text("What moved")
    page.keyboard.press("Escape")
    expect(page.get_by_role("link", name="figures moved")).to_be_focused()
