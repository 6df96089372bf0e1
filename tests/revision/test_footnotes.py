"""Each footnote of a revision gives its figures, under every option. The variants are invented."""

import random
import tomllib

import pytest
import tomlkit
from footnoting import faults
from revision.generated import CATASTROPHE, generated
from revision.test_own_indication import (
    APART,
    EXPERIENCE,
    METHODS,
    NO_WEIGHTS,
    folder_of,
    state_at_random,
)
from support import bundled, copy_of, edit, run
from worked.hand import merged, write

import lossrev
from lossrev.exhibits import Paragraph
from lossrev.exhibits.footnotes import footnotes
from lossrev.methods.wage_table import INTERPOLATED

EACH_PERIOD = APART | {"over": "each_period", "payroll": {"annual": 1.03}}
UNSPLIT = {"experience": {"indemnity": None, "medical": None, "losses": [600, 650]}}
WHOLE = {"net": None, "losses": {"annual": 1.02}, "payroll": {"annual": 1.01}}
POOLED = {"pool_periods": True, "periods": NO_WEIGHTS}
STANDARD = {"premium": "standard", "loss_ratio": 0.7}
CHANGES = {"level_changes": {"measure": "premium", "date": "2023-04-01", "factor": 1.1}}
TWO_SEGMENTS = {name: column * 2 for name, column in EXPERIENCE.items()} | {
    "segment": ["state", "state", "fund", "fund"],
    "premium": None,
    "standard_premium": [1000, 800, 900, 700],
    "expense_constant": [50, 40, None, None],
    "expense_constant_share": [None, None, 0.1, 0.2],
}
RETENTIONS = {"retentions": {"year": [2022, 2023], "retention": [0.15, 0.2]}}
SMALL = {name: method[:2] for name, method in METHODS.items()} | {
    "pooled, each period": (POOLED | {"trend": EACH_PERIOD}, {}),
    "unsplit": ({"split": False, "trend": WHOLE}, UNSPLIT),
    "unsplit, each period": ({"split": False, "trend": WHOLE | {"over": "each_period"}}, UNSPLIT),
    "net loss ratios": (
        {"trend": {"net": None, "indemnity": {"loss_ratio": 0.9}, "medical": {"loss_ratio": 1.1}}},
        {},
    ),
    "reported premium": ({"premium": "reported", "loss_ratio": 0.7}, CHANGES),
    "an ultimate in a blend": (
        METHODS["blend"][0],
        merged(METHODS["blend"][1], {"experience": {"ultimate_medical": [700, None]}}),
    ),
    "both expense constants": (
        STANDARD
        | {
            "pools": {"all": ["state", "fund"]},
            "development": {"accident": {"fund": {"losses": {"to_ultimate": [2, 1.5]}}}},
        },
        CHANGES | {"experience": TWO_SEGMENTS},
    ),
    "catastrophe at loss cost level": (tomllib.loads(CATASTROPHE), RETENTIONS),
}

PRICED = {"date": "2025-01-01", "wage": 1000, "indemnity_share": 0.42}
FEES = {"indemnity_change": 0.05, "medical_change": -0.1, "indemnity_share": 0.4}
OR_WAGE = {"minimum": 300, "minimum_or_wage": True}
EXAMPLE = {
    "unrounded": {"rounding": {"*": "shown"}},
    "credibility": {"credibility": {"complement": 0.95, "claims": 2520, "full_credibility": 7000}},
    "stated credibility": {"credibility": {"complement": 0.95, "weight": 0.25}},
    "stated catastrophe": {"catastrophe": {"change": 1.5, "other_weight": 0.9}},
    "own wage": {"benefits": {"changes": [PRICED | OR_WAGE | {"medical_change": 0.1}]}},
    "maximum lifted": {"benefits": {"changes": [PRICED | {"maximum": "none"}]}},
    "no maximum": {"benefits": {"present": {"maximum": "none"}, "changes": [PRICED | OR_WAGE]}},
    "stated benefits": {
        "benefits": {
            "changes": [
                FEES | {"date": "2024-10-01"},
                PRICED | {"maximum_share": 0.95},
                {"date": "2025-07-01", "effect": 0.08},
            ]
        }
    },
    "loss ratio trends": {
        "trend": {"indemnity": {"loss_ratio": 0.98}, "medical": {"loss_ratio": 1.01}}
    },
}
OWN_LINES = """[fund.lines]
rate = { label = "Surcharge rate", value = "2.5%", source = "Invented" }
factor = { label = "Fund factor", formula = "1 / (1 - own.fund.rate)", element = true }
"""


def example_with(tmp_path, changes):
    folder = copy_of("example", tmp_path)
    settings = tomllib.loads((folder / "filing.toml").read_text("utf-8"))
    settings = merged(settings, {"source": "Invented", **changes})
    (folder / "filing.toml").write_text(tomlkit.dumps(settings), "utf-8")
    return folder


