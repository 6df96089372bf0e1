"""A folder's own lines: reading lines.toml, and making its figures.

They are entered before any topic, so that a topic can take the elements among them. Their
formulas are read after the last topic, so that they can name any figure.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from typing import Annotated, Any, Literal

from pydantic import Field, StrictBool, StrictInt, model_validator

from lossrev.figures import (
    Bounds,
    Figure,
    Ledger,
    Missing,
    OnceSettled,
    Problems,
    Unit,
    reach,
    record,
)
from lossrev.folder.folder import Folder
from lossrev.folder.overrides import once_all_figures_exist, read_formula, read_tables
from lossrev.folder.sections import Number, Section, is_name, validate
from lossrev.folder.toml import PlacedTable
from lossrev.tables.spellings import PLACEHOLDER, VALUE_NEEDED

LINES = "lines.toml"

_LARGE = 1000  # from here up a number is an amount, and is shown without decimals
_USUAL_PLACES = 3


class LineSettings(Section):
    label: str
    value: Number | None = None
    formula: str | None = None
    source_: str = Field("", alias="source")
    footnote: str = ""  # in words, in place of the formula
    element: StrictBool = False
    unit: Literal["factor", "percent", "dollars", "number"] | None = None
    places: Annotated[StrictInt, Field(ge=0, le=10)] | None = None
    minimum: Number | None = None
    maximum: Number | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> "LineSettings":
        if (self.value is None) == (self.formula is None):
            raise ValueError("give either a value or a formula")
        if not self.label.strip():
            raise ValueError("the label is blank")
        return self


class GroupSettings(Section):
    title: str = ""
    exhibit: str | StrictInt = ""
    lines: dict[str, Any] = Field(min_length=1)  # each is checked alone, so that all are


@record
class Element:
    """What `element = true` makes of a line, in one kind of folder."""

    meaning: str
    unit: Unit
    bounds: Bounds


@record
class OwnLine:
    figure: Figure
    settings: LineSettings


@record
class Group:
    name: str
    title: str
    lines: Sequence[OwnLine]
    settings: GroupSettings | None

    @property
    def exhibit(self) -> str:
        return self.lines[0].figure.exhibit

    @property
    def sources(self) -> dict[Figure, str]:
        return {line.figure: line.settings.source_ for line in self.lines}

    @property
    def footnotes(self) -> dict[Figure, str]:
        return {line.figure: line.settings.footnote.strip() for line in self.lines}

    @property
    def elements(self) -> list[Figure]:
        return [line.figure for line in self.lines if line.settings.element]


@record
class OwnLines:
    groups: Sequence[Group]
    element: Element

    def __iter__(self) -> Iterator[OwnLine]:
        return (line for group in self.groups for line in group.lines)

    def elements_in(self, book: Ledger) -> dict[Figure, Figure]:
        """Each element, with the line of the summary that brings it in."""
        unit, bounds = self.element.unit, replace(self.element.bounds, usual=None)
        whole = unit is Unit.DOLLARS  # so that the findings add up as they are shown

        def places(own: Figure) -> int:
            return 0 if whole else max(own.places, _USUAL_PLACES)

        return {
            own: book.enter(own.id, own.label, own, unit, places(own), whole, bounds)
            for group in self.groups
            for own in group.elements
        }

    def complete(self, book: Ledger, exhibit_names: Iterable[str]) -> None:
        """Once every topic has its figures. A group with no exhibit takes the first free name."""
        if self.groups:
            _name_exhibits(book, self.groups, exhibit_names)
            with once_all_figures_exist(book):
                for line in self:
                    _read_formula(book, line)

    def fit_looks(self, with_places: Collection[str]) -> None:
        """Once settled: what a formula leaves unsaid goes by its size. No value rests on this."""
        for line in (line for line in self if line.figure.written):
            figure, said = line.figure, line.settings
            large = abs(figure.value) >= _LARGE
            if isinstance(figure.formula, Figure) and not (said.unit or said.element):
                figure.unit, places = figure.formula.unit, figure.formula.places
            else:
                if large and not (said.unit or said.element):
                    money = any(each.unit is Unit.DOLLARS for each in figure.may_use())
                    figure.unit = Unit.DOLLARS if money else Unit.NUMBER
                places = 0 if large else _places_of_a_small(figure)
            patterned = any(fnmatchcase(figure.id, pattern) for pattern in with_places)
            if said.places is None and not (said.element or figure.carried or patterned):
                figure.places = places


def warn_if_cut_off(result: Figure, elements: Collection[Figure]) -> None:
    """An override of a result may date from before an element, and so leave it out."""

    def lost() -> list[str]:
        reached = reach([result], lambda figure: figure.operands)
        return [each.id for each in elements if each not in reached]

    def text() -> str:
        held = f"{result.id} is {result.kind} as {result.shown}"
        return f"{result.typed_at}: {held}, so it does not follow {', '.join(lost())}."

    if elements:
        result.flag(OnceSettled(lambda: result.override and lost()), text, warns=True)


def _places_of_a_small(figure: Figure) -> int:
    if figure.unit is Unit.DOLLARS:
        return 2
    three_digits = 2 - figure.value.adjusted() if figure.value else 0
    return min(max(three_digits, _USUAL_PLACES), 8)


def enter_own_lines(book: Ledger, folder: Folder, element: Element) -> OwnLines:
    problems, groups = folder.problems, []
    for name, table in read_tables(folder, LINES).items():
        settings = validate(GroupSettings, table, problems)
        title = (settings and settings.title.strip()) or name.replace("_", " ").capitalize()
        part, written = book.within(f"own.{name}"), table.get("lines")
        if is_name(name, table.source, problems) and isinstance(written, PlacedTable):
            lines = [line for key in written if (line := _enter(part, written, key, element))]
            groups += [Group(name, title, lines, settings)] if lines else []
    return OwnLines(groups, element)


def _enter(book: Ledger, lines: PlacedTable, name: str, element: Element) -> OwnLine | None:
    problems, said = book.problems, None
    if not is_name(name, lines.at(name), problems):
        return None
    if isinstance(lines[name], PlacedTable):
        said = validate(LineSettings, lines[name], problems)
    else:
        example = '{ label = "...", value = 0.025, source = "..." }'
        problems.add(lines.at(name), f"expected a line in braces, as in {name} = {example}")
    if said is None:
        book.number(name, name, Missing())  # so that naming it is no second fault
        return None
    unit = element.unit if said.element else _unit(said)
    if said.unit not in (None, unit):
        problems.add(said.at("unit"), f"an element is {element.meaning}, so its unit is {unit}")
    usual = 0 if unit is Unit.DOLLARS else _USUAL_PLACES
    figure = book.enter(name, said.label, said.value or Missing(), unit, usual)
    if said.places is not None:  # as on the page; a value never hides a digit that was typed
        places = said.places + 2 * (unit is Unit.PERCENT)
        figure.places = max(places, figure.places) if said.value else places
    figure.written = None if said.value else said.at("formula")
    notes = {"Formula from": figure.written, "Source:": said.source_.strip().rstrip(".")}
    figure.note = " ".join(f"{start} {words}." for start, words in notes.items() if words)
    _warn_of_slips(said, problems)
    for bounds in _bounds(said, element):
        book.hold(replace(bounds, refuses="any"), figure)
    return OwnLine(figure, said)


def _warn_of_slips(said: LineSettings, problems: Problems) -> None:
    if not said.value or (number := said.value.value) is None:
        return
    if not said.source_.strip():
        problems.warn(said.at("source"), 'this value has no source; add source = "..."')
    if said.unit == "percent" and abs(number) > 1 and "%" not in str(said.as_written["value"]):
        cause = f'this is read as {number:%}; write "{number}%" or "{number:%}", as is meant'
        problems.warn(said.at("value"), cause)


def _unit(said: LineSettings) -> Unit:
    if said.unit:
        return Unit(said.unit)
    typed = str(said.as_written.get("value", ""))
    if "%" in typed or "$" in typed:
        return Unit.PERCENT if "%" in typed else Unit.DOLLARS
    large = said.value and said.value.value and abs(said.value.value) >= _LARGE
    return Unit.NUMBER if large else Unit.FACTOR


def _bounds(said: LineSettings, element: Element) -> Iterator[Bounds]:
    if said.element:
        yield element.bounds
    least, most = (each.value if each else None for each in (said.minimum, said.maximum))
    if least is not None:
        yield Bounds(f"at least its minimum of {least:f}", least.__le__)
    if most is not None:
        yield Bounds(f"at most its maximum of {most:f}", most.__ge__)


def _read_formula(book: Ledger, line: OwnLine) -> None:
    figure, text = line.figure, line.settings.formula or ""
    if not figure.written:
        return
    group = figure.id.rpartition(".")[0]
    words = re.findall(r"(?<![\w.])[a-z_]\w*(?![\w.]|\s*\()", text)
    try:
        if text.lower().partition(" (was ")[0] == PLACEHOLDER:
            raise ValueError(VALUE_NEEDED)
        for word in (word for word in words if f"{group}.{word}" in book.figures):
            raise ValueError(f"unknown figure id '{word}'; did you mean '{group}.{word}'?")
        figure.formula = read_formula(book, text, figure.written)
    except ValueError as error:
        book.problems.add(figure.written, str(error))


def _name_exhibits(book: Ledger, groups: Sequence[Group], names: Iterable[str]) -> None:
    def key(name: str) -> str:
        return " ".join(name.casefold().split()).removeprefix("exhibit ")

    taken = {key(name) for name in {"Review", *(each.exhibit for each in book.figures.values())}}
    given: Mapping[Group, str] = {
        group: re.sub(r"(?i)^exhibit ", "", str(group.settings.exhibit).strip())
        for group in groups
        if group.settings
    }
    asked = set(map(key, given.values()))
    free = (name for name in names if key(name) not in taken | asked)
    for group in groups:
        name = given.get(group) or next(free)
        if key(name) in taken and group.settings:
            cause = f"the exhibit name '{name}' is in use; '{next(free)}' is free"
            book.problems.add(group.settings.at("exhibit"), cause)
        taken.add(key(name))
        for line in group.lines:
            line.figure.exhibit = name
