"""CSV text as rows that know their lines, with no row lost to a stray quotation mark."""

import csv
import gc
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeAlias

from lossrev.figures import Source, refusal

Line: TypeAlias = tuple[int, list[str]]  # its number, and its cells

# Joining two files leaves a byte-order mark between them, and old systems end one with Ctrl-Z.
INVISIBLE = "\ufeff\u200b\x1a"

_NUMBER_OR_DATE = re.compile(r"[-$( ]*\d[-\d.,/)% ]*")


@contextmanager
def without_collection() -> Iterator[None]:
    """Rows hold no cycles, and looking for them takes a third of the time to read a large table."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


class CsvRows:
    """Takes a file whole or in pieces. A quoted cell may go on into the next piece."""

    def __init__(self, file: str, delimiter: str) -> None:
        self._file, self._delimiter = file, delimiter
        self.lines_read = 0
        self.unfinished = ""

    def of(self, text: str) -> Iterator[Line]:
        """The rows that are not empty."""
        if '" ' in text:
            text = re.sub(rf'" +(?=[{self._delimiter}\r\n]|\Z)', '"', text)
        lines = io.StringIO(self.unfinished + text, newline="").readlines()
        reader = csv.reader(lines, delimiter=self._delimiter, skipinitialspace=True, strict=True)
        first, done = self.lines_read + 1, 0
        try:
            for cells in reader:
                if reader.line_num > done + 1 and self._holds_rows(cells):
                    cause = "a quotation mark here takes the next rows into one cell; remove it"
                    raise refusal(Source(self._file, first + done), cause)
                if any(cells):
                    yield first + done, cells
                done = reader.line_num
        except csv.Error as error:
            if "unexpected end" not in str(error):
                cause = f"not readable as CSV: a quotation mark is out of place ({error})"
                raise refusal(Source(self._file, first + done), cause) from None
        self.unfinished = "".join(lines[done:])
        self.lines_read += done

    def finish(self) -> None:
        if self.unfinished:
            source = Source(self._file, self.lines_read + 1)
            raise refusal(source, "a quotation mark is never closed")

    def _holds_rows(self, cells: list[str]) -> bool:
        """Two stray quotation marks, such as ditto marks, make one cell of the rows between."""
        inside = (line.split(self._delimiter) for cell in cells for line in cell.splitlines()[1:])
        return any(
            len(parts) >= max(len(cells), 2) and any(map(_NUMBER_OR_DATE.fullmatch, parts))
            for parts in inside
        )
