"""Every panel's working, as the browser writes it, is done again on a calculator."""

import re

import pytest
from calculator import tally
from support import FOLDERS

# What cannot be done by hand: a row found in the wage table, and an off-balance found by search.
NOT_BY_HAND = {
    "2008": {"row of a table": 63},
    "example": {"row of a table": 12, "solved": 4},
}
# Opening thirty thousand panels by their addresses would take many minutes.
_EVERY_PANEL = """
window.workings = () => figures.flatMap((figure) =>
  [...element("div", {}, explain(figure)).querySelectorAll(".working")].map((box) =>
    [figure.id, ...[".words", ".numbers", ".outcome"].map((name) =>
      box.querySelector(name)?.textContent.slice(2))]));
"""


@pytest.mark.parametrize("name", FOLDERS)
def test_every_working_gives_its_result(browsers, built, tmp_path, name):
    html = re.sub(r"<meta http-equiv=.*>", "", built(name).read_text("utf-8"))
    before, end, after = html.rpartition("</script>")
    (tmp_path / "open.html").write_text(before + _EVERY_PANEL + end + after, "utf-8")
    with browsers("chromium").new_context(offline=True) as context:
        page = context.new_page()
        page.goto((tmp_path / "open.html").as_uri())
        boxes = page.evaluate("workings()")
    # With no line of numbers, a figure is a copy of another, a constant, or found by search.
    kinds, wrong = tally(
        (id, numbers or words, outcome)
        for id, words, numbers, outcome in boxes
        if numbers or words.startswith("solved")
    )
    assert wrong == []
    assert kinds.pop("arithmetic") > len(boxes) / 2
    assert kinds == NOT_BY_HAND.get(name, {})
