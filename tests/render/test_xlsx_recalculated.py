"""LibreOffice computes every formula afresh, and must get the engine's values."""

import random
from datetime import date
from decimal import Decimal

import pytest
from support import ROOT, bundled, given
from workbooks import (
    converted,
    differences,
    homes,
    invented_document,
    needs_libreoffice,
    opened,
    stripped,
    values,
)

import lossrev
from lossrev import figures as fx
from lossrev.figures import Ledger, Solved
from lossrev.render.xlsx import floats, render

pytestmark = needs_libreoffice

EDITS_2008 = {
    "development.policy.private.indemnity.report_1.2004.later": 371_000_000,
    "benefits.change_1.maximum": 575,
    "trend.claims.all_carriers.2005.indemnity.major.average_cost": 71_000,
}
EDITS_EXAMPLE = {
    "development.policy.voluntary.indemnity.report_1.2021.amount": 52_000_000,
    "benefits.change_1.maximum": 1111,
    "classes.2003.2021.serious": 5_000_000,
}


def ties(typed=None):
    """Roundings and comparisons that binary arithmetic gets wrong. `typed` replaces inputs."""
    book, chance = Ledger(), random.Random(1)

    def case(part):
        def number(name, low, high):
            drawn = Decimal(chance.randint(low, high)) / 1000
            return part.factor(name, name, given((typed or {}).get(part.prefix + name, drawn)))

        links = [number(f"link_{n}", 900, 1900) for n in range(6)]
        a, b = number("a", 1000, 1100), number("b", 990, 1000)
        formulas = {
            "average": fx.average(links[:4]),
            "middle": fx.trimmed_average(links),
            "half_change": (a - b) / 2,
            "product": fx.rounded(a, 2) * fx.rounded(links[0], 2),
            "up": fx.rounded_up((a - 1) * 10, 2),
            "down": fx.rounded_down((a - 1) * 10, 2),
            "equal": fx.where((a - b).equals(fx.rounded(a - b, 3)), 1, 2),
        }
        for name, formula in formulas.items():
            part.factor(name, name, formula, carried=True)

    for at in range(50):
        case(book.within(at))
    return invented_document(book)


def new_inputs(document):
    chance = random.Random(2)
    inputs = [figure for figure in document.graph if figure.source]
    return {f.id: float(f.value + Decimal(chance.randint(1, 9)) / 1000) for f in inputs}


def operations():
    """Every operation, some of them far too long for one cell."""
    book = Ledger()

    def inputs(name, numbers):
        return [book.factor(f"{name}_{at}", name, given(n)) for at, n in enumerate(numbers)]

    xs, ys = inputs("x", [1, 2, 4, 7, 8, 9, 12]), inputs("y", [3.5, 2, -1, 6, 6, 0, 11.25])
    many = inputs("many", range(1, 601))[::2]
    days = date(2008, 2, 29), date(2009, 10, 17)
    start, end = (book.date(f"day_{d.year}", "Day", given(fx.to_serial(d))) for d in days)
    row = fx.row_of(xs[2] + 1, xs, "the table")
    long = (many * 7)[:2048]
    while long[1:]:
        long = [a * 2 - b for a, b in zip(long[::2], long[1::2], strict=True)]
    formulas = [
        xs[0] - (xs[1] - xs[2]) / (xs[3] / xs[4]) * -2,
        (0 - xs[1]) ** 2 - xs[1] ** xs[1] ** xs[0] + fx.Constant(-2) ** 2,
        xs[3] / fx.total(ys) - fx.product(xs[:3]) ** 2 - fx.total(xs[::-1]),
        fx.trimmed_average(ys) * fx.trimmed_average([y * 2 for y in ys], 2),
        fx.clamp(ys[2], 0, xs[1]) + fx.absolute(ys[2]) + fx.exp(fx.ln(xs[3]) / 3),
        fx.rounded(many[-1] * 7, -2) + fx.rounded_up(ys[2] / 3, 1) + fx.rounded_down(ys[2] / 3, 1),
        fx.where(ys[5].equals(0), 1, xs[0] / ys[5]),
        xs[0] < xs[1],
        fx.slope(ys, xs) + fx.intercept(ys[::2], [1, 2, 3, 4]) + fx.r_squared(ys, xs),
        fx.r_squared(ys[3:5], xs[3:5]),
        fx.entry(ys, row) + fx.entry(ys, fx.row_of(xs[-1], xs, "the table") + 1),
        fx.look_up(xs[3], xs, ys, xs[0]) * 10 + fx.look_up(xs[3] - 1, xs, ys, xs[0]),
        fx.months_between(start, end),
        fx.count_if(ys, "<") + 10 * fx.count_if(ys, "=") + 100 * fx.count_if(ys, ">"),
        fx.total(many) + fx.greatest(*many) + fx.sum_product(many, many[::-1]),
        fx.weighted_average(zip(many, many[::-1], strict=True)),
        long[0],
    ]
    for at, formula in enumerate(formulas):
        book.factor(f"result_{at}", "Result", formula)
    return invented_document(book)


