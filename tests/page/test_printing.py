"""One exhibit prints alone, or all do, with its name on each page."""

import re

from browsing import PHONE, printed
from playwright.sync_api import expect
from support import bundled


def texts_of(page):
    return [each.extract_text().strip() for each in printed(page)]


def test_one_exhibit_prints_alone_and_then_all_do(visit):
    exhibits = bundled("example")._document.exhibits
    classes = next(each for each in exhibits if each.title == "Class loss costs")
    page = visit(document="example")
    page.evaluate("() => { window.print = () => (window.asked = true); }")  # no dialog can open
    page.get_by_text(f"Print {classes.caption}").last.click()
    assert page.evaluate("window.asked")
    alone = texts_of(page)
    assert len(alone) > len(classes.sheets)  # so some sheet runs on to another page
    assert all(re.search(rf"{classes.caption},\s+sheet\s+\d", text) for text in alone)
    assert not any("Overview" in text or "Copy" in text for text in alone)
    assert classes.sheets[-1].figures[-1].shown in alone[-1]

    page.get_by_text("Print all").click()
    whole = [" ".join(text.split()) for text in texts_of(page)]
    names = ["Overview", "Explanatory memorandum", *(each.caption for each in exhibits)]
    assert all(any(name in text for name in names) for text in whole)
    assert all(any(f"{name} " in text or f"{name}," in text for text in whole) for name in names)
    assert min(len(text.split()) for text in whole[:-1]) > 50


def test_a_phone_has_the_print_buttons_too(visit):
    page = visit("#exhibit-b", "example", PHONE)
    for name in "Print all", "Print Exhibit B":
        expect(page.get_by_text(name, exact=True).first).to_be_in_viewport(ratio=1)
    expect(page.locator(".search input")).to_be_in_viewport(ratio=1)
