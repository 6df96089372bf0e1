"""lines.toml, in a revision and in a study. All its numbers are invented."""

import csv
import io
import re

import pytest
from support import ROOT, bundled, copy_of, edit, run, words
from workbooks import converted, differences, needs_libreoffice, stripped, values

import lossrev
from lossrev.exhibits import cell_text
from lossrev.exhibits.footnotes import footnotes
from lossrev.render.xlsx import render

MANUAL = (ROOT / "docs" / "folder.md").read_text("utf-8").split("### Own lines")[1].split("###")[0]
FRAUD, MARGIN = re.findall(r"```toml\n(.*?)```", MANUAL, flags=re.S)
CREDIT = (
    '[safety.lines]\ncredit = { label = "Credit", value = 0.9, source = "A", element = true }\n'
)
SUIT = '[suit.lines]\ncost = { label = "Suit", value = 250000, source = "A", element = true }\n'
STUDY = "trusts/example"


def folder_with(lines, tmp_path, name="example"):
    folder = copy_of(name, tmp_path)
    (folder / "lines.toml").write_text(lines, "utf-8")
    return folder


def formulas(**lines):
    rows = (f'{name} = {{ label = "Line", formula = "{text}" }}\n' for name, text in lines.items())
    return "[g.lines]\n" + "".join(rows)


def near(value):
    return pytest.approx(float(value), rel=1e-12)


def causes(*args):
    rows = csv.DictReader(io.StringIO(run("compare", *args, "--csv").out))
    return {r["label"]: float(r["change"]) for r in rows if r["section"] == "cause"}


def test_the_manuals_examples_give_what_it_says(tmp_path):
    for name, lines, id in (("example", FRAUD, "total_change"), (STUDY, MARGIN, "reserves")):
        filing = lossrev.load(folder_with(lines, tmp_path / id, name))
        before, after = (each[f"summary.{id}"].shown for each in (bundled(name), filing))
        assert f"from {before} to {after}" in " ".join(MANUAL.split())
        assert filing.warnings == bundled(name).warnings


def test_elements_multiply_the_change_and_the_classes_deliver_it(tmp_path):
    filing = lossrev.load(folder_with(FRAUD + CREDIT, tmp_path))
    plain = float(bundled("example")["summary.total_change"])
    assert float(filing["summary.total_change"]) == near(plain / 0.975 * 0.9)
    assert float(filing["groups.statewide.total_change"]) == pytest.approx(
        plain / 0.975 * 0.9, abs=2e-4
    )
    document = filing._document
    bars = {name: float(bar) for name, bar in document.headline.chart.series[0].points}
    assert bars["Legislation"] == near(bundled("example")["points.legislation"])
    assert bars["Fraud fund factor"] == near(plain / 0.975 - plain)
    assert bars.pop("Total") == near(sum(bars.values()))
    rows = [list(map(cell_text, line.cells)) for line in document.headline.summary.lines]
    assert rows[5:7] == [["Fraud fund factor", "1.026"], ["Credit", "0.900"]]
    assert {"(6) Exhibit N.", "(7) Exhibit O."} < set(footnotes(document.headline.summary, "A"))
    assert "Fraud fund factor: 1.026 is a factor of the indicated change" in words(filing)
    assert "legislation and the further factors above together indicate a decrease" in words(filing)
    table = next(each for each in document.exhibits if each.name == "N").sheets[0].tables[0]
    assert footnotes(table, "N") == ["(2) = 1 / (1 − (1))"]
    assert list(map(cell_text, table.lines[0].cells)) == ["Surcharge rate", "2.5%", "Bulletin 12"]


def test_elements_of_one_label_have_a_bar_each(tmp_path):
    filing = lossrev.load(folder_with(CREDIT + CREDIT.replace("safety", "other"), tmp_path))
    names = [name for name, _ in filing._document.headline.chart.series[0].points]
    assert names[3:5] == ["Credit (safety.credit)", "Credit (other.credit)"]


