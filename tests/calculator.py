"""A calculator that reads a working as a person does. It shares no code with the product."""

import calendar
import re
from collections import Counter
from datetime import datetime
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal, localcontext

_DATE = r"[A-Z][a-z]{2} \d+, \d{4}"
_NOT_BY_HAND = {"solved so that": "solved", "row of ": "row of a table"}
_PHRASES = [
    (rf"months from ({_DATE}) to ({_DATE})", lambda m: f"{months(m[2]) - months(m[1]):f}"),
    (_DATE, lambda m: f"{months(m[0]):f}"),
    (r"(?<=\d),(?=\d{3})", ""),
    (r", looked up by", " |"),
    (r"average of the middle (\d+) of \(", r"middle(\1; "),
    (r"(slope|intercept|count|R squared) of \(", lambda m: f"{m[1].replace('R ', '')}("),
    (r"\) against \(", "; "),
    (r"\) that are (.) 0", lambda m: f"; {'<=>'.index(m[1]) - 1})"),
    (r"round (up|down)\(", r"\1("),
]
_SIGNS = [  # loosest first
    {"|": lambda found, key: found},
    {
        "<": Decimal.__lt__, "≤": Decimal.__le__, ">": Decimal.__gt__, "≥": Decimal.__ge__,
        "=": Decimal.__eq__, "≠": Decimal.__ne__,
    },
    {"+": Decimal.__add__, "−": Decimal.__sub__},
    {"×": Decimal.__mul__, "/": Decimal.__truediv__},
    {"^": Decimal.__pow__},
]  # fmt: skip


def months(text):
    day = datetime.strptime(text, "%b %d, %Y")
    length = calendar.monthrange(day.year, day.month)[1]
    return 12 * (day.year - 2000) + day.month + Decimal(day.day - 1) / length


def mean(*numbers):
    return sum(numbers) / len(numbers)


def middle(kept, *numbers):
    drop = (len(numbers) - int(kept)) // 2
    return mean(*sorted(numbers)[drop:-drop])


def fit(*numbers):
    """Slope, intercept and R squared, of the first half against the second."""
    n = len(numbers) // 2
    ys, xs = numbers[:n], numbers[n:]

    def spread(a, b):
        return n * sum(p * q for p, q in zip(a, b, strict=True)) - sum(a) * sum(b)

    slope = spread(xs, ys) / spread(xs, xs)
    squared = slope * spread(xs, ys) / spread(ys, ys) if len(set(ys)) > 1 else Decimal(1)
    return slope, mean(*ys) - slope * mean(*xs), squared


def rounding(mode):
    def rounded(number, places):
        # As a calculator's hidden guard digits do, take 0.4999…9 for a half.
        return Decimal(f"{number:.27e}").quantize(Decimal(1).scaleb(-int(places)), mode)

    return rounded


_FUNCTIONS = {
    "min": min, "max": max, "abs": abs, "ln": Decimal.ln, "exp": Decimal.exp,
    "average": mean, "middle": middle,
    "round": rounding(ROUND_HALF_UP), "up": rounding(ROUND_UP), "down": rounding(ROUND_DOWN),
    "slope": lambda *n: fit(*n)[0], "intercept": lambda *n: fit(*n)[1],
    "squared": lambda *n: fit(*n)[2],
    "count": lambda *n: Decimal(sum(each.compare(0) == n[-1] for each in n[:-1])),
}  # fmt: skip


def number(text):
    return Decimal(text.replace(",", "").rstrip("%")).scaleb(-2 * text.endswith("%"))


def _read(tokens, level=0):
    """A function that gives the value, so that a branch not taken may divide by zero."""
    if level == len(_SIGNS):
        return _term(tokens)
    first, rest = _read(tokens, level + 1), []
    while tokens and tokens[-1] in _SIGNS[level]:
        rest.append((_SIGNS[level][tokens.pop()], _read(tokens, level + 1)))

    def value():
        result = first()
        for operation, operand in rest:
            result = Decimal(operation(result, operand()))
        return result

    return value if rest else first


def _upto(tokens, end):
    value = _read(tokens)
    assert tokens.pop() == end
    return value


def _term(tokens):
    token = tokens.pop()
    if token == "(":
        return _upto(tokens, ")")
    if token == "if":
        test, then, otherwise = _upto(tokens, "then"), _upto(tokens, "else"), _read(tokens)
        return lambda: then() if test() else otherwise()
    if token in _FUNCTIONS:
        arguments = []
        while tokens.pop() != ")":
            arguments.append(_read(tokens))
        return lambda: _FUNCTIONS[token](*(each() for each in arguments))
    return lambda: number(token)


def gives(working, outcome):
    """Whether a working's text comes to an outcome's, such as "0.41, rounded to the cent"."""
    with localcontext(prec=40):
        for phrase, short in _PHRASES:
            working = re.sub(phrase, short, working)
        tokens = re.findall(r"-?[\d.]+%?|[A-Za-z]+|\S", working)[::-1]
        value = _read(tokens)
        assert not tokens, working
        wanted = number(outcome.partition(", ")[0])
        places = -wanted.as_tuple().exponent
        if step := re.search(r"to the nearest 1([0,]*0)\b", outcome):
            places = -step[1].count("0")
        return _FUNCTIONS["round"](value(), places) == wanted


def kind_of(working):
    """Why a working cannot be done by hand; empty if it can."""
    return next((kind for words, kind in _NOT_BY_HAND.items() if working.startswith(words)), "")


def tally(workings):
    """Of (id, working, outcome): how many there are of each kind, and those that do not check."""
    kinds, wrong = Counter(), []
    for id, working, outcome in workings:
        kind = kind_of(working)
        kinds[kind or "arithmetic"] += 1
        if not kind and not gives(working, outcome):
            wrong.append(f"{id}: {working} = {outcome}")
    return kinds, wrong
