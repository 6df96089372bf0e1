"""Values far from their neighbours, as a dropped, added or swapped digit makes them.

Distances are between logarithms. What is usual is judged by medians, which one slip cannot move.
"""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import combinations
from math import exp, inf, log
from statistics import median
from typing import NamedTuple

from lossrev.audit.findings import Finding
from lossrev.audit.wording import Names, as_value, several
from lossrev.figures import Figure, Unit, show
from lossrev.folder.description import Links, Neighbours, Point, Twins

_LINK_SPREADS = 6  # how many times the usual distance is too far
_POINT_SPREADS = 6
_GAP_SPREADS = 12
_GROSS = log(3)  # too far even where there is little to compare with
_MATURE = log(1.1)
_LARGE, _MOVES = 100_000, Decimal("0.01")
_FEWEST = 3
_FEWEST_FOR_A_TREND = 5


def _log(value: Decimal) -> float:
    return log(value) if value > 0 else -inf


def _from_log(value: float) -> Decimal:
    return Decimal(f"{exp(min(value, 600)):.12g}")


class _OddLink(NamedTuple):
    figure: Figure
    value: Decimal
    usual: Decimal
    others: Sequence[Decimal]

    def __str__(self) -> str:
        low, high = (as_value(end(self.others), self.figure) for end in (min, max))
        span = f"run from {low} to {high}" if low != high else f"are {low}"
        amounts = " to ".join(each.shown for each in reversed(self.amounts))
        working = f" ({amounts})" if amounts else ""
        value = as_value(self.value, self.figure)
        return f"{self.figure.title} is {value}{working}, where its neighbours {span}"

    @property
    def amounts(self) -> list[Figure]:
        """The later and the earlier, if the link is computed from typed ones."""
        # A link that guards against zero names the earlier amount first.
        formula = self.figure.formula
        quotient = formula.args[-1] if formula.args[2:] else formula
        typed = [each for each in quotient.args if isinstance(each, Figure) and each.source]
        return typed if len(typed) == 2 else []

    @property
    def stands_still(self) -> bool:
        """A large amount is the same to the dollar a year on, at an age when all others move."""
        if self.value != 1 or len(self.others) < 2 or not self.amounts:
            return False
        later, earlier = (each.value for each in self.amounts)
        return later == earlier >= _LARGE and all(abs(each - 1) > _MOVES for each in self.others)


def odd_links(links: Links) -> Iterator[Finding]:
    odd = list(_odd_links(links))
    while odd:
        # In a triangle, one wrong amount spoils the link into it and the link out of it.
        first = odd.pop(0)
        second = next((each for each in odd if {*each.amounts} & {*first.amounts}), None)
        both = [first, *filter(None, [second])]
        trials = [{each.figure: each.usual for each in both}]
        if second:
            odd.remove(second)
        if first.amounts:  # a weighted average and the latest diagonal use the amount itself
            later, earlier = first.amounts
            trials.append({later: earlier.value * first.usual})
        text = ". ".join(map(str, both)) + "."
        usual = " and ".join(as_value(each.usual, each.figure) for each in both)
        yield Finding(
            check="outlier",
            text=text,
            figures=[each.figure for each in both],
            trials=trials,
            supposing=f"With the usual {usual}",
        )


