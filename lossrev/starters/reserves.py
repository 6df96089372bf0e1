"""Next year's reserve study, from this year's."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from lossrev.calendar import year_after
from lossrev.folder.draft import BLANK, NEEDED, Draft, Line, as_shown, grouped, like
from lossrev.methods.triangle import Triangle
from lossrev.reserves import tables
from lossrev.reserves.development.triangles import SPACING, STEP
from lossrev.reserves.flow import Study
from lossrev.tables import Layout

# Columns of years.csv that are as of the valuation, or that go by a year's maturity.
_RENEWED = (
    "receivable", "recoverable", "control_paid", "control_incurred", "indemnity_incurred",
    "discount_factor", "low_expected", "high_expected", "low_load", "high_load",
)  # fmt: skip
_COUNTS = ("reported_count", "closed_count", "open_count")
_TO_ULTIMATE = re.compile(r"development\.(\w+)\.(\d+)\.to_ultimate")


def roll_study(draft: Draft, study: Study, ids: Iterable[str]) -> None:
    """`ids` are those of this year's figures."""
    _settings(draft, study)
    _diagonals(draft, study)
    _factors(draft, study)
    tails = _moved_tails(draft, ids)
    for (measure, old), new in tails.items():  # a selected tail would pass for a link ratio too
        selected = f"development.{measure}.{old}.selected"
        draft.new_ids[selected] = f"development.{measure}.{new}.selected"
        draft.outdated.append(selected)
    _priors(draft, study, tails)
    _amounts_to_date(draft, study)
    if year := _new_year(study):
        _open_year(draft, study, year)
    note = "data/weights.csv is last year's, and each year is now 12 months older. Confirm it."
    draft.review("weights", note, only_with=tables.WEIGHTS)
    for layout in (tables.PAYOUT, tables.CLOSURE, tables.PEER_TRIANGLES):
        note = f"data/{layout.name}.csv is last year's. Confirm it, or bring it up to date."
        draft.review(layout.name, note, only_with=layout)
    draft.review(
        "trend",
        "The benefit and retention factors in data/trend.csv lead to last year's level. "
        "Restate them if either has changed.",
        only_with=tables.TREND,
    )


def _new_year(study: Study) -> int | None:
    """None for a group in run-off: one whose last year is short, or ended before the study's."""
    periods, last = study.periods, max(study.periods.latest)
    age = periods.latest[last]
    return last + 1 if age - periods.lag <= STEP and periods.maturity[last] == age else None


def _settings(draft: Draft, study: Study) -> None:
    old, toml = study.settings, draft.settings
    toml.set(["reserve_date"], year_after(old.reserve_date.day))
    if old.valuation_date:
        toml.set(["valuation_date"], year_after(old.valuation_date.day))
    draft.move_title(*(day.day.year for day in (old.reserve_date, old.valuation_date) if day))
    toml.ask(["low"], "reserves")
    toml.ask(["high"], "reserves")
    toml.ask(["profitability"], "runoff_income")
    draft.outdated.append("years.*.development_age")


def _diagonals(draft: Draft, study: Study) -> None:
    periods = study.periods
    latest = {year: age + STEP for year, age in periods.latest.items()}
    if new := _new_year(study):
        latest[new] = periods.latest[new - 1]

    def extend(layout: Layout, rows: list[Line], losses: Iterable[str], **keys: Any) -> None:
        counts = [column for column in _COUNTS if any(column in row for row in rows)]
        offsets = {age % STEP for age in _regular_ages(rows, next(iter(layout.columns)))}
        lines = []
        for year, age in latest.items():
            cells = {age: dict.fromkeys([*losses, *counts], BLANK)}
            if losses:
                cells.setdefault(age - periods.lag, dict.fromkeys(losses, BLANK))
            # After a part-year valuation, the year end that has passed gives the newest links.
            for passed in range(max(age - STEP + 1, 1), age):
                if passed % STEP in offsets and passed not in cells:
                    cells[passed] = dict.fromkeys([*layout.columns, *counts], NEEDED)
            lines += [
                {**keys, "origin": year, "age": n, **cells[n]} for n in sorted(cells) if n > 0
            ]
        draft.add(layout, lines)

    losses = ["paid", "incurred", *["recoveries"] * study.settings.losses.deduct_recoveries]
    extend(tables.TRIANGLES, draft.rows(tables.TRIANGLES), losses)
    for (name,), rows in grouped(draft.rows(tables.CLAIM_TYPES), "type").items():
        extend(tables.CLAIM_TYPES, rows, [], type=name)


