"""lossrev compare"""

from collections.abc import Sequence
from typing import Annotated

import typer

from lossrev.api import compare as api
from lossrev.api.differences import Reworded
from lossrev.api.result import Listing
from lossrev.api.run import WhatIf
from lossrev.cli.folders import announce
from lossrev.cli.options import AsCsv, Corrected, FolderName, ScenarioName, Sets
from lossrev.cli.results import warn
from lossrev.cli.terminal import print_paragraph, print_rows
from lossrev.figures import Source

_MOST_LISTED = 20


def compare(
    folder: FolderName,
    other: Annotated[
        str | None,
        typer.Argument(
            metavar="OTHER", help="A second folder. [default: the first, under the what-if]"
        ),
    ] = None,
    as_csv: AsCsv = False,
    sets: Sets = None,
    scenario: ScenarioName = None,
    corrected: Corrected = False,
) -> None:
    """Show what changed, and what each change did to the result.

    Compares a folder with a what-if, or with another folder. Given both, the what-if applies to
    the second folder.

    Example: lossrev compare 2008 --scenario maximum-650
    """
    compared = api.compare(folder, other, WhatIf.of_flags(sets, corrected, scenario))
    before, after, words = compared.before, compared.after, compared.words
    if other:
        warn(f"in {folder}: {each}" for each in before.warnings)
    announce(after, as_csv)
    if as_csv:
        print(compared.csv(), end="")
        return
    for side, name, run in ("Before:", folder, before), ("After: ", other or folder, after):
        print(side, "; ".join([f"{run.title} ({name})", *run.computed.variation]))
    if not compared.any_figure_differs:
        files = ", ".join(compared.files_that_differ)
        print("\nNo figure differs." if words or files else "\nNothing differs.")
        if files and not words:
            print_paragraph(f"These files are not the same: {files}.")
        _print_words(words)
        return
    _print_results(compared)
    _print_years(compared)
    _print_changes(compared)
    if words and compared.figures.dates_differ:
        print(f"\nReasons and other words differ in {len(words):,} places; --csv lists them.")
    else:
        _print_words(words)


def _print_results(compared: api.Compared) -> None:
    if (results := compared.results()).rows:
        print_rows(*results)
    else:
        print("\nNone of the main results moved.")
    print(f"In all, {len(compared.figures.moved):,} computed figures moved; --csv lists them.")


def _print_years(compared: api.Compared) -> None:
    for listing in compared.years():
        print_rows(*listing)
    if bases := compared.figures.bases():
        print("\nHow the two bases differ. Some of each change may come from these.")
    for subject, *texts in bases:
        print(subject)
        for name, text in zip(compared.side_names, texts, strict=True):
            print_paragraph(f"{name}: {text}.", indent="    ")


def _print_changes(compared: api.Compared) -> None:
    figures = compared.figures
    if (causes := compared.causes()).rows:
        print_rows(*causes)
        print_paragraph(figures.split.rule)
    _print_first(compared.inputs())
    gone = sum(not pair.after for pair in figures.inputs)
    added = sum(not pair.before for pair in figures.inputs)
    if gone or added:
        print(f"\nInputs on one side only: {gone:,} before, {added:,} after.")
    if not figures.dates_differ:
        _print_first(compared.formulas())


def _print_first(listing: Listing) -> None:
    title, headings, rows = listing
    if rows:
        print_rows(title + _first_of(len(rows)), headings, rows[:_MOST_LISTED])


def _first_of(count: int) -> str:
    return f": the first {_MOST_LISTED} of {count:,}" * (count > _MOST_LISTED)


def _print_words(words: Sequence[Reworded]) -> None:
    if words:
        print(f"\nReasons and other words that changed{_first_of(len(words))}")
    for file, key, *texts in words[:_MOST_LISTED]:
        print(Source(file, key=key))
        for side, text in zip(("Before:", "After: "), texts, strict=True):
            print_paragraph(f"{side} {text or '(none)'}", indent="    ")
