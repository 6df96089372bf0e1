"""From the total change to the groups and their classes."""

import numpy as np
import pytest
from support import words
from worked import state as base
from worked.hand import merged, r3, rounded, rows, said, says
from worked.state import state

GROUPS, KINDS = ["heavy", "light"], ["serious", "non_serious", "medical"]
# By group, then year.
PREMIUM = np.array([[9_210, 9_660], [6_860, 7_170]])
LOSSES = np.array([[6_360, 6_730], [5_260, 5_390]])
CLAIMS = np.array([[1_016, 1_093], [384, 405]])
GROUP_DATA = {
    "groups": {"group": GROUPS},
    "group_experience": {
        "group": np.repeat(GROUPS, 2),
        "year": [2020, 2021] * 2,
        "premium": PREMIUM.flatten(),
        "losses": LOSSES.flatten(),
        "claims": CLAIMS.flatten(),
    },
}
GROUP_SETTINGS = {"latest_year": 2021, "years": 2, "credibility_exponent": [2, 3]}

premium, losses, claims = (each.sum(axis=1) for each in (PREMIUM, LOSSES, CLAIMS))
group_credibility = (claims / claims.sum()) ** (2 / 3)
weighted = (
    group_credibility * losses / premium + (1 - group_credibility) * losses.sum() / premium.sum()
)
differentials = weighted / np.average(weighted, weights=premium)


def test_differentials():
    groups = state(GROUP_DATA, groups=GROUP_SETTINGS).by(GROUPS)
    groups.factor("groups.{}.credibility", group_credibility)
    groups.factor("groups.{}.weighted_ratio", weighted)
    groups.factor("groups.{}.differential", differentials, 4)


def test_a_year_too_old_is_left_out_of_the_differentials():
    filing = state(GROUP_DATA, groups=GROUP_SETTINGS | {"years": 1})
    says(filing.warnings, "2 rows for year 2020: unused")
    filing.by(GROUPS).factor("groups.{}.credibility", (CLAIMS[:, 1] / 1_498) ** (2 / 3))


def test_the_adjustment_for_a_groups_own_wage_trend():
    indemnity, medical = np.array([5_100, 3_900]), np.array([7_300, 6_200])
    wages = np.array([1.021, 1.044])
    own = {"indemnity_losses": indemnity, "medical_losses": medical, "wage_trend": wages}
    settings = GROUP_SETTINGS | {"wage_trend": 1.033, "trend_years": 3.5}
    groups = state(merged(GROUP_DATA, {"groups": own}), groups=settings).by(GROUPS)
    on_indemnity = (base.loss_trends[0] / 1.033) ** 3.5
    on_medical = (base.loss_trends[1] / wages) ** 3.5
    trended = indemnity * on_indemnity + medical * on_medical
    factors, mean = trended / (indemnity + medical), trended.sum() / (indemnity + medical).sum()
    groups.factor("groups.{}.trend_effect", on_medical, 4)
    groups.factor("groups.{}.trend_factor", factors, 4)
    groups.factor("groups.statewide.trend_factor", mean, 4)
    groups.factor("groups.{}.differential", differentials * factors / mean, 4)


@pytest.mark.parametrize(
    ("settings", "own"),
    [({"wage_trend": 1.033}, {}), ({"trend_years": 3.5}, {}), ({}, {"wage_trend": 1.021})],
)
def test_the_wage_adjustment_needs_all_its_terms(settings, own):
    data = merged(GROUP_DATA, {"groups": own})
    says(said(state, data, groups=GROUP_SETTINGS | settings), "Refused: ...trend_years")


