"""A file's bytes and its text."""

from pathlib import Path
from typing import BinaryIO

from lossrev.figures import Source, refusal
from lossrev.tables.limits import MOST_BYTES, too_large
from lossrev.tables.reading import Reading
from lossrev.tables.sniffing import find_encoding

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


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
    """By a file's first bytes."""
    if start.startswith(_OLD_EXCEL):
        cause = "this is an old .xls workbook, or has a password; save it as plain xlsx or CSV"
        raise refusal(Source(file), cause)
    return start.startswith(_ZIP)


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
