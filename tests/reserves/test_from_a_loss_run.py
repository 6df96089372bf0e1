"""An invented loss run, through `lossrev triangle` and a study, against the manual's formulas.

The data is valued six months after the reserve date, when a fifth year has begun. The expected
values are worked out here from the claims, in exact fractions.
"""

from fractions import Fraction
from itertools import accumulate
from math import floor

import pytest
from support import run

import lossrev

YEARS = range(2020, 2024)
DATES = ["2020-12-31", "2021-12-31", "2022-12-31", "2023-12-31", "2024-06-30"]
RETENTION, ATTACHMENT, TAIL = 150_000, 500_000, {"paid": "1.2", "incurred": "1.05"}
SETTINGS = """
format = 1
kind = "reserves"
title = "An invented study"
reserve_date = 2023-12-31
valuation_date = 2024-06-30
[losses]
triangles = "unlimited"
[development]
average = "weighted_all_years"
[projection]
methods = ["incurred_development", "paid_development", "incurred_cape_cod"]
[ulae]
ratio = 0.05
"""


def rounded(value, places=0):
    return Fraction(floor(value * 10**places + Fraction(1, 2)), 10**places)


def age(year, day):
    return 12 * (int(day[:4]) - year) + int(day[5:7])


def claims(measure, year, months):
    sizes = [20_000, 35_000, 60_000, 90_000, 110_000 + 40_000 * (year % 3)]
    slowness = {"paid": 30, "incurred": 8}[measure] + year % 2
    return [size * 3 * months // (2 * (months + slowness)) for size in sizes]


def limited(measure, year, day):
    return sum(min(claim, RETENTION) for claim in claims(measure, year, age(year, day)))


def to_ultimate(measure, year):
    """Halfway, in the share developed, between the factors either side of the latest age."""
    links = [
        rounded(
            Fraction(
                sum(sum(claims(measure, y, 12 * n + 12)) for y in YEARS[:-n]),
                sum(sum(claims(measure, y, 12 * n)) for y in YEARS[:-n]),
            ),
            3,
        )
        for n in (3, 2, 1)
    ]
    chain = list(accumulate([Fraction(TAIL[measure]), *links], lambda a, b: rounded(a * b, 3)))
    at = year - YEARS[0]
    return rounded(2 / (1 / chain[at] + 1 / chain[max(at - 1, 0)]), 3)


def ultimate(year):
    def developed(measure):
        latest = claims(measure, year, age(year, DATES[-1]))
        held = RETENTION * sum(claim > RETENTION for claim in latest)
        growing = limited(measure, year, DATES[-1]) - held
        return rounded(growing * to_ultimate(measure, year) + held)

    # Every year has the same premium.
    losses = {y: limited("incurred", y, DATES[-1]) for y in YEARS}
    expected = sum(losses.values()) / sum(1 / to_ultimate("incurred", y) for y in YEARS)
    cape_cod = rounded(losses[year] + expected * rounded(1 - 1 / to_ultimate("incurred", year), 3))
    return rounded((developed("incurred") + developed("paid") + cape_cod) / 3)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("from_a_loss_run")
    lines = ["claim,accident_date,valuation_date,paid,incurred"]
    for year in range(2020, 2025):
        for day in (day for day in DATES if age(year, day) > 0):
            amounts = (claims(measure, year, age(year, day)) for measure in ("paid", "incurred"))
            for n, (paid, incurred) in enumerate(zip(*amounts, strict=True)):
                lines.append(f"{year}-{n},{year}-03-01,{day},{paid},{incurred}")
    (folder / "run.csv").write_text("\n".join(lines), "utf-8")
    done = run("triangle", folder / "run.csv", "--out", folder / "data")
    assert done.status == 0, done
    years = range(2020, 2025)
    tables = {
        "years": ["origin,retention,premium", *(f"{y},{RETENTION},700000" for y in years)],
        "treaties": ["treaty,first_origin,attachment", *(f"{y},{y},{ATTACHMENT}" for y in years)],
        "factors": ["measure,age,factor", *(f"{name},48,{tail}" for name, tail in TAIL.items())],
    }
    for name, rows in tables.items():
        (folder / "data" / f"{name}.csv").write_text("\n".join(rows), "utf-8")
    (folder / "filing.toml").write_text(SETTINGS, "utf-8")
    return folder


def test_the_reserves_are_those_of_the_claims(folder):
    study = lossrev.load(folder)
    for year in YEARS:
        assert study[f"selection.{year}.ultimate"].value == ultimate(year)
    unpaid = [min(ultimate(y), ATTACHMENT) - limited("paid", y, "2023-12-31") for y in YEARS]
    assert study["summary.reserves"].value == sum(unpaid)


def test_a_year_that_starts_after_the_reserve_date_is_left_out(folder):
    study = lossrev.load(folder)
    assert [id for id in study if ".2024." in id] == []
    assert [each for each in study.warnings if not each.endswith("2024: unused")] == [
        "The origin 2024 starts after the reserve date, so it is left out of the study."
    ]
