"""What a revision calls its figures and choices, and the exhibits that it puts them on."""

import pytest
from worked.hand import rows
from worked.state import state

from lossrev.exhibits import Table

WAGES = {"wage_distribution": rows("ratio,workers,wages", (0, 0, 0), (2, 100, 100))}


def test_a_segment_takes_the_name_that_the_folder_gives_it():
    id = "experience.py.market.standard_premium"
    assert "Market" in state().filing[id].title
    assert "All carriers" in state(names={"market": "All carriers"}).filing[id].title


def test_a_pattern_may_have_an_exhibit_of_its_own():
    own = {"policy": {"market": {"indemnity": {"exhibit": "X"}}}}
    filing = state(development=own, exhibits={"policy_development": "Y"}).filing
    id = "development.policy.market.{}.report_1.selected"
    assert [filing[id.format(each)].exhibit for each in ("indemnity", "medical")] == ["X", "Y"]


def test_with_no_benefit_change_the_wage_table_is_on_the_construction_exhibit():
    territories = {"territory": "city", "wage": 1_130, "present": 0.057}
    filing = state(
        WAGES | {"territories": territories},
        construction={"cap": 750, "indicated": 0.31, "offset": 0.27, "present": 0.041},
        exhibits={"construction": "X"},
    ).filing
    assert filing["wage_table.row_1.limited"].exhibit == "X"


def test_the_pages_quote_the_law_and_the_territory(tmp_path):
    data = {
        "retentions": {"year": 2023, "retention": 0.2, "law": "An invented act"},
        "territories": {"territory": "city", "wage": 1_130, "present": 0.057},
    }
    data["territories"]["description"] = "The five towns"
    provision = {"terrorism_rate": 0.03, "disaster_rate": 0.01, "terrorism_share": 0.5}
    filing = state(
        WAGES | data,
        catastrophe=provision | {"other_weight": 0.94, "net_premium": 3_100_000},
        construction={"cap": 750, "indicated": 0.31, "offset": 0.27, "present": 0.041},
    ).filing
    (page,) = (path for path in filing.build(tmp_path, ["html"]) if path.suffix == ".html")
    for words in "An invented act", "The five towns":
        assert words in page.read_text("utf-8")


def tables(filing):
    """The words in the memorandum's tables."""
    blocks = filing.filing._document.narrative
    return repr([block for block in blocks if isinstance(block, Table)])


def test_the_memorandum_says_which_links_were_used():
    use = {"policy": {"market": {"indemnity": {"use": {"2": "latest_1"}}}}}
    assert "'All-year average; latest year from report 2'" in tables(state(development=use))


@pytest.mark.parametrize("chosen", [[], ["indicated"], ["total"]])
def test_a_judgment_is_a_step_only_where_one_was_made(chosen):
    filing = state(set={f"summary.{name}_change": 1.043 for name in chosen})
    summary = filing.filing._run.computed.calculation.summary
    steps = ["experience", "trend", "legislation", *(f"{name}_judgment" for name in chosen)]
    assert [step.id for step in summary.steps] == [f"points.{step}" for step in steps]
    for name, result in ("indicated", summary.indicated_change), ("total", summary.total_change):
        assert bool(summary.judgment_on(result)) == (name in chosen)
