"""How a topic's footnotes get their numbers, and that the check of them can fail."""

import pytest
from footnoting import table_faults
from support import given

from lossrev.exhibits import Table, line
from lossrev.exhibits.footnotes import footnotes
from lossrev.figures import Ledger, settle

ADJUSTED = {"adjusted": "= <reported>[ × <on_level>] × <To ultimate>"}


def invented(written, *, on_level=True):
    book = Ledger().within("year", exhibit="B")
    reported = book.dollars("reported", "Reported", given(1000))
    level = book.within("", exhibit="E").factor("on_level", "Level", reported / 800)
    factor = book.factor("factor", "To ultimate", given("1.5"))
    figures = [reported, level, factor] if on_level else [reported, factor]
    product = reported * level * factor if on_level else reported * factor
    figures.append(book.dollars("adjusted", "Adjusted", product))
    settle(book)
    headings = ["Year", *(figure.label for figure in figures)]
    return Table("", headings, [line("2020", *figures)], "columns", footnotes=written)


def test_names_become_numbers_and_a_brought_column_cites_its_exhibit():
    assert footnotes(invented(ADJUSTED), "B") == ["(2) Exhibit E.", "(4) = (1) × (2) × (3)"]


def test_a_part_in_brackets_drops_out_with_its_column():
    assert footnotes(invented(ADJUSTED, on_level=False), "B") == ["(3) = (1) × (2)"]


@pytest.mark.parametrize(
    ("words", "fault"),
    [
        ("= <reported> × <on_level> × <factor>, to the dollar.", ""),
        ("= the product of <reported> to <factor>", ""),
        ("= <reported> × 1.25 × <factor>", ""),
        ("= <reported> × <factor>", "gives 1500.0, but year.adjusted is 1875"),
        ("= <reported> × the level", "no formula in column numbers"),
        ("= <reported> × <levle>", "has no footnote"),
    ],
)
def test_a_formula_is_held_to_its_figure(words, fault):
    found = " ".join(table_faults(invented({"adjusted": words}), "B"))
    assert fault in found if fault else not found
