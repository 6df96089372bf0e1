"""A study as the reviewer's tools see it: its weights, results and basis."""

from lossrev.exhibits import listed, quote
from lossrev.figures import Expr, Figure, record
from lossrev.folder.description import Numbered, Outline, own_cause
from lossrev.reserves.study import Study


@record
class StudyDescription:
    study: Study

    def shares(self) -> list[list[Figure]]:
        weights = self.study.ultimates.selection.weights.values()
        years = [[each[y] for each in weights if y in each] for y in self.study.periods.names]
        split = self.study.basis.split
        return [*years, [split.medical, split.indemnity, split.alae] if split else []]

    def outline(self) -> Outline:
        study = self.study
        names, ultimate, findings = study.periods.names, study.ultimate, study.findings
        terms: dict[str, Expr] = {
            f"Net ultimate losses of {names[y]}": ultimate.net[y] for y in names
        }
        terms["Payments, net of recoveries"] = study.central.net.reserves.total - ultimate.net.total
        terms |= {own_cause(figure): figure for figure in findings.own.values()}
        by_year = {
            title: {**{names[year]: column[year] for year in names}, "Total": column.total}
            for title, column in (
                ("Net ultimate losses", ultimate.net),
                ("Gross ultimate losses", ultimate.gross),
            )
        }
        results = [*findings.central.values(), *findings.low.values(), *findings.high.values()]
        results += findings.own.values()
        latest_first = study.comparison.history[-2::-1] if study.comparison else []
        priors = {f"prior.{n}.": each.label for n, each in enumerate(latest_first, 1)}
        return Outline(
            study.periods.reserve_day, results, study.periods.year_name, by_year,
            _basis(study), terms, numbered=[Numbered("Prior studies", "prior.", priors)],
            elements=dict.fromkeys(findings.own.values(), 0),
        )  # fmt: skip


def _basis(study: Study) -> dict[str, str]:
    settings, net, run = study.settings, study.central.net, study.losses.run
    salvage, fund = [], []
    if run:
        past = run.received.total.value + run.receivable.total.value
        salvage.append(
            "With all other recoveries, taken off the losses before development and before the "
            f"aggregate cover: ${past:,.0f} past and {quote(run.recoverable.total).text} future"
        )
        fund.append("Past and future recoveries are among those taken off the losses")
    if net.salvage:
        salvage.append(
            "Projected on its own, and taken off after the aggregate cover: "
            f"{quote(net.salvage.ultimate.total).text} past and future"
        )
    if net.savings:
        fund.append(f"Only future savings are projected: {quote(net.savings.counted.total).text}")
    untouched = "Left as the triangles have it"
    treatments = settings.losses.incurred_large_claims, settings.losses.paid_large_claims
    treaties = study.cover.treaties
    return {
        "Salvage and subrogation": ". ".join(salvage) or untouched,
        "Second-injury fund": ". ".join(fund) or untouched,
        "Excess losses in the gross": {
            "plus_known_excess": "Only those already reported",
            "in_proportion": "Developed in proportion to the limited losses",
        }[settings.losses.unlimited_ultimate],
        "Aggregate treaties in the data": listed(treaties.names) if treaties else "None",
        "Large claims": listed(dict.fromkeys(treatments)).replace("_", " ").capitalize(),
        "Increased limits factors": "Applied" if study.cover.limits_factor else "None",
        "Case reserves": "Restated for development" if study.factors.restated else "As reported",
        "Methods": listed(sorted(settings.projection.methods)),
    }
