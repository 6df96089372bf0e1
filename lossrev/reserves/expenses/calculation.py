"""The split of reserves by kind of cost, ULAE, and assessments on indemnity."""

from collections.abc import Mapping, Sequence

from lossrev.figures import Expr, Figure, Given, Missing, record, total
from lossrev.methods.bounds import ABOVE_ZERO, EXPENSE, FACTOR, NOT_NEGATIVE, SHARE
from lossrev.methods.guards import quotient
from lossrev.reserves.columns import Book, Column
from lossrev.reserves.cover.calculation import Position
from lossrev.reserves.development.links import Developer
from lossrev.reserves.development.triangles import Triangles
from lossrev.reserves.expenses.open_claims import OpenClaims, cost_open_claims
from lossrev.reserves.losses.calculation import Losses
from lossrev.reserves.payout.discount import Discounting, YearFactors
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.settings import AssessmentSettings, SplitSettings, UlaeSettings
from lossrev.reserves.tables import is_filled
from lossrev.reserves.topics import Topic

_KINDS = {"medical": "Medical", "indemnity": "Indemnity", "alae": "ALAE"}


@record
class SplitShares:
    medical: Figure
    indemnity: Figure
    alae: Figure
    remainder: str | None


@record
class UlaeBasis:
    settings: UlaeSettings
    ratio: Figure | None
    open_claims: Sequence[OpenClaims]


@record
class Ulae:
    workings: Sequence[Figure]
    reserve: Figure
    discounted: Figure | None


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


def split_shares(book: Book, settings: SplitSettings | None) -> SplitShares | None:
    if settings is None:
        return None
    ledger = book.within("split", topic=Topic.SPLIT).ledger
    medical, indemnity, alae = shares = [
        ledger.percent(f"{name}_share", f"{label} share", given)
        for (name, label), given in zip(
            _KINDS.items(), (settings.medical, settings.indemnity, settings.alae), strict=True
        )
    ]
    ledger.require_whole(shares, "the medical, indemnity and ALAE shares")
    return SplitShares(
        medical=medical, indemnity=indemnity, alae=alae, remainder=settings.remainder
    )


def split_reserves(book: Book, shares: SplitShares, reserves: Column) -> list[Column]:
    """Each part is rounded, so they add up only if one of them is the `remainder`."""
    book = book.within("split", topic=Topic.SPLIT)
    by_kind = dict(zip(_KINDS, (shares.medical, shares.indemnity, shares.alae), strict=True))
    parts = {
        name: book.dollars(name, _KINDS[name], reserves * share, carried=True)
        for name, share in by_kind.items()
        if name != shares.remainder
    }
    if shares.remainder:
        one, other = parts.values()
        label = _KINDS[shares.remainder]
        parts[shares.remainder] = book.dollars(shares.remainder, label, reserves - one - other)
    return [reserves, *(parts[name] for name in _KINDS)]


def ulae_basis(
    book: Book,
    developer: Developer,
    settings: UlaeSettings,
    periods: Periods,
    triangles: Triangles,
    discounting: Discounting,
) -> UlaeBasis:
    if settings.ratio:
        ledger = book.within("ulae", topic=Topic.ULAE).ledger
        ratio = ledger.percent("ratio", "ULAE ratio", settings.ratio)
        book.ledger.hold(SHARE, ratio)
        EXPENSE.warn(ratio)
        return UlaeBasis(settings=settings, ratio=ratio, open_claims=[])
    rate = discounting.interest.rate if discounting.interest else None
    costs = cost_open_claims(book, developer, settings, periods, triangles.claim_types, rate)
    return UlaeBasis(settings=settings, ratio=None, open_claims=costs)


