"""The annual trends (Exhibit DD): each fitted to a yearly series, or stated."""

from collections.abc import Mapping, Sequence

from lossrev.figures import Figure, Given, InputError, Ledger, Problems, product, record
from lossrev.methods.bounds import FACTOR
from lossrev.methods.trend import Curve, Fit, LinearBase, fit
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.scope.inputs import MEASURES, UNDIVIDED
from lossrev.revision.scope.years import years_through
from lossrev.revision.trend.claims import ClaimHistory, claim_histories
from lossrev.revision.trend.inputs import LOSS_RATIOS, WAGES, Fits, LossSettings, Settings

_WORDS = {"severity": "claim cost", "frequency": "claim frequency", "loss_ratio": "loss ratio"}


@record
class FittedSeries:
    """A yearly series with its fits. A trend that is stated has neither."""

    label: str
    points: Mapping[int, Figure]
    fits: Mapping[Curve, Fit]
    used: Curve | None
    factor: Figure

    @property
    def result(self) -> Figure:
        """The fit's own, or else what is stated."""
        return self.fits[self.used].change if self.used else self.factor


@record
class Annual:
    """One measure's trend. That of a loss ratio is net of payroll already."""

    parts: Mapping[str, FittedSeries]  # severity and frequency, or loss_ratio, or none if stated
    factor: Figure
    is_net: bool


Way = Mapping[str, Given | Curve]  # to a measure's trend: by part, its stated value or its fit


def ways(book: Ledger, scope: Scope, settings: Settings) -> Mapping[str, Way]:
    """By measure. Stops the run if a key is missing, since the tables cannot then be judged."""
    lacking = Problems()
    is_whole = settings.net or settings.factor
    found = {} if is_whole else {m: _way(settings, m, lacking) for m in scope.measures}
    curves = {
        _key(m, p): c for m, way in found.items() for p, c in way.items() if isinstance(c, Curve)
    }
    kinds = {"loss_ratio" in way for way in found.values()}
    if len(kinds) > 1:
        lacking.add(
            settings.source, "trend the loss ratio of both indemnity and medical, or of neither"
        )
    if curves and not settings.latest_year:
        settings.ask_for("latest_year", lacking)
    if any("loss_ratio" not in key for key in curves) and not settings.carriers:
        settings.ask_for("carriers", lacking)
    if not (settings.payroll and settings.payroll.annual):
        if settings.use and settings.use.wages:
            curves["wages"] = settings.use.wages
            if not settings.latest_wage_year:
                settings.ask_for("latest_wage_year", lacking)
        elif kinds == {False} and not lacking:
            _ask_for_fit(settings, "wages", "payroll.annual", lacking)
    if lacking:
        raise InputError([*book.problems, *lacking])
    for key in Fits.declared if settings.use else ():
        if settings.use and getattr(settings.use, key) and key not in curves:
            cause = "this fit is unused, since its trend is stated or comes from another"
            book.problems.warn(settings.use.at(key), cause)
    return found


def _key(measure: str, part: str) -> str:
    return part if measure == UNDIVIDED else f"{measure}_{part}"


def _way(settings: Settings, measure: str, lacking: Problems) -> Way:
    """What is stated comes before what could be fitted."""
    written: LossSettings | None = getattr(settings, measure)

    def stated(part: str) -> Given | None:
        return getattr(written, part, None)

    def fitted(part: str) -> Curve | None:
        return getattr(settings.use, _key(measure, part), None)

    if written and written.loss_ratio and written.annual:
        lacking.add(
            written.at("annual"), "state the trend of losses or of the loss ratio, not both"
        )
    for part in ("loss_ratio", "annual"):
        if whole := stated(part):
            return {part: whole}
    parts = ("severity", "frequency")
    if (curve := fitted("loss_ratio")) and not any(map(stated, parts)):
        return {"loss_ratio": curve}
    way = {part: own for part in parts if (own := stated(part) or fitted(part))}
    if (not way and not settings.use) or (len(way) < len(parts) and measure not in MEASURES):
        example = f"{measure} = {{ loss_ratio = 0.98 }}"
        advice = f"state one, as in {example}, or choose fits under [trend.use]"
        lacking.add(settings.source, f"{measure} needs a trend: {advice}")
    else:
        for part in (part for part in parts if part not in way):
            _ask_for_fit(settings, _key(measure, part), f"{measure}.{part}", lacking)
    return way


