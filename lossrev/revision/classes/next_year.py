"""Next year's present loss costs are those proposed now."""

from lossrev.figures import round_half_up
from lossrev.folder.draft import Draft, as_shown, like
from lossrev.revision.classes.calculation import Classes
from lossrev.revision.classes.inputs import (
    CLASS_FACTORS,
    CLASSES,
    LIMITED_CLASSES,
    LOSS_TYPES,
    Settings,
)


def roll(draft: Draft, settings: Settings, classes: Classes) -> None:
    if not settings.experience:
        draft.rows(LIMITED_CLASSES).clear()
        return
    costs = {cost.rated.experience.code: cost for cost in classes.loss_costs}
    for row in draft.rows(CLASSES):
        cost = costs[row["class"]]
        row["loss_cost"] = as_shown(cost.proposed)
        if cost.rated.experience.present:
            # The pure premiums that underlie the new loss cost: it is split as it was built up.
            factors = classes.multipliers.of(cost.rated.experience.rating)
            parts = {
                k: cost.rated.pure_premiums[k].final.value * factors[k].value for k in LOSS_TYPES
            }
            whole = sum(parts.values()) or 1
            row |= {k: round_half_up(row["loss_cost"] * p / whole, 3) for k, p in parts.items()}
    latest = settings.experience.latest_year
    if factors_by_year := draft.rows(CLASS_FACTORS):
        years = range(latest + 2 - settings.experience.years, latest + 2)
        factors_by_year[:] = [like(CLASS_FACTORS, {"year": year}) for year in years]
    draft.review(
        "classes",
        "The present loss costs in data/classes.csv are those proposed last year: correct them if "
        "others were approved. The earlier years of class experience are as last year valued "
        f"them. Restate them, and list any large claims and self-rated risks of {latest + 1}.",
    )