def ulae_reserve(
    book: Book,
    basis: UlaeBasis,
    position: Position,
    factor: Figure | None,
    discounted_unlimited: Expr | None,
) -> Ulae:
    """A ratio applies to unlimited reserves, since excess claims are handled too."""
    ledger = book.within("ulae", topic=Topic.ULAE).ledger
    unlimited = position.unlimited
    value: Expr | None = None
    if basis.ratio:
        on_case = ledger.dollars(
            "case", "ULAE on case reserves", unlimited.known.case.total * basis.ratio
        )
        on_ibnr = ledger.dollars("ibnr", "ULAE on IBNR", unlimited.ibnr.total * basis.ratio)
        workings = [unlimited.known.case.total, unlimited.ibnr.total, basis.ratio, on_case, on_ibnr]
        cost = (on_case + on_ibnr) * factor if factor else on_case + on_ibnr
    else:
        workings = [kind.cost for kind in basis.open_claims]
        cost = total(workings)
        if values := [kind.discounted for kind in basis.open_claims if kind.discounted]:
            workings, value = workings + values, total(values)
    reserve = ledger.dollars("reserve", "ULAE reserve", cost, carried=True)
    if basis.ratio and discounted_unlimited:
        value = reserve * quotient(discounted_unlimited, unlimited.reserve.total)
    discounted = ledger.dollars("discounted", "Discounted ULAE", value) if value else None
    return Ulae(workings=workings, reserve=reserve, discounted=discounted)


def scaled_ulae(book: Book, central: Ulae, given: Given) -> Ulae:
    ledger = book.within("ulae").ledger
    factor = ledger.factor("factor", "Factor on central ULAE", given)
    FACTOR.warn(factor)
    book.ledger.hold(ABOVE_ZERO, factor)
    reserve = ledger.dollars("reserve", "ULAE reserve", central.reserve * factor, carried=True)
    discounted = None
    if central.discounted:
        discounted = ledger.dollars("discounted", "Discounted ULAE", central.discounted * factor)
    return Ulae(workings=[factor], reserve=reserve, discounted=discounted)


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
    book = book.within("assessments", topic=Topic.ASSESSMENTS)
    rate = book.ledger.percent("rate", "Assessment rate on indemnity", settings.rate)
    book.ledger.hold(SHARE, rate)
    if is_filled(periods.table, "indemnity_incurred"):
        given, incurred = periods.given("indemnity_incurred"), losses.latest.incurred.unlimited
        indemnity = book.dollars("indemnity_incurred", "Indemnity incurred", given)
        share = book.ratios("indemnity_share", "Indemnity share", indemnity, incurred, carried=True)
        NOT_NEGATIVE.warn(*indemnity.values())
        for year in share:
            SHARE.warn_of_result(share[year], indemnity[year])
        return AssessmentBasis(
            settings=settings,
            rate=rate,
            workings=[indemnity, incurred, share],
            indemnity_share=share,
        )
    if not split:
        cause = "assessments need a [split], or the column indemnity_incurred in data/years.csv"
        book.ledger.problems.add(settings.source, cause)
    shares = dict.fromkeys(book.rows, split.indemnity if split else Missing())
    return AssessmentBasis(settings=settings, rate=rate, workings=[], indemnity_share=shares)


def assess(
    book: Book,
    basis: AssessmentBasis,
    position: Position,
    factor: Figure | None,
    discounting: Discounting,
) -> Assessments:
    book = book.within("assessments", topic=Topic.ASSESSMENTS)
    statements = position.unlimited, position.limited, position.retained
    base = next(found for found in statements if found.known.name == basis.settings.base)
    amounts = base.reserve * basis.indemnity_share
    indemnity = book.dollars(
        "indemnity", "Indemnity reserves", amounts * factor if factor else amounts
    )
    reserve = book.dollars("reserve", "Assessments", indemnity * basis.rate)
    workings = [base.reserve, indemnity]
    return _discounted(book, None, workings, reserve, discounting)


def scaled_assessments(
    book: Book, central: Assessments, given: Given, discounting: Discounting
) -> Assessments:
    book = book.within("assessments")
    factor = book.ledger.factor("factor", "Factor on central assessments", given)
    FACTOR.warn(factor)
    book.ledger.hold(ABOVE_ZERO, factor)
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
