"""Printing a result, and what goes with it on standard error."""

import sys
from collections.abc import Iterable

from lossrev.api.result import Result, output_of
from lossrev.cli.terminal import print_rows


def print_result(result: Result, as_csv: bool, written: Iterable[object] = ()) -> None:
    note(result.notes)
    warn(result.warnings)
    for path in written:
        print(f"Wrote {path}", file=sys.stderr)
    output = output_of(result)
    if as_csv:
        print(output.csv, end="")
        for line in output.beside_csv:
            print(line, file=sys.stderr)
    else:
        for listing in output.listings:
            print_rows(*listing)


def note(notes: Iterable[str]) -> None:
    for each in dict.fromkeys(notes):
        print(f"note: {each}", file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for warning in dict.fromkeys(warnings):
        print(f"warning: {warning}", file=sys.stderr)
