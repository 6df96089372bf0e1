"""A working, as `explain` writes it, checks on a calculator. The panels are in page/."""

import re
from decimal import Decimal

import pytest
from calculator import gives, tally
from support import FOLDERS, bundled, given

from lossrev import figures as f
from lossrev.audit.explain import explain
from lossrev.figures.wording import as_used, in_numbers


def working(build, *values, places=2):
    """Of a formula whose operands are shown to three places and carried unrounded."""
    book = f.Ledger()
    operands = [
        book.factor(f"x{at}", "X", book.number(f"n{at}", "N", given(top)) / bottom, carried=False)
        for at, (top, bottom) in enumerate(values)
    ]
    result = book.factor("result", "Result", build(*operands), places=places, carried=False)
    f.settle(book)
    return f"{in_numbers(result.formula, result)} = {result.shown}", as_used(result)


def test_operands_are_as_shown_where_that_is_enough():
    assert working(lambda a, b: a * b, (1, 3), (2, 3))[0] == "0.333 × 0.667 = 0.22"


def test_operands_gain_only_the_digits_that_are_needed():
    # To three places the product is 0.415234, to four 0.41502241, and to five 0.415000664.
    text, used = working(lambda a, b: a * b, ("0.381679123", 1), ("1.0873", 1))
    assert (text, used) == ("0.381679 × 1.0873 = 0.41", "0.4149997")


def test_an_exact_half_reached_through_thirds_still_checks():
    assert working(lambda a: a * Decimal("1.515"), (1, 3))[0] == "0.3334 × 1.515 = 0.51"


def test_a_divisor_that_shows_as_zero_gains_digits():
    assert working(lambda a: 1 / a, (1, 4001), places=0)[0] == "1 / 0.00024994 = 4001"


def test_an_entry_that_is_itself_a_formula_keeps_its_brackets():
    text, _ = working(lambda a: 3 / f.entry([1 / a], f.Constant(1)), (1, 2))
    assert text == "3 / (1 / 0.500) = 1.50"


def test_the_calculator_refuses_a_working_that_does_not_check():
    assert gives("0.38168 × 1.08730", "0.42")
    assert not gives("0.38168 × 1.08730", "0.41, rounded to the cent and carried")
    assert gives("1,769,588 × 3.93", "6,950,000, rounded to the nearest 10,000 and carried")
    assert not gives("1,769,588 × 3.93", "6,950,000")


@pytest.mark.parametrize("name", FOLDERS)
def test_every_working_that_explain_writes_gives_its_result(name):
    filing, found = bundled(name), []
    for figure in filing.values():
        if figure.kind is f.Kind.COMPUTED and figure.formula.args and figure.unit != "date":
            own = explain(figure, 1, [], {}).partition("─")[0]
            own = re.sub(r"\n[│ ] {4}", " ", own)  # a wrapped line runs on
            *_, numbers, outcome = re.findall(r"(?m)^[│ ]  = (.*)", own)
            found.append((figure.id, numbers, outcome))
    kinds, wrong = tally(found)
    assert wrong == []
    assert kinds["arithmetic"] > 0.97 * len(found)
