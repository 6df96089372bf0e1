"""A computed study as a document: its cover, headline and exhibits."""

import re
from collections.abc import Callable, Iterable, Mapping
from itertools import chain, count
from typing import Any

from lossrev.exhibits import Chart, Exhibit, Headline, Table, merged, quote
from lossrev.exhibits.own_lines import own_exhibit
from lossrev.figures import Figure, Graph, Kind, Ledger, Unit
from lossrev.folder.calculated import Calculated
from lossrev.folder.description import Description
from lossrev.folder.topics import Results
from lossrev.methods.development import Averaging
from lossrev.reserves.columns import Column
from lossrev.reserves.cover.sheets import layers_chart
from lossrev.reserves.description import StudyDescription
from lossrev.reserves.development.sheets import factors_chart
from lossrev.reserves.findings.left_behind import Companions
from lossrev.reserves.findings.sheets import payout_chart, reserves_table
from lossrev.reserves.findings.totals import Item
from lossrev.reserves.headline import headline
from lossrev.reserves.pages import Stub
from lossrev.reserves.references import with_references
from lossrev.reserves.study import study_of
from lossrev.reserves.ultimates.sheets import methods_chart


class Report(Calculated):
    """`study` has the results by their names in templates. Any other topic's is an attribute."""

    template = "report.md.j2"
    narrative_title = "Report"

    def __init__(self, results: Results, names: Mapping[str, str]) -> None:
        super().__init__(results)
        self.study = study_of(results, names)

    def __getattr__(self, topic: str) -> Any:
        if topic.startswith("_") or topic not in self._results.by_topic:
            raise AttributeError(topic)
        return self._results.by_topic[topic]

    @property
    def _stub(self) -> Stub:
        return Stub(self.study.periods.year_name, self.study.periods.names)

    def left_behind(self, graph: Graph) -> Callable[[Figure], list[str]]:
        study = self.study
        return Companions(
            graph=graph, central=study.central, totals=study.findings, fund=study.basis.fund
        ).left_behind

    def cover(self) -> list[tuple[str, str]]:
        periods = self.study.periods
        return [
            ("Reserves as of", quote(periods.reserve_date).text),
            ("Data valued at", quote(periods.valuation_date).text),
            (f"{periods.year_name}s", self.years),
        ]

    def headline(self) -> Headline:
        return headline(self.study, self._stub, self.set_directly)

    def description(self) -> Description:
        return StudyDescription(study=self.study)

    def exhibits(self) -> list[Exhibit]:
        names, usual = self.study.names, self._results.flow.numbered
        pages = chain.from_iterable(self._results.each("sheets", stub=self._stub))
        titles = self.study.settings.exhibit_titles
        parts = [
            Exhibit(names[key], titles.get(names[key], usual[key]), [sheet])
            for key, sheet in sorted(pages, key=lambda page: list(usual).index(page.exhibit))
        ]
        parts += [own_exhibit(g, self.own_lines.element.meaning) for g in self.own_lines.groups]
        return with_references(sorted(merged(parts), key=lambda exhibit: _place(exhibit.name)))

    def exhibit(self, key: str) -> str:
        """The name of the exhibit with a key of [exhibits], for the template."""
        return self.study.names[key.lower()]

    def named(self, years: Iterable[int]) -> list[str]:
        return [self.study.periods.names[year] for year in years]

    @property
    def years(self) -> str:
        first, *_ = names = list(self.study.periods.names.values())
        return " to ".join(dict.fromkeys([first, names[-1]]))

    @property
    def largest_change(self) -> int | None:
        """The year whose ultimate losses moved most from the prior study's, if several could."""
        change = self.study.comparison.change if self.study.comparison else {}
        sizes = {year: abs(figure.value) for year, figure in change.items()}
        return max(sizes, key=sizes.__getitem__) if len(sizes) > 1 and any(sizes.values()) else None

    @property
    def average_name(self) -> str:
        return Averaging.named(self.study.settings.development.average).label.lower()

    @property
    def has_selected_links(self) -> bool:
        """Whether a selection stands in for an average of link ratios."""
        factors = self.study.factors
        return any(
            each.selected[age].kind is Kind.SELECTED and not each.selected[age].source
            for each in (factors.paid, factors.central_incurred)
            for age in each.links
            if age in each.selected
        )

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
                findings.central[Item.RESERVES], net.reserves, *net.after_salvage.values(),
                *retained.reserve.values(),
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
    def has_set_totals(self) -> bool:
        """Whether the report quotes an overridden total, from which no reserve follows."""
        net, retained = self.study.central.net, self.study.central.position.retained
        columns = retained.known.case, retained.ibnr, retained.reserve
        recoveries = net.salvage_to_come, net.fund_savings
        return any(each and each.total.override for each in (*columns, *recoveries))

    @property
    def has_given_factors(self) -> bool:
        """At an age that has links."""
        both = self.study.factors.paid, self.study.factors.incurred
        rows = ((each.links, row) for each in both for row in (each.selected, each.to_ultimate))
        return any(age in row and row[age].source for ages, row in rows for age in ages)

    @property
    def has_unweighted_years(self) -> bool:
        weights = self.study.ultimates.selection.weights.values()
        return any(len(column) < len(self.study.periods.names) for column in weights)

    @property
    def reserves_table(self) -> Table:
        return reserves_table(self._stub, self.study.central)

    @property
    def layers_chart(self) -> Chart:
        reserves = self.study.findings.central[Item.RESERVES]
        return layers_chart(self._stub, self._results.by_topic["cover"], reserves)

    @property
    def development_chart(self) -> Chart:
        return factors_chart(self.study.factors)

    @property
    def methods_chart(self) -> Chart:
        return methods_chart(self._stub, self.study.ultimates.selection)

    @property
    def payout_chart(self) -> Chart:
        return payout_chart(self.study.periods, self.study.central)


def name_exhibits(book: Ledger, results: Results) -> dict[str, str]:
    """Name the exhibits that have figures: as the folder does, or else by the next free number."""
    keys = results.flow.numbered
    given = {key: getattr(results.settings.exhibits, key) for key in keys}
    given["summary"] = given["summary"] or "Summary"
    used = {figure.exhibit for figure in book.figures.values()}
    numbers = (str(number) for number in count(1) if str(number) not in given.values())
    names = {key: given[key] or next(numbers) for key in keys if key in used}
    for figure in book.figures.values():
        figure.exhibit = figure.exhibit and names[figure.exhibit]  # own lines have none yet
    return names


def _is_overridden(step: Column | Figure | None) -> bool:
    figures = [*step.values(), step.foot] if isinstance(step, Column) else [step]
    return any(figure and figure.override for figure in figures)


def _place(name: str) -> tuple[bool, bool, list[str]]:
    """The summary first and appendices last, with Table 2 before Table 10."""
    parts = [part.zfill(6) if part.isdigit() else part for part in re.split(r"(\d+)", name)]
    return name != "Summary", name.startswith("Appendix"), parts
