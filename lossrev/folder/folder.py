"""A filing's folder: finding it, and reading its files."""

import os
from collections.abc import Callable, Iterable
from functools import cached_property
from hashlib import sha256
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from lossrev.bundled import FILINGS
from lossrev.figures import InputError, Problems, Source, refusal, unknown
from lossrev.folder.readings import Readings
from lossrev.folder.sections import Section
from lossrev.folder.toml import PlacedTable, parse_toml
from lossrev.tables.files import read_bytes, text_of
from lossrev.tables.reader import parse_table
from lossrev.tables.spellings import heading_key
from lossrev.tables.table import Layout, Table

FORMAT = 1
SETTINGS = "filing.toml"
ALLOW_OUTSIDE = "LOSSREV_ALLOW_OUTSIDE"

_TABLES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".parquet")  # xlsb is refused
_PACKED = (".gz", ".parquet")
_PRINTED = "printed"  # the one table that stands beside filing.toml


class FolderSettings(Section):
    """The keys of filing.toml that every kind of folder has."""

    format: int
    kind: str
    title: str
    prepared_by: str = ""
    publication: str = ""  # the title of the publication that the folder recomputes
    notice: str = ""  # shown on the cover
    caution: str = ""  # what no figure shows, and a reader of the result alone must know
    rounding: dict[str, Literal["carried", "shown"]] = Field(default_factory=dict)
    places: dict[str, Annotated[int, Field(ge=-9, le=12)]] = Field(default_factory=dict)
    reading: dict[str, Any] = Field(default_factory=dict)  # checked by Readings
    to_review: dict[str, str] = Field(default_factory=dict)  # each is a warning until deleted


