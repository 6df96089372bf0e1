"""The review's sheets. Each effect is held to the folder computed again with that change."""

import re

import pytest
from support import bundled, copy_of, edit, words

import lossrev
from lossrev.exhibits import Paragraph, as_string, cell_text

TOTAL = "summary.total_change"


def sheets(filing):
    return {sheet.title: sheet for sheet in filing._document.exhibits[-1].sheets}


def prose(sheet):
    return " ".join(as_string(b.text) for b in sheet.blocks if isinstance(b, Paragraph))


def row(sheet, text):
    """The texts and the note of the one line that holds some text in its first cell."""
    lines = (line for table in sheet.tables for line in table.lines)
    (found,) = (line for line in lines if text in cell_text(line.cells[0]))
    return list(map(cell_text, found.cells)), found.note


def points(other, base):
    change = (other[TOTAL].value - base[TOTAL].value) * 100
    return f"{change:+.{1 if abs(change) >= 1 else 2}f} points"


def test_the_first_page_of_2008_leads_with_the_assumption_that_turns_the_sign():
    brief = sheets(bundled("2008"))["In brief"]
    first = brief.tables[0].lines[0]
    assert first.cells[1:] == ("No selection", "+4.4%", "+10.8 points") and "assumed" in first.note
    assert "Yes. The recomputation gives -6.4%, as filed." in prose(brief)
    assert "alone makes the change a decrease" in prose(brief)
    assert "Correcting them all gives -6.7%." in prose(brief)


def test_a_result_that_does_not_reproduce_is_said_so_and_asked_about(tmp_path):
    folder = copy_of("2008", tmp_path)
    edit(folder / "printed.csv", f"{TOTAL},0.936", f"{TOTAL},0.951")
    found = sheets(lossrev.load(folder))
    assert prose(found["In brief"]).startswith("No. The recomputation gives -6.4%, where -4.9%")
    assert row(found["Questions for the filer"], "cannot reproduce 1 printed figure")


def test_a_what_if_does_not_claim_to_reproduce():
    brief = sheets(lossrev.load("2008", scenario="maximum-650"))["In brief"]
    assert "not expected to match the publication. It gives -5.4%, where -6.4% was" in prose(brief)
    assert "Yes." not in prose(brief)


@pytest.mark.parametrize("name", ["example", "example-blended", "trusts/example"])
def test_a_folder_with_no_publication_has_the_review_less_the_tie_out(name):
    found = sheets(bundled(name))
    assert {"In brief", "What drives the result", "Data relied on"} <= set(found)
    assert not {"Errata", "Filed beside recomputed"} & set(found)
    assert "publication" not in prose(found["In brief"])
    assert len(found["In brief"].tables[0].lines) >= 4


def test_a_study_s_effects_are_in_dollars(tmp_path):
    folder, filing = copy_of("trusts/crisp-2009", tmp_path), bundled("trusts/crisp-2009")
    (folder / "without.toml").write_text('title = "x"\ndrop_selections = ["development_ages"]')
    other = lossrev.load(folder, scenario=folder / "without.toml")["summary.reserves"].value
    title = filing["years.2008.development_age"].override.departure.title
    cells, _ = row(sheets(filing)["Judgments"], title)
    assert cells[-2:] == [f"${other:,.0f}", f"+${other - filing['summary.reserves'].value:,.0f}"]


@pytest.mark.parametrize(
    ("choice", "alternative", "written"),
    [
        (
            "Trend in medical claim cost",
            "8-year exponential fit",
            'trend.use.medical_severity = "exponential_8"',
        ),
        ("Loss adjustment expense ratios", "3-year average", 'expense.use = "latest_3"'),
        (
            "Link ratios: Private carriers, policy year indemnity",
            "2-year average",
            'development.policy.private.indemnity.use = { 1 = "latest_2" }',
        ),
        (
            "The 2005 link from the 1st report",
            "Counted",
            "development.policy.large_deductible.premium.exclude = []",
        ),
    ],
)
def test_an_alternative_method_is_worth_what_the_folder_gives_with_it(
    tmp_path, choice, alternative, written
):
    (tmp_path / "other.toml").write_text(f'title = "Other"\n[filing]\n{written}')
    other = lossrev.load("2008", scenario=tmp_path / "other.toml")
    cells, note = row(sheets(bundled("2008"))["Judgments"], choice)
    assert cells[cells.index(alternative) + 1] == points(other, bundled("2008"))
    assert note.startswith("Used: ")


