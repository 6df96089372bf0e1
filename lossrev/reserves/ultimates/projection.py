"""The methods that take paid or incurred losses to ultimate.

They are on the exhibits `paid_development` and `paid_emergence`, and their like for incurred.
"""

from collections.abc import Collection, Mapping
from dataclasses import field, replace
from typing import Literal

from lossrev.figures import Constant, Expr, Figure, record, total
from lossrev.methods.projection import (
    benktander,
    bornhuetter_ferguson,
    cape_cod_rate,
    developed,
    share_to_come,
)
from lossrev.reserves.columns import Book, Column, each
from lossrev.reserves.development.links import Development
from lossrev.reserves.losses.calculation import ClaimTerms, Limited
from lossrev.reserves.losses.inputs import Treatment
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.periods.inputs import AMOUNT
from lossrev.reserves.ultimates.inputs import LOSS_RATE, TO_COME

Measure = Literal["incurred", "paid"]


@record
class Base:
    """The losses that the methods start from, and the part of them that is not developed."""

    measure: Measure
    losses: Column
    held: Column | None
    workings: tuple[Column, ...] = ()
    held_by_claim: Mapping[int, Column] = field(default_factory=dict)  # for each year


@record
class Projection:
    base: Base
    factors: Development
    to_ultimate: Column
    development: Column
    expected: Column | None = None
    to_come: Column | None = None
    emerging: Column | None = None
    bornhuetter_ferguson: Column | None = None
    benktander: Column | None = None
    cape_cod_rate: Figure | None = None
    cape_cod: Column | None = None

    @property
    def results(self) -> dict[str, Column]:
        """By the name of the method in filing.toml."""
        results = {
            "development": self.development,
            "bornhuetter_ferguson": self.bornhuetter_ferguson,
            "benktander": self.benktander,
            "cape_cod": self.cape_cod,
        }
        return {f"{self.base.measure}_{name}": found for name, found in results.items() if found}


def treat_large_claims(
    book: Book,
    measure: Measure,
    treatment: Treatment,
    losses: Limited,
    terms: Mapping[int, ClaimTerms],
    basic_limit: Column | None,
) -> Base:
    book = book.within(measure, measure, f"{measure}_development")
    nothing: dict[int, Expr] = dict.fromkeys(losses.limited, Constant(0))
    if treatment == "developed" or not terms:
        return Base(measure=measure, losses=losses.limited, held=None)
    if treatment == "set_to_basic_limit" and basic_limit:
        counts = {year: total(map(terms[year].count, terms[year].retention)) for year in terms}
        amounts = {year: claims.amount.total for year, claims in losses.claims.items()}
        count = book.counts("large_claims", "Large claims", nothing | counts)
        large = book.dollars("large_losses", "Large losses", nothing | amounts)
        held = book.dollars(
            "held", "Large claims at the basic limit", count * basic_limit, carried=True
        )
        basic = book.dollars("basic", f"Basic {measure}", losses.unlimited - large + held)
        return Base(
            measure=measure,
            losses=basic,
            held=held,
            workings=(losses.unlimited, basic_limit, count, large),
        )
    by_claim = {
        year: terms[year].book.dollars(
            f"{measure}_held",
            f"Retention held, {measure}",
            claims.count_over * terms[year].retention,
            carried=True,
        )
        for year, claims in losses.claims.items()
    }
    totals = {year: column.total for year, column in by_claim.items()}
    held = book.dollars("held", "Held at retention", nothing | totals)
    return Base(measure=measure, losses=losses.limited, held=held, held_by_claim=by_claim)


def develop(book: Book, base: Base, periods: Periods, factors: Development) -> Projection:
    book = book.within(base.measure, exhibit=f"{base.measure}_development")
    to_ultimate = book.factors(
        "to_ultimate",
        f"{base.measure.capitalize()} factor to ultimate",
        factors.by_year(periods.development_age),
        periods.factor_bounds,
        carried=True,
    )
    label = f"{base.measure.capitalize()} development"
    ultimate = each(developed, base.losses, to_ultimate, base.held)
    return Projection(
        base=base,
        factors=factors,
        to_ultimate=to_ultimate,
        development=book.dollars("development", label, ultimate, AMOUNT, carried=True),
    )


def add_emergence(
    book: Book,
    projection: Projection,
    methods: Collection[str],
    expected: Column | None,
    exposure: Column | None,
) -> Projection:
    """The methods that add a share of expected losses to the losses so far."""
    measure, losses = projection.base.measure, projection.base.losses
    wanted = {name.removeprefix(f"{measure}_") for name in methods if name.startswith(measure)}
    if not wanted - {"development"}:
        return projection
    book = book.within(measure, exhibit=f"{measure}_emergence")
    named, title = book.within("", measure), measure.capitalize()
    shares = each(share_to_come, projection.to_ultimate)
    to_come = named.factors("to_come", "Share to come", shares, TO_COME, carried=True)
    projection = replace(projection, to_come=to_come, expected=expected)
    if expected and "bornhuetter_ferguson" in wanted:
        emerging = named.dollars(
            "emerging", "Expected still to come", expected * to_come, carried=True
        )
        label = f"{title} Bornhuetter-Ferguson"
        result = book.dollars("bornhuetter_ferguson", label, losses + emerging, AMOUNT)
        projection = replace(projection, emerging=emerging, bornhuetter_ferguson=result)
    if expected and "benktander" in wanted:
        ultimate = each(benktander, losses, expected, to_come)
        result = book.dollars("benktander", f"{title} Benktander", ultimate, AMOUNT, carried=True)
        projection = replace(projection, benktander=result)
    if exposure and "cape_cod" in wanted:
        years = [(losses[y], exposure[y], projection.to_ultimate[y]) for y in losses]
        rate = named.ledger.factor(
            "cape_cod_rate", "Cape Cod loss rate", cape_cod_rate(years), LOSS_RATE
        )
        ultimate = each(bornhuetter_ferguson, losses, exposure * rate, to_come)
        result = book.dollars("cape_cod", f"{title} Cape Cod", ultimate, AMOUNT, carried=True)
        projection = replace(projection, cape_cod_rate=rate, cape_cod=result)
    return projection
