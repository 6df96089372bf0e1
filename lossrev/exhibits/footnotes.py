"""A table's footnotes, derived from its figures' formulas: "(4) = (1) × (2) × (3)"."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from lossrev.exhibits.model import Cell, Table, cell_text, exhibit_caption
from lossrev.figures import Constant, Expr, Figure, Kind, figures_in
from lossrev.figures.wording import Naming, rounding_of

_MOST_FORMULAS = 3


def footnotes(table: Table, exhibit: str) -> list[str]:
    """One note for each numbered column or line that is computed or brought from elsewhere.

    A table outside any exhibit passes no name.
    """
    if not table.numbered:
        return []
    grid = _Grid(table, exhibit or next((f.exhibit for f in reversed(table.figures)), ""))
    plain = [at for at in range(len(grid.strands)) if at not in grid.totals]
    notes = []
    for position, number in enumerate(grid.numbers):
        formulas = grid.formulas(position, plain) or grid.formulas(position, grid.totals)
        if text := _join(formulas):
            notes.append(f"{number} {text}")
    return notes


@dataclass(frozen=True)
class _Brief(Naming):
    """Says "each (2)" where a list would repeat one name, were it not for telling them apart."""

    bare: Naming | None = None

    def listing(self, items: Sequence[Expr], separator: str) -> str:
        names = {item.words(self.bare or self) for item in items}
        if len(names) > 1:
            return super().listing(items, separator)
        name = names.pop()
        lead = {" + ": "sum of ", " × ": "product of "}.get(separator, "")
        return f"{lead}each {f'[{name}]' if items[0].args else name}"


class _Grid:
    """A table as strands: its lines where columns are numbered, its columns where lines are."""

    def __init__(self, table: Table, exhibit: str) -> None:
        self.exhibit = exhibit
        self.by_columns = table.numbered == "columns"
        rows = [table.cells(line) for line in table.lines]
        self.strands: Sequence[Sequence[Cell]]
        if self.by_columns:
            self.numbers, self.strands = table.column_numbers, rows
            self.names = list(_line_names(table))
            self.totals = [
                at for at, line in enumerate(table.lines) if line.style in ("total", "result")
            ]
        else:
            self.numbers, self.strands = table.line_numbers, list(zip(*rows, strict=True))
            self.names = [f"{column.group} {column.heading}".strip() for column in table.columns]
            self.totals = []
        self.places: dict[Figure, dict[int, str]] = {}
        for at, strand in enumerate(self.strands):
            for number, cell in zip(self.numbers, strand, strict=True):
                if number and isinstance(cell, Figure):
                    self.places.setdefault(cell, {}).setdefault(at, number)

    def formulas(self, position: int, strands: Iterable[int]) -> dict[str, str]:
        """The distinct formulas under one number, each with the first strand to use it."""
        found: dict[str, str] = {}
        for at in strands:
            cell = self.strands[at][position]
            if self.numbers[position] and isinstance(cell, Figure):
                found.setdefault(self._describe(cell, at), self.names[at])
            if len(found) > _MOST_FORMULAS + 1:
                break
        return found

    def _describe(self, figure: Figure, at: int) -> str:
        if figure.exhibit not in ("", self.exhibit):
            return f"from {exhibit_caption(figure.exhibit)}"
        if isinstance(figure.formula, Constant):
            return ""
        bare = Naming(lambda operand: self._name(operand, at))
        uses = Counter(map(bare.name, figures_in(figure.formula, named=True)))

        def told_apart(operand: Figure) -> str:
            name = bare.name(operand)
            elsewhere = name.startswith("(") and at not in self.places[operand]
            apart = [part for part in operand.context if part not in figure.context]
            return f"{name} of {apart[-1]}" if apart and (elsewhere or uses[name] > 1) else name

        text = figure.formula.words(_Brief(told_apart, 6, bare))
        if figure.kind in (Kind.SELECTED, Kind.SET) and self._stands_alone(figure):
            return f"{figure.kind}, in place of {text}"
        rounding = rounding_of(figure) if figure.carried else ""
        return f"= {text}, {rounding}" if rounding else f"= {text}"

    def _stands_alone(self, figure: Figure) -> bool:
        """Whether its footnote is for it alone. Among others, its mark tells it apart."""
        position = self.numbers.index(next(iter(self.places[figure].values())))
        return sum(isinstance(strand[position], Figure) for strand in self.strands) == 1

    def _name(self, operand: Figure, at: int) -> str:
        if operand not in self.places:
            label = operand.label
            label = label[:1].lower() + label[1:] if label[1:2].islower() else label
            away = operand.exhibit not in ("", self.exhibit)
            return f"{label} [{exhibit_caption(operand.exhibit)}]" if away else label
        places = self.places[operand]
        if at in places:
            return places[at]
        other, number = next(iter(places.items()))
        return f"total {number}" if other in self.totals else number


def _line_names(table: Table) -> Iterator[str]:
    heading = ""
    for line in table.lines:
        name = " ".join(map(cell_text, line.cells[: table.stub])).strip()
        if line.style == "heading":
            heading = f", {name[:1].lower()}{name[1:]}"
        yield name + heading


def _join(formulas: dict[str, str]) -> str:
    texts = [text for text in formulas if text]
    if all(text.startswith("from ") for text in texts):
        return "from " + ", ".join(text.removeprefix("from ") for text in texts) if texts else ""
    if len(formulas) == 1:
        return texts[0]
    shown = [f"{text} (as for {formulas[text]})" for text in texts[:_MOST_FORMULAS]]
    return "; ".join(shown + ["and likewise"] * (len(texts) > _MOST_FORMULAS))
