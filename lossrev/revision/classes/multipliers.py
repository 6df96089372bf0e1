"""Multipliers (Exhibit J): what brings the classes' pure premiums to the level that is needed."""

from collections.abc import Mapping
from typing import NamedTuple

from lossrev.figures import Expr, Figure, Given, Ledger, record, sum_product, total, where
from lossrev.methods.bounds import MODEST_CHANGE, NOT_NEGATIVE
from lossrev.revision.classes.inputs import LOSS_TYPES, PROVISIONS, Settings
from lossrev.revision.classes.pure_premiums import PurePremiums
from lossrev.revision.scope.calculation import Scope

_LABELS = {column: PROVISIONS.declared[column].label for column in PROVISIONS.columns}


@record
class Provision:
    present: Figure
    latest_losses: Figure
    needed: Figure
    adjusted: Figure
    extension: Figure


class Federal(NamedTuple):
    assessment: Figure
    state: Figure  # the state's assessment, which the federal one replaces
    factor: Figure


@record
class Multipliers:
    change: Figure
    level_adjustment: Figure
    provisions: Mapping[str, Provision]
    whole: Provision
    corrections: Mapping[str, Figure]
    by_rating: Mapping[str, Mapping[str, Figure]]  # then by loss type
    wage_trend: Figure
    federal: Federal | None
    construction: Figure | None

    def of(self, rating: str) -> Mapping[str, Figure]:
        """By loss type. A kind of class with none of its own takes the payroll classes'."""
        return self.by_rating.get(rating, self.by_rating["payroll"])


def multipliers(
    book: Ledger,
    scope: Scope,
    settings: Settings,
    classes: PurePremiums | None,
    filed_change: Expr,
    wage_trend: Figure,
    federal: Federal | None,
) -> Multipliers:
    book = book.within("multipliers", exhibit=scope.exhibit("multipliers"))
    parts = {kind: book.within(kind, LOSS_TYPES[kind]) for kind in LOSS_TYPES}
    columns: dict[str, dict[str, Figure]] = {name: {} for name in _LABELS}
    for kind, entries in (_from_classes(classes) if classes else _reported(scope)).items():
        for name, entry in entries.items():
            figure = columns[name][kind] = parts[kind].dollars(
                name, _LABELS[name], entry, NOT_NEGATIVE
            )
            figure.reported = not classes
    present, latest, extension = (
        book.dollars(name, label, total(columns[name].values())) for name, label in _LABELS.items()
    )

    # The filed change already holds the benefit change.
    change = book.factor("change", "Change filed for the class loss costs", filed_change)
    needed = book.dollars("needed", "Provision needed", present * change)
    level = book.factor(
        "level_adjustment",
        "Level adjustment",
        settings.level_adjustment or 1,
        MODEST_CHANGE,
        places=6,
    )
    provisions, corrections, standard = {}, {}, {}
    for kind, part in parts.items():
        own_latest, own_extension = columns["latest_losses"][kind], columns["extension"][kind]
        own = part.dollars("needed", "Provision needed", needed * own_latest / latest)
        adjusted = part.dollars("adjusted", "Provision after adjustment", own * level)
        provisions[kind] = Provision(
            present=columns["present"][kind],
            latest_losses=own_latest,
            needed=own,
            adjusted=adjusted,
            extension=own_extension,
        )
        correction = where(own_extension > 0, own / own_extension, 1)
        corrections[kind] = part.factor("correction", "Correction factor", correction, places=4)
        multiplier = where(own_extension > 0, adjusted / own_extension, 1)
        standard[kind] = part.factor("multiplier", "Multiplier", multiplier, places=4, carried=True)
    adjusted = book.dollars(
        "adjusted", "Provision after adjustment", total(p.adjusted for p in provisions.values())
    )

    by_rating = _by_rating(parts, standard, wage_trend, federal)
    construction = book.input(settings.construction_factor)
    return Multipliers(
        change=change,
        level_adjustment=level,
        provisions=provisions,
        whole=Provision(
            present=present,
            latest_losses=latest,
            needed=needed,
            adjusted=adjusted,
            extension=extension,
        ),
        corrections=corrections,
        by_rating=by_rating,
        wage_trend=wage_trend,
        federal=federal,
        construction=construction,
    )


def _by_rating(
    parts: Mapping[str, Ledger],
    standard: Mapping[str, Figure],
    wage_trend: Figure,
    federal: Federal | None,
) -> Mapping[str, Mapping[str, Figure]]:
    def variant(rating: str, label: str, formulas: Mapping[str, Expr]) -> Mapping[str, Figure]:
        return {
            kind: parts[kind].factor(rating, label, formula, places=4, carried=True)
            for kind, formula in formulas.items()
        }

    # A charge per person does not grow with wages.
    per_capita = {kind: multiplier / wage_trend for kind, multiplier in standard.items()}
    by_rating = {
        "payroll": standard,
        "per_capita": variant("per_capita", "Per-capita multiplier", per_capita),
    }
    if federal:
        raised = {kind: multiplier * federal.factor for kind, multiplier in standard.items()}
        by_rating["federal"] = variant("federal", "Federal multiplier", raised)
    return by_rating


def federal_load(book: Ledger, scope: Scope, settings: Settings) -> Federal | None:
    book = book.within("multipliers", exhibit=scope.exhibit("multipliers"))
    if not (settings.federal_assessment and settings.state_assessment):
        if settings.federal_assessment or settings.state_assessment:
            book.problems.add(settings.source, "give both federal_assessment and state_assessment")
        return None
    federal = book.input(settings.federal_assessment)
    state = book.input(settings.state_assessment)
    factor = book.factor("federal_factor", "Federal factor", federal / state, carried=True)
    return Federal(federal, state, factor)


def _from_classes(rated: PurePremiums) -> Mapping[str, Mapping[str, Expr | Given]]:
    units = [each.experience.latest_units for each in rated.classes]
    return {
        kind: {
            "present": sum_product(units, [c.pure_premiums[kind].present for c in rated.classes]),
            "latest_losses": total(c.experience.latest_losses[kind] for c in rated.classes),
            "extension": sum_product(units, [c.pure_premiums[kind].final for c in rated.classes]),
        }
        for kind in LOSS_TYPES
    }


def _reported(scope: Scope) -> Mapping[str, Mapping[str, Expr | Given]]:
    table = scope.table(PROVISIONS)
    return {
        kind: {name: table.one(loss_type=kind)[name] for name in _LABELS} for kind in LOSS_TYPES
    }
