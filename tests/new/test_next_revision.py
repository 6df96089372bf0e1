"""A revision rolled forward and filled with invented figures, against plain arithmetic."""

import re
import tomllib
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from math import prod
from statistics import mean

import pytest
from support import bundled, copy_of, edit

import lossrev


def r3(number):
    return float(Decimal(f"{number:.12f}").quantize(Decimal("0.001"), ROUND_HALF_UP))


def middle_3_of_5(links):
    return r3(mean(sorted(links[-5:])[1:4]))


def test_the_published_results_of_2008_become_the_prior_ones(roll):
    rolled = roll("2008")
    settings = tomllib.loads(rolled.text())
    assert settings["title"].endswith("2009 loss cost revision")
    assert (settings["effective"], settings["valuation"]) == (date(2009, 10, 1), date(2008, 12, 31))
    assert [period["year"] for period in settings["periods"].values()] == [2007, 2008]
    assert settings["expense"]["present_factor"] == 1.175  # Exhibit F
    assert settings["catastrophe"]["terrorism_rate"] == 0.05  # Exhibit H
    assert settings["assessment"]["present"] == 0.134  # Appendix A
    assert settings["construction"]["present"] == 0.029  # Appendix E
    assert [row["present"] for row in rolled.rows("territories")] == ["0.034", "0.029", "0.020"]
    assert rolled.rows("prior_tails")[0]["factor"] == "1.040"  # Exhibit BB
    assert settings["benefits"]["present"]["maximum"] == 550
    assert [change["date"].year for change in settings["benefits"]["changes"]] == [2009, 2010]
    assert [(r["measure"], r["date"], r["factor"]) for r in rolled.rows("level_changes")[4:]] == [
        ("premium", "2008-10-01", "0.926"),  # Exhibit A, before catastrophe charges
        ("indemnity", "2008-07-01", "1.039"),
    ]
    for table in ("development", "claims", "segment_history", "wages", "adjusting_expense"):
        old = rolled.rows(table, rolled.source)
        assert rolled.rows(table)[: len(old)] == old
    assert rolled.rows("limited_classes") == []
    assert "errata.toml, memorandum.md.j2, printed.csv, scenarios/" in rolled.result.out


def test_2009_filled_in(filled):
    rolled = filled("2008", "2009")
    (rolled.path / "selections.toml").unlink()
    edit(rolled.path / "filing.toml", 'terrorism_share = "0.5"', "terrorism_share = 0")
    figures = {id: float(figure) for id, figure in lossrev.load(rolled.path).items()}

    def to_ultimate(segment, measure):
        keys = {"basis": "policy", "segment": segment, "measure": measure}
        selected = []
        for report in sorted({int(row["report"]) for row in rolled.rows("development", **keys)}):
            links = [
                r3(float(row["link"] or float(row["later"]) / float(row["earlier"])))
                for row in rolled.rows("development", **keys, report=report)
            ]
            assert len(links) == 6
            late = r3(mean(links if measure == "premium" else links[-3:]))
            selected.append(middle_3_of_5(links) if report < 10 and measure != "premium" else late)
        if measure == "premium":
            return r3(prod(selected))
        windows = []
        for window, years in ((1, [1986, 1987, 1988]), (2, [1987, 1988, 1989])):
            rows = rolled.rows("tail", **keys, window=window)
            assert [int(row["year"]) for row in rows] == years
            case, total, change = (
                mean(float(row[name]) for row in rows) for name in ("case", "total", "older_change")
            )
            last = float(rows[-1]["case"])
            windows.append(total / case + change / (last * r3(case / last)))
        published_2008 = {"indemnity": 1.040, "medical": 1.102}[measure]
        return r3(prod(selected) * r3((mean(windows) + published_2008) / 2))

    # Shares of policy year 2007, by the parallelogram. A quarter is written from October 1.
    earned_before_october = 0.75**2 / 2
    in_force = 0.75 - earned_before_october
    premium = 0.809 * 0.926 / (earned_before_october + in_force * 0.839 + 0.25 * 0.809)
    first, second, last = 0.25**2 / 2, 0.5**2 / 2 - 0.25**2 / 2, 0.5**2 / 2
    level = 0.563 * 1.285
    average = first + second * 0.563 + (1 - first - second - last) * level + last * level * 1.039
    medical = 0.983 / (earned_before_october + (1 - earned_before_october) * 0.983)
    (row,) = rolled.rows("experience", basis="policy", year=2007, segment="private")
    for name, column, measure, on_level in (
        ("expected", "expected_losses", "premium", premium),
        ("indemnity", "indemnity", "indemnity", level * 1.039 / average),
        ("medical", "medical", "medical", medical),
    ):
        adjusted = float(row[column]) * r3(on_level) * to_ultimate("private", measure)
        found = figures[f"experience.policy_year.private.{name}.adjusted"]
        assert found == pytest.approx(adjusted, abs=0.51)

    # The retention stays at 20%, so the rise that 2008 priced is not charged again.
    assert figures["summary.catastrophe"] == 1
    assert figures["benefits.change_1.weight"] == 0.75**2 / 2  # October 2009 to July 2010
    assert figures["assessment.change"] == pytest.approx(
        (1 + figures["assessment.total"]) / 1.134 - 1
    )


