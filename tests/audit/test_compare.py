import csv
import io
import re
from decimal import Decimal

import pytest
from support import bundled, edit, run

import lossrev

TOTAL = "summary.total_change"


def sections(*args):
    status, out, _ = run("compare", *args, "--csv")
    assert status == 0
    found = {}
    for row in csv.DictReader(io.StringIO(out)):
        found.setdefault(row["section"], []).append(row)
    return found


def assert_adds_up(found, id):
    (result,) = (row for row in found["result"] if row["id"] == id)
    causes = found["cause"]
    start, end = Decimal(causes[0]["before"]), Decimal(causes[-1]["after"])
    assert sum(Decimal(row["change"]) for row in causes) == end - start
    assert [start, end] == [Decimal(result[side]).quantize(start) for side in ("before", "after")]


def test_each_part_is_what_the_folder_gives_with_the_causes_so_far(copy):
    folder, results = copy("example"), []
    folder.scale("expense.adjusting.2022.expense", "1.2")
    results.append(lossrev.load(folder.path)[TOTAL].value)
    edit(
        folder.path / "filing.toml",
        'medical_severity = "exponential_5"',
        'medical_severity = "linear_7"',
    )
    results.append(lossrev.load(folder.path)[TOTAL].value)
    results.append(lossrev.load(folder.path, {"trend.wage": "1.04"})[TOTAL].value)

    found = sections("example", folder.path, "--set", "trend.wage=1.04")
    assert [row["after"] for row in found["cause"]] == [f"{value:.4f}" for value in results]
    assert len(set(results)) == 3
    assert {row["id"] for row in found["input"]} == {"expense.adjusting.2022.expense", "trend.wage"}
    assert [row["id"] for row in found["formula"]] == ["trend.medical_severity.factor"]
    assert_adds_up(found, TOTAL)


@pytest.mark.parametrize(
    ("args", "id"),
    [
        (["2008", "--corrected"], TOTAL),
        (["2008", "example"], TOTAL),
        (["trusts/example", "--set", "development.paid.60.selected=1.2"], "summary.reserves"),
        (["trusts/crisp-2009", "trusts/elite-2008"], "summary.reserves"),
    ],
)
def test_the_parts_add_up_exactly(args, id):
    assert_adds_up(sections(*args), id)


def test_many_changes_are_grouped_by_file(copy):
    folder = copy("example")
    for id, figure in folder.own.items():
        if id.startswith("trend.claims") and figure.source and id.endswith("frequency"):
            folder.scale(id, 1 + Decimal(id.split(".")[3][-2:]) / 100)
    (cause,) = sections("example", folder.path)["cause"]
    assert cause["label"] == "Inputs in data/claims.csv"
    assert Decimal(cause["change"]) > 0


def test_hindsight_on_the_transportation_trust():
    found = sections("trusts/transportation-2009", "trusts/transportation-2018")
    years = {row["id"]: (int(row["before"]), int(row["after"])) for row in found["year"]}
    # As the two studies print them.
    assert years["ultimate.2003.net"] == pytest.approx((13_237_161, 14_460_883), abs=2)
    assert years["ultimate.2001.gross"] == pytest.approx((3_222_285, 3_634_873), abs=2)
    subjects = {row["label"] for row in found["basis"]}
    assert {
        "Salvage and subrogation",
        "Second-injury fund",
        "Excess losses in the gross",
    } < subjects
    assert_adds_up(found, "summary.reserves")


def test_next_year_is_split_by_its_factors(copy):
    """Every date and year is one later, so that no formula has the same operands as before."""
    folder = copy("example")
    for path in [*folder.path.glob("*.toml"), *folder.path.glob("data/*.csv")]:
        text = path.read_text("utf-8")
        later = re.sub(r"(?<![\d.])20[0-3]\d(?![\d.])", lambda m: str(int(m[0]) + 1), text)
        path.write_text(later, "utf-8")
    old = folder.own
    losses = "experience.policy_year.voluntary.medical.reported"
    changes = {losses: old[losses].value * 2, "summary.trend": Decimal("1.1")}
    found = sections("example", folder.path, *(f"--set={id}={v}" for id, v in changes.items()))
    parts = {row["label"]: Decimal(row["change"]) for row in found["cause"]}

    experience = lossrev.load("example", {losses: changes[losses]})["summary.experience"].value
    trend, legislation = old["summary.trend"].value, old["summary.legislation"].value
    expected = {
        "Reported premium and losses, now of policy year 2023": (
            (experience - old["summary.experience"].value) * trend * legislation
        ),
        "Trend": experience * (Decimal("1.1") - trend) * legislation,
    }
    assert "Development to ultimate" in parts
    assert {name: part for name, part in parts.items() if part} == pytest.approx(
        expected, abs=Decimal("0.0001")
    )
    assert_adds_up(found, TOTAL)


def test_an_error_says_which_folder_it_is_in(copy):
    folder = copy("trusts/example")
    (folder.path / "data" / "years.csv").unlink()
    for pair in (folder.path, "trusts/example"), ("trusts/example", folder.path):
        status, _, err = run("compare", *pair)
        assert status == 2 and err.startswith(f"In {folder.path}:\nerror: data/years.csv")


def test_a_folder_against_itself():
    assert "Nothing differs." in run("compare", "trusts/example", "trusts/example").out


def test_what_cannot_be_compared():
    assert "give a second folder" in run("compare", "example").err
    status, _, err = run("compare", "example", "trusts/example")
    assert status == 2 and "do not line up" in err


