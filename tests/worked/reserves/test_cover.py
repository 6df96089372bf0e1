"""Large claims, recoveries in the data, and aggregate treaties."""

from datetime import date

import numpy as np
import pytest
from worked import trust as base
from worked.hand import r3, rounded, rows
from worked.trust import INCURRED, PAID, by_year, cells, incurred, paid, trust

RETENTION = np.array([90_000.4, 100_000.3, 110_000.2, 120_000.1])
BASIC_LIMIT = np.array([70_000.3, 75_000.3, 80_000.3, 85_000.3])
LIMITS_FACTOR = np.array([1.031, 1.047, 1.062, 1.078])
CLAIMS = rows(
    "origin,serial,paid,incurred,retention,cover,claims",
    (2020, 1, 131_000.7, 158_000.9, None, 50_000.25, None),
    (2020, 2, 90_000.4, 97_000.6, None, None, None),  # paid just to the retention
    (2022, 1, 66_000.8, 141_000.5, 60_000.15, None, None),
    (2022, 2, 205_000.1, 263_000.3, None, None, 2),
)
EXCESS = {
    "paid": np.array([41_000.3, 0, 6_000.65, 0]),
    "incurred": np.array([50_000.25 + 7_000.2, 0, 81_000.35 + 42_999.9, 0]),
}
OVER = {"paid": [1, 0, 1, 0], "incurred": [2, 0, 3, 0]}
HELD = {
    "paid": np.array([90_000, 0, 60_000, 0]),
    "incurred": np.array([2 * 90_000, 0, 60_000 + 220_000, 0]),
}
LISTED = {
    "paid": np.array([221_001.1, 0, 271_000.9, 0]),
    "incurred": np.array([255_001.5, 0, 404_000.8, 0]),
}
MEASURES = [("paid", paid, base.paid_factor), ("incurred", incurred, base.incurred_factor)]
LIMITED = {"years": by_year(retention=RETENTION), "large_claims": CLAIMS}


def treated(treatment):
    return {"paid_large_claims": treatment, "incurred_large_claims": treatment}


def check_statement(study, name, paid, incurred, ultimate):
    study.dollars(f"{name}.{{}}.paid", paid)
    study.dollars(f"{name}.{{}}.incurred", incurred)
    study.dollars(f"{name}.{{}}.case", incurred - paid)
    study.dollars(f"{name}.{{}}.ultimate", ultimate)
    study.dollars(f"{name}.{{}}.ibnr", ultimate - incurred)
    study.dollars(f"{name}.{{}}.reserve", ultimate - paid)


@pytest.mark.parametrize("unlimited", ["in_proportion", "plus_known_excess"])
def test_claims_held_at_their_retention(unlimited):
    study = trust(LIMITED, losses={"unlimited_ultimate": unlimited})
    assert study.warnings == []
    study.dollars("years.{}.retention", RETENTION, total=None)
    claims = study.by([1, 2])
    claims.dollars("claims.2022.{}.retention", [60_000.15, None], total=None)
    claims.dollars("claims.2020.{}.cover", [50_000.25, None], total=None)
    claims.count("claims.2022.{}.claims", [None, 2], total=None)
    claims.dollars("claims.2020.{}.incurred_excess", [50_000.25, 7_000.2])
    # A row that stands for several claims has a product in its formula, which is rounded.
    claims.dollars("claims.2022.{}.incurred_excess", [81_000, 43_000])
    excess = {name: np.array([own[0], 0, rounded(own[2]), 0]) for name, own in EXCESS.items()}
    results = []
    for name, losses, factor in MEASURES:
        study.dollars(f"{name}.{{}}.excess", excess[name])
        study.count(f"{name}.{{}}.claims_over", OVER[name])
        study.dollars(f"{name}.{{}}.held", HELD[name])
        results.append(rounded((losses - excess[name] - HELD[name]) * factor + HELD[name]))
        study.dollars(f"{name}.{{}}.development", results[-1])
    limited = paid - excess["paid"], incurred - excess["incurred"], rounded(sum(results) / 2)
    gross = {
        "in_proportion": rounded(limited[2] * incurred / limited[1]),
        "plus_known_excess": limited[2] + excess["incurred"],
    }[unlimited]
    for name in "limited", "retained":
        check_statement(study, name, *limited)
    check_statement(study, "unlimited", paid, incurred, gross)
    for name in "recoverable", "specific_excess":
        check_statement(study, name, excess["paid"], excess["incurred"], gross - limited[2])
    study.dollars("ulae.reserve", rounded((gross - paid).sum() * base.ULAE_RATIO))
    study.dollars("ultimate.{}.gross", gross)
    study.factor("diagnostics.paid_to_ultimate.2020.12", r3(PAID[0][0] / gross[0]))


