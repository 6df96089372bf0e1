"""Checking a TOML file against a pydantic model, with problems in the user's terms."""

import re
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    PlainValidator,
    SkipValidation,
    ValidationError,
    ValidationInfo,
    model_validator,
)

from lossrev.figures import Given, Problems, Source, to_serial, unknown
from lossrev.inputs.spellings import in_range, parse_date, parse_number
from lossrev.inputs.toml import Placed, PlacedList, PlacedTable


def _problems(info: ValidationInfo) -> Problems:
    assert isinstance(info.context, Problems)
    return info.context


def _number(value: Any, info: ValidationInfo) -> Given:
    if not isinstance(value, Placed) or not isinstance(value, str | int | Decimal):
        raise ValueError(f"expected a number, found {value}")
    try:
        number = parse_number(value) if isinstance(value, str) else in_range(Decimal(value))
    except ValueError as error:
        _problems(info).add(value.source, str(error))
        return Given(None, value.source)
    return Given(number, value.source)


class GivenDay(Given):
    """A date, which may shape a calculation without being a figure."""


def _day(value: Any) -> Given:
    if not isinstance(value, Placed) or not isinstance(value, str | date):
        raise ValueError(f"expected a date such as 2008-10-01, found {value}")
    day = parse_date(value) if isinstance(value, str) else value
    return GivenDay(to_serial(day), value.source)


def _name(value: str) -> str:
    if not re.fullmatch(r"[a-z0-9_]+", value):
        raise ValueError(f"'{value}' goes into figure ids: use only a-z, 0-9 and _")
    return value


Number = Annotated[Given, PlainValidator(_number)]
Day = Annotated[Given, PlainValidator(_day)]
Name = Annotated[str, AfterValidator(_name)]


class Section(BaseModel):
    """A TOML table. An unknown key is reported, and the rest is still read."""

    model_config = ConfigDict(frozen=True, arbitrary_types_allowed=True, defer_build=True)

    as_written: SkipValidation[PlacedTable]

    @model_validator(mode="before")
    @classmethod
    def _keep_place(cls, table: Any, info: ValidationInfo) -> Any:
        if not isinstance(table, PlacedTable):
            return table
        known = [name for name in cls.model_fields if name != "as_written"]
        for key in table:
            if key not in known:
                _problems(info).add(table.at(key), unknown("key", key, known))
        return {**table, "as_written": table}

    @property
    def source(self) -> Source:
        return self.as_written.source

    def at(self, key: str) -> Source:
        return self.as_written.at(key)


S = TypeVar("S", bound=Section)


def validate(model: type[S], table: Any, problems: Problems) -> S | None:
    """The table as the model, or None with its problems reported."""
    try:
        return model.model_validate(table, context=problems)
    except ValidationError as errors:
        for error in errors.errors():
            problems.add(_find(table, error["loc"]), _cause(error))
        return None


def _find(table: Any, location: tuple[str | int, ...]) -> Source:
    source: Source = table.source
    for step in location:
        if isinstance(table, PlacedTable) and step != "[key]":
            source, table = table.at(str(step)), table.get(str(step))
        elif isinstance(table, PlacedList) and isinstance(step, int):
            table = table[step]
            source = getattr(table, "source", source)
    return source


def _cause(error: Any) -> str:
    if error["type"] == "missing":
        return "this key is needed, but is missing"
    if error["type"] == "value_error":
        return str(error["ctx"]["error"])
    if error["type"] == "literal_error":
        options = re.findall(r"'([^']*)'", error["ctx"]["expected"])
        return unknown("choice", str(error["input"]), options)
    if error["type"] in ("model_type", "dict_type"):
        return "expected a table of keys"
    if error["type"] == "too_short":
        return "at least one entry is needed"
    return str(error["msg"]).replace("Input should", "should").replace("a valid ", "a ")
