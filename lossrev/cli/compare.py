"""lossrev compare"""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import Annotated

import typer

from lossrev.api.computing import compute
from lossrev.api.differences import Reworded, files_that_differ, reworded
from lossrev.api.run import Run
from lossrev.audit.compare import Comparison, Pair, Side
from lossrev.audit.wording import as_change, fine_places
from lossrev.cli.options import AsCsv, Corrected, FolderName, ScenarioName, Sets, run_folder
from lossrev.cli.results import warn
from lossrev.cli.terminal import print_paragraph, print_rows
from lossrev.figures import Figure, InputError, Source, Unit, plain, refusal, round_half_up, show
from lossrev.render import csv_files
from lossrev.render.csv_files import digits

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
    if not other and not (sets or corrected or scenario):
        cause = "give a second folder, or a what-if with --scenario, --set or --corrected"
        raise refusal(Source("compare"), cause)
    with _naming(other and folder):
        before = Run(compute(folder, {}, False))
    if other:
        warn(f"in {folder}: {each}" for each in before.warnings)
    with _naming(other):
        after = run_folder(other or folder, sets, corrected, scenario, as_csv)
    kinds = [run.computed.settings.kind for run in (before, after)]
    if kinds[0] != kinds[1]:
        cause = f"{folder} is of the kind '{kinds[0]}' and {other} of the kind '{kinds[1]}'"
        raise refusal(Source("compare"), f"{cause}, so their figures do not line up")
    comparison = Comparison(before=_side(before), after=_side(after))
    words = reworded(before.computed, after.computed)
    if as_csv:
        texts = [("words", each.key, each.file, each.before, each.after, "") for each in words]
        print(csv_files.as_csv([*_rows(comparison), *texts]), end="")
        return
    for side, name, run in ("Before:", folder, before), ("After: ", other or folder, after):
        print(side, "; ".join([f"{run.title} ({name})", *run.computed.variation]))
    if not (comparison.inputs or comparison.methods or comparison.moved):
        files = ", ".join(files_that_differ(before.computed, after.computed))
        print("\nNo figure differs." if words or files else "\nNothing differs.")
        if files and not words:
            print_paragraph(f"These files are not the same: {files}.")
        _print_words(words)
        return
    _print_results(comparison)
    _print_years(comparison)
    _print_parts(comparison)
    _print_changes(comparison)
    if words and comparison.dates_differ:
        print(f"\nReasons and other words differ in {len(words):,} places; --csv lists them.")
    else:
        _print_words(words)


@contextmanager
def _naming(folder: str | None) -> Iterator[None]:
    """Two folders have files of the same names, so an error must say whose it is."""
    try:
        yield
    except InputError:
        if folder:
            print(f"In {folder}:", file=sys.stderr)
        raise


def _side(run: Run) -> Side:
    described = run.computed.calculation.description()
    return Side(run.graph, run.result, described.outline(), described.shares())


def _rows(comparison: Comparison) -> Iterator[tuple[str, ...]]:
    def row(section: str, pair: Pair) -> tuple[str, ...]:
        values = (plain(each.value, each.unit) if each else "" for each in pair)
        change = "" if pair.change is None else digits(pair.change)
        return section, pair.either.id, pair.either.title, *values, change

    yield "section", "id", "label", "before", "after", "change"
    yield from (row("result", pair) for pair in comparison.results)
    for cause, before, after in comparison.split.parts:
        yield "cause", "", cause, f"{before:f}", f"{after:f}", f"{after - before:f}"
    yield from (row("year", p) for table in comparison.by_year().values() for p in table.values())
    yield from (("basis", "", *texts, "") for texts in comparison.bases())
    yield from (row("input", pair) for pair in comparison.inputs)
    yield from (row("formula", pair) for pair in comparison.methods)
    yield from (row("moved", pair) for pair in comparison.moved)