def _regular_ages(rows: Iterable[Line], column: str) -> list[int]:
    """The ages that a triangle's links run between."""
    cells: dict[int, dict[int, Line]] = {}
    for row in rows:
        if column in row:
            cells.setdefault(row["origin"], {})[row["age"]] = row
    return list(Triangle.of_rows(column, cells, SPACING).regular)


def _ages(draft: Draft, measure: str) -> list[int]:
    """The regular ages of a measure's triangle next year; none for other groups' triangles."""
    column = "reported_count" if measure.endswith("_count") else measure.rpartition("_")[2]
    types = [
        row
        for row in draft.rows(tables.CLAIM_TYPES)
        if measure in (column, f"{row['type']}_{column}")
    ]
    of_all_claims = draft.rows(tables.TRIANGLES) if measure in (column, "restated_incurred") else []
    return _regular_ages(of_all_claims, column) or _regular_ages(types, column)


def _moved_tails(draft: Draft, ids: Iterable[str]) -> dict[tuple[str, int], int]:
    """By measure and age, each tail that the triangle grows past, with the age it now starts at."""
    last: dict[str, int] = {}
    for found in filter(None, map(_TO_ULTIMATE.fullmatch, ids)):
        last[found[1]] = max(int(found[2]), last.get(found[1], 0))
    reach = {measure: max(_ages(draft, measure), default=0) for measure in last}
    return {(measure, age): reach[measure] for measure, age in last.items() if reach[measure] > age}


def _factors(draft: Draft, study: Study) -> None:
    """Factors must reach a year further. Left in place, a tail would pass for a link ratio."""
    rows = draft.rows(tables.FACTORS)
    oldest, standing = max(study.periods.maturity.values()) + STEP, False
    for (measure,), own in grouped(rows, "measure").items():
        ages = _ages(draft, measure)
        last = max(own, key=lambda row: row["age"])
        if len(own) >= len(ages) - 1 and all("to_ultimate" in row for row in own):
            # A whole pattern from elsewhere. At an age it lacks, the group's own links would enter.
            wanted = [*ages, oldest] if ages and oldest > last["age"] else ages
            lines = ({"measure": measure, "age": age, "to_ultimate": NEEDED} for age in wanted)
            draft.add(tables.FACTORS, lines)
        elif ages and ages[-1] - STEP <= last["age"] < ages[-1]:
            last |= {"age": ages[-1], ("factor" if "factor" in last else "to_ultimate"): NEEDED}
            own.remove(last)
        standing |= bool(own)
    if standing:
        draft.review(
            "factors",
            "The filled rows of data/factors.csv are last year's, and stand in place of the "
            "triangles' own links at those ages. Confirm them.",
        )