def _ask_for_fit(settings: Settings, key: str, stated: str, lacking: Problems) -> None:
    if settings.use:
        settings.use.ask_for(key, lacking, f"`trend.{stated}` is stated")
    else:
        lacking.add(settings.source, f"state `{stated}`, or choose the fit `use.{key}`")


def fitted_claims(
    book: Ledger, scope: Scope, settings: Settings, by_measure: Mapping[str, Way]
) -> Mapping[str, ClaimHistory]:
    curves = {
        measure: own
        for measure, way in by_measure.items()
        if (own := [c for part, c in way.items() if isinstance(c, Curve) and part != "loss_ratio"])
    }
    years = [*settings.windows, *(curve.years for own in curves.values() for curve in own)]
    return claim_histories(book, scope, settings, list(curves), max(years)) if curves else {}


def series_of(
    book: Ledger,
    scope: Scope,
    settings: Settings,
    measure: str,
    way: Way,
    claims: Mapping[str, ClaimHistory],
) -> Mapping[str, FittedSeries]:
    found = {}
    for part, own in way.items():
        name, label = _key(measure, part), f"{measure} {_WORDS.get(part)}".removeprefix("losses ")
        if isinstance(own, Curve):
            if part == "loss_ratio":
                points = _loss_ratios(book, scope, settings, measure, own)
            else:
                years = claims[str(settings.carriers)][measure]
                points = {year: getattr(each, part) for year, each in years.items()}
            base = settings.frequency_linear_base if part == "frequency" else "mean"
            found[part] = _study(book, name, label, points, own, settings.windows, base)
        elif part in ("severity", "frequency"):
            part_book = book.within(name, exhibit=scope.exhibit("trend"))
            factor = part_book.input(own, "factor", f"{label.capitalize()} trend")
            found[part] = FittedSeries(label=label, points={}, fits={}, used=None, factor=factor)
    return found


def annual(book: Ledger, measure: str, way: Way, parts: Mapping[str, FittedSeries]) -> Annual:
    is_net = "loss_ratio" in way
    label = f"{measure} loss {'ratio ' * is_net}trend".removeprefix("losses ").capitalize()
    stated = next(iter(way.values()))
    formula = product(each.factor for each in parts.values()) if parts else stated
    assert not isinstance(formula, Curve)
    factor = book.within(measure).factor("factor", label, formula, FACTOR, carried=True)
    return Annual(parts=parts, factor=factor, is_net=is_net)


def _loss_ratios(
    book: Ledger, scope: Scope, settings: Settings, measure: str, curve: Curve
) -> Mapping[int, Figure]:
    rows = scope.table(LOSS_RATIOS, needed=True).where(measure=measure).needed()
    longest = max([*settings.windows, curve.years])
    years = years_through(rows, settings.latest_year or 0, "trend.latest_year", longest)
    return {
        year: book.within(f"loss_ratios.{measure}.{year}", f"{measure}, {year}").input(
            rows.one(year=year)["loss_ratio"]
        )
        for year in years
    }


def fitted_wages(book: Ledger, scope: Scope, settings: Settings) -> FittedSeries | None:
    if not (settings.use and settings.use.wages) or (settings.payroll and settings.payroll.annual):
        return None
    table, curve = scope.table(WAGES, needed=True), settings.use.wages
    longest = max([*settings.wage_windows, curve.years])
    years = years_through(table, settings.latest_wage_year or 0, "trend.latest_wage_year", longest)
    points = {
        year: book.within(f"wages.{year}", str(year)).input(table.one(year=year)["wage"])
        for year in years
    }
    return _study(book, "wages", "wage", points, curve, settings.wage_windows)


def _study(
    book: Ledger,
    name: str,
    label: str,
    points: Mapping[int, Figure],
    used: Curve,
    windows: Sequence[int],
    linear_base: LinearBase = "mean",
) -> FittedSeries:
    """`windows` are the numbers of years over which other fits are shown."""
    spans = sorted({*windows, used.years})
    curves = [Curve(shape, years) for years in spans for shape in ("exponential", "linear")]
    part = book.within(name, label)
    fits = {curve: fit(part, points, curve, linear_base) for curve in curves}
    factor = book.within(name).factor(
        "factor", f"Fitted {label} trend", 1 + fits[used].change, FACTOR
    )
    return FittedSeries(label=label, points=points, fits=fits, used=used, factor=factor)
