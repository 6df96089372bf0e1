"""A file's bytes and its text."""

import io
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from lossrev.figures import Source, refusal
from lossrev.tables.limits import MOST_BYTES, too_large
from lossrev.tables.reading import Reading
from lossrev.tables.sniffing import find_encoding

# Each kind of file, by its first bytes. Excel 2 to 4 are still what some old systems write.
OLD_EXCEL = (
    b"\xd0\xcf\x11\xe0",
    b"\t\0\4\0",
    b"\t\2\6\0",
    b"\t\4\6\0",
    b"\t\x08\x08\0",
    b"\t\x08\x10\0",
)
GZIP, PARQUET, _ZIP = b"\x1f\x8b", b"PAR1", b"PK\x03\x04"
START = 2048  # bytes that are enough to tell
_MARKUP = re.compile(
    rb"\W*?(<(\?xml|!doctype|!--|html|head|meta|style|body|div|table)|mime-version:)"
)
_NOT_READ = {
    b"urn:schemas-microsoft-com:office:spreadsheet": "an XML Spreadsheet 2003",
    b"<html": "a web page (HTML)",
    b"<?xml": "XML",
    b"": "a web page (HTML)",
}


def read_bytes(path: Path, file: str) -> bytes:
    """`file` is the name that messages use."""
    try:
        with path.open("rb") as stream:
            return within_limit(stream, file)
    except OSError as error:
        raise refusal(Source(file), f"cannot be read: {error.strerror}") from None


def within_limit(stream: BinaryIO, file: str) -> bytes:
    content = stream.read(MOST_BYTES + 1)
    if len(content) > MOST_BYTES:
        raise too_large(file, f"is larger than {MOST_BYTES // 10**6} MB")
    return content


def is_workbook(start: bytes, file: str) -> bool:
    """By a file's first bytes. Claim systems give other things the name of one."""
    text = start[:START].replace(b"\0", b"").lower()
    if _MARKUP.match(text):
        kind = next(kind for sign, kind in _NOT_READ.items() if sign in text)
        cause = f"this is {kind}, whatever its name; open it in Excel, and save it as xlsx or CSV"
        raise refusal(Source(file), cause)
    return start.startswith((_ZIP, *OLD_EXCEL))


@contextmanager
def gunzipping(file: str) -> Iterator[None]:
    try:
        yield
    except (OSError, EOFError, zlib.error) as error:
        raise refusal(Source(file), f"this gzip file is damaged or cut short ({error})") from None


def gunzipped(content: bytes, file: str) -> bytes:
    import gzip

    with gunzipping(file), gzip.open(io.BytesIO(content)) as stream:
        content = stream.read(MOST_BYTES + 1)
    if len(content) > MOST_BYTES:
        raise too_large(file, f"unpacks to more than {MOST_BYTES // 10**6} MB")
    return content


def text_of(content: bytes, file: str, reading: Reading | None = None) -> str:
    encoding = find_encoding(content, reading.encoding if reading else "")
    try:
        text = content.decode(encoding)
    except UnicodeError as error:
        line = content[: getattr(error, "start", 0)].count(b"\n") + 1
        advice = f", or {reading.advice('encoding', 'NAME')}" if reading else ""
        cause = f"this is not text in {encoding.removesuffix('-sig')}; save it as UTF-8{advice}"
        raise refusal(Source(file, line), cause) from None
    if "\0" in text:
        line = text[: text.index("\0")].count("\n") + 1
        raise refusal(Source(file, line), "this is not text: it has a NUL character")
    return text.lstrip("\ufeff")
