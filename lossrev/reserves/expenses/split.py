"""Reserves by kind of cost, on the exhibit `split`."""

from lossrev.figures import Figure, record
from lossrev.reserves.columns import Book, Column
from lossrev.reserves.expenses.inputs import SplitSettings

_KINDS = {"medical": "Medical", "indemnity": "Indemnity", "alae": "ALAE"}


@record
class SplitShares:
    medical: Figure
    indemnity: Figure
    alae: Figure
    remainder: str | None


def split_shares(book: Book, settings: SplitSettings | None) -> SplitShares | None:
    if settings is None:
        return None
    ledger = book.within("split", exhibit="split").ledger
    return SplitShares(
        medical=ledger.input(settings.medical),
        indemnity=ledger.input(settings.indemnity),
        alae=ledger.input(settings.alae),
        remainder=settings.remainder,
    )


def split_reserves(book: Book, shares: SplitShares, reserves: Column) -> list[Column]:
    """Each part is rounded, so they add up only if one of them is the `remainder`."""
    book = book.within("split", exhibit="split")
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
