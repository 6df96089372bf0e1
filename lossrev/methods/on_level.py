"""On-level factors: a year's premium or losses restated at the present level."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from lossrev.figures import Constant, Expr, Figure, Ledger, months_between, product, record, total
from lossrev.figures.expressions import as_expr
from lossrev.methods.bounds import FACTOR
from lossrev.methods.guards import unless
from lossrev.methods.parallelogram import ExposureYear


@record
class LevelChange:
    """`in_force` is None for a change to renewals, and is `factor` for a change to all policies."""

    date: Figure
    factor: Figure
    in_force: Figure | None


Band = tuple[int | None, int | None]  # from one change to another, by position; None is open


@record
class Level:
    """The level of the exposure that is written in one band of time and earned in another."""

    name: str
    written: Band
    earned: Band
    cause: LevelChange | None  # the latest change that it reflects
    in_force: bool  # that change reached these policies in mid-term, at a factor of its own
    index: Figure

    @property
    def factor(self) -> Figure | None:
        if self.cause is None:
            return None
        return self.cause.in_force if self.in_force else self.cause.factor


@record
class AverageLevel:
    weights: Sequence[Figure]  # one for each of the history's levels
    products: Sequence[Figure]
    average: Figure


@record
class LevelHistory:
    changes: Sequence[LevelChange]
    levels: Sequence[Level]
    new_policies: AverageLevel | None
    current: Figure


@record
class OnLevel(AverageLevel):
    parallelogram: Figure
    factor: Figure


def level_history(
    book: Ledger, changes: Sequence[LevelChange], future: ExposureYear | None = None
) -> LevelHistory:
    """Every level that the changes make. They come in order of date, and may be none.

    A change after the `future` policies begin counts for the share of them that it reaches.
    """
    for before, after in pairwise(changes):
        cause = "a change cannot be moved past its neighbour: edit the table of changes instead"
        book.require(before.date <= after.date, after.date - before.date, cause)
    for change in changes:
        for factor in filter(None, (change.factor, change.in_force)):
            book.require(factor > 0, factor, "a change of level must be a factor above zero")

    on_renewal = [at for at, c in enumerate(changes) if c.in_force is not c.factor]
    on_the_day = [at for at, c in enumerate(changes) if c.in_force]
    levels: list[Level] = []
    for written in pairwise([None, *on_renewal, None]):
        for earned in pairwise([None, *on_the_day, None]):
            # Nothing is earned before it is written.
            if written[0] is None or earned[1] is None or earned[1] > written[0]:
                levels.append(_level(book, f"level_{len(levels)}", changes, written, earned))
    new_policies, latest = None, as_expr(levels[-1].index)
    if future and changes:
        part = book.within("new_policies", "new policies")
        new_policies = _average_level(part, changes, levels, future)
        latest = unless(changes[-1].date > future.start, new_policies.average, usually=latest)
    current = book.factor("current_level", "Present level", latest)
    return LevelHistory(changes=changes, levels=levels, new_policies=new_policies, current=current)


def _level(
    book: Ledger, name: str, changes: Sequence[LevelChange], written: Band, earned: Band
) -> Level:
    applied: list[tuple[LevelChange, Figure]] = []
    for at, change in enumerate(changes):
        if written[0] is not None and at <= written[0]:
            applied.append((change, change.factor))
        elif change.in_force and earned[0] is not None and at <= earned[0]:
            applied.append((change, change.in_force))
    index = book.within(name, name.replace("_", " ")).factor(
        "index", "Cumulative index", product(factor for _, factor in applied)
    )
    cause, factor = applied[-1] if applied else (None, None)
    return Level(
        name=name,
        written=written,
        earned=earned,
        cause=cause,
        in_force=bool(cause and factor is not cause.factor),
        index=index,
    )


def on_level(book: Ledger, history: LevelHistory, year: ExposureYear) -> OnLevel:
    own = _average_level(book, history.changes, history.levels, year)
    ratio = book.factor(
        "parallelogram", "Present level over average level", history.current / own.average
    )
    factor = book.factor("factor", "On-level factor", ratio, FACTOR, carried=True)
    return OnLevel(**vars(own), parallelogram=ratio, factor=factor)


def _average_level(
    book: Ledger, changes: Sequence[LevelChange], levels: Sequence[Level], year: ExposureYear
) -> AverageLevel:
    months = [
        book.within(f"change_{at + 1}", f"change {at + 1}").number(
            "months",
            "Months from the start of the year to the change",
            months_between(year.start, change.date),
            places=2,
        )
        for at, change in enumerate(changes)
    ]

    @cache
    def after(written: int | None, earned: int | None) -> Expr:
        if written is not None and earned is not None and earned <= written:
            return after(written, None)
        times = {"written": written, "earned": earned}
        known = {verb: at for verb, at in times.items() if at is not None}
        if not known:
            return Constant(1)
        return book.factor(
            "_".join(f"{verb}_after_change_{at + 1}" for verb, at in known.items()),
            "Share " + " and ".join(f"{verb} after change {at + 1}" for verb, at in known.items()),
            year.share(**{verb: months[at] for verb, at in known.items()}),
        )

    def weight(level: Level) -> Expr:
        def written_from(written: int | None) -> Expr:
            first, last = level.earned
            if last is None:
                return after(written, first)
            return after(written, first) - after(written, last)

        first, last = level.written
        until = level.earned[1]
        # Nothing that is written after a change is earned before it.
        if last is None or (until is not None and until <= last):
            return written_from(first)
        return written_from(first) - written_from(last)

    weights, products = [], []
    for level in levels:
        part = book.within(level.name, level.name.replace("_", " "))
        weights.append(part.factor("weight", "Weight", weight(level)))
        products.append(part.factor("product", "Weighted index", level.index * weights[-1]))
    average = book.factor("average_level", "Average level", total(products))
    return AverageLevel(weights=weights, products=products, average=average)
