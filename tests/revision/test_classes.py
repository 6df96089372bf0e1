from decimal import Decimal as D

import pytest
from revision.generated import rows_of
from support import OUTSIDE, bundled, copy_of, edit, needs_outside_data, run

import lossrev

KINDS = ("serious", "non_serious", "medical")


def check_balance(filing, classes):
    """Every class is within its limits, and no other off-balance gets a group nearer its target."""
    premiums = [
        (
            filing[f"classes.{row['class']}.present"].value
            * filing[f"classes.{row['class']}.latest_units"].value,
            filing[f"groups.{row['group']}.differential"].value,
        )
        for row in classes
    ]
    balance = sum(premium for premium, _ in premiums) / sum(p * by for p, by in premiums)
    for group in {row["group"] for row in classes}:

        def own(name, group=group):
            return filing[f"groups.{group}.{name}"].value

        members = [f"classes.{row['class']}." for row in classes if row["group"] == group]
        target = filing["summary.indicated_change"].value * own("differential") * balance
        swing = filing["groups.swing"].value
        present = proposed = largest_step = 0
        for member in members:
            old, new = filing[member + "present"].value, filing[member + "proposed"].value
            units = filing[member + "latest_units"].value
            assert new == new.quantize(D("0.01"))
            assert abs(new / old - target) <= swing
            present, proposed = present + units * old, proposed + units * new
            largest_step = max(largest_step, units / 100)
        assert own("remainder") == pytest.approx(proposed - present * target, abs=D("0.01"))
        made_up = own("made_up") if f"groups.{group}.made_up" in filing else 0
        assert abs(own("remainder") - made_up) <= largest_step / 2


def test_the_example_meets_its_targets_within_its_limits(tmp_path):
    filing = bundled("example")
    check_balance(filing, rows_of(copy_of("example", tmp_path) / "data/classes.csv"))
    assert filing["summary.total_change"].value > 1
    assert {
        f.value for id, f in filing.items() if id.startswith("classes") and id.endswith(".limited")
    } == {-1, 0, 1}
    assert filing.warnings == []


def test_one_class_worked_through_in_floats(tmp_path):
    filing, data = bundled("example"), copy_of("example", tmp_path) / "data"
    losses = {kind: {} for kind in KINDS}
    payroll = {}
    for name, sign in ("class_experience", 1), ("self_rated", -1):
        for row in rows_of(data / f"{name}.csv"):
            key = row["class"], row["year"]
            payroll[key] = payroll.get(key, 0) + sign * float(row["payroll"])
            for kind in KINDS:
                losses[kind][key] = losses[kind].get(key, 0) + sign * float(row[kind])
    for row in rows_of(data / "large_claims.csv"):
        whole = float(row["serious"]) + float(row["medical"])
        excess = whole - {"state": 1e6, "federal": 1.5e6}[row["act"]]
        for kind in ("serious", "medical"):
            losses[kind][row["class"], row["year"]] -= excess * float(row[kind]) / whole
    everything = sum(sum(by_key.values()) for by_key in losses.values())

    # Ship repair's present loss cost holds the federal load, which its multiplier puts back.
    for code, loss_cost in ("3632", 2.54), ("5551", 13.20), ("6872", 8.47 / 1.075):
        units = sum(amount for key, amount in payroll.items() if key[0] == code) / 100
        for kind, standard in zip(KINDS, (30e6, 8e6, 25e6), strict=True):
            own = sum(amount for key, amount in losses[kind].items() if key[0] == code) / units
            present = loss_cost * sum(losses[kind].values()) / everything
            weight = min(units * present / standard, 1) ** 0.4
            final = filing[f"classes.{code}.{kind}.final"]
            assert float(final) == pytest.approx(weight * own + (1 - weight) * present)


@pytest.mark.parametrize(
    ("code", "group", "factor"),
    [
        ("8810", "office", 1),
        ("0908", "services", 1 / 1.028),
        ("6872", "construction", 1.075),
        ("5022", "construction", 1.02),
    ],
)
def test_each_kind_of_class_takes_its_own_factor(code, group, factor):
    filing = bundled("example")
    plain = sum(
        float(filing[f"classes.{code}.{kind}.final"])
        * float(filing[f"multipliers.{kind}.multiplier"])
        for kind in KINDS
    )
    expected = plain * float(filing[f"groups.{group}.differential"]) * factor
    assert float(filing[f"classes.{code}.indicated"]) == pytest.approx(expected, rel=1e-4)


def test_the_benefit_change_is_applied_once():
    filing = bundled("example")
    ratio = filing["multipliers.needed"].value / filing["multipliers.present"].value
    assert ratio == pytest.approx(filing["summary.indicated_change"].value)


def test_minimum_premiums():
    filing = lossrev.load(
        "example",
        {f"classes.{c}.proposed": v for c, v in {"8810": 0.5, "5551": 9, "0908": 150}.items()},
    )
    premiums = [
        filing[f"classes.{code}.minimum_premium"].value for code in ("8810", "5551", "0908")
    ]
    assert premiums == [268, 1000, 390]  # 125 × 0.70 + 180; the maximum; 210 + 180


