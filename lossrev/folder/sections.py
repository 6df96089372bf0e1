"""Checking a TOML file against a pydantic model, with problems in the user's terms."""

import re
from collections.abc import Callable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, ClassVar, Self, TypeAlias, TypeVar, get_args, get_origin

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    GetPydanticSchema,
    SkipValidation,
    ValidationError,
    ValidationInfo,
    model_validator,
)
from pydantic_core import core_schema

from lossrev.figures import Given, Problem, Problems, Source, to_serial, unknown
from lossrev.folder.declaring import Input
from lossrev.folder.toml import Placed, PlacedList, PlacedTable
from lossrev.tables.spellings import in_range, parse_date, parse_number

SOURCE = "source"
_NEEDED = "this key is needed, but is missing"
_TOLD = "a problem that is told already"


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


def _day(value: Any, _: ValidationInfo) -> Given:
    if not isinstance(value, Placed) or not isinstance(value, str | date):
        raise ValueError(f"expected a date such as 2008-10-01, found {value}")
    day = parse_date(value) if isinstance(value, str) else value
    return Given(to_serial(day), value.source)


def _name(value: str) -> str:
    if not re.fullmatch(r"[a-z0-9_]+", value):
        raise ValueError(f"'{value}' goes into figure ids: use only a-z, 0-9 and _")
    return value


def is_name(name: str, place: Source, problems: Problems) -> bool:
    """For a name that no model holds. A bad one is reported."""
    try:
        return bool(_name(name))
    except ValueError as error:
        problems.add(place, str(error))
        return False


def _read_by(read: Callable[[Any, ValidationInfo], Given]) -> GetPydanticSchema:
    """As PlainValidator, which would also look into the fields of a Given."""
    return GetPydanticSchema(lambda *_: core_schema.with_info_plain_validator_function(read))


Number = Annotated[Given, _read_by(_number)]
Day = Annotated[Given, _read_by(_day)]
Name = Annotated[str, AfterValidator(_name)]
NOT_EMPTY = Field(min_length=1)  # for Annotated[list[...], NOT_EMPTY]


class Section(BaseModel):
    """A TOML table. An unknown key is reported, and the rest is still read.

    A key's annotation is its type, and its declaration stands where its default would.
    """

    model_config = ConfigDict(frozen=True, arbitrary_types_allowed=True, defer_build=True)

    declared: ClassVar[Mapping[str, Input]] = {}
    as_written: SkipValidation[PlacedTable]

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        own = {key: each.named(key) for key, each in vars(cls).items() if isinstance(each, Input)}
        for key, each in own.items():
            setattr(cls, key, _field(each, cls.__annotations__[key]))
        inherited = [getattr(base, "declared", {}) for base in cls.__bases__]
        cls.declared = {key: each for keys in (*inherited, own) for key, each in keys.items()}

    def model_post_init(self, _: Any, /) -> None:
        for key, declared in self.declared.items():
            if declared.unit:
                self.__dict__[key] = _with_declaration(self.__dict__[key], declared)

    @model_validator(mode="before")
    @classmethod
    def _keep_place(cls, table: Any, info: ValidationInfo) -> Any:
        if not isinstance(table, PlacedTable):
            return table
        known = [f.alias or name for name, f in cls.model_fields.items() if name != "as_written"]
        known += [SOURCE] * issubclass(cls, Stating)
        for key in table:
            if key not in known:
                _problems(info).add(table.at(key), unknown("key", key, known))
        for key, declared in cls._lacking(table):
            instead = f", unless `{declared.unless[0]}` is stated"
            _problems(info).add(table.at(key), f"{_NEEDED}: {declared.in_short}{instead}")
        idle = [
            key for key in table if key in cls.declared and _stands_in(cls.declared[key], table)
        ]
        for key in idle:
            stated = _stands_in(cls.declared[key], table)
            _problems(info).warn(table.at(key), f"this is unused, since `{stated}` is stated")
        return {**{key: table[key] for key in table if key not in idle}, "as_written": table}

    @model_validator(mode="after")
    def _refuse_if_lacking(self) -> Self:
        if any(self._lacking(self.as_written)):
            raise ValueError(_TOLD)
        return self

    @classmethod
    def _lacking(cls, table: PlacedTable) -> Iterator[tuple[str, Input]]:
        for key, each in cls.declared.items():
            if each.unless and not (each.optional or key in table or _stands_in(each, table)):
                yield key, each

    @property
    def source(self) -> Source:
        return self.as_written.source

    def at(self, key: str) -> Source:
        return self.as_written.at(key)

    def ask_for(self, key: str, problems: Problems, unless: str = "") -> None:
        """Report an optional key that is missing, where other settings make it needed."""
        instead = f", unless {unless}" if unless else ""
        problems.add(self.at(key), f"{_NEEDED}: {self.declared[key].in_short}{instead}")


