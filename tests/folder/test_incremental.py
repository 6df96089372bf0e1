"""A folder's triangles as they may be found: the two examples, which are invented, rewritten."""

import csv
from itertools import pairwise

import pytest
from support import bundled, copy_of

import lossrev

KINDS = {
    "trusts/example": (["origin"], ["paid", "incurred", "reported_count", "closed_count"]),
    "example": (["basis", "segment", "measure", "year"], ["amount"]),
}
INCREMENTAL = "[reading.triangles]\nincremental = true"


def rewritten(name, tmp_path, change, settings=""):
    folder = copy_of(name, tmp_path)
    file = folder / "data" / "triangles.csv"
    rows = change(list(csv.DictReader(file.read_text("utf-8").splitlines())))
    lines = [rows[0], *(row.values() for row in rows)]
    file.write_text("".join(f"{','.join(map(str, line))}\n" for line in lines), "utf-8")
    with (folder / "filing.toml").open("a", encoding="utf-8") as toml:
        toml.write(f"\n{settings}\n")
    return folder


def differenced(keys, columns):
    def change(rows):
        for before, row in reversed(list(pairwise(rows))):
            if all(before[key] == row[key] for key in keys):
                row |= {column: int(row[column]) - int(before[column]) for column in columns}
        return rows

    return change


def values(filing):
    return {id: figure.value for id, figure in filing.items()}


def refused(folder):
    with pytest.raises(lossrev.InputError) as error:
        lossrev.load(folder)
    return str(error.value).splitlines()


@pytest.mark.parametrize("name", KINDS)
def test_increments_give_the_same_figures_and_roll_forward_as_sums(name, tmp_path):
    folder = rewritten(name, tmp_path, differenced(*KINDS[name]), INCREMENTAL)
    filing = lossrev.load(folder)
    assert (values(filing), filing.warnings) == (values(bundled(name)), [])
    sources = filing.to_frame()["source"].drop_nulls()
    assert sources.str.contains("plus the increments from (12 months|report 1) to").any()

    rolled = lossrev.new(tmp_path / "next", from_=folder).path
    plain = lossrev.new(tmp_path / "plain", from_=copy_of(name, tmp_path / "as_bundled")).path
    file = "data/triangles.csv"
    assert (rolled / file).read_bytes() == (plain / file).read_bytes()
    settings = (rolled / "filing.toml").read_text("utf-8")
    assert "incremental =" not in settings
    assert "enter the new diagonal as cumulative amounts" in settings


@pytest.mark.parametrize("name", KINDS)
def test_unstated_increments_head_the_refusal_that_they_cause(name, tmp_path):
    first, *_ = refused(rewritten(name, tmp_path, differenced(*KINDS[name])))
    assert "set incremental = true under [reading.triangles]" in first


def test_one_column_is_incremental_by_its_heading(tmp_path):
    def change(rows):
        rows = differenced(["origin"], ["paid"])(rows)
        return [{key.replace("paid", "Incr paid"): row[key] for key in row} for row in rows]

    settings = '[reading.triangles]\ncolumns.paid = "Incr paid"'
    filing = lossrev.load(rewritten("trusts/example", tmp_path, change, settings))
    assert values(filing) == values(bundled("trusts/example"))


def test_cumulative_despite_the_heading(tmp_path):
    def change(rows):
        return [{key.replace("paid", "Incr paid"): row[key] for key in row} for row in rows]

    settings = '[reading.triangles]\ncolumns.paid = "Incr paid"\nincremental = false'
    filing = lossrev.load(rewritten("trusts/example", tmp_path, change, settings))
    assert values(filing) == values(bundled("trusts/example"))


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ("[reading]\nincremental = true", "belongs under one table"),
        ("[reading.years]\nincremental = true", "a setting for triangles"),
        ('[reading.triangles]\nincremental = "yes"', "expected true or false"),
    ],
)
def test_the_setting_is_for_one_triangle(tmp_path, settings, cause):
    assert cause in refused(rewritten("trusts/example", tmp_path, list, settings))[0]


@pytest.mark.parametrize("name", KINDS)
def test_a_placeholder_is_warned_of(name, tmp_path):
    column = KINDS[name][1][0]
    folder = rewritten(name, tmp_path, lambda rows: [rows[0] | {column: "0.01"}, *rows[1:]])
    assert "starts from next to nothing" in "".join(lossrev.load(folder).warnings)


def test_a_stray_report_0_shifts_nothing(tmp_path):
    folder = rewritten("example", tmp_path, lambda rows: [*rows, rows[0] | {"report": 0}])
    (problem,) = refused(folder)
    assert problem.endswith("report: reports are numbered from 1, but 2014 has '0'")


def test_quarters_are_refused_by_name(tmp_path):
    def change(rows):
        months = (3 * (int(row["origin"]) - 2019) for row in rows)
        days = (f"{2023 + month // 12}-{month % 12 + 1:02}-01" for month in months)
        return [row | {"origin": day} for row, day in zip(rows, days, strict=True)]

    (problem,) = refused(rewritten("trusts/example", tmp_path, change))
    assert "are quarters, but a folder is by year" in problem
