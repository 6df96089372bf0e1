"""Expected losses: the prior study's ultimates, or a loss rate on trended payroll."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from lossrev.figures import Figure, OnceSettled, Source, average, record, refusal
from lossrev.figures.ledger import Entry
from lossrev.folder import Folder
from lossrev.methods.bounds import ABOVE_ZERO, FACTOR
from lossrev.reserves.columns import Book, Column, each
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.tables import TREND, by_year, of_years, where_filled
from lossrev.reserves.topics import Topic


@record
class TrendedPayroll:
    adjusting_losses: Sequence[Column]
    adjusting_payroll: Sequence[Column]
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
    return Expected(book.within("expected").dollars("losses", "Expected losses", entries))


def _warn_of_a_leap(earlier: Figure, later: Figure) -> None:
    """An index may have any base, but the same one in every year."""

    def text() -> str:
        return (
            f"{later.typed_at}: {later.id} is {later.shown} after {earlier.shown} "
            f"({earlier.typed_at}); expected every year's index on one base."
        )

    later.flag(OnceSettled(lambda: not FACTOR.holds(later.value / earlier.value)), text, warns=True)


def from_trended_payroll(
    book: Book, folder: Folder, periods: Periods, developed: Sequence[Column]
) -> Expected:
    """One loss rate at the latest year's level, taken back to each year's own level.

    A year with its own entry in years.csv keeps it, and stays out of the rate.
    """
    book = book.within("expected", topic=Topic.EXPECTED)
    given = where_filled(periods.table, "expected")
    years = [year for year in periods.names if year not in given]
    if not years:
        cause = "every year has its own expected losses, which leaves none to trend"
        raise refusal(Source(periods.table.file), cause)
    table = of_years(folder, TREND, periods.names, needed=True)
    loss_index, wage_index, benefits, retention = (
        book.factors(name, name.replace("_", " ").capitalize(), by_year(table, name, years))
        for name in ("loss_index", "wage_index", "benefit_factor", "retention_factor")
    )
    for column in (loss_index, wage_index, benefits, retention):
        book.ledger.hold(ABOVE_ZERO, *column.values())
    FACTOR.warn(*benefits.values(), *retention.values())

    def trend(name: str, label: str, index: Column) -> Column:
        to_latest = {year: index[years[-1]] / index[year] for year in years}
        factors = book.factors(name, label, to_latest, carried=True)
        FACTOR.warn(*factors.values())
        for earlier, later in pairwise(index.values()):
            _warn_of_a_leap(earlier, later)
        return factors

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
        book.dollars("losses", "Expected losses", entries),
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
            selected_rate=rate,
        ),
    )
