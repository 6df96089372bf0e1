"""Keys of filing.toml that choose how to do something which this study does not do."""

from lossrev.folder import Folder, Section
from lossrev.reserves.cover.calculation import Cover
from lossrev.reserves.losses.calculation import Losses
from lossrev.reserves.settings import Settings
from lossrev.reserves.ultimates.calculation import Ultimates


def warn_of_idle_choices(
    folder: Folder, settings: Settings, losses: Losses, ultimates: Ultimates, cover: Cover
) -> None:
    def needs(section: Section | None, key: str, used: object, what: str) -> None:
        """A key that only spells out its default asks for nothing."""
        if used or section is None:
            return
        if getattr(section, key) != type(section).model_fields[key].default:
            folder.problems.warn(section.at(key), f"this changes nothing without {what}")

    choices, selection = settings.projection, ultimates.selection
    needs(choices, "expected", ultimates.expected, "a Bornhuetter-Ferguson or Benktander method")
    needs(choices, "cape_cod_exposure", ultimates.exposure, "a Cape Cod method")
    needs(choices, "paid_floor", selection.floored, "a paid method")
    for key in ("incurred_large_claims", "paid_large_claims"):
        used = losses.terms or getattr(settings.losses, key) == "developed"
        needs(settings.losses, key, used, "claims in data/large_claims.csv")
    gross = losses.terms or losses.run
    needs(settings.losses, "unlimited_ultimate", gross, "claims in data/large_claims.csv")
    needs(settings.payout, "aggregate_pays_last", cover.treaties, "data/treaties.csv")
    needs(settings.assessments, "lag_years", settings.discount, "a rate under [discount]")
    incurred = any(method.startswith("incurred") for method in choices.methods)
    restated = incurred or choices.paid_floor == "incurred_method" or settings.fund
    trended = ultimates.expected and ultimates.expected.trended
    needs(settings.development, "case_adequacy_trend", restated or trended, "an incurred method")
