"""A benefit change made by the new valuation is in the data, and so is history."""

from decimal import Decimal

from lossrev.calendar import year_after
from lossrev.figures import Figure, to_date
from lossrev.folder.draft import Draft, as_shown
from lossrev.revision.benefits.calculation import BenefitChange, Benefits
from lossrev.revision.benefits.inputs import INJURY_TYPES, NO_MAXIMUM
from lossrev.revision.scope.calculation import Scope

_PRESENT = ("benefits", "present")
_CHANGES = ("benefits", "changes")
_TERMS = ("rate", "minimum", "maximum", "minimum_or_wage")


def roll(draft: Draft, scope: Scope, benefits: Benefits) -> None:
    made = changes_made(scope, benefits)
    if with_terms := [change for change in made if change.terms]:
        _present_terms(draft, with_terms[-1])
    unpriced = any(change.may_move("indemnity") and not change.injury_types for change in made)
    if unpriced and draft.settings.get(_PRESENT):
        note = "A change whose effect was stated is now made: confirm [benefits.present]."
        draft.review("present_benefits", note)
    for at in reversed(range(len(benefits.changes))):
        if at < len(made):
            draft.settings.remove([*_CHANGES, at])
        number = at + 1 - len(made)
        draft.new_ids[f"benefits.change_{at + 1}."] = (
            f"benefits.change_{number}." if number > 0 else None
        )
    if benefits.priced:
        draft.clear(INJURY_TYPES)


def changes_made(scope: Scope, benefits: Benefits) -> list[BenefitChange]:
    valued = year_after(scope.settings.valuation.day)
    return [each.change for each in benefits.changes if to_date(each.change.date.value) <= valued]


def _present_terms(draft: Draft, last: BenefitChange) -> None:
    """The terms that most injury types have, and then each type's own where they differ."""
    toml = draft.settings
    own: dict[str, dict[str, Decimal | str | bool]] = {}
    for term in _TERMS:
        values = {name: _as_typed(getattr(terms, term)) for name, terms in last.terms.items()}
        usual = max(values.values(), key=list(values.values()).count)
        if usual is False:
            toml.remove([*_PRESENT, term])
        else:
            toml.set([*_PRESENT, term], usual)
        for name, value in values.items():
            if value != usual:
                own.setdefault(name, {})[term] = value
    toml.remove([*_PRESENT, "injury_types"])
    if own:
        toml.set([*_PRESENT, "injury_types"], own)


def _as_typed(term: Figure | bool | None) -> Decimal | str | bool:
    return as_shown(term) if isinstance(term, Figure) else NO_MAXIMUM if term is None else term