def test_a_formula_names_later_figures_and_is_shown_by_its_size(tmp_path):
    lines = formulas(
        more="own.g.premium * 0.01", premium="groups.statewide.proposed_premium",
        day="filing.effective", tiny="1 / 3000",
    )  # fmt: skip
    lines += 'share = { label = "Share", formula = "1 / 8", unit = "percent", places = 2 }\n'
    filing, plain = lossrev.load(folder_with(lines, tmp_path)), bundled("example")
    premium = plain["groups.statewide.proposed_premium"].value
    shown = [filing[f"own.g.{name}"].shown for name in ("more", "day", "tiny", "share")]
    assert shown == [f"{premium / 100:,.0f}", "Jul 1, 2024", "0.000333", "12.50%"]
    assert filing["summary.total_change"].value == plain["summary.total_change"].value


def test_a_line_is_a_figure_like_any_other(tmp_path):
    folder = folder_with(FRAUD, tmp_path)
    plain, version = float(bundled("example")["summary.total_change"]), []
    assert float(
        lossrev.load(folder, {"own.fraud_fund.rate": "4%"})["summary.total_change"]
    ) == near(plain / 0.96)
    told = run("explain", folder, "own.fraud_fund.factor").out
    assert "Formula from lines.toml line 7" in told and "Source: Bulletin 12." in told
    assert "own.fraud_fund.rate" in run("drivers", folder, "--top", 500, "--csv").out
    (folder / "printed.csv").write_text("id,printed,where\nown.fraud_fund.factor,1.026,p. 1\n")
    assert "exact" in run("audit", folder, "--csv").out
    (folder / "memorandum.md.j2").write_text('It is {{ figures["own.fraud_fund.rate"] }}.')
    assert words(lossrev.load(folder)) == "It is 2.5%."
    for _ in range(2):
        version.append(lossrev.load(folder)._document.version)
        edit(folder / "lines.toml", "Bulletin 1", "Bulletin 11")
    assert version[0] != version[1]
    with (folder / "selections.toml").open("a") as file:
        file.write('\n[f]\ntitle = "F"\nfigures."own.fraud_fund.factor" = { value = 1.03 }\n')
    assert float(lossrev.load(folder)["summary.total_change"]) == near(plain * 1.03)


def test_compare_names_each_line_as_one_cause(tmp_path):
    both, plain = folder_with(FRAUD + CREDIT, tmp_path), bundled("example")["summary.total_change"]
    up = float(plain) / 0.975
    assert causes("example", both) == pytest.approx(
        {"Own line added: own.fraud_fund.factor": up - float(plain),
         "Own line added: own.safety.credit": -0.1 * up}, abs=1e-4,
    )  # fmt: skip
    other = folder_with(FRAUD.replace("1 / (1 - ", "(1.1 + "), tmp_path / "other")
    assert causes(both, other) == pytest.approx(
        {"Own line removed: own.safety.credit": 0.1 * up,
         "Own line changed: own.fraud_fund.factor": float(plain) * 1.125 - up}, abs=1e-4,
    )  # fmt: skip
    study = folder_with(SUIT, tmp_path / "study", STUDY)
    assert causes(STUDY, study) == {"Own line added: own.suit.cost": 250000}


def test_compare_names_them_across_dates_too(tmp_path, monkeypatch):
    old, new = folder_with(CREDIT, tmp_path), folder_with(FRAUD, tmp_path / "new")
    plain = float(bundled("example")["summary.total_change"])
    monkeypatch.setattr("lossrev.audit.compare.Comparison.dates_differ", True)
    found = causes(old, new)
    assert "Trend" in found
    assert {cause: part for cause, part in found.items() if part} == pytest.approx(
        {"Own line removed: own.safety.credit": 0.1 * plain,
         "Own line added: own.fraud_fund.factor": plain / 0.975 - plain}, abs=1e-4,
    )  # fmt: skip