CODES = ["1001", "1002", "1003", "1004", "2001", "2002", "2003"]
RATINGS = ["payroll", "federal", "construction", None, "payroll", "per_capita", "payroll"]
GROUP_OF = np.array([0, 0, 0, 0, 1, 1, 1])
PRESENT = np.array([3.42, 7.87, 5.65, 4.13, 0.87, 212.3, 1.93])
# By class, then year: 2020 and 2021. The last class has no payroll.
PAYROLL = np.array(
    [
        [37_500_000, 40_300_000],
        [8_100_000, 8_900_000],
        [12_700_000, 11_600_000],
        [21_900_000, 23_400_000],
        [91_000_000, 97_000_000],
        [1_900, 2_100],
        [0, 0],
    ]
)
CLASS_LOSSES = 1000 * np.array(
    [
        [[385, 99, 568], [325, 147, 571]],
        [[970, 121, 694], [333, 148, 577]],
        [[138, 47, 159], [151, 38, 173]],
        [[331, 98, 376], [352, 81, 386]],
        [[261, 87, 398], [284, 93, 421]],
        [[133, 41, 187], [149, 52, 219]],
        [[0, 0, 0], [0, 0, 0]],
    ]
)
FACTORS = np.array([[1.21, 1.04, 1.13], [1.47, 1.09, 1.26]])
STANDARDS = np.array([1_900_000, 210_000, 2_700_000])
CLASS_DATA = GROUP_DATA | {
    "classes": {
        "class": CODES,
        "group": np.take(GROUPS, GROUP_OF),
        "rating": RATINGS,
        "loss_cost": PRESENT,
    },
    "class_experience": {
        "class": np.repeat(CODES, 2),
        "year": [2020, 2021] * 7,
        "payroll": PAYROLL.flatten(),
        **dict(zip(KINDS, CLASS_LOSSES.reshape(-1, 3).T, strict=True)),
    },
    "self_rated": rows(
        "class,year,payroll,serious,non_serious,medical",
        ("1001", 2021, 5_100_000, 33_000, 19_000, 87_000),
    ),
    "large_claims": rows(
        "class,year,serial,act,serious,medical",
        ("1002", 2020, 1, "federal", 600_000, 200_000),
        ("1004", 2021, 1, "state", 90_000, 70_000),
    ),
    "class_factors": {"year": [2020, 2021], **dict(zip(KINDS, FACTORS.T, strict=True))},
}
CLASS_SETTINGS = {
    "swing": 0.12,
    "construction_factor": 1.03,
    "federal_assessment": 1.19,
    "state_assessment": 1.07,
    "experience": {
        "latest_year": 2021,
        "years": 2,
        "full_credibility": dict(zip(KINDS, map(int, STANDARDS), strict=True)),
        "credibility_exponent": 0.4,
        "claim_limits": {"state": 400_000, "federal": 500_000},
    },
}
FILED, FEDERAL = 1.043, r3(1.19 / 1.07)


def with_classes(data=None, set=None, classes=None, **settings):
    return state(
        merged(CLASS_DATA, data or {}),
        {"summary.total_change": FILED, **(set or {})},
        groups=GROUP_SETTINGS,
        classes=merged(CLASS_SETTINGS, classes or {}),
        **settings,
    ).by(CODES)


units = PAYROLL / np.where(np.equal(RATINGS, "per_capita"), 1, 100)[:, None]
units[0, 1] -= 51_000
limited = CLASS_LOSSES.astype(float)
limited[0, 1] -= [33_000, 19_000, 87_000]
limited[1, 0] -= [225_000, 0, 75_000]
limited *= FACTORS
all_units, latest_units = units.sum(axis=1, keepdims=True), units[:, 1]
own = limited.sum(axis=1) / np.maximum(all_units, 1)
present = np.outer(PRESENT, limited.sum(axis=(0, 1)) / limited.sum())
unloaded = present / np.where(np.equal(RATINGS, "federal"), FEDERAL, 1)[:, None]
credibility = np.minimum(all_units * unloaded / STANDARDS, 1) ** 0.4
final = credibility * own + (1 - credibility) * unloaded
needed = latest_units @ PRESENT * FILED * limited[:, 1].sum(axis=0) / limited[:, 1].sum()


