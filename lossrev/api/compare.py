"""A folder beside a what-if of it, or beside another folder."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from functools import cached_property

from lossrev.api.base import side_of
from lossrev.api.differences import files_that_differ, reworded
from lossrev.api.result import Listing
from lossrev.api.run import Run, WhatIf, run_folder
from lossrev.audit.compare import Comparison, Pair
from lossrev.audit.wording import as_change, fine_places
from lossrev.figures import Figure, InputError, Source, Unit, plain, refusal, round_half_up, show
from lossrev.render.csv_files import as_csv, digits


def compare(folder: str, other: str | None, what_if: WhatIf) -> "Compared":
    """The what-if applies to `other`, or without one to `folder` again."""
    if not other and not any(what_if):
        cause = "give a second folder, or a what-if with --scenario, --set or --corrected"
        raise refusal(Source("compare"), cause)
    with _naming(other and folder):
        before = run_folder(folder)
    with _naming(other):
        after = run_folder(other or folder, what_if)
    kinds = [run.computed.settings.kind for run in (before, after)]
    if kinds[0] != kinds[1]:
        cause = f"{folder} is of the kind '{kinds[0]}' and {other} of the kind '{kinds[1]}'"
        raise refusal(Source("compare"), f"{cause}, so their figures do not line up")
    return Compared(before, after)


@contextmanager
def _naming(folder: str | None) -> Iterator[None]:
    """Two folders have files of the same names, so an error must say whose it is."""
    try:
        yield
    except InputError as error:
        if folder:
            error.add_note(f"In {folder}:")
        raise


class Compared:
    """Two runs of one kind. A listing has no rows where it has nothing to tell."""

    def __init__(self, before: Run, after: Run) -> None:
        self.before, self.after = before, after
        self.figures = Comparison(before=side_of(before.computed), after=side_of(after.computed))
        self.words = reworded(before.computed, after.computed)

    @property
    def any_figure_differs(self) -> bool:
        return bool(self.figures.inputs or self.figures.methods or self.figures.moved)

    @cached_property
    def files_that_differ(self) -> list[str]:
        return files_that_differ(self.before.computed, self.after.computed)

    @property
    def side_names(self) -> tuple[str, str]:
        old, new = self.figures.before.outline.as_of, self.figures.after.outline.as_of
        return (f"At {old}", f"At {new}") if self.figures.dates_differ else ("Before", "After")

    def results(self) -> Listing:
        rows = [(pair.either.id, *_cells(pair)) for pair in self.figures.results if pair.change]
        return Listing("Results that moved", ("Id", "Before", "After", "Change"), rows)

    def causes(self) -> Listing:
        """The walk from one result to the other."""
        parts, result = self.figures.split.parts, self.after.result

        def value(number: Decimal) -> str:
            return show(number, result.unit, fine_places(result))

        rows = [(p.cause, as_change(p.after - p.before, result), value(p.after)) for p in parts]
        if parts:
            start, end = parts[0].before, parts[-1].after
            rows.insert(0, ("Before", "", value(start)))
            rows.append(("After", as_change(end - start, result), value(end)))
        return Listing(f"What moved {result.id}", ("Cause", "Part", "Result"), rows)

    def years(self) -> Iterator[Listing]:
        headings = (self.figures.after.outline.year_name, *self.side_names, "Change", "Percent")
        for title, pairs in self.figures.by_year().items():
            rows = [(year, *_cells(pair), _percent(pair)) for year, pair in pairs.items()]
            yield Listing(title, headings, rows)

    def inputs(self) -> Listing:
        """Those that both sides have."""
        rows = [
            (new.id, old.shown, new.shown, _typed_at(new))
            for old, new in self.figures.inputs
            if old and new
        ]
        headings = ("Id", "Before", "After", "Now from")
        return Listing("Inputs and overrides that changed", headings, rows)

    def formulas(self) -> Listing:
        rows = [(pair.either.id, *_cells(pair)[:2]) for pair in self.figures.methods]
        return Listing("Formulas that changed", ("Id", "Before", "After"), rows)

    def csv(self) -> str:
        return as_csv(self._rows())

    def _rows(self) -> Iterator[Sequence[str]]:
        def row(section: str, pair: Pair) -> tuple[str, ...]:
            values = (plain(each.value, each.unit) if each else "" for each in pair)
            change = "" if pair.change is None else digits(pair.change)
            return section, pair.either.id, pair.either.title, *values, change

        figures = self.figures
        yield "section", "id", "label", "before", "after", "change"
        yield from (row("result", pair) for pair in figures.results)
        for cause, before, after in figures.split.parts:
            yield "cause", "", cause, f"{before:f}", f"{after:f}", f"{after - before:f}"
        yield from (row("year", p) for table in figures.by_year().values() for p in table.values())
        yield from (("basis", "", *texts, "") for texts in figures.bases())
        yield from (row("input", pair) for pair in figures.inputs)
        yield from (row("formula", pair) for pair in figures.methods)
        yield from (row("moved", pair) for pair in figures.moved)
        yield from (("words", e.key, e.file, e.before, e.after, "") for e in self.words)


def _cells(pair: Pair) -> list[str]:
    change = ""
    if pair.before and pair.after:  # rounded as the parts are, so that the two tables agree
        places = max(fine_places(pair.either), pair.after.shown_places)
        old, new = (round_half_up(each.value, places) for each in (pair.before, pair.after))
        change = as_change(new - old, pair.either, places)
    return [*(each.shown if each else "" for each in pair), change]


def _percent(pair: Pair) -> str:
    if pair.change is None or not (pair.before and pair.before.value):
        return ""
    share = show(pair.change / abs(pair.before.value), Unit.PERCENT, 3)
    return "+" * as_change(pair.change, pair.either).startswith("+") + share


def _typed_at(figure: Figure) -> str:
    place = figure.typed_at
    return str(place._replace(key="")) if place else "its own formula"
