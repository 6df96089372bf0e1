"""The chain ladder on a triangle's values. Where it has no factor, it refuses by the flag to give.

A figure cannot branch on its value, so the links are chosen before any is made.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal, localcontext
from itertools import pairwise

from lossrev.api.develop.choices import Choices
from lossrev.figures import Constant, Expr, InputError, Ledger, Source, evaluate, record, refusal
from lossrev.figures.units import ARITHMETIC
from lossrev.methods.chain_ladder import LeftOut, Rounding, counted, highs_and_lows, to_ultimate
from lossrev.methods.development import Averaging, Link
from lossrev.methods.off_age import BeforeFirstAge, factor_at
from lossrev.methods.tail_curves import FLAT, fitted_tail, points_of
from lossrev.methods.triangle import Triangle
from lossrev.tables.amounts import Amount, first_few

LEFT_OUT = LeftOut.NOT_REPLACED
ROUNDING = Rounding.NEVER
BEFORE_FIRST_AGE = BeforeFirstAge.IN_PROPORTION

_LARGEST = Decimal(10) ** 12  # of a factor to ultimate


@record
class Step:
    """From one age to the next."""

    age: int
    next_age: int
    origins: Sequence[int]  # whose links were averaged
    factor: Decimal
    drops_more: bool = False  # than the average itself would, for --drop-high or --drop-low


@record
class Projection:
    origin: int
    latest: Decimal
    to_ultimate: Decimal

    @property
    def ultimate(self) -> Decimal:
        return self.latest * self.to_ultimate

    @property
    def reserve(self) -> Decimal:
        return self.ultimate - self.latest


@record
class ChainLadder:
    triangle: Triangle[Amount]
    choices: Choices
    steps: Sequence[Step]
    tail: Decimal
    to_ultimate: Mapping[int, Decimal]  # by age
    projections: Sequence[Projection]


def chain_ladder(
    triangle: Triangle[Amount], choices: Choices, warnings: list[str], notes: list[str]
) -> ChainLadder:
    _check_choices(triangle, choices)
    while _starts_with_idle_age(triangle, choices):
        first = triangle.ages[0]
        warnings.append(f"every amount at {first} months is zero; no origin needs its factor")
        triangle = replace(triangle, idle_through=first)
    with localcontext(ARITHMETIC):
        steps = [_step(triangle, *ages, choices, warnings) for ages in pairwise(triangle.ages)]
        tail = _tail(steps, choices.tail, notes)
        factors = _to_ultimate(Source(triangle.label), steps, tail)
        projections = [
            Projection(
                origin=origin,
                latest=triangle.latest(origin).value,
                to_ultimate=_at(triangle.latest_age(origin), factors),
            )
            for origin in triangle.rows
        ]
    return ChainLadder(
        triangle=triangle,
        choices=choices,
        steps=steps,
        tail=tail,
        to_ultimate=factors,
        projections=projections,
    )


def _check_choices(triangle: Triangle[Amount], choices: Choices) -> None:
    pairs = triangle.pairs
    for link in choices.excluded:
        origin, age = link.among(triangle.rows), link.age
        if origin is None:
            cause = f"the triangle has no origin {link.origin}"
            raise refusal(Source("--exclude"), f"{cause}; it has {first_few(list(triangle.rows))}")
        if age is not None and origin not in pairs.get(age, ()):
            raise refusal(Source("--exclude"), f"{origin} has no link from {age} months")
    for age in choices.selected:
        if age not in pairs:
            cause = f"no factor runs from {age} months; the ages are {first_few(list(pairs))}"
            raise refusal(Source("--factor"), cause)


def _starts_with_idle_age(triangle: Triangle[Amount], choices: Choices) -> bool:
    """Slow claims leave only zeros at first. That gives no factor, but older origins need none."""
    first, second, *later = triangle.ages
    if not later or first in choices.selected:
        return False
    is_zero = not any(amount.value for amount in triangle.columns[first].values())
    return is_zero and all(triangle.latest_age(origin) >= second for origin in triangle.rows)


def _step(
    triangle: Triangle[Amount], age: int, next_age: int, choices: Choices, warnings: list[str]
) -> Step:
    if age in choices.selected:
        return Step(age=age, next_age=next_age, origins=[], factor=choices.selected[age])
    averaging, span = choices.averaging, f"from {age} to {next_age} months"
    pairs, excluded = triangle.pairs[age], choices.excluded_at(age, triangle.rows)
    earlier = {origin: amount.value for origin, (amount, _) in pairs.items()}
    later = {origin: amount.value for origin, (_, amount) in pairs.items()}

    def undefined(cause: str) -> InputError:
        return refusal(Source(triangle.label), f"{cause}; give a factor with --factor {age}=FACTOR")

    if not pairs:
        raise undefined(f"no origin has a link {span}")
    if not (offered := counted(pairs, averaging, LEFT_OUT, excluded=excluded)):
        raise undefined(f"every link {span} is excluded")
    zeros = [origin for origin in offered if not earlier[origin]]
    growing = [origin for origin in zeros if later[origin]]
    if not (origins := counted(pairs, averaging, LEFT_OUT, excluded=excluded, from_zero=zeros)):
        if growing:
            raise undefined(f"every link {span} starts from zero, so there is no ratio")
        warnings.append(f"every amount {span} is zero, so the factor is taken as 1")
        return Step(age=age, next_age=next_age, origins=zeros, factor=Decimal(1))
    if zeros and not averaging.weighted:
        when = f", {LEFT_OUT.words}" if averaging.latest else ""
        warnings.append(
            f"a link from zero has no ratio: left out {span} for {first_few(zeros)}{when}"
        )

    ratios = {origin: later[origin] / earlier[origin] for origin in origins if earlier[origin]}
    drop = averaging.drop
    dropped = highs_and_lows(ratios, drop + choices.drop_high, drop + choices.drop_low)
    origins = [origin for origin in origins if origin not in dropped]
    if averaging.weighted and not sum(map(earlier.__getitem__, origins)):
        raise undefined(f"the amounts at {age} months add to zero, so there is no ratio")
    factor = _average(averaging, ((origin, earlier[origin], later[origin]) for origin in origins))
    if factor <= 0:
        raise undefined(f"the factor {span} is {factor:.3f}, as amounts turn zero or change sign")
    drops_more = dropped != highs_and_lows(ratios, drop, drop)
    return Step(age=age, next_age=next_age, origins=origins, factor=factor, drops_more=drops_more)


def _average(averaging: Averaging, amounts: Iterable[tuple[int, Decimal, Decimal]]) -> Decimal:
    """Of links whose highs and lows are gone already."""

    def link(origin: int, *pair: Decimal) -> Link:
        book = Ledger()
        earlier = book.number("earlier", "Earlier amount", pair[0])
        later = book.number("later", "Later amount", pair[1])
        ratio = book.factor("link", "Link ratio", later / earlier)
        return Link(year=origin, earlier=earlier, later=later, ratio=ratio)

    return _value(replace(averaging, drop=0).of([link(*each) for each in amounts]))


def _value(expr: Expr) -> Decimal:
    """Only what is asked for is computed: a weighted average may hold a link from zero."""
    return expr.compute(lambda figure: _value(figure.formula))


def _tail(steps: Sequence[Step], chosen: Decimal | str, notes: list[str]) -> Decimal:
    if isinstance(chosen, Decimal):
        return chosen
    factors = {(step.age, step.next_age): step.factor for step in steps}
    fitted = points_of(factors)
    if unfitted := [f"{age}-{to}" for age, to in factors if age not in fitted]:
        which = f"it takes factors of {FLAT} or more, over as many months as the last"
        notes.append(f"--tail: the curve leaves out {first_few(unfitted)} months, as {which}")
    try:
        return fitted_tail(factors, chosen)
    except ValueError as error:
        raise refusal(Source("--tail"), f"{error}; give a tail factor") from None


def _to_ultimate(file: Source, steps: Sequence[Step], tail: Decimal) -> dict[int, Decimal]:
    book, last = Ledger(), steps[-1].next_age
    chosen = {step.age: step.factor for step in steps} | {last: tail}
    selected = {age: book.within(age).factor("selected", "Factor", chosen[age]) for age in chosen}
    factors = to_ultimate(book.within, "To ultimate", selected, None, ROUNDING)
    values = {selected[age]: chosen[age] for age in chosen}
    for age in reversed(chosen):
        value = values[factors[age]] = evaluate(factors[age].own_rule, values.__getitem__)
        if age < last and not 1 / _LARGEST < value < _LARGEST:
            cause = f"the factor to ultimate at {age} months is {value:.3g}"
            raise refusal(file, f"{cause}; are the amounts cumulative?")
    return {age: values[factors[age]] for age in chosen}


def _at(age: int, factors: Mapping[int, Decimal]) -> Decimal:
    if age in factors:
        return factors[age]
    listed = {at: Constant(factor) for at, factor in factors.items()}
    return _value(
        factor_at(Constant(age), listed, "share_developed", "the factors", BEFORE_FIRST_AGE)
    )
