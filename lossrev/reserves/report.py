"""A computed study as a document: its cover, headline and exhibits."""

import re

from lossrev.exhibits import Chart, Exhibit, Headline, Table, merged, quote
from lossrev.figures import Figure, Unit, record
from lossrev.folder.description import Description
from lossrev.reserves.columns import Column
from lossrev.reserves.findings.totals import Item
from lossrev.reserves.flow import Study
from lossrev.reserves.sheets import all_pages, charts, summary
from lossrev.reserves.topics import Topic


@record
class Report:
    study: Study
    template = "report.md.j2"
    narrative_title = "Report"
    paragraphs = ""

    def filed(self) -> set[Figure]:
        return set()

    def cover(self) -> list[tuple[str, str]]:
        periods = self.study.periods
        first, *_ = years = list(periods.names.values())
        return [
            ("Reserves as of", quote(periods.reserve_date).text),
            ("Data valued at", quote(periods.valuation_date).text),
            (f"{self.study.settings.year_name}s", " to ".join(dict.fromkeys([first, years[-1]]))),
        ]

    def headline(self) -> Headline:
        reserves = self.study.findings.central[Item.RESERVES]
        label = f"Loss and ALAE reserves at {quote(self.study.periods.reserve_date).text}"
        table = summary.findings_table(self.study.findings, "Findings")
        return Headline(reserves, label, (quote(reserves),), table, charts.layers(self.study))

    def description(self) -> Description:
        from lossrev.reserves.review import Review

        return Review(self.study)

    def exhibits(self) -> list[Exhibit]:
        names, topics = self.study.names, list(Topic)
        pages = sorted(all_pages(self.study), key=lambda page: topics.index(page.topic))
        titles = self.study.settings.exhibit_titles
        parts = [
            Exhibit(names[topic], titles.get(names[topic], topic.value), [sheet])
            for topic, sheet in pages
        ]
        return sorted(merged(parts), key=lambda exhibit: _place(exhibit.name))

    def exhibit(self, topic: str) -> str:
        """The name of the exhibit that holds a topic, for the template."""
        return self.study.names[Topic[topic.upper()]]

    @property
    def weightless_methods(self) -> list[str]:
        """The labels of those that are shown, and count in no year's selection."""
        selection, years = self.study.ultimates.selection, self.study.periods.names
        return [
            result.label
            for result, weights in zip(selection.results, selection.weights.values(), strict=False)
            if all(year in weights and not weights[year].value for year in years)
        ]

    @property
    def judged_years(self) -> list[str]:
        """Those whose ultimate losses are not the average of the methods."""
        ultimate = self.study.ultimates.selection.ultimate
        return [name for year, name in self.study.periods.names.items() if ultimate[year].override]

    @property
    def set_directly(self) -> set[str]:
        """The results that an override cuts off from the formula which the report gives."""
        study, central = self.study, self.study.central
        net, retained, findings = central.net, central.position.retained, study.findings
        steps: dict[str, list[Column | Figure | None]] = {
            "reserves": [
                findings.central[Item.RESERVES], net.reserves, net.after_salvage,
                retained.reserve, retained.known.case.total, retained.ibnr.total,
            ],
            "discounted": [findings.central.get(Item.DISCOUNTED), central.discounted],
            "ulae": [findings.central[Item.ULAE], central.ulae.reserve],
            "ultimate": [study.ultimates.selection.ultimate.total],
            "methods": [*study.ultimates.selection.results, *study.ultimates.selection.floored],
            "factors": [study.ultimates.paid.to_ultimate, study.ultimates.incurred.to_ultimate],
            "low": [findings.low.get(Item.RESERVES)],
            "high": [findings.high.get(Item.RESERVES)],
        }  # fmt: skip
        steps["ulae"] += [each for each in central.ulae.workings if each.unit is Unit.DOLLARS]
        if years := central.discounted_years:
            steps["discounted"] += [years.reserves, years.factors.losses]
        if payments := central.discounted_payments:
            steps["discounted"] += [payments.values.all_years, *payments.values.years.values()]
        if years := central.discounted_as_given:
            steps["as_given"] = [findings.central[Item.DISCOUNTED_AS_GIVEN], years.reserves]
        if levy := central.assessments:
            steps["assessments"] = [findings.central[Item.ASSESSMENTS], levy.reserve]
        if net.salvage:
            steps["salvage"] = [net.salvage.ultimate, net.salvage.reserve]
        if net.savings:
            steps["fund"] = [net.savings.reserve, net.savings.whole, net.savings.counted]
        for end in study.ends:
            own = end.estimate
            steps[end.name] += [own.net.reserves]
            if own.factor:
                steps[end.name] += [own.net.before_recoveries]
            if own.position is not central.position:
                steps[end.name] += [own.position.selected, own.position.retained.reserve]
        return {name for name, found in steps.items() if any(map(_is_overridden, found))}

    @property
    def has_unweighted_years(self) -> bool:
        weights = self.study.ultimates.selection.weights.values()
        return any(len(column) < len(self.study.periods.names) for column in weights)

    @property
    def reserves_table(self) -> Table:
        return summary.reserves_table(self.study)

    @property
    def development_chart(self) -> Chart:
        return charts.development(self.study)

    @property
    def methods_chart(self) -> Chart:
        return charts.methods(self.study)

    @property
    def payout_chart(self) -> Chart:
        return charts.payout(self.study)


def _is_overridden(step: Column | Figure | None) -> bool:
    figures = [*step.values(), step.foot] if isinstance(step, Column) else [step]
    return any(figure and figure.override for figure in figures)


def _place(name: str) -> tuple[bool, bool, list[str]]:
    """The summary first and appendices last, with Table 2 before Table 10."""
    parts = [part.zfill(6) if part.isdigit() else part for part in re.split(r"(\d+)", name)]
    return name != "Summary", name.startswith("Appendix"), parts
