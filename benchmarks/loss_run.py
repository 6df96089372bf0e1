"""Write an invented loss run: python benchmarks/loss_run.py ROWS FILE

FILE is CSV, unless its name has .xlsx in it.
Ten year-end valuations of ten accident years, one run after another. Every claim is random.
"""

import sys
from datetime import date
from pathlib import Path

import numpy as np
import polars as pl
import xlsxwriter

YEARS = range(2010, 2020)


def invented_claims(rows: int) -> pl.DataFrame:
    random = np.random.default_rng(2008)
    count = round(rows / ((len(YEARS) + 1) / 2))  # the average claim is in five and a half runs
    days = pl.date_range(date(YEARS[0], 1, 1), date(YEARS[-1], 12, 31), eager=True)
    return pl.DataFrame(
        {
            "claim": "WC" + pl.Series(random.permutation(count)).cast(pl.String).str.zfill(8),
            "accident_date": days.gather(random.integers(len(days), size=count)),
            "ultimate": random.lognormal(8.5, 1.6, count),
            "years_open": random.integers(1, 9, count),
        }
    )


def write(rows: int, path: Path) -> None:
    claims = invented_claims(rows)
    with path.open("wb") as file:
        for year in YEARS:
            age = year + 1 - pl.col("accident_date").dt.year()
            share_paid = (age / pl.col("years_open")).clip(upper_bound=1)
            run = claims.filter(age > 0).select(
                "claim",
                "accident_date",
                valuation_date=date(year, 12, 31),
                paid=pl.col("ultimate") * share_paid,
                incurred=pl.col("ultimate") * share_paid.sqrt(),
            )
            run.write_csv(file, include_header=year == YEARS[0], float_precision=2)


def as_a_workbook(path: Path) -> None:
    """With the formats that Excel's users give dates and amounts."""
    run = pl.read_csv(path, try_parse_dates=True)
    with xlsxwriter.Workbook(path, {"default_date_format": "m/d/yyyy"}) as book:
        sheet, cents = book.add_worksheet(), book.add_format({"num_format": "#,##0.00"})
        sheet.write_row(0, 0, run.columns)
        for line, row in enumerate(run.iter_rows(), 1):
            sheet.write_row(line, 0, row[:3])
            sheet.write_row(line, 3, row[3:], cents)


if __name__ == "__main__":
    write(int(sys.argv[1]), Path(sys.argv[2]))
    if ".xlsx" in Path(sys.argv[2]).suffixes:
        as_a_workbook(Path(sys.argv[2]))