def test_a_set_figure_is_its_own_cause():
    (cause,) = sections("example", "--set", "trend.wage=1.04")["cause"]
    assert cause["label"] == f"trend.wage from {bundled('example')['trend.wage'].shown} to 1.040"


def causes(*args):
    return {row["label"]: Decimal(row["change"]) for row in sections(*args)["cause"]}


def total(folder):
    return lossrev.load(folder)[TOTAL].value.quantize(Decimal("0.0001"))


def test_a_rate_change_before_the_experience_is_one_cause_worth_nothing(copy):
    folder = copy("example").path
    edit(
        folder / "data/level_changes.csv", "premium,", "premium,2020-01-01,1.05,renewals\npremium,"
    )
    assert causes("example", folder) == {"Changes of premium level: Jan 1, 2020 added": 0}
    assert causes(folder, "example") == {"Changes of premium level: Jan 1, 2020 removed": 0}
    found = sections("example", folder)
    assert [(row["before"], row["after"]) for row in found["input"]] == [
        ("", "2020-01-01"),
        ("", "1.05"),
    ]
    assert "formula" not in found


def test_a_change_that_is_edited_as_well_as_renumbered_is_its_own_cause(copy):
    folder = copy("example").path
    table = folder / "data/level_changes.csv"
    edit(table, "2023-07-01,0.990", "2023-07-01,0.950")
    worth = total(folder) - total("example")
    edit(table, "premium,", "premium,2020-01-01,1.05,renewals\npremium,")
    assert worth and causes("example", folder) == {
        "on_level.premium.change_4.factor from 0.990 to 0.950": worth,
        "Changes of premium level: Jan 1, 2020 added": 0,
    }


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        (
            "filing.toml",
            "[[benefits.changes]]",
            "[[benefits.changes]]\ndate = 2024-09-01\nmaximum = 980\nwage = 1120\n"
            "indemnity_share = 0.42\n[[benefits.changes]]",
            "Benefit changes: Sep 1, 2024 added",
        ),
        (
            "data/level_changes.csv",
            "1.030,renewals",
            "1.030,all",
            "Changes of premium level: applied in another way",
        ),
    ],
)
def test_one_edit_to_a_numbered_list_is_one_cause(copy, file, old, new, cause):
    folder = copy("example").path
    edit(folder / file, old, new)
    assert causes("example", folder) == {cause: total(folder) - total("example")}


def test_a_row_of_the_wage_table_is_one_cause(copy):
    folder = copy("example")
    table = folder.path / "data/wage_distribution.csv"
    lines = table.read_text("utf-8").splitlines()
    folder.write(table, "\n".join(lines[:3] + lines[4:]))
    ((cause, part),) = causes("example", folder.path).items()
    assert cause.startswith("Rows of the wage table") and cause.endswith("removed")
    assert part == total(folder.path) - total("example")


def test_weights_move_together(copy):
    sets = {"periods.policy_year.weight": 1, "periods.accident_year.weight": 0}
    ids = [id for id, f in bundled("2008").items() if f.source and f.source.key in sets]
    flags = [f"--set={id}={weight}" for id, weight in zip(ids, sets.values(), strict=True)]
    folder = copy("2008").path
    for weight in sets.values():
        edit(folder / "filing.toml", "weight = 0.5", f"weight = {weight}")
    for args in flags, [folder]:
        assert list(causes("2008", *args).values()) == [Decimal("0.0100")]


@pytest.mark.parametrize(
    ("name", "file", "old", "key"),
    [
        ("example", "selections.toml", "Wage growth", "wage_trend.reason"),
        ("2008", "errata.toml", "Exhibit B's own losses", "trend_weights.reason"),
        ("2008", "filing.toml", "A long average", "development.policy.private.premium.reason"),
        ("2008", "memorandum.md.j2", "The federal act", ""),
    ],
)
def test_changed_words_are_reported(copy, name, file, old, key):
    folder = copy(name).path
    edit(folder / file, old, "Something else")
    out = run("compare", name, folder).out
    assert "No figure differs." in out and "After: Something else" in " ".join(out.split())
    (row,) = sections(name, folder)["words"]
    assert (row["id"], row["label"]) == (key, file) and row["before"].startswith(old)


def test_folders_that_differ_are_never_called_the_same(copy):
    folder = copy("example").path
    edit(folder / "selections.toml", "replaces = 1.030", "replaces = 1.03")
    assert "These files are not the same: selections.toml." in run("compare", "example", folder).out


def test_a_segment_moved_to_another_pool_is_one_cause(copy):
    folder = copy("2008").path
    edit(folder / "filing.toml", '["private", "sif"]', '["private"]')
    edit(folder / "filing.toml", '["large_deductible"]', '["large_deductible", "sif"]')
    worth = total(folder) - total("2008")
    assert causes("2008", folder) == {"Pools: applied in another way": worth}


def test_prior_studies_are_matched_by_date(copy):
    folder = copy("trusts/example")
    table = folder.path / "data/prior_ultimates.csv"
    text = table.read_text("utf-8")
    later = re.findall(r"2023-12-31(,\d+),", text)
    folder.write(table, text + "".join(f"2024-06-30{year},3000000\n" for year in later))
    inputs = sections("trusts/example", folder.path)["input"]
    assert [(row["before"], row["after"]) for row in inputs] == [("", "3000000")] * len(later)