def test_every_fault_is_told_by_line_in_one_run(tmp_path):
    lines = formulas(
        a="own.g.b + 1", b="own.g.a", c="summary.trnd", d="1 +* 2", e="a * 2",
        f="1 / (summary.trend - summary.trend)", g="__import__('os')",
    ) + (
        'h = { label = "H", formula = "groups.statewide.level_change", element = true }\n'
        'i = { label = "I", value = 1, source = "A", elemnt = true }\n'
        'j = { label = "J", value = 1, formula = "2" }\n'
        'k = { label = "K", value = 0.025, source = "A", element = true }\n'
        'l = { label = "L", formula = "2 / 3", maximum = 0.5 }\n'
        'm = 0.025\n'
        'Rate = { label = "R", value = 1 }\n'
        'n = { label = "N", formula = "own.g.j * own.g.m" }\n'
        '[h]\nexhibit = "Exhibit b"\n'
        'lines.a = { label = "A", formula = "1 / 40", element = true }\n'
    )  # fmt: skip
    result = run("figures", folder_with(lines, tmp_path))
    told = dict(re.findall(r"(?m)^error: lines.toml line (\d+), [\w.]+: (.*)", result.err))
    expected = {
        2: "own.g.a -> own.g.b -> own.g.a", 4: "did you mean 'summary.trend'", 5: "cannot read",
        6: "did you mean 'own.g.a'", 7: "own.g.f divides by zero", 8: "unknown figure id",
        9: "summary.own.g.h -> own.g.h", 10: "did you mean 'element'", 11: "either a value or",
        12: "such as 1.05 for a rise of 5%, found 0.025", 13: "maximum of 0.5, found 0.666",
        14: "expected a line in braces", 15: "use only a-z", 18: "'b' is in use; 'O' is free",
        19: "found 0.025",
    }  # fmt: skip
    assert (result.status, result.err.count("error:")) == (2, len(expected))
    assert [n for n, words in expected.items() if words not in told.get(str(n), "")] == []


@pytest.mark.parametrize(
    ("name", "lines", "flags", "warning"),
    [
        ("example", CREDIT.replace("0.9", "2.5"), [], "line 2.*expected a factor within 50%"),
        ("example", CREDIT.replace('source = "A", ', ""), [], "line 2.*has no source"),
        ("example", CREDIT.replace("0.9", "2.5").replace("element = true", 'unit = "percent"'),
         [], "read as 250%"),
        ("example", CREDIT, ["--set", "summary.total_change=1.05"], "not follow own.safety.credit"),
        (STUDY, SUIT, ["--set", "summary.discounted=7000000"], "not follow own.suit.cost"),
        (STUDY, CREDIT, [], "line 2.*not a factor"),
    ],
)  # fmt: skip
def test_likely_slips_get_a_warning(tmp_path, name, lines, flags, warning):
    result = run("figures", folder_with(lines, tmp_path, name), "own", *flags)
    assert result.status == 0 and re.search(warning, result.err)


def test_a_misspelt_file_is_loud(tmp_path):
    folder = folder_with(FRAUD, tmp_path)
    (folder / "lines.toml").rename(folder / "line.toml")
    assert "line.toml: this file is unused; did you mean lines.toml?" in run("figures", folder).err


@pytest.mark.parametrize("name", ["example", "2008", STUDY, "trusts/elite-2008"])
def test_no_exhibit_of_the_folder_can_be_taken(tmp_path, name):
    taken = [exhibit.name for exhibit in bundled(name)._document.exhibits]
    group = '[g{}]\nexhibit = "{}"\nlines.a = {{ label = "A", formula = "1" }}\n'
    lines = "".join(group.format(*each) for each in enumerate(taken))
    assert run("figures", folder_with(lines, tmp_path, name)).err.count("is in use") == len(taken)


