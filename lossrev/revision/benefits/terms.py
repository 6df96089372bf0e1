"""The rate, minimum and maximum in force for each injury type, from one law to the next."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from lossrev.figures import Figure, Given, Ledger, Missing, unknown
from lossrev.methods.bounds import ABOVE_ZERO
from lossrev.methods.limit_factor import Terms
from lossrev.revision.benefits.inputs import NO_MAXIMUM, PresentBenefits, TermSettings
from lossrev.revision.scope.calculation import Scope


def present_terms(
    book: Ledger, scope: Scope, written: PresentBenefits, injury_types: Sequence[str]
) -> Mapping[str, Terms]:
    stated = _stated(book, written, None)
    for name in ("rate", "minimum", "maximum"):
        if name not in stated:
            advice = f'; if there is none, write "{NO_MAXIMUM}"' * (name == "maximum")
            book.problems.add(written.at(name), f"this key is needed, but is missing{advice}")
            stated[name] = book.dollars(name, name, Missing())
    return _by_type(book, scope, written, dict.fromkeys(injury_types, Terms(**stated)), None)


def changed_terms(
    book: Ledger,
    scope: Scope,
    written: PresentBenefits,
    before: Mapping[str, Terms],
    wage: Figure | None,
) -> Mapping[str, Terms]:
    """What a change does not state stays as it was."""
    stated = _stated(book, written, wage)
    general = {name: replace(terms, **stated) for name, terms in before.items()}
    return _by_type(book, scope, written, general, wage)


def _by_type(
    book: Ledger,
    scope: Scope,
    written: PresentBenefits,
    terms: dict[str, Terms],
    wage: Figure | None,
) -> Mapping[str, Terms]:
    for name, own in written.injury_types.items():
        if name in terms:
            stated = _stated(book.within(name, scope.name(name)), own, wage)
            terms[name] = replace(terms[name], **stated)
        elif terms:
            book.problems.add(own.source, unknown("injury type", name, terms))
    return terms


def _stated(book: Ledger, written: TermSettings, wage: Figure | None) -> dict[str, Any]:
    terms = {"rate": written.rate, "minimum": written.minimum, "maximum": written.maximum}
    stated: dict[str, Any] = {
        name: book.input(given) if isinstance(given, Given) else None  # None for no maximum
        for name, given in terms.items()
        if given
    }
    if written.minimum_or_wage is not None:
        stated["minimum_or_wage"] = written.minimum_or_wage
    if written.maximum_share and (written.maximum or not wage):
        cause = "a share of the wage goes only in a change with a `wage`, and in place of `maximum`"
        book.problems.add(written.at("maximum_share"), cause)
    elif written.maximum_share and wage:
        share = book.input(written.maximum_share)
        stated["maximum"] = book.dollars(
            "maximum", "Maximum weekly benefit", share * wage, ABOVE_ZERO, places=2
        )
    return stated
