"""Reading, editing and recalculating a built workbook, with LibreOffice in Excel's place."""

import html
import io
import math
import re
import subprocess
import tempfile
import zipfile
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


def formulas(content):
    """By tab, each formula by its column and row. It is far quicker than openpyxl."""
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        names = re.findall('<sheet name="(.*?)"', package.read("xl/workbook.xml").decode())
        tabs = [package.read(f"xl/worksheets/sheet{at + 1}.xml") for at in range(len(names))]
    cell = re.compile(r'<c r="([A-Z]+)(\d+)"[^>]*><f>(.*?)</f>')
    return {
        name: {(c, int(r)): f"={html.unescape(f)}" for c, r, f in cell.findall(tab.decode())}
        for name, tab in zip(names, tabs, strict=True)
    }


def named(book, name):
    ((tab, cell),) = book.defined_names[name].destinations
    return book[tab][cell]


def stripped(content, edits=None):
    """The workbook with no stored values, and with `edits` (id to value or formula) typed in.

    LibreOffice trusts stored values, so it computes only those that are missing.
    """
    book = opened(content)
    cells = homes(book)
    for id, typed in (edits or {}).items():
        cells[id].value = typed
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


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


_THROW = """
Sub Throw(folder As String)
  Dim hidden(0) As New com.sun.star.beans.PropertyValue
  hidden(0).Name = "Hidden" : hidden(0).Value = True
  Open folder & "/jobs.txt" For Input As #1
  Open folder & "/found.txt" For Output As #2
  Do While Not EOF(1)
    Line Input #1, job
    words = Split(job, " ")
    If words(0) <> opened Then
      opened = words(0)
      book = StarDesktop.loadComponentFromURL(folder & "/" & opened, "_blank", 0, hidden())
      book.calculateAll()
      figures = book.Sheets.getByName("Figures")
      used = figures.createCursor() : used.gotoEndOfUsedArea(False)
    End If
    Turn book, words, "Off"
    For Each row In figures.getCellRangeByPosition(0, 0, 3, used.RangeAddress.EndRow).DataArray
      If VarType(row(3)) = 5 Then Print #2, row(0) & " " & Str(row(3))
    Next
    For at = 1 To 5
      Print #2, "> " & book.Sheets.getByName("Assumptions").getCellByPosition(1, at).String
    Next
    Print #2, "> " & book.Sheets.getByName("Assumptions").getCellByPosition(2, 1).String
    Print #2, "===="
    Turn book, words, "On"
  Loop
  Close
  StarDesktop.terminate()
End Sub

Sub Turn(book, words, state)
  For at = 1 To UBound(words)
    book.NamedRanges.getByName(words(at)).ReferredCells.getCellByPosition(0, 0).String = state
  Next
End Sub
"""


def thrown(*jobs):
    """Set switches to Off in open workbooks, as a user does. A job is (content, switches' names).

    For each, the values by id that are no errors, and the texts at the top of Assumptions.
    """
    with tempfile.TemporaryDirectory() as scratch:
        folder, files = Path(scratch), {}
        for content, _ in jobs:
            (folder / files.setdefault(content, f"{len(files)}.xlsx")).write_bytes(content)
        lines = (" ".join([files[content], *names]) + "\n" for content, names in jobs)
        (folder / "jobs.txt").write_text("".join(lines))
        office = ["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
        subprocess.run([*office, "--terminate_after_init"], check=True, capture_output=True)
        module = folder / "profile" / "user" / "basic" / "Standard" / "Module1.xba"
        module.write_text(
            '<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1" '
            f'script:language="StarBasic">{html.escape(_THROW)}</script:module>'
        )
        macro = f'macro:///Standard.Module1.Throw("{folder.as_uri()}")'
        subprocess.run([*office, macro], check=True, capture_output=True, timeout=1800)
        answers = (folder / "found.txt").read_text("utf-8", "replace").split("====\n")[:-1]
    return [
        (
            {id: float(value) for id, value in re.findall(r"(?m)^([^> ]+) +(\S+)$", answer)},
            re.findall(r"(?m)^> (.*)$", answer),
        )
        for answer in answers
    ]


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
        if math.isnan(expected) and value is None:
            continue
        noise = 1e-13 * max([1000, *(abs(float(operand)) for operand in figure.operands)])
        if value is None or not math.isclose(value, expected, rel_tol=1e-12, abs_tol=noise):
            wrong[figure.id] = (value, expected)
    return wrong
