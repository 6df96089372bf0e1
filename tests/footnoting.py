"""Holds footnotes to their figures, by working each formula out from the cells that it names."""

import re
from decimal import Decimal
from math import prod
from statistics import mean

from lossrev.exhibits import Table
from lossrev.exhibits.footnotes import footnotes, numbered
from lossrev.figures import Constant, Figure

LONGEST = 240
_PLACE = r"\(\d+\)"
# A formula runs from its "=" to the end of its clause.
_FORMULA = re.compile(r"= (.+?)(?:[;:] |, (?!\(\d)|\. |\.?$)")
_LISTS = {
    "average": "average",
    "sum": "added",
    "product": "multiplied",
    "lesser": "min",
    "greater": "max",
}


def faults(document):
    """Each footnote that is missing, too long, or a formula that does not give its figures."""
    tables = [("", block) for block in document.narrative if isinstance(block, Table)]
    tables += [
        (e.name, t) for e in document.exhibits if e.filed for s in e.sheets for t in s.tables
    ]
    return list(
        dict.fromkeys(
            f"{exhibit or 'Narrative'}, {table.title!r}: {fault}"
            for exhibit, table in tables
            for fault in table_faults(table, exhibit)
        )
    )


def table_faults(table, exhibit):
    notes = dict(note.split(" ", 1) for note in footnotes(table, exhibit))
    for part in numbered(table) if table.numbered else ():
        worked = [cell for cell, _ in _strands(table, part.number) if _is_worked(cell)]
        name, note = f"{part.number} {part.headings[0]}", notes.get(part.number, "")
        if worked and not note:
            yield f"{name} has no footnote ({worked[0].id})"
        if len(note) > LONGEST:
            yield f"{name} has a footnote of {len(note)} letters"
        if formulas := [each for each in _FORMULA.findall(note) if re.search(_PLACE, each)]:
            yield from (f"{name} {note}: {each}" for each in _misses(table, part.number, formulas))


def _is_worked(cell):
    return isinstance(cell, Figure) and not isinstance(cell.formula, Constant)


def _strands(table, number):
    """The cells under a number, each with the cells beside it. A total line only adds up."""
    if table.numbered == "columns":
        lines = [line for line in table.lines if line.style == "plain"]
        strands = [
            dict(zip(table.column_numbers, table.cells(line), strict=True)) for line in lines
        ]
    else:
        columns = zip(*map(table.cells, table.lines), strict=True)
        strands = [dict(zip(table.line_numbers, column, strict=True)) for column in columns]
    return [(strand[number], strand) for strand in strands]


def _misses(table, number, formulas):
    totals = [line for line in table.lines if line.style in ("total", "result")]
    foot = dict(zip(table.column_numbers, table.cells(totals[-1]), strict=True)) if totals else {}
    try:
        codes = [compile(_as_python(each), "footnote", "eval") for each in formulas]
    except SyntaxError:
        yield "this is no formula in column numbers; say it in words, without ="
        return
    for cell, strand in _strands(table, number):
        if not _is_worked(cell) or cell.own_value is None:
            continue
        values = [_value(code, strand, foot) for code in codes]
        if None in values and not cell.own_value:
            continue  # nothing over nothing is shown as 0
        unit = Decimal(1).scaleb(-cell.places)
        if not any(value is not None and abs(value - cell.own_value) <= unit for value in values):
            yield f"gives {values[0]}, but {cell.id} is {cell.own_value}"
            return


def _as_python(formula):
    def span(match):
        return ", ".join(f"({n})" for n in range(int(match[1]), int(match[2]) + 1))

    def call(match):
        return f"{_LISTS[match[1]]}([{match[2].replace(' and', ',')}])"

    def term(match):
        if match["place"]:
            return f"{'foot' if match['total'] else 'cell'}('{match['place']}')"
        digits = match["digits"].replace(",", "")
        return f"Decimal('{digits}{'E-2' * bool(match['percent'])}')"

    text = re.sub(r"\((\d+)\) to \((\d+)\)", span, formula)
    text = re.sub(
        rf"(?:the )?({'|'.join(_LISTS)}) of ({_PLACE}(?:(?:,| and) {_PLACE})*)", call, text
    )
    number = r"\$?(?P<digits>\d+(?:,\d{3})*(?:\.\d+)?)(?P<percent>%)?"
    text = re.sub(rf"(?P<total>total )?(?P<place>{_PLACE})|{number}", term, text)
    return text.translate(str.maketrans({"×": "*", "−": "-", "^": "**", "[": "(", "]": ")"}))


class _Empty:
    """An empty cell drops out of a sum or a product."""

    def _other(self, other):
        return other

    __add__ = __radd__ = __mul__ = __rmul__ = __rsub__ = __rtruediv__ = _other

    def __sub__(self, other):
        return self if other is self else -other


_EMPTY = _Empty()


def _value(code, strand, foot):
    def reading(cells):
        return lambda n: cells[n].value if isinstance(cells[n], Figure) else _EMPTY

    def over(function):
        def applied(values):
            values = values if isinstance(values, tuple) else (values,)
            return function([value for value in values if value is not _EMPTY])

        return applied

    names = {
        "Decimal": Decimal,
        "cell": reading(strand),
        "foot": reading(foot),
        "average": over(mean),
        "added": over(sum),
        "multiplied": over(prod),
        "min": over(min),
        "max": over(max),
    }
    try:
        value = eval(code, names)
    except (ArithmeticError, TypeError):
        return None
    return None if value is _EMPTY else value
