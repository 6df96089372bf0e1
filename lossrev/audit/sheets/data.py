"""The inputs: which of them drive the result, table by table, and all that was relied on."""

from collections.abc import Iterator
from dataclasses import replace

from lossrev.audit.drivers import MEASURE, Driver, tornado
from lossrev.audit.sheets.case import Case, counted
from lossrev.audit.wording import linked, several
from lossrev.exhibits import Block, Bullets, Heading, Paragraph, Table, heading_line, line
from lossrev.exhibits.notes import reported_text
from lossrev.exhibits.phrases import sentence
from lossrev.figures import Figure
from lossrev.folder.declaring import DataTable
from lossrev.folder.folder import SETTINGS
from lossrev.folder.own_lines import LINES

_OF_A_FILE, _MOST_BARS = 3, 10
_BESIDE_THE_TABLES = {
    SETTINGS: "The dates, the choices of method and the single values.",
    "selections.toml": "The selections, with their reasons.",
    "errata.toml": "Where the publication departs from its own data.",
    LINES: "Further lines, with their sources.",
    "acknowledgements.toml": "The reasons for letting findings stand.",
}


def drivers(case: Case) -> Iterator[Block]:
    by_file: dict[str, list[Driver]] = {}
    for each in case.inputs:
        if source := each.figure.typed_at:
            by_file.setdefault(source.file, []).append(each)
    lines = []
    for file, own in by_file.items():
        moves = "moves" if len(own) == 1 else "move"
        lines.append(heading_line(f"{file}: {counted(len(own), 'value')} {moves} the result"))
        lines += (
            line(d.figure.title, linked(d.figure), case.move(d.effect)) for d in own[:_OF_A_FILE]
        )
    if lines:
        yield Paragraph(
            f"These are the weightiest values of each table, up to {_OF_A_FILE} of them."
        )
        yield Table("", ["Input", "Value", "Effect of a rise of 1%"], lines, notes=[MEASURE])
        swings = [(own[0].figure.title, own[0].effect) for own in by_file.values()]
        title = "A rise of 1% in the weightiest value of each table"
        note = f"The first {_MOST_BARS} of the {len(swings)} tables above." * bool(
            swings[_MOST_BARS:]
        )
        yield replace(tornado(title, swings[:_MOST_BARS], case.result), note=note)


def relied_on(case: Case) -> Iterator[Block]:
    folder = case.folder
    if case.warnings:
        yield Heading("Warnings")
        yield Bullets(case.warnings)
    lines = [line(file, what) for file, what in _BESIDE_THE_TABLES.items() if folder.has(file)]
    for table in sorted(folder.tables, key=lambda table: table.file):
        layout = table.layout
        what = layout.meaning if isinstance(layout, DataTable) else "The numbers as published."
        lines.append(
            line(
                table.file,
                what.replace("`", "").split(". ")[0].rstrip(".") + ".",
                f"{len(table):,}",
            )
        )
    yield Table("Files", ["File", "What it holds", "Rows"], lines, stub=2)
    if notes := list(dict.fromkeys(map(str, folder.problems.notes))):
        yield Heading("How the files were read")
        yield Bullets(list(map(sentence, notes)))
    if given := taken_as_given(case):
        lines = [
            line(
                why, several(dict.fromkeys(f.label for f in own)), case.place(own), f"{len(own):,}"
            )
            for why, own in given.items()
        ]
        headings = ["Why", "What", "Shown in", "Figures"]
        yield Table("Results that are taken as given", headings, lines, stub=3)


def taken_as_given(case: Case) -> dict[str, list[Figure]]:
    """By the reason."""
    found: dict[str, list[Figure]] = {}
    for figure in (figure for figure in case.review.effects.graph if figure.reported):
        found.setdefault(reported_text(figure), []).append(figure)
    return found
