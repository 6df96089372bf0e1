"""The first screen."""

from playwright.sync_api import expect
from support import bundled

from lossrev.exhibits import (
    Status,
)


def test_it_opens_on_the_answer_and_the_tie_out(visit):
    page = visit()
    expect(page.locator(".answer")).to_have_text("Total loss cost change -6.4%")
    expect(page.locator(".state")).to_contain_text("0 unexplained")
    expect(page.locator(".overview .notice")).to_contain_text("independent recomputation")
    for selector in (".answer", ".state", ".overview svg"):
        expect(page.locator(selector)).to_be_in_viewport(ratio=1)

    page.locator(".state .erratum[href]").click()
    errata = [tie for tie in bundled("2008")._document.ties if tie.status is Status.ERRATUM]
    expect(page.locator("#tie_erratum tbody a:visible")).to_have_count(len(errata))
    expect(page.locator("#tie_erratum")).to_contain_text(errata[-1].note)
