"""The search box."""

import pytest
from browsing import AMOUNT, TO_ULTIMATE, expect_explained, expect_in_sight
from playwright.sync_api import expect
from queries import FIGURES
from support import bundled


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
    expect(page.locator(".results")).to_have_text("Nothing has those words or that value.")


def first_results(page, queries):
    """For each query, the address and the text of the first result."""
    found = page.evaluate(
        """(queries) => queries.map((query) => {
            const box = document.querySelector(".search input");
            box.value = query;
            box.dispatchEvent(new Event("input"));
            const link = document.querySelector(".results li a");
            return [link?.getAttribute("href").slice(1), link?.textContent];
        })""",
        list(queries),
    )
    return dict(zip(queries, found, strict=True))


def first_addresses(page, queries):
    return {query: address for query, (address, _) in first_results(page, queries).items()}


@pytest.mark.parametrize("name", FIGURES)
def test_the_page_puts_first_what_the_command_line_does(visit, name):
    assert first_addresses(visit(document=name), FIGURES[name]) == FIGURES[name]


def test_an_exhibits_name_opens_it(visit):
    page = visit()
    wanted = {
        "Exhibit B": "exhibit-b-sheet-1",
        "exh. F": "exhibit-f-sheet-1",
        "appendix d": "appendix-d-sheet-1",
        "BB": "exhibit-bb-sheet-1",
        "Exhibit DD, sheet 3": "exhibit-dd-sheet-3",
        "Exhibit Z": None,
    }
    assert first_addresses(page, wanted) == wanted
    expect(page.locator(".results")).to_contain_text("There is no “Exhibit Z” here.")
    page.locator(".search input").fill("exhibit f")
    page.keyboard.press("Enter")
    expect_in_sight(page.locator("#exhibit-f .title").first)

    wanted = dict.fromkeys(["table 8", "Table8", "exhibit 8"], "table-8-sheet-1")
    wanted |= {"table 1": "table-1-sheet-1", "summary": "summary-sheet-1"}
    assert first_addresses(visit(document="trusts/crisp-2009"), wanted) == wanted


def test_a_term_for_a_whole_table_offers_its_sheet_first(visit):
    wanted = dict.fromkeys(["payout pattern", "payment pattern"], "table-9-sheet-1")
    assert first_addresses(visit(document="trusts/crisp-2009"), wanted) == wanted


def test_a_passage_is_found_and_keeps_its_address(visit):
    page = visit()
    paragraph = max(page.locator("#narrative > p").all_text_contents(), key=len)
    page.locator(".search input").fill(" ".join(paragraph.split()[-12:]))
    expect(page.locator(".results li").first).to_contain_text("memorandum")
    page.keyboard.press("Enter")
    for _ in ("opened", "reloaded"):
        passage = page.locator("#" + page.url.partition("#")[2])
        expect(passage).to_have_text(paragraph)
        expect(passage).to_be_in_viewport()
        page.reload()


def test_every_erratum_and_reason_is_found(visit):
    filing = bundled("2008")
    departures = {o.departure for figure in filing.values() for o in figure.overrides}
    errata = filing._run.computed.errata
    queries = {text for each in (*departures, *errata) for text in (each.name, each.title)}
    queries |= {" ".join(each.reason.split()[-8:]) for each in departures}
    found = first_addresses(visit(), sorted(queries))
    assert [query for query, address in found.items() if not address] == []


def test_a_term_is_defined_and_one_with_no_figure_says_so(visit):
    page = visit(document="example")
    page.locator(".search input").fill("dcc")
    expect(page.locator(".definition")).to_contain_text("Defense and cost containment: The cost")
    expect(page.locator(".definition")).not_to_contain_text("No figure")
    page.locator(".search input").fill("mod")
    expect(page.locator(".definition")).to_contain_text("Experience modification: A factor")
    expect(page.locator(".definition")).to_contain_text("No figure here goes by that name.")
