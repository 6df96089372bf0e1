"""What every topic of a revision starts from: its files, its dates and its experience periods."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from lossrev.calendar import report_at
from lossrev.figures import (
    Expr,
    Figure,
    Given,
    InputError,
    Ledger,
    Problems,
    months_between,
    record,
    to_serial,
    unknown,
)
from lossrev.folder import Folder, Section
from lossrev.methods.bounds import ABOVE_ZERO, EXPONENT, POLICY_TERM, RATIO
from lossrev.methods.parallelogram import YEAR, ExposureYear
from lossrev.revision.settings import PeriodSettings, Settings
from lossrev.tables import Layout, Table

_SUMMARY_LINES = (
    "experience",
    "trend",
    "legislation",
    "indicated_change",
    "catastrophe",
    "total_change",
)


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
    loss_ratio: Figure
    periods: Mapping[str, Period]

    def table(self, layout: Layout, *, needed: bool = True) -> Table:
        return self.folder.table(layout, needed=needed)

    def name(self, key: str) -> str:
        return self.settings.name(key)

    def names(self, keys: Iterable[str]) -> list[str]:
        return [self.name(key) for key in keys]

    def period(self, section: Section, key: str) -> Period:
        """The period that a section's `period` names."""
        if key not in self.periods:
            self.folder.problems.add(section.at("period"), unknown("period", key, self.periods))
        return self.periods.get(key) or next(iter(self.periods.values()))

    def years_of_trend(self, period: Period) -> Expr:
        """From a period's average accident date to that of the future policies."""
        past, future = period.exposure, self.future
        between_starts = months_between(past.start, future.start)
        if past.basis == future.basis:
            return between_starts / YEAR
        return (between_starts + future.term / 2) / YEAR


def exponent(book: Ledger, written: Sequence[Given]) -> Figure:
    name, label = "credibility_exponent", "Credibility exponent"
    if len(written) == 1:
        figure = book.factor(name, label, written[0])
    else:
        above = book.number("exponent_numerator", "Numerator of the exponent", written[0])
        below = book.number("exponent_denominator", "Denominator of the exponent", written[1])
        figure = book.factor(name, label, above / below)
        book.hold(ABOVE_ZERO, above, below)
        book.require(figure <= 1, figure, "a fraction such as [2, 3] has its numerator first")
    book.hold(EXPONENT, figure)
    return figure


def read_scope(book: Ledger, folder: Folder, settings: Settings) -> Scope:
    _refuse_misnamed_segments(folder, settings)
    filing = book.within("filing", exhibit=settings.exhibits.summary)
    effective = filing.date("effective", "Effective date", settings.effective)
    term = filing.number("policy_term", "Policy term in months", settings.policy_term)
    loss_ratio = filing.factor("loss_ratio", "Loss and LAE ratio", settings.loss_ratio)
    book.hold(POLICY_TERM, term)
    book.hold(RATIO, loss_ratio)
    valued = settings.valuation.day
    if (valued.month, valued.day) != (12, 31):
        cause = f"expected a December 31, since reports are counted in whole years, found {valued}"
        book.problems.add(settings.valuation.source, cause)
    early = f"The effective date is not after the valuation of the data, {valued}."
    effective.flag(effective <= to_serial(valued), early, warns=True)

    future = ExposureYear(basis="policy", start=effective, term=term)
    periods = {key: _period(book, settings, key, future) for key in settings.periods}
    book.require_whole([period.weight for period in periods.values()], "the periods' weights")
    _warn_of_repeats(folder.problems, settings)
    return Scope(
        folder=folder, settings=settings, future=future, loss_ratio=loss_ratio, periods=periods
    )


def _warn_of_repeats(problems: Problems, settings: Settings) -> None:
    first: dict[tuple[str, int, frozenset[str]], str] = {}
    for key, period in settings.periods.items():
        segments = frozenset(name for pool in period.pools for name in settings.pools.get(pool, ()))
        if (other := first.setdefault((period.basis, period.year, segments), key)) != key:
            cause = f"{key} and {other} have the same basis, year and pools"
            problems.warn(period.at("year"), f"{cause}, so {period.label} counts twice")


def _refuse_misnamed_segments(folder: Folder, settings: Settings) -> None:
    """Stops the run, since every table that spells the name rightly would be blamed as well."""
    misnamed = Problems()
    by_basis = settings.development.values()
    developed = dict.fromkeys(name for segments in by_basis for name in segments)
    in_use = {pool for period in settings.periods.values() for pool in period.pools}
    for pool, segments in settings.pools.items():
        for name in segments:
            if pool in in_use and name not in developed:
                cause = f"{unknown('segment', name, developed)} (it has no [development] table)"
                misnamed.add(settings.as_written["pools"].at(pool), cause)
    if not misnamed:
        known = [*settings.segments, *settings.lenders]
        for name, written in (each for segments in by_basis for each in segments.items()):
            if name not in known:
                misnamed.add(written.source, f"{unknown('segment', name, known)} (see [pools])")
    if misnamed:
        raise InputError([*folder.problems, *misnamed])


def _period(book: Ledger, settings: Settings, key: str, future: ExposureYear) -> Period:
    written = settings.periods[key]
    if key in _SUMMARY_LINES:
        book.problems.add(written.source, f"'{key}' is taken by a line of the summary")
    report = report_at(settings.valuation.day, written.basis, written.year)
    if report < 1:
        cause = f"this year has no first report by the valuation, {settings.valuation.day}"
        book.problems.add(written.at("year"), cause)
    book = book.within(f"experience.{key}", written.label, exhibit=written.exhibit)
    first_day = Given(to_serial(date(written.year, 1, 1)), written.at("year"))
    start = book.date("start", "First day of the year", first_day)
    cause = f"the effective date must be after {written.label} began"
    book.require(start < future.start, future.start, cause)
    exposure = ExposureYear(
        basis="policy" if written.basis == "policy" else "calendar", start=start, term=future.term
    )
    summary = book.within("", exhibit=settings.exhibits.summary)
    weight = summary.factor("weight", "Weight", written.weight)
    return Period(
        key=key, settings=written, report=max(report, 1), exposure=exposure, weight=weight
    )
