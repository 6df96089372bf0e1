"""Other bureaus' methods, and factors that are stated. All but two exam problems is invented."""

import csv
import random
import re
import tomllib
from datetime import date
from decimal import Decimal

import numpy as np
import pytest
import tomlkit
from pytest import approx
from support import OUTSIDE, ROOT, bundled, copy_of, edit, needs_outside_data, run, words
from workbooks import converted, differences, needs_libreoffice, stripped, values
from worked.hand import load, merged, rows, said, says, write

import lossrev
from lossrev.render.xlsx import render

UNROUNDED = {"format": 1, "kind": "revision", "title": "Invented", "rounding": {"*": "shown"}}
SMALL = UNROUNDED | {
    "source": "Invented",
    "effective": date(2025, 1, 1),
    "valuation": date(2023, 12, 31),
    "policy_term": 12,
    "premium": "present_level",
    "pools": {"all": ["state"]},
    "periods": {
        "latest": {"basis": "accident", "year": 2023, "weight": 0.7},
        "prior": {"basis": "accident", "year": 2022, "weight": 0.3},
    },
    "development": {"accident": {"state": {"losses": {"links": [1.25], "tail": 1.2}}}},
    "expense": {"factor": 1.1},
    "trend": {"net": 0.98},
}
EXPERIENCE = rows(
    "basis,year,segment,premium,indemnity,medical",
    ("accident", 2023, "state", 1000, 200, 400),
    ("accident", 2022, "state", 800, 240, 360),
)
INDEMNITY, MEDICAL = np.array([200 * 1.5, 240 * 1.2]), np.array([400 * 1.5, 360 * 1.2])
PREMIUM, WEIGHTS, YEARS = np.array([1000, 800]), np.array([0.7, 0.3]), np.array([2.5, 3.5])
UNTRENDED = (INDEMNITY + MEDICAL) / PREMIUM * 1.1
CHANGE = "summary.indicated_change"
NO_WEIGHTS = {"latest": {"weight": None}, "prior": {"weight": None}}
APART = {"net": None, "indemnity": {"annual": 1.01}, "medical": {"annual": 1.05}}
LOSS_RATIOS = rows(
    "measure,year,loss_ratio",
    *(("indemnity", 2019 + n, round(0.4 * 0.95**n, 9)) for n in range(4)),
    *(("medical", 2019 + n, round(0.5 * 1.02**n, 9)) for n in range(4)),
)
FITS = {"indemnity_loss_ratio": "exponential_4", "medical_loss_ratio": "exponential_4"}
FITTED = {"net": None, "over": "each_period", "latest_year": 2022, "use": FITS}
PAID = {"paid_losses": {"to_ultimate": [4, 2.5]}}
PAID_AMOUNTS = {"paid_indemnity": [80, 110], "paid_medical": [160, 170]}
PAID_ULTIMATE = np.array([240 * 4, 280 * 2.5])

