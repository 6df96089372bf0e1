"""Development sheets: the amounts and links, their averages, and the tails."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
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
    labelled,
    line,
    ordinal,
    result_line,
    total_line,
)
from lossrev.figures import Figure
from lossrev.figures.wording import rounding_of
from lossrev.methods.triangle import Triangle
from lossrev.revision.development.calculation import ROUNDING, Pattern, Patterns
from lossrev.revision.scope.calculation import Scope

_REPORTS_A_SHEET = 10
_PAIRS_ACROSS = 3
_TABLES_A_SHEET = 6

T = TypeVar("T")


def exhibits(scope: Scope, development: Patterns) -> Iterator[Exhibit]:
    for pattern in development.values():
        together = [other.key for other in development.values() if other.exhibit == pattern.exhibit]
        if len({key.basis for key in together}) == 1:
            title = f"{pattern.key.basis.capitalize()} year development"
        elif len({key.segment for key in together}) == 1:
            title = f"{scope.name(pattern.key.segment)} development"
        else:
            title = "Development"
        yield Exhibit(pattern.exhibit, title, list(_sheets(scope, pattern)))


def _sheets(scope: Scope, pattern: Pattern) -> Iterator[Sheet]:
    (basis, segment, _), measure = pattern.key, pattern.key.amounts
    title, subtitle = f"{basis.capitalize()} year {measure} development", scope.name(segment)
    charts = [_chart(pattern)] if pattern.steps else []
    yield Sheet(title, [*_selection(scope, pattern), *charts], subtitle)
    tables = _triangles(pattern, pattern.triangle) if pattern.triangle else _pairs(pattern)
    halves = len(tables) > _TABLES_A_SHEET
    for at, part in enumerate(
        _in_parts(tables, (len(tables) + 1) // 2) if halves else filter(None, [tables])
    ):
        links = f"{basis.capitalize()} year {measure} amounts and links" + ", continued" * at
        note = "Link = the later amount / the earlier amount."
        last = [replace(table, notes=[*table.notes, note]) for table in part[-1:]]
        yield Sheet(links, [*part[:-1], *last], subtitle)
    if pattern.tail_study:
        yield Sheet(f"{basis.capitalize()} year {measure} tail", [_tail(pattern)], subtitle)


def _in_parts(items: Sequence[T], most: int) -> list[Sequence[T]]:
    return [items[at : at + most] for at in range(0, len(items), most)]


def _age(report: int) -> str:
    return f"{report}–{report + 1}"


def _selection(scope: Scope, pattern: Pattern) -> list[Block]:
    reports = sorted({*pattern.steps, *pattern.to_ultimate})
    reason = pattern.settings.reason
    if pattern.settings.reason_superseded:
        reason = f'Superseded here: "{reason}"'
    notes = [f"Selected: {pattern.method(scope)}. {reason}".strip()]
    if (first := pattern.factor_at(1)) and not pattern.settings.to_ultimate:
        notes.append(f"To ultimate = {ROUNDING.words}, {rounding_of(first)}.")
    blocks: list[Block] = []
    for part in _in_parts(reports, _REPORTS_A_SHEET) or [[]]:
        is_last = not part or part[-1] == reports[-1]
        last: list[Cell] = [pattern.tail] if is_last and pattern.tail else []
        lines = [line(way.label, *map(row.links.get, part)) for way, row in pattern.rows.items()]
        if not pattern.settings.to_ultimate:
            lines.append(total_line("Selected", *map(pattern.selected.get, part), *last))
        lines.append(result_line("To ultimate", *map(pattern.to_ultimate.get, part), *last))
        lines = [each for each in lines if any(each.cells[1:])]
        headings = [
            "Reports",
            *map(_age if pattern.selected else ordinal, part),
            *["Tail"] * len(last),
        ]
        blocks.append(Table("", headings, lines, notes=notes if is_last else ()))
    return blocks + ([_other_averages(pattern)] if pattern.rows else [])


def _other_averages(pattern: Pattern) -> Table:
    first = next(iter(pattern.rows.values()))
    headings = ["Average", *(f"From report {report}" for report in first.to_ultimate)]
    lines = [
        line(way.label, *row.to_ultimate.values(), *filter(None, [row.borrowed]))
        for way, row in pattern.rows.items()
    ]
    if first.borrowed:
        headings.append("Borrowed part")
    return Table("To ultimate, had one average been used at every age", headings, lines)


def _exclusions(pattern: Pattern, reports: Sequence[int]) -> list[str]:
    reasons: dict[tuple[int, str], list[str]] = {}
    for report in reports:
        for year, step in pattern.steps[report].items():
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
        for at in range(max(map(len, columns))):
            cells: list[Cell] = []
            for column in columns:
                for year, step in column[at : at + 1]:
                    cells += (
                        str(year),
                        step.earlier,
                        step.later,
                        step.link.ratio if step.link else None,
                    )
                cells += [None] * 4 * (at >= len(column))
            lines.append(line(*cells))
        tables.append(Table("", headings, lines, notes=_exclusions(pattern, part)))
    return tables


def _triangles(pattern: Pattern, amounts: Triangle[Figure]) -> list[Table]:
    links: dict[int, dict[int, Cell]] = {}
    for report, steps in pattern.steps.items():
        for year, step in steps.items():
            links.setdefault(year, {})[report] = step.link.ratio if step.link else None

    def lines(cells: Mapping[int, Mapping[int, Cell]], part: Sequence[int]) -> list[Line]:
        rows = [line(str(year), *map(cells[year].get, part)) for year in sorted(cells)]
        return [row for row in rows if any(row.cells[1:])]

    reports = list(pattern.steps)
    return [
        *(
            Table(amounts.label, ["Year", *map(ordinal, part)], lines(amounts.rows, part))
            for part in _in_parts([*reports, len(reports) + 1], _REPORTS_A_SHEET)
        ),
        *(
            Table(
                "Link ratios",
                ["Year", *map(_age, part)],
                lines(links, part),
                notes=_exclusions(pattern, part),
            )
            for part in _in_parts(reports, _REPORTS_A_SHEET)
        ),
    ]


def _chart(pattern: Pattern) -> Chart:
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
    return Chart("Link ratios by age", "From report", "Link ratio", series)


def _tail(pattern: Pattern) -> Table:
    tail, last = pattern.tail_study, ordinal(max(pattern.selected, default=0) + 1)
    assert tail
    lines: list[Line] = []
    for window in tail.windows:
        lines += (
            line(f"Case incurred, {y.year} at its {last} report", y.case) for y in window.years
        )
        lines += map(labelled, (window.average_case, window.case_ratio))
        lines += (line(f"Total incurred, {y.year}", y.total) for y in window.years)
        lines += map(labelled, (window.average_total, window.to_total))
        lines += (
            line(f"Change in the years before {y.year}", y.older_change) for y in window.years
        )
        lines += [labelled(window.average_change), labelled(window.factor, style="total")]
    lines += [labelled(tail.indicated), labelled(tail.prior), labelled(tail.factor, style="result")]
    return Table("", ["Item", "Value"], lines, numbered="lines")
