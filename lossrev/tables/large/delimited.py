"""A CSV file of any length, read a piece at a time.

polars reads each piece that it can. Python's csv module reads the first, where the header is, and
any other that is ragged or has line breaks inside its cells.
"""

import gzip
import io
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, BinaryIO, cast

import polars as pl

from lossrev.figures import Problems, Source, refusal
from lossrev.tables.cell_range import CellRange
from lossrev.tables.csv_rows import INVISIBLE, CsvRows, Line
from lossrev.tables.files import GZIP, PARQUET, START, gunzipping, is_workbook
from lossrev.tables.large.sheets import Batch, Sheet, Types, frame_of, nothing_in, numbered, within
from lossrev.tables.limits import MOST_COLUMNS, check_packing, too_large
from lossrev.tables.reading import Reading
from lossrev.tables.sniffing import HEADER_WITHIN, IsHeading, find_delimiter, find_encoding
from lossrev.tables.stacked import find_top

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

MOST_BYTES = 50 * 10**9
FIRST_PIECE = 2**17
PIECE = 2**23
_LONGEST_LINE = 2**24
_MOST_RAGGED = 25


def delimited_sheet(stream: BinaryIO, name: str, is_heading: IsHeading, reading: Reading) -> Sheet:
    size = stream.seek(0, io.SEEK_END)
    pieces, cells = _pieces(stream, name, reading), reading.cells
    start = next(pieces, b"").decode()
    delimiter = find_delimiter(start, is_heading)
    rows = CsvRows(name, delimiter)
    whole = list(rows.of(start))
    while (
        reading.range
        and rows.lines_read < cells.first_line + HEADER_WITHIN
        and (piece := next(pieces, b""))
    ):
        whole = [each for each in (*whole, *rows.of(piece.decode())) if each[0] >= cells.first_line]
    lines = list(cells.of(whole))
    if not lines:
        rows.finish()
        raise refusal(Source(name), nothing_in(reading))
    top = find_top([row for _, row in lines], is_heading)
    above, header_rows = lines[: top.first], lines[top.first : top.last + 1]
    header_line, header = lines[top.last][0], top.headings
    lines = [each for each in whole if header_line < each[0] <= cells.last_line]
    if len(header) > MOST_COLUMNS:
        raise too_large(name, f"has more than {MOST_COLUMNS:,} columns")
    widths = Counter(len(row) for _, row in lines)
    usual_width = max(widths, key=widths.__getitem__, default=0)
    width = len(header)
    if cells.last_column != CellRange().last_column:  # there may be more beside the range
        width = max(width, usual_width, len(dict(whole)[header_line]))

    def checked(lines: Iterable[Line]) -> pl.DataFrame:
        """An unquoted comma in a number moves every later cell, even if only onto an empty one."""
        problems, lines = Problems(), [each for each in lines if each[0] <= cells.last_line]
        for line, row in lines:
            shifted = delimiter == "," and len(row) > max(width, usual_width)
            if (any(row[width:]) or shifted) and len(problems) < _MOST_RAGGED:
                cause = f"{len(row)} cells under {width} headings"
                problems.add(Source(name, line), f"{cause}; quote a cell that holds '{delimiter}'")
        problems.raise_any()
        return frame_of(lines, width)

    def batches(types: Types) -> Iterator[Batch]:
        yield within(checked(lines), cells, len(header)), 0
        last_line = rows.lines_read
        while last_line < cells.last_line and (piece := next(pieces, b"")):
            frame = None if rows.unfinished else _scan(piece, delimiter, width, types)
            if frame is None:
                frame = checked(rows.of(piece.decode()))
            else:
                frame = numbered(frame, rows.lines_read + 1)
                rows.lines_read += len(frame)
            last_line = rows.lines_read
            yield within(frame, cells, len(header)), stream.tell() / size
        if last_line < cells.last_line:
            rows.finish()

    headings = [cell.strip() for cell in header]
    return Sheet(name, headings, header_line, batches, delimiter, above, header_rows)


def _pieces(stream: BinaryIO, name: str, reading: Reading) -> Iterator[bytes]:
    """Whole lines, in UTF-8."""
    stream.seek(0)
    is_packed = stream.read(len(GZIP)) == GZIP
    stream.seek(0)
    if not is_packed:
        yield from _text_pieces(stream, name, reading)
        return
    with gunzipping(name), gzip.open(stream) as unpacked:
        if (start := unpacked.read(START)).startswith(PARQUET) or is_workbook(start, name):
            raise refusal(Source(name), "only text is read from a gzip file; unpack this one")
        for piece in _text_pieces(cast(BinaryIO, unpacked), name, reading):
            check_packing(name, stream.tell(), unpacked.tell())
            if unpacked.tell() > MOST_BYTES:
                raise too_large(name, f"unpacks to more than {MOST_BYTES // 10**9} GB")
            yield piece


def _text_pieces(stream: BinaryIO, name: str, reading: Reading) -> Iterator[bytes]:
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
    start, is_packed = stream.tell(), isinstance(stream, gzip.GzipFile)  # which cannot go back
    most = stream.read(size) if is_packed else b""
    if not is_packed:
        stream.seek(start + size)
    rest = stream.readline(_LONGEST_LINE)
    if len(rest) == _LONGEST_LINE:
        raise refusal(Source(name), f"not readable as CSV: a line is over {len(rest):,} bytes")
    if is_packed:
        return most + rest
    stream.seek(start)
    return stream.read(size + len(rest))


def _scan(piece: bytes, delimiter: str, width: int, types: Types) -> pl.DataFrame | None:
    """One row for each line, or None. Every column is parsed, or polars misses extra cells."""
    if not piece.endswith(b"\n"):
        piece += b"\n"  # or polars would not count the last line's cells
    quoted = b'"' in piece
    has_stray_return = b"\r" in piece and (_beside(piece, b"\r")[1] != ord("\n")).any()
    if has_stray_return or (quoted and _has_stray_quote(piece, delimiter)):
        return None
    for hoped in ({},) if b"E" in piece and _has_exponent(piece) else (types, {}):
        schema = {str(at): hoped.get(at, pl.String()) for at in range(width)}
        try:
            frame = pl.read_csv(piece, has_header=False, separator=delimiter, schema=schema)
        except pl.exceptions.PolarsError:
            continue
        if quoted and len(frame) != piece.count(b"\n"):
            break
        if all(math.isfinite(column.sum()) for column in frame if column.dtype == pl.Float64):
            return frame
    return None


def _has_stray_quote(piece: bytes, delimiter: str) -> bool:
    """polars would make 123 of "1"2"3"."""
    before, after = _beside(piece, b'"')
    outside = before[::2].tobytes() + after[1::2].tobytes()
    return bool(len(before) % 2 or outside.translate(None, f'{delimiter}"\r\n'.encode()))


def _has_exponent(piece: bytes) -> bool:
    """Such as 1.23E+06 or 1.23E6, which polars would take as it is."""
    before, after = _beside(piece, b"E")
    return bool(re.search(rb"[-+\d]", after[before - ord("0") < 10].tobytes()))


def _beside(piece: bytes, byte: bytes) -> "tuple[NDArray[np.uint8], NDArray[np.uint8]]":
    """The bytes before and after each such one, in a piece that ends its last line."""
    import numpy as np  # slow to import, and a workbook does not need it

    codes = np.frombuffer(piece, np.uint8)
    at = np.flatnonzero(codes == ord(byte))
    return codes[at - 1], codes[at + 1]
