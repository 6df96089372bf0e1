"""Fratello's limit factor: the average weekly benefit under a minimum and a maximum."""

from lossrev.figures import Figure, Ledger, record
from lossrev.methods.wage_table import Reading, WageTable


@record
class Terms:
    rate: Figure  # the benefit as a share of the worker's wage
    minimum: Figure
    maximum: Figure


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
    high: Bound
    wages_between: Figure
    workers_above: Figure
    at_minimum: Figure
    at_maximum: Figure
    factor: Figure
    effective_wage: Figure
    benefit: Figure


def limit_factor(book: Ledger, terms: Terms, wage: Figure, table: WageTable) -> LimitFactor:
    def bound(name: str, amount: Figure) -> Bound:
        part = book.within(name, f"at the {name}")
        binds_at = part.dollars("wage", "Effective weekly wage", amount / terms.rate, places=2)
        ratio = part.factor(
            "ratio", "Ratio to the average wage", binds_at / wage, places=2, carried=True
        )
        return Bound(wage=binds_at, ratio=ratio, table=table.read(part, ratio))

    cause = "a maximum benefit cannot be below the minimum"
    book.require(terms.minimum <= terms.maximum, terms.maximum - terms.minimum, cause)
    low, high = bound("minimum", terms.minimum), bound("maximum", terms.maximum)
    between = book.factor(
        "wages_between", "Wages between the limits", high.table.wages - low.table.wages, places=4
    )
    above = book.factor(
        "workers_above", "Workers above the maximum", 100 - high.table.workers, places=4
    )
    at_minimum = book.factor(
        "at_minimum", "Wages raised to the minimum", low.ratio * low.table.workers, places=4
    )
    at_maximum = book.factor(
        "at_maximum", "Wages held to the maximum", high.ratio * above, places=4
    )
    factor = book.factor(
        "limit_factor", "Limit factor", between + at_minimum + at_maximum, places=4
    )
    effective = book.dollars(
        "effective_wage", "Effective average weekly wage", wage * factor / 100, places=2
    )
    benefit = book.dollars("benefit", "Average weekly benefit", effective * terms.rate, places=2)
    return LimitFactor(
        terms=terms,
        wage=wage,
        low=low,
        high=high,
        wages_between=between,
        workers_above=above,
        at_minimum=at_minimum,
        at_maximum=at_maximum,
        factor=factor,
        effective_wage=effective,
        benefit=benefit,
    )
