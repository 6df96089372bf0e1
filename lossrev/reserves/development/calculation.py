"""The factors of a study's losses, on the exhibits `incurred_factors` and `paid_factors`."""

from lossrev.figures import Ledger, record
from lossrev.folder import Folder
from lossrev.reserves.development.case_adequacy import CaseAdequacy, restate
from lossrev.reserves.development.diagnostics import Diagnostics, diagnose
from lossrev.reserves.development.inputs import Settings
from lossrev.reserves.development.links import Developer, Development
from lossrev.reserves.development.triangles import Triangles, read_triangles
from lossrev.reserves.periods.calculation import Periods


@record
class Factors:
    triangles: Triangles
    diagnostics: Diagnostics
    developer: Developer  # for later topics' triangles
    incurred: Development
    paid: Development
    adequacy: CaseAdequacy | None
    restated: Development | None

    @property
    def central_incurred(self) -> Development:
        """Restated factors, where there are any, are applied to the losses as reported."""
        return self.restated or self.incurred


def calculate(book: Ledger, folder: Folder, settings: Settings, periods: Periods) -> Factors:
    years, choices = periods.by_year(book), settings.development
    triangles = read_triangles(years, folder, periods)
    diagnostics = diagnose(years, triangles, choices.ratio_averages)
    developer = Developer(folder, choices)
    incurred = developer.develop(years.on("incurred_factors"), "incurred", triangles.incurred)
    paid = developer.develop(years.on("paid_factors"), "paid", triangles.paid)
    adequacy = restated = None
    if (trend := choices.case_adequacy_trend) and triangles.open and diagnostics.average_case:
        part = years.on("case_adequacy")
        adequacy = restate(part, trend, triangles.paid, triangles.open, diagnostics.average_case)
        restated = developer.develop(part, "restated_incurred", adequacy.incurred)
    return Factors(
        triangles=triangles,
        diagnostics=diagnostics,
        developer=developer,
        incurred=incurred,
        paid=paid,
        adequacy=adequacy,
        restated=restated,
    )
