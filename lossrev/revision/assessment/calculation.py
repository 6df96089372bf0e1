"""The state assessment (Appendix A): charges on indemnity losses, as a share of premium."""

from collections.abc import Mapping

from lossrev.figures import Expr, Figure, Ledger, record, total
from lossrev.methods.bounds import SHARE
from lossrev.revision.assessment.inputs import ASSESSMENTS, Settings
from lossrev.revision.expense.calculation import Expense
from lossrev.revision.experience.calculation import Experience, Experiences
from lossrev.revision.scope.calculation import Period, Scope
from lossrev.revision.scope.inputs import MEASURES
from lossrev.revision.trend.calculation import Trend


@record
class Projected:
    losses: Figure
    trend: Figure
    projected: Figure
    share: Figure


@record
class Charge:
    rate: Figure
    of_premium: Figure


@record
class Assessment:
    period: Period
    years: Figure
    measures: Mapping[str, Projected]
    projected: Figure
    loss_ratio: Figure
    pure_ratio: Figure
    tax: Figure
    taxed_ratio: Figure
    premium_level: Figure | None
    charges: Mapping[str, Charge]
    whole: Charge
    present: Figure | None
    change: Figure | None


def calculate(
    book: Ledger,
    scope: Scope,
    settings: Settings,
    experience: Experiences,
    trend: Trend,
    expense: Expense,
) -> Assessment:
    book = book.within("assessment")
    period = scope.period(settings, settings.period)
    trends = {
        measure: _annual(book, trend.of_losses(measure, scope, settings), measure)
        for measure in MEASURES
    }
    years = trend.period_years[period]
    measures, projected = _projected(book, experience[period], trends, years)

    loss_ratio = book.input(settings.loss_ratio)
    pure = book.factor(
        "pure_ratio", "Expected loss ratio", loss_ratio / expense.factor, carried=True
    )
    tax = book.input(settings.tax)
    taxed = book.factor(
        "taxed_ratio", "Expected loss ratio with tax", pure / (1 - tax), carried=True
    )
    level = book.input(settings.premium_level)

    charges = {}
    for row in scope.table(ASSESSMENTS).needed():
        name = row.text("charge")
        part = book.within(f"charge.{name}", scope.name(name))
        rate = part.input(row["rate"])
        share = rate * measures["indemnity"].share * taxed / level
        of_premium = part.percent("of_premium", "Share of premium", share, carried=True)
        charges[name] = Charge(rate=rate, of_premium=of_premium)
    whole = Charge(
        rate=book.percent(
            "rate", "All charges on indemnity", total(c.rate for c in charges.values())
        ),
        of_premium=book.percent(
            "total", "State assessment", total(c.of_premium for c in charges.values()), SHARE
        ),
    )

    present = book.input(settings.present)
    change = present and book.percent(
        "change",
        "Change in premium with the assessment",
        (1 + whole.of_premium) / (1 + present) - 1,
    )
    return Assessment(
        period=period,
        years=years,
        measures=measures,
        projected=projected,
        loss_ratio=loss_ratio,
        pure_ratio=pure,
        tax=tax,
        taxed_ratio=taxed,
        premium_level=level,
        charges=charges,
        whole=whole,
        present=present,
        change=change,
    )


def _annual(book: Ledger, trend: Expr, measure: str) -> Figure:
    """A loss ratio's trend must have that of wages put back."""
    label = f"{measure.capitalize()} loss trend"
    return trend if isinstance(trend, Figure) else book.factor(f"{measure}.trend", label, trend)


def _projected(
    book: Ledger, experience: Experience, trends: Mapping[str, Figure], years: Figure
) -> tuple[Mapping[str, Projected], Figure]:
    """Each measure's losses trended to the new policies, and their total."""
    losses = experience.losses
    projected = {
        m: book.within(m, m).dollars(
            "projected", "Projected losses", losses[m] * trends[m] ** years
        )
        for m in MEASURES
    }
    both = book.dollars("projected", "Projected losses", total(projected.values()))
    measures = {}
    for measure, amount in projected.items():
        label = f"{measure.capitalize()} share"
        share = book.within(measure).factor("share", label, amount / both, carried=True)
        measures[measure] = Projected(
            losses=losses[measure], trend=trends[measure], projected=amount, share=share
        )
    return measures, both