def _priors(draft: Draft, study: Study, tails: Mapping[tuple[str, int], int]) -> None:
    day = study.settings.reserve_date.day
    earlier = len(grouped(draft.rows(tables.PRIOR_ULTIMATES), "as_of"))
    # Prior studies are numbered from the latest.
    draft.new_ids |= {f"prior.{n}.": f"prior.{n + 1}." for n in range(1, earlier + 1)}
    compared = {year: as_shown(figure) for year, figure in study.ultimate.compared.items()}
    draft.add(
        tables.PRIOR_ULTIMATES,
        ({"as_of": day, "origin": year, "ultimate": amount} for year, amount in compared.items()),
    )
    if study.ultimates.expected and study.settings.projection.expected == "prior_ultimates":
        # A prior ultimate is net of aggregate cover and salvage, which expected losses are not.
        selected = {y: as_shown(f) for y, f in study.ultimates.selection.ultimate.items()}
        own = {year: amount for year, amount in selected.items() if amount != compared[year]}
        if own:
            draft.add(tables.YEARS, ({"origin": year} for year in own))
        for row in draft.rows(tables.YEARS):
            row.pop("expected", None)
            row |= {"expected": own[row["origin"]]} if row["origin"] in own else {}
        draft.review(
            "expected",
            "Each earlier year's expected losses are now last year's selected ultimate. "
            "For any other, fill in `expected` in data/years.csv.",
        )

    factors = study.factors
    developments = {"paid": factors.paid, "incurred": factors.incurred}
    developments |= {"restated_incurred": factors.restated} if factors.restated else {}
    if study.frequency:
        developments["reported_count"] = study.frequency.counts.development
    selections = {measure: each.selected for measure, each in developments.items()}
    selections["payout"] = study.pattern.listed
    rows = draft.rows(tables.BENCHMARKS)
    shown = dict.fromkeys(
        ["paid", "incurred", *(r["measure"] for r in rows if r["name"] == "prior")]
    )
    rows[:] = [row for row in rows if row["name"] != "prior"]
    note = "The prior factors in data/benchmarks.csv are up to date. Confirm the other rows."
    draft.review("benchmarks", note, only_with=tables.BENCHMARKS)
    priors = [
        {"measure": measure, "name": "prior", "age": tails.get((measure, age), age)}
        | {"value": as_shown(figure)}
        for measure in shown
        for age, figure in selections.get(measure, {}).items()
    ]
    if priors:
        draft.add(tables.BENCHMARKS, priors)


def _amounts_to_date(draft: Draft, study: Study) -> None:
    for layout in (
        tables.LARGE_CLAIMS, tables.TREATY_LOSSES, tables.SALVAGE, tables.FUND, tables.FINANCIALS,
    ):  # fmt: skip
        draft.clear(layout)
    draft.clear(tables.LARGE_CLAIMS, "paid_at_reserve_date", "incurred_at_reserve_date")
    draft.clear(tables.LARGE_CLAIMS, "claims", mark=NEEDED)
    draft.clear(tables.TREATY_LOSSES, *tables.TREATY_LOSSES.optional, mark=NEEDED)
    draft.clear(tables.FUND, "other_case", mark=NEEDED)
    draft.clear(tables.YEARS, *_RENEWED, mark=NEEDED)
    if study.losses.retention:
        note = "Add to data/large_claims.csv the claims that have become large since last year."
        draft.review("large_claims", note)


def _open_year(draft: Draft, study: Study, year: int) -> None:
    """A row for the new year in every table that has one for the year before."""
    for layout in (
        tables.YEARS,
        tables.WEIGHTS,
        tables.SALVAGE,
        tables.FUND,
        tables.FINANCIALS,
        tables.TREND,
    ):
        for row in [row for row in draft.rows(layout) if row["origin"] == year - 1]:
            asked = {
                c: NEEDED for c in layout.optional if c in row and c not in ("months", "expected")
            }
            draft.add(layout, [like(layout, row, origin=year) | asked])
    expected = study.ultimates.expected
    if expected and not expected.trended:
        draft.add(tables.YEARS, [{"origin": year}])
        draft.rows(tables.YEARS)[-1]["expected"] = NEEDED

    treaties = draft.rows(tables.TREATIES)
    cut = {row["treaty"] for row in draft.rows(tables.TREATY_LOSSES) if row["origin"] == year - 1}
    current = [
        row
        for row in treaties
        if row["treaty"] in cut or row.get("last_origin", row.get("first_origin")) == year - 1
    ]
    if current:
        treaty = like(tables.TREATIES, {"treaty": max(row["treaty"] for row in treaties) + 1})
        treaty |= {"first_origin": year, "last_origin": year}
        draft.add(tables.TREATIES, [treaty | ({"limit": NEEDED} if "limit" in current[-1] else {})])
    draft.review(
        "new_year",
        f"The tables have rows for a new year, {year}. Delete them if the group wrote none.",
    )
