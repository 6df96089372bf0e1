"""The audit of a folder: its data checked, and its figures tied out to the print."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from lossrev.api.result import Listing
from lossrev.api.run import Run
from lossrev.audit import errata
from lossrev.audit.acknowledgements import FILE, to_paste
from lossrev.audit.checks import Ranked
from lossrev.audit.tie_out import computed_as_printed, counts, in_a_sentence
from lossrev.exhibits import Status, Table, listed
from lossrev.figures import Figure, plain
from lossrev.render.csv_files import as_csv, digits
from lossrev.tables import NUMBER


class Entry(NamedTuple):
    """A finding or an erratum, in words."""

    heading: str
    paragraphs: Sequence[str]


class Audit:
    def __init__(self, run: Run) -> None:
        self.ties, self.review = run.ties, run.review
        self.unexplained = [tie for tie in self.ties if tie.status is Status.UNEXPLAINED]

    @property
    def passes(self) -> bool:
        return not (self.unexplained or self.review.new)

    @property
    def verdict(self) -> str:
        faults = [
            f"{count:,} {noun}{' is' if count == 1 else 's are'} {state}"
            for count, noun, state in (
                (len(self.unexplained), "printed figure", "unexplained"),
                (len(self.review.new), "finding", "not acknowledged"),
            )
            if count
        ]
        return f"The audit FAILS: {listed(faults)}." if faults else "The audit passes."

    def summary(self) -> Iterator[str]:
        untied = "The folder has no printed.csv, so there is nothing to tie out."
        yield in_a_sentence(self.ties) or untied
        yield self.review.in_a_sentence
        if found := self.review.errata:
            carried = len(errata.still_carried(found))
            yield f"Errata and notes: {len(found)}, of which {carried} carried as filed."

    def new_findings(self) -> list[Entry]:
        return list(map(self._entry, self.review.new))

    def acknowledged_findings(self) -> list[Entry]:
        return list(map(self._entry, self.review.known))

    def _entry(self, ranked: Ranked) -> Entry:
        paragraphs = self.review.description(ranked), self.review.state(ranked)
        return Entry(f"{ranked.finding.mark}  {ranked.finding.places}", paragraphs)

    def errata(self, of: Figure | None = None) -> list[Entry]:
        return [
            Entry(f"[{each.kind}] {each.heading}", [each.reason])
            for each in self.review.errata
            if of is None or of in each.figures
        ]

    @property
    def how_to_acknowledge(self) -> str:
        """With the weightiest new finding as its example."""
        advice = f"Mend the data, or let a finding stand by giving a reason in {FILE}:"
        return f"{advice}\n\n{to_paste(self.review.new[0].finding.mark)}"

    def errata_worth(self) -> Table | None:
        review = self.review
        table = errata.worth_table(review.errata, review.effects, "What the errata were worth")
        return table and replace(table, notes=[*table.notes, errata.MEANING])

    @property
    def without_inferred(self) -> str:
        return errata.without_inferred(self.review.errata, self.review.effects)

    def unexplained_listing(self) -> Listing:
        rows = [(t.figure.id, t.where, t.shown, computed_as_printed(t)) for t in self.unexplained]
        return Listing("Unexplained", ("Id", "Where", "Printed", "Computed"), rows)

    def tie_out_listing(self) -> Listing:
        count = len(self.ties)
        rows = [(status, f"{n:,}", f"{n / count:.1%}") for status, n in counts(self.ties).items()]
        return Listing(
            f"Tie-out of {count:,} printed figures", ("Status", "Figures", "Share"), rows
        )

    def ties_csv(self) -> str:
        rows = [
            (f.id, where, f"{NUMBER(printed):f}", plain(f.value, f.unit), status, note)
            for f, printed, where, status, note, _ in self.ties
        ]
        return as_csv([("id", "where", "printed", "value", "status", "note"), *rows])

    def findings_csv(self) -> str:
        rows = [("mark", "check", "effect", "supposing", "where", "ids", "finding", "acknowledged")]
        for finding, change in self.review.findings:
            known = self.review.acknowledged.get(finding.mark)
            ids = " ".join(figure.id for figure in finding.figures)
            rows.append((
                finding.mark, finding.check, digits(abs(change)), finding.supposing,
                finding.places, ids, finding.text, known.reason if known else "",
            ))  # fmt: skip
        return as_csv(rows)
