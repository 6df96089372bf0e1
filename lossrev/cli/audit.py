"""lossrev audit"""

import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from lossrev.api.audit import Audit, Entry
from lossrev.cli.folders import announced_run
from lossrev.cli.options import AsCsv, Corrected, FolderName, ScenarioName, Sets
from lossrev.cli.results import warn
from lossrev.cli.terminal import print_paragraph, print_rows, print_table


def audit(
    folder: FolderName,
    findings: Annotated[
        bool, typer.Option("--findings", help="Print only the findings of the data checks.")
    ] = False,
    as_csv: AsCsv = False,
    sets: Sets = None,
    scenario: ScenarioName = None,
    corrected: Corrected = False,
) -> None:
    """Check the data, tie the figures out to printed.csv, and say what the errata were worth.

    Exits 1 if a finding is not acknowledged or a printed figure is unexplained. --csv prints the
    tie-out, or with --findings the findings.

    Example: lossrev audit 2008
    """
    run = announced_run(folder, sets, corrected, scenario, as_csv)
    found = Audit(run)
    warn(run.tie_warnings)
    if as_csv:
        print(found.findings_csv() if findings else found.ties_csv(), end="")
        if not found.passes:
            print(found.verdict, file=sys.stderr)
    elif findings:
        print(f"{run.title}\n\n{found.verdict}\n{found.review.in_a_sentence}")
        _print_new(found)
        _print_acknowledged(found)
    else:
        print(f"{run.title}\n\n{found.verdict}")
        _print_all(found)
        print(f"\n{found.verdict}")
    if not found.passes:
        raise typer.Exit(1)


def _print_all(found: Audit) -> None:
    for sentence in found.summary():
        print_paragraph(sentence)
    result = found.review.effects.target
    print(f"{result.title}: {result.shown}")
    _print_errata(found.errata(of=result))
    if found.unexplained:
        print_rows(*found.unexplained_listing())
    _print_new(found)
    if table := found.errata_worth():
        print_table(table)
    if sentence := found.without_inferred:
        print(f"\n{sentence}")
    if found.ties:
        print_rows(*found.tie_out_listing())
    _print_acknowledged(found)
    if errata := found.errata():
        print("\nErrata and notes")
        _print_errata(errata)


def _print_errata(errata: Sequence[Entry]) -> None:
    for heading, paragraphs in errata:
        print_paragraph(heading)
        print_paragraph(*paragraphs, indent="    ")


def _print_findings(title: str, findings: Sequence[Entry]) -> None:
    print(f"\n{title}, by how far each could move the result")
    for heading, paragraphs in findings:
        print(f"\n{heading}")
        print_paragraph(*paragraphs, indent="    ")


def _print_new(found: Audit) -> None:
    if new := found.new_findings():
        _print_findings("Findings that are not acknowledged", new)
        print(f"\n{found.how_to_acknowledge}")


def _print_acknowledged(found: Audit) -> None:
    review = found.review
    if known := found.acknowledged_findings():
        _print_findings("Acknowledged findings", known)
    if unmatched := review.unmatched:
        print("\nAcknowledged, but not found with those values in this run")
    for mark in unmatched:
        print(f"    {mark}  {review.acknowledged[mark].source}")
