"""The page as a file: what can be told without a browser."""

import re
import subprocess
import sys

import pytest
from support import bundled

from lossrev.render.html import render


@pytest.fixture(scope="module")
def page():
    return render(bundled("2008")._document).decode()


def test_2008_is_small_enough_to_email(page):
    assert len(page.encode()) < 4_000_000


def test_nothing_is_fetched(page):
    targets = re.findall(r'\b(?:href|src)="([^"]*)"', page)
    assert {target for target in targets if not target.startswith("#")} == {"data:,"}
    assert "url(" not in page
    assert "@import" not in page


def test_every_link_leads_to_a_figure_or_a_section(page):
    sections = re.findall(r' id="([^"]*)"', page)
    assert len(sections) == len(set(sections))
    assert set(re.findall(r'href="#([^"]*)"', page)) <= {*sections, *bundled("2008")}


def test_every_figure_on_a_sheet_is_a_link_with_its_number(page):
    links = set(re.findall(r'<a href="#([^"]*)"[^>]*>([^<]*)', page))
    exhibits = bundled("2008")._document.exhibits
    figures = [f for exhibit in exhibits for sheet in exhibit.sheets for f in sheet.figures]
    assert len(figures) > 5000
    assert {(figure.id, figure.shown) for figure in figures} <= links


def test_a_selection_is_marked_and_the_value_it_replaces_is_not(page):
    assert re.search(r'href="#trend.wage"[^>]* class="selected">1.035<sup>S</sup>', page)
    assert re.search(r'href="#trend.wage"( tabindex="-1")?>1.047</a>', page)


def test_another_process_writes_the_same_bytes():
    program = (
        "import sys, lossrev; from lossrev.render.html import render; "
        "sys.stdout.buffer.write(render(lossrev.load('example')._document))"
    )
    other = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True)
    assert other.stdout == render(bundled("example")._document)
