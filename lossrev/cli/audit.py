"""lossrev audit"""

import sys
from collections.abc import Iterator, Sequence
from typing import Annotated

import typer

from lossrev.audit import errata
from lossrev.audit.acknowledgements import FILE, to_paste
from lossrev.audit.checks import Ranked
from lossrev.audit.review import Review
from lossrev.audit.tie_out import computed_as_printed, counts, in_a_sentence
from lossrev.cli.options import AsCsv, Corrected, FolderName, ScenarioName, Sets, run_folder
from lossrev.cli.results import warn
from lossrev.cli.terminal import print_paragraph, print_rows, print_table
from lossrev.exhibits import Status, Tie, listed
from lossrev.figures import plain
from lossrev.folder.overrides import Erratum
from lossrev.render import csv_files
from lossrev.render.csv_files import digits
from lossrev.tables import NUMBER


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
    run = run_folder(folder, sets, corrected, scenario, as_csv)
    ties, review = run.ties, run.review
    warn(run.tie_warnings)
    unexplained = [tie for tie in ties if tie.status is Status.UNEXPLAINED]
    verdict = _verdict(len(unexplained), len(review.new))
    if as_csv:
        print(csv_files.as_csv(_finding_rows(review) if findings else _tie_rows(ties)), end="")
        if unexplained or review.new:
            print(verdict, file=sys.stderr)
    elif findings:
        print(f"{run.title}\n\n{verdict}\n{review.in_a_sentence}")
        _print_new(review)
        _print_acknowledged(review)
    else:
        print(f"{run.title}\n\n{verdict}")
        _print_counts(review, ties)
        _print_unexplained(unexplained)
        _print_new(review)
        _print_worth(review)
        _print_tie_out(ties)
        _print_acknowledged(review)
        if review.errata:
            print("\nErrata and notes")
        for erratum in review.errata:
            _print_erratum(erratum)
        print(f"\n{verdict}")
    if unexplained or review.new:
        raise typer.Exit(1)


def _verdict(unexplained: int, new: int) -> str:
    faults = [
        f"{count:,} {noun}{' is' if count == 1 else 's are'} {state}"
        for count, noun, state in (
            (unexplained, "printed figure", "unexplained"),
            (new, "finding", "not acknowledged"),
        )
        if count
    ]
    return f"The audit FAILS: {listed(faults)}." if faults else "The audit passes."


def _tie_rows(ties: Sequence[Tie]) -> Iterator[tuple[str, ...]]:
    yield "id", "where", "printed", "value", "status", "note"
    for figure, printed, where, status, note in ties:
        yield (
            figure.id,
            where,
            f"{NUMBER(printed):f}",
            plain(figure.value, figure.unit),
            status,
            note,
        )


def _finding_rows(review: Review) -> Iterator[tuple[str, ...]]:
    yield "mark", "check", "effect", "supposing", "where", "ids", "finding", "acknowledged"
    for finding, effect in review.findings:
        known = review.acknowledged.get(finding.mark)
        yield (
            finding.mark, finding.check, digits(effect),
            finding.supposing, finding.places, " ".join(figure.id for figure in finding.figures),
            finding.text, known.reason if known else "",
        )  # fmt: skip


def _print_counts(review: Review, ties: Sequence[Tie]) -> None:
    untied = "The folder has no printed.csv, so there is nothing to tie out."
    print_paragraph(in_a_sentence(ties) or untied)
    print_paragraph(review.in_a_sentence)
    if review.errata:
        carried = len(errata.still_carried(review.errata))
        print(f"Errata and notes: {len(review.errata)}, of which {carried} carried as filed.")
    result = review.effects.target
    print(f"{result.title}: {result.shown}")
    for erratum in review.errata:
        if result in erratum.figures:
            _print_erratum(erratum)


def _print_erratum(erratum: Erratum) -> None:
    print_paragraph(f"[{erratum.kind}] {erratum.heading}")
    print_paragraph(erratum.reason, indent="    ")


def _print_finding(review: Review, ranked: Ranked) -> None:
    finding = ranked.finding
    print(f"\n{finding.mark}  {finding.places}")
    print_paragraph(review.description(ranked), indent="    ")
    print_paragraph(review.state(ranked), indent="    ")


def _print_new(review: Review) -> None:
    if new := review.new:
        print("\nFindings that are not acknowledged, by how far each could move the result")
        for each in new:
            _print_finding(review, each)
        print(f"\nMend the data, or let a finding stand by giving a reason in {FILE}:\n")
        print(to_paste(new[0].finding.mark))


def _print_acknowledged(review: Review) -> None:
    if known := review.known:
        print("\nAcknowledged findings, by how far each could move the result")
    for each in known:
        _print_finding(review, each)
    if unmatched := review.unmatched:
        print("\nAcknowledged, but not found with those values in this run")
    for mark in unmatched:
        print(f"    {mark}  {review.acknowledged[mark].source}")


def _print_worth(review: Review) -> None:
    if table := errata.worth_table(review.errata, review.effects, "What the errata were worth"):
        print_table(table)
        print_paragraph(errata.MEANING)
    if sentence := errata.without_inferred(review.errata, review.effects):
        print(f"\n{sentence}")


def _print_unexplained(ties: Sequence[Tie]) -> None:
    if rows := [(t.figure.id, t.where, t.shown, computed_as_printed(t)) for t in ties]:
        print_rows("Unexplained", ("Id", "Where", "Printed", "Computed"), rows)


def _print_tie_out(ties: Sequence[Tie]) -> None:
    if ties:
        shares = [(status, f"{n:,}", f"{n / len(ties):.1%}") for status, n in counts(ties).items()]
        title = f"Tie-out of {len(ties):,} printed figures"
        print_rows(title, ("Status", "Figures", "Share"), shares)
