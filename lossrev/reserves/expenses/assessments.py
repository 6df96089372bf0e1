"""Assessments on the indemnity still to be paid, on the exhibit `assessments`."""

from collections.abc import Mapping, Sequence

from lossrev.figures import Expr, Figure, Given, Missing, record
from lossrev.reserves.cells import is_filled
from lossrev.reserves.columns import Book, Column, repeated
from lossrev.reserves.cover.calculation import Position
from lossrev.reserves.expenses.inputs import AssessmentSettings
from lossrev.reserves.expenses.split import SplitShares
from lossrev.reserves.losses.calculation import Losses
from lossrev.reserves.payout.discount import Discounting, YearFactors
from lossrev.reserves.periods.calculation import Periods


@record
class AssessmentBasis:
    settings: AssessmentSettings
    rate: Figure
    workings: Sequence[Column]
    indemnity_share: Mapping[int, Expr]


@record
class Assessments:
    factor: Figure | None
    workings: Sequence[Column]
    reserve: Column
    discounted: Column | None
    discounted_as_given: Column | None


def assessment_basis(
    book: Book,
    settings: AssessmentSettings | None,
    periods: Periods,
    losses: Losses,
    split: SplitShares | None,
) -> AssessmentBasis | None:
    """The indemnity share is each year's own if years.csv has it, or else that of the split."""
    if settings is None:
        return None
    book = book.within("assessments", exhibit="assessments")
    rate = book.ledger.input(settings.rate)
    if is_filled(periods.table, "indemnity_incurred"):
        indemnity = book.input(periods.table, "indemnity_incurred")
        incurred = losses.latest.incurred.unlimited
        share = book.ratios("indemnity_share", "Indemnity share", indemnity, incurred, carried=True)
        return AssessmentBasis(
            settings=settings,
            rate=rate,
            workings=[indemnity, incurred, share],
            indemnity_share=share,
        )
    shares = dict.fromkeys(book.rows, split.indemnity if split else Missing())
    return AssessmentBasis(settings=settings, rate=rate, workings=[], indemnity_share=shares)


def assess(
    book: Book,
    basis: AssessmentBasis,
    position: Position,
    factor: Figure | None,
    discounting: Discounting,
) -> Assessments:
    book = book.within("assessments", exhibit="assessments")
    statements = position.unlimited, position.limited, position.retained
    base = next(found for found in statements if found.known.name == basis.settings.base)
    indemnity = book.dollars(
        "indemnity", "Indemnity reserves", base.reserve * basis.indemnity_share * factor
    )
    reserve = book.dollars("reserve", "Assessments", indemnity * basis.rate)
    workings = [base.reserve, repeated(factor, book.rows), indemnity]
    return _discounted(book, None, workings, reserve, discounting)


def scaled_assessments(
    book: Book, central: Assessments, given: Given, discounting: Discounting
) -> Assessments:
    book = book.within("assessments")
    factor = book.ledger.input(given)
    reserve = book.dollars("reserve", "Assessments", central.reserve * factor)
    workings = [central.reserve.titled("Central assessments")]
    return _discounted(book, factor, workings, reserve, discounting)


def _discounted(
    book: Book,
    factor: Figure | None,
    workings: Sequence[Column],
    reserve: Column,
    discounting: Discounting,
) -> Assessments:
    def by(factors: YearFactors | None) -> Column | None:
        if not (factors and factors.assessments):
            return None
        label = f"Discounted {factors.basis}"
        return book.dollars(factors.name, label, reserve * factors.assessments, carried=True)

    at_rate = by(discounting.interest.factors if discounting.interest else None)
    return Assessments(
        factor=factor,
        workings=workings,
        reserve=reserve,
        discounted=at_rate,
        discounted_as_given=by(discounting.given),
    )