# Each method: its settings, its tables, the change worked out, and words of its memorandum.
METHODS = {
    "net": ({}, {}, WEIGHTS @ UNTRENDED * 0.98**2.8, "losses are stated (source: Invented)"),
    "factor": (
        {"trend": {"net": None, "factor": 0.9, "source": "Study 7"}},
        {},
        WEIGHTS @ UNTRENDED * 0.9,
        "is stated as 0.9 (source: Study 7)",
    ),
    "paid": (
        {"losses": "paid", "development": {"accident": {"state": {"losses": None, **PAID}}}},
        {"experience": {"indemnity": None, "medical": None, **PAID_AMOUNTS}},
        WEIGHTS @ (PAID_ULTIMATE / PREMIUM) * 1.1 * 0.98**2.8,
        "Paid losses are developed to ultimate.",
    ),
    "blend": (
        {"losses": "blend", "paid_weight": 0.25, "development": {"accident": {"state": PAID}}},
        {"experience": PAID_AMOUNTS},
        WEIGHTS @ (0.25 * 1.1 * PAID_ULTIMATE / PREMIUM + 0.75 * UNTRENDED) * 0.98**2.8,
        "with a weight of 25% on the paid one.",
    ),
    "excess": (
        {"excess_ratio": "4%"},
        {},
        WEIGHTS @ UNTRENDED / 0.96 * 0.98**2.8,
        "divided by 1 less an excess ratio of 4%",
    ),
    "loss ratio": (
        {"loss_ratio": 0.8},
        {},
        WEIGHTS @ UNTRENDED / 0.8 * 0.98**2.8,
        "Expected losses are premium times the loss and LAE ratio of 0.8.",
    ),
    "modification": (
        {"expected_mod": 0.95},
        {"experience": {"average_mod": [0.97, 1.02]}},
        WEIGHTS @ (UNTRENDED * [0.97, 1.02] / 0.95) * 0.98**2.8,
        "average experience modification to the 0.95",
    ),
    "pooled": (
        {"pool_periods": True, "periods": NO_WEIGHTS},
        {},
        PREMIUM @ UNTRENDED / 1800 * 0.98 ** (PREMIUM @ YEARS / 1800),
        "The periods are pooled in dollars",
    ),
    "rate period": (
        {"rate_period": 18},
        {"level_changes": rows("measure,date,factor", ("medical", "2026-01-01", 1.12))},
        # Of 18 months' policies, the first 12 have half their term in 2026, and the rest all of it.
        WEIGHTS @ ((INDEMNITY + MEDICAL * (1 + 0.12 * 12 / 18)) / PREMIUM) * 1.1 * 0.98**3.05,
        "written evenly over 18 months",
    ),
    "one net trend": (
        {"trend": APART | {"payroll": {"annual": 1.03}}},
        {},
        WEIGHTS @ UNTRENDED * ((1.01 / 3 + 1.05 * 2 / 3) / 1.03) ** 2.8,
        "Wages Stated +3%",
    ),
    "each period": (
        {
            "trend": APART
            | {"over": "each_period", "payroll": {"annual": 1.03, "changes": {"2023": "6%"}}}
        },
        {},
        WEIGHTS
        @ ((INDEMNITY * 1.01**YEARS + MEDICAL * 1.05**YEARS) / (PREMIUM * [1, 1.06] * 1.03**2.5))
        * 1.1,
        "The trend of payroll follows its known changes through 2023",
    ),
    "frequency and severity": (
        {
            "trend": APART
            | {"payroll": {"annual": 1}, "medical": {"severity": 1.08, "frequency": 0.95}}
        },
        {},
        WEIGHTS @ UNTRENDED * (1.01 / 3 + 1.08 * 0.95 * 2 / 3) ** 2.8,
        "Medical claim cost Stated +8% Medical frequency Stated -5%",
    ),
    "fitted loss ratios": (
        {"trend": FITTED},
        {"loss_ratios": LOSS_RATIOS},
        WEIGHTS @ ((INDEMNITY * 0.95**YEARS + MEDICAL * 1.02**YEARS) / PREMIUM) * 1.1,
        "Indemnity loss ratio 4-year exponential fit -5.0%",
    ),
}


def folder_of(settings=None, tables=None):
    return merged(SMALL, settings or {}), merged({"experience": EXPERIENCE}, tables or {})


def small(settings=None, **tables):
    return load(*folder_of(settings, tables))


@pytest.mark.parametrize("name", METHODS)
def test_each_method_gives_its_change_and_says_how(name, tmp_path):
    settings, tables, change, sentence = METHODS[name]
    filing = lossrev.load(write(tmp_path, *folder_of(settings, tables)))
    assert float(filing[CHANGE]) == approx(change, rel=1e-9)
    assert filing.warnings == []
    said = words(filing, tables=True)
    assert re.sub(r"(?<=\d)\.0+%", "%", sentence) in re.sub(r"(?<=\d)\.0+%", "%", said)
    assert not re.findall(r".{20}(?:\w  | [.,;]|[a-z]\.[A-Z]).{5}", words(filing))
    assert run("audit", tmp_path).status == 0
    assert run("new", tmp_path / "next", "--from", tmp_path).status == 0
    asked = run("figures", tmp_path / "next").err.splitlines()
    assert asked and all(re.search(r"(is|are|still) needed (here|in all)", line) for line in asked)


@needs_libreoffice
def test_each_methods_workbook_follows_an_edit_of_every_input(tmp_path):
    folders = [write(tmp_path / name, *folder_of(*own[:2])) for name, own in METHODS.items()]
    books, edited = [], []
    for folder in (*folders, ROOT / "filings" / "example-blended"):
        document = lossrev.load(folder)._document
        inputs = (f for f in document.graph if f.source and f.unit != "date")
        edits = {f.id: float(f.value * Decimal("1.01")) for f in inputs if "weight" not in f.id}
        books.append(stripped(render(document), edits))
        edited.append(lossrev.load(folder, edits))
    for book, filing in zip(converted(*books), edited, strict=True):
        assert differences(values(book), filing.values()) == {}


def test_the_blended_example_gives_the_indication_that_is_described_for_it():
    filing = bundled("example-blended")
    years = [float(filing[f"trend.{period}.indication"]) for period in ("latest", "prior")]
    assert years == approx([0.90460, 0.91728], abs=5e-6)
    assert float(filing[CHANGE]) == approx(0.91094, abs=5e-6)
    assert filing.warnings == []


