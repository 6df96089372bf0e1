"""Why each class moved, and the pages that show classes."""

from decimal import Decimal as D
from math import prod

import pytest
from footnoting import table_faults
from revision.generated import rows_of
from support import bundled, copy_of, edit

import lossrev
from lossrev.exhibits import Chart, as_string, cell_text

CLASSES = """class,group,loss_cost,serious,non_serious,medical
1001,all,1,,,
1002,all,1,,,
1003,all,2,,,
1004,all,3,,,
"""
# Invented. Three classes are fully credible, at 2.00, 1.00 and 2.00; the last has no payroll.
EXPERIENCE = """class,year,payroll,serious,non_serious,medical
1001,2021,10000000000,200000000,0,0
1002,2021,10000000000,100000000,0,0
1003,2021,10000000000,200000000,0,0
1004,2021,0,0,0,0
"""


def one_group(tmp_path, sets=(), classes=CLASSES, experience=EXPERIENCE):
    folder = copy_of("example", tmp_path)
    edit(folder / "filing.toml", "years = 3", "years = 1")
    edit(folder / "filing.toml", "years = 5", "years = 1")
    tables = {
        "groups": "group\nall",
        "group_experience": "group,year,premium,losses,claims\nall,2021,100,70,5",
        "classes": classes,
        "class_experience": experience,
    }
    for name in ("large_claims", "self_rated"):
        (folder / f"data/{name}.csv").unlink()
    for name, text in tables.items():
        (folder / f"data/{name}.csv").write_text(text, "utf-8")
    return lossrev.load(folder, {"summary.total_change": "1.1", **dict(sets)})


def sheet_of(filing, title):
    return next(s for e in filing._document.exhibits for s in e.sheets if s.title == title)


def parts_of(filing):
    """By class, the factors that the sheet shows."""
    [table] = sheet_of(filing, "Why each class moved").tables
    return {
        line.cells[0]: {
            heading: cell.value
            for heading, cell in list(zip(table.headings, line.cells, strict=True))[table.stub : -1]
            if cell
        }
        for line in table.lines
    }


def check_parts(filing):
    for code, parts in parts_of(filing).items():
        old, new, limited = (
            filing[f"classes.{code}.{n}"].value for n in ("present", "proposed", "limited")
        )
        assert abs(prod(parts.values()) - new / old) < D("1e-20"), code
        assert (parts["Swing limit"] == 1) == (limited == 0), code
    check_footnotes(filing)


def check_footnotes(filing):
    own = [e for e in filing._document.exhibits if e.name in ("J", "K", "L", "M", "AA")]
    assert own
    assert not [f for e in own for s in e.sheets for t in s.tables for f in table_faults(t, e.name)]


def test_a_case_worked_by_hand(tmp_path):
    # Present premium is 4 and the final pure premiums give 5, so the multiplier is 1.1 × 4 / 5.
    # At 1.175 the loss costs are 2.068, 1.034, 2.068 and 3.102. The upper limit is +30%.
    filing = one_group(
        tmp_path, {"groups.all.off_balance": "1.175", "classes.1003.proposed": "2.2"}
    )
    common = {
        "Overall level": 1.1,
        "Group": 1,
        "Statewide off-balance": 0.8,
        "Group off-balance": 1.175,
    }
    names = "Own experience", "Swing limit", "Rounding", "Selection"
    expected = {
        "1001": (2, 1.30 / 2.068, 1, 1),
        "1002": (1, 1, 1.03 / 1.034, 1),
        "1003": (1, 1, 1, 2.20 / 2.068),
        "1004": (1, 1, 3.10 / 3.102, 1),
    }
    for code, parts in parts_of(filing).items():
        own = dict(zip(names, expected.pop(code), strict=True))
        assert {name: float(part) for name, part in parts.items()} == pytest.approx(common | own)
    assert not expected


