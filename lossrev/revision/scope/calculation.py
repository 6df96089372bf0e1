"""What every topic starts from: the folder, the dates and the experience periods (Exhibit A)."""

from collections.abc import Iterable, Mapping
from datetime import date

from lossrev.calendar import report_at
from lossrev.figures import (
    Expr,
    Figure,
    Given,
    InputError,
    Ledger,
    Missing,
    Problem,
    months_between,
    record,
    to_serial,
    unknown,
)
from lossrev.folder import Folder, Section
from lossrev.folder.declaring import DataTable
from lossrev.methods.parallelogram import YEAR, ExposureYear
from lossrev.revision.scope.inputs import PeriodSettings, Settings
from lossrev.tables import Table


@record
class Period:
    key: str
    settings: PeriodSettings
    report: int  # the report at which it is valued
    exposure: ExposureYear
    weight: Figure

    @property
    def label(self) -> str:
        return self.settings.label


@record
class Scope:
    folder: Folder
    settings: Settings
    future: ExposureYear  # the policies that the loss costs will apply to
    loss_ratio: Figure | None
    periods: Mapping[str, Period]

    @property
    def measures(self) -> tuple[str, ...]:
        return self.settings.measures

    @property
    def base(self) -> str:
        """What losses are set against. Premium at loss cost level is itself what is expected."""
        return "expected losses" if self.loss_ratio else "premium"

    def needs_split(self, section: Section) -> None:
        """Stops the run for a topic that takes indemnity and medical apart."""
        if not self.settings.split:
            cause = "this needs indemnity and medical apart, but `split` is false"
            raise InputError([*self.folder.problems, Problem(section.source, cause)])

    def table(self, table: DataTable, *, needed: bool = False) -> Table:
        """`needed` asks for a table that is declared as optional."""
        return self.folder.table(table, needed=needed or table.needed)

    def exhibit(self, key: str) -> str:
        return str(getattr(self.settings.exhibits, key))

    def name(self, key: str) -> str:
        """How the pages call a segment, pool, group or the like."""
        plain = key.replace("non_", "non-").replace("_", " ").capitalize()
        return self.settings.names.get(key) or plain

    def names(self, keys: Iterable[str]) -> list[str]:
        return [self.name(key) for key in keys]

    def period(self, section: Section, key: str | None) -> Period:
        """The period that a section's `period` names, or else the first."""
        if key and key not in self.periods:
            self.folder.problems.add(section.at("period"), unknown("period", key, self.periods))
        return self.periods.get(key or "") or next(iter(self.periods.values()))

    def years_of_trend(self, period: Period) -> Expr:
        """From a period's average accident date to that of the future policies."""
        past, future = period.exposure, self.future
        between_starts = months_between(past.start, future.start)
        if isinstance(future.months, Figure):
            between_starts += (future.months - YEAR) / 2
        if past.basis == future.basis:
            return between_starts / YEAR
        return (between_starts + future.term / 2) / YEAR


def calculate(book: Ledger, folder: Folder, settings: Settings) -> Scope:
    filing = book.within("filing", exhibit=settings.exhibits.summary)
    future = ExposureYear(
        basis="policy",
        start=filing.input(settings.effective),
        term=filing.input(settings.policy_term),
        months=filing.input(settings.rate_period) or YEAR,
    )
    loss_ratio = filing.input(settings.loss_ratio)
    periods = {key: _period(book, settings, key, future) for key in settings.periods}
    return Scope(
        folder=folder, settings=settings, future=future, loss_ratio=loss_ratio, periods=periods
    )


def _period(book: Ledger, settings: Settings, key: str, future: ExposureYear) -> Period:
    written = settings.periods[key]
    book = book.within(f"experience.{key}", written.label, exhibit=written.exhibit)
    first_day = Given(to_serial(date(written.year, 1, 1)), written.at("year"))
    exposure = ExposureYear(
        basis="policy" if written.basis == "policy" else "calendar",
        start=book.date("start", "First day of the year", first_day),
        term=future.term,
    )
    return Period(
        key=key,
        settings=written,
        report=max(report_at(settings.valuation.day, written.basis, written.year), 1),
        exposure=exposure,
        weight=_weight(book.within("", exhibit=settings.exhibits.summary), settings, written),
    )


def _weight(book: Ledger, settings: Settings, written: PeriodSettings) -> Figure:
    """That of a pooled period is its share of premium, which `experience` fills in."""
    if written.weight and not settings.pool_periods:
        return book.input(written.weight)
    if len(settings.periods) == 1:
        return book.factor("weight", "Weight", 1)
    if not settings.pool_periods:
        written.ask_for("weight", book.problems, "`pool_periods` is true")
    return book.factor("weight", "Weight", Missing())