def test_a_target_out_of_reach_is_told_with_its_amount():
    # With no limit above their present loss costs, the classes cannot rise at all.
    filing = lossrev.load(
        "example",
        {
            "groups.services.upper_limit": 0,
            "groups.services.target": "0.1",
            "groups.services.lower_limit": "-0.1",
        },
    )
    short = filing["groups.services.present_premium"].value / 10
    assert any(
        f"Services out of reach: its premium is ${short:,.0f} (9.09%) short" in w
        for w in filing.warnings
    )


def test_loss_costs_are_written_as_csv_with_their_zeros(tmp_path):
    assert run("build", "example", "--out", tmp_path, "--format", "html").status == 0
    row = next(row for row in rows_of(tmp_path / "loss_costs.csv") if row["class"] == "0031")
    assert row["present"] == "2.95"
    assert float(row["change"]) == pytest.approx(float(row["proposed"]) / 2.95 - 1, abs=0.0005)
    assert (
        "data/class_experience.csv line" in run("explain", "example", "classes.0031.proposed").out
    )


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("data/class_experience.csv", "0031,2019", "0032,2019", "unknown class '0032'"),
        ("data/classes.csv", ",2.95", ",0", "loss_cost: expected a number above zero"),
        ("data/large_claims.csv", "federal", "federl", "did you mean 'federal'?"),
        ("data/large_claims.csv", "1150000", "911150000", "exceed the class's losses"),
        ("filing.toml", "construction_factor = 1.020", "", "so construction_factor is needed"),
    ],
)
def test_bad_class_data(tmp_path, file, old, new, message):
    folder = copy_of("example", tmp_path)
    edit(folder / file, old, new)
    result = run("figures", folder)
    assert result.status == 2
    assert message in result.err


@needs_outside_data
def test_real_class_experience_with_zero_payrolls(tmp_path):
    """Klugman's payroll and permanent partial losses. The groups and present costs are invented."""
    folder = copy_of("example", tmp_path)
    data, real = folder / "data", rows_of(OUTSIDE / "klugman_wc_classes.csv")
    for name in ("large_claims", "self_rated"):
        (data / f"{name}.csv").unlink()
    edit(folder / "filing.toml", "years = 5", "years = 7")
    lines = [
        f"{int(r['class']):04},{2014 + int(r['year'])},{r['payroll']},{r['loss']},0,0" for r in real
    ]
    (data / "class_experience.csv").write_text(
        "\n".join(["class,year,payroll,serious,non_serious,medical", *lines]), "utf-8"
    )
    groups = ("manufacturing", "construction", "services", "office")
    codes = sorted({int(row["class"]) for row in real})
    classes = [f"{code:04},{groups[code % 4]},{1 + code % 7 / 4}" for code in codes]
    (data / "classes.csv").write_text("\n".join(["class,group,loss_cost", *classes]), "utf-8")

    filing = lossrev.load(folder)
    assert filing["groups.statewide.classes"].value == 121
    check_balance(filing, rows_of(data / "classes.csv"))
    code = next(row["class"] for row in real if not float(row["payroll"]))
    own = [row for row in real if row["class"] == code]
    expected = 100 * sum(float(r["loss"]) for r in own) / sum(float(r["payroll"]) for r in own)
    assert float(filing[f"classes.{int(code):04}.serious.indicated"]) == pytest.approx(expected)


def test_given_pure_premiums_and_class_factors_in_one_group_and_one_year(tmp_path):
    folder = copy_of("example", tmp_path)
    edit(folder / "filing.toml", "years = 3", "years = 1")
    edit(folder / "filing.toml", "years = 5", "years = 1")
    tables = {
        "groups": "group\nall",
        "group_experience": "group,year,premium,losses,claims\nall,2021,100,70,5",
        "classes": "class,group,loss_cost,serious,non_serious,medical\n"
        "8810F,all,2,1,0.25,0.75\n0005,all,3,,,\n0006,all,4,,,",
        "class_experience": "class,year,payroll,serious,non_serious,medical\n"
        "8810F,2021,500000000,4000000,1000000,3000000\n0005,2021,90000000,0,0,0\n0006,2021,0,0,0,0",
        "class_factors": "year,serious,non_serious,medical\n2021,1.5,1.1,1.3",
    }
    for name in ("large_claims", "self_rated"):
        (folder / f"data/{name}.csv").unlink()
    for name, text in tables.items():
        (folder / f"data/{name}.csv").write_text(text, "utf-8")

    filing = lossrev.load(folder)
    weight = (5e6 * 1 / 30e6) ** 0.4
    final = weight * 4e6 * 1.5 / 5e6 + (1 - weight) * 1
    assert float(filing["classes.8810f.serious.final"]) == pytest.approx(final)
    share = 4 * 1.5 / (4 * 1.5 + 1.1 + 3 * 1.3)
    assert float(filing["classes.0006.serious.final"]) == pytest.approx(4 * share)
    assert filing["classes.0005.proposed"].value < filing["classes.0005.present"].value * D("1.069")
    filing.build(tmp_path / "out", formats=["html"])
    page = (tmp_path / "out/index.html").read_text("utf-8")
    assert "There is one industry group" in page
    assert "rest on policy year 2021" in page
