"""Each class's payroll and losses, less self-rated risks and large claims' excess (Exhibit M)."""

from collections.abc import Collection, Mapping, Sequence

from lossrev.figures import Expr, Figure, Ledger, greatest, record, total, unknown
from lossrev.folder.declaring import DataTable
from lossrev.revision.classes.inputs import (
    CLASS_EXPERIENCE,
    CLASS_FACTORS,
    CLASSES,
    LARGE_CLAIMS,
    LOSS_TYPES,
    SELF_RATED,
    ExperienceSettings,
)
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.scope.years import latest_years, refuse_later
from lossrev.tables import NAME, Row, Table


@record
class Amounts:
    payroll: Figure  # the number of persons, in a per-capita class
    losses: Mapping[str, Figure]


@record
class LargeClaim:
    year: int
    serial: int
    amounts: Mapping[str, Figure]
    limit: Figure
    excess: Mapping[str, Figure]


@record
class ClassExperience:
    code: str
    description: str
    group: str
    rating: str
    book: Ledger
    loss_cost: Figure
    present: Mapping[str, Figure]  # pure premiums, if the folder gives them
    years: Mapping[int, Amounts]
    self_rated: Mapping[int, Amounts]
    large_claims: Sequence[LargeClaim]
    units: Figure  # of exposure, over all the years
    losses: Mapping[str, Figure]
    latest_units: Figure
    latest_losses: Mapping[str, Figure]


@record
class ClassData:
    classes: Sequence[ClassExperience]  # by group, then code
    limits: Mapping[str, Figure]
    factors: Mapping[int, Mapping[str, Figure]]


@record
class _ClassYears:
    """One class's amounts as the files give them."""

    reported: Mapping[int, Amounts]
    self_rated: Mapping[int, Amounts]
    large_claims: Sequence[LargeClaim]

    def payroll(self, years: Collection[int]) -> Expr:
        payroll = total(self.reported[year].payroll for year in years)
        left_out = [self.self_rated[year].payroll for year in years if year in self.self_rated]
        return payroll - total(left_out) if left_out else payroll

    def limited_losses(self, kind: str, year: int) -> Expr:
        amount: Expr = self.reported[year].losses[kind]
        if year in self.self_rated:
            amount -= self.self_rated[year].losses[kind]
        for claim in self.large_claims:
            if claim.year == year and kind in claim.excess:
                amount -= claim.excess[kind]
        return amount


def class_data(
    book: Ledger, scope: Scope, settings: ExperienceSettings, groups: Collection[str]
) -> ClassData:
    general = book.within("pure_premiums")
    years = latest_years(settings.latest_year, settings.years)
    limits = {
        act: general.within("limit", f"{act} act").input(limit, act)
        for act, limit in settings.claim_limits.items()
    }
    factors = _factors(general, scope, years)
    listed = scope.table(CLASSES)

    def of_listed_classes(layout: DataTable) -> Table:
        rows = scope.table(layout).allow("class", listed.by("class"))
        refuse_later(rows, settings.latest_year, "classes.experience.latest_year")
        return rows

    reported = of_listed_classes(CLASS_EXPERIENCE)
    self_rated = of_listed_classes(SELF_RATED).by("class")
    large = of_listed_classes(LARGE_CLAIMS).by("class")

    classes = []
    for name, row in _by_id(listed, groups).items():
        code = row.text("class")
        part = book.within(f"classes.{name}", f"class {code}")
        whole = {
            year: _amounts(part.within(year, str(year)), reported.one(**{"class": code}, year=year))
            for year in years
        }
        left_out = {
            year: _amounts(part.within(f"self_rated.{year}", f"self-rated, {year}"), risk)
            for risk in self_rated.get(code, ())
            if (year := risk.whole("year")) in years
        }
        claims = [
            _large_claim(part, claim, limits)
            for claim in large.get(code, ())
            if claim.whole("year") in years
        ]
        classes.append(
            _class(
                part,
                row,
                _ClassYears(reported=whole, self_rated=left_out, large_claims=claims),
                factors,
            )
        )
    return ClassData(classes=classes, limits=limits, factors=factors)