def test_claims_set_to_a_basic_limit_and_taken_to_the_retention_by_a_factor():
    years = by_year(retention=RETENTION, basic_limit=BASIC_LIMIT, limits_factor=LIMITS_FACTOR)
    study = trust(LIMITED | {"years": years}, losses=treated("set_to_basic_limit"))
    assert study.warnings == []
    study.dollars("years.{}.basic_limit", BASIC_LIMIT, total=None)
    held, results = rounded([2, 0, 3, 0] * BASIC_LIMIT), []
    for name, losses, factor in MEASURES:
        study.count(f"{name}.{{}}.large_claims", [2, 0, 3, 0])
        study.dollars(f"{name}.{{}}.basic", losses - LISTED[name] + held)
        results.append(rounded((losses - LISTED[name]) * factor + held))
    for name in "limited", "retained":
        study.dollars(f"{name}.{{}}.ultimate", rounded(rounded(sum(results) / 2) * LIMITS_FACTOR))


def test_triangles_that_are_limited_already():
    claims = {name: column[:3] for name, column in CLAIMS.items()}
    losses = {"triangles": "limited", **treated("developed")}
    study = trust(LIMITED | {"large_claims": claims}, losses=losses)
    study.dollars("selection.{}.ultimate", base.ultimate)
    study.dollars("paid.{}.unlimited", paid + EXCESS["paid"])
    study.factor("diagnostics.paid_to_ultimate.2020.12", r3(PAID[0][0] / base.ultimate[0]))


def test_recoveries_that_are_netted_in_the_data():
    received = np.array([17_300.35, 8_800.45, 4_600.7, 900.15])
    recoveries = [[None] * (3 - at) + [amount] for at, amount in enumerate(received)]
    receivable, recoverable = np.array([2_200.3, 0, 1_300.6, 0]), np.array([0, 5_400.8, 7_100.1, 0])
    net_paid = paid - received - receivable
    net_incurred = incurred - received - receivable - recoverable
    years = by_year(
        receivable=[2_200.3, None, 1_300.6, None],
        recoverable=[None, 5_400.8, 7_100.1, None],
        control_paid=rounded(net_paid - [5, -5, 2.5, 0], 2),
        control_incurred=rounded(net_incurred - [1.25, 3, -4, 0], 2),
    )
    data = {"triangles": cells(paid=PAID, incurred=INCURRED, recoveries=recoveries), "years": years}
    study = trust(data, losses={"deduct_recoveries": True})
    assert study.warnings == []
    study.dollars("loss_run.{}.net_case", incurred - paid - recoverable)
    study.dollars("loss_run.{}.paid_difference", [5, -5, 2.5, 0])
    study.dollars("loss_run.{}.case_difference", [-3.75, 8, -6.5, 0])
    results = rounded(net_paid * base.paid_factor) + rounded(net_incurred * base.incurred_factor)
    ultimate = rounded(results / 2)
    check_statement(study, "retained", net_paid, net_incurred, ultimate)
    study.dollars("ultimate.{}.gross", rounded(ultimate * incurred / net_incurred))


def test_recoveries_are_those_of_each_date():
    triangles = rows(
        "origin,age,paid,incurred,recoveries",
        (2023, 12, 331_000, 748_000, 900),
        (2023, 15, 420_000, 810_000, 2_100),
    )
    data = {"triangles": triangles, "factors": {"age": 12}}
    later = {"valuation_date": date(2024, 3, 31), "reading": {"triangles": {"ages": "months"}}}
    study = trust(data, losses={"deduct_recoveries": True}, **later)
    study.dollars("paid.2023.limited", 420_000 - 2_100)
    study.dollars("retained.2023.paid", 331_000 - 900)


def test_known_excess_and_recoveries_are_added_back_with_their_cents():
    recoveries = [[None] * (3 - at) + [900.15] for at in range(4)]
    data = {"triangles": cells(paid=PAID, incurred=INCURRED, recoveries=recoveries)}
    losses = {"deduct_recoveries": True, "unlimited_ultimate": "plus_known_excess"}
    results = [rounded((amounts - 900.15) * factor) for _, amounts, factor in MEASURES]
    trust(data, losses=losses).dollars("ultimate.{}.gross", rounded(sum(results) / 2) + 900.15)


def test_a_year_with_nothing_incurred_has_no_excess():
    data = {
        "triangles": rows("origin,age,paid,incurred", (2023, 12, 0, 0)),
        "factors": {"age": 12},
    }
    study = trust(data, {"selection.2023.ultimate": 500_000})
    study.dollars("unlimited.2023.ultimate", 500_000)


def test_each_measure_may_treat_its_large_claims_its_own_way():
    years = by_year(retention=RETENTION, basic_limit=BASIC_LIMIT)
    study = trust(LIMITED | {"years": years}, losses={"paid_large_claims": "set_to_basic_limit"})
    study.dollars("paid.{}.held", rounded([2, 0, 3, 0] * BASIC_LIMIT))
    study.dollars("incurred.{}.held", HELD["incurred"])


TREATIES = rows(
    "treaty,first_origin,last_origin,attachment,limit",
    (1, 2020, None, 900_000.5, 140_000.25),
    (2, 2021, 2022, 1_450_000.75, None),
)


