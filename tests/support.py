"""What tests in every area share."""

import contextlib
import functools
import io
import shutil
import tomllib
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import pytest

import lossrev
from lossrev.cli import main
from lossrev.exhibits import as_string, cell_text
from lossrev.exhibits.model import Bullets, Paragraph, Table
from lossrev.figures import Given, Source

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
FOLDERS = sorted(
    path.parent.relative_to(ROOT / "filings").as_posix()
    for path in (ROOT / "filings").rglob("filing.toml")
)
OUTSIDE = ROOT.parent / "shared" / "outside"

needs_outside_data = pytest.mark.skipif(
    not OUTSIDE.is_dir(), reason="needs the public test data in ../shared/outside"
)


def needs_program(name):
    return pytest.mark.skipif(not shutil.which(name), reason=f"needs the program {name}")


def outside_answers():
    return tomllib.loads((OUTSIDE / "expected.toml").read_text("utf-8"))


@functools.cache
def bundled(name):
    """A bundled folder, computed once for all tests."""
    return lossrev.load(ROOT / "filings" / name)


def copy_of(name, tmp_path):
    return shutil.copytree(ROOT / "filings" / name, tmp_path / Path(name).name)


def edit(path, old, new):
    """Replace the first `old` in a file, which must hold it."""
    text = path.read_text("utf-8")
    assert old in text, f"{path} does not hold {old!r}"
    path.write_text(text.replace(old, new, 1), "utf-8")


def words(study, *, tables=False):
    """The prose of a report or memorandum, and the lines of its tables if asked for."""
    texts = []
    for block in study._document.narrative:
        if isinstance(block, Paragraph):
            texts.append(block.text)
        elif isinstance(block, Bullets):
            texts += block.items
        elif tables and isinstance(block, Table):
            texts += (" ".join(filter(None, map(cell_text, line.cells))) for line in block.lines)
    return " ".join(map(as_string, texts))


def contents(directory):
    """By name, the bytes of each file, and None for anything else."""
    return {p.name: p.read_bytes() if p.is_file() else None for p in directory.iterdir()}


def given(value):
    return Given(Decimal(str(value)), Source("test"))


class Run(NamedTuple):
    status: int
    out: str
    err: str


def run(*args):
    """The command line, in this process."""
    out, err, status = io.StringIO(), io.StringIO(), 0
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            main([str(arg) for arg in args])
        except SystemExit as stop:
            status = stop.code
    return Run(status, out.getvalue(), err.getvalue())
