"""Class pure premiums (Exhibit M): each one's own against the present, by credibility."""

from collections.abc import Collection, Mapping, Sequence

from lossrev.figures import Figure, Given, Ledger, record, total, where
from lossrev.methods.credibility import credibility, credibility_weighted
from lossrev.revision.classes.experience import ClassData, ClassExperience, class_data
from lossrev.revision.classes.inputs import LOSS_TYPES, ExperienceSettings
from lossrev.revision.groups.exponent import exponent
from lossrev.revision.scope.calculation import Scope


@record
class PurePremium:
    indicated: Figure
    present: Figure
    complement: Figure  # the present one, less any load that the multipliers will put back
    credibility: Figure
    final: Figure


@record
class RatedClass:
    experience: ClassExperience
    pure_premiums: Mapping[str, PurePremium]  # by loss type


@record
class PurePremiums:
    data: ClassData
    standards: Mapping[str, Figure]
    exponent: Figure
    losses: Mapping[str, Figure]
    shares: Mapping[str, Figure]
    classes: Sequence[RatedClass]


def pure_premiums(
    book: Ledger,
    scope: Scope,
    settings: ExperienceSettings,
    groups: Collection[str],
    federal: Figure | None,
) -> PurePremiums:
    data = class_data(book, scope, settings, groups)
    general = book.within("pure_premiums")
    power = exponent(general, settings.credibility_exponent)

    standards, losses = {}, {}
    written = {str(kind): standard for kind, standard in settings.full_credibility.items()}
    for kind in LOSS_TYPES:
        part, place = general.within(kind, LOSS_TYPES[kind]), settings.at("full_credibility")
        if kind not in written:
            book.problems.add(place, f"a standard is needed for {kind} losses")
        standards[kind] = part.dollars(
            "standard",
            "Expected losses for full credibility",
            written.get(kind, Given(None, place)),
        )
        every = total(each.losses[kind] for each in data.classes)
        losses[kind] = part.dollars("losses", "Limited losses of all classes", every)
    shares = {
        kind: general.within(kind, LOSS_TYPES[kind]).factor(
            "share", "Share of all losses", amount / total(losses.values())
        )
        for kind, amount in losses.items()
    }

    classes = [
        RatedClass(
            each,
            {
                k: _pure_premium(each, k, shares[k], standards[k], power, federal)
                for k in LOSS_TYPES
            },
        )
        for each in data.classes
    ]
    return PurePremiums(
        data=data,
        standards=standards,
        exponent=power,
        losses=losses,
        shares=shares,
        classes=classes,
    )


def _pure_premium(
    experience: ClassExperience,
    kind: str,
    share: Figure,
    standard: Figure,
    power: Figure,
    federal: Figure | None,
) -> PurePremium:
    book, units = experience.book.within(kind, LOSS_TYPES[kind]), experience.units
    own = where(units > 0, experience.losses[kind] / units, 0)
    indicated = book.dollars("indicated", "Indicated pure premium", own, places=3)
    present = experience.present.get(kind) or book.dollars(
        "present", "Present pure premium", experience.loss_cost * share, places=3
    )
    complement = present
    if federal and experience.rating == "federal":
        label = "Present pure premium without the federal load"
        complement = book.dollars("unloaded", label, present / federal, places=3)
    earned = where(units > 0, credibility(units * complement, standard, power), 0)
    weight = book.factor("credibility", "Credibility", earned)
    weighted = credibility_weighted(weight, indicated, complement)
    final = book.dollars("final", "Final pure premium", weighted, places=3)
    return PurePremium(
        indicated=indicated, present=present, complement=complement, credibility=weight, final=final
    )
