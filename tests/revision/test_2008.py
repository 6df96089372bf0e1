"""Expected values are the publication's, or were worked out independently from its data."""

import csv
import io
import re
from collections import Counter
from decimal import Decimal as D

import pytest
from support import bundled, copy_of, edit, run

import lossrev
from lossrev.figures.figure import figures_in

EXHIBIT_A = {
    "policy_year": "0.925",
    "accident_year": "0.901",
    "experience": "0.913",
    "trend": "0.980",
    "legislation": "1.035",
    "indicated_change": "0.926",
    "catastrophe": "1.364",
    "total_change": "0.936",
}


def exhibit_a(filing):
    return {line: filing[f"summary.{line}"].shown for line in EXHIBIT_A}


def test_exhibit_a_is_computed():
    filing = bundled("2008")
    assert exhibit_a(filing) == EXHIBIT_A
    assert {filing[f"summary.{line}"].kind for line in EXHIBIT_A} == {"computed"}
    assert filing["assessment.total"].shown == "13.4%"
    assert filing.warnings == []


def test_no_calculation_reads_the_print(tmp_path):
    folder = copy_of("2008", tmp_path)
    (folder / "printed.csv").unlink()
    without = lossrev.load(folder)
    assert all(without[id].value == figure.value for id, figure in bundled("2008").items())


def test_the_filing_ties_out():
    result = run("audit", "2008", "--csv")
    statuses = Counter(row["status"] for row in csv.DictReader(io.StringIO(result.out)))
    assert statuses["unexplained"] == 0
    assert statuses["exact"] >= 0.93 * statuses.total() > 3400


def test_the_audit_says_that_the_printed_operands_give_937():
    result = run("audit", "2008")
    text = " ".join(result.out.split())
    assert result.status == 0
    assert "The printed factors give .937" in text
    assert "Two readings give the printed .936" in text


def test_a_wrong_print_fails_the_audit(tmp_path):
    folder = copy_of("2008", tmp_path)
    edit(folder / "printed.csv", "summary.trend,0.980", "summary.trend,0.982")
    result = run("audit", folder)
    assert result.status == 1
    assert re.search(r"summary\.trend .*0\.982 +0\.980", result.out)


def test_changed_losses_reach_the_total(tmp_path):
    folder = copy_of("2008", tmp_path)
    edit(folder / "data/experience.csv", "257654593", "287654593")
    changed = exhibit_a(lossrev.load(folder))
    assert (changed["policy_year"], changed["total_change"]) == ("0.954", "0.951")


def test_one_development_amount_reaches_the_total(tmp_path):
    folder = copy_of("2008", tmp_path)
    edit(folder / "data/development.csv", "565809767,570145781", "565809767,670145781")
    filing = lossrev.load(folder)
    # The link goes from 1.008 to 1.184, and the 3-year average with 1.038 and 1.014 to 1.079.
    assert filing["development.policy.private.indemnity.report_10.selected"].shown == "1.079"
    assert filing["summary.total_change"].value > D("0.940")


def test_a_change_that_an_override_stops_is_told(tmp_path):
    folder = copy_of("2008", tmp_path)
    edit(folder / "data/development.csv", "323842781,329569863", "323842781,339569863")
    edit(folder / "data/wages.csv", "1066.89", "1166.89")
    result = run("figures", folder, "summary.total_change", "--csv")
    assert ",0.936," in result.out
    assert re.search(r"1992\.link would move from 1\.018 to 1\.04.* stops there", result.err)
    assert re.search(r"trend\.wage would move from 1\.047 .* stops there", result.err)


def test_every_override_that_hides_inputs_can_tell_when_they_move():
    for figure in bundled("2008").values():
        override = figure.override
        if override and not figure.operands:
            assert override.replaces is not None or not figures_in(figure.formula), figure.id


@pytest.mark.parametrize(
    ("overrides", "corrected", "total"),
    [
        ({}, True, "0.933"),
        ({"trend.wage": "1.047"}, False, "0.911"),
        ({"benefits.utilization": 1}, False, "0.934"),
        ({"catastrophe.terrorism.proposed": "0.052"}, False, "0.937"),
    ],
)
def test_what_ifs(overrides, corrected, total):
    filing = lossrev.load("2008", overrides, corrected=corrected)
    assert filing["summary.total_change"].shown == total


def test_the_computed_benefit_on_level_factors_would_give_1044(tmp_path):
    folder = copy_of("2008", tmp_path)
    text = (folder / "selections.toml").read_text("utf-8")
    (folder / "selections.toml").write_text(text[text.index("[wage_trend]") :], "utf-8")
    assert float(lossrev.load(folder)["summary.total_change"]) == pytest.approx(1.044, abs=0.0015)


def test_a_later_effective_date_moves_the_trend_period_and_the_benefit_weights():
    filing = lossrev.load("2008", {"filing.effective": "2009-01-01"})
    assert filing["trend.years"].value == D("2.75")
    weights = [filing[f"benefits.change_{n}.weight"].value for n in (1, 2, 3)]
    assert weights == [D("0.125"), D("0.75"), D("0.125")]


def test_scaling_all_dollars_leaves_the_ratios_alone(tmp_path):
    folder = copy_of("2008", tmp_path)
    for path in (folder / "data").iterdir():
        scaled = re.sub(
            r"(?<=,)(-?\d{6,})(?=,|$)", r"\g<1>000", path.read_text("utf-8"), flags=re.M
        )
        if path.stem not in ("claims", "segment_history"):
            path.write_text(scaled, "utf-8")
    rows = list(csv.reader((folder / "data/segment_history.csv").read_text("utf-8").splitlines()))
    lines = [",".join(row[:4] + [f"{amount}000" for amount in row[4:]]) for row in rows[1:]]
    (folder / "data/segment_history.csv").write_text(
        "\n".join([",".join(rows[0]), *lines]), "utf-8"
    )
    scaled = lossrev.load(folder)
    assert scaled["experience.policy_year.indemnity"].value > 10**12
    for id, figure in bundled("2008").items():
        if figure.unit in ("factor", "percent"):
            assert scaled[id].shown == figure.shown, id


def test_the_total_is_explained_down_to_file_and_line():
    text = run("explain", "2008", "summary.total_change").out
    assert "from data/experience.csv line 2, indemnity" in text
    assert re.search(r"from data/development\.csv line \d+, later", text)
    assert "from data/development" not in run("explain", "2008", "summary.trend", "--depth", 1).out


def test_a_value_can_be_explained():
    assert (
        "private.indemnity.report_1.to_ultimate"
        in run("explain", "2008", "2.693").out.split("├")[0]
    )
