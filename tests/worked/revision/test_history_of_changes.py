"""What next year's history of changes takes from this year's filing."""

import csv
import tomllib

import pytest
from worked import state as base
from worked.hand import rows, write

import lossrev

HEADING = "measure,date,factor,applies_to,in_force_factor"


def rolled(tmp_path, changes, **figures):
    tables = base.TABLES | {"level_changes": rows(HEADING, *changes)}
    folder = write(tmp_path / "now", base.SETTINGS, tables)
    lines = [f'"{id}" = {{ value = {value} }}\n' for id, value in figures.items()]
    text = '[own]\ntitle = "Invented"\n[own.figures]\n' + "".join(lines)
    (folder / "selections.toml").write_text(text, "utf-8")
    return lossrev.new(tmp_path / "next", from_=folder).path


@pytest.mark.parametrize(
    ("reach", "in_force", "expected"),
    [
        (None, None, ("renewals", None)),
        ("renewals", None, ("renewals", None)),
        ("all", None, ("all", "0.9")),
        (None, 0.95, ("all", "0.95")),
    ],
)
def test_the_filed_change_is_multiplied_into_one_on_the_same_day(
    tmp_path, reach, in_force, expected
):
    changes = [
        ("medical", "2024-10-01", 1.03, None, None),
        ("premium", "2024-10-01", 0.9, reach, in_force),
    ]
    folder = rolled(tmp_path, changes, **{"summary.total_change": 1.05})
    with (folder / "data/level_changes.csv").open(encoding="utf-8") as file:
        found = {row["measure"]: row for row in csv.DictReader(file)}
    assert {measure: float(row["factor"]) for measure, row in found.items()} == {
        "medical": 1.03,
        "premium": 0.945,
    }
    premium = found["premium"]
    assert (premium["applies_to"], premium.get("in_force_factor") or None) == expected


FOLLOWS = "on_level.premium.current_level"


@pytest.mark.parametrize(
    ("level", "selected", "next_year"),
    [
        (1.0604, 1.061, FOLLOWS),
        (1.06, 1.061, "needed (was 1.061)"),
        (1.06, 1.059, "needed (was 1.059)"),
        (1.0004, 1, "needed (was 1)"),  # a plain 1 means no change
    ],
)
def test_a_factor_typed_as_the_present_level_follows_it(tmp_path, level, selected, next_year):
    id = "on_level.premium.py.factor"
    folder = rolled(tmp_path, [("premium", "2022-07-01", level, None, None)], **{id: selected})
    figures = tomllib.loads((folder / "selections.toml").read_text("utf-8"))["own"]["figures"]
    assert next_year in figures[id].values()
    asked = "follows the present level" in (folder / "filing.toml").read_text("utf-8")
    assert asked == (next_year == FOLLOWS)
