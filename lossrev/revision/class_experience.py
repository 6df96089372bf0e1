"""Each class's payroll and losses, less self-rated risks and the excess of large claims."""

from collections.abc import Collection, Mapping, Sequence

from lossrev.figures import Expr, Figure, Ledger, greatest, record, total, unknown
from lossrev.methods.bounds import ABOVE_ZERO, DEVELOPMENT, NOT_NEGATIVE
from lossrev.revision import tables
from lossrev.revision.scope import Scope
from lossrev.revision.settings import LOSS_TYPES, RATINGS, ClassExperienceSettings
from lossrev.revision.years import latest_years, refuse_later
from lossrev.tables import NAME, Layout, Row, Table

_LOSS_LABELS = {kind: f"{words.capitalize()} losses" for kind, words in LOSS_TYPES.items()}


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

    def check(self, book: Ledger) -> None:
        """Self-rated risks and large claims are parts of a class's year, and must fit in it."""
        for year, risks in self.self_rated.items():
            cause = f"this is more than the class's whole payroll for {year}"
            book.require(risks.payroll <= self.reported[year].payroll, risks.payroll, cause)
        parts = [(year, risks.losses) for year, risks in self.self_rated.items()]
        parts += [(claim.year, claim.amounts) for claim in self.large_claims]
        for year in dict(parts):
            for kind, whole in self.reported[year].losses.items():
                within = total(own[kind] for of, own in parts if of == year and kind in own)
                cause = "self-rated risks and large claims exceed the class's losses"
                book.require(within <= whole, within, cause)


def class_data(
    book: Ledger, scope: Scope, settings: ClassExperienceSettings, groups: Collection[str]
) -> ClassData:
    general = book.within("pure_premiums")
    years = latest_years(settings.latest_year, settings.years)
    limits = {
        act: general.within("limit", f"{act} act").dollars(act, "Limit per claim", limit)
        for act, limit in settings.claim_limits.items()
    }
    book.hold(ABOVE_ZERO, *limits.values())
    factors = _factors(general, scope, years)
    listed = scope.table(tables.CLASSES)

    def of_listed_classes(layout: Layout, *, needed: bool) -> Table:
        rows = scope.table(layout, needed=needed).allow("class", listed.by("class"))
        refuse_later(rows, settings.latest_year, "classes.experience.latest_year")
        return rows

    reported = of_listed_classes(tables.CLASS_EXPERIENCE, needed=True)
    self_rated = of_listed_classes(tables.SELF_RATED, needed=False).by("class")
    large = of_listed_classes(tables.LARGE_CLAIMS, needed=False).by("class")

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
    table = scope.table(tables.CLASS_FACTORS, needed=False)
    factors = {}
    for year in years if table else ():
        row = table.one(year=year)
        factors[year] = {
            kind: book.within(f"factor.{year}", f"{scope.name(kind)}, {year}").factor(
                kind, "Factor to ultimate at present level", row[kind]
            )
            for kind in LOSS_TYPES
        }
        book.hold(DEVELOPMENT, *factors[year].values())
    return factors


def _by_id(listed: Table, groups: Collection[str]) -> Mapping[str, Row]:
    """The classes by group and then code, each under its code as an id spells it."""
    order = {group: at for at, group in enumerate(groups)}
    rows = listed.allow("group", groups).allow("rating", RATINGS)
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
    payroll = book.dollars("payroll", "Payroll", row["payroll"])
    losses = {kind: book.dollars(kind, label, row[kind]) for kind, label in _LOSS_LABELS.items()}
    book.hold(NOT_NEGATIVE, payroll, *losses.values())
    return Amounts(payroll, losses)


def _large_claim(book: Ledger, row: Row, limits: Mapping[str, Figure]) -> LargeClaim:
    """The excess over the limit comes off indemnity and medical in proportion."""
    year, serial, act = row.whole("year"), row.whole("serial"), row.text("act")
    book = book.within(f"large_claim.{year}.{serial}", f"large claim {serial} of {year}")
    amounts = {k: book.dollars(k, _LOSS_LABELS[k], row[k]) for k in ("serious", "medical")}
    book.hold(NOT_NEGATIVE, *amounts.values())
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
    years.check(book)
    rating = row.key("rating") or "payroll"
    loss_cost = book.dollars("present", "Present loss cost", row["loss_cost"])
    present = {
        kind: book.within(kind, LOSS_TYPES[kind]).dollars(
            "present", "Present pure premium", row[kind]
        )
        for kind in (LOSS_TYPES if any(map(row.has, LOSS_TYPES)) else ())
    }
    book.hold(ABOVE_ZERO, loss_cost)
    book.hold(NOT_NEGATIVE, *present.values())

    def units(name: str, label: str, over: Collection[int]) -> Figure:
        payroll = years.payroll(over)
        return book.number(name, label, payroll if rating == "per_capita" else payroll / 100)

    def in_year(kind: str, year: int) -> Expr:
        amount = years.limited_losses(kind, year)
        return amount * factors[year][kind] if factors else amount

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
