"""Tables on the screen."""

from browsing import PHONE, expect_in_sight, invented


def test_a_long_table_keeps_its_headings_in_view(visit):
    page = visit("#part.row_150", invented("Invented", rows=200))
    expect_in_sight(page.locator("main .current"))
    expect_in_sight(page.locator("table:has(.current) th[scope=col]").first)


def test_a_heading_is_not_broken_within_a_word(visit):
    page = visit("#exhibit-a", invented("Redevelopments"))
    heading = page.locator("#exhibit-a th[scope=col] span").nth(1)
    page.set_viewport_size(PHONE)
    assert heading.bounding_box()["height"] < 24  # one line