class Folder:
    """Reads files once each, and collects their problems."""

    def __init__(self, folder: str | Path) -> None:
        self.path = _find(folder)
        self.problems = Problems()
        self._contents: dict[str, bytes] = {}
        self._tables: dict[str, Table] = {}

    def has(self, file: str) -> bool:
        """A link that leads nowhere counts, so that it is reported and not passed over."""
        return os.path.lexists(self.path / file)

    def content(self, file: str) -> bytes:
        if file not in self._contents:
            path = self._within_reach(file)
            if os.path.lexists(path) and not path.is_file():
                raise refusal(Source(file), "cannot be read: it is not a file")
            self._contents[file] = read_bytes(path, file)
        return self._contents[file]

    def _within_reach(self, file: str) -> Path:
        """Reviewers open folders that others send them, so only the user can widen the reach."""
        named = os.environ.get(ALLOW_OUTSIDE, "").split(os.pathsep)
        allowed = [self.path, *(Path(top) for top in named if top)]

        def inside(path: str, complete: Callable[[str | Path], str]) -> bool:
            return any(Path(path).is_relative_to(complete(top)) for top in allowed)

        # The name is judged first: on Windows, merely following it could reach another machine.
        for complete in (os.path.abspath, os.path.realpath):
            path = complete(self.path / file)
            if not inside(path, complete):
                how = "is" if complete is os.path.abspath else "is a link to a file"
                advice = f"set the environment variable {ALLOW_OUTSIDE} to {Path(path).parent}"
                cause = f"this {how} outside the folder; if you trust it, {advice}"
                raise refusal(Source(file), cause)
        return Path(path)

    def text(self, file: str) -> str:
        return text_of(self.content(file), file)

    def toml(self, file: str) -> PlacedTable:
        return parse_toml(self.text(file), file)

    @cached_property
    def _written(self) -> PlacedTable:
        return self.toml(SETTINGS)

    def settings(self) -> PlacedTable:
        settings = self._written
        written = settings.get("format")
        if written != FORMAT or isinstance(written, bool):
            cause = f"expected format = {FORMAT}"
            if isinstance(written, int) and written > FORMAT:
                cause = f"format {written} needs a newer lossrev; this one reads format {FORMAT}"
            raise refusal(settings.at("format"), cause)
        return settings

    @cached_property
    def _readings(self) -> Readings:
        return Readings(self._written, self.problems)

    def _files(self, name: str, under: str) -> list[str]:
        """The files that could hold a table. There should be one."""
        if file := self._readings.of(name).file:
            return [file]
        key = heading_key(name)
        files = [
            under + path.name
            for path in self._listing(under)
            if heading_key(_bare(path).stem) == key
            and _bare(path).suffix.lower() in (*_TABLES, ".txt")
        ]
        # A packed copy beside a table may be a backup, so it is only warned of.
        return [file for file in files if not file.lower().endswith(_PACKED)] or files

    def _listing(self, under: str) -> list[Path]:
        paths = sorted((self.path / under).glob("*"))
        return [path for path in paths if not path.name.startswith((".", "~$"))]

    def has_table(self, layout: Layout) -> bool:
        """Whether it has a file, even one with no rows."""
        return bool(self._files(layout.name, "data/"))

    def table(self, layout: Layout, *, needed: bool = True, under: str = "data/") -> Table:
        """A table by its layout. One that is not `needed` has no rows when its file is absent."""
        usual = f"{under}{layout.name}.csv"
        if usual in self._tables:
            return self._tables[usual]
        files = self._files(layout.name, under)
        if not files:
            if needed:
                columns = ", ".join([*layout.keys, *layout.columns])
                cause = f"this file is needed, but is missing; its columns are {columns}"
                self.problems.add(Source(usual), cause)
            return Table(layout, usual, [], self.problems, broken=needed)
        file, reading = files[0], self._readings.of(layout.name)
        try:
            if len(files) > 1:
                advice = reading.advice("file", *files)
                raise refusal(
                    Source(file), f"{files[1]} is the same table; remove one, or {advice}"
                )
            table = parse_table(self.content(file), file, layout, reading, self.problems)
            for column, declared in layout.declared.items():
                table = table.allow(column, declared.one_of) if declared.one_of else table
        except InputError as error:
            self.problems.extend(error.problems)
            table = Table(layout, file, [], self.problems, broken=True)
        self._tables[usual] = table
        return table

    def check_tables(self, layouts: Iterable[Layout]) -> None:
        """Read every table there is, and refuse a data file that nothing would read."""
        known = {layout.name: layout for layout in layouts}
        self._readings.check_names([*known, _PRINTED], self.problems)
        read = [self.table(known[name], needed=False) for name in sorted(known)]
        used = {self.path / table.file for table in read}
        used.add(self.path / self._readings.of(_PRINTED).file)
        keys = set(map(heading_key, known))
        for path in self._listing("data/"):
            if path in used or _bare(path).suffix.lower() not in _TABLES:
                continue
            source, is_packed = Source(f"data/{path.name}"), path.name.lower().endswith(_PACKED)
            stem = _bare(path).stem
            if heading_key(stem) not in keys:
                cause = unknown("table", path.name, [n + path.name[len(stem) :] for n in known])
                (self.problems.warn if is_packed else self.problems.add)(source, cause)
            elif is_packed:
                self.problems.warn(source, "this file is unused, since another holds its table")

    @property
    def tables(self) -> list[Table]:
        """The tables read so far."""
        return list(self._tables.values())

    @property
    def files_read(self) -> list[Path]:
        return [self.path / file for file in self._contents]

    def unread(self) -> list[str]:
        """The files beside filing.toml that have not been read so far."""
        return [p.name for p in self._listing("") if p.is_file() and p.name not in self._contents]

    def reads_as(self, other: "Folder") -> bool:
        """Whether every file that both have read was the same."""
        return all(other._contents.get(file, own) == own for file, own in self._contents.items())

    def version_mark(self, *extras: str) -> str:
        """A short digest of every file read so far, whatever its line ends, and of any extras."""
        digest = sha256()
        for file, content in sorted(self._contents.items()):
            digest.update(repr((file, content.splitlines())).encode())
        digest.update(repr(extras).encode())
        return digest.hexdigest()[:12]


def _bare(path: Path) -> Path:
    """wages.csv, for wages.csv.gz."""
    return path.with_suffix("") if path.suffix.lower() == ".gz" else path


def _find(folder: str | Path) -> Path:
    for path in (Path(folder), FILINGS / folder):
        if (path / SETTINGS).is_file():
            return path
    if Path(folder).is_dir():
        raise refusal(Source(str(Path(folder) / SETTINGS)), "this file is needed, but is missing")
    bundled = sorted(p.parent.relative_to(FILINGS).as_posix() for p in FILINGS.rglob(SETTINGS))
    raise refusal(Source(str(folder)), unknown("folder", str(folder), bundled))
