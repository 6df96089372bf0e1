"""What a study calls its figures, and the exhibits that it puts them on."""

from datetime import date

import pytest
from support import words
from worked.hand import rows
from worked.trust import INCURRED, PAID, by_year, cells, trust

SALVAGE = {"salvage": by_year(received=2_000, anticipated=3_000)}
CLAIMS = {
    "years": by_year(retention=90_000),
    "large_claims": rows("origin,serial,paid,incurred", (2022, 1, 70_000, 130_000)),
}
TREATY = {"treaties": {"treaty": 1, "first_origin": 2023, "attachment": 1_000_000}}
COUNTS = {
    "triangles": cells(paid=PAID, incurred=INCURRED, reported_count=PAID, recoveries=[[0] * 4] * 4)
}
EXPECTED = {"years": by_year(expected=1_100_000)}


def methods(*measures):
    return {"projection": {"methods": [f"{each}_benktander" for each in measures]}}


@pytest.mark.parametrize(
    ("id", "exhibit", "data", "settings"),
    [
        ("net.2023.reserve", "reserves", {}, {}),
        ("net.2023.reserve", "net", SALVAGE, {"salvage": {"paid_weight": 0.3}}),
        ("low.net.2023.reserve", "range", {}, {"low": {"method": "scaled", "factor": 0.9}}),
        ("triangle.reported_count.2023.12", "counts", COUNTS, {}),
        ("paid.total.recorded", "paid_development", {}, {}),
        ("paid.total.recorded", "reconciliation", COUNTS, {"losses": {"deduct_recoveries": True}}),
        ("expected.2023.losses", "paid_emergence", EXPECTED, methods("paid")),
        ("expected.2023.losses", "incurred_emergence", EXPECTED, methods("paid", "incurred")),
    ],
)
def test_the_exhibit_of_a_figure(id, exhibit, data, settings):
    study = trust(data, exhibits={exhibit: "Table 7"}, **settings)
    assert study.filing[id].exhibit == "Table 7"


@pytest.mark.parametrize(
    ("last", "period", "name"),
    [(2020, None, "2020"), (2023, None, "2020 to 2023"), (2023, "first four", "first four")],
)
def test_a_treaty_is_named_for_its_years(last, period, name):
    treaty = {"first_origin": 2020, "last_origin": last, "period": period}
    assert trust({"treaties": TREATY["treaties"] | treaty}).filing[
        "treaties.1.attachment"
    ].title == (f"Attachment point ({name})")


def test_titles_say_which_estimate_date_and_year():
    study = trust(low={"method": "scaled", "factor": 0.9}).filing
    assert study["summary.low.reserves"].title == "Loss and ALAE reserves (low estimate)"
    assert study["summary.reserves"].title == "Loss and ALAE reserves"
    assert study["triangle.paid.2023.12"].label == "Paid losses"
    assert "year to 2025" in study["payout.2023.2.amount"].title


def test_a_claim_at_the_reserve_date_is_titled_so():
    earlier = {"paid_at_reserve_date": 60_000, "incurred_at_reserve_date": 110_000}
    data = {
        "triangles": {"origin": 2022, "age": [24, 27], "paid": 400_000, "incurred": 500_000},
        "factors": {"age": 24},
        "years": {"origin": 2022, "retention": 90_000},
        "large_claims": CLAIMS["large_claims"] | earlier,
    }
    study = trust(data, valuation_date=date(2024, 3, 31), reading={"triangles": {"ages": "months"}})
    study.dollars("retained.2022.incurred", 480_000)
    study.dollars("incurred.2022.limited", 460_000)
    assert "the reserve date" in study.filing["claims.2022.1.paid_at_reserve_date"].title
    assert "the reserve date" not in study.filing["claims.2022.1.paid"].title


def test_a_factor_typed_as_1_is_shown_to_three_places():
    assert (
        trust({"years": by_year(limits_factor=1)}).filing["years.2023.limits_factor"].shown
        == "1.000"
    )


@pytest.mark.parametrize(
    ("data", "triangles", "is_net"),
    [
        ({}, "unlimited", False),
        ({}, "limited", True),
        (CLAIMS, "unlimited", True),
        (TREATY, "unlimited", True),
    ],
)
def test_the_report_says_net_only_where_there_is_cover(data, triangles, is_net):
    text = words(trust(data, losses={"triangles": triangles}).filing)
    assert ("net of excess" in text) == is_net
