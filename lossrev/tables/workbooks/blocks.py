"""What the reader of each format gives, and the limits that it keeps to."""

from collections.abc import Iterable, Iterator, Sequence
from enum import Enum, auto
from itertools import islice, zip_longest
from typing import Any, NamedTuple, Protocol

from lossrev.figures import InputError, Source, refusal
from lossrev.tables.csv_rows import Line
from lossrev.tables.limits import MOST_CELLS, MOST_UNPACKED_BYTES, too_large

_BLOCK_ROWS = 5_000


class Wanted(Enum):
    TOP = auto()  # only the first rows, most likely
    TABLE = auto()
    AMOUNTS = auto()  # with no zeros added after the point, and as floats where a column allows


class Block(NamedTuple):
    """Some rows, which may be empty, by column from A on. Each is all text or all floats."""

    lines: Sequence[int]
    columns: Sequence[Sequence[Any]]


class Book(Protocol):
    names: list[str]
    hidden: list[str]

    def blocks(self, sheet: str, wanted: Wanted) -> Iterator[Block]: ...


class Room(NamedTuple):
    file: str
    most_unpacked: int

    def check(self, cells: int = 0, size: int = 0) -> None:
        most_cells = MOST_CELLS * self.most_unpacked // MOST_UNPACKED_BYTES
        if cells > most_cells:
            raise too_large(self.file, f"has more than {most_cells:,} cells")
        if size > self.most_unpacked:
            raise too_large(self.file, f"unpacks to more than {self.most_unpacked // 10**6:,} MB")

    def locked(self) -> InputError:
        cause = "this workbook has a password; open it, and save a copy that has none"
        return refusal(Source(self.file), cause)


def in_blocks(lines: Iterable[Line]) -> Iterator[Block]:
    rest = iter(lines)
    while some := list(islice(rest, _BLOCK_ROWS)):
        numbers, rows = zip(*some, strict=True)
        yield Block(numbers, list(zip_longest(*rows, fillvalue="")))
