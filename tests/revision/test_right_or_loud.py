"""Edits to a revision: each gives its right value, or a warning that names the cause."""

import re

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from revision.generated import GROUPS, delivered, generated, rows_of
from revision.test_memorandum import words
from support import bundled, copy_of, edit, run

import lossrev
from lossrev.exhibits.footnotes import footnotes

NOT_DELIVERED = "The class loss costs give"


@pytest.fixture
def example(tmp_path):
    return copy_of("example", tmp_path)


def select(folder, id, value):
    own = f'[own]\ntitle = "Own"\nreason = "Invented."\nfigures."{id}".value = {value}'
    append(folder / "selections.toml", own)
    return lossrev.load(folder)


def memorandum(folder, **overrides):
    return " ".join(words(lossrev.load(folder, overrides)).split())


def append(path, line):
    path.write_text(f"{path.read_text('utf-8').rstrip()}\n{line}\n", "utf-8")


@pytest.mark.parametrize(
    ("id", "value", "filed"),
    [
        ("summary.total_change", "1.03", 1.030),
        ("summary.indicated_change", "1.040", 1.040),
        ("groups.services.differential", "1.02", 1.069),
        ("classes.7219.proposed", "7.04", 1.069),
    ],
)
def test_the_classes_deliver_what_is_filed(example, id, value, filed):
    filing = select(example, id, value)
    assert round(delivered(filing, example), 3) == filed
    assert filing.warnings == []


def test_a_class_that_moves_to_another_group(example):
    edit(example / "data/classes.csv", "Clerical staff,office", "Clerical staff,services")
    assert round(delivered(lossrev.load(example), example), 3) == 1.069


def test_a_selected_change_is_a_step_of_its_own(example):
    filing, base = select(example, "summary.indicated_change", "1.040"), bundled("example")
    assert filing["points.legislation"].shown == base["points.legislation"].shown == "1.7%"
    judgment = 1.040 - float(base["summary.indicated_change"])
    assert float(filing["points.indicated_judgment"]) == pytest.approx(judgment)
    assert "together indicate an increase of 6.9%" in memorandum(example)
    filing.build(example / "out", formats=["html"])
    assert "Judgment on the indicated change" in (example / "out/index.html").read_text("utf-8")


def test_a_selected_class_is_not_limited(example):
    filing = select(example, "classes.7219.proposed", "7.04")
    assert filing["classes.7219.balanced"].value > filing["classes.7219.proposed"].value
    assert filing["classes.7219.limited"].value == 0


def test_a_class_selected_outside_its_limits(example):
    filing = select(example, "classes.5551.proposed", "9.00")
    assert filing["classes.5551.limited"].value == 0
    [warning] = filing.warnings
    assert re.match(r"selections.toml line \d+.*5551's loss cost of 9.00 is outside", warning)
    text = memorandum(example)
    assert "class 5551 lies outside them" in text
    assert "No class moves more than" not in text


def test_what_cannot_be_delivered_is_said_with_its_size(example):
    filing = select(example, "groups.services.target", "0.2")
    [warning] = filing.warnings
    assert f"give {delivered(filing, example) - 1:+.2%} on the latest payroll" in warning
    assert "where +6.93% is filed" in warning
    assert warning in memorandum(example)