def _factors(book: Ledger, scope: Scope, years: range) -> Mapping[int, Mapping[str, Figure]]:
    table = scope.table(CLASS_FACTORS)
    factors = {}
    for year in years if table else ():
        row = table.one(year=year)
        factors[year] = {
            kind: book.within(f"factor.{year}", f"{scope.name(kind)}, {year}").input(row[kind])
            for kind in LOSS_TYPES
        }
    return factors


def _by_id(listed: Table, groups: Collection[str]) -> Mapping[str, Row]:
    """The classes by group and then code, each under its code as an id spells it."""
    order = {group: at for at, group in enumerate(groups)}
    rows = listed.allow("group", groups)
    found: dict[str, Row] = {}
    for row in sorted(rows, key=lambda row: (order.get(row.text("group"), 0), row.text("class"))):
        try:
            first = found.setdefault(NAME(row.text("class")), row)
        except ValueError:
            listed.problems.add(row.at("class"), "a class code has only letters and digits")
            continue
        if first is not row:
            cause = f"an id cannot tell this code from {first.text('class')} ({first.source})"
            listed.problems.add(row.at("class"), cause)
    return found


def _amounts(book: Ledger, row: Row) -> Amounts:
    payroll = book.input(row["payroll"])
    losses = {kind: book.input(row[kind]) for kind in LOSS_TYPES}
    return Amounts(payroll, losses)


def _large_claim(book: Ledger, row: Row, limits: Mapping[str, Figure]) -> LargeClaim:
    """The excess over the limit comes off indemnity and medical in proportion."""
    year, serial, act = row.whole("year"), row.whole("serial"), row.text("act")
    book = book.within(f"large_claim.{year}.{serial}", f"large claim {serial} of {year}")
    amounts = {kind: book.input(row[kind]) for kind in ("serious", "medical")}
    whole = total(amounts.values())
    if act not in limits:
        cause = f"{unknown('act', act, limits)} (see claim_limits in filing.toml)"
        book.problems.add(row.at("act"), cause)
    limit = limits.get(act) or amounts["serious"]
    excess = {
        kind: book.dollars(
            f"{kind}_excess", f"Excess {kind} losses", amount * greatest(1 - limit / whole, 0)
        )
        for kind, amount in amounts.items()
    }
    return LargeClaim(year=year, serial=serial, amounts=amounts, limit=limit, excess=excess)


def _class(
    book: Ledger, row: Row, years: _ClassYears, factors: Mapping[int, Mapping[str, Figure]]
) -> ClassExperience:
    rating = row.key("rating") or "payroll"
    loss_cost = book.input(row["loss_cost"])
    present = {
        kind: book.within(kind, LOSS_TYPES[kind]).input(row[kind])
        for kind in (LOSS_TYPES if any(map(row.has, LOSS_TYPES)) else ())
    }

    def units(name: str, label: str, over: Collection[int]) -> Figure:
        payroll = years.payroll(over)
        return book.number(name, label, payroll if rating == "per_capita" else payroll / 100)

    def in_year(kind: str, year: int) -> Expr:
        return years.limited_losses(kind, year) * (factors[year][kind] if factors else None)

    *earlier, latest = years.reported
    losses, latest_losses = {}, {}
    for kind in LOSS_TYPES:
        part = book.within(kind, LOSS_TYPES[kind])
        latest_losses[kind] = part.dollars(
            "latest_losses", "Latest year's losses", in_year(kind, latest)
        )
        every = total([*(in_year(kind, year) for year in earlier), latest_losses[kind]])
        losses[kind] = part.dollars("losses", "Limited losses", every)
    return ClassExperience(
        code=row.text("class"),
        description=row.key("description") or "",
        group=row.text("group"),
        rating=rating,
        book=book,
        loss_cost=loss_cost,
        present=present,
        years=years.reported,
        self_rated=years.self_rated,
        large_claims=years.large_claims,
        units=units("units", "Units of exposure", years.reported),
        losses=losses,
        latest_units=units("latest_units", "Latest year's units of exposure", [latest]),
        latest_losses=latest_losses,
    )