class Stating(Section):
    """Its key `source` says where its stated values come from, and those of tables within it."""

    def model_post_init(self, _: Any, /) -> None:
        super().model_post_init(_)
        if cited := self.cited:
            _cite(self, cited)

    @property
    def cited(self) -> str:
        return " ".join(str(self.as_written.get(SOURCE, "")).split())


def _cite(value: Any, cited: str) -> Any:
    if isinstance(value, Given):
        return value._replace(cited=value.cited or cited)
    if isinstance(value, Section):
        value.__dict__.update({key: _cite(value.__dict__[key], cited) for key in value.declared})
    elif isinstance(value, dict):
        return {key: _cite(each, cited) for key, each in value.items()}
    elif isinstance(value, list):
        return [_cite(each, cited) for each in value]
    return value


def _stands_in(declared: Input, table: PlacedTable) -> str:
    """The stated key that makes this one needless, if there is one."""
    return next((key for key in declared.unless if key in table), "")


def _field(declared: Input, annotation: Any) -> Any:
    """An optional list or table is empty without its key, and any other key is None."""
    if not declared.optional:
        # A topic reads such a key only where it derives its result, and then the key is there.
        return Field(default=None) if declared.unless else Field()
    if get_origin(annotation) is Annotated:
        annotation = get_args(annotation)[0]
    if declared.default is None and get_origin(annotation) in (list, dict):
        return Field(default_factory=get_origin(annotation))
    return Field(default=declared.default)


def _with_declaration(value: Any, declared: Input) -> Any:
    if isinstance(value, Given):
        return value._replace(declared=declared)
    if isinstance(value, dict):
        return {key: _with_declaration(each, declared) for key, each in value.items()}
    if isinstance(value, list):
        return [_with_declaration(each, declared) for each in value]
    return value


Place: TypeAlias = tuple[str | int, ...]  # the keys that lead to a value, from the top


def declared_keys(value: Any, place: Place = ()) -> Iterator[tuple[Place, Input, Any]]:
    """Every declared key of a section and of those within it, with its value."""
    if isinstance(value, Section):
        for key, declared in value.declared.items():
            yield (*place, key), declared, getattr(value, key)
            yield from declared_keys(getattr(value, key), (*place, key))
    elif isinstance(value, dict | list):
        for at, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from declared_keys(each, (*place, at))


def section_in(annotation: Any) -> type[Section] | None:
    """The section that a key holds, be it one, a list of them or a table of them."""
    if get_origin(annotation) is None:
        is_section = isinstance(annotation, type) and issubclass(annotation, Section)
        return annotation if is_section else None
    return next(filter(None, map(section_in, get_args(annotation))), None)


S = TypeVar("S", bound=Section)


def validate(model: type[S], table: Any, problems: Problems) -> S | None:
    """The table as the model, or None with its problems reported."""
    before = len(problems)
    try:
        return model.model_validate(table, context=problems)
    except ValidationError as errors:
        for error in errors.errors():
            if (cause := _cause(error, _declared(model, error["loc"]))) != _TOLD:
                problems.add(_find(table, error["loc"]), cause)
        return None
    finally:
        problems[before:] = [_if_misplaced(each, model) for each in problems[before:]]


def _if_misplaced(problem: Problem, model: type[Section]) -> Problem:
    """TOML gives a key to the last [table] above it."""
    table, _, key = problem.source.key.rpartition(".")
    if table and key in model.declared and problem.cause.startswith("unknown key"):
        cause = f"unknown key '{key}' here; it belongs at the top of the file, above any [table]"
        return Problem(problem.source, cause)
    return problem


def _find(table: Any, location: tuple[str | int, ...]) -> Source:
    source: Source = table.source
    for step in location:
        if isinstance(table, PlacedTable) and step != "[key]":
            source, table = table.at(str(step)), table.get(str(step))
        elif isinstance(table, PlacedList) and isinstance(step, int):
            table = table[step]
            source = getattr(table, "source", source)
    return source


def _declared(model: type[Section] | None, location: Place) -> Input | None:
    declared = None
    for step in location:
        if model and isinstance(step, str) and step in model.declared:
            declared, model = model.declared[step], section_in(model.model_fields[step].annotation)
    return declared


def _cause(error: Any, declared: Input | None) -> str:
    if error["type"] == "missing":
        return _NEEDED + (f": {declared.in_short}" if declared else "")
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
