"""Next year's loss cost revision, from this year's."""

from lossrev.calendar import year_after
from lossrev.figures import round_half_up
from lossrev.folder.draft import BLANK, NEEDED, Draft, as_shown, grouped, like
from lossrev.revision import tables
from lossrev.revision.flow import Revision
from lossrev.revision.settings import LOSS_TYPES
from lossrev.starters.levels import roll_levels
from lossrev.tables import Layout

_PATTERN = ("basis", "segment", "measure")
_YEARS = (
    ("expense", "latest_year"),
    ("trend", "latest_year"),
    ("trend", "latest_wage_year"),
    ("groups", "latest_year"),
    ("classes", "experience", "latest_year"),
)
# Next year these ids stand for another period's amounts, or for a change from another base.
_OF_ONE_YEAR = (
    "experience.*", "summary.*", "development.*.tail.window_*", "benefits.change_*.weight",
    "groups.*.differential", "classes.*.proposed", "classes.*.present",
)  # fmt: skip


def roll_revision(draft: Draft, filing: Revision) -> None:
    _dates(draft, filing)
    _experience(draft, filing)
    _development(draft)
    _lost_links(draft)
    _tails(draft, filing)
    roll_levels(draft, filing)
    _expense(draft, filing)
    _trend(draft, filing)
    _catastrophe(draft, filing)
    _groups(draft, filing)
    _classes(draft, filing)
    _appendices(draft, filing)
    draft.outdated += _OF_ONE_YEAR


def _dates(draft: Draft, filing: Revision) -> None:
    old, toml = filing.scope.settings, draft.settings
    toml.set(["effective"], year_after(old.effective.day))
    toml.set(["valuation"], year_after(old.valuation.day))
    draft.move_title(old.effective.day.year, old.valuation.day.year)
    for keys in (*_YEARS, *(("periods", name, "year") for name in old.periods)):
        if year := toml.get(keys):
            toml.set(keys, int(year) + 1)


def _next_year(draft: Draft, layout: Layout, latest: int) -> None:
    """A blank row for each row of the latest year."""
    rows = [row for row in draft.rows(layout) if row["year"] == latest]
    draft.add(layout, (like(layout, row, year=latest + 1) for row in rows))


def _experience(draft: Draft, filing: Revision) -> None:
    settings = filing.scope.settings
    for name, period in settings.periods.items():
        if len(period.pools) > 1:
            draft.settings.ask(["periods", name, "pools"])
        else:
            draft.settings.changed.add(f"periods.{name}.pools")

    # Every amount here is as of the valuation, so none is kept, even for a year that is used again.
    used = {(period.basis, period.year) for period in settings.periods.values()}
    rows = draft.rows(tables.EXPERIENCE)
    rows[:] = [
        row | {"year": row["year"] + 1} for row in rows if (row["basis"], row["year"]) in used
    ]
    draft.clear(tables.EXPERIENCE, *tables.EXPERIENCE.optional, mark=NEEDED)

    valued = settings.valuation.day
    latest = [row for row in draft.rows(tables.HISTORY) if row["valuation"] == valued]
    for own in grouped(latest, "basis", "segment").values():
        years = sorted(int(row["year"]) for row in own if row["year"].isdecimal())
        names = [*map(str, [*years, *(year + 1 for year in years[-1:])])]
        names += [row["year"] for row in own if not row["year"].isdecimal()]
        draft.add(
            tables.HISTORY,
            (like(tables.HISTORY, own[0], valuation=year_after(valued), year=n) for n in names),
        )


def _development(draft: Draft) -> None:
    """One more diagonal. No pattern gains a report, so that its tail starts where it did."""
    for own in grouped(draft.rows(tables.PAIRS), *_PATTERN, "report").values():
        year = max(row["year"] for row in own) + 1
        draft.add(tables.PAIRS, [like(tables.PAIRS, own[0], year=year)])
    for own in grouped(draft.rows(tables.TRIANGLES), *_PATTERN).values():
        # A year and its report add to the same number all along a diagonal.
        diagonal = max(row["year"] + row["report"] for row in own) + 1
        reports = range(max(row["report"] for row in own), 0, -1)
        draft.add(
            tables.TRIANGLES,
            (like(tables.TRIANGLES, own[0], year=diagonal - n, report=n) for n in reports),
        )


def _lost_links(draft: Draft) -> None:
    """A link that a publication's copy lost was excluded for want of it. Ask for its amounts."""
    toml = draft.settings
    for row in draft.rows(tables.PAIRS) if draft.published else ():
        if "link" in row or {"earlier", "later"} <= row.keys():
            continue
        keys = ["development", *(row[key] for key in _PATTERN), "exclude"]
        for at, each in enumerate(toml.get(keys) or ()):
            if (each.get("report"), each.get("year")) == (row["report"], row["year"]):
                toml.remove([*keys, at])
                break
        if not toml.get(keys):
            toml.remove(keys)


def _tails(draft: Draft, filing: Revision) -> None:
    """Each window moves on a year. One that lands on another's years takes its amounts."""
    rows, moved = draft.rows(tables.TAIL), []
    for own in grouped(rows, *_PATTERN).values():
        windows = grouped(sorted(own, key=lambda row: row["year"]), "window")
        by_years = {tuple(row["year"] for row in each): each for each in windows.values()}
        for (number,), window in sorted(windows.items()):
            known = by_years.get(tuple(row["year"] + 1 for row in window))
            blank = [like(tables.TAIL, row, year=row["year"] + 1) for row in window]
            moved += [row | {"window": number} for row in known or blank]
    rows[:] = moved
    tails = {tuple(key): pattern.tail for key, pattern in filing.development.items()}
    for row in draft.rows(tables.PRIOR_TAILS):
        row["factor"] = as_shown(tails[tuple(row[key] for key in _PATTERN)])


