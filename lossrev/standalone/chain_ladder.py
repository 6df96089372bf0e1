"""The chain ladder on one triangle. Nothing is rounded."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal, localcontext
from itertools import pairwise

from lossrev.figures import Constant, Expr, InputError, Ledger, Source, intercept, refusal, slope
from lossrev.figures.units import ARITHMETIC
from lossrev.methods.bounds import development_from
from lossrev.methods.development import Averaging, Link
from lossrev.methods.off_age import factor_at
from lossrev.standalone.remarks import data_warnings, first_few
from lossrev.standalone.triangle import Triangle

CURVES = ("exponential", "inverse_power")
TAIL_PERIODS = 100  # how far a fitted curve is carried
_LARGEST = Decimal(10) ** 12  # of a factor to ultimate
_ONE = Decimal(1)


@dataclass(frozen=True)
class Choices:
    averaging: Averaging = field(default_factory=lambda: Averaging(weighted=True))
    excluded: Collection[tuple[int, int | None]] = ()  # an origin's link from an age, or all
    drop_high: int = 0
    drop_low: int = 0
    selected: Mapping[int, Decimal] = field(default_factory=dict)  # by the age it runs from
    tail: Decimal | str = _ONE  # or one of the CURVES


@dataclass(frozen=True)
class Step:
    """From one age to the next."""

    age: int
    next_age: int
    origins: list[int]  # whose links were averaged
    factor: Decimal


@dataclass(frozen=True)
class Projection:
    origin: int
    latest: Decimal
    to_ultimate: Decimal

    @property
    def ultimate(self) -> Decimal:
        return self.latest * self.to_ultimate


@dataclass(frozen=True)
class ChainLadder:
    triangle: Triangle
    choices: Choices
    steps: list[Step]
    tail: Decimal
    to_ultimate: dict[int, Decimal]  # by age
    projections: list[Projection]
    warnings: list[str]


def chain_ladder(triangle: Triangle, choices: Choices) -> ChainLadder:
    _check_choices(triangle, choices)
    warnings = [*triangle.warnings, *data_warnings(triangle)]
    while _starts_with_idle_age(triangle, choices):
        first = triangle.ages[0]
        warnings.append(f"every amount at {first} months is zero; no origin needs its factor")
        triangle = triangle.without(first)
    with localcontext(ARITHMETIC):
        steps = [_step(triangle, *ages, choices, warnings) for ages in pairwise(triangle.ages)]
        tail = _fitted_tail(steps, choices.tail) if isinstance(choices.tail, str) else choices.tail
        to_ultimate = {triangle.ages[-1]: tail}
        for step in reversed(steps):
            to_ultimate[step.age] = step.factor * to_ultimate[step.next_age]
            if not 1 / _LARGEST < to_ultimate[step.age] < _LARGEST:
                cause = (
                    f"the factor to ultimate at {step.age} months is {to_ultimate[step.age]:.3g}"
                )
                raise refusal(Source(triangle.file), f"{cause}; are the amounts cumulative?")
        projections = [
            Projection(
                origin, triangle.latest(origin), _at(triangle.latest_age(origin), to_ultimate)
            )
            for origin in triangle.amounts
        ]
    if all(step.factor < 1 for step in steps[1:]) and 2 * to_ultimate[steps[0].next_age] < 1:
        warnings.append(
            "the amounts fall at every later age; if they are incremental, make them cumulative"
        )
    ladder = ChainLadder(triangle, choices, steps, tail, to_ultimate, projections, warnings)
    warnings += [*_odd_factors(ladder), *_negative_reserves(ladder), *_idle_choices(ladder)]
    return ladder


def _odd_factors(ladder: ChainLadder) -> Iterator[str]:
    factors = [("--factor", age, factor) for age, factor in ladder.choices.selected.items()]
    for flag, age, factor in (*factors, ("--tail", ladder.triangle.ages[-1], ladder.tail)):
        if not (allowed := development_from(age)).holds(factor):
            yield f"{flag}: {allowed.cause(round(factor, 4).normalize())}"


def _negative_reserves(ladder: ChainLadder) -> Iterator[str]:
    """Incurred losses often fall a little as a year matures, so only their total is held to it."""
    triangle, years = ladder.triangle, ladder.projections
    if not (origins := [year.origin for year in years if year.ultimate < year.latest]):
        return
    source = triangle.amounts[origins[0]][triangle.latest_age(origins[0])].source
    incurred = any(word in source.key.lower() for word in ("incurred", "reported"))
    if not incurred or sum(year.ultimate - year.latest for year in years) < 0:
        cause = "the reserve is negative, as the ultimate is below the latest amount"
        yield f"{source}: {first_few(origins)}: {cause}"


def _idle_choices(ladder: ChainLadder) -> Iterator[str]:
    choices, rows = ladder.choices, ladder.triangle.amounts
    windows = {
        step.age: [o for o, row in rows.items() if step.age in row and step.next_age in row][
            -(choices.averaging.latest or len(rows)) :
        ]
        for step in ladder.steps
        if step.age not in choices.selected
    }
    for origin, age in sorted(choices.excluded, key=str):
        if not any(origin in origins for at, origins in windows.items() if age in (at, None)):
            link = f"{origin}:{age}" if age else origin
            yield f"--exclude {link}: this changes nothing, as no average would take that link"
    if not windows and choices.averaging != Choices().averaging:
        yield "--average: this changes nothing, as --factor gives every factor"
    if choices.drop_high or choices.drop_low:
        plain = replace(choices, drop_high=0, drop_low=0)
        ages = pairwise(ladder.triangle.ages)
        with suppress(InputError):  # without them, there is no factor
            if [_step(ladder.triangle, *each, plain, []).origins for each in ages] == [
                step.origins for step in ladder.steps
            ]:
                flag = "--drop-high" if choices.drop_high else "--drop-low"
                yield f"{flag}: this changes nothing, as no age has enough links to drop any"


def _starts_with_idle_age(triangle: Triangle, choices: Choices) -> bool:
    """Slow claims leave only zeros at first. That gives no factor, but older origins need none."""
    first, second, *later = triangle.ages
    if not later or first in choices.selected:
        return False
    return all(
        triangle.latest_age(origin) >= second and not (first in row and row[first].value)
        for origin, row in triangle.amounts.items()
    )


def _value(expr: Expr) -> Decimal:
    """Only what is asked for is computed: a weighted average may hold a link from zero."""
    return expr.compute(lambda figure: _value(figure.formula))


def _link(triangle: Triangle, origin: int, age: int, next_age: int) -> Link:
    book, row = Ledger(), triangle.amounts[origin]
    earlier = book.number("earlier", "Earlier amount", row[age])
    later = book.number("later", "Later amount", row[next_age])
    return Link(
        year=origin,
        earlier=earlier,
        later=later,
        ratio=book.factor("link", "Link ratio", later / earlier),
    )


def _step(
    triangle: Triangle, age: int, next_age: int, choices: Choices, warnings: list[str]
) -> Step:
    """The window comes first, then the named exclusions, then the highs and lows."""
    if age in choices.selected:
        return Step(age, next_age, [], choices.selected[age])
    averaging, span = choices.averaging, f"from {age} to {next_age} months"

    def undefined(cause: str) -> Exception:
        return refusal(Source(triangle.file), f"{cause}; give a factor with --factor {age}=FACTOR")

    both = [origin for origin, row in triangle.amounts.items() if age in row and next_age in row]
    links = [
        link
        for link in averaging.window([_link(triangle, origin, age, next_age) for origin in both])
        if (link.year, age) not in choices.excluded and (link.year, None) not in choices.excluded
    ]
    if not links:
        raise undefined(
            f"every link {span} is excluded" if both else f"no origin has a link {span}"
        )
    with_ratio = [link for link in links if triangle.amount(link.year, age)]
    if not with_ratio:
        if any(triangle.amount(link.year, next_age) for link in links):
            raise undefined(f"every link {span} starts from zero, so there is no ratio")
        warnings.append(f"every amount {span} is zero, so the factor is taken as 1")
        return Step(age, next_age, [link.year for link in links], _ONE)
    zeros = [link.year for link in links if link not in with_ratio]
    if zeros and not averaging.weighted:
        rule = ", after the latest years are taken, so no older link takes its place"
        warnings.append(
            f"a link from zero has no ratio: left out {span} for {first_few(zeros)}"
            + (rule if averaging.latest else "")
        )
        links = with_ratio
    elif growing := [origin for origin in zeros if triangle.amount(origin, next_age)]:
        warnings.append(
            f"{triangle.amounts[growing[0]][age].source}: a link from zero counts in the weighted "
            f"average: {span} for {first_few(growing)}"
        )
    dropped = _extremes(
        with_ratio, choices.drop_high + averaging.drop, choices.drop_low + averaging.drop
    )
    links = [link for link in links if link.year not in dropped]
    if averaging.weighted and not sum(triangle.amount(link.year, age) for link in links):
        raise undefined(f"the amounts at {age} months add to zero, so there is no ratio")
    factor = _value(replace(averaging, drop=0).of(links))
    if factor <= 0:
        raise undefined(f"the factor {span} is {factor:.3f}, as amounts turn zero or change sign")
    return Step(age, next_age, [link.year for link in links], factor)


def _extremes(links: Sequence[Link], high: int, low: int) -> set[int]:
    """The origins to drop. Of equal ratios the oldest goes, and at least one link stays."""
    while high + low >= len(links):
        high, low = max(high - 1, 0), max(low - 1, 0)
    if not high + low:
        return set()
    ratios = {link.year: _value(link.ratio) for link in links}
    highs = sorted(ratios, key=lambda year: (-ratios[year], year))[:high]
    lows = sorted(ratios.keys() - highs, key=lambda year: (ratios[year], year))[:low]
    return {*highs, *lows}


def _fitted_tail(steps: Sequence[Step], curve: str) -> Decimal:
    """A line through ln(factor − 1), against the age or its logarithm."""

    def scaled(age: int) -> Decimal:
        return Decimal(age) if curve == "exponential" else Decimal(age).ln()

    last = steps[-1]
    months = last.next_age - last.age
    points = [step for step in steps if step.factor > 1 and step.next_age - step.age == months]
    if len(points) < 2:
        cause = f"a curve needs two factors above 1 that span {months} months; give a tail factor"
        raise refusal(Source("--tail"), cause)
    ys = [Constant((step.factor - 1).ln()) for step in points]
    xs = [Constant(scaled(step.age)) for step in points]
    start, decay = _value(intercept(ys, xs)), _value(slope(ys, xs))
    tail = _ONE
    for period in range(TAIL_PERIODS):
        if decay < 0 and tail < 100:
            tail *= 1 + (start + decay * scaled(last.next_age + period * months)).exp()
    if decay >= 0 or tail >= 100:
        cause = f"the factors do not die away, so no {curve} curve fits; give a tail factor"
        raise refusal(Source("--tail"), cause)
    return tail


def _at(age: int, to_ultimate: Mapping[int, Decimal]) -> Decimal:
    """Between two ages, the share developed is taken as a straight line. It is nil at age 0."""
    first = min(to_ultimate)
    if age < first:
        return to_ultimate[first] * first / age
    factors = {at: Constant(factor) for at, factor in to_ultimate.items()}
    return _value(factor_at(Constant(age), factors, "share_developed", "factors to ultimate"))


def _check_choices(triangle: Triangle, choices: Choices) -> None:
    next_ages = dict(pairwise(triangle.ages))
    for origin, age in choices.excluded:
        row = triangle.amounts.get(origin)
        if row is None:
            raise refusal(Source("--exclude"), f"the triangle has no origin {origin}")
        if age is not None and not (age in row and next_ages.get(age) in row):
            raise refusal(Source("--exclude"), f"{origin} has no link from {age} months")
    for age in choices.selected:
        if age not in next_ages:
            cause = f"no factor runs from {age} months; the ages are {first_few(list(next_ages))}"
            raise refusal(Source("--factor"), cause)