def test_the_blended_starter_rolls_forward(tmp_path):
    assert run("new", tmp_path / "a", "--kind", "blended").status == 0
    assert run("new", tmp_path / "b", "--from", tmp_path / "a").status == 0
    settings = tmp_path / "b" / "filing.toml"
    text = re.sub(r'"needed \(was (.*?)\)"', r'"\1"', settings.read_text("utf-8"))
    settings.write_text(text, "utf-8")
    last = (tmp_path / "a" / "data" / "experience.csv").read_text("utf-8")
    moved = last.replace("2022", "2023").replace("2021", "2022")
    (tmp_path / "b" / "data" / "experience.csv").write_text(moved, "utf-8")
    # With the same amounts a year on, only the rise in fees differs: it now counts in full.
    this, later = (lossrev.load(tmp_path / name) for name in "ab")
    id = "experience.latest.statewide.medical.adjusted"
    assert float(later[id]) == approx(float(this[id]) * 1.02 / 1.0175)


def test_the_manuals_smallest_folder(tmp_path):
    manual = (ROOT / "docs" / "own-indication.md").read_text("utf-8")
    (tmp_path / "data").mkdir()
    for file, text in re.findall(r"```\w+\n# (\S+)\n(.*?)```", manual, re.DOTALL):
        (tmp_path / file).write_text(text, "utf-8")
    result = run("build", tmp_path, "--out", tmp_path / "out")
    assert (result.status, result.err) == (0, "")
    assert float(lossrev.load(tmp_path)[CHANGE]) == approx(1.035 * 0.98**2.5, abs=0.0005)


def exam(name):
    return list(csv.DictReader((OUTSIDE / name).read_text("utf-8").splitlines()))


@needs_outside_data
def test_the_2014_exam_problem():
    years = exam("cas_exam5_spring_2014_q2.csv")

    def column(name):
        return [float(year[name]) for year in years]

    def later(name):
        return {year["year"]: year[name] for year in years[1:]}

    settings = UNROUNDED | {
        "source": "CAS Exam 5, spring 2014, question 2",
        "effective": date(2014, 7, 1),
        "valuation": date(2013, 12, 31),
        "policy_term": 12,
        "premium": "present_level",
        "expected_mod": 0.98,
        "pool_periods": True,
        "pools": {"all": ["state"]},
        "periods": {f"ay{y}": {"basis": "accident", "year": y} for y in (2011, 2012, 2013)},
        "development": {
            "accident": {
                "state": {"indemnity": {"to_ultimate": column("indemnity_to_ultimate")[::-1]}}
            }
        },
        "expense": {"factor": 1.15},
        "trend": {
            "over": "each_period",
            "payroll": {"annual": 1.015, "changes": later("payroll_change")},
            "indemnity": {"annual": 1.01, "changes": later("benefit_change")},
            "medical": {"annual": 1},
        },
    }
    experience = {
        "basis": "accident",
        "year": [2011, 2012, 2013],
        "segment": "state",
        "premium": column("loss_cost_premium_000"),
        "average_mod": column("average_mod"),
        "indemnity": column("reported_indemnity_000"),
        "ultimate_medical": column("ultimate_medical_000"),
    }
    filing = load(settings, {"experience": experience}).by([2011, 2012, 2013])
    assert filing["trend.ay{}.premium"] == approx(column("answer_premium_000"), abs=0.001)
    assert filing["trend.ay{}.losses"] == approx(column("answer_loss_and_lae_000"), abs=0.001)
    assert (round(filing[CHANGE], 4), filing.warnings) == (0.9235, [])


@needs_outside_data
def test_the_2016_exam_problem():
    given = {(r["item"], r["when"]): r["value"] for r in exam("cas_exam5_spring_2016_q1.csv")}
    changes = [
        ("premium" if item.startswith("rate") else "losses", when, 1 + float(size), reach)
        for (item, when), size in given.items()
        if "_change_" in item
        for reach in [item.rpartition("_")[2]]
    ]
    settings = UNROUNDED | {
        "source": "CAS Exam 5, spring 2016, question 1",
        "effective": date(2017, 1, 1),
        "valuation": date(2015, 12, 31),
        "policy_term": 12,
        "premium": "reported",
        "split": False,
        "pools": {"all": ["state"]},
        "periods": {"ay2013": {"basis": "accident", "year": 2013}},
        "expense": {"factor": 1},
        "trend": {"losses": {"annual": 1.02}, "payroll": {"annual": 1}},
    }
    amounts = given["earned_premium", "2013"], given["ultimate_losses", "2013"]
    tables = {
        "experience": rows(
            "basis,year,segment,premium,ultimate_losses", ("accident", 2013, "state", *amounts)
        ),
        "level_changes": rows("measure,date,factor,applies_to", *changes),
    }
    filing = load(settings, tables)
    assert filing["on_level.losses.ay2013.factor"] == approx(1.01641, abs=5e-6)
    assert filing["on_level.premium.ay2013.factor"] == approx(1.04836, abs=5e-6)
    assert filing["trend.years"] == 4.5
    assert round(filing[CHANGE], 4) == float(given["answer_loss_ratio", "2013"])
    assert filing.warnings == []


