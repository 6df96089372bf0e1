"""What a number's panel says."""

import re

from browsing import expect_explained, expect_in_sight, go, invented, part
from playwright.sync_api import expect
from support import bundled

from lossrev.figures import Kind
from lossrev.figures.wording import formula_of, in_numbers, in_words


def test_a_panel_gives_the_formula_the_rounding_and_the_print(visit):
    page = visit("#summary.indicated_change")
    expect(part(page, "formula").locator(".numbers")).to_have_text(
        re.compile(r"= 0\.91\d+ × 0\.980 × 1\.035$")
    )
    expect(part(page, "formula")).to_contain_text("3 places")
    expect(part(page, "printed")).to_contain_text("0.926 in Exhibit A")
    expect(page.locator("#exhibit-a .operand")).to_have_count(3)
    part(page, "formula").locator(".numbers a", has_text="1.035").click()
    expect_explained(page, "summary.legislation")

    part(page, "places").get_by_text("Overview").click()
    expect_in_sight(page.locator("#overview .current"))


def test_every_shape_of_formula_reads_as_the_command_line_words_it(visit):
    shapes = {}
    for figure in bundled("2008").values():
        formula = formula_of(figure)
        if formula and re.search(r" [-+−×/^] |; ", in_numbers(formula, figure)):
            shapes.setdefault(re.sub(r"[\d.,]+", "", in_numbers(formula, figure)), figure)
    assert len(shapes) > 50
    found = visit().evaluate(
        """(ids) => ids.map((id) => {
            history.replaceState({ position: { block: 0, top: 0 } }, "", `#${id}`);
            dispatchEvent(new PopStateEvent("popstate"));
            const text = (name) => document.querySelector(`[data-part=formula] .${name}`);
            return [text("words").textContent, text("numbers")?.textContent];
        })""",
        [figure.id for figure in shapes.values()],
    )
    for figure, (words, numbers) in zip(shapes.values(), found, strict=True):
        formula = formula_of(figure)
        assert words == f"= {in_words(formula, figure)}"
        assert (numbers or words) == f"= {in_numbers(formula, figure)}"


def test_a_selection_and_an_erratum_show_both_values_and_the_reason(visit):
    filing, page = bundled("2008"), visit("#trend.wage")
    expect(page.locator(".departure dd")).to_have_text(["1.035", "1.047"])
    expect(page.locator(".departure")).to_contain_text("selections.toml line")
    expect(page.locator(".departure")).to_contain_text("State Budget Office")

    link = next(f for f in filing.values() if f.kind is Kind.CARRIED and f.shown == "0.982")
    go(page, page.url.replace("trend.wage", link.id))
    expect(page.locator(".departure dd")).to_have_text(["0.982", "1.018"])
    expect(page.locator("main .current sup")).to_have_text("E")
    expect(page.locator("main .current")).to_have_css("border-style", "dashed")
    expect(page.locator("main .input").last).to_have_css("font-style", "italic")


def test_a_working_has_an_address_and_a_wrong_address_is_told(visit):
    page = visit("#exhibit-a", invented("Invented"))
    page.locator("#exhibit-a td a", has_text="part.working").first.click()
    expect_explained(page, "part.working")
    expect(part(page, "formula")).to_contain_text("= 5 × 2")
    expect(part(page, "places")).to_contain_text("no sheet shows it")
    expect(part(page, "stopped").locator("a")).to_have_attribute("href", "#part.result")
    go(page, page.url + "%")
    expect(page.locator(".panel h2")).to_have_text("Nothing has this address")


def test_a_classs_limit_says_what_its_number_means(visit):
    page = visit("#classes.5183.limited", "example")
    expect(page.locator(".panel .value strong")).to_have_text("1")
    expect(part(page, "notes")).to_contain_text("1 means that the class is held down to its upper")
