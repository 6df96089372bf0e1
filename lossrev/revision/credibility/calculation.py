"""Credibility (Exhibit A): stated, or by the square-root rule. The summary applies it."""

from decimal import Decimal

from lossrev.figures import Constant, Figure, Ledger, record
from lossrev.methods.bounds import SHARE
from lossrev.methods.credibility import credibility
from lossrev.revision.credibility.inputs import Settings
from lossrev.revision.scope.calculation import Scope

_SQUARE_ROOT = Constant(Decimal("0.5"))


@record
class Credibility:
    claims: Figure | None
    standard: Figure | None
    weight: Figure
    complement: Figure


def calculate(book: Ledger, scope: Scope, settings: Settings) -> Credibility:
    book = book.within("credibility", exhibit=scope.exhibit("summary"))
    claims = standard = None
    if not (weight := book.input(settings.weight)):
        claims, standard = book.input(settings.claims), book.input(settings.full_credibility)
        by_rule = credibility(claims, standard, _SQUARE_ROOT)
        weight = book.factor("weight", "Credibility", by_rule, SHARE)
    return Credibility(
        claims=claims, standard=standard, weight=weight, complement=book.input(settings.complement)
    )