def assert_footnotes_hold(filing):
    found = faults(filing._document)
    assert not found, "\n".join(found)


def figures_of(name):
    return {figure.id: figure for figure in bundled(name)._document.graph}


def exhibit(filing, name):
    return next(each for each in filing._document.exhibits if each.name == name)


@pytest.mark.parametrize("name", ["2008", "example", "example-blended"])
def test_the_bundled_revisions(name):
    assert_footnotes_hold(bundled(name))


@pytest.mark.parametrize("name", SMALL)
def test_each_method(name, tmp_path):
    assert_footnotes_hold(lossrev.load(write(tmp_path, *folder_of(*SMALL[name]))))


@pytest.mark.parametrize("name", EXAMPLE)
def test_each_provision(name, tmp_path):
    assert_footnotes_hold(lossrev.load(example_with(tmp_path, EXAMPLE[name])))


@pytest.mark.parametrize("seed", range(6))
def test_stated_factors(seed, tmp_path):
    folder = copy_of("example", tmp_path)
    (folder / "selections.toml").unlink()
    settings = tomllib.loads((folder / "filing.toml").read_text("utf-8"))
    state_at_random(random.Random(seed), lossrev.load(folder), settings, folder)
    (folder / "filing.toml").write_text(tomlkit.dumps(settings), "utf-8")
    assert_footnotes_hold(lossrev.load(folder))


@pytest.mark.parametrize("seed", range(2))
def test_other_classes(seed, tmp_path):
    assert_footnotes_hold(lossrev.load(generated(seed, tmp_path)))


def test_a_summary_with_judgments_and_own_lines(tmp_path):
    folder = example_with(tmp_path, EXAMPLE["credibility"] | EXAMPLE["stated catastrophe"])
    (folder / "lines.toml").write_text(OWN_LINES, "utf-8")
    filing = lossrev.load(folder, {"summary.indicated_change": 1.05, "summary.total_change": 1.08})
    assert_footnotes_hold(filing)
    notes = footnotes(exhibit(filing, "A").sheets[0].tables[0], "A")
    assert notes[-7:] == [
        "(11) = (8) × (9) × (10)",
        "(12) = (13) / (11)",
        "(13) Selected in place of (11).",
        "(14) Exhibit H.",
        "(15) The weighted average of (13) and (14).",
        "(16) = (17) / (15)",
        "(17) Selected in place of (15).",
    ]


def test_a_folders_note_heads_its_exhibit_and_is_read_again_next_year(tmp_path):
    folder = example_with(tmp_path, {"notes": {"F": "Voluntary market only."}})
    filing = lossrev.load(folder)
    assert exhibit(filing, "F").sheets[0].blocks[0] == Paragraph("Voluntary market only.")
    assert filing.warnings == []
    assert run("new", tmp_path / "next", "--from", folder).status == 0
    rolled = tomllib.loads((tmp_path / "next" / "filing.toml").read_text("utf-8"))
    assert "notes" in rolled["to_review"]
    edit(folder / "filing.toml", 'F = "Vol', '"Exhibit F" = "Vol')
    (warning,) = lossrev.load(folder).warnings
    assert "this is unused" in warning and "Exhibit F" in warning


def test_a_selected_line_still_says_where_its_own_value_is_from():
    table = exhibit(bundled("2008"), "D").sheets[0].tables[0]
    assert "(10) Exhibit DD." in footnotes(table, "D")


def test_development_names_its_segment_on_an_exhibit_that_it_shares():
    sheets = exhibit(bundled("2008"), "Appendix D").sheets
    assert {sheet.subtitle for sheet in sheets} == {"Large deductible"}


def test_factors_with_unprinted_decimals_are_said_to_be_unrounded():
    blend, amounts, *_ = exhibit(bundled("example-blended"), "B").sheets[0].tables
    assert blend.notes == ["The factors to ultimate are applied unrounded."]
    assert amounts.notes == ["The on-level factors are applied unrounded."]
    assert not exhibit(bundled("example"), "B").sheets[0].tables[0].notes


def test_no_on_level_weight_takes_a_share_from_itself():
    weight = figures_of("2008")["on_level.premium.policy_year.level_0.weight"]
    assert [each.id.rpartition(".")[2] for each in weight.operands] == ["earned_after_change_1"]


@pytest.mark.parametrize("name", ["2008", "example"])
def test_only_a_ratio_between_rows_is_called_interpolated(name):
    graph = figures_of(name)
    rows = {
        f.value for id, f in graph.items() if id.startswith("wage_table.") and id.endswith(".ratio")
    }
    ratios = [f for id, f in graph.items() if id.endswith(("minimum.ratio", "maximum.ratio"))]
    assert ratios
    for ratio in ratios:
        remarks = graph[ratio.id.removesuffix("ratio") + "workers"].remarks
        assert (INTERPOLATED in remarks) == (ratio.value not in rows)
