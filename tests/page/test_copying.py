"""A copied table arrives in a spreadsheet as numbers under their headings."""

import subprocess

import openpyxl
from browsing import classes, settled
from playwright.sync_api import expect
from workbooks import needs_libreoffice

CLASSES = [
    ("Class", "Description", "Losses: Amount", "Losses: Change", "Factor", "Year"),
    ("8810", "Clerical", 1_471_585_366, -0.064, 0.724, "2006-07"),
    ("0031", "Farm: vegetables", 900, 0.25, 10.5, "2006-07"),
    ("5403", '=1+1 "Carpentry"', -24_293_474, -0.2, None, "2006-07"),
    ("0005", "Farm: nursery", 80_000, 0.031, 9, "2006-07"),
    ("Total", None, 1_447_372_792, None, None, None),
]
OPENED_AS = {"html": "HTML (StarCalc)", "csv": "Text - txt - csv (StarCalc):9,34,76"}


def pasted(page):
    """What the browser's own clipboard holds, as HTML and as plain text."""
    page.evaluate(
        """() => {
            window.pasted = new Promise((done) => addEventListener("paste", (event) => {
                event.preventDefault();
                done(["text/html", "text/plain"].map((type) => event.clipboardData.getData(type)));
            }, { once: true }));
            document.querySelector(".search input").focus();
        }"""
    )
    page.keyboard.press("Control+v")
    return dict(zip(OPENED_AS, page.evaluate("window.pasted"), strict=True))


def drag_and_copy(page, start, end):
    settled(page)
    first, last = start.bounding_box(), end.bounding_box()
    page.mouse.move(first["x"] + 1, first["y"] + first["height"] / 2)
    page.mouse.down()
    page.mouse.move(last["x"] + last["width"] - 1, last["y"] + last["height"] / 2, steps=5)
    page.mouse.up()
    page.keyboard.press("Control+c")
    return pasted(page)


def in_libreoffice(copied, folder):
    """The cells of each form."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    for form, text in copied.items():
        path = folder / f"{form}.{form}"
        path.write_text(text, "utf-8")
        command = ["soffice", profile, "--headless", f"--infilter={OPENED_AS[form]}"]
        command += ["--convert-to", "xlsx", "--outdir", folder, path]
        subprocess.run(command, check=True, capture_output=True)
        yield list(openpyxl.load_workbook(path.with_suffix(".xlsx"), data_only=True).active.values)


@needs_libreoffice
def test_a_table_arrives_as_numbers_by_its_button_and_by_dragging(visit, tmp_path):
    page = visit("#exhibit-a", classes())
    table = page.locator(".sortable")
    dragged = drag_and_copy(page, table.locator("th span").first, table.locator("td a").last)
    page.locator("#overview .copy").click()
    assert pasted(page) != dragged
    table.locator(".copy").click()
    copied = pasted(page)
    assert copied == dragged
    assert list(in_libreoffice(copied, tmp_path)) == [CLASSES, CLASSES]
    assert "href" not in copied["html"]


def test_a_drag_may_start_on_a_number_or_above_the_table(visit):
    page = visit("#exhibit-a", classes())
    amount, factor = (page.locator(f".sortable a[href$='0031.{n}']") for n in ("amount", "factor"))
    assert drag_and_copy(page, amount, factor)["csv"].splitlines() == [
        "Losses: Amount\tLosses: Change\tFactor",
        "900\t0.25\t10.500",
    ]
    expect(page.locator(".panel")).to_be_hidden()
    lines = drag_and_copy(page, page.locator(".sortable figcaption"), factor)["csv"].splitlines()
    assert lines[:2] == ["Classes", "\t".join(CLASSES[0])]
    assert len(lines) == 4


def test_the_button_copies_the_lines_in_view_in_their_order(visit):
    page = visit("#exhibit-a", classes())
    page.locator(".filter").fill("farm")
    page.locator(".sortable th button").first.click()
    page.locator(".sortable .copy").press("Enter")
    codes = [line.split("\t")[0] for line in pasted(page)["csv"].splitlines()]
    assert codes == ["Class", '="0005"', '="0031"', "Total"]


def test_every_table_of_a_filing_leaves_with_each_number_under_a_heading(visit):
    found = visit().evaluate(
        """() => {
            let text;
            addEventListener("copy", (event) => (text = event.clipboardData.getData("text/plain")));
            return [...document.querySelectorAll(".sheet table")].map((table) => {
                getSelection().selectAllChildren(table);
                const copy = new ClipboardEvent("copy", { bubbles: true });
                Object.defineProperty(copy, "clipboardData", { value: new DataTransfer() });
                table.dispatchEvent(copy);
                const numbers = [...table.querySelectorAll("td > a:not(.reference)")]
                    .map((link) => link.firstChild.data)
                    .filter((text) => /^-?[\\d,.]+$/.test(text));
                return [text, numbers];
            });
        }"""
    )
    assert len(found) > 100
    for text, numbers in found:
        rows = [line.split("\t") for line in text.split("\n")]
        assert {len(row) for row in rows} == {len(rows[0])}
        cells = {cell for row in rows for cell in row}
        assert {number.replace(",", "") for number in numbers} <= cells


def test_a_table_filtered_to_nothing_leaves_the_clipboard_alone(visit):
    page = visit("#exhibit-a", classes())
    box, button = page.locator(".sortable .filter"), page.locator(".sortable .copy")
    # The button's word lasts two seconds, so it is kept as it is said.
    page.evaluate("addEventListener('click', ({ target }) => (window.said = target.textContent))")
    for words, said in ("clerical", "Copied"), ("no such class", "Nothing to copy"):
        box.fill(words)
        button.click()
        assert page.evaluate("window.said") == said
    assert "Clerical" in pasted(page)["csv"]