def test_pure_premiums():
    filing = with_classes()
    assert credibility.max() == 1
    for at, kind in enumerate(KINDS):
        filing.has(f"classes.{{}}.{kind}.indicated", own[:, at], 3)
        filing.has(f"classes.{{}}.{kind}.present", present[:, at], 3)
        filing.has(f"classes.1002.{kind}.unloaded", unloaded[1, at], 3)
        filing.has(f"classes.{{}}.{kind}.credibility", credibility[:, at], 3)
        filing.has(f"classes.{{}}.{kind}.final", final[:, at], 3)


def test_present_pure_premiums_may_be_given():
    given = {kind: [cost, *[None] * 6] for kind, cost in zip(KINDS, (1.1, 0.5, 1.8), strict=True)}
    filing = with_classes({"classes": given})
    weight = (all_units[0, 0] * 1.1 / STANDARDS[0]) ** 0.4
    filing.has("classes.1001.serious.final", weight * own[0, 0] + (1 - weight) * 1.1, 3)


def multipliers(level=1):
    standard = rounded(needed * level / (latest_units @ final), 4)
    variants = {"per_capita": standard / base.wage_trend, "federal": standard * FEDERAL}
    return {"multiplier": standard} | {name: rounded(each, 4) for name, each in variants.items()}


@pytest.mark.parametrize("level", [None, 1.07])
def test_multipliers(level):
    kinds = with_classes(classes={"level_adjustment": level}).by(KINDS)
    kinds.factor("multipliers.level_adjustment", level or 1, 6)
    kinds.has("multipliers.{}.needed", needed, 0)
    kinds.factor("multipliers.{}.correction", needed / (latest_units @ final), 4)
    for name, expected in multipliers(level or 1).items():
        kinds.factor(f"multipliers.{{}}.{name}", expected, 4)


def test_loss_costs_are_limited_and_balanced():
    filing = with_classes()
    assert filing.warnings == []
    groups, by_rating = filing.by(GROUPS), multipliers()
    factors = np.array([by_rating.get(rating, by_rating["multiplier"]) for rating in RATINGS])
    indicated = (final * factors).sum(axis=1) * differentials[GROUP_OF]
    indicated[2] *= 1.03
    filing.has("classes.{}.indicated", indicated, 3)

    def by_group(costs):
        return np.bincount(GROUP_OF, latest_units * costs)

    before = by_group(PRESENT)
    balance = before.sum() / (before @ differentials)
    target = FILED * differentials * balance
    groups.factor("groups.statewide.balance", balance, 4)
    groups.factor("groups.{}.target", target - 1)
    lower = np.ceil(100 * PRESENT * (target[GROUP_OF] - 0.12)) / 100
    upper = np.floor(100 * PRESENT * (target[GROUP_OF] + 0.12)) / 100
    off_balance = groups["groups.{}.off_balance"]
    groups.factor("groups.{}.off_balance", off_balance, 5)
    balanced = rounded(indicated * off_balance[GROUP_OF], 2)
    proposed = np.clip(balanced, lower, upper)
    for name, cents in {"lower": lower, "upper": upper, "balanced": balanced}.items():
        filing.has(f"classes.{{}}.{name}", cents, 2)
    filing.has("classes.{}.proposed", proposed, 2)
    filing.factor("classes.{}.change", proposed / PRESENT - 1)
    assert set(np.sign(balanced - proposed)) == {-1, 0, 1}
    filing.has("classes.{}.limited", np.sign(balanced - proposed), 0)

    # The light group has the largest class, so it goes first, and the heavy one makes up for it.
    remainder = by_group(proposed) - before * target
    groups.has("groups.{}.remainder", remainder, 0)
    groups.has("groups.{}.made_up", [-remainder[1], None], 0)
    for group, aim in enumerate(before * target - [remainder[1], 0]):
        tried = np.clip(rounded(np.outer(np.arange(0.5, 2, 5e-5), indicated), 2), lower, upper)
        nearest = np.abs(tried @ (latest_units * np.equal(GROUP_OF, group)) - aim).min()
        assert abs(by_group(proposed)[group] - aim) <= nearest + 1e-6
    groups.factor("groups.{}.change", by_group(proposed) / before - 1)
    for move, moved in ("increased", proposed > PRESENT), ("decreased", proposed < PRESENT):
        groups.has(f"groups.{{}}.{move}", np.bincount(GROUP_OF, moved), 0)
    filing.count("groups.statewide.classes", 7)
    filing.dollars("groups.statewide.remainder", remainder.sum())
    filing.factor("groups.statewide.gap", remainder.sum() / before.sum(), 5)
    load = latest_units[2] * indicated[2] / by_group(indicated)[0] * (1 - 1 / 1.03)
    groups.factor("groups.{}.construction_offset", [-load, None])