def state_at_random(chance, derived, settings, folder):
    """Some of the example's factors, each at the value that is derived for it."""

    def value(id):
        return str(derived[id].value)

    def maybe():
        return chance.random() < 0.5

    settings["source"] = "The example, derived"
    for measure in ("premium", "indemnity", "medical"):
        id, pattern = f"development.policy.voluntary.{measure}", settings["development"]["policy"]
        if maybe():
            reports = [n for n in range(1, 30) if f"{id}.report_{n}.selected" in derived]
            links = [value(f"{id}.report_{n}.selected") for n in reports]
            pattern["voluntary"][measure] = {"links": links, "tail": value(f"{id}.tail.factor")}
        elif measure == "premium" and maybe():
            factors = [value(f"{id}.report_{n}.to_ultimate") for n in (1, 2)]
            pattern["voluntary"][measure] = {"to_ultimate": factors}
    trend = settings["trend"]
    for measure in ("indemnity", "medical"):
        parts = [part for part in ("severity", "frequency") if maybe()]
        trend[measure] = {part: value(f"trend.{measure}_{part}.factor") for part in parts}
        if maybe():
            trend[measure] = {"annual": value(f"trend.{measure}.factor")}
    if maybe():
        trend["payroll"] = {"annual": value("trend.wage")}
    if chance.random() < 0.3:
        del settings["assessment"]  # which needs each measure's trend
        (folder / "data" / "assessments.csv").unlink()
        whole = chance.choice(["net", "factor"])
        trend[whole] = value(f"trend.{whole}")
    if maybe():
        settings["expense"]["factor"] = value("expense.factor")

    table, is_present = [], maybe()
    for period, own in settings["periods"].items():
        for segment in ("voluntary", "assigned_risk"):
            id = f"experience.{period}.{segment}"
            row = {"basis": "policy", "year": own["year"], "segment": segment}
            row |= {m: value(f"{id}.{m}.reported") for m in ("indemnity", "medical")}
            if is_present:
                row["premium"] = (
                    f"{derived[f'{id}.expected.adjusted'].value / Decimal('0.72'):.12f}"
                )
            else:
                row["expected_losses"] = value(f"{id}.expected.reported")
            table.append(row)
    settings["premium"] = "present_level" if is_present else "standard"
    with (folder / "data" / "experience.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(table[0]))
        writer.writeheader()
        writer.writerows(table)


@pytest.mark.parametrize("seed", range(12))
def test_stating_a_factor_at_its_derived_value_changes_nothing_downstream(seed, tmp_path):
    folder = copy_of("example", tmp_path)
    (folder / "selections.toml").unlink()
    derived = lossrev.load(folder)
    settings = tomllib.loads((folder / "filing.toml").read_text("utf-8"))
    state_at_random(random.Random(seed), derived, settings, folder)
    (folder / "filing.toml").write_text(tomlkit.dumps(settings), "utf-8")
    stated = lossrev.load(folder)
    assert any(figure.stated for figure in stated._document.graph)
    downstream = ("summary.", "points.", "groups.", "classes.", "multipliers.", "assessment.")
    ids = [id for id in stated if id.startswith(downstream)]
    assert len(ids) > 500
    assert {id: float(stated[id]) for id in ids} == approx({id: float(derived[id]) for id in ids})


def test_a_link_that_the_data_lacks_is_stated_beside_those_that_it_gives():
    triangle = rows(
        "basis,segment,measure,year,report,amount",
        *(("accident", "state", m, *cell) for m in ("indemnity", "medical")
          for cell in [(2022, 1, 100), (2022, 2, 125), (2023, 1, 90)]),
    )  # fmt: skip
    pattern = {"use": {"1": "all_years"}, "links": {"2": 1.1}, "tail": 1.2}
    settings = {"development": {"accident": {"state": {"losses": pattern}}}}
    filing = small(settings, triangles=triangle)
    assert filing["development.accident.state.medical.report_1.to_ultimate"] == approx(1.65)
    pattern["links"] = {"1": 1.3}
    says(said(small, settings, triangles=triangle)[:1], "the data gives this link")


def losses(pattern):
    whole = {"links": None, "tail": None} | pattern
    return {"development": {"accident": {"state": {"losses": whole}}}}


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (
            {"source": None, "trend": {"source": "a"}, "expense": {"source": "b"}},
            "needs its source",
        ),
        ({"premium": None}, "loss_ratio: this key is needed"),
        ({"losses": "blend"}, "paid_weight: this key is needed"),
        ({"losses": "paid"}, "needs a table [development.accident.state.paid_losses]"),
        ({"paid_weight": 0.5}, "Warning: ...paid_weight: this is unused"),
        ({"pool_periods": True}, "Warning: ...weight: this is unused"),
        ({"periods": NO_WEIGHTS}, "weight: this key is needed...unless `pool_periods` is true"),
        ({"expected_mod": 0.98}, "average_mod: a value is needed here"),
        ({"excess_ratio": 2.5}, "such as 0.06 for 6%"),
        ({"trend": {"net": -0.02}}, "such as 0.98 for a fall of 2%"),
        ({"trend": {"net": None}}, "indemnity needs a trend"),
        ({"trend": APART}, "state `payroll.annual`"),
        ({"trend": APART | {"medical": {"loss_ratio": 0.98}}}, "of both indemnity and medical"),
        ({"trend": APART | {"payroll": {"annual": 1, "changes": {"2023": 0.1}}}}, '"each_period"'),
        ({"trend": {"payroll": {"annual": 1.03}}}, "Warning: ...net of payroll already"),
        ({"trend": FITTED}, "data/loss_ratios.csv: this file is needed"),
        (losses({"to_ultimate": [1.5]}), "accident year 2022 needs a factor from report 2"),
        (losses({"to_ultimate": [1.2, 1.5]}), "Warning: ...rise with age"),
        (losses({"to_ultimate": ["45%", "67%"]}), "Warning: ...rise with age"),
        (losses({"links": [1.03, 1.25], "tail": 1}), "Warning: ...the links rise with age"),
        (losses({"to_ultimate": [1.5, 1.2], "tail": 1.1}), "Warning: ...tail: this is unused"),
        ({"trend": {"rate_period": 18}}, "belongs at the top of the file"),
        (losses({"links": {"2": 1.1}, "tail": 1}), "no link is given from report 1"),
        (losses({"links": [1.25]}), "needs a tail"),
        (losses({"tail": 1.2}), "use: this key is needed"),
    ],
)
def test_what_is_missing_or_at_odds_is_named(settings, message):
    found = said(small, settings)
    assert any(all(part in each for part in message.split("...")) for each in found), found
    assert found[0].startswith("Warning") == message.startswith("Warning")


