import subprocess
import sys

import pytest
from support import bundled, run

import lossrev
from lossrev.api.audit import Audit


def test_what_the_errata_of_2008_were_worth():
    table = Audit(bundled("2008")._run).errata_worth()
    rows = {each.cells[1]: each.cells[2:] for each in table.lines}
    alone, _, all_others = rows["medical_severity"]
    assert (alone, all_others, rows[""][0]) == ("0.932", "0.938", "0.933")
    assert rows["fund_medical_link"][0] == "0.937"
    assert lossrev.load("2008", corrected=True)["summary.total_change"].shown == "0.933"


def test_corrected_is_no_failure():
    status, out, _ = run("audit", "2008", "--corrected")
    assert status == 0 and "What the errata were worth" not in out


def test_an_average_out_of_range_is_worth_its_whole_column():
    filing = bundled("2008")
    (effect,) = (e.effect for e in filing._run.review.findings if e.finding.check == "average")
    column = [f"trend.claims.all_carriers.{year}.medical.severity" for year in range(1998, 2006)]
    mended = lossrev.load("2008", {id: filing[id].own_value for id in column})
    worth = filing["summary.total_change"].value - mended["summary.total_change"].value
    assert effect == worth and f"{worth:.4f}" == "0.0046"


def test_a_what_if_keeps_the_printed_values_of_what_it_moved():
    filing = lossrev.load("2008", {"trend.wage": "1.047"})
    (tie,) = (t for t in filing._document.ties if t.figure.id == "summary.total_change")
    assert (tie.printed, tie.status) == ("0.936", "differs")
    assert "Printed as 0.936 in Exhibit A (differs)" in filing.explain(tie.figure.id, 1)
    assert "trend.wage set to 1.047" in repr(filing)
    status, out, _ = run("audit", "2008", "--corrected", "--csv")
    assert status == 0 and ",differs," in out and ",unexplained," not in out


def test_explain_gives_an_erratum_s_reason_once():
    text = bundled("2008").explain("summary.trend")
    assert text.count("Decimals not printed. The claim frequencies") == 1
    assert text.count("Decimals not printed, as above. The claim frequencies") > 1


@pytest.mark.parametrize(
    ("value", "id"),
    [
        ("6.4%", "points.total"),
        ("2008-10-01", "filing.effective"),
        ("Oct 1, 2008", "filing.effective"),
    ],
)
def test_explain_takes_a_value_as_the_memorandum_words_it(value, id):
    assert id in run("explain", "2008", value, "--depth", 0).out


def test_explain_by_a_number_and_with_commas():
    assert bundled("2008").explain(2.693, 0).startswith("2.693  Factor to ultimate")
    assert "Printed as 16,441,283" in bundled("trusts/crisp-2009").explain("summary.reserves", 1)


def test_explain_does_not_load_the_audit():
    script = (
        "import sys, lossrev.cli\n"
        "lossrev.load('example').explain('summary.trend', 0)\n"
        "print([m for m in ('review', 'checks', 'effects') if 'lossrev.audit.' + m in sys.modules])"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout.strip() == "[]"
