"""Reading, editing and recalculating a built workbook, with LibreOffice in Excel's place."""

import io
import math
import re
import subprocess
import tempfile
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import openpyxl
from openpyxl.utils.datetime import to_excel
from support import needs_program

from lossrev.exhibits import Chart, Document, Exhibit, Headline, Sheet, Table, labelled
from lossrev.figures import current, settle

needs_libreoffice = needs_program("soffice")

_LINK = re.compile(r"='?(.+?)'?!\$([A-Z]+)\$(\d+)")


def invented_document(book, *blocks, **changes):
    """A document of a ledger's figures, with the blocks as its Exhibit A."""
    graph = settle(book)
    last = graph.order[-1]
    summary = Table("", ["Item", "Value"], [labelled(last)])
    document = Document(
        title="Invented", cover=[], notice="", banner="", warnings=[], version="0", publication="",
        headline=Headline(last, last.label, last.shown, summary, Chart("", "", "", [])),
        narrative_title="Report", narrative=[],
        exhibits=[Exhibit("A", "Invented", [Sheet("Invented", blocks)])],
        graph=graph, ties=[], tie_out="", figure_notes={},
    )  # fmt: skip
    return replace(document, **changes)


def opened(content, *, stored=False):
    """The workbook in openpyxl, with its formulas or with their stored values."""
    return openpyxl.load_workbook(io.BytesIO(content), data_only=stored)


def homes(book):
    """Each figure's home cell by id, as the Figures tab links to it."""
    found = {}
    for id, _, _, value in book["Figures"].iter_rows(max_col=4, values_only=True):
        if link := _LINK.fullmatch(str(value)):
            found[id] = book[link[1].replace("''", "'")][link[2] + link[3]]
    return found


def named(book, name):
    ((tab, cell),) = book.defined_names[name].destinations
    return book[tab][cell]


def switch_of(departure):
    kind = {"selected": "selection", "set": "what_if"}.get(departure.kind, "erratum")
    return f"use_{kind}_{departure.name}"


def thrown(content, *choices):
    """For each list of departures, the stripped workbook with their switches off."""
    book, copies = opened(content), []
    for departures in choices:
        for name in book.defined_names:
            if name.startswith("use_"):
                named(book, name).value = "On"
        for departure in departures:
            named(book, switch_of(departure)).value = "Off"
        copies.append(_saved(book))
    return copies


def _saved(book):
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def stripped(content, edits=None):
    """The workbook with no stored values, and with `edits` (id to value or formula) typed in.

    LibreOffice trusts stored values, so it computes only those that are missing.
    """
    book = opened(content)
    cells = homes(book)
    for id, typed in (edits or {}).items():
        cells[id].value = typed
    return _saved(book)


def converted(*contents):
    """The workbooks as LibreOffice saves them. Starting it is slow, so pass several at once."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        paths = [folder / f"{at}.xlsx" for at in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content)
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir"]
        subprocess.run([*command, folder / "out", *paths], check=True, capture_output=True)
        return [(folder / "out" / path.name).read_bytes() for path in paths]


def values(content):
    """Each figure's stored value by id: a date as its serial number, an error as None."""
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    rows = [(row[0], row[3]) for row in book["Figures"].iter_rows(max_col=4, values_only=True)]
    return {id: _number(value) for id, value in rows[rows.index(("Id", "Value")) + 1 :]}


def _number(value):
    if isinstance(value, datetime):
        return to_excel(value)
    return value if isinstance(value, int | float) else None


def recalculated(content, edits=None):
    """Each figure's value by id, once LibreOffice has computed every formula afresh."""
    return values(converted(stripped(content, edits))[0])


def differences(found, figures, engine=current):
    """The figures whose value in a workbook is not the engine's: id to (workbook, engine).

    The allowance is for binary arithmetic alone: a cent on $10 billion. A figure that is a small
    difference of large amounts is allowed the noise of those amounts. Where the engine has no
    value, the workbook must have an error.
    """
    wrong = {}
    for figure in figures:
        value, expected = found.get(figure.id), float(engine(figure))
        if math.isnan(expected) and found.get(figure.id, 0) is None:
            continue
        noise = 1e-13 * max([1000, *(abs(float(operand)) for operand in figure.operands)])
        if value is None or not math.isclose(value, expected, rel_tol=1e-12, abs_tol=noise):
            wrong[figure.id] = (value, expected)
    return wrong
