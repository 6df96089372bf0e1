"""The frozen dataclass that holds a calculation's figures."""

from collections.abc import Callable
from dataclasses import MISSING, FrozenInstanceError, dataclass, fields
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, eq_default=False)
def record(cls: type[T]) -> type[T]:
    """As `dataclass(frozen=True, eq=False)`, in a tenth of the time.

    That compiles several methods for each class, and a run defines over a hundred of them.
    """
    cls.__doc__ = cls.__doc__ or cls.__name__  # or dataclass works one out from the signature
    made: Any = dataclass(cls, init=False, eq=False, repr=False, match_args=False)
    made.__init__, made.__setattr__, made.__repr__ = _init(made), _set_once, _fields
    return cls


def _init(cls: Any) -> Callable[..., None]:
    every = {each.name: each for each in fields(cls)}
    names = tuple(every)

    def default(name: str) -> object:
        value, factory = every[name].default, every[name].default_factory
        if value is MISSING and factory is MISSING:
            raise TypeError(f"{cls.__name__} needs {name}")
        return value if factory is MISSING else factory()

    def init(self: object, /, *given: object, **named: object) -> None:
        if not given and tuple(named) == names:
            self.__dict__.update(named)
            return
        values = dict(zip(every, given, strict=False), **named)
        if len(values) < len(given) + len(named) or not named.keys() <= every.keys():
            raise TypeError(f"{cls.__name__} takes each of {', '.join(every)} once, and no more")
        for name in every:
            self.__dict__[name] = values[name] if name in values else default(name)

    return init


def _set_once(self: object, name: str, value: object) -> None:
    if name in self.__dict__:
        raise FrozenInstanceError(f"cannot assign to field '{name}'")
    self.__dict__[name] = value


def _fields(self: object) -> str:
    values = ", ".join(f"{name}={value!r}" for name, value in self.__dict__.items())
    return f"{type(self).__name__}({values})"
