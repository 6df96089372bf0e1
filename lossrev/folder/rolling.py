"""Moving a draft on a year: what each input declares, and then what its topic adds."""

from collections.abc import Mapping
from typing import Any

from lossrev.calendar import year_after
from lossrev.figures import Figure, Given
from lossrev.folder.declaring import DataTable, NextYear
from lossrev.folder.draft import BLANK, NEEDED, Draft, as_shown, like
from lossrev.folder.sections import Place, declared_keys
from lossrev.folder.topics import Results


def roll(draft: Draft, results: Results, figures: Mapping[str, Figure]) -> None:
    """`figures` are this year's."""
    keys = list(declared_keys(results.settings))
    for place, declared, value in keys:
        if any(key in (draft.settings.get(place[:-1]) or ()) for key in declared.unless):
            draft.settings.remove(place)  # it would go stale beside the result that is stated
        elif declared.next_year and (len(place) == 1 or draft.settings.get(place[:-1]) is not None):
            _roll_key(draft, place, declared.next_year, value, figures)
    values = {".".join(map(str, place)): value for place, _, value in keys}
    read = {figure.source.file for figure in figures.values() if figure.source}
    for table in filter(draft.rows, results.flow.tables):
        if table.review:
            draft.review(table.review_as, table.review)
        if results.folder.table(table, needed=False).file in read:  # or nobody need fill it in
            _roll_table(draft, table, values)
            _roll_columns(draft, table, figures)
    if cited := dict.fromkeys(f'"{each.cited}"' for each in figures.values() if each.stated):
        draft.review("sources", f"Bring each `source` up to date: {', '.join(cited)}.")
    draft.outdated += [ids for topic in results.flow.topics.values() for ids in topic.of_one_year]
    list(results.each("next_year", draft=draft, figures=figures))


def _roll_key(
    draft: Draft, place: Place, next_year: NextYear, value: Any, figures: Mapping[str, Figure]
) -> None:
    toml = draft.settings
    match next_year.rule:
        case "asked" if isinstance(value, dict):
            toml.ask(place)
        case "asked":
            toml.ask(place[:-1], str(place[-1]))
        case "moves_on" if value is not None:
            toml.set(place, year_after(value.day) if isinstance(value, Given) else value + 1)
        case "taken_from":
            toml.set(place, as_shown(figures[next_year.detail]))


def _roll_table(draft: Draft, table: DataTable, values: Mapping[str, Any]) -> None:
    rows = draft.rows(table)
    match table.next_year.rule:
        case "asked":
            draft.clear(table)
        case "moves_on":
            rows[:] = [like(table, row, year=row["year"] + 1) for row in rows]
        case "gains_a_year":
            draft.add_year(table, values[table.next_year.detail])


def _roll_columns(draft: Draft, table: DataTable, figures: Mapping[str, Figure]) -> None:
    for column, declared in table.declared.items():
        next_year = declared.next_year
        if next_year and next_year.rule == "asked":
            # An empty cell of an optional column would be taken to mean "none".
            asks_itself = not declared.optional or declared.all_or_none
            draft.clear(table, column, mark=BLANK if asks_itself else NEEDED)
        elif next_year and next_year.rule == "taken_from":
            for row in draft.rows(table):
                row[column] = as_shown(figures[next_year.detail.format(**row).lower()])
