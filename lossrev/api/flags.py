"""A flag's value, whether it was typed at the command line or given as a keyword in Python.

Messages name the flag either way. A reader raises ValueError with the cause, which `flag` places.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from numbers import Real
from os import PathLike, fspath
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

from lossrev.figures import Source, refusal, unknown
from lossrev.tables.spellings import heading_key

Choice = TypeVar("Choice", bound=str)

One: TypeAlias = str | int | float | Decimal | date
Several: TypeAlias = One | Iterable[One] | None  # of a repeatable flag
Pairs: TypeAlias = str | Iterable[str] | Mapping[Any, Several] | None  # "NAME=VALUE", or a dict


@contextmanager
def flag(name: str) -> Iterator[None]:
    """A ValueError within is the cause of a problem with this flag."""
    try:
        yield
    except ValueError as error:
        raise refusal(Source(name), str(error)) from None


def text(value: object) -> str:
    """As it would be typed. None is the empty text of a flag that is not given."""
    if value is None:
        return ""
    if isinstance(value, PathLike):
        return str(fspath(value))
    if type(value).__name__ == "datetime64":  # numpy's, which is not imported for this
        return str(value)[:10]
    if isinstance(value, bool) or not isinstance(value, str | Real | Decimal | date):
        raise ValueError(f"expected one text, number or date, found {described(value)}")
    if isinstance(value, date):
        return value.isoformat()[:10]
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def directory_of(value: object) -> Path:
    if not isinstance(value, str | PathLike) or value == "":
        raise ValueError(f"expected the path of a directory, found {described(value)}")
    return Path(value)


def texts(value: object) -> list[str]:
    """Of a repeatable flag, which takes one value or several."""
    return [] if value is None else list(map(text, _each(value)))


def _each(value: object) -> Iterable[object]:
    return [value] if isinstance(value, str | Mapping) or not isinstance(value, Iterable) else value


def columns_of(by: object) -> list[str]:
    """Each once, whether they are parted by commas or given one at a time."""
    names = [name.strip() for each in texts(by) for name in each.split(",")]
    if not all(map(heading_key, names)):
        raise ValueError(f"expected headings such as state,line, found '{','.join(names)}'")
    return list({heading_key(name): name for name in names}.values())


def in_order(values: object) -> None:
    """For values that are paired with others by their places."""
    if isinstance(values, set | frozenset) and len(values) > 1:
        raise ValueError("the order matters, and a set has none; give a list")


def whole(value: object, least: int, most: int | None = None) -> int:
    spelt = text(value)
    if spelt.isdecimal() and int(spelt) >= least and (most is None or int(spelt) <= most):
        return int(spelt)
    within = f"of at least {least}" if most is None else f"from {least} to {most}"
    raise ValueError(f"expected a whole number {within}, found '{spelt}'")


def choice(value: object, choices: Collection[Choice]) -> Choice:
    for each in choices:
        if each == text(value):
            return each
    raise ValueError(unknown("choice", text(value), choices))


def check_switches(**switches: object) -> None:
    """Flags that stand alone. Python would take the text "no" for true."""
    for name, value in switches.items():
        if not isinstance(value, Iterable) and value in (True, False):
            continue
        cause = f"expected True or False, found {described(value)}"
        raise refusal(Source(f"--{name.replace('_', '-')}"), cause)


def values_by_name(value: object, shape: str) -> dict[str, list[str]]:
    """Each NAME=VALUE of a repeatable flag. `shape` is how its help writes that."""
    if isinstance(value, Mapping):
        given = [(text(name), each) for name in value for each in _codes(value[name]) or [""]]
    else:
        given = [(name, each) for name, _, each in (t.partition("=") for t in texts(value))]
    found: dict[str, list[str]] = {}
    for name, each in given:
        if not name.strip() or not each.strip():
            raise ValueError(f"expected {shape}, found '{name}{'=' * bool(each)}{each}'")
        found.setdefault(name.strip(), []).append(each.strip())
    return found


def pairs(value: object, shape: str) -> dict[str, str]:
    """As `values_by_name`, where a name can have only one value."""
    found = values_by_name(value, shape)
    for name, values in found.items():
        if len(set(values)) > 1:
            raise ValueError(f"{name} is set twice, to different values")
    return {name: values[0] for name, values in found.items()}


def _codes(value: object) -> list[str]:
    """A frame's column may hold True and False, which are then its codes."""
    return [str(v) if type(v).__name__ in ("bool", "bool_") else text(v) for v in _each(value)]


def described(value: object) -> str:
    return repr(value) if isinstance(value, str | int | None) else f"a {type(value).__name__}"