def test_the_parts_of_every_class_of_the_example_multiply_to_its_change():
    filing = bundled("example")
    check_parts(filing)
    parts = parts_of(filing)
    assert len(parts) == 24
    assert "Selection" not in parts["8810"]
    kinds = [float(parts[code]["Kind of class"]) for code in ("5022", "0908", "6872")]
    assert kinds == pytest.approx([1.02, 1 / 1.028, 1], abs=1e-4)


@pytest.mark.parametrize(
    ("id", "value", "code", "part"),
    [
        ("classes.2802.proposed", "7", "2802", "Selection"),
        ("classes.8810.balanced", "0.45", "8810", "Selection"),
        ("classes.8810.indicated", "0.4", "8810", "Selection"),
        ("groups.office.off_balance", "1.2", "8810", "Group off-balance"),
        ("multipliers.level_adjustment", "1.05", "8810", "Statewide off-balance"),
        ("multipliers.serious.federal", "1.3", "6872", "Kind of class"),
        ("groups.office.upper_limit", "0.1", "8601", "Swing limit"),
    ],
)
def test_a_judgment_shows_in_the_part_that_names_it(id, value, code, part):
    filing = lossrev.load("example", {id: value})
    check_parts(filing)
    before, after = parts_of(bundled("example"))[code], parts_of(filing)[code]
    assert abs(after[part] - before.get(part, 1)) > D("0.01")
    assert after["Own experience"] == before["Own experience"]
    assert ("Selection" in after) == (part == "Selection")


def test_a_selected_pure_premium_is_not_passed_off_as_experience():
    filing = lossrev.load("example", {"classes.8810.medical.final": "0.25"})
    check_parts(filing)
    [note] = sheet_of(filing, "Why each class moved").tables[0].notes
    assert note.endswith("a selected pure premium or credibility for 8810.")


def test_present_pure_premiums_that_do_not_add_to_the_loss_cost_are_a_part(tmp_path):
    filing = one_group(tmp_path, classes=CLASSES.replace("3,,,", "3,2.4,0,0"))
    check_parts(filing)
    parts = parts_of(filing)["1004"]
    assert (parts["Own experience"], parts["Pure premium basis"]) == (1, D("0.8"))


def test_classes_whose_pure_premiums_are_zero_are_named(tmp_path):
    classes = CLASSES.replace("3,,,", "3,0,0,0")
    filing = one_group(tmp_path, (), classes, EXPERIENCE.replace(",100000000,", ",0,"))
    [note] = sheet_of(filing, "Why each class moved").tables[0].notes
    assert note.endswith("do not give the change for 1002 and 1004.")
    assert filing["classes.1002.proposed"].value == D("0.90")


def test_the_footnotes_hold_where_the_results_are_reported():
    check_footnotes(bundled("2008"))


def test_the_largest_changes_are_listed_and_the_chart_says_what_it_leaves_out():
    filing = bundled("example")
    changes = {code: filing[f"classes.{code}.change"].value for code in parts_of(filing)}
    rising = sorted(changes, key=changes.get)
    table, chart = sheet_of(filing, "Largest changes").blocks
    names = [line.cells[0] for line in table.lines]
    assert names == ["Increases", *rising[::-1][:10], "Decreases", *rising[:8]]
    assert isinstance(chart, Chart)
    assert {x for series in chart.series for x, _ in series.points} == {*rising[:8], *rising[-10:]}
    assert "leaves out 6 of the 24 classes" in as_string(chart.note)


def test_limits_are_words_on_the_page_and_numbers_in_the_file(tmp_path):
    filing = bundled("example")
    [table] = sheet_of(filing, "Loss costs by class").tables
    shown = {line.cells[0]: cell_text(line.cells[-1]) for line in table.lines}
    filing.build(tmp_path, formats=["html"])
    written = {row["class"]: row["limited"] for row in rows_of(tmp_path / "loss_costs.csv")}
    pairs = [(shown[code], written[code]) for code in ("2802", "0031", "8810")]
    assert pairs == [("Upper", "1"), ("Lower", "-1"), ("No", "0")]