def test_a_year_with_no_losses_counts_for_its_premium():
    trend = APART | {"over": "each_period", "payroll": {"annual": 1}}
    settings = {"pool_periods": True, "periods": NO_WEIGHTS, "trend": trend}
    filing = small(settings, experience={"indemnity": [200, 0], "medical": [400, 0]})
    assert filing[CHANGE] == approx((300 * 1.01**2.5 + 600 * 1.05**2.5) * 1.1 / 1800)


def test_patterns_of_a_blend_that_are_swapped_are_warned_of():
    paid = {"accident": {"state": {"paid_losses": {"to_ultimate": [1.3, 1.1]}}}}
    settings = {"losses": "blend", "paid_weight": 0.5, "development": paid}
    assert "are they swapped?" in said(small, settings, experience=PAID_AMOUNTS)[0]


def test_periods_that_share_an_exhibit_do_not_take_the_first_ones_title():
    exhibits = {each.name: each.title for each in small().filing._document.exhibits}
    assert exhibits["B"] == "Indications from experience"


def test_the_assessment_says_that_it_takes_no_known_changes(tmp_path):
    folder = copy_of("example", tmp_path)
    known = '[trend]\nover = "each_period"\nmedical.changes = { 2022 = "9%" }\n'
    edit(folder / "filing.toml", "[trend]\n", known)
    assert "assessment: this takes the annual trends alone" in run("figures", folder).err


def test_a_later_topic_says_what_it_lacks(tmp_path):
    folder = copy_of("example", tmp_path)
    edit(folder / "filing.toml", "[trend]\n", '[trend]\nnet = 0.98\nsource = "Invented"\n')
    assert "assessment: this needs the trends of indemnity and" in run("figures", folder).err
