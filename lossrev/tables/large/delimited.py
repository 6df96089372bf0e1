"""A CSV file of any length, read a piece at a time.

polars reads each piece that it can. Python's csv module reads the first, where the header is, and
any other that is ragged or has line breaks inside its cells.
"""

import io
import re
from collections import Counter
from collections.abc import Iterator
from typing import BinaryIO

import polars as pl

from lossrev.figures import Problems, Source, refusal
from lossrev.tables.csv_rows import INVISIBLE, CsvRows, Line
from lossrev.tables.large.sheets import Batch, Sheet, Types, frame_of, numbered
from lossrev.tables.limits import MOST_COLUMNS, too_large
from lossrev.tables.reading import Reading
from lossrev.tables.sniffing import IsHeading, find_delimiter, find_encoding
from lossrev.tables.stacked import find_top

FIRST_PIECE = 2**17
PIECE = 2**23
_LONGEST_LINE = 2**24
_MOST_RAGGED = 25
_LATE_QUOTE = re.compile(rb'(^|[,;|\t\n]) +"')  # polars would keep it as part of the cell


def delimited_sheet(stream: BinaryIO, name: str, is_heading: IsHeading, reading: Reading) -> Sheet:
    size = stream.seek(0, io.SEEK_END)
    pieces = _pieces(stream, name, reading)
    start = next(pieces, b"").decode()
    delimiter = find_delimiter(start, is_heading)
    rows = CsvRows(name, delimiter)
    lines = list(rows.of(start))
    if not lines:
        rows.finish()
        raise refusal(Source(name), "the file is empty")
    top = find_top([cells for _, cells in lines], is_heading)
    above, header_rows = lines[: top.first], lines[top.first : top.last + 1]
    header_line, header, lines = lines[top.last][0], top.headings, lines[top.last + 1 :]
    if len(header) > MOST_COLUMNS:
        raise too_large(name, f"has more than {MOST_COLUMNS:,} columns")
    widths = Counter(len(cells) for _, cells in lines)
    usual_width = max(widths, key=widths.__getitem__, default=0)

    def checked(lines: list[Line]) -> pl.DataFrame:
        """An unquoted comma in a number moves every later cell, even if only onto an empty one."""
        problems = Problems()
        for line, cells in lines:
            shifted = delimiter == "," and len(cells) > max(len(header), usual_width)
            if (any(cells[len(header) :]) or shifted) and len(problems) < _MOST_RAGGED:
                cause = f"{len(cells)} cells under {len(header)} headings"
                problems.add(Source(name, line), f"{cause}; quote a cell that holds '{delimiter}'")
        problems.raise_any()
        return frame_of(lines, len(header))

    def batches(types: Types) -> Iterator[Batch]:
        yield checked(lines), 0
        for piece in pieces:
            frame = None if rows.unfinished else _scan(piece, delimiter, len(header), types)
            if frame is None:
                frame = checked(list(rows.of(piece.decode())))
            else:
                frame = numbered(frame, rows.lines_read + 1)
                rows.lines_read += len(frame)
            yield frame, stream.tell() / size
        rows.finish()

    headings = [cell.strip() for cell in header]
    return Sheet(name, headings, header_line, batches, delimiter, above, header_rows)


def _pieces(stream: BinaryIO, name: str, reading: Reading) -> Iterator[bytes]:
    """Whole lines, in UTF-8."""
    stream.seek(0)
    start = stream.read(FIRST_PIECE)
    encoding = find_encoding(start, reading.encoding)
    stream.seek(0)
    size = FIRST_PIECE
    if (
        encoding in ("utf-8", "utf-8-sig", "cp1252")
        and start.count(b"\n") >= start.count(b"\r") - 1
    ):
        while piece := _whole_lines(stream, size, name):
            if not piece.isascii():
                piece = piece.decode(find_encoding(piece, reading.encoding), "replace").encode()
            yield _visible(piece)
            size = PIECE
    else:
        text = io.TextIOWrapper(stream, encoding, "replace")
        try:
            while lines := text.read(size) + text.readline(_LONGEST_LINE):
                yield _visible(lines.encode(errors="replace"))
                size = PIECE
        except UnicodeError as error:
            raise refusal(Source(name), f"not readable as {encoding}: {error}") from None
        finally:
            if not stream.closed:
                text.detach()


def _visible(piece: bytes) -> bytes:
    for invisible in map(str.encode, INVISIBLE):
        if invisible[:1] in piece:  # one byte is much the quicker to look for
            piece = piece.replace(invisible, b"")
    return piece


def _whole_lines(stream: BinaryIO, size: int, name: str) -> bytes:
    """The piece's end is found first, so that its bytes are copied only once."""
    start = stream.tell()
    stream.seek(start + size)
    rest = stream.readline(_LONGEST_LINE)
    if len(rest) == _LONGEST_LINE:
        raise refusal(Source(name), f"not readable as CSV: a line is over {len(rest):,} bytes")
    stream.seek(start)
    return stream.read(size + len(rest))


def _scan(piece: bytes, delimiter: str, width: int, types: Types) -> pl.DataFrame | None:
    """One row for each line, or None. Every column is parsed, or polars misses extra cells."""
    quoted = b'"' in piece
    if quoted and (piece.count(b'"') % 2 or (b' "' in piece and _LATE_QUOTE.search(piece))):
        return None
    has_exponent = b"+" in piece and b"E+" in piece  # polars would take 1.23E+06 as it is
    for hoped in ({},) if has_exponent else (types, {}):
        schema = {str(at): hoped.get(at, pl.String()) for at in range(width)}
        try:
            frame = pl.read_csv(piece, has_header=False, separator=delimiter, schema=schema)
        except pl.exceptions.PolarsError:
            continue
        if not quoted or len(frame) == piece.count(b"\n") + (not piece.endswith(b"\n")):
            return frame
        break
    return None