def test_one_method_alone_is_worth_what_the_study_gives_with_it(tmp_path):
    written = 'title = "Other"\n[filing]\ndevelopment.average = "latest_3"'
    (tmp_path / "other.toml").write_text(written)
    base = bundled("trusts/example")
    other = lossrev.load("trusts/example", scenario=tmp_path / "other.toml")
    paid = {
        id: other[id].value
        for id in base
        if id.startswith("development.paid.") and id.endswith(".selected")
    }
    change = (
        lossrev.load("trusts/example", paid)["summary.reserves"].value
        - base["summary.reserves"].value
    )
    cells, _ = row(sheets(base)["Judgments"], "Link ratios: paid")
    assert cells[cells.index("3-year average") + 1] == f"+${change:,.0f}"


def test_an_erratum_that_leaves_the_total_alone_shows_what_it_does_move():
    cells, note = row(sheets(bundled("2008"))["Errata"], "benefit change twice")
    # Exhibit J prints 2,442,338,013, which is 1.035 times too much.
    assert cells[1:] == ["2,442,338,013", "2,359,746,872", "-$82,591,141", "none"]
    assert "Moved most: " in note and "In the publication: Exhibit J" in note
    assert "In ours: Exhibit J, sheet 1" in note


@pytest.mark.parametrize("name", ["2008", "trusts/crisp-2009", "trusts/elite-2008"])
def test_every_erratum_has_a_line_under_its_cause_that_links_to_its_figures(name):
    (table,) = sheets(bundled(name))["Errata"].tables
    leads = {
        "slip": "Slips",
        "scan": "Damage",
        "decimals": "Decimals",
        "unprinted": "Steps",
        "": "Cause",
    }
    heading, found = "", {}
    for line in table.lines:
        heading = line.cells[0] if line.style == "heading" else heading
        found[cell_text(line.cells[0])] = heading, line
    for erratum in bundled(name)._run.computed.errata:
        heading, line = found[erratum.title]
        assert heading.startswith(leads[erratum.cause]) and line.about == erratum.figures
        assert not line.cells[1] or cell_text(line.cells[1]) != cell_text(line.cells[2])


def test_every_figure_that_is_not_exact_is_listed():
    filing = bundled("2008")
    key, others = sheets(filing)["Filed beside recomputed"].tables
    inexact = [tie.figure for tie in filing._document.ties if tie.status != "exact"]
    listed = [
        (line.cells[-1] or line.cells[3]).figure for line in others.lines if line.style == "plain"
    ]
    assert sorted(f.id for f in listed) == sorted(f.id for f in inexact)
    assert filing[TOTAL] in [line.cells[3].figure for line in key.lines]
    cells, _ = row(sheets(filing)["Filed beside recomputed"], "Federal multiplier (medical)")
    assert cells[2:4] == ["1.1661", "1.2699"]


def test_no_table_crowds_the_others_out_of_the_drivers():
    (table,) = sheets(bundled("2008"))["What drives the result"].tables
    headings = [line.cells[0] for line in table.lines if line.style == "heading"]
    assert len(headings) == len({each.split(":")[0] for each in headings}) > 10
    assert len(table.lines) <= 4 * len(headings)
    assert table.lines[1].cells[1].figure is bundled("2008")["trend.wage"]


def test_a_new_finding_is_on_the_first_page_and_is_asked_about(copy):
    folder = copy("trusts/example")
    folder.scale("triangle.incurred.2021.24", 10)
    filing = lossrev.load(folder.path)
    found, slip = sheets(filing), filing["triangle.incurred.2021.24"]
    table = found["What looks wrong in the data"].tables[0]
    said, doubted, _ = table.lines[0].cells
    assert (
        table.title.startswith("Not acknowledged") and "data/triangles.csv" in table.lines[0].note
    )
    assert slip.shown in said and slip in doubted.figure.operands
    assert "no answer yet" in prose(found["In brief"])
    assert any(line.cells[0].startswith("In doubt") for line in found["In brief"].tables[0].lines)
    assert any(
        slip.shown in line.cells[0] for line in found["Questions for the filer"].tables[0].lines
    )


