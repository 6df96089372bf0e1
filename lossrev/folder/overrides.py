"""Selections, errata and what-ifs: reading them, and laying them over a ledger's figures."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from typing import Any, Literal

from pydantic import Field, model_validator

from lossrev.figures import (
    Constant,
    Departure,
    Expr,
    Figure,
    InputError,
    Kind,
    Ledger,
    Override,
    Source,
    Unit,
    current,
    evaluate,
    figures_in,
    matching,
    record,
    to_serial,
    unknown,
)
from lossrev.figures.formulas import parse_formula
from lossrev.folder.folder import SETTINGS, Folder, FolderSettings
from lossrev.folder.sections import Number, S, Section, validate
from lossrev.folder.toml import PlacedTable
from lossrev.tables.spellings import brief, in_range, parse_date, parse_number

Setting = str | int | float | Decimal | date
FIGURE_ID = re.compile(r"[A-Za-z_]\w*(?:\.\w+)+")
_OPERATOR = re.compile(r"[-+*/^(=]")
# A date, or a number that lost digits, would be read as arithmetic.
_NO_FORMULA = re.compile(r"\d+([-/])\d+\1\d+|[-+]?[\d.]+[eE][-+]\d+")
# What a page calls an erratum. Only a slip is the publisher's fault.
CAUSES = {
    "slip": "Erratum",
    "unprinted": "Not explained in the publication",
    "scan": "Damage in the scanned copy",
    "decimals": "Decimals not printed",
    "": "Erratum",
}
_THOUSANDS = re.compile(r"(?<![\w.])\d{1,3}(,\d{3})+(?!\d)")


class Replacement(Section):
    value: Number | None = None
    formula: str | None = None
    replaces: Number | None = None

    @model_validator(mode="after")
    def _one_of_the_two(self) -> "Replacement":
        if (self.value is None) == (self.formula is None):
            raise ValueError("give either a value or a formula")
        return self


class Selection(Section):
    title: str
    reason: str = ""
    to_review: bool = False  # kept from last year, and not yet confirmed
    figures: dict[str, Replacement] = Field(min_length=1)


class ErratumEntry(Section):
    kind: Literal["carried", "inferred", "misprint", "decimals", "note"]  # what is done about it
    cause: Literal["slip", "scan", "decimals", "unprinted"] | None = None
    title: str
    reason: str
    where: str = ""
    figures: dict[str, Replacement] = Field(default_factory=dict)
    concerns: list[str] = Field(default_factory=list)

    @model_validator(mode="after")
    def _overrides_only_if_used(self) -> "ErratumEntry":
        if bool(self.figures) != (self.kind in ("carried", "inferred")):
            raise ValueError("an erratum has `figures` if, and only if, it is carried or inferred")
        return self


@record
class Erratum:
    """A place where a publication departs from its own data, and the figures it touches."""

    name: str
    kind: str
    title: str
    reason: str
    where: str
    source: Source
    figures: tuple[Figure, ...]
    cause: str = ""

    @property
    def heading(self) -> str:
        return f"{self.where}: {self.title}" if self.where else self.title

    @property
    def note(self) -> str:
        return f"{CAUSES[self.cause]}. {self.title}. {self.reason}"

    def overrides(self, figure: Figure) -> bool:
        return any(each.departure.source == self.source for each in figure.overrides)


def read_tables(folder: Folder, file: str) -> dict[str, PlacedTable]:
    """The named tables of an optional file."""
    try:
        content: Mapping[str, Any] = folder.toml(file) if folder.has(file) else {}
    except InputError as error:
        folder.problems.extend(error.problems)
        return {}
    tables = {}
    for name, table in content.items():
        if isinstance(table, PlacedTable):
            tables[name] = table
        else:
            place = getattr(table, "source", Source(file, key=name))
            folder.problems.add(place, f"expected a table, headed [{name}]")
    return tables


def read_entries(folder: Folder, file: str, model: type[S]) -> dict[str, S]:
    tables = read_tables(folder, file).items()
    return {name: entry for name, t in tables if (entry := validate(model, t, folder.problems))}


@contextmanager
def once_all_figures_exist(book: Ledger) -> Iterator[None]:
    """A missing table or row leaves figures out, and an override that names one is no fault.

    So what goes wrong within is held back until then. A bad cell still has its figure.
    """
    places = {problem.source for problem in book.problems}
    if places:
        places.difference_update(figure.source for figure in book.figures.values())
    known = len(book.problems)
    yield
    if any(place.file == SETTINGS or not place.file.endswith(".toml") for place in places):
        del book.problems[known:]


def apply_rounding(book: Ledger, settings: FolderSettings) -> None:
    """Where patterns overlap, the later one wins."""
    for pattern, rounding in settings.rounding.items():
        for figure in _matched(book, pattern, settings.as_written["rounding"].at(pattern)):
            figure.carried = rounding == "carried" and not figure.source
    for pattern, places in settings.places.items():
        for figure in _matched(book, pattern, settings.as_written["places"].at(pattern)):
            figure.places = figure.places if figure.source else places


def apply_selections(book: Ledger, selections: Mapping[str, Selection]) -> None:
    for name, entry in selections.items():
        departure = Departure(Kind.SELECTED, name, entry.title, entry.reason, entry.source)
        for figure, override in _overrides(book, departure, entry.figures):
            _lay(book, figure, override)


def apply_errata(
    book: Ledger, entries: Mapping[str, ErratumEntry], *, corrected: Collection[str]
) -> list[Erratum]:
    """The errata named in `corrected` are listed, but not carried."""
    errata = []
    for name, entry in entries.items():
        touched = []
        if entry.figures:
            kind, called = Kind(entry.kind), CAUSES[entry.cause or ""]
            departure = Departure(kind, name, entry.title, entry.reason, entry.source, called)
            for figure, override in _overrides(book, departure, entry.figures):
                touched.append(figure)
                if name not in corrected:
                    _lay(book, figure, override)
        for pattern in entry.concerns:
            touched += _matched(book, pattern, entry.at("concerns"))
        errata.append(
            Erratum(
                name, entry.kind, entry.title, entry.reason, entry.where, entry.source,
                tuple(dict.fromkeys(touched)),
                entry.cause or "decimals" * (entry.kind == "decimals"),
            )
        )  # fmt: skip
    return errata


def apply_setting(
    book: Ledger, id: str, setting: Setting, departure: Departure, at: Source | None = None
) -> None:
    """A what-if: a number, a date or a formula over figure ids."""
    source = (at or departure.source)._replace(key=id)
    if id not in book.figures:
        book.problems.add(source, _unknown_id(book, id))
        return
    figure = book.figures[id]
    try:
        replacement = _read_setting(book, figure, setting, source)
    except ValueError as error:
        book.problems.add(source, str(error))
        return
    earlier = figure.override
    if earlier and figure.kind is Kind.SET and earlier.source != source:
        cause = f"this is not used, since {source._replace(key='')} sets the figure again"
        book.problems.warn(earlier.source, cause)
    _lay(book, figure, Override(departure, replacement, source))


def _read_setting(book: Ledger, figure: Figure, setting: Setting, source: Source) -> Expr:
    text = str(setting)
    if figure.unit is Unit.DATE and not any(id in book.figures for id in FIGURE_ID.findall(text)):
        return Constant(to_serial(parse_date(text)))
    if isinstance(setting, float | Decimal):
        return Constant(in_range(Decimal(text)))
    try:
        return Constant(parse_number(text))
    except ValueError:
        if _NO_FORMULA.fullmatch(text.strip()) or not (
            FIGURE_ID.search(text) or _OPERATOR.search(text)
        ):
            raise
        return read_formula(book, text, source)


def read_formula(book: Ledger, text: str, source: Source) -> Expr:
    formula = parse_formula(text, book.figures)
    if grouped := _THOUSANDS.search(text):
        cause = (
            f"the comma in {grouped[0]} separates two numbers; if it is one, leave the comma out"
        )
        book.problems.warn(source, cause)
    if not figures_in(formula):  # no figure could take the blame later
        value = evaluate(formula, current)
        if not value.is_finite():
            raise ValueError(f"the formula '{brief(text)}' has no value")
        in_range(value)
    return formula


def _overrides(
    book: Ledger, departure: Departure, replacements: Mapping[str, Replacement]
) -> Iterator[tuple[Figure, Override]]:
    for id, written in replacements.items():
        if id not in book.figures:
            book.problems.add(written.source, _unknown_id(book, id))
            continue
        if written.value is None:
            try:
                replacement = read_formula(book, written.formula or "", written.at("formula"))
            except ValueError as error:
                book.problems.add(written.at("formula"), str(error))
                continue
        elif written.value.value is None:
            continue
        else:
            replacement = Constant(written.value.value)
        replaces = written.replaces.value if written.replaces else None
        source = written.source._replace(key=departure.name)
        yield book.figures[id], Override(departure, replacement, source, replaces)


def _lay(book: Ledger, figure: Figure, override: Override) -> None:
    kind = override.departure.kind
    for other in figure.overrides:
        if other.departure.kind is kind and kind is not Kind.SET:
            book.problems.add(override.source, f"{figure.id} is already {kind} at {other.source}")
    precedence = list(Kind)
    layers = (*figure.overrides, override)
    figure.overrides = tuple(sorted(layers, key=lambda o: precedence.index(o.departure.kind)))


def _matched(book: Ledger, pattern: str, source: Source) -> list[Figure]:
    figures = matching(book.figures, pattern)
    if not figures:
        cause = f"no figure id fits '{pattern}'" if "*" in pattern else _unknown_id(book, pattern)
        book.problems.add(source, cause)
    return figures


def _unknown_id(book: Ledger, id: str) -> str:
    return unknown("figure id", id, book.figures)
