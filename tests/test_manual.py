import csv
import doctest
import io
import re
from collections import Counter

import pytest
from support import ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TIE_OUTS = re.findall(
    r"^\| `(2008|trusts/[\w-]+)` \|[^|]*\|(.*)\|$", PAGES[0].read_text("utf-8"), flags=re.M
)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), flags=re.M)
            assert anchor in {re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings}


def test_the_python_examples_give_what_they_show(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = str(ROOT / "docs" / "python.md")
    failed, tried = doctest.testfile(page, module_relative=False, encoding="utf-8")
    assert (failed, tried > 10) == (0, True)


def test_the_readme_gives_the_tie_out_of_all_five_publications():
    assert len(TIE_OUTS) == 5
    for folder, cells in TIE_OUTS:
        rows = csv.DictReader(io.StringIO(run("audit", folder, "--csv").out))
        found = Counter(row["status"] for row in rows)
        counts = [found.total(), *(found[s] for s in ("exact", "close", "erratum", "fitted"))]
        assert [int(cell.replace(",", "")) for cell in cells.split("|")] == counts
