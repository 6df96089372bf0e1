from dataclasses import FrozenInstanceError, field, replace
from datetime import date
from decimal import Decimal as D

import pytest
from hypothesis import given as for_all
from hypothesis import strategies as st
from support import given

from lossrev import figures as f
from lossrev.figures import record
from lossrev.figures.figure import gradient
from lossrev.figures.formulas import parse_formula
from lossrev.figures.wording import in_ids, in_numbers


def inputs(*values):
    book = f.Ledger()
    return book, [book.factor(f"x{at}", "X", given(value)) for at, value in enumerate(values)]


def value_of(book, formula, **rounding):
    result = book.factor("result", "Result", formula, **rounding)
    f.settle(book)
    return result.value


def test_a_tie_rounds_up_where_a_binary_float_would_not():
    book, links = inputs("1.001", "1.002", "1.003", "1.004")
    assert round((1.001 + 1.002 + 1.003 + 1.004) / 4, 3) == 1.002
    assert value_of(book, f.average(links), carried=True) == D("1.003")


def test_a_tie_reached_through_thirds_is_still_a_tie():
    book, (x,) = inputs("1.0015")
    assert value_of(book, x / 3 * 3, carried=True) == D("1.002")


@pytest.mark.parametrize(("carried", "expected"), [(True, "333"), (False, "333.3")])
def test_only_carried_rounding_reaches_the_next_step(carried, expected):
    book, (x,) = inputs("0.3333")
    step = book.factor("step", "Step", x, carried=carried)
    assert value_of(book, step * 1000) == D(expected)
    assert step.shown == "0.333"


@pytest.mark.parametrize(
    ("build", "expected"),
    [
        (lambda a, b, c: f.trimmed_average([a, b, c, a, c]), D(16) / 3),
        (lambda a, b, c: f.weighted_average([(a, b), (c, a)]), D(3 * 4 + 9 * 3) / 7),
        (lambda a, b, c: f.clamp(c, a, b), 4),
        (lambda a, b, c: f.where(a < b, c, a / (b - b)), 9),
        (lambda a, b, c: f.sum_product([a, b], [b, c]), 48),
        (lambda a, b, c: f.count_if([a - b, b - b, a - c], "<"), 2),
        (lambda a, b, c: f.rounded_up(a / c, 2), D("0.34")),
        (lambda a, b, c: f.rounded_up(a / c * 3, 2), 1),
        (lambda a, b, c: f.rounded_down(2 * a / c, 2), D("0.66")),
        (lambda a, b, c: c ** D("0.5"), 3),
        (lambda a, b, c: f.slope([a, b, c], [1, 2, 3]), 3),
        (lambda a, b, c: f.r_squared([a, b, c], [1, 2, 3]), D(27) / 31),
    ],
)
def test_operations_on_3_4_and_9(build, expected):
    book, operands = inputs(3, 4, 9)
    assert value_of(book, build(*operands)) == pytest.approx(expected, rel=D("1e-25"))


def test_a_day_is_its_share_of_the_month():
    book = f.Ledger()
    start, end = (
        book.date(name, name, given(f.to_serial(day)))
        for name, day in (("start", date(2023, 1, 1)), ("end", date(2024, 4, 16)))
    )
    assert value_of(book, f.months_between(start, end)) == D("15.5")


def test_python_cannot_branch_on_a_figure():
    _, (a, b) = inputs(1, 2)
    with pytest.raises(TypeError, match="where"):
        bool(a < b)


def test_wording_keeps_the_brackets_that_matter():
    book, (a, b, c) = inputs(3, 4, 9)
    formula = (a - (b - c)) / (a * b) ** 2
    result = book.factor("result", "Result", formula)
    f.settle(book)
    assert in_numbers(formula, result) == "(3 − (4 − 9)) / (3 × 4) ^ 2"
    again = parse_formula(in_ids(formula), book.figures)
    assert f.evaluate(again, f.current) == pytest.approx(D(8) / 144)


@pytest.mark.parametrize("text", ["__import__('os')", "x0 +", "x0.y", "[x0]", "x0 if x0 else 1"])
def test_a_formula_is_arithmetic_and_nothing_else(text):
    book, _ = inputs(1)
    with pytest.raises(ValueError, match=r"cannot read|unknown figure"):
        parse_formula(text, book.figures)


@for_all(st.lists(st.integers(200, 900), min_size=4, max_size=4, unique=True))
def test_slopes_agree_with_finite_differences(hundredths):
    book, (a, b, c, d) = inputs(*(D(n) / 100 for n in hundredths))
    formula = f.total(
        [
            f.exp(f.intercept([f.ln(a), b, c], [1, 2, d]) / 10),
            f.r_squared([a, b, c, d], [1, 2, 3, 4]),
            a**b / f.product([c, d, a]),
            f.trimmed_average([a, b, c, d]) - f.greatest(a, b),
        ]
    )
    f.settle(book)
    step = D("1e-7")
    for operand, slope in gradient(formula).items():
        up, down = (
            f.evaluate(formula, lambda x, at=operand, by=by: x.value + by * (x is at))
            for by in (step, -step)
        )
        assert slope == pytest.approx((up - down) / (2 * step), rel=D("1e-5"), abs=D("1e-6"))


@for_all(
    st.lists(st.tuples(st.integers(1, 50), st.integers(50, 400)), min_size=1, max_size=4),
    st.integers(80, 120),
)
def test_a_solved_value_does_as_well_as_any_on_a_fine_grid(classes, percent):
    book = f.Ledger()
    target = D(sum(units * cents for units, cents in classes)) * percent / 10000

    def terms(trial):
        return [units * f.rounded(trial * (D(cents) / 100), 2) for units, cents in classes]

    def miss(trial):
        return abs(f.evaluate(f.total(terms(f.Constant(trial))), f.current) - target)

    solved = f.Solved("", f.Constant(target), f.Constant(D("0.001")), f.Constant(1000))
    found = book.factor("found", "Found", solved)
    solved.seek(found, through=[], terms=terms(found), proof=found)
    f.settle(book)
    best_on_grid = min(miss(D(percent) / 100 + D(n) / 10000) for n in range(-150, 151))
    assert miss(found.value) <= best_on_grid


def test_a_record_takes_each_field_once_and_keeps_it():
    @record
    class Year:
        paid: int
        case: int = 0
        notes: list = field(default_factory=list)

    assert list(vars(Year(case=2, paid=1)).items()) == [("paid", 1), ("case", 2), ("notes", [])]
    assert Year(1).notes is not Year(1).notes
    assert replace(Year(1, 2), case=3).case == 3
    for fields, named in [((), {}), ((1,), {"paid": 1}), ((1,), {"open": 1}), ((1, 2, [], 4), {})]:
        with pytest.raises(TypeError):
            Year(*fields, **named)
    with pytest.raises(FrozenInstanceError):
        Year(1).paid = 2
