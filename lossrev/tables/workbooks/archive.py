"""The zip file that an xlsx or ods workbook is."""

import io
import zipfile
from typing import IO
from xml.etree.ElementTree import Element, fromstring

from lossrev.tables.limits import check_packing, too_large
from lossrev.tables.workbooks.blocks import Room

_MOST_TAGS = 2_000_000  # in a part that only describes the sheets


class Archive:
    """Parts are named in any case, with either slash. None unpacks to more than it declares."""

    def __init__(self, content: bytes, room: Room) -> None:
        self._file = room.file
        self._zip = zipfile.ZipFile(io.BytesIO(content))
        self._parts = {_key(part.filename): part for part in self._zip.infolist()}
        size = sum(part.file_size for part in self._zip.infolist())
        room.check(size=size)
        check_packing(room.file, len(content), size)
        if {p.compress_type for p in self._parts.values()} - {
            zipfile.ZIP_STORED,
            zipfile.ZIP_DEFLATED,
        }:
            raise ValueError("packed as no workbook is, and with no bound on its size")

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._parts

    def open(self, part: str) -> IO[bytes]:
        return self._zip.open(self._parts[_key(part)])

    def read(self, part: str) -> bytes:
        with self.open(part) as stream:
            return stream.read(self._parts[_key(part)].file_size + 1)

    def xml(self, part: str) -> Element:
        content = self.read(part)
        if content.count(b"<") > _MOST_TAGS:
            raise too_large(self._file, f"has more than {_MOST_TAGS:,} styles or names")
        return fromstring(content)


def _key(part: str) -> str:
    return part.replace("\\", "/").lstrip("/").lower()