def test_with_no_change_and_no_credibility_no_class_moves(example):
    for old, new in [
        *((f"= {standard}000000", "= 1e14") for standard in (30, 8, 25)),
        ("credibility_exponent = 0.4", "credibility_exponent = 1"),
        ("construction_factor = 1.020", "construction_factor = 1"),
    ]:
        edit(example / "filing.toml", old, new)
    ones = ["summary.indicated_change", "trend.wage", *(f"groups.{g}.differential" for g in GROUPS)]
    filing = lossrev.load(example, dict.fromkeys(ones, 1))
    for row in rows_of(example / "data/classes.csv"):
        assert filing[f"classes.{row['class']}.proposed"].shown == row["loss_cost"]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (
            "construction_factor",
            "level_adjustment = 1.05\nconstruction_factor",
            "takes it back out",
        ),
        ("factor = 1.020", "factor = 1.100", "also those that take no such factor: 6872"),
        ("date = 2025-01-01", "date = 2020-02-01", "holds this benefit change already"),
        ("date = 2025-01-01", "date = 2023-06-01", "holds this benefit change already"),
        ("year = 2021\nweight", "year = 2022\nweight", "the same basis, year and pools"),
        ("[periods.", 'spare = ["voluntary"]\n[periods.', "no period gives this pool a weight"),
        ("second_injury =", "second_injry =", "did you mean 'second_injury'?"),
        ("date = 2025-01-01", "date = 2035-01-01", "too late to reach any of the new policies"),
        ("wage = 1135.00", "wage = 59020", "is far from the latest one"),
        ("effective = 2024-07-01", "effective = 2034-07-01", "over 3 years after the valuation"),
        ("years = 5", "years = 4", "rows for year 2017: unused"),
    ],
)
def test_an_edit_that_is_warned_of_by_file_and_line(example, old, new, said):
    edit(example / "filing.toml", old, new)
    warnings = [each for each in lossrev.load(example).warnings if said in each]
    assert re.match(r"\S+ line \d+", warnings[0])


@pytest.mark.parametrize("name", ["selection.toml", "selections.toml.txt"])
def test_a_misnamed_file_is_not_passed_over(example, name):
    (example / "selections.toml").rename(example / name)
    said = f"{name}: this file is unused; did you mean selections.toml?"
    assert lossrev.load(example).warnings == [said]


def test_a_table_beside_the_settings_is_not_passed_over(example):
    (example / "data/self_rated.csv").rename(example / "self_rated.csv")
    assert "did you mean data/self_rated.csv?" in lossrev.load(example).warnings[0]


@pytest.mark.parametrize(
    ("change", "factor"),
    [
        ("2025-01-01,1.10,all", 1.0875),  # an eighth of the exposure is in the first half year
        ("2025-01-01,1.10,renewals", 1.05),
        ("2024-07-01,1.10,all", 1.10),
    ],
)
def test_a_future_change_of_level_is_priced_over_the_policy_period(example, change, factor):
    append(example / "data/level_changes.csv", f"medical,{change}")
    filing, id = lossrev.load(example), "on_level.medical.policy_year.parallelogram"
    assert float(filing[id]) / float(bundled("example")[id]) == pytest.approx(factor)
    assert filing.warnings == []
    assert ("a change that is still to come" in memorandum(example)) == (factor < 1.10)


@pytest.mark.parametrize("change", ["2026-07-01,1.10,all", "2025-07-01,1.10,renewals"])
def test_a_change_of_level_that_reaches_no_new_policy(example, change):
    append(example / "data/level_changes.csv", f"medical,{change}")
    filing = lossrev.load(example)
    assert filing["summary.total_change"].value == bundled("example")["summary.total_change"].value
    assert re.match(r"data/level_changes.csv line 7, date: .* so it is unused", filing.warnings[0])


@pytest.mark.parametrize(
    "id",
    [
        "classes.7219.change",
        "groups.office.change",
        "groups.statewide.level_change",
        "points.trend",
        "expense.adjusting.all_years",
    ],
)
def test_a_selection_of_what_is_only_shown(example, id):
    assert "no filed result follows" in select(example, id, "0.05").warnings[-1]


def test_the_loss_costs_are_not_said_to_give_a_selected_level():
    said = "the proposed loss costs give"
    assert said in memorandum("example")
    assert said not in memorandum("example", **{"groups.statewide.level_change": 1.03})


def test_a_loss_cost_in_half_cents(example):
    assert "not in whole cents" in select(example, "classes.7219.proposed", "7.045").warnings[0]


def test_the_footnote_of_a_selected_total_does_not_derive_it(example):
    summary = select(example, "summary.total_change", "1.03")._document.headline.summary
    assert footnotes(summary, "A")[-1] == "(9) Selected in place of (7)."


