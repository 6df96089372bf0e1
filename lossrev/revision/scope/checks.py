"""The dates, periods and pools must fit together."""

from lossrev.calendar import report_at
from lossrev.figures import Constant, Ledger, Problems, months_between, to_serial
from lossrev.methods.parallelogram import YEAR
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.scope.inputs import Settings

_LONGEST_LEAD = 3  # years from the data to the new loss costs; more is likelier a slip


def guard(book: Ledger, scope: Scope, settings: Settings) -> None:
    valued, effective = settings.valuation.day, scope.future.start
    if (valued.month, valued.day) != (12, 31):
        cause = f"expected a December 31, since reports are counted in whole years, found {valued}"
        book.problems.add(settings.valuation.source, cause)
    early = f"The effective date is not after the valuation of the data, {valued}."
    effective.flag(effective <= to_serial(valued), early, warns=True)
    late = f"{settings.effective.source}: this is over {_LONGEST_LEAD} years after the valuation."
    lead = months_between(Constant(to_serial(valued)), effective)
    effective.flag(lead > _LONGEST_LEAD * YEAR, late, warns=True)
    for period in scope.periods.values():
        if report_at(valued, period.settings.basis, period.settings.year) < 1:
            cause = f"this year has no first report by the valuation, {valued}"
            book.problems.add(period.settings.at("year"), cause)
        cause = f"the effective date must be after {period.label} began"
        book.require(period.exposure.start < effective, effective, cause)
        if not period.settings.pools and len(settings.pools) > 1:
            period.settings.ask_for("pools", book.problems)
    weights = [period.weight for period in scope.periods.values()]
    book.require_whole(weights, "the periods' weights", computed=settings.pool_periods)
    if settings.premium == "standard" and not settings.loss_ratio:
        settings.ask_for("loss_ratio", book.problems, "`premium` is not standard premium")
    _warn_of_repeats(book.problems, settings)
    in_use = {pool for period in settings.periods.values() for pool in settings.pools_of(period)}
    for pool in (pool for pool in settings.pools if pool not in in_use):
        cause = "this is unused: no period gives this pool a weight"
        book.problems.warn(settings.as_written["pools"].at(pool), cause)


def _warn_of_repeats(problems: Problems, settings: Settings) -> None:
    first: dict[tuple[str, int, frozenset[str]], str] = {}
    for key, period in settings.periods.items():
        pools = settings.pools_of(period)
        segments = frozenset(name for pool in pools for name in settings.pools.get(pool, ()))
        if (other := first.setdefault((period.basis, period.year, segments), key)) != key:
            cause = f"{key} and {other} have the same basis, year and pools"
            problems.warn(period.at("year"), f"{cause}, so {period.label} counts twice")