def test_a_caution_stands_under_the_result_and_is_not_rolled_forward(tmp_path):
    folder = copy_of("trusts/example", tmp_path)
    edit(folder / "filing.toml", "title =", 'caution = "An insurer has failed."\ntitle =')
    filing = lossrev.load(folder)
    assert filing._document.headline.meaning[-1] == "An insurer has failed."
    assert "An insurer has failed." in prose(sheets(filing)["In brief"])
    lossrev.new(tmp_path / "next", from_=folder)
    assert "has failed" not in (tmp_path / "next" / "filing.toml").read_text("utf-8")


def test_a_method_s_reason_is_given_until_a_scenario_chooses_otherwise(tmp_path):
    folder = copy_of("example", tmp_path)
    edit(folder / "filing.toml", "[trend]\n", '[trend]\nreason = "Reform came before."\n')
    other = tmp_path / "other.toml"
    other.write_text('title = "Other"\n[filing.trend.use]\nmedical_severity = "linear_7"')
    for scenario, reason in (None, "Reform came before."), (other, "No reason is on record."):
        filing = lossrev.load(folder, scenario=scenario)
        assert reason in row(sheets(filing)["Judgments"], "Trend in medical claim cost")[1]
        assert ("Reform came before." in words(filing)) == (scenario is None)


@pytest.mark.parametrize(
    ("name", "table"),
    [("example", "expense"), ("trusts/example", "development"), ("trusts/example", "projection")],
)
def test_each_method_s_reason_reaches_the_narrative_and_the_review(tmp_path, name, table):
    folder = copy_of(name, tmp_path)
    edit(folder / "filing.toml", f"[{table}]\n", f'[{table}]\nreason = "An invented reason."\n')
    filing = lossrev.load(folder)
    notes = [line.note for line in sheets(filing)["Judgments"].tables[-1].lines]
    assert "An invented reason." in words(filing) and "An invented reason." in " ".join(notes)


def test_a_given_tail_is_set_beside_its_benchmark():
    filing = bundled("trusts/crisp-2009")
    other = lossrev.load("trusts/crisp-2009", {"development.paid.168.selected": "1.064"})
    change = other["summary.reserves"].value - filing["summary.reserves"].value
    cells, _ = row(sheets(filing)["In brief"], "Tail factor: paid")
    assert (cells[1], cells[3]) == ("Other groups: 1.064", f"+${change:,.0f}")


def test_a_stated_factor_under_an_erratum_is_given_as_used(tmp_path):
    folder = copy_of("example-blended", tmp_path)
    stated = bundled("example-blended")["expense.factor"].shown
    entry = 'title = "Invented"\nreason = "Invented."\nfigures."expense.factor".value = 1.109'
    (folder / "errata.toml").write_text(f'[lae]\nkind = "carried"\n{entry}')
    text = words(lossrev.load(folder))
    assert f"is stated as {stated}" in text and "The revision uses 1.109, as filed." in text


def test_a_selected_total_is_not_its_own_driver(tmp_path):
    folder = copy_of("example-blended", tmp_path)
    entry = f'title = "No change"\nreason = "Invented."\nfigures."{TOTAL}".value = 1'
    (folder / "selections.toml").write_text(f"[total]\n{entry}")
    brief = sheets(lossrev.load(folder))["In brief"]
    assert [line.cells[0] for line in brief.tables[0].lines] == ["No change"]
    assert "The result is itself selected as a number" in prose(brief)


def test_a_shortfall_of_funds_is_on_the_first_page(tmp_path):
    folder = copy_of("trusts/example", tmp_path)
    text = re.sub(r"(?m)^funds_held.*\n", "", (folder / "filing.toml").read_text("utf-8"))
    (folder / "filing.toml").write_text(f"funds_held = 1000\n{text}", "utf-8")
    assert "The funds held, $1,000, fall short" in prose(sheets(lossrev.load(folder))["In brief"])


def test_a_slip_among_few_links_does_not_put_the_others_in_doubt(copy):
    folder = copy("trusts/example")
    folder.scale("triangle.incurred.2019.36", 10)
    findings = lossrev.load(folder.path)._run.review.findings
    links = {
        f.id.split(".")[2]
        for each in findings
        for f in each.finding.figures
        if f.id.endswith(".link")
    }
    assert links == {"2019"}


def test_an_erratum_that_a_what_if_corrects_keeps_its_two_values():
    cells, _ = row(sheets(lossrev.load("2008", corrected=True))["Errata"], "1992 medical link")
    assert cells[1:] == ["0.982", "1.018", "+0.036", "corrected here"]
