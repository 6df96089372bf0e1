"""Where a value came from, and what is wrong with it."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import NamedTuple

ABOVE_THE_ROWS = -1  # the line of a frame's headings


class FrameName(str):
    """Stands for a file's name where the data is a frame. Its lines are rows, counted from 0."""

    __slots__ = ()


def line_word(file: str) -> str:
    return "row" if isinstance(file, FrameName) else "line"


class Source(NamedTuple):
    """A place in the user's files: a line and its column or key."""

    file: str
    line: int | None = None
    key: str = ""

    @property
    def position(self) -> str:
        """Such as "line 7", for a message that has named the file already."""
        return f"{line_word(self.file)} {self.line}"

    def __str__(self) -> str:
        place = self.file if self.line in (None, ABOVE_THE_ROWS) else f"{self.file} {self.position}"
        return f"{place}, {self.key}" if self.key else place


@dataclass(frozen=True)
class Problem:
    source: Source
    cause: str

    def __str__(self) -> str:
        return f"{self.source}: {self.cause}"


class InputError(Exception):
    """Bad input. `problems` holds everything that was found, each with its place."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__("\n".join(map(str, self.problems)))


class Problems(list[Problem]):
    """Collects problems, so that one run reports them all. A warning does not stop the run."""

    def __init__(self) -> None:
        super().__init__()
        self.warnings: list[Problem] = []
        self.notes: list[Problem] = []  # how a file was read, where nothing is in doubt
        self._suspects: list[Problem] = []

    def note(self, source: Source, remark: str) -> None:
        self.notes.append(Problem(source, remark))

    def warn(self, source: Source, cause: str) -> None:
        self.warnings.append(Problem(source, cause))

    def suspect(self, source: Source, cause: str) -> None:
        """A warning that heads a refusal too, as it would explain the problems that follow."""
        self.warn(source, cause)
        self._suspects.append(Problem(source, cause))

    def add(self, source: Source, cause: str) -> None:
        self.append(Problem(source, cause))

    def raise_any(self) -> None:
        if self:
            raise InputError([*self._suspects, *self])


def refusal(source: Source, cause: str) -> InputError:
    """The error for a single problem that nothing can go on from."""
    return InputError([Problem(source, cause)])


def unknown(what: str, name: str, known: Iterable[str]) -> str:
    """Say that a name is not known, with the nearest one that is."""
    names = list(known)
    cause = f"unknown {what} '{name}'"
    # Among thousands of ids, those that begin alike are searched first: it is much quicker.
    alike = [other for other in names if other[:4] == name[:4]]
    for candidates in (alike, names):
        if nearest := get_close_matches(name, candidates, n=1):
            return f"{cause}; did you mean '{nearest[0]}'?"
    return f"{cause}; expected one of: {', '.join(names)}" if 0 < len(names) <= 12 else cause