def _expense(draft: Draft, filing: Revision) -> None:
    draft.settings.set(["expense", "present_factor"], as_shown(filing.expense.factor))
    draft.settings.ask(["expense"], "benefit_level")
    rows = draft.rows(tables.DEFENSE)
    rows[:] = [like(tables.DEFENSE, row, year=row["year"] + 1) for row in rows]
    _next_year(draft, tables.ADJUSTING, filing.scope.settings.expense.latest_year)


def _trend(draft: Draft, filing: Revision) -> None:
    settings = filing.scope.settings.trend
    _next_year(draft, tables.CLAIMS, settings.latest_year)
    _next_year(draft, tables.WAGES, settings.latest_wage_year)
    draft.review(
        "claims",
        "The earlier years of data/claims.csv are as last year valued them. "
        "Restate them on the basis of the new year.",
    )


def _catastrophe(draft: Draft, filing: Revision) -> None:
    if not (provision := filing.catastrophe):
        return
    toml = draft.settings
    toml.set(["catastrophe", "terrorism_rate"], as_shown(provision.terrorism.proposed))
    toml.set(["catastrophe", "disaster_rate"], provision.disaster.proposed.value)
    toml.ask(["catastrophe"], "other_weight", "net_premium")
    toml.ask(["catastrophe", "terrorism_premiums"])
    if provision.terrorism_share.value:
        toml.ask(["catastrophe"], "terrorism_share")
    # The charge follows the retention from the table's first year, and now holds the rise so far.
    latest, rows = max(provision.retentions), draft.rows(tables.RETENTIONS)
    rows[:] = [row for row in rows if row["year"] == latest]
    _next_year(draft, tables.RETENTIONS, latest)
    draft.review(
        "catastrophe",
        "The present catastrophe rates are those proposed last year: correct them if others were "
        "approved. terrorism_rate now holds last year's terrorism_share of the disaster rate, "
        "so a share given again is added again.",
    )


def _groups(draft: Draft, filing: Revision) -> None:
    if not (settings := filing.scope.settings.groups):
        return
    draft.settings.ask(["groups"], "wage_trend")
    if settings.wage_trend:
        draft.clear(tables.GROUPS, *tables.GROUPS.optional)
    _next_year(draft, tables.GROUP_EXPERIENCE, settings.latest_year)
    draft.review(
        "group_experience",
        "The earlier years of data/group_experience.csv are at last year's level. "
        "Restate them at the present one.",
    )


def _classes(draft: Draft, filing: Revision) -> None:
    settings, classes = filing.scope.settings.classes, filing.classes
    if not settings or not classes:
        return
    draft.settings.ask(
        ["classes"],
        "level_adjustment", "construction_factor", "federal_assessment", "state_assessment",
    )  # fmt: skip
    if not settings.experience:
        draft.clear(tables.PROVISIONS)
        draft.clear(tables.GROUP_RESULTS)
        draft.clear(tables.GROUP_RESULTS, "differential", mark=NEEDED)
        note = "data/limited_classes.csv is emptied. List the classes that are limited this year."
        draft.review("limited_classes", note, only_with=tables.LIMITED_CLASSES)
        draft.rows(tables.LIMITED_CLASSES).clear()
        return

    costs = {cost.rated.experience.code: cost for cost in classes.loss_costs}
    for row in draft.rows(tables.CLASSES):
        cost = costs[row["class"]]
        row["loss_cost"] = as_shown(cost.proposed)
        if cost.rated.experience.present:
            # The pure premiums that underlie the new loss cost: it is split as it was built up.
            factors = classes.multipliers.of(cost.rated.experience.rating)
            parts = {
                k: cost.rated.pure_premiums[k].final.value * factors[k].value for k in LOSS_TYPES
            }
            whole = sum(parts.values()) or 1
            row |= {k: round_half_up(row["loss_cost"] * p / whole, 3) for k, p in parts.items()}
    latest = settings.experience.latest_year
    _next_year(draft, tables.CLASS_EXPERIENCE, latest)
    _next_year(draft, tables.SELF_RATED, latest)
    if factors_by_year := draft.rows(tables.CLASS_FACTORS):
        years = range(latest + 2 - settings.experience.years, latest + 2)
        factors_by_year[:] = [like(tables.CLASS_FACTORS, {"year": year}) for year in years]
    draft.review(
        "classes",
        "The present loss costs in data/classes.csv are those proposed last year: correct them if "
        "others were approved. The earlier years of class experience are as last year valued "
        f"them. Restate them, and list any large claims and self-rated risks of {latest + 1}.",
    )


def _appendices(draft: Draft, filing: Revision) -> None:
    toml = draft.settings
    if filing.assessment:
        toml.set(["assessment", "present"], as_shown(filing.assessment.whole.of_premium))
        toml.ask(["assessment"], "premium_level")
        draft.clear(tables.ASSESSMENTS)
    if program := filing.construction:
        toml.set(["construction", "present"], as_shown(program.statewide.proposed))
        toml.ask(["construction"], "indicated", "offset")
        for row in draft.rows(tables.TERRITORIES):
            proposed = program.territories[row["territory"]].off_balance.proposed
            row |= {"wage": BLANK, "present": as_shown(proposed)}
    note = "data/loss_elimination.csv is last year's. Confirm its ratios."
    draft.review("deductibles", note, only_with=tables.LOSS_ELIMINATION)
