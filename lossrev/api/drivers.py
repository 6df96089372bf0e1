"""The selections and inputs of a folder, ranked by their effect on a figure."""

from lossrev.api.run import Run
from lossrev.audit.drivers import input_drivers, inputs_table, judgments_table
from lossrev.audit.effects import Effects
from lossrev.exhibits import Table
from lossrev.figures import Source, plain, refusal, unknown
from lossrev.render.csv_files import as_csv, digits

_COLUMNS = ("kind", "id", "label", "value", "step", "slope", "effect", "result", "source")


class Drivers:
    def __init__(self, run: Run, id: str | None = None) -> None:
        """Of the folder's result, unless `id` names another figure."""
        figures = run.graph.figures
        if id is not None and id not in figures:
            raise refusal(Source("drivers"), unknown("figure id", id, figures))
        self.target = run.result if id is None else figures[id]
        effects = Effects(run.graph, self.target)
        self.selections = effects.judgments
        self.inputs = input_drivers(effects, run.computed.calculation.description().shares())

    def selections_table(self) -> Table:
        return judgments_table(self.selections, self.target)

    def inputs_table(self, top: int) -> Table:
        return inputs_table(self.inputs, self.target, top)

    def csv(self, top: int | None = None) -> str:
        rows = [
            ("selection", j.selection.name, j.selection.title, "", "", "", digits(j.effect),
             digits(j.result), str(j.selection.source))
            for j in self.selections
        ] + [
            ("input", d.figure.id, d.figure.title, plain(d.figure.value, d.figure.unit),
             *map(digits, (d.step, d.slope, d.effect, self.target.value + d.effect)),
             str(d.figure.typed_at))
            for d in self.inputs[:top]
        ]  # fmt: skip
        return as_csv([_COLUMNS, *rows])
