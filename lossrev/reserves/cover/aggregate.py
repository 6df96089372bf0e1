"""Recoveries from treaties that may span years or cut across them, on the exhibit `aggregate`."""

from lossrev.figures import Expr, record, total
from lossrev.methods.guards import pro_rata
from lossrev.methods.reinsurance import in_layer
from lossrev.reserves.columns import Book, Column, Formulas, each
from lossrev.reserves.cover.treaties import Parts, Treaties, parts_of


@record
class Ceded:
    """The treaties applied to paid, incurred or ultimate losses."""

    losses: Column
    subject: Column  # by treaty
    recovery: Column
    retained: Column
    part_subject: Parts  # for treaties over several years
    part_recovery: Parts
    part_retained: Parts
    by_year: Column

    @property
    def parts(self) -> tuple[Parts, ...]:
        return self.part_subject, self.part_recovery, self.part_retained


def cede(
    book: Book,
    treaties: Treaties,
    measure: str,
    losses: Column,
    division: Parts,
    earlier: Ceded | None = None,
) -> Ceded:
    """`earlier` is the paid losses when ceding incurred, and the incurred for ultimate."""
    book = book.within(f"aggregate.{measure}", f"{measure} losses", "aggregate")
    by_treaty = book.within("treaty").by(treaties.names)
    part_books = {
        treaty: book.within(f"treaty.{treaty}", name)
        for treaty, name in treaties.names.items()
        if treaties.is_shared(treaty)
    }

    shares = {t: _shares(losses, treaties, t, division) for t in treaties.names}
    part_subject = {
        t: part.dollars(
            "subject",
            "Subject to the treaty",
            shares[t],
            carried=treaties.divides_a_year(t),
            foot=False,
        )
        for t, part in part_books.items()
    }
    sums = {t: total((part_subject.get(t) or shares[t]).values()) for t in treaties.names}
    subject = by_treaty.dollars("subject", "Subject to the treaty", sums)
    layers = {t: in_layer(subject[t], treaties.attachment[t], treaties.limit.get(t)) for t in sums}
    recovery = by_treaty.dollars("recovery", "Recoverable", layers)
    retained = by_treaty.dollars("retained", "Retained", subject - recovery)

    layered = {t: _layered(t, recovery, subject, part_subject[t], earlier) for t in part_books}
    part_recovery = {
        t: part.dollars("recovery", "Recoverable", layered[t], carried=True, foot=False)
        for t, part in part_books.items()
    }
    part_retained = {
        t: part.dollars("retained", "Retained", part_subject[t] - part_recovery[t], foot=False)
        for t, part in part_books.items()
    }
    by_year = {
        year: total(
            part_recovery[treaty][year] if treaty in part_books else recovery[treaty]
            for treaty in treaties.names
            if year in treaties.years[treaty]
        )
        for year in losses
    }
    return Ceded(
        losses=losses,
        subject=subject,
        recovery=recovery,
        retained=retained,
        part_subject=part_subject,
        part_recovery=part_recovery,
        part_retained=part_retained,
        by_year=book.dollars("recovery", "Aggregate recovery", by_year),
    )


def _layered(
    treaty: int, recovery: Column, subject: Column, years: Column, earlier: Ceded | None
) -> Formulas[Expr]:
    """A treaty's recovery goes to its years in layers: paid, then case reserves, then IBNR.

    So each year keeps what it had recovered at the `earlier` layer, and shares in the rest by
    how much its losses have grown since.
    """
    if earlier is None:
        return each(pro_rata, recovery[treaty], years, subject[treaty])
    return earlier.part_recovery[treaty] + each(
        pro_rata,
        recovery[treaty] - earlier.recovery[treaty],
        years - earlier.part_subject[treaty],
        subject[treaty] - earlier.subject[treaty],
    )


def _shares(losses: Column, treaties: Treaties, treaty: int, division: Parts) -> dict[int, Expr]:
    """The part of each of its years' losses that falls under a treaty."""

    def share(year: int) -> Expr:
        parts = parts_of(division, year)
        if len(parts) < 2:
            return losses[year]
        return pro_rata(losses[year], division[treaty][year], total(parts))

    return {year: share(year) for year in treaties.years[treaty]}


def divide_unlimited(book: Book, treaties: Treaties, ceded: Ceded, ultimate: Column) -> list[Parts]:
    """Unlimited ultimate losses by treaty, and the excess in them, for the specific insurers."""
    unlimited, excess = {}, {}
    for treaty in treaties.incurred.unlimited:
        part = book.within(
            f"aggregate.ultimate.treaty.{treaty}", treaties.names[treaty], "aggregate"
        )
        shares = _shares(ultimate, treaties, treaty, treaties.incurred.unlimited)
        divided = treaties.divides_a_year(treaty)
        unlimited[treaty] = part.dollars("unlimited", "Unlimited ultimate", shares, carried=divided)
        over = unlimited[treaty] - ceded.part_subject[treaty]
        excess[treaty] = part.dollars("excess", "Excess ultimate", over)
    return [unlimited, excess]
