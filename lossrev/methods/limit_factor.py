"""Fratello's limit factor: the average weekly benefit under a minimum and a maximum."""

from lossrev.figures import Expr, Figure, Ledger, record
from lossrev.figures.expressions import as_expr
from lossrev.methods.wage_table import Reading, WageTable


@record
class Terms:
    rate: Figure  # the benefit as a share of the worker's wage
    minimum: Figure
    maximum: Figure | None
    minimum_or_wage: bool = False  # the minimum is the worker's own wage, if that is less


@record
class Bound:
    """Where the minimum or the maximum begins to bind."""

    wage: Figure
    ratio: Figure
    table: Reading


@record
class LimitFactor:
    terms: Terms
    wage: Figure
    low: Bound
    own_wage: Bound | None  # below this, a worker draws the whole wage
    high: Bound | None
    wages_between: Figure
    workers_above: Figure | None
    at_own_wage: Figure | None
    at_minimum: Figure
    at_maximum: Figure | None
    factor: Figure
    effective_wage: Figure
    benefit: Figure


def limit_factor(book: Ledger, terms: Terms, wage: Figure, table: WageTable) -> LimitFactor:
    def bound(name: str, context: str, amount: Figure, rate: Figure | None) -> Bound:
        part = book.within(name, context)
        own = amount
        if rate:
            own = part.dollars("wage", "Effective weekly wage", amount / rate, places=2)
        ratio = part.factor(
            "ratio", "Ratio to the average wage", own / wage, places=2, carried=True
        )
        return Bound(wage=own, ratio=ratio, table=table.read(part, ratio))

    def share(name: str, label: str, formula: Expr) -> Figure:
        return book.factor(name, label, formula, places=4)

    low = bound("minimum", "at the minimum", terms.minimum, terms.rate)
    own_wage = high = above = at_own_wage = at_maximum = None
    raised: Expr = low.table.workers
    if terms.minimum_or_wage:
        cause = "with minimum_or_wage, the benefit cannot be more than the whole wage"
        book.require(terms.rate <= 1, terms.rate, cause)
        own_wage = bound("own_wage", "at a wage equal to the minimum", terms.minimum, None)
        raised = low.table.workers - own_wage.table.workers
        # These workers draw their whole wage, and the limit factor is later multiplied by the rate.
        in_full = own_wage.table.wages / terms.rate
        at_own_wage = share("at_own_wage", "Wages paid in full, over the benefit rate", in_full)
    if terms.maximum:
        cause = "a maximum benefit cannot be below the minimum"
        book.require(terms.minimum <= terms.maximum, terms.maximum - terms.minimum, cause)
        high = bound("maximum", "at the maximum", terms.maximum, terms.rate)
    up_to = high.table.wages if high else 100
    between = share("wages_between", "Wages between the limits", up_to - low.table.wages)
    if high:
        above = share("workers_above", "Workers above the maximum", 100 - high.table.workers)
    at_minimum = share("at_minimum", "Wages raised to the minimum", low.ratio * raised)
    if high and above:
        at_maximum = share("at_maximum", "Wages held to the maximum", high.ratio * above)
    parts = filter(None, (at_own_wage, at_minimum, at_maximum))
    factor = share("limit_factor", "Limit factor", sum(parts, start=as_expr(between)))
    effective = book.dollars(
        "effective_wage", "Effective average weekly wage", wage * factor / 100, places=2
    )
    benefit = book.dollars("benefit", "Average weekly benefit", effective * terms.rate, places=2)
    return LimitFactor(
        terms=terms,
        wage=wage,
        low=low,
        own_wage=own_wage,
        high=high,
        wages_between=between,
        workers_above=above,
        at_own_wage=at_own_wage,
        at_minimum=at_minimum,
        at_maximum=at_maximum,
        factor=factor,
        effective_wage=effective,
        benefit=benefit,
    )
