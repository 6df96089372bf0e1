"""lossrev.load: a folder, computed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING
from warnings import warn_explicit

from lossrev.api.flags import text, texts
from lossrev.api.result import Listing, as_html
from lossrev.api.run import ALL_FORMATS, Run, WhatIf, run_folder
from lossrev.exhibits import Document, cell_text
from lossrev.figures import Figure, InputError, Unit, unknown
from lossrev.folder.overrides import Setting
from lossrev.render import STEM
from lossrev.render.csv_files import FIGURE_COLUMNS, figure_row

if TYPE_CHECKING:
    import polars


def load(
    folder: str | PathLike[str],
    overrides: Mapping[str, Setting] | None = None,
    *,
    corrected: bool = False,
    scenario: str | Path | Iterable[str | Path] | None = None,
) -> Filing:
    """Compute a folder, given by path or by a bundled name such as "2008".

    `overrides` sets figures by id, and `corrected` drops the errata that are carried as filed.
    `scenario` is a TOML file's path, or its name in the folder's scenarios/; or a list of them.
    Bad input raises `InputError`, which lists every problem with its file and line.
    """
    return Filing(run_folder(text(folder), WhatIf(overrides or {}, corrected, texts(scenario))))


class Filing(Mapping[str, Figure]):
    """A computed folder: a mapping from id to figure."""

    def __init__(self, run: Run) -> None:
        self._run = run

    def __getitem__(self, id: str) -> Figure:
        figures = self._run.graph.figures
        if id not in figures:
            raise KeyError(unknown("figure id", str(id), figures))
        return figures[id]

    def __contains__(self, id: object) -> bool:
        return id in self._run.graph.figures

    def __iter__(self) -> Iterator[str]:
        return iter(self._run.graph.figures)

    def __len__(self) -> int:
        return len(self._run.graph.figures)

    @property
    def warnings(self) -> list[str]:
        """What deserves attention, such as a changed value that an override stopped."""
        try:
            return [*self._run.warnings, *self._run.narrative_warnings]
        except InputError as error:  # a template that fails stops only a build
            return [*self._run.warnings, *map(str, error.problems)]

    def explain(self, id: str, depth: int | None = None) -> str:
        """How a figure was made, to `depth` levels or down to the inputs. Also takes a value."""
        return _Plain(self._run.explain(self._run.find(str(id))[0], depth))

    def to_frame(self) -> polars.DataFrame:
        """The columns of figures.csv. `value` is a float, and null for a date."""
        import polars

        frame = polars.DataFrame(
            [tuple(map(str, figure_row(figure))) for figure in self.values()],
            schema=list(FIGURE_COLUMNS),
            orient="row",
        )
        values = [None if f.unit is Unit.DATE else float(f) for f in self.values()]
        return frame.with_columns(polars.Series("value", values, polars.Float64))

    def build(
        self, out: str | Path, formats: Iterable[str] = ALL_FORMATS, *, name: str = STEM
    ) -> list[Path]:
        """Write the documents and figures.csv into a directory, and return their paths.

        `name` is that of the PDF and the workbook.
        A `UserWarning` tells of each file there that is kept under another name, or removed.
        """
        written, warnings = self._run.build(Path(out), formats, name)
        for warning in warnings:
            # With no registry, since Python would otherwise show the same words only once.
            warn_explicit(warning, UserWarning, "lossrev", 0)
        return written

    @property
    def _document(self) -> Document:
        return self._run.document

    def __repr__(self) -> str:
        title = "; ".join([self._run.title, *self._run.computed.variation])
        return f"<{title}: {self._run.result!r}, {len(self):,} figures>"

    def _repr_html_(self) -> str:
        summary = self._run.computed.calculation.headline().summary
        headings = [column.heading for column in summary.columns]
        rows = [[cell_text(cell) for cell in line.cells] for line in summary.lines]
        remarks = filter(None, [self._run.banner, *self.warnings])
        return as_html([Listing(self._run.title, headings, rows)], remarks)


class _Plain(str):
    """Text that a notebook shows as it is, without quotes or escapes."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)
