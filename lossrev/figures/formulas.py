"""Reading a formula that a user wrote over figure ids."""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any

from lossrev.figures import functions
from lossrev.figures.expressions import Constant, Expr
from lossrev.figures.figure import Figure
from lossrev.figures.problems import unknown

_LONGEST = 2000
_TERM = re.compile(
    r"(?P<name>[A-Za-z_][\w.]*)(?P<call>\s*\()?|(?P<number>\d+\.?\d*|\.\d+)(?P<percent>%)?"
)
_OPERATORS: dict[type, Callable[[Any, Any], Expr]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_FUNCTIONS: dict[str, Callable[[list[Expr]], Expr]] = {
    "sum": functions.total,
    "product": functions.product,
    "average": functions.average,
    "min": lambda args: functions.least(*args),
    "max": lambda args: functions.greatest(*args),
}


def parse_formula(text: str, figures: Mapping[str, Figure]) -> Expr:
    """Raises ValueError with the cause. Nothing in the text is ever run."""
    unreadable = ValueError(
        f"cannot read the formula '{text[:80]}': use figure ids, numbers, + - * / ^, brackets, "
        f"round and {', '.join(_FUNCTIONS)}"
    )
    terms: list[Expr] = []

    def stand_in(match: re.Match[str]) -> str:
        # Ids and exact decimals are not Python, so each becomes a plain name for the parser.
        if match["call"]:
            return match[0]
        if match["name"] and match["name"] not in figures:
            raise ValueError(unknown("figure id", match["name"], figures))
        if match["name"]:
            terms.append(figures[match["name"]])
        else:
            terms.append(Constant(Decimal(match["number"] + "E-2" * bool(match["percent"]))))
        return f" t{len(terms) - 1} "

    def build(node: ast.expr) -> Expr:
        match node:
            case ast.Name(id=name) if re.fullmatch(r"t\d+", name):
                return terms[int(name[1:])]
            case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](build(left), build(right))
            case ast.UnaryOp(ast.UAdd(), operand):
                return build(operand)
            case ast.UnaryOp(ast.USub(), operand):
                inner = build(operand)
                return Constant(-inner.number) if isinstance(inner, Constant) else 0 - inner
            case ast.Call(ast.Name(id="round"), [number, digits], []):
                places = build(digits)
                if isinstance(places, Constant) and places.number in range(-12, 13):
                    return functions.rounded(build(number), int(places.number))
            case ast.Call(ast.Name(id=name), [_, *_] as args, []) if name in _FUNCTIONS:
                return _FUNCTIONS[name]([build(arg) for arg in args])
        raise unreadable

    if len(text) > _LONGEST:
        raise ValueError(f"a formula may be at most {_LONGEST} characters long")
    typed = " ".join(text.split()).removeprefix("=")  # as in a spreadsheet
    python = _TERM.sub(stand_in, typed).replace("^", "**").strip()
    if len(terms) > 100:
        raise ValueError("a formula may hold at most 100 figures and numbers")
    try:
        return build(ast.parse(python, mode="eval").body)
    except (SyntaxError, RecursionError, MemoryError):
        raise unreadable from None
