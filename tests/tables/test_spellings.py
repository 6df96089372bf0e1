from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lossrev.tables.spellings import heading_key, parse_date, parse_number, parse_whole


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("$1,234", "1234"), ("(1,234)", "-1234"), ("$ (1,234.50)", "-1234.50"), ("-$5", "-5"),
        ("5%", "0.05"), ("(2.5%)", "-0.025"), (".983", "0.983"), ("1234-", "-1234"), ("0", "0"),
        ("−1.5", "-1.5"), ("1\xa0234", "1234"), ("1.5E-05", "0.000015"), ("1e+05", "100000"),
    ],
)  # fmt: skip
def test_a_number_keeps_its_value_and_its_places(text, number):
    assert str(parse_number(text)) == number


@pytest.mark.parametrize(
    "text",
    [
        "",
        "-",
        "1,23",
        "0,123",
        "12,34,567",
        "(5",
        "-(5)",
        "--5",
        "1.2.3",
        "5k",
        "inf",
        "1e99",
        "1_0",
    ],
)
def test_what_is_not_a_number_is_refused(text):
    with pytest.raises(ValueError, match="number"):
        parse_number(text)


def test_a_number_that_excel_shortened_is_refused():
    with pytest.raises(ValueError, match="lost digits"):
        parse_number("1.23457E+11")


@given(st.decimals(-(10**12), 10**12, places=3))
def test_both_decimal_marks_give_the_same_number(number):
    text = f"{number:,f}"
    assert parse_number(text) == number
    assert parse_number(text.translate(str.maketrans(",.", ".,")), "comma") == Decimal(number)


@pytest.mark.parametrize("text", ["1.5", "-1", "200%"])
def test_a_whole_number_has_no_fraction_or_sign(text):
    with pytest.raises(ValueError, match="whole number"):
        parse_whole(text)


@given(
    st.dates(date(1950, 1, 1), date(2049, 12, 31)),
    st.sampled_from([
        ("%Y-%m-%d", ""), ("%Y/%m/%d", "dmy"), ("%Y%m%d", ""), ("%Y-%m-%dT00:00:00", ""),
        ("%d-%b-%y", ""), ("%B %d, %Y", "dmy"), ("%A, %d %B %Y", ""), ("%d%b%Y", ""),
        ("%m/%d/%Y", "mdy"), ("%m/%d/%y 12:00 AM", "mdy"), ("%d.%m.%Y", "dmy"), ("%y-%m-%d", "ymd"),
    ]),
)  # fmt: skip
def test_a_date_is_read_in_each_usual_spelling(day, spelling):
    pattern, order = spelling
    assert parse_date(day.strftime(pattern), order) == day


def test_excels_day_number_is_a_date_and_a_year_is_not():
    assert parse_date("39722") == date(2008, 10, 1)
    with pytest.raises(ValueError, match="expected a date"):
        parse_date("2008")


def test_a_date_alone_is_refused_only_if_it_has_two_meanings():
    assert parse_date("10/31/2008") == parse_date("31/10/2008") == date(2008, 10, 31)
    with pytest.raises(ValueError, match="2008-01-10 or 2008-10-01"):
        parse_date("10/1/2008")


def test_headings_are_compared_without_case_spaces_or_punctuation():
    assert heading_key(" Accident\nDate ") == heading_key("AccidentDate") == "accidentdate"
