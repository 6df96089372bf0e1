"""What stands under a sheet: the meaning of its marks, and its sources."""

import re
from collections.abc import Collection

from lossrev.exhibits.model import Sheet
from lossrev.figures import Constant, Departure, Figure, Kind, current, evaluate, show
from lossrev.figures.units import places_in

MARKS = {Kind.SELECTED: "S", Kind.CARRIED: "E", Kind.INFERRED: "F", Kind.SET: "W"}
KIND_NAMES = {
    Kind.INPUT: "Input",
    Kind.COMPUTED: "Computed",
    Kind.SELECTED: "Selected",
    Kind.CARRIED: "Erratum, carried as filed",
    Kind.INFERRED: "Inferred from the print",
    Kind.SET: "What-if",
}
REPORTED = "Reported: taken as given, since what it was computed from is not in the data"
_MOST_VALUES = 4
_MACHINERY = re.compile(r"[a-z]\w+\.\w*[a-z]|\b[a-z]+_[a-z]|--[a-z]|`")
_SEE_THE_REVIEW = "The accompanying review has a warning on this figure."


def mark(figure: Figure) -> str:
    """The letters beside a number that say it is more than a plain input or formula."""
    letter = MARKS.get(figure.kind, "R" if figure.reported else "")
    return letter + "†" * bool(figure.remarks)


def reported_text(figure: Figure) -> str:
    """Why a result is an input. Empty for any other figure."""
    if figure.stated:
        return f"Stated, and not derived here. Source: {str(figure.cited).removesuffix('.')}"
    return REPORTED * figure.reported


def fit_to_file(remark: str) -> str:
    """A warning that names files or ids is for the preparer, so what is filed only points to it."""
    return _SEE_THE_REVIEW if _MACHINERY.search(remark) else remark


def own_value_text(figure: Figure) -> str:
    """What an overridden figure's own formula or source gives."""
    if figure.own_value is None:
        return "no value"
    return show(figure.own_value, figure.unit, figure.places)


def replaced_text(figure: Figure) -> str:
    """What would be in use without the override in force: a what-if may replace a selection."""
    if all(override.departure.kind is figure.kind for override in figure.overrides):
        return own_value_text(figure)
    beneath = figure.rule_without(lambda override: override.departure.kind is figure.kind)
    value = evaluate(beneath, current)
    if not value.is_finite():
        return "no value"
    typed_places = places_in(value) if isinstance(beneath, Constant) else figure.places
    return show(value, figure.unit, max(figure.places, typed_places))


def kind_name(departure: Departure) -> str:
    if departure.kind is Kind.CARRIED and departure.called:
        return f"{departure.called}, carried as filed"
    return KIND_NAMES[departure.kind]


def _beside_its_own(figure: Figure) -> str:
    """A neutral default, such as a factor of 1, is not a value that anything indicates."""
    is_default = isinstance(figure.formula, Constant) and not (
        figure.source or figure.overrides[1:]
    )
    other = replaced_text(figure)
    return figure.shown + f" in place of {other}" * (not is_default and other != figure.shown)


def mark_notes(sheet: Sheet, told: Collection[Departure] = ()) -> list[tuple[str, str]]:
    """Each mark on a sheet with its meaning; for an override, both values and the reason.

    The reason is left out of those that are `told` already.
    """
    departures: dict[Departure, list[Figure]] = {}
    others: dict[tuple[str, str], None] = {}
    reported: dict[str, list[str]] = {}
    for figure in sheet.figures:
        if figure.override:
            departures.setdefault(figure.override.departure, []).append(figure)
        elif figure.reported:
            reported.setdefault(reported_text(figure), []).append(figure.label)
        others.update(dict.fromkeys(("†", remark) for remark in figure.remarks))
    notes = []
    for departure, figures in departures.items():
        values = list(dict.fromkeys(map(_beside_its_own, figures)))
        # A whole row of selections is made from all that stands above it, and replaces no one row.
        is_row = len(figures) > _MOST_VALUES and departure.kind is Kind.SELECTED
        both = "; ".join(values[:_MOST_VALUES] + ["and so on"] * (len(values) > _MOST_VALUES))
        what = departure.title if is_row else f"{departure.title}: {both}"
        reason = "" if departure in told else departure.reason
        text = f"{kind_name(departure)}. {what}. {reason}"
        notes.append((MARKS[departure.kind], text.strip()))
    for text, labels in reported.items():
        which = f"{'; '.join(dict.fromkeys(labels))}. " if len(reported) > 1 else ""
        notes.append(("R", f"{which}{text}."))
    return notes + list(others)


def source_note(sheet: Sheet) -> str:
    """The files that the sheet's own inputs come from."""
    lines: dict[str, list[int]] = {}
    for figure in sheet.figures:
        if figure.source:
            lines.setdefault(figure.source.file, []).extend(filter(None, [figure.source.line]))

    def extent(numbers: list[int]) -> str:
        if len(set(numbers)) < 2:
            return f" line {numbers[0]}" if numbers else ""
        return f" lines {min(numbers)}–{max(numbers)}"

    places = "; ".join(file + extent(numbers) for file, numbers in lines.items())
    return f"Inputs: {places}." if places else ""
