"""A user's words are never read as markup."""

from browsing import invented
from playwright.sync_api import expect


def test_users_text_comes_out_as_typed(visit):
    text = '=</script><!--<script><x-y a=\'1\'>"{{ 1 }} #read("x") $& _ \\n &amp; é'
    page = visit("#part.result", invented(text))
    page.locator(".search input").fill("<x-y")
    expect(page.locator(".results li").first).to_contain_text(text)
    expect(page.locator("x-y")).to_have_count(0)
    expect(page.locator("script")).to_have_count(2)
    assert page.title() == f"What-if · {text} · {text}"
    for selector in [
        "h1", ".banner", ".overview .notice", ".cover dd", ".warnings li", ".narrative h3",
        ".narrative p a", ".bullets li", "figcaption", ".groups th", "th[scope=row]",
        ".sheet .title", ".subtitle", ".contents small", ".marks li",
        ".panel h2", ".departure b", "[data-part=own] a", "[data-part=notes] p",
        "[data-part=printed] p", "#tie_close .heading",
    ]:  # fmt: skip
        assert text in page.locator(selector).first.text_content(), selector
