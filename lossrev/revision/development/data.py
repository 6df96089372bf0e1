"""The development tables: each pattern's links and tail, and no row that nothing reads."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from difflib import get_close_matches
from typing import NamedTuple

from lossrev.calendar import report_at
from lossrev.figures import Figure, InputError, Ledger, Problems, Source, unknown
from lossrev.folder.declaring import DataTable
from lossrev.methods.bounds import FACTOR
from lossrev.methods.development import Averaging
from lossrev.methods.tail import Tail
from lossrev.methods.triangle import Triangle
from lossrev.revision.development.inputs import (
    DEVELOPED,
    PAIRS,
    PRIOR_TAILS,
    TAIL,
    TRIANGLES,
    PatternSettings,
    Settings,
)
from lossrev.revision.development.links import Pairs, from_pairs, from_triangle, links_in
from lossrev.revision.development.tails import read_tail
from lossrev.revision.scope.calculation import Scope
from lossrev.tables import Table


class Key(NamedTuple):
    basis: str
    segment: str
    measure: str

    @property
    def amounts(self) -> str:
        """The measure in words."""
        return self.measure.replace("_", " ")


class DevelopmentData:
    def __init__(self, scope: Scope, wanted: Mapping[Key, PatternSettings]) -> None:
        self._valuation = scope.settings.valuation.day
        self._triangles = _checked(scope, TRIANGLES, wanted)
        self._pairs = _checked(scope, PAIRS, wanted)
        self._tails = _checked(scope, TAIL, wanted)
        self._priors = _checked(scope, PRIOR_TAILS, wanted, needed=bool(self._tails))
        derives = any(settings.use for settings in wanted.values())
        if derives and not any(table or table.broken for table in (self._triangles, self._pairs)):
            cause = f"rows are needed in this file or in {self._triangles.file}"
            scope.folder.problems.add(Source(self._pairs.file), cause)
            self._pairs = replace(self._pairs, broken=True)

    def steps(
        self, book: Ledger, key: Key, settings: PatternSettings
    ) -> tuple[Pairs, Triangle[Figure] | None]:
        if not settings.use:
            return {}, None
        pairs, triangle = (t.where(**key._asdict()) for t in (self._pairs, self._triangles))
        newest = report_at(self._valuation, key.basis, 1)
        if pairs and triangle:
            cause = f"{' '.join(key)} is in {triangle.file} too; give it in one place"
            book.problems.add(pairs.rows[0].source, cause)
        if not pairs and not triangle:
            if not pairs.broken and not triangle.broken:
                (triangle if self._triangles else pairs).report_missing()
            return {}, None
        steps, amounts = (
            from_triangle(book, triangle, settings, newest)
            if triangle
            else (from_pairs(book, pairs, settings, newest), None)
        )
        for exclusion in settings.exclude:
            if exclusion.year not in steps.get(exclusion.report, {}):
                book.problems.add(exclusion.source, f"{key.measure} has no such link to exclude")
        for report, by_year in steps.items():
            if not links_in(by_year, Averaging()):
                cause = f"{key.measure} has no link left to average at report {report}"
                book.problems.add(settings.source, cause)
        return steps, amounts

    def tail(
        self, book: Ledger, key: Key, settings: PatternSettings, lent: Figure | None
    ) -> tuple[Tail | None, Figure | None]:
        if settings.to_ultimate and not settings.tail:
            return None, None
        rows, priors = (t.where(**key._asdict()) for t in (self._tails, self._priors))
        if sum(map(bool, (rows, settings.tail, lent))) > 1:
            cause = f"a tail comes from only one of `tail`, `borrow` and {rows.file}"
            book.problems.add(settings.source, cause)
        study = read_tail(book, rows, priors) if rows else None
        factor = (
            study.factor
            if study
            else book.factor("factor", "Tail factor", settings.tail or lent or 1, FACTOR)
        )
        if settings.tail and factor.source and (settings.tail.cited or not settings.use):
            factor.as_stated(settings.tail.cited)
        if key.measure != "premium" and not (
            rows or rows.broken or settings.tail or settings.borrow
        ):
            cause = f"{key.measure} needs a tail: rows in {rows.file}, `tail = 1.000` or `borrow`"
            book.problems.add(settings.source, cause)
        return study, factor


def _checked(
    scope: Scope, layout: DataTable, wanted: Collection[Key], needed: bool = False
) -> Table:
    segments = dict.fromkeys([*scope.settings.segments, *(key.segment for key in wanted)])
    table = scope.table(layout, needed=needed).allow("segment", segments)
    unread: dict[Key, Source] = {}
    for row in table:
        if (key := Key(*map(row.key, Key._fields))) not in wanted:
            unread.setdefault(key, row.source)
    for key, source in unread.items():
        cause = f"filing.toml has no [development.{'.'.join(key)}] to use these rows"
        scope.folder.problems.add(source, cause)
    return table


def refuse_misnamed_segments(scope: Scope, development: Settings) -> None:
    """Stops the run, since every table that spells the name rightly would be blamed as well."""
    misnamed, settings, by_basis = Problems(), scope.settings, development.values()
    developed = dict.fromkeys(name for segments in by_basis for name in segments)
    in_use = {pool for period in settings.periods.values() for pool in settings.pools_of(period)}
    # A segment that lends its links need be in no pool.
    patterns = (w.of(m) for own in by_basis for w in own.values() for m in DEVELOPED)
    known = [*settings.segments, *(p.borrow.segment for p in patterns if p and p.borrow)]
    strays = {
        name: written for own in by_basis for name, written in own.items() if name not in known
    }
    for pool, segments in settings.pools.items():
        for name in segments:
            # One whose ultimates are stated needs no table, so it is blamed only beside a spare.
            is_near = get_close_matches(name, developed.keys() - set(settings.segments))
            if pool in in_use and name not in developed and (strays or is_near):
                cause = f"{unknown('segment', name, developed)} (it has no [development] table)"
                misnamed.add(settings.as_written["pools"].at(pool), cause)
    for name, written in () if misnamed else strays.items():
        misnamed.add(written.source, f"{unknown('segment', name, known)} (see [pools])")
    if misnamed:
        raise InputError([*scope.folder.problems, *misnamed])