def test_the_classes_give_the_total_less_the_catastrophe_provision():
    provision = {"terrorism_rate": 0.03, "disaster_rate": 0.01, "terrorism_share": 0.5}
    data = {"retentions": {"year": [2022, 2023], "retention": [0.15, 0.2]}}
    provision |= {"other_weight": 0.94, "net_premium": 3_100_000}
    filing = with_classes(data, catastrophe=provision)
    filing.factor("multipliers.change", (FILED - 0.06 * 1.5) / 0.94)
    given = latest_units @ filing["classes.{}.proposed"] / (latest_units @ PRESENT)
    filing.factor("groups.statewide.total_change", 0.94 * given + 0.06 * 1.5)


@pytest.mark.parametrize(("weight", "change"), [(1, FILED), (0, base.indicated)])
def test_the_classes_change_when_the_catastrophe_provision_is_nothing_or_all(weight, change):
    provision = {"terrorism_rate": 0.03, "disaster_rate": 0.01, "terrorism_share": 0.5}
    provision |= {"other_weight": weight, "net_premium": 3_100_000}
    data = {"retentions": {"year": [2022, 2023], "retention": [0.15, 0.2]}}
    with_classes(data, catastrophe=provision).factor("multipliers.change", change)


@pytest.mark.parametrize(("cost", "outside"), [(3.42, False), (9, True)])
def test_the_memorandum_names_a_class_outside_its_swing(cost, outside):
    text = words(with_classes(set={"classes.1001.proposed": cost}).filing)
    assert ("but class 1001 lies outside them" in text) == outside
    assert ("No class moves more than" in text) != outside


def test_minimum_premiums():
    terms = {"constant": 125, "expense_constant": 180, "maximum": 1_100}
    filing = with_classes(minimum_premium=terms | {"loss_cost_multiplier": 1.37})
    rate = rounded(filing["classes.{}.proposed"] * 1.37, 2)
    charge = rate * np.where(np.equal(RATINGS, "per_capita"), 1, 125)
    filing.has("classes.{}.rate", rate, 2)
    filing.has("classes.{}.minimum_premium", rounded(np.minimum(charge + 180, 1_100)), 0)


def test_a_selected_loss_cost_is_not_called_limited():
    filing = with_classes(set={"classes.1002.proposed": 8.01})
    filing.count("classes.1002.limited", 0)


def test_a_class_never_falls_below_a_cent():
    cheap = {"classes": {"loss_cost": [*PRESENT[:6], 0.01]}}
    filing = with_classes(cheap, {"summary.total_change": 0.7})
    filing.by(["lower", "upper", "proposed"]).has("classes.2003.{}", [0.01] * 3, 2)
    assert any("No whole cent lies within the swing limits" in each for each in filing.warnings)


