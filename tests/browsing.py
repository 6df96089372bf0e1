"""What the tests of the page share. The browsers themselves are in page/conftest.py."""

import io
from decimal import Decimal

from playwright.sync_api import expect
from pypdf import PdfReader
from support import given
from workbooks import invented_document

from lossrev.exhibits import (
    Bullets,
    Chart,
    Column,
    Document,
    Exhibit,
    Heading,
    Headline,
    Paragraph,
    Quote,
    Series,
    Sheet,
    Status,
    Table,
    Tie,
    heading_line,
    line,
    total_line,
)
from lossrev.figures import (
    Constant,
    Departure,
    Given,
    Kind,
    Ledger,
    Override,
    Source,
    settle,
    total,
)

LAPTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 800}
AMOUNT = 257_654_593  # private carriers' policy year indemnity, on Exhibit B
TO_ULTIMATE = "development.policy.private.indemnity.report_1.to_ultimate"  # printed as 2.693


def part(page, name):
    return page.locator(f".panel [data-part={name}]")


def expect_explained(page, id):
    expect(page.locator(".panel .id")).to_have_text(id)
    assert page.evaluate("location.hash") == f"#{id}"


def go(page, where):
    """To an address within the page, or -1 and 1 for Back and Forward.

    The driver's own commands wait for a load, and now and then miss that Firefox has none to make.
    """
    page.evaluate(
        """(where) => new Promise((done) => {
            if (where === location.href) return done();
            addEventListener("popstate", () => setTimeout(done), { once: true });
            if (typeof where === "number") history.go(where);
            else location.href = where;
        })""",
        where,
    )


def expect_in_sight(locator):
    """On the screen, with neither the bar, the panel nor a table's headings over it."""
    settled(locator.page)
    assert locator.evaluate(
        """(node) => {
            const [box] = node.getClientRects(); // its first line, if it wraps
            return node.contains(document.elementFromPoint(box.x + 5, box.y + box.height / 2));
        }"""
    )


def height_of(locator):
    settled(locator.page)
    return locator.bounding_box()["y"]


def invented(text, rows=1):
    """A document with `text` wherever a user can write, and a working that is on no sheet."""
    source, book = Source(text, 2, text), Ledger()
    part = book.within("part", text, exhibit="A")
    amounts = [part.dollars(f"row_{n}", text, Given(Decimal(n + 5), source)) for n in range(rows)]
    working = part.dollars("working", text, amounts[0] * 2)
    result = part.dollars("result", text, working + 1).flag(working > 0, text)
    departure = Departure(Kind.SELECTED, text, text, text, source)
    result.overrides = (Override(departure, Constant(12), source),)
    graph = settle(book)
    lines = [heading_line(text), *(line(text, amount, result) for amount in amounts)]
    lines.append(line(text, None, None, working.id))
    table = Table(text, [text, Column(text, text), text, text], lines, "columns", notes=[text])
    chart = Chart(text, text, text, [Series(text, "bars", [(text, result)])])
    blocks = [Heading(text), Paragraph([text, Quote(result, text)]), Bullets([text]), table, chart]
    return Document(
        title=text, cover=[(text, text)], notice=text, banner=text, warnings=[text], version=text,
        publication=text, headline=Headline(result, text, text, table, chart),
        narrative_title=text, narrative=blocks,
        exhibits=[Exhibit(name, text, [Sheet(text, blocks, text)] * 2) for name in ("A", text)],
        graph=graph, ties=[Tie(result, "12", text, Status.CLOSE, text)], tie_out=text,
        figure_notes={result: [text]},
    )  # fmt: skip


def settled(page):
    """Waits until the page has stood still for a few frames."""
    page.evaluate(
        """async () => {
            const state = () => `${scrollY} ${document.documentElement.scrollHeight}`;
            for (let still = 0, last; still < 4; last = state()) {
                await new Promise(requestAnimationFrame);
                still = state() === last ? still + 1 : 0;
            }
        }"""
    )


def click_in_place(locator):
    """As a reader clicks what is in sight. Playwright's own click may scroll first."""
    box = locator.bounding_box()
    locator.page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def is_firefox(page):
    return "Firefox" in page.evaluate("navigator.userAgent")


def printed(page):
    """The pages that printing gives, on letter paper."""
    # Playwright hands Firefox its inches as centimetres.
    paper = {"width": "21.59in", "height": "27.94in"} if is_firefox(page) else {}
    return PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True, **paper))).pages


def classes():
    """A document whose Exhibit A is a table of invented classes, with every kind of cell."""
    book = Ledger()
    rows = [
        ("8810", "Clerical", 1_471_585_366, "-0.064", "0.724"),
        ("0031", "Farm: vegetables", 900, "0.25", "10.500"),
        ("5403", '=1+1 "Carpentry"', -24_293_474, "-0.2", None),
        ("0005", "Farm: nursery", 80_000, "0.031", "9.000"),
    ]
    lines = []
    for code, name, amount, change, factor in rows:
        own = book.within(f"class_{code}", code, exhibit="A")
        cells = [
            own.dollars("amount", "Amount", given(amount)).as_reported(),
            own.percent("change", "Change", given(change)),
            factor and own.factor("factor", "Factor", given(factor)),
        ]
        lines.append(line(code, name, *cells, "2006-07"))
    whole = book.dollars("all.amount", "Total", total(each.cells[2] for each in lines))
    lines.append(total_line("Total", "", whole))
    grouped = [Column("Amount", "Losses"), Column("Change", "Losses")]
    headings = ["Class", "Description", *grouped, "Factor", "Year"]
    return invented_document(book, Table("Classes", headings, lines, "columns", 2, sortable=True))
