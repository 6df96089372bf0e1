"""The first screen."""

import pytest
from browsing import PHONE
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

    page.locator(".state .close[href]").click()
    close = [tie for tie in bundled("2008")._document.ties if tie.status is Status.CLOSE]
    expect(page.locator("#tie_close tbody a:visible")).to_have_count(len(close))


@pytest.mark.parametrize("name", ["trusts/crisp-2009", "trusts/example"])
def test_a_study_opens_on_what_it_means_and_a_phone_shows_its_range(visit, name):
    study = bundled(name)
    page = visit(document=name, size=PHONE | {"height": 664})  # less the browser's own bars
    meaning = page.locator(".meaning")
    expect(meaning).to_have_count(len(study._document.headline.meaning))
    for end in ("low", "high"):
        number = meaning.locator(f"a[href='#summary.{end}.in_all']").first
        expect(number).to_contain_text(study[f"summary.{end}.in_all"].shown)
        expect(number).to_be_in_viewport(ratio=1)
