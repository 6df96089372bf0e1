import csv
import io
from decimal import Decimal

import pytest
from support import bundled, given, run

import lossrev
from lossrev.audit.drivers import input_drivers
from lossrev.audit.effects import Effects
from lossrev.figures import Constant, Ledger, Unit, settle

UNROUNDED = 'title = "Unrounded"\n[filing]\nrounding = { "*" = "shown" }\n'


def rows(*args):
    status, out, _ = run("drivers", *args, "--csv")
    assert status == 0
    return {row["id"]: row for row in csv.DictReader(io.StringIO(out))}


@pytest.mark.parametrize(
    ("name", "id"),
    [
        ("2008", "summary.total_change"),
        ("example", "assessment.total"),
        ("trusts/example", "summary.discounted"),
        ("trusts/elite-2008", "summary.reserves"),
    ],
)
def test_slopes_agree_with_finite_differences(tmp_path, name, id):
    (tmp_path / "s.toml").write_text(UNROUNDED, "utf-8")
    # Unrounded, the last benefit change of 2008 would fall just off both ends of its wage table.
    inside = {"benefits.change_3.wage": 1100} if name == "2008" else {}
    filing = lossrev.load(name, inside, scenario=tmp_path / "s.toml")
    graph, target = filing._run.graph, filing[id]
    drivers = [d for d in input_drivers(Effects(graph, target)) if d.figure.unit is not Unit.DATE]
    checked = 0
    for figure, slope in drivers[:12] + drivers[12 :: len(drivers) // 12]:
        step = figure.value * Decimal("1e-9")
        moved = (graph.what_if({figure: Constant(figure.value + s)})(target) for s in (step, -step))
        up, down = (float((value - target.value) / step) for value in moved)
        if max(abs(up), abs(down)) > 1000 * abs(slope):
            continue  # a jump, as for a claim exactly at its retention, has no slope
        checked += 1
        # At a kink, such as a tie in a trimmed average, the slope is that of one side.
        assert float(slope) in (pytest.approx(up, rel=1e-4), pytest.approx(-down, rel=1e-4)), figure
    assert checked > 20


def test_an_input_that_is_not_listed_moves_nothing(tmp_path):
    (tmp_path / "s.toml").write_text(UNROUNDED, "utf-8")
    filing = lossrev.load("example", scenario=tmp_path / "s.toml")
    graph, target = filing._run.graph, filing["summary.trend"]
    listed = {driver.figure for driver in input_drivers(Effects(graph, target))}
    others = [f for f in graph.upstream([target]) - listed if f.source and f.unit is not Unit.DATE]
    nudged = {f: Constant(f.value * Decimal("1.000000001")) for f in others}
    assert others and abs(graph.what_if(nudged)(target) - target.value) < Decimal("1e-20")


def test_the_measure_is_blind_to_scale_and_rounding():
    book = Ledger()
    losses = book.dollars("losses", "Losses", given(600_000_000))
    premium = book.dollars("premium", "Premium in millions", given(1000))
    trend = book.factor("trend", "Trend", given("1.05"))
    ratio = book.factor("ratio", "Ratio", losses / premium / 10**6, places=1, carried=True)
    result = book.factor("result", "Result", ratio * trend**2)
    effects = {d.figure.id: d.effect for d in input_drivers(Effects(settle(book), result))}
    one_percent = Decimal("0.6") * Decimal("1.1025") / 100
    assert effects == {"trend": 2 * one_percent, "losses": one_percent, "premium": -one_percent}
    assert next(iter(effects)) == "trend"


def test_a_weight_takes_its_rise_from_the_other_weights():
    own = bundled("example")
    first, second = "experience.policy_year.weight", "experience.prior_policy_year.weight"
    rise = own[first].value / 100
    moved = lossrev.load(
        "example", {first: own[first].value + rise, second: own[second].value - rise}
    )
    change = moved["summary.experience"].value - own["summary.experience"].value
    assert float(rows("example", "summary.experience")[first]["effect"]) == pytest.approx(
        float(change)
    )


def test_the_selections_of_2008():
    filing = bundled("2008")
    found = Effects(filing._run.graph, filing["summary.total_change"]).judgments
    assert [(each.selection.name, f"{each.result:.3f}") for each in found] == [
        ("benefit_on_level", "1.044"),
        ("wage_trend", "0.911"),
        ("utilization", "0.934"),
    ]


def test_csv_lists_every_input_unless_cut():
    every, some = rows("trusts/example"), rows("trusts/example", "--top", 3)
    assert len(every) > 30
    assert [row["kind"] for row in some.values()] == ["selection"] * 2 + ["input"] * 3


def test_an_input_is_its_own_driver_and_a_wrong_id_is_refused():
    assert rows("example", "filing.loss_ratio")["filing.loss_ratio"]["slope"] == "1"
    status, _, err = run("drivers", "example", "summary.total")
    assert status == 2 and "did you mean" in err
