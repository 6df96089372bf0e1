"""Expected losses: the prior study's ultimates or, on the exhibit `expected`, trended payroll."""

from collections.abc import Mapping, Sequence

from lossrev.figures import Figure, Source, average, record, refusal
from lossrev.figures.ledger import Entry
from lossrev.folder import Folder
from lossrev.methods.bounds import FACTOR, NOT_NEGATIVE
from lossrev.reserves.cells import by_year, where_filled
from lossrev.reserves.columns import Book, Column, each
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.periods.inputs import of_years
from lossrev.reserves.ultimates.inputs import TREND


@record
class TrendedPayroll:
    adjusting_losses: Sequence[Column]
    adjusting_payroll: Sequence[Column]
    indexes: Sequence[Column]
    selected_rate: Figure


@record
class Expected:
    losses: Column
    trended: TrendedPayroll | None = None

    @property
    def given_years(self) -> list[int]:
        return [year for year, figure in self.losses.items() if figure.typed_at]


def from_prior_ultimates(book: Book, periods: Periods, prior: Mapping[int, Figure]) -> Expected:
    """A year's own entry in years.csv comes first."""
    given = where_filled(periods.table, "expected")
    entries: dict[int, Entry] = {
        year: given.get(year) or prior.get(year) or periods.table.one(origin=year)["expected"]
        for year in periods.names
    }
    return Expected(
        book.within("expected").dollars("losses", "Expected losses", entries, NOT_NEGATIVE)
    )


def from_trended_payroll(
    book: Book, folder: Folder, periods: Periods, developed: Sequence[Column]
) -> Expected:
    """One loss rate at the latest year's level, taken back to each year's own level.

    A year with its own entry in years.csv keeps it, and stays out of the rate.
    """
    book = book.within("expected", exhibit="expected")
    given = where_filled(periods.table, "expected")
    years = [year for year in periods.names if year not in given]
    if not years:
        cause = "every year has its own expected losses, which leaves none to trend"
        raise refusal(Source(periods.table.file), cause)
    table = of_years(folder, TREND, periods.names, needed=True)
    loss_index, wage_index, benefits, retention = (
        book.input(table, name, by_year(table, name, years))
        for name in ("loss_index", "wage_index", "benefit_factor", "retention_factor")
    )

    def trend(name: str, label: str, index: Column) -> Column:
        to_latest = {year: index[years[-1]] / index[year] for year in years}
        return book.factors(name, label, to_latest, FACTOR.warned, carried=True)

    loss_trend = trend("loss_trend", "Loss trend", loss_index)
    level = benefits * loss_trend * retention
    means = each(lambda *results: average(results), *developed)
    ultimate = book.dollars(
        "developed", "Developed losses", {y: means[y] for y in years}, carried=True
    )
    adjusted = book.dollars("adjusted_losses", "Adjusted losses", ultimate * level, carried=True)

    known: Mapping[int, Figure] = periods.payroll or {}
    entries: dict[int, Entry] = {
        year: known.get(year) or periods.table.one(origin=year)["payroll_hundreds"]
        for year in years
    }
    payroll = book.dollars("payroll_hundreds", "Payroll in hundreds", entries)
    payroll_trend = trend("payroll_trend", "Payroll trend", wage_index)
    trended = book.dollars(
        "adjusted_payroll", "Adjusted payroll", payroll * payroll_trend, carried=True
    )
    rates = book.dollars(
        "rate",
        "Loss rate",
        adjusted / trended,
        places=2,
        foot=adjusted.total / trended.total,
        carried=True,
    )
    rate = book.ledger.dollars("rate", "Selected loss rate", rates.total, places=2, carried=True)
    own_level = book.dollars(
        "own_level_rate",
        "Rate at own level",
        payroll_trend * rate / level,
        places=2,
        foot=False,
        carried=True,
    )
    indicated = book.dollars("indicated", "Payroll times rate", payroll * own_level, carried=True)
    entries = {year: given.get(year) or indicated[year] for year in periods.names}
    return Expected(
        book.dollars("losses", "Expected losses", entries, NOT_NEGATIVE),
        TrendedPayroll(
            adjusting_losses=[ultimate, benefits, loss_index, loss_trend, retention, adjusted],
            adjusting_payroll=[
                payroll,
                wage_index,
                payroll_trend,
                trended,
                rates,
                own_level,
                indicated,
            ],
            indexes=[loss_index, wage_index],
            selected_rate=rate,
        ),
    )
