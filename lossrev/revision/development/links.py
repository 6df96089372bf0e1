"""A pattern's link ratios, from pairs of amounts or from a triangle."""

from collections.abc import Mapping, Sequence
from itertools import count, takewhile

from lossrev.exhibits import ordinal
from lossrev.figures import Figure, Ledger, record
from lossrev.methods.chain_ladder import LeftOut, counted
from lossrev.methods.development import Averaging, Link, link, reported_link
from lossrev.methods.triangle import Spacing, Triangle
from lossrev.revision.development.inputs import PatternSettings
from lossrev.revision.scope.reported import any_overridden
from lossrev.revision.scope.years import years_through
from lossrev.tables import Row, Table

LEFT_OUT = LeftOut.REPLACED


@record
class Pair:
    """One year from one report to the next. It has no link if it is excluded and has no value."""

    earlier: Figure | None
    later: Figure | None
    link: Link | None
    exclusion: str | None  # the reason, if it is left out of the averages


Pairs = Mapping[int, Mapping[int, Pair]]  # by report, then year


def links_in(pairs: Mapping[int, Pair], averaging: Averaging) -> Sequence[Link]:
    """Those that an average takes at one report."""
    links = {year: pair.link for year, pair in pairs.items() if pair.link}
    excluded = [year for year, pair in pairs.items() if pair.exclusion is not None]
    return [links[year] for year in counted(links, averaging, LEFT_OUT, excluded=excluded)]


def at_report(book: Ledger, report: int) -> Ledger:
    return book.within(f"report_{report}", f"{ordinal(report)} report")


def _exclusions(settings: PatternSettings) -> dict[tuple[int, int], str]:
    return {(each.report, each.year): each.reason for each in settings.exclude}


def from_pairs(book: Ledger, rows: Table, settings: PatternSettings, newest: int) -> Pairs:
    """`newest` is the year now at its first report, so the year before it has the latest link."""
    excluded = _exclusions(settings)
    longest = max(a.latest or 1 for a in (*settings.averages, *settings.use.values()))
    by_report = rows.by("report")
    steps: dict[int, dict[int, Pair]] = {}
    reports = list(takewhile({*by_report, *settings.links}.__contains__, count(1)))
    for report in filter(by_report.__contains__, reports):
        own, part = by_report.pop(report), at_report(book, report)
        behind = settings.year_behind_from is not None and report >= settings.year_behind_from
        steps[report] = {
            year: _pair(
                part.within(year, str(year)), own.one(year=year), year, excluded.get((report, year))
            )
            for year in years_through(own, newest - report - behind, "the valuation", longest)
        }
    if by_report:
        stray = min(by_report)
        cause = (
            f"reports run unbroken from 1, but this pattern has {stray} and no {len(reports) + 1}"
        )
        book.problems.add(
            by_report[stray].rows[0].at("report"),
            cause if stray > 0 else "reports are numbered from 1",
        )
    return steps


def _pair(book: Ledger, row: Row, year: int, exclusion: str | None) -> Pair:
    whole = row.has("earlier") and row.has("later")
    if whole and row.has("link"):
        book.problems.add(row.at("link"), "give a link only where an amount is lost")
    may_lack = row.has("link") or exclusion is not None

    earlier, later = (book.input(row.get(c) if may_lack else row[c]) for c in ("earlier", "later"))
    if row.has("link") and not whole:
        printed = reported_link(book, year, earlier, later, row["link"])
        stopped = f"{printed.ratio.id} is reported, so it does not follow its one known amount."
        printed.ratio.flag(any_overridden([earlier, later]), stopped, warns=True)
        return Pair(earlier=earlier, later=later, link=printed, exclusion=exclusion)
    if earlier and later and (exclusion is None or row["earlier"].value):
        return Pair(
            earlier=earlier, later=later, link=link(book, year, earlier, later), exclusion=exclusion
        )
    return Pair(earlier=earlier, later=later, link=None, exclusion=exclusion)


def from_triangle(
    book: Ledger, rows: Table, settings: PatternSettings, newest: int
) -> tuple[Pairs, Triangle[Figure]]:
    """Old years may begin late. Each runs unbroken to the valuation or to the last report."""
    excluded = _exclusions(settings)
    years = years_through(rows, newest, "the valuation")
    reports = []
    for row in (row for row in rows if row.whole("year") in years):
        year, report = row.whole("year"), row.whole("report")
        if 1 <= report <= newest - year + 1:
            reports.append(report)
        else:
            book.problems.add(row.source, f"{year} has no report {report} by the valuation date")
    first = last = max(reports, default=1)

    amounts = {}
    for year in years:
        own, latest = rows.where(year=year), min(newest - year + 1, last)
        first = max(min([first, latest, *own.by("report")]), 1)  # no later than the year before
        cells = {report: own.one(report=report)["amount"] for report in range(first, latest + 1)}
        amounts[year] = {
            r: at_report(book, r).within(year, str(year)).input(cells[r]) for r in cells
        }
    triangle = Triangle.of_rows("Amounts", amounts, Spacing.EVERY_AGE)

    steps: dict[int, dict[int, Pair]] = {report: {} for report in range(1, last)}
    for report, pairs in triangle.pairs.items():
        for year, (earlier, later) in pairs.items():
            part = at_report(book, report).within(year, str(year))
            exclusion = excluded.get((report, year))
            has_link = exclusion is None or earlier.as_read
            ratio = link(part, year, earlier, later) if has_link else None
            steps[report][year] = Pair(
                earlier=earlier, later=later, link=ratio, exclusion=exclusion
            )
    return steps, triangle
