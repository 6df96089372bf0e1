"""Invented loss runs, in any order, against the same sums made one claim at a time."""

from datetime import date, timedelta

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from lossrev.lossruns import histories, triangles
from lossrev.tables.large import delimited

YEARS = range(2019, 2023)
CENTS = st.integers(-10_000, 1_000_000)
CLAIM = st.tuples(
    st.dates(date(2018, 7, 1), date(2022, 6, 30)),
    st.dictionaries(st.sampled_from(YEARS), st.tuples(CENTS, CENTS), min_size=1),
)


@pytest.mark.parametrize("transactions", [False, True])
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=40)
@given(st.lists(CLAIM, min_size=1, max_size=12), st.integers(1, 2_000_000), st.randoms())
def test_any_histories(triangle, monkeypatch, transactions, claims, limit, random):
    monkeypatch.setattr(delimited, "FIRST_PIECE", 80)
    monkeypatch.setattr(delimited, "PIECE", 200)
    monkeypatch.setattr(triangles, "_ROWS_AT_ONCE", 12)
    monkeypatch.setattr(histories, "_BLOCK", 5)
    claims = [*claims, (date(2018, 7, 1), dict.fromkeys(YEARS, (0, 0)))]  # at every valuation
    rows, expected = [], {}
    for number, (accident, amounts) in enumerate(claims):
        origin, state = accident.year - (accident.month < 7), None
        for year in range(origin + 1, YEARS.stop):
            if year in amounts:
                day, (paid, incurred) = date(year, 6, 30), amounts[year]
                if transactions:
                    day = max(accident, day - timedelta(random.choice([0, 100, 364])))
                rows.append(f"{number},{accident},{day},{paid / 100:.2f},{incurred / 100:.2f}\n")
                before = state if transactions and state else (0, 0)
                state = (before[0] + paid, before[1] + incurred)
            if state:
                cell = expected.setdefault((origin, 12 * (year - origin)), [0, 0, 0])
                cell[0] += min(state[0], limit)
                cell[1] += min(state[1], limit)
                cell[2] += 1
    random.shuffle(rows)
    flags = ["--year-start", "07-01", "--limit", f"{limit / 100:.2f}"]
    flags += ["--transactions", "--valued", "2022-06-30"] * transactions
    text = "claim,accident_date,valuation_date,paid,incurred\n" + "".join(rows)
    cells = triangle(text, *flags, show="paid incurred reported_count")
    assert {key: cell for key, cell in cells.items() if cell != "0.00 0.00 0"} == {
        key: f"{paid / 100:.2f} {incurred / 100:.2f} {count}"
        for key, (paid, incurred, count) in expected.items()
    }