def test_a_treaty_over_two_years_is_shared_in_layers():
    study = trust({"treaties": TREATIES})
    assert study.warnings == []
    study.by([1, 2]).dollars("treaties.{}.limit", [140_000.25, None], total=None)
    ceded, before, shared, under = [], 0, 0, 0
    for name, losses in ("paid", paid), ("incurred", incurred), ("ultimate", base.ultimate):
        first = min(losses[0] - 900_000.5, 140_000.25)
        second = losses[1:3].sum() - 1_450_000.75
        grown = losses[1:3] - under
        shared = rounded(shared + (second - before) * grown / grown.sum())
        before, under = second, losses[1:3]
        ceded.append(np.array([first, *shared, 0]))
        treaties, years = study.by([1, 2]), study.by([2021, 2022])
        treaties.dollars(f"aggregate.{name}.treaty.{{}}.recovery", [first, second])
        kept = [losses[0] - first, 1_450_000.75]
        treaties.dollars(f"aggregate.{name}.treaty.{{}}.retained", kept)
        years.dollars(f"aggregate.{name}.treaty.2.{{}}.retained", under - shared, total=None)
        years.dollars(f"aggregate.{name}.treaty.2.{{}}.subject", under, total=None)
        years.dollars(f"aggregate.{name}.treaty.2.{{}}.recovery", shared, total=None)
        study.dollars(f"aggregate.{name}.{{}}.recovery", ceded[-1])
        assert f"aggregate.{name}.treaty.1.2020.subject" not in study
    check_statement(study, "retained", *(np.array([paid, incurred, base.ultimate]) - ceded))
    for name in "aggregate_excess", "recoverable":
        check_statement(study, name, *ceded)


def test_a_limits_factor_comes_after_the_aggregate_cover():
    treaty = {"treaty": 1, "first_origin": 2023, "attachment": 1_000_000.5, "limit": 700_000}
    study = trust({"treaties": treaty, "years": by_year(limits_factor=LIMITS_FACTOR)})
    study.by([1]).dollars("treaties.{}.limit", [700_000])
    kept = np.array([*base.ultimate[:3], 1_000_000.5])
    study.dollars("retained.{}.ultimate", rounded(kept * LIMITS_FACTOR))
    study.dollars("limited.{}.ultimate", rounded(base.ultimate * LIMITS_FACTOR))


def test_a_year_that_treaties_cut_across():
    claim = rows("origin,serial,paid,incurred", (2023, 1, 130_000.1, 170_000.1))
    parts = rows(
        "treaty,origin,paid,incurred,paid_excess,incurred_excess",
        (1, 2022, paid[2], incurred[2], None, None),
        (1, 2023, 200_000.35, 448_800.45, 10_000, 50_000),
        (2, 2023, 131_500, 300_000, None, None),
    )
    treaties = {"treaty": [1, 2], "attachment": [1_600_000, 420_000]}
    data = LIMITED | {"large_claims": claim, "treaties": treaties, "treaty_losses": parts}
    study = trust(data, losses=treated("developed"))
    assert study.warnings == []
    results = (paid[3] - 10_000) * base.paid_factor, (incurred[3] - 50_000) * base.incurred_factor
    limited = rounded(rounded(results)[:, 3].mean())
    first, second = rounded(limited * np.array([398_800.45, 300_000]) / 698_800.45)
    subject = np.array([base.ultimate[2] + first, second])
    study.by([1, 2]).dollars("aggregate.ultimate.treaty.{}.subject", subject)
    study.dollars("aggregate.ultimate.total.recovery", subject.sum() - 1_600_000 - 420_000)
    unlimited = rounded(rounded(limited * incurred[3] / 698_800.45) * 448_800.45 / incurred[3])
    years = study.by([2022, 2023])
    years.dollars("aggregate.ultimate.treaty.1.{}.unlimited", [base.ultimate[2], unlimited])
    years.dollars("aggregate.ultimate.treaty.1.{}.excess", [0, unlimited - first])


def test_a_year_that_is_listed_under_one_treaty_alone_keeps_its_cents():
    part = {"treaty": 1, "origin": 2023, "paid": paid[3], "incurred": incurred[3]}
    study = trust({"treaties": {"treaty": 1, "attachment": 1_000_000}, "treaty_losses": part})
    study.dollars("aggregate.paid.treaty.1.2023.subject", paid[3])


def test_the_aggregate_insurer_may_pay_last():
    treaty = {"treaty": 1, "first_origin": 2023, "attachment": 1_000_000}
    study = trust({"treaties": treaty}, payout={"aggregate_pays_last": True})
    kept = [*base.reserves[:3], 1_000_000 - paid[3]]
    payments = [
        np.diff(rounded(np.minimum(np.cumsum(year), most)), prepend=0)
        for year, most in zip(base.spread(base.reserves), kept, strict=True)
    ]
    assert payments[3][-1] == 0
    study.grid("payout.{}.{}.amount", payments, 0, first=1, step=1)
    study.by(range(1, 8)).dollars("payout.all_years.{}.amount", base.all_years(payments))