def test_losses_take_the_new_years_whole_index(filled):
    filing = lossrev.load(filled("2008").path)
    for period in ("policy_year", "accident_year"):
        id = f"on_level.indemnity.{period}.factor"
        assert float(filing[id]) == r3(0.563 * 1.285 * 1.039) == 0.752
        assert bundled("2008")[id].shown == "0.724"


def test_a_value_selected_for_one_year_is_asked_for_again(roll, tmp_path):
    folder = copy_of("example", tmp_path)
    with (folder / "data/level_changes.csv").open("a", encoding="utf-8") as file:
        file.write("premium,2024-09-01,1.02,renewals\n")
    last = (folder / "data/level_changes.csv").read_text("utf-8").count("premium")
    (folder / "selections.toml").write_text(
        '[own]\ntitle = "Invented"\n[own.figures]\n'
        '"on_level.medical.policy_year.factor" = { value = 1.2 }\n'
        '"summary.total_change" = { value = 1.03 }\n'
        '"classes.2003.proposed" = { value = 3.0 }\n'
        f'"on_level.premium.change_{last}.factor" = {{ value = 1.01 }}\n',
        "utf-8",
    )
    rolled = roll(folder)
    assert tomllib.loads(rolled.text("selections.toml"))["own"]["figures"] == {
        "on_level.medical.policy_year.factor": {"value": "needed (was 1.2)"},
        "summary.total_change": {"value": "needed (was 1.03)"},
        "classes.2003.proposed": {"value": "needed (was 3.0)"},
        f"on_level.premium.change_{last + 1}.factor": {"value": 1.01},  # July's now comes before it
    }
    assert "dated_selections" not in rolled.text()


@pytest.mark.parametrize(
    "name",
    ["2008", "trusts/crisp-2009", "trusts/elite-2008", "trusts/transportation-2009",
     "trusts/transportation-2018"],
)  # fmt: skip
def test_nothing_of_the_scan_is_carried(roll, name):
    for file in roll(name).path.rglob("*.*"):
        assert not re.findall(r"(?i)scan|print|publi|transcri|errat", file.read_text("utf-8"))


def test_the_amounts_that_the_scan_lost_are_asked_for(roll, needed):
    rolled = roll("2008")
    rows = rolled.rows("development")
    asked = [rows[at.line - 2] for at in needed(rolled.path) if at.file == "data/development.csv"]
    keys = [(r["basis"], r["segment"], r["measure"], r["report"], r["year"]) for r in asked]
    for year in range(1991, 1995):
        assert ("accident", "private", "medical", "13", str(year)) in keys
    patterns = tomllib.loads(rolled.text())["development"]
    assert patterns["policy"]["large_deductible"]["premium"]["exclude"][0]["year"] == 2005
    assert "policy_term = 12  # months" in rolled.text()


def test_a_users_own_remarks_are_carried(roll, tmp_path):
    folder = copy_of("example", tmp_path)
    edit(folder / "filing.toml", "[groups]", "# As published in bulletin 12.\n[groups]")
    assert "# As published in bulletin 12." in roll(folder).text()


def test_the_example_with_its_classes(filled):
    rolled, last_year = filled("example"), bundled("example")
    filing = lossrev.load(rolled.path)
    proposed = {row["class"]: row["loss_cost"] for row in rolled.rows("classes")}
    assert len(proposed) == 24
    for code, cost in proposed.items():
        assert Decimal(cost) == last_year[f"classes.{code}.proposed"].value
        assert filing[f"classes.{code}.present"].value == Decimal(cost)
    rows = rolled.rows("class_experience", **{"class": "2014"})
    assert [row["year"] for row in rows] == [str(year) for year in range(2017, 2023)]
    payroll, medical = (sum(int(row[name]) for row in rows[1:]) for name in ("payroll", "medical"))
    assert float(filing["classes.2014.medical.indicated"]) == pytest.approx(100 * medical / payroll)

    keys = {"segment": "voluntary", "measure": "indemnity"}
    cells = {
        (int(r["year"]), int(r["report"])): int(r["amount"])
        for r in rolled.rows("triangles", **keys)
    }
    selected = []
    for report in range(1, 6):
        years = range(2023 - report - 4, 2023 - report + 1)
        pairs = [(cells[year, report], cells[year, report + 1]) for year in years[report > 3 :]]
        weighted = r3(sum(b for _, b in pairs[-3:]) / sum(a for a, _ in pairs[-3:]))
        selected.append(weighted if report > 3 else middle_3_of_5([r3(b / a) for a, b in pairs]))
    # Only the medical change and the rate changes fall in or after 2023: indemnity is on level.
    ultimate = cells[2023, 1] * r3(prod(selected) * 1.06)
    found = filing["experience.policy_year.voluntary.indemnity.adjusted"]
    assert float(found) == pytest.approx(ultimate, abs=0.51)
    change = r3(float(last_year["summary.indicated_change"]))
    on_level = r3(0.99 * change / (0.5 + 0.5 * 0.99))
    assert float(filing["on_level.premium.policy_year.factor"]) == on_level


