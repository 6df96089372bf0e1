"""Development sheets: the amounts and links, their averages, and the tails."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import TypeVar

from lossrev.exhibits import (
    Block,
    Cell,
    Chart,
    Column,
    Exhibit,
    Line,
    Series,
    Sheet,
    Table,
    heading_line,
    labelled,
    line,
    listed,
    ordinal,
    result_line,
    total_line,
)
from lossrev.exhibits.referring import at, by_figure, span
from lossrev.figures import Figure
from lossrev.methods.tail import Tail, TailWindow
from lossrev.methods.triangle import Triangle
from lossrev.revision.development.calculation import ROUNDING, Pattern, Patterns
from lossrev.revision.scope.calculation import Scope

_REPORTS_ACROSS = 10
_PAIRS_ACROSS = 3

T = TypeVar("T")


def exhibits(scope: Scope, development: Patterns) -> Iterator[Exhibit]:
    """What all of an exhibit's patterns have in common is said once, in its title."""
    # An exhibit that is shared with another topic goes under that topic's title.
    shared = {name for key, name in scope.settings.exhibits if not key.endswith("_development")}
    shared |= {period.settings.exhibit for period in scope.periods.values()}
    for name in dict.fromkeys(pattern.exhibit for pattern in development.values()):
        patterns = [pattern for pattern in development.values() if pattern.exhibit == name]
        one_basis = len({pattern.key.basis for pattern in patterns}) == 1 and name not in shared
        one_segment = len({pattern.key.segment for pattern in patterns}) == 1 and name not in shared
        sheets = []
        for (basis, segment), own in groupby(patterns, lambda pattern: pattern.key[:2]):
            year, whose = f"{basis} year ", scope.name(segment)
            sheets += [
                Sheet(
                    (year * (not one_basis) + title).capitalize(), blocks, whose * (not one_segment)
                )
                for title, blocks in _sheets(scope, list(own))
            ]
        title = f"{year * one_basis}development".capitalize() + f": {whose}" * one_segment
        yield Exhibit(name, title, sheets)


def _sheets(scope: Scope, patterns: Sequence[Pattern]) -> Iterator[tuple[str, Sequence[Block]]]:
    """Of one segment on one basis. Tails from the same years stand side by side."""
    charts: dict[str, Chart] = {}  # of patterns whose factors fill a page without them
    tails: dict[tuple[int, object], dict[str, Tail]] = {}
    for pattern in patterns:
        measure, blocks = pattern.key.amounts, _selection(scope, pattern)
        if pattern.steps and len(pattern.selected) > _REPORTS_ACROSS:
            charts[measure] = _chart(pattern, measure.capitalize())
        elif pattern.steps:
            blocks.append(_chart(pattern, "Link ratios by age"))
        yield f"{measure}: factors", blocks
        if pattern.triangle:
            yield f"{measure}: amounts", _triangle(pattern.triangle, len(pattern.steps) + 1)
        elif pattern.steps:
            yield f"{measure}: amounts", _pairs(pattern)
        if study := pattern.tail_study:
            years = tuple(tuple(y.year for y in window.years) for window in study.windows)
            tails.setdefault((max(pattern.selected, default=0) + 1, years), {})[measure] = study
    for (last, _), studies in tails.items():
        yield f"{listed(studies)}: tail", [_tail(studies, last)]
    if charts:
        yield f"{listed(charts)}: link ratios by age", list(charts.values())


def _in_parts(items: Sequence[T], most: int) -> list[Sequence[T]]:
    return [items[first : first + most] for first in range(0, len(items), most)]


def _age(report: int) -> str:
    return f"{report}–{report + 1}"


