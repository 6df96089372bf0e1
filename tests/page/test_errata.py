"""The errata are in one table, whose lines and figures lead to one another."""

import tomllib

from browsing import expect_explained, expect_in_sight, part
from playwright.sync_api import expect
from support import ROOT, bundled

from lossrev.figures import Kind


def test_the_tie_out_leads_to_the_one_table_of_errata(visit):
    page = visit()
    page.locator(".state a.erratum").click()
    sheet = page.locator(".sheet:focus")
    expect(sheet.locator(".title")).to_have_text("Errata")
    errata = tomllib.loads((ROOT / "filings" / "2008" / "errata.toml").read_text("utf-8"))
    names = sheet.locator("tbody th[scope=row]").all_text_contents()
    assert {each["title"] for each in errata.values()} <= set(names)
    expect(page.locator(".tie-out details .erratum")).to_have_count(0)


def test_a_figure_leads_to_its_erratum_and_back(visit):
    link = next(
        f for f in bundled("2008").values() if f.kind is Kind.CARRIED and f.shown == "0.982"
    )
    title = link.override.departure.title
    page = visit(f"#{link.id}")
    part(page, "lines").get_by_text(title).click()
    for _ in range(2):
        expect(page.locator(".panel h2")).to_have_text(title)
        expect(page.locator("main .current")).to_have_text(title)
        expect_in_sight(page.locator("main .current"))
        page.reload()
    expect(page.locator(".panel dt")).to_contain_text(["Filed", "Recomputed", "Effect"])
    part(page, "about").locator(f"a[href='#{link.id}']").click()
    expect_explained(page, link.id)
