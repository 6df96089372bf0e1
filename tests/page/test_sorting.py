"""A table of classes sorts and filters, and a class leads to why it moved."""

from browsing import classes, expect_in_sight, go, part
from playwright.sync_api import expect
from support import bundled


def expect_codes(page, codes):
    shown = page.locator(".sortable tbody tr:visible > :first-child")
    expect(shown).to_have_text([*codes.split(), "Total"])


def test_a_heading_sorts_up_then_down_then_as_written(visit):
    page = visit("#exhibit-a", classes())
    for heading, up, down in [
        ("Amount", "5403 0031 0005 8810", "8810 0005 0031 5403"),
        ("Change", "5403 8810 0005 0031", "0031 0005 8810 5403"),
        ("Factor", "8810 0005 0031 5403", "0031 0005 8810 5403"),  # 5403 has none
        ("Class", "0005 0031 5403 8810", "8810 5403 0031 0005"),
    ]:
        page.get_by_label(f"Sort by {heading}").click()
        expect_codes(page, up)
        page.keyboard.press("Enter")
        expect_codes(page, down)
        expect(page.locator("[aria-sort=descending]")).to_contain_text(heading)
    page.keyboard.press("Space")
    expect_codes(page, "8810 0031 5403 0005")


def test_the_keyboard_filters_and_a_hidden_line_can_still_be_reached(visit):
    page = visit("#exhibit-a", classes())
    for _ in ("Print", "Copy", "Filter"):
        page.keyboard.press("Tab")
    page.keyboard.type("c")  # which here is a letter, and not the key for the contents
    expect_codes(page, "8810 5403")
    page.keyboard.press("Backspace")
    page.keyboard.type("FARM 00")
    expect_codes(page, "0031 0005")
    expect(page.locator(".sortable output")).to_have_text("2 of 4 lines. Totals are of all lines.")
    for key in (*["Tab"] * 7, "ArrowDown"):  # past the six headings
        page.keyboard.press(key)
    expect(page.locator("main :focus")).to_have_attribute("href", "#class_0005.amount")

    go(page, page.url.replace("exhibit-a", "class_8810.change"))
    expect_in_sight(page.locator("main .current"))
    expect_codes(page, "8810 0031 5403 0005")


def test_a_filings_classes_sort_by_their_change(visit):
    table = visit(document="example").locator(".sortable").first
    heading = table.locator("th[scope=col]", has_text="Change")
    heading.locator("span").click()
    column = heading.evaluate("(cell) => cell.cellIndex") + 1
    shown = table.locator(f"tbody tr > :nth-child({column})").all_text_contents()
    changes = [float(text.split("%")[0]) for text in shown]
    assert len(set(changes)) > 10
    assert changes == sorted(changes)


def test_every_table_of_classes_filters_by_code_description_and_group(visit):
    builders = {"5022", "5183", "5190", "5403", "5551", "6872"}
    page = visit(document="example")
    expect(page.locator(".sortable", has_text="Minimum premium")).to_have_count(1)
    tables = page.locator(".sortable").all()
    assert len(tables) > 7
    for table in tables:
        codes = table.locator("tbody tr:not([hidden]) > :first-child")
        every = set(codes.all_text_contents())
        for words, kept in ("5551", {"5551"}), ("roofing", {"5551"}), ("Construction", builders):
            table.locator(".filter").fill(words)
            assert set(codes.all_text_contents()) == kept & every


def test_a_classs_change_and_loss_cost_lead_to_why_it_moved(visit):
    own = bundled("example")["classes.8810.part.experience"].shown
    for name in "change", "proposed":
        page = visit(f"#classes.8810.{name}", "example")
        part(page, "lines").get_by_text("Why class 8810 moved").click()
        expect(page.locator(".panel h2")).to_have_text("Why class 8810 moved")
        expect(page.locator(".panel .both")).to_contain_text(f"Own experience{own}")
        expect(page.locator("tr:has(.current)")).to_contain_text("Clerical staff")
        expect_in_sight(page.locator("main .current"))