@pytest.mark.parametrize("high", ['"loaded"', '"given"\nreserves = {}'])
def test_a_study_adds_the_amount_whole_to_every_estimate(tmp_path, high):
    studies = []
    for lines, given in (("", 9_000_000), (SUIT, 9_250_000)):
        folder = folder_with(lines, tmp_path / str(given), STUDY)
        edit(folder / "filing.toml", '"loaded"', high.format(given))
        edit(folder / "filing.toml", "# [variability]", "[variability]\nruns = 100\n#")
        if "given" in high:
            rows = list(csv.DictReader((folder / "data" / "years.csv").open()))
            with (folder / "data" / "years.csv").open("w") as file:
                kept = [column for column in rows[0] if column != "high_load"]
                writer = csv.DictWriter(file, kept, extrasaction="ignore")
                writer.writeheader()
                writer.writerows(rows)
        studies.append(lossrev.load(folder))
    plain, study = studies
    moved = {f.id: round(study[f.id].value - f.value, 6) for f in plain.values()}
    ids = [
        f"summary.{end}{item}"
        for end in ("", "low.", "high.")
        for item in ("reserves", "discounted", "in_all", "in_all_discounted")
    ]
    ids += [f"variability.{way}.{end}" for way in ("mack", "bootstrap") for end in ("low", "high")]
    assert {id: by for id, by in moved.items() if by} == dict.fromkeys(ids, 250000)
    assert "Suit: $250,000 (Exhibit" in words(study) and "undiscounted" in words(study)
    row = study._document.headline.summary.lines[1]
    assert list(map(cell_text, row.cells)) == ["Of which: Suit", *["250,000"] * 3]


def test_next_year_keeps_the_file_and_files_the_change_with_its_elements(tmp_path):
    lines = "# From the bulletin\n" + FRAUD + formulas(
        dated="groups.statewide.2021.premium", gone="groups.statewide.2019.premium"
    )  # fmt: skip
    folder = folder_with(lines, tmp_path)
    with (folder / "selections.toml").open("a") as file:
        file.write('\n[f]\ntitle = "F"\nfigures."own.g.dated" = { value = 1 }\n')
    new = lossrev.new(tmp_path / "next", from_=folder)
    asked = lines.replace(
        '"groups.statewide.2019.premium"', '"needed (was groups.statewide.2019.premium)"'
    )
    assert (new.path / "lines.toml").read_text() == asked
    assert "lines.toml" not in new.left_behind
    assert "own.g.dated" in (new.path / "selections.toml").read_text()
    notes = (new.path / "filing.toml").read_text()
    assert "lines.toml is last year's (Fraud fund surcharge and G)" in notes
    assert "own.g.dated names groups.statewide.2021.premium" in notes
    assert "own.g.gone named groups.statewide.2019.premium" in notes
    assert "premium,2024-07-01,1.097" in (new.path / "data" / "level_changes.csv").read_text()


def test_next_years_formula_never_takes_another_figure_under_the_old_id(tmp_path):
    study = folder_with(formulas(a="prior.1.total.ultimate"), tmp_path, STUDY)
    new = lossrev.new(tmp_path / "study", from_=study).path
    assert (new / "lines.toml").read_text() == formulas(a="prior.2.total.ultimate")
    revision = folder_with(formulas(a="benefits.change_1.maximum"), tmp_path, "2008")
    with (revision / "lines.toml").open("a") as file:
        file.write(formulas(a="summary.policy_year").replace("g.", "h."))
    new = lossrev.new(tmp_path / "revision", from_=revision).path
    assert "now takes 'Change indicated by policy year 2007'" in (new / "filing.toml").read_text()
    assert formulas(a="needed (was benefits.change_1.maximum)") in (new / "lines.toml").read_text()


@needs_libreoffice
def test_the_workbook_follows_an_edit(tmp_path):
    cases = [
        (folder_with(FRAUD, tmp_path, "2008"), {"own.fraud_fund.rate": 0.04}, "total_change"),
        (
            folder_with(MARGIN + SUIT, tmp_path, STUDY),
            {"own.margin.share": 0.07},
            "high.discounted",
        ),
    ]
    books = [stripped(render(lossrev.load(folder)._document), edits) for folder, edits, _ in cases]
    for (folder, edits, id), book in zip(cases, converted(*books), strict=True):
        found = values(book)
        assert differences(found, lossrev.load(folder, edits).values()) == {}
        assert f"summary.{id}" in differences(found, lossrev.load(folder).values())