@pytest.mark.parametrize(("cost", "side"), [(0.5, "short"), (30, "over")])
def test_a_target_out_of_reach_is_a_warning_with_its_size(cost, side):
    filing = with_classes(set={"classes.1001.proposed": cost})
    gap, target = abs(filing["groups.heavy.remainder"]), filing["groups.heavy.target_premium"]
    given = latest_units @ filing["classes.{}.proposed"]
    short = abs(given - latest_units @ PRESENT * FILED)
    change = given / (latest_units @ PRESENT) - 1
    says(
        filing.warnings,
        "classes.1001.proposed would move ... so the change stops there",
        f"class 1001's loss cost of {cost:.2f} is outside its swing limits",
        f"selected loss costs put the target for Heavy ...${gap:,.0f} ({gap / target:.2%}) {side}.",
        f"give {change:+.2%} ... where +4.30% is filed: ${short:,.0f} {side}.",
    )
    filing.factor("groups.heavy.off_balance", 1000 if side == "short" else 0.001, 5)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"classes": {"construction_factor": 1.2}}, ["Warning: ...by ...: 1001, 1002 and 1004."]),
        ({"classes": {"level_adjustment": 1.07}}, ["Warning: ...does not move the loss costs"]),
        ({"classes": {"construction_factor": None}}, ["Refused: ...class 1003 is rated as constr"]),
        ({"classes": {"state_assessment": None}}, ["Refused: ...give both", "class 1002 is rated"]),
        ({"data": {"self_rated": {"payroll": 40_300_000}}}, []),
        ({"data": {"self_rated": {"payroll": 40_300_001}}}, ["Refused: ...whole payroll for 2021"]),
        ({"data": {"self_rated": {"serious": 325_000}}}, []),
        ({"data": {"self_rated": {"serious": 325_001}}}, ["Refused: ...exceed the class's losses"]),
        ({"data": {"large_claims": {"medical": [694_001, 1]}}}, ["exceed the class's losses"]),
        ({"data": {"large_claims": {"act": ["federal", "stat"]}}}, ["Refused: ...act 'stat'"]),
        ({"data": {"self_rated": {"year": 2022}}}, ["Refused: ...the latest is 2021"]),
        ({"data": {"classes": {"group": "heavy"}}}, ["Refused: ...no row for group light"]),
        (
            {"data": {"classes": {"rating": [*RATINGS[:2], None, *RATINGS[3:]]}}},
            ["Warning: ...no class is rated as construction"],
        ),
        (
            {"data": {"classes": {"rating": [*RATINGS[:2], None, None, *["construction"] * 3]}}},
            ["Warning: ...does nothing in Light"],
        ),
    ],
)
def test_class_data_in_doubt(change, expected):
    messages = [each for each in said(with_classes, **change) if "loss costs give" not in each]
    says(messages, *expected)


def reported(set=None, differential=None, level_change=FILED, **more):
    provisions = {
        "loss_type": KINDS,
        "present": [3_100, 900, 4_700],
        "latest_losses": [2_700, 800, 4_100],
        "extension": [3_300, 0, 4_400],
    }
    results = {
        "group": GROUPS,
        "off_balance": [1.013, 0.991],
        "present_premium": [60_000, 40_000],
        "proposed_premium": [61_000, round(100_000 * level_change) - 61_000],
        "decreased": [3, 5],
        "unchanged": [2, 7],
        "increased": [11, 13],
        "differential": differential,
    }
    data = GROUP_DATA | {"provisions": provisions, "group_results": results} | more
    chosen = {"summary.total_change": FILED, **(set or {})}
    return state(data, chosen, groups=GROUP_SETTINGS, classes={"swing": 0.12})


def test_reported_class_results():
    filing = reported()
    needed = 8_700 * FILED * np.array([2_700, 800, 4_100]) / 7_600
    corrections = [needed[0] / 3_300, 1, needed[2] / 4_400]
    filing.by(KINDS).factor("multipliers.{}.correction", corrections, 4)
    filing.by(KINDS).factor("multipliers.{}.multiplier", rounded(corrections, 4), 4)
    filing.by(GROUPS).factor("groups.{}.lower_limit", FILED * differentials - 1.12)
    filing.by([*GROUPS, "statewide"]).has("groups.{}.classes", [16, 25, 41], 0)
    filing.factor("groups.statewide.change", 0.043)


