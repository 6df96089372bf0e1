"""A command's flags that nothing in its files answers to.

A folder's settings are not checked so, since they may be meant for another of its tables.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

from lossrev.figures import Problem, Source
from lossrev.figures.problems import FrameName
from lossrev.tables.reading import Reading, flag_of
from lossrev.tables.spellings import brief, heading_key


@dataclass
class Met:
    """What the files turn out to have."""

    headings: set[str] = field(default_factory=set)
    text: bool = False
    workbook: bool = False

    def add(self, file: str, headings: Iterable[str], delimiter: str, has_lines: bool) -> None:
        """Parquet has no lines."""
        self.headings.update(map(heading_key, headings))
        self.text |= bool(delimiter)
        self.workbook |= has_lines and not delimiter and not isinstance(file, FrameName)

    def unused(self, reading: Reading) -> list[Problem]:
        causes = [
            ("ignore_columns", f"no column is headed '{brief(heading)}'")
            for heading in reading.ignore_columns
            if heading_key(heading) not in self.headings
        ]
        if reading.sheet and not self.workbook:
            causes.append(("sheet", "only a workbook has sheets"))
        if reading.encoding and not self.text:
            causes.append(("encoding", "only a text file has an encoding"))
        return [
            Problem(Source(flag_of(setting)), f"{cause}, so this changes nothing")
            for setting, cause in causes
        ]
