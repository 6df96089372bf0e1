"""What `develop`, `triangle` and `onlevel` give: a table as CSV or a frame, and tables to read."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import TYPE_CHECKING, NamedTuple

from lossrev.render.csv_files import as_csv

if TYPE_CHECKING:
    import polars

_NUMBER = re.compile(r"[-+$\d,.%()]*|n/a")


class Listing(NamedTuple):
    """A table as a person reads it, on the terminal or in a notebook."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]

    @property
    def columns(self) -> list[list[str]]:
        return [[row[at] for row in self.rows] for at in range(len(self.headings))]

    @property
    def numeric(self) -> list[bool]:
        """Which columns hold numbers, and so are set to the right."""
        return [all(map(_NUMBER.fullmatch, column)) for column in self.columns]

    def aligned(self) -> str:
        lines = [self.headings, *self.rows]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        sides = [">" if right else "<" for right in self.numeric]
        shape = "  ".join(f"{{:{side}{width}}}" for side, width in zip(sides, widths, strict=True))
        return "\n".join(shape.format(*line).rstrip() for line in lines)


class Output(NamedTuple):
    """What a command has to print."""

    columns: Mapping[str, type[str | int | float]]  # of --csv
    rows: Sequence[Sequence[str]]
    listings: Sequence[Listing]  # without --csv
    beside_csv: Sequence[str] = ()  # what the listings say that a user of --csv must still be told

    @property
    def csv(self) -> str:
        return as_csv([list(self.columns), *self.rows])


class Result:
    """`warnings` and `notes` are what the command would say on standard error."""

    def __init__(self, output: Output, warnings: Iterable[str], notes: Iterable[str] = ()) -> None:
        self._output = output
        self.warnings = list(dict.fromkeys(warnings))
        self.notes = list(notes)

    def to_frame(self) -> polars.DataFrame:
        """What `--csv` prints. A column's type never depends on its values, and empty is null."""
        import polars

        columns = self._output.columns
        rows = [
            [kind(cell) if cell else None for kind, cell in zip(columns.values(), row, strict=True)]
            for row in self._output.rows
        ]
        return polars.DataFrame(rows, schema=dict(columns), orient="row")

    @property
    def _remarks(self) -> list[str]:
        return [*(f"warning: {w}" for w in self.warnings), *(f"note: {n}" for n in self.notes)]

    def __repr__(self) -> str:
        tables = (f"{each.title}\n{each.aligned()}" for each in self._output.listings)
        return "\n\n".join([*self._remarks, *tables])

    def _repr_html_(self) -> str:
        return as_html(self._output.listings, self._remarks)


def output_of(result: Result) -> Output:
    """For the commands, and no part of what a result promises its users."""
    return result._output


def as_html(listings: Iterable[Listing], remarks: Iterable[str]) -> str:
    def row(tag: str, texts: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts) + "</tr>"

    tables = (
        f"<table><caption>{escape(title)}</caption><thead>{row('th', headings)}</thead>"
        f"<tbody>{''.join(row('td', texts) for texts in rows)}</tbody></table>"
        for title, headings, rows in listings
    )
    return "".join([*(f"<p>{escape(remark)}</p>" for remark in remarks), *tables])
