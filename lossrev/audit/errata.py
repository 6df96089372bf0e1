"""What the errata were worth: the result with each one corrected, and with all of them."""

from collections.abc import Collection, Sequence
from decimal import Decimal

from lossrev.audit.effects import Effects, size
from lossrev.audit.wording import as_change, as_value
from lossrev.exhibits import Table, Text, line, quote, total_line
from lossrev.figures import Kind
from lossrev.folder.overrides import Erratum

MEANING = (
    "An erratum is a place where the print does not follow from the printed data. It need not be "
    "a mistake: the publication may have had data or a method that it does not state."
)


def still_carried(errata: Sequence[Erratum]) -> list[Erratum]:
    return [e for e in errata if e.kind == "carried" and any(map(e.overrides, e.figures))]


def corrected(effects: Effects, names: Collection[str]) -> Decimal:
    return effects.without(lambda o: o.departure.kind is Kind.CARRIED and o.departure.name in names)


def worth_table(errata: Sequence[Erratum], effects: Effects, title: str) -> Table | None:
    carried, result = still_carried(errata), effects.target
    if not carried:
        return None
    names = {erratum.name for erratum in carried}

    def outcome(value: Decimal) -> tuple[str, str]:
        return as_value(value, result), as_change(value - result.value, result)

    alone = {erratum: corrected(effects, {erratum.name}) for erratum in carried}
    lines = [
        line(
            erratum.title,
            erratum.name,
            *outcome(alone[erratum]),
            as_value(corrected(effects, names - {erratum.name}), result),
        )
        for erratum in sorted(carried, key=lambda e: size(alone[e] - result.value), reverse=True)
    ]
    lines.append(total_line("All together", "", *outcome(corrected(effects, names))))
    note: Text = (
        "The result with the errata carried is ",
        quote(result),
        ". Each row is recomputed with the folder's own roundings, so the changes need not add up.",
    )
    headings = ["Erratum", "Name", "Corrected alone", "Change", "All others corrected"]
    return Table(title, headings, lines, stub=2, notes=[note])


def without_inferred(errata: Sequence[Erratum], effects: Effects) -> str:
    if not any(erratum.kind == "inferred" for erratum in errata):
        return ""
    result = effects.target
    value = as_value(effects.without(lambda o: o.departure.kind is Kind.INFERRED), result)
    return f"Without the inferred numbers, {result.id} would be {value} (now {result.shown})."
