"""What the user chose, read from the flags."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import field
from decimal import Decimal
from typing import NamedTuple

from lossrev.api.flags import flag, pairs, text, texts, values_by_name, whole
from lossrev.figures import Source, record, refusal
from lossrev.methods.development import Averaging
from lossrev.methods.tail_curves import CURVES
from lossrev.tables import NUMBER, WHOLE
from lossrev.tables.ages import parse_origin
from lossrev.tables.origins import origin_named

NAMED_TAILS = " or ".join(CURVES)
USUAL_AVERAGE = "weighted_all_years"
USUAL_PERCENTILES = "5,25,50,75,95,99"


class Exclusion(NamedTuple):
    """An origin's link from an age, or all its links."""

    origin: str  # as typed, since 2011-12 is a fiscal year or a month as the triangle's origins are
    age: int | None

    def __str__(self) -> str:
        return f"{self.origin}:{self.age}" if self.age else self.origin

    def among(self, origins: Collection[int]) -> int | None:
        return origin_named(self.origin, origins)

    def is_in(self, rows: Mapping[int, Collection[int]]) -> bool:
        origin = self.among(rows)
        return origin is not None and self.age in (None, *sorted(rows[origin])[:-1])


@record
class Choices:
    averaging: Averaging = Averaging.named(USUAL_AVERAGE)
    excluded: Collection[Exclusion] = ()
    drop_high: bool = False
    drop_low: bool = False
    selected: Mapping[int, Decimal] = field(default_factory=dict)  # by the age it runs from
    tail: Decimal | str = Decimal(1)  # or one of the CURVES

    def excluded_at(self, age: int, origins: Collection[int]) -> set[int]:
        found = (link.among(origins) for link in self.excluded if link.age in (age, None))
        return {origin for origin in found if origin is not None}


@record
class Simulation:
    runs: int
    seed: int
    percentiles: Sequence[Decimal]


def choices_of(
    *,
    average: object,
    exclude: object,
    drop_high: bool,
    drop_low: bool,
    factor: object,
    tail: object,
) -> Choices:
    with flag("--average"):
        averaging = Averaging.named(USUAL_AVERAGE if average is None else text(average))
    with flag("--exclude"):
        excluded = sorted(set(map(_link, _links(exclude))), key=str)
    with flag("--factor"):
        selected = {WHOLE(age): _factor(each) for age, each in pairs(factor, "AGE=FACTOR").items()}
    with flag("--tail"):
        beyond = _tail("1" if tail is None else text(tail))
    return Choices(
        averaging=averaging,
        excluded=excluded,
        drop_high=bool(drop_high),
        drop_low=bool(drop_low),
        selected=selected,
        tail=beyond,
    )


def simulation_of(*, bootstrap: object, seed: object, percentiles: object) -> Simulation | None:
    with flag("--percentiles"):
        listed = ",".join(texts(percentiles))
        levels = _percentiles(listed or USUAL_PERCENTILES)
    if bootstrap is None:
        if listed or seed is not None:
            raise refusal(Source("--percentiles" if listed else "--seed"), "needs --bootstrap N")
        return None
    with flag("--bootstrap"):
        runs = whole(bootstrap, 2)
    with flag("--seed"):
        return Simulation(runs=runs, seed=0 if seed is None else whole(seed, 0), percentiles=levels)


def _links(given: object) -> list[str]:
    """A dict gives each origin its age or ages, or None for all."""
    if not isinstance(given, Mapping):
        return texts(given)
    whole_origins = [text(origin) for origin, ages in given.items() if ages is None]
    some = {origin: ages for origin, ages in given.items() if ages is not None}
    ages = values_by_name(some, "an origin with its ages").items()
    return [*whole_origins, *(f"{origin}:{age}" for origin, each in ages for age in each)]


def _link(typed: str) -> Exclusion:
    found = re.fullmatch(r" *([^:]*?)(?: *: *(\d{1,9}))? *", typed[:80], re.ASCII)
    try:
        parse_origin(found[1] if found else "")
    except ValueError:
        found = None
    if not found:
        raise ValueError(f"expected an origin, or one with an age as in 2005:12, found '{typed}'")
    return Exclusion(found[1], int(found[2]) if found[2] else None)


def _factor(typed: str) -> Decimal:
    factor: Decimal = NUMBER(typed)
    if not 0 < factor < 10**6 or "%" in typed:
        raise ValueError(f"expected a factor above zero, such as 1.05, found '{typed}'")
    return factor


def _tail(typed: str) -> Decimal | str:
    curve = typed.lower().replace("-", "_")
    if curve[:1].isalpha() and curve not in CURVES:
        raise ValueError(f"expected a factor, {NAMED_TAILS}, found '{typed}'")
    return curve if curve in CURVES else _factor(typed)


def _percentiles(typed: str) -> list[Decimal]:
    levels = sorted({NUMBER(part.strip().removesuffix("%")) for part in typed.split(",")})
    if levels[0] <= 0 or not 1 <= levels[-1] < 100:
        raise ValueError(f"expected numbers between 0 and 100, such as 5,50,95, found '{typed}'")
    return levels