def _odd_links(links: Links) -> Iterator[_OddLink]:
    columns = [
        [each.value for each in column.values() if each.value > 0] for column in links.by_age
    ]
    logs = [[log(value) for value in column] for column in columns]
    distances = [_from_the_others(column) for column in logs]
    for at, by_year in enumerate(links.by_age):
        near = [d for column in distances[max(at - 1, 0) : at + 2] for d in column]
        spread = max(median(each or [0.0]) for each in (near, distances[at] if at == 0 else []))
        least = log(links.leeway)
        limit = max(least, _LINK_SPREADS * min(spread, least))
        younger = next((c for c in reversed(columns[:at]) if len(c) >= _FEWEST), [])
        for figure in by_year.values():
            others = [
                each.value for each in by_year.values() if each is not figure and each.value > 0
            ]
            scant = len(others) < _FEWEST
            if scant and younger and abs(median(map(log, younger))) < _MATURE:
                others, scant = others + younger, False
            others = others or (columns[at - 1] if at else [])
            if not others:
                continue
            usual = median(map(log, others))
            # With little to go by, allow twice the development that is usual.
            allowed = min(2 * max(least, abs(usual)), _GROSS) if scant else limit
            for value in (figure.value, figure.own_value):  # an override must not hide the data
                if value is not None:
                    link = _OddLink(figure, value, _from_log(usual), others)
                    # Of two others, one may be the slip, so a link like either of them is sound.
                    is_alike = scant and any(abs(_log(value) - log(o)) < least for o in others)
                    if (abs(_log(value) - usual) > allowed and not is_alike) or link.stands_still:
                        yield link
                        break


def _from_the_others(logs: Sequence[float]) -> list[float]:
    if len(logs) <= _FEWEST:
        return []
    middle = median(logs)
    return sorted(abs(each - middle) for each in logs)[1:]  # the middle one is no evidence


def odd_points(neighbours: Neighbours) -> Iterator[Finding]:
    logs = {
        at: _log(point.figure.value) - (_log(point.over.value) if point.over else 0)
        for at, point in enumerate(neighbours.points)
        if point.figure.value > 0 and (point.over is None or point.over.value > 0)
    }
    least = log(neighbours.leeway)
    if len(logs) < _FEWEST or max(logs.values()) - min(logs.values()) <= least:
        return
    rise = 0.0
    if neighbours.yearly and len(logs) >= _FEWEST_FOR_A_TREND:
        rise = median((logs[b] - logs[a]) / (b - a) for a, b in combinations(logs, 2))
    start = median(each - rise * at for at, each in logs.items())
    off = {at: abs(each - start - rise * at) for at, each in logs.items()}
    limit = max(least, min(_POINT_SPREADS * median(off.values()), _GROSS))
    for at in (at for at in off if off[at] > limit):
        yield _odd_point(neighbours.points[at], _from_log(start + rise * at))


def _odd_point(point: Point, usual: Decimal) -> Finding:
    figure, over = point
    if over:
        ratio, expected = (show(v, Unit.FACTOR, 3) for v in (figure.value / over.value, usual))
        text = (
            f"{figure.title} is {figure.shown}, or {ratio} times the {over.shown} of "
            f"{over.label.lower()}, where its neighbours suggest {expected} times."
        )
        usual *= over.value
    else:
        expected = as_value(usual, figure)
        text = f"{figure.title} is {figure.shown}, where its neighbours suggest about {expected}."
    figures = [figure, over] if over and over.source else [figure]
    return Finding(
        check="outlier",
        text=text,
        figures=figures,
        trials=[{figure: usual}],
        supposing=f"If it were {as_value(usual, figure)}",
    )


def unlike_twins(twins: Twins) -> Iterator[Finding]:
    gaps: Mapping[tuple[Figure, Figure], float] = {
        (a, b): 0.0 if a.value == b.value else abs(_log(abs(a.value)) - _log(abs(b.value)))
        for a, b in twins.pairs
    }
    limit = log(twins.leeway)
    if twins.loose and gaps:
        # A change in who reports moves a few years much more than the rest.
        usual = sorted(gaps.values())[len(gaps) * 3 // 4]
        limit = max(limit, min(_GAP_SPREADS * usual, _GROSS))
    far = [pair for pair, gap in gaps.items() if gap > limit]
    for pairs in [[pair] for pair in far] if twins.loose else filter(None, [far]):
        figures = [figure for pair in pairs for figure in pair]
        name = Names(figures)
        text = several(f"{name(a)} is {a.shown}, but {name(b)} is {b.shown}" for a, b in pairs)
        yield Finding(
            check="mismatch",
            text=f"{name.sentence(text)} The same year and valuation should have the same amount.",
            figures=figures,
            trials=[{a: b.value for a, b in pairs}, {b: a.value for a, b in pairs}],
            supposing="If one place had the other's amount",
        )