def _cells(pair: Pair) -> list[str]:
    change = ""
    if pair.before and pair.after:  # rounded as the parts are, so that the two tables agree
        places = max(fine_places(pair.either), pair.after.shown_places)
        old, new = (round_half_up(each.value, places) for each in (pair.before, pair.after))
        change = as_change(new - old, pair.either, places)
    return [*(each.shown if each else "" for each in pair), change]


def _print_results(comparison: Comparison) -> None:
    results = comparison.results
    rows = [(pair.either.id, *_cells(pair)) for pair in results if pair.change]
    if rows:
        print_rows("Results that moved", ("Id", "Before", "After", "Change"), rows)
    else:
        print("\nNone of the main results moved.")
    print(f"In all, {len(comparison.moved):,} computed figures moved; --csv lists them.")


def _print_parts(comparison: Comparison) -> None:
    if not (parts := comparison.split.parts):
        return
    result = comparison.after.result

    def value(number: Decimal) -> str:
        return show(number, result.unit, fine_places(result))

    start, end = parts[0].before, parts[-1].after
    rows = [
        ("Before", "", value(start)),
        *((p.cause, as_change(p.after - p.before, result), value(p.after)) for p in parts),
        ("After", as_change(end - start, result), value(end)),
    ]
    print_rows(f"What moved {result.id}", ("Cause", "Part", "Result"), rows)
    print_paragraph(comparison.split.rule)


def _print_years(comparison: Comparison) -> None:
    def percent(pair: Pair) -> str:
        if pair.change is None or not (pair.before and pair.before.value):
            return ""
        share = show(pair.change / abs(pair.before.value), Unit.PERCENT, 3)
        return "+" * as_change(pair.change, pair.either).startswith("+") + share

    old, new = comparison.before.outline, comparison.after.outline
    dates = f"At {old.as_of}", f"At {new.as_of}"
    names = dates if comparison.dates_differ else ("Before", "After")
    for title, pairs in comparison.by_year().items():
        rows = [(year, *_cells(pair), percent(pair)) for year, pair in pairs.items()]
        print_rows(title, (new.year_name, *names, "Change", "Percent"), rows)
    if bases := comparison.bases():
        print("\nHow the two bases differ. Some of each change may come from these.")
    for subject, *texts in bases:
        print(subject)
        for name, text in zip(names, texts, strict=True):
            print_paragraph(f"{name}: {text}.", indent="    ")


def _print_changes(comparison: Comparison) -> None:
    def source(figure: Figure) -> str:
        place = figure.typed_at
        return str(place._replace(key="")) if place else "its own formula"

    def listing(title: str, pairs: Sequence[Pair], headings: Sequence[str]) -> None:
        rows = [
            (pair.either.id, *_cells(pair)[:2], source(pair.either))[: len(headings)]
            for pair in pairs[:_MOST_LISTED]
        ]
        if pairs[_MOST_LISTED:]:
            title += f": the first {_MOST_LISTED} of {len(pairs):,}"
        if rows:
            print_rows(title, headings, rows)

    inputs = comparison.inputs
    shared = [pair for pair in inputs if pair.before and pair.after]
    listing("Inputs and overrides that changed", shared, ("Id", "Before", "After", "Now from"))
    if len(shared) < len(inputs):
        added = sum(not pair.before for pair in inputs)
        gone = len(inputs) - len(shared) - added
        print(f"\nInputs on one side only: {gone:,} before, {added:,} after.")
    if not comparison.dates_differ:
        listing("Formulas that changed", comparison.methods, ("Id", "Before", "After"))


def _print_words(words: Sequence[Reworded]) -> None:
    if words:
        more = f": the first {_MOST_LISTED} of {len(words):,}" * (len(words) > _MOST_LISTED)
        print(f"\nReasons and other words that changed{more}")
    for file, key, *texts in words[:_MOST_LISTED]:
        print(Source(file, key=key))
        for side, text in zip(("Before:", "After: "), texts, strict=True):
            print_paragraph(f"{side} {text or '(none)'}", indent="    ")
