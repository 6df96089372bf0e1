"""The four published studies, against the figures that they print."""

from decimal import Decimal

import pytest
from support import ROOT, bundled, copy_of, edit, run

import lossrev
from lossrev.audit import tie_out
from lossrev.exhibits import Status

PRINTED = {
    "elite-2008": {
        "reserves": 64_422_115,
        "high.reserves": 77_173_350,
        "ulae": 4_792_555,
        "assessments": 15_612_669,
        "discounted": 56_756_197,
    },
    "transportation-2009": {
        "reserves": 54_386_724,
        "low.reserves": 51_544_022,
        "high.reserves": 68_109_119,
        "discounted": 47_892_731,
        "ulae": 994_200,
        "assessments": 5_280_248,
    },
    "transportation-2018": {
        "reserves": 10_307_332,
        "high.reserves": 11_362_849,
        "ulae": 950_263,
        "net_income": -12_698_088,
    },
    "crisp-2009": {
        "reserves": 16_441_283,
        "discounted": 14_297_298,
        "ulae": 833_666,
        "net_income": 1_088_959,
    },
}
STUDIES = [*PRINTED, "example"]


def study(name):
    return bundled(f"trusts/{name}")


@pytest.mark.parametrize("name", PRINTED)
def test_the_findings_are_within_five_dollars_of_the_print(name):
    for id, printed in PRINTED[name].items():
        assert abs(study(name)[f"summary.{id}"].value - printed) <= 5, id


@pytest.mark.parametrize("name", PRINTED)
def test_nothing_printed_is_unexplained(name):
    ties = study(name)._document.ties
    assert len(ties) > 1500
    assert [tie.figure.id for tie in ties if tie.status is Status.UNEXPLAINED] == []
    assert study(name).warnings == []


@pytest.mark.parametrize("name", PRINTED)
def test_every_misprint_listed_is_one(name):
    excused = {tie.figure for tie in study(name)._document.ties if tie.status is Status.ERRATUM}
    for erratum in study(name)._run.computed.errata:
        if erratum.kind == "misprint":
            assert set(erratum.figures) <= excused, erratum.name


def test_the_manual_has_the_tie_out_counts():
    manual = (ROOT / "docs" / "reserves.md").read_text("utf-8")
    for name in PRINTED:
        ties = study(name)._document.ties
        counts = [len(ties), *tie_out.counts(ties).values()]
        assert f"| `{name}` | " + " | ".join(f"{n:,}" for n in counts) + " |" in manual


@pytest.mark.parametrize("name", STUDIES)
def test_every_figure_stands_on_the_exhibit_that_it_names(name):
    shown = {
        (figure, exhibit.name)
        for exhibit in study(name)._document.exhibits
        for sheet in exhibit.sheets
        for figure in sheet.figures
    }
    unshown = [f for f in study(name).values() if (f, f.exhibit) not in shown]
    # A kind of cover that recovers nothing has no table of zeros.
    kinds = "recoverable.", "specific_excess.", "aggregate_excess."
    assert [f.id for f in unshown if f.value or not any(kind in f.id for kind in kinds)] == []


@pytest.mark.parametrize("name", STUDIES)
def test_payments_add_up_to_the_reserves(name):
    paid_out = study(name)["payout.all_years.total.amount"].value
    assert abs(paid_out - study(name)["summary.reserves"].value) < 20


@pytest.mark.parametrize("name", PRINTED)
def test_a_recomputation_says_that_it_is_no_opinion(name):
    assert "not an actuarial opinion" in study(name)._document.notice


def test_a_changed_loss_amount_flows_to_the_findings(tmp_path):
    folder = copy_of("trusts/crisp-2009", tmp_path)
    edit(folder / "data" / "triangles.csv", "4239585,4670748", "4239585,5070748")
    changed = lossrev.load(folder)
    # Of the four methods averaged, one develops the $400,000 at 1.225 and one adds it as it is.
    rise = 400_000 * (Decimal("1.225") + 1) / 4
    assert changed["summary.reserves"].value == 16_441_283 + rise


def test_a_changed_selected_factor_flows_to_the_findings():
    changed = lossrev.load("trusts/transportation-2018", {"development.paid.132.selected": "1.025"})
    # Only 2008 is that young: 1.025 x 1.122 = 1.150, which leaves 0.130 to come.
    development = 20_790_588 * (1.150 - 1.139)
    emergence = 23_913_292 * (0.130 - 0.122)
    expected = 10_307_332 + (development + emergence) / 4
    assert float(changed["summary.reserves"]) == pytest.approx(expected, abs=2)


@pytest.mark.parametrize("name", ["crisp-2009", "elite-2008", "transportation-2009"])
def test_at_no_interest_nothing_is_discounted(name):
    changed = lossrev.load(f"trusts/{name}", {"discount.rate": 0})
    for id in ("discounted", "ulae_discounted"):
        whole = changed["summary.reserves" if id == "discounted" else "summary.ulae"]
        assert abs(changed[f"summary.{id}"].value - whole.value) <= 5


def test_a_judged_age_picks_its_own_factor():
    changed = lossrev.load("trusts/crisp-2009", {"years.2008.development_age": 24})
    assert changed["paid.2008.to_ultimate"].shown == "2.476"


def test_a_lower_attachment_point_cuts_the_retained_reserves():
    changed = lossrev.load("trusts/transportation-2018", {"treaties.2008.attachment": 23_000_000})
    assert abs(changed["summary.reserves"].value - (10_307_332 - 698_587)) <= 1  # of 23,698,587


def test_correcting_the_assessment_base_follows_the_exhibits_note():
    corrected = lossrev.load("trusts/transportation-2009", corrected=True)
    limited_paid = 16_928_407 - (3_594_795 - 6 * 400_000)
    base = (19_670_363 - limited_paid) * 0.559
    assert float(corrected["assessments.2003.indemnity"]) == pytest.approx(base, abs=1)


def test_the_two_studies_of_one_trust_line_up():
    then, now = study("transportation-2009"), study("transportation-2018")
    # Exhibit 2, Sheet 2 less the fund's savings in Exhibit 1, Sheet 7; and Table 8.
    assert abs(then["ultimate.2004.net"].value - (21_942_839 - 1_204_979)) <= 1
    assert abs(now["ultimate.2004.net"].value - 21_020_497) <= 1
    by_year = [{id for id in each if id.startswith("ultimate.")} for each in (then, now)]
    assert by_year[0] == by_year[1]


def test_explain_reaches_the_line_of_the_triangle():
    result = run("explain", "trusts/crisp-2009", "paid.2008.development")
    assert result.status == 0
    assert "data/triangles.csv line" in result.out
