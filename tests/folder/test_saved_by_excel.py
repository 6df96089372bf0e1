"""Folders whose CSV files were opened in Excel and saved again."""

import csv
import io
import re

import pytest
from support import bundled, copy_of, edit, run

import lossrev


def resave(*paths):
    """0031 becomes 31, 1.050 becomes 1.05, and 6.4% becomes 6.40%."""

    def saved(cell):
        if re.fullmatch(r"-?\d*\.?\d+", cell):
            return f"{float(cell):.15g}"
        return f"{cell[:-1]}0%" if re.fullmatch(r"-?\d+\.\d%", cell) else cell

    for path in paths:
        rows = list(csv.reader(path.read_text("utf-8").splitlines()))
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(map(saved, row) for row in rows)


def values(filing):
    return {id: figure.value for id, figure in filing.items()}


@pytest.mark.parametrize("table", ["classes", "class_experience"])
def test_a_code_takes_its_zeros_from_another_table(tmp_path, table):
    folder = copy_of("example", tmp_path)
    resave(folder / f"data/{table}.csv")
    filing = lossrev.load(folder)
    assert values(filing) == values(bundled("example"))
    assert filing.warnings == []
    assert run("new", tmp_path / "next", "--from", folder).status == 0
    assert "\n0031," in (tmp_path / f"next/data/{table}.csv").read_text("utf-8")


def test_a_code_that_nothing_spells_out_stays_with_a_warning(tmp_path):
    folder = copy_of("example", tmp_path)
    resave(*folder.glob("data/*.csv"))
    filing = lossrev.load(folder)
    assert filing["classes.31.proposed"].value == bundled("example")["classes.0031.proposed"].value
    (warning,) = filing.warnings
    assert warning.startswith("data/classes.csv line 14, class: Excel may have dropped leading")
    assert "31 and 908" in warning

    with (folder / "selections.toml").open("a", encoding="utf-8") as file:
        file.write('"classes.0031.proposed" = { formula = "classes.0031.present" }\n')
    filing = lossrev.load(folder)
    assert "classes.31.proposed" not in filing
    assert any("zeros from 908." in warning for warning in filing.warnings)


def test_limited_classes_are_warned_of_too(tmp_path):
    folder = copy_of("2008", tmp_path)
    resave(folder / "data/limited_classes.csv")
    assert "from 31, 908, 909 and 917" in " ".join(lossrev.load(folder).warnings)


def test_one_year_under_both_spellings_is_a_repeat(tmp_path):
    folder = copy_of("example", tmp_path)
    with (folder / "data/class_experience.csv").open("a", encoding="utf-8") as file:
        file.write("31,2021,1000,1,1,1\n")
    with pytest.raises(lossrev.InputError, match=r"line 122: repeats the class, year of line \d+"):
        lossrev.load(folder)


def test_two_listed_classes_are_not_merged(tmp_path):
    folder = copy_of("example", tmp_path)
    for path in folder.glob("data/*.csv"):
        path.write_text(path.read_text("utf-8").replace("\n0908,", "\n31,"), "utf-8")
    filing, example = lossrev.load(folder), bundled("example")
    assert filing["classes.31.proposed"].value == example["classes.0908.proposed"].value
    assert filing["classes.0031.proposed"].value == example["classes.0031.proposed"].value


@pytest.mark.parametrize("name", ["trusts/example", "trusts/transportation-2018"])
def test_a_factor_keeps_its_places(tmp_path, name):
    folder = copy_of(name, tmp_path)
    resave(*folder.glob("data/*.csv"))
    filing = lossrev.load(folder)
    for id, figure in bundled(name).items():
        assert filing[id].shown == figure.shown or figure.shown.endswith("%"), id


def test_tails_that_all_end_in_zero_keep_three_places(tmp_path):
    folder = copy_of("trusts/example", tmp_path)
    tails = "measure,age,factor\nincurred,72,1\npaid,72,1.1\n"
    (folder / "data/factors.csv").write_text(tails, "utf-8")
    filing = lossrev.load(folder)
    assert filing["development.incurred.72.selected"].shown == "1.000"
    assert filing["development.paid.72.selected"].shown == "1.100"


def statuses(result):
    return [(row["id"], row["status"]) for row in csv.DictReader(io.StringIO(result.out))]


@pytest.mark.parametrize("name", ["2008", "trusts/crisp-2009", "trusts/transportation-2009"])
def test_the_tie_out_keeps_its_statuses(tmp_path, name):
    folder = copy_of(name, tmp_path)
    resave(folder / "printed.csv")
    before, after = run("audit", name, "--csv"), run("audit", folder, "--csv")
    moved = [a[0] for a, b in zip(statuses(after), statuses(before), strict=True) if a != b]
    # It is printed as 12.6900, where its figure and the rest of its sheet have two places.
    assert moved == ["trend.indemnity_frequency.linear_5.2005.fitted"] * (name == "2008")
    assert "Excel may have changed the places" in after.err
    assert "Excel" not in before.err


def test_a_printed_1_does_not_tie_to_any_factor_near_it(tmp_path):
    folder = copy_of("example", tmp_path)
    (folder / "printed.csv").write_text("id,printed\ntrend.wage,1\n", "utf-8")
    result = run("audit", folder, "--csv")  # the trend is 1.028
    assert statuses(result) == [("trend.wage", "unexplained")]
    assert "printed.csv line 2, printed: Excel may have changed" in result.err

    edit(folder / "printed.csv", ",1\n", ",1.03\n")  # two places in print, or 1.030?
    result = run("build", folder, "--format", "html", "--out", tmp_path / "out")
    assert "1 exact" in " ".join(result.out.split())
    assert "1 of its statuses in doubt" in result.err
