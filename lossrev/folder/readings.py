"""How filing.toml says that its tables are to be read."""

from collections.abc import Collection
from dataclasses import replace

from lossrev.figures import Problems, unknown
from lossrev.folder.toml import PlacedTable
from lossrev.tables.reading import SETTINGS, Reading

_OF_ONE_TABLE = ("file", "range", "columns", "incremental")


class Readings:
    """filing.toml's [reading], for the whole folder, and each [reading.TABLE] laid over it."""

    def __init__(self, settings: PlacedTable, problems: Problems) -> None:
        written = settings.get("reading")
        self._written = written if isinstance(written, PlacedTable) else PlacedTable()
        tables = {
            name: table
            for name, table in self._written.items()
            if isinstance(table, PlacedTable) and name not in SETTINGS
        }
        shared = [key for key in self._written if key not in tables]
        for key in _OF_ONE_TABLE:
            if key in shared:
                shared.remove(key)
                problems.add(
                    self._written.at(key), "this belongs under one table, as [reading.NAME]"
                )
        self._shared = _laid_over(Reading(), self._written, shared, problems)
        self._own = {n: _laid_over(self._shared, t, t, problems) for n, t in tables.items()}

    def of(self, table: str) -> Reading:
        return replace(self._own.get(table, self._shared), table=table)

    def check_names(self, known: Collection[str], problems: Problems) -> None:
        for name in self._own:
            if name not in known:
                problems.add(self._written.at(name), unknown("table", name, known))


def _laid_over(
    reading: Reading, table: PlacedTable, keys: Collection[str], problems: Problems
) -> Reading:
    for key in keys:
        try:
            reading = reading.changed(key, table[key])
        except ValueError as error:
            problems.add(table.at(key), str(error))
    return reading