def test_next_year_starts_from_the_selected_total(example, tmp_path):
    select(example, "summary.total_change", "1.02")
    assert run("new", tmp_path / "next", "--from", example).status == 0
    assert rows_of(tmp_path / "next/data/level_changes.csv")[-1]["factor"] == "1.020"


@pytest.mark.parametrize(
    ("id", "value", "derivation"),
    [
        ("expense.factor", 1.25, "That provides"),
        ("expense.ratio", 0.25, "That provides"),
        ("expense.defense.ratio", 0.2, "Each rests on"),
        ("summary.policy_year", 1.1, "accident year 2007 indicates"),
        ("summary.experience", 1.1, "recent losses and their adjustment expense"),
        ("trend.net", 1.1, "Net of wages, that leaves"),
        ("trend.factor", 1.1, "years to the average accident date"),
        ("benefits.impact", 0.1, "legislation brings"),
        ("catastrophe.change", 1.1, "industrial disasters rises by"),
        ("summary.total_change", 1.1, "the total change is -"),
        ("assessment.change", 0.1, "That alone brings"),
    ],
)
def test_no_sentence_derives_an_overridden_figure(id, value, derivation):
    assert derivation in memorandum("2008")
    assert derivation not in memorandum("2008", **{id: value})


def test_the_catastrophe_change_names_its_cause():
    text = memorandum("2008", **{"catastrophe.2008.retention": 0.15})
    assert "no change since 2005. It also takes over the 50%" in text


FILINGS = st.none() | st.integers(0, 10**6)


def folder_for(seed, factory):
    scratch = factory.mktemp("filing")
    return copy_of("example", scratch) if seed is None else generated(seed, scratch)


@settings(max_examples=25, phases=[Phase.generate])
@given(seed=FILINGS, data=st.data())
def test_any_selection_is_delivered_or_warned_of(tmp_path_factory, seed, data):
    folder = folder_for(seed, tmp_path_factory)
    usual = {"summary.total_change": 1, "summary.indicated_change": 1}
    usual |= {f"groups.{g}.{name}": 1 for g in GROUPS for name in ("differential", "off_balance")}
    for row in rows_of(folder / "data/classes.csv")[:8]:
        usual[f"classes.{row['class']}.proposed"] = float(row["loss_cost"])
    chosen = data.draw(
        st.dictionaries(st.sampled_from(list(usual)), st.integers(70, 140), max_size=4)
    )
    filing = lossrev.load(folder, {id: f"{usual[id] * by / 100:.2f}" for id, by in chosen.items()})

    missed = abs(delivered(filing, folder) - float(filing["summary.total_change"])) > 0.0005
    assert missed == any(NOT_DELIVERED in warning for warning in filing.warnings)
    if not any(id.endswith(("off_balance", "proposed")) for id in chosen):
        assert not missed


@settings(max_examples=40, phases=[Phase.generate])
@given(seed=FILINGS, data=st.data())
def test_any_one_input_moves_a_figure_or_is_said_to_be_unused(tmp_path_factory, seed, data):
    folder = folder_for(seed, tmp_path_factory)
    before = lossrev.load(folder)
    path = data.draw(st.sampled_from([folder / "filing.toml", *sorted(folder.glob("data/*"))]))
    text = re.sub(r"(?m)#.*|^(title|notice) .*", "", path.read_text("utf-8"))
    at = data.draw(st.sampled_from([m.end() - 1 for m in re.finditer(r"\d+\b", text)]))
    path.write_text(f"{text[:at]}{(int(text[at]) + 1) % 10}{text[at + 1 :]}", "utf-8")
    try:
        after = lossrev.load(folder)
    except lossrev.InputError:
        return  # refused, which is loud
    moved = {i: f.value for i, f in before.items()} != {i: f.value for i, f in after.items()}
    assert moved or any(path.name in each and "unused" in each for each in after.warnings)
