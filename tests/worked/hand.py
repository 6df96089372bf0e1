"""For small invented folders whose every figure is worked out again in floats, from the manual."""

import itertools
import tempfile
from pathlib import Path

import numpy as np
import pytest
import tomlkit

import lossrev
from lossrev.figures import InputError


def rounded(x, places=0):
    """Half up, allowing for floats that fall just short of the half."""
    x = np.asarray(x, dtype=float)
    return np.sign(x) * np.floor(np.abs(x) * 10.0**places + 0.5 + 1e-7) / 10.0**places


def r3(x):
    return rounded(x, 3)


def merged(old, new):
    """Nested dictionaries, with `new` on top. None takes a key out."""
    if not (isinstance(old, dict) and isinstance(new, dict)):
        return new
    both = {**old, **{key: merged(old.get(key), value) for key, value in new.items()}}
    return {key: value for key, value in both.items() if value is not None}


def rows(heading, *lines):
    """A table given line by line, as its columns."""
    return dict(zip(heading.split(","), map(list, zip(*lines, strict=True)), strict=True))


def write(folder, settings, tables):
    """A table is a dictionary of columns. A single value fills its column, and None is empty."""
    (folder / "data").mkdir(parents=True)
    (folder / "filing.toml").write_text(tomlkit.dumps(settings), "utf-8")
    for table, columns in tables.items():
        cells = np.broadcast_arrays(*(np.array(c, object, ndmin=1) for c in columns.values()))
        lines = [columns, *zip(*cells, strict=True)]
        text = [",".join("" if cell is None else str(cell) for cell in line) for line in lines]
        (folder / "data" / f"{table}.csv").write_text("\n".join(text) + "\n", "utf-8")
    return folder


def load(settings, tables, overrides=None):
    with tempfile.TemporaryDirectory() as name:
        filing = lossrev.load(write(Path(name), settings, tables), overrides)
        return Worked(filing, filing.warnings)


def said(build, *args, **changes):
    """All that a folder is refused for, or else warned of."""
    try:
        return [f"Warning: {each}" for each in build(*args, **changes).warnings]
    except InputError as error:
        return [f"Refused: {each}" for each in error.problems]


def says(messages, *expected):
    """One message for each text expected, and no other. `...` in a text stands for anything."""
    assert len(messages) == len(expected), messages
    for text in expected:
        assert any(all(part in each for part in text.split("...")) for each in messages), messages


SUM = object()


class Worked:
    """Compares figures, and the places that they are shown to, with values worked in a test.

    An id with `{}` stands for a column, whose rows are `rows`.
    """

    def __init__(self, filing, warnings, rows=()):
        self.filing, self.warnings, self.rows = filing, warnings, rows

    def by(self, rows):
        return Worked(self.filing, self.warnings, list(rows))

    def __contains__(self, id):
        return id in self.filing

    def __getitem__(self, id):
        if "{}" in id:
            return np.array([self[id.format(row)] for row in self.rows])
        return float(self.filing[id])

    def has(self, id, expected, places):
        if "{}" in id:
            for row, value in zip(self.rows, expected, strict=True):
                self.has(id.format(row), value, places)
        elif expected is None:
            assert id not in self.filing
        else:
            figure = self.filing[id]
            assert float(figure) == pytest.approx(expected, rel=1e-11, abs=1e-8), id
            assert figure.source or figure.places == places, id  # an input is shown as typed

    def column(self, id, expected, places, total):
        self.has(id, expected, places)
        if "{}" in id:
            whole = sum(filter(None, expected)) if total is SUM else total
            self.has(id.format("total"), whole, places)

    def dollars(self, id, expected, places=0, total=SUM):
        self.column(id, expected, places, total)

    def factor(self, id, expected, places=3, total=None):
        self.column(id, expected, places, total)

    def count(self, id, expected, total=SUM):
        self.column(id, expected, 0, total)

    def grid(self, id, expected, places, first, step):
        """A list for each row, whose columns are numbered from `first`. It ends where they do."""
        for row, values in zip(self.rows, expected, strict=True):
            for at, value in zip(itertools.count(first, step), [*values, None], strict=False):
                self.has(id.format(row, at), value, places)
