"""An xlsx workbook's parts, and its sheets as calamine reads them.

calamine is given a piece of a sheet at a time, in a workbook made for it. So it need not find any
part, and never holds the whole rectangle out to a stray cell in a far corner.
"""

import io
import posixpath
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import chain
from urllib.parse import unquote

from python_calamine import CalamineSheet, CalamineWorkbook

from lossrev.figures import Source, refusal
from lossrev.tables.csv_rows import without_collection
from lossrev.tables.workbooks.archive import Archive
from lossrev.tables.workbooks.blocks import Block, Room, Wanted
from lossrev.tables.workbooks.formats import DAYS_TO_1904, Format, format_of
from lossrev.tables.workbooks.marks import Marks
from lossrev.tables.workbooks.pieces import SheetXml

PIECE = 2**22
_TOP = 2**16
_TRUE = ("1", "true")
_KINDS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


class Xlsx:
    def __init__(self, archive: Archive, room: Room) -> None:
        self._archive, self._room = archive, room
        main = self._links("").get("officeDocument", "xl/workbook.xml")
        if main.lower().endswith(".bin"):
            cause = "this is a binary workbook (.xlsb), which is not read; save it as xlsx"
            raise refusal(Source(room.file), cause)
        if main not in archive or main.startswith(("word/", "ppt/")):
            cause = "this is a zip archive or a document, not a workbook; take the table out of it"
            raise refusal(Source(room.file), cause)
        book, self._parts = archive.xml(main), self._links(main)
        for kind in ("styles", "sharedStrings"):
            self._parts.setdefault(kind, posixpath.join(posixpath.dirname(main), f"{kind}.xml"))
        sheets = book.findall("{*}sheets/{*}sheet")
        self.names = [sheet.attrib["name"] for sheet in sheets]
        self.hidden = [s.attrib["name"] for s in sheets if s.get("state", "visible") != "visible"]
        self._links_of = {
            sheet.attrib["name"]: f"worksheet {link}"
            for sheet in sheets
            for key, link in sheet.items()
            if key.endswith("}id") and f"worksheet {link}" in self._parts
        }
        from_1904 = any(p.get("date1904") in _TRUE for p in book.findall("{*}workbookPr"))
        self._first_day = DAYS_TO_1904 * from_1904
        self._stale = any(p.get("fullCalcOnLoad") in _TRUE for p in book.findall("{*}calcPr"))

    def _links(self, part: str) -> dict[str, str]:
        """The parts that this one names: each by its kind, and by its kind and id."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        found = {}
        for link in self._archive.xml(listing) if part or listing in self._archive else ():
            target = link.get("Target", "").replace("\\", "/")
            path = posixpath.normpath(posixpath.join("/", folder, target)).lstrip("/")
            kind = posixpath.basename(link.get("Type", ""))
            path = path if path in self._archive else unquote(path)
            found[kind] = found[f"{kind} {link.get('Id')}"] = path
        return found

    @cached_property
    def _formats(self) -> list[Format]:
        if self._parts["styles"] not in self._archive:
            return []
        styles = self._archive.xml(self._parts["styles"])
        codes = {
            int(own.attrib["numFmtId"]): own.get("formatCode")
            for own in styles.findall("{*}numFmts/{*}numFmt")
        }
        numbers = (int(style.get("numFmtId") or 0) for style in styles.findall("{*}cellXfs/{*}xf"))
        return [format_of(number, codes.get(number)) for number in numbers]

    @cached_property
    def _strings(self) -> tuple[bytes, int]:
        """The shared texts, and a length that none exceeds."""
        part = self._parts["sharedStrings"]
        strings = self._archive.read(part) if part in self._archive else b""
        self._room.check(cells=strings.count(b"si>") // 2 + strings.count(b"/>"))
        return strings, max(map(len, strings.split(b"si>")))

    def blocks(self, sheet: str, wanted: Wanted) -> Iterator[Block]:
        if sheet not in self._links_of:  # a chart, or macros
            return
        formats = [f._replace(places=0) if wanted is Wanted.AMOUNTS else f for f in self._formats]
        marks = Marks(formats, self._first_day, self._stale)
        strings, longest = self._strings
        size = max(PIECE, 4 * len(strings))  # they are read again with each piece
        with self._archive.open(self._parts[self._links_of[sheet]]) as stream:
            xml = SheetXml(stream, self._room, longest)
            marked = (
                [xml.as_a_sheet(marks.written_in(rows, usual)) for rows in pieces]
                for pieces, usual in xml.pieces(size if wanted is Wanted.TABLE else _TOP, size)
            )
            loaded: Iterator[Iterable[CalamineSheet]] = (
                _read(sheets, strings) for sheets in marked
            )
            if wanted is Wanted.AMOUNTS:
                loaded = _meanwhile(marked, strings)
            for cells in chain.from_iterable(loaded):
                if cells.start:
                    yield _block(cells, *cells.start, marks, wanted is Wanted.AMOUNTS)


@without_collection()
def _block(cells: CalamineSheet, top: int, left: int, marks: Marks, as_numbers: bool) -> Block:
    lines = range(top + 1, top + 1 + cells.height)
    columns = [[""] * len(lines) for _ in range(left)]
    columns += [marks.cells(each, as_numbers) for each in zip(*cells.to_python(), strict=True)]
    return Block(lines, marks.with_arrays(lines, columns))


def _meanwhile(marked: Iterator[list[bytes]], strings: bytes) -> Iterator[Iterable[CalamineSheet]]:
    """calamine reads one piece while Python is at the last and the next."""
    from concurrent.futures import Future, ThreadPoolExecutor

    with ThreadPoolExecutor(1) as reader:
        coming: Future[list[CalamineSheet]] = reader.submit(list)
        for sheets in marked:
            last, coming = coming, reader.submit(partial(list, _read(sheets, strings)))
            yield last.result()
        yield coming.result()


def _read(sheets: Sequence[bytes], strings: bytes) -> Iterator[CalamineSheet]:
    def links(kind: str, *targets: str) -> str:
        each = (f'<Relationship Id="{t}" Type="{_KINDS}/{kind}" Target="{t}"/>' for t in targets)
        return f"<Relationships>{''.join(each)}</Relationships>"

    names = [f"worksheets/{at}.xml" for at in range(len(sheets))]
    listed = "".join(f'<sheet name="{name}" r:id="{name}"/>' for name in names)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as made:
        made.writestr("_rels/.rels", links("officeDocument", "xl/workbook.xml"))
        made.writestr("xl/_rels/workbook.xml.rels", links("worksheet", *names))
        made.writestr(
            "xl/workbook.xml", f'<workbook xmlns:r="{_KINDS}"><sheets>{listed}</sheets></workbook>'
        )
        made.writestr("xl/sharedStrings.xml", strings or b"<sst></sst>")
        for name, sheet in zip(names, sheets, strict=True):
            made.writestr(f"xl/{name}", sheet)
    content.seek(0)
    with CalamineWorkbook.from_filelike(content) as book:
        yield from map(book.get_sheet_by_name, names)