@pytest.mark.parametrize(
    ("change", "stale"),
    [
        ({"level_change": 1.0435}, False),
        ({"level_change": 1.0436}, True),
        ({"differential": rounded(differentials + 0.00019, 6)}, False),
        ({"differential": rounded(differentials + np.array([0, 0.00021]), 6)}, True),
        ({"set": {"groups.swing": 0.15}}, True),
    ],
)
def test_reported_class_results_go_stale(change, stale):
    says(said(reported, **change), *["no longer match"] * stale)


def recoded(listed, experience=None):
    """The same classes under other codes, which the experience may spell its own way."""
    data = {"classes": {"class": listed}, "self_rated": None, "large_claims": None}
    return with_classes(data | {"class_experience": {"class": np.repeat(experience or listed, 2)}})


def test_a_code_takes_back_the_zeros_that_another_table_kept():
    filing = recoded(["31", "0042", *CODES[2:]], ["0031", "42", *CODES[2:]])
    assert not any("leading zeros" in each for each in filing.warnings)
    filing.by(["0031", "0042"]).has("classes.{}.latest_units", PAYROLL[:2, 1] / 100, 0)


def test_one_class_may_be_spelled_two_ways_in_its_experience():
    spelled = {"class": ["2004", "02004", *np.repeat(CODES[1:], 2)]}
    data = {"classes": {"class": ["2004", *CODES[1:]]}, "class_experience": spelled}
    filing = with_classes(data | {"self_rated": None})
    filing.has("classes.02004.units", PAYROLL[0].sum() / 100, 0)


def test_a_list_with_both_spellings_has_two_classes():
    filing = recoded(["31", "0031", *CODES[2:]])
    filing.by(["31", "0031"]).has("classes.{}.latest_units", PAYROLL[:2, 1] / 100, 0)


@pytest.mark.parametrize(
    ("codes", "expected"),
    [
        (
            ["931", "042", "5", *CODES[3:]],
            "classes.csv line 2...from 931 and 5. If 931 is class 0931,",
        ),
        ([str(code) for code in range(11, 18)], "line 2...and 17. If 11 is class 0011,"),
        (["1001", *(code + "0" for code in CODES[1:])], "from 1001. If 1001 is class 01001,"),
    ],
)
def test_a_short_code_is_a_warning(codes, expected):
    says([each for each in recoded(codes).warnings if "leading zeros" in each], expected)


@pytest.mark.parametrize(("count", "last"), [(8, "7 and 8."), (9, "8 and 1 more.")])
def test_eight_short_codes_are_named(count, last):
    listed = {"class": list(range(1, count + 1)), "limit": "upper"}
    says(said(reported, limited_classes=listed), f"from 1, 2, 3...{last} If 1 is class 0001")


@pytest.mark.parametrize(
    ("codes", "cause"),
    [(["a1", "A1", *CODES[2:]], "cannot tell this code"), (["?", "!", *CODES[2:]], "only letters")],
)
def test_each_code_must_make_an_id_of_its_own(codes, cause):
    assert sum(cause in each for each in said(recoded, codes)) == (2 if "?" in codes else 1)


def test_a_class_with_one_unit_of_exposure_has_its_own_pure_premium():
    payroll = [*PAYROLL.flatten()[:-1], 100]
    serious = [*CLASS_LOSSES[:, :, 0].flatten()[:-1], 700]
    filing = with_classes({"class_experience": {"payroll": payroll, "serious": serious}})
    filing.has("classes.2003.serious.indicated", 700 * 1.47, 3)
    share = (limited[:, :, 0].sum() + 700 * 1.47) / (limited.sum() + 700 * 1.47)
    filing.has("classes.2003.serious.credibility", (1.93 * share / STANDARDS[0]) ** 0.4, 3)


@pytest.mark.parametrize(
    ("exponent", "expected"), [([3, 3], []), ([3, 2], ["has its numerator first"])]
)
def test_a_credibility_exponent_is_at_most_1(exponent, expected):
    settings = GROUP_SETTINGS | {"credibility_exponent": exponent}
    says(said(state, GROUP_DATA, groups=settings), *expected)
