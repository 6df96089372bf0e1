"""A typed number that a study can hardly have meant is a warning, by file and line."""

import pytest
from support import copy_of, edit

import lossrev

HEAD = "origin,age,paid,incurred"
COUNTED = f"{HEAD},reported_count,closed_count\n2022,12,100,200,5,3\n2022,24,200,300,6,5\n"
FACTORS = "measure,age,factor\nincurred,24,1.2\n"


def told(study, start):
    return [warning for warning in study.warnings if warning.startswith(start)]


@pytest.mark.parametrize(
    ("table", "text", "start"),
    [
        ("factors", FACTORS + "paid,24,117", "line 3, factor: development.paid.24.selected is 117"),
        ("factors", FACTORS + "paid,24,11.7", "line 3, factor: development.paid.24.selected"),
        ("factors", FACTORS + "paid,24,0.05", "line 3, factor: development.paid.24.selected"),
        ("factors", FACTORS + "paid,24,2\npaid,12,117", "line 4, factor: development.paid.12"),
        (
            "factors",
            "measure,age,to_ultimate\nincurred,24,1.2\npaid,24,117",
            "line 3, to_ultimate: development.paid.24.to_ultimate is 117",
        ),
        ("triangles", COUNTED + "2023,12,-150,400,8,3", "line 4, paid: triangle.paid.2023.12 is"),
        ("triangles", COUNTED + "2023,12,150,400,8,-3", "line 4, closed_count: triangle.closed"),
        ("triangles", COUNTED + "2023,12,150,400,3,8", "line 4, closed_count: triangle.closed"),
        ("triangles", COUNTED + "2023,12,400,150,8,3", "line 4, paid: triangle.paid.2023.12 is"),
        (
            "triangles",
            HEAD + "\n2022,12,1,200\n2022,24,200,300\n2023,12,150,400",
            "line 3, paid: 2022 goes from 1 to 200",
        ),
        ("prior_ultimates", "as_of,origin,ultimate\n2022-12-31,2022,-5", "line 2, ultimate: prior"),
        ("years", "origin,limits_factor\n2022,1.02\n2023,102", "line 3, limits_factor: years"),
        ("years", "origin,discount_factor\n2022,0.9\n2023,0.04", "line 3, discount_factor: years"),
    ],
)
def test_a_slip_in_a_table(small_study, table, text, start):
    assert told(small_study({table: text}), f"data/{table}.csv {start}")


@pytest.mark.parametrize(
    ("more", "id"),
    [
        ("[discount]\nrate = 0.4", "discount.rate"),
        ("[discount]\nrate = -0.04", "discount.rate"),
        ('[high]\nmethod = "scaled"\nfactor = 115', "high.factor"),
        ('[low]\nmethod = "scaled"\nfactor = 0.05', "low.factor"),
        ('[low]\nmethod = "given"\nreserves = -600', "summary.low.reserves"),
        ('[high]\nmethod = "given"\nreserves = 6000\n[low]\nmethod = "mirrored"', "summary.low"),
    ],
)
def test_a_slip_in_the_settings(small_study, more, id):
    assert any(id in warning for warning in told(small_study(more=more), "filing.toml line"))


@pytest.mark.parametrize("value", ["117", "0.05", "development.incurred.12.all_years * 100"])
@pytest.mark.parametrize(
    "id",
    [
        "development.paid.2020.12.link",
        "development.paid.24.weighted_all_years",
        "development.incurred.72.selected",
        "development.paid.36.to_ultimate",
        "incurred.2022.to_ultimate",
        "counts.2023.to_ultimate",
    ],
)
def test_a_slip_in_a_what_if(id, value):
    assert told(lossrev.load("trusts/example", {id: value}), f"--set, {id}: {id} is ")


def test_a_slip_in_a_selection(small_study, tmp_path):
    selection = '[a]\ntitle = "A"\nfigures."development.paid.12.selected" = { value = 117 }'
    (tmp_path / "selections.toml").write_text(selection, "utf-8")
    (warning,) = small_study().warnings
    assert warning.startswith("selections.toml line 3, a: development.paid.12.selected is 117")


def test_a_negative_reserve_is_laid_at_its_cause(small_study, tmp_path):
    falling = small_study({"factors": FACTORS + "paid,24,0.9"})
    payment, reserve = falling.warnings
    assert "makes a payment negative" in payment
    assert reserve.startswith("data/triangles.csv line 3, paid: net.2022.reserve is ")
    assert falling["net.2022.reserve"].value == 200 * 9 // 10 - 200
    small_study()
    assert told(lossrev.load(tmp_path, {"selection.2023.ultimate": 6}), "--set, selection.2023")


@pytest.mark.parametrize(
    ("name", "table", "old", "new"),
    [
        ("transportation-2009", "salvage", "188649", "-188649"),
        ("transportation-2009", "fund", "2070169", "20701690"),
        ("transportation-2009", "years", "1952627", "195262700"),
        ("transportation-2018", "triangles", "450668", "-450668"),
        ("elite-2008", "trend", "139.3", "1.393"),
        ("elite-2008", "large_claims", "31467", "-31467"),
        ("elite-2008", "treaty_losses", "201627", "-201627"),
    ],
)
def test_a_slip_in_a_published_study(tmp_path, name, table, old, new):
    folder = copy_of(f"trusts/{name}", tmp_path)
    edit(folder / "data" / f"{table}.csv", old, new)
    assert told(lossrev.load(folder), f"data/{table}.csv line")


@pytest.mark.parametrize("id", ["paid.2008.large_claims", "ulae.medical.2008.2.open"])
def test_a_count_set_below_zero(id):
    assert told(lossrev.load("trusts/transportation-2009", {id: -7}), f"--set, {id}: ")
