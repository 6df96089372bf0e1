"""The tie-out: each number that a publication prints, beside the figure that recomputes it."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

from lossrev.audit.printed_places import as_before_excel
from lossrev.exhibits import Status, Tie
from lossrev.figures import Figure, Graph, Kind, Unit, round_half_up, show, unknown
from lossrev.figures.units import places_in
from lossrev.folder import Folder
from lossrev.folder.overrides import Erratum
from lossrev.tables import NUMBER, NUMERAL, TEXT, Layout

PRINTED = Layout(
    "printed", keys={}, columns={"id": TEXT, "printed": NUMERAL}, optional={"where": TEXT}
)
DOLLAR_TOLERANCE = Decimal(5)
DECIMALS_TOLERANCE = Decimal("0.0005")


def tie_out(
    folder: Folder, graph: Graph, errata: Sequence[Erratum], *, what_if: bool = False
) -> list[Tie]:
    """Reads printed.csv, which no calculation does. Empty if the folder has none.

    A what-if may lack a printed figure, or take it as an input; such a row is passed over.
    """
    judge = _Judge(graph, errata)
    table = folder.table(PRINTED, needed=False, under="")
    readings = as_before_excel(table, graph)
    damage = {erratum.title for erratum in errata if erratum.cause == "scan"}
    ties, doubted = [], []
    for row in table:
        id, written = row.text("id"), row.text("printed")
        text, *others = readings.get(row, [written])
        if what_if and (id not in graph.figures or graph.figures[id].kind is Kind.INPUT):
            continue
        if id not in graph.figures:
            folder.problems.add(row.at("id"), unknown("figure id", id, graph.figures))
        elif graph.figures[id].source and not graph.figures[id].overrides:
            folder.problems.add(row.at("id"), f"{id} is an input, so it cannot be tied out")
        else:
            try:
                status, note = judge(graph.figures[id], NUMBER(text))
            except ValueError as error:
                folder.problems.add(row.at("printed"), str(error))
                continue
            if any(judge(graph.figures[id], NUMBER(other))[0] is not status for other in others):
                doubted.append((row.at("printed"), written, text))
            if what_if and status is Status.UNEXPLAINED:
                status = Status.DIFFERS
            where, is_scanned = row.key("where") or "", status is Status.ERRATUM and note in damage
            ties.append(Tie(graph.figures[id], text, where, status, note, is_scanned))
    folder.problems.raise_any()
    if doubted:
        source, written, text = doubted[0]
        folder.problems.warn(
            source,
            f"Excel may have changed the places of this file's numbers, which leaves "
            f"{len(doubted):,} of its statuses in doubt. Here {written} is read as {text}. "
            "Type each number as it is printed, in a column formatted as text.",
        )
    return ties


def computed_as_printed(tie: Tie) -> str:
    """The figure's value to the places that the print has."""
    return show(tie.figure.value, tie.figure.unit, places_in(NUMBER(tie.printed)))


def counts(ties: Sequence[Tie]) -> dict[Status, int]:
    """Under a what-if, the figures that differ take the place of the unexplained."""
    found = Counter(tie.status for tie in ties)
    unused = Status.UNEXPLAINED if found[Status.DIFFERS] else Status.DIFFERS
    return {status: found[status] for status in Status if status is not unused}


def in_a_sentence(ties: Sequence[Tie]) -> str:
    if not ties:
        return ""
    found = counts(ties)
    differ = found.pop(Status.DIFFERS, 0)
    parts = ", ".join(f"{count:,} {status}" for status, count in found.items())
    if differ:
        parts += f", {differ:,} different. The print is not expected to match a what-if"
    return f"Of {len(ties):,} printed figures: {parts}."


class _Judge:
    def __init__(self, graph: Graph, errata: Sequence[Erratum]) -> None:
        self._unfitted = graph.without(lambda override: override.departure.kind is Kind.INFERRED)
        self._misprints = {f: e for e in errata if e.kind == "misprint" for f in e.figures}
        self._hidden_decimals = {
            figure: erratum
            for erratum in errata
            if erratum.kind == "decimals"
            for figure in graph.downstream(erratum.figures)
        }

    def __call__(self, figure: Figure, printed: Decimal) -> tuple[Status, str]:
        status, note = self._compare(figure, figure.value, printed)
        if status is not Status.EXACT and figure in self._misprints:
            return Status.ERRATUM, self._misprints[figure].title
        if status is Status.UNEXPLAINED:
            return status, note
        if figure.override and figure.kind is Kind.CARRIED:
            return Status.ERRATUM, figure.override.departure.title
        unfitted = self._unfitted(figure)
        if unfitted != figure.value:
            without, _ = self._compare(figure, unfitted, printed)
            if without not in (Status.EXACT, status):
                value = show(unfitted, figure.unit, places_in(printed))
                return Status.FITTED, f"{value} without the inferred numbers"
        return status, note

    def _compare(self, figure: Figure, value: Decimal, printed: Decimal) -> tuple[Status, str]:
        if not value.is_finite():
            return Status.UNEXPLAINED, ""
        places = figure.places if figure.places < 0 else places_in(printed)
        gap = abs(round_half_up(value, places) - printed)
        if not gap:
            return Status.EXACT, ""
        if gap <= Decimal(1).scaleb(-places_in(printed)):
            return Status.CLOSE, "one unit in the last place"
        if figure.unit is Unit.DOLLARS and not places_in(printed) and gap <= DOLLAR_TOLERANCE:
            return Status.CLOSE, f"within ${DOLLAR_TOLERANCE}"
        if figure in self._hidden_decimals and gap <= abs(printed) * DECIMALS_TOLERANCE:
            return Status.CLOSE, f"within 0.05%: {self._hidden_decimals[figure].title}"
        return Status.UNEXPLAINED, ""
