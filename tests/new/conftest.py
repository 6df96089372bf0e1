"""A rolled folder, and the invented figures that fill it in. None of them is real data."""

import csv
import re
from decimal import Decimal
from importlib import import_module

import pytest
from support import ROOT, run

import lossrev
from lossrev.api.computing import KINDS
from lossrev.figures import InputError

LAYOUTS = {
    kind: {layout.name: layout for layout in import_module(module).TABLES}
    for kind, module in KINDS.items()
}


class Rolled:
    def __init__(self, source, path):
        self.source, self.path = ROOT / "filings" / source, path
        self.result = run("new", path, "--from", self.source)
        assert self.result.status == 0, self.result.err

    def text(self, file="filing.toml"):
        return (self.path / file).read_text("utf-8")

    def rows(self, table, folder=None, **keys):
        file = (folder or self.path) / "data" / f"{table}.csv"
        if not file.exists():
            return []
        rows = csv.DictReader(file.read_text("utf-8-sig").splitlines())
        return [row for row in rows if all(row[k] == str(v) for k, v in keys.items())]

    def write(self, table, rows):
        with (self.path / "data" / f"{table}.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)

    def fill_in(self, needed):
        """Invent each value that a build asks for: last year's like one, with amounts up 2%."""
        for file in self.path.glob("*.toml"):
            text = re.sub(r'"needed \(was (.*?)\)"', r'"\1"', file.read_text("utf-8"))
            file.write_text(text, "utf-8")
        layouts = LAYOUTS["reserves" if "reserve_date" in self.text() else "revision"]
        for name, layout in layouts.items():
            cells = [place for place in needed if place.file == f"data/{name}.csv"]
            rows, old = self.rows(name), self.rows(name, self.source)
            for _, line, column in cells:
                rows[line - 2][column] = _invented(rows[line - 2], column, old, layout)
            if cells:
                self.write(name, rows)


def _invented(row, column, old, layout):
    def distance(other):
        apart = [
            abs(int(row[key]) - int(other[key])) if row[key].isdigit() and other[key].isdigit()
            else 1000 * (row[key] != other[key].lower())
            for key in layout.keys
        ]  # fmt: skip
        return sum(apart) + 50 * (row.get("origin") != other.get("origin"))

    if layout.name == "triangles" and "report" in row and row["report"] != "1":
        old = [other for other in old if other["year"] == row["year"]]
    known = [other for other in reversed(old) if other.get(column)]
    text = min(known, key=distance)[column] if known else "5000000"
    amount = Decimal(text.removesuffix("%"))
    return str(round(amount * Decimal("1.02"))) if abs(amount) > 500 else text


@pytest.fixture
def roll(tmp_path):
    return lambda source, name="next": Rolled(source, tmp_path / name)


@pytest.fixture
def needed():
    """The places that a folder's build names, all of which must be values still needed."""

    def places(folder):
        with pytest.raises(InputError) as refused:
            lossrev.load(folder)
        assert [p for p in refused.value.problems if "a value is needed" not in p.cause] == []
        return [problem.source for problem in refused.value.problems]

    return places


@pytest.fixture
def filled(roll, needed):
    def folder(source, name="next"):
        rolled = roll(source, name)
        rolled.fill_in(needed(rolled.path))
        return rolled

    return folder