def test_the_last_benefit_change_becomes_the_present_law(filled, tmp_path):
    folder = copy_of("example", tmp_path)
    edit(
        folder / "filing.toml",
        "date = 2025-01-01",
        "date = 2024-10-01\ninjury_types.temporary = { minimum = 200 }",
    )
    edit(folder / "filing.toml", "[groups]", "# Our own note on groups.\n[groups]")
    with (folder / "selections.toml").open("a", encoding="utf-8") as file:
        file.write(
            '\n[use]\ntitle = "Invented"\nfigures."benefits.utilization" = { value = 1.5 }\n'
        )
    with (folder / "filing.toml").open("a", encoding="utf-8") as file:
        file.write('\n[rounding]\n"benefits.change_1.weight" = "carried"\n"trend.net" = "shown"\n')
    priced = float(lossrev.load(folder)["benefits.change_1.indemnity_change"])

    rolled = filled(folder)
    settings = tomllib.loads(rolled.text())
    assert settings["benefits"] == {
        "present": {
            "rate": 0.7, "minimum": 150, "maximum": 1000,
            "injury_types": {"death": {"rate": 0.75}, "temporary": {"minimum": 200}},
        }
    }  # fmt: skip
    assert "# Our own note on groups.\n[groups]" in rolled.text()
    assert settings["rounding"] == {"trend.net": "shown"}
    assert list(tomllib.loads(rolled.text("selections.toml"))) == ["wage_trend"]
    assert "benefits.utilization" in settings["to_review"]["lapsed_selections"]
    assert float(rolled.rows("level_changes", date="2024-10-01")[0]["factor"]) == r3(
        1 + 1.5 * priced
    )
    assert lossrev.load(rolled.path)["summary.legislation"].value == 1


def test_selections_follow_a_benefit_change_that_is_renumbered(roll, tmp_path):
    folder = copy_of("2008", tmp_path)
    with (folder / "selections.toml").open("a", encoding="utf-8") as file:
        file.write(
            '\n[effects]\ntitle = "Invented"\n[effects.figures]\n'
            '"benefits.change_1.effect" = { value = 0.02 }\n'
            '"benefits.change_2.effect" = { value = 0.03 }\n'
            '"benefits.change_3.effect" = { formula = "benefits.change_3.claim_cost * 1.2" }\n'
        )
    assert tomllib.loads(roll(folder).text("selections.toml"))["effects"]["figures"] == {
        "benefits.change_1.effect": {"value": 0.03},
        "benefits.change_2.effect": {"formula": "benefits.change_2.claim_cost * 1.2"},
    }


def test_a_change_already_on_the_effective_date_is_compounded(roll, tmp_path):
    folder = copy_of("example", tmp_path)
    edit(
        folder / "data/level_changes.csv",
        "premium,2023-07-01,0.990,renewals",
        "premium,2024-07-01,0.9,all",
    )
    change = r3(float(lossrev.load(folder)["summary.indicated_change"]))
    (row,) = roll(folder).rows("level_changes", date="2024-07-01")
    assert float(row["factor"]) == pytest.approx(0.9 * change)
    assert (row["applies_to"], row["in_force_factor"]) == ("all", "0.9")


def test_given_pure_premiums_and_class_factors_are_renewed(roll, tmp_path):
    folder = copy_of("example", tmp_path)
    lines = (folder / "data/classes.csv").read_text("utf-8").splitlines()
    lines = [f"{lines[0]},serious,non_serious,medical", f"{lines[1]},1.2,0.4,1.82", *lines[2:]]
    (folder / "data/classes.csv").write_text("\n".join(lines), "utf-8")
    factors = "".join(f"{year},1.1,1.0,1.05\n" for year in range(2017, 2022))
    (folder / "data/class_factors.csv").write_text(
        f"year,serious,non_serious,medical\n{factors}", "utf-8"
    )
    rolled = roll(folder)
    first, second, *_ = rolled.rows("classes")
    parts = [float(first[kind]) for kind in ("serious", "non_serious", "medical")]
    assert sum(parts) == pytest.approx(float(first["loss_cost"]), abs=0.002)
    assert first["loss_cost"] != "3.42"
    assert second["serious"] == ""
    assert [(row["year"], row["serious"]) for row in rolled.rows("class_factors")] == [
        (str(year), "") for year in range(2018, 2023)
    ]