def _selection(scope: Scope, pattern: Pattern) -> list[Block]:
    """Each age's links, their averages, the choice and the factor to ultimate, in one column."""
    reports = sorted({*pattern.steps, *pattern.to_ultimate})
    blocks: list[Block] = []
    for part in _in_parts(reports, _REPORTS_ACROSS) or [[]]:
        is_last = not part or part[-1] == reports[-1]
        last: list[Cell] = [pattern.tail] if is_last and pattern.tail else []
        chosen = [line(way.label, *map(row.links.get, part)) for way, row in pattern.rows.items()]
        if not pattern.settings.to_ultimate:
            chosen.append(total_line("Selected", *map(pattern.selected.get, part), *last))
        chosen.append(result_line("To ultimate", *map(pattern.to_ultimate.get, part), *last))
        lines = _filled(chosen)
        if links := _filled([line(name, *map(own.get, part)) for name, own in _links(pattern)]):
            lines = [heading_line("Link ratios"), *links, heading_line("Averages"), *lines]
        headings = [
            "Reports",
            *map(_age if pattern.selected else ordinal, part),
            *["Tail"] * len(last),
        ]
        notes = _exclusions(pattern, part) + _method(scope, pattern) * is_last
        blocks.append(Table("", headings, lines, notes=notes))
    return blocks + ([_other_averages(pattern)] if pattern.rows else [])


def _filled(lines: Sequence[Line]) -> list[Line]:
    return [each for each in lines if any(each.cells[1:])]


def _links(pattern: Pattern) -> list[tuple[str, Mapping[int, Figure]]]:
    """By year. Pairs give only the latest few at each age, so theirs go by how recent they are."""
    rows: dict[int, dict[int, Figure]] = {}
    for report, steps in pattern.steps.items():
        for year, step in steps.items():
            if step.link:
                row = year if pattern.triangle else year - max(steps)
                rows.setdefault(row, {})[report] = step.link.ratio
    names = {0: "Latest", -1: "1 year earlier"}
    return [
        (str(row) if pattern.triangle else names.get(row, f"{-row} years earlier"), rows[row])
        for row in sorted(rows)
    ]


def _method(scope: Scope, pattern: Pattern) -> list[str]:
    reason = pattern.settings.reason
    if pattern.settings.reason_superseded:
        reason = f'Superseded here: "{reason}"'
    chosen = f"Selected: {pattern.method(scope)}."
    if not (pattern.settings.use or pattern.settings.borrow):
        chosen = "The factors are stated, and not derived from amounts."
    notes = [f"{chosen} {reason}".strip()]
    if (first := pattern.factor_at(1)) and pattern.selected and not pattern.settings.to_ultimate:
        unrounded = ", and is applied unrounded" * (not first.carried)
        notes.append(f"A factor to ultimate is {ROUNDING.words}{unrounded}.")
    return notes


def _other_averages(pattern: Pattern) -> Table:
    first = next(iter(pattern.rows.values()))
    headings = ["Average", *(f"From report {report}" for report in first.to_ultimate)]
    lines = [
        line(way.label, *row.to_ultimate.values(), *filter(None, [row.borrowed]))
        for way, row in pattern.rows.items()
    ]
    if pattern.settings.borrow:
        headings.append(f"Borrowed, from report {pattern.settings.borrow.from_report}")
    return Table("To ultimate, had one average been used at every age", headings, lines)


def _exclusions(pattern: Pattern, reports: Sequence[int]) -> list[str]:
    reasons: dict[tuple[int, str], list[str]] = {}
    for report in reports:
        for year, step in pattern.steps.get(report, {}).items():
            if step.exclusion is not None:
                reasons.setdefault((report, step.exclusion), []).append(str(year))
    return [
        f"Left out of the averages at {_age(report)}: {', '.join(years)}. {reason}"
        for (report, reason), years in reasons.items()
    ]


def _pairs(pattern: Pattern) -> list[Table]:
    tables = []
    for part in _in_parts(list(pattern.steps), _PAIRS_ACROSS):
        headings = [
            Column(heading, f"Reports {_age(report)}")
            for report in part
            for heading in ("Year", ordinal(report), ordinal(report + 1), "Link")
        ]
        columns = [list(pattern.steps[report].items()) for report in part]
        lines = []
        for row in range(max(map(len, columns))):
            cells: list[Cell] = []
            for column in columns:
                for year, step in column[row : row + 1]:
                    cells += (
                        str(year),
                        step.earlier,
                        step.later,
                        step.link.ratio if step.link else None,
                    )
                cells += [None] * 4 * (row >= len(column))
            lines.append(line(*cells))
        tables.append(Table("", headings, lines))
    note = "A link is the later amount over the earlier."
    return [*tables[:-1], replace(tables[-1], notes=[note])]