@pytest.fixture(scope="module")
def saved():
    """Every workbook of this file as LibreOffice saves it, from one run."""
    filing, example = (render(bundled(name)._document) for name in ("2008", "example"))
    wrong = homes(opened(example))["summary.trend"].value + "*1.01"
    tied = ties()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(floats.Guards, "guarded", lambda self, column: column)
        unguarded = render(tied)
    books = {
        "2008": stripped(filing),
        "2008 edited": stripped(filing, EDITS_2008),
        "example": stripped(example),
        "example edited": stripped(example, EDITS_EXAMPLE),
        "wrong formula": stripped(example, {"summary.trend": wrong}),
        "operations": stripped(render(operations())),
        "ties": stripped(render(tied)),
        "ties edited": stripped(render(tied), new_inputs(tied)),
        "ties unguarded": stripped(unguarded),
    }
    return dict(zip(books, converted(*books.values()), strict=True))


def texts(content, *, stored=True):
    return [
        cell
        for tab in opened(content, stored=stored)
        for row in tab.iter_rows(values_only=True)
        for cell in row
        if isinstance(cell, str)
    ]


@pytest.mark.parametrize("name", ["2008", "example"])
def test_every_figure_recalculates_to_the_engines_value(saved, name):
    assert differences(values(saved[name]), bundled(name).values()) == {}


def test_a_wrong_formula_is_caught_with_all_that_follows_it(saved):
    wrong = differences(values(saved["wrong formula"]), bundled("example").values())
    assert {"summary.trend", "summary.total_change"} <= wrong.keys()
    assert "summary.experience" not in wrong


def test_edits_give_what_the_engine_gives_with_the_same_changes(saved):
    changed, found = (
        lossrev.load(ROOT / "filings" / "2008", EDITS_2008),
        values(saved["2008 edited"]),
    )
    assert differences(found, changed.values()) == {}
    moved = differences(found, bundled("2008").values())
    assert {"summary.policy_year", "summary.legislation", "summary.trend"} <= moved.keys()


def test_edits_agree_up_to_the_solved_values_whose_checks_then_fail(saved):
    graph = lossrev.load(ROOT / "filings" / "example", EDITS_EXAMPLE)._document.graph
    solved = [figure for figure in graph if isinstance(figure.rule, Solved)]
    wrong = differences(values(saved["example edited"]), graph)
    assert {f.id for f in solved} <= wrong.keys() <= {f.id for f in graph.downstream(solved)}
    before, after = texts(saved["example"]), texts(saved["example edited"])
    checks = before.count("Holds")  # the memorandum may show a solved value too
    assert checks >= len(solved) > before.count("STALE") == 0
    assert (after.count("Holds"), after.count("STALE")) == (0, checks)
    assert "Every solved value holds." in before
    assert any(text.startswith("STALE: ") for text in after)
    assert not [text for text in before + after if text.startswith(("#", "Err:"))]


def test_every_operation_has_a_formula_that_agrees_with_it(saved):
    assert differences(values(saved["operations"]), operations().graph) == {}


def test_a_long_formula_is_taken_in_steps():
    formulas = [text for text in texts(render(operations()), stored=False) if text[0] == "="]
    assert max(map(len, formulas)) <= 300


def test_exact_ties_round_as_decimals_do_even_after_edits(saved):
    assert differences(values(saved["ties"]), ties().graph) == {}
    assert differences(values(saved["ties edited"]), ties(new_inputs(ties())).graph) == {}


def test_those_ties_go_wrong_without_the_inner_rounding(saved):
    assert differences(values(saved["ties unguarded"]), ties().graph)