def _triangle(amounts: Triangle[Figure], last: int) -> list[Table]:
    return [
        Table(
            "",
            ["Year", *(Column(ordinal(report), "Report") for report in part)],
            _filled([line(str(y), *map(amounts.rows[y].get, part)) for y in sorted(amounts.rows)]),
        )
        for part in _in_parts(range(1, last + 1), _REPORTS_ACROSS)
    ]


def _chart(pattern: Pattern, title: str) -> Chart:
    links = [
        (report, step.link.ratio)
        for report, steps in pattern.steps.items()
        for step in steps.values()
        if step.link
    ]
    series = [
        Series("Each year", "dots", links),
        Series("Selected", "line", list(pattern.selected.items())),
    ]
    note = "The years of one report stand side by side where they would hide each other."
    return Chart(title, "From report", "Link ratio", series, note)


def _tail(studies: Mapping[str, Tail], last: int) -> Table:
    tails = list(studies.values())
    lines: list[Line] = []
    footnotes: dict[Figure | None, str] = {}
    for windows in zip(*(tail.windows for tail in tails), strict=True):
        years = windows[0].years
        lines.append(
            heading_line(
                f"Years {years[0].year} to {years[-1].year}, each at its {ordinal(last)} report"
            )
        )
        for across in zip(*map(_steps, windows), strict=True):
            figures = [figure for _, figure in across]
            is_result = figures[0] is windows[0].factor
            lines.append(Line((across[0][0], *figures), "total" if is_result else "plain"))
        footnotes |= _window_footnotes(windows[0])
    lines += [
        heading_line(f"From the {ordinal(last)} report to ultimate"),
        labelled(*(tail.indicated for tail in tails)),
        labelled(*(tail.prior for tail in tails)),
        labelled(*(tail.factor for tail in tails), style="result"),
    ]
    first = tails[0]
    factors = [at(window.factor) for window in first.windows]
    footnotes[first.indicated] = f"= {'the average of ' * (len(factors) > 1)}{listed(factors)}"
    footnotes[first.factor] = _average([first.indicated, first.prior])
    headings = ["Item", *map(str.capitalize, studies)]
    return Table("", headings, lines, "lines", footnotes=by_figure(footnotes))


def _steps(window: TailWindow) -> list[tuple[str, Figure]]:
    def named(*figures: Figure) -> list[tuple[str, Figure]]:
        return [(figure.label, figure) for figure in figures]

    return [
        *((f"Case incurred, {y.year}", y.case) for y in window.years),
        *named(window.average_case, window.case_ratio),
        *((f"Total incurred, {y.year}", y.total) for y in window.years),
        *named(window.average_total, window.to_total),
        *((f"Change in the years before {y.year}", y.older_change) for y in window.years),
        *named(window.average_change, window.factor),
    ]


def _average(figures: Sequence[Figure]) -> str:
    return f"= {'the average of ' * (len(figures) > 1)}{span(figures)}"


def _window_footnotes(window: TailWindow) -> dict[Figure | None, str]:
    years, case = window.years, at(window.average_case)
    latest = at(years[-1].case)
    return {
        window.average_case: _average([y.case for y in years]),
        window.case_ratio: f"= {case} / {latest}",
        window.average_total: _average([y.total for y in years]),
        window.to_total: f"= {at(window.average_total)} / {case}",
        window.average_change: _average([y.older_change for y in years]),
        window.factor: f"= {at(window.to_total)} + {at(window.average_change)} / "
        f"[[{latest} × {at(window.case_ratio)}]]",
    }
